package lsp

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

const (
	// maxMessage is the most that fits a message box.
	maxMessage = 4 << 10
	// maxLineMessage is the most that reads well when a client shows it as one line.
	maxLineMessage = 200
)

// tell shows a message to the user.
func (s *server) tell(kind protocol.MessageType, message string) {
	s.conn.Notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: asMessage(message)})
}

// tellOnce is tell for a fault that would otherwise come up at every keystroke.
func (s *server) tellOnce(kind protocol.MessageType, message string) {
	if _, told := s.told.LoadOrStore(message, true); !told {
		s.tell(kind, message)
	}
}

// asMessage fits a text to a message box. VS Code turns [label](command:…) in a
// message into a link that runs a command, and a message can quote source text.
func asMessage(text string) string {
	text, _ = cut(text, maxMessage)
	return strings.ReplaceAll(text, "](", "] (")
}

// cut shortens a text to about limit bytes, and says whether it did.
func cut(text string, limit int) (string, bool) {
	if len(text) <= limit {
		return text, false
	}
	return strings.ToValidUTF8(text[:limit], "") + "…", true
}

// showText shows a report of any length: in a document of its own where the client can open one.
func (s *server) showText(ctx context.Context, name, text string) {
	if s.client.Window.ShowDocument.Support && (len(text) > maxLineMessage || strings.Contains(text, "\n")) {
		var shown protocol.ShowDocumentResult
		path, err := s.writeReport(name, text)
		if err == nil {
			err = s.conn.Call(ctx, protocol.MethodWindowShowDocument, &protocol.ShowDocumentParams{URI: uri.File(path), TakeFocus: new(true)}, &shown)
		}
		if shown.Success {
			return
		}
		s.log.Info("showing a report as a message instead", zap.Error(err))
	}
	s.tell(protocol.MessageTypeInfo, text)
}

// writeReport writes a file that lasts as long as the server. Each report gets a
// new one, since an editor that has the last one open would ask about reloading it.
func (s *server) writeReport(name, text string) (string, error) {
	folder, err := s.reportFolder()
	if err != nil {
		return "", err
	}
	file, err := os.CreateTemp(folder, name+"-*.txt")
	if err != nil {
		return "", err
	}
	_, err = file.WriteString(text + "\n")
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return filepath.Clean(file.Name()), err
}

func (s *server) reportFolder() (folder string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.reports == "" {
		s.reports, err = os.MkdirTemp("", "ecls-reports-")
	}
	return s.reports, err
}
