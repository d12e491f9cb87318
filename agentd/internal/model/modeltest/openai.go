package modeltest

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"ecls/agentd/internal/node"
)

// openAI is the Chat Completions API, with the stricter habits of local servers.
type openAI struct{}

type openAIRequest struct {
	Model string
	Tools []struct {
		Type     string
		Function struct{ Parameters struct{ Type string } }
	}
	Messages []struct {
		Role, Content string
		CallID        string `json:"tool_call_id"`
		Calls         []struct {
			ID, Type string
			Function struct{ Arguments string }
		} `json:"tool_calls"`
	}
}

func (openAI) read(r *http.Request, body []byte) (Request, error) {
	var o openAIRequest
	err := json.Unmarshal(body, &o)
	switch {
	case err != nil:
		return Request{}, err
	case r.URL.Path != "/chat/completions" || r.Header.Get("Authorization") != "Bearer "+Key:
		return Request{}, errors.New("the path or the key is wrong")
	case o.Model == "" || len(o.Tools) != 1 || o.Tools[0].Type != "function" || o.Tools[0].Function.Parameters.Type != "object":
		return Request{}, errors.New("model and a function with an object schema are required")
	}
	return o.readMessages()
}

func (o openAIRequest) readMessages() (Request, error) {
	var request Request
	var unanswered []string
	for i, message := range o.Messages {
		switch {
		case message.Role == "tool" && slices.Contains(unanswered, message.CallID):
			unanswered = slices.DeleteFunc(unanswered, func(id string) bool { return id == message.CallID })
			request.News = append(request.News, message.Content)
		case message.Role == "tool" || len(unanswered) > 0:
			return request, fmt.Errorf("message %d: each tool call must be followed by exactly one tool message", i)
		case message.Content == "" && len(message.Calls) == 0:
			return request, fmt.Errorf("message %d has neither content nor tool calls", i)
		case message.Role == "assistant":
			request.Replies, request.News = request.Replies+1, nil
		case message.Role == "user":
			request.First, request.News = cmp.Or(request.First, message.Content), append(request.News, message.Content)
		}
		for _, call := range message.Calls {
			if call.ID == "" || slices.Contains(unanswered, call.ID) || call.Type != "function" || !json.Valid([]byte(call.Function.Arguments)) {
				return request, fmt.Errorf("message %d has a tool call with no id of its own, or with arguments that are not JSON", i)
			}
			unanswered = append(unanswered, call.ID)
		}
	}
	if len(unanswered) > 0 {
		return request, fmt.Errorf("the tool calls %v have no answer", unanswered)
	}
	return request, nil
}

func (openAI) write(number int, r Reply) any {
	var calls []object
	finish := "stop"
	for _, arguments := range r.Calls {
		// Every call of a reply gets the same id, as from some local servers.
		calls = append(calls, object{
			"id": callID(number, 0), "type": "function",
			"function": object{"name": cmp.Or(r.Tool, node.ToolName), "arguments": arguments},
		})
		finish = "tool_calls"
	}
	if r.CutOff {
		finish = "length"
	}
	return object{
		"id": "chat", "object": "chat.completion", "model": "scripted",
		"choices": []object{{"finish_reason": finish, "message": object{"role": "assistant", "content": r.Text, "tool_calls": calls}}},
		"usage":   object{"prompt_tokens": r.Input + r.Cached, "completion_tokens": 10, "prompt_tokens_details": object{"cached_tokens": r.Cached}},
	}
}
