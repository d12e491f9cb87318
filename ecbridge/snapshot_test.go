package ecbridge_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

// Each case changes the disk just before the checker reads the require, and changes it back before the proof.
func TestAVerdictIsAboutTheFilesOfItsKey(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ saved, during, after string }{
		"a file that hides another": {"lib/Lib.ec", "cp true Lib.ec", "rm Lib.ec"},
		"a file that was missing":   {"lib/Other.ec", "cp true Lib.ec", "rm Lib.ec"},
		"a checkout":                {"lib/Lib.ec", "mv lib/Lib.ec kept; cp true lib/Lib.ec", "mv kept lib/Lib.ec"},
		"a folder that is swapped":  {"lib/Lib.ec", "mv lib kept; mkdir lib; cp true lib/Lib.ec", "rm -r lib; mv kept lib"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			program, _ := wrapped(t, fmt.Sprintf(
				"require*) (cd '%[1]s'; rm armed && { %s; });; lemma*) (cd '%[1]s'; rm rearmed && { %[3]s; });;", dir, c.during, c.after+"; :"))
			p := newProjectWith(t, ecbridge.Options{EasyCrypt: program})
			p.dir = dir
			p.write("easycrypt.project", "[general]\nidirs = lib\n")
			p.write(c.saved, "op x = false.")
			p.write("true", "op x = true.")
			p.write("armed", "")
			p.write("rearmed", "")
			for range 2 {
				if got := statuses(p.check(aboutLib)); got == "l:proved" {
					t.Error(got)
				}
				p.reopen()
			}
		})
	}
}

func TestAPanicIsAFaultOfOneVersion(t *testing.T) {
	t.Parallel()
	p := newProjectWith(t, ecbridge.Options{NoProcess: true})
	var once sync.Once
	document := p.Open(p.path("Main.ec"), compiler.NewSource("op x : int."), 1, func() { once.Do(func() { panic("in a worker") }) })
	defer document.Close()
	eventually(func() bool { return document.Report().Fault != nil })
	for version, faulty := range []bool{true, false} {
		report, err := document.Wait(t.Context())
		if must(t, err); (report.Fault != nil) != faulty {
			t.Errorf("version %d: the fault is %v", report.Version, report.Fault)
		}
		document.Update(compiler.NewSource("op y : int."), version+2)
	}
}

func TestAnotherMachinesVerdictsCountOnlyForTheFilesThatItHad(t *testing.T) {
	t.Parallel()
	there, here := newProject(t), newProject(t)
	there.write("Lib.ec", "op x = true.")
	here.write("Lib.ec", "op x = true.")
	verdicts, err := there.check(aboutLib).Verdicts(compiler.Span{End: len(aboutLib)})
	must(t, err)
	needs, err := here.Needs(t.Context(), here.path("Main.ec"), compiler.NewSource(aboutLib))
	must(t, err)
	for text, want := range map[string]string{"op x = true.": "l:proved", "op x = false.": "l:failed"} {
		here.write("Lib.ec", text)
		report, err := needs.Assemble(t.Context(), verdicts)
		if must(t, err); statuses(report) != want {
			t.Errorf("with %q: got %s", text, statuses(report))
		}
	}
}

func TestANewRequireNeedsNoNewChecker(t *testing.T) {
	t.Parallel()
	program, log := wrapped(t, "")
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program})
	p.write("Lib.ec", "op x = false.")
	expect(t, p.check("lemma a : true by done."), "a:proved")
	if got := statuses(p.check(aboutLib)); got != "l:failed" {
		t.Error(got)
	}
	p.write("Lib.ec", "op x = true.")
	expect(t, p.check(aboutLib), "l:proved")
	if starts := countIn(log, "started"); starts != 1 {
		t.Errorf("%d checkers were started", starts)
	}
}

func TestMessagesNameTheRealFile(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.dir = p.path("a:b")
	p.write("Lib.ec", "op x : int = true.")
	report := p.check("require Lib.")
	if got := fmt.Sprintf("%+v", report.Diagnostics); !strings.Contains(got, p.path("Lib.ec")) || strings.Contains(got, "ecls-scratch") {
		t.Error(got)
	}
}

