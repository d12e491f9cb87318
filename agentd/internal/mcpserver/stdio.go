package mcpserver

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"
	"github.com/modelcontextprotocol/go-sdk/mcp"

	"ecls/internal/outlet"
)

// maxMessage is the size of the largest message that is read.
const maxMessage = 4 << 20

// streamTransport is the SDK's transport for stdio, behind a filter. The SDK
// hangs up at the first line that it cannot read, which would lose every open proof.
func streamTransport(in io.Reader, out *outlet.Writer) mcp.Transport {
	return &mcp.IOTransport{Reader: io.NopCloser(&lineFilter{in: bufio.NewReader(in), out: out}), Writer: unclosed{out}}
}

// lineFilter passes on the lines that are JSON-RPC messages, and answers the others with an error.
type lineFilter struct {
	in      *bufio.Reader
	out     *outlet.Writer
	pending bytes.Buffer
}

func (f *lineFilter) Read(p []byte) (int, error) {
	for f.pending.Len() == 0 {
		line, err := f.readLine()
		if len(line) > 0 {
			err = errors.Join(f.admit(line), err)
		}
		if err != nil && f.pending.Len() == 0 {
			f.out.HangUp()
			if errors.Is(err, io.EOF) {
				return 0, io.EOF
			}
			return 0, err
		}
	}
	return f.pending.Read(p)
}

// readLine keeps just enough of a long line to know that it is too long.
func (f *lineFilter) readLine() ([]byte, error) {
	var line []byte
	for {
		part, err := f.in.ReadSlice('\n')
		if len(line) <= maxMessage {
			line = append(line, part...)
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return bytes.TrimSpace(line), err
		}
	}
}

func (f *lineFilter) admit(line []byte) error {
	switch {
	case len(line) > maxMessage:
		return f.refuse(nil, jsonrpc.CodeInvalidRequest, fmt.Sprintf("a message may have at most %d bytes", maxMessage))
	case !json.Valid(line):
		return f.refuse(nil, jsonrpc.CodeParseError, "the line is not JSON: send one message to a line")
	}
	if _, err := jsonrpc.DecodeMessage(line); err != nil {
		var head struct{ ID any }
		_ = json.Unmarshal(line, &head) // The id stays null if there is none.
		switch head.ID.(type) {
		case string, float64:
		default:
			head.ID = nil
		}
		return f.refuse(head.ID, jsonrpc.CodeInvalidRequest, "the line is not one JSON-RPC 2.0 message")
	}
	f.pending.Write(append(line, '\n'))
	return nil
}

func (f *lineFilter) refuse(id any, code int, message string) error {
	return json.NewEncoder(f.out).Encode(map[string]any{
		"jsonrpc": "2.0", "id": id, "error": map[string]any{"code": code, "message": message},
	})
}

// unclosed leaves the stream to its owner.
type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }
