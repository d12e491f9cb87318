package ecbridge_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

func (p *project) fault(text string) string {
	p.t.Helper()
	report, err := p.Check(p.t.Context(), p.path("Main.ec"), compiler.NewSource(text))
	if _, ok := errors.AsType[*ecbridge.EnvironmentError](err); !ok || strings.Contains(statuses(report), ":proved") {
		p.t.Fatalf("got %v", err)
	}
	expectMessage(p.t, report, compiler.CodeEnvironment, err.Error())
	return err.Error()
}

func expectAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in %q", part, text)
		}
	}
}

func TestTheProjectFileIsFoundFromTheFile(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("easycrypt.project", "# comment\r\n[general]\r\nrdirs = lib\r\nidirs = Space:named é\r\ncolour = x\r\ntimeout = soon\r\nwhy3conf = own.conf\r\npragmas = +old_mem_restr,Proofs:weak")
	p.write("lib/deep/A.ec", "op a : int.")
	p.write("named é/B.ec", "op b : int.")
	report := p.checkAs("sub/folder/Main.ec", "require A. from Space require B.\nlemma l : A.a = B.b => true by done.")
	if got := statuses(report); got != "l:proved" {
		t.Errorf("%s: %+v", got, report.Diagnostics)
	}
	expectMessage(t, report, compiler.CodeEnvironment, `easycrypt.project:5: unknown key "colour"`)
	expectMessage(t, report, compiler.CodeEnvironment, "easycrypt.project:6: timeout", "whole number")
	expectMessage(t, report, compiler.CodeEnvironment, "why3conf is ignored", "trusted_projects")
	expectMessage(t, report, compiler.CodeEnvironment, "easycrypt.project:8: pragmas", "a line of its own")
}

func TestABrokenProjectFileIsNamedWithItsLine(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("easycrypt.project", "[general]\nprovers Z3\n")
	expectAll(t, p.fault("lemma a : true by done."), "easycrypt.project:2", "key = value")
}

func TestAPinnedProverThatIsMissing(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("easycrypt.project", "[general]\nprovers = Absent@1.0\n")
	p.options.KeepProvers = true
	p.reopen()
	expectAll(t, p.fault("lemma a : true by done."), "pins the prover Absent@1.0", "-p Z3")
	p.options.Provers = []string{"Z3"}
	p.reopen()
	expect(t, p.check("prover [\"Absent\"].\nlemma a : true by done."), "a:proved")
}

func TestWithoutEasyCrypt(t *testing.T) {
	t.Parallel()
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: "no-such-easycrypt"})
	expectAll(t, p.fault("lemma a : true by done."), "EasyCrypt was not found", "INSTALL.md")
	p.options.Static = true
	p.reopen()
	expect(t, p.check("lemma a : true by done.\nlemma b : true by admit."), "a:unchecked b:admitted", "warning 2 admit")

	p.options.EasyCrypt, p.options.Static = "true", false
	p.reopen()
	expectAll(t, p.fault("op x : int."), "does not answer as EasyCrypt does")
}

func TestEasyCryptIsFoundInAnOpamSwitchAndGetsNoKeys(t *testing.T) {
	checker, home := ectest.EasyCrypt(t), t.TempDir()
	bin := filepath.Join(home, "switch", "bin")
	must(t, os.MkdirAll(bin, 0o755))
	must(t, ectest.WriteProgram(filepath.Join(bin, "easycrypt"), "#!/bin/sh\nenv > '"+home+"/env'\n'"+checker+"' \"$@\"\n"))
	t.Setenv("OPAMROOT", home)
	t.Setenv("OPAM_SWITCH_PREFIX", "")
	t.Setenv("ECLS_EASYCRYPT", "")
	t.Setenv("PATH", t.TempDir())
	t.Setenv("SOME_API_KEY", "hidden")
	p := newProjectWith(t, ecbridge.Options{})
	expect(t, p.check("lemma a : true by done."), "a:proved")
	if countIn(home+"/env", "hidden") != 0 || countIn(home+"/env", bin) == 0 {
		t.Error("the checker got a key, or not its own folder on PATH")
	}
	if found := p.Doctor(t.Context(), p.dir); !slices.ContainsFunc(found, func(f ecbridge.Finding) bool { return f.Check == "path" && f.Remedy != "" }) {
		t.Errorf("doctor does not mention the short PATH: %+v", found)
	}
}

func TestDoctorTellsFaultsApart(t *testing.T) {
	t.Parallel()
	saying := func(config string) string {
		program := filepath.Join(t.TempDir(), "easycrypt")
		must(t, ectest.WriteProgram(program, "#!/bin/sh\nprintf '"+config+"'\n"))
		return program
	}
	for _, c := range []struct{ program, project, want string }{
		{"no-such-easycrypt", "", "error easycrypt"},
		{saying(`git-hash: r2031.01\nknown provers: \n`), "", "warning version"},
		{saying(`git-hash: r2026.06\nwhy3 configuration file\n  <why3 default>\nknown provers: \n`), "", "error why3"},
		{saying(`git-hash: r2026.06\nwhy3 configuration file\n  /why3.conf\nknown provers: \n`), "", "error provers"},
		{ectest.EasyCrypt(t), "[general]\nprovers = Absent@1.0", "warning provers"},
		{ectest.EasyCrypt(t), "provers", "error project"},
		{ectest.EasyCrypt(t), "", "ok smt"},
	} {
		p := newProjectWith(t, ecbridge.Options{EasyCrypt: c.program})
		if c.project != "" {
			p.write("easycrypt.project", c.project)
		}
		found := p.Doctor(t.Context(), p.dir)
		if !slices.ContainsFunc(found, func(f ecbridge.Finding) bool {
			return f.Status+" "+f.Check == c.want && (f.Status == "ok") == (f.Remedy == "")
		}) {
			t.Errorf("no %q in %+v", c.want, found)
		}
	}
}
