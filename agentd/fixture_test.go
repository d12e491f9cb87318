package agentd

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"ecls/agentd/internal/model/modeltest"
	"ecls/agentd/internal/runlog"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
	"ecls/internal/settings"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// fixture is a service over a copy of testdata/Count.ec, whose settings a test may change.
type fixture struct {
	*Service
	t          *testing.T
	path, text string
}

func newFixture(t *testing.T) *fixture { return newFixtureOn(t, ectest.EasyCrypt(t)) }

func newFixtureOn(t *testing.T, easycrypt string) *fixture {
	t.Helper()
	f := &fixture{t: t, path: filepath.Join(t.TempDir(), "Count.ec"), text: string(must(os.ReadFile("testdata/Count.ec")))}
	must(0, os.WriteFile(f.path, []byte(f.text), 0o600))
	cache := t.TempDir()
	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: easycrypt, CacheDir: cache})
	t.Cleanup(bridge.Close)
	f.Service = New(Options{Bridge: bridge, CacheDir: cache})
	f.settings.Search.InitialAgents = 1
	return f
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// model makes a scripted model the agent named after its kind.
func (f *fixture) model(kind settings.Kind, script func(modeltest.Request) modeltest.Reply) string {
	f.settings.Agents[string(kind)] = modeltest.Start(f.t, kind, script)
	return string(kind)
}

// replies is a model that gives these in order, and then only talks.
func replies(all ...modeltest.Reply) func(modeltest.Request) modeltest.Reply {
	return func(r modeltest.Request) modeltest.Reply {
		if r.Replies < len(all) {
			return all[r.Replies]
		}
		return modeltest.Reply{Text: "I see no way on."}
	}
}

// think blocks a scripted model until its test ends.
func (f *fixture) think() modeltest.Reply {
	<-f.t.Context().Done()
	return modeltest.Reply{}
}

func (f *fixture) prove(req Request) Result {
	req.Path, req.Text = f.path, f.text
	return f.Prove(f.t.Context(), req, nil)
}

// events lists a run's events of some kinds, as "kind branch".
func (f *fixture) events(run string, kinds ...runlog.Kind) []string {
	var events []string
	for _, e := range must(f.store.Read(run)).Events {
		if slices.Contains(kinds, e.Kind) {
			events = append(events, strings.TrimSpace(string(e.Kind)+" "+e.Branch))
		}
	}
	return events
}

// statusIn is what checking a version of the file says of one lemma.
func (f *fixture) statusIn(text, lemma string) ecbridge.Status {
	report := must(f.bridge.Check(f.t.Context(), f.path, compiler.NewSource(text)))
	return report.Lemmas[slices.IndexFunc(report.Lemmas, func(l ecbridge.Lemma) bool { return l.Proof.Name == lemma })].Status
}

func expectIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}
