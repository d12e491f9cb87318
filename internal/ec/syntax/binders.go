package syntax

func (p *parser) atBinderName() bool { return isName(p.peek(0)) || p.at("_") }

func (p *parser) binderName() *Node {
	if !p.atBinderName() {
		return p.fail("a name")
	}
	return p.leaf(Binder)
}

// typed gives each of the binders the annotation that follows, if one does.
func (p *parser) typed(binders []*Node) []*Node {
	if annotation := p.annotation(); annotation != nil {
		for _, binder := range binders {
			binder.Kids = []*Node{annotation}
		}
	}
	return binders
}

// binders parses a run of binders, with or without parentheses.
func (p *parser) binders() *Node {
	start := p.pos
	var binders []*Node
	for {
		switch {
		case p.atBinderName():
			binders = append(binders, p.leaf(Binder))
		case isMemory(p.peek(0)):
			binders = append(binders, p.leaf(MemoryBinder))
		case p.at("("):
			binders = append(binders, p.parameters().Kids...)
		default:
			return p.group(start, binders)
		}
	}
}

// typedBinders also takes the form "x y : t", where no other colon can follow.
func (p *parser) typedBinders() *Node {
	start := p.pos
	return p.group(start, p.typed(p.binders().Kids))
}

// parameters parses "(x y : t, z : u)", "(A <: T)" or "(&m : {x : t})".
func (p *parser) parameters() *Node {
	start := p.pos
	var binders []*Node
	p.enclosed("(", ",", ")", func() *Node {
		switch {
		case isMemory(p.peek(0)):
			binders = append(binders, p.memoryBinder())
		case p.peek(1).Text == "<:":
			binders = append(binders, p.moduleBinder())
		default:
			binders = append(binders, p.typed(p.repeat(p.atBinderName, p.binderName))...)
		}
		return nil
	})
	return p.group(start, binders)
}

func (p *parser) memoryBinder() *Node {
	binder := p.leaf(MemoryBinder)
	if p.accept(":") {
		start := p.pos
		var variables []*Node
		p.enclosed("{", ",", "}", func() *Node {
			variables = append(variables, p.typed(p.variableNames())...)
			return nil
		})
		binder.Kids = []*Node{p.group(start, variables)}
	}
	return binder
}

// moduleBinder parses "A <: T {-M}" or, for a functor's parameter, "A : T".
func (p *parser) moduleBinder() *Node {
	if !isUpperName(p.peek(0)) {
		return p.fail("a module name")
	}
	binder := p.leaf(ModuleBinder)
	if !p.accept("<:") {
		p.expect(":")
	}
	binder.Kids = []*Node{p.name(ModuleTypeName), nil}
	if start := p.pos; p.at("{") {
		binder.Kids[1] = p.node(Restriction, start, "", p.enclosed("{", ",", "}", p.restricted)...)
	}
	return binder
}

func (p *parser) restricted() *Node {
	flags := p.flag("-", Minus) | p.flag("+", Plus)
	return withFlags(p.path(), flags)
}

// variableNames parses "x, y" or "(x, y)".
func (p *parser) variableNames() []*Node {
	if p.at("(") {
		return p.enclosed("(", ",", ")", p.binderName)
	}
	return p.separated(",", p.binderName)
}

// letPattern parses what let binds: a name, a tuple or a record.
func (p *parser) letPattern() *Node {
	start := p.pos
	switch {
	case p.at("("):
		return p.node(Tuple, start, "", p.enclosed("(", ",", ")", p.binderName)...)
	case p.at("{|"):
		fields := p.enclosed("{|", ";", "|}", func() *Node { return p.field(p.binderName) })
		return p.node(Record, start, "", append([]*Node{nil}, fields...)...)
	}
	return p.binderName()
}

// pattern parses a constructor applied to names.
func (p *parser) pattern() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	switch operator := p.peek(1).Text; {
	case p.accept("("):
		n := p.pattern()
		p.close(start, ")")
		return n
	case p.accept("["):
		p.typeArguments()
		p.close(start, "]")
		return p.node(List, start, "")
	case p.atBinderName() && infixLevel(operator) > levelIff:
		left := p.leaf(Binder)
		p.next()
		p.typeArguments()
		return p.node(Infix, start, operator, left, p.binderName())
	case p.at("_"):
		return p.leaf(Hole)
	case prefixLevel(p.text()) > 0:
		operator = p.next().Text
		p.typeArguments()
		if !p.atBinderName() {
			return p.node(Name, start, "["+operator+"]")
		}
		return p.node(Prefix, start, operator, p.binderName())
	}
	constructor := p.instantiated(Name)
	if names := p.repeat(p.atBinderName, p.binderName); names != nil {
		return p.node(Apply, start, "", append([]*Node{constructor}, names...)...)
	}
	return constructor
}

// cases parses "| pattern => body | ...", whose first bar is optional.
func (p *parser) cases(body func() *Node) []*Node {
	p.accept("|")
	if p.at("end", "]", ")") {
		return nil
	}
	return p.separated("|", func() *Node {
		start := p.pos
		pattern := p.pattern()
		p.expect("=>")
		return p.node(Case, start, "", pattern, body())
	})
}
