// Package table lists the tactics that ecls knows, with a column for each question about one.
//
// A word that is not in the table is no tactic: it does not pass the gate. To support a new tactic, add its row.
// The lexer and the parser read it, so it imports neither.
package table

import (
	"maps"
	"slices"
	"strings"

	"github.com/hbollon/go-edlib"
)

// Row is what is known of a tactic. The zero value stands for a word that is no tactic.
type Row struct {
	Level Level
	// Needs is the form of goal that it works on, as a noun phrase, or empty if there is no one such form.
	Needs  string
	traits Trait
	Manual
}

// Manual says what a tactic does, and the shapes that it takes.
type Manual struct {
	Summary string
	Shapes  []string
}

// Level is a level of the tactic pyramid. A later one shows more of the program and keeps fewer resources.
type Level int

// The levels, from the top. Only an `inline` of everything reaches Expansion.
const (
	Logic Level = iota
	Programs
	Calls
	Statements
	Expansion
	Discharge
)

func (l Level) String() string {
	return [...]string{
		"formulas and probabilities", "whole programs", "procedure calls", "statements", "all procedures expanded", "automatic discharge",
	}[l]
}

// Trait is the answer yes to one question.
type Trait uint8

// The traits of a tactic.
const (
	Structural Trait = 1 << iota // fixes the shape of all that follows it
	KeepsGoal                    // leaves a goal, unless its arguments close it
	Tolerant                     // runs a tactic and survives its failure
	Consumes                     // opens or removes calls, procedures or games
	TakesSpec                    // takes a specification, as a lemma or in parentheses
	Closes                       // is written to close its goal
)

// Has reports whether the tactic has the trait.
func (r Row) Has(trait Trait) bool { return r.traits&trait != 0 }

// Tactic returns the row of a word.
func Tactic(word string) Row { return rows[word] }

// IsTactic reports whether word is a tactic or a tactical of a supported release.
func IsTactic(word string) bool { return rows[word].Summary != "" }

var names = slices.Sorted(maps.Keys(rows))

// Tactics lists the known words, in order.
func Tactics() []string { return slices.Clone(names) }

// lookalikes are the other words that people begin a step with: those that frame a proof, and the
// tactics of old releases and of other proof assistants.
var lookalikes = strings.Fields(`proof qed admitted print search
	cut intros generalize assert destruct induction unfold simp omega lia sorry`)

// ResemblesTactic reports whether word is a tactic that is half typed or misspelt.
func ResemblesTactic(word string) bool {
	const shortWord, longWord = 2, 7
	slips := 1 + min(len(word)/longWord, 1)
	near := func(name string) bool {
		return strings.HasPrefix(name, word) ||
			max(len(word)-len(name), len(name)-len(word)) <= slips && edlib.OSADamerauLevenshteinDistance(word, name) <= slips
	}
	return len(word) <= shortWord || slices.ContainsFunc(names, near) || slices.ContainsFunc(lookalikes, near)
}
