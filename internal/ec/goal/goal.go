// Package goal parses the goals that EasyCrypt prints into trees.
//
// A printed goal is a page layout around ordinary syntax: a context above a rule, and below it a
// formula or a judgement whose programs stand in columns around a gutter of code positions. This
// package undoes the layout and hands each piece to the parser of source files. It reads the
// output of r2025.11 and r2026.06, at any width.
package goal

import (
	"errors"
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

// Kind is the logic that a goal is stated in.
type Kind string

// The kinds of goal.
const (
	Plain  Kind = "formula"
	Hoare  Kind = "hoare"
	PHoare Kind = "phoare"
	EHoare Kind = "ehoare"
	Equiv  Kind = "equiv"
	Eager  Kind = "eager"
)

// Goal is a parsed goal. A judgement has Procedures or Programs, never both.
type Goal struct {
	// Text is the goal as it was printed.
	Text string
	// Err is the first thing that could not be read. The other parts are still filled in.
	Err error

	Kind          Kind
	TypeVariables []string
	Hypotheses    []Hypothesis
	// Conclusion is set for Plain and Eager goals.
	Conclusion Formula
	Pre, Post  Formula
	// Comparison is "=", "<=" or ">=", and goes with the Bound of a PHoare goal.
	Comparison string
	Bound      Formula
	// Procedures holds one path, or left and right.
	Procedures []*syntax.Node
	// Programs holds one program, or left and right, also when they were printed in one column.
	Programs []Program
	InSync   bool
}

// Formula is a part of a goal. It is absent if Tree is nil.
type Formula struct {
	Text string
	Tree *syntax.Node
}

// Parse reads one goal. It never returns nil: see Goal.Err.
func Parse(text string) *Goal {
	g := &Goal{Text: text, Kind: Plain}
	lines := strings.Split(strings.ReplaceAll(text, "\r", ""), "\n")
	for i, line := range lines {
		if isRule(line) {
			g.readContext(lines[:i])
			g.readConclusion(paragraphs(lines[i+1:]))
			return g
		}
	}
	g.fail(errors.New("no rule between the context and the conclusion"))
	return g
}

func isRule(line string) bool {
	line = strings.TrimSpace(line)
	return len(line) >= 2 && strings.Trim(line, "-") == ""
}

// Claim returns the words of a printed goal below its context. They are the same whether or not it is the focus.
func Claim(text string) string {
	lines := strings.Split(text, "\n")
	return prose.OneLine(strings.Join(lines[slices.IndexFunc(lines, isRule)+1:], " "))
}

// Trim drops what says nothing in a printed goal: padding, most of the rule, and an empty list of type variables.
func Trim(text string) string {
	const rule = "------------"
	lines := strings.Split(strings.Trim(strings.TrimPrefix(text, "Type variables: <none>"), "\n"), "\n")
	for i, line := range lines {
		if lines[i] = strings.TrimRight(line, " "); strings.HasPrefix(line, rule) && strings.Trim(line, "- ") == "" {
			lines[i] = rule
		}
	}
	return strings.Join(lines, "\n")
}

// Judgement returns a goal about procedures as the formula that a lemma would state,
// and the conclusion of a Plain or Eager goal. It is nil for a goal with open programs.
func (g *Goal) Judgement() *syntax.Node {
	switch {
	case g.Conclusion.Tree != nil:
		return g.Conclusion.Tree
	case len(g.Procedures) == 0:
		return nil
	case g.Kind == Equiv:
		return syntax.New(syntax.Equiv, "", g.Procedures[0], g.Procedures[1], g.Pre.Tree, g.Post.Tree)
	case g.Kind == PHoare:
		return syntax.New(syntax.PHoare, g.Comparison, g.Procedures[0], g.Pre.Tree, g.Post.Tree, g.Bound.Tree)
	case g.Kind == EHoare:
		return syntax.New(syntax.EHoare, "", g.Procedures[0], g.Pre.Tree, g.Post.Tree)
	}
	return syntax.New(syntax.Hoare, "", g.Procedures[0], g.Pre.Tree, g.Post.Tree)
}

// KindOf returns the logic of a formula. A losslessness fact is a PHoare judgement.
func KindOf(formula *syntax.Node) Kind {
	switch {
	case formula.Is(syntax.Equiv):
		return Equiv
	case formula.Is(syntax.Hoare):
		return Hoare
	case formula.Is(syntax.PHoare, syntax.Lossless):
		return PHoare
	case formula.Is(syntax.EHoare):
		return EHoare
	case formula.Is(syntax.Eager):
		return Eager
	}
	return Plain
}

func (g *Goal) fail(err error) {
	if g.Err == nil {
		g.Err = err
	}
}

func (g *Goal) formula(text string) Formula {
	text = strings.TrimSpace(text)
	tree, err := ParseFormula(text)
	g.fail(err)
	return Formula{Text: text, Tree: tree}
}

// paragraphs groups lines at the blank ones.
func paragraphs(lines []string) [][]string {
	var all [][]string
	start := 0
	for i := 0; i <= len(lines); i++ {
		if i == len(lines) || strings.TrimSpace(lines[i]) == "" {
			if i > start {
				all = append(all, lines[start:i])
			}
			start = i + 1
		}
	}
	return all
}

func join(lines []string) string { return strings.Join(lines, "\n") }
