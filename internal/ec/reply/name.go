package reply

import (
	"regexp"
	"strings"

	"ecls/internal/prose"
)

// Sort is what a name had to stand for.
type Sort string

// The sorts of name.
const (
	SortOperator   Sort = "operator"
	SortType       Sort = "type"
	SortLemma      Sort = "lemma"
	SortHypothesis Sort = "hypothesis"
	SortModule     Sort = "module"
	SortProcedure  Sort = "procedure"
	SortVariable   Sort = "variable"
	SortTheory     Sort = "theory"
	SortFile       Sort = "file"
	SortMemory     Sort = "memory"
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
		if match := u.pattern.FindStringSubmatch(prose.OneLine(message)); match != nil {
			return asDeclared(match[1]), u.sort
		}
	}
	return "", ""
}

// asDeclared puts the quotes around a mixfix name, which messages leave out.
func asDeclared(name string) string {
	if name == "[]" || strings.HasPrefix(name, "_.[") {
		return `"` + name + `"`
	}
	return name
}

var unknownName = regexp.MustCompile("(?:unknown|cannot find|cannot locate|no such|no matching operator|non-existent)" +
	"[^`:\\n]*(?::? *`(\\S+)['`]|: (\\S+))")

var unknownLocal = regexp.MustCompile(`^[^:]*(hypothesis|memory|program variable|type variable)`)

// UnknownName returns the name for which EasyCrypt found no declaration, or none of a fitting type.
func UnknownName(message string) (string, bool) {
	match := unknownName.FindStringSubmatch(message)
	if match == nil || IsExternal(message) || unknownLocal.MatchString(match[0]) {
		return "", false
	}
	return match[1] + match[2], true
}

// nouns tells the sort of a name from what a message calls it. The first that fits counts.
var nouns = []struct {
	phrase string
	sort   Sort
}{
	{"lemma", SortLemma}, {"hypothesis", SortHypothesis}, {"procedure", SortProcedure}, {"module-level", SortVariable},
	{"module", SortModule}, {"type", SortType}, {"theory", SortTheory},
}

// Named returns the name that any message is about, which is the one in quotes or else its last word.
// It is taken for an operator unless the message calls it something else.
func Named(message string) (name string, sort Sort) {
	message = prose.OneLine(message)
	for _, preamble := range []string{"not a valid formula: ", "):"} {
		if _, rest, found := strings.Cut(message, preamble); found && !strings.Contains(message[:len(message)-len(rest)], "`") {
			message = rest
		}
	}
	name = message[strings.LastIndexByte(message, ' ')+1:]
	if _, rest, found := strings.Cut(message, "`"); found {
		word, _, _ := strings.Cut(rest, " ")
		word = strings.TrimRight(word, ",:")
		name = word[:max(len(word)-1, 0)]
	}
	for _, noun := range nouns {
		if strings.Contains(message[:max(strings.IndexAny(message, "`:"), 0)], noun.phrase) {
			return name, noun.sort
		}
	}
	return asDeclared(name), SortOperator
}
