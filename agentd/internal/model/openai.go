package model

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"

	"ecls/agentd/internal/node"
	"ecls/internal/settings"
)

const defaultOpenAIModel = openai.ChatModelGPT5_5

// openAIChat is a conversation over Chat Completions, the API that compatible servers have in common.
type openAIChat struct {
	service openai.ChatCompletionService
	params  openai.ChatCompletionNewParams
}

func beginOpenAI(config settings.Agent, l *link) conversation {
	// A service, unlike a client, takes no key or endpoint from the environment by itself.
	options := []option.RequestOption{
		option.WithBaseURL(l.url), option.WithHTTPClient(l),
		option.WithMaxRetries(maxRetries), option.WithMaxRetryDelay(requestTimeout), option.WithRequestTimeout(requestTimeout),
	}
	if l.key != "" {
		options = append(options, option.WithAPIKey(l.key))
	}
	return &openAIChat{service: openai.NewChatCompletionService(options...), params: openai.ChatCompletionNewParams{
		Model:               config.Model,
		MaxCompletionTokens: openai.Int(int64(config.MaxOutputTokens)),
		ReasoningEffort:     openai.ReasoningEffort(config.Effort),
		Messages:            []openai.ChatCompletionMessageParamUnion{openai.SystemMessage(node.Instructions)},
		Tools: []openai.ChatCompletionToolUnionParam{openai.ChatCompletionFunctionTool(openai.FunctionDefinitionParam{
			Name:        node.ToolName,
			Description: openai.String(node.ToolDescription),
			Parameters:  openai.FunctionParameters{"type": "object", "properties": node.SchemaProperties(), "required": []string{"intent"}},
		})},
	}}
}

func (c *openAIChat) say(text string) {
	c.params.Messages = append(c.params.Messages, openai.UserMessage(text))
}

func (c *openAIChat) answer(results []result) {
	for _, r := range results {
		c.params.Messages = append(c.params.Messages, openai.ToolMessage(r.text, r.id))
	}
}

func (c *openAIChat) ask(ctx context.Context) (reply, error) {
	completion, err := c.service.New(ctx, c.params)
	if refusal, ok := errors.AsType[*openai.Error](err); ok {
		// Compatible servers shape their errors as they like, so take the whole body.
		body, _ := io.ReadAll(refusal.Response.Body)
		return reply{}, statusError{refusal.StatusCode, string(body)}
	} else if err != nil {
		return reply{}, err
	}
	r := readCompletion(completion)
	if !r.cutOff && (len(r.calls) > 0 || r.text != "") {
		c.params.Messages = append(c.params.Messages, assistantMessage(r))
	}
	return r, nil
}

func readCompletion(completion *openai.ChatCompletion) reply {
	u, cache := completion.Usage, completion.Usage.PromptTokensDetails
	r := reply{usage: usage{
		input:  u.PromptTokens - cache.CachedTokens - cache.CacheWriteTokens,
		output: u.CompletionTokens, cacheRead: cache.CachedTokens, cacheWrite: cache.CacheWriteTokens,
	}}
	if len(completion.Choices) == 0 {
		return r
	}
	choice := completion.Choices[0]
	r.text, r.cutOff = strings.TrimSpace(choice.Message.Content), choice.FinishReason == "length"
	r.refused = choice.Message.Refusal != "" || choice.FinishReason == "content_filter"
	for _, toolCall := range choice.Message.ToolCalls {
		c := call{id: toolCall.ID, tool: toolCall.Function.Name, arguments: toolCall.Function.Arguments}
		// Some local servers leave ids out or repeat them, and a result needs one of its own.
		if c.id == "" || slices.ContainsFunc(r.calls, func(other call) bool { return other.id == c.id }) {
			c.id = "call_" + rand.Text()
		}
		r.calls = append(r.calls, c)
	}
	return r
}

func assistantMessage(r reply) openai.ChatCompletionMessageParamUnion {
	var message openai.ChatCompletionAssistantMessageParam
	if r.text != "" {
		message.Content.OfString = openai.String(r.text)
	}
	for _, c := range r.calls {
		// Local servers parse the history's arguments, and would refuse every later request.
		if !json.Valid([]byte(c.arguments)) {
			c.arguments = "{}"
		}
		message.ToolCalls = append(message.ToolCalls, openai.ChatCompletionMessageToolCallUnionParam{
			OfFunction: &openai.ChatCompletionMessageFunctionToolCallParam{
				ID:       c.id,
				Function: openai.ChatCompletionMessageFunctionToolCallFunctionParam{Name: c.tool, Arguments: c.arguments},
			},
		})
	}
	return openai.ChatCompletionMessageParamUnion{OfAssistant: &message}
}
