package syntax

import (
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic/table"
)

func (p *parser) script() *Node {
	start := p.pos
	bullet := ""
	if source.IsBullet(p.text()) {
		bullet = p.next().Text
	}
	return p.node(Script, start, bullet, p.tactics())
}

func (p *parser) tactics() *Node {
	start := p.pos
	first := p.tactic()
	if !p.accept(";") {
		return first
	}
	return p.node(Seq, start, "", append([]*Node{first}, p.separated(";", p.step)...)...)
}

func (p *parser) tactic() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	n := p.withIntros(start, p.tacticCore())
	if p.accept("||") {
		return p.node(OrElse, start, "", n, p.tactic())
	}
	return n
}

func (p *parser) withIntros(start int, core *Node) *Node {
	if !p.at("=>", "<@") {
		return core
	}
	kids := []*Node{core}
	for p.at("=>", "<@") {
		if p.next().Text == "=>" {
			kids = append(kids, p.introPatterns()...)
		} else {
			kids = append(kids, p.generalised()...)
		}
	}
	return p.node(Intro, start, "", kids...)
}

// step parses what follows a semicolon, which may pick among the goals.
func (p *parser) step() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	switch keyword := p.text(); {
	case keyword == "[":
		return p.withIntros(start, p.node(Branch, start, "", p.branches()...))
	case keyword == "first" || keyword == "last" || keyword == "expect":
		p.next()
		if isNumber(p.peek(0)) {
			p.next()
		}
		var kids []*Node
		switch {
		case p.at("first", "last"):
			kids = append(kids, p.leaf(Word))
		case keyword == "expect" && p.at("("):
			kids = p.enclosed("(", ";", ")", p.step)
		case keyword != "expect" || !p.atTacticEnd():
			kids = append(kids, p.tactics())
		}
		return p.withIntros(start, p.node(Tactical, start, keyword, kids...))
	case p.selector():
		return p.node(Tactical, start, ":", p.tactic())
	}
	return p.tactic()
}

// selector consumes a choice of goals such as "1, 3..5:", if one is next.
func (p *parser) selector() bool {
	i := 0
	for isNumber(p.peek(i)) || selectorSymbols[p.peek(i).Text] {
		i++
	}
	if i == 0 || p.peek(i).Text != ":" {
		return false
	}
	p.pos += i + 1
	return true
}

var selectorSymbols = source.Words("- , .. ~")

func (p *parser) branches() []*Node {
	opener := p.pos
	p.next()
	branches := []*Node{nil}
	for !p.done() && !p.at("]") {
		start, last := p.pos, len(branches)-1
		switch {
		case p.accept("|"), p.accept("else"):
			branches = append(branches, nil)
		case p.accept("||"):
			branches = append(branches, nil, nil)
		case branches[last] != nil:
			p.close(opener, "]")
			return branches
		case p.selector():
			branches[last] = p.node(Tactical, start, ":", p.tactics())
		default:
			branches[last] = p.tactics()
		}
	}
	p.expect("]")
	return branches
}

func (p *parser) tacticCore() *Node {
	defer p.leave(p.depth)
	p.enter()
	start, keyword := p.pos, p.text()
	switch {
	case p.accept("("):
		inner := p.tactics()
		p.close(start, ")")
		return p.node(Tactical, start, keyword, inner)
	case p.accept("by", "[", "]"):
		return p.node(Tactical, start, keyword)
	case p.accept("by"):
		return p.node(Tactical, start, keyword, p.tactics())
	case p.accept("try"), p.accept("do"), p.accept("extens"):
		for isNumber(p.peek(0)) || p.at("!", "?") || keyword == "extens" && p.at("[", ":") {
			p.skip()
		}
		return p.node(Tactical, start, keyword, p.tacticCore())
	case p.accept("with", "hint"):
		for p.inTactic() && !p.at("(") {
			p.skip()
		}
		return p.node(Tactical, start, keyword, p.tacticCore())
	case !table.IsTactic(keyword) || keyword == "with":
		return p.unknownTactic()
	}
	p.next()
	return p.node(Tactic, start, keyword, p.tacticArguments(keyword)...)
}

// unknownTactic steps over a tactic that may belong to another version of EasyCrypt.
func (p *parser) unknownTactic() *Node {
	start := p.pos
	p.fail("a tactic")
	for !p.atTacticEnd() {
		p.skip()
	}
	return p.node(Bad, start, p.joined(start))
}

func (p *parser) atTacticEnd() bool {
	switch p.text() {
	case "", ";", "|", "||", "]", ")", "=>", "<@", ",", "else", "proof", "rename", "remove", "qed":
		return true
	}
	return startsDeclaration[p.text()]
}

func (p *parser) inTactic() bool { return !p.atTacticEnd() }

func (p *parser) tacticArguments(name string) []*Node {
	if table.Tactic(name).Has(table.TakesSpec) {
		return p.specifications()
	}
	switch name {
	case "apply", "exact":
		return p.applied()
	case "move", "case", "elim":
		return p.inspected()
	case "rewrite":
		return append(p.repeat(func() bool { return p.inTactic() && !p.at("in") }, p.rewriteArgument), p.target()...)
	case "have", "suff":
		return p.have(name == "suff")
	case "gen", "wlog":
		return p.generalisedCut()
	case "pose":
		return p.pose()
	case "smt", "coq":
		return p.smtArguments()
	case "clear", "ring", "ringeq", "field", "fieldeq":
		return p.repeat(p.inTactic, p.nameOrWord)
	case "progress":
		return p.progress()
	case "inline":
		return p.repeat(p.inTactic, p.inlined)
	case "eager", "proc":
		if p.at("call", "rewrite") {
			return p.specifications()
		}
		if p.at("seq") {
			return p.eagerSeq()
		}
	case "hint":
		return p.localHints()
	case "replace":
		return p.replace()
	}
	return p.looseArguments(name)
}

