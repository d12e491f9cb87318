//go:build corpus

package corpus

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
)

// maxBytes keeps the generated files out of the tests that analyse a file many times.
const maxBytes = 200_000

// TestHalfTyped cuts a piece out of each file, and asks every question at the cut. None may panic.
func TestHalfTyped(t *testing.T) {
	bridge, random, asked := newBridge(t), rand.New(rand.NewPCG(1, 2)), 0
	for _, path := range corpusFiles(t) {
		src := read(t, path)
		for range min(4, maxBytes/(len(src.Text)+1)) {
			at := random.IntN(len(src.Text) + 1)
			cut := source.Span{Start: at, End: min(at+random.IntN(40), len(src.Text))}
			file := bridge.File(t.Context(), path, src.Edit(cut, ""))
			file.Definition(at)
			file.Describe(at)
			file.Highlights(at)
			file.Complete(at)
			file.SignatureHelp(at)
			file.Selections(at)
			file.SemanticTokens(cut)
			file.Symbols()
			compiler.Indent(file.Source, source.Span{Start: at, End: at}, "  ")
			asked++
		}
	}
	t.Logf("%d cuts", asked)
}

// TestIndent checks that indenting keeps every token, and reports how much it moves and whether it settles.
func TestIndent(t *testing.T) {
	var lines, moved, movedAgain int
	whole := func(src *source.Source) []source.Edit {
		return compiler.Indent(src, source.Span{End: len(src.Text)}, "  ")
	}
	for _, path := range corpusFiles(t) {
		src := read(t, path)
		edits := whole(src)
		indented := source.New(applied(src.Text, edits))
		if !slices.EqualFunc(source.Lex(src.Text), source.Lex(indented.Text), func(a, b source.Token) bool { return a.Text == b.Text }) {
			t.Errorf("%s: the tokens changed", path)
		}
		again := whole(indented)
		if len(again) > 0 {
			t.Logf("%s: moves again", place(path, indented, again[0].Span.Start))
		}
		lines, moved, movedAgain = lines+src.Lines().Count(), moved+len(edits), movedAgain+len(again)
	}
	t.Logf("of %d lines, %.1f%% move, and %d move again in a second pass", lines, percent(moved, lines), movedAgain)
}

func applied(text string, edits []source.Edit) string {
	var result strings.Builder
	copied := 0
	for _, edit := range edits {
		result.WriteString(text[copied:edit.Span.Start] + edit.Text)
		copied = edit.Span.End
	}
	return result.String() + text[copied:]
}

const (
	renameStride   = 10
	renamesPerFile = 40
	maxRenamedSize = 15_000
)

// TestRename renames a spread of the names in every tenth small file that EasyCrypt accepts. It must still accept it.
func TestRename(t *testing.T) {
	bridge := newBridge(t)
	var files, renamed, refused, small int
	for _, path := range corpusFiles(t) {
		src := read(t, path)
		if len(src.Text) > maxRenamedSize || len(src.Proofs) == 0 {
			continue
		}
		if small++; small%renameStride != 1 || firstError(t, bridge, path, src) != "" {
			continue
		}
		files++
		workspace, loadPath := compiler.NewWorkspace(), bridge.LoadPath(t.Context(), path)
		for i := range renamesPerFile {
			file := workspace.File(path, src, loadPath)
			declared := slices.DeleteFunc(file.SemanticTokens(source.Span{End: len(src.Text)}), func(s compiler.SemanticToken) bool { return !s.Declares })
			span := declared[i*len(declared)/renamesPerFile].Span
			if changes, err := file.Rename(t.Context(), span.Start, src.Slice(span)+"_r"); err != nil {
				refused++
			} else {
				renamed, src = renamed+1, src.Apply(changes[0].Edits...)
			}
		}
		if message := firstError(t, bridge, path, src); message != "" {
			kept := filepath.Join(t.ArtifactDir(), filepath.Base(path))
			t.Errorf("%s: after renaming, %s (see %s with -artifacts: %v)", path, message, kept, os.WriteFile(kept, []byte(src.Text), 0o644))
		}
	}
	t.Logf("in %d files: %d names renamed, %d refused", files, renamed, refused)
}

// firstError passes over the failures of provers, which do not depend on names.
func firstError(t *testing.T, bridge *ecbridge.Bridge, path string, src *source.Source) string {
	report, err := bridge.Check(t.Context(), path, src)
	if err != nil {
		return err.Error()
	}
	for _, d := range report.Diagnostics {
		if d.Severity == "error" && d.Code != "smt-failed" {
			return place(path, src, d.Span.Start) + ": " + d.Message
		}
	}
	return ""
}
