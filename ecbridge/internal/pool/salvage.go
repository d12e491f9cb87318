package pool

import (
	"context"
	"crypto/sha256"
	"slices"

	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// Gap is a spine step that was rejected.
type Gap struct {
	Key     Key
	Failure *reply.Failure
	Lost    []source.Span

	depth int
}

// Settle is a spine step that fails if obligations are pending, and then admits them.
var Settle = Step{
	Source: source.New(""), Spine: true,
	Sentence: source.Sentence{Kind: source.Declaration, Digest: sha256.Sum256([]byte("\x00settle"))},
}

func (s Step) settles() bool { return s.Source == Settle.Source }

// salvages reports whether a rejection of the step is followed by commands that keep the rest of the file checkable.
func (s Step) salvages() bool {
	return s.settles() || s.Spine && (s.Sentence.Head == "admitted" || len(s.theories()) > 1)
}

// salvage follows a step. It drops a lemma that cannot be added, admits the obligations that stay
// pending, and loads or opens those of a sentence's theories that are sound.
func (w *worker) salvage(ctx context.Context, step *Place, result *Result) (err error) {
	switch {
	case step.settles():
		result.Failure, err = w.admitPending(ctx)
	case result.Accepted() || !step.salvages() || reply.IsUnreadable(result.Failure.Message):
	case step.Sentence.Head == "admitted":
		_, err = w.checker.Run(ctx, "abort.")
	default:
		result.Lost, err = w.takeOneByOne(ctx, step)
	}
	return err
}

func (w *worker) admitPending(ctx context.Context) (*reply.Failure, error) {
	printed, err := w.checker.Goals(ctx)
	pending := reply.Pending(printed)
	if err != nil || pending == nil {
		return nil, err
	}
	for _, name := range pending {
		if _, err := w.checker.Run(ctx, "realize "+name+" by admit."); err != nil {
			return nil, err
		}
	}
	return &reply.Failure{Message: reply.Unrealized(pending)}, nil
}

func (w *worker) takeOneByOne(ctx context.Context, step *Place) (lost []source.Span, err error) {
	command, theories := step.Source.Command(step.Sentence), step.theories()
	for _, theory := range theories {
		answer, err := w.checker.Run(ctx, command[:theories[0].Start]+command[theory.Start:theory.End]+".")
		if err != nil {
			return nil, err
		}
		if answer.Failure != nil {
			lost = append(lost, theory)
		}
	}
	return lost, nil
}

// theories returns those that a require, an import or an export lists, from the start of its sentence.
func (s Step) theories() []source.Span {
	keywords := []string{"require", "import", "export"}
	if s.Sentence.ExpectsFail || s.Sentence.Head != "from" && !slices.Contains(keywords, s.Sentence.Head) {
		return nil
	}
	var spans []source.Span
	previous := ""
	for _, token := range s.Source.Tokens(s.Sentence.Span) {
		at := token.Shift(-s.Sentence.Start)
		switch {
		case token.Text == "var":
			return nil
		case slices.Contains(keywords, token.Text):
			spans = nil
		case token.Kind == source.Final:
		case len(spans) > 0 && (slices.Contains([]string{".", "[", "as"}, previous) || slices.Contains([]string{".", "]", "as"}, token.Text)):
			spans[len(spans)-1].End = at.End
		default:
			spans = append(spans, at)
		}
		previous = token.Text
	}
	return spans
}
