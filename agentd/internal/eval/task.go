// Package eval measures a prover on other people's proofs.
//
// [Tasks] turns files into tasks: a lemma, with every proof of its file and everything after it
// hidden. [Run] gives each task to a prover under a budget, and keeps a [Report] on disk that a
// later run resumes. The report is also drawn as text and as one self-contained HTML page.
// The package judges nothing: a task is solved when the prover says that the gate passed it.
package eval

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ecls/internal/disk"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
)

// Selection says which lemmas of the files are tasks.
type Selection struct {
	// Match keeps the lemmas whose qualified name it matches. Nil keeps all.
	Match *regexp.Regexp
	// Inline adds `lemma … by t.` and realized obligations to the lemmas with a proof block.
	Inline bool
	// Sample keeps this many lemmas, drawn with Seed. Zero keeps all.
	Sample int
	Seed   uint64
}

// Task is one lemma to prove again.
type Task struct {
	Lemma
	path  string
	src   *source.Source
	proof *source.Proof
}

// Lemma describes a task in a report.
type Lemma struct {
	File  string `json:"file"`
	Name  string `json:"name"`
	Line  int    `json:"line"`
	Shape Shape  `json:"shape"`
	// AuthorTokens is the length of the hidden proof.
	AuthorTokens int `json:"authorTokens"`
	// Digest identifies the file's text up to the end of the statement.
	Digest string `json:"digest"`
}

func (l *Lemma) key() string { return l.File + "\x00" + l.Digest }

// Tasks lists the selected lemmas of files and folders, in the order given.
func Tasks(paths []string, selection Selection) ([]Task, error) {
	files, err := sourceFiles(paths)
	if err != nil {
		return nil, err
	}
	var tasks []Task
	for _, name := range files {
		found, err := tasksOf(name, selection)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, found...)
	}
	if len(tasks) == 0 {
		return nil, errors.New("no lemma to evaluate: name files with finished proofs, and check --match and --inline")
	}
	return sample(tasks, selection.Sample, selection.Seed), nil
}

func sourceFiles(paths []string) ([]string, error) {
	var files []string
	add := func(path string) {
		if !slices.Contains(files, path) {
			files = append(files, path)
		}
	}
	for _, root := range paths {
		root = disk.Clean(root)
		info, err := os.Stat(root)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			add(root)
			continue
		}
		err = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			if ext := filepath.Ext(path); err == nil && !entry.IsDir() && (ext == ".ec" || ext == ".eca") {
				add(path)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func tasksOf(name string, selection Selection) ([]Task, error) {
	file, err := sourcefile.Read(name)
	if err != nil {
		return nil, err
	}
	path := disk.Abs(name)
	src := source.New(file.Text)
	var tasks []Task
	for i := range src.Proofs {
		proof := &src.Proofs[i]
		if !selection.takes(proof) {
			continue
		}
		digest := sha256.Sum256([]byte(src.Text[:proof.Statement.End]))
		tasks = append(tasks, Task{path: path, src: src, proof: proof, Lemma: Lemma{
			File:         filepath.ToSlash(name),
			Name:         proof.Qualified,
			Line:         src.Lines().Line(proof.Start) + 1,
			Shape:        shapeOf(src, proof),
			AuthorTokens: len(tacticWords(src, proof)),
			Digest:       hex.EncodeToString(digest[:8]),
		}})
	}
	return tasks, nil
}

func (s Selection) takes(proof *source.Proof) bool {
	finished := proof.Ending == source.Qed && !proof.Admits()
	isBlock := !proof.Inline && proof.Statement.Head != "realize"
	return finished && (isBlock || s.Inline) && (s.Match == nil || s.Match.MatchString(proof.Qualified))
}

// sample draws count tasks and keeps their order, which lets a checker go on from the one before.
func sample(tasks []Task, count int, seed uint64) []Task {
	if count <= 0 || count >= len(tasks) {
		return tasks
	}
	drawn := rand.New(rand.NewPCG(seed, 0)).Perm(len(tasks))[:count]
	slices.Sort(drawn)
	sampled := make([]Task, count)
	for i, index := range drawn {
		sampled[i] = tasks[index]
	}
	return sampled
}

// Hidden returns the text that a prover gets: the file up to the lemma's statement, with no proof
// left in it. Lines keep their numbers.
func (t *Task) Hidden() string {
	var text strings.Builder
	end := 0
	for i := range t.src.Proofs {
		proof := &t.src.Proofs[i]
		text.WriteString(t.src.Text[end:proof.Statement.End])
		if proof.Inline {
			text.WriteString(".")
		}
		if proof == t.proof {
			break
		}
		text.WriteString(emptied(t.src, proof))
		end = proof.End
	}
	return withoutObligations(text.String() + "\nproof.\nadmitted.\n")
}

// withoutObligations admits what clones and instances prove in their own sentences.
func withoutObligations(text string) string {
	src := source.New(text)
	for _, sentence := range slices.Backward(src.Sentences) {
		if !sentence.ProvesObligations() {
			continue
		}
		admitted := src.AdmitObligations(sentence)
		missing := strings.Count(src.Slice(sentence.Span), "\n") - strings.Count(admitted, "\n")
		if missing < 0 {
			admitted, missing = strings.Replace(admitted, "\n", " ", -missing), 0
		}
		text = text[:sentence.Start] + admitted + strings.Repeat("\n", missing) + text[sentence.End:]
	}
	return text
}

// emptied returns what stays of a proof's body: the settings that outlive it, how it ends, and its lines.
func emptied(src *source.Source, proof *source.Proof) string {
	kept := ""
	for _, step := range proof.Steps {
		if step.Kind == source.Setting {
			kept += " " + src.Slice(step.Span)
		}
	}
	ending := "admitted"
	if proof.Ending == source.Aborted {
		ending = "abort"
	}
	lines := strings.Count(src.Slice(proof.Body()), "\n") - strings.Count(kept, "\n")
	return fmt.Sprintf("%s%s %s.", kept, strings.Repeat("\n", lines), ending)
}
