package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"ecls/ecbridge"
	"ecls/internal/ectest"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/fake"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

const toProve = `op p = true.
lemma assumed : false \/ true.
proof. admitted.

lemma wanted (b : bool) : b => b /\ p.
proof.
  admit.
qed.
`

// searching starts a server that checks nothing unasked, so that its questions to the checker do not depend on timing.
func searching(t *testing.T, config fake.Config) *user {
	t.Helper()
	config.Options = fake.Object{"checkMode": "manual", "budget": 600}
	return checked(t, config)
}

// verified has the whole buffer checked from now on.
func (s *user) verified(b *fake.Buffer) *fake.Buffer {
	s.t.Helper()
	s.Command(client.CommandSetMode, fake.Object{"uri": b.URI, "mode": "continuous"}, nil)
	b.Diagnostics()
	return b
}

func (s *user) rehearse(text string) { s.verified(s.open("A.ec", text)) }

// withIdleAgent gives the user an agent "idle", which does nothing until it is stopped.
func withIdleAgent(t *testing.T) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "settings.toml")
	const file = "version = 1\n[search]\ninitial_agents = 1\nmax_agents = 1\n[agents.idle]\nkind = 'command'\ncommand = ['sleep', '3600']\n"
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("ECLS_SETTINGS", path)
}

func (s *user) search(name string, argument fake.Object) string {
	s.t.Helper()
	var started map[string]string
	s.Command(name, argument, &started)
	return started["run"]
}

// awaitRun waits for a run to end, and checks its status.
func (s *user) awaitRun(id, status string) (run fake.Run) {
	s.t.Helper()
	s.Await("the end of the run", func(state *fake.State) bool {
		run = state.Runs[id]
		return run.Report != ""
	})
	if run.Status != status {
		s.t.Fatalf("the run is %s, want %s:\n%s", run.Status, status, run.Report)
	}
	return run
}

func (s *user) awaitMessage(text string) {
	s.t.Helper()
	s.Await(text, func(state *fake.State) bool { return state.Said(text) > 0 })
}

// meanwhile has the user edit at the last moment: when the server's edit is already on its way.
func (s *user) meanwhile(edit func()) { s.SetHooks(fake.Hooks{BeforeEdit: sync.OnceFunc(edit)}) }

func TestAProofIsInsertedAsOneEditAndNamesWhatItAssumes(t *testing.T) {
	s := searching(t, fake.Config{})
	b := s.open("A.ec", strings.ReplaceAll(toProve, "\n", "\r\n"))
	s.wantError("workspace/executeCommand", commandCall(client.CommandProve, with(b.Place(b.Find("wanted")), "agent", "nobody")), jsonrpc2.InvalidParams, "builtin")
	var lenses []protocol.CodeLens
	s.Call("textDocument/codeLens", b.Whole(), &lenses)
	var started map[string]string
	s.Call("workspace/executeCommand", fake.Object{"command": lenses[1].Command.Command, "arguments": rawArguments(lenses[1].Command)}, &started)

	run := s.awaitRun(started["run"], "proved")
	if b.Version() != 2 || !slices.Equal(run.Assumes, []string{"assumed"}) || len(run.Tree) < 2 {
		t.Errorf("got version %d and %+v", b.Version(), run)
	}
	wantText(t, b.Text(), "proof.\r\n  "+strings.ReplaceAll(run.Proof, "\n", "\r\n  ")+"\r\nqed.\r\n")
	wantFindings(t, s.verified(b), "admitted: admitted.")
	s.awaitMessage("Proved wanted. It may rest on what is not proved: assumed.")

	b.Edit(0, len(b.Text()), strings.ReplaceAll(toProve, "\n", "\r\n"))
	b.Diagnostics()
	s.runAction(b, b.Find("wanted"), "Insert the proof that was found")
	s.Await("the proof again after an undo", func(state *fake.State) bool { return state.Said("Proved wanted") == 2 })
	wantFindings(t, s.verified(b), "admitted: admitted.")
}

