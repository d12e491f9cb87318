package reply

import (
	"regexp"
	"strings"
)

// Sort is what a name had to stand for.
type Sort string

// The sorts of name.
const (
	SortOperator  Sort = "operator"
	SortType      Sort = "type"
	SortLemma     Sort = "lemma"
	SortModule    Sort = "module"
	SortProcedure Sort = "procedure"
	SortVariable  Sort = "variable"
	SortTheory    Sort = "theory"
	SortFile      Sort = "file"
	SortMemory    Sort = "memory"
)

// unresolved holds, for each sort, the messages that it could not be found. The group is the name.
var unresolved = []struct {
	sort    Sort
	pattern *regexp.Regexp
}{
	{SortOperator, regexp.MustCompile("(?:unknown variable or constant:|no matching operator, named|unknown operator:?) `(\\S+)'")},
	{SortOperator, regexp.MustCompile("`(?:Top\\.[\\w.]*\\.)?(\\S+)' cannot be applied")},
	{SortType, regexp.MustCompile(`unknown type name: (\S+)`)},
	{SortLemma, regexp.MustCompile("(?:unknown|cannot find) lemma:? `(\\S+)'")},
	{SortModule, regexp.MustCompile(`unknown module: (\S+)`)},
	{SortProcedure, regexp.MustCompile(`unknown procedure: (\S+)`)},
	{SortVariable, regexp.MustCompile(`unknown module-level variable: (\S+)`)},
	{SortTheory, regexp.MustCompile("(?:non-existent theory|cannot find theory(?: to clone:)?|unknown (?:theory|scope):) `?([\\w.]+)")},
	{SortFile, regexp.MustCompile("^cannot locate theory `(\\w+)'")},
	{SortMemory, regexp.MustCompile(`unknown memory: (\S+)`)},
}

// Unresolved returns the name that EasyCrypt could not resolve. An operator may exist, for other arguments.
func Unresolved(message string) (name string, sort Sort) {
	for _, u := range unresolved {
		if match := u.pattern.FindStringSubmatch(oneLine(message)); match != nil {
			if name = match[1]; name == "[]" || strings.HasPrefix(name, "_.[") {
				name = `"` + name + `"` // as it is declared
			}
			return name, u.sort
		}
	}
	return "", ""
}

var (
	unloaded      = regexp.MustCompile("load (\\w+) first|(?:constant:|named) `Top\\.(\\w+)\\.")
	dependency    = regexp.MustCompile(`^(.+) can(?:not|'t) depend on ((?:local|declared) .+)$`)
	mistyped      = regexp.MustCompile(`This expression has type|no matching operator|cannot be applied`)
	typeWord      = regexp.MustCompile(`[\w.]+`)
	lacking       = regexp.MustCompile("does not have the module type ([\\w.]+).*procedure `(\\w+)' is missing")
	mayWrite      = regexp.MustCompile(`[Tt]he module (\w+)\S* can write (?:glob )?([\w.]+)`)
	notAllowed    = regexp.MustCompile(`[Tt]he module (\w+)\S* is not allowed to use the \S+\(s\) ([\w.]+)`)
	outOfSections = regexp.MustCompile("only allowed in(?:side)? section|inside section|outside of a section")
)

// Unloaded returns the theory that a notation or a tag stands on, if EasyCrypt says that it is not required.
func Unloaded(message string) (theory string, notation bool) {
	match := unloaded.FindStringSubmatch(oneLine(message))
	if match == nil {
		return "", false
	}
	return match[1] + match[2], match[2] != ""
}

// SectionDependency returns a declaration and what it may not mention, as in "module G" and "declared module A".
func SectionDependency(message string) (who, what string, ok bool) {
	match := dependency.FindStringSubmatch(oneLine(message))
	if match == nil {
		return "", "", false
	}
	return strings.Replace(match[1], "lemma/axiom ", "", 1), match[2], true
}

// NeedsSection reports whether a declaration is `local` or `declare` where no section is open.
func NeedsSection(message string) bool { return outOfSections.MatchString(message) }

// MistypedWords returns the words of a type error, the names of its types among them. Any other error has none.
func MistypedWords(message string) []string {
	if !mistyped.MatchString(oneLine(message)) {
		return nil
	}
	return typeWord.FindAllString(message, -1)
}

// AssignsCall reports whether the right side of a `<-` is the call of a procedure.
func AssignsCall(message string) bool { return strings.Contains(message, "using `<@' rather than") }

// LacksSign reports whether an item of a memory restriction has neither plus nor minus.
func LacksSign(message string) bool {
	return strings.HasPrefix(message, "no default sign for memory restriction")
}

// MissingProcedure returns a procedure that a module lacks, and the module type that asks for it.
func MissingProcedure(message string) (moduleType, procedure string, ok bool) {
	match := lacking.FindStringSubmatch(oneLine(message))
	if match == nil {
		return "", "", false
	}
	return match[1], match[2], true
}

// Unrestricted returns an abstract module, and a variable or module that it had to be kept from.
func Unrestricted(message string) (module, state string, ok bool) {
	for _, pattern := range []*regexp.Regexp{mayWrite, notAllowed} {
		if match := pattern.FindStringSubmatch(oneLine(message)); match != nil {
			return match[1], match[2], true
		}
	}
	return "", "", false
}

func oneLine(message string) string { return strings.Join(strings.Fields(message), " ") }
