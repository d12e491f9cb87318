// Package gate alone says that a script proves a lemma.
//
// It first parses the script, and lets through only the tactics that it knows. It then replays the
// file's text, as it will be written, in a checker that has run no agent's text. The pool and the
// process underneath require strict mode and a step of exactly one state for every sentence.
package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Refusal says why a script is no proof.
type Refusal struct {
	// Sentence is the sentence at fault, if there is one.
	Sentence string
	// Step says which sentence of the script that is, counting from 1. It is 0 if it is none of them.
	Step   int
	Reason string
	// Unknown means that nothing is wrong but that ecls cannot read the sentence. EasyCrypt may say more about it.
	Unknown bool
}

func (r *Refusal) Error() string {
	if r.Sentence == "" {
		return r.Reason
	}
	return fmt.Sprintf("%s, in `%.200s`", r.Reason, r.Sentence)
}

// Screen returns a *Refusal unless script is only whole sentences of known tactics, none of which admits or writes.
func Screen(script string) error {
	src := source.New(script)
	if src.UnclosedComment >= 0 {
		return &Refusal{Reason: "a comment is not closed"}
	}
	for i, sentence := range src.Sentences {
		if reason := objection(sentence); reason != "" {
			return &Refusal{Sentence: src.Slice(sentence.Span), Step: i + 1, Reason: reason}
		}
	}
	for i, sentence := range src.Sentences {
		if word, found := unknownWord(src, sentence); found {
			reason := fmt.Sprintf("a script holds only the tactics that ecls knows, and it cannot read this from `%.40s` on", word)
			return &Refusal{Sentence: src.Slice(sentence.Span), Step: i + 1, Reason: reason, Unknown: true}
		}
	}
	return nil
}

// unknownWord returns the word at which a sentence, at any depth, stops being made of known tactics.
func unknownWord(src *source.Source, sentence source.Sentence) (string, bool) {
	tree, err := syntax.Sentence(src.Tokens(sentence.Span))
	if unread, ok := errors.AsType[*syntax.Error](err); ok {
		return cmp.Or(src.Slice(unread.Span), "."), true
	}
	return sentence.Head, sentence.Kind != source.Tactic || !tree.Is(syntax.Script)
}

func objection(sentence source.Sentence) string {
	switch {
	case sentence.Malformed:
		return "the text has an illegal character or an unclosed string"
	case sentence.Unterminated:
		return "the sentence does not end with a dot"
	case sentence.Admits:
		return "admit proves nothing"
	case sentence.Writes:
		return "a proof may not write a file or start a program"
	case sentence.ExpectsFail:
		return "fail proves nothing"
	case sentence.Kind != source.Tactic && sentence.Kind != source.Unknown:
		return "a script holds only tactics, and `" + sentence.Head + "` is none"
	}
	return ""
}

// Insert screens script, and returns the edit that makes it the proof and the version that results.
func Insert(src *source.Source, proof *source.Proof, script string) (source.Edit, *source.Source, error) {
	if err := Screen(script); err != nil {
		return source.Edit{}, nil, err
	}
	edit := src.ReplaceProof(proof, script, source.Qed)
	edited := src.Apply(edit)

	// The script has been read alone. It must read the same in its place, and leave the rest as it was.
	inserted := edited.ProofAt(proof.Start)
	if inserted == nil || inserted.Statement.Start != proof.Start || inserted.Ending != source.Qed || inserted.Admits() ||
		inserted.End != edit.Span.Start+len(edit.Text) ||
		len(inserted.Tactics()) != len(source.New(script).Sentences) {
		return source.Edit{}, nil, &Refusal{Reason: "the script does not read as this lemma's proof once it stands in the file"}
	}
	return edit, edited, nil
}

// Replay returns nil if EasyCrypt accepts every sentence of the lemma anew, and adds it at its own qed.
func Replay(ctx context.Context, lane *pool.Lane, item *plan.Item) error {
	steps, complete := item.Steps()
	if !complete {
		return &Refusal{Reason: "the proof has a sentence that ecls does not run"}
	}
	var last pool.Result
	for i, step := range steps {
		var err error
		var blocked *pool.Blocked
		// The statement is part of the spine, which is the file's own text.
		last, err = lane.Judge(ctx, step.Place, pool.Want{Fresh: i > 0})
		switch {
		case errors.As(err, &blocked):
			return refusalAt(item.Proof, blocked.Place, blocked.Error())
		case err != nil:
			return err
		case !last.Accepted():
			return refusalAt(item.Proof, step.Place, last.Failure.Message)
		}
	}
	if !reply.AddsLemma(last.Notices, item.Proof.Name) {
		return &Refusal{Reason: "EasyCrypt did not add the lemma " + item.Proof.Name + " at the end of the script"}
	}
	return nil
}

func refusalAt(proof *source.Proof, place *pool.Place, reason string) *Refusal {
	step := slices.Index(proof.Tactics(), place.Sentence) + 1
	return &Refusal{Sentence: place.Source.Slice(place.Sentence.Span), Step: step, Reason: reason}
}
