package flow

import (
	"slices"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// loop is the loop that ends a program.
type loop struct {
	guards          []*syntax.Node
	written, stable []*syntax.Node
	// entry is the state before the loop, and round what one round makes of each variable.
	entry, round *Machine
}

func newLoop(p *Program, entry *Machine) *loop {
	statement := p.Last()
	l := &loop{guards: term.Claims(p.Tag(statement.Condition())), written: p.Written(statement), entry: entry}
	l.stable = without(term.Distinct(slices.Concat(p.Used(statement), OfMemory(entry.known, p.Memory))), l.written...)
	l.round = Start(nil).Run(p, statement.Body().Items())
	return l
}

// start returns what a variable held before the loop, in terms that stay true inside it, or nil.
func (l *loop) start(v *syntax.Node) *syntax.Node { return l.entry.Express(l.entry.Value(v), l.stable) }

func (l *loop) isStable(t *syntax.Node) bool {
	return !overlap(Variables(t), l.written) && !term.Any(t, isSymbol)
}

// change returns the operator and the operand by which a round changes v, as in v <- v + operand.
func (l *loop) change(v *syntax.Node) (op string, operand *syntax.Node) {
	switch value := l.round.Value(v); {
	case !value.Is(syntax.Infix):
	case term.Same(value.Left(), v):
		return value.Text, value.Right()
	case term.Same(value.Right(), v) && value.Text != "-":
		return value.Text, value.Left()
	}
	return "", nil
}

// stride returns the number that each round adds to v, or 0.
func (l *loop) stride(v *syntax.Node) int {
	op, operand := l.change(v)
	switch n, isNumber := number(operand); {
	case isNumber && op == "+":
		return n
	case isNumber && op == "-":
		return -n
	}
	return 0
}

// gap returns two terms and a slack such that the guard means low < high + slack.
func (l *loop) gap(guard *syntax.Node) (low, high *syntax.Node, slack int) {
	if guard.Is(syntax.Prefix) && guard.Text == "!" && term.IsOp(guard.Operand(), "<", "<=") {
		opposite := map[string]string{"<": "<=", "<=": "<"}[guard.Operand().Text]
		guard = term.Op(guard.Operand().Right(), opposite, guard.Operand().Left())
	}
	low, high = guard.Left(), guard.Right()
	switch {
	case term.IsOp(guard, "<"):
		return low, high, 0
	case term.IsOp(guard, "<="):
		return low, high, 1
	case !term.IsOp(guard, "<>"):
		return nil, nil, 0
	case high.Is(syntax.List):
		return literal(0), term.Applied("size", low), 0
	case l.stride(low) < 0 || l.stride(high) > 0:
		return high, low, 0
	}
	return low, high, 0
}

// Variants proposes measures that fall with each round of the loop that ends p.
func Variants(p *Program) []*syntax.Node {
	l := newLoop(p, Start(nil))
	var variants []*syntax.Node
	for _, guard := range l.guards {
		if low, high, slack := l.gap(guard); low != nil {
			variants = append(variants, minus(plus(high, slack), low))
		}
		if term.IsOp(guard, "<>") && term.Among(l.written, guard.Left()) && term.Among(l.written, guard.Right()) {
			variants = append(variants, term.Op(guard.Left(), "+", guard.Right()))
		}
	}
	return variants
}

// bounds proposes the ranges of the counters.
func (l *loop) bounds() []*syntax.Node {
	var bounds []*syntax.Node
	for _, v := range l.written {
		switch start, stride := l.start(v), l.stride(v); {
		case start != nil && stride > 0:
			bounds = append(bounds, term.Op(start, "<=", v))
		case start != nil && stride < 0:
			bounds = append(bounds, term.Op(v, "<=", start))
		}
	}
	for _, guard := range l.guards {
		switch low, high, slack := l.gap(guard); {
		case low == nil || guard.Right().Is(syntax.List):
		case l.isSubtracted(low, high):
			bounds = append(bounds, term.Op(literal(0), "<=", high))
		default:
			bounds = append(bounds, term.Op(low, "<=", plus(high, slack)))
		}
	}
	return bounds
}

// isSubtracted reports whether each round takes amount from v.
func (l *loop) isSubtracted(amount, v *syntax.Node) bool {
	op, operand := l.change(v)
	return op == "-" && term.Same(operand, amount)
}

// counter is a variable that goes up or down by one, until the guard stops it at end.
type counter struct {
	variable, end *syntax.Node
	stride        int
}

func (l *loop) counter() *counter {
	for _, guard := range l.guards {
		switch low, high, slack := l.gap(guard); {
		case low == nil:
		case low.Is(syntax.Side) && l.stride(low) == 1 && l.isStable(high):
			return &counter{low, plus(high, slack), 1}
		case high.Is(syntax.Side) && l.stride(high) == -1 && l.isStable(low):
			return &counter{high, plus(low, -slack), -1}
		}
	}
	return nil
}

// rounds returns how many rounds have run, or nil.
func (l *loop) rounds() *syntax.Node {
	for _, v := range l.written {
		if c := l.counter(); c != nil && !term.Same(c.variable, v) {
			continue
		}
		switch start, stride := l.start(v), l.stride(v); {
		case start != nil && stride == 1:
			return minus(v, start)
		case start != nil && stride == -1:
			return minus(start, v)
		}
	}
	return nil
}

// closedForms proposes the value, or the size, of each variable that every round changes alike.
func (l *loop) closedForms() []*syntax.Node {
	rounds := l.rounds()
	var forms []*syntax.Node
	for _, v := range l.written {
		start := l.start(v)
		if rounds == nil || start == nil || term.Contains(rounds, v) {
			continue
		}
		switch op, operand := l.change(v); {
		case op == "::" || op == "++" && len(operand.Items()) == 1 || term.Head(l.round.Value(v)) == "rcons":
			forms = append(forms, term.Op(term.Applied("size", v), "=", sum(sizeOf(start), "+", rounds)))
		case operand == nil || !l.isStable(operand):
		case op == "+" || op == "-":
			forms = append(forms, term.Op(v, "=", sum(start, op, times(operand, rounds))))
		case op == "*":
			forms = append(forms, term.Op(v, "=", times(start, term.Op(operand, "^", rounds))))
		}
	}
	return forms
}

// generalise turns what must hold at the end into what holds part of the way there: it puts the
// counter in place of its limit.
func (l *loop) generalise(goal *syntax.Node) []*syntax.Node {
	c, rounds := l.counter(), l.rounds()
	if c == nil {
		return nil
	}
	limit, reached := c.end, c.variable
	if n, isNumber := number(limit.Right()); isNumber && term.IsOp(limit, "+") {
		limit, reached = limit.Left(), plus(reached, -n)
	}
	if c.stride < 0 {
		if limit, reached = l.start(c.variable), rounds; limit == nil || rounds == nil {
			return nil
		}
	}
	guesses := []*syntax.Node{l.replaceAliases(goal, limit, reached)}
	if list := term.FirstArgument(limit); term.Head(limit) == "size" && list != nil {
		guesses = append(guesses, l.replaceAliases(goal, list, term.Applied("take", reached, list)))
	}
	return slices.DeleteFunc(guesses, func(guess *syntax.Node) bool { return term.Same(guess, goal) })
}

// remainder reads a goal `result = f start` for a loop that uses a variable up: what has been
// gathered so far, joined to f of what is left, is f of the start.
func (l *loop) remainder(goal *syntax.Node) []*syntax.Node {
	result, expected := goal.Left(), goal.Right()
	if !term.IsOp(goal, "=") || !term.Among(l.written, result) {
		return nil
	}
	var guesses []*syntax.Node
	if start := l.start(result); start.Is(syntax.Name, syntax.Side) && term.Contains(expected, start) && !term.IsOp(expected, "+", "-", "*") {
		guesses = l.conserved(expected)
	}
	for _, v := range without(l.written, result) {
		start := l.start(v)
		if start == nil || !term.Contains(expected, start) || !term.Contains(syntax.Conjunction(l.guards), v) {
			continue
		}
		left := term.Replace(expected, start, v)
		switch op, _ := l.change(result); {
		case op == "::":
			guesses = append(guesses, term.Op(term.Op(left, "++", result), "=", expected))
		case term.Head(l.round.Value(result)) == "rcons":
			guesses = append(guesses, term.Op(term.Op(result, "++", left), "=", expected))
		case op != "":
			guesses = append(guesses, term.Op(term.Op(result, op, left), "=", expected))
		}
	}
	return guesses
}

// conserved guesses that a function of the variables' first values is the same of their present ones.
func (l *loop) conserved(expected *syntax.Node) []*syntax.Node {
	present := expected
	for _, v := range l.written {
		if start := l.start(v); start.Is(syntax.Name, syntax.Side) {
			present = term.Replace(present, start, v)
		}
	}
	if term.Same(present, expected) {
		return nil
	}
	return []*syntax.Node{term.Op(present, "=", expected)}
}

// Verdict says whether the guard of the loop that ends p holds at first, where the numbers show it.
func Verdict(p *Program, pre []*syntax.Node) (enters, known bool) {
	guard := Start(pre).Run(p, p.Before()).Value(p.Tag(p.Last().Condition()))
	a, isLeftNumber := number(guard.Left())
	b, isRightNumber := number(guard.Right())
	const mostRounds = 12
	if !isLeftNumber || !isRightNumber || !term.IsOp(guard, "<", "<=") || b-a > mostRounds {
		return false, false
	}
	return a < b || a == b && guard.Text == "<=", true
}

// replaceAliases replaces every stable part of t that has the same value as part.
func (l *loop) replaceAliases(t, part, with *syntax.Node) *syntax.Node {
	value := l.entry.Value(part)
	return term.Map(t, func(p *syntax.Node) *syntax.Node {
		switch {
		case l.isStable(p) && term.Same(l.entry.Value(p), value):
			return with
		case p.Is(syntax.Side):
			return p
		}
		return nil
	})
}

// Invariants proposes invariants for the loop that ends p, the likeliest first. The last proposal
// holds every candidate.
func Invariants(p *Program, pre, post []*syntax.Node) [][]*syntax.Node {
	entry := Start(pre).Run(p, p.Before())
	l := newLoop(p, entry)
	var general, kept, remainders []*syntax.Node
	for _, goal := range unchained(post) {
		if !l.isStable(goal) {
			guesses := l.generalise(goal)
			remainders = append(remainders, l.remainder(goal)...)
			if general, kept = append(general, guesses...), append(kept, goal); len(guesses) == 0 && !l.isAboutCounter(goal) {
				general = append(general, goal)
			}
		}
	}
	used := term.Distinct(slices.Concat(p.Used(p.Last()), Variables(syntax.Conjunction(post))))
	inLoop := without(used, l.written...)
	frame := slices.Concat(entry.Definitions(inLoop, inLoop, nil, true), entry.Still(pre, inLoop))
	bounds, forms := l.bounds(), l.closedForms()
	lenient := slices.Clone(bounds)
	if c := l.counter(); c != nil && c.stride > 0 && l.start(c.variable) != nil {
		lenient = []*syntax.Node{term.Op(l.start(c.variable), "<=", c.variable), term.Op(c.variable, "<=", term.Applied("max", l.start(c.variable), c.end))}
	}
	if len(remainders) > 0 {
		general, remainders = remainders, general
	}
	return [][]*syntax.Node{
		slices.Concat(frame, bounds, general),
		slices.Concat(frame, bounds, forms),
		slices.Concat(frame, kept),
		slices.Concat(frame, bounds, remainders, entry.Still(pre, used)),
		slices.Concat(frame, lenient, general, forms),
		slices.Concat(frame, bounds, lenient, general, remainders, forms, kept, entry.Still(pre, used), entry.Definitions(l.written, used, nil, false)),
	}
}

// unchained takes chains of comparisons apart, since a loop may keep only one link.
func unchained(formulas []*syntax.Node) (parts []*syntax.Node) {
	for _, f := range formulas {
		parts = append(parts, term.Unchained(f)...)
	}
	return parts
}

func (l *loop) isAboutCounter(goal *syntax.Node) bool {
	c := l.counter()
	return c != nil && term.Contains(goal, c.variable)
}

func isLiteral(t *syntax.Node, n int) bool {
	known, isNumber := number(t)
	return isNumber && known == n
}

func minus(a, b *syntax.Node) *syntax.Node {
	if n, isNumber := number(b); isNumber {
		return plus(a, -n)
	}
	return term.Op(a, "-", b)
}

func sum(a *syntax.Node, op string, b *syntax.Node) *syntax.Node {
	if op == "+" && isLiteral(a, 0) {
		return b
	}
	return term.Op(a, op, b)
}

func times(a, b *syntax.Node) *syntax.Node {
	if isLiteral(a, 1) {
		return b
	}
	return term.Op(a, "*", b)
}

func sizeOf(list *syntax.Node) *syntax.Node {
	if list.Is(syntax.List) {
		return literal(len(list.Kids))
	}
	return term.Applied("size", list)
}
