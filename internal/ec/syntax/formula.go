package syntax

func (p *parser) formula() *Node { return p.binary(levelBinder) }

// binary parses a formula whose operators bind at least as tightly as floor.
func (p *parser) binary(floor int) *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	left := p.operand()
	for {
		op := p.text()
		level := infixLevel(op)
		switch {
		case op == "?" && floor <= levelChoice:
			p.next()
			then := p.formula()
			p.expect(":")
			left = p.node(If, start, "", left, then, p.binary(levelSum+1))
		case level < floor:
			return left
		case level == levelOrder:
			left = p.comparisons(start, left)
		default:
			p.next()
			p.typeArguments()
			if !bindsRight(level) {
				level++
			}
			left = p.node(Infix, start, op, left, p.binary(level))
		}
		p.enter()
	}
}

func (p *parser) comparisons(start int, first *Node) *Node {
	operands := []*Node{first}
	var operators []byte
	for infixLevel(p.text()) == levelOrder {
		operators = append(append(operators, ' '), p.next().Text...)
		p.typeArguments()
		operands = append(operands, p.binary(levelOrder+1))
	}
	kind := Chain
	if len(operands) == 2 {
		kind = Infix
	}
	return p.node(kind, start, string(operators[1:]), operands...)
}

func (p *parser) operand() *Node {
	start := p.pos
	switch p.text() {
	case "forall":
		return p.quantified(Forall)
	case "exists":
		return p.quantified(Exists)
	case "fun":
		return p.quantified(Fun)
	case "if":
		return p.conditional()
	case "let":
		return p.let()
	case "match":
		return p.suffixes(start, p.match(Match, p.formula), true) // EasyCrypt prints "match … end.`1"
	case "=":
		return p.same()
	case "glob":
		return p.glob()
	case "phoare":
		p.next()
		return p.phoare(start)
	case "islossless":
		p.next()
		return p.node(Lossless, start, "", p.path())
	}
	if prefixLevel(p.text()) > 0 || isRunOf(p.text(), "*") && len(p.text()) > 1 {
		return p.prefixed()
	}
	head := p.simple()
	if head.Text == "{0,1}" && p.accept("~") {
		return p.node(Infix, start, "~", head, p.simple())
	}
	if !p.atSimple() {
		return head
	}
	return p.node(Apply, start, "", append([]*Node{head}, p.repeat(p.atSimple, p.simple)...)...)
}

func (p *parser) prefixed() *Node {
	start := p.pos
	op := p.next().Text
	p.typeArguments()
	operand := p.binary(max(prefixLevel(op), infixLevel(op)) + 1)
	// Some versions of EasyCrypt print s ++ t as (++ s t).
	if len(op) > 1 && op[0] != '-' && op[0] != '\\' && operand.Is(Apply) && len(operand.Kids) == 2 {
		return p.node(Infix, start, op, operand.Kids...)
	}
	return p.node(Prefix, start, op, operand)
}

func (p *parser) quantified(kind Kind) *Node {
	start := p.pos
	p.next()
	binders := p.typedBinders()
	if kind != Fun || !p.accept("=>") {
		p.expect(",")
	}
	return p.node(kind, start, "", binders, p.formula())
}

func (p *parser) conditional() *Node {
	start := p.pos
	p.next()
	condition := p.formula()
	p.expect("then")
	then := p.formula()
	p.expect("else")
	return p.node(If, start, "", condition, then, p.formula())
}

func (p *parser) let() *Node {
	start := p.pos
	p.next()
	pattern, annotation := p.letPattern(), p.annotation()
	p.expect("=")
	value := p.formula()
	p.expect("in")
	return p.node(Let, start, "", pattern, annotation, value, p.formula())
}

func (p *parser) match(kind Kind, body func() *Node) *Node {
	start := p.pos
	p.next()
	kids := []*Node{p.formula()}
	p.expect("with")
	kids = append(kids, p.cases(body)...)
	p.expect("end")
	return p.node(kind, start, "", kids...)
}

func (p *parser) glob() *Node {
	start := p.pos
	p.next()
	kids := []*Node{p.path()}
	if p.ahead(`\`, "{") {
		p.next()
		kids = append(kids, p.enclosed("{", ",", "}", func() *Node { return p.name(Name) })...)
	}
	return p.node(Glob, start, "", kids...)
}

func (p *parser) same() *Node {
	start := p.pos
	p.next()
	if p.at("{|") {
		return p.node(Same, start, "|", p.enclosed("{|", ",", "|}", p.formula)...)
	}
	n := p.node(Same, start, "", p.enclosed("{", ",", "}", p.formula)...)
	if p.at("(") {
		return p.node(SameIn, start, "", append([]*Node{n}, p.enclosed("(", ",", ")", p.path)...)...)
	}
	return n
}

// atSimple reports whether the next token starts a formula that needs no parentheses as an argument.
func (p *parser) atSimple() bool {
	t := p.peek(0)
	switch t.Text {
	case "(", "[", "{|", "`|", "_", "res", "{0,1}", "#":
		return true
	case "Pr", "hoare", "ehoare", "equiv", "eager":
		return p.peek(1).Text == "["
	}
	return isName(t) || isNumber(t) || isMemory(t) || isOperatorName(t) || isNumeral(t)
}

