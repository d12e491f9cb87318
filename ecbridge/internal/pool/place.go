package pool

import (
	"crypto/sha256"
	"fmt"
	"time"

	"ecls/ecbridge/internal/mirror"
	"ecls/ecbridge/internal/process"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Key identifies a checker state.
type Key = [sha256.Size]byte

// Launch is how a checker is started. Checkers with the same Key are interchangeable.
type Launch struct {
	Key    Key
	Config process.Config
	Layout mirror.Layout
	// Prelude is what the checker reads as it starts.
	Prelude *mirror.Load
	// Loads holds what each sentence that reads files is to find, by the sentence's digest.
	Loads map[Key]*mirror.Load
	// Rewrites holds, likewise, what is changed in each sentence that names other provers than are to run.
	Rewrites map[Key]Rewrite
	// StepLimit is how long one sentence may run before the checker is taken to hang.
	StepLimit time.Duration
}

// Step is one sentence on the way to a place.
type Step struct {
	Source   *source.Source
	Sentence source.Sentence
	// Spine marks a step that leaves nothing behind if it fails, so that later steps go on.
	// The obligations that such a step proves are admitted.
	Spine bool
}

// Place is a checker state, named by the steps that lead to it. It is immutable.
type Place struct {
	Step
	Parent *Place
	Key    Key

	launch *Launch
	depth  int
	// weight is a guess at the milliseconds from a started checker to here.
	weight int
}

const startWeight = 400

// Root returns the state of a checker that has just started.
func Root(launch *Launch) *Place { return &Place{Key: launch.Key, launch: launch} }

// Then returns the place after one more step.
func (p *Place) Then(step Step) *Place {
	var link [2*sha256.Size + 1]byte
	identity := p.Identity(&step.Sentence)
	copy(link[:], p.Key[:])
	copy(link[sha256.Size:], identity[:])
	if step.Spine {
		link[2*sha256.Size] = 1
	}
	return &Place{step, p, sha256.Sum256(link[:]), p.launch, p.depth + 1, p.weight + step.cost()}
}

// Identity covers what decides a sentence's effect besides its place: its text, the files that it reads, and its rewriting.
func (p *Place) Identity(sentence *source.Sentence) Key {
	identity := sentence.Digest
	// No sentence begins with a blank, so none has these digests.
	if load := p.launch.Loads[sentence.Digest]; load != nil {
		identity = sha256.Sum256(fmt.Appendf(nil, " %x reads %x", identity, load.Digest))
	}
	if rewrite := p.launch.Rewrites[sentence.Digest]; rewrite != nil {
		identity = sha256.Sum256(fmt.Appendf(nil, " %x becomes %v", identity, rewrite))
	}
	return identity
}

// load returns what the last step reads, or nil.
func (p *Place) load() *mirror.Load { return p.launch.Loads[p.Sentence.Digest] }

// isOpaque reports whether the checker has read syntax in the last step, at any depth, of which ecls cannot tell what it reads.
func (p *Place) isOpaque(result Result) bool {
	if p.settles() || !result.Accepted() && reply.IsParseError(result.Failure.Message) {
		return false
	}
	if load := p.load(); load != nil && load.Opaque {
		return true
	}
	_, unread := syntax.Outline(p.Source.Slice(p.Sentence.Span))
	return unread != nil
}

// LeadsTo reports whether the way to other passes through p.
func (p *Place) LeadsTo(other *Place) bool {
	for other.depth > p.depth {
		other = other.Parent
	}
	return other.Key == p.Key
}

// fork returns the last place on the way to both p and other, which have the same launch.
func (p *Place) fork(other *Place) *Place {
	for p.Key != other.Key {
		if p.depth > other.depth {
			p = p.Parent
		} else {
			other = other.Parent
		}
	}
	return other
}

func (s Step) cost() int {
	switch {
	case source.IsRequire(s.Sentence):
		return 300
	case s.Sentence.Head == "clone":
		return 60
	case s.Sentence.CallsSMT:
		return 30
	}
	return 2
}

// attempts returns the commands to try, in order, until one is accepted.
func (p *Place) attempts() []attempt {
	if p.settles() {
		return nil
	}
	written := attempt{p.Source.Command(p.Sentence), p.launch.Rewrites[p.Sentence.Digest]}
	if p.Spine && p.Sentence.ProvesObligations() {
		return []attempt{{command: p.Source.AdmitObligations(p.Sentence)}, written}
	}
	return []attempt{written}
}

type attempt struct {
	command string
	Rewrite
}

// leavesNothing reports whether the state is the same after the step as before it.
func (s Step) leavesNothing() bool {
	return s.Sentence.ExpectsFail || s.Sentence.Kind == source.Query
}

// replaysWithoutSMT reports whether the step, once accepted, has the same effect with its smt
// calls taken on trust. A failure of smt cannot be caught, except by `try !`.
func (s Step) replaysWithoutSMT() bool {
	if !s.Sentence.CallsSMT || s.Spine {
		return false
	}
	tokens := s.Source.Tokens(s.Sentence.Span)
	for i := 1; i < len(tokens); i++ {
		if tokens[i-1].Text == "try" && tokens[i].Text == "!" {
			return false
		}
	}
	return true
}
