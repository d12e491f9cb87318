package syntax

// statements parses statements up to whatever closes them.
func (p *parser) statements() *Node {
	start := p.pos
	return p.node(Block, start, "", p.repeat(p.atStatement, p.statement)...)
}

// atStatement is false at proc too, so that a missing brace costs one procedure and no more.
func (p *parser) atStatement() bool {
	return !p.at("}", ",", ":", "]", ")", "|", "end", "proc") && !p.atMemoryName()
}

func (p *parser) block() *Node {
	start := p.pos
	if !p.accept("{") {
		return p.node(Block, start, "", p.statement())
	}
	statements := p.statements().Kids
	p.expect("}")
	return p.node(Block, start, "", statements...)
}

func (p *parser) statement() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	switch p.text() {
	case "if":
		return p.ifStatement()
	case "while":
		p.next()
		return p.node(While, start, "", p.condition(), p.block())
	}
	n := p.simpleStatement()
	if !p.accept(";") && !p.done() {
		p.fail(";")
		p.skipStatement(start)
	}
	return n
}

// skipStatement drops what is left of a broken statement, and at least one token.
func (p *parser) skipStatement(start int) {
	for !p.done() && (p.pos == start || !p.at("}", "if", "while", "return", "var", "proc")) {
		if p.accept(";") {
			return
		}
		p.skip()
	}
}

func (p *parser) condition() *Node {
	opener := p.pos
	p.expect("(")
	n := p.formula()
	p.close(opener, ")")
	return n
}

func (p *parser) ifStatement() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	p.next()
	p.expect("(")
	condition := p.formula()
	var pattern *Node
	if p.accept("is") {
		pattern = p.pattern()
	}
	p.close(start+1, ")")
	then := p.node(Block, p.pos, "")
	if !p.at("else") {
		then = p.block()
	}
	var otherwise *Node
	if elif := p.pos; p.at("elif") {
		otherwise = p.node(Block, elif, "", p.ifStatement())
	} else if p.accept("else") {
		otherwise = p.block()
	}
	if pattern == nil {
		return p.node(IfStmt, start, "", condition, then, otherwise)
	}
	kids := []*Node{condition, spanning(Case, pattern, then)}
	if otherwise != nil {
		kids = append(kids, spanning(Case, &Node{Kind: Hole, Span: otherwise.Span, Text: "_"}, otherwise))
	}
	return p.node(MatchStmt, start, "", kids...)
}

func spanning(kind Kind, first, last *Node) *Node {
	n := &Node{Kind: kind, Kids: []*Node{first, last}}
	n.Start, n.End = first.Start, max(first.End, last.End)
	return n
}

func (p *parser) simpleStatement() *Node {
	start := p.pos
	switch keyword := p.text(); {
	case keyword == "match":
		return p.match(MatchStmt, p.block)
	case keyword == "var":
		return p.variables()
	case p.accept("return"):
		return p.node(Return, start, "", p.formula())
	case keyword == "assert" || keyword == "raise":
		if after := p.peek(1).Text; after != "<-" && after != "<$" && after != "<@" {
			p.next()
			return p.node(Effect, start, keyword, p.formula())
		}
	case keyword == "(":
		names := p.enclosed("(", ",", ")", func() *Node { return p.name(Name) })
		return p.assignment(start, p.tuple(start, names))
	}
	path := p.path()
	if p.at("(") {
		return p.node(Call, start, "", nil, path, p.arguments())
	}
	target := p.node(Name, start, path.String())
	switch {
	case path.Is(Bad):
		return path
	case p.at(";") || p.done():
		return target // an abstract statement
	case p.at(".["):
		target = p.indexed(start, target)
	}
	return p.assignment(start, target)
}

func (p *parser) assignment(start int, target *Node) *Node {
	switch {
	case p.accept("<-"):
		return p.node(Assign, start, "", target, p.formula())
	case p.accept("<$"):
		return p.node(Sample, start, "", target, p.formula())
	case p.accept("<@"):
		return p.node(Call, start, "", target, p.path(), p.arguments())
	}
	return p.node(Assign, start, "", target, p.fail("<-, <$ or <@"))
}

func (p *parser) variables() *Node {
	start := p.pos
	p.next()
	shape := ""
	if p.at("(") {
		shape = "("
	}
	names := p.group(start+1, p.typed(p.variableNames()))
	var initial *Node
	if p.accept("<-") {
		initial = p.formula()
	}
	return p.node(Var, start, shape, names, initial)
}
