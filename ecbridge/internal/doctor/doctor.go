// Package doctor tells apart the ways in which a machine or a project keeps EasyCrypt from working.
package doctor

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge/internal/engine"
	"ecls/ecbridge/internal/install"
	"ecls/ecbridge/internal/project"
	"ecls/internal/ec/source"
)

// Finding is the answer to one question.
type Finding struct {
	// Check is easycrypt, path, version, library, why3, installed, project, cache or smt,
	// or a setting: provers, timeout, quorum, pragmas or loadpath.
	Check string `json:"check"`
	// Status is ok, warning or error.
	Status  string `json:"status"`
	Message string `json:"message"`
	Remedy  string `json:"remedy,omitempty"`
	// Source says where a setting comes from.
	Source string `json:"source,omitempty"`
}

var proverPrograms = []string{"z3", "cvc5", "alt-ergo", "cvc4"}

type examination struct {
	findings []Finding
	failed   bool
}

func (e *examination) ok(check, message string) {
	e.findings = append(e.findings, Finding{Check: check, Status: "ok", Message: message})
}

func (e *examination) warn(check, message, remedy string) {
	e.findings = append(e.findings, Finding{Check: check, Status: "warning", Message: message, Remedy: remedy})
}

func (e *examination) fail(check string, err error) {
	finding := Finding{Check: check, Status: "error", Message: err.Error()}
	if fault, ok := errors.AsType[*install.Error](err); ok {
		finding.Message, finding.Remedy = fault.Cause, fault.Remedy
	}
	e.findings, e.failed = append(e.findings, finding), true
}

// Examine looks at what a file at path, which need not exist, would be checked with.
func Examine(ctx context.Context, checker *engine.Engine, path string) []Finding {
	var e examination
	setup := checker.Setup(ctx, path)
	if setup.Installation == nil {
		e.fail("easycrypt", setup.Fault)
		return e.findings
	}
	e.program(setup.Installation)
	e.provers(setup.Installation)
	e.project(setup)
	e.settings(setup)
	if !e.failed {
		e.trial(ctx, checker, path)
	}
	return e.findings
}

func (e *examination) program(installation *install.Installation) {
	e.ok("easycrypt", installation.Program)
	if _, err := exec.LookPath(filepath.Base(installation.Program)); err != nil && slices.Contains(install.UsualDirs(), filepath.Dir(installation.Program)) {
		e.warn("path", filepath.Dir(installation.Program)+" is not on PATH. ecls finds EasyCrypt there, but other tools will not",
			"Add it to PATH. For opam, run `eval $(opam env)` in the shell that starts your editor.")
	}
	e.version(installation)
	if !(compiler.LoadPath{Dirs: installation.Library}).HasLibrary() {
		e.warn("library", "the standard library is not on this file system, so navigation and search cannot use it",
			"Run ecls where EasyCrypt runs, for example inside the same container.")
	}
	if installation.Build == "" {
		e.warn("cache", "the executable behind "+installation.Program+" cannot be identified, so no verdict is stored",
			"Name the executable itself with --easycrypt.")
	}
}

func (e *examination) version(installation *install.Installation) {
	tested, newest := "ecls is tested with "+strings.Join(install.Tested, ", "), slices.Max(install.Tested)
	switch version := installation.Version; {
	case slices.Contains(install.Tested, version):
		e.ok("version", version)
	case version == "n/a":
		e.ok("version", "this build does not tell its version; "+tested)
	case installation.Release() >= newest:
		e.warn("version", version+" is newer than any tested version: "+tested,
			"Look for a newer ecls. This one checks syntax that it does not know, but stores no verdict below it and writes no proof with it.")
	default:
		e.warn("version", version+" is an untested version: "+tested, "If ecls misbehaves, install one of those: "+install.Guide)
	}
}

func (e *examination) provers(installation *install.Installation) {
	found := slices.DeleteFunc(slices.Clone(proverPrograms), func(name string) bool { return !onPath(name, installation) })
	switch {
	case len(installation.Provers) > 0:
		e.ok("installed", strings.Join(installation.Provers, ", "))
	case installation.Why3Config == "":
		remedy := "Run `easycrypt why3config`."
		if len(found) == 0 {
			remedy = "Install Z3, CVC5 or Alt-Ergo if you have none, and run `easycrypt why3config`."
		}
		e.fail("why3", &install.Error{Cause: "`easycrypt why3config` has never been run, so EasyCrypt knows no prover", Remedy: remedy})
	case len(found) > 0:
		e.fail("provers", &install.Error{
			Cause:  fmt.Sprintf("no prover is listed in %s, though %s is installed", installation.Why3Config, found[0]),
			Remedy: "Run `easycrypt why3config` again.",
		})
	default:
		e.fail("provers", &install.Error{
			Cause: "no prover is installed", Remedy: "Install Z3, CVC5 or Alt-Ergo, and run `easycrypt why3config` again: " + install.Guide,
		})
	}
}

func onPath(name string, installation *install.Installation) bool {
	dirs := append(filepath.SplitList(os.Getenv("PATH")), filepath.Dir(installation.Program))
	return slices.ContainsFunc(append(dirs, install.UsualDirs()...), func(dir string) bool {
		_, err := exec.LookPath(filepath.Join(dir, name))
		return err == nil
	})
}

func (e *examination) project(setup *project.Setup) {
	switch {
	case setup.Fault != nil:
		e.fail("project", setup.Fault)
	case setup.Project.Path == "":
		e.ok("project", "no "+project.FileName+" here or above, so EasyCrypt's defaults apply")
	default:
		e.ok("project", setup.Project.Path)
	}
	for _, notice := range setup.Notices {
		e.warn("project", notice, "")
	}
}

func (e *examination) settings(setup *project.Setup) {
	for _, setting := range setup.InForce() {
		e.findings = append(e.findings, Finding{Check: setting.Name, Status: "ok", Message: setting.Value, Source: setting.Source})
	}
	if replaced := setup.Replaced; replaced != nil && !replaced.Chosen {
		e.warn("provers", replaced.File+": "+replaced.String(),
			"Install what is missing and run `easycrypt why3config`. Until then `ecls check --strict` needs -p "+strings.Join(replaced.Used, " -p ")+".")
	}
}

const trialLemma = "require import Int.\nlemma trial (x y : int) : x < y => x + 1 <= y.\nproof. smt(). qed.\n"

func (e *examination) trial(ctx context.Context, checker *engine.Engine, path string) {
	src := source.New(trialLemma)
	_, err := checker.Gate(ctx, path, src, &src.Proofs[0], "smt().")
	if _, isFault := errors.AsType[*install.Error](err); isFault {
		e.fail("provers", err)
	} else if err != nil {
		e.fail("smt", &install.Error{
			Cause:  "a small lemma was not proved with smt: " + err.Error(),
			Remedy: "A prover may have moved or been upgraded: run `easycrypt why3config` again.",
		})
	} else {
		e.ok("smt", "a small lemma was proved with smt")
	}
}
