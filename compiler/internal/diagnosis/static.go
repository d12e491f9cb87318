package diagnosis

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"ecls/compiler/internal/catalog"
	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/proofir"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/term"
	"ecls/internal/prose"
)

// Lemmas yields the proof terms of a proof whose head is a lemma of the index, and not a hypothesis.
// The place is in that proof.
func Lemmas(place proofir.Place, proof *source.Proof) iter.Seq2[chain.Use, *index.Decl] {
	return func(yield func(chain.Use, *index.Decl) bool) {
		introduced := map[string]bool{}
		for _, sentence := range proof.Tactics() {
			if sentence.ExpectsFail {
				continue
			}
			for _, step := range chain.In(place.Source, sentence).Steps() {
				for binder := range step.Tree.All(syntax.Binder) {
					introduced[binder.Text] = true
				}
				for _, use := range step.Uses() {
					if use.Term == nil || introduced[use.Name.Text] || use.Nested && place.Index.Lookup(index.Operator|index.Module, use.Name.Text) != nil {
						continue
					}
					if d := place.Index.Lookup(index.Lemma, use.Name.Text); d != nil && !yield(use, d) {
						return
					}
				}
			}
		}
	}
}

// BindingWarnings finds, with the index alone, the lemmas that a proof applies without their module arguments.
// Its fixes name modules of the right shape, and no checker has seen them.
func BindingWarnings(place proofir.Place, proof *source.Proof) []diag.Diagnostic {
	var found []diag.Diagnostic
	for use, lemma := range Lemmas(place, proof) {
		signature := place.Index.Signature(lemma)
		if signature == nil {
			continue
		}
		missing := missingModules(signature, use)
		if len(missing) == 0 || !needsModules(place, proof, use, signature) {
			continue
		}
		w := warning{place: place, proof: proof, use: use, lemma: lemma, signature: signature}
		found = append(found, w.diagnostic(missing))
	}
	return found
}

// missingModules returns the places of the module parameters that a proof term does not reach.
func missingModules(signature *lemma.Signature, use chain.Use) []int {
	var missing []int
	for i, p := range signature.Parameters {
		if p.Kind == lemma.ModuleParameter && i >= len(use.Arguments()) {
			missing = append(missing, i)
		}
	}
	// With implicit arguments, or a declared axiom that the index counts wrongly, places are not sure. Modules are.
	given := 0
	for _, argument := range use.Arguments() {
		if syntax.AsPath(argument) != nil {
			given++
		}
	}
	if total := len(slices.DeleteFunc(slices.Clone(signature.Parameters), func(p lemma.Parameter) bool { return p.Kind != lemma.ModuleParameter })); given >= total {
		return nil
	}
	return missing
}

// needsModules reports whether the tactic is sure to fail for want of them. A goal may itself quantify
// over modules, and then apply takes the lemma as it is.
func needsModules(place proofir.Place, proof *source.Proof, use chain.Use, signature *lemma.Signature) bool {
	tactic := use.Step.Tactic
	if use.Nested || !slices.Contains(tactic.Kids, use.Term) || use.Term.Has(syntax.Optional) || isGuarded(place.Source, use) {
		return false
	}
	switch tactic.Text {
	case "call", "ecall", "conseq", "byequiv", "byphoare", "byehoare", "rewrite":
		return true
	case "apply", "exact":
		return proof.Statement.Head != "realize" && !mayQuantifyModules(place, proof, use, signature)
	}
	return false
}

// isGuarded reports whether the sentence allows a step to fail.
func isGuarded(src *source.Source, use chain.Use) bool {
	sentence, _ := src.SentenceAt(use.Name.Start)
	return slices.ContainsFunc(src.Tokens(sentence.Span), func(t source.Token) bool { return t.Text == "try" || t.Text == "do" || t.Text == "||" })
}

