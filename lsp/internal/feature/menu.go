package feature

import (
	"context"
	"slices"
	"strings"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/runs"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

// searchActions are the searches that make sense at a place, and what past ones have to offer.
func (s Searches) searchActions(ctx context.Context, here session.Place, report *ecbridge.Report) (actions []protocol.CodeAction) {
	target, ok := runs.LemmaNear(here.Src, here.At)
	if !ok {
		return nil
	}
	past := s.Runs.ByProof(here.Snapshot)[target.Proof]
	for _, r := range past[:min(len(past), 1)] {
		actions = append(actions, s.offerActions(ctx, here.Snapshot, r, target)...)
	}
	sentence, _ := here.Src.SentenceAt(here.At)
	if target.IsOpen(report) {
		for _, command := range lemmaCommands(here.Snapshot, target, past) {
			actions = append(actions, commandAction(kindFix, command))
		}
		for _, name := range s.Runs.OtherAgents() {
			arg := placeArgument(here)
			arg["agent"] = name
			actions = append(actions, commandAction(kindRewrite, command("Prove this lemma with "+name, client.CommandProve, arg)))
		}
		if sentence.Admits {
			actions = append(actions, commandAction(kindFix, command("Fill this admit", client.CommandProveGoal, placeArgument(here))))
		} else if here.At >= target.Proof.Statement.End && len(target.Proof.Tactics()) > 0 {
			actions = append(actions, commandAction(kindRewrite, command("Prove the goal at the cursor", client.CommandProveGoal, placeArgument(here))))
		}
	}
	if sentence.CallsSMT {
		actions = append(actions, commandAction(kindRewrite, command("Minimise this smt call", client.CommandMinimize, placeArgument(here))))
	}
	return actions
}

// lemmaCommands serve an open lemma, as code lenses and as code actions. Its runs come newest first.
func lemmaCommands(snap *session.Snapshot, open runs.Lemma, past []*runs.Run) []protocol.Command {
	if active := slices.IndexFunc(past, func(r *runs.Run) bool { return r.State().IsActive() }); active >= 0 {
		return []protocol.Command{command("Cancel the search", client.CommandCancel, argument{"run": past[active].State().Run})}
	}
	// A lens can outlive edits above it, so it names its lemma wherever the name is unique.
	target := placeArgument(snap.Place(open.Proof.Start))
	if !open.HasNamesake() {
		target["lemma"] = "Top." + open.Proof.Qualified
	}
	commands := []protocol.Command{command("Prove this lemma", client.CommandProve, target)}
	if slices.ContainsFunc(open.Proof.Tactics(), func(step compiler.Sentence) bool { return !step.Admits }) && !open.Proof.Admits() {
		commands = append(commands, command("Repair this proof", client.CommandRepair, target))
	}
	if len(past) > 0 && past[0].State().Status == agentd.Unproved {
		commands = append(commands, command("Show why the search failed", client.CommandShowReport, argument{"run": past[0].State().Run}))
	}
	return commands
}

// offerActions carry their edit for a client that takes none from the server, as long as it still passes the gate.
func (s Searches) offerActions(ctx context.Context, snap *session.Snapshot, r *runs.Run, target runs.Lemma) (actions []protocol.CodeAction) {
	for _, offered := range r.OffersFor(target) {
		if snap.Client.Workspace.ApplyEdit {
			actions = append(actions, commandAction(kindFix, command(offered.Title, client.CommandAccept, argument{"run": r.State().Run, "offer": offered.ID})))
		} else if edit, ok := s.Runs.EditIn(ctx, snap, offered); ok {
			actions = append(actions, protocol.CodeAction{Title: offered.Title, Kind: new(kindFix), Edit: snap.Client.WorkspaceEdit(snap.FileEdit(edit))})
		}
	}
	return actions
}

// checkerActions query and steer the checker.
func checkerActions(ctx context.Context, here session.Place, selected string, report *ecbridge.Report) []protocol.CodeAction {
	var commands []protocol.Command
	file := argument{"uri": here.URI}
	if here.CanCheck(report) {
		commands = queryCommands(ctx, here, strings.TrimSpace(selected))
		if len(runs.OpenLemmas(here.Src, report)) > 1 {
			commands = append(commands, command("Prove all admitted lemmas", client.CommandProveAll, file))
		}
		if here.Doc.Mode() == client.Continuous {
			commands = append(commands, command("Check only up to here", client.CommandToCursor, placeArgument(here)))
		} else {
			commands = append(commands,
				command("Check the next sentence", client.CommandNext, file), command("Retract the last sentence", client.CommandBack, file),
				command("Check up to here", client.CommandToCursor, placeArgument(here)), command("Check to the end", client.CommandToEnd, file),
				command("Check continuously", client.CommandSetMode, argument{"uri": here.URI, "mode": client.Continuous}))
		}
	}
	if report != nil && len(report.Running) > 0 {
		commands = append(commands, command("Interrupt the checker", client.CommandInterrupt, file))
	}
	if here.HasChecker() {
		commands = append(commands, command("Restart the checker", client.CommandRestart, file))
	}
	return text.Each(commands, func(c protocol.Command) protocol.CodeAction { return commandAction(kindSource, c) })
}

// queryCommands take their text from the selection or the name at the cursor, since the protocol cannot prompt for any.
func queryCommands(ctx context.Context, here session.Place, selected string) (commands []protocol.Command) {
	show := func(title, kind, text string) {
		arg := placeArgument(here)
		arg["kind"], arg["text"] = kind, text
		commands = append(commands, command(title, client.CommandShow, arg))
	}
	inProof := here.Src.ProofAt(here.At) != nil
	if inProof {
		show("Show the goals here", "goals", "")
	}
	if selected != "" && len(selected) <= client.MaxLineMessage {
		if inProof {
			show("Try the selection as a tactic", "try", selected)
		}
		show("Search for the selection", "search", selected)
	}
	file := here.Analysis(ctx)
	if name, kind := nameAt(file, here.At); name != "" {
		show("Print "+name, "print", name)
		show("Locate "+name, "locate", name)
		if kind == compiler.CategoryOperator {
			show("Search for lemmas about "+name, "search", name)
		}
	}
	return commands
}

// printable are the categories that `print` and `locate` know.
var printable = []compiler.Category{
	compiler.CategoryTheory, compiler.CategoryModule, compiler.CategoryModuleType, compiler.CategoryType,
	compiler.CategoryOperator, compiler.CategoryLemma, compiler.CategoryAxiom,
}

// nameAt returns the declared name that is used at an offset, with its qualifiers.
func nameAt(file *compiler.File, offset int) (name string, category compiler.Category) {
	lines := file.Source.Lines()
	start, end := 0, 0
	for _, token := range file.SemanticTokens(lines.Span(lines.Line(offset))) {
		if file.Source.Text[end:token.Span.Start] != "." {
			start = token.Span.Start
		}
		if end = token.Span.End; token.Span.Contains(offset) && !token.Declares && slices.Contains(printable, token.Category) {
			return file.Source.Text[start:end], token.Category
		}
	}
	return "", 0
}
