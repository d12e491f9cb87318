package syntax

import (
	"ecls/internal/ec/source"
)

// sentence parses a sentence. When one that lacks its final dot has run into
// the next declaration, it returns a Group of both, so that neither is lost.
func (p *parser) sentence() *Node {
	sentences := []*Node{p.command()}
	for !p.done() {
		p.fail("the end of the sentence")
		for !p.done() && !startsDeclaration[p.text()] {
			p.skip()
		}
		if before := p.pos; !p.done() {
			if sentences = append(sentences, p.command()); p.pos == before {
				p.next()
			}
		}
	}
	if len(sentences) == 1 {
		return sentences[0]
	}
	return p.group(0, sentences)
}

var startsDeclaration = source.Words(`lemma axiom op pred abbrev inductive type module theory abstract clone
	require import export section end local declare`)

func (p *parser) command() *Node {
	start := p.pos
	var flags Flags
	for p.at("time", "debug", "fail", "expect", "local", "declare", "global") || p.pos > start && isString(p.peek(0)) {
		flags |= modifiers[p.next().Text]
	}
	if p.pos > start && p.ahead("by", "print") { // expect "text" by print x
		p.next()
	}
	n := p.declaration()
	return withFlags(p.node(n.Kind, start, n.Text, n.Kids...), flags|n.Flags)
}

var modifiers = map[string]Flags{"fail": Fails, "local": Local, "declare": Declare, "global": Global}

func (p *parser) declaration() *Node {
	switch p.text() {
	case "lemma", "axiom":
		return p.lemma()
	case "equiv", "hoare", "ehoare", "phoare":
		if isName(p.peek(1)) {
			return p.lemma()
		}
	case "op", "const", "pred", "abbrev", "notation", "inductive":
		return p.operator()
	case "proc":
		if p.peek(1).Text == "op" {
			return p.procOperator()
		}
	case "exception":
		return p.exception()
	case "type":
		return p.typeDeclaration()
	case "subtype":
		return p.subtype()
	case "module":
		return p.module()
	case "instance":
		return p.instance()
	case "hint":
		if source.DeclaresHint(p.tokens[p.pos:]) {
			return p.hint()
		}
	case "realize":
		start := p.pos
		p.next()
		return p.node(Realize, start, "", p.name(LemmaName), p.inlineProof())
	}
	return p.theoryCommand()
}

func (p *parser) lemma() *Node {
	start := p.pos
	keyword := p.next().Text
	tags, name, variables := p.tags(), p.binderName(), p.typeVariables()
	if p.at("`{") {
		p.skip()
	}
	binders := p.binders()
	p.expect(":")
	var statement *Node
	if keyword == "lemma" || keyword == "axiom" {
		statement = p.formula()
	} else {
		statement = p.judgementBody(keyword)
	}
	return p.node(Lemma, start, keyword, name, variables, binders, statement, p.inlineProof(), tags)
}

func (p *parser) inlineProof() *Node {
	if p.at("by") {
		return p.tacticCore()
	}
	return nil
}

// tags parses options such as [lossless -printing].
func (p *parser) tags() *Node {
	start := p.pos
	if !p.accept("[") {
		return nil
	}
	tags := p.repeat(func() bool { return !p.at("]") }, func() *Node {
		flags := p.flag("-", Minus)
		return withFlags(p.leaf(Word), flags)
	})
	p.close(start, "]")
	return p.group(start, tags)
}

func (p *parser) operator() *Node {
	start := p.pos
	keyword := p.next().Text
	tags := p.tags()
	first := p.pos
	names := p.group(first, p.separated(",", p.declared))
	variables, binders := p.typeVariables(), p.operatorBinders(keyword)
	var result, body, axiom *Node
	var flags Flags
	switch {
	case p.accept(":", "{"):
		result = p.typeExpr()
		p.expect("|")
		body, flags = p.formula(), Abstract
		p.expect("}")
		p.expect("as")
		axiom = p.binderName()
	case p.accept(":"):
		domain := p.pos
		if types := p.separated("&", p.typeExpr); len(types) == 1 {
			result = types[0]
		} else {
			result = p.node(TypeTuple, domain, "", types...)
		}
	}
	if p.accept("=") {
		body = p.operatorBody(keyword)
	}
	if p.accept("axiomatized", "by") {
		axiom = p.binderName()
	}
	return withFlags(p.node(Operator, start, keyword, names, variables, binders, result, body, tags, axiom), flags)
}

func (p *parser) operatorBinders(keyword string) *Node {
	start := p.pos
	if keyword == "notation" {
		return p.notationBinders()
	}
	binders := p.binders().Kids
	if p.accept("/") {
		binders = append(binders, p.binders().Kids...)
	}
	return p.group(start, binders)
}

// notationBinders keeps the names of "#<x : t> (f : x ==> u) g" and drops their types.
func (p *parser) notationBinders() *Node {
	start := p.pos
	var binders []*Node
	if p.at("#<") {
		binders = p.enclosed("#<", ",", ">", func() *Node { return p.typed([]*Node{p.binderName()})[0] })
	}
	for p.at("(") || isName(p.peek(0)) {
		opener := p.pos
		bracketed := p.accept("(")
		if binders = append(binders, p.binderName()); bracketed {
			p.pos = min(p.closer(opener)+1, len(p.tokens))
		}
	}
	return p.group(start, binders)
}

