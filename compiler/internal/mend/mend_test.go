package mend_test

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ec/checker"
	"ecls/internal/ectest"
)

var (
	change = regexp.MustCompile(`(?s)⟦(.*?)¦(.*?)⟧`)
	marks  = strings.NewReplacer("«", "", "»", "")
)

// TestMistakes runs the cases of testdata/*.txtar. A case is a text with one refused sentence, and a last
// line "? code: phrase … phrase" for its diagnostic. «This» marks the diagnostic's place, and ⟦old¦new⟧ what
// its first fix changes. With no such mark there must be no fix. The archive's comment begins each text, and
// its members with a dot in their name are the other files of the project.
func TestMistakes(t *testing.T) {
	archives, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range archives {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			program := ectest.EasyCrypt
			if strings.Contains(path, "library") { // its index needs the standard library on the disk
				program = ectest.Live
			}
			p := openProject(t, program(t), archive)
			for _, c := range archive.Files {
				if !strings.Contains(c.Name, ".") {
					t.Run(c.Name, func(t *testing.T) { p.check(t, string(archive.Comment)+string(c.Data)) })
				}
			}
		})
	}
}

type project struct {
	bridge *ecbridge.Bridge
	path   string
	start  checker.Rerunner
}

func openProject(t *testing.T, program string, archive *txtar.Archive) project {
	dir := t.TempDir()
	for _, file := range archive.Files {
		if strings.Contains(file.Name, ".") {
			if err := os.WriteFile(filepath.Join(dir, file.Name), file.Data, 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: program, CacheDir: t.TempDir(), NoCache: true})
	t.Cleanup(bridge.Close)
	path := filepath.Join(dir, "Case.ec")
	session := bridge.Session(path, compiler.NewSource(""))
	t.Cleanup(session.Close)
	start, err := session.At(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	return project{bridge, path, start.(checker.Rerunner)}
}

func (p project) refusals(t *testing.T, src *compiler.Source) []*compiler.Rejection {
	refused, err := p.start.Rerun(t.Context(), src, 0, compiler.Span{End: len(src.Text)})
	if err != nil {
		t.Fatal(err)
	}
	return refused
}

func (p project) check(t *testing.T, text string) {
	text, expected, _ := strings.Cut(text, "\n? ")
	code, phrases, _ := strings.Cut(strings.TrimSpace(expected), ": ")
	marked, mended := change.ReplaceAllString(text, "$1"), marks.Replace(change.ReplaceAllString(text, "$2"))
	src := compiler.NewSource(marks.Replace(marked))
	refused := p.refusals(t, src)
	if len(refused) == 0 && strings.HasSuffix(t.Name(), "(not_r2025)") {
		t.Skip("this release does not refuse it yet")
	} else if len(refused) == 0 {
		t.Fatal("EasyCrypt accepts the text")
	}
	found := compiler.Diagnose(t.Context(), p.bridge.File(t.Context(), p.path, src), refused[0])
	if placed := src.Text[:found.Span.Start] + "«" + src.Slice(found.Span) + "»" + src.Text[found.Span.End:]; strings.Contains(marked, "«") && placed != marked {
		t.Errorf("the place is:\n%s", placed)
	}
	for phrase := range strings.SplitSeq(phrases+" … "+refused[0].Message, " … ") {
		if found.Code != code || !strings.Contains(found.Message, phrase) {
			t.Errorf("want %s with %q, got %s: %s", code, phrase, found.Code, found.Message)
			break
		}
	}
	got := src
	if len(found.Fixes) > 0 {
		got = src.Apply(found.Fixes[0].Edits...)
	}
	if got.Text != mended {
		t.Fatalf("the fixes are %+v, for %s, and give:\n%s", found.Fixes, found.Message, got.Text)
	}
	if left := p.refusals(t, got); got != src && found.Fixes[0].Checked != (len(left) == 0) {
		t.Errorf("the fix is %+v, and EasyCrypt then refuses %v", found.Fixes[0], left)
	}
}

// slow is a checker that never answers in time.
type slow struct {
	compiler.Prober
	timeUp context.CancelFunc
}

func (s slow) Rerun(ctx context.Context, _ *compiler.Source, _ int, _ compiler.Span) ([]*compiler.Rejection, error) {
	s.timeUp()
	return nil, ctx.Err()
}

func TestARequireThatGetsNoVerdictIsUnchecked(t *testing.T) {
	src := compiler.NewSource("op [lossless] d : int distr.")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	sentence := src.Sentences[0]
	found := compiler.Diagnose(ctx, compiler.NewWorkspace().File("A.ec", src, compiler.LoadPath{}), &compiler.Rejection{
		Sentence: sentence, Span: sentence.Span, Message: "for tag lossless, load Distr first", Before: slow{timeUp: cancel},
	})
	if len(found.Fixes) != 1 || found.Fixes[0].Checked || !strings.HasPrefix(src.Apply(found.Fixes[0].Edits...).Text, "require Distr.\nop") {
		t.Errorf("got %+v", found)
	}
}
