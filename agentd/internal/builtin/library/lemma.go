package library

import (
	"slices"
	"strings"

	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// Lemma is a lemma, an axiom or a hypothesis, taken apart.
type Lemma struct {
	// Name reaches the lemma from the proof.
	Name      string
	Statement *term.Term
	// Inputs are the binders and the premises, in the order in which a proof term gives them.
	Inputs     []*term.Term
	Binders    []*term.Term
	Premises   []*term.Term
	Conclusion *term.Term
	// Own marks a hypothesis, or a lemma of the file that is being proved.
	Own bool

	// nearness is 1 for the file's last lemma before the proof, and falls towards 0.
	nearness float64
	// unfolded is the lemma with the predicate of its conclusion opened, where that shows a rule.
	unfolded *Lemma
	symbols  []string
	types    []string
	size     int
	programs bool
}

// NewLemma takes a statement apart.
func NewLemma(name string, statement *term.Term) *Lemma {
	l := &Lemma{Name: name, Statement: statement, size: term.Size(statement), programs: term.AboutPrograms(statement)}
	l.symbols = term.Symbols(statement)
	l.split(statement)
	l.types = typeNames(l.Binders...)
	return l
}

func (l *Lemma) split(t *term.Term) {
	for {
		switch {
		case t.Is(term.Forall):
			l.Binders, l.Inputs = append(l.Binders, t.Kid(0).Items()...), append(l.Inputs, t.Kid(0).Items()...)
		case term.IsOp(t, "=>"):
			l.Premises, l.Inputs = append(l.Premises, t.Kid(0)), append(l.Inputs, t.Kid(0))
		default:
			l.Conclusion = t
			return
		}
		t = t.Kid(1)
	}
}

// AboutPrograms reports whether the lemma mentions a judgement or a probability.
func (l *Lemma) AboutPrograms() bool { return l.programs }

// IsRoutine reports whether the lemma is one of logic and linear arithmetic, which the solvers know.
func (l *Lemma) IsRoutine() bool {
	return !slices.ContainsFunc(l.types, func(name string) bool { return !numberTypes[name] }) &&
		!slices.ContainsFunc(l.symbols, func(symbol string) bool { return !isLogical(symbol) && !linear[symbol] })
}

var (
	numberTypes = setOf("int real bool")
	linear      = setOf(`(+) (-) [-] (<) (<=) (>) (>=) %r min max ` + "\"`|_|\"")
)

// Open returns bindings in which all of the lemma's variables are open.
func (l *Lemma) Open() term.Bindings { return term.Open(l.Binders) }

// Instance writes the lemma applied to its bound variables, with _ for those that are open. The
// proof of each premise is what prove returns.
func (l *Lemma) Instance(bindings term.Bindings, prove func(premise *term.Term) string) string {
	words := []string{l.Name}
	for _, input := range l.Inputs {
		switch value := bindings[input.Text]; {
		case !input.Is(term.Binder, term.ModuleBinder, term.MemoryBinder):
			words = append(words, prove(bindings.Apply(input)))
		case value == nil:
			words = append(words, "_")
		default:
			words = append(words, argument(value))
		}
	}
	if len(words) == 1 {
		return l.Name
	}
	return "(" + strings.Join(words, " ") + ")"
}

func argument(value *term.Term) string {
	// A formula cannot spell a module inside an applied functor.
	if value.Is(term.Path) && slices.ContainsFunc(term.Collect(value, term.Path), hasInnerApplication) {
		return "(<: " + value.String() + ")"
	}
	return value.Argument()
}

func hasInnerApplication(path *term.Term) bool {
	return slices.ContainsFunc(path.Kids[:len(path.Kids)-1], func(segment *term.Term) bool { return len(segment.Kids) > 0 })
}

// printed is a declaration in the checker's answer to print or search.
type printed struct {
	// name is the qualified name that search gives in a comment, if it does.
	name string
	text string
}

// declarations cuts the checker's answer at the lines that start at the margin.
func declarations(messages []string) []printed {
	var found []printed
	name := ""
	for line := range strings.Lines(strings.Join(messages, "\n")) {
		switch trimmed := strings.TrimSpace(line); {
		case trimmed == "" || strings.HasPrefix(trimmed, "* In ["):
		case strings.HasPrefix(line, "(* "):
			name = strings.TrimSuffix(strings.TrimPrefix(trimmed, "(* "), " *)")
		case line[0] == ' ' && len(found) > 0:
			found[len(found)-1].text += line
		default:
			found, name = append(found, printed{name, line}), ""
		}
	}
	return found
}

// lemma reads a printed lemma or axiom, or returns nil.
func (p printed) lemma() *Lemma {
	tree, err := compiler.ParsePrinted(p.text)
	if err != nil || tree.Text != "lemma" && tree.Text != "axiom" {
		return nil
	}
	if p.name == "" {
		p.name = tree.Kid(0).Label()
	}
	return NewLemma(p.name, term.Normal(tree.Kid(3)))
}
