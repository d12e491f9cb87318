package panel

import (
	"fmt"
	"strings"

	"ecls/agentd"
	"ecls/internal/prose"
)

// Run is a proof search, as far as the panel shows it.
type Run struct {
	Lemma, Agent, Status, Message string
	Seconds                       float64
	// Tree has parents before their children.
	Tree   []Node
	Report string
	// Actions are what the user can do with the run: cancel it, or accept an offer.
	Actions []Command
}

// Node is one step of a search. A root has no Parent.
type Node = agentd.TreeNode

// maxNodes keeps a page that is redrawn several times a second small.
const maxNodes = 300

// Runs draws searches, each with its tree and its report.
func Runs(runs []Run, width int) []Line {
	p := newPage(width)
	if len(runs) == 0 {
		p.add(dim("No proof search has been started."))
	}
	for i, run := range runs {
		if i > 0 {
			p.gap()
			p.add(dim(strings.Repeat("─", p.width)))
		}
		p.run(run)
	}
	return p.lines
}

func (p *page) run(run Run) {
	p.prose(fmt.Sprintf("%s · %s · %.1f s", run.Status, run.Agent, run.Seconds), styleDim,
		statusSign(run.Status), Segment{Text: run.Lemma, Style: styleHeading}, spaces(2))
	if run.Message != "" && run.Report == "" {
		p.prose(run.Message, "", spaces(2))
	}
	for _, action := range run.Actions {
		p.choosable(&action, func() { p.prose(action.Title, styleAction, dim("  → ")) })
	}
	if run.Report != "" {
		p.gap()
		p.prose(strings.TrimRight(run.Report, "\n"), "")
	}
	if len(run.Tree) > 0 {
		p.section("Search tree")
		p.tree(run.Tree)
	}
}

// tree indents only where the search branched, so that a long proof stays at the margin.
func (p *page) tree(nodes []Node) {
	shown := nodes[:min(len(nodes), maxNodes)]
	children := map[string][]Node{}
	for _, node := range shown {
		children[node.Parent] = append(children[node.Parent], node)
	}
	var draw func(parent, margin string)
	draw = func(parent, margin string) {
		siblings := children[parent]
		delete(children, parent)
		for i, node := range siblings {
			branch, below := "├ ", "│ "
			if len(siblings) == 1 {
				branch, below = "", ""
			} else if i == len(siblings)-1 {
				branch, below = "└ ", "  "
			}
			p.node(node, margin+branch)
			draw(node.ID, margin+below)
		}
	}
	draw("", "")
	if hidden := len(nodes) - len(shown); hidden > 0 {
		p.prose(fmt.Sprintf("and %d more steps: see `ecls runs show`", hidden), styleDim)
	}
}

func (p *page) node(node Node, margin string) {
	lead := []Segment{dim(margin), statusSign(node.Status)}
	room := max(p.width-columns(lead...), minColumn)
	label := Segment{Text: prose.Abridge(node.Label, room)}
	line := append(lead, label)
	if room -= columns(label) + 2; node.Detail != "" && room >= minColumn/2 {
		line = append(line, dim("  "+prose.Abridge(node.Detail, room)))
	}
	p.add(line...)
}

// statusSign stands for the status of a run or of a node.
func statusSign(status string) Segment {
	switch status {
	case "proved", "closed":
		return Segment{Text: "✓ ", Style: styleGood}
	case "unproved", "failed", "error":
		return Segment{Text: "✗ ", Style: styleError}
	case "cancelled", "pruned":
		return dim("× ")
	}
	return Segment{Text: "○ ", Style: styleWarning}
}
