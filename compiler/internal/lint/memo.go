package lint

import (
	"encoding/binary"
	"hash/maphash"
	"slices"
	"sync"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
)

// Memo remembers the proofs in which nothing was found, so that an edit to one proof reads no other again.
// The zero value is ready, and it is safe for concurrent use.
type Memo struct{ files sync.Map }

// Forget frees what is kept for a file.
func (m *Memo) Forget(path string) { m.files.Delete(path) }

// cleanProofs holds the keys of proofs without findings, for as long as the required files stay the same.
type cleanProofs struct {
	loaded []*index.File
	keys   map[uint64]bool
}

func (m *Memo) recall(file *index.File) map[uint64]bool {
	if value, ok := m.files.Load(file.Path); ok {
		if clean := value.(cleanProofs); slices.Equal(clean.loaded, file.Loaded()) {
			return clean.keys
		}
	}
	return nil
}

func (m *Memo) store(file *index.File, keys map[uint64]bool) {
	m.files.Store(file.Path, cleanProofs{file.Loaded(), keys})
}

// EachProof gathers what find says of each proof, and passes over those in which it found nothing before.
// A Memo serves one such function.
func (m *Memo) EachProof(file *index.File, find func(*source.Proof) []diag.Diagnostic) []diag.Diagnostic {
	keys, wasClean := proofKeys(file.Source), m.recall(file)
	clean := make(map[uint64]bool, len(keys))
	var all []diag.Diagnostic
	for i := range file.Source.Proofs {
		proof := &file.Source.Proofs[i]
		var found []diag.Diagnostic
		key := keys[proof.Start]
		if !wasClean[key] {
			found = find(proof)
		}
		clean[key], all = len(found) == 0, append(all, found...)
	}
	m.store(file, clean)
	return all
}

var seed = maphash.MakeSeed()

// proofKeys gives a key to each place that can hold tactics, by its start. The key covers its text and the declarations before it.
func proofKeys(src *source.Source) map[int]uint64 {
	mix := func(key uint64, sentence *source.Sentence) uint64 {
		return maphash.Comparable(seed, [2]uint64{key, binary.LittleEndian.Uint64(sentence.Digest[:])})
	}
	keys, proofs := make(map[int]uint64, len(src.Proofs)), src.Proofs
	var context uint64
	for i := 0; i < len(src.Sentences); i++ {
		first := &src.Sentences[i]
		context = mix(context, first)
		if len(proofs) == 0 || proofs[0].First != i {
			if first.ProvesObligations() {
				keys[first.Start] = context
			}
			continue
		}
		key := context
		for i < proofs[0].Last {
			i++
			step := &src.Sentences[i]
			if key = mix(key, step); step.Kind != source.Tactic && step.Kind != source.Unknown {
				context = mix(context, step)
			}
		}
		keys[first.Start], proofs = key, proofs[1:]
	}
	return keys
}
