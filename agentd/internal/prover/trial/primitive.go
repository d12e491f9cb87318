package trial

import (
	"math"
	"slices"
)

// primitive is an operator of logic, arithmetic or lists whose definition is hidden or too slow to follow.
type primitive struct {
	arity   int
	compute func([]value) value
}

func (p primitive) curried(given []value) value {
	if len(given) == p.arity {
		return p.compute(given)
	}
	return function(func(v value) value { return p.curried(append(slices.Clip(given), v)) })
}

func unary[A any](f func(A) value) primitive {
	return primitive{1, func(arguments []value) value {
		if a, fits := arguments[0].(A); fits {
			return f(a)
		}
		return nil
	}}
}

func binary[A, B any](f func(A, B) value) primitive {
	return primitive{2, func(arguments []value) value {
		a, isA := arguments[0].(A)
		if b, isB := arguments[1].(B); isA && isB {
			return f(a, b)
		}
		return nil
	}}
}

// loose makes a primitive of a function that copes with unknown arguments.
func loose(f func(a, b value) value) primitive {
	return primitive{2, func(arguments []value) value { return f(arguments[0], arguments[1]) }}
}

var primitives = map[string]primitive{
	`(/\)`:  loose(and),
	"(&&)":  loose(and),
	`(\/)`:  loose(or),
	"(||)":  loose(or),
	"(=>)":  loose(func(a, b value) value { return or(not(a), b) }),
	"(=)":   loose(equal),
	"(<=>)": loose(equal),
	"(<>)":  loose(func(a, b value) value { return not(equal(a, b)) }),
	"[!]":   unary(func(a bool) value { return !a }),

	"[-]":      unary(func(a int) value { return -a }),
	"\"`|_|\"": unary(func(a int) value { return max(a, -a) }),
	"(+)":      binary(func(a, b int) value { return small(a + b) }),
	"(-)":      binary(func(a, b int) value { return small(a - b) }),
	"( * )":    binary(func(a, b int) value { return small(a * b) }),
	"(^)":      binary(power),
	"(%%)":     binary(func(a, b int) value { return remainder(a, b) }),
	"(%/)":     binary(quotient),
	"(<)":      binary(func(a, b int) value { return a < b }),
	"(<=)":     binary(func(a, b int) value { return a <= b }),
	"min":      binary(func(a, b int) value { return min(a, b) }),
	"max":      binary(func(a, b int) value { return max(a, b) }),

	"size":     unary(func(s list) value { return len(s) }),
	"(::)":     binary(func(x value, s list) value { return append(list{x}, s...) }),
	"(++)":     binary(func(s, t list) value { return slices.Concat(s, t) }),
	`(\in)`:    binary(member),
	`(\notin)`: binary(func(x value, s list) value { return not(member(x, s)) }),
}

// small forgets a number whose product with another could overflow.
func small(n int) value {
	if n > math.MaxInt32 || n < -math.MaxInt32 {
		return nil
	}
	return n
}

func power(base, exponent int) value {
	if result := math.Pow(float64(base), float64(exponent)); exponent >= 0 && math.Abs(result) <= math.MaxInt32 {
		return int(math.Round(result))
	}
	return nil
}

// remainder is never negative, as in EasyCrypt, where division by zero gives zero.
func remainder(a, b int) int {
	if b == 0 {
		return a
	}
	return (a%b + max(b, -b)) % b
}

func quotient(a, b int) value {
	if b == 0 {
		return 0
	}
	return (a - remainder(a, b)) / b
}

// interval stands for a uniform distribution by its support.
func interval(low, high value) value {
	from, isLow := low.(int)
	to, isHigh := high.(int)
	if !isLow || !isHigh || to-from > maxRounds {
		return nil
	}
	var support list
	for n := from; n <= to; n++ {
		support = append(support, n)
	}
	return support
}

func not(a value) value {
	if holds, isKnown := a.(bool); isKnown {
		return !holds
	}
	return nil
}

func and(a, b value) value {
	switch {
	case a == false || b == false:
		return false
	case a == true && b == true:
		return true
	}
	return nil
}

func or(a, b value) value { return not(and(not(a), not(b))) }

func equal(a, b value) value {
	switch a := a.(type) {
	case int, bool:
		if b != nil {
			return a == b
		}
	case list:
		if b, isList := b.(list); isList {
			return allEqual(a, b)
		}
	case tuple:
		if b, isTuple := b.(tuple); isTuple {
			return allEqual(a, b)
		}
	}
	return nil
}

func allEqual(a, b []value) value {
	var result value = len(a) == len(b)
	for i := range min(len(a), len(b)) {
		result = and(result, equal(a[i], b[i]))
	}
	return result
}

func member(x value, s list) value {
	var result value = false
	for _, item := range s {
		result = or(result, equal(x, item))
	}
	return result
}
