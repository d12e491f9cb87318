// Package spelling finds the names that a misspelt one may stand for.
package spelling

import (
	"cmp"
	"slices"

	"github.com/hbollon/go-edlib"

	"ecls/internal/ec/syntax"
)

// Nearest returns the names whose last part is closest to a word. Names that are equally close keep their order.
func Nearest(word string, names []string) []string {
	const most, lettersPerSlip = 6, 4
	allowed := min(1+len(word)/lettersPerSlip, 2)
	distances := map[string]int{}
	var near []string
	for _, name := range names {
		_, base := syntax.SplitName(name)
		if _, seen := distances[name]; seen || len(base) > len(word)+allowed || len(base) < len(word)-allowed {
			continue
		}
		if distances[name] = Slips(word, base); distances[name] <= allowed && distances[name] < len(word) {
			near = append(near, name)
		}
	}
	slices.SortStableFunc(near, func(a, b string) int { return cmp.Compare(distances[a], distances[b]) })
	return near[:min(len(near), most)]
}

// Slips counts the letters added, dropped, changed or swapped between two words.
func Slips(a, b string) int { return edlib.OSADamerauLevenshteinDistance(a, b) }
