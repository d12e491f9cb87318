package index

import (
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
)

// The operands of a bound operator have been bound before, and their axioms realized there.
const bindRequest = "clone QFABV proof BV.* by done, BV1.* by done, BV2.* by done, BV3.* by done, A.* by done"

// bind reads a binding to circuits. All but `bind circuit` are clones of a part of the library's theory QFABV.
func (b *builder) bind(n *syntax.Node) {
	kind, arguments := n.First().Label(), syntax.Rest(n)
	if kind == "circuit" {
		return
	}
	original, prefix, types := boundTheory(b.before().top("QFABV"), kind, arguments)
	if original == nil {
		b.distrust()
		return
	}
	name := &syntax.Node{Kind: syntax.Word, Span: n.First().Span, Text: prefix}
	for _, bound := range types {
		if bound.Is(syntax.Name) {
			name.Text += "_Top_" + strings.ReplaceAll(bound.Text, ".", "_")
		}
	}
	request, _ := syntax.ParseSentence(bindRequest)
	b.copyTheory(original, name, request)
}

// boundTheory returns the theory that a binding clones, the start of the clone's name, and the types that end it.
func boundTheory(library *Decl, kind string, arguments []*syntax.Node) (original *Decl, prefix string, types []*syntax.Node) {
	// The type follows five operators for a bit string, and four for an array.
	const bitstringType, arrayType = 5, 4
	switch count := len(arguments); {
	case kind == "bitstring" && count > bitstringType:
		return declaredIn(library, "BV"), "BVA", arguments[bitstringType:][:1]
	case kind == "array" && count > arrayType:
		return declaredIn(library, "A"), "BVA", arguments[arrayType:][:1]
	case kind == "op" && count > 2:
		operation := strings.Trim(arguments[count-1].Text, `"`)
		return operationTheory(declaredIn(library, "BVOperators"), operation), "BVA_" + operation, arguments[:count-2]
	}
	return nil, "", nil
}

func operationTheory(operators *Decl, operation string) *Decl {
	if operators == nil || operators.contents() == nil {
		return nil
	}
	theories := operators.contents().decls
	if at := slices.IndexFunc(theories, func(d *Decl) bool { return strings.EqualFold(d.Name, "BV"+operation) }); at >= 0 {
		return theories[at]
	}
	return nil
}
