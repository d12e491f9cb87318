package main

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/internal/ectest"
	"ecls/internal/natstest"
)

// site is a NATS server and a project. Every ecls that it starts is a process with a cache of its own.
type site struct {
	t                   *testing.T
	url, dir, easycrypt string
}

func newSite(t *testing.T, easycrypt string, files map[string]string) *site {
	s := &site{t: t, easycrypt: easycrypt, url: natstest.Start(t).URL, dir: t.TempDir()}
	for name, text := range files {
		path := filepath.Join(s.dir, name)
		s.check(os.MkdirAll(filepath.Dir(path), 0o700))
		s.check(os.WriteFile(path, []byte(text), 0o600))
	}
	return s
}

func (s *site) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// process is an ecls that is running, with the lines of its standard error.
type process struct {
	*exec.Cmd
	out   strings.Builder
	lines *bufio.Scanner
}

func (s *site) environment() []string {
	cache := s.t.TempDir()
	return append(os.Environ(), "ECLS_EASYCRYPT="+s.easycrypt, "ECLS_CACHE_DIR="+cache, "ECLS_SETTINGS="+filepath.Join(cache, "none.toml"))
}

func (s *site) start(dir string, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(s.t.Context(), "ecls", args...)}
	p.Env = s.environment()
	p.Dir, p.Stdout, p.WaitDelay = dir, &p.out, time.Minute
	p.Cancel = func() error { return p.Process.Signal(syscall.SIGTERM) }
	stderr, err := p.StderrPipe()
	s.check(err)
	p.lines = bufio.NewScanner(stderr)
	s.check(p.Start())
	s.t.Cleanup(func() { _ = p.Wait() })
	return p
}

func (s *site) worker(name string) *process {
	return s.start(s.t.TempDir(), "worker", "--cluster", s.url, "--name", name, "-j", "1", "--grace", "0s")
}

func (s *site) await(p *process, text string) {
	s.t.Helper()
	var seen []string
	for p.lines.Scan() {
		if seen = append(seen, p.lines.Text()); strings.Contains(p.lines.Text(), text) {
			return
		}
	}
	s.t.Fatalf("%v ended without saying %q: %q", p.Args, text, seen)
}

// finish expects an exit status, and returns both outputs.
func (s *site) finish(p *process, status int) (stdout, stderr string) {
	s.t.Helper()
	for p.lines.Scan() {
		stderr += p.lines.Text() + "\n"
	}
	if _ = p.Wait(); p.ProcessState.ExitCode() != status {
		s.t.Fatalf("%v: %v, want status %d\n%s%s", p.Args, p.ProcessState, status, &p.out, stderr)
	}
	return p.out.String(), stderr
}

// shortenLease spares the test the wait for a dead worker's job.
func (s *site) shortenLease() {
	conn, err := nats.Connect(s.url, nats.Timeout(time.Minute))
	s.check(err)
	defer conn.Close()
	js, err := jetstream.New(conn, jetstream.WithDefaultTimeout(time.Minute))
	s.check(err)
	stream, err := js.Stream(s.t.Context(), "ECLS_JOBS")
	s.check(err)
	for consumer := range stream.ListConsumers(s.t.Context()).Info() {
		consumer.Config.AckWait = 3 * time.Second
		_, err = stream.UpdateConsumer(s.t.Context(), consumer.Config)
		s.check(err)
	}
}

func TestTwoWorkersProveTwinThoughOneIsKilled(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(ectest.Root(), "testdata", "Twin.ec"))
	if err != nil {
		t.Fatal(err)
	}
	src := compiler.NewSource(string(text))
	var blanks []compiler.Edit
	var names []string
	for _, proof := range src.Proofs {
		blanks, names = append(blanks, compiler.Edit{Span: proof.Body(), Text: "\nproof.\nadmitted."}), append(names, proof.Name)
	}
	s := newSite(t, ectest.Live(t), map[string]string{"Twin.ec": src.Apply(blanks...).Text})

	// The first submitter is killed before any worker is there, and the second takes its jobs over.
	command := append([]string{"prove", "--cluster", s.url, "--write", "--budget", "3m", "--format", "json", "Twin.ec"}, names...)
	killed := s.start(s.dir, command...)
	s.await(killed, "no worker is connected")
	s.check(killed.Process.Kill())
	doomed := s.worker("doomed")
	s.await(doomed, "proving")
	submitter, survivor := s.start(s.dir, command...), s.worker("survivor")
	s.check(doomed.Process.Kill())
	s.shortenLease()

	out, _ := s.finish(submitter, exitClean)
	var got struct{ Results []agentd.Result }
	s.check(json.Unmarshal([]byte(out), &got))
	if !slices.EqualFunc(got.Results, names, func(r agentd.Result, name string) bool {
		return r.Lemma == name && r.Status == agentd.Proved && len(r.Assumes) == 0
	}) {
		t.Fatalf("want one proof for each of %v:\n%s", names, out)
	}
	s.check(survivor.Process.Signal(syscall.SIGTERM))
	if _, journal := s.finish(survivor, exitClean); strings.Count(journal, "proving") > len(names) {
		t.Errorf("a lemma was searched twice:\n%s", journal)
	}
	s.finish(s.start(s.dir, "check", "--strict", "Twin.ec"), exitClean)
}

