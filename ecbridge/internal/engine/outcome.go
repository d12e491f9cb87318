package engine

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"ecls/compiler"
	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

// outcome is a snapshot's verdicts at one moment, with one error for each cause.
type outcome struct {
	// judged is the snapshot's count at that moment.
	judged int

	verdicts    []*verdict
	open        []bool
	diagnostics []compiler.Diagnostic
}

func (o *outcome) trace(s *snapshot, static []compiler.Diagnostic) {
	o.holdBack()
	failures, others := s.failures(s.items, o.verdicts)
	for _, finding := range static {
		switch {
		case o.overrules(s, finding):
		case finding.Severity == compiler.SeverityError || finding.Code == compiler.CodeUnknownName:
			failures = append(failures, compiler.Failure{Finding: finding, Sentence: finding.Span})
		default:
			o.diagnostics = append(o.diagnostics, finding)
		}
	}
	var follows []bool
	var blocked []compiler.Blocked
	s.advise(func() { follows, blocked = s.analysis.Trace(failures, o.reach(s, failures)) })
	for i, failure := range failures {
		if follows == nil || !follows[i] {
			o.diagnostics = append(o.diagnostics, failure.Finding)
		}
	}
	for _, b := range blocked {
		o.diagnostics = append(o.diagnostics, b.Hint)
		if at := s.itemAt(b.Span.Start); at >= 0 && s.items[at].Start == b.Span.Start && o.verdicts[at] != nil {
			copied := *o.verdicts[at]
			copied.blocked, o.verdicts[at] = true, &copied
			delete(others, at)
		}
	}
	for _, at := range slices.Sorted(maps.Keys(others)) {
		o.diagnostics = append(o.diagnostics, others[at]...)
	}
	slices.SortStableFunc(o.diagnostics, func(a, b compiler.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
}

// reach says how far to trace. While work goes on that is only as far as anything is known,
// so that the error of a keystroke does not wait for a walk over all the text below it.
func (o *outcome) reach(s *snapshot, failures []compiler.Failure) int {
	if !slices.Contains(o.open, true) {
		return s.wish.limit
	}
	end := 0
	for i, v := range slices.Backward(o.verdicts) {
		if v != nil {
			end = s.items[i].End
			break
		}
	}
	for _, failure := range failures {
		end = max(end, failure.Sentence.End)
	}
	return min(end+1, s.wish.limit)
}

// holdBack hides a verdict that was reached behind an error which has no final verdict yet, since it may depend on that.
func (o *outcome) holdBack() {
	gaps, waiting := 0, false
	for i, v := range o.verdicts {
		if v != nil && waiting && v.Gaps > gaps {
			o.verdicts[i], o.open[i] = nil, true
		}
		if waiting = waiting || o.open[i] && (v == nil || !v.Diagnosed); v.isGap() {
			gaps++
		}
	}
}

// Static findings with these codes say what EasyCrypt does not.
var ownCodes = []string{compiler.CodeAdmitted, compiler.CodeUnfinishedProof, compiler.CodeEnvironment, codeEncoding, plan.CodeNotRun, plan.CodeWeakChecking}

// overrules reports whether the checker has judged the sentence that a static finding is about.
func (o *outcome) overrules(s *snapshot, finding compiler.Diagnostic) bool {
	at := s.itemAt(finding.Span.Start)
	if at < 0 || o.verdicts[at] == nil || finding.Span.Start >= s.items[at].End || slices.Contains(ownCodes, finding.Code) {
		return false
	}
	item, failure := &s.items[at], o.verdicts[at].Failure
	if head := item.Head.Sentence.Head; failure == nil && (head == "section" || head == "theory" || head == "abstract") {
		return false // EasyCrypt accepts the opening of one that is never closed.
	}
	steps, _ := item.Steps()
	return finding.Span.Start < steps[len(o.verdicts[at].Micros)-1].Sentence.End
}

// failures lists what the checker has rejected, and apart for each item what else has been found.
func (w *work) failures(items []plan.Item, verdicts []*verdict) (failures []compiler.Failure, others map[int][]compiler.Diagnostic) {
	others = map[int][]compiler.Diagnostic{}
	for i, v := range verdicts {
		if v == nil || v.isClean() {
			continue
		}
		item, refused := &items[i], v.Refused != ""
		if others[i] = v.diagnostics(w.Source, item); v.Failure != nil {
			steps, _ := item.Steps()
			failure := compiler.Failure{Finding: others[i][0], Sentence: steps[v.Failure.Step].Sentence.Span, Message: v.Failure.Message}
			for _, span := range v.LeftOut {
				failure.LeftOut = append(failure.LeftOut, span.Shift(failure.Sentence.Start))
			}
			if item.Opener != nil {
				failure.Sentence = item.Span
			}
			if failure.Message == v.Refused {
				failure.LeftOut, refused = []source.Span{item.Span}, false
			}
			failures, others[i] = append(failures, failure), others[i][1:]
		}
		if refused && item.Proof != nil {
			failures = append(failures, compiler.Failure{
				Finding: checkerError(item.Proof.NameSpan, v.Refused), Sentence: item.Proof.Statement.Span, Message: v.Refused, LeftOut: []source.Span{item.Span},
			})
		}
	}
	return failures, others
}

// gapVerdicts turns what a checker has gone without into verdicts on the first count items. It returns nil if that is nothing.
func (w *work) gapVerdicts(count int, gaps []pool.Gap) []*verdict {
	if len(gaps) == 0 {
		return nil
	}
	byKey := map[pool.Key]pool.Gap{}
	for _, gap := range gaps {
		byKey[gap.Key] = gap
	}
	verdicts := make([]*verdict, count)
	for i := range verdicts {
		item := &w.Items[i]
		if gap, ok := byKey[item.Head.Key]; ok {
			verdicts[i] = &verdict{Failure: &remark{0, gap.Failure.Start, gap.Failure.End, gap.Failure.Message}}
			verdicts[i].leaveOut(item.Head.Sentence, gap.Lost)
		} else if gap, ok := byKey[item.After.Key]; ok && item.Proof != nil {
			verdicts[i] = &verdict{Refused: gap.Failure.Message}
		}
	}
	return verdicts
}

// blocker returns the failure that blocks the last of the items that these verdicts are on, or nil.
func (w *work) blocker(verdicts []*verdict) (cause *compiler.Failure) {
	item := &w.Items[len(verdicts)-1]
	failures, _ := w.failures(w.Items, verdicts)
	w.advise(func() {
		_, blocked := w.analysis.Trace(failures, item.End)
		if last := len(blocked) - 1; last >= 0 && blocked[last].Span == item.Span {
			cause = &failures[blocked[last].Cause]
		}
	})
	return cause
}

// obstruction returns a *compiler.Rejection if no proof of a lemma could count: because it depends
// on a sentence above that EasyCrypt rejects, or because EasyCrypt would not add it.
func (w *work) obstruction(ctx context.Context, lane *pool.Lane, item *plan.Item) error {
	stated, err := lane.Run(ctx, item.Head, pool.Want{})
	if err != nil {
		return w.explain(err)
	}
	if above := w.gapVerdicts(w.Find(item.Start), stated.Gaps); above != nil {
		own := &verdict{}
		if failure := stated.Failure; failure != nil {
			own.Failure = &remark{0, failure.Start, failure.End, failure.Message}
			own.leaveOut(item.Proof.Statement, nil)
		}
		if cause := w.blocker(append(above, own)); cause != nil {
			sentence, _ := w.Source.SentenceAt(cause.Finding.Span.Start)
			return &checker.Rejection{Sentence: sentence, Span: cause.Finding.Span, Message: cause.Message}
		}
	}
	if !stated.Accepted() {
		return nil
	}
	added, err := lane.Run(ctx, item.After, pool.Want{})
	if err != nil || added.Accepted() {
		return w.explain(err)
	}
	return &checker.Rejection{Sentence: item.Proof.Statement, Span: item.Proof.NameSpan, Message: added.Failure.Message}
}
