package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/node"
	"ecls/internal/prose"
	"ecls/internal/settings"
)

// The SDKs retry rate limits, overload and dropped connections. They wait as
// long as Retry-After says, and otherwise back off from half a second.
const (
	maxRetries     = 4
	requestTimeout = 15 * time.Minute
)

// vendor is what differs between the kinds of model agent.
type vendor struct {
	url, urlEnv, model string
	begin              func(settings.Agent, *link) conversation
}

var vendors = map[settings.Kind]vendor{
	settings.Anthropic: {"https://api.anthropic.com", "ANTHROPIC_BASE_URL", defaultAnthropicModel, beginAnthropic},
	settings.OpenAI:    {"https://api.openai.com/v1", "OPENAI_BASE_URL", defaultOpenAIModel, beginOpenAI},
}

// endpoint is where requests go, and with which key.
type endpoint struct{ url, key, keyEnv string }

// New makes the agent of an anthropic or openai entry. It contacts nothing.
func New(config settings.Agent) (*Agent, error) {
	v := vendors[config.Kind]
	e := endpoint{url: cmp.Or(config.BaseURL, os.Getenv(v.urlEnv), v.url), keyEnv: config.KeyEnv}
	if e.keyEnv != "" {
		e.key = strings.TrimSpace(os.Getenv(e.keyEnv))
	}
	if e.key == "" && e.url == v.url {
		return nil, fmt.Errorf("it needs a key: set %s in the environment of ecls", cmp.Or(e.keyEnv, "key_env in the settings, and that variable"))
	}
	config.Model = cmp.Or(config.Model, v.model)
	return &Agent{config: config, endpoint: e, begin: v.begin}, nil
}

// link is one session's connection to an endpoint. It is the SDK's HTTP client.
type link struct {
	endpoint
	client *http.Client
	// lastStatus is that of the last response, if it was a failure.
	lastStatus string
}

func newLink(e endpoint) *link {
	return &link{endpoint: e, client: &http.Client{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true},
		// A redirect would carry the key, and the user's proof, to a host that the user did not name.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// Do sends a request, and notes a failure that the SDK may go on to retry.
func (l *link) Do(request *http.Request) (*http.Response, error) {
	response, err := l.client.Do(request)
	if err != nil {
		return nil, err
	}
	if response.StatusCode/100 == 3 {
		// The SDKs disagree on whether a redirect is a failure.
		response.StatusCode = http.StatusMisdirectedRequest
	}
	if l.lastStatus = ""; response.StatusCode >= http.StatusMultipleChoices {
		l.lastStatus = response.Status
	}
	return response, nil
}

func (l *link) close() { l.client.CloseIdleConnections() }

// redact keeps a key that an endpoint echoes out of logs and reports.
func (l *link) redact(text string) string {
	const shortestKey = 8 // Local servers take placeholders such as "x", which are no secret.
	if len(l.key) < shortestKey {
		return text
	}
	return strings.ReplaceAll(text, l.key, "[key]")
}

// statusError is an endpoint's refusal, in no vendor's form.
type statusError struct {
	status int
	body   string
}

func (e statusError) Error() string { return fmt.Sprintf("%d %s", e.status, e.body) }

// overflowWords are how the vendors and the local servers say that a conversation is too long.
var overflowWords = []string{"prompt is too long", "context_length_exceeded", "context length", "context window", "context size", "context limit"}

func isOverflow(err error) bool {
	e, ok := errors.AsType[statusError](err)
	return ok && (e.status == http.StatusRequestEntityTooLarge || e.status == http.StatusBadRequest &&
		slices.ContainsFunc(overflowWords, func(words string) bool { return strings.Contains(strings.ToLower(e.body), words) }))
}

// explain turns an SDK's error into one that names the remedy, and says whether a retry could help.
func (l *link) explain(ctx context.Context, err error) error {
	cause := prose.Abridge(l.redact(err.Error()), 400)
	refusal, refused := errors.AsType[statusError](err)
	dial, isNetwork := errors.AsType[*net.OpError](err)
	switch {
	case ctx.Err() != nil && l.lastStatus != "":
		return fmt.Errorf("the endpoint answered %s, and the search ended before a retry got through", l.lastStatus)
	case ctx.Err() != nil:
		return ctx.Err()
	case isNetwork && dial.Op == "dial":
		return node.Permanent{Err: fmt.Errorf("cannot reach the endpoint (check base_url, and that its server is running): %s", cause)}
	case !refused || refusal.status == http.StatusTooManyRequests || refusal.status >= http.StatusInternalServerError:
		return fmt.Errorf("the endpoint keeps failing: %s", cause)
	case refusal.status == http.StatusUnauthorized || refusal.status == http.StatusForbidden:
		return node.Permanent{Err: fmt.Errorf("the endpoint refused the key (check %s): %s", cmp.Or(l.keyEnv, "key_env in the settings"), cause)}
	}
	return node.Permanent{Err: fmt.Errorf("the endpoint refused the request (check the agent's model, base_url and thinking): %s", cause)}
}
