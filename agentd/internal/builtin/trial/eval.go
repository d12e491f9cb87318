package trial

import (
	"strconv"
	"strings"

	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// value is an int, a bool, a list, a tuple or a function. It is nil if it is unknown.
type value any

type (
	list     []value
	tuple    []value
	function func(value) value
)

// scope holds the bound variables, the innermost first.
type scope struct {
	name  string
	value value
	outer *scope
}

// bind matches a pattern of binders, tuples and lists, and returns nil if it does not fit.
func (s *scope) bind(pattern *term.Term, v value) *scope {
	items, isList := v.(list)
	parts, _ := v.(tuple)
	switch {
	case pattern.Is(term.List) || pattern.Label() == `"[]"`:
		if isList && len(items) == 0 {
			return &scope{outer: s}
		}
	case pattern.Is(term.Binder, term.Name):
		return &scope{pattern.Text, v, s}
	case term.IsOp(pattern, "::") && len(items) > 0:
		return s.bindAll(pattern.Kids, []value{items[0], items[1:]})
	case pattern.Is(term.Tuple) && len(parts) == len(pattern.Kids):
		return s.bindAll(pattern.Kids, parts)
	}
	return nil
}

func (s *scope) bindAll(patterns []*term.Term, values []value) *scope {
	for i, pattern := range patterns {
		if s = s.bind(pattern, values[i]); s == nil {
			break
		}
	}
	return s
}

func (r *run) eval(t *term.Term, in *scope) value {
	if r.steps++; t == nil || r.steps > maxSteps {
		return nil
	}
	switch t.Kind {
	case term.Number:
		if n, err := strconv.Atoi(t.Text); err == nil {
			return small(n)
		}
	case term.Name, term.Side:
		return r.named(t, in)
	case term.Infix, term.Prefix, term.Abs:
		return r.operate(term.Symbol(t), r.evalAll(t.Kids, in))
	case term.Chain:
		first, second, _ := strings.Cut(t.Text, " ")
		return r.eval(term.Op(term.Op(t.Kid(0), first, t.Kid(1)), `/\`, term.Op(t.Kid(1), second, t.Kid(2))), in)
	case term.Apply:
		return apply(r.eval(t.Kid(0), in), r.evalAll(t.Kids[1:], in))
	case term.List:
		return list(r.evalAll(t.Kids, in))
	case term.Tuple:
		return tuple(r.evalAll(t.Kids, in))
	default:
		return r.evalControl(t, in)
	}
	return nil
}

func (r *run) evalControl(t *term.Term, in *scope) value {
	switch t.Kind {
	case term.Project:
		parts, _ := r.eval(t.Kid(0), in).(tuple)
		if index, err := strconv.Atoi(t.Kid(1).Label()); err == nil && 0 < index && index <= len(parts) {
			return parts[index-1]
		}
	case term.If:
		if holds, isKnown := r.eval(t.Kid(0), in).(bool); isKnown && holds {
			return r.eval(t.Kid(1), in)
		} else if isKnown {
			return r.eval(t.Kid(2), in)
		}
	case term.Let:
		if in = in.bind(t.Kid(0), r.eval(t.Kid(2), in)); in != nil {
			return r.eval(t.Kid(3), in)
		}
	case term.Fun:
		return r.abstract(t.Kid(0).Items(), t.Kid(1), in)
	case term.Forall, term.Exists:
		return r.quantify(t, in)
	case compiler.NodeRange:
		return interval(r.eval(t.Kid(0), in), r.eval(t.Kid(1), in))
	case compiler.NodeCases:
		return r.choose(t, in)
	default:
	}
	return nil
}

func (r *run) evalAll(terms []*term.Term, in *scope) []value {
	values := make([]value, len(terms))
	for i, t := range terms {
		values[i] = r.eval(t, in)
	}
	return values
}

func (r *run) named(t *term.Term, in *scope) value {
	for ; in != nil && t.Is(term.Name); in = in.outer {
		if in.name == t.Text {
			return in.value
		}
	}
	key := variableOf(t)
	if v, isRead := r.state[key]; isRead {
		return v
	}
	if typ := r.TypeOf(t); typ != nil || t.Is(term.Side) {
		r.state[key] = r.draw(typ)
		return r.state[key]
	}
	switch symbol := term.Symbol(t); symbol {
	case "true", "false":
		return symbol == "true"
	case `"[]"`:
		return list{}
	case "{0,1}":
		return list{false, true} // A distribution stands for its support.
	default:
		return r.operator(symbol)
	}
}

// operator returns the meaning of a name. Of several definitions, the first counts.
func (r *run) operator(symbol string) value {
	operators, isOwn := r.Define(symbol)
	if p, isPrimitive := primitives[symbol]; isPrimitive && !isOwn {
		return p.curried(nil)
	}
	if len(operators) == 0 {
		return nil
	}
	return r.abstract(operators[0].Parameters, operators[0].Body, nil)
}

// operate applies an operator. A primitive one only gives a value for the types that it is built in for.
func (r *run) operate(symbol string, arguments []value) value {
	if p, isPrimitive := primitives[symbol]; isPrimitive && p.arity == len(arguments) {
		return p.compute(arguments)
	}
	return apply(r.operator(symbol), arguments)
}

func apply(f value, arguments []value) value {
	for _, argument := range arguments {
		call, isFunction := f.(function)
		if !isFunction {
			return nil
		}
		f = call(argument)
	}
	return f
}

func (r *run) abstract(binders []*term.Term, body *term.Term, in *scope) value {
	if len(binders) == 0 {
		return r.eval(body, in)
	}
	return function(func(v value) value { return r.abstract(binders[1:], body, &scope{binders[0].Text, v, in}) })
}

// choose evaluates the first case whose patterns, each written `parameter = pattern`, fit.
func (r *run) choose(cases *term.Term, in *scope) value {
	for _, c := range cases.Kids {
		var patterns []*term.Term
		var subjects []value
		for _, field := range c.Kid(0).Items() {
			patterns, subjects = append(patterns, field.Kid(1)), append(subjects, r.eval(term.Named(field.Kid(0).Label()), in))
		}
		if inner := in.bindAll(patterns, subjects); inner != nil {
			if _, isList := subjects[0].(list); isList {
				return r.eval(c.Kid(1), inner)
			}
		}
	}
	return nil
}

// The values that a quantifier over one integer goes through.
const leastInstance, mostInstance = -2, 9

// quantify looks for the instance that decides a quantifier. If there is none, it only trusts
// `forall` over one integer, which nearly always speaks of a range of positions.
func (r *run) quantify(t *term.Term, in *scope) value {
	binders, isUniversal := t.Kid(0).Items(), t.Is(term.Forall)
	isTrusted := isUniversal && len(binders) == 1 && binders[0].Kid(0).Label() == "int" && term.IsOp(t.Kid(1), "=>")
	for n := leastInstance; n <= mostInstance; n++ {
		inner := in
		for _, binder := range binders {
			if inner = (&scope{binder.Text, r.draw(binder.Kid(0)), inner}); len(binders) == 1 && binder.Kid(0).Label() == "int" {
				inner.value = n
			}
		}
		holds, isKnown := r.eval(t.Kid(1), inner).(bool)
		if isKnown && holds != isUniversal {
			return holds
		}
		isTrusted = isTrusted && isKnown
	}
	if isTrusted {
		return true
	}
	return nil
}
