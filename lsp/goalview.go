package lsp

import (
	"context"

	"ecls/compiler"
	"ecls/lsp/internal/panel"
)

type goalViewParams struct {
	Resources bool   `json:"resources"`
	Try       string `json:"try"`
	Width     int    `json:"width"`
}

type runViewParams struct {
	Run   string `json:"run"`
	Width int    `json:"width"`
}

// A panelPage is what a client paints in a panel.
type panelPage struct {
	Lines []panel.Line `json:"lines"`
}

func (s *server) goalView(ctx context.Context, here place, params goalViewParams) (any, error) {
	state, here, err := s.stateAt(ctx, here, compiler.CompileOptions{Resources: params.Resources, Try: params.Try})
	if err != nil {
		return nil, err
	}
	insert := func(tactic string) *panel.Command {
		return &panel.Command{Title: "Insert " + tactic, Command: commandInsert, Arguments: []any{map[string]any{
			"uri": here.uri, "position": here.position(here.at), "version": here.version, "text": tactic,
		}}}
	}
	return panelPage{panel.State(state, params.Width, insert)}, nil
}

func (s *server) runView(params runViewParams) (any, error) {
	runs, err := s.selectRuns(runParams{Run: params.Run})
	if err != nil {
		return nil, err
	}
	shown := make([]panel.Run, len(runs))
	for i, r := range runs {
		shown[i] = r.current().forPanel()
	}
	return panelPage{panel.Runs(shown, params.Width)}, nil
}

func (r runState) forPanel() panel.Run {
	shown := panel.Run{Lemma: r.Lemma, Agent: r.Agent, Status: string(r.Status), Message: r.Message, Seconds: r.Seconds, Report: r.Report}
	for _, node := range r.Tree {
		shown.Tree = append(shown.Tree, panel.Node(node))
	}
	if r.isActive() {
		shown.Actions = append(shown.Actions, panel.Command{
			Title: "Cancel", Command: commandCancel, Arguments: []any{map[string]string{"run": r.Run}},
		})
	}
	for _, o := range r.Offers {
		shown.Actions = append(shown.Actions, panel.Command{
			Title: o.Title, Command: commandAccept, Arguments: []any{map[string]string{"run": r.Run, "offer": o.ID}},
		})
	}
	return shown
}
