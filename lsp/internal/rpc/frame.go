package rpc

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strconv"

	"go.lsp.dev/jsonrpc2"
)

// MaxMessageSize is the largest message body that a connection reads.
const MaxMessageSize = 64 << 20

const (
	// maxHeaderLine is also the size of the read buffer.
	maxHeaderLine = 64 << 10
	// keptOfOversized is how much of a refused body is searched for its id.
	keptOfOversized = 4 << 10
)

var lengthField = []byte("content-length:")

// A refusal is a frame that was consumed but cannot be served. The stream is
// still in step after it.
type refusal struct {
	id     jsonrpc2.ID
	reason *jsonrpc2.Error
}

func (r *refusal) Error() string { return r.reason.Message }

// readFrame returns the body of the next message.
func readFrame(in *bufio.Reader, limit int) ([]byte, error) {
	length, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	if length > limit {
		return nil, skipOversized(in, length, limit)
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(in, body); err != nil {
		return nil, err
	}
	return body, nil
}

// readHeader returns the announced length of the body. It accepts the length
// field anywhere in a line: bodies do not end in a line break, so that is where
// the next header turns up after a body of unknown or understated length.
func readHeader(in *bufio.Reader) (int, error) {
	length, empty := -1, true
	for {
		line, err := in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		line = bytes.ToLower(bytes.TrimSpace(line))
		switch at := bytes.LastIndex(line, lengthField); {
		case at >= 0:
			length = parseLength(line[at+len(lengthField):])
		case len(line) > 0:
		case empty:
			continue
		case length < 0:
			return 0, &refusal{reason: jsonrpc2.NewError(jsonrpc2.ParseError, "the message header has no valid Content-Length")}
		default:
			return length, nil
		}
		empty = false
	}
}

func parseLength(value []byte) int {
	length, err := strconv.Atoi(string(bytes.TrimSpace(value)))
	if err != nil {
		return -1
	}
	return length
}

// skipOversized consumes a body without holding it in memory.
func skipOversized(in *bufio.Reader, length, limit int) error {
	start, err := in.Peek(min(length, keptOfOversized))
	if err != nil {
		return err
	}
	id := salvageID(start)
	if _, err := in.Discard(length); err != nil {
		return err
	}
	return &refusal{id: id, reason: jsonrpc2.Errorf(jsonrpc2.InvalidRequest,
		"a message of %d bytes is over the limit of %d bytes, and was ignored", length, limit)}
}
