package runlog

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/agentd/internal/job"
)

var start = Event{Kind: Start, Version: Version, Request: &job.Request{}, Plan: &Plan{}}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t *testing.T, s Store, id string, events ...Event) *Writer {
	t.Helper()
	w := must(s.Create(id, "source"))
	if err := w.Append(events...); err != nil {
		t.Fatal(err)
	}
	return w
}

func TestAKillLosesOnlyTheLineInFlight(t *testing.T) {
	s := Store{t.TempDir()}
	w := write(t, s, "a", start, Event{Kind: Root})
	must(w.file.WriteString(`{"kind":"step","te`))
	if _, err := s.Reopen("a"); err == nil || !must(s.Read("a")).Live {
		t.Errorf("a log that is being written was reopened, or is not live: %v", err)
	}
	must(0, w.Close())

	w = must(s.Reopen("a"))
	must(0, w.Append(Event{Kind: Resume}))
	must(0, w.Close())
	if diff := cmp.Diff(Run{ID: "a", Events: []Event{start, {Kind: Root}, {Kind: Resume}}}, must(s.Read("a"))); diff != "" {
		t.Error(diff)
	}
}

func TestDamageAndNewerVersionsAreNamed(t *testing.T) {
	const first = `{"kind":"start","version":1,"request":{},"plan":{}}` + "\n"
	for text, want := range map[string]string{
		"": "empty",
		`{"kind":"start","version":2,"plan":7}` + "\n":                        "upgrade ecls",
		`{"kind":"root"}` + "\n":                                              "line 1 is damaged",
		first + "garbage\n":                                                   "line 2 is damaged",
		first + `{"kind":"step","state":1}` + "\n":                            "line 2 is damaged",
		first + `{"kind":"root"}` + "\n" + `{"kind":"undo","state":4}` + "\n": "line 3 is damaged",
	} {
		if _, err := decode([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestFindAndTrim(t *testing.T) {
	s := Store{t.TempDir()}
	live := write(t, s, "2026-a", start)
	defer live.Close()
	for _, id := range []string{"2026-b", "2026-c"} {
		must(0, write(t, s, id, start).Close())
	}
	for part, want := range map[string]string{"": "2026-c", "b": "2026-b", "2026": "", "../x": ""} {
		if got, err := s.Find(part); got != want || (err == nil) != (want != "") {
			t.Errorf("Find(%q) = %q, %v", part, got, err)
		}
	}
	must(0, s.Trim(1))
	if diff := cmp.Diff([]string{"2026-c", "2026-a"}, must(s.IDs())); diff != "" {
		t.Error(diff)
	}
}

func TestAnIDCannotLeaveTheStore(t *testing.T) {
	dir := t.TempDir()
	if _, err := (Store{dir + "/runs"}).Create("../escape", ""); err == nil || len(must(os.ReadDir(dir))) > 0 {
		t.Errorf("got %v", err)
	}
}
