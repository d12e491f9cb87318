package mend

import (
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// statementStart returns the first token of the statement around a token of a module.
func (f *fault) statementStart(i int) int {
	for open := f.open(i); len(open) > 0 && f.text(open[len(open)-1]) != "{"; open = open[:len(open)-1] {
		i = open[len(open)-1]
	}
	for depth := 0; i > 0 && (depth > 0 || !f.is(i-1, "; { }")); i-- {
		if f.is(i-1, ") ] |}") {
			depth++
		} else if syntax.Closing(f.text(i-1)) != "" {
			depth--
		}
	}
	return i
}

var arrowReasons = map[string]string{
	"<-": "a value is assigned with `<-`",
	"<$": "a distribution is sampled with `<$`",
	"<@": "a procedure is called with `<@`",
}

// arrows covers the wrong mark between a statement's variable and its value.
func arrows(f *fault) (remedies []remedy) {
	isCall := reply.AssignsCall(f.Message)
	if !f.inModule() || !f.unreadable && !isCall && reply.MistypedWords(f.Message) == nil && f.sort != reply.SortProcedure {
		return nil
	}
	start := f.statementStart(f.at)
	depth, i := len(f.open(start)), start
	for i <= f.at+1 && (!f.is(i, "= := <- <$ <@ =$") || len(f.open(i)) != depth) {
		i++
	}
	namesProcedure := f.token(i+1).Kind == source.UpperIdent && f.is(i+2, ". (")
	if i > f.at+1 || f.is(start, "proc module return") || f.text(i) == "<@" && namesProcedure {
		return nil
	}
	// What another guess has written is no ground for this one.
	if n := len(f.applied); n > 0 && f.applied[n-1].guess && f.left.Start > f.tokens[i].Start && !isCall {
		return nil
	}
	wrong, arrows := f.tokens[i].Span, []string{"<-", "<$", "<@"}
	switch {
	case f.text(i) == "=$":
		arrows = []string{"<$"}
	case f.text(i+1) == "$":
		wrong.End, arrows = f.tokens[i+1].End, []string{"<$"}
	case isCall:
		arrows = []string{"<@"}
	case namesProcedure:
		arrows = []string{"<@", "<-", "<$"}
	case f.isDistribution(i + 1): // a variable with no type would take it as its value
		arrows = []string{"<$", "<-"}
	}
	for _, arrow := range arrows {
		r := remedy{reason: arrowReasons[arrow], title: "Write " + quote(arrow), edits: edits(replace(wrong, arrow)), certain: isCall}
		if next := f.src.Text[wrong.End:]; !strings.HasPrefix(next, " ") && wrong != f.tokens[i].Span {
			r.edits[0].Text += " "
		}
		r.code, r.guess = diag.CodeTypeMismatch, len(arrows) > 1 && f.is(i, "<- <$ <@")
		remedies = append(remedies, r)
	}
	return remedies
}

func (f *fault) isDistribution(i int) bool {
	if f.text(i) == "{0,1}" || f.text(i) == "[" && f.is(f.nextOf(i, ".. ; ]"), "..") {
		return true
	}
	return f.finder != nil && slices.ContainsFunc(f.scope().All(index.Operator, f.text(i)), func(d *index.Decl) bool {
		result := d.Node().Type()
		for result.Is(syntax.TypeArrow) {
			result = result.Right()
		}
		return result.Label() == "distr"
	})
}

// unsampled covers a variable that was assigned a distribution, which shows only where it is used.
func unsampled(f *fault) (remedies []remedy) {
	const most = 6
	if !f.inModule() || !slices.ContainsFunc(reply.MistypedWords(f.Message), func(word string) bool { return strings.HasSuffix(word, "distr") }) {
		return nil
	}
	for i := f.lastOf(f.at, "<- proc"); f.text(i) == "<-" && len(remedies) < most; i = f.lastOf(i, "<- proc") {
		remedies = append(remedies, remedy{
			code: diag.CodeTypeMismatch, reason: arrowReasons["<$"], title: "Write `<$`", edits: edits(f.put(i, "<$")), cause: f.tokens[i].Span, guess: true,
		})
	}
	return remedies
}

// procedureBody returns the brace that opens the procedure around a token, or -1.
func (f *fault) procedureBody(i int) int {
	for _, brace := range slices.Backward(f.open(i)) {
		if f.text(brace) == "{" && f.text(brace-1) == "=" && f.is(f.lastOf(brace, "proc module"), "proc") {
			return brace
		}
	}
	return -1
}

// lastOf returns the last token before i that is one of some, or -1.
func (f *fault) lastOf(i int, texts string) int {
	for i--; i >= 0 && !f.is(i, texts); {
		i--
	}
	return i
}

// nextOf returns the first token from i on that is one of some, or the last of all.
func (f *fault) nextOf(i int, texts string) int {
	for i < len(f.tokens)-1 && !f.is(i, texts) {
		i++
	}
	return i
}

// declaring adds a `var` after those that open a procedure.
func (f *fault) declaring(body int, declaration string) source.Edit {
	i := body + 1
	for f.text(i) == "var" {
		i = f.nextOf(i+1, ";") + 1
	}
	return source.Insertion(f.src.PastComments(f.token(i-1).End), f.gapBefore(i)+declaration+";")
}

func undeclaredVariable(f *fault) []remedy {
	body := f.procedureBody(f.at)
	if f.sort != reply.SortVariable || body < 0 || strings.Contains(f.name, ".") {
		return nil
	}
	return []remedy{{
		code: diag.CodeUnknownName, reason: f.name + " is not declared: a local variable needs a `var` at the start of its procedure",
		title: "Add `var " + f.name + ";`", edits: edits(f.declaring(body, "var "+f.name)),
	}}
}

func lateVariable(f *fault) []remedy {
	body := f.procedureBody(f.at)
	if !f.unreadable || f.text(f.at) != "var" || body < 0 || !f.is(f.at-1, "; { }") {
		return nil
	}
	end := f.nextOf(f.at, "; <- <$ <@ = :=")
	if end <= f.at+1 {
		return nil
	}
	declaration := f.src.Slice(source.Span{Start: f.tokens[f.at].Start, End: f.tokens[end-1].End})
	r := remedy{reason: "every `var` comes before the first statement of its procedure", title: "Move the `var` up", certain: true}
	if r.edits = edits(f.declaring(body, declaration), f.remove(f.at, end)); f.text(end) != ";" {
		names := source.Span{Start: f.tokens[f.at+1].Start, End: f.tokens[min(f.nextOf(f.at, ":"), end)-1].End}
		r.edits[1] = replace(source.Span{Start: f.tokens[f.at].Start, End: f.tokens[end-1].End}, f.src.Slice(names))
	}
	return []remedy{r}
}

func earlyReturn(f *fault) []remedy {
	body, open := f.procedureBody(f.at), f.open(f.at)
	if !f.unreadable || body < 0 {
		return nil
	}
	nested := f.text(f.at) == "return" && (open[len(open)-1] != body && f.is(f.at-1, "; { }") || f.text(f.at-1) == "else" ||
		f.text(f.at-1) == ")" && f.is(f.statementStart(f.at), "if while") && f.lastOf(f.at, "<- <$ <@") < f.statementStart(f.at))
	followed := f.text(f.at-1) == ";" && f.text(f.statementStart(f.at-1)) == "return" && !f.is(f.at, "proc ; .")
	if !nested && !followed {
		return nil
	}
	return []remedy{{reason: "`return` can only be the last statement of a procedure: keep the result in a variable, and return that at the end", certain: true}}
}

// nestedCall moves a call out of an expression, to just before its statement.
func nestedCall(f *fault) []remedy {
	body := f.procedureBody(f.at)
	if f.sort != reply.SortOperator || body < 0 || f.scope().Lookup(index.Procedure, f.name) == nil {
		return nil
	}
	r := remedy{code: diag.CodeTypeMismatch, reason: f.name + " is a procedure, which no expression can call: call it first, with `<@`", certain: true}
	start := f.statementStart(f.at)
	// A loop's condition is evaluated again, and what follows a condition is not always run.
	isPlain := !f.is(start, "while if elif else var match") || f.text(start) == "if" && slices.Contains(f.open(f.at), start+1)
	for call := range f.tree().All(syntax.Apply) {
		if call.Start != f.Span.Start || !isPlain || len(call.Arguments()) != 1 {
			continue
		}
		fresh := "r"
		for n := 1; slices.ContainsFunc(f.tokens, func(t source.Token) bool { return t.Text == fresh }); n++ {
			fresh = fmt.Sprint("r", n)
		}
		r.title = "Call " + f.name + " first"
		r.edits = edits(f.declaring(body, "var "+fresh), source.Insertion(f.tokens[start].Start, fresh+" <@ "+f.src.Slice(call.Span)+";"+f.gapBefore(start)), replace(call.Span, fresh))
	}
	return []remedy{r}
}

// modules lists those that need no qualifier at the fault, the latest first.
func (f *fault) modules() (names []string) {
	for binder := range f.tree().All(syntax.ModuleBinder) {
		names = append(names, binder.Text)
	}
	for _, d := range f.scope().Unqualified(index.Module) {
		names = append(names, d.Name)
	}
	return names
}

func unappliedFunctor(f *fault) []remedy {
	const most = 12
	qualifiers, _ := syntax.SplitName(f.name)
	if f.sort != reply.SortProcedure || len(qualifiers) == 0 || f.Span.Start+len(f.name) != f.Span.End {
		return nil
	}
	scope := f.scope()
	functor := scope.Qualifier(qualifiers)
	if functor == nil || scope.Lookup(index.Procedure, f.name) == nil {
		return nil
	}
	parameters := functor.Parameters()
	if len(parameters) == 0 && functor.Target() != nil && functor.Target().Kind == index.ModuleType {
		parameters = functor.Target().Parameters()
	}
	if len(parameters) == 0 {
		return nil
	}
	var wanted []string
	for _, p := range parameters {
		wanted = append(wanted, p.File.Source.Slice(p.Span))
		if p.Target() != nil {
			wanted[len(wanted)-1] += " : " + p.Target().Name
		}
	}
	name := strings.Join(qualifiers, ".")
	reason := fmt.Sprintf("%s takes an oracle or another module, (%s), and has no procedures until it is applied", name, strings.Join(wanted, ", "))
	remedies := []remedy{{code: diag.CodeUnknownName, reason: reason, certain: true}}
	for _, module := range f.modules() {
		if r := remedies[0]; len(parameters) == 1 && module != name && len(remedies) <= most {
			r.title, r.edits = "Write "+quote(name+"("+module+")"), edits(source.Insertion(f.Span.Start+len(name), "("+module+")"))
			r.guess, r.rival = true, true
			remedies = append(remedies, r)
		}
	}
	return remedies
}

// missingProcedure copies the header from the module type.
func missingProcedure(f *fault) []remedy {
	moduleType, name, ok := reply.MissingProcedure(f.Message)
	end := len(f.tokens) - 2
	if !ok || f.finder == nil || !f.inModule() || f.text(end) != "}" {
		return nil
	}
	scope := f.scope()
	declared := scope.Members(scope.Lookup(index.ModuleType, moduleType), index.Procedure, name)
	if len(declared) == 0 {
		return nil
	}
	header, _, _ := strings.Cut(declared[0].File.Source.Slice(declared[0].Extent), "{")
	header, body := strings.TrimSpace(header), " = { return witness; }"
	if declared[0].Node().Type().Label() == "unit" {
		body = " = { }"
	}
	gap := f.gapBefore(end)
	if f.startsLine(end) {
		gap += "  "
	}
	return []remedy{{
		code: diag.CodeTypeMismatch, reason: "the module type " + moduleType + " asks for " + quote(header),
		title: "Add `proc " + name + "`", edits: edits(source.Insertion(f.tokens[end-1].End, gap+header+body)),
	}}
}
