package tactic

import "slices"

// Fewest returns a small sublist of items that still suffices, given that all of them do and that
// the likeliest come first. A refusal costs a solver's whole allowance and a success little, so
// it removes small blocks from the unlikely end and expects most removals to succeed.
// A caller whose time is up lets nothing suffice, and gets the shortest list that has passed.
func Fewest(items []string, suffices func([]string) bool) []string {
	var needed []string
	for block := (len(items) + 1) / 2; len(items) > 0; {
		block = min(block, len(items))
		rest := items[:len(items)-block]
		switch {
		case suffices(slices.Concat(rest, needed)):
			items, block = rest, min(block, (len(rest)+2)/3)
		case block > 1:
			block = (block + 2) / 3
		default:
			needed = slices.Concat(items[len(rest):], needed)
			items, block = rest, (len(rest)+4)/5
		}
	}
	return needed
}
