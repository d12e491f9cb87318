package ecbridge_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// project is a folder with a bridge on it.
type project struct {
	*ecbridge.Bridge
	t       *testing.T
	dir     string
	options ecbridge.Options
}

func newProject(t *testing.T) *project {
	return newProjectWith(t, ecbridge.Options{EasyCrypt: ectest.EasyCrypt(t)})
}

func newProjectWith(t *testing.T, options ecbridge.Options) *project {
	options.CacheDir, options.Jobs = t.TempDir(), max(options.Jobs, 1)
	p := &project{Bridge: ecbridge.New(options), t: t, dir: t.TempDir(), options: options}
	t.Cleanup(func() { p.Close() })
	return p
}

// reopen is a new run of ecls on the same folder and cache.
func (p *project) reopen() {
	p.Close()
	p.Bridge = ecbridge.New(p.options)
}

func (p *project) path(name string) string { return filepath.Join(p.dir, name) }

func (p *project) write(name, text string) {
	p.t.Helper()
	must(p.t, os.MkdirAll(filepath.Dir(p.path(name)), 0o755))
	must(p.t, os.WriteFile(p.path(name), []byte(text), 0o644))
}

func (p *project) check(text string) *ecbridge.Report { return p.checkAs("Main.ec", text) }

func (p *project) checkAs(name, text string) *ecbridge.Report {
	p.t.Helper()
	report, err := p.Check(p.t.Context(), p.path(name), compiler.NewSource(text))
	must(p.t, err)
	return report
}

// wrapped returns a checker that logs its starts and its input to the file log, and runs the
// shell code of each case in cases before it passes a matching line on.
func wrapped(t *testing.T, cases string) (program, log string) {
	dir, checker := t.TempDir(), ectest.EasyCrypt(t)
	program, log = filepath.Join(dir, "easycrypt"), filepath.Join(dir, "log")
	must(t, ectest.WriteProgram(program, fmt.Sprintf(`#!/bin/sh
[ "$1" = config ] && exec '%[1]s' "$@"
echo "started $$" >> '%[2]s'
exec 3>&1
(trap '' INT; while IFS= read -r line; do
  printf '%%s\n' "$line" >> '%[2]s'
  case $line in %[3]s esac
  printf '%%s\n' "$line"
done) | (trap : INT; '%[1]s' "$@"; kill -s KILL 0)
`, checker, log, cases)))
	return program, log
}

func countIn(log, text string) int {
	content, _ := os.ReadFile(log)
	return strings.Count(string(content), text)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// statuses gives "name:status", with what the lemma assumes in brackets.
func statuses(report *ecbridge.Report) string {
	var all []string
	for _, lemma := range report.Lemmas {
		entry := lemma.Proof.Name + ":" + string(lemma.Status)
		if len(lemma.Assumes) > 0 {
			entry += fmt.Sprint(lemma.Assumes)
		}
		all = append(all, entry)
	}
	return strings.Join(all, " ")
}

// findings gives the severity, the line and the underlined text of each error and warning.
func findings(report *ecbridge.Report) []string {
	var all []string
	for _, d := range report.Diagnostics {
		if d.Severity == compiler.SeverityError || d.Severity == compiler.SeverityWarning {
			all = append(all, fmt.Sprintf("%s %d %s", d.Severity, report.Source.Lines().Line(d.Span.Start)+1, report.Source.Slice(d.Span)))
		}
	}
	return all
}

func expect(t *testing.T, report *ecbridge.Report, wantStatuses string, wantFindings ...string) {
	t.Helper()
	if got := statuses(report); got != wantStatuses {
		t.Errorf("statuses:\n got %s\nwant %s", got, wantStatuses)
	}
	if diff := cmp.Diff(wantFindings, findings(report)); diff != "" {
		t.Errorf("findings:\n%s\n%+v", diff, report.Diagnostics)
	}
}

func expectMessage(t *testing.T, report *ecbridge.Report, code string, parts ...string) compiler.Diagnostic {
	t.Helper()
	for _, d := range report.Diagnostics {
		matches := d.Code == code
		for _, part := range parts {
			matches = matches && strings.Contains(d.Message, part)
		}
		if matches {
			return d
		}
	}
	t.Fatalf("no %s diagnostic with %q in %+v", code, parts, report.Diagnostics)
	return compiler.Diagnostic{}
}

func sample(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("..", "testdata", name))
	must(t, err)
	return string(text)
}
