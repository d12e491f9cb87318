// Package model is the agent that a language model drives through tool calls.
//
// One loop serves every vendor. It gives the model a single tool, which submits
// intents, and so no shell and no way to write. The conversation is disposable:
// when it grows long or overflows, a new one starts from the node's workbench.
// A vendor's file only translates between that loop and the vendor's SDK.
package model

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"ecls/agentd/internal/node"
	"ecls/internal/settings"
)

// maxUnusable is how many replies in a row may lead to no intent before the agent dies.
const maxUnusable = 4

const (
	noteCutOff  = "Your reply was cut off at the output limit, and nothing in it was run. Think less, and make a smaller step."
	noteEmpty   = "Your reply was empty. Go on by calling " + node.ToolName + "."
	noteNoTool  = "Only a call to " + node.ToolName + " changes the proof, so that reply counts as giving up."
	noteSkipped = "Not run, because an earlier call in the same reply was rejected."
	noteRefresh = "This conversation was started afresh, and the notes above are all that is kept. Your last calls gave:"
)

// Agent proves with one configured model. It keeps no state, so it can work on several branches at once.
type Agent struct {
	config   settings.Agent
	endpoint endpoint
	begin    func(settings.Agent, *link) conversation
}

// conversation is a history of messages in one vendor's form.
type conversation interface {
	// say adds a message from the user's side.
	say(text string)
	// answer adds the results of the last reply's calls, one for each.
	answer(results []result)
	// ask sends the history. It adds the reply to it, unless that is cut off or empty.
	ask(ctx context.Context) (reply, error)
}

type reply struct {
	text    string
	calls   []call
	cutOff  bool
	refused bool
	// full means that the reply ran into the end of the model's context.
	full  bool
	usage usage
}

type call struct{ id, tool, arguments string }

type result struct {
	id, text string
	// malformed marks a call that was not an intent.
	malformed bool
}

// usage counts tokens. Input leaves out those read from the cache or written to it.
type usage struct{ input, output, cacheRead, cacheWrite int64 }

func (u usage) total() int { return int(u.input + u.output + u.cacheRead + u.cacheWrite) }

func (u usage) cost(p settings.Price) float64 {
	return (float64(u.input)*p.Input + float64(u.output)*p.Output +
		float64(u.cacheRead)*p.CacheRead + float64(u.cacheWrite)*p.CacheWrite) / 1e6
}

// proof is the part of a node that a model works through.
type proof interface {
	Brief(ctx context.Context) (node.Reply, error)
	Submit(ctx context.Context, in node.Intent) (node.Reply, error)
	Spend(tokens int, cost float64)
}

// Run implements node.Agent.
func (a *Agent) Run(ctx context.Context, n *node.Node) error { return a.prove(ctx, n) }

// errDone ends the loop when there is nothing left to do.
var errDone = errors.New("done")

func (a *Agent) prove(ctx context.Context, p proof) error {
	s := &session{Agent: a, proof: p, link: newLink(a.endpoint)}
	defer s.link.close()
	err := s.refresh(ctx, "")
	for err == nil {
		err = s.turn(ctx)
	}
	if errors.Is(err, errDone) {
		return nil
	}
	return err
}

// session is one agent's work on one branch.
type session struct {
	*Agent
	proof proof
	link  *link
	chat  conversation
	// replies counts those of this conversation, and unusable those in a row that led to no intent.
	replies, unusable int
}

// refresh starts a conversation from the workbench, and from results that the model has not seen yet.
func (s *session) refresh(ctx context.Context, unseen string) error {
	brief, err := s.proof.Brief(ctx)
	if err != nil {
		return err
	}
	if unseen != "" {
		brief.Text += "\n\n" + noteRefresh + "\n" + unseen
	}
	s.chat, s.replies = s.begin(s.config, s.link), 0
	s.chat.say(brief.Text)
	return nil
}

func (s *session) turn(ctx context.Context) error {
	r, err := s.chat.ask(ctx)
	if err == nil {
		s.proof.Spend(r.usage.total(), r.usage.cost(s.config.Price))
	}
	switch overflow := r.full || isOverflow(err); {
	case overflow && s.replies == 0:
		return node.Permanent{Err: fmt.Errorf("the goal alone does not fit the context of %s: choose a larger model, or lower max_output_tokens", s.config.Model)}
	case overflow:
		return s.refresh(ctx, "")
	case err != nil:
		return s.link.explain(ctx, err)
	case r.refused:
		return node.Permanent{Err: fmt.Errorf("%s refused to go on", s.config.Model)}
	}
	s.replies++
	s.unusable++
	if err := s.respond(ctx, r); err != nil || s.unusable < maxUnusable {
		return err
	}
	return fmt.Errorf("%s gave %d replies in a row that were empty, cut off or malformed", s.config.Model, maxUnusable)
}

func (s *session) respond(ctx context.Context, r reply) error {
	switch {
	case r.cutOff:
		s.chat.say(noteCutOff)
	case len(r.calls) > 0:
		return s.runCalls(ctx, r)
	case strings.TrimSpace(r.text) == "":
		s.chat.say(noteEmpty)
	default:
		answer, err := s.submit(ctx, node.Intent{Intent: node.GiveUp, Reason: s.link.redact(r.text)})
		if err != nil {
			return err
		}
		s.chat.say(noteNoTool + "\n" + answer.Text)
	}
	return nil
}

// runCalls answers each call in order. Moves that follow a rejected one were meant for another goal.
func (s *session) runCalls(ctx context.Context, r reply) error {
	results := make([]result, len(r.calls))
	texts := make([]string, len(r.calls))
	derailed := false
	for i, c := range r.calls {
		in, err := s.intentOf(c)
		moves := in.Intent == node.Commit || in.Intent == node.Auto || in.Intent == node.Undo
		switch {
		case err != nil:
			texts[i], derailed = err.Error(), true
		case moves && derailed:
			texts[i] = noteSkipped
		default:
			answer, err := s.submit(ctx, in)
			if err != nil {
				return err
			}
			texts[i], derailed = answer.Text, derailed || moves && !answer.Accepted
		}
		results[i] = result{id: c.id, text: texts[i], malformed: err != nil}
	}
	if r.usage.total() >= s.config.RefreshTokens {
		return s.refresh(ctx, strings.Join(texts, "\n\n"))
	}
	s.chat.answer(results)
	return nil
}

func (s *session) intentOf(c call) (node.Intent, error) {
	if c.tool != node.ToolName {
		return node.Intent{}, fmt.Errorf("there is no tool %q: the only tool is %s", c.tool, node.ToolName)
	}
	return node.ParseIntent([]byte(s.link.redact(c.arguments)))
}

// submit also sends a closed proof to the gate, which saves the model a reply.
func (s *session) submit(ctx context.Context, in node.Intent) (node.Reply, error) {
	s.unusable = 0
	answer, err := s.proof.Submit(ctx, in)
	justClosed := answer.Status == node.Closed && answer.Accepted && (in.Intent == node.Commit || in.Intent == node.Auto)
	if err == nil && justClosed {
		in = node.Intent{Intent: node.Finish}
		answer, err = s.proof.Submit(ctx, in)
	}
	if err == nil && (answer.Status == node.GivenUp || in.Intent == node.Finish && answer.Accepted) {
		err = errDone
	}
	return answer, err
}
