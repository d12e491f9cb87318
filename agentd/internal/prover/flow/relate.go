package flow

import (
	"cmp"
	"slices"
	"strconv"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// Pairs returns every equality between a left and a right variable that holds now, those between
// like names first.
func (m *Machine) Pairs(left, right []*syntax.Node) []*syntax.Node {
	return pairsWhere(left, right, m.Holds)
}

// pairsWhere returns the equalities between a left and a right variable that pass a test, those between like names first.
func pairsWhere(left, right []*syntax.Node, test func(pair *syntax.Node) bool) []*syntax.Node {
	var pairs []*syntax.Node
	for _, l := range left {
		for _, r := range right {
			if pair := term.Op(l, "=", r); test(pair) {
				pairs = append(pairs, pair)
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b *syntax.Node) int {
		return cmp.Compare(likeness(b.Left(), b.Right()), likeness(a.Left(), a.Right()))
	})
	return pairs
}

// Namesakes pairs the variables that have like names, whatever they hold.
func Namesakes(left, right []*syntax.Node) []*syntax.Node {
	return OneEach(pairsWhere(left, right, func(pair *syntax.Node) bool { return likeness(pair.Left(), pair.Right()) > 0 }))
}

// OneEach keeps the first pairs that give no variable two partners.
func OneEach(pairs []*syntax.Node) []*syntax.Node {
	var kept, taken []*syntax.Node
	for _, pair := range pairs {
		if !overlap(pair.Kids, taken) {
			kept, taken = append(kept, pair), append(taken, pair.Kids...)
		}
	}
	return kept
}

// Independent drops the equalities that follow from those before them.
func Independent(formulas []*syntax.Node) []*syntax.Node {
	var kept []*syntax.Node
	for _, formula := range formulas {
		if !Start(kept).Holds(formula) {
			kept = append(kept, formula)
		}
	}
	return kept
}

// Definitions says what each of the variables holds in terms of others, where the known formulas
// do not mention it yet. A definition that names no variable is left out unless constants is set.
func (m *Machine) Definitions(variables, others, known []*syntax.Node, constants bool) []*syntax.Node {
	var definitions []*syntax.Node
	mentioned := Variables(syntax.Conjunction(known))
	for _, v := range variables {
		if term.Among(mentioned, v) {
			continue
		}
		value := m.Express(m.Value(v), without(others, v))
		if value == nil || !constants && len(Variables(value)) == 0 {
			continue
		}
		if definition := term.Op(v, "=", value); !Start(definitions).Holds(definition) {
			definitions = append(definitions, definition)
		}
	}
	return definitions
}

func without(variables []*syntax.Node, unwanted ...*syntax.Node) []*syntax.Node {
	return slices.DeleteFunc(slices.Clone(variables), func(v *syntax.Node) bool { return term.Among(unwanted, v) })
}

// OfMemory keeps the variables of one program.
func OfMemory(variables []*syntax.Node, memory string) []*syntax.Node {
	return slices.DeleteFunc(slices.Clone(variables), func(v *syntax.Node) bool { return v.Text != memory })
}

// Summary describes the state as far as the variables go, for the cut of a `seq`.
func (m *Machine) Summary(pre, variables []*syntax.Node) []*syntax.Node {
	variables = term.Distinct(slices.Concat(variables, Variables(syntax.Conjunction(pre)), slices.DeleteFunc(slices.Clone(m.known), isLocal)))
	pairs := Independent(m.Pairs(OfMemory(variables, "1"), OfMemory(variables, "2")))
	return Independent(slices.Concat(pairs, m.Definitions(variables, variables, nil, true), m.Still(pre, variables)))
}

func isLocal(variable *syntax.Node) bool { return !IsGlobal(variable) }

// Lockstep proposes invariants for two loops that end their programs and run in step, the
// likeliest first. The last proposal holds every candidate.
func Lockstep(left, right *Program, pre, post []*syntax.Node) [][]*syntax.Node {
	entry := Start(pre).Run(left, left.Before()).Run(right, right.Before())
	written := slices.Concat(left.Written(left.Last()), right.Written(right.Last()))
	used := slices.Concat(left.Used(left.Last()), right.Used(right.Last()))
	if term.Has(left.Last(), syntax.Call) || term.Has(right.Last(), syntax.Call) {
		used = term.Distinct(slices.Concat(used, slices.DeleteFunc(slices.Clone(entry.known), isLocal)))
	}
	stable := without(used, written...)
	onLeft, onRight := OfMemory(used, "1"), OfMemory(used, "2")

	pairs := entry.Pairs(onLeft, onRight)
	pairs = slices.DeleteFunc(pairs, func(pair *syntax.Node) bool {
		return term.Among(written, pair.Left()) != term.Among(written, pair.Right())
	})
	frame := slices.Concat(entry.Definitions(stable, stable, pairs, true), entry.Still(pre, stable))
	frame = slices.DeleteFunc(frame, func(f *syntax.Node) bool { return len(Variables(f)) == 0 })
	offsets := entry.offsets(OfMemory(written, "1"), OfMemory(written, "2"), pairs)

	inductive := pairs
	for before := -1; before != len(inductive); {
		before = len(inductive)
		after := Start(slices.Concat(inductive, frame)).Run(left, left.Last().Body().Items()).Run(right, right.Last().Body().Items())
		inductive = slices.DeleteFunc(slices.Clone(inductive), func(pair *syntax.Node) bool { return !after.Holds(pair) })
	}
	inStep := inStep(left, right, entry, stable, slices.Concat(inductive, OneEach(pairs), offsets))
	likely := Independent(slices.Concat(inductive, OneEach(pairs), offsets, inStep, frame))
	wanted := slices.DeleteFunc(slices.Clone(post), func(c *syntax.Node) bool { return !overlap(Variables(c), written) })
	carried := entry.Still(pre, used)
	unrelated := func(p *Program) []*syntax.Node {
		return without(slices.DeleteFunc(OfMemory(written, p.Memory), func(v *syntax.Node) bool { return !term.Among(entry.known, v) }), Variables(syntax.Conjunction(likely))...)
	}
	return [][]*syntax.Node{
		likely,
		Independent(slices.Concat(inductive, offsets, inStep, frame)),
		Independent(slices.Concat(likely, wanted, carried)),
		Independent(slices.Concat(likely, Namesakes(unrelated(left), unrelated(right)))),
		Independent(slices.Concat(likely, wanted, carried, newLoop(left, entry).bounds(), newLoop(right, entry).bounds())),
	}
}

// inStep says that two loops have run equally often, unless a known formula relates their counters.
func inStep(left, right *Program, entry *Machine, stable, known []*syntax.Node) []*syntax.Node {
	var counters, rounds []*syntax.Node
	for _, p := range []*Program{left, right} {
		l := newLoop(p, entry)
		l.stable = term.Distinct(slices.Concat(l.stable, stable))
		if l.counter() == nil || l.rounds() == nil {
			return nil
		}
		counters, rounds = append(counters, l.counter().variable), append(rounds, l.rounds())
	}
	if slices.ContainsFunc(known, func(f *syntax.Node) bool { return term.Contains(f, counters[0]) && term.Contains(f, counters[1]) }) {
		return nil
	}
	return []*syntax.Node{term.Op(rounds[0], "=", rounds[1])}
}

// offsets relates counters that start at different numbers.
func (m *Machine) offsets(left, right, pairs []*syntax.Node) []*syntax.Node {
	paired := Variables(syntax.Conjunction(pairs))
	var offsets []*syntax.Node
	for _, l := range without(left, paired...) {
		for _, r := range without(right, paired...) {
			a, isLeftNumber := number(m.Value(l))
			if b, isRightNumber := number(m.Value(r)); isLeftNumber && isRightNumber {
				offsets = append(offsets, term.Op(l, "=", plus(r, a-b)))
			}
		}
	}
	return offsets
}

func number(t *syntax.Node) (int, bool) {
	switch {
	case t.Is(syntax.Prefix) && t.Text == "-":
		n, ok := number(t.Operand())
		return -n, ok
	case term.IsOp(t, "+", "-"):
		a, isLeftNumber := number(t.Left())
		b, isRightNumber := number(t.Right())
		if t.Text == "-" {
			b = -b
		}
		return a + b, isLeftNumber && isRightNumber
	}
	n, err := strconv.Atoi(t.Label())
	return n, err == nil && t.Is(syntax.Number)
}

func literal(n int) *syntax.Node {
	if n < 0 {
		return syntax.New(syntax.Prefix, "-", literal(-n))
	}
	return syntax.New(syntax.Number, strconv.Itoa(n))
}

func plus(t *syntax.Node, n int) *syntax.Node {
	switch known, isNumber := number(t); {
	case isNumber:
		return literal(known + n)
	case n > 0:
		return term.Op(t, "+", literal(n))
	case n < 0:
		return term.Op(t, "-", literal(-n))
	}
	return t
}
