package syntax

// term parses a proof term: a lemma, a hole or a cut, alone or applied in parentheses.
func (p *parser) term() *Node {
	start := p.pos
	if !p.at("(") || p.atCut() {
		flags := p.flag("@", Explicit)
		return withFlags(p.node(Term, start, "", p.termHead()), flags)
	}
	p.next()
	n := p.application()
	p.close(start, ")")
	return withFlags(p.node(Term, start, "(", n.Kids...), n.Flags)
}

// application parses a proof term without its parentheses.
func (p *parser) application() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	flags := p.flag("@", Explicit)
	kids := append([]*Node{p.termHead()}, p.termArguments()...)
	return withFlags(p.node(Term, start, "", kids...), flags)
}

func (p *parser) termHead() *Node {
	switch {
	case p.at("_"):
		return p.leaf(Hole)
	case p.atCut():
		return p.cut()
	case p.at("("):
		return p.term()
	}
	return p.instantiated(LemmaName)
}

func (p *parser) atTerm() bool { return isName(p.peek(0)) || p.at("(", "_", "@") }

func (p *parser) termArguments() []*Node {
	return p.repeat(func() bool { return p.atSimple() || p.at("//", "/#", "//#") }, func() *Node {
		start := p.pos
		switch {
		case p.accept("(", "<:"):
			path := p.path()
			p.close(start, ")")
			return path
		case p.accept("(", ":"):
			n := p.application()
			p.close(start, ")")
			return withFlags(p.node(Term, start, "(", n.Kids...), n.Flags)
		case p.atSimple():
			return p.simple()
		}
		return p.leaf(Word)
	})
}

// atCut recognises "(:", "(_ :" and "(@_ :". The lexer may join the colon to what follows it.
func (p *parser) atCut() bool {
	if !p.at("(") {
		return false
	}
	i := 1
	if p.peek(i).Text == "@" {
		i++
	}
	if p.peek(i).Text == "_" {
		i++
	}
	return p.peek(i).Text == ":"
}

// atContract recognises a cut, or "(p ==> q)".
func (p *parser) atContract() bool {
	if p.atCut() {
		return true
	}
	for i, end := p.pos+1, p.closer(p.pos); i < end; i++ {
		if p.tokens[i].Text == "==>" {
			return true
		}
		if Closing(p.tokens[i].Text) != "" {
			i = p.closer(i)
		}
	}
	return false
}

// cut parses a formula, a contract or several invariants in parentheses.
func (p *parser) cut() *Node {
	start := p.pos
	if p.atCut() {
		for !p.at(":") {
			p.next()
		}
	}
	p.next()
	var kids []*Node
	for !p.at(")") {
		switch {
		case p.at("|"):
			kids = append(kids, p.cases(p.formula)...)
		case p.accept(":"):
			if p.at("=", "<=", ">=") {
				kids = append(kids, p.leaf(Word))
			}
			kids = append(kids, p.simple())
		default:
			kids = append(kids, p.spec())
		}
		if !p.accept(",") && !p.at("|", ":") {
			break
		}
	}
	p.close(start, ")")
	return p.node(Cut, start, "", kids...)
}

func (p *parser) spec() *Node {
	start := p.pos
	var pre, post *Node
	if !p.at("==>") {
		pre = p.formula()
	}
	if !p.accept("==>") {
		return pre
	}
	if !p.at(")", ":", "|") {
		post = p.formula()
	}
	return p.node(Spec, start, "", pre, post)
}

// specifications parses the arguments of call, conseq and their like: options, then proof terms.
func (p *parser) specifications() []*Node {
	return p.repeat(p.inTactic, func() *Node {
		switch {
		case p.accept("/"), p.accept(":"):
			return p.simple()
		case p.accept("@"), p.accept("#"):
			return p.skipped()
		case p.at("^"):
			return p.codePosition()
		case p.atTerm():
			return p.term()
		}
		return p.skipped()
	})
}

func (p *parser) views() []*Node {
	return p.repeat(func() bool { return p.accept("/") }, p.term)
}

