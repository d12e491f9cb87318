package lsp

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"ecls/lsp/internal/fake"

	"github.com/aymanbagabas/go-udiff"
	"github.com/rogpeppe/go-internal/txtar"
)

var update = flag.Bool("update", false, "rewrite the expected answers of the marker tests")

// A marker is a comment such as (*@ rename "tw|ice" thrice *). It asks a question
// from the table in questions_test.go about the first place on its line that has
// the quoted text: at the bar, or else at the start.
var marker = regexp.MustCompile(`\(\*@ (\w+)(?: ("(?:[^"\\]|\\.)*"))? ?(.*?) ?\*\)`)

const answersFile = "answers"

// TestMarkers runs each archive in testdata/markers: some EasyCrypt files with
// markers, and the expected answers. `go test ./lsp -run Markers -update` rewrites those.
// An archive whose name starts with "live" needs the real checker. The others run
// without one, and must give the same answers in every position encoding.
func TestMarkers(t *testing.T) {
	paths, err := filepath.Glob("testdata/markers/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no marker tests: ", err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".txtar")
		start, encodings := static, []string{"utf-8", "utf-16", "utf-32"}
		if strings.HasPrefix(name, "live") {
			start, encodings = live, []string{"utf-16"}
		}
		for _, encoding := range encodings {
			t.Run(name+"/"+encoding, func(t *testing.T) {
				config := fake.Config{Encoding: encoding}
				if strings.HasSuffix(name, "bare") {
					config.Capabilities = fake.Bare
				}
				runMarkers(start(t, config), path)
			})
		}
	}
}

func runMarkers(s *user, path string) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		s.t.Fatal(err)
	}
	files, want := archive.Files[:len(archive.Files)-1], &archive.Files[len(archive.Files)-1]
	if want.Name != answersFile {
		s.t.Fatalf("the last file of %s must be %q", path, answersFile)
	}
	for _, file := range files {
		s.write(file.Name, string(file.Data))
	}
	var got strings.Builder
	for _, file := range files {
		if marker.Match(file.Data) {
			answerMarkers(s, file.Name, string(file.Data), &got)
		}
	}
	// Only r2026.06 prints a blank before a judgement's closing bracket.
	anyRelease := strings.NewReplacer(" ]", "]").Replace
	if *update {
		want.Data = []byte(got.String())
		if err := os.WriteFile(path, txtar.Format(archive), 0o600); err != nil {
			s.t.Fatal(err)
		}
	} else if diff := udiff.Unified("expected", "answered", anyRelease(string(want.Data)), anyRelease(got.String())); diff != "" {
		s.t.Errorf("%s\nIf the new answers are right, run `go test ./lsp -run Markers -update`.", diff)
	}
}

// answerMarkers opens a file without its markers, and writes down the answer to each.
func answerMarkers(s *user, name, marked string, answers *strings.Builder) {
	b := s.Open(s.uri(name), regexp.MustCompile(" ?"+marker.String()).ReplaceAllString(marked, ""))
	b.Diagnostics()
	lines, lineStart := strings.SplitAfter(b.Text(), "\n"), 0
	for number, line := range strings.SplitAfter(marked, "\n") {
		for _, match := range marker.FindAllStringSubmatch(line, -1) {
			text, _ := strconv.Unquote(match[2])
			column := strings.Index(lines[number], strings.Replace(text, "|", "", 1))
			ask, known := questions[match[1]]
			if column < 0 || !known {
				s.t.Fatalf("%s:%d: the marker %s is wrong", name, number+1, match[0])
			}
			fmt.Fprintf(answers, "%s:%d: %s\n", name, number+1, strings.Join(strings.Fields(strings.Join(match[1:], " ")), " "))
			for _, answer := range ask(question{s, b, lineStart + column + max(strings.Index(text, "|"), 0), match[3]}) {
				for part := range strings.SplitSeq(strings.ReplaceAll(answer, s.dir, "."), "\n") {
					fmt.Fprintln(answers, strings.TrimRight("    "+part, " "))
				}
			}
		}
		lineStart += len(lines[number])
	}
}
