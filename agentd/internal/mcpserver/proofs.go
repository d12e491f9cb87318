package mcpserver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/node"
	"ecls/agentd/internal/run"
	"ecls/agentd/internal/runlog"
	"ecls/ecbridge"
	"ecls/internal/sourcefile"
)

// maxProofs is how many nodes a server remembers. The one that was used longest ago makes room.
const maxProofs = 64

// proof is one search, and the agent of its only branch.
type proof struct {
	id      string
	request job.Request
	cancel  context.CancelFunc

	// node and branch are set once ready is closed, and result once done is.
	ready, done chan struct{}
	node        *node.Node
	branch      context.Context
	result      job.Result

	mu sync.Mutex
	// last is the reply that ended the search, which answers every later intent.
	last *node.Reply
}

// Run implements node.Agent: it lends the node to the client for as long as the branch lives.
func (p *proof) Run(ctx context.Context, n *node.Node) error {
	p.node, p.branch = n, ctx
	close(p.ready)
	<-ctx.Done()
	return nil
}

// open starts a search, and waits until the checker has reached its lemma.
func (s *server) open(ctx context.Context, request job.Request) (*proof, error) {
	life, cancel := context.WithCancel(s.life)
	p := &proof{request: request, cancel: cancel, ready: make(chan struct{}), done: make(chan struct{})}
	s.searches.Go(func() {
		defer close(p.done)
		defer cancel()
		p.result = s.Search(life, request, p)
	})
	select {
	case <-ctx.Done():
		cancel()
		return nil, ctx.Err()
	case <-p.done:
		return nil, errors.New(p.result.Reason)
	case <-p.ready:
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.opened++
	p.id = fmt.Sprint("n", s.opened)
	if s.recent = append(s.recent, p); len(s.recent) > maxProofs {
		s.recent[0].cancel()
		s.recent = slices.Delete(s.recent, 0, 1)
	}
	return p, nil
}

func (s *server) find(id string) (*proof, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.IndexFunc(s.recent, func(p *proof) bool { return p.id == id })
	if i < 0 {
		return nil, fmt.Errorf("there is no node %q: pass the id that open_proof gave (the last %d are kept)", id, maxProofs)
	}
	p := s.recent[i]
	s.recent = append(slices.Delete(s.recent, i, i+1), p)
	return p, nil
}

func (s *server) openProof(ctx context.Context, file *sourcefile.File, args arguments) (*mcp.CallToolResult, error) {
	if args.Lemma == nil || args.Lemma == "" {
		return nil, errors.New("`lemma` is required: list_open_lemmas names those that need a proof")
	}
	request := job.Request{Run: runlog.NewID(), Path: args.File, Text: file.Text, Lemma: fmt.Sprint(args.Lemma), Blind: args.HideProofs}
	p, err := s.open(ctx, request)
	if err != nil {
		return nil, err
	}
	reply, err := p.node.Brief(ctx)
	reply.Text = fmt.Sprintf("Node %s.\n%s", p.id, reply.Text)
	if replaced := s.Bridge.Replacements(); len(replaced) > 0 {
		reply.Text += fmt.Sprintf("\nNote: ecls is %s.", replaced[0])
	}
	return replyResult(p.id, reply), err
}

func (s *server) submitIntent(ctx context.Context, call *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
	in, err := node.ParseIntent(call.Params.Arguments)
	if err != nil {
		return nil, err
	}
	p, err := s.find(in.Node)
	if err != nil {
		return nil, err
	}
	reply, err := p.submit(ctx, s.Bridge, in)
	return replyResult(p.id, reply), err
}

func (p *proof) submit(ctx context.Context, bridge *ecbridge.Bridge, in node.Intent) (node.Reply, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.last != nil {
		return p.afterEnd(ctx, bridge, in)
	}
	reply, err := submitWithin(ctx, p.branch, p.node, in)
	if err != nil || reply.Status != node.Proved && reply.Status != node.GivenUp {
		return reply, err
	}
	<-p.done
	if p.result.Stall != nil {
		reply.Text += "\n\n" + p.result.Stall.Text()
	}
	p.last = &reply
	return reply, nil
}

// afterEnd answers for a search that is over. It says "proved" only after the gate has passed the proof with the required files as they are now.
func (p *proof) afterEnd(ctx context.Context, bridge *ecbridge.Bridge, in node.Intent) (node.Reply, error) {
	reply := *p.last
	if reply.Status == node.Proved {
		result, err := run.Transplant(ctx, bridge, p.request, p.result, p.request.Text)
		if refusal, refused := errors.AsType[*ecbridge.Refusal](err); refused {
			text := fmt.Sprintf("What the lemma depends on has changed, and the gate now refuses the proof: %v\nopen_proof starts a new node.", refusal)
			return node.Reply{Status: node.Open, Checkpoint: reply.Checkpoint, State: reply.State, Text: text}, nil
		} else if err != nil {
			return node.Reply{}, err
		}
		reply.Assumes, reply.Text = result.Assumes, node.ProvedText(result.Proof, result.Assumes)
	}
	if reply.Accepted = in.Intent == node.Finish && reply.Status == node.Proved; !reply.Accepted {
		reply.Text = fmt.Sprintf("This node is %s, so nothing was done. open_proof starts a new one.", strings.ReplaceAll(string(reply.Status), "_", " "))
	}
	return reply, nil
}

func (p *proof) proved() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.last != nil && p.last.Status == node.Proved
}

func (s *server) applyProof(ctx context.Context, call *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
	args, err := parseArguments(call)
	if err != nil {
		return nil, err
	}
	p, err := s.find(args.Node)
	if err != nil {
		return nil, err
	}
	if !p.proved() {
		return nil, errors.New("nothing was written: only a node that finish has called proved can be applied")
	}
	if s.inLibrary(ctx, p.request.Path) {
		return nil, errors.New("nothing was written: the file belongs to EasyCrypt's standard library")
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	file, err := sourcefile.Read(p.request.Path)
	if err != nil {
		return nil, err
	}
	result, err := run.Transplant(ctx, s.Bridge, p.request, p.result, file.Text)
	if err != nil {
		return nil, fmt.Errorf("nothing was written: %w", err)
	}
	if err := file.Write(result.Edit.Apply(file.Text)); err != nil {
		return nil, err
	}
	text := fmt.Sprintf("The proof of %s is now in %s.", result.Lemma, file.Path)
	return textResult(text, map[string]any{"node": p.id, "file": file.Path, "lemma": result.Lemma, "assumes": result.Assumes}), nil
}
