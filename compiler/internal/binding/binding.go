// Package binding turns a matched fact into proof terms and tactics that are ready to try.
//
// A match fixes the modules of a lemma. The rest comes from the goal: values from its conditions
// and from the arguments of a call, premises from its hypotheses, and whatever is still open from
// the things in scope that fit. Nothing here asks the checker to try anything, so each result is a
// proposal, and the likeliest comes first.
package binding

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/prose"
)

// Term is a lemma with arguments.
type Term struct {
	// Text has no parentheses around it.
	Text string
	// FromProgram says that an argument is a program expression, which only ecall takes.
	FromProgram bool
	// Invented says that an argument is witness, for want of a better value.
	Invented bool
}

// Solution is all that the goal says about the arguments of one fact.
type Solution struct {
	ir        *proofir.IR
	candidate *proofir.Candidate
	signature *lemma.Signature
	matcher   match.Matcher
	// known holds the modules, logical values and premises that the goal determines.
	known match.Bindings
	// derived holds the proofs of premises that take arguments of their own, and nesting is how deep this fact is in one.
	derived map[string]string
	nesting int
	// fromProgram holds the program expressions that the precondition equates values with.
	fromProgram map[string]*syntax.Node
	// written holds the arguments that a person has already given.
	written   map[string]string
	fits      map[string][]string
	implicits bool
}

// Solve finds the arguments of a candidate, which must have a signature.
func Solve(ir *proofir.IR, c *proofir.Candidate) *Solution {
	s := start(ir, c)
	s.readEquations()
	return s.finish()
}

// FromConditions is Solve without the equations of the fact's precondition, which may hold only by a step that is still to come.
func FromConditions(ir *proofir.IR, c *proofir.Candidate) *Solution { return start(ir, c).finish() }

func (s *Solution) finish() *Solution {
	s.implicits = s.ir.HasImplicits()
	s.readConditions()
	s.findPremises()
	return s
}

func start(ir *proofir.IR, c *proofir.Candidate) *Solution {
	return &Solution{
		ir: ir, candidate: c, signature: c.Signature, matcher: ir.Matcher(c.Signature), known: c.Bindings,
		derived: map[string]string{}, fromProgram: map[string]*syntax.Node{}, fits: map[string][]string{},
	}
}

// Keeping returns the solution with some arguments fixed as they were written. An empty one is left open.
func (s *Solution) Keeping(arguments []string) *Solution {
	kept := *s
	kept.written = map[string]string{}
	for i, argument := range arguments {
		if i < len(s.signature.Parameters) && argument != "" {
			kept.written[s.signature.Parameters[i].Name] = argument
		}
	}
	return &kept
}

// filling is one way to fill the arguments that are not modules.
type filling struct {
	values   valueSource
	premises premiseSource
}

type premiseSource uint8

const (
	noPremises   premiseSource = iota // holes, which are left out at the end of the term
	namedOrCut                        // the facts that prove them as they stand, and else as noPremises
	provedOrCut                       // the facts that prove them, and else as noPremises
	provedOrHole                      // the facts that prove them, and else holes, even at the end
	holesOnly
)

type valueSource uint8

const (
	noValues      valueSource = iota // holes, for EasyCrypt to infer
	knownValues                      // those that the goal determines
	programValues                    // and then program expressions, and then guesses
	guessedValues                    // known values, and then guesses
	otherGuesses                     // known values, and then the second guesses
	anyValues                        // witness for all
)

// Inferring returns the terms for a tactic that unifies the lemma with the goal, as apply and rewrite do.
func (s *Solution) Inferring() []Term {
	return s.terms(filling{knownValues, provedOrCut}, filling{noValues, provedOrCut}, filling{knownValues, noPremises},
		filling{noValues, noPremises}, filling{knownValues, namedOrCut},
		filling{guessedValues, provedOrCut}, filling{guessedValues, noPremises}, filling{guessedValues, holesOnly})
}

// Explicit returns the terms for a tactic that needs every value, as call and have do.
// Program expressions are used only if the tactic can become ecall.
func (s *Solution) Explicit(programs bool) []Term {
	fillings := []filling{
		{guessedValues, provedOrCut}, {guessedValues, provedOrHole}, {guessedValues, noPremises}, {guessedValues, holesOnly},
		{guessedValues, namedOrCut}, {otherGuesses, provedOrCut}, {otherGuesses, provedOrHole}, {anyValues, noPremises},
	}
	if programs {
		fillings = slices.Insert(fillings, 0, filling{programValues, provedOrCut}, filling{programValues, noPremises})
	}
	var read []Term
	for _, reading := range s.readings() {
		read = append(read, reading.terms(filling{guessedValues, provedOrCut})[0])
	}
	return append(read, s.terms(fillings...)...)
}

// EachPremiseOpen returns, for each premise that has a proof, the likeliest term which leaves just that one as a subgoal.
func (s *Solution) EachPremiseOpen() []Term {
	var terms []Term
	for _, p := range s.signature.Parameters {
		if p.Kind == lemma.PremiseParameter && s.written[p.Name] == "" && s.Known(p) != "" {
			open := *s
			open.written = map[string]string{p.Name: hole}
			maps.Copy(open.written, s.written)
			terms = append(terms, open.terms(filling{guessedValues, provedOrCut})[0])
		}
	}
	return terms
}

