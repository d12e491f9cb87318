package stall

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ecls/agentd/internal/job"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

// extract states the focus as a lemma before the one that was searched, and
// returns it only if EasyCrypt accepts it there. A goal with open programs
// has no such form.
func (s Search) extract(ctx context.Context, at checker.Prober, number int) *job.Extract {
	focus := withMemoriesIntroduced(ctx, at)
	if focus == nil || focus.Err != nil || focus.Judgement() == nil {
		return nil
	}
	src, proof := s.Task.Source, s.Task.Proof
	name := fmt.Sprintf("%s_goal%d", proof.Name, number)
	for strings.Contains(src.Text, name) {
		name += "'"
	}
	localities := []string{"", "local "}
	if proof.Statement.Local { // Or else it would outlive the section that it serves.
		slices.Reverse(localities)
	}
	for _, locality := range localities {
		statement := locality + "lemma " + name + statementOf(focus) + "."
		text := statement + "\nproof. admitted."
		edit := Above(src, proof, text)
		if below, err := at.In(ctx, src.Apply(edit), proof.Statement.End+len(edit.Text)); err == nil && Declared(ctx, below, text) {
			return &job.Extract{Name: name, Text: text, Edit: job.EditOf(edit)}
		}
	}
	return nil
}

// Above puts a declaration before a proof. It is indented like the proof, and set off by a blank line if the proof is.
func Above(src *source.Source, proof *source.Proof, text string) source.Edit {
	place := placeBefore(src, proof)
	newline, lines := src.NewlineAt(place), strings.FieldsFunc(text, func(r rune) bool { return r == '\r' || r == '\n' })
	margin := lines[0][:len(lines[0])-len(strings.TrimLeft(lines[0], " \t"))]
	text = ""
	for _, line := range lines {
		text += newline + src.IndentAt(proof.Start) + strings.TrimPrefix(line, margin)
	}
	switch {
	case place == 0:
		text = strings.TrimPrefix(text, newline) + newline + newline
	case strings.HasPrefix(src.Text[place:], newline+newline):
		text = newline + text
	}
	return source.Insertion(place, text)
}

// placeBefore is the end of the line where the sentence before a proof ends, so
// that the proof keeps its comment. An obligation's lemma goes before its clone.
func placeBefore(src *source.Source, proof *source.Proof) int {
	first := proof.First
	for proof.Statement.Head == "realize" && first > 0 && src.Sentences[first].Kind != source.Declaration {
		first--
	}
	if first == 0 {
		return 0
	}
	return src.PastComments(src.Sentences[first-1].End)
}

// Declared reports whether the lemma of a text exists in a state below it. EasyCrypt refuses some only at their `admitted.`.
func Declared(ctx context.Context, below checker.Prober, text string) bool {
	proofs := source.New(text).Proofs
	if len(proofs) == 0 {
		return false
	}
	outcome, err := below.Try(ctx, "print lemma "+proofs[0].Name+".")
	return err == nil && len(outcome.Goals) > 0 && slices.Contains(source.Spelled(strings.Join(outcome.Messages, "\n")), proofs[0].Name)
}

// withMemoriesIntroduced parses the focus after moving its leading memories into
// the context, which is the only place where EasyCrypt prints their variables.
func withMemoriesIntroduced(ctx context.Context, at checker.Prober) *goal.Goal {
	goals, err := at.Goals(ctx)
	if err != nil || len(goals) == 0 {
		return nil
	}
	focus := goal.Parse(goals[0])
	var memories []string
	if conclusion := focus.Conclusion.Tree; conclusion.Is(syntax.Forall) {
		for _, binder := range conclusion.Binders().Items() {
			if !binder.Is(syntax.MemoryBinder) {
				break
			}
			memories = append(memories, binder.Text)
		}
	}
	if len(memories) == 0 {
		return focus
	}
	outcome, err := at.Try(ctx, "move=> "+strings.Join(memories, " ")+".")
	if err != nil || len(outcome.Goals) == 0 {
		return nil
	}
	return goal.Parse(outcome.Goals[0])
}

// statementOf writes what follows a lemma's name: its parameters, a colon and its formula.
func statementOf(focus *goal.Goal) string {
	w := writer{locals: map[string]string{}}
	var binders, lines []string
	if len(focus.TypeVariables) > 0 {
		binders = append(binders, "["+strings.Join(focus.TypeVariables, ", ")+"]")
	}
	for _, h := range focus.Hypotheses {
		switch h.Role {
		case goal.Memory:
			w.declare(h.Name, h.Text)
		case goal.Module:
			binders = append(binders, fmt.Sprintf("(%s <: %s)", h.Name, h.Text))
		case goal.Variable:
			binders = append(binders, fmt.Sprintf("(%s : %s)", h.Name, h.Type))
		case goal.Definition:
			lines = append(lines, fmt.Sprintf("let %s = %s in", h.Name, w.formula(h.Formula)))
		case goal.Fact:
			lines = append(lines, w.premise(h.Formula)+" =>")
		}
	}
	lines = append(lines, w.formula(focus.Judgement()))
	body := strings.Join(lines, "\n  ")
	binders = append(binders, w.used...)
	for _, h := range focus.Hypotheses {
		if h.Role == goal.Memory && mentionsMemory(body, h.Name, h.Text) {
			binders = append(binders, h.Name)
		}
	}
	return strings.Join(append(append([]string{""}, binders...), ":\n  "+body), " ")
}

// mentionsMemory keeps a memory of the lemma's own, and one of a program only if a global is read in it.
func mentionsMemory(body, name, locals string) bool {
	return locals == "{}" || strings.Contains(body, name) || strings.Contains(body, "{"+name[1:]+"}")
}

// writer prints formulas for a lemma. A lemma's memory has no local variables,
// so each that is used, x{1}, becomes a parameter, x_1.
type writer struct {
	// locals gives the type of each such parameter that is not yet used.
	locals map[string]string
	used   []string
}

// declare reads a memory's type, such as "{k, i : int, m : (int, bool) fmap}".
func (w *writer) declare(memory, locals string) {
	var names []string
	depth, typeStart := 0, -1
	for _, token := range source.Lex(locals) {
		switch {
		case token.Text == "(":
			depth++
		case token.Text == ")":
			depth--
		case token.Text == ":" && typeStart < 0:
			typeStart = token.End
		case depth == 0 && typeStart >= 0 && (token.Text == "," || token.Text == "}"):
			for _, name := range names {
				w.locals[name+"_"+memory[1:]] = prose.OneLine(locals[typeStart:token.Start])
			}
			names, typeStart = nil, -1
		case typeStart < 0 && (token.IsName() || token.Text == "res"):
			names = append(names, token.Text)
		}
	}
}

func (w *writer) formula(f *syntax.Node) string { return w.rename(f).String() }

func (w *writer) premise(f *syntax.Node) string {
	implication := syntax.New(syntax.Infix, "=>", w.rename(f), syntax.New(syntax.Name, "true"))
	return strings.TrimSuffix(implication.String(), " => true")
}

func (w *writer) rename(f *syntax.Node) *syntax.Node {
	return syntax.Rewrite(f, func(n *syntax.Node) *syntax.Node {
		name := n.Operand().Label() + "_" + strings.TrimPrefix(n.Label(), "!")
		kind, isLocal := w.locals[name]
		if !n.Is(syntax.Side) || !n.Operand().Is(syntax.Name) || !isLocal {
			return n
		}
		if kind != "" {
			w.used, w.locals[name] = append(w.used, fmt.Sprintf("(%s : %s)", name, kind)), ""
		}
		return syntax.New(syntax.Name, name)
	})
}
