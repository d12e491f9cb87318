package rpc

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"ecls/internal/outlet"

	"go.lsp.dev/jsonrpc2"
)

// A stream is the library's view of the wire, on which every message is well formed.
type stream struct {
	in        io.Closer
	lines     *bufio.Reader
	out       *outlet.Writer
	limit     int
	onRefusal func(error)
	// open ends with the input.
	open context.Context
	end  context.CancelFunc
	// unanswered counts the responses that are still to be written. The library writes none once Read has failed.
	unanswered sync.WaitGroup
	// failure is why the input could not be read to its end.
	failure error
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for s.open.Err() == nil {
		message, err := readMessage(s.lines, s.limit)
		switch refused, ok := errors.AsType[*refusal](err); {
		case err == nil:
			return message, 0, nil
		case ok:
			s.unanswered.Go(func() {
				_, _ = s.Write(ctx, jsonrpc2.NewResponse(refused.id, nil, refused.reason)) // There is nobody to tell of a failure.
				s.onRefusal(refused)
			})
			continue
		case !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) && s.open.Err() == nil:
			s.failure = fmt.Errorf("reading from the editor: %w", err)
		}
		s.end()
	}
	s.unanswered.Wait()
	return nil, 0, ErrClosed
}

func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	body := jsonrpc2.AppendMessage(nil, message)
	written, err := s.out.Write(append(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n", len(body)), body...))
	return int64(written), err
}

func (s *stream) Close() error {
	s.end()
	return nil
}

func (s *stream) hangUp() {
	s.out.HangUp()
	_ = s.in.Close() // Only to unblock the read.
}

// readMessage returns the next message, or refuses it with the error that JSON-RPC prescribes.
func readMessage(in *bufio.Reader, limit int) (jsonrpc2.Message, error) {
	body, err := readFrame(in, limit)
	if err != nil {
		return nil, err
	}
	if !json.Valid(body) {
		return nil, &refusal{reason: jsonrpc2.NewError(jsonrpc2.ParseError, "the message is not valid JSON")}
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, &refusal{id: salvageID(body), reason: jsonrpc2.NewError(jsonrpc2.InvalidRequest,
			"the message is not a JSON-RPC 2.0 request, notification or response")}
	}
	return message, nil
}

// salvageID finds the id of a message that is invalid or cut short, so that its
// sender gets an answer instead of waiting for ever.
func salvageID(start []byte) jsonrpc2.ID {
	decoder := json.NewDecoder(bytes.NewReader(start))
	if token, err := decoder.Token(); err != nil || token != json.Delim('{') {
		return jsonrpc2.ID{}
	}
	for decoder.More() {
		var value json.RawMessage
		key, err := decoder.Token()
		if err != nil || decoder.Decode(&value) != nil {
			break
		}
		if key == "id" {
			return parseID(value)
		}
	}
	return jsonrpc2.ID{}
}

func parseID(value json.RawMessage) jsonrpc2.ID {
	var number *int64
	if json.Unmarshal(value, &number) == nil && number != nil {
		return jsonrpc2.NewNumberID(*number)
	}
	var text *string
	if json.Unmarshal(value, &text) == nil && text != nil {
		return jsonrpc2.NewStringID(*text)
	}
	return jsonrpc2.ID{}
}
