package flow

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// Partners returns the statements of other that could be coupled with the last statement of p, by
// index and best first. For a sampling these draw from the same distribution, and the best is the
// one that post sets against it. The second result says whether post needs the statement at all.
func Partners(p, other *Program, post *syntax.Node) (indexes []int, needed bool) {
	last := p.Last()
	if last == nil {
		return nil, false
	}
	post = overSamples(post, p, other)
	own := sampleSymbol(p, len(p.Body)-1)

	merits := map[int]int{}
	for i, s := range slices.Backward(other.Body) {
		switch {
		case s.Kind != last.Kind:
			continue
		case s.Is(syntax.Call) && procedureName(s) == procedureName(last):
			if s.Path().First().Label() == last.Path().First().Label() {
				merits[i] = 1
			}
		case s.Is(syntax.Sample) && (term.Head(s.Value()) == term.Head(last.Value()) || opposition(post, own, sampleSymbol(other, i)) == 2):
			merits[i] = 4*opposition(post, own, sampleSymbol(other, i)) + likeness(p.targets(last)[0], other.targets(s)[0])
		default:
			continue
		}
		indexes = append(indexes, i)
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return cmp.Compare(merits[b], merits[a]) })
	return indexes, !last.Is(syntax.Sample) || term.Contains(post, own)
}

// overSamples writes a postcondition in terms of what the programs' samplings draw.
func overSamples(post *syntax.Node, p, other *Program) *syntax.Node {
	m := Start(nil)
	m.Apart = true
	return m.Run(p, p.Body).Run(other, other.Body).Value(post)
}

