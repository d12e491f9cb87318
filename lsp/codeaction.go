package lsp

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"

	"go.lsp.dev/protocol"
)

const (
	kindFix     = protocol.CodeActionKindQuickFix
	kindRewrite = protocol.CodeActionKindRefactorRewrite
	// Source actions steer the checker. Editors keep them out of the light bulb.
	kindSource = protocol.CodeActionKindSource
)

var (
	menuPatience = patience{far: 100 * time.Millisecond, near: 300 * time.Millisecond, settled: 5 * time.Second}
	// Some editors ask at every move of the cursor, to show a light bulb.
	bulbPatience = patience{far: 10 * time.Millisecond, near: 100 * time.Millisecond, settled: 300 * time.Millisecond}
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

// codeActions is how a client with no support for EasyCrypt reaches every command.
func (s *server) codeActions(ctx context.Context, snap *snapshot, params actionParams) (any, error) {
	span, report := snap.span(params.Range), s.report(snap)
	here := place{snap, span.Start}
	actions := s.quickFixes(ctx, snap, report, span)
	if s.canCheck(snap, report) {
		actions = append(actions, s.searchActions(here, report)...)
		if params.wants(kindRewrite) {
			actions = append(actions, s.proofActions(ctx, here, params.Context.Trigger)...)
		}
	}
	actions = append(actions, s.checkerActions(ctx, here, snap.src.Slice(span), report)...)
	actions = slices.DeleteFunc(actions, func(action protocol.CodeAction) bool { return !params.wants(*action.Kind) })
	if s.client.TextDocument.CodeAction.CodeActionLiteralSupport == nil {
		return asCommands(actions), nil
	}
	return each(actions, func(action protocol.CodeAction) *protocol.CodeAction { return &action }), nil
}

// quickFixes carry their edits, so that they need no codeAction/resolve.
func (s *server) quickFixes(ctx context.Context, snap *snapshot, report *ecbridge.Report, span compiler.Span) (actions []protocol.CodeAction) {
	var found []compiler.Diagnostic
	if report != nil {
		found = report.Diagnostics
	} else {
		found = s.analysis(ctx, snap).Diagnostics()
	}
	// A fix is wanted from anywhere on the line, not only on the underlined words.
	lines := snap.src.Lines()
	span = compiler.Span{Start: lines.Span(lines.Line(span.Start)).Start, End: lines.Span(lines.Line(span.End)).End}
	for _, diagnostic := range found {
		if !touches(diagnostic.Span, span) {
			continue
		}
		for i, fix := range diagnostic.Fixes {
			action := s.editAction(snap, kindFix, fix)
			action.Diagnostics = []protocol.Diagnostic{s.diagnostic(snap, diagnostic)}
			if i == 0 && fix.Checked && s.client.TextDocument.CodeAction.IsPreferredSupport {
				action.IsPreferred = new(true)
			}
			actions = append(actions, action)
		}
	}
	return actions
}

func (s *server) proofActions(ctx context.Context, here place, trigger protocol.CodeActionTriggerKind) (actions []protocol.CodeAction) {
	wait := menuPatience
	if trigger == protocol.CodeActionTriggerKindAutomatic {
		wait = bulbPatience
	}
	s.consult(ctx, here, wait, func(ctx context.Context, states compiler.StateAt) {
		for _, fix := range compiler.ProofActions(ctx, s.analysis(ctx, here.snapshot), here.at, states) {
			actions = append(actions, s.editAction(here.snapshot, kindRewrite, fix))
		}
	})
	return actions
}

func (s *server) editAction(snap *snapshot, kind protocol.CodeActionKind, fix compiler.Fix) protocol.CodeAction {
	title := fix.Title
	if kind == kindFix && !fix.Checked && !strings.Contains(title, "unchecked") {
		title += " (unchecked)"
	}
	return protocol.CodeAction{Title: title, Kind: &kind, Edit: s.workspaceEdit(fileEdit{snap, fix.Edits})}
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

func (p place) argument() argument { return argument{"uri": p.uri, "position": p.position(p.at)} }

// asCommands serves clients that know only commands: an edit becomes the command that applies it.
func asCommands(actions []protocol.CodeAction) []protocol.Command {
	return each(actions, func(action protocol.CodeAction) protocol.Command {
		if action.Edit == nil {
			return action.Command
		}
		edit, _ := protocol.Marshal(action.Edit) // The server made it.
		return command(action.Title, commandApply, argument{"edit": json.RawMessage(edit)})
	})
}

type applyParams struct {
	Edit protocol.LSPAny `json:"edit"`
}

func (s *server) apply(params applyParams) (any, error) {
	if !s.client.Workspace.ApplyEdit {
		return nil, errNoEdits
	}
	if len(params.Edit) == 0 {
		return nil, invalid("there is no edit to apply")
	}
	s.spawn(func(ctx context.Context) {
		var result protocol.ApplyWorkspaceEditResult
		if err := s.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, params, &result); ctx.Err() == nil && (err != nil || !result.Applied) {
			s.tell(protocol.MessageTypeWarning, "The fix was not made: "+errEditFails.Error()+".")
		}
	})
	return nil, nil
}
