package session

import (
	"context"
	"io"
	"strings"
	"testing"
	"testing/synctest"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/text"

	"go.uber.org/zap"
)

// stalled is an editor that reads nothing, and so blocks every write.
type stalled struct{ writing, resume chan struct{} }

func (w stalled) Write(data []byte) (int, error) {
	signal(w.writing).raise()
	<-w.resume
	return len(data), nil
}

func started(t *testing.T, out io.Writer) *Session {
	editor := client.New(rpc.NewConn(io.NopCloser(strings.NewReader("")), out, zap.NewNop()), zap.NewNop())
	s := New(t.Context(), editor, Options{Bridge: ecbridge.Options{NoProcess: true, NoCache: true}, Log: zap.NewNop()})
	s.Initialize([]string{t.TempDir()}, nil)
	t.Cleanup(s.Close)
	return s
}

func version(number int32, content string) (params syncParams) {
	params.TextDocument.URI, params.TextDocument.Version, params.TextDocument.Text = "untitled:a", number, content
	params.Changes = []text.Change{{Text: content}}
	return params
}

// A handler that waited would hang the test.
func TestTheReadLoopGoesOnWhileTheEditorReadsNothing(t *testing.T) {
	out := stalled{newSignal(), make(chan struct{})}
	s := started(t, out)
	defer close(out.resume)
	must := func(_ any, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	file := text.Address{URI: "untitled:a"}
	must(s.DidOpen(version(1, "lemma l : true by admit.")))
	<-out.writing
	for number := int32(2); number < 20; number += 2 {
		must(s.DidChange(version(number, "lemma m : true by admit.")))
		must(s.DidChangeFiles(struct{}{}))
		must(s.DidChangeConfiguration(configurationParams{[]byte(`{"timeout": "soon"}`)}))
		must(s.Stepping(StepToEnd)(file))
		must(s.Interrupt(file))
		must(s.DidClose(file))
		must(s.DidOpen(version(number+1, "op n = 1.")))
	}
	if docs, _ := s.Documents(""); len(docs) != 1 || docs[0].Latest().Version != 19 {
		t.Errorf("got the documents %v", docs)
	}
}

func TestFileEventsThatPileUpMakeOneRefresh(t *testing.T) {
	s := started(t, io.Discard)
	busy := make(chan struct{})
	s.queue(func(context.Context) { <-busy })
	queued := map[chan struct{}]bool{}
	for range 100 {
		_, _ = s.DidChangeFiles(struct{}{})
		queued[s.choresDone] = true
	}
	close(busy)
	if err := s.awaitChores(t.Context()); err != nil || len(queued) != 1 || s.staleFiles.Load() {
		t.Errorf("got %d refreshes, %v", len(queued), err)
	}
}

func TestAnEngineThatIsHeldOutlivesAChangeOfProvers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := started(t, io.Discard)
		held := s.HoldEngine()
		defer held.Release()
		s.applySettings(client.Settings{Provers: []string{"Z3"}})
		synctest.Wait()
		if _, err := held.Check(t.Context(), "A.ec", compiler.NewSource("op n = 1.")); err != nil || s.Bridge() == held.Bridge {
			t.Errorf("got %v", err)
		}
	})
}
