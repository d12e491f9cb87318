package source

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// Ending says how a proof ends.
type Ending uint8

// The endings of a proof.
const (
	Unfinished Ending = iota // the next lemma, a declaration or the end of the file comes first
	Qed
	Admitted
	Aborted
)

// deepestQualifier keeps splitting linear in a file of theories that are never closed.
const deepestQualifier = 32

var endings = map[string]Ending{"qed": Qed, "admitted": Admitted, "abort": Aborted}

// Proof is a lemma or a realized obligation, with its proof block.
type Proof struct {
	// Span runs from the statement to the end of the block.
	Span
	Name      string
	NameSpan  Span
	Qualified string // with the theories around it in this file
	// Statement.Head tells lemma, equiv, hoare, phoare, ehoare and realize apart.
	Statement Sentence
	// Steps are the sentences between the statement and the ending, `proof.` included.
	Steps  []Sentence
	Ending Ending
	// EndSpan is the closing sentence. It is empty where there is none.
	EndSpan Span
	// Inline marks `lemma … by t.`: Statement stops before `by`, the one step is `by t.`, and Ending is Qed.
	Inline bool
	// First and Last are the indexes of the proof's first and last sentence in Source.Sentences.
	First, Last int
}

// Admits reports whether the proof ends in `admitted.` or uses `admit`.
func (p *Proof) Admits() bool {
	return p.Ending == Admitted || slices.ContainsFunc(p.Steps, func(s Sentence) bool { return s.Admits })
}

// Tactics returns the steps that work on goals.
func (p *Proof) Tactics() []Sentence {
	return slices.DeleteFunc(slices.Clone(p.Steps), func(s Sentence) bool { return s.Kind != Tactic && s.Kind != Unknown })
}

// Body is the span after the statement, to the end of the block.
func (p *Proof) Body() Span { return Span{p.Statement.End, p.End} }

func findProofs(src *Source, expected int) []Proof {
	proofs := slices.Grow([]Proof(nil), expected)
	var theories []string
	lastClone := ""
	for i := 0; i < len(src.Sentences); i++ {
		switch sentence := &src.Sentences[i]; {
		case sentence.Kind == Statement && sentence.name != "" && !sentence.Unterminated:
			proof := proofFrom(src, i)
			proof.Qualified = qualify(theories, sentence, lastClone)
			proofs = append(proofs, proof)
			i = proof.Last
		case sentence.Head == "clone":
			lastClone = sentence.name
		case sentence.OpensObligations():
			lastClone = ""
		case sentence.Head == "end" && sentence.name != "" && len(theories) > 0:
			theories = theories[:len(theories)-1]
		case (sentence.Head == "theory" || sentence.Head == "abstract") && sentence.name != "":
			theories = append(theories, sentence.name)
		}
	}
	return proofs
}

func qualify(theories []string, statement *Sentence, lastClone string) string {
	name := statement.name
	if statement.Head == "realize" && lastClone != "" {
		name = lastClone + "." + name
	}
	if len(theories) == 0 {
		return name
	}
	return strings.Join(theories[max(len(theories)-deepestQualifier, 0):], ".") + "." + name
}

func proofFrom(src *Source, first int) Proof {
	statement := src.Sentences[first]
	proof := Proof{
		Span:      statement.Span,
		Name:      statement.name[strings.LastIndexByte(statement.name, '.')+1:],
		NameSpan:  statement.nameAt.Shift(statement.Start),
		Statement: statement,
		First:     first,
		Last:      first,
	}
	if statement.byAt > 0 {
		proof.splitAtBy(src)
		return proof
	}
	proof.Last = blockEnd(src.Sentences, first)
	last := src.Sentences[proof.Last]
	proof.End, proof.EndSpan = last.End, Span{last.End, last.End}
	proof.Steps = src.Sentences[first+1 : proof.Last+1 : proof.Last+1]
	if last.Kind == ProofEnd && !last.Unterminated {
		proof.Ending, proof.EndSpan = endings[last.Head], last.Span
		proof.Steps = slices.Clip(proof.Steps[:len(proof.Steps)-1])
	}
	return proof
}

// blockEnd returns the last sentence of the block after a statement. A declaration ends an
// unfinished block, but is a mistake inside the block if the block does go on to its ending.
// What may be a declaration is in an unfinished block only if a step follows it.
func blockEnd(sentences []Sentence, statement int) int {
	last, pastDeclaration := statement, false
	for i := statement + 1; i < len(sentences) && sentences[i].Kind != Statement; i++ {
		switch kind := sentences[i].Kind; {
		case kind == ProofEnd:
			return i
		case kind == Declaration:
			pastDeclaration = true
		case !pastDeclaration && !sentences[i].Foreign() && sentences[i].Head != "bind":
			last = i
		}
	}
	return last
}

func (p *Proof) splitAtBy(src *Source) {
	by := p.Start + p.Statement.byAt
	step := p.Statement
	step.Start, step.Kind, step.Head = by, Tactic, "by"
	p.Statement.End = p.Start + len(strings.TrimRight(src.Text[p.Start:by], " \t\r\n"))
	p.Statement.cutAtBy, p.Statement.Admits, p.Statement.CallsSMT, p.Statement.Writes = true, false, false, false
	p.Statement.Digest = sha256.Sum256([]byte(src.Slice(p.Statement.Span) + "."))
	step.Digest = sha256.Sum256([]byte(src.Slice(step.Span)))
	p.Steps, p.Inline, p.Ending, p.EndSpan = []Sentence{step}, true, Qed, Span{p.End, p.End}
}

// ProofAt returns the proof that contains offset, or nil. An unfinished proof also owns the blank after it.
func (s *Source) ProofAt(offset int) *Proof {
	i := sort.Search(len(s.Proofs), func(i int) bool { return s.Proofs[i].Start > offset }) - 1
	if i < 0 {
		return nil
	}
	proof := &s.Proofs[i]
	next := proof.Last + 1
	if offset <= proof.End || proof.Ending == Unfinished && (next == len(s.Sentences) || offset < s.Sentences[next].End) {
		return proof
	}
	return nil
}

// FindProof resolves a name, a qualified name, or a line number that counts from 1.
func (s *Source) FindProof(reference string) (*Proof, error) {
	line, notNumber := strconv.Atoi(reference)
	var exact, found []*Proof
	for i := range s.Proofs {
		switch proof := &s.Proofs[i]; {
		case notNumber == nil:
			if s.lineOf(proof.Start) <= line && line <= s.lineOf(proof.End) {
				found = append(found, proof)
			}
		case "Top."+proof.Qualified == reference, proof.Qualified == reference && proof.Name != reference:
			exact = append(exact, proof)
		case strings.HasSuffix("."+proof.Qualified, "."+reference):
			found = append(found, proof)
		}
	}
	if len(exact) > 0 {
		found = exact
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return nil, s.ambiguous(reference, found)
	case notNumber == nil:
		return nil, fmt.Errorf("there is no lemma on line %d: give a lemma's name, or any of its lines", line)
	}
	return nil, fmt.Errorf("there is no lemma named %q in this file: check the name, or give a line number", reference)
}

func (s *Source) ambiguous(reference string, found []*Proof) error {
	choices := make([]string, len(found))
	for i, proof := range found {
		choices[i] = fmt.Sprintf("%s (line %d)", proof.Qualified, s.lineOf(proof.Start))
	}
	return fmt.Errorf("%q is ambiguous: give the qualified name or the line of one of %s", reference, strings.Join(choices, ", "))
}

func (s *Source) lineOf(offset int) int { return s.Lines().Line(offset) + 1 }
