package surface_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

// development is a file that a test edits and asks about, with the checker of the test tier behind it.
type development struct {
	*testing.T
	bridge *ecbridge.Bridge
	start  compiler.Prober
	file   *compiler.File
}

func open(t *testing.T, program, name string) development {
	t.Helper()
	return openAs(t, ecbridge.Options{EasyCrypt: program}, filepath.Join(ectest.Root(), "testdata", name), filepath.Join(t.TempDir(), name))
}

// openAs opens the text of one file under the path of another.
func openAs(t *testing.T, options ecbridge.Options, original, path string) development {
	t.Helper()
	text, err := os.ReadFile(original)
	if err != nil {
		t.Fatal(err)
	}
	options.CacheDir, options.NoCache, options.Timeout = t.TempDir(), true, 3
	bridge := ecbridge.New(options)
	t.Cleanup(bridge.Close)
	src := compiler.NewSource(string(text))
	session := bridge.Session(path, src)
	t.Cleanup(session.Close)
	start, err := session.At(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	return development{t, bridge, start, bridge.File(t.Context(), path, src)}
}

func (d development) in(t *testing.T) development {
	d.T = t
	return d.edited()
}

func (d development) edited(edits ...compiler.Edit) development {
	workspace := d.bridge.Workspace()
	if ectest.Tier() != ectest.TierLive {
		workspace = compiler.NewWorkspace() // what another test has had printed must not change the questions of this one
	}
	d.file = workspace.File(d.file.Path, d.file.Source.Apply(edits...), d.file.LoadPath)
	return d
}

// withLine replaces a line, counted from 1.
func (d development) withLine(line int, text string) development {
	return d.edited(compiler.Edit{Span: d.file.Source.Lines().Span(line - 1), Text: text})
}

// withProof replaces all that follows a lemma's statement.
func (d development) withProof(lemma, text string) development {
	d.Helper()
	proof, err := d.file.Source.FindProof(lemma)
	if err != nil {
		d.Fatal(err)
	}
	return d.edited(compiler.Edit{Span: proof.Body(), Text: "\nproof.\n" + text + "\nqed."})
}

func (d development) endOfLine(line int) int { return d.file.Source.Lines().Span(line - 1).End }

// after returns the offset behind the last occurrence of some text.
func (d development) after(text string) int {
	d.Helper()
	i := strings.LastIndex(d.file.Source.Text, text)
	if i < 0 {
		d.Fatalf("the file has no %q", text)
	}
	return i + len(text)
}

func (d development) at(ctx context.Context, offset int) (compiler.Prober, error) {
	return d.start.In(ctx, d.file.Source, offset)
}

func (d development) state(offset int, try string) compiler.State {
	d.Helper()
	state, err := compiler.CompileAt(d.Context(), d.file, offset, d.at, compiler.CompileOptions{Resources: true, Try: try})
	if err != nil {
		d.Fatal(err)
	}
	return state
}

// run checks a lemma's tactics. It returns the goals left, or the rejection.
func (d development) run(lemma string) ([]string, *compiler.Rejection) {
	d.Helper()
	proof, err := d.file.Source.FindProof(lemma)
	if err != nil {
		d.Fatal(err)
	}
	end, err := d.at(d.Context(), proof.Steps[len(proof.Steps)-1].End)
	if rejection, ok := errors.AsType[*compiler.Rejection](err); ok {
		return nil, rejection
	} else if err != nil {
		d.Fatal(err)
	}
	goals, err := end.Goals(d.Context())
	if err != nil {
		d.Fatal(err)
	}
	return goals, nil
}

// diagnose explains the failure of a lemma's proof, and requires a code and some phrases.
func (d development) diagnose(lemma, code string, phrases ...string) compiler.Diagnostic {
	d.Helper()
	_, rejection := d.run(lemma)
	if rejection == nil {
		d.Fatal("EasyCrypt accepts the proof")
	}
	found := compiler.Diagnose(d.Context(), d.file, rejection)
	if found.Code != code {
		d.Errorf("the code is %s, want %s: %s", found.Code, code, found.Message)
	}
	wantPhrases(d.T, found.Message, append(phrases, strings.TrimSpace(rejection.Message))...)
	return found
}

// fixed applies a diagnostic's first fix, which must be checked and must put some text in the file.
func (d development) fixed(found compiler.Diagnostic, text string) development {
	d.Helper()
	if len(found.Fixes) == 0 || !found.Fixes[0].Checked {
		d.Fatalf("no checked fix, want %q", text)
	}
	mended := d.edited(found.Fixes[0].Edits...)
	if strings.Count(mended.file.Source.Text, text) <= strings.Count(d.file.Source.Text, text) {
		d.Errorf("the first fix is %+v, want it to give %q", found.Fixes[0], text)
	}
	return mended
}

func (d development) wantProved(lemma string) {
	d.Helper()
	if goals, rejection := d.run(lemma); rejection != nil || len(goals) > 0 {
		d.Errorf("%s is not proved: %v, with %d goals left", lemma, rejection, len(goals))
	}
}

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in:\n%s", phrase, text)
		}
	}
}

// wantStatus requires a resource with a status, or its absence if the status is empty.
func wantStatus(t *testing.T, state compiler.State, name string, status compiler.ResourceStatus) compiler.Resource {
	t.Helper()
	var found compiler.Resource
	if i := slices.IndexFunc(state.Resources, func(r compiler.Resource) bool { return r.Name == name }); i >= 0 {
		found = state.Resources[i]
	}
	if found.Status != status {
		t.Errorf("%s is %q, want %q, in:\n%s", name, found.Status, status, state.Text())
	}
	return found
}
