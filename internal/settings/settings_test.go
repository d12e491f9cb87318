package settings

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

func TestVersion1Opens(t *testing.T) {
	t.Setenv("ECLS_SETTINGS", "testdata/v1.toml")
	s, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	if s.Search.Budget.Duration != 5*time.Minute || s.Search.MaxAgents != Default().Search.MaxAgents {
		t.Errorf("search = %+v, want the file's budget and the default max_agents", s.Search)
	}
	if diff := cmp.Diff([]string{"anthropic", "builtin", "coder", "local", "openai"}, s.AgentNames()); diff != "" {
		t.Error(diff)
	}
	if got, want := s.Agents["anthropic"].Price, (Price{Input: 3, Output: 15, CacheRead: 0.3, CacheWrite: 3}); got != want {
		t.Errorf("price = %+v, want %+v", got, want)
	}
	if got := s.Agents["local"].KeyEnv; got != "" {
		t.Errorf("an endpoint of the user's own would be sent $%s", got)
	}
}

func TestNoFileGivesTheDefaults(t *testing.T) {
	t.Setenv("ECLS_SETTINGS", filepath.Join(t.TempDir(), "absent.toml"))
	s, err := Load()
	if err != nil || !cmp.Equal(s, Default()) {
		t.Errorf("Load() = %+v, %v", s, err)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"version = 1\n\n[search]\nbudgit = \"1s\"":                "s.toml:4: unknown key search.budgit",
		"[search]\nbudget = \"soon\"":                             "s.toml:2: search.budget: must be a duration",
		"[search]\nbudget = 60":                                   "s.toml:2: search.budget",
		"[search]\n\nmax_agents = \"four\"":                       "s.toml:3: search.max_agents: must be a whole number",
		"[search]\nmax_turns = 1\nmax_agents = 0":                 "s.toml:3: search.max_agents: must be more than 0",
		"\nversion = 2\nnew_key = 1":                              "s.toml:2: version: this ecls reads version 1",
		"default_agent = \"gpt\"":                                 `s.toml:1: default_agent: no agent is named "gpt"`,
		"trusted_projects = [\".\"]":                              "s.toml:1: trusted_projects",
		"\n[agents.mine]\nmodel = \"m\"":                          "s.toml:2: agents.mine.kind",
		"[agents.openai]\nkey_env = \"sk-secret\"":                "s.toml:2: agents.openai.key_env",
		"[agents.openai]\n\nbase_url = \"https://u:sk-secret@h\"": "s.toml:3: agents.openai.base_url",
		"version = 1\n[search":                                    "s.toml:2: ",
	} {
		_, err := Parse("s.toml", []byte(text))
		if err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "sk-secret") {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "[search]\r\nmax_agents = 7"
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for _, saved := range []string{text, "\ufeff" + text, "# caf\xe9\n" + text, wide} {
		if s, err := Parse("s.toml", []byte(saved)); err != nil || s.Search.MaxAgents != 7 {
			t.Errorf("%q: max_agents = %d, %v", saved, s.Search.MaxAgents, err)
		}
	}
}

func TestTrustCoversSubfoldersAndNoLinkTargets(t *testing.T) {
	root, elsewhere := t.TempDir(), t.TempDir()
	if err := os.MkdirAll(filepath.Join(root, "a", "sub"), 0o750); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(elsewhere, filepath.Join(root, "a", "link")); err != nil {
		t.Fatal(err)
	}
	s := Settings{TrustedProjects: []string{filepath.Join(root, "a")}}
	for dir, want := range map[string]bool{"a": true, "a/sub": true, "ab": false, ".": false, "a/link": false} {
		if got := s.Trusts(filepath.Join(root, dir)); got != want {
			t.Errorf("Trusts(%s) = %v", dir, got)
		}
	}
}
