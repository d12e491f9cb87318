package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"ecls/agentd/internal/model/modeltest"
	"ecls/agentd/internal/node"
	"ecls/internal/settings"
)

type (
	request = modeltest.Request
	canned  = modeltest.Reply
)

var commit = modeltest.Commit

// fakeProof rejects "bad.", is closed by "done.", and accepts any other tactic.
type fakeProof struct {
	briefs, giveUps, tokens int
	cost                    float64
	intents                 []string
}

func (p *fakeProof) Brief(context.Context) (node.Reply, error) {
	p.briefs++
	return node.Reply{Text: fmt.Sprint("brief ", p.briefs)}, nil
}

func (p *fakeProof) Submit(_ context.Context, in node.Intent) (node.Reply, error) {
	text := strings.TrimSpace(in.Intent + " " + in.Tactic)
	p.intents = append(p.intents, text)
	r := node.Reply{Accepted: in.Tactic != "bad.", Status: node.Open, Text: "answer to " + text}
	if in.Intent == node.GiveUp {
		p.giveUps++
	}
	switch {
	case in.Tactic == "done.":
		r.Status = node.Closed
	case in.Intent == node.Finish:
		r.Status = node.Proved
	case p.giveUps == 3:
		r.Status = node.GivenUp
	}
	return r, nil
}

func (p *fakeProof) Spend(tokens int, cost float64) { p.tokens, p.cost = p.tokens+tokens, p.cost+cost }

// exchange is what came of playing some replies in order, and the last one for ever.
type exchange struct {
	fakeProof
	requests []request
	times    []time.Time
	err      error
}

func forEachVendor(t *testing.T, replies []canned, check func(*testing.T, *exchange)) {
	t.Helper()
	for _, kind := range []settings.Kind{settings.Anthropic, settings.OpenAI} {
		t.Run(string(kind), func(t *testing.T) {
			var e exchange
			var mu sync.Mutex
			agent, err := New(modeltest.Start(t, kind, func(r request) canned {
				mu.Lock()
				defer mu.Unlock()
				e.requests, e.times = append(e.requests, r), append(e.times, time.Now())
				return replies[min(r.Number, len(replies)-1)]
			}))
			if err != nil {
				t.Fatal(err)
			}
			e.err = agent.prove(t.Context(), &e.fakeProof)
			mu.Lock()
			defer mu.Unlock()
			check(t, &e)
		})
	}
}

func (e *exchange) expect(t *testing.T, intents ...string) {
	t.Helper()
	if diff := cmp.Diff(intents, e.intents); e.err != nil || diff != "" {
		t.Fatalf("error %v, intents (-want +got):\n%s", e.err, diff)
	}
}

func TestALongExchangeKeepsTheRulesAndIsPriced(t *testing.T) {
	step := commit("wp.")
	step.Input, step.Cached = 1000, 5000
	forEachVendor(t, []canned{step, step, step, step, step, commit("done.")}, func(t *testing.T, e *exchange) {
		e.expect(t, "commit wp.", "commit wp.", "commit wp.", "commit wp.", "commit wp.", "commit done.", "finish")
		if want := (5*(1000*2+5000*0.2) + 6*10*10) / 1e6; e.tokens != 5*6000+60 || math.Abs(e.cost-want) > 1e-12 {
			t.Errorf("%d tokens cost %g, want %g", e.tokens, e.cost, want)
		}
	})
}

func TestParallelCallsStopAtTheFirstRejection(t *testing.T) {
	forEachVendor(t, []canned{commit("wp.", "bad.", "skip."), commit("done.")}, func(t *testing.T, e *exchange) {
		e.expect(t, "commit wp.", "commit bad.", "commit done.", "finish")
		if diff := cmp.Diff([]string{"answer to commit wp.", "answer to commit bad.", noteSkipped}, e.requests[1].News); diff != "" {
			t.Error(diff)
		}
	})
}

