//go:build corpus

package measure

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
	"ecls/internal/sourcefile"
)

// damage spoils a sentence. Its tokens end before the final dot.
type damage struct {
	name string
	edit func(random *rand.Rand, sentence compiler.Sentence, tokens []compiler.Token) compiler.Edit
}

var damages = []damage{
	{"a misspelt word", func(random *rand.Rand, _ compiler.Sentence, tokens []compiler.Token) compiler.Edit {
		words := append(tokens[:1:1], slices.DeleteFunc(tokens[1:], func(t compiler.Token) bool { return !t.IsName() })...)
		word := words[random.IntN(len(words))]
		return compiler.Edit{Span: word.Span, Text: word.Text + "q"}
	}},
	{"a lost token", func(random *rand.Rand, _ compiler.Sentence, tokens []compiler.Token) compiler.Edit {
		return compiler.Edit{Span: tokens[random.IntN(len(tokens))].Span, Text: " "}
	}},
	{"a stray ()", func(random *rand.Rand, _ compiler.Sentence, tokens []compiler.Token) compiler.Edit {
		token := tokens[random.IntN(len(tokens))]
		return compiler.Edit{Span: token.Span, Text: token.Text + " () "}
	}},
	{"a lost end", func(_ *rand.Rand, sentence compiler.Sentence, tokens []compiler.Token) compiler.Edit {
		return compiler.Edit{Span: compiler.Span{Start: min(tokens[len(tokens)-1].End, sentence.End-1), End: sentence.End}, Text: " "}
	}},
}

// tally counts runs by their number of errors: none, one, and more.
type tally [3]int

func (c tally) String() string {
	return fmt.Sprintf("%3d runs: %3d break nothing, %3d give one error, %3d give more", c[0]+c[1]+c[2], c[0], c[1], c[2])
}

// TestOneCause deletes or damages one declaration at a time, $RUNS times, $EACH of them in each file
// of a seeded sample from $CORPUS. docs/testing.md has the method.
func TestOneCause(t *testing.T) {
	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: ectest.Live(t), CacheDir: t.TempDir(), Provers: provers(), Timeout: 5, Jobs: 1})
	defer bridge.Close()
	seed, runs := uint64(setting("SEED", 1)), setting("RUNS", 200)
	var total tally
	byKind, used, unloadable, before := map[string]tally{}, 0, 0, 0
	for i, path := range interleaved(t, rand.New(rand.NewPCG(seed, 0))) {
		if runs == 0 {
			break
		}
		src, failing := sound(t, bridge, path)
		if src == nil {
			unloadable++
			continue
		}
		used, before = used+1, before+failing
		random := rand.New(rand.NewPCG(seed, uint64(i+1)))
		for range min(setting("EACH", 8), runs) {
			sentence, how, edit := spoil(random, src)
			errors := errorsOf(check(t, bridge, path, src.Apply(edit)))
			count, kind := min(len(errors), 2), byKind[sentence.Head]
			total[count]++
			kind[count]++
			byKind[sentence.Head], runs = kind, runs-1
			if count > 1 {
				t.Logf("%s:%d: %s (%.30q to %.30q) in %.60q gives %d errors:\n%s", path, src.Lines().Line(sentence.Start)+1,
					how, src.Slice(edit.Span), edit.Text, src.Slice(sentence.Span), len(errors), strings.Join(errors[:min(len(errors), 4)], "\n"))
			}
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		t.Logf("%-10s %s", kind, byKind[kind])
	}
	t.Logf("%d files, in which %d proofs failed before the damage; %d more files were passed over, as they do not load", used, before, unloadable)
	t.Logf("%-10s %s", "all", total)
	if broken := total[1] + total[2]; broken == 0 || 100*total[1] < 95*broken {
		t.Errorf("%d of the %d runs that break something give one error: 95%% must, and CORPUS must name folders of EasyCrypt files", total[1], broken)
	}
}

// interleaved shuffles the files of each folder of $CORPUS, and takes from the folders in turn.
func interleaved(t *testing.T, random *rand.Rand) (all []string) {
	var folders [][]string
	for _, root := range filepath.SplitList(os.Getenv("CORPUS")) {
		files := filesWithProofs(t, root, math.MaxInt)
		random.Shuffle(len(files), func(i, j int) { files[i], files[j] = files[j], files[i] })
		folders = append(folders, files)
	}
	for i := 0; len(folders) > 0; i++ {
		folders = slices.DeleteFunc(folders, func(files []string) bool { return len(files) <= i })
		for _, files := range folders {
			all = append(all, files[i])
		}
	}
	return all
}

// sound returns the first $LINES lines of a file, with the proofs admitted that fail or take over a second,
// and how many fail. It returns nil if that still has an error.
func sound(t *testing.T, bridge *ecbridge.Bridge, path string) (src *compiler.Source, failing int) {
	saved, err := sourcefile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	src = compiler.NewSource(saved.Text)
	for _, proof := range src.Proofs {
		if src.Lines().Line(proof.Start) >= setting("LINES", 300) && proof.Statement.Head != "realize" {
			src = compiler.NewSource(src.Text[:proof.Start])
			break
		}
	}
	report := check(t, bridge, path, src)
	var edits []compiler.Edit
	for _, lemma := range report.Lemmas {
		var spent time.Duration
		for _, timing := range report.Timings(0) {
			if lemma.Proof.Contains(timing.Span.Start) {
				spent += timing.Elapsed
			}
		}
		if lemma.Status == ecbridge.Failed {
			failing++
		}
		if lemma.Status == ecbridge.Failed || spent > time.Second {
			edits = append(edits, src.ReplaceProof(lemma.Proof, "", compiler.EndAdmitted))
		}
	}
	if src = src.Apply(edits...); len(errorsOf(check(t, bridge, path, src))) > 0 {
		return nil, 0
	}
	return src, failing
}

// spoil picks a declaration or a lemma. Half the time it deletes that whole, and else it damages its first sentence.
func spoil(random *rand.Rand, src *compiler.Source) (sentence compiler.Sentence, how string, edit compiler.Edit) {
	declarations := slices.DeleteFunc(slices.Clone(src.Sentences), func(s compiler.Sentence) bool {
		return s.Kind != compiler.SentenceDeclaration && s.Kind != compiler.SentenceStatement && (s.Kind != compiler.SentenceSetting || s.Head != "hint")
	})
	sentence = declarations[random.IntN(len(declarations))]
	whole := sentence.Span
	if proof := src.ProofAt(sentence.Start); proof != nil && proof.Start == sentence.Start {
		sentence, whole = proof.Statement, proof.Span
	}
	if random.IntN(2) == 0 {
		return sentence, "deletion", compiler.Edit{Span: whole}
	}
	tokens := slices.DeleteFunc(src.Tokens(sentence.Span), func(t compiler.Token) bool { return t.Text == "." && t.End == sentence.End })
	chosen := damages[random.IntN(len(damages))]
	return sentence, chosen.name, chosen.edit(random, sentence, tokens)
}

func check(t *testing.T, bridge *ecbridge.Bridge, path string, src *compiler.Source) *ecbridge.Report {
	report, err := bridge.Check(t.Context(), path, src)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func errorsOf(report *ecbridge.Report) (errors []string) {
	for _, d := range report.Diagnostics {
		if d.Severity == compiler.SeverityError {
			errors = append(errors, fmt.Sprintf("%d: %.40q: %.200q", report.Source.Lines().Line(d.Span.Start)+1, report.Source.Slice(d.Span), d.Message))
		}
	}
	return errors
}
