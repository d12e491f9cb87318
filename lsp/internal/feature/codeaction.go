package feature

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

const (
	kindFix     = protocol.CodeActionKindQuickFix
	kindRewrite = protocol.CodeActionKindRefactorRewrite
	// Source actions steer the checker. Editors keep them out of the light bulb.
	kindSource = protocol.CodeActionKindSource
)

var (
	menuPatience = session.Patience{Far: 100 * time.Millisecond, Near: 300 * time.Millisecond, Settled: 5 * time.Second}
	// Some editors ask at every move of the cursor, to show a light bulb.
	bulbPatience = session.Patience{Far: 10 * time.Millisecond, Near: 100 * time.Millisecond, Settled: 300 * time.Millisecond}
)

type actionParams struct {
	Range   protocol.Range `json:"range"`
	Context struct {
		Only    []protocol.CodeActionKind      `json:"only"`
		Trigger protocol.CodeActionTriggerKind `json:"triggerKind"`
	} `json:"context"`
}

// wants follows the protocol: a kind also asks for all the kinds below it.
func (p actionParams) wants(kind protocol.CodeActionKind) bool {
	return len(p.Context.Only) == 0 || slices.ContainsFunc(p.Context.Only, func(only protocol.CodeActionKind) bool {
		return only == "" || strings.HasPrefix(string(kind)+".", string(only)+".")
	})
}

// CodeActions is how a client with no support for EasyCrypt reaches every command.
func (s Searches) CodeActions(ctx context.Context, snap *session.Snapshot, params actionParams) (any, error) {
	span, report := snap.Span(params.Range), snap.Report()
	here := snap.Place(span.Start)
	actions := quickFixes(ctx, snap, report, span)
	if snap.CanCheck(report) {
		actions = append(actions, s.searchActions(ctx, here, report)...)
		if params.wants(kindRewrite) {
			actions = append(actions, proofActions(ctx, here, params.Context.Trigger)...)
		}
	}
	actions = append(actions, checkerActions(ctx, here, snap.Src.Slice(span), report)...)
	actions = slices.DeleteFunc(actions, func(action protocol.CodeAction) bool { return !params.wants(*action.Kind) })
	if snap.Client.TextDocument.CodeAction.CodeActionLiteralSupport == nil {
		return asCommands(actions), nil
	}
	return text.Each(actions, func(action protocol.CodeAction) *protocol.CodeAction { return &action }), nil
}

// quickFixes carry their edits, so that they need no codeAction/resolve.
func quickFixes(ctx context.Context, snap *session.Snapshot, report *ecbridge.Report, span compiler.Span) (actions []protocol.CodeAction) {
	var found []compiler.Diagnostic
	if report != nil {
		found = report.Diagnostics
	} else {
		found = snap.Analysis(ctx).Diagnostics()
	}
	// A fix is wanted from anywhere on the line, not only on the underlined words.
	lines := snap.Src.Lines()
	span = compiler.Span{Start: lines.Span(lines.Line(span.Start)).Start, End: lines.Span(lines.Line(span.End)).End}
	for _, diagnostic := range found {
		if !text.Touches(diagnostic.Span, span) {
			continue
		}
		for i, fix := range diagnostic.Fixes {
			action := editAction(snap, kindFix, fix)
			action.Diagnostics = []protocol.Diagnostic{snap.Diagnostic(diagnostic)}
			if i == 0 && fix.Checked && snap.Client.TextDocument.CodeAction.IsPreferredSupport {
				action.IsPreferred = new(true)
			}
			actions = append(actions, action)
		}
	}
	return actions
}

func proofActions(ctx context.Context, here session.Place, trigger protocol.CodeActionTriggerKind) (actions []protocol.CodeAction) {
	wait := menuPatience
	if trigger == protocol.CodeActionTriggerKindAutomatic {
		wait = bulbPatience
	}
	here.Consult(ctx, wait, func(ctx context.Context, states compiler.StateAt) {
		for _, fix := range compiler.ProofActions(ctx, here.Analysis(ctx), here.At, states) {
			actions = append(actions, editAction(here.Snapshot, kindRewrite, fix))
		}
	})
	return actions
}

func editAction(snap *session.Snapshot, kind protocol.CodeActionKind, fix compiler.Fix) protocol.CodeAction {
	title := fix.Title
	if kind == kindFix && !fix.Checked && !strings.Contains(title, "unchecked") {
		title += " (unchecked)"
	}
	return protocol.CodeAction{Title: title, Kind: &kind, Edit: snap.Client.WorkspaceEdit(snap.FileEdit(snap.Src.Revise(fix.Edits...)...))}
}

func commandAction(kind protocol.CodeActionKind, command protocol.Command) protocol.CodeAction {
	return protocol.CodeAction{Title: command.Title, Kind: &kind, Command: command}
}

// An argument is the one argument of a command.
type argument map[string]any

func command(title, name string, arg argument) protocol.Command {
	encoded, _ := json.Marshal(arg) // It holds only strings, numbers and positions.
	return protocol.Command{Title: title, Command: name, Arguments: []protocol.LSPAny{encoded}}
}

func placeArgument(p session.Place) argument {
	return argument{"uri": p.URI, "position": p.Position(p.At)}
}

// asCommands serves clients that know only commands: an edit becomes the command that applies it.
func asCommands(actions []protocol.CodeAction) []protocol.Command {
	return text.Each(actions, func(action protocol.CodeAction) protocol.Command {
		if action.Edit == nil {
			return action.Command
		}
		edit, _ := protocol.Marshal(action.Edit) // The server made it.
		return command(action.Title, client.CommandApply, argument{"edit": json.RawMessage(edit)})
	})
}

type applyParams struct {
	Edit protocol.LSPAny `json:"edit"`
}

// Apply makes the edit of a code action that was sent as a command.
func Apply(_ context.Context, docs *session.Session, params applyParams) (any, error) {
	if !docs.Client.Workspace.ApplyEdit {
		return nil, client.ErrNoEdits
	}
	if len(params.Edit) == 0 {
		return nil, rpc.Invalid("there is no edit to apply")
	}
	docs.Go(func(ctx context.Context) {
		if err := docs.Client.Apply(ctx, params); err != nil && ctx.Err() == nil {
			docs.Client.Tell(protocol.MessageTypeWarning, "The fix was not made: "+err.Error()+".")
		}
	})
	return nil, nil
}
