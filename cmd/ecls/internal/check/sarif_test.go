package check

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"

	"ecls/compiler"
	"ecls/internal/ectest"
)

func TestSARIFFromASubfolder(t *testing.T) {
	root := t.TempDir()
	for _, folder := range []string{".git", "proofs/my games"} {
		if err := os.MkdirAll(filepath.Join(root, folder), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(filepath.Join(root, "proofs"))
	at := func(path string) Place { return Place{File: path, Line: 1, Column: 1, EndLine: 1, EndColumn: 2} }
	report := (&Result{Files: []*File{{Diagnostics: []Diagnostic{{
		Place: at("my games/A.ec"), Severity: compiler.SeverityError, Code: "wrong-side", Message: "write x{1}, not [x](y)",
		Related: []Related{{at("/elsewhere/B.ec"), "declared here"}},
	}}}}}).SARIF("1").(*sarif.Report)
	if err := report.Validate(); err != nil {
		t.Error(err)
	}
	run := report.Runs[0]
	result, rule := run.Results[0], run.Tool.Driver.Rules[0]
	for got, want := range map[*string]string{
		result.Message.Text: `write x{{1}}, not [x\](y)`,
		result.Locations[0].PhysicalLocation.ArtifactLocation.URI:        "proofs/my%20games/A.ec",
		result.RelatedLocations[0].PhysicalLocation.ArtifactLocation.URI: "file:///elsewhere/B.ec",
		rule.Help.Text: "A side is missing or out of place.",
	} {
		if *got != want {
			t.Errorf("got %q, want %q", *got, want)
		}
	}
	if rule.ShortDescription == nil || rule.FullDescription == nil {
		t.Error("code scanning needs both descriptions of a rule")
	}
}

func TestEachDocumentedCodeHasAMeaning(t *testing.T) {
	table, code := regexp.MustCompile(`(?m)^\| Code \|.*\n(\|.*\n)+`), regexp.MustCompile("`([a-z-]+)`")
	pages, _ := filepath.Glob(filepath.Join(ectest.Root(), "docs", "*.md"))
	documented := 0
	for _, page := range pages {
		text, _ := os.ReadFile(page)
		for row := range strings.Lines(strings.Join(table.FindAllString(string(text), -1), "")) {
			for _, match := range code.FindAllStringSubmatch(strings.Split(row, "|")[1], -1) {
				if documented++; meaningOf(match[1]) == match[1] {
					t.Errorf("codes.txt lacks %s, of %s", match[1], filepath.Base(page))
				}
			}
		}
	}
	if documented == 0 {
		t.Error("the docs have no table of codes")
	}
}
