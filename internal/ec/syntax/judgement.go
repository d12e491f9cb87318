package syntax

// judgement parses Pr[...], hoare[...], ehoare[...], equiv[...] or eager[...].
func (p *parser) judgement() *Node {
	start := p.pos
	keyword := p.next().Text
	p.expect("[")
	n := p.judgementBody(keyword)
	p.close(start+1, "]")
	return p.node(n.Kind, start, n.Text, n.Kids...)
}

// judgementBody parses what the brackets hold, which is also the statement of a lemma of that keyword.
func (p *parser) judgementBody(keyword string) *Node {
	start := p.pos
	switch keyword {
	case "Pr":
		return p.probability()
	case "phoare":
		return p.phoare(start)
	case "eager":
		return p.eager()
	case "equiv":
		left := p.subject()
		p.expect("~")
		right := p.subject()
		pre, post := p.contract()
		return p.node(Equiv, start, "", left, right, pre, post)
	}
	subject := p.subject()
	pre, post := p.contract()
	if keyword == "ehoare" {
		return p.node(EHoare, start, "", subject, pre, post)
	}
	kids := []*Node{subject, pre, post}
	if p.at("|") {
		kids = append(kids, p.cases(p.formula)...)
	}
	return p.node(Hoare, start, "", kids...)
}

// subject parses a judgement's procedure. The name given to its memory, f {&m}, becomes the path's Text.
func (p *parser) subject() *Node {
	path := p.path()
	path.Text = p.memoryName()
	return path
}

func (p *parser) memoryName() string {
	if !p.atMemoryName() {
		return ""
	}
	p.pos += 3
	return p.tokens[p.pos-2].Text
}

func (p *parser) atMemoryName() bool {
	return p.at("{") && isMemory(p.peek(1)) && p.peek(2).Text == "}"
}

func (p *parser) contract() (pre, post *Node) {
	p.expect(":")
	pre = p.formula()
	p.expect("==>")
	return pre, p.formula()
}

func (p *parser) phoare(start int) *Node {
	opener := p.pos
	p.expect("[")
	subject := p.subject()
	pre, post := p.contract()
	p.close(opener, "]")
	if !p.at("=", "<=", ">=") {
		return p.node(PHoare, start, "=", subject, pre, post, p.fail("a bound"))
	}
	comparison := p.next().Text
	return p.node(PHoare, start, comparison, subject, pre, post, p.simple())
}

func (p *parser) eager() *Node {
	start := p.pos
	before := p.statements()
	p.expect(",")
	left := p.subject()
	p.expect("~")
	right := p.path()
	p.expect(",")
	after := p.statements()
	right.Text = p.memoryName()
	pre, post := p.contract()
	return p.node(Eager, start, "", left, right, pre, post, before, after)
}

func (p *parser) probability() *Node {
	start := p.pos
	subject, arguments := p.path(), p.arguments()
	subject.Text = p.memoryName()
	p.expect("@")
	var memory *Node
	if isMemory(p.peek(0)) {
		memory = p.leaf(Memory)
	} else {
		memory = p.fail("a memory")
	}
	p.expect(":")
	return p.node(Pr, start, "", subject, arguments, memory, p.formula())
}

func (p *parser) arguments() *Node {
	start := p.pos
	return p.group(start, p.enclosed("(", ",", ")", p.formula))
}