func (p *parser) applied() []*Node {
	var kids []*Node
	switch {
	case p.accept(":"):
		kids = append([]*Node{p.term()}, p.generalised()...)
	case p.at("/"):
		kids = p.views()
	case p.atTerm():
		kids = append(kids, p.term())
	}
	return append(kids, p.target()...)
}

// target parses "in h".
func (p *parser) target() []*Node {
	if p.accept("in") {
		return []*Node{p.name(LemmaName)}
	}
	return nil
}

// inspected parses the arguments of move, case and elim.
func (p *parser) inspected() []*Node {
	if p.at("*") {
		return []*Node{p.leaf(Word)}
	}
	if p.at("<-") {
		return p.looseArguments("case")
	}
	kids := p.views()
	if p.ahead("@", "[") {
		kids = append(kids, p.leaf(Word), p.skipped())
	}
	if !p.accept("_", ":") {
		p.accept(":")
	}
	return append(kids, p.generalised()...)
}

// generalised parses the formulas and proof terms that a tactic puts back into the goal.
func (p *parser) generalised() []*Node {
	return p.repeat(func() bool { return p.atSimple() || p.at("{", "@") }, func() *Node {
		switch {
		case p.at("{", "@"):
			return p.cleared()
		case p.atCut() || p.ahead("(", "(", "_", ":") || p.ahead("(", "@"):
			return p.term()
		}
		return p.suffixed(false)
	})
}

// cleared parses {h1 h2}, which clears hypotheses, or the occurrences {1 3}.
func (p *parser) cleared() *Node {
	start := p.pos
	if !p.at("{") || !isName(p.peek(1)) && !isMemory(p.peek(1)) {
		return p.skipped()
	}
	p.next()
	names := p.repeat(func() bool { return isName(p.peek(0)) || isMemory(p.peek(0)) }, p.nameOrWord)
	p.close(start, "}")
	return p.group(start, names)
}

// nameOrWord reads a hypothesis or a variable as a Name, which may be either.
func (p *parser) nameOrWord() *Node {
	if isName(p.peek(0)) {
		return p.name(Name)
	}
	return p.skipped()
}

// introPatterns flattens intro patterns into the names, views and other marks that they hold.
func (p *parser) introPatterns() []*Node {
	open := 0
	more := func() bool {
		if open > 0 && p.at("|", "||", "]") {
			return true
		}
		return p.inTactic() && !p.at(":", ":=", "by")
	}
	patterns := p.repeat(more, func() *Node {
		switch {
		case isName(p.peek(0)):
			return p.leaf(Binder)
		case isMemory(p.peek(0)):
			return p.leaf(MemoryBinder)
		case p.at("{"):
			return p.cleared()
		case p.at("/") && (isName(p.peek(1)) || p.peek(1).Text == "(" || p.peek(1).Text == "@" || p.peek(1).Text == "_"):
			p.next()
			return p.term()
		case p.accept("@"):
			return p.rewriteArgument()
		case p.at("["):
			open++
		case p.at("]"):
			open--
		}
		return p.leaf(Word)
	})
	if open > 0 {
		p.fail("]")
	}
	return patterns
}

func (p *parser) rewriteArgument() *Node {
	p.selector()
	start := p.pos
	var flags Flags
	for isNumber(p.peek(0)) || p.at("-", "!", "?", "{") {
		flags |= rewriteMarks[p.text()]
		p.skip()
	}
	switch {
	case p.accept("/", "~"), p.accept("/"):
		return p.suffixed(false)
	case p.at("["):
		pattern := p.inBrackets(p.rewritePattern)
		return p.group(start, []*Node{pattern, p.rewriteTerms(flags)})
	case p.accept("&"):
		return p.term()
	case p.accept("Pr"):
		return p.inBrackets(func() []*Node { return []*Node{p.name(Word), p.optionalFormula()} })
	case p.accept("equiv"):
		return p.inBrackets(p.rewriteEquiv)
	case p.accept("#", "smt", ":"):
		return p.smtArgument()
	case p.accept("#"):
		return p.leaf(Word)
	case p.atTerm():
		return p.rewriteTerms(flags)
	case p.pos > start:
		return p.fail("a proof term")
	}
	return p.leaf(Word)
}

var rewriteMarks = map[string]Flags{"-": Minus, "?": Optional}

func (p *parser) inBrackets(content func() []*Node) *Node {
	start := p.pos
	p.expect("[")
	kids := content()
	p.close(start, "]")
	return p.group(start, kids)
}

func (p *parser) optionalFormula() *Node {
	if p.at("]") {
		return nil
	}
	return p.formula()
}

func (p *parser) rewritePattern() []*Node {
	if p.peek(1).Text == "in" {
		p.pos += 2
	}
	return []*Node{p.formula()}
}

func (p *parser) rewriteEquiv() []*Node {
	kids := p.repeat(func() bool { return !p.atTerm() && !p.at("]") }, p.inlined)
	kids = append(kids, p.term())
	if p.at("(") {
		kids = append(kids, p.skipped())
	}
	return kids
}

// rewriteTerms parses one proof term, or several in the form (a, -b), of which any may fail.
func (p *parser) rewriteTerms(flags Flags) *Node {
	start := p.pos
	if !p.at("(") || p.atCut() {
		return withFlags(p.term(), flags)
	}
	terms := p.enclosed("(", ",", ")", func() *Node {
		direction := p.flag("-", Minus)
		return withFlags(p.application(), flags^direction)
	})
	if len(terms) == 1 {
		return withFlags(p.node(Term, start, "(", terms[0].Kids...), terms[0].Flags)
	}
	return withFlags(p.group(start, terms), Optional)
}

// have puts the names after the statement, and after its proof unless that proof, as for suff, can use them.
func (p *parser) have(suffices bool) []*Node {
	patterns := p.introPatterns()
	if p.accept(":=") {
		if p.at("(") {
			return append([]*Node{p.term()}, patterns...)
		}
		return append([]*Node{p.application()}, patterns...)
	}
	p.expect(":")
	kids := []*Node{p.formula()}
	switch proof := p.inlineProof(); {
	case proof == nil:
	case suffices:
		patterns = append(patterns, proof)
	default:
		kids = append(kids, proof)
	}
	return append(kids, patterns...)
}

// generalisedCut parses the arguments of "gen have h, pattern : x y / f" and "wlog suff : x y / f".
func (p *parser) generalisedCut() []*Node {
	floor := levelBinder
	if !p.accept("have") {
		floor = levelIff // after wlog, => starts the intro patterns
		p.accept("suff")
	}
	patterns := p.introPatterns()
	if p.accept(",") {
		patterns = append(patterns, p.introPatterns()...)
	}
	p.expect(":")
	kids := p.repeat(func() bool { return p.inTactic() && !p.at("/") }, p.nameOrWord)
	p.expect("/")
	return append(append(kids, p.binary(floor)), patterns...)
}

// pose reads "pose f x := e" as the function, then its name.
func (p *parser) pose() []*Node {
	if isMemory(p.peek(0)) {
		return []*Node{p.leaf(MemoryBinder)}
	}
	if p.at("{") {
		p.skip()
	}
	name := p.binderName()
	start := p.pos
	binders := p.typedBinders()
	p.expect(":=")
	value := p.formula()
	if len(binders.Kids) > 0 {
		value = p.node(Fun, start, "", binders, value)
	}
	return []*Node{value, name}
}

func (p *parser) smtArguments() []*Node { return p.repeat(p.inTactic, p.smtArgument) }

func (p *parser) smtArgument() *Node {
	start := p.pos
	if !p.accept("(") {
		return p.skipped()
	}
	hints := p.repeat(func() bool { return !p.at(")") }, func() *Node {
		if !p.accept("+") {
			p.accept("-")
		}
		if p.accept("@") {
			return p.theoryName()
		}
		return p.name(LemmaName)
	})
	p.close(start, ")")
	return p.group(start, hints)
}
