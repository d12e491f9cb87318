package diagnosis

import (
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/library"
	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic/table"
)

// wrongArgument finds the argument that is not of its parameter's kind or module type.
func (q *inquiry) wrongArgument() {
	for _, a := range q.applications() {
		for i, argument := range a.Arguments()[:min(len(a.written), len(a.signature.Parameters))] {
			p := a.signature.Parameters[i]
			if name := q.unknownHead(argument); name != "" && p.Kind == library.PremiseParameter {
				q.sayUnknown(name, facts)
				return
			}
			if fault := q.faultOf(a, p, argument); fault != "" && a.written[i] != "" {
				q.say(codeBindingMismatch, "%s, so it cannot be the argument %s of %s", fault, p.Label(), a.name)
				q.sayWhatFits(a, p)
				return
			}
		}
	}
	if all := q.applications(); len(all) > 0 {
		q.add("%s", takes(all[0].signature))
		q.offer(q.rebindings(all[0], false)...)
	}
}

// unknownHead returns the name that an argument starts with, if nothing in scope has it.
func (q *inquiry) unknownHead(argument *syntax.Node) string {
	if argument.Is(syntax.Apply) {
		argument = argument.Head()
	}
	if name := argument.Label(); argument.Is(syntax.Name) && q.ir.Index.Complete() && !q.ir.Library.Hides(name) &&
		q.ir.Index.Lookup(index.Lemma|index.Operator|index.Module|index.Variable, name) == nil {
		return name
	}
	return ""
}

func (q *inquiry) sayWhatFits(a application, p library.Parameter) {
	fits := a.solution.Fits(p)
	if known := a.solution.Known(p); known != "" {
		fits = []string{known}
	}
	if len(fits) > 0 {
		q.add("%s fits", enumerate(fits[:min(len(fits), maxFixes)], "or"))
	}
	q.found.Related = append(q.found.Related, DeclaredAt(q.ir.Scope, a.name)...)
	q.offer(q.rebindings(a, false)...)
}

// faultOf says why an argument does not suit a parameter, or returns "".
func (q *inquiry) faultOf(a application, p library.Parameter, argument *syntax.Node) string {
	blamed := argument.Contains(q.Span.Start) && q.Span.End <= argument.End+1
	path := syntax.AsPath(argument)
	switch {
	case p.Kind == library.MemoryParameter && !argument.Is(syntax.Memory):
		return argument.String() + " is no memory"
	case p.Kind != library.ModuleParameter && (blamed || argument.Is(syntax.Memory) && p.Kind != library.MemoryParameter):
		return fmt.Sprintf("%s is no %s", argument, p.Kind)
	case p.Kind != library.ModuleParameter:
		return ""
	case path == nil:
		return argument.String() + " is no module"
	}
	module := library.ModuleOf(path)
	shape, known := q.ir.Library.ShapeOf(module)
	wanted, _ := q.ir.Library.ShapeOfType(p.Type.Label())
	switch {
	case q.found.Code == codeRestriction && (blamed || a.solution.Forbids(p, module)):
		return fmt.Sprintf("%s is not known to respect the restriction of %s", module, quote(p.Describe()))
	case blamed || known && !shape.Offers(wanted):
		return fmt.Sprintf("%s is no %s", module, p.Type.Label())
	}
	return ""
}

// restriction tells an argument that breaks a restriction from an invariant that an adversary could break.
func (q *inquiry) restriction() {
	if q.says("can write") {
		q.say(codeRestriction, "the formula mentions state that an abstract module may write. "+
			"It is an invariant only if that module's declaration excludes the state, as in `A <: T {-M}`")
		return
	}
	q.wrongArgument()
	q.found.Code = codeRestriction
}

// takes lists a fact's parameters.
func takes(signature *library.Signature) string {
	var parts []string
	for _, p := range signature.Parameters {
		if p.Kind == library.ValueParameter || p.Kind == library.ModuleParameter {
			parts = append(parts, fmt.Sprintf("%s (%s)", p.Label(), view.Abridge(p.Type.String(), 30)))
		} else {
			parts = append(parts, p.Label())
		}
	}
	if len(parts) == 0 {
		return signature.Name + " takes no argument"
	}
	return fmt.Sprintf("%s takes %s: %s", signature.Name, plural(len(parts), "argument"), strings.Join(parts, ", "))
}

func (q *inquiry) arity() {
	for _, a := range q.applications() {
		if wanted := len(a.signature.Parameters); len(a.written) > wanted {
			q.say(codeWrongArity, "%s, and is given %d", takes(a.signature), len(a.written))
			q.found.Related = append(q.found.Related, DeclaredAt(q.ir.Scope, a.name)...)
			a.written = a.written[:wanted]
			q.offer(q.rebindings(a, true)...)
			return
		}
	}
	if q.says("invalid arguments", "formula is expected", "bijection", "exactly one", "bound here", "a pre and a post", "takes no") {
		q.say(codeWrongArity, "%s does not take these arguments on %s", q.tactic(), describeGoal(q.ir))
		if shapes := table.Tactic(q.step.Tactic.Label()).Shapes; shapes != nil {
			q.add("Its forms are `%s`", strings.Join(shapes, "`, `"))
		}
	}
}

// otherStatement explains a proof term that does not prove what is needed.
func (q *inquiry) otherStatement() {
	if q.says("not all variables can be inferred") {
		q.missingArguments()
		return
	}
	if q.ir == nil {
		return
	}
	all := q.applications()
	if len(all) == 0 {
		return
	}
	a := all[0]
	switch fact := goal.KindOf(a.signature.Conclusion); {
	case q.says("but is expected to prove"):
		q.say(codeTermMismatch, "a proof given to %s is not of the premise in that place. %s", a.name, takes(a.signature))
	case q.elsewhere(a):
		return
	case a.candidate != nil && a.candidate.Nearest() != nil && a.candidate.Nearest().Role == proofir.Subject && !a.candidate.Whole:
		q.say(codeTermMismatch, "%s is about the goal's %s, under other conditions. %s needs the same ones, and `conseq` takes others",
			a.name, liveness.Procedures(a.candidate), q.tactic())
	case fact != goal.Plain && a.candidate != nil && a.candidate.Nearest() != nil && !a.candidate.Whole:
		q.say(codeTermMismatch, "%s is a judgement on whole procedures, and this is %s", a.name, describeGoal(q.ir))
	default:
		q.say(codeTermMismatch, "%s concludes %s, and this is %s", a.name, quote(a.signature.Conclusion.String()), describeGoal(q.ir))
	}
	q.found.Related = append(q.found.Related, DeclaredAt(q.ir.Scope, a.name)...)
	q.offer(slices.Concat(q.rebindings(a, false)[:1], q.otherMoves(a), q.preparing("move=> *", "rewrite eq_sym"))...)
}

func (q *inquiry) typeMismatch() {
	for _, a := range q.applications() {
		if a.Term != nil && a.Term.Contains(q.Span.Start) {
			q.add("%s", takes(a.signature))
			q.offer(q.rebindings(a, false)...)
			return
		}
	}
}
