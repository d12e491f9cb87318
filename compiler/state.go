package compiler

import "ecls/compiler/internal/view"

// The compiled state and its parts. Their JSON is that of `ecls goals`, easycrypt/goals and MCP.
type (
	// State says where a proof stands and what can be used there.
	State = view.State
	// Goal is one open goal, as text and as structure.
	Goal = view.Goal
	// Resource is a lemma, hypothesis or invariant that bears on the focus.
	Resource = view.Resource
	// ResourceStatus says whether a resource can be used at the cursor.
	ResourceStatus = view.Status
	// Preview is what a tactic would do.
	Preview = view.Preview
)

// The statuses of a resource.
const (
	ResourceLive    = view.Live
	ResourceBlocked = view.Blocked
	ResourceStale   = view.Stale
)
