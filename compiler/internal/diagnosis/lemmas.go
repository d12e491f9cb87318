package diagnosis

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/spelling"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// guessLemma puts another fact in place of one that does not apply.
func (q *inquiry) guessLemma() {
	for _, use := range q.uses() {
		if !use.Nested && use.Term != nil && slices.Contains([]string{codeNoMatch, codeTermMismatch}, q.found.Code) {
			q.guessFact(use, proofAdvances)
			return
		}
	}
}

// guessFact tries the facts that a use may have meant: those named with its words, then those with some of them, then the hypotheses.
// Demand is what is asked of one that has only most of the words.
func (q *inquiry) guessFact(use chain.Use, demand demand) {
	const mostAlike, mostRemote, alikeFrom, remoteFrom = 24, 30, 0.5, 0.2
	var same, alike, remote []proposal
	for _, c := range q.namesakes(use.Name.Text, remoteFrom) {
		ways := q.renamings(use, c.name)
		switch {
		case c.likeness == 1:
			same = append(same, ways...)
		case c.likeness >= alikeFrom && len(alike) < mostAlike:
			alike = append(alike, ways[0])
			remote = append(remote, ways[1:]...)
		case c.isRelevant:
			remote = append(remote, ways[0])
		}
	}
	var hypotheses []proposal
	for _, h := range slices.Backward(q.ir.Goal.Hypotheses) {
		if h.Role == goal.Fact && len(hypotheses) < maxProposals {
			hypotheses = append(hypotheses, q.replacing(use.Name.Span, h.Name))
		}
	}
	if use.Term == nil { // any hint is accepted, so only the provers could tell
		q.guess(sentencePasses, slices.Concat(same, alike[:min(len(alike), maxFixes)])...)
		return
	}
	// Where the goal closes without the fact, any that rewrites something would pass.
	_ = q.guess(sentencePasses, same...) || q.dropsArgument() || q.guess(demand, alike...) ||
		q.guess(proofAdvances, hypotheses...) || q.guess(proofAdvances, remote[:min(len(remote), mostRemote)]...)
}

// renamings proposes another name for a use: with all else as it is, then in the other direction, then without its arguments.
func (q *inquiry) renamings(use chain.Use, name string) []proposal {
	renamed := q.replacing(use.Name.Span, name)
	proposals := []proposal{renamed}
	for _, p := range q.reversal(use) {
		proposals = append(proposals, q.changing(q.part.Span, slices.Concat(p.edits, renamed.edits)...))
	}
	if len(use.Arguments()) > 0 {
		proposals = append(proposals, proposal{renamed.title, []source.Edit{use.Replace(name)}})
	}
	return proposals
}

// namesake is a lemma in scope whose name has something of another.
type namesake struct {
	name       string
	likeness   float64
	isRelevant bool
	score      float64
}

// namesakes returns the lemmas whose names are at least so like a name. Those about the goal's operators rank higher.
func (q *inquiry) namesakes(name string, least float64) []namesake {
	const relevanceWeight, halfAt, qualifierCost = 0.4, 40, 0.05
	ranks := map[string]int{}
	for i, relevant := range q.relevant(q.ir.Goal) {
		ranks[relevant] = i + 1
	}
	var found []namesake
	words := wordsOf(name)
	for _, visible := range q.Place.Index.Visible(index.Lemma) {
		c := namesake{name: visible.Name, likeness: likeness(words, wordsOf(visible.Name)), isRelevant: ranks[visible.Name] > 0}
		if c.likeness < least || c.name == name {
			continue
		}
		if c.score = c.likeness - qualifierCost*float64(strings.Count(c.name, ".")); c.isRelevant {
			c.score += relevanceWeight * halfAt / float64(halfAt+ranks[c.name])
		}
		found = append(found, c)
	}
	slices.SortStableFunc(found, func(a, b namesake) int { return cmp.Compare(b.score, a.score) })
	return found
}

var word = regexp.MustCompile(`[a-z]+|[A-Z][a-z]*|[0-9]+`)

// wordsOf splits the last part of a name at its underscores, capitals and digits.
func wordsOf(name string) []string {
	_, base := syntax.SplitName(name)
	return word.FindAllString(base, -1)
}

// likeness is 1 for the same words in any order, and 0 if no word of one name resembles a word of the other.
func likeness(a, b []string) float64 {
	b = slices.Clone(b)
	total, shared := float64(len(a)+len(b)), 0.0
	for _, one := range a {
		best, at := 0.0, -1
		for i, other := range b {
			if r := resemblance(one, other); r > best {
				best, at = r, i
			}
		}
		if at >= 0 {
			shared, b = shared+best, slices.Delete(b, at, at+1)
		}
	}
	return 2 * shared / max(total, 1)
}

// synonyms pairs the words that libraries use for one notion.
var synonyms = map[string]string{
	"in": "mem", "length": "size", "len": "size", "app": "cat", "append": "cat", "comm": "C", "assoc": "A", "nil": "0", "empty": "0",
	"lossless": "ll", "pow": "exp", "plus": "add", "mult": "mul", "leq": "le", "union": "U", "inter": "I",
}

func resemblance(a, b string) float64 {
	const akin, shortest = 0.8, 2
	if len(a) > len(b) {
		a, b = b, a
	}
	switch {
	case a == b:
		return 1
	case synonyms[a] == b || synonyms[b] == a:
		return akin
	case len(a) > shortest && strings.Contains(b, a), len(a) >= shortest && len(b) == len(a)+1 && strings.HasPrefix(b, a):
		return akin
	case len(a) > shortest && len(b) <= len(a)+1 && spelling.Slips(a, b) == 1:
		return akin / 2
	}
	return 0
}
