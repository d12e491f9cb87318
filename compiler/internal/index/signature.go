package index

import (
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
)

// ParameterKind says what a proof term must supply.
type ParameterKind uint8

// What a lemma can take.
const (
	ValueParameter ParameterKind = iota
	ModuleParameter
	MemoryParameter
	Premise
)

// Parameter is one thing that a lemma takes.
type Parameter struct {
	Kind ParameterKind
	// Name is empty for a premise, unless it was a declared axiom.
	Name string
	// Node is the binder, or the formula of a premise.
	Node *syntax.Node
}

// String prints the parameter as a binder, or as the formula of the premise.
func (p Parameter) String() string {
	if p.Kind == Premise {
		return p.Node.String()
	}
	return p.Node.Declaration()
}

// Signature is the shape of a lemma. Its names mean what they mean in the lemma's own text: see Decl.Resolve.
type Signature struct {
	TypeVariables []string
	// Parameters are in the order in which a proof term gives them.
	Parameters []Parameter
	// Conclusion has the kind Equiv, Hoare, PHoare, EHoare, Eager or Lossless, or is any other formula.
	Conclusion *syntax.Node
}

// SignatureOf splits a statement at its leading quantifiers and implications. The binders may be nil.
func SignatureOf(binders, statement *syntax.Node) *Signature {
	signature := &Signature{}
	signature.bind(binders)
	for {
		switch {
		case statement.Is(syntax.Forall):
			signature.bind(statement.Binders())
		case statement.Is(syntax.Infix) && statement.Text == "=>":
			signature.Parameters = append(signature.Parameters, Parameter{Kind: Premise, Node: statement.Left()})
		default:
			signature.Conclusion = statement
			return signature
		}
		statement = statement.Last()
	}
}

var parameterKinds = map[syntax.Kind]ParameterKind{syntax.ModuleBinder: ModuleParameter, syntax.MemoryBinder: MemoryParameter}

func (s *Signature) bind(binders *syntax.Node) {
	for _, binder := range binders.Items() {
		s.Parameters = append(s.Parameters, Parameter{parameterKinds[binder.Kind], binder.Text, binder})
	}
}

// Signature returns the shape of a lemma as it is here, or nil if the lemma has no written statement.
// Once its section has ended, a lemma takes the declared modules and operators that it mentions,
// and the declared axioms before it.
func (s Scope) Signature(lemma *Decl) *Signature {
	statement := lemma.Statement()
	if statement == nil {
		return nil
	}
	n := lemma.Node()
	signature := SignatureOf(n.Binders(), statement)
	for variable := range n.All(syntax.TypeVar) {
		if !slices.Contains(signature.TypeVariables, variable.Text) {
			signature.TypeVariables = append(signature.TypeVariables, variable.Text)
		}
	}
	origin := lemma.Origin()
	for sec := origin.section; sec != nil && !s.isOpen(sec); sec = sec.outer {
		signature.generalise(origin, sec.declared)
	}
	return signature
}

func (s *Signature) generalise(lemma *Decl, declared []*Decl) {
	for _, d := range slices.Backward(declared) {
		var parameter Parameter
		switch n := d.Node(); {
		case d.order >= lemma.order:
			continue
		case d.Kind == Lemma && lemma.Keyword != "axiom" && d.Statement() != nil:
			parameter = Parameter{Premise, d.Name, d.Statement()}
			if len(n.Binders().Items()) > 0 {
				parameter.Node = syntax.New(syntax.Forall, "", n.Binders(), d.Statement())
			}
		case d.Kind == Module && s.mentions(d.Name):
			parameter = Parameter{ModuleParameter, d.Name, n.Declared()}
		case d.Kind == Operator && s.mentions(d.Name):
			parameter = Parameter{ValueParameter, d.Name, syntax.New(syntax.Binder, d.Name, n.Type())}
		default:
			continue
		}
		s.Parameters = slices.Insert(s.Parameters, 0, parameter)
	}
}

// mentions reports whether a name occurs free in the signature.
func (s *Signature) mentions(name string) bool {
	for _, parameter := range s.Parameters {
		if occursFree(parameter.Node, name) {
			return true
		}
		if parameter.Name == name && parameter.Kind != Premise {
			return false
		}
	}
	return occursFree(s.Conclusion, name)
}

func occursFree(n *syntax.Node, name string) (found bool) {
	syntax.Walk(n, func(n *syntax.Node) bool {
		switch n.Kind {
		case syntax.Path:
			found = found || n.First().Label() == name
		case syntax.Name:
			found = found || n.Text == name || strings.HasPrefix(n.Text, name+".")
		case syntax.Forall, syntax.Exists, syntax.Fun:
			return !slices.ContainsFunc(n.Binders().Items(), func(binder *syntax.Node) bool { return binder.Text == name })
		}
		return !found
	})
	return found
}

// Procedures lists the procedures that the conclusion speaks of, left to right.
func (s *Signature) Procedures() []*syntax.Node {
	var paths []*syntax.Node
	syntax.Walk(s.Conclusion, func(n *syntax.Node) bool {
		paths = append(paths, n.Procedures()...)
		return true
	})
	return paths
}

// Heads lists the outermost symbols of the conclusion without their qualifiers: its own, and if that
// is a relation or a negation, those of its operands.
func (s *Signature) Heads() []string {
	n := s.Conclusion
	heads := []string{headOf(n)}
	if n.Is(syntax.Prefix, syntax.Chain) || n.Is(syntax.Infix) && slices.Contains([]string{"=", "<>", "<=>", "<", "<=", ">", ">="}, n.Text) {
		for _, operand := range n.Kids {
			heads = append(heads, headOf(operand))
		}
	}
	return slices.DeleteFunc(heads, func(head string) bool {
		return head == "" || slices.ContainsFunc(s.Parameters, func(p Parameter) bool { return p.Name == head })
	})
}

var fixedHeads = map[syntax.Kind]string{
	syntax.Get: `"_.[_]"`, syntax.Set: `"_.[_<-_]"`, syntax.Abs: "\"`|_|\"", syntax.Pr: "Pr", syntax.Chain: "&&",
	syntax.Equiv: "equiv", syntax.Hoare: "hoare", syntax.PHoare: "phoare", syntax.EHoare: "ehoare",
	syntax.Eager: "eager", syntax.Lossless: "islossless",
}

func headOf(n *syntax.Node) string {
	for n.Is(syntax.Apply) {
		n = n.Head()
	}
	switch {
	case n == nil:
		return ""
	case n.Is(syntax.Name, syntax.Infix, syntax.Prefix):
		_, base := syntax.SplitName(n.Text)
		return base
	}
	return fixedHeads[n.Kind]
}
