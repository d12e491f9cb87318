package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/zap"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/task"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
	"ecls/internal/scratch"
)

const sampleEdition = "0123456789ab"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTheSamplesOfVersion1AreRead(t *testing.T) {
	o := must(readOrder(must(os.ReadFile("testdata/order-v1.json")), sampleEdition))
	if o.Prove.Agent != "builtin" || o.Project.Dirs[1] != (dir{"Lib", "1"}) || o.File.Digest != "main" {
		t.Errorf("got %+v", o)
	}
	site := site{project: o.Project, folder: &scratch.Folder{}}
	if options := site.options(ecbridge.Options{}); options.Provers != nil || !options.KeepProvers {
		t.Errorf("the provers of `prover` sentences would be replaced: %+v", options)
	}
	p := parcel{folders: []string{"/p/src", "/p/lib"}}
	if a := must(p.readAnswer(must(os.ReadFile("testdata/answer-v1.json")))); a.Search.Reason != "/p/lib/Base.ec does not load" {
		t.Errorf("got %+v", a.Search)
	}
}

func TestOnlyAnOrderWithPragmasNeedsANewerWorker(t *testing.T) {
	for want, pragmas := range map[int][]string{1: nil, 2: {"+old_mem_restr"}} {
		p := parcel{project: project{EasyCrypt: sampleEdition, Pragmas: pragmas}, file: file{Path: "0/Main.ec"}}
		if o := must(readOrder(p.job(order{Check: &compiler.Span{}}, "").Body, sampleEdition)); o.Version != want {
			t.Errorf("%q: got version %d", pragmas, o.Version)
		}
	}
}

func TestAWorkerRefuses(t *testing.T) {
	sources := map[string]string{"main": "lemma a : true by [].", "base": "op x : bool.", "writer": "\nwhy3 \"out\"."}
	for name, c := range map[string]struct{ from, to, want string }{
		"another format":       {`"version": 1`, `"version": 3`, "version 3"},
		"another EasyCrypt":    {sampleEdition, "ffffffffffff", "another version of EasyCrypt"},
		"a file above":         {"1/Base.ec", "1/../../Base.ec", "leaves the job's folder"},
		"an absolute file":     {"0/Main.ec", filepath.Join(t.TempDir(), "Main.ec"), "leaves the job's folder"},
		"a folder above":       {`"path": "1"`, `"path": ".."`, "leaves the job's folder"},
		"a namespace's folder": {`"Lib"`, `"Lib:.."`, "no namespace"},
		"a project file":       {"1/Base.ec", "1/easycrypt.project", "no .ec or .eca file"},
		"a why3conf":           {`"timeout": 3`, `"why3conf": true`, "uses a why3conf"},
		"a hidden why3conf":    {`"timeout": 3`, `"noEvict": ["Z3\nwhy3conf = x"]`, "no name of a prover"},
		"a flag as a prover":   {`"Z3"`, `"-why3"`, "no name of a prover"},
		"a writing sentence":   {`"main"`, `"writer"`, "line 2 of Main.ec writes a file"},
		"a writing theory":     {`"base"`, `"writer"`, "line 2 of Base.ec writes a file"},
		"no work":              {`"prove"`, `"other"`, "either a proof or a check"},
	} {
		t.Run(name, func(t *testing.T) {
			temporary := t.TempDir()
			t.Setenv("TMPDIR", temporary)
			s := &slot{
				Worker:  Worker{Journal: zap.NewNop(), Bridge: ecbridge.Options{CacheDir: t.TempDir()}},
				edition: sampleEdition,
				fetch:   func(_ context.Context, digest string) (string, error) { return sources[digest], nil },
			}
			defer s.clear()
			body := strings.Replace(string(must(os.ReadFile("testdata/order-v1.json"))), c.from, c.to, 1)
			if _, err := s.handle(t.Context(), []byte(body), nil); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
			if left := must(os.ReadDir(temporary)); len(left) > 0 {
				t.Errorf("%v was left behind", left)
			}
		})
	}
}

func TestSpecFilesTravelWithAJob(t *testing.T) {
	dir, options := t.TempDir(), ecbridge.Options{EasyCrypt: ectest.EasyCrypt(t), CacheDir: t.TempDir()}
	must(0, errors.Join(os.Mkdir(dir+"/src", 0o700), os.WriteFile(dir+"/mix.spec", []byte("MIX"), 0o600), os.WriteFile(dir+"/notes", []byte("x"), 0o600)))
	bridge := ecbridge.New(options)
	defer bridge.Close()
	binding := func(name string) string { return fmt.Sprintf(`bind circuit mix <- "MIX" from %q.`, name) }
	pack := func(name string) (*parcel, error) {
		must(0, os.WriteFile(dir+"/src/Byte.ec", []byte(binding(name)), 0o600))
		return NewRemote(bridge, nil).pack(t.Context(), dir+"/src/Use.ec", compiler.NewSource("require Byte."))
	}
	for _, name := range []string{dir + "/mix.spec", "../notes"} {
		if _, err := pack(name); err == nil {
			t.Errorf("%s was sent", name)
		}
	}

	p := must(pack("../mix.spec"))
	s := &slot{
		Worker: Worker{Journal: zap.NewNop(), Bridge: options}, edition: p.project.EasyCrypt,
		fetch: func(_ context.Context, digest string) (string, error) { return p.blobs[digest], nil },
	}
	defer s.clear()
	body := p.job(order{Check: &compiler.Span{}}, "").Body
	o, _, err := s.admit(t.Context(), body)
	if must(0, err); string(must(os.ReadFile(filepath.Join(s.site.folder.Path, o.File.Path, "../../mix.spec")))) != "MIX" {
		t.Error("the worker has another spec file")
	}
	p.blobs[p.file.Digest] = binding("../../../mix.spec")
	if _, _, err := s.admit(t.Context(), body); err == nil || !strings.Contains(err.Error(), "leaves the job's folder") {
		t.Errorf("a name that leads out of the job: got %v", err)
	}
}

