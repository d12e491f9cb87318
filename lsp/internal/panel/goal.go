package panel

import (
	"fmt"
	"strings"

	"ecls/compiler"
)

// hypotheses says which ones to draw.
type hypotheses int

const (
	allHypotheses hypotheses = iota
	changedHypotheses
)

// goal draws the hypotheses, a rule and the conclusion.
func (p *page) goal(g compiler.Goal, shown hypotheses) {
	p.gap()
	if !g.Parsed {
		p.code(strings.Trim(g.Text, "\n"))
		return
	}
	if len(g.TypeVariables) > 0 {
		p.code(strings.Join(g.TypeVariables, ", "), dim("types "))
	}
	for _, h := range g.Hypotheses {
		if shown == changedHypotheses && !h.Changed {
			continue
		}
		separator := " : "
		if strings.HasPrefix(h.Text, ":=") {
			separator = " "
		}
		p.code(h.Text, Segment{Text: h.Name, Style: styleName, Mark: markIf(h.Changed)}, dim(separator))
	}
	p.add(dim(strings.Repeat("─", p.width)))
	if c := g.Conclusion; c != nil {
		p.code(c.Text, Segment{Text: "⊢", Style: styleKeyword, Mark: markIf(c.Changed)}, spaces(1))
	}
	if g.Pre != nil {
		p.condition("pre", g.Pre.Text, g.Pre.Changed)
	}
	if len(g.Procedures) > 0 {
		p.gap()
		p.condition(g.Kind, strings.Join(g.Procedures, " ~ "), false)
		p.gap()
	}
	p.programs(g)
	if g.Post != nil {
		p.condition("post", g.Post.Text, g.Post.Changed)
	}
	if g.Bound != nil {
		p.condition("bound", g.Bound.Text, g.Bound.Changed)
	}
}

func (p *page) condition(label, text string, changed bool) {
	const labelWidth = 6
	p.code(text, Segment{Text: label, Style: styleHeading, Mark: markIf(changed)}, spaces(max(labelWidth-len(label), 1)))
}

// summaries lists goals in one line each, numbered from first.
func (p *page) summaries(goals []compiler.Goal, first int) {
	for i, g := range goals {
		p.code(g.Summary(), dim(fmt.Sprintf("%2d ", first+i)))
	}
}

func markIf(changed bool) string {
	if changed {
		return markChanged
	}
	return ""
}
