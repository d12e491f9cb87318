// Package plan turns one version of a file into checker work.
//
// A proof's tactics leave nothing behind but its lemma. So a file is a spine, its declarations
// with every proof admitted, and blocks that hang off the spine and can be checked in any order.
// Each [Item] has the places that check it, and the key under which its verdict is kept.
package plan

import (
	"crypto/sha256"
	"fmt"
	"hash/crc32"
	"sort"

	"ecls/ecbridge/internal/cache"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/source"
)

// Plan is the work for one version of a file. It is immutable.
type Plan struct {
	Source *source.Source
	Root   *pool.Place
	Items  []Item
	// Outliving holds the start of each sentence of a proof that is also in the spine.
	Outliving map[int]bool
}

// Item is a declaration, a query, or a lemma with its proof.
type Item struct {
	source.Span
	// Proof is nil for anything but a lemma.
	Proof *source.Proof
	// Head is the place after the declaration or the statement, and After the spine after the item.
	Head, After *pool.Place
	Key         cache.Key
	// Layout is a checksum of the text up to the item's end, comments and other proofs included.
	Layout uint32
	// until is where a cut item stops, or 0.
	until int
	// Opener is set for the empty item that checks that all obligations of that sentence have been realized.
	Opener *source.Sentence
}

// Origin is where a plan starts from.
type Origin struct {
	Root *pool.Place
	// Key covers the checker's build, the provers, their settings and the prelude.
	Key cache.Key
	// IsNewSyntax, if not nil, tells the unknown sentences that may outlive their proof from those that are slips.
	IsNewSyntax func(source.Sentence) bool
}

var endings = source.New("qed. admitted. abort.")

func ending(index int, spine bool) pool.Step {
	return pool.Step{Source: endings, Sentence: endings.Sentences[index], Spine: spine}
}

const (
	qed = iota
	admitted
	abort
)

type builder struct {
	Origin
	plan *Plan
	// spine and key grow together. The key leaves out how a checker is started.
	spine *pool.Place
	key   cache.Key
	// queries counts those since the last spine step, so that no two items share a key.
	queries int
	layout  uint32
	summed  int
	// opener may have obligations pending, up to the sentence with the index lastRealize.
	opener      *source.Sentence
	lastRealize int
}

// New makes the plan for src.
func New(src *source.Source, origin Origin) *Plan {
	b := builder{Origin: origin, plan: &Plan{Source: src, Root: origin.Root, Outliving: map[int]bool{}}, spine: origin.Root, key: origin.Key}
	b.plan.Items = make([]Item, 0, 2*len(src.Proofs))
	proofs := src.Proofs
	for i := 0; i < len(src.Sentences); i++ {
		first, sentence := i, src.Sentences[i]
		if len(proofs) > 0 && proofs[0].First == i {
			exits := b.addProof(&proofs[0])
			if i, proofs = proofs[0].Last, proofs[1:]; exits {
				break
			}
		} else if b.addSentence(sentence); isExit(sentence) {
			break
		}
		b.watchObligations(first, i)
	}
	return b.plan
}

func (b *builder) addSentence(sentence source.Sentence) {
	switch {
	case b.withholds(sentence):
		if pragma := b.plan.Source.Pragma(sentence); pragma == "reset" || pragma == "restart" {
			b.spine, b.key = b.Root, sha256.Sum256(fmt.Appendf(nil, "reset %x", b.key))
		}
	case sentence.Kind == source.Query:
		b.queries++
		key := sha256.Sum256(fmt.Appendf(nil, "%x query %d %x", b.key, b.queries, sentence.Digest))
		b.add(Item{Span: sentence.Span, Head: b.spine.Then(pool.Step{Source: b.plan.Source, Sentence: sentence}), Key: key})
	default:
		b.extend(pool.Step{Source: b.plan.Source, Sentence: sentence, Spine: true})
		b.add(Item{Span: sentence.Span, Head: b.spine, Key: b.key})
	}
}

func (b *builder) addProof(proof *source.Proof) (exits bool) {
	b.extend(pool.Step{Source: b.plan.Source, Sentence: proof.Statement, Spine: true})
	item := Item{Span: proof.Span, Proof: proof, Head: b.spine}
	digest := sha256.New()
	digest.Write(b.key[:])
	for i := range proof.Steps {
		step := &proof.Steps[i]
		identity := b.Root.Identity(step)
		digest.Write(identity[:])
		if b.outlives(step) && !b.withholds(*step) {
			b.plan.Outliving[step.Start] = true
			b.extend(pool.Step{Source: b.plan.Source, Sentence: *step, Spine: true})
		}
		exits = exits || step.Kind == source.Control && isExit(*step)
	}
	digest.Write(b.plan.Source.Sentences[proof.Last].Digest[:])
	digest.Write([]byte{byte(proof.Ending)})
	digest.Sum(item.Key[:0])

	// An aborted statement must not become a fact, whatever else is wrong with its proof.
	if proof.Ending == source.Aborted {
		b.extend(ending(abort, true))
	} else {
		b.extend(ending(admitted, true))
	}
	b.add(item)
	return exits
}

func (b *builder) extend(step pool.Step) {
	var link [2 * sha256.Size]byte
	identity := b.Root.Identity(&step.Sentence)
	copy(link[:], b.key[:])
	copy(link[sha256.Size:], identity[:])
	b.spine, b.key, b.queries = b.spine.Then(step), sha256.Sum256(link[:]), 0
}

func (b *builder) add(item Item) {
	b.layout = crc32.Update(b.layout, crc32.IEEETable, []byte(b.plan.Source.Text[b.summed:item.End]))
	b.summed = item.End
	item.After, item.Layout = b.spine, b.layout
	b.plan.Items = append(b.plan.Items, item)
}

func (b *builder) outlives(step *source.Sentence) bool {
	return step.Kind == source.Setting || step.Kind == source.Unknown && b.IsNewSyntax != nil && b.IsNewSyntax(*step)
}

func (b *builder) withholds(sentence source.Sentence) bool {
	withheld, _ := screen(b.plan.Source, sentence)
	return withheld
}

// Find returns the index of the last item that starts at or before offset, or -1. It passes over empty items.
func (p *Plan) Find(offset int) int {
	at := sort.Search(len(p.Items), func(i int) bool { return p.Items[i].Start > offset }) - 1
	if at > 0 && p.Items[at].Opener != nil {
		return at - 1
	}
	return at
}

// Until returns the items that end at or before limit, and then the part of a proof that does.
func (p *Plan) Until(limit int) []Item {
	whole := sort.Search(len(p.Items), func(i int) bool { return p.Items[i].End > limit })
	items := p.Items[:whole:whole]
	if whole == len(p.Items) || p.Items[whole].Proof == nil || p.Items[whole].Proof.Statement.End > limit {
		return items
	}
	cut := p.Items[whole]
	cut.until, cut.End = limit, limit
	cut.Key = sha256.Sum256(fmt.Appendf(nil, "%x until %d", cut.Key, p.Source.CountBefore(limit)-cut.Proof.First))
	return append(items, cut)
}
