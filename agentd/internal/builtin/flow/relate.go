package flow

import (
	"cmp"
	"slices"
	"strconv"

	"ecls/agentd/internal/builtin/term"
)

// Pairs returns every equality between a left and a right variable that holds now, those between
// like names first.
func (m *Machine) Pairs(left, right []*term.Term) []*term.Term {
	var pairs []*term.Term
	for _, l := range left {
		for _, r := range right {
			if pair := term.Op(l, "=", r); m.Holds(pair) {
				pairs = append(pairs, pair)
			}
		}
	}
	return byLikeness(pairs)
}

func byLikeness(pairs []*term.Term) []*term.Term {
	slices.SortStableFunc(pairs, func(a, b *term.Term) int {
		return cmp.Compare(likeness(b.Kid(0), b.Kid(1)), likeness(a.Kid(0), a.Kid(1)))
	})
	return pairs
}

// Namesakes pairs the variables that have like names, whatever they hold.
func Namesakes(left, right []*term.Term) []*term.Term {
	var pairs []*term.Term
	for _, l := range left {
		for _, r := range right {
			if likeness(l, r) > 0 {
				pairs = append(pairs, term.Op(l, "=", r))
			}
		}
	}
	return OneEach(byLikeness(pairs))
}

// OneEach keeps the first pairs that give no variable two partners.
func OneEach(pairs []*term.Term) []*term.Term {
	var kept, taken []*term.Term
	for _, pair := range pairs {
		if !overlap(pair.Kids, taken) {
			kept, taken = append(kept, pair), append(taken, pair.Kids...)
		}
	}
	return kept
}

// Independent drops the equalities that follow from those before them.
func Independent(formulas []*term.Term) []*term.Term {
	var kept []*term.Term
	for _, formula := range formulas {
		if !Start(kept).Holds(formula) {
			kept = append(kept, formula)
		}
	}
	return kept
}

