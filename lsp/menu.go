package lsp

import (
	"context"
	"errors"
	"slices"
	"strings"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/settings"

	"go.lsp.dev/protocol"
)

// searchActions are the searches that make sense at a place, and what past ones have to offer.
func (s *server) searchActions(here place, report *ecbridge.Report) (actions []protocol.CodeAction) {
	target, ok := lemmaNear(here.src, here.at)
	if !ok {
		return nil
	}
	runs := s.runsByProof(here.snapshot)[target.proof]
	for _, r := range runs[:min(len(runs), 1)] {
		actions = append(actions, s.offerActions(here.snapshot, r, target)...)
	}
	sentence, _ := here.src.SentenceAt(here.at)
	if target.isOpen(report) {
		for _, command := range lemmaCommands(here.snapshot, target, runs) {
			actions = append(actions, commandAction(kindFix, command))
		}
		actions = append(actions, s.agentActions(here)...)
		if sentence.Admits {
			actions = append(actions, commandAction(kindFix, command("Fill this admit", commandProveGoal, here.argument())))
		} else if here.at >= target.proof.Statement.End && len(target.proof.Tactics()) > 0 {
			actions = append(actions, commandAction(kindRewrite, command("Prove the goal at the cursor", commandProveGoal, here.argument())))
		}
	}
	if sentence.CallsSMT {
		actions = append(actions, commandAction(kindRewrite, command("Minimise this smt call", commandMinimize, here.argument())))
	}
	return actions
}

// agentActions offer the user's other agents, where they have a key or a program to run.
func (s *server) agentActions(here place) (actions []protocol.CodeAction) {
	own, err := settings.Load()
	if err != nil {
		return nil
	}
	service := agentd.New(agentd.Options{Bridge: s.bridge(), Settings: own, Cluster: s.options.Cluster})
	for _, name := range own.AgentNames() {
		if name != own.DefaultAgent && service.CheckAgent(name) == nil {
			arg := here.argument()
			arg["agent"] = name
			actions = append(actions, commandAction(kindRewrite, command("Prove this lemma with "+name, commandProve, arg)))
		}
	}
	return actions
}

// lemmaCommands serve an open lemma, as code lenses and as code actions. Its runs come newest first.
func lemmaCommands(snap *snapshot, open lemma, runs []*run) []protocol.Command {
	if active := slices.IndexFunc(runs, func(r *run) bool { return r.current().isActive() }); active >= 0 {
		return []protocol.Command{command("Cancel the search", commandCancel, argument{"run": runs[active].id})}
	}
	// A lens can outlive edits above it, so it names its lemma wherever the name is unique.
	target := place{snap, open.proof.Start}.argument()
	if !open.hasNamesake() {
		target["lemma"] = "Top." + open.proof.Qualified
	}
	commands := []protocol.Command{command("Prove this lemma", commandProve, target)}
	if slices.ContainsFunc(open.proof.Tactics(), func(step compiler.Sentence) bool { return !step.Admits }) && !open.proof.Admits() {
		commands = append(commands, command("Repair this proof", commandRepair, target))
	}
	if len(runs) > 0 && runs[0].current().Status == agentd.Unproved {
		commands = append(commands, command("Show why the search failed", commandShowReport, argument{"run": runs[0].id}))
	}
	return commands
}

// offerActions carry their edit for a client that takes none from the server, as long as it needs no new gate.
func (s *server) offerActions(snap *snapshot, r *run, target lemma) (actions []protocol.CodeAction) {
	for _, offered := range r.offersFor(target) {
		if s.client.Workspace.ApplyEdit {
			actions = append(actions, commandAction(kindFix, command(offered.Title, commandAccept, argument{"run": r.id, "offer": offered.ID})))
		} else if now, edit, err := offered.finding.placeIn(snap.src); !errors.Is(err, errLemmaGone) && now.context() == offered.finding.target.context() {
			actions = append(actions, s.editAction(snap, kindFix, compiler.Fix{Title: offered.Title, Edits: []compiler.Edit{edit}, Checked: true}))
		}
	}
	return actions
}

// checkerActions query and steer the checker.
func (s *server) checkerActions(ctx context.Context, here place, selected string, report *ecbridge.Report) []protocol.CodeAction {
	var commands []protocol.Command
	file := argument{"uri": here.uri}
	if s.canCheck(here.snapshot, report) {
		commands = s.queryCommands(ctx, here, strings.TrimSpace(selected))
		if len(openLemmas(here.src, report)) > 1 {
			commands = append(commands, command("Prove all admitted lemmas", commandProveAll, file))
		}
		if s.limitOf(here.doc) == noLimit {
			commands = append(commands, command("Check only up to here", commandToCursor, here.argument()))
		} else {
			commands = append(commands,
				command("Check the next sentence", commandNext, file), command("Retract the last sentence", commandBack, file),
				command("Check up to here", commandToCursor, here.argument()), command("Check to the end", commandToEnd, file),
				command("Check continuously", commandSetMode, argument{"uri": here.uri, "mode": continuousMode}))
		}
	}
	if report != nil && len(report.Running) > 0 {
		commands = append(commands, command("Interrupt the checker", commandInterrupt, file))
	}
	if !s.staticOnly && here.doc != nil {
		commands = append(commands, command("Restart the checker", commandRestart, file))
	}
	return each(commands, func(c protocol.Command) protocol.CodeAction { return commandAction(kindSource, c) })
}

// queryCommands take their text from the selection or the name at the cursor, since the protocol cannot prompt for any.
func (s *server) queryCommands(ctx context.Context, here place, selected string) (commands []protocol.Command) {
	show := func(title, kind, text string) {
		arg := here.argument()
		arg["kind"], arg["text"] = kind, text
		commands = append(commands, command(title, commandShow, arg))
	}
	inProof := here.src.ProofAt(here.at) != nil
	if inProof {
		show("Show the goals here", "goals", "")
	}
	if selected != "" && len(selected) <= maxLineMessage {
		if inProof {
			show("Try the selection as a tactic", "try", selected)
		}
		show("Search for the selection", "search", selected)
	}
	file := s.analysis(ctx, here.snapshot)
	if name, kind := nameAt(file, here.at); name != "" {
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
