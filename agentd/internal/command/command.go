// Package command is the agent that is another program, such as a coding agent.
//
// The program is started for each branch in an empty folder, with the lemma as
// its prompt and a private MCP endpoint on loopback. That endpoint serves the
// branch's node and nothing else. What the program prints is never trusted:
// its only way to a proof is the intents that it submits.
package command

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/sourcegraph/conc"

	"ecls/agentd/internal/mcpserver"
	"ecls/agentd/internal/node"
	"ecls/internal/disk"
	"ecls/internal/prose"
)

// exitGrace is how long a program gets to end after it has been told to.
const exitGrace = 2 * time.Second

const howToWork = "Work only through the MCP tool " + node.ToolName + " of the server ecls. " +
	"Read and write no file, and run no command. When no goal is left, submit the intent finish."

// Agent starts one configured program.
type Agent struct{ command []string }

// New makes the agent for a program and its arguments. In those, {url} stands
// for the endpoint and {config} for a file that describes it.
func New(command []string) (*Agent, error) {
	program, err := exec.LookPath(command[0])
	if err != nil {
		return nil, fmt.Errorf("its program cannot be run (give its full path in the settings): %w", err)
	}
	return &Agent{command: append([]string{disk.Abs(program)}, command[1:]...)}, nil
}

// Run implements node.Agent.
func (a *Agent) Run(ctx context.Context, n *node.Node) error {
	dir, err := os.MkdirTemp("", "ecls-agent-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	listener, err := mcpserver.Listen(ctx, "127.0.0.1:0")
	if err != nil {
		return err
	}
	e := endpoint{url: mcpserver.URL(listener), token: rand.Text(), config: filepath.Join(dir, "mcp.json")}

	var server conc.WaitGroup
	defer server.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	server.Go(func() {
		defer cancel()
		_ = mcpserver.ServeNode(ctx, n, listener, e.token) // The program fails in turn, and says why.
	})
	if err := e.writeConfig(); err != nil {
		return err
	}
	return a.keepAtWork(ctx, n, e)
}

// keepAtWork runs the program until the proof is closed. Stopping short of that
// counts as giving up, after which it starts afresh from the workbench.
func (a *Agent) keepAtWork(ctx context.Context, n *node.Node, e endpoint) error {
	for stopped := false; ; stopped = true {
		brief, err := n.Brief(ctx)
		if err == nil && stopped && brief.Status == node.Open {
			brief, err = giveUp(ctx, n, brief)
		}
		if err != nil || stopped && brief.Status != node.Open {
			return err
		}
		if err := a.start(ctx, e, node.Instructions+"\n\n"+howToWork+"\n\n"+brief.Text); err != nil {
			return err
		}
	}
}

func giveUp(ctx context.Context, n *node.Node, brief node.Reply) (node.Reply, error) {
	reply, err := n.Submit(ctx, node.Intent{Intent: node.GiveUp, Reason: "its program ended with goals left"})
	brief.Status = reply.Status
	return brief, err
}

func (a *Agent) start(ctx context.Context, e endpoint, prompt string) error {
	arguments := slices.Clone(a.command[1:])
	for i, argument := range arguments {
		arguments[i] = strings.NewReplacer("{url}", e.url, "{config}", e.config).Replace(argument)
	}
	var output tail
	cmd := exec.CommandContext(ctx, a.command[0], arguments...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = filepath.Dir(e.config), strings.NewReader(prompt), &output, &output
	cmd.Env = append(cmd.Environ(), "ECLS_MCP_URL="+e.url, "ECLS_MCP_TOKEN="+e.token)
	// A group of its own lets everything that it starts be ended with it.
	cmd.SysProcAttr = processAttributes()
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
	cmd.WaitDelay = exitGrace
	if err := cmd.Start(); err != nil {
		return errors.Join(ctx.Err(), node.Permanent{Err: err})
	}
	err := cmd.Wait()
	_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // The group is most often gone.
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return fmt.Errorf("%s ended with %w: %s", filepath.Base(a.command[0]), err, lastWords(string(output), cmd.Env))
	}
	return nil
}

// endpoint is how the program reaches its node.
type endpoint struct{ url, token, config string }

// writeConfig describes the endpoint in the form that most MCP clients read.
func (e endpoint) writeConfig() error {
	server := map[string]any{"type": "http", "url": e.url, "headers": map[string]string{"Authorization": "Bearer " + e.token}}
	data, err := json.Marshal(map[string]any{"mcpServers": map[string]any{"ecls": server}})
	if err != nil {
		return err
	}
	return os.WriteFile(e.config, data, 0o600)
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const keep = 16 << 10
	*t = append(*t, p...)
	*t = (*t)[max(0, len(*t)-keep):]
	return len(p), nil
}

// lastWords is the end of a program's output, without the secrets of its environment.
func lastWords(output string, environment []string) string {
	for _, variable := range environment {
		name, value, _ := strings.Cut(variable, "=")
		isSecret := slices.ContainsFunc([]string{"KEY", "TOKEN", "SECRET", "PASSWORD"}, func(word string) bool { return strings.Contains(name, word) })
		if isSecret && len(value) >= 8 {
			output = strings.ReplaceAll(output, value, "["+name+"]")
		}
	}
	words := []rune(prose.OneLine(output))
	return string(words[max(0, len(words)-400):])
}
