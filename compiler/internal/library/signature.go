package library

import (
	"strconv"
	"strings"

	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
)

// ParameterKind says what an argument of a proof term is.
type ParameterKind string

// The kinds of parameter.
const (
	ModuleParameter  ParameterKind = "module"
	MemoryParameter  ParameterKind = "memory"
	ValueParameter   ParameterKind = "value"
	PremiseParameter ParameterKind = "premise"
)

// Parameter is one argument that a lemma takes in a proof term.
type Parameter struct {
	// Name is unique in its signature. The premises are "premise 1", "premise 2" and so on.
	Name string
	Kind ParameterKind
	// Type is the ModuleTypeName, the type or the premise. It is nil for a memory, or if it was left to inference.
	Type *syntax.Node
	// Restriction is that of a module, or nil.
	Restriction *syntax.Node
	written     string
}

// Signature is a statement split into the arguments that it takes and what it then proves.
type Signature struct {
	Name       string
	Statement  *syntax.Node
	Parameters []Parameter
	Conclusion *syntax.Node
}

// NewSignature reads a statement's leading quantifiers and premises. It unfolds the lets among them.
func NewSignature(name string, statement *syntax.Node) *Signature {
	s := &Signature{Name: name, Statement: statement, Conclusion: statement}
	for premises := 0; ; {
		switch f := s.Conclusion; {
		case f.Is(syntax.Forall):
			for _, binder := range f.Binders().Items() {
				s.bind(binder)
			}
			s.Conclusion = f.Body()
		case f.Is(syntax.Infix) && f.Text == "=>":
			premises++
			s.Parameters = append(s.Parameters,
				Parameter{Name: "premise " + strconv.Itoa(premises), Kind: PremiseParameter, Type: f.Left()})
			s.Conclusion = f.Right()
		case f.Is(syntax.Let) && f.Pattern().Is(syntax.Binder):
			s.Conclusion = syntax.Substitute(f.Body(), map[string]*syntax.Node{f.Pattern().Text: f.Value()})
		default:
			return s
		}
	}
}

func (s *Signature) bind(binder *syntax.Node) {
	p := Parameter{Name: binder.Text, Kind: ValueParameter, Type: binder.Type()}
	switch {
	case binder.Is(syntax.ModuleBinder):
		p.Kind, p.Restriction = ModuleParameter, binder.Restriction()
	case binder.Is(syntax.MemoryBinder):
		p.Kind, p.Type = MemoryParameter, nil
	case p.Type == nil && p.Name == "_": // an unused memory prints so
		p.Kind = MemoryParameter
	}
	if p.Name == "_" || s.Parameter(p.Name) != nil {
		p.Name = goal.Anonymous + strconv.Itoa(len(s.Parameters)+1)
	}
	s.Parameters = append(s.Parameters, p)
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
	if len(p.Restriction.Items()) > 0 {
		return p.Type.String() + p.Restriction.String()
	}
	return p.Type.String()
}