// mayQuantifyModules reports whether a goal of the proof may start with "forall (M <: T)". Such goals come from the
// statement, from a have or a generalisation, from the premise of a lemma, and from the rules for adversaries.
func mayQuantifyModules(place proofir.Place, proof *source.Proof, use chain.Use, signature *lemma.Signature) bool {
	if signature.Conclusion.Is(syntax.Lossless, syntax.PHoare) && hasLosslessPremise(signature) {
		return true
	}
	statement, _ := syntax.Sentence(place.Source.Tokens(proof.Statement.Span))
	earlier := place.Source.Tokens(source.Span{Start: proof.Statement.End, End: use.Step.Start})
	if term.Has(statement.Body(), syntax.ModuleBinder) || slices.ContainsFunc(earlier, func(t source.Token) bool { return t.Text == "<:" }) {
		return true
	}
	for other, d := range Lemmas(place, proof) {
		if s := place.Index.Signature(d); s != nil && other.Name.Start < use.Name.Start &&
			slices.ContainsFunc(s.Parameters, func(p lemma.Parameter) bool {
				return p.Kind == lemma.PremiseParameter && term.Has(p.Node, syntax.ModuleBinder)
			}) {
			return true
		}
	}
	return false
}

// hasLosslessPremise recognises "islossless O.f => islossless A(O).main", which the rules for adversaries ask for.
func hasLosslessPremise(signature *lemma.Signature) bool {
	return slices.ContainsFunc(signature.Parameters, func(p lemma.Parameter) bool { return p.Kind == lemma.PremiseParameter && p.Node.Is(syntax.Lossless) }) ||
		signature.Conclusion.Is(syntax.Lossless)
}

type warning struct {
	place     proofir.Place
	proof     *source.Proof
	use       chain.Use
	lemma     *index.Decl
	signature *lemma.Signature
}

func (w warning) diagnostic(missing []int) diag.Diagnostic {
	var names, facts []string
	arguments := []string{w.use.Name.Text}
	for i := range w.use.Arguments() {
		arguments = append(arguments, w.place.Source.Slice(w.use.ArgumentSpan(w.place.Source.Tokens(w.use.Term.Span), i)))
	}
	complete := true
	for _, i := range missing {
		p := w.signature.Parameters[i]
		fits := w.fits(p)
		names = append(names, p.Name)
		if len(fits) == 0 {
			complete = false
			continue
		}
		facts = append(facts, fmt.Sprintf("%s can be %s", p.Name, prose.List(fits[:min(len(fits), maxFixes)], "or")))
		for len(arguments) <= i {
			arguments = append(arguments, "_")
		}
		arguments = append(arguments, fits[max(0, slices.IndexFunc(fits, func(name string) bool { return !slices.Contains(arguments, name) }))])
	}
	d := diag.Diagnostic{
		Span: w.use.Term.Span, Severity: diag.Warning, Code: codeBindingMissing,
		Message: fmt.Sprintf("binding missing for %s: %s. EasyCrypt does not infer modules", w.use.Name.Text, strings.Join(names, ", ")),
		Related: []diag.Related{{Path: w.place.PathOf(w.lemma), Span: w.lemma.Span, Message: w.use.Name.Text + " is stated here"}},
	}
	if len(facts) > 0 {
		d.Message += fmt.Sprintf(". By their module types, %s (unchecked)", strings.Join(facts, ", and "))
	}
	if filled := strings.Join(arguments, " "); complete {
		d.Fixes = []diag.Fix{{Title: "Fill in the arguments: " + quote(filled) + " (unchecked)", Edits: []source.Edit{w.use.Replace(filled)}}}
	}
	return d
}

// fits lists the modules that may have a parameter's type: those of the lemma being proved, in the order of its statement, then the rest.
func (w warning) fits(p lemma.Parameter) []string {
	scope := w.place.Index
	wanted := w.lemma.Resolve(index.ModuleType, p.Node.Type().Label())
	statement, _ := syntax.Sentence(w.place.Source.Tokens(w.proof.Statement.Span))
	var bound, names []string
	for binder := range statement.All(syntax.ModuleBinder) {
		if bound = append(bound, binder.Text); catalog.HasType(scope, scope.Lookup(index.ModuleType, binder.Type().Label()), wanted) {
			names = append(names, binder.Text)
		}
	}
	global := slices.DeleteFunc(catalog.ModulesOfType(scope, wanted), func(name string) bool { return slices.Contains(bound, name) })
	for segment := range statement.Body().All(syntax.Segment) {
		if slices.Contains(global, segment.Text) && !slices.Contains(names, segment.Text) {
			names = append(names, segment.Text)
		}
	}
	for _, name := range global {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return catalog.Forbids(p.Node.Restriction(), name) })
}
