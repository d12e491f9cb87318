package runview

import (
	_ "embed"
	"html/template"
	"io"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/tree"
)

//go:embed page.html
var pageSource string

// page is what the template shows.
type page struct {
	Summary
	Figures  []figure
	Branches []*tree.Branch
	Rules    []ruleRow
	// Root is nil if the checker never reached the lemma.
	Root   *stretch
	Result *job.Result
}

// WriteHTML writes the run as a page that has no script and loads nothing.
func (v View) WriteHTML(w io.Writer) error {
	t, err := template.New("page").Funcs(template.FuncMap{
		"seconds": seconds,
		"fate":    fateOf,
		"percent": func(m runlog.Millis) float64 { return 100 * float64(m) / float64(max(v.tree.Now, 1)) },
		"minus":   func(a, b runlog.Millis) runlog.Millis { return a - b },
	}).Parse(pageSource)
	if err != nil {
		return err
	}
	p := page{Summary: v.Summary, Figures: v.figures(), Branches: v.tree.Branches, Rules: v.rules(), Result: v.tree.Result}
	if len(v.tree.States) > 0 {
		p.Root = new(v.root())
	}
	return t.Execute(w, p)
}
