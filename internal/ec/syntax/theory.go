package syntax

// theoryCommand parses the sentences that arrange theories, and leaves the rest to otherCommand.
func (p *parser) theoryCommand() *Node {
	start := p.pos
	switch {
	case p.at("require") || p.at("from") && isUpperName(p.peek(1)):
		return p.require()
	case p.ahead("import", "var"):
		return p.importVars()
	case p.at("import", "export"):
		flags := p.opening()
		return withFlags(p.node(Open, start, "", p.repeat(p.atUpperName, p.theoryName)...), flags)
	case p.at("theory", "abstract"):
		return p.theory()
	case p.at("clone"):
		return p.clone()
	case p.accept("section"):
		return p.node(Section, start, p.sectionName())
	case p.accept("end", "section"):
		return p.node(EndSection, start, p.sectionName())
	case p.accept("end"):
		var cleared *Node
		if p.at("[") {
			cleared = p.skipped()
		}
		return p.node(EndTheory, start, "", p.theoryName(), cleared)
	}
	return p.otherCommand()
}

func (p *parser) otherCommand() *Node {
	start := p.pos
	switch keyword := p.text(); {
	case p.at("proof", "qed", "admitted", "abort", "exit"):
		return p.leaf(Command)
	case p.accept("print"), p.accept("locate"), p.accept("bind"):
		return p.node(Command, start, keyword, p.repeat(func() bool { return true }, p.printed)...)
	case p.accept("search"):
		return p.node(Command, start, keyword, p.repeat(p.atSimple, p.simple)...)
	case p.at("pragma", "prover", "timeout", "why3", "undo") || p.ahead("clear", "["):
		p.pos = len(p.tokens)
		return p.node(Command, start, keyword)
	case p.accept("dump"):
		for isString(p.peek(0)) || isNumber(p.peek(0)) {
			p.next()
		}
		p.expect("(")
		script := p.script()
		p.expect(")")
		return p.node(Command, start, keyword, script)
	}
	return p.script()
}

// printed parses a word of print, locate or bind, where a name may be of any kind.
func (p *parser) printed() *Node {
	if isName(p.peek(0)) || isOperatorName(p.peek(0)) && !isString(p.peek(0)) {
		return p.name(Name)
	}
	return p.leaf(Word)
}

func (p *parser) atUpperName() bool { return isUpperName(p.peek(0)) }

func (p *parser) theoryName() *Node { return p.name(TheoryName) }

func (p *parser) sectionName() string {
	if p.atUpperName() {
		return p.next().Text
	}
	return ""
}

func (p *parser) opening() Flags {
	return p.flag("import", Import) | p.flag("export", Export) | p.flag("include", Included)
}

func (p *parser) require() *Node {
	start := p.pos
	namespace := ""
	if p.accept("from") {
		namespace = p.next().Text
	}
	p.expect("require")
	flags := p.opening()
	names := p.repeat(func() bool { return p.atUpperName() || p.at("[") }, func() *Node {
		opener := p.pos
		if !p.accept("[") {
			return p.leaf(TheoryName)
		}
		name := p.theoryName()
		name.Kids = []*Node{p.alias()}
		p.close(opener, "]")
		return name
	})
	return withFlags(p.node(Require, start, namespace, names...), flags)
}

func (p *parser) theory() *Node {
	start := p.pos
	flags := p.flag("abstract", Abstract)
	p.expect("theory")
	name := p.binderName()
	var target *Node
	if p.accept("=") {
		target = p.theoryName()
	}
	return withFlags(p.node(Theory, start, "", name, target), flags)
}

func (p *parser) clone() *Node {
	start := p.pos
	p.next()
	var flags Flags
	for _, tag := range p.tags().Items() {
		if tag.Text == "abstract" && !tag.Has(Minus) {
			flags |= Abstract
		}
	}
	flags |= p.opening()
	name, alias := p.theoryName(), p.alias()
	first := p.pos
	var overrides, proofs, renamings, removed []*Node
	for more := true; more; {
		switch {
		case p.accept("with"):
			overrides = append(overrides, p.separated(",", p.override)...)
		case p.accept("proof"):
			proofs = append(proofs, p.separated(",", p.obligation)...)
		case p.accept("rename"):
			renamings = append(renamings, p.renamings()...)
		case p.accept("remove"):
			for p.accept("abbrev") {
				removed = append(removed, p.repeat(p.atBaseName, func() *Node { return p.name(Word) })...)
			}
		default:
			more = false
		}
	}
	return withFlags(p.node(Clone, start, "", name, alias, p.group(first, overrides), p.group(first, proofs),
		p.group(first, renamings), p.group(first, removed)), flags)
}

// itemKind parses the keyword before an override or in a renaming's brackets.
func (p *parser) itemKind() *Node {
	start := p.pos
	switch {
	case p.accept("module", "type"):
		return p.node(Word, start, "module type")
	case p.accept("axiom"):
		return p.node(Word, start, "lemma")
	case p.at("type", "op", "pred", "lemma", "module", "theory", "exception"):
		return p.leaf(Word)
	}
	return p.fail("type, op, pred, lemma, module or theory")
}

func (p *parser) override() *Node {
	start := p.pos
	kind := p.itemKind().Text
	variables, name := p.typeVariables(), p.name(Word)
	if p.at("[") {
		variables = p.typeVariables()
	}
	binders, result := p.binders(), p.annotation()
	flags := p.flag("<-", Inlined)
	if flags == 0 && !p.accept("<=") {
		p.expect("=")
	}
	value := p.overriding(kind)
	var renamings *Node
	if opener := p.pos; kind == "theory" && p.accept("{", "rename") {
		renamings = p.group(opener, p.renamings())
		p.close(opener, "}")
	}
	return withFlags(p.node(Override, start, kind, name, variables, binders, result, value, renamings), flags)
}

func (p *parser) overriding(kind string) *Node {
	switch kind {
	case "type":
		return p.typeExpr()
	case "lemma":
		return p.name(LemmaName)
	case "module":
		return p.path()
	case "module type":
		return p.name(ModuleTypeName)
	case "theory":
		return p.theoryName()
	}
	return p.formula()
}

func (p *parser) obligation() *Node {
	start := p.pos
	text := p.qualifier()
	if isName(p.peek(0)) || p.at("*") {
		text += p.next().Text
	} else {
		p.fail("the name of an axiom, or *")
	}
	name, tags := p.node(Word, start, text), p.tags()
	var tactic *Node
	if p.accept("by") {
		tactic = p.tacticCore()
	}
	return p.node(Obligation, start, "", name, tags, tactic)
}

func (p *parser) renamings() []*Node {
	return p.repeat(func() bool { return p.at("[") || isString(p.peek(0)) }, func() *Node {
		start := p.pos
		var kinds *Node
		if p.at("[") {
			kinds = p.group(start, p.enclosed("[", ",", "]", p.itemKind))
		}
		from := p.quoted()
		p.expect("as")
		return p.node(Renaming, start, "", kinds, from, p.quoted())
	})
}
