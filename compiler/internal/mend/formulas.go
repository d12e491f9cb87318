package mend

import (
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// unboundMemory covers a memory that the statement does not bind, and a side where there is only one program.
func unboundMemory(f *fault) []remedy {
	if f.sort != reply.SortMemory || f.tactic {
		return nil
	}
	if side := strings.TrimPrefix(f.name, "&"); side == "1" || side == "2" {
		if f.text(f.at-1) != "{" || f.text(f.at+1) != "}" {
			return nil
		}
		return []remedy{{
			code: diag.CodeWrongMemory, reason: "only a judgement about two programs has sides", title: "Remove `{" + side + "}`",
			edits: edits(replace(source.Span{Start: f.tokens[f.at-1].Start, End: f.tokens[f.at+1].End}, "")),
		}}
	}
	return f.binding(diag.CodeWrongMemory)
}

// unboundVariable is only for the short names that variables have. Another is likelier to be a slip.
func unboundVariable(f *fault) []remedy {
	if f.sort != reply.SortOperator || f.tactic || len(f.name) > 2 || f.token(f.at).Kind != source.Ident || f.isOverloaded() {
		return nil
	}
	return f.binding(diag.CodeUnknownName)
}

// binding makes the unresolved name the last parameter of a lemma.
func (f *fault) binding(code string) []remedy {
	for i := 1; i < f.at; i++ {
		if f.text(i) == ":" && len(f.open(i)) == 0 && f.tree().Is(syntax.Lemma) {
			return []remedy{{
				code: code, reason: f.name + " is not bound: make it a parameter of the statement",
				title: "Bind " + quote(f.name), edits: edits(source.Insertion(f.tokens[i-1].End, " "+f.name)), guess: f.sort != reply.SortMemory,
			}}
		}
	}
	return nil
}

// missingSide covers a program variable that is read in no memory.
func missingSide(f *fault) (remedies []remedy) {
	if f.sort != reply.SortOperator || f.tactic || f.src.Slice(f.Span) != f.name {
		return nil
	}
	var sides []string
	for _, token := range f.tokens[:f.at] {
		if token.Kind == source.Memory && !slices.Contains(sides, token.Text[1:]) {
			sides = append(sides, token.Text[1:])
		}
	}
	inDoubt := true
	for judgement := range f.tree().All(syntax.Equiv) {
		if judgement.Contains(f.Span.Start) {
			sides = []string{"1", "2"}
		}
	}
	// In an equation it takes the side that the other term leaves, and else the left one goes first.
	for equation := range f.tree().All(syntax.Infix) {
		mine, other, taken := equation.Left(), equation.Right(), "2"
		if other != nil && other.Span == f.Span {
			mine, other, taken = other, mine, "1"
		}
		if equation.Text == "=" && mine != nil && mine.Span == f.Span && slices.Contains(sides, "1") {
			if inDoubt = false; other.Is(syntax.Side) {
				taken = other.Text
			}
			if taken == "1" {
				slices.Reverse(sides)
			}
		}
	}
	for _, side := range sides {
		sided := f.name + "{" + side + "}"
		remedies = append(remedies, remedy{
			code: diag.CodeWrongMemory, reason: f.name + " has a value only in a memory, as in " + quote(sided), title: "Write " + quote(sided),
			edits: edits(source.Insertion(f.Span.End, "{"+side+"}")), guess: true, rival: inDoubt,
		})
	}
	return remedies
}

// greaterThan covers `>` and `>=`, which the library does not define.
func greaterThan(f *fault) (remedies []remedy) {
	if f.sort != reply.SortOperator || f.name != ">" && f.name != ">=" {
		return nil
	}
	for n := range f.tree().All(syntax.Infix) {
		if i := f.tokenAt(f.Span.End - 1); n.Text == f.name && f.text(i) == f.name && n.Left().End <= f.Span.Start && f.Span.End <= n.Right().Start {
			left, right := source.Span{Start: n.Start, End: f.tokens[i-1].End}, source.Span{Start: f.tokens[i+1].Start, End: n.End}
			less := strings.Replace(f.name, ">", "<", 1)
			remedies = append(remedies, remedy{
				code: diag.CodeUnknownName, reason: "the library has only `<` and `<=`: swap the two sides", title: "Write it with " + quote(less),
				edits: edits(replace(left, f.src.Slice(right)), replace(f.tokens[i].Span, less), replace(right, f.src.Slice(left))),
			})
		}
	}
	return remedies
}

// conversions covers an integer where a real is needed, and an option where its content is.
func conversions(f *fault) (remedies []remedy) {
	words := reply.MistypedWords(f.Message)
	if f.tactic || words == nil {
		return nil
	}
	for _, suspects := range f.suspects() {
		toReal := remedy{code: diag.CodeTypeMismatch, reason: "this mixes integers and reals: `%r` turns an integer into a real", title: "Add `%r`", guess: true}
		unwrap := remedy{code: diag.CodeTypeMismatch, reason: "this is an option, and `oget` gives the value in it", title: "Add `oget`", guess: true}
		for _, n := range suspects {
			toReal.edits = append(toReal.edits, f.around(n, "", "%r")...)
			if f.isArgument(n) {
				unwrap.edits = append(unwrap.edits, f.around(n, "(oget ", ")")...)
			} else {
				unwrap.edits = append(unwrap.edits, f.around(n, "oget ", "")...)
			}
		}
		if slices.Contains(words, "option") {
			remedies = append(remedies, unwrap)
		}
		if slices.Contains(words, "int") && (slices.Contains(words, "real") || f.name == "/") {
			remedies = append(remedies, toReal)
		}
	}
	return remedies
}

// suspects lists what may have the wrong type: the blamed expression, or else each operand of the blamed operator, and all of them.
func (f *fault) suspects() (sets [][]*syntax.Node) {
	var operands []*syntax.Node
	blamed := f.Span
	syntax.Walk(f.tree(), func(n *syntax.Node) bool {
		switch {
		case n.Is(syntax.Apply) && n.Head() != nil && n.Head().Span == blamed:
			operands = n.Arguments()
			return false
		case n.Kind >= syntax.Name && n.Kind <= syntax.Pr && (n.Span == blamed || n.Span == source.Span{Start: blamed.Start + 1, End: blamed.End - 1}):
			operands = []*syntax.Node{n}
			return false
		case n.Is(syntax.Infix, syntax.Chain) && n.Start <= blamed.Start && blamed.End <= n.End:
			operands = n.Items()
		}
		return true
	})
	for _, operand := range slices.Backward(operands) {
		sets = append(sets, []*syntax.Node{operand})
	}
	if len(operands) > 1 {
		sets = append(sets, operands)
	}
	return sets
}

func (f *fault) isArgument(n *syntax.Node) bool {
	for application := range f.tree().All(syntax.Apply) {
		if slices.Contains(application.Arguments(), n) {
			return true
		}
	}
	return false
}

// around puts text around an expression, and parentheses between the two where it needs them.
func (f *fault) around(n *syntax.Node, before, after string) []source.Edit {
	span := n.Span
	switch first, last := f.tokenAt(n.Start), f.tokenAt(n.End-1); {
	case n.Is(syntax.Name, syntax.Number, syntax.Side, syntax.Get, syntax.Project, syntax.Abs):
	case f.text(first-1) == "(" && f.text(last+1) == ")" && (f.isArgument(n) || f.token(first-2).Kind != source.Ident):
		span = source.Span{Start: f.tokens[first-1].Start, End: f.tokens[last+1].End}
	default:
		before, after = before+"(", ")"+after
	}
	return slices.DeleteFunc(edits(source.Insertion(span.Start, before), source.Insertion(span.End, after)), func(e source.Edit) bool { return e.Text == "" })
}
