package rpc

import (
	"bytes"
	"encoding/json"

	"go.lsp.dev/jsonrpc2"
)

// decode parses a body, or refuses it with the error that JSON-RPC prescribes.
func decode(body []byte) (jsonrpc2.Message, error) {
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
