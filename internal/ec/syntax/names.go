package syntax

import "strings"

// name parses a possibly qualified identifier or operator name.
func (p *parser) name(kind Kind) *Node {
	start := p.pos
	qualifier := p.qualifier()
	base, ok := p.baseName()
	switch {
	case ok:
	case qualifier == "":
		return p.fail("a name")
	case isWordOperator(p.text()):
		base = p.next().Text
	default:
		p.fail("a name")
	}
	return p.node(kind, start, qualifier+base)
}

func (p *parser) qualifier() string {
	var qualifier strings.Builder
	for isUpperName(p.peek(0)) && p.peek(1).Text == "." {
		qualifier.WriteString(p.next().Text)
		qualifier.WriteString(p.next().Text)
	}
	return qualifier.String()
}

func (p *parser) atBaseName() bool {
	return isName(p.peek(0)) || isOperatorName(p.peek(0)) || p.atParenthesisedPrefix()
}

func (p *parser) atParenthesisedPrefix() bool {
	return p.at("(") && isOperatorName(p.peek(1)) && p.peek(1).Text[0] == '[' && p.peek(2).Text == ")"
}

func (p *parser) baseName() (string, bool) {
	switch {
	case isName(p.peek(0)):
		return p.next().Text, true
	case p.atParenthesisedPrefix():
		p.pos += 3
		return withoutBlanks(p.tokens[p.pos-2].Text), true
	case isOperatorName(p.peek(0)):
		return withoutBlanks(p.next().Text), true
	}
	return "", false
}

func withoutBlanks(text string) string { return strings.Join(strings.Fields(text), "") }

// instantiated parses a name and its type arguments, as in witness<:int>.
func (p *parser) instantiated(kind Kind) *Node {
	start := p.pos
	n := p.name(kind)
	if arguments := p.typeArguments(); arguments != nil {
		return p.node(kind, start, n.Text, arguments)
	}
	return n
}

// declared parses the name that a declaration introduces. An operator loses its parentheses.
func (p *parser) declared() *Node {
	start := p.pos
	if isWordOperator(p.text()) {
		return p.leaf(Binder)
	}
	name, ok := p.baseName()
	if !ok {
		return p.fail("a name")
	}
	_, name = SplitName(name)
	return p.node(Binder, start, name)
}

// path parses a module, A(B).C, or a procedure or variable in it.
func (p *parser) path() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	if !isName(p.peek(0)) {
		return p.fail("a module or a procedure")
	}
	var segments []*Node
	for isName(p.peek(0)) {
		isModule := isUpperName(p.peek(0))
		segment := p.leaf(Segment)
		for isModule && p.at("(") && isUpperName(p.peek(1)) {
			segment.Kids = append(segment.Kids, p.enclosed("(", ",", ")", p.path)...)
		}
		segments = append(segments, segment)
		if !isModule || !p.accept(".") {
			break
		}
		if !isName(p.peek(0)) {
			p.fail("a name")
		}
	}
	return p.node(Path, start, "", segments...)
}

func (p *parser) typeExpr() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	n := p.simpleType()
	if p.accept("*") {
		n = p.node(TypeTuple, start, "", append([]*Node{n}, p.separated("*", p.simpleType)...)...)
	}
	if p.accept("->") {
		return p.node(TypeArrow, start, "", n, p.typeExpr())
	}
	return n
}

// simpleType parses a type and the constructors applied to it. The span of
// each TypeName is that of the name alone, although its arguments come first.
func (p *parser) simpleType() *Node {
	defer p.leave(p.depth)
	start := p.pos
	var arguments []*Node
	switch {
	case p.at("_"):
		arguments = append(arguments, p.leaf(Hole))
	case isTypeVar(p.peek(0)):
		arguments = append(arguments, p.leaf(TypeVar))
	case p.accept("#"): // EasyCrypt prints a type that it has yet to infer as #a
		arguments = append(arguments, p.node(TypeVar, start, "#"+p.next().Text))
	case p.accept("glob"):
		arguments = append(arguments, p.node(Glob, start, "", p.path()))
	case p.at("("):
		arguments = p.enclosed("(", ",", ")", p.typeExpr)
	}
	for isName(p.peek(0)) {
		p.enter()
		n := p.name(TypeName)
		n.Kids = arguments
		arguments = []*Node{n}
	}
	switch len(arguments) {
	case 0:
		return p.fail("a type")
	case 1:
		return arguments[0]
	}
	return p.node(TypeTuple, start, "", arguments...)
}

// annotation parses ": type" if it is there.
func (p *parser) annotation() *Node {
	if p.accept(":") {
		return p.typeExpr()
	}
	return nil
}

func (p *parser) typeArguments() *Node {
	if !p.at("<:") {
		return nil
	}
	start := p.pos
	return p.group(start, p.enclosed("<:", ",", ">", func() *Node {
		if field := p.pos; isTypeVar(p.peek(0)) && p.peek(1).Text == "=" {
			variable := p.leaf(Word)
			p.next()
			return p.node(Field, field, "", variable, p.typeExpr())
		}
		return p.typeExpr()
	}))
}

// typeVariables parses ['a 'b], ('a, 'b) or 'a where a declaration introduces them.
func (p *parser) typeVariables() *Node {
	start := p.pos
	var variables []*Node
	switch {
	case isTypeVar(p.peek(0)):
		variables = append(variables, p.leaf(Binder))
	case p.at("[", "(") && isTypeVar(p.peek(1)) || p.ahead("[", "]"):
		for end := p.closer(start); p.pos <= end && !p.done(); {
			if isTypeVar(p.peek(0)) {
				variables = append(variables, p.leaf(Binder))
			} else {
				p.next()
			}
		}
	}
	return p.group(start, variables)
}
