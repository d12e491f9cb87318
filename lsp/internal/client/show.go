package client

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

const (
	// maxMessage is the most that fits a message box.
	maxMessage = 4 << 10
	// MaxLineMessage is the most that reads well when a client shows it as one line.
	MaxLineMessage = 200
)

// Tell shows a message to the user.
func (c *Client) Tell(kind protocol.MessageType, message string) {
	c.conn.Notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: asMessage(message)})
}

// TellOnce is tell for a fault that would otherwise come up at every keystroke.
func (c *Client) TellOnce(kind protocol.MessageType, message string) {
	c.TellOnceAbout(message, kind, message)
}

// TellOnceAbout shows only the first message on a topic.
func (c *Client) TellOnceAbout(topic string, kind protocol.MessageType, message string) {
	if _, told := c.told.LoadOrStore(topic, true); !told {
		c.Tell(kind, message)
	}
}

// ForgetTold has TellOnce show each message again.
func (c *Client) ForgetTold() { c.told.Clear() }

// Choose puts a warning to the user, and returns the choice that was made, if any.
func (c *Client) Choose(ctx context.Context, message string, choices []string) string {
	question := &protocol.ShowMessageRequestParams{Type: protocol.MessageTypeWarning, Message: asMessage(message)}
	for _, choice := range choices {
		question.Actions = append(question.Actions, protocol.MessageActionItem{Title: choice})
	}
	var answer *protocol.MessageActionItem
	if c.conn.Call(ctx, protocol.MethodWindowShowMessageRequest, question, &answer) != nil || answer == nil {
		return ""
	}
	return answer.Title
}

// asMessage fits a text to a message box. VS Code turns [label](command:…) in a
// message into a link that runs a command, and a message can quote source text.
func asMessage(message string) string {
	message, _ = text.Cut(message, maxMessage)
	return strings.ReplaceAll(message, "](", "] (")
}

// ShowText shows a report of any length: in a document of its own where the client can open one.
func (c *Client) ShowText(ctx context.Context, name, text string) {
	if c.Window.ShowDocument.Support && (len(text) > MaxLineMessage || strings.Contains(text, "\n")) {
		var shown protocol.ShowDocumentResult
		path, err := c.writeReport(name, text)
		if err == nil {
			err = c.conn.Call(ctx, protocol.MethodWindowShowDocument, &protocol.ShowDocumentParams{URI: uri.File(path), TakeFocus: new(true)}, &shown)
		}
		if shown.Success {
			return
		}
		c.log.Info("showing a report as a message instead", zap.Error(err))
	}
	c.Tell(protocol.MessageTypeInfo, text)
}

// writeReport writes a file that lasts as long as the server. Each report gets a
// new one, since an editor that has the last one open would ask about reloading it.
func (c *Client) writeReport(name, report string) (string, error) {
	file, err := os.CreateTemp("", "ecls-"+name+"-*.txt")
	if err != nil {
		return "", err
	}
	c.reports.Store(file.Name(), true)
	_, err = file.WriteString(report + "\n")
	return filepath.Clean(file.Name()), errors.Join(err, file.Close())
}

// RemoveReports removes the files that ShowText wrote.
func (c *Client) RemoveReports() {
	for path := range c.reports.Range {
		_ = os.Remove(path.(string)) // It is in the temporary folder, which is swept anyway.
	}
}
