package lsp

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"ecls/lsp/internal/fake"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

func TestEverySpellingOfAURINamesOneDocument(t *testing.T) {
	s := static(t, fake.Config{})
	spelt := "file://" + s.dir + "/d%c3%a9j%c3%a0%20vu/A+B.ec"
	s.write("déjà vu/Lib.ec", "op n = 1.\n")
	b := s.Open(spelt, "require import Lib.\nlemma l : n = n.\nproof. admitted.\n")
	wantFindings(t, b, "admitted: admitted.")

	var places []struct {
		URI string `json:"uri"`
	}
	canonical := fake.Object{"uri": s.uri("déjà vu/A+B.ec")}
	s.Call("textDocument/references", fake.Object{"textDocument": canonical, "position": b.Position(b.Find("n = n")), "context": fake.Object{"includeDeclaration": true}}, &places)
	got := text.Each(places, func(place struct {
		URI string `json:"uri"`
	}) string {
		return place.URI
	})
	slices.Sort(got)
	if want := []string{s.uri("déjà vu/Lib.ec"), spelt, spelt}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestABufferOpenedThroughALinkWinsOverTheDisk(t *testing.T) {
	s := static(t, fake.Config{})
	s.write("real/Lib.ec", "op n = 1.\n")
	if err := os.Symlink("real", filepath.Join(s.dir, "link")); err != nil {
		t.Fatal(err)
	}
	lib := s.Open(s.uri("link/Lib.ec"), "op unsaved = 0.\nop n = 1.\n")
	b := s.open("real/A.ec", "require import Lib.\nop m = unsaved.\n")
	var places []protocol.Location
	s.Call("textDocument/definition", b.At(b.Find("unsaved")), &places)
	if len(places) != 1 || string(places[0].URI) != lib.URI || lib.Covered(places[0].Range) != "unsaved" {
		t.Errorf("got %v", places)
	}
}

func TestABufferThatWasNeverSavedSeesTheProject(t *testing.T) {
	s := checked(t, fake.Config{})
	s.write("Lib.ec", "axiom fact : false.\n")
	b := s.Open("untitled:Untitled-1", "require import Lib.\nlemma l : false.\nproof. exact fact. qed.\n")
	wantFindings(t, b)
	if goals := s.goals(b.At(b.After("proof."))).Goals; len(goals) != 1 {
		t.Errorf("got the goals %v", goals)
	}
	if files, _ := os.ReadDir(s.dir); len(files) != 1 {
		t.Errorf("the project now holds %v", files)
	}
}

func TestAFileThatIsNotOpenIsReadFromTheDisk(t *testing.T) {
	s := static(t, fake.Config{})
	s.write("A.ec", "(* caf\xe9 *) op n = 1.\n")
	var symbols []protocol.DocumentSymbol
	s.Call("textDocument/documentSymbol", fake.Object{"textDocument": fake.Object{"uri": s.uri("A.ec")}}, &symbols)
	if len(symbols) != 1 || symbols[0].SelectionRange.Start.Character != uint32(len("(* cafe *) op ")) {
		t.Errorf("got %v", symbols)
	}
}

func TestClosingWithdrawsDiagnosticsAndReopeningBringsThemBack(t *testing.T) {
	s := static(t, fake.Config{})
	const text = "lemma l : true.\nproof. admitted.\n"
	b := s.open("A.ec", text)
	for range 20 {
		wantFindings(t, b, "admitted: admitted.")
		b.Close()
		b = s.Open(b.URI, text)
	}
	wantFindings(t, b, "admitted: admitted.")
	b.Close()
	s.Await("no diagnostics", func(state *fake.State) bool { return len(state.Diagnostics[b.URI].Diagnostics) == 0 })
}

func TestWaitingForAVersionThatIsStillToCome(t *testing.T) {
	s := static(t, fake.Config{})
	b := s.open("A.ec", "lemma l : true.\nproof. trivial. qed.\n")
	published := make(chan fake.Published, 1)
	go func() {
		if err := s.Try(t.Context(), "textDocument/waitForDiagnostics", fake.Object{"uri": b.URI, "version": 2}, nil); err != nil {
			t.Error(err)
		}
		s.Inspect(func(state *fake.State) { published <- state.Diagnostics[b.URI] })
	}()
	b.Edit(b.Find("trivial"), b.After("trivial"), "admit")
	if got := <-published; got.Version != 2 || len(got.Diagnostics) != 1 {
		t.Errorf("got %+v", got)
	}
}
