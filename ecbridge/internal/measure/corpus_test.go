//go:build corpus

package measure

import (
	"cmp"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"ecls/compiler"
)

var (
	batchError = regexp.MustCompile(`(?m)^E critical .*?: line (\d+) \((\d+)`)
	ownError   = regexp.MustCompile(`(?m)^.*?:(\d+):(\d+): error:`)
)

func setting(name string, fallback int) int {
	value, _ := strconv.Atoi(os.Getenv(name))
	return cmp.Or(value, fallback)
}

// TestVerdicts takes a seeded sample of $FILES files from each folder of $CORPUS, of at most $LINES lines.
// Each is checked whole, and again with one tactic deleted and the first run's verdicts in the cache.
func TestVerdicts(t *testing.T) {
	t.Setenv("ECLS_CACHE_DIR", t.TempDir())
	random := rand.New(rand.NewPCG(uint64(setting("SEED", 1)), 0))
	runs, agreed, failing := 0, 0, 0
	for _, root := range filepath.SplitList(os.Getenv("CORPUS")) {
		files := filesWithProofs(t, root, setting("LINES", 400))
		random.Shuffle(len(files), func(i, j int) { files[i], files[j] = files[j], files[i] })
		for _, file := range files[:min(len(files), setting("FILES", 15))] {
			s := copyOf(t, file)
			tactics := tacticsOf(s.src)
			deleted := tactics[random.IntN(len(tactics))]
			for _, variant := range []string{"whole", fmt.Sprint("without a tactic of line ", s.src.Lines().Line(deleted.Start)+1)} {
				want, got := s.verdict(s.compile(t), batchError), s.verdict(s.check(t), ownError)
				t.Logf("%-36s %-32s easycrypt: %-18s ecls: %s", s.name, variant, want, got)
				if runs++; want != "passes" {
					failing++
				}
				if want == got {
					agreed++
				}
				s.save(t, s.src.Edit(deleted, strings.Repeat(" ", deleted.End-deleted.Start)))
			}
		}
	}
	if t.Logf("the same verdict and first error line in %d of %d runs, of which %d have an error", agreed, runs, failing); runs == 0 || agreed < runs {
		t.Error("set CORPUS to folders of EasyCrypt files; every run must agree")
	}
}

func (s *subject) verdict(o outcome, firstError *regexp.Regexp) string {
	if match := firstError.FindStringSubmatch(o.output); match != nil && o.status == 1 {
		line, _ := strconv.Atoi(match[1])
		if column, _ := strconv.Atoi(match[2]); firstError == batchError {
			// Batch mode's range for a whole tactic begins where the sentence before it ends, so blanks and comments are skipped.
			offset := s.src.Lines().Offset(compiler.Position{Line: line - 1, Column: column}, compiler.UTF8)
			if next := s.src.CountBefore(offset); next < len(s.src.Sentences) {
				line = s.src.Lines().Line(max(offset, s.src.Sentences[next].Start)) + 1
			}
		}
		return fmt.Sprint("fails on line ", line)
	}
	if o.status != 0 {
		return fmt.Sprintf("exits with %d: %.200s", o.status, o.output)
	}
	return "passes"
}

func filesWithProofs(t *testing.T, root string, mostLines int) []string {
	var files []string
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if extension := filepath.Ext(path); extension == ".ec" || extension == ".eca" {
			text, _ := os.ReadFile(path)
			if src := compiler.NewSource(string(text)); len(tacticsOf(src)) > 0 && src.Lines().Count() <= mostLines {
				files = append(files, path)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func tacticsOf(src *compiler.Source) []compiler.Span {
	var spans []compiler.Span
	for _, proof := range src.Proofs {
		for _, tactic := range proof.Tactics() {
			if !proof.Inline && proof.Ending == compiler.EndQed {
				spans = append(spans, tactic.Span)
			}
		}
	}
	return spans
}
