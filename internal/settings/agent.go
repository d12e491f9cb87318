package settings

import (
	"cmp"
	"maps"
	"slices"
)

// Kind says which implementation an agent entry configures.
type Kind string

// The kinds of agent. Each of the first three is also the name of an agent
// that needs no entry in the file.
const (
	Builtin   Kind = "builtin"
	Anthropic Kind = "anthropic"
	OpenAI    Kind = "openai"
	Command   Kind = "command"
)

// Agent configures one named agent.
type Agent struct {
	Kind    Kind   `toml:"kind"`
	Model   string `toml:"model"`
	BaseURL string `toml:"base_url"`
	// KeyEnv names the environment variable that holds the key.
	KeyEnv          string `toml:"key_env"`
	MaxOutputTokens int    `toml:"max_output_tokens"`
	// RefreshTokens is the size at which a conversation restarts from the workbench.
	RefreshTokens int `toml:"refresh_tokens"`
	// Thinking is "adaptive", "budget" or "off".
	Thinking       string `toml:"thinking"`
	ThinkingTokens int    `toml:"thinking_tokens"`
	Effort         string `toml:"effort"`
	Price          Price  `toml:"price"`
	// Command is the program and the arguments of a coding agent.
	Command []string `toml:"command"`
}

// Price is what a million tokens cost, in the user's currency.
type Price struct {
	Input      float64 `toml:"input"`
	Output     float64 `toml:"output"`
	CacheRead  float64 `toml:"cache_read"`
	CacheWrite float64 `toml:"cache_write"`
}

// AgentNames lists the agents that can be chosen, in alphabetical order.
func (s Settings) AgentNames() []string {
	return slices.Sorted(maps.Keys(s.Agents))
}

// addStandardAgents adds the agents that need no entry, and completes every entry.
func (s *Settings) addStandardAgents() {
	if s.Agents == nil {
		s.Agents = map[string]Agent{}
	}
	for _, kind := range []Kind{Builtin, Anthropic, OpenAI} {
		agent := s.Agents[string(kind)]
		agent.Kind = cmp.Or(agent.Kind, kind)
		s.Agents[string(kind)] = agent
	}
	for name, agent := range s.Agents {
		s.Agents[name] = agent.withDefaults(name)
	}
}

var vendorKeys = map[Kind]string{Anthropic: "ANTHROPIC_API_KEY", OpenAI: "OPENAI_API_KEY"}

func (a Agent) withDefaults(name string) Agent {
	a.MaxOutputTokens = cmp.Or(a.MaxOutputTokens, 16_000)
	a.RefreshTokens = cmp.Or(a.RefreshTokens, 140_000)
	a.Thinking = cmp.Or(a.Thinking, "adaptive")
	a.ThinkingTokens = cmp.Or(a.ThinkingTokens, 4096)
	a.Price.CacheRead = cmp.Or(a.Price.CacheRead, a.Price.Input)
	a.Price.CacheWrite = cmp.Or(a.Price.CacheWrite, a.Price.Input)
	// An entry with a name and an endpoint of its own has to say which key it wants sent there.
	if a.BaseURL == "" || name == string(a.Kind) {
		a.KeyEnv = cmp.Or(a.KeyEnv, vendorKeys[a.Kind])
	}
	return a
}