// looseArguments reads the arguments of a tactic that names no lemma.
func (p *parser) looseArguments(name string) []*Node {
	takesCommas := name == "swap" || name == "exlim" || name == "exists" && p.at("*") ||
		name == "fission" || name == "fusion"
	return p.repeat(func() bool { return p.inTactic() || takesCommas && p.at(",") }, func() *Node {
		if name == "splitwhile" && p.accept(":") || name == "alias" && p.accept("=") {
			return p.binary(levelIff) // => starts the intro patterns
		}
		return p.looseArgument()
	})
}

// looseArgument reads a formula, a block or a position, and any other token as a Word.
func (p *parser) looseArgument() *Node {
	defer p.leave(p.depth)
	p.enter()
	start := p.pos
	switch {
	case p.atSide():
		return p.skipped()
	case p.accept("hint"):
		return p.group(start, p.localHints())
	case p.at("{"):
		return p.block()
	case p.at("^") && p.peek(1).Text != "{":
		return p.codePosition()
	case p.at("(") && p.atContract():
		return p.bracketOr(p.cut, p.looseBracket)
	case p.atPathWithArguments():
		return p.path()
	case p.at("[", "("):
		return p.bracketOr(p.simple, p.looseBracket)
	case isNumber(p.peek(0)) && p.peek(1).Text != "%":
		return p.leaf(Number)
	case p.at("#") && isUpperName(p.peek(1)): // the branch of a match
		p.pos += 2
		return p.node(Word, start, p.joined(start))
	case p.atSimple():
		return p.simple()
	}
	p.next()
	return p.node(Word, start, p.tokens[start].Text)
}

// codePosition reads ^while, ^x<- and the like, whose arrows would end a tactic.
func (p *parser) codePosition() *Node {
	start := p.pos
	p.next()
	switch {
	case p.at("if", "while", "match", "("):
		p.skip()
	case isName(p.peek(0)):
		p.path()
	}
	if p.at("<-", "<$", "<@") {
		p.next()
	}
	if p.at("{") && p.peek(1).Text == "-" {
		p.skip()
	}
	if p.accept("#") {
		p.baseName()
	}
	return p.node(Word, start, p.joined(start))
}

// atPathWithArguments recognises M(A).f, which is no formula.
func (p *parser) atPathWithArguments() bool {
	i := 0
	for isUpperName(p.peek(i)) && p.peek(i+1).Text == "." {
		i += 2
	}
	return isUpperName(p.peek(i)) && p.peek(i+1).Text == "(" && p.peek(p.closer(p.pos+i+1)-p.pos+1).Text == "."
}

// bracketOr reads a bracket by a rule if it fits the rule, or is still being typed.
func (p *parser) bracketOr(rule, otherwise func() *Node) *Node {
	if p.closer(p.pos) == len(p.tokens) {
		return rule()
	}
	if n := p.attempt(rule); n != nil {
		return n
	}
	return otherwise()
}

// attempt runs a rule, and undoes it if it fails. No rule that it runs attempts another, so time stays polynomial.
func (p *parser) attempt(rule func() *Node) *Node {
	pos, err, failures := p.pos, p.err, p.failures
	n := rule()
	if p.failures == failures || p.err.TooDeep {
		return n
	}
	p.pos, p.err, p.failures = pos, err, failures
	return nil
}

// looseBracket reads "[f : p; g : q]", "(f ~ g : p)" and other brackets that are no formula.
func (p *parser) looseBracket() *Node {
	start := p.pos
	closing := Closing(p.next().Text)
	items := p.repeat(func() bool { return !p.at(")", "]") }, func() *Node {
		switch {
		case p.accept(":"), p.accept(","), p.accept("==>"):
			return p.attempt(p.formula)
		case p.at("(", "["):
			return p.bracketOr(p.simple, p.skipped)
		}
		return p.looseArgument()
	})
	p.close(start, closing)
	return p.group(start, items)
}

// eagerSeq reads "seq n m : statements : (p)". The semicolons of the statements do not end the tactic.
func (p *parser) eagerSeq() []*Node {
	kids := p.repeat(func() bool { return p.inTactic() && !p.at(":") }, p.looseArgument)
	swapped := p.attempt(func() *Node {
		p.expect(":")
		block := p.statements()
		p.expect(":")
		return block
	})
	if swapped != nil {
		kids = append(kids, swapped)
	}
	return append(kids, p.looseArguments("eager")...)
}

// localHints reads "+base -[operator] {lemma}", the hints of one proof or of one simplification.
func (p *parser) localHints() []*Node { return p.repeat(p.inTactic, p.skipped) }

func (p *parser) inlined() *Node {
	if isName(p.peek(0)) {
		return p.path()
	}
	if p.at("^") {
		return p.codePosition()
	}
	return p.skipped()
}

func (p *parser) progress() []*Node {
	var kids []*Node
	for p.at("@", "[") {
		kids = append(kids, p.skipped())
	}
	if p.inTactic() {
		kids = append(kids, p.tacticCore())
	}
	return kids
}

// replace skips the pattern of statements, which has a grammar of its own.
func (p *parser) replace() []*Node {
	pattern := p.repeat(func() bool { return !p.at("by", ";") }, p.skipped)
	return append(pattern, p.looseArguments("replace")...)
}
