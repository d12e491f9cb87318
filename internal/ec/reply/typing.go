package reply

import (
	"regexp"
	"strconv"
	"strings"

	"ecls/internal/prose"
)

// Misapplied is an operator or a variable that does not take the arguments that it was given.
type Misapplied struct {
	Name string
	// Types are those of the arguments.
	Types []string
	// The rest is known from r2026.07 on, and only if the name has one meaning.
	// Argument, counted from 1, should have had the type Wanted. If it is 0, the result should, and has the type Result.
	Argument       int
	Wanted, Result string
	// Most is the number of arguments that it takes, if it was given more. It is -1 otherwise.
	Most int
}

var (
	misapplied    = regexp.MustCompile("no matching operator, named `(\\S+)', |`(\\S+)' cannot be applied")
	argumentLabel = regexp.MustCompile(` ?\[\d+\]: `)
	detail        = regexp.MustCompile(` (its #\d+|its type is|it has type|it returns|it is applied|the candidates) .*`)
	wrongArgument = regexp.MustCompile(`its #(\d+) argument is expected to have type (.+) but is applied`)
	wrongResult   = regexp.MustCompile(`it returns a value of type (.+) but a value of type (.+) was expected`)
	unknownType   = regexp.MustCompile(`#([a-z])`)
	tooMany       = regexp.MustCompile(`but takes at most (\d+)`)
)

// Misapplication reads the error of a failed application, in the words of any release.
func Misapplication(message string) (Misapplied, bool) {
	message = unknownType.ReplaceAllString(prose.OneLine(message), "'$1")
	match := misapplied.FindStringSubmatch(message)
	if match == nil {
		return Misapplied{}, false
	}
	m := Misapplied{Name: strings.TrimPrefix(match[1]+match[2], "Top."), Most: -1}
	m.Types = argumentLabel.Split(detail.ReplaceAllString(message, ""), -1)[1:]
	if strings.Contains(message, "the candidates") {
		return m, true
	}
	if match := wrongArgument.FindStringSubmatch(message); match != nil {
		m.Argument, _ = strconv.Atoi(match[1])
		m.Wanted = match[2]
	} else if match := wrongResult.FindStringSubmatch(message); match != nil {
		m.Result, m.Wanted = match[1], match[2]
	} else if match := tooMany.FindStringSubmatch(message); match != nil {
		m.Most, _ = strconv.Atoi(match[1])
	}
	return m, true
}
