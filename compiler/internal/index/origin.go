package index

import "slices"

// Birth returns an offset inside the sentence or the proof of d.Home() that declares or clones d.
func Birth(d *Decl) int { return d.from - 1 }

// IsOfLibrary reports whether the standard library answers for an assumption. It does for its own, and for the
// copies of the axioms that define a subtype, which no clone is meant to realize.
func IsOfLibrary(d *Decl) bool {
	if d.owner.Library {
		return true
	}
	if !d.File.Library || !slices.Contains(d.axiomTags, "explicit") {
		return false
	}
	for ; d.Original != nil; d = d.Original {
		if sentence, _ := d.owner.Source.SentenceAt(Birth(d)); d.owner.Library || sentence.Head == "subtype" {
			return true
		}
	}
	return false
}
