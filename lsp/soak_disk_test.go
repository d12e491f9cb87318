package lsp

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"ecls/internal/ectest"
	"ecls/lsp/internal/fake"

	"go.lsp.dev/protocol"
)

// The soak's changes on disk all decide which Choice.ec is behind this file.
const pickText = "require import Choice.\n\nlemma chosen : choice.\nproof.\nby rewrite /choice.\nqed.\n"

func (s *soak) layOutChoices() {
	s.write("easycrypt.project", "[general]\nidirs = linked\n")
	if err := errors.Join(os.Mkdir(s.path("left"), 0o755), os.Mkdir(s.path("right"), 0o755), os.Symlink("left", s.path("linked"))); err != nil {
		s.t.Fatal(err)
	}
	s.write("left/Choice.ec", "op choice = true.\n")
	s.pick = s.open("Pick.ec", pickText)
}

func (s *soak) path(name string) string { return filepath.Join(s.dir, name) }

// changeDisk makes a few changes in a row, as a checkout does, while the checker is at work.
func (s *soak) changeDisk(int) {
	for range 1 + s.random.IntN(3) {
		folder := []string{"left", "right", "."}[s.random.IntN(3)]
		file, text := filepath.Join(folder, "Choice.ec"), fmt.Sprintf("op choice = %t.\n", s.random.IntN(3) > 0)
		var err error
		switch s.random.IntN(4) {
		case 0:
			s.write(file, text)
		case 1:
			s.write("next", text)
			err = os.Rename(s.path("next"), s.path(file))
		case 2:
			err = os.RemoveAll(s.path(file))
		case 3:
			err = errors.Join(os.Symlink([]string{"left", "right", "nowhere"}[s.random.IntN(3)], s.path("next")), os.Rename(s.path("next"), s.path("linked")))
		}
		if err != nil {
			s.t.Fatal(err)
		}
		if s.random.IntN(3) > 0 {
			s.report(file)
		}
	}
}

func (s *soak) report(name string) {
	s.Notify("workspace/didChangeWatchedFiles", fake.Object{"changes": []any{fake.Object{"uri": s.uri(name), "type": 2}}})
}

// judge compares the verdict with that of batch mode, or without EasyCrypt with the toy's rule.
func (s *soak) judge(int) {
	s.report("Choice.ec")
	theory := toyTheory([]string{s.dir, s.path("linked")}, "Choice")
	want := toyLoads(theory)
	if ectest.Tier() == ectest.TierLive {
		want = exec.CommandContext(s.t.Context(), ectest.Live(s.t), "compile", "-no-eco", s.path("Pick.ec")).Run() == nil
	}
	found := s.pick.Diagnostics()
	if passes := !slices.ContainsFunc(found, func(d protocol.Diagnostic) bool { return d.Severity == protocol.DiagnosticSeverityError }); passes != want {
		s.t.Errorf("seed %d: with %q, Pick.ec passes: %v, and in batch mode: %v\n%v", *soakSeed, theory, passes, want, found)
	}
}