const openLemma = "op x : bool.\nlemma a (p : bool) : p => p /\\ p.\nproof.\nmove=> h; split.\nadmit.\nadmit.\nqed.\n"

func replacing(from, to string) *job.Edit {
	at := strings.Index(openLemma, from)
	return &job.Edit{Start: at, End: at + len(from), Text: to}
}

func TestAWorkersProofMustPassHere(t *testing.T) {
	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: ectest.EasyCrypt(t), CacheDir: t.TempDir()})
	defer bridge.Close()
	path := filepath.Join(t.TempDir(), "A.ec")
	for name, c := range map[string]struct {
		mode   job.Mode
		result job.Result
		want   job.Status
	}{
		"a proof":            {job.Lemma, job.Result{Status: job.Proved, Proof: "by move=> h; split.", Edit: replacing("op", "axiom")}, job.Proved},
		"half a proof":       {job.Lemma, job.Result{Status: job.Proved, Proof: "move=> h."}, job.Unproved},
		"an admit":           {job.Lemma, job.Result{Status: job.Proved, Proof: "admit."}, job.Unproved},
		"an unproved edit":   {job.Lemma, job.Result{Status: job.Unproved, Edit: replacing("admit.", "done.")}, job.Unproved},
		"a step":             {job.Goal, job.Result{Status: job.Closed, Edit: replacing("admit.", "exact h.")}, job.Closed},
		"a wrong step":       {job.Goal, job.Result{Status: job.Closed, Edit: replacing("admit.", "exact g.")}, job.Unproved},
		"a step called more": {job.Goal, job.Result{Status: job.Proved, Edit: replacing("admit.", "exact h.")}, job.Unproved},
		"a step elsewhere":   {job.Goal, job.Result{Status: job.Closed, Edit: replacing("x", "y")}, job.Unproved},
		"a step and a fact":  {job.Goal, job.Result{Status: job.Closed, Edit: replacing("admit.", "admitted. axiom f : false. lemma b : true.")}, job.Unproved},
	} {
		located := must(task.Locate(job.Request{Path: path, Text: openLemma, Mode: c.mode, Offset: strings.Index(openLemma, "admit")}))
		must(0, vet(t.Context(), bridge, located, &c.result, "w"))
		if edit := c.result.Edit; c.result.Status != c.want || (edit == nil) != (c.want == job.Unproved) || edit != nil && edit.Start < located.Proof.Statement.End {
			t.Errorf("%s: got %+v, want %s", name, c.result, c.want)
		}
	}
}

func TestAStallReportOnlyAddsAdmittedWork(t *testing.T) {
	located := must(task.Locate(job.Request{Text: openLemma, Lemma: "a"}))
	for text, kept := range map[string]bool{"admitted.": true, "qed.": false, "admitted. axiom f : false.": false, "why3 \"f\". admitted.": false, "admitted. (*": false} {
		stall := job.Stall{Edit: replacing("qed.", text)}
		if vetStall(located, &stall); (stall.Edit != nil) != kept {
			t.Errorf("the ending %q: kept is not %v", text, kept)
		}
	}
	for text, kept := range map[string]bool{
		"lemma g : x.\nproof.\nadmitted.\n\n": true, "axiom g : x.\n": false, "lemma g : x by [].\n": false, "lemma g : x. admitted. (* ": false,
	} {
		at := located.Proof.Start
		stall := job.Stall{Goals: []job.OpenGoal{{Lemma: &job.Extract{Edit: job.Edit{Start: at, End: at, Text: text}}}}}
		if vetStall(located, &stall); (stall.Goals[0].Lemma != nil) != kept {
			t.Errorf("the lemma %q: kept is not %v", text, kept)
		}
	}
}

func TestAJobKeepsItsKeyWhenOtherProofsAreWritten(t *testing.T) {
	key := func(text string) string {
		located := must(task.Locate(job.Request{Text: text, Offset: strings.Index(text, "lemma b")}))
		return nameOf(located) + contextOf(located)
	}
	const text = "op x = true.\nlemma a : x.\nproof.\nadmitted.\nlemma b : x.\nproof.\nadmitted.\n"
	if key(text) != key(strings.Replace(text, "admitted.", "by [].\nqed.", 1)) {
		t.Error("a proof above changes the key")
	}
	if key(text) == key(strings.Replace(text, "true", "false", 1)) {
		t.Error("a definition above leaves the key")
	}
}
