package check

import (
	"net/url"
	"path/filepath"
	"strings"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"

	"ecls/compiler"
)

var sarifLevels = map[compiler.Severity]string{
	compiler.SeverityError: "error", compiler.SeverityWarning: "warning", compiler.SeverityInfo: "note", compiler.SeverityHint: "note",
}

// In a SARIF message, "[text](target)" is a link. Breaking it there leaves EasyCrypt's many other brackets readable.
var linkEscaper = strings.NewReplacer("](", `\](`)

// SARIF returns the value of --format sarif, a SARIF 2.1.0 log.
func (r *Result) SARIF(version string) any {
	run := sarif.NewRun().
		WithTool(sarif.NewTool().WithDriver(sarif.NewToolComponent().WithName("ecls").WithVersion(version))).
		WithColumnKind("unicodeCodePoints").
		AddInvocation(sarif.NewInvocation().WithExecutionSuccessful(len(r.Troubles) == 0))
	for _, file := range r.Files {
		for _, d := range file.Diagnostics {
			result := run.CreateResultForRule(d.Code).WithLevel(sarifLevels[d.Severity]).
				WithMessage(sarifMessage(d.Message)).AddLocation(sarifLocation(d.Place))
			for i, related := range d.Related {
				result.AddRelatedLocation(sarifLocation(related.Place).WithID(i).WithMessage(sarifMessage(related.Message)))
			}
		}
	}
	return sarif.NewReport().AddRun(run)
}

func sarifMessage(text string) *sarif.Message { return sarif.NewTextMessage(linkEscaper.Replace(text)) }

func sarifLocation(place Place) *sarif.Location {
	uri := url.URL{Path: filepath.ToSlash(place.File)}
	if filepath.IsAbs(place.File) {
		uri.Scheme = "file"
	}
	region := sarif.NewRegion().WithStartLine(place.Line).WithStartColumn(place.Column).WithEndLine(place.EndLine).WithEndColumn(place.EndColumn)
	return sarif.NewLocationWithPhysicalLocation(
		sarif.NewPhysicalLocation().WithArtifactLocation(sarif.NewSimpleArtifactLocation(uri.String())).WithRegion(region))
}