func TestAProofFollowsItsLemmaAndIsGatedAgain(t *testing.T) {
	s := searching(t, fake.Config{Capabilities: fake.Eglot, Encoding: "utf-32"})
	b := s.open("A.ec", toProve)
	s.meanwhile(func() { b.Replace("lemma assumed", "(* 𝔽 *)\nlemma renamed") })
	run := s.awaitRun(s.search(client.CommandProve, fake.Object{"uri": b.URI, "lemma": 5}), "proved")
	if !slices.Equal(run.Assumes, []string{"renamed"}) {
		t.Errorf("got the assumptions %q of the old text", run.Assumes)
	}
	wantText(t, b.Text(), "(* 𝔽 *)\nlemma renamed")
	wantFindings(t, s.verified(b), "admitted: admitted.")
}

func TestAProofThatNoLongerHoldsIsNotInserted(t *testing.T) {
	s := searching(t, fake.Config{})
	b := s.open("A.ec", toProve)
	s.meanwhile(func() { b.Replace("p = true", "p = false") })
	run := s.awaitRun(s.search(client.CommandProve, fake.Object{"uri": b.URI, "lemma": "wanted"}), "unproved")
	if b.Version() != 2 || run.Proof != "" || len(run.Offers) != 0 {
		t.Errorf("got %+v and the text:\n%s", run, b.Text())
	}
	s.awaitMessage("does not hold after the changes")
}

func TestAProofThatCannotBeCheckedAgainStaysOnOffer(t *testing.T) {
	bridge := ecbridge.Options{EasyCrypt: ectest.EasyCrypt(t), NoCache: true, Jobs: 1, KeepProvers: true}
	s := start(t, bridge, fake.Config{Options: fake.Object{"checkMode": "manual"}})
	b := s.open("A.ec", toProve)
	s.meanwhile(func() {
		s.write("easycrypt.project", "[general]\nprovers Z3\n")
		b.Edit(0, 0, "op n = 1.\n")
	})
	run := s.awaitRun(s.search(client.CommandProve, b.Place(b.Find("wanted"))), "unproved")
	if wantText(t, run.Message, "could not be checked again"); b.Version() != 2 || len(run.Offers) != 1 {
		t.Fatalf("got %+v and the text:\n%s", run, b.Text())
	}
	s.write("easycrypt.project", "[general]\n")
	s.Command(client.CommandAccept, fake.Object{"run": run.Run, "offer": run.Offers[0].ID}, nil)
	s.awaitMessage("Proved wanted")
}

func TestAProofIsConfirmedByTheProversThatWereChosenMeanwhile(t *testing.T) {
	s := searching(t, fake.Config{Capabilities: `{"workspace": {"applyEdit": true, "workspaceEdit": {"documentChanges": true}}}`})
	b := s.open("A.ec", toProve)
	s.meanwhile(func() { b.Replace("  admit.", "  move=> mine.\n  admit.") })
	run := s.awaitRun(s.search(client.CommandProve, b.Place(b.Find("wanted"))), "proved")
	s.Configure(fake.Object{"provers": []string{"Absent@1.0"}})
	b.Diagnostics()
	s.Command(client.CommandAccept, fake.Object{"run": run.Run, "offer": run.Offers[0].ID}, nil)
	s.awaitMessage("Nothing was inserted for wanted: it could not be checked again")
}

func TestAChangedProofIsOnlyReplacedOnRequest(t *testing.T) {
	s := searching(t, fake.Config{})
	b := s.open("A.ec", toProve)
	s.meanwhile(func() { b.Replace("  admit.", "  move=> mine. (* keep this *)\n  admit.") })
	run := s.awaitRun(s.search(client.CommandProve, b.Place(b.Find("admit.\nqed"))), "proved")
	s.awaitMessage("not inserted: you have changed that proof")
	if b.Version() != 2 || len(run.Offers) != 1 {
		t.Fatalf("got %+v and the text:\n%s", run, b.Text())
	}
	s.runAction(b, b.Find("mine"), "Replace my proof by the one that was found")
	s.awaitMessage("Proved wanted")
	wantText(t, b.Text(), "(* keep this *)")
	wantFindings(t, s.verified(b), "admitted: admitted.")
}

