package feature

import (
	"context"

	"ecls/lsp/internal/client"
	"ecls/lsp/internal/panel"
	"ecls/lsp/internal/runs"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"
)

type runViewParams struct {
	Run   string `json:"run"`
	Width int    `json:"width"`
}

// A panelPage is what a client paints in a panel.
type panelPage struct {
	Lines []panel.Line `json:"lines"`
}

func GoalView(ctx context.Context, here session.Place, params goalsParams) (any, error) {
	state, here, err := stateAt(ctx, here, params)
	if err != nil {
		return nil, err
	}
	insert := func(tactic string) *panel.Command {
		return &panel.Command{Title: "Insert " + tactic, Command: client.CommandInsert, Arguments: []any{map[string]any{
			"uri": here.URI, "position": here.Position(here.At), "version": here.Version, "text": tactic,
		}}}
	}
	return panelPage{panel.State(state, params.Width, insert)}, nil
}

// RunView draws one run, or all.
func (s Searches) RunView(params runViewParams) (any, error) {
	states, err := s.Runs.States(params.Run)
	if err != nil {
		return nil, err
	}
	return panelPage{panel.Runs(text.Each(states, forPanel), params.Width)}, nil
}

func forPanel(r runs.State) panel.Run {
	shown := panel.Run{Lemma: r.Lemma, Agent: r.Agent, Status: string(r.Status), Message: r.Message, Seconds: r.Seconds, Tree: r.Tree, Report: r.Report}
	if r.IsActive() {
		shown.Actions = append(shown.Actions, panel.Command{
			Title: "Cancel", Command: client.CommandCancel, Arguments: []any{map[string]string{"run": r.Run}},
		})
	}
	for _, o := range r.Offers {
		shown.Actions = append(shown.Actions, panel.Command{
			Title: o.Title, Command: client.CommandAccept, Arguments: []any{map[string]string{"run": r.Run, "offer": o.ID}},
		})
	}
	return shown
}
