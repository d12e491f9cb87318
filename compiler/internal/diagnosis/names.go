package diagnosis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hbollon/go-edlib"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

type namespace struct {
	phrase, noun string
	kinds        index.Kind
}

var facts = namespace{"lemma", "lemma or hypothesis", index.Lemma}

// namespaces tells from a message what kind of thing a name had to be.
var namespaces = []namespace{
	facts,
	{"hypothesis", "hypothesis", 0},
	{"procedure", "procedure", index.Procedure},
	{"module-level", "module variable", index.Variable},
	{"module", "module", index.Module},
	{"type", "type", index.Type | index.ModuleType},
	{"theory", "theory", index.Theory},
	{"", "variable or operator", index.Operator | index.Variable},
}

// quoted returns the name that a message is about: the one in quotes, or else its last word.
func quoted(message string) string {
	if _, rest, found := strings.Cut(message, "`"); found {
		word, _, _ := strings.Cut(rest, " ")
		word = strings.TrimRight(word, ",:")
		return word[:max(len(word)-1, 0)]
	}
	return message[strings.LastIndexByte(message, ' ')+1:]
}

func (q *inquiry) unknownName() {
	_, message, found := strings.Cut(q.words, "not a valid formula: ")
	if !found {
		message = q.words
	}
	name := quoted(message)
	opening := message[:max(strings.IndexAny(message, "`:"), 0)]
	space := namespaces[slices.IndexFunc(namespaces, func(n namespace) bool { return strings.Contains(opening, n.phrase) })]
	if q.says("no matching operator") && (q.Place.Index.Lookup(index.Operator, name) != nil || !q.Place.Index.Complete()) {
		q.say(codeTypeMismatch, "no %s in scope takes arguments of these types", quote(name))
		return
	}
	if q.ir != nil && q.needsMemory(name) {
		return
	}
	if space.phrase == "" && slices.ContainsFunc(q.step.Uses(), func(u chain.Use) bool { return u.Name.Text == name }) {
		// EasyCrypt reads this place as a formula only because it found no lemma.
		space = namespace{noun: "lemma, hypothesis, variable or operator", kinds: space.kinds | index.Lemma}
	}
	q.sayUnknown(name, space)
}

// sayUnknown says that a name is not in scope, points to it, and offers those that it may stand for.
func (q *inquiry) sayUnknown(name string, space namespace) {
	q.say(diag.CodeUnknownName, "no %s is named %s here", space.noun, name)
	if q.Imports != nil && !q.SkipFixes {
		for _, fix := range q.Imports() {
			q.offerElsewhere(fix)
		}
	}
	span, located := q.spanOf(name)
	if located {
		q.found.Span = span
	}
	alike := q.lookAlikes(name, space.kinds)
	if len(alike) > 0 {
		q.add("In scope: %s", enumerate(alike[:min(len(alike), maxFixes)], "and"))
	}
	for _, other := range alike {
		if located && q.step.Tree == nil {
			q.offerElsewhere(diag.Fix{Title: "Replace with " + quote(other), Edits: []source.Edit{{Span: span, Text: other}}})
		}
	}
	if located && q.step.Tree != nil {
		q.offerNames(span, alike)
	}
}

// offerNames proposes other names for a span. Where the right name would then lack its arguments, it gets them too.
func (q *inquiry) offerNames(span source.Span, names []string) {
	var proposals []proposal
	for _, name := range names {
		proposals = append(proposals, q.replacing(span, name))
	}
	q.offer(proposals...)
	if len(q.found.Fixes) > 0 || q.ir == nil {
		return
	}
	for _, use := range q.step.Uses() {
		for _, name := range names {
			if a, ok := q.application(use, name); ok && use.Name.Span == span && len(q.found.Fixes) == 0 {
				proposals = q.rebindings(a, true)
				for i, p := range proposals {
					proposals[i].title = "Replace with " + quote(p.edits[len(p.edits)-1].Text)
				}
				q.offer(proposals...)
			}
		}
	}
}

// spanOf finds where the sentence spells a name, preferably in what EasyCrypt blames.
func (q *inquiry) spanOf(name string) (source.Span, bool) {
	text := q.Sentence.With()
	var spans []source.Span
	tokens := q.Sentence.Tokens()
	for i, token := range tokens {
		span := source.Span{Start: token.Start, End: token.Start + len(name)}
		ends := slices.ContainsFunc(tokens[i:], func(t source.Token) bool { return t.End == span.End })
		if strings.HasPrefix(text[token.Start-q.Sentence.Start:], name) && ends {
			spans = append(spans, span)
		}
	}
	if len(spans) == 0 {
		return source.Span{}, false
	}
	return spans[max(0, slices.IndexFunc(spans, func(s source.Span) bool { return s.Start >= q.Span.Start }))], true
}

