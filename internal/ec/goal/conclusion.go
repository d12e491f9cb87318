package goal

import (
	"errors"
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
)

// readConclusion reads the paragraphs below the rule.
func (g *Goal) readConclusion(parts [][]string) {
	pre, post := labelled(parts, "pre"), labelled(parts, "post")
	if pre < 0 || post <= pre {
		g.Conclusion = g.formula(join(slices.Concat(parts...)))
		if eager := g.Conclusion.Tree; eager.Is(syntax.Eager) {
			g.Kind, g.Procedures = Eager, eager.Procedures()
			g.Pre, g.Post = Formula{eager.Pre().String(), eager.Pre()}, Formula{eager.Post().String(), eager.Post()}
		}
		return
	}
	// Paragraphs after the postcondition are those of exceptions.
	g.Pre, g.Post = g.condition(parts[pre], "pre"), g.condition(parts[post], "post")
	subject := slices.Concat(parts[pre+1 : post]...)
	if pre == 0 {
		g.readProcedures(join(subject))
	} else {
		g.readPrograms(join(slices.Concat(parts[:pre]...)), subject)
	}
	if g.Kind == Hoare && (isExpectation(g.Pre.Tree) || isExpectation(g.Post.Tree)) {
		g.Kind = EHoare
	}
}

func labelled(parts [][]string, label string) int {
	return slices.IndexFunc(parts, func(lines []string) bool {
		first := strings.TrimSpace(lines[0])
		return first == label+":" || first == label+" =" || strings.HasPrefix(first, label+" = ")
	})
}

// condition reads "pre = f", or the numbered conjuncts that a pragma puts under "pre:".
func (g *Goal) condition(lines []string, label string) Formula {
	text := strings.TrimPrefix(strings.TrimSpace(join(lines)), label)
	if formula, ok := strings.CutPrefix(text, " ="); ok {
		return g.formula(dedent(strings.TrimSpace(formula)))
	}
	var conjuncts []string
	for _, line := range lines[1:] {
		if _, first, found := strings.Cut(line, "]: "); found && strings.HasPrefix(line, "  [") {
			conjuncts = append(conjuncts, first)
		} else if len(conjuncts) > 0 {
			conjuncts[len(conjuncts)-1] += "\n" + line
		}
	}
	return g.formula("(" + strings.Join(conjuncts, ") /\\\n(") + ")")
}

// readProcedures reads "M.f", "M.f ~ N.g" or "M.f [<=] bound".
func (g *Goal) readProcedures(text string) {
	g.Kind = Hoare
	for _, comparison := range []string{"=", "<=", ">="} {
		if before, bound, found := strings.Cut(text, "["+comparison+"]"); found && !strings.Contains(before, "[") {
			g.Kind, g.Comparison, g.Bound = PHoare, comparison, g.formula(bound)
			text = before
		}
	}
	sides := strings.Split(text, "~")
	if len(sides) == 2 {
		g.Kind = Equiv
	}
	for _, side := range sides {
		name, _, _ := strings.Cut(side, "{") // the name of its memory, if that is not the usual one
		path, err := syntax.ParsePath(name)
		g.fail(err)
		g.Procedures = append(g.Procedures, path)
	}
}

// readPrograms reads the memories that head a judgement on statements, and then its columns.
func (g *Goal) readPrograms(header string, lines []string) {
	header = strings.TrimSpace(header)
	if memories, ok := strings.CutPrefix(header, "&1 (left ) :"); ok {
		const inSync = "[programs are in sync]"
		left, right, _ := strings.Cut(memories, "&2 (right) :")
		g.Kind, g.InSync = Equiv, strings.Contains(left, inSync)
		g.Programs = []Program{g.memory("1", strings.Replace(left, inSync, "", 1)), g.memory("2", right)}
		g.readColumns(lines, !g.InSync)
		return
	}
	context, ok := strings.CutPrefix(header, "Context :")
	if !ok {
		g.fail(errors.New("no memory above the precondition"))
		return
	}
	g.Kind = Hoare
	context, bound, bounded := strings.Cut(context, "\nBound   : [")
	if bounded {
		g.Kind = PHoare
		g.Comparison, bound, _ = strings.Cut(bound, "]")
		g.Bound = g.formula(bound)
	}
	name, variables, _ := strings.Cut(context, ":")
	g.Programs = []Program{g.memory(strings.TrimSpace(name), variables)}
	g.readColumns(lines, false)
}

// isExpectation tells ehoare from hoare, which print alike, by the type of a condition:
// an extended real comes from a coercion, an expectation or a guard, and not from a connective.
func isExpectation(condition *syntax.Node) bool {
	switch {
	case condition.Is(syntax.Scoped):
		return condition.Text == "xr" || condition.Text == "pos" || condition.Text == "rp"
	case condition.Is(syntax.Infix):
		return slices.Contains([]string{"`|`", "+", "*", "**"}, condition.Text)
	case condition.Is(syntax.Apply):
		return slices.Contains([]string{"Ep", "rp", "BXA.big"}, condition.Head().Label())
	case condition.Is(syntax.If):
		return isExpectation(condition.Then()) || isExpectation(condition.Else())
	case condition.Is(syntax.Let):
		return isExpectation(condition.Body())
	}
	return condition.Label() == "oo" || condition.Label() == "'0" || condition.Label() == "'1"
}