// Definitions says what each of the variables holds in terms of others, where the known formulas
// do not mention it yet. A definition that names no variable is left out unless constants is set.
func (m *Machine) Definitions(variables, others, known []*term.Term, constants bool) []*term.Term {
	var definitions []*term.Term
	mentioned := Variables(term.And(known))
	for _, v := range variables {
		if holds(mentioned, v) {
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

func without(variables []*term.Term, unwanted ...*term.Term) []*term.Term {
	return slices.DeleteFunc(slices.Clone(variables), func(v *term.Term) bool { return holds(unwanted, v) })
}

// OfMemory keeps the variables of one program.
func OfMemory(variables []*term.Term, memory string) []*term.Term {
	return slices.DeleteFunc(slices.Clone(variables), func(v *term.Term) bool { return v.Text != memory })
}

// Summary describes the state as far as the variables go, for the cut of a `seq`.
func (m *Machine) Summary(pre, variables []*term.Term) []*term.Term {
	variables = term.Distinct(slices.Concat(variables, Variables(term.And(pre)), slices.DeleteFunc(slices.Clone(m.known), isLocal)))
	pairs := Independent(m.Pairs(OfMemory(variables, "1"), OfMemory(variables, "2")))
	return Independent(slices.Concat(pairs, m.Definitions(variables, variables, nil, true), m.Still(pre, variables)))
}

func isLocal(variable *term.Term) bool { return !IsGlobal(variable) }

// Lockstep proposes invariants for two loops that end their programs and run in step, the
// likeliest first. The last proposal holds every candidate.
func Lockstep(left, right *Program, pre, post []*term.Term) [][]*term.Term {
	entry := Start(pre).Run(left, left.Before()).Run(right, right.Before())
	written := slices.Concat(left.Written(left.Last()), right.Written(right.Last()))
	used := slices.Concat(left.Used(left.Last()), right.Used(right.Last()))
	if Has(left.Last(), term.Call) || Has(right.Last(), term.Call) {
		used = term.Distinct(slices.Concat(used, slices.DeleteFunc(slices.Clone(entry.known), isLocal)))
	}
	stable := without(used, written...)
	onLeft, onRight := OfMemory(used, "1"), OfMemory(used, "2")

	pairs := entry.Pairs(onLeft, onRight)
	pairs = slices.DeleteFunc(pairs, func(pair *term.Term) bool { return holds(written, pair.Kid(0)) != holds(written, pair.Kid(1)) })
	frame := slices.Concat(entry.Definitions(stable, stable, pairs, true), entry.Still(pre, stable))
	frame = slices.DeleteFunc(frame, func(f *term.Term) bool { return len(Variables(f)) == 0 })
	offsets := entry.offsets(OfMemory(written, "1"), OfMemory(written, "2"), pairs)

	inductive := pairs
	for before := -1; before != len(inductive); {
		before = len(inductive)
		after := Start(slices.Concat(inductive, frame)).Run(left, left.Last().Kid(1).Items()).Run(right, right.Last().Kid(1).Items())
		inductive = slices.DeleteFunc(slices.Clone(inductive), func(pair *term.Term) bool { return !after.Holds(pair) })
	}
	inStep := inStep(left, right, entry, stable, slices.Concat(inductive, OneEach(pairs), offsets))
	likely := Independent(slices.Concat(inductive, OneEach(pairs), offsets, inStep, frame))
	wanted := slices.DeleteFunc(slices.Clone(post), func(c *term.Term) bool { return !overlap(Variables(c), written) })
	carried := entry.Still(pre, used)
	unrelated := func(p *Program) []*term.Term {
		return without(slices.DeleteFunc(OfMemory(written, p.Memory), func(v *term.Term) bool { return !holds(entry.known, v) }), Variables(term.And(likely))...)
	}
	return [][]*term.Term{
		likely,
		Independent(slices.Concat(inductive, offsets, inStep, frame)),
		Independent(slices.Concat(likely, wanted, carried)),
		Independent(slices.Concat(likely, Namesakes(unrelated(left), unrelated(right)))),
		Independent(slices.Concat(likely, wanted, carried, newLoop(left, entry).bounds(), newLoop(right, entry).bounds())),
	}
}

// inStep says that two loops have run equally often, unless a known formula relates their counters.
func inStep(left, right *Program, entry *Machine, stable, known []*term.Term) []*term.Term {
	var counters, rounds []*term.Term
	for _, p := range []*Program{left, right} {
		l := newLoop(p, entry)
		l.stable = term.Distinct(slices.Concat(l.stable, stable))
		if l.counter() == nil || l.rounds() == nil {
			return nil
		}
		counters, rounds = append(counters, l.counter().variable), append(rounds, l.rounds())
	}
	if slices.ContainsFunc(known, func(f *term.Term) bool { return term.Contains(f, counters[0]) && term.Contains(f, counters[1]) }) {
		return nil
	}
	return []*term.Term{term.Op(rounds[0], "=", rounds[1])}
}

// offsets relates counters that start at different numbers.
func (m *Machine) offsets(left, right, pairs []*term.Term) []*term.Term {
	paired := Variables(term.And(pairs))
	var offsets []*term.Term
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

func number(t *term.Term) (int, bool) {
	switch {
	case t.Is(term.Prefix) && t.Text == "-":
		n, ok := number(t.Kid(0))
		return -n, ok
	case term.IsOp(t, "+", "-"):
		a, isLeftNumber := number(t.Kid(0))
		b, isRightNumber := number(t.Kid(1))
		if t.Text == "-" {
			b = -b
		}
		return a + b, isLeftNumber && isRightNumber
	}
	n, err := strconv.Atoi(t.Label())
	return n, err == nil && t.Is(term.Number)
}

func literal(n int) *term.Term {
	if n < 0 {
		return term.New(term.Prefix, "-", literal(-n))
	}
	return term.New(term.Number, strconv.Itoa(n))
}

func plus(t *term.Term, n int) *term.Term {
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
