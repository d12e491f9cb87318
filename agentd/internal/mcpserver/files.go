package mcpserver

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"ecls/agentd/internal/fence"
	"ecls/agentd/internal/run"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
	"ecls/internal/prose"
	"ecls/internal/sourcefile"
)

// maxListed is how many diagnostics the text of check_file has. The structured content has all.
const maxListed = 40

// finding is a diagnostic. Lines and columns start at 1 and count characters.
type finding struct {
	Line     int               `json:"line"`
	Column   int               `json:"column"`
	Severity compiler.Severity `json:"severity"`
	Code     string            `json:"code"`
	Message  string            `json:"message"`
}

type lemma struct {
	Name   string          `json:"name"`
	Line   int             `json:"line"`
	Status ecbridge.Status `json:"status"`
}

func lemmasOf(src *source.Source, all []ecbridge.Lemma) []lemma {
	lemmas := make([]lemma, len(all))
	for i, l := range all {
		lemmas[i] = lemma{Name: l.Proof.Name, Line: src.Lines().Line(l.Proof.Start) + 1, Status: l.Status}
	}
	return lemmas
}

func (s *server) checkFile(ctx context.Context, file *sourcefile.File, _ arguments) (*mcp.CallToolResult, error) {
	src := source.New(file.Text)
	report, err := s.Bridge.Check(ctx, file.Path, src)
	if err != nil {
		return nil, err
	}
	proved := slices.DeleteFunc(slices.Clone(report.Lemmas), func(l ecbridge.Lemma) bool { return l.Status != ecbridge.Proved })
	var text strings.Builder
	fmt.Fprintf(&text, "%d of %d lemmas are proved, with %s.", len(proved), len(report.Lemmas), prose.Count(len(report.Diagnostics), "diagnostic"))
	findings := make([]finding, len(report.Diagnostics))
	for i, d := range report.Diagnostics {
		at := src.Lines().Position(d.Span.Start, source.UTF32)
		findings[i] = finding{at.Line + 1, at.Column + 1, d.Severity, d.Code, d.Message}
		if i < maxListed {
			fmt.Fprintf(&text, "\n%d:%d: %s [%s] %s", at.Line+1, at.Column+1, d.Severity, d.Code, d.Message)
		}
	}
	return textResult(text.String(), map[string]any{"diagnostics": findings, "lemmas": lemmasOf(src, report.Lemmas)}), nil
}

func (s *server) listOpenLemmas(ctx context.Context, file *sourcefile.File, _ arguments) (*mcp.CallToolResult, error) {
	src := source.New(file.Text)
	open, err := run.OpenLemmas(s.Bridge.Check(ctx, file.Path, src))
	if err != nil {
		return nil, err
	}
	lemmas := lemmasOf(src, open)
	text := "The file has " + prose.Count(len(lemmas), "open lemma") + "."
	for _, l := range lemmas {
		text += fmt.Sprintf("\n%s, line %d: %s", l.Name, l.Line, l.Status)
	}
	return textResult(text, map[string]any{"lemmas": lemmas}), nil
}

// inLibrary reports whether a file is inside the fence only because it is in the standard library.
func (s *server) inLibrary(ctx context.Context, path string) bool {
	var library fence.Fence
	for _, dir := range s.loadPath(ctx).Dirs {
		if dir.Namespace == compiler.SystemNamespace {
			library.Folders = append(library.Folders, dir.Path)
		}
	}
	_, notLibrary := library.Resolve(path)
	_, notOwn := fence.Fence{Trees: []string{s.Dir}}.Resolve(path)
	return notLibrary == nil && notOwn != nil
}
