package rules

import (
	"fmt"
	"strings"
)

import _ "embed"

//go:embed odds.txt
var oddsFile string

// untriedOdds are those of a name that odds.txt lacks.
const untriedOdds = 0.3

var fitted, places = readOdds(oddsFile)

// readOdds returns the number of each name, and the place of each rule. Places are negative, so that a rule without one comes last.
func readOdds(text string) (numbers map[string]float64, places map[string]int) {
	numbers, places = map[string]float64{}, map[string]int{}
	for i, line := range strings.Split(text, "\n") {
		var name string
		var number float64
		if _, err := fmt.Sscan(line, &name, &number); err == nil && name != "#" {
			rule, _, _ := strings.Cut(name, "/")
			numbers[name], places[rule] = number, i-len(text)
		}
	}
	return numbers, places
}

// odds returns the number that odds.txt gives a name.
func odds(name string) float64 {
	if number, isListed := fitted[name]; isListed {
		return number
	}
	return untriedOdds
}
