package reply

import (
	"regexp"
	"strings"

	"ecls/internal/prose"
)

var (
	unloaded   = regexp.MustCompile("load (\\w+) first|(?:constant:|named) `Top\\.(\\w+)\\.")
	dependency = regexp.MustCompile(`^(.+) can(?:not|'t) depend on ((?:local|declared) .+)$`)
	mistyped   = regexp.MustCompile(`This expression has type|no matching operator|cannot be applied`)
	typeWord   = regexp.MustCompile(`[\w.]+`)
	lacking    = regexp.MustCompile("does not have the module type ([\\w.]+).*procedure `(\\w+)' is missing")
	mayWrite   = regexp.MustCompile(`[Tt]he module (\w+)\S* can write (?:glob )?([\w.]+)`)
	notAllowed = regexp.MustCompile(`[Tt]he module (\w+)\S* is not allowed to use the \S+\(s\) ([\w.]+)`)
)

// groups returns the two groups of a pattern, if a message has it.
func groups(pattern *regexp.Regexp, message string) (first, second string, ok bool) {
	if match := pattern.FindStringSubmatch(prose.OneLine(message)); match != nil {
		return match[1], match[2], true
	}
	return "", "", false
}

// Unloaded returns the theory that a notation or a tag stands on, if EasyCrypt says that it is not required.
func Unloaded(message string) (theory string, notation bool) {
	needed, standsOn, _ := groups(unloaded, message)
	return needed + standsOn, standsOn != ""
}

// SectionDependency returns a declaration and what it may not mention, as in "module G" and "declared module A".
func SectionDependency(message string) (who, what string, ok bool) {
	who, what, ok = groups(dependency, message)
	return strings.Replace(who, "lemma/axiom ", "", 1), what, ok
}

// MistypedWords returns the words of a type error, the names of its types among them. Any other error has none.
func MistypedWords(message string) []string {
	if !mistyped.MatchString(prose.OneLine(message)) {
		return nil
	}
	given, _, _ := strings.Cut(message, "the candidates") // r2026.07 goes on with the types of each overload
	return typeWord.FindAllString(given, -1)
}

// AssignsCall reports whether the right side of a `<-` is the call of a procedure.
func AssignsCall(message string) bool { return strings.Contains(message, "using `<@' rather than") }

// LacksSign reports whether an item of a memory restriction has neither plus nor minus.
func LacksSign(message string) bool {
	return strings.HasPrefix(message, "no default sign for memory restriction")
}

// MissingProcedure returns a procedure that a module lacks, and the module type that asks for it.
func MissingProcedure(message string) (moduleType, procedure string, ok bool) {
	return groups(lacking, message)
}

// Unrestricted returns an abstract module, and a variable or module that it had to be kept from.
func Unrestricted(message string) (module, state string, ok bool) {
	if module, state, ok = groups(mayWrite, message); ok {
		return module, state, true
	}
	return groups(notAllowed, message)
}

var wantsSection = regexp.MustCompile(`(?:only .* in(?:side)?|outside of a|no) section`)

// WantsSection reports whether a sentence was refused because no section is open.
func WantsSection(message string) bool { return wantsSection.MatchString(message) }

// WantsProof reports whether a sentence was refused because neither a proof nor an obligation is open.
func WantsProof(message string) bool { return strings.Contains(message, "outside a proof script") }

// WantsTheory reports whether a sentence may have been refused for want of a theory that it does not name.
func WantsTheory(message string) bool {
	return IsFailedAssertion(message) || strings.Contains(message, "load Distr first")
}

// IsFailedAssertion recognises the one kind of anomaly that a missing theory can cause.
func IsFailedAssertion(message string) bool {
	return IsAnomaly(message) && strings.Contains(message, "Assertion failed")
}

// WantsInstance reports whether a tactic found no ring or field for its type.
func WantsInstance(message string) bool {
	return strings.Contains(message, "cannot find a ring") || strings.Contains(message, "cannot find a field")
}
