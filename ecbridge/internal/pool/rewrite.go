package pool

import (
	"slices"

	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// Rewrite holds the edits, in order, that a sentence gets before it is sent. They count from its start.
type Rewrite []source.Edit

func (r Rewrite) apply(command string) string {
	for _, edit := range slices.Backward(r) {
		command = command[:edit.Span.Start] + edit.Text + command[edit.Span.End:]
	}
	return command
}

// restore places a failure of the rewritten sentence in the sentence as it is written.
func (r Rewrite) restore(failure *reply.Failure) {
	if failure != nil {
		failure.Start, failure.End = r.original(failure.Start), r.original(failure.End)
	}
}

func (r Rewrite) original(offset int) int {
	for _, edit := range r {
		switch {
		case offset <= edit.Span.Start:
			return offset
		case offset < edit.Span.Start+len(edit.Text):
			return min(offset, edit.Span.End)
		}
		offset += edit.Span.End - edit.Span.Start - len(edit.Text)
	}
	return offset
}
