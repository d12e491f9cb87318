package diagnosis_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

// Each proof of a file in testdata has a mistake, and the comment after it says what its diagnosis must be:
//
//	(*! code   the diagnostic's code
//	    at     the text that it marks
//	    says   a phrase of its message, and `never` one that it must not have
//	    fix    text that the first fix puts in the proof, or `none`
//	    unless a phrase of the answer of a release that lets the mistake pass
//	    proves with which the proof then passes *)
func TestMistakes(t *testing.T) { checkAll(t, ectest.EasyCrypt(t), "testdata/*.ec") }

// These need the standard library on the disk, or depend on how long the provers take.
func TestMistakesLive(t *testing.T) { checkAll(t, ectest.Live(t), "testdata/live/*.ec") }

var expectations = regexp.MustCompile(`(?s)^\s*\(\*!(.*?)\*\)`)

func checkAll(t *testing.T, program, pattern string) {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: program, CacheDir: t.TempDir(), NoCache: true, Timeout: 2})
	t.Cleanup(bridge.Close)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		src, place := compiler.NewSource(string(text)), filepath.Join(t.TempDir(), filepath.Base(path))
		session := bridge.Session(place, src)
		t.Cleanup(session.Close)
		start, err := session.At(t.Context(), 0)
		if err != nil {
			t.Fatal(err)
		}
		loadPath := bridge.File(t.Context(), place, src).LoadPath
		for _, proof := range src.Proofs {
			if wanted := expectations.FindStringSubmatch(src.Text[proof.End:]); wanted != nil {
				t.Run(filepath.Base(path)+"/"+proof.Name, func(t *testing.T) {
					// What another case has had printed must not change the questions of this one.
					m := mistake{t, start, compiler.NewWorkspace().File(place, src, loadPath), proof.Name}
					m.check(wanted[1])
				})
			}
		}
	}
}

type mistake struct {
	*testing.T
	start compiler.Prober
	file  *compiler.File
	lemma string
}

// run checks the proof in a version of the file. It returns the proof's text, and what EasyCrypt refuses.
func (m mistake) run(src *compiler.Source) (string, *compiler.Rejection) {
	proof, err := src.FindProof(m.lemma)
	if err != nil {
		m.Fatal(err)
	}
	tactics := proof.Tactics()
	end, err := m.start.In(m.Context(), src, tactics[len(tactics)-1].End)
	if rejection, ok := errors.AsType[*compiler.Rejection](err); ok || err != nil {
		if !ok {
			m.Fatal(err)
		}
		return src.Slice(proof.Body()), rejection
	}
	if goals, err := end.Goals(m.Context()); err != nil || len(goals) > 0 {
		qed := src.Sentences[proof.Last]
		return src.Slice(proof.Body()), &compiler.Rejection{Sentence: qed, Span: qed.Span, Message: "cannot save an incomplete proof", Before: end}
	}
	return src.Slice(proof.Body()), nil
}

func (m mistake) check(wanted string) {
	src := m.file.Source
	before, rejection := m.run(src)
	if rejection == nil {
		m.Fatal("EasyCrypt accepts the proof")
	}
	found := compiler.Diagnose(m.Context(), m.file, rejection)
	after := before
	if len(found.Fixes) > 0 && found.Fixes[0].Checked {
		after, rejection = m.run(src.Apply(found.Fixes[0].Edits...))
	}
	for line := range strings.Lines(strings.TrimSpace(wanted)) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		value = strings.NewReplacer(`\n`, "\n", "(&", "(*", "&)", "*)").Replace(strings.TrimSpace(value))
		if key == "unless" && strings.Contains(found.Message, value) {
			m.Skip("this release accepts the step")
		}
		holds := map[string]bool{
			"unless": true,
			"code":   found.Code == value,
			"at":     src.Slice(found.Span) == value,
			"says":   strings.Contains(found.Message, value),
			"never":  !strings.Contains(found.Message, value),
			"fix":    value == "none" && len(found.Fixes) == 0 || strings.Contains(after, value) && after != before,
			"proves": rejection == nil,
		}
		if !holds[key] {
			m.Errorf("not so: %s %s\n[%s] at %q: %s\nfixed: %s", key, value, found.Code, src.Slice(found.Span), found.Message, after)
		}
	}
}
