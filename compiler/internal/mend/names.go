package mend

import (
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/imports"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/spelling"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// spelt returns where the sentence has the unresolved name, at or after the blamed token.
func (f *fault) spelt() (source.Span, bool) {
	for i, token := range f.tokens[f.at:] {
		span := source.Span{Start: token.Start, End: token.Start + len(f.name)}
		if f.name != "" && strings.HasPrefix(f.src.Text[span.Start:], f.name) && f.token(f.tokenAt(span.End-1)).End == span.End && f.text(f.at+i-1) != "." {
			return span, true
		}
	}
	return source.Span{Start: f.Span.Start, End: f.Span.Start}, false
}

func missingRequire(f *fault) (remedies []remedy) {
	if f.finder == nil {
		return nil
	}
	span, located := f.spelt()
	adding := func(home imports.Home, reason string) {
		fix := f.finder().Fix(home, span, f.name)
		r := remedy{code: diag.CodeUnknownName, reason: reason, title: fix.Title, edits: fix.Edits, indexed: true}
		if located && f.Span.End >= f.Sentence.End-1 && f.tactic { // EasyCrypt blames the whole step
			r.place = span
		}
		remedies = append(remedies, r)
	}
	switch theory, notation := reply.Unloaded(f.Message); {
	case notation && !located:
		if strings.HasPrefix(theory, "Core") {
			theory = "AllCore"
		}
		adding(imports.Home{Require: "require import " + theory, Name: f.name}, "this notation is defined in "+theory+", which is not required")
	case theory != "" && !notation:
		adding(imports.Home{Require: "require " + theory, Name: f.name}, "this needs the theory "+theory+", which is not required")
	case reply.IsFailedAssertion(f.Message) && f.scope().Lookup(index.Theory, "Distr") == nil:
		adding(imports.Home{Require: "require Distr"}, "EasyCrypt stumbles here because it needs the theory Distr, which is not required")
		remedies[0].code, remedies[0].guess = diag.CodeChecker, true
	default:
		for _, home := range f.homes(located) {
			reason := quote(f.name) + " is not in scope, but " + quote(home.Name) + " is"
			if home.Require != "" {
				reason = "the " + quote(f.name) + " that is meant here is not in scope: it comes with " + quote(home.Require)
			}
			adding(home, reason)
			remedies[len(remedies)-1].guess = home.Name != f.name || f.isOverloaded()
		}
	}
	return f.alsoBelowProofs(remedies)
}

// alsoBelowProofs follows each require with the same one just above the fault, where it cannot disturb the proofs before it.
func (f *fault) alsoBelowProofs(remedies []remedy) (all []remedy) {
	start := f.Sentence.Start
	if proof := f.src.ProofAt(start); proof != nil && start < proof.End {
		start = proof.Start
	}
	if len(f.src.Proofs) == 0 || f.src.Proofs[0].End > start {
		return remedies
	}
	end := f.src.PastComments(f.src.Sentences[f.src.CountBefore(start)-1].End)
	for _, r := range remedies {
		if all = append(all, r); r.edits[0].Span.End < end {
			r.edits = append(edits(source.Insertion(end, f.src.NewlineAt(end)+strings.TrimSpace(r.edits[0].Text))), r.edits[1:]...)
			r.indexed = false
			all = append(all, r)
		}
	}
	return all
}

// isOverloaded reports whether the unresolved name is an operator in scope, which takes other arguments.
func (f *fault) isOverloaded() bool {
	return f.sort == reply.SortOperator && f.scope().Lookup(index.Operator, f.name) != nil
}

// homes leaves out what would pass only by chance: each costs a run of all the declarations above.
func (f *fault) homes(located bool) []imports.Home {
	const shortest = 3 // a variable's name is often some theory's parameter
	kinds, known := imports.KindsOf[f.sort]
	if !known {
		return nil
	}
	if f.tactic && f.sort == reply.SortOperator {
		kinds |= index.Lemma // EasyCrypt reads a proof term as a formula once it has found no lemma
	}
	qualifiers, base := syntax.SplitName(f.name)
	isWord, overloaded := source.NewLexer(f.name, 0).Next().IsName(), f.isOverloaded()
	isShort := isWord && len(base) < shortest
	if isShort && f.tactic && len(qualifiers) == 0 || len(qualifiers) > 0 && f.scope().Qualifier(qualifiers) != nil {
		return nil
	}
	return slices.DeleteFunc(f.finder().Homes(f.scope(), kinds, f.name), func(h imports.Home) bool {
		switch {
		case h.Name != f.name:
			return !located || !isWord || overloaded || isShort || len(f.applied) > 0 || f.tactic && h.Require == ""
		case h.Imported == nil || !h.Imported.Library || h.Imported.Theory.Name == "AllCore":
			return false
		case overloaded: // the types of a theory that is not imported are printed with its name
			return !strings.Contains(f.Message, h.Imported.Theory.Name+".")
		}
		return isShort && len(qualifiers) == 0
	})
}

// unqualified covers a module's variable or procedure that is named without the module.
func unqualified(f *fault) (remedies []remedy) {
	span, located := f.spelt()
	if !located || f.tactic || f.sort != reply.SortOperator && f.sort != reply.SortProcedure || f.isOverloaded() {
		return nil
	}
	for _, module := range f.modules() {
		if name := module + "." + f.name; f.scope().Lookup(imports.KindsOf[f.sort], name) != nil {
			remedies = append(remedies, remedy{
				code: diag.CodeUnknownName, reason: f.name + " belongs to another module, and needs its name, as in " + quote(name),
				title: "Write " + quote(name), edits: edits(replace(span, name)), guess: true, rival: true,
			})
		}
	}
	return remedies
}

// misspelling is for declarations. In a tactic, the goal knows more names.
func misspelling(f *fault) (remedies []remedy) {
	const shortest = 4 // most short names are a letter away from another
	span, located := f.spelt()
	qualifiers, base := syntax.SplitName(f.name)
	if f.tactic || f.sort == "" || f.sort == reply.SortMemory || !located || len(f.name) < shortest || f.isOverloaded() {
		return nil
	}
	var known []string
	switch scope := f.scope(); {
	case f.sort == reply.SortFile:
		for _, theory := range f.finder().LoadPath.Theories() {
			known = append(known, theory.Name)
		}
	case len(qualifiers) > 0:
		for _, d := range scope.AllMembers(scope.Qualifier(qualifiers), imports.KindsOf[f.sort]) {
			known = append(known, syntax.JoinName(qualifiers, d.Name))
		}
	default:
		for _, token := range f.tokens[:f.at] {
			if token.IsName() {
				known = append(known, token.Text)
			}
		}
		for _, d := range scope.Unqualified(imports.KindsOf[f.sort]) {
			known = append(known, d.Name)
		}
	}
	for _, name := range spelling.Nearest(base, known) {
		remedies = append(remedies, remedy{
			code: diag.CodeUnknownName, reason: "no " + string(f.sort) + " is named " + f.name + " here. The nearest name that fits is " + name,
			title: "Replace with " + quote(name), edits: edits(replace(span, name)), guess: true,
		})
	}
	return remedies
}