func (s *Solution) terms(fillings ...filling) []Term {
	var terms []Term
	for _, modules := range s.moduleChoices() {
		for _, f := range fillings {
			if term := s.term(modules, f); !slices.Contains(terms, term) {
				terms = append(terms, term)
			}
		}
	}
	return terms
}

// The arguments that say nothing: one that EasyCrypt must infer or leave as a subgoal, and any value of its type.
const (
	hole     = "_"
	invented = "witness"
)

func (s *Solution) term(modules map[string]string, f filling) Term {
	arguments, fromProgram := s.arguments(modules, f)
	for len(arguments) > 0 && arguments[len(arguments)-1] == hole && f.premises <= provedOrCut {
		arguments = arguments[:len(arguments)-1]
	}
	if len(arguments) == 0 {
		return Term{Text: s.signature.Name}
	}
	return Term{s.head() + " " + strings.Join(arguments, " "), fromProgram, slices.Contains(arguments, invented)}
}

// arguments fills the parameters, as far as the first module that it has none for.
func (s *Solution) arguments(modules map[string]string, f filling) (arguments []string, fromProgram bool) {
	used := map[string]bool{}
	for _, p := range s.signature.Parameters {
		argument := s.written[p.Name]
		switch {
		case argument != "":
		case p.Kind == lemma.ModuleParameter:
			argument = modules[p.Name]
		case p.Kind == lemma.PremiseParameter:
			argument = s.proof(p, f.premises)
		case f.values == programValues && s.known.Value(p.Name) == nil && s.fromProgram[p.Name] != nil:
			argument, fromProgram = s.fromProgram[p.Name].Argument(), true
		default:
			argument = s.value(p, f.values, used)
		}
		if argument == "" && p.Kind == lemma.ModuleParameter {
			break // EasyCrypt takes no hole for a module
		}
		used[argument] = true
		arguments = append(arguments, cmp.Or(argument, hole))
	}
	return arguments, fromProgram
}

func (s *Solution) proof(p lemma.Parameter, source premiseSource) string {
	switch source {
	case namedOrCut:
		return s.known.Value(p.Name).Argument()
	case provedOrCut, provedOrHole:
		return cmp.Or(s.known.Value(p.Name).Argument(), s.derived[p.Name])
	default:
		return ""
	}
}

// head is the lemma's name, with the mark that turns off implicit arguments where a pragma has turned them on.
func (s *Solution) head() string {
	if s.implicits && len(s.signature.Names(lemma.ValueParameter)) > 0 {
		return "@" + s.signature.Name
	}
	return s.signature.Name
}

func (s *Solution) value(p lemma.Parameter, source valueSource, used map[string]bool) string {
	known := s.known.Value(p.Name)
	switch {
	case source == noValues:
		return ""
	case source == anyValues && p.Kind == lemma.ValueParameter:
		return invented
	case known != nil && s.isInScope(known):
		return known.Argument()
	case source == knownValues:
		return ""
	}
	fits := s.Fits(p)
	if unused := slices.DeleteFunc(slices.Clone(fits), func(name string) bool { return used[name] }); len(unused) > 0 {
		fits = unused
	}
	switch {
	case len(fits) > 1 && source == otherGuesses:
		return fits[1]
	case len(fits) > 0:
		return fits[0]
	case p.Kind == lemma.ValueParameter:
		return invented
	}
	return ""
}

// Missing names the arguments that EasyCrypt will not infer: all modules, and the values that it cannot unify.
// If explicit, the tactic unifies nothing with the goal.
func (s *Solution) Missing(explicit bool) []string {
	missing := []string{}
	for _, p := range s.signature.Parameters {
		inferred := p.Kind == lemma.PremiseParameter ||
			p.Kind != lemma.ModuleParameter && !explicit && s.signature.Mentions(s.signature.Conclusion, p.Name)
		if !inferred && s.written[p.Name] == "" {
			missing = append(missing, p.Label())
		}
	}
	return missing
}

// Known returns the argument that the goal determines for a parameter, or "".
func (s *Solution) Known(p lemma.Parameter) string {
	if module, ok := s.known.Module(p.Name); ok {
		return module.String()
	}
	if value := s.known.Value(p.Name); value != nil {
		return value.String()
	}
	return cmp.Or(s.derived[p.Name], s.fromProgram[p.Name].String())
}

// Bindings describes each argument: what the goal makes it, or else what could fill it.
func (s *Solution) Bindings() []view.Binding {
	const maxType, maxFits = 160, 4
	var bindings []view.Binding
	for _, p := range s.signature.Parameters {
		b := view.Binding{Name: p.Label(), Kind: p.Kind.String(), Type: prose.Abridge(p.Describe(), maxType), Value: s.Known(p)}
		if b.Value == "" {
			fits := s.Fits(p)
			b.Fits = fits[:min(len(fits), maxFits)]
		}
		bindings = append(bindings, b)
	}
	return bindings
}

// isUndetermined reports whether p is a value or a memory that the goal does not give.
func (s *Solution) isUndetermined(p lemma.Parameter) bool {
	return (p.Kind == lemma.ValueParameter || p.Kind == lemma.MemoryParameter) && s.known.Value(p.Name) == nil
}

// upTo returns the solution for the first n parameters alone.
func (s *Solution) upTo(n int) *Solution {
	shorter, signature := *s, *s.signature
	signature.Parameters = signature.Parameters[:n]
	shorter.signature = &signature
	return &shorter
}
