package agentd

import (
	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
)

// A search and its outcome. All of it is plain data that survives a trip through JSON.
type (
	// Request asks for one search.
	Request = job.Request
	// Mode says which part of a proof a search writes.
	Mode = job.Mode
	// Progress is a search as it stands.
	Progress = job.Progress
	// TreeNode is one step of a search.
	TreeNode = job.TreeNode
	// Result is what a search came to.
	Result = job.Result
	// Status is how a search ended.
	Status = job.Status
	// Edit replaces a range of a request's text.
	Edit = job.Edit
	// Stall is what a failed search learnt.
	Stall = job.Stall
)

// The modes of a [Request].
const (
	ModeLemma    = job.Lemma
	ModeGoal     = job.Goal
	ModeRepair   = job.Repair
	ModeMinimize = job.Minimize
)

// The statuses of a [Result].
const (
	Proved   = job.Proved
	Closed   = job.Closed
	Unproved = job.Unproved
	Failed   = job.Failed
)

// NewRunID makes up an id for [Request.Run], for a caller that must know it before the search starts.
func NewRunID() string { return runlog.NewID() }
