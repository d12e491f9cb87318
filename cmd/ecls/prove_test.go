package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecls/agentd"
	"ecls/internal/ectest"
)

// proveFixture is a file with CRLF line ends, a Latin-1 comment, an escape sequence, one true lemma and one false.
const proveFixture = "(* caf\xe9 \x1b[2J *)\r\nlemma easy (p : bool) : p => p.\r\nproof.\r\nadmitted.\r\n\r\n" +
	"lemma wrong (p q : bool) : p => p /\\ q.\r\nproof.\r\nadmitted.\r\n"

// newProveSession writes the fixture, and returns its path and a way to run ecls.
func newProveSession(t *testing.T, easycrypt string) (string, func(args ...string) (string, error)) {
	t.Helper()
	dir := t.TempDir()
	t.Setenv("ECLS_CACHE_DIR", filepath.Join(dir, "cache"))
	t.Setenv("ECLS_SETTINGS", filepath.Join(dir, "settings.toml"))
	t.Setenv("ECLS_EASYCRYPT", easycrypt)
	path := filepath.Join(dir, "Two.ec")
	if err := os.WriteFile(path, []byte(proveFixture), 0o600); err != nil {
		t.Fatal(err)
	}
	return path, func(args ...string) (string, error) {
		var out strings.Builder
		root := newRootCommand()
		root.SetArgs(args)
		root.SetOut(&out)
		err := root.ExecuteContext(t.Context())
		return out.String(), err
	}
}

func TestProvePrintsADiffAndResumeWritesIt(t *testing.T) {
	path, ecls := newProveSession(t, ectest.EasyCrypt(t))
	out, err := ecls("prove", path, "easy")
	if err != nil || !strings.Contains(out, "-admitted.\r\n") || !strings.Contains(out, "+qed.\r\n") || strings.Contains(out, "\x1b") {
		t.Fatalf("got %v:\n%q", err, out)
	}
	if saved, _ := os.ReadFile(path); string(saved) != proveFixture {
		t.Fatal("the file changed without --write")
	}

	if err := os.WriteFile(path, []byte("op x : bool.\r\n"+proveFixture), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err = ecls("runs", "resume", "--write"); err != nil {
		t.Fatalf("got %v:\n%s", err, out)
	}
	before, after, _ := strings.Cut("op x : bool.\r\n"+proveFixture, "admitted.")
	if saved, _ := os.ReadFile(path); !strings.HasPrefix(string(saved), before) || !strings.HasSuffix(string(saved), "\r\nqed."+after) {
		t.Errorf("the file is now %q", saved)
	}
	if out, err = ecls("runs"); err != nil || !strings.Contains(out, "proved") {
		t.Errorf("got %v:\n%s", err, out)
	}
}

func TestProveTakesEveryOpenLemmaAndReportsInJSON(t *testing.T) {
	path, ecls := newProveSession(t, ectest.Live(t))
	out, err := ecls("prove", path, "--format", "json", "--write")
	var report struct{ Results []agentd.Result }
	if !errors.Is(err, errFindings) || json.Unmarshal([]byte(out), &report) != nil || len(report.Results) != 2 {
		t.Fatalf("got %v:\n%s", err, out)
	}
	if easy, wrong := report.Results[0], report.Results[1]; easy.Status != agentd.Proved || wrong.Status != agentd.Unproved || wrong.Stall == nil {
		t.Errorf("got:\n%s", out)
	}
	if saved, _ := os.ReadFile(path); strings.Count(string(saved), "admitted.") != 1 {
		t.Errorf("the file is now %q", saved)
	}
}

func TestNothingToProveDoesNotHideAnError(t *testing.T) {
	path, ecls := newProveSession(t, ectest.EasyCrypt(t))
	if err := os.WriteFile(path, []byte("op x = nothing.\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := ecls("prove", path); !errors.Is(err, errFindings) || !strings.Contains(out, "Nothing to prove") {
		t.Errorf("got %v:\n%s", err, out)
	}
}

func TestProveRefusesWhatItCannotDo(t *testing.T) {
	path, ecls := newProveSession(t, filepath.Join(t.TempDir(), "no-easycrypt"))
	for want, args := range map[string][]string{
		"no lemma named":    {"prove", path, "easy", "absent"},
		"no agent is named": {"prove", path, "--agent", "oracle"},
		"90s or 10m":        {"prove", path, "--budget", "-1"},
		"no place":          {"prove", path, "--goal", "99"},
		"no proof at 5":     {"prove", path, "--goal", "5"},
		"no-easycrypt":      {"prove", path, "easy"},
		"loopback":          {"mcp", "--http", "0.0.0.0:0"},
		"no run":            {"runs", "show", "absent"},
	} {
		if _, err := ecls(args...); err == nil || errors.Is(err, errFindings) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", args, err, want)
		}
	}
}
