package lsp

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ecls/lsp/internal/fake"

	"github.com/aymanbagabas/go-udiff"
	"github.com/rogpeppe/go-internal/txtar"
)

var update = flag.Bool("update", false, "rewrite the expected answers of the marker tests")

const questionSyntax = `(\w+)(?: ("(?:[^"\\]|\\.)*"))? ?(.*?)`

var (
	// A marker is a comment such as (*@ rename "tw|ice" thrice *). It asks a question from the table
	// in questions_test.go about the first place on its line that has the quoted text.
	marker = regexp.MustCompile(` ?\(\*@ ` + questionSyntax + ` ?\*\)`)
	// A step is a line of the file "steps". Its quoted text is looked for in the whole buffer.
	step = regexp.MustCompile(`(?m)^` + questionSyntax + `$`)
)

// A markerCase is one archive. docs/testing.md describes the format.
type markerCase struct {
	path    string
	archive *txtar.Archive
	sources []txtar.File
	parts   map[string]string
}

func readMarkerCase(t *testing.T, path string) markerCase {
	archive, err := txtar.ParseFile(path)
	if err != nil || len(archive.Files) == 0 || archive.Files[len(archive.Files)-1].Name != "answers" {
		t.Fatalf("%s must be an archive that ends with the file \"answers\": %v", path, err)
	}
	c := markerCase{path: path, archive: archive, parts: map[string]string{}}
	for _, file := range archive.Files {
		if slices.Contains([]string{"client", "options", "steps", "answers"}, file.Name) {
			c.parts[file.Name] = string(file.Data)
		} else {
			c.sources = append(c.sources, file)
		}
	}
	return c
}

func (c markerCase) config(t *testing.T, encoding string) fake.Config {
	named := map[string]string{"eglot\n": fake.Eglot, "bare\n": fake.Bare}
	config := fake.Config{Encoding: encoding, Capabilities: cmp.Or(named[c.parts["client"]], c.parts["client"])}
	if err := json.Unmarshal([]byte(cmp.Or(c.parts["options"], "{}")), &config.Options); err != nil {
		t.Fatal(err)
	}
	return config
}

// TestMarkers runs each archive in testdata/markers. `go test ./lsp -run Markers -update` rewrites their answers.
func TestMarkers(t *testing.T) {
	paths, err := filepath.Glob("testdata/markers/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no marker tests: ", err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".txtar")
		start, encodings := static, []string{"utf-8", "utf-16", "utf-32"}
		if strings.HasPrefix(name, "checked") {
			start, encodings = checked, []string{"utf-16"}
		} else if strings.HasPrefix(name, "live") {
			start, encodings = live, []string{"utf-16"}
		}
		for _, encoding := range encodings {
			t.Run(name+"/"+encoding, func(t *testing.T) {
				c := readMarkerCase(t, path)
				c.compare(t, c.play(start(t, c.config(t, encoding))))
			})
		}
	}
}

func (c markerCase) compare(t *testing.T, got string) {
	// Only r2026.06 prints a blank before a judgement's closing bracket.
	anyRelease := strings.NewReplacer(" ]", "]").Replace
	if got == "" {
		t.Error("the archive asks nothing")
	} else if *update {
		c.archive.Files[len(c.archive.Files)-1].Data = []byte(got)
		if err := os.WriteFile(c.path, txtar.Format(c.archive), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if diff := udiff.Unified("expected", "answered", anyRelease(c.parts["answers"]), anyRelease(got)); diff != "" {
		t.Errorf("%s\nIf the new answers are right, run `go test ./lsp -run Markers -update`.", diff)
	}
}

// A transcript is the questions so far, each with its answer.
type transcript struct {
	*user
	strings.Builder
	// b is the buffer that questions are about, and seen is its text when the transcript last showed it.
	b    *fake.Buffer
	seen string
}

func (c markerCase) play(s *user) string {
	played := &transcript{user: s}
	for _, file := range c.sources {
		s.write(file.Name, marker.ReplaceAllString(string(file.Data), ""))
	}
	for _, file := range c.sources {
		if marker.Match(file.Data) {
			played.answerMarkers(file.Name, string(file.Data))
		}
	}
	for _, match := range step.FindAllStringSubmatch(c.parts["steps"], -1) {
		if played.b == nil {
			played.turnTo(c.sources[len(c.sources)-1].Name)
		}
		played.answer("", match, 0, played.b.Text())
	}
	return played.String()
}

// turnTo opens a file unless it is open, and waits for its diagnostics.
func (p *transcript) turnTo(name string) {
	p.Inspect(func(state *fake.State) { p.b = state.Buffers[p.uri(name)] })
	if p.b == nil {
		p.b = p.Open(p.uri(name), readURI(p.t, p.uri(name)))
	}
	p.seen = p.b.Text()
	p.b.Diagnostics()
}

func (p *transcript) answerMarkers(name, marked string) {
	p.turnTo(name)
	lines, lineStart := strings.SplitAfter(p.b.Text(), "\n"), 0
	for number, line := range strings.SplitAfter(marked, "\n") {
		for _, match := range marker.FindAllStringSubmatch(line, -1) {
			p.answer(fmt.Sprintf("%s:%d: ", name, number+1), match, lineStart, lines[number])
		}
		lineStart += len(lines[number])
	}
}

// answer asks about the quoted text in a part of the buffer: at the bar, or else at its start.
func (p *transcript) answer(place string, match []string, start int, part string) {
	quoted, _ := strconv.Unquote(match[2])
	plain := strings.Replace(quoted, "|", "", 1)
	column := strings.Index(part, plain)
	ask, known := questions[match[1]]
	if column < 0 || !known {
		p.t.Fatalf("%s%s names no question, or a text that is not in:\n%s", place, match[0], part)
	}
	fmt.Fprintf(p, "%s%s\n", place, strings.Join(strings.Fields(strings.Join(match[1:], " ")), " "))
	for _, answer := range ask(question{p, start + column + max(strings.Index(quoted, "|"), 0), plain, match[3]}) {
		for line := range strings.SplitSeq(strings.ReplaceAll(answer, p.dir, "."), "\n") {
			fmt.Fprintln(p, strings.TrimRight("    "+line, " "))
		}
	}
}