// lookAlikes lists the names in scope that are a few slips away from a name, or that only lack its qualifier.
func (q *inquiry) lookAlikes(name string, kinds index.Kind) []string {
	var known []string
	if q.ir != nil {
		for _, h := range q.ir.Goal.Hypotheses {
			if h.Role == goal.Fact && kinds&index.Lemma != 0 || h.Role != goal.Fact && kinds != index.Lemma || kinds == 0 {
				known = append(known, h.Name)
			}
		}
		for _, program := range q.ir.Goal.Programs {
			for _, variable := range program.Variables {
				known = append(known, variable.Text)
			}
		}
	}
	qualifiers, base := syntax.SplitName(name)
	if len(qualifiers) > 0 {
		for _, d := range q.Place.Index.AllMembers(q.Place.Index.Qualifier(qualifiers), kinds) {
			known = append(known, syntax.JoinName(qualifiers, d.Name))
		}
	}
	for _, visible := range q.Place.Index.Visible(kinds) {
		known = append(known, visible.Name)
	}
	return nearest(base, slices.DeleteFunc(known, func(other string) bool { return other == name }))
}

// nearest returns the names whose last part is closest to a word. Names that are equally close keep their order.
func nearest(word string, names []string) []string {
	const most, lettersPerSlip = 6, 4
	allowed := min(1+len(word)/lettersPerSlip, 2)
	distances := map[string]int{}
	var near []string
	for _, name := range names {
		_, base := syntax.SplitName(name)
		if _, seen := distances[name]; seen || len(base) > len(word)+allowed || len(base) < len(word)-allowed {
			continue
		}
		if distances[name] = slips(word, base); distances[name] <= allowed && distances[name] < len(word) {
			near = append(near, name)
		}
	}
	slices.SortStableFunc(near, func(a, b string) int { return cmp.Compare(distances[a], distances[b]) })
	return near[:min(len(near), most)]
}

// slips counts the letters added, dropped, changed or swapped between two words.
func slips(a, b string) int { return edlib.OSADamerauLevenshteinDistance(a, b) }

// needsMemory explains a name that is a program variable, where the formula has no memory or the wrong one for it.
func (q *inquiry) needsMemory(name string) bool {
	var memories []string
	for _, program := range q.ir.Goal.Programs {
		if slices.ContainsFunc(program.Variables, func(v *syntax.Node) bool { return v.Text == name }) {
			memories = append(memories, program.Memory)
		}
	}
	if q.Place.Index.Lookup(index.Variable, name) != nil {
		memories = q.memories()
	} else if len(memories) == 0 {
		return false
	}
	q.say(codeWrongMemory, "%s is a program variable, which has a value only in a memory", name)
	if len(memories) > 0 {
		q.add("It is in %s", enumerate(memories, "and"))
	}
	if slices.Contains([]string{"call", "proc"}, q.step.Tactic.Label()) && q.Place.Index.Lookup(index.Variable, name) == nil {
		q.add("The formula of %s is about the procedure called, which cannot see the caller's variables", q.tactic())
	}
	if span, ok := q.spanOf(name); ok {
		q.offerMemories(span, memories)
	}
	return true
}

// offerMemories proposes each memory for a variable, in place of the one that it has.
func (q *inquiry) offerMemories(variable source.Span, memories []string) {
	name := q.Sentence.Text(variable)
	for side := range q.step.Tree.All(syntax.Side) {
		if side.Operand().Span == variable {
			variable = side.Span
		}
	}
	proposals := []proposal{q.replacing(variable, name)}
	for _, memory := range memories {
		proposals = append(proposals, q.replacing(variable, name+"{"+strings.TrimPrefix(memory, "&")+"}"))
	}
	q.offer(proposals...)
}

// memories lists those that a formula can name here.
func (q *inquiry) memories() []string {
	g := q.ir.Goal
	var names []string
	switch {
	case g.Kind == goal.Equiv || g.Kind == goal.Eager:
		names = []string{"&1", "&2"}
	case g.Kind != goal.Plain:
		names = []string{"&hr"}
	}
	for _, h := range g.Hypotheses {
		if h.Role == goal.Memory && !slices.Contains(names, h.Name) {
			names = append(names, h.Name)
		}
	}
	return names
}

func (q *inquiry) memory() {
	if q.says("unknown program variable", "no active memory") && q.needsMemory(cmp.Or(quotedAfter(q.words, "):"), q.blamed())) {
		return
	}
	memories := q.memories()
	if len(memories) == 0 {
		q.say(codeWrongMemory, "no memory is in scope: this is %s", describeGoal(q.ir))
		return
	}
	q.say(codeWrongMemory, "in scope here: %s", enumerate(memories, "and"))
	wrong := strings.TrimPrefix(quoted(q.words), "&")
	for n := range q.step.Tree.All(syntax.Side, syntax.Memory) {
		switch {
		case n.Is(syntax.Side) && n.Text == wrong:
			q.say(codeWrongMemory, "there is no memory &%s here, only %s", wrong, enumerate(memories, "and"))
			q.offerMemories(n.Operand().Span, memories)
		case n.Text == "&"+wrong:
			q.say(codeWrongMemory, "there is no memory &%s here, only %s", wrong, enumerate(memories, "and"))
			q.offerNames(n.Span, memories)
		}
	}
}

func quotedAfter(message, mark string) string {
	if _, rest, found := strings.Cut(message, mark); found {
		return quoted(rest)
	}
	return ""
}