func (p *parser) operatorBody(keyword string) *Node {
	start := p.pos
	switch {
	case keyword == "inductive":
		return p.variants(p.simple)
	case p.at("with"):
		return p.node(Cases, start, "", p.repeat(func() bool { return p.at("with") }, p.operatorCase)...)
	}
	return p.formula()
}

func (p *parser) operatorCase() *Node {
	start := p.pos
	p.next()
	patterns := p.group(start+1, p.separated(",", func() *Node { return p.field(p.pattern) }))
	p.expect("=>")
	return p.node(Case, start, "", patterns, p.formula())
}

func (p *parser) procOperator() *Node {
	start := p.pos
	p.pos += 2
	names := p.group(start+2, []*Node{p.binderName()})
	p.expect("=")
	return p.node(Operator, start, "proc op", names, nil, nil, nil, p.path(), nil, nil)
}

func (p *parser) exception() *Node {
	start := p.pos
	p.next()
	variant := p.variant(p.typeExpr)
	return p.node(Operator, start, "exception", p.group(start+1, variant.Kids[:1]), nil, nil, variant.Type(), nil, nil, nil)
}

func (p *parser) variants(argument func() *Node) *Node {
	start := p.pos
	bracketed := p.accept("[")
	p.accept("|")
	var variants []*Node
	if p.atBaseName() {
		variants = p.separated("|", func() *Node { return p.variant(argument) })
	}
	if bracketed {
		p.close(start, "]")
	}
	return p.node(Variants, start, "", variants...)
}

func (p *parser) variant(argument func() *Node) *Node {
	start := p.pos
	name, binders := p.declared(), p.binders()
	var arguments *Node
	if first := p.pos; p.accept("of") {
		arguments = p.group(first, p.separated("&", argument))
	}
	return p.node(Variant, start, "", name, binders, arguments)
}

func (p *parser) typeDeclaration() *Node {
	start := p.pos
	p.next()
	var variables []*Node
	names := p.group(start+1, p.separated(",", func() *Node {
		variables = append(variables, p.typeVariables().Kids...)
		return p.binderName()
	}))
	parameters := p.group(start+1, variables)
	var definition *Node
	switch first := p.pos + 1; {
	case !p.accept("="):
	case p.at("["):
		definition = p.variants(p.typeExpr)
	case p.at("{"):
		fields := p.enclosed("{", ";", "}", func() *Node { return p.typed([]*Node{p.binderName()})[0] })
		definition = p.node(Fields, first, "", fields...)
	default:
		definition = p.typeExpr()
	}
	return p.node(TypeDecl, start, "", names, parameters, definition)
}

func (p *parser) subtype() *Node {
	start := p.pos
	p.next()
	name, theory := p.binderName(), p.alias()
	p.expect("=")
	p.expect("{")
	variable := p.typed([]*Node{p.binderName()})[0]
	p.expect("|")
	predicate := p.formula()
	p.expect("}")
	var names *Node
	if first := p.pos; p.accept("rename") {
		names = p.group(first, p.separated(",", p.quoted))
	}
	return p.node(Subtype, start, "", name, theory, variable, predicate, names)
}

func (p *parser) alias() *Node {
	if p.accept("as") {
		return p.binderName()
	}
	return nil
}

// quoted parses a string into a Word that holds its value.
func (p *parser) quoted() *Node {
	if !isString(p.peek(0)) {
		return p.fail("a string")
	}
	n := p.leaf(Word)
	var value []byte
	for i := 1; i < len(n.Text)-1; i++ {
		if n.Text[i] == '\\' {
			i++
		}
		value = append(value, n.Text[i])
	}
	n.Text = string(value)
	return n
}

func (p *parser) instance() *Node {
	start := p.pos
	p.next()
	class := p.name(Word)
	for isNumber(p.peek(0)) || p.at("_", "[") {
		p.skip()
	}
	p.expect("with")
	if p.at("[") {
		p.skip()
	}
	carrier := p.typeExpr()
	first := p.pos
	operators := p.group(first, p.repeat(func() bool { return p.accept("op") }, func() *Node {
		p.declared()
		p.expect("=")
		return p.instantiated(Name)
	}))
	first = p.pos
	proofs := p.group(first, p.repeat(func() bool { return p.accept("proof") }, p.obligation))
	return p.node(Instance, start, "", class, carrier, operators, proofs)
}

func (p *parser) hint() *Node {
	start := p.pos
	p.next()
	for p.at("[") {
		p.skip()
	}
	kind := p.next().Text
	if p.at("[") || isNumber(p.peek(0)) {
		p.skip()
	}
	var base *Node
	if kind != "simplify" || p.accept("in") {
		if isName(p.peek(0)) {
			base = p.name(Word)
		}
		p.expect(":")
	}
	if p.at("[") {
		p.skip()
	}
	first := p.pos
	names := p.repeat(func() bool { return !startsDeclaration[p.text()] }, func() *Node {
		if isName(p.peek(0)) && p.peek(1).Text != ":" {
			return p.name(LemmaName)
		}
		p.next()
		return nil
	})
	return p.node(Hint, start, kind, base, p.group(first, names))
}
