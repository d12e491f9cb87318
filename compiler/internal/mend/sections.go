package mend

import (
	"fmt"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

func locality(f *fault) []remedy {
	subject := f.subject()
	first := source.NewLexer(f.src.Text, subject.Start).Next()
	prefix := source.Span{Start: first.Start, End: first.Start}
	if first.Text == "local" || first.Text == "global" || first.Text == "declare" {
		prefix.End = len(f.src.Text) - len(strings.TrimLeft(f.src.Text[first.End:], " \t"))
	}
	if reply.WantsSection(f.Message) && first.Text == "local" {
		return []remedy{{code: codeSection, reason: "only a section can have `local` declarations", title: "Remove `local`", edits: edits(replace(prefix, "")), certain: true}}
	}
	who, what, ok := reply.SectionDependency(f.Message)
	if !ok {
		return nil
	}
	r := remedy{code: codeSection, certain: true, cause: first.Span}
	r.reason = fmt.Sprintf("%s mentions the %s, which is gone when the section ends", who, what)
	switch {
	case first.Text == "declare" || subject.Head == "realize":
	case subject.Head == "axiom":
		r.reason += ". An axiom about it is a hypothesis of the section, and is written `declare axiom`"
		r.title, r.edits = "Make it `declare axiom`", edits(replace(prefix, "declare "))
	default:
		r.reason += ". So it must be `local` to the section too"
		r.title, r.edits = "Make it `local`", edits(replace(prefix, "local "))
	}
	return []remedy{r}
}

// afterRealized returns the place behind the proofs that realize the obligations of the refused sentence.
func (f *fault) afterRealized() source.Span {
	end := f.Sentence.End
	for _, sentence := range f.src.Sentences[f.src.CountBefore(end):] {
		if proof := f.src.ProofAt(sentence.Start); sentence.Head == "realize" && proof != nil {
			end = proof.End
		} else if sentence.Kind == source.Declaration && sentence.OpensObligations() {
			break
		}
	}
	end = f.src.PastComments(end)
	return source.Span{Start: end, End: end}
}

func unrealized(f *fault) (remedies []remedy) {
	names := reply.UnrealizedIn(f.Message)
	if names == nil {
		return nil
	}
	at, margin := f.afterRealized().End, f.src.NewlineAt(f.Sentence.Start)+f.src.IndentAt(f.Sentence.Start)
	for _, tactic := range []string{"done", "smt()", "admit"} {
		var text strings.Builder
		for _, name := range names {
			text.WriteString(margin + "realize " + name + " by " + tactic + ".")
		}
		remedies = append(remedies, remedy{
			code: diag.CodeUnfinishedProof, reason: f.Message + ". Each needs a `realize`",
			title: "Add `realize " + strings.Join(names, ", ") + " by " + tactic + "`", edits: edits(source.Insertion(at, text.String())), guess: true, certain: true,
		})
	}
	return remedies
}

func unsignedRestriction(f *fault) []remedy {
	if !reply.LacksSign(f.Message) {
		return nil
	}
	return []remedy{{
		code: diag.CodeRestriction, reason: "each item of a restriction now has a sign: what was `{M}` is `{-M}`",
		title: "Add `-`", edits: edits(source.Insertion(f.Span.Start, "-")), certain: true,
	}}
}

// missingRestriction keeps a declared module from the state that a proof needs it to leave alone.
func missingRestriction(f *fault) []remedy {
	name, state, ok := reply.Unrestricted(f.Message)
	if !ok || f.finder == nil {
		return nil
	}
	d := f.scope().Lookup(index.Module, name)
	if d == nil || d.Flags&syntax.Declare == 0 || d.File != f.finder().File {
		return nil
	}
	module := state
	if qualifiers, base := syntax.SplitName(state); len(qualifiers) > 0 && base == prose.LowerFirst(base) {
		module = strings.Join(qualifiers, ".")
	}
	declaration, _ := f.src.SentenceAt(d.Span.Start)
	tokens := f.src.Tokens(declaration.Span)
	edit := source.Insertion(tokens[len(tokens)-2].End, " {-"+module+"}")
	if tokens[len(tokens)-2].Text == "}" {
		if edit = source.Insertion(tokens[len(tokens)-3].End, ", -"+module); tokens[len(tokens)-3].Text == "{" {
			edit.Text = "-" + module
		}
	}
	return []remedy{{
		code: diag.CodeRestriction, reason: fmt.Sprintf("%s may write %s, since its `declare` does not exclude %s", name, state, module),
		title: "Add `-" + module + "` to the declaration of " + name, edits: edits(edit), cause: d.Span,
	}}
}
