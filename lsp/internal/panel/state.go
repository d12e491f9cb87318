package panel

import (
	"fmt"
	"strings"

	"ecls/compiler"
	"ecls/internal/prose"
)

// State draws a proof state. insert gives the command that inserts a tactic at its place.
func State(s compiler.State, width int, insert func(tactic string) *Command) []Line {
	p := newPage(width)
	if s.Preview != nil {
		p.preview(*s.Preview, insert)
		return p.lines
	}
	p.heading(s)
	if f := s.Failure; f != nil {
		p.failure(f.Step, f.Message, f.Fixes)
	}
	p.goals(s.Goals, allHypotheses)
	p.resources(s.Resources, insert)
	p.bridges(s)
	return p.lines
}

func (p *page) heading(s compiler.State) {
	if s.Lemma == "" && len(s.Goals) == 0 {
		p.add(dim("No proof is open here."))
		return
	}
	name := Segment{Text: s.Lemma, Style: styleHeading}
	if len(s.Goals) == 0 {
		p.prose("no goals left", styleGood, name, spaces(2))
	} else {
		p.prose(prose.Count(len(s.Goals), "goal")+" · "+string(s.Goals[0].Layer), styleDim, name, spaces(2))
	}
	if step := s.LastStep; step != nil {
		p.code(prose.Abridge(step.Text, 2*p.width), dim("after "))
		if len(step.Removed) > 0 {
			p.prose(prose.Abridge(strings.Join(step.Removed, "; "), 2*p.width), styleDim, dim("gone  "))
		}
	}
}

func (p *page) goals(goals []compiler.Goal, shown hypotheses) {
	if len(goals) == 0 {
		return
	}
	p.goal(goals[0], shown)
	if len(goals) > 1 {
		p.section("Other goals")
		p.summaries(goals[1:], 2)
	}
}

func (p *page) failure(step, message string, fixes []string) {
	p.gap()
	p.code(prose.Abridge(step, 2*p.width), Segment{Text: "✗ rejected ", Style: styleError})
	p.prose(message, styleError, spaces(2))
	for _, fix := range fixes {
		p.code(fix, dim("  accepts "))
	}
}

func (p *page) preview(tried compiler.Preview, insert func(string) *Command) {
	if !tried.Accepted {
		if d := tried.Diagnosis; d != nil {
			p.failure(tried.Tactic, d.Message, d.Fixes)
		} else {
			p.failure(tried.Tactic, tried.Error, nil)
		}
		return
	}
	p.choosable(insert(tried.Tactic), func() {
		p.prose(tried.Tactic, styleAction, Segment{Text: "✓ tried ", Style: styleGood})
	})
	p.prose("It would leave "+prose.Count(len(tried.Goals), "goal")+". Choose it to insert it.", styleDim, spaces(2))
	if len(tried.Lost) > 0 {
		p.prose(strings.Join(tried.Lost, ", "), styleWarning, dim("  loses "))
	}
	if len(tried.Kept) > 0 {
		p.prose(strings.Join(tried.Kept, ", "), "", dim("  keeps "))
	}
	for _, message := range tried.Messages {
		p.prose(message, "", spaces(2))
	}
	// The goal panel is beside it, and has the others.
	p.goals(tried.Goals, changedHypotheses)
}

// resources draws one section for each status.
func (p *page) resources(resources []compiler.Resource, insert func(string) *Command) {
	for _, group := range []struct {
		status compiler.ResourceStatus
		title  string
		bullet Segment
	}{
		{compiler.ResourceLive, "Live", Segment{Text: "● ", Style: styleGood}},
		{compiler.ResourceBlocked, "Blocked", Segment{Text: "○ ", Style: styleWarning}},
		{compiler.ResourceStale, "Stale", dim("× ")},
	} {
		titled := false
		for _, r := range resources {
			if r.Status != group.status {
				continue
			}
			if !titled {
				p.section(group.title)
				titled = true
			}
			p.resource(r, group.bullet, insert)
		}
	}
}

func (p *page) resource(r compiler.Resource, bullet Segment, insert func(string) *Command) {
	name := Segment{Text: r.Name, Style: styleName}
	if r.Tactic == "" {
		p.add(bullet, name)
		p.prose(r.Reason, styleDim, spaces(2))
		return
	}
	effect := ""
	if r.Subgoals != nil {
		effect = "leaves " + prose.Count(*r.Subgoals, "goal")
	}
	p.choosable(insert(r.Tactic), func() {
		p.prose(effect, styleDim, bullet, name, spaces(2))
		p.hang([]Segment{spaces(2)}, r.Tactic, wrapCode, func(row string) []Segment {
			return []Segment{{Text: row, Style: styleAction}}
		})
	})
}

func (p *page) bridges(s compiler.State) {
	for _, bridge := range s.Bridges {
		p.section("Bridge")
		p.code(bridge.From, spaces(3))
		for _, hop := range bridge.Hops {
			p.code(hop.To, Segment{Text: fmt.Sprintf("%2s ", hop.Relation), Style: styleKeyword})
			p.prose(hop.Lemma, styleName, dim("     by "))
		}
	}
}