func TestAnEditorThatTakesNoEditsGetsTheProofAsACodeAction(t *testing.T) {
	s := searching(t, fake.Config{Capabilities: `{"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}`})
	b := s.open("A.ec", toProve)
	s.awaitRun(s.search(client.CommandProve, b.Place(b.Find("wanted"))), "proved")
	s.runAction(b, b.Find("wanted"), "Insert the proof that was found")
	wantFindings(t, s.verified(b), "admitted: admitted.")
}

func TestFillingOneAdmitKeepsTheRestAndIsNotCalledProved(t *testing.T) {
	s := searching(t, fake.Config{})
	b := s.open("A.ec", "lemma l (b : bool) : (b => b) /\\ b.\nproof.\nsplit.\n+ admit.\nadmit. (* later *)\nqed.\n")
	s.meanwhile(func() { b.Edit(0, 0, "op n = 1.\n") })
	s.awaitRun(s.runAction(b, b.Find("admit"), "Fill this admit"), "closed")
	wantText(t, b.Text(), "admit. (* later *)\nqed.")
	if got := findings(s.verified(b)); len(got) != 1 || !strings.HasPrefix(got[0], "admitted") {
		t.Errorf("got %q in:\n%s", got, b.Text())
	}
}

const toShorten = "op p : bool.\naxiom hp : p.\naxiom unused : true.\nlemma l : true /\\ p.\nproof.\nsplit => //.\nsmt(hp unused).\nqed.\n"

func TestRepair(t *testing.T) {
	s := searching(t, fake.Config{})
	b := s.open("A.ec", strings.Replace(toShorten, "split => //.\nsmt(hp unused).", "split.\nleft.\nexact hp.", 1))
	wantRejected(t, s.verified(b), "left.")
	s.awaitRun(s.runAction(b, b.Find("left"), "Repair this proof"), "proved")
	wantFindings(t, b)
}

// Each shorter call gets a time limit, so no recording can answer.
func TestMinimise(t *testing.T) {
	s := live(t, fake.Config{})
	b := s.open("A.ec", toShorten)
	wantFindings(t, b)
	run := s.awaitRun(s.runAction(b, b.Find("smt"), "Minimise this smt call"), "proved")
	if wantFindings(t, b); strings.Count(b.Text(), "unused") != 1 {
		t.Errorf("got %+v and the text:\n%s", run, b.Text())
	}
}

func TestProveAllGoesThroughTheOpenLemmas(t *testing.T) {
	s := searching(t, fake.Config{Capabilities: `{"workspace": {"applyEdit": true}}`})
	b := s.open("A.ec", toProve+strings.Replace(twoLemmas, "exact h", "left", 1))
	// Whether this server checks an admitted proof before it is replaced depends on timing, so another does.
	searching(t, fake.Config{}).rehearse(b.Text())
	s.Command(client.CommandSetMode, fake.Object{"uri": b.URI}, nil)
	var started map[string][]string
	s.Command(client.CommandProveAll, fake.Object{"uri": b.URI}, &started)
	for _, id := range started["runs"] {
		if run := s.awaitRun(id, "proved"); len(run.Assumes) > 0 {
			t.Errorf("%s still assumes %q", run.Lemma, run.Assumes)
		}
	}
	s.awaitMessage("Proved second.") // It was not yet known to fail.
	var runs []fake.Object
	if s.Call("easycrypt/runs", nil, &runs); len(runs) != 3 {
		t.Errorf("got the runs %v", runs)
	}
	wantFindings(t, b)
}

