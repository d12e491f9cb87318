package rpc

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/sourcegraph/conc"
	"go.lsp.dev/jsonrpc2"
	"go.uber.org/goleak"
	"go.uber.org/zap"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A peer talks to a connection in raw bytes.
type peer struct {
	t    *testing.T
	conn *Conn
	to   io.WriteCloser
	from *bufio.Reader
}

type reply struct {
	ID     any
	Method string
	Result json.RawMessage
	Error  struct {
		Code    int
		Message string
	}
}

func connect(t *testing.T, handle Handler) *peer {
	t.Helper()
	in, to := io.Pipe()
	from, out := io.Pipe()
	conn := NewConn(in, out, zap.NewNop())
	conn.stream.limit = 1000
	var running conc.WaitGroup
	running.Go(func() {
		if err := conn.Run(context.Background(), handle, func(error) {}); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(func() {
		_, _ = to.Close(), from.Close()
		running.Wait()
	})
	return &peer{t, conn, to, bufio.NewReader(from)}
}

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func call(id int, method string) string {
	return framed(fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":%q}`, id, method))
}

func (p *peer) send(bytes string) {
	p.t.Helper()
	if _, err := io.WriteString(p.to, bytes); err != nil {
		p.t.Fatal(err)
	}
}

func (p *peer) next() (r reply) {
	p.t.Helper()
	body, err := readFrame(p.from, MaxMessageSize)
	if err == nil {
		err = json.Unmarshal(body, &r)
	}
	if err != nil {
		p.t.Fatal(err)
	}
	return r
}

func sample(request *jsonrpc2.Request) (Task, error) {
	if request.Method() == "panic early" {
		panic("early")
	}
	return func(ctx context.Context) (any, error) {
		switch request.Method() {
		case "panic late":
			panic("late")
		case "fail":
			return nil, errors.New("failed")
		case "block":
			<-ctx.Done()
			return nil, ctx.Err()
		}
		return request.Method(), nil
	}, nil
}

func TestBadMessagesGetAnErrorAndTheNextIsServed(t *testing.T) {
	for name, test := range map[string]struct {
		bytes string
		id    any
		code  int
	}{
		"not JSON":        {framed(`{"id":1,`), nil, -32700},
		"empty body":      {framed(``), nil, -32700},
		"no length":       {"Content-Type: x\r\n\r\n{}", nil, -32700},
		"negative length": {"Content-Length: -5\r\n\r\n", nil, -32700},
		"endless header":  {strings.Repeat("x", 3*maxHeaderLine+1) + "\r\n\r\n", nil, -32700},
		"short length":    {"Content-Length: 2\r\n\r\n{\"id\":1}", nil, -32700},
		"no method":       {framed(`{"jsonrpc":"2.0","id":"a"}`), "a", -32600},
		"batch":           {framed(`[]`), nil, -32600},
		"number":          {framed(`7`), nil, -32600},
		"oversized":       {framed(`{"id":5,"params":"` + strings.Repeat("x", 9000) + `"}`), 5.0, -32600},
		"early panic":     {call(5, "panic early"), 5.0, -32603},
		"late panic":      {call(5, "panic late"), 5.0, -32603},
		"plain failure":   {call(5, "fail"), 5.0, -32803},
	} {
		t.Run(name, func(t *testing.T) {
			p := connect(t, sample)
			p.send(test.bytes)
			if got := p.next(); got.ID != test.id || got.Error.Code != test.code {
				t.Errorf("got %+v, want id %v and code %d", got, test.id, test.code)
			}
			p.send(call(9, "ping"))
			if got := p.next(); string(got.Result) != `"ping"` {
				t.Errorf("the next request got %+v", got)
			}
		})
	}
}

func TestABlockedRequestDelaysNoOtherAndCanBeCancelled(t *testing.T) {
	p := connect(t, sample)
	p.send(call(1, "block") + call(2, "ping"))
	if got := p.next(); got.ID != 2.0 {
		t.Fatalf("got %+v, want the second request's answer", got)
	}
	p.send(framed(`{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":1}}`))
	if got := p.next(); got.ID != 1.0 || got.Error.Code != -32800 {
		t.Errorf("got %+v, want the first request cancelled", got)
	}
}

// The children of a dead editor keep its pipe open, and nobody reads it.
func TestTheEndOfTheInputEndsAConnectionWhoseOutputIsFull(t *testing.T) {
	unread, out := io.Pipe()
	defer unread.Close()
	in := io.NopCloser(strings.NewReader(call(1, "ping") + call(2, "ping")))
	if err := NewConn(in, out, zap.NewNop()).Run(t.Context(), sample, func(error) {}); err != nil {
		t.Error(err)
	}
}

// A script writes its requests, closes the pipe and only then reads.
func TestRequestsBeforeTheEndOfTheInputAreAnswered(t *testing.T) {
	p := connect(t, sample)
	p.send(call(1, "ping") + call(2, "block"))
	_ = p.to.Close()
	answers := map[any]string{}
	for range 2 {
		got := p.next()
		answers[got.ID] = fmt.Sprint(string(got.Result), got.Error.Code)
	}
	if answers[1.0] != `"ping"0` || answers[2.0] != "-32800" {
		t.Errorf("got %v", answers)
	}
}

func TestFirstStagesRunInWireOrder(t *testing.T) {
	const notifications = 5000
	inOrder := 0
	p := connect(t, func(request *jsonrpc2.Request) (Task, error) {
		if request.Method() == strconv.Itoa(inOrder) {
			inOrder++
		}
		seen := inOrder
		return func(context.Context) (any, error) { return seen, nil }, nil
	})
	for i := range notifications {
		p.send(framed(fmt.Sprintf(`{"jsonrpc":"2.0","method":"%d"}`, i)))
	}
	p.send(call(1, "count"))
	if got := string(p.next().Result); got != strconv.Itoa(notifications) {
		t.Errorf("%s of %d arrived in order", got, notifications)
	}
}

func TestCallsEndWithTheirAnswerOrTheConnection(t *testing.T) {
	p := connect(t, sample)
	var calling conc.WaitGroup
	defer calling.Wait()
	calling.Go(func() {
		var answer string
		if err := p.conn.Call(t.Context(), "first", nil, &answer); err != nil || answer != "yes" {
			t.Errorf("got %q, %v", answer, err)
		}
		if err := p.conn.Call(t.Context(), "second", nil, nil); !errors.Is(err, ErrClosed) {
			t.Errorf("got %v, want ErrClosed", err)
		}
	})
	p.send(framed(fmt.Sprintf(`{"jsonrpc":"2.0","id":%v,"result":"yes"}`, p.next().ID)))
	p.next()
	_ = p.to.Close()
}