func (p *parser) simple() *Node { return p.suffixed(true) }

// suffixed parses an atom and its suffixes. In some tactics {1} starts the next argument, and is no suffix.
func (p *parser) suffixed(sides bool) *Node {
	start := p.pos
	return p.suffixes(start, p.atom(), sides)
}

func (p *parser) suffixes(start int, n *Node, sides bool) *Node {
	defer p.leave(p.depth)
	for {
		switch {
		case p.at(".["):
			n = p.indexed(start, n)
		case p.accept(".`"):
			if isNumber(p.peek(0)) {
				n = p.node(Project, start, "", n, p.leaf(Number))
			} else {
				n = p.node(Project, start, "", n, p.name(Name))
			}
		case p.accept("%"):
			n = p.node(Scoped, start, p.name(Name).Text, n)
		case sides && p.atSide():
			p.next()
			side := p.next().Text
			if side == "!" {
				side += p.next().Text
			}
			p.next()
			n = p.node(Side, start, side, n)
		default:
			return n
		}
		p.enter()
	}
}

func (p *parser) atSide() bool {
	if !p.at("{") {
		return false
	}
	i := 1
	if p.peek(i).Text == "!" {
		i++
	}
	return (isNumber(p.peek(i)) || isLowerName(p.peek(i))) && p.peek(i+1).Text == "}"
}

func (p *parser) indexed(start int, operand *Node) *Node {
	opener := p.pos
	p.next()
	p.typeArguments()
	if p.accept(":") {
		p.skip()
	}
	keyStart := p.pos
	kids := []*Node{operand, p.tuple(keyStart, p.separated(",", p.formula))}
	kind := Get
	if p.accept("<-") {
		kind, kids = Set, append(kids, p.formula())
	}
	p.close(opener, "]")
	return p.node(kind, start, "", kids...)
}

func (p *parser) tuple(start int, items []*Node) *Node {
	if len(items) == 1 {
		return items[0]
	}
	return p.node(Tuple, start, "", items...)
}

func (p *parser) atom() *Node {
	start, t := p.pos, p.peek(0)
	switch t.Text {
	case "(":
		return p.tuple(start, p.enclosed("(", ",", ")", p.castable))
	case "[":
		return p.list()
	case "{|":
		return p.record()
	case "`|":
		p.next()
		p.typeArguments()
		operand := p.formula()
		p.expect("|")
		return p.node(Abs, start, "", operand)
	case "_":
		return p.leaf(Hole)
	case "res", "{0,1}":
		return p.leaf(Name)
	case "#":
		return p.ref()
	case "Pr", "hoare", "ehoare", "equiv", "eager":
		return p.judgement()
	}
	switch {
	case isNumber(t):
		return p.leaf(Number)
	case isMemory(t):
		return p.leaf(Memory)
	case isNumeral(t):
		n := p.leaf(Name)
		p.typeArguments()
		return n
	case isName(t) || isOperatorName(t):
		return p.instantiated(Name)
	}
	return p.fail("a formula")
}

func (p *parser) castable() *Node {
	start := p.pos
	n := p.formula()
	if p.accept(":~") {
		return p.node(Cast, start, "", n, p.typeExpr())
	}
	return n
}

func (p *parser) list() *Node {
	start := p.pos
	p.next()
	p.typeArguments()
	kind := List
	var items []*Node
	if !p.at("]") {
		items = p.separated(";", p.formula)
	}
	if len(items) == 1 && p.accept("..") {
		kind, items = Range, append(items, p.formula())
	}
	p.close(start, "]")
	return p.node(kind, start, "", items...)
}

func (p *parser) record() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	p.next()
	kids := []*Node{nil}
	if !p.atField() {
		kids[0] = p.simple()
		p.expect("with")
	}
	for isName(p.peek(0)) {
		if kids = append(kids, p.field(p.formula)); !p.accept(";") {
			break
		}
	}
	p.close(start, "|}")
	return p.node(Record, start, "", kids...)
}

func (p *parser) atField() bool {
	i := 0
	for isUpperName(p.peek(i)) && p.peek(i+1).Text == "." {
		i += 2
	}
	return p.peek(i+1).Text == "="
}

func (p *parser) field(value func() *Node) *Node {
	start := p.pos
	name := p.name(Name)
	p.expect("=")
	return p.node(Field, start, "", name, value())
}

// ref parses #pre or #{/~x}post. The filters only select parts of the goal.
func (p *parser) ref() *Node {
	start := p.pos
	p.next()
	for p.at("[", "{", "{|") {
		p.skip()
	}
	p.name(Word)
	return p.node(Ref, start, p.joined(start))
}
