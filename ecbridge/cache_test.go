package ecbridge_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecls/ecbridge"
	"ecls/internal/ectest"
)

const cached = `require Lib.
op y : bool = Lib.Deep.x.
lemma a : true. proof. done. qed.
lemma b : y. proof. rewrite /y. done. qed.
`

func newCachedProject(t *testing.T) (p *project, log string) {
	program, log := wrapped(t, "")
	p = newProjectWith(t, ecbridge.Options{EasyCrypt: program})
	p.write("lib/Deep.ec", "op x : bool = true.")
	p.write("Lib.ec", "require Deep. theory Deep. abbrev x = Top.Deep.x. end Deep.")
	p.write("easycrypt.project", "[general]\nidirs = lib\n")
	expect(t, p.check(cached), "a:proved b:proved")
	return p, log
}

// rechecks reports whether a new run of ecls sends the proof of b again.
func (p *project) rechecks(log, text string) (bool, *ecbridge.Report) {
	p.reopen()
	before := countIn(log, "rewrite /y")
	report := p.check(text)
	return countIn(log, "rewrite /y") > before, report
}

func TestNothingIsCheckedTwice(t *testing.T) {
	t.Parallel()
	p, log := newCachedProject(t)
	_, report := p.rechecks(log, strings.ReplaceAll(cached, ". ", ".\n\n (* moved *) "))
	expect(t, report, "a:proved b:proved")
	if starts := countIn(log, "started"); starts != 1 {
		t.Errorf("%d checkers were started", starts)
	}
	again, report := p.rechecks(log, strings.Replace(cached, "done.", "split. split.", 1))
	if expect(t, report, "a:failed b:proved[a]", "error 3 split."); again {
		t.Error("an edit to one proof rechecked another")
	}
}

func TestAnAcceptedFileKeepsItsWarnings(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	for range 2 {
		expect(t, p.check("theory T.\nlemma a : false. proof. admit. qed."), "a:admitted", "warning 1 theory T.", "warning 2 admit")
		p.reopen()
	}
}

func TestEveryPartOfTheKeyInvalidates(t *testing.T) {
	t.Parallel()
	p, log := newCachedProject(t)
	text := cached
	for _, c := range []struct {
		name   string
		change func()
		want   string
	}{
		{"the proof", func() { text = strings.Replace(text, "/y. done", "/y. trivial", 1) }, "proved"},
		{"an earlier statement", func() { text = strings.Replace(text, "a : true", "a : true /\\ true", 1) }, "proved"},
		{"a setting in an earlier proof", func() { text = strings.Replace(text, "proof. done", "proof. timeout 7. done", 1) }, "proved"},
		{"the provers", func() { p.options.Provers = []string{"Z3"} }, "proved"},
		{"their timeout", func() { p.write("easycrypt.project", "[general]\nidirs = lib\ntimeout = 4\n") }, "proved"},
		{"the checker", func() {
			script, _ := os.ReadFile(p.options.EasyCrypt)
			must(t, ectest.WriteProgram(p.options.EasyCrypt, string(script)+"# another build\n"))
		}, "proved"},
		{"a file two levels down, with its size and time kept", func() {
			info, _ := os.Stat(p.path("lib/Deep.ec"))
			p.write("lib/Deep.ec", "op x :bool = false.")
			must(t, os.Chtimes(p.path("lib/Deep.ec"), info.ModTime(), info.ModTime()))
		}, "failed"},
		{"a file that shadows it", func() { p.write("Deep.ec", "op x : bool = true.") }, "proved"},
		{"a damaged cache", func() {
			p.Close()
			books, _ := filepath.Glob(filepath.Join(p.options.CacheDir, "verdicts", "*", "*"))
			stored, _ := os.ReadFile(books[0])
			must(t, os.WriteFile(books[0], []byte(strings.Replace(string(stored), `"used":1`, `"used":2`, 1)), 0o600))
		}, "proved"},
		{"--no-cache", func() { p.options.NoCache = true }, "proved"},
	} {
		c.change()
		if again, report := p.rechecks(log, text); !again || string(report.Lemmas[1].Status) != c.want {
			t.Errorf("%s: checked again %v, %s", c.name, again, statuses(report))
		}
	}
	must(t, os.Rename(p.path("Deep.ec"), p.path("Deep.eca")))
	p.options.NoCache = false
	if _, report := p.rechecks(log, text); report.Lemmas[1].Status == ecbridge.Proved {
		t.Error("the kind of a required file is not in the key")
	}
}

func TestAFailureOfSMTIsNoVerdict(t *testing.T) {
	t.Parallel()
	program, log := wrapped(t, "")
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program})
	const text = "prover [\"\"].\nlemma a : 1 = 2. proof. smt(  ). qed."
	for run := 1; run <= 2; run++ {
		if got := statuses(p.check(text)); got != "a:failed" || countIn(log, "\nsmt(  ).") != run {
			t.Errorf("run %d: %s after %d calls", run, got, countIn(log, "\nsmt(  )."))
		}
		p.reopen()
	}
}

func TestACacheThatCannotBeWrittenCostsOnlyTime(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("file", "")
	p.options.CacheDir = p.path("file/cache")
	p.reopen()
	expect(t, p.check("lemma a : true by done."), "a:proved")
}
