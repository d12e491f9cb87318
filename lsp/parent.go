package lsp

import (
	"context"
	"errors"
	"syscall"
	"time"
)

const editorPollInterval = time.Second

// watchEditor ends the server when the editor's process does. The end of the
// input usually says so first, but not if the editor's children inherited the pipe.
func (s *server) watchEditor(ctx context.Context, pid int) {
	// An id that names no process now belongs to another machine or container.
	if pid <= 0 || !isAlive(pid) {
		return
	}
	for isAlive(pid) {
		select {
		case <-time.After(editorPollInterval):
		case <-ctx.Done():
			return
		}
	}
	s.disconnect()
}

// isAlive sends the null signal, which only asks.
func isAlive(pid int) bool { return !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
