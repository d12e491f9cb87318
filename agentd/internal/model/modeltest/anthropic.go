package modeltest

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"ecls/agentd/internal/node"
)

// anthropic is the Messages API.
type anthropic struct{}

type anthropicRequest struct {
	Model     string
	MaxTokens int `json:"max_tokens"`
	Thinking  struct {
		Type   string
		Budget int `json:"budget_tokens"`
	}
	Tools []struct {
		Name   string
		Schema struct{ Type string } `json:"input_schema"`
	}
	Messages []struct {
		Role    string
		Content []block
	}
}

type block struct {
	Type, Text, ID, Thinking, Signature string
	ToolUseID                           string `json:"tool_use_id"`
	Content                             []block
	CacheControl                        *struct{} `json:"cache_control"`
}

const thought = "Let me see."

func (anthropic) read(r *http.Request, body []byte) (Request, error) {
	var a anthropicRequest
	err := json.Unmarshal(body, &a)
	switch {
	case err != nil:
		return Request{}, err
	case r.URL.Path != "/v1/messages" || r.Header.Get("Authorization") != "Bearer "+Key || r.Header.Get("Anthropic-Version") == "":
		return Request{}, errors.New("the path, the key or the version header is wrong")
	case a.Model == "" || a.MaxTokens < 1 || len(a.Tools) != 1 || a.Tools[0].Schema.Type != "object":
		return Request{}, errors.New("model, max_tokens and a tool with an object schema are required")
	case a.Thinking.Type == "enabled" && (a.Thinking.Budget < 1024 || a.Thinking.Budget >= a.MaxTokens):
		return Request{}, errors.New("budget_tokens must be at least 1024 and below max_tokens")
	case bytes.Count(body, []byte(`"cache_control"`)) > 4:
		return Request{}, errors.New("at most 4 blocks may have cache_control")
	case len(a.Messages) == 0 || a.Messages[0].Role != "user" || a.Messages[len(a.Messages)-1].Role != "user":
		return Request{}, errors.New("the first and the last message must be the user's")
	}
	return a.readMessages()
}

func (a anthropicRequest) readMessages() (Request, error) {
	var request Request
	var unanswered []string
	var last block
	for i, message := range a.Messages {
		if len(message.Content) == 0 {
			return request, fmt.Errorf("message %d is empty", i)
		}
		if message.Role == "assistant" {
			request.Replies, request.News = request.Replies+1, nil
			if first := message.Content[0]; first.Thinking != thought || first.Signature != "signed" {
				return request, fmt.Errorf("message %d does not start with its thinking block, unchanged", i)
			}
		}
		var calls []string
		for _, last = range message.Content {
			switch {
			case last.Type == "tool_result" && slices.Contains(unanswered, last.ToolUseID):
				unanswered = slices.DeleteFunc(unanswered, func(id string) bool { return id == last.ToolUseID })
				request.News = append(request.News, last.Content[0].Text)
			case last.Type == "tool_result" || len(unanswered) > 0:
				return request, fmt.Errorf("message %d must start with one tool_result for each tool_use before it, and have no other", i)
			case last.Type == "tool_use":
				calls = append(calls, last.ID)
			case last.Type == "text" && strings.TrimSpace(last.Text) == "":
				return request, fmt.Errorf("message %d has a blank text block", i)
			case message.Role == "user":
				request.First, request.News = cmp.Or(request.First, last.Text), append(request.News, last.Text)
			}
		}
		if len(unanswered) > 0 {
			return request, fmt.Errorf("message %d has no tool_result for %v", i, unanswered)
		}
		unanswered = calls
	}
	if last.CacheControl == nil {
		return request, errors.New("the history is not marked for the cache")
	}
	return request, nil
}

func (anthropic) write(number int, r Reply) any {
	content := []object{{"type": "thinking", "thinking": thought, "signature": "signed"}, {"type": "text", "text": r.Text + "\n"}}
	stop := "end_turn"
	for i, arguments := range r.Calls {
		var input any = json.RawMessage(arguments)
		if !json.Valid([]byte(arguments)) {
			input = object{"unreadable": arguments} // This API only ever sends an object.
		}
		content = append(content, object{"type": "tool_use", "id": callID(number, i), "name": cmp.Or(r.Tool, node.ToolName), "input": input})
		stop = "tool_use"
	}
	if r.CutOff {
		stop = "max_tokens"
	}
	return object{
		"id": "msg", "type": "message", "role": "assistant", "model": "scripted", "content": content, "stop_reason": stop,
		"usage": object{"input_tokens": r.Input, "cache_read_input_tokens": r.Cached, "output_tokens": 10},
	}
}