func TestAFailedSearchReportsAndOffersWhatItHas(t *testing.T) {
	s := searching(t, fake.Config{})
	b := s.open("A.ec", "op p : bool.\nmodule M = { proc f() : bool = { var b; b <- p; return b; } }.\nlemma l : hoare [M.f : true ==> res].\nproof. admitted.\n")
	s.SetHooks(fake.Hooks{Choose: func(_ string, choices []string) string { return choices[0] }})
	run := s.awaitRun(s.search(client.CommandProve, b.Place(b.Find("lemma"))), "unproved")
	wantText(t, run.Report, "Open goal 1")
	wantText(t, strings.Join(s.panel("easycrypt/runView", fake.Object{}), "\n"), "[easycrypt.accept]")
	offers := func(count int) {
		s.Await("an offer to be taken", func(state *fake.State) bool { return len(state.Runs[run.Run].Offers) == count })
	}
	offers(len(run.Offers) - 1)
	wantText(t, b.Text(), "proc")
	s.Command(client.CommandAccept, fake.Object{"run": run.Run, "offer": "lemma-1"}, nil)
	offers(len(run.Offers) - 2)
	if wantRejected(t, s.verified(b)); strings.Count(b.Text(), "admitted.") != 2 {
		t.Errorf("got:\n%s", b.Text())
	}
	s.awaitRun(run.Run, "unproved")
	s.runAction(b, b.Find("l : hoare"), "Show why the search failed")
	s.Await("the report", func(state *fake.State) bool { return len(state.Shown) == 1 })
}

func TestASearchCanBeCancelledInEveryWay(t *testing.T) {
	withIdleAgent(t)
	s := searching(t, fake.Config{})
	b := s.open("A.ec", toProve)
	for _, cancel := range []func(id, token string){
		func(id, _ string) { s.Command(client.CommandCancel, fake.Object{"run": id}, nil) },
		func(_, token string) { s.Notify("window/workDoneProgress/cancel", fake.Object{"token": token}) },
		func(string, string) { s.runAction(b, b.Find("wanted"), "Cancel the search") },
		func(string, string) { b.Close() },
	} {
		b.Diagnostics()
		s.Await("rest", func(state *fake.State) bool { return state.Status == "idle" && openToken(state) == "" })
		id, token := s.search(client.CommandProve, with(b.Place(b.Find("wanted")), "agent", "idle")), ""
		if again := s.search(client.CommandProve, with(b.Place(b.Find("admit.")), "agent", "idle")); again != id {
			t.Errorf("asking twice started a second search")
		}
		s.Await("progress", func(state *fake.State) bool {
			token = openToken(state)
			return state.Runs[id].Status == "running" && len(state.Runs[id].Tree) > 0
		})
		wantText(t, strings.Join(s.panel("easycrypt/runView", fake.Object{"run": id}), "\n"), "Cancel [easycrypt.cancel]")
		cancel(id, token)
		s.awaitRun(id, "cancelled")
	}
	if b.Text() != toProve {
		t.Errorf("got:\n%s", b.Text())
	}
}

func TestAQueuedRunIsCancelledWithoutWaitingForItsTurn(t *testing.T) {
	withIdleAgent(t)
	s := searching(t, fake.Config{})
	b := s.open("A.ec", toProve)
	var started map[string][]string
	s.Command(client.CommandProveAll, fake.Object{"uri": b.URI, "agent": "idle"}, &started)
	s.Await("the first run's goal", func(state *fake.State) bool { return len(state.Runs[started["runs"][0]].Tree) > 0 })
	for _, id := range slices.Backward(started["runs"]) {
		s.Command(client.CommandCancel, fake.Object{"run": id}, nil)
		s.awaitRun(id, "cancelled")
	}
	if len(started["runs"]) != 2 || b.Version() != 1 {
		t.Errorf("got the runs %q and the text:\n%s", started["runs"], b.Text())
	}
}

func TestTheUsersAgentsAreOnOffer(t *testing.T) {
	withIdleAgent(t)
	s := searching(t, fake.Config{})
	b := s.open("A.ec", toProve)
	var agents []fake.Object
	s.Call("easycrypt/agents", nil, &agents)
	wantText(t, fmt.Sprint(agents), "default:true name:builtin")
	wantText(t, fmt.Sprint(agents), "default:false name:idle")
	wantText(t, fmt.Sprint(s.actions(b, b.Find("wanted"))), "Prove this lemma with idle")
}

func openToken(state *fake.State) string {
	for token, kind := range state.Work {
		if kind != "end" {
			return token
		}
	}
	return ""
}
