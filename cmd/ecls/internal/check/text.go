package check

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/prose"
	"ecls/internal/terminal"
)

const (
	defaultWidth = 100
	// A message is cut after this many lines, and --timings lists this many sentences. JSON has all.
	messageLines   = 30
	slowestTimings = 20
)

var colours = map[compiler.Severity]string{
	compiler.SeverityError: "1;31", compiler.SeverityWarning: "1;33", compiler.SeverityInfo: "1;34", compiler.SeverityHint: "1;36",
}

// PrintFile writes a file's findings for a person.
func PrintFile(out io.Writer, file *File) {
	for _, d := range file.Diagnostics {
		// What stopped the check is said once, at the end.
		if file.trouble == nil || d.Message != file.trouble.Error() {
			printDiagnostic(out, d)
		}
	}
	printAssumptions(out, file)
	slowest := slices.SortedStableFunc(slices.Values(file.Timings), func(a, b Timing) int { return cmp.Compare(b.Seconds, a.Seconds) })
	for _, timing := range slowest[:min(len(slowest), slowestTimings)] {
		sentence, _, _ := excerpt{rest: timing.line.rest}.fit(1, defaultWidth/2)
		printf(out, "%8.3f s  %s:%d:%d  %s\n", timing.Seconds, timing.File, timing.Line, timing.Column, sentence)
	}
}

func printDiagnostic(out io.Writer, d Diagnostic) {
	paint := func(text string) string {
		if !terminal.Is(out) || os.Getenv("NO_COLOR") != "" {
			return text
		}
		return "\x1b[" + colours[d.Severity] + "m" + text + "\x1b[0m"
	}
	lines := slices.DeleteFunc(strings.Split(d.Message, "\n"), func(line string) bool { return strings.TrimSpace(line) == "" })
	if len(lines) > messageLines {
		lines = append(lines[:messageLines], fmt.Sprintf("… and %d more lines", len(lines)-messageLines))
	}
	first, rest, _ := strings.Cut(terminal.Safe(strings.Join(lines, "\n    ")), "\n")
	fmt.Fprintf(out, "%s:%d:%d: %s: %s [%s]\n", terminal.Safe(d.File), d.Line, d.Column, paint(string(d.Severity)), first, d.Code)
	if rest != "" {
		fmt.Fprintln(out, rest)
	}

	if d.line == (excerpt{}) && d.Line == 1 { // The finding is about the whole file.
		return
	}
	number, length := strconv.Itoa(d.Line), d.EndColumn-d.Column
	if d.EndLine > d.Line {
		length = len(d.line.rest)
	}
	line, indent, width := d.line.fit(length, terminal.Width(out, defaultWidth)-len(number)-len("   | "))
	if d.Code != compiler.CodeBlocked { // There can be hundreds, and their text is not at fault.
		fmt.Fprintf(out, "  %s | %s\n  %*s | %*s%s\n", number, line, len(number), "", indent, "", paint(strings.Repeat("^", width)))
	}
	for _, related := range d.Related {
		printf(out, "  see %s:%d:%d: %s\n", related.File, related.Line, related.Column, related.Message)
	}
	for _, fix := range d.Fixes {
		printf(out, "  fix: %s\n", fix.Title)
	}
}

// printf keeps source text from controlling the terminal.
func printf(out io.Writer, format string, arguments ...any) {
	fmt.Fprint(out, terminal.Safe(fmt.Sprintf(format, arguments...)))
}

// Summary returns the last line of the text report.
func (r *Result) Summary() string {
	statuses, files := map[ecbridge.Status]int{}, 0
	for _, file := range r.Files {
		if !file.absent {
			files++
		}
		for _, lemma := range file.Lemmas {
			statuses[lemma.Status]++
		}
	}
	var counts []string
	for _, status := range []ecbridge.Status{ecbridge.Proved, ecbridge.Failed, ecbridge.Admitted, ecbridge.Aborted, ecbridge.Unchecked} {
		if statuses[status] > 0 {
			counts = append(counts, fmt.Sprint(statuses[status], " ", status))
		}
	}
	lemmas := "no lemmas"
	if len(counts) > 0 {
		lemmas = "lemmas: " + strings.Join(counts, ", ")
	}
	if len(r.Troubles) > 0 {
		return fmt.Sprintf("The check of %s is incomplete; %s", prose.Plural(files, "file"), lemmas)
	}
	return fmt.Sprintf("%s: %s, %s; %s", prose.Plural(files, "file"),
		prose.Plural(r.count(compiler.SeverityError), "error"), prose.Plural(r.count(compiler.SeverityWarning), "warning"), lemmas)
}

func (r *Result) count(severity compiler.Severity) int {
	count := 0
	for _, file := range r.Files {
		for _, d := range file.Diagnostics {
			if d.Severity == severity {
				count++
			}
		}
	}
	return count
}
