package job

import "math"

// RuleStats says how one rule of the built-in prover fared.
type RuleStats struct {
	// Tried counts its moves that went to the checker, and Accepted those that the checker took.
	Tried    int `json:"tried"`
	Accepted int `json:"accepted"`
	// Won counts its steps in the proofs that were found, before polishing.
	Won int `json:"won"`
	// Seconds is the checker's time for its moves.
	Seconds float64 `json:"seconds"`
}

// Rules has the statistics of each rule, by its name in the prover's table of odds.
type Rules map[string]RuleStats

// Add adds other statistics to these.
func (r *Rules) Add(other Rules) {
	for name, more := range other {
		if *r == nil {
			*r = Rules{}
		}
		sum := (*r)[name]
		seconds := math.Round((sum.Seconds+more.Seconds)*1e6) / 1e6
		(*r)[name] = RuleStats{sum.Tried + more.Tried, sum.Accepted + more.Accepted, sum.Won + more.Won, seconds}
	}
}
