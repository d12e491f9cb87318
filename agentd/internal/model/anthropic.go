package model

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/anthropics/anthropic-sdk-go/v2"
	"github.com/anthropics/anthropic-sdk-go/v2/option"

	"ecls/agentd/internal/node"
	"ecls/internal/settings"
)

const defaultAnthropicModel = anthropic.ModelClaudeSonnet5_5

// anthropicChat is a conversation over the Messages API.
type anthropicChat struct {
	service anthropic.MessageService
	params  anthropic.MessageNewParams
}

func beginAnthropic(config settings.Agent, l *link) conversation {
	// A service, unlike a client, takes no key, profile or endpoint from the environment by itself.
	options := []option.RequestOption{
		option.WithBaseURL(l.url), option.WithHTTPClient(l), option.WithoutOpenTelemetry(),
		option.WithMaxRetries(maxRetries), option.WithRequestTimeout(requestTimeout),
	}
	if l.key != "" {
		options = append(options, option.WithAPIKey(l.key))
	}
	params := anthropic.MessageNewParams{
		Model:        config.Model,
		MaxTokens:    int64(config.MaxOutputTokens),
		OutputConfig: anthropic.OutputConfigParam{Effort: anthropic.OutputConfigEffort(config.Effort)},
		// This breakpoint caches the tool and the instructions for every branch.
		System: []anthropic.TextBlockParam{{Text: node.Instructions, CacheControl: anthropic.NewCacheControlEphemeralParam()}},
		Tools: []anthropic.ToolUnionParam{{OfTool: &anthropic.ToolParam{
			Name:        node.ToolName,
			Description: anthropic.String(node.ToolDescription),
			InputSchema: anthropic.ToolInputSchemaParam{Properties: node.SchemaProperties(), Required: []string{"intent"}},
		}}},
	}
	switch config.Thinking {
	case "adaptive":
		params.Thinking.OfAdaptive = &anthropic.ThinkingConfigAdaptiveParam{}
	case "budget":
		params.Thinking = anthropic.ThinkingConfigParamOfEnabled(int64(config.ThinkingTokens))
	}
	return &anthropicChat{service: anthropic.NewMessageService(options...), params: params}
}

func (c *anthropicChat) say(text string) {
	c.params.Messages = append(c.params.Messages, anthropic.NewUserMessage(anthropic.NewTextBlock(text)))
}

func (c *anthropicChat) answer(results []result) {
	blocks := make([]anthropic.ContentBlockParamUnion, len(results))
	for i, r := range results {
		blocks[i] = anthropic.NewToolResultBlock(r.id, r.text, r.malformed)
	}
	c.params.Messages = append(c.params.Messages, anthropic.NewUserMessage(blocks...))
}

func (c *anthropicChat) ask(ctx context.Context) (reply, error) {
	// A request may have four breakpoints, so the one at the end of the history moves with it.
	blocks := c.params.Messages[len(c.params.Messages)-1].OfUser.Content
	breakpoint := blocks[len(blocks)-1].GetCacheControl()
	*breakpoint = anthropic.NewCacheControlEphemeralParam()
	message, err := c.service.New(ctx, c.params)
	*breakpoint = anthropic.CacheControlEphemeralParam{}
	if refusal, ok := errors.AsType[*anthropic.Error](err); ok {
		return reply{}, statusError{refusal.StatusCode, refusal.RawJSON()}
	} else if err != nil {
		return reply{}, err
	}

	r := readMessage(message)
	if !r.cutOff && (len(r.calls) > 0 || r.text != "") {
		// Thinking blocks must go back untouched, and blank text must not go back.
		message.Content = slices.DeleteFunc(message.Content, func(block anthropic.ContentBlockUnion) bool {
			return block.Type == "text" && strings.TrimSpace(block.Text) == ""
		})
		c.params.Messages = append(c.params.Messages, message.ToParam())
	}
	return r, nil
}

func readMessage(message *anthropic.Message) reply {
	u := message.Usage
	r := reply{
		cutOff:  message.StopReason == anthropic.StopReasonMaxTokens,
		refused: message.StopReason == anthropic.StopReasonRefusal,
		full:    message.StopReason == anthropic.StopReasonModelContextWindowExceeded,
		usage:   usage{input: u.InputTokens, output: u.OutputTokens, cacheRead: u.CacheReadInputTokens, cacheWrite: u.CacheCreationInputTokens},
	}
	for _, block := range message.Content {
		switch block.Type {
		case "text":
			r.text += strings.TrimSpace(block.Text)
		case "tool_use":
			r.calls = append(r.calls, call{id: block.ID, tool: block.Name, arguments: string(block.Input)})
		}
	}
	return r
}
