// Package gate alone says that a script proves a lemma.
//
// It first reads the script token by token and lets only tactics through. It then replays the
// file's text, as it will be written, in a checker that has run no agent's text. The pool and the
// process underneath require strict mode and a step of exactly one state for every sentence.
package gate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
)

// Refusal says why a script is no proof.
type Refusal struct {
	// Sentence is the sentence at fault, if there is one.
	Sentence string
	Reason   string
}

func (r *Refusal) Error() string {
	if r.Sentence == "" {
		return r.Reason
	}
	return fmt.Sprintf("%s, in `%.200s`", r.Reason, r.Sentence)
}

// Screen returns a *Refusal unless script is only whole tactic sentences, none of which admits or writes.
func Screen(script string) error {
	src := compiler.NewSource(script)
	if src.UnclosedComment >= 0 {
		return &Refusal{Reason: "a comment is not closed"}
	}
	for _, sentence := range src.Sentences {
		if reason := objection(sentence); reason != "" {
			return &Refusal{src.Slice(sentence.Span), reason}
		}
	}
	return nil
}

func objection(sentence compiler.Sentence) string {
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
	case sentence.Kind != compiler.SentenceTactic && sentence.Kind != compiler.SentenceUnknown:
		return "a script holds only tactics, and `" + sentence.Head + "` is none"
	}
	return ""
}

// Insert screens script, and returns the edit that makes it the proof and the version that results.
func Insert(src *compiler.Source, proof *compiler.Proof, script string) (compiler.Edit, *compiler.Source, error) {
	if err := Screen(script); err != nil {
		return compiler.Edit{}, nil, err
	}
	edit := src.ReplaceProof(proof, script, compiler.EndQed)
	edited := src.Apply(edit)

	// The script has been read alone. It must read the same in its place, and leave the rest as it was.
	inserted := edited.ProofAt(proof.Start)
	if inserted == nil || inserted.Statement.Start != proof.Start || inserted.Ending != compiler.EndQed || inserted.Admits() ||
		inserted.End != edit.Span.Start+len(edit.Text) ||
		len(inserted.Tactics()) != len(compiler.NewSource(script).Sentences) {
		return compiler.Edit{}, nil, &Refusal{Reason: "the script does not read as this lemma's proof once it stands in the file"}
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
			return &Refusal{blocked.Place.Source.Slice(blocked.Place.Sentence.Span), blocked.Error()}
		case err != nil:
			return err
		case !last.Accepted():
			return &Refusal{step.Place.Source.Slice(step.Place.Sentence.Span), last.Failure.Message}
		}
	}
	if !slices.ContainsFunc(last.Notices, func(notice string) bool { return adds(notice, item.Proof.Name) }) {
		return &Refusal{Reason: "EasyCrypt did not add the lemma " + item.Proof.Name + " at the end of the script"}
	}
	return nil
}

func adds(notice, name string) bool {
	added, ok := strings.CutPrefix(notice, "added lemma: `")
	return ok && (added == name+"'" || strings.HasSuffix(added, "."+name+"'"))
}