func (p *Program) samplesIn(t *syntax.Node) []int {
	var indexes []int
	for i, s := range p.Body {
		if s.Is(syntax.Sample) && term.Contains(t, sampleSymbol(p, i)) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// MaskFirst returns the swaps that bring a masking sample and its partner to the end, where the
// mask depends on a later sample: a bijection can only mention what is drawn before it.
func MaskFirst(p, other *Program, post *syntax.Node) string {
	post = overSamples(post, p, other)
	swaps := ""
	Mismatches(post, func(x, y *syntax.Node) {
		if len(p.samplesIn(x)) == 0 {
			x, y = y, x
		}
		own, others := p.samplesIn(x), other.samplesIn(y)
		if len(own) < 2 || len(others) != 1 || swaps != "" {
			return
		}
		partner := others[0]
		isTaken := slices.ContainsFunc(p.samplesIn(post), func(i int) bool { return opposition(post, sampleSymbol(p, i), sampleSymbol(other, partner)) == 2 })
		at := slices.IndexFunc(own, func(i int) bool {
			hasPartner := slices.ContainsFunc(other.samplesIn(post), func(j int) bool { return opposition(post, sampleSymbol(p, i), sampleSymbol(other, j)) == 2 })
			return !hasPartner && term.Same(p.Body[i].Value(), other.Body[partner].Value())
		})
		if !isTaken && at >= 0 && at < len(own)-1 && p.Sink(own[at]) != "" {
			swaps = strings.TrimSuffix(p.Sink(own[at])+"; "+other.Sink(partner), "; ")
		}
	})
	return swaps
}

// opposition is 2 if the equalities of post set a against b, 1 if they set terms that hold them against each other.
func opposition(post, a, b *syntax.Node) int {
	best := 0
	Mismatches(post, func(x, y *syntax.Node) {
		for _, sides := range [][2]*syntax.Node{{x, y}, {y, x}} {
			if term.Same(sides[0], a) && term.Same(sides[1], b) {
				best = 2
			} else if term.Contains(sides[0], a) && term.Contains(sides[1], b) {
				best = max(best, 1)
			}
		}
	})
	return best
}

// Mismatches calls differ on the parts that must agree for the equalities in a formula to hold.
func Mismatches(formula *syntax.Node, differ func(a, b *syntax.Node)) {
	term.Walk(formula, func(part *syntax.Node) bool {
		if term.IsOp(part, "=", "<=>", "=>") && (part.Text != "=>" || !term.IsOp(part.Left(), "=", `/\`, "&&")) {
			term.Zip(part.Left(), part.Right(), differ)
		}
		return true
	})
}

func (p *Program) conflicts(a, b *syntax.Node) bool {
	return overlap(p.Written(a), p.Used(b)) || overlap(p.Written(b), p.Used(a))
}

// Tactic writes the name of a tactic that acts on this program alone.
func (p *Program) Tactic(name string) string {
	if p.Memory == "hr" {
		return name
	}
	return name + "{" + p.Memory + "}"
}

// Sink returns the swaps that move a statement to the end, with the assignments that depend on
// it after it. It returns "" if something else depends on it.
func (p *Program) Sink(index int) string {
	moving := []int{index}
	for i := index + 1; i < len(p.Body); i++ {
		if slices.ContainsFunc(moving, func(j int) bool { return p.conflicts(p.Body[j], p.Body[i]) }) {
			if !IsPlain(p.Body[i]) {
				return ""
			}
			moving = append(moving, i)
		}
	}
	var swaps []string
	for placed := range moving {
		from := moving[len(moving)-1-placed]
		if distance := len(p.Body) - 1 - placed - from; distance > 0 {
			swaps = append(swaps, fmt.Sprintf("%s %d %d", p.Tactic("swap"), from+1, distance))
		}
	}
	return strings.Join(swaps, "; ")
}

// Hoist returns the swap that moves the last statement before the nearest call or loop, or "".
func (p *Program) Hoist() string {
	for i, s := range slices.Backward(p.Before()) {
		switch {
		case p.conflicts(s, p.Last()):
			return ""
		case term.Has(s, syntax.Call, syntax.While):
			return fmt.Sprintf("%s %d %d", p.Tactic("swap"), len(p.Body), i+1-len(p.Body))
		}
	}
	return ""
}

// Bijection is a function from the left sample to the right one, and its inverse.
type Bijection struct{ To, From *syntax.Node }

// Bijections reads off post how the last samplings of two programs must be related.
func Bijections(left, right *Program, post *syntax.Node) []Bijection {
	a, b := left.targets(left.Last())[0], right.targets(right.Last())[0]
	if opposition(post, a, b) == 2 {
		return nil
	}
	bound := term.Bound(post)
	var found []Bijection
	add := func(p *Program, sample, masked, plain, other *syntax.Node, flip bool) {
		for _, mask := range p.masks(sample, masked, plain, other) {
			if flip {
				mask = Bijection{mask.From, mask.To}
			}
			isLocal := term.Any(mask.To, func(t *syntax.Node) bool { return t.Is(syntax.Name) && bound[t.Text] && t.Text != maskVariable })
			if !isLocal && !slices.ContainsFunc(found, func(f Bijection) bool { return term.Same(f.To, mask.To) && term.Same(f.From, mask.From) }) {
				found = append(found, mask)
			}
		}
	}
	Mismatches(post, func(x, y *syntax.Node) {
		if term.Contains(y, a) {
			x, y = y, x
		}
		add(left, a, x, y, b, false)
		add(right, b, y, x, a, true)
	})
	return found
}

// Shifts proposes bijections for two samples that mask different values: u op a against v op b.
func Shifts(left, right *Program, post *syntax.Node) []Bijection {
	a, b := left.targets(left.Last())[0], right.targets(right.Last())[0]
	z, bound := term.Named(maskVariable), term.Bound(post)
	for _, equality := range term.Collect(post, syntax.Infix) {
		x, y := equality.Left(), equality.Right()
		op, u := operandOf(x, a)
		other, v := operandOf(y, b)
		if equality.Text != "=" || op == "" || op != other || !term.Among(x.Kids, a) || !term.Among(y.Kids, b) || term.Same(u, v) ||
			term.Any(equality, func(t *syntax.Node) bool { return t.Is(syntax.Name) && bound[t.Text] }) {
			continue
		}
		undo := cmp.Or(inverses[op], op)
		return []Bijection{{function(term.Op(term.Op(z, op, u), undo, v)), function(term.Op(term.Op(z, op, v), undo, u))}}
	}
	return nil
}

const maskVariable = "z"

// inverses says what undoes an operator. Any other is taken to undo itself, as xor does.
var inverses = map[string]string{"+": "-", "-": "+", "*": "/", "/": "*"}

func function(body *syntax.Node) *syntax.Node {
	return syntax.New(syntax.Fun, "", term.Group(syntax.New(syntax.Binder, maskVariable)), body)
}

// masks proposes f and its inverse such that masked equals plain when other is f applied to sample.
func (p *Program) masks(sample, masked, plain, other *syntax.Node) []Bijection {
	if term.Same(masked, sample) || !term.Contains(masked, sample) || term.Contains(masked, other) {
		return nil
	}
	z := term.Named(maskVariable)
	op, rest := operandOf(masked, sample)
	if term.IsOp(plain, "^") && term.Same(plain.Right(), other) && op == "*" {
		// g ^ x * t is g ^ (x + log t).
		shift := p.logarithm(plain.Left(), rest)
		return []Bijection{{function(term.Op(z, "+", shift)), function(term.Op(z, "-", shift))}}
	}
	if !term.Same(plain, other) {
		return nil
	}
	to := function(term.Replace(masked, sample, z))
	masks := []Bijection{{to, to}}
	// Taking the sample from something, or dividing by it, undoes itself.
	if inverse := inverses[op]; inverse != "" && (op == "+" || op == "*" || term.Contains(masked.Left(), sample)) {
		masks = slices.Insert(masks, 0, Bijection{to, function(term.Op(z, inverse, rest))})
	}
	return masks
}

// operandOf splits `sample op rest`, or `rest op sample`, where the first may also be a power of sample.
func operandOf(t, sample *syntax.Node) (op string, rest *syntax.Node) {
	switch {
	case !t.Is(syntax.Infix):
		return "", nil
	case term.Contains(t.Left(), sample):
		return t.Text, t.Right()
	}
	return t.Text, t.Left()
}

// logarithm writes the exponent e for which base ^ e is t, from the code where it can.
func (p *Program) logarithm(base, t *syntax.Node) *syntax.Node {
	m := Start(nil).Run(p, p.Before())
	if t.Is(syntax.Side) {
		if value := m.Express(m.Value(t), without(m.Known(), t)); term.IsOp(value, "^") {
			t = value
		} else if value := m.Value(t); term.IsOp(value, "^") && m.Express(value.Right(), m.Known()) != nil {
			t = term.Op(value.Left(), "^", m.Express(value.Right(), m.Known()))
		}
	}
	switch {
	case term.IsOp(t, "^") && term.Same(t.Left(), base):
		return t.Right()
	case term.IsOp(t, "^"):
		return term.Op(p.logarithm(base, t.Left()), "*", t.Right())
	}
	return term.Applied("loge", t)
}
