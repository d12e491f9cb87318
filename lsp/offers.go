package lsp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ecls/agentd"

	"go.lsp.dev/protocol"
)

const showReportTitle = "Show the report"

// An offer is an edit that is made only if the user asks for it.
type offer struct {
	ID      string `json:"id"`
	Title   string `json:"title"`
	finding finding
}

// stallOffers are what a failed search leaves. None of it is proved.
func stallOffers(target lemma, stall *agentd.Stall) (offers []offer) {
	if stall == nil {
		return nil
	}
	if stall.Edit != nil {
		offers = append(offers, offer{"partial", "Insert the partial proof (not proved)",
			finding{target: target, edit: editOf(*stall.Edit), script: stall.Partial, status: agentd.Unproved}})
	}
	for i, goal := range stall.Goals {
		if goal.Lemma != nil {
			offers = append(offers, offer{fmt.Sprintf("lemma-%d", i+1), fmt.Sprintf("Extract open goal %d as the admitted lemma %s", i+1, goal.Lemma.Name),
				finding{target: target, edit: editOf(goal.Lemma.Edit), status: agentd.Unproved}})
		}
	}
	return offers
}

// offersFor lists what a run has to offer for its lemma as it is now.
func (r *run) offersFor(now lemma) []offer {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.undone != nil && r.undone.finding.target.body() == now.body() {
		return []offer{*r.undone}
	}
	return r.state.Offers
}

// askAbout puts a run's offers to the user. They stay open whatever the answer.
func (s *server) askAbout(r *run, end outcome) {
	const maxButtons = 2
	offers := end.offers[:min(len(end.offers), maxButtons)]
	if !s.client.Workspace.ApplyEdit {
		offers = nil
	}
	question := &protocol.ShowMessageRequestParams{Type: protocol.MessageTypeWarning, Message: asMessage(end.message)}
	for _, offered := range offers {
		question.Actions = append(question.Actions, protocol.MessageActionItem{Title: offered.Title})
	}
	if end.report() == end.message {
		s.tell(question.Type, end.message)
		return
	}
	question.Actions = append(question.Actions, protocol.MessageActionItem{Title: showReportTitle})
	var answer *protocol.MessageActionItem
	if s.conn.Call(r.doc.life, protocol.MethodWindowShowMessageRequest, question, &answer) != nil || answer == nil {
		return
	}
	if chosen := slices.IndexFunc(offers, func(o offer) bool { return o.Title == answer.Title }); chosen >= 0 {
		s.accept(r, offers[chosen])
	} else if answer.Title == showReportTitle {
		s.showText(r.doc.life, "run", r.current().text())
	}
}

func (s *server) acceptOffer(params runParams) (any, error) {
	r, err := s.findRun(params.Run)
	if err != nil {
		return nil, err
	}
	if r.doc.life.Err() != nil {
		return nil, errNotOpen
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	offers := r.state.Offers
	if r.undone != nil {
		offers = []offer{*r.undone}
	}
	chosen := slices.IndexFunc(offers, func(o offer) bool { return o.ID == params.Offer })
	if chosen < 0 {
		return nil, invalid("run %s has no offer %q", params.Run, params.Offer)
	}
	s.spawn(func(context.Context) { s.accept(r, offers[chosen]) })
	return nil, nil
}

// accept replaces the proof as it is at this moment, and no later version of it.
// A required file may have changed since the search, so a proof is always confirmed again.
func (s *server) accept(r *run, chosen offer) {
	found := chosen.finding
	now, edit, err := found.placeIn(s.latest(r.doc).src)
	if err == nil || errors.Is(err, errProofChanged) {
		found.target, found.edit, found.engine = now, edit, nil
		found.assumes, err = s.deliver(r.doc.life, r.doc, found)
	}
	if err != nil {
		if r.doc.life.Err() == nil {
			s.tell(protocol.MessageTypeWarning, fmt.Sprintf("Nothing was inserted for %s: %v.", r.origin.proof.Name, err))
		}
		return
	}
	s.updateRun(r, func(state *runState) {
		state.Offers = slices.DeleteFunc(slices.Clone(state.Offers), func(o offer) bool { return o.ID == chosen.ID })
		if found.status != agentd.Unproved {
			state.Status, state.Proof, state.Assumes = found.status, found.script, append([]string{}, found.assumes...)
			state.Message = successMessage(r.mode, found.status, now.proof.Name, found.assumes)
		}
	})
	if found.status != agentd.Unproved {
		s.tell(protocol.MessageTypeInfo, r.current().Message)
	}
}
