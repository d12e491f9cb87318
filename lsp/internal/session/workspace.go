package session

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"ecls/lsp/internal/client"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

type configurationParams struct {
	Settings json.RawMessage `json:"settings"`
}

// DidChangeConfiguration applies new settings.
func (s *Session) DidChangeConfiguration(params configurationParams) (any, error) {
	s.reconfigure(params.Settings)
	return nil, nil
}

// reconfigure applies the settings that the client pushed, or better those that it gives on request.
func (s *Session) reconfigure(pushed json.RawMessage) {
	s.queue(func(ctx context.Context) {
		settings, initialProblems := client.DefaultSettings().Overlay(s.initial)
		settings, problems := settings.Overlay(s.Client.PullSettings(ctx, pushed))
		s.applySettings(settings)
		if err := errors.Join(initialProblems, problems); err != nil {
			s.Client.TellOnce(protocol.MessageTypeWarning, "ecls: "+err.Error())
		}
	})
}

func (s *Session) applySettings(wanted client.Settings) {
	s.mu.Lock()
	defer s.mu.Unlock()
	modeChanged := wanted.Mode != s.settings.Mode
	s.settings, s.checking = wanted, true
	options, old := s.bridgeOptions(), s.engine
	replaced := !slices.Equal(options.Provers, old.options.Provers) || options.Timeout != old.options.Timeout
	if replaced {
		s.engine = s.startEngine()
		s.retiring.Go(old.retire)
	}
	for _, doc := range s.documents {
		if modeChanged {
			doc.setMode(wanted.Mode)
		}
		if replaced || doc.checker == nil {
			s.attach(doc)
		}
	}
	s.RefreshViews()
}

// FolderPaths returns the paths of those folders that are on the disk.
func FolderPaths(folders []text.Address) []string {
	var paths []string
	for _, folder := range folders {
		if key, err := folder.URI.Key(); err == nil && key.IsFile() {
			paths = append(paths, text.PathOf(key, ""))
		}
	}
	return paths
}

type foldersParams struct {
	Event struct {
		Added   []text.Address `json:"added"`
		Removed []text.Address `json:"removed"`
	} `json:"event"`
}

// DidChangeFolders changes where references and symbols are searched.
func (s *Session) DidChangeFolders(params foldersParams) (any, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, path := range FolderPaths(params.Event.Removed) {
		s.folders = slices.DeleteFunc(s.folders, func(folder string) bool { return folder == path })
		s.engine.Workspace().RemoveRoot(path)
	}
	for _, path := range FolderPaths(params.Event.Added) {
		s.folders = append(s.folders, path)
		s.engine.Workspace().AddRoot(path)
	}
	return nil, nil
}

// DidChangeFiles has the bridge look at the disk. One look serves all the events before it starts.
func (s *Session) DidChangeFiles(struct{}) (any, error) {
	if !s.staleFiles.Swap(true) {
		s.queue(func(context.Context) {
			s.staleFiles.Store(false)
			s.Bridge().FileChanged("")
		})
	}
	return nil, nil
}
