package syntax

func (p *parser) module() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	p.next()
	if p.accept("type") {
		name, parameters, _ := p.moduleHeader()
		p.expect("=")
		return p.node(ModuleType, start, "", name, parameters, nil, p.structure(true))
	}
	if p.peek(1).Text == "<:" {
		return p.node(Module, start, "", p.moduleBinder())
	}
	name, parameters, types := p.moduleHeader()
	p.expect("=")
	return p.node(Module, start, "", name, parameters, types, p.moduleBody())
}

// moduleHeader parses "M (A : T) : U" and its bracketed form "(M (A : T) : U) (B : V)".
func (p *parser) moduleHeader() (name, parameters, types *Node) {
	open := 0
	for p.accept("(") {
		open++
	}
	name = p.binderName()
	start := p.pos
	var binders, names []*Node
	for {
		switch {
		case p.at("("):
			binders = append(binders, p.enclosed("(", ",", ")", p.moduleBinder)...)
		case p.accept(":"):
			names = append(names, p.separated(",", func() *Node { return p.name(ModuleTypeName) })...)
		case open > 0 && p.accept(")"):
			open--
		default:
			return name, p.group(start, binders), p.group(start, names)
		}
	}
}

// moduleBody reads "M with { ... }" as a structure that includes M and its variables.
func (p *parser) moduleBody() *Node {
	start := p.pos
	if p.at("{") {
		return p.structure(false)
	}
	path := p.path()
	if !p.at("with") {
		return path
	}
	base := withFlags(p.node(Include, start, "with", path), WithVars)
	p.next()
	return p.node(Structure, start, "", append([]*Node{base}, p.structure(false).Kids...)...)
}

func (p *parser) structure(signature bool) *Node {
	start := p.pos
	p.expect("{")
	items := p.repeat(func() bool { return !p.at("}") }, func() *Node { return p.moduleItem(signature) })
	p.expect("}")
	return p.node(Structure, start, "", items...)
}

func (p *parser) moduleItem(signature bool) *Node {
	start := p.pos
	switch {
	case p.at("var"):
		return p.variables()
	case p.at("proc"):
		return p.proc()
	case p.at("module"):
		return p.module()
	case p.at("include"):
		return p.include(signature)
	case p.ahead("import", "var"):
		return p.importVars()
	case p.accept("-", "var"):
		p.separated(",", p.binderName)
		return nil
	}
	p.fail("var, proc, module or include")
	for p.skip(); !p.done() && !p.at("}", "var", "proc", "module", "include"); {
		p.skip()
	}
	return p.node(Bad, start, "")
}

func (p *parser) importVars() *Node {
	start := p.pos
	p.pos += 2
	return p.node(ImportVars, start, "", p.repeat(func() bool { return isUpperName(p.peek(0)) }, p.path)...)
}

func (p *parser) include(signature bool) *Node {
	start := p.pos
	p.next()
	flags := p.flag("var", WithVars)
	var included, selection *Node
	if signature {
		included = p.name(ModuleTypeName)
	} else {
		included = p.path()
	}
	if opener := p.pos; p.accept("[") {
		flags |= p.flag("-", Minus) | p.flag("+", Plus)
		selection = p.group(opener, p.separated(",", func() *Node { return p.name(Word) }))
		p.close(opener, "]")
	}
	return withFlags(p.node(Include, start, "", included, selection, p.oracles()), flags)
}

// oracles parses the procedures that a procedure of a module type may call.
func (p *parser) oracles() *Node {
	start := p.pos
	if !p.accept("{") {
		return nil
	}
	paths := p.repeat(func() bool { return !p.at("}") }, func() *Node {
		p.accept(",")
		p.accept("#")
		return p.path()
	})
	p.close(start, "}")
	return p.group(start, paths)
}

func (p *parser) proc() *Node {
	start := p.pos
	p.expect("proc")
	name := p.binderName()
	switch {
	case p.at("["):
		return p.update(start, name.Text)
	case p.accept("="):
		return p.node(Proc, start, "", name, nil, nil, p.path())
	}
	parameters, result := p.parameters(), p.annotation()
	if !p.accept("=") {
		return p.node(Proc, start, "", name, parameters, result, nil, p.oracles())
	}
	return p.node(Proc, start, "", name, parameters, result, p.procBody())
}

func (p *parser) procBody() *Node {
	if start := p.pos; p.accept(skippedBody) {
		return p.node(Skipped, start, "")
	}
	return p.block()
}

// update parses "proc f [ var x : t  2 + { ... } ] res ~ e".
func (p *parser) update(start int, name string) *Node {
	opener := p.pos
	p.next()
	changes := p.repeat(func() bool { return !p.at("]") }, func() *Node {
		if first := p.pos; p.accept("var") {
			return p.node(Var, first, "", p.group(first+1, p.typed(p.variableNames())), nil)
		}
		return p.looseArgument()
	})
	p.close(opener, "]")
	if p.accept("res", "~") {
		changes = append(changes, p.simple())
	}
	return p.node(Update, start, name, changes...)
}
