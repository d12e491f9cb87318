// Package script turns what a search found into a proof that people will keep.
//
// A [Proof] is a tree of tactics. [Polish] shortens it, asking the checker about every change, and
// [Bulleted] lays it out with bullets and `by`. All tactics reach EasyCrypt through a
// [Checker], which bounds their time.
package script

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

// Proof is a tactic and the proofs of the goals that it leaves. Without a Tactic it is an open goal.
type Proof struct {
	// At is a state whose first goal, of Count, is Goal.
	At    checker.Prober
	Count int
	Goal  string
	// Refusals are the last moves that failed on the goal.
	Refusals []Refusal

	Tactic string
	Subs   []*Proof
	// Solver says that the tactic calls SMT solvers, and Elapsed how long it took.
	Solver  bool
	Elapsed time.Duration
	// Optional marks a step that may turn out to be needless.
	Optional bool
	// Uses is not nil for a step in plain logic. It names the lemmas that a solver would need in its place.
	Uses []string
	// Verbatim marks somebody's own sentence, which keeps a line to itself.
	Verbatim bool
	// Items are the lemmas that a closing tactic is given, and With writes it for fewer of them.
	Items []string
	With  func(items []string) string
}

// Refusal is a tactic that did not work, and why.
type Refusal struct{ Tactic, Error string }

// Open returns the goals that the proof leaves.
func (p *Proof) Open() []*Proof {
	return slices.DeleteFunc(p.flat(), func(step *Proof) bool { return step.Tactic != "" })
}

// lineWidth is the length up to which steps are chained on one line.
const lineWidth = 76

// Bulleted lays out the proofs of consecutive goals, one sentence a line. Every goal but the last
// gets a bullet, and a closed goal ends in `by`. An open goal is `admit.`.
func Bulleted(proofs []*Proof, bullets tactic.Bullets) []string { return layoutAll(proofs, bullets, 0) }

func layoutAll(proofs []*Proof, bullets tactic.Bullets, depth int) []string {
	var lines []string
	for i, proof := range proofs {
		if i == len(proofs)-1 {
			return append(lines, proof.layout(bullets, depth)...)
		}
		lines = append(lines, tactic.Under(bullets.At(depth)+" ", proof.layout(bullets, depth+1))...)
	}
	return lines
}

func (p *Proof) layout(bullets tactic.Bullets, depth int) []string {
	if p.Tactic == "" {
		return []string{"admit."}
	}
	line, last := p.Tactic, p
	for len(last.Subs) == 1 && last.Subs[0].Tactic != "" {
		next := last.Subs[0]
		longer, ok := chain(line, next)
		if !ok || last.Verbatim || next.Verbatim || len(longer) > lineWidth-2*depth {
			break
		}
		line, last = longer, next
	}
	if len(last.Subs) > 0 {
		return append([]string{line + "."}, layoutAll(last.Subs, bullets, depth)...)
	}
	if !p.Verbatim {
		line = strings.TrimSuffix(strings.TrimSuffix(line, " //"), " =>")
	}
	if line == "done" || p.Verbatim || strings.HasPrefix(line, "by ") || last == p && isOneClosingWord(line) {
		return []string{line + "."}
	}
	return []string{"by " + line + "."}
}

// chain appends the next step to a line that leaves one goal.
func chain(line string, next *Proof) (string, bool) {
	switch last := line[strings.LastIndex(line, ";")+1:]; {
	case next.Tactic == "done":
		return line, true
	case !chains(line) || !chains(next.Tactic):
		return "", false
	case strings.HasPrefix(next.Tactic, "move=> ") && endsInIntroductions(line):
		return line + strings.TrimPrefix(next.Tactic, "move=>"), true
	case strings.HasPrefix(next.Tactic, "move=> ") && strings.HasPrefix(strings.TrimSpace(last), "apply") && !strings.Contains(last, "=>"):
		return line + " " + strings.TrimPrefix(next.Tactic, "move"), true
	case strings.HasPrefix(next.Tactic, "rewrite ") && isRewrite(last):
		return line + strings.TrimPrefix(next.Tactic, "rewrite"), true
	}
	return line + "; " + next.Tactic, true
}

// chains reports whether a tactic means the same inside `t1; t2` as it does alone.
func chains(tactic string) bool {
	return !slices.ContainsFunc(source.Spelled(tactic), func(word string) bool { return word == "by" || word == "first" || word == "last" })
}

func endsInIntroductions(line string) bool {
	last := line[strings.LastIndex(line, ";")+1:]
	return endsInPatterns(line) && !isRewrite(last) && !strings.HasSuffix(line, "*")
}

func isRewrite(tactic string) bool {
	return strings.HasPrefix(strings.TrimSpace(tactic), "rewrite ") && !strings.Contains(tactic, "=>")
}

func isOneClosingWord(tactic string) bool {
	return strings.HasPrefix(tactic, "exact") || strings.HasPrefix(tactic, "smt(")
}

// flat returns the proof's tactics in the order in which they run.
func (p *Proof) flat() []*Proof {
	steps := []*Proof{p}
	for _, sub := range p.Subs {
		steps = append(steps, sub.flat()...)
	}
	return steps
}

// Plain lays the proof out as it was found: one tactic a sentence, with no bullet.
func (p *Proof) Plain() []string {
	var lines []string
	for _, step := range p.flat() {
		lines = append(lines, cmp.Or(step.Tactic, "admit")+".")
	}
	return lines
}
