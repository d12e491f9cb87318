// Package provers decides which provers run where a project names some that the user does not have or want.
//
// EasyCrypt stops at the first prover that it does not know. So the checker is given other flags
// than the project file says, and other `prover` sentences and `smt` options than the source has.
package provers

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

var (
	// defaults are those that EasyCrypt runs if none is named.
	defaults = []string{"Z3", "CVC4", "Alt-Ergo", "Eprover", "Yices"}
	// standIns can take a missing prover's place. Why3 also lists interactive ones, which cannot.
	standIns = []string{"Z3", "CVC5", "Alt-Ergo", "CVC4", "Eprover", "Yices"}
)

// Policy is what the machine has and what the user asked for.
type Policy struct {
	// Installed are names with their versions, as in Z3@4.13.3.
	Installed []string
	// Spared are old versions that the project lets run, and that Installed leaves out. EasyCrypt judges those.
	Spared []string
	// Chosen replace whatever a project names.
	Chosen []string
	// Keep leaves a missing prover in place, to fail, unless some are chosen.
	Keep bool
}

// Replacement is one place at which other provers run than the project asks for.
type Replacement struct {
	File string `json:"file"`
	// Line counts from 1. It is 0 for the project file.
	Line int `json:"line,omitempty"`
	// Named are the provers that the place asks for, and Missing those of them that are not installed.
	Named   []string `json:"named"`
	Missing []string `json:"missing"`
	Used    []string `json:"used"`
	// Quorum is how many of Used must agree, if the place asks for more than one.
	Quorum int `json:"quorum,omitempty"`
	// Chosen means that the user asked for Used.
	Chosen bool `json:"chosen"`
}

// String says what runs and why, but not where.
func (r Replacement) String() string {
	text := "checking with " + list(r.Used)
	if r.Quorum > 0 {
		text += fmt.Sprintf(" (quorum %d)", r.Quorum)
	}
	text += " in place of " + list(r.Named)
	switch {
	case r.Chosen:
		return text + ", as asked"
	case len(r.Missing) == 0:
		return text + ", which cannot make the quorum"
	case len(r.Missing) == 1:
		return text + ", since " + list(r.Missing) + " is not installed"
	}
	return text + ", since " + list(r.Missing) + " are not installed"
}

func list(names []string) string {
	if len(names) == 0 {
		return "no prover"
	}
	return strings.Join(names, " and ")
}

// Selection is the provers that run, and how many of them must agree. A quorum of 0 is not set.
type Selection struct {
	Provers []string
	Quorum  int
}

// Defaults returns the provers that EasyCrypt runs if none is named.
func (p Policy) Defaults() []string { return Policy{Installed: p.Installed}.present(defaults) }

// StandIns returns the installed provers that can take another's place.
func (p Policy) StandIns() []string { return Policy{Installed: p.Installed}.present(standIns) }

func (p Policy) present(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !p.Has(name) })
}

// Has reports whether EasyCrypt would find a prover. It takes a version as the least that will do.
func (p Policy) Has(prover string) bool {
	name, wanted := parse(prover)
	return strings.HasPrefix(name, "!") || slices.Contains(p.Spared, name) || slices.ContainsFunc(p.Installed, func(installed string) bool {
		other, version := parse(installed)
		return other == name && slices.Compare(version[:], wanted[:]) >= 0
	})
}

// parse reads Name[variant]@1.2.3.
func parse(prover string) (name string, version [3]int) {
	name, numbers, _ := strings.Cut(prover, "@")
	name, _, _ = strings.Cut(name, "[")
	parts := strings.FieldsFunc(numbers, func(r rune) bool { return r < '0' || r > '9' })
	for i, part := range parts[:min(len(parts), len(version))] {
		version[i], _ = strconv.Atoi(part)
	}
	return name, version
}

// ForProject returns what runs under a project file's settings, and the replacement if there is one.
func (p Policy) ForProject(path string, project Selection) (Selection, *Replacement) {
	wanted := request{only: project.Provers, quorum: project.Quorum}
	current := p.Chosen
	if len(current) == 0 {
		current = p.Defaults()
	}
	selection, replacement := p.resolve(wanted, current)
	if replacement != nil {
		replacement.File = path
	}
	return selection, replacement
}

// request is what a project file, a `prover` sentence or an smt call asks for.
type request struct {
	only, added, removed []string
	quorum               int
}

// resolve returns what runs for a request that is made while current are in force.
func (p Policy) resolve(r request, current []string) (Selection, *Replacement) {
	named := p.named(r, current)
	missing := slices.DeleteFunc(slices.Concat(r.only, r.added, r.removed), func(name string) bool { return name == "" || p.Has(name) })
	used := p.present(named)
	namesNone := len(r.only)+len(r.added)+len(r.removed) == 0
	switch {
	case len(named) == 0 && len(missing) == 0: // smt is turned off.
		return Selection{Quorum: r.quorum}, nil
	case len(p.Chosen) > 0:
		used = p.Chosen
	case p.Keep || len(p.StandIns()) == 0:
		return Selection{named, r.quorum}, nil
	case len(used) < len(named), namesNone && r.quorum > len(used):
		used = append(used, slices.DeleteFunc(p.StandIns(), func(standIn string) bool {
			return slices.ContainsFunc(used, func(prover string) bool { name, _ := parse(prover); return name == standIn })
		})...)
	case len(missing) == 0:
		return Selection{named, r.quorum}, nil
	}
	selection := Selection{used, min(r.quorum, len(used))}
	if len(missing) == 0 && selection.Quorum == r.quorum && slices.Equal(slices.Sorted(slices.Values(used)), slices.Sorted(slices.Values(named))) {
		return selection, nil
	}
	replacement := &Replacement{Named: named, Missing: append([]string{}, missing...), Used: used, Chosen: len(p.Chosen) > 0}
	if r.quorum > 1 {
		replacement.Quorum = selection.Quorum
	}
	return selection, replacement
}

// named returns the provers that a request would run if all were installed.
func (p Policy) named(r request, current []string) []string {
	switch {
	case slices.Equal(r.only, []string{"!"}):
		current = p.StandIns()
	case len(r.only) > 0:
		current = r.only
	}
	named := []string{}
	for _, name := range slices.Concat(current, r.added) {
		if name != "" && !slices.Contains(r.removed, name) && !slices.Contains(named, name) {
			named = append(named, name)
		}
	}
	return named
}
