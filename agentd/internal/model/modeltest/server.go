// Package modeltest plays a scripted model on loopback, for tests that go through the vendors' real SDKs.
//
// A server fails its test on any request that breaks a rule which the vendor
// documents, so that the agents are held to more than the SDKs' types.
package modeltest

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"ecls/agentd/internal/node"
	"ecls/internal/settings"
)

// Key is the key that a server expects, and KeyEnv the variable that Start puts it in.
const (
	Key    = "test-key-7f3a9c41"
	KeyEnv = "ECLS_TEST_MODEL_KEY"
)

// Request is what the model is asked.
type Request struct {
	// Number counts the server's requests, and Replies the model's replies in this conversation, from 0.
	Number, Replies int
	// First is the message that began the conversation.
	First string
	// News is all that was added after the model's last reply.
	News []string
}

// Reply is what the model, or the server in front of it, answers.
type Reply struct {
	Text string
	// Calls are the arguments of calls to Tool, which is the agent's own if empty.
	Calls  []string
	Tool   string
	CutOff bool
	// Input and Cached are the tokens that the request is said to have had. The reply has 10.
	Input, Cached int
	// Status, if set, makes the reply a failure with Text as its message.
	Status int
	Header http.Header
}

// Commit is a reply that commits each tactic in a call of its own.
func Commit(tactics ...string) Reply {
	var r Reply
	for _, tactic := range tactics {
		r.Calls = append(r.Calls, marshal(map[string]string{"intent": node.Commit, "tactic": tactic}))
	}
	return r
}

// dialect is one vendor's wire format.
type dialect interface {
	// read checks a request against the vendor's rules.
	read(r *http.Request, body []byte) (Request, error)
	write(number int, r Reply) any
}

// Start serves a model until the test ends, and returns the settings of an agent that uses it.
// Script is called for several conversations at once.
func Start(t *testing.T, kind settings.Kind, script func(Request) Reply) settings.Agent {
	t.Helper()
	t.Setenv(KeyEnv, Key)
	d := map[settings.Kind]dialect{settings.Anthropic: anthropic{}, settings.OpenAI: openAI{}}[kind]
	var mu sync.Mutex
	count := 0
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(r.Body)
		if err != nil {
			return // The agent was ended while it was asking.
		}
		request, err := d.read(r, body)
		mu.Lock()
		request.Number, count = count, count+1
		mu.Unlock()
		var reply Reply
		if err != nil {
			t.Errorf("request %d breaks the rules of %s: %v", request.Number, kind, err)
			reply = Reply{Status: http.StatusBadRequest, Text: err.Error()}
		} else {
			reply = script(request)
		}
		respond(w, reply, d.write(request.Number, reply))
	}))
	t.Cleanup(server.Close)

	config := settings.Default().Agents[string(kind)]
	config.BaseURL, config.KeyEnv, config.Model = server.URL, KeyEnv, "scripted"
	config.Price = settings.Price{Input: 2, Output: 10, CacheRead: 0.2}
	return config
}

func respond(w http.ResponseWriter, r Reply, body any) {
	maps.Copy(w.Header(), r.Header)
	w.Header().Set("Content-Type", "application/json")
	if r.Status != 0 {
		w.WriteHeader(r.Status)
		body = object{"type": "error", "error": object{"type": "error", "message": r.Text}}
	}
	_, _ = io.WriteString(w, marshal(body)) // The agent may have gone.
}

type object = map[string]any

func marshal(value any) string {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(data)
}

func callID(request, call int) string { return fmt.Sprintf("call_%d_%d", request, call) }
