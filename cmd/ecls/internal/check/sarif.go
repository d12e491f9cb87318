package check

import (
	_ "embed"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"

	"ecls/compiler"
	"ecls/internal/disk"
)

// rootID names the folder that the log's paths start from.
const rootID = "SRCROOT"

var sarifLevels = map[compiler.Severity]string{
	compiler.SeverityError: "error", compiler.SeverityWarning: "warning", compiler.SeverityInfo: "note", compiler.SeverityHint: "note",
}

// In a SARIF message, "{1}" is a placeholder and "[text](target)" is a link.
// Breaking a link in its middle leaves EasyCrypt's many other brackets readable.
var sarifEscaper = strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`)

//go:embed codes.txt
var codeMeanings string

// SARIF returns the value of --format sarif, a SARIF 2.1.0 log.
func (r *Result) SARIF(version string) any {
	root := repositoryRoot()
	base := url.URL{Scheme: "file", Path: strings.TrimSuffix(root, "/") + "/"}
	run := sarif.NewRun().
		WithTool(sarif.NewTool().WithDriver(sarif.NewToolComponent().WithName("ecls").WithVersion(version))).
		WithColumnKind("unicodeCodePoints").
		WithOriginalUriBaseIds(map[string]sarif.ArtifactLocation{rootID: *sarif.NewSimpleArtifactLocation(base.String())}).
		AddInvocation(sarif.NewInvocation().WithExecutionSuccessful(len(r.Troubles) == 0))
	for _, file := range r.Files {
		for _, d := range file.Diagnostics {
			meaning := sarif.NewMultiformatMessageString().WithText(meaningOf(d.Code))
			run.AddRule(d.Code).WithShortDescription(meaning).WithFullDescription(meaning).WithHelp(meaning)
			result := run.CreateResultForRule(d.Code).WithLevel(sarifLevels[d.Severity]).
				WithMessage(sarifMessage(d.Message)).AddLocation(sarifLocation(root, d.Place))
			for i, related := range d.Related {
				result.AddRelatedLocation(sarifLocation(root, related.Place).WithID(i).WithMessage(sarifMessage(related.Message)))
			}
		}
	}
	return sarif.NewReport().AddRun(run)
}

func meaningOf(code string) string {
	for line := range strings.Lines(codeMeanings) {
		if meaning, found := strings.CutPrefix(line, code+": "); found {
			return strings.TrimSpace(meaning)
		}
	}
	return code
}

// repositoryRoot is where code scanning resolves paths. Outside a repository it is the working directory.
func repositoryRoot() string {
	here := disk.Real(disk.Abs("."))
	for dir := here; ; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return here
		}
	}
}

func sarifMessage(text string) *sarif.Message {
	return sarif.NewTextMessage(sarifEscaper.Replace(text))
}

func sarifLocation(root string, place Place) *sarif.Location {
	path := disk.Real(disk.Abs(place.File))
	artifact := sarif.NewSimpleArtifactLocation((&url.URL{Scheme: "file", Path: path}).String())
	if relative, err := filepath.Rel(root, path); err == nil && filepath.IsLocal(relative) {
		artifact.WithURI((&url.URL{Path: relative}).String()).WithURIBaseID(rootID)
	}
	region := sarif.NewRegion().WithStartLine(place.Line).WithStartColumn(place.Column).WithEndLine(place.EndLine).WithEndColumn(place.EndColumn)
	return sarif.NewLocationWithPhysicalLocation(sarif.NewPhysicalLocation().WithArtifactLocation(artifact).WithRegion(region))
}