func TestDeletingTheCacheCostsOnlyTime(t *testing.T) {
	t.Parallel()
	cache := filepath.Join(t.TempDir(), "cache")
	program, _ := wrapped(t, "require*) rm -rf '"+cache+"';;")
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program})
	p.options.CacheDir = cache
	p.reopen()
	p.write("Lib.ec", "op x = true.\nwhy3 \""+p.path("written")+"\".")
	expect(t, p.check(aboutLib), "l:proved", "warning 1 require import Lib.")
	if _, err := os.Stat(p.path("written")); err == nil {
		t.Error("a file was written")
	}
}

// In batch mode neither of these loads, though the library has a theory of the name.
func TestTheLibraryDoesNotStandInForAFileThatFails(t *testing.T) {
	t.Parallel()
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: ectest.Live(t)})
	p.write("Bool.eca", "")
	p.write("Core.ec", "require Mid.")
	p.write("Mid.ec", "require Core.")
	expect(t, p.check("require Bool."), "", "error 1 require Bool.")
	expect(t, p.check("require Core."), "", "error 1 require Core.")
	expect(t, p.check("require Mid."), "", "error 1 require Mid.")
}

// recitingChecker returns a checker that takes the invented sentence `recite "file".` for the declaration in that file.
func recitingChecker(t *testing.T) (program, log string) {
	return wrapped(t, `recite*) name=${line#*\"}; line=$(cat "${name%\"*}");;`)
}

func TestWhatFollowsAnUnknownSentenceIsNotStored(t *testing.T) {
	t.Parallel()
	program, log := recitingChecker(t)
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program})
	const text = "recite \"fact\".\nlemma l : x. proof. rewrite /x. done. qed."
	p.write("fact", "op x = true.")
	for run := 1; run <= 2; run++ {
		if got := statuses(p.check(text)); got != "l:proved" || countIn(log, "recite") != run {
			t.Errorf("run %d: %s after %d readings", run, got, countIn(log, "recite"))
		}
		p.reopen()
	}
	b := p.open(text)
	b.final()
	p.write("fact", "op x = false.")
	p.FileChanged(p.path("fact"))
	if got := statuses(b.final()); got != "l:failed" {
		t.Error(got)
	}
}

const byteTheory = `require import AllCore List QFABV.
type byte.
op bits : byte -> bool list.
op unbits : bool list -> byte.
op nat : byte -> int.
op wrap : int -> byte.
bind bitstring bits unbits nat nat wrap byte 8.
realize gt0_size by admit.
realize tolistP by admit.
realize oflistP by admit.
realize touintP by admit.
realize tosintP by admit.
realize ofintP by admit.
realize size_tolist by admit.
op mix : byte -> byte -> byte.
bind circuit mix <- "MIX" from %q.
`

func TestSpecFilesAreFoundAndKeyed(t *testing.T) {
	t.Parallel()
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: ectest.Live(t)})
	if _, ok := p.LoadPath(t.Context(), p.path("Main.ec")).Resolve("", "QFABV"); !ok {
		t.Skip("this release has no circuits")
	}
	loads := func(name, text string) bool {
		for _, d := range p.checkAs(name, text).Diagnostics {
			if d.Severity == compiler.SeverityError {
				return false
			}
		}
		return true
	}
	p.write("easycrypt.project", "[general]\nidirs = lib\n")
	for name, file := range map[string]string{"mix.spec": "lib/mix.spec", "../specs/up.spec": "specs/up.spec", p.path("far.spec"): "far.spec"} {
		theory := fmt.Sprintf(byteTheory, name)
		p.write("lib/Byte.ec", theory)
		for spec, want := range map[string]bool{"MIX(a@8, b@8) -> @8 = xor<8>(a, b)": true, "OTHER(a@8) -> @8 = a": false} {
			p.write(file, spec)
			if own, required := loads("lib/Byte.ec", theory), loads("Main.ec", "require Byte."); own != want || required != want {
				t.Errorf("%s holds %q: the file loads: %v, and when required: %v", name, spec, own, required)
			}
		}
	}
}
