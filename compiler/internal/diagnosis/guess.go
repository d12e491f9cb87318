package diagnosis

import (
	"slices"
	"strconv"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// search guesses a fix where the rule had none. The guesses that keep most of what was written come first.
func (q *inquiry) search() {
	if q.ir == nil || q.SkipFixes || q.isSlow() {
		return
	}
	guesses := []func(){
		q.guessArguments, q.guessPatterns, q.guessPositions, q.guessPrelude, q.guessLaterGoal,
		q.guessSelection, q.guessLemma, q.guessTactic, q.guessNeedless, q.guessCloser,
	}
	if q.found.Code == diag.CodeUnknownName { // no other change makes the name known
		guesses = []func(){q.guessNeedless, q.guessCloser}
	}
	for _, guess := range guesses {
		if !q.mended() {
			guess()
		}
	}
}

// arguments is the proof term of a use, as text that can be rearranged.
type arguments struct {
	chain.Use
	written []string
	span    source.Span
}

// writtenArguments returns the proof terms of the failing part.
func (q *inquiry) writtenArguments() []arguments {
	var all []arguments
	for _, use := range q.uses() {
		if use.Term == nil || q.ir.Library.Lemma(use.Name.Text) == nil {
			continue
		}
		a := arguments{Use: use, span: source.Span{Start: use.Name.End, End: use.Name.End}}
		for i := range use.Arguments() {
			span := use.ArgumentSpan(q.Sentence.Tokens(), i)
			a.written, a.span.End = append(a.written, q.Sentence.Text(span)), span.End
		}
		all = append(all, a)
	}
	return all
}

func (q *inquiry) withArguments(a arguments, list []string) proposal {
	term := strings.Join(slices.Concat([]string{q.Sentence.Text(a.Name.Span)}, list), " ")
	edit := source.Edit{Span: a.span, Text: " " + strings.Join(list, " ")}
	if len(a.written) == 0 || len(list) == 0 {
		edit = a.Replace(term)
	}
	return proposal{"Replace with " + quote(term), []source.Edit{edit}}
}

// swapsArguments reports whether the step passes with two arguments of a fact exchanged, and if so says that.
func (q *inquiry) swapsArguments() bool {
	const most = 6
	misfits := []string{codeTermMismatch, codeBindingMismatch, diag.CodeRestriction, diag.CodeTypeMismatch, codeNoMatch}
	if q.ir == nil || q.SkipFixes || !slices.Contains(misfits, q.found.Code) {
		return false
	}
	for _, a := range q.writtenArguments() {
		for j := range min(len(a.written), most) {
			for i := range j {
				list := slices.Clone(a.written)
				list[i], list[j] = list[j], list[i]
				if q.guess(sentencePasses, q.withArguments(a, list)) {
					q.say(q.found.Code, "the arguments %s and %s of %s are swapped: EasyCrypt accepts them the other way round",
						quote(list[j]), quote(list[i]), a.Name.Text)
					return true
				}
			}
		}
	}
	return false
}

// guessArguments skips, drops or leaves open some arguments, and then supplies a module or a memory.
func (q *inquiry) guessArguments() {
	const holes = 4
	var skipping, dropping, supplying []proposal
	for _, a := range q.writtenArguments() {
		for i := range a.written {
			for n := 1; n <= holes && len(a.written)+n <= len(q.ir.Library.Lemma(a.Name.Text).Parameters); n++ {
				skipping = append(skipping, q.withArguments(a, slices.Concat(a.written[:i], slices.Repeat([]string{"_"}, n), a.written[i:])))
			}
			skipping = append(skipping, q.withArguments(a, slices.Concat(a.written[:i], a.written[i+1:])))
			dropping = append(dropping, q.withArguments(a, slices.Concat(a.written[:i], []string{"_"}, a.written[i+1:])))
		}
		for i := range slices.Backward(a.written) {
			dropping = append(dropping, q.withArguments(a, a.written[:i]))
		}
		for _, h := range q.ir.Goal.Hypotheses {
			if h.Role == goal.Module || h.Role == goal.Memory {
				supplying = append(supplying, q.withArguments(a, slices.Concat([]string{h.Name}, a.written)))
			}
		}
	}
	_ = q.guess(sentencePasses, skipping...) || q.guess(sentencePasses, dropping...) || q.guess(sentencePasses, supplying...)
}

// guessPositions changes the side and the code positions of a tactic on programs.
func (q *inquiry) guessPositions() {
	if len(q.ir.Goal.Programs) == 0 || q.part.Kind != chain.Tactic {
		return
	}
	tactic := q.step.Tactic
	var numbers []*syntax.Node
	var counts, near []proposal
	for _, kid := range tactic.Kids {
		if other := map[string]string{"{1}": "{2}", "{2}": "{1}"}[kid.Label()]; kid.Is(syntax.Word) && other != "" {
			near = append(near, q.changing(tactic.Span, source.Edit{Span: kid.Span, Text: other}))
		} else if kid.Is(syntax.Number) {
			numbers = append(numbers, kid)
		}
	}
	if tactic.Text == "swap" {
		blocks, short := q.partialSwaps(numbers)
		_ = q.guess(proofAdvances, append(near, q.otherSwaps(numbers)...)...) || q.first(blocks) || q.first(short)
		return
	}
	if slices.Contains([]string{codeInvalidPosition, codeWrongArity, codeWrongSide, codeGoalShape}, q.found.Code) {
		counts = q.otherCounts(numbers)
	}
	_ = q.guess(sentencePasses, counts...) || q.guess(sentencePasses, near...)
}

// otherCounts proposes one position for each program, and none beyond its end.
func (q *inquiry) otherCounts(numbers []*syntax.Node) []proposal {
	sides := q.sides()
	if len(numbers) == 0 || len(numbers) > 2 {
		return nil
	}
	var proposals []proposal
	for first := range numbers {
		var positions []string
		for i, side := range sides {
			n, _ := strconv.Atoi(numbers[min(first+i, len(numbers)-1)].Text)
			positions = append(positions, strconv.Itoa(min(n, len(q.program(side).Statements))))
		}
		span := source.Span{Start: numbers[0].Start, End: numbers[len(numbers)-1].End}
		proposals = append(proposals, q.changing(q.step.Tactic.Span, source.Edit{Span: span, Text: strings.Join(positions, " ")}))
	}
	return proposals
}

// move reads "swap position offset". The span holds both.
func (q *inquiry) move(numbers []*syntax.Node) (span source.Span, position, offset int, ok bool) {
	if len(numbers) != 2 {
		return span, 0, 0, false
	}
	span = source.Span{Start: numbers[0].Start, End: numbers[1].End}
	position, _ = strconv.Atoi(numbers[0].Text)
	offset, err := strconv.Atoi(strings.ReplaceAll(q.Sentence.Text(source.Span{Start: numbers[0].End, End: span.End}), " ", ""))
	return span, position, offset, err == nil
}

// otherSwaps proposes the moves that a miscount of the statements may have stood for.
func (q *inquiry) otherSwaps(numbers []*syntax.Node) []proposal {
	span, position, offset, ok := q.move(numbers)
	if !ok {
		return nil
	}
	moves := [][2]int{{position, offset - position}, {position, -offset}} // the offset was meant as a position, or the other way
	for _, d := range []int{1, -1, 2, -2, 3, -3, 4, -4} {
		moves = append(moves, [2]int{position + d, offset - d}, [2]int{position + d, offset}, [2]int{position, offset + d})
	}
	var proposals []proposal
	for _, m := range moves {
		if m[0] > 0 && m[1] != 0 {
			proposals = append(proposals, q.changing(q.step.Tactic.Span, source.Edit{Span: span, Text: strconv.Itoa(m[0]) + " " + strconv.Itoa(m[1])}))
		}
	}
	return proposals
}

// partialSwaps proposes to take along the statements that the moved one cannot pass, or else to stop short of them.
func (q *inquiry) partialSwaps(numbers []*syntax.Node) (proposals, short []proposal) {
	span, position, offset, ok := q.move(numbers)
	for n := 1; ok && n < min(max(offset, -offset), maxProposals); n++ {
		first, last, rest := position, position+n, offset-n
		if offset < 0 {
			first, last, rest = position-n, position, offset+n
		}
		text := "[" + strconv.Itoa(first) + ".." + strconv.Itoa(last) + "] " + strconv.Itoa(rest)
		proposals = append(proposals, q.changing(q.step.Tactic.Span, source.Edit{Span: span, Text: text}))
	}
	for n := 1; ok && n < min(max(offset, -offset), maxProposals); n++ {
		text := strconv.Itoa(position) + " " + strconv.Itoa(offset-n*offset/max(offset, -offset))
		short = append(short, proposal{"Move it only as far as it can go: " + quote(text), []source.Edit{{Span: span, Text: text}}})
	}
	return proposals, short
}

// kindred lists the tactics that take the same arguments as one, and are easily taken for it.
var kindred = map[string][]string{
	"apply": {"rewrite", "conseq"}, "exact": {"rewrite", "conseq"}, "rewrite": {"apply"}, "case": {"elim"}, "elim": {"case"},
	"byequiv": {"byphoare"}, "byphoare": {"byequiv"}, "call": {"conseq"}, "ring": {"field", "algebra"}, "field": {"ring"},
}

func (q *inquiry) guessTactic() {
	var proposals []proposal
	for _, other := range kindred[q.step.Tactic.Label()] {
		proposals = append(proposals, q.changing(q.step.Tactic.Span, source.Edit{Span: q.step.Keyword(), Text: other}))
	}
	if q.part.Kind == chain.Argument && q.part.Earlier != "" && q.part.End == q.step.Tactic.End {
		proposals = append(proposals, q.changing(q.step.Tactic.Span, source.Insertion(q.part.Previous, "; apply")))
	}
	q.guess(proofAdvances, proposals...)
}

// guessSelection keeps the failing part from those of its goals that are not its own, such as side conditions.
func (q *inquiry) guessSelection() {
	switch {
	case !q.several:
	case q.part.Earlier != "":
		var proposals []proposal
		for _, mark := range []string{"//", "1:/#", "1,2:/#", "1..3:/#"} {
			proposals = append(proposals, q.changing(q.step.Span, source.Insertion(q.part.Start, mark+" ")))
		}
		q.first(proposals)
	default:
		_ = q.guess(sentencePasses, q.preparing("trivial")...) ||
			q.guess(proofAdvances, q.changing(q.step.Span, source.Insertion(q.step.Start, "last ")), q.changing(q.step.Span, source.Insertion(q.step.Start, "first ")))
	}
}
