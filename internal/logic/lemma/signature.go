package lemma

import (
	"strconv"
	"strings"

	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// ParameterKind says what an argument of a proof term is.
type ParameterKind uint8

// The kinds of parameter.
const (
	ValueParameter ParameterKind = iota
	ModuleParameter
	MemoryParameter
	PremiseParameter
)

func (k ParameterKind) String() string { return [...]string{"value", "module", "memory", "premise"}[k] }

// Parameter is one argument that a lemma takes in a proof term.
type Parameter struct {
	Kind ParameterKind
	// Name is as in the source or as printed: see [Written] and [Printed].
	Name string
	// Node is the binder, or the formula of a premise.
	Node *syntax.Node
	// Type is the ModuleTypeName, the type or the premise. It is nil for a memory, or if it was left to inference.
	Type *syntax.Node
	// written is the source's name for a printed parameter.
	written string
}

// Bound returns the parameter that a binder introduces.
func Bound(binder *syntax.Node) Parameter {
	p := Parameter{Name: binder.Text, Node: binder, Type: binder.Type()}
	if binder.Is(syntax.ModuleBinder) {
		p.Kind = ModuleParameter
	} else if binder.Is(syntax.MemoryBinder) {
		p.Kind = MemoryParameter
	}
	return p
}

// Premise returns the parameter that takes a proof of the formula.
func Premise(name string, formula *syntax.Node) Parameter {
	return Parameter{Kind: PremiseParameter, Name: name, Node: formula, Type: formula}
}

// Signature is a statement split into the arguments that it takes and what it then proves.
type Signature struct {
	Name          string
	Statement     *syntax.Node
	TypeVariables []string
	// Parameters are in the order in which a proof term gives them.
	Parameters []Parameter
	Conclusion *syntax.Node
}

// Written splits a statement of the source at its leading quantifiers and implications. The binders
// may be nil. Names are the author's, and mean what they do in the lemma's own text. Premises have none.
func Written(binders, statement *syntax.Node) *Signature {
	s := &Signature{Statement: statement, Conclusion: statement}
	for {
		for _, binder := range binders.Items() {
			s.Parameters = append(s.Parameters, Bound(binder))
		}
		switch f := s.Conclusion; {
		case f.Is(syntax.Forall):
			binders, s.Conclusion = f.Binders(), f.Body()
		case term.IsOp(f, "=>"):
			s.Parameters = append(s.Parameters, Premise("", f.Left()))
			binders, s.Conclusion = nil, f.Right()
		default:
			return s
		}
	}
}

// Printed is [Written] for a statement that the checker has printed, and that can be matched against
// goals. It unfolds leading lets, and makes names unique: the premises are "premise 1", "premise 2" and so on.
func Printed(name string, statement *syntax.Node) *Signature {
	s := Written(nil, statement)
	for f := s.Conclusion; f.Is(syntax.Let) && f.Pattern().Is(syntax.Binder); f = s.Conclusion {
		rest := Written(nil, syntax.Substitute(f.Body(), map[string]*syntax.Node{f.Pattern().Text: f.Value()}))
		s.Parameters, s.Conclusion = append(s.Parameters, rest.Parameters...), rest.Conclusion
	}
	premises := 0
	for i := range s.Parameters {
		p := &s.Parameters[i]
		if p.Name == "_" && p.Type == nil { // an unused memory prints so
			p.Kind = MemoryParameter
		}
		if p.Kind == PremiseParameter {
			premises++
			p.Name = "premise " + strconv.Itoa(premises)
		} else if p.Name == "_" || s.Parameter(p.Name) != p {
			p.Name = goal.Anonymous + strconv.Itoa(i+1)
		}
	}
	s.Name = name
	return s
}

// Takes reports whether a name is one of the parameters.
func (s *Signature) Takes(name string) bool { return name != "" && s.Parameter(name) != nil }

// Binders returns the parameters that are no premises, as they are bound.
func (s *Signature) Binders() []*syntax.Node { return s.nodes(false) }

// Premises returns the formulas that a proof term has to prove.
func (s *Signature) Premises() []*syntax.Node { return s.nodes(true) }

func (s *Signature) nodes(premises bool) (nodes []*syntax.Node) {
	for _, p := range s.Parameters {
		if (p.Kind == PremiseParameter) == premises {
			nodes = append(nodes, p.Node)
		}
	}
	return nodes
}

// Parameter returns the parameter of that name, or nil.
func (s *Signature) Parameter(name string) *Parameter {
	for i := range s.Parameters {
		if s.Parameters[i].Name == name {
			return &s.Parameters[i]
		}
	}
	return nil
}

// Names returns the names of the parameters of one kind.
func (s *Signature) Names(kind ParameterKind) []string {
	var names []string
	for _, p := range s.Parameters {
		if p.Kind == kind {
			names = append(names, p.Name)
		}
	}
	return names
}

// Mentions reports whether a part of the statement names a parameter that is a value or a memory.
func (s *Signature) Mentions(part *syntax.Node, parameter string) bool {
	for name := range part.All(syntax.Name, syntax.Memory) {
		if name.Text == parameter {
			return true
		}
	}
	return false
}

// Pattern reads a path of the statement, in which the module parameters become variables.
func (s *Signature) Pattern(path *syntax.Node) Procedure {
	p := ProcedureOf(path)
	p.Module = s.ModulePattern(p.Module)
	return p
}

// ModulePattern turns the module parameters in m into variables.
func (s *Signature) ModulePattern(m Module) Module {
	variables := map[string]Module{}
	for _, name := range s.Names(ModuleParameter) {
		variables[name] = Variable(name)
	}
	return m.Substitute(variables)
}

// Label is the parameter's name as a person would say it.
func (p Parameter) Label() string {
	if p.written != "" && p.written != "_" && p.Kind != PremiseParameter {
		return p.written
	}
	if position, anonymous := strings.CutPrefix(p.Name, goal.Anonymous); anonymous {
		return "argument " + position
	}
	return p.Name
}

// Describe spells what the parameter takes.
func (p Parameter) Describe() string {
	if restriction := p.Node.Restriction(); len(restriction.Items()) > 0 {
		return p.Type.String() + restriction.String()
	}
	return p.Type.String()
}

// String prints the parameter as a binder, or as the formula of the premise.
func (p Parameter) String() string {
	if p.Kind == PremiseParameter {
		return p.Node.String()
	}
	return p.Node.Declaration()
}
