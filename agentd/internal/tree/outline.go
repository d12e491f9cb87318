package tree

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ecls/agentd/internal/job"
	"ecls/internal/prose"
)

// The statuses of a state, as editors and reports show them.
const (
	statusOpen   = "open"
	statusClosed = "closed"
	statusFailed = "failed"
	statusPruned = "pruned"
)

// Outline lists the states for display, indexed by their ID. Until there is a
// proof, they are followed by the moves of the newest branch that searches by itself.
func (t *Tree) Outline() []job.TreeNode {
	nodes := make([]job.TreeNode, len(t.States))
	for i, s := range t.States {
		nodes[i] = job.TreeNode{ID: strconv.Itoa(i), Label: t.Start.Text, Detail: t.detail(s), Status: statusFailed}
		if s.Parent != nil {
			nodes[i].Parent, nodes[i].Label = strconv.Itoa(s.Parent.ID), s.Tactic()
		}
	}
	// A state on several paths takes the status of the branch that fared best.
	for _, rank := range []struct {
		fate   Fate
		status string
	}{{Pruned, statusPruned}, {Stopped, statusOpen}, {Live, statusOpen}, {Won, statusClosed}} {
		for _, b := range t.Branches {
			for s := b.State; s != nil && b.Fate == rank.fate; s = s.Parent {
				nodes[s.ID].Status = rank.status
			}
		}
	}
	for _, b := range slices.Backward(t.Branches) {
		if t.Winner == nil && len(b.Moves) > 0 {
			return append(nodes, sketch(b)...)
		}
	}
	return nodes
}

func sketch(b *Branch) []job.TreeNode {
	id := func(move int) string { return fmt.Sprintf("%s/%d", b.ID, move) }
	status := statusFailed
	if b.Fate == Live {
		status = statusOpen
	}
	nodes := []job.TreeNode{{ID: id(0), Parent: "0", Label: "the first moves of " + b.Agent, Detail: "branch " + b.ID, Status: status}}
	shown := map[int]bool{0: true}
	for _, move := range b.Moves {
		if !shown[move.Parent] || shown[move.ID] {
			continue
		}
		shown[move.ID] = true
		node := job.TreeNode{ID: id(move.ID), Parent: id(move.Parent), Label: prose.OneLine(move.Tactic), Detail: prose.Count(move.Subgoals, "subgoal"), Status: status}
		if move.Subgoals == 0 {
			node.Status = statusClosed
		}
		nodes = append(nodes, node)
	}
	return nodes
}

func (t *Tree) detail(s *State) string {
	parts := []string{prose.Count(len(s.Goals), "goal")}
	if len(s.Rejected) > 0 {
		parts = append(parts, fmt.Sprintf("%d rejected", len(s.Rejected)))
	}
	for _, b := range t.Branches {
		if b.State == s {
			parts = append(parts, fmt.Sprintf("branch %s (%s) %s", b.ID, b.Agent, b.Fate))
		}
	}
	return strings.Join(parts, ", ")
}

// Activity says in a few words what the search is doing.
func (t *Tree) Activity() string {
	stats, live := t.Stats(), 0
	for _, b := range t.Branches {
		if b.Fate == Live {
			live++
		}
	}
	parts := []string{prose.Count(stats.Attempts, "tactic") + " tried"}
	if stats.Attempts == 0 {
		parts[0] = "starting"
	}
	if live > 1 {
		parts = append(parts, prose.Count(live, "agent"))
	}
	if stats.Cost > 0 {
		parts = append(parts, fmt.Sprintf("cost %.2f", stats.Cost))
	}
	return strings.Join(parts, ", ")
}