func TestUnusableRepliesAreAnsweredAndNotRun(t *testing.T) {
	cutOff := commit("wp.")
	cutOff.CutOff = true
	replies := []canned{cutOff, {}, commit("sp."), {Calls: []string{`{"intent": "comm`}}, {Tool: "bash", Calls: []string{`{}`}}, commit("done.")}
	forEachVendor(t, replies, func(t *testing.T, e *exchange) {
		e.expect(t, "commit sp.", "commit done.", "finish")
		for i, want := range map[int]string{1: "cut off", 2: "empty", 4: "the arguments", 5: `no tool "bash"`} {
			if news := e.requests[i].News; !strings.Contains(news[len(news)-1], want) {
				t.Errorf("request %d says %q, want %q", i, news, want)
			}
		}
	})
}

func TestAModelThatOnlyGivesEmptyRepliesDies(t *testing.T) {
	forEachVendor(t, []canned{{}}, func(t *testing.T, e *exchange) {
		if _, permanent := errors.AsType[node.Permanent](e.err); e.err == nil || permanent || len(e.requests) != maxUnusable {
			t.Errorf("got %v after %d requests", e.err, len(e.requests))
		}
	})
}

func TestTalkWithoutACallIsGivingUp(t *testing.T) {
	forEachVendor(t, []canned{{Text: "The lemma is now proved."}}, func(t *testing.T, e *exchange) {
		e.expect(t, "give_up", "give_up", "give_up")
	})
}

func TestALongConversationIsRefreshedWithItsLastResults(t *testing.T) {
	long := commit("wp.")
	long.Cached = 150_000
	forEachVendor(t, []canned{long, commit("done.")}, func(t *testing.T, e *exchange) {
		e.expect(t, "commit wp.", "commit done.", "finish")
		if r := e.requests[1]; r.Replies != 0 || !strings.HasPrefix(r.First, "brief 2") || !strings.HasSuffix(r.First, "answer to commit wp.") {
			t.Errorf("the second request is %+v", r)
		}
	})
}

func TestOverflowRefreshesUnlessTheBriefAloneIsTooLong(t *testing.T) {
	overflow := canned{Status: http.StatusBadRequest, Text: "This model's maximum context length is 8192 tokens"}
	forEachVendor(t, []canned{commit("wp."), overflow, commit("sp."), overflow}, func(t *testing.T, e *exchange) {
		if _, permanent := errors.AsType[node.Permanent](e.err); !permanent || e.briefs != 3 || e.requests[2].First != "brief 2" {
			t.Errorf("got %v after %d briefs", e.err, e.briefs)
		}
	})
}

func TestRateLimitsAndOverloadAreWaitedOut(t *testing.T) {
	limited := canned{Status: http.StatusTooManyRequests, Header: http.Header{"Retry-After": {"1"}}}
	overloaded := canned{Status: 529, Header: http.Header{"Retry-After": {"0"}}}
	forEachVendor(t, []canned{limited, overloaded, commit("done.")}, func(t *testing.T, e *exchange) {
		e.expect(t, "commit done.", "finish")
		if waited := e.times[1].Sub(e.times[0]); waited < time.Second {
			t.Errorf("the retry came after %s, before Retry-After", waited)
		}
	})
}

func TestARefusedKeyIsFinalAndIsNotRepeated(t *testing.T) {
	forEachVendor(t, []canned{{Status: http.StatusUnauthorized, Text: "wrong key " + modeltest.Key}}, func(t *testing.T, e *exchange) {
		_, permanent := errors.AsType[node.Permanent](e.err)
		if !permanent || strings.Contains(e.err.Error(), modeltest.Key) || !strings.Contains(e.err.Error(), modeltest.KeyEnv) {
			t.Errorf("got %v", e.err)
		}
	})
}

func TestARedirectIsNotFollowed(t *testing.T) {
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the key went to another server") }))
	defer elsewhere.Close()
	moved := canned{Status: http.StatusTemporaryRedirect, Header: http.Header{"Location": {elsewhere.URL}}}
	forEachVendor(t, []canned{moved}, func(t *testing.T, e *exchange) {
		if _, permanent := errors.AsType[node.Permanent](e.err); !permanent {
			t.Errorf("got %v", e.err)
		}
	})
}

func TestAVendorNeedsAKey(t *testing.T) {
	for _, name := range []string{"OPENAI_BASE_URL", "OPENAI_API_KEY"} {
		t.Setenv(name, "")
	}
	if _, err := New(settings.Default().Agents["openai"]); err == nil || !strings.Contains(err.Error(), "OPENAI_API_KEY") {
		t.Errorf("got %v", err)
	}
}
