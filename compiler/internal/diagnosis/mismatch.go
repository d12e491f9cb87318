package diagnosis

import (
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/proofir"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic/table"
	"ecls/internal/logic/lemma"
	"ecls/internal/prose"
)

// wrongArgument finds the argument that is not of its parameter's kind or module type.
func (q *inquiry) wrongArgument() {
	for _, a := range q.applications() {
		for i, argument := range a.Arguments()[:min(len(a.written), len(a.signature.Parameters))] {
			p := a.signature.Parameters[i]
			if name := q.unknownHead(argument); name != "" && p.Kind == lemma.PremiseParameter {
				q.sayUnknown(name, namespaceOf(reply.SortLemma))
				return
			}
			if fault := q.faultOf(a, p, argument); fault != "" && a.written[i] != "" && q.isPositional(a) {
				q.say(codeBindingMismatch, "%s, so it cannot be the argument %s of %s", fault, p.Label(), a.name)
				q.guessArguments()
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

func (q *inquiry) sayWhatFits(a application, p lemma.Parameter) {
	fits := a.solution.Fits(p)
	if known := a.solution.Known(p); known != "" {
		fits = []string{known}
	}
	if len(fits) > 0 {
		q.add("%s fits", prose.List(fits[:min(len(fits), maxFixes)], "or"))
	}
	q.cite(a.name)
	q.offer(q.rebindings(a, false)...)
}

// faultOf says why an argument does not suit a parameter, or returns "".
func (q *inquiry) faultOf(a application, p lemma.Parameter, argument *syntax.Node) string {
	blamed := argument.Contains(q.Span.Start) && q.Span.End <= argument.End+1
	path := syntax.AsPath(argument)
	switch {
	case p.Kind == lemma.MemoryParameter && !argument.Is(syntax.Memory):
		return argument.String() + " is no memory"
	case p.Kind != lemma.ModuleParameter && (blamed || argument.Is(syntax.Memory) && p.Kind != lemma.MemoryParameter):
		return fmt.Sprintf("%s is no %s", argument, strings.Replace(string(p.Kind), "premise", "proof", 1))
	case p.Kind != lemma.ModuleParameter:
		return ""
	case path == nil:
		return argument.String() + " is no module"
	}
	module := lemma.ModuleOf(path)
	shape, known := q.ir.Library.ShapeOf(module)
	wanted, _ := q.ir.Library.ShapeOfType(p.Type.Label())
	switch {
	case q.found.Code == diag.CodeRestriction && (blamed || a.solution.Forbids(p, module)):
		return fmt.Sprintf("%s is not known to respect the restriction of %s", module, quote(p.Describe()))
	case blamed || known && !shape.Offers(wanted):
		return fmt.Sprintf("%s is no %s", module, p.Type.Label())
	}
	return ""
}

// restriction tells an argument that breaks a restriction from an invariant that an adversary could break.
func (q *inquiry) restriction() {
	if module, state, ok := reply.Unrestricted(q.Message); q.says(reply.CanWrite) && ok && module == state {
		q.say(diag.CodeRestriction, "%s may write its own state, so this formula cannot mention `glob %[1]s`. The rule for an abstract procedure keeps `={glob %[1]s}` by itself", module)
		q.offer(q.withoutGlob(module)...)
		return
	} else if q.says(reply.CanWrite) && ok {
		q.say(diag.CodeRestriction, "%s may write %s. A formula about it outlives a call only if a declaration keeps them apart, as in `%[1]s <: T {-M}`", module, state)
		return
	}
	q.wrongArgument()
	q.found.Code = diag.CodeRestriction
}

// withoutGlob proposes to drop a module's state from each ={…} of the step.
func (q *inquiry) withoutGlob(module string) []proposal {
	var edits []source.Edit
	for same := range q.step.Tactic.All(syntax.Same) {
		i := slices.IndexFunc(same.Kids, func(item *syntax.Node) bool { return item.Is(syntax.Glob) && item.Path().String() == module })
		switch {
		case i < 0:
		case len(same.Kids) == 1:
			edits = append(edits, source.Edit{Span: same.Span, Text: "true"})
		case i == 0:
			edits = append(edits, source.Edit{Span: source.Span{Start: same.First().Start, End: same.Kids[i+1].Start}})
		default:
			edits = append(edits, source.Edit{Span: source.Span{Start: same.Kids[i-1].End, End: same.Kids[i].End}})
		}
	}
	return []proposal{{"Drop " + quote("glob "+module), edits}}
}

// takes lists a fact's parameters.
func takes(signature *lemma.Signature) string {
	var parts []string
	for _, p := range signature.Parameters {
		if p.Kind == lemma.ValueParameter || p.Kind == lemma.ModuleParameter {
			parts = append(parts, fmt.Sprintf("%s (%s)", p.Label(), prose.Abridge(p.Type.String(), 30)))
		} else {
			parts = append(parts, p.Label())
		}
	}
	if len(parts) == 0 {
		return signature.Name + " takes no argument"
	}
	return fmt.Sprintf("%s takes %s: %s", signature.Name, prose.Plural(len(parts), "argument"), strings.Join(parts, ", "))
}

func (q *inquiry) arity() {
	for _, a := range q.applications() {
		if wanted := len(a.signature.Parameters); len(a.written) > wanted {
			q.say(codeWrongArity, "%s, and is given %d", takes(a.signature), len(a.written))
			q.cite(a.name)
			a.written = a.written[:wanted]
			q.offer(q.rebindings(a, true)...)
			return
		}
	}
	if q.guessVariant(); q.says(reply.WrongForm) {
		q.say(codeWrongArity, "%s does not take these arguments on %s", q.tactic(), describeGoal(q.ir))
		if shapes := table.Tactic(q.step.Tactic.Label()).Shapes; shapes != nil {
			q.add("Its forms are `%s`", strings.Join(shapes, "`, `"))
		}
	}
}

// otherStatement explains a proof term that does not prove what is needed.
func (q *inquiry) otherStatement() {
	if q.says(reply.VariablesNotInferred) {
		q.missingArguments()
		return
	}
	if q.ir == nil {
		return
	}
	all := q.applications()
	if q.says(reply.OtherPremise) {
		q.otherPremise(all)
		return
	}
	if len(all) == 0 || all[0].Nested || q.isOnHypothesis() || q.part.Kind != chain.Tactic && q.part.Kind != chain.Argument {
		return
	}
	a := all[0]
	switch fact := goal.KindOf(a.signature.Conclusion); {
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
	q.cite(a.name)
	q.guessArguments()
	q.offer(slices.Concat(q.rebindings(a, false)[:1], q.otherMoves(a))...)
}

// otherPremise explains a proof that stands where a fact has another premise.
func (q *inquiry) otherPremise(all []application) {
	for _, a := range all {
		i := slices.IndexFunc(a.Arguments(), func(argument *syntax.Node) bool { return q.Span.Start <= argument.Start && argument.End <= q.Span.End })
		if i < 0 || a.Term.Start >= q.Span.Start {
			continue
		}
		q.say(codeTermMismatch, "%s does not prove the premise that %s has in that place. %s", quote(a.Arguments()[i].String()), a.name, takes(a.signature))
		q.cite(a.name)
		q.guessArguments()
		q.offer(q.rebindings(a, false)...)
		return
	}
}

func (q *inquiry) typeMismatch() {
	if m, ok := reply.Misapplication(q.Message); ok {
		q.say(diag.CodeTypeMismatch, "%s", misapplied(m))
	}
	if q.ir == nil {
		return
	}
	for _, a := range q.applications() {
		if a.Term != nil && a.Term.Contains(q.Span.Start) && len(a.written) > 0 {
			q.add("%s", takes(a.signature))
			q.guessArguments()
			q.offer(q.rebindings(a, false)...)
			break
		}
	}
	// An integer is no real without its %r.
	var casts []proposal
	for n := range q.step.Tactic.All(syntax.Number, syntax.Name) {
		if !q.mended() && strings.Contains(q.Message, "real") && len(casts) < maxProposals {
			casts = append(casts, q.replacing(n.Span, q.Sentence.Text(n.Span)+"%r"))
		}
	}
	q.guess(sentencePasses, casts...)
}

// misapplied says which argument of an operator has which type.
func misapplied(m reply.Misapplied) string {
	types := make([]string, len(m.Types))
	for i, t := range m.Types {
		types[i] = quote(t)
	}
	switch name := quote(m.Name); {
	case m.Argument > 0 && m.Argument <= len(types):
		return fmt.Sprintf("argument %d of %s has the type %s, and must have the type %s", m.Argument, name, types[m.Argument-1], quote(m.Wanted))
	case m.Result != "":
		return fmt.Sprintf("%s gives %s here, where %s is needed", name, quote(m.Result), quote(m.Wanted))
	case m.Most >= 0:
		return fmt.Sprintf("%s takes %s, and is given %d", name, prose.Plural(m.Most, "argument"), len(types))
	case len(types) == 0:
		return fmt.Sprintf("no %s in scope has the type that is needed here", name)
	default:
		for i := range types {
			types[i] = fmt.Sprintf("argument %d has the type %s", i+1, types[i])
		}
		return fmt.Sprintf("no %s in scope fits here: %s", name, prose.List(types, "and"))
	}
}