func TestAClusterChecksAsThisMachineDoes(t *testing.T) {
	main := "from Lib require import Base.\nrequire Broken.\nop bad : nothing.\nlemma wrong (p : bool) : p.\nproof. exact base. qed.\n"
	for _, name := range strings.Split("abcdefghij", "") {
		main += "lemma " + name + " : yes.\nproof. exact base. qed.\n"
	}
	s := newSite(t, ectest.EasyCrypt(t), map[string]string{
		"easycrypt.project": "[general]\nidirs = Lib:lib\n",
		"lib/Base.ec":       "op yes = true.\nlemma base : yes by [].\n",
		"src/Broken.ec":     "op x : missing.\n",
		"src/Main.ec":       main + "lemma late : yes.\nproof. admitted.\nlemma later : false.\nproof. by []. qed.\n",
		"Writes.ec":         "lemma w : true.\nproof. dump \"out\" 1 (trivial). qed.\n",
	})
	worker := s.worker("w")
	here := s.start(s.dir, "check", "--format", "json", "src/Main.ec")
	there, _ := s.finish(s.start(s.dir, "check", "--format", "json", "src/Main.ec", "--cluster", s.url), exitFindings)
	if want, _ := s.finish(here, exitFindings); want != there {
		t.Errorf("the cluster's report differs:\n%s", cmp.Diff(want, there))
	}
	if _, said := s.finish(s.start(s.dir, "check", "Writes.ec", "--cluster", s.url), exitTrouble); !strings.Contains(said, "line 2 of Writes.ec writes a file") {
		t.Errorf("got %q", said)
	}
	s.check(worker.Process.Signal(syscall.SIGTERM))
	if _, journal := s.finish(worker, exitClean); strings.Count(journal, "checking") < 2 {
		t.Errorf("the file did not go out in batches:\n%s", journal)
	}
}

func TestAWorkerProvesAndEvaluates(t *testing.T) {
	const text = "lemma one : true.\nproof.\nadmitted.\n\nlemma two : true /\\ true.\nproof.\nsplit.\nadmit.\nadmit.\nqed.\n"
	s := newSite(t, ectest.EasyCrypt(t), map[string]string{"Two.ec": text})
	run := func(status int, want string, args ...string) {
		t.Helper()
		if out, said := s.finish(s.start(s.dir, append(args, "--cluster", s.url)...), status); !strings.Contains(out+said, want) {
			t.Errorf("%v does not say %q:\n%s%s", args, want, out, said)
		}
	}

	// A job waits for its worker.
	early := s.start(s.dir, "prove", "Two.ec", "--goal", "8", "--write", "--cluster", s.url)
	s.await(early, "no worker is connected")
	worker := s.worker("w")
	if out, _ := s.finish(early, exitClean); !strings.Contains(out, "two: that step is done") {
		t.Errorf("got:\n%s", out)
	}
	run(exitTrouble, `no agent is named "oracle"`, "prove", "Two.ec", "one", "--agent", "oracle")
	run(exitClean, "two: proved", "prove", "Two.ec", "--write")
	run(exitClean, "lemmas: 2 proved", "check", "--strict", "Two.ec")
	run(exitClean, `"solveRate": 1,`, "eval", "--baseline", "--format", "json", "Two.ec")

	s.check(worker.Process.Signal(syscall.SIGTERM))
	if _, journal := s.finish(worker, exitClean); strings.Count(journal, "proving") != 6 {
		t.Errorf("want one line for each of 6 searches:\n%s", journal)
	}
}
