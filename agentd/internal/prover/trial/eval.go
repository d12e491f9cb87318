package trial

import (
	"strconv"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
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
func (s *scope) bind(pattern *syntax.Node, v value) *scope {
	items, isList := v.(list)
	parts, _ := v.(tuple)
	switch {
	case pattern.Is(syntax.List) || pattern.Label() == `"[]"`:
		if isList && len(items) == 0 {
			return &scope{outer: s}
		}
	case pattern.Is(syntax.Binder, syntax.Name):
		return &scope{pattern.Text, v, s}
	case term.IsOp(pattern, "::") && len(items) > 0:
		return s.bindAll(pattern.Kids, []value{items[0], items[1:]})
	case pattern.Is(syntax.Tuple) && len(parts) == len(pattern.Kids):
		return s.bindAll(pattern.Kids, parts)
	}
	return nil
}

func (s *scope) bindAll(patterns []*syntax.Node, values []value) *scope {
	for i, pattern := range patterns {
		if s = s.bind(pattern, values[i]); s == nil {
			break
		}
	}
	return s
}

func (r *run) eval(t *syntax.Node, in *scope) value {
	if r.steps++; t == nil || r.steps > maxSteps {
		return nil
	}
	switch t.Kind {
	case syntax.Number:
		if n, err := strconv.Atoi(t.Text); err == nil {
			return small(n)
		}
	case syntax.Name, syntax.Side:
		return r.named(t, in)
	case syntax.Infix, syntax.Prefix, syntax.Abs:
		return r.operate(term.Symbol(t), r.evalAll(t.Kids, in))
	case syntax.Chain:
		return r.eval(syntax.Conjunction(term.Unchained(t)), in)
	case syntax.Apply:
		return apply(r.eval(t.Head(), in), r.evalAll(t.Arguments(), in))
	case syntax.List:
		return list(r.evalAll(t.Kids, in))
	case syntax.Tuple:
		return tuple(r.evalAll(t.Kids, in))
	default:
		return r.evalControl(t, in)
	}
	return nil
}

func (r *run) evalControl(t *syntax.Node, in *scope) value {
	switch t.Kind {
	case syntax.Project:
		parts, _ := r.eval(t.Operand(), in).(tuple)
		if index, err := strconv.Atoi(t.Key().Label()); err == nil && 0 < index && index <= len(parts) {
			return parts[index-1]
		}
	case syntax.If:
		if holds, isKnown := r.eval(t.Condition(), in).(bool); isKnown && holds {
			return r.eval(t.Then(), in)
		} else if isKnown {
			return r.eval(t.Else(), in)
		}
	case syntax.Let:
		if in = in.bind(t.Pattern(), r.eval(t.Value(), in)); in != nil {
			return r.eval(t.Body(), in)
		}
	case syntax.Fun:
		return r.abstract(t.Binders().Items(), t.Body(), in)
	case syntax.Forall, syntax.Exists:
		return r.quantify(t, in)
	case syntax.Range:
		return interval(r.eval(t.Left(), in), r.eval(t.Right(), in))
	case syntax.Cases:
		return r.choose(t, in)
	}
	return nil
}

func (r *run) evalAll(terms []*syntax.Node, in *scope) []value {
	values := make([]value, len(terms))
	for i, t := range terms {
		values[i] = r.eval(t, in)
	}
	return values
}

func (r *run) named(t *syntax.Node, in *scope) value {
	for ; in != nil && t.Is(syntax.Name); in = in.outer {
		if in.name == t.Text {
			return in.value
		}
	}
	key := variableOf(t)
	if v, isRead := r.state[key]; isRead {
		return v
	}
	if typ := r.TypeOf(t); typ != nil || t.Is(syntax.Side) {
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

// operator returns the meaning of a name.
func (r *run) operator(symbol string) value {
	operator, isOwn := r.Define(symbol)
	if p, isPrimitive := primitives[symbol]; isPrimitive && !isOwn {
		return p.curried(nil)
	}
	if operator == nil {
		return nil
	}
	return r.abstract(operator.Parameters, operator.Body, nil)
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

func (r *run) abstract(binders []*syntax.Node, body *syntax.Node, in *scope) value {
	if len(binders) == 0 {
		return r.eval(body, in)
	}
	return function(func(v value) value { return r.abstract(binders[1:], body, &scope{binders[0].Text, v, in}) })
}

// choose evaluates the first case whose patterns, each written `parameter = pattern`, fit.
func (r *run) choose(cases *syntax.Node, in *scope) value {
	for _, c := range cases.Kids {
		var patterns []*syntax.Node
		var subjects []value
		for _, field := range c.Pattern().Items() {
			patterns, subjects = append(patterns, field.Value()), append(subjects, r.eval(term.Named(field.Key().Label()), in))
		}
		if inner := in.bindAll(patterns, subjects); inner != nil {
			if _, isList := subjects[0].(list); isList {
				return r.eval(c.Body(), inner)
			}
		}
	}
	return nil
}

// The values that a quantifier over one integer goes through.
const leastInstance, mostInstance = -2, 9

// quantify looks for the instance that decides a quantifier. If there is none, it only trusts
// `forall` over one integer, which nearly always speaks of a range of positions.
func (r *run) quantify(t *syntax.Node, in *scope) value {
	binders, isUniversal := t.Binders().Items(), t.Is(syntax.Forall)
	isTrusted := isUniversal && len(binders) == 1 && binders[0].Type().Label() == "int" && term.IsOp(t.Body(), "=>")
	for n := leastInstance; n <= mostInstance; n++ {
		inner := in
		for _, binder := range binders {
			if inner = (&scope{binder.Text, r.draw(binder.Type()), inner}); len(binders) == 1 && binder.Type().Label() == "int" {
				inner.value = n
			}
		}
		holds, isKnown := r.eval(t.Body(), inner).(bool)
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
