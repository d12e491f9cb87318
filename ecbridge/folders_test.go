package ecbridge_test

import (
	"os"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

const aboutLib = "require import Lib.\nlemma l : x by rewrite /x."

func TestTheFirstOfARepeatedKeyIsSearchedFirst(t *testing.T) {
	t.Parallel()
	for _, key := range []string{"idirs", "rdirs"} {
		p := newProjectWith(t, ecbridge.Options{NoProcess: true})
		p.write("easycrypt.project", "[general]\n"+key+" = first\n"+key+" = second\n")
		p.write("first/Lib.ec", "")
		p.write("second/Lib.ec", "")
		if found, _ := p.LoadPath(t.Context(), p.path("Main.ec")).Resolve("", "Lib"); found.File != p.path("first/Lib.ec") {
			t.Errorf("%s: got %s", key, found.File)
		}
	}
}

// Each project tries to have ecls screen one file while the checker reads another. Only the real loader can tell.
func TestTheCheckerReadsOnlyWhatWasScreened(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ folders, main string }{
		"the library's namespace": {"idirs = <system>:clean\nidirs = writes\n", "require Lib."},
		"a second name":           {"idirs = link\nidirs = writes\nidirs = clean\n", "require Lib."},
		"a copy's namesake":       {"idirs = N:clean\nidirs = N:writes\nidirs = marked\n", "from N require Entry.\nrequire [Lib as Other]."},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := newProjectWith(t, ecbridge.Options{EasyCrypt: ectest.Live(t)})
			write := "why3 \"" + p.path("written") + "\"."
			p.write("easycrypt.project", "[general]\n"+c.folders)
			p.write("clean/Lib.ec", "op x = true.")
			p.write("clean/Entry.ec", "require Lib.")
			p.write("writes/Lib.ec", write)
			p.write("writes/Next.ec", write)
			p.write("marked/Lib.ec", "\uFEFFrequire Next.")
			p.write("marked/Next.ec", "")
			must(t, os.Symlink("clean", p.path("link")))
			if got := statuses(p.check(c.main + "\nlemma l : true by done.")); got != "l:proved" {
				t.Error(got)
			}
			if _, err := os.Stat(p.path("written")); err == nil {
				t.Error("a file was written")
			}
		})
	}
}

// A checker forgets a folder that is missing when it starts, as a submodule is before it is fetched.
func TestAFolderThatArrivesLaterIsSearched(t *testing.T) {
	t.Parallel()
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: ectest.Live(t)})
	p.write("easycrypt.project", "[general]\nidirs = vendor/lib\n")
	p.write("vendor/README", "")
	b := p.open(aboutLib)
	if got := statuses(b.final()); got != "l:unchecked" {
		t.Fatal(got)
	}
	p.write("vendor/lib/Lib.ec", "op x = true.")
	p.FileChanged(p.path("vendor/lib/Lib.ec"))
	expect(t, b.final(), "l:proved")
}

func TestAProjectFileThatBatchModeRefusesIsReadAndWarnedOf(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"[general]\r\nidirs = lib\r\n":              ":1: EasyCrypt's batch mode refuses this project file, because its lines end in CRLF",
		"[general]\nidirs = lib\n; note\n":          ":3: EasyCrypt's batch mode refuses this project file, because a comment",
		"[general]\nidirs = lib\nidirs = é":         ":3: EasyCrypt's batch mode refuses this project file, because this line has a character outside ASCII",
		"[general]\nidirs = lib\n[more]\n":          ":3: EasyCrypt's batch mode refuses this project file, because this section has no key",
		"# old\r[general]\ridirs = lib\r":           ":1: EasyCrypt's batch mode refuses this project file, because its lines end in CRLF or CR",
		"[general]\nidirs = lib\nidirs = lib # own": `lib # own" does not exist`,
		"[general]\nidirs = lib \n":                 ":2: EasyCrypt's batch mode takes the blank",
		"[general]\nidirs = lib\nprovers =":         ":3: provers has no value",
	} {
		p := newProjectWith(t, ecbridge.Options{NoProcess: true})
		p.write("easycrypt.project", text)
		p.write("lib/Lib.ec", "op x = true.")
		expectMessage(t, p.check(aboutLib), compiler.CodeEnvironment, want)
		if _, found := p.LoadPath(t.Context(), p.path("Main.ec")).Resolve("", "Lib"); !found {
			t.Errorf("%q: the folder is not on the load path", text)
		}
	}
}
