package orchestrator

import (
	"crypto/sha256"
	"slices"
	"strconv"
	"strings"

	"ecls/agentd/internal/runlog"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic/table"
)

type digest [sha256.Size]byte

func fingerprint(goals []string) digest {
	return sha256.Sum256([]byte(strings.Join(goals, "\x00")))
}

// state is what scheduling needs to know of a node of the proof tree.
type state struct {
	parent int
	goals  digest
	// progress counts the tactics from the root that changed the goals.
	progress   int
	structural bool
	// forked is set once an undo to this state has started a branch.
	forked bool
}

func (o *Orchestrator) addState(e runlog.Event) {
	if e.State != len(o.states) {
		return // Another branch has been here.
	}
	parent := o.states[e.From]
	s := state{parent: e.From, goals: fingerprint(e.Goals), progress: parent.progress, structural: isStructural(e.Text)}
	if s.goals != parent.goals {
		s.progress++
	}
	o.states = append(o.states, s)
}

// isStructural reports whether undoing the text marks a decision that is worth making another way.
func isStructural(text string) bool {
	return slices.ContainsFunc(source.Lex(text), func(word source.Token) bool { return table.Tactic(word.Text).Has(table.Structural) })
}

// branch is one agent at work.
type branch struct {
	id     string
	member runlog.Member
	state  int
	// depth counts the forks between this branch and a first one.
	depth    int
	children int

	// seen holds the goals that it has had: only new ones are progress.
	seen         map[digest]bool
	peak         int
	progressedAt runlog.Millis
	// undoneAt is the time of the first undo since its last progress, if backtracking is set.
	undoneAt     runlog.Millis
	backtracking bool

	// rejections counts those since it came to its state, the first at stuckSince.
	rejections int
	stuckSince runlog.Millis
	// relief is the branch that was started because of those rejections.
	relief *branch

	giveUps  int
	respawns int
}

func (b *branch) child(at int) *branch {
	id := b.id + "." + strconv.Itoa(b.children)
	b.children++
	return &branch{id: id, member: b.member, state: at, depth: b.depth + 1}
}

func (b *branch) start(s state, now runlog.Millis) {
	b.seen, b.peak, b.progressedAt = map[digest]bool{s.goals: true}, s.progress, now
}

func (b *branch) advance(to int, s state, now runlog.Millis) {
	b.state = to
	if b.seen[s.goals] {
		return
	}
	b.seen[s.goals] = true
	b.peak, b.progressedAt, b.backtracking = max(b.peak, s.progress), now, false
	b.rejections, b.relief, b.giveUps, b.respawns = 0, nil, 0, 0
}

func (b *branch) retreat(to int, now runlog.Millis) {
	b.state, b.rejections, b.relief = to, 0, nil
	if !b.backtracking {
		b.backtracking, b.undoneAt = true, now
	}
}

func (b *branch) reject(now runlog.Millis) {
	if b.rejections++; b.rejections == 1 {
		b.stuckSince = now
	}
}
