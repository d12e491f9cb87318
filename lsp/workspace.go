package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"ecls/ecbridge"
	"ecls/lsp/internal/rpc"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

const (
	// settingsPatience is long, since an editor that is starting up is slow to answer.
	settingsPatience = 10 * time.Second
	// maxFileEvents bounds the work on the read loop after a checkout. The bridge finds the rest by itself.
	maxFileEvents = 16
)

// An engine is a bridge for one choice of provers. A new choice gets a new engine,
// while the old one lives on until its searches have ended.
type engine struct {
	bridge   *ecbridge.Bridge
	options  ecbridge.Options
	searches sync.WaitGroup
}

// bridgeOptions runs under the lock, as does startEngine.
func (s *server) bridgeOptions() ecbridge.Options {
	options := s.options.Bridge
	options.Interactive, options.NoProcess = true, s.staticOnly
	if len(s.settings.provers) > 0 {
		options.Provers = s.settings.provers
	}
	if s.settings.timeout > 0 {
		options.Timeout = int(math.Ceil(s.settings.timeout.Seconds()))
	}
	return options
}

func (s *server) startEngine() *engine {
	e := &engine{options: s.bridgeOptions()}
	e.bridge = ecbridge.New(e.options)
	for _, folder := range s.folders {
		e.bridge.Workspace().AddRoot(folder)
	}
	return e
}

// retire closes an engine once its searches have ended.
func (e *engine) retire() {
	e.searches.Wait()
	e.bridge.Close()
}

func (s *server) currentEngine() *engine {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.engine
}

func (s *server) bridge() *ecbridge.Bridge { return s.currentEngine().bridge }

func (s *server) currentSettings() editorSettings {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.settings
}

type configurationParams struct {
	Settings json.RawMessage `json:"settings"`
}

func (s *server) didChangeConfiguration(params configurationParams) (any, error) {
	s.reconfigure(params.Settings)
	return nil, nil
}

// awaitSettings returns once every change of the settings so far has been applied.
func (s *server) awaitSettings(ctx context.Context) error {
	s.mu.Lock()
	configured := s.configured
	s.mu.Unlock()
	select {
	case <-configured:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-s.life.Done():
		return rpc.ErrClosed
	}
}

// reconfigure applies the settings that the client pushed, or better those that it gives on request.
func (s *server) reconfigure(pushed json.RawMessage) {
	s.mu.Lock()
	previous, done := s.configured, make(chan struct{})
	s.configured = done
	s.mu.Unlock()
	s.spawn(func(ctx context.Context) {
		defer close(done)
		<-previous
		settings, initialProblems := defaultSettings().overlay(s.initial)
		settings, problems := settings.overlay(s.pullSettings(ctx, pushed))
		s.applySettings(settings)
		if err := errors.Join(initialProblems, problems); err != nil {
			s.tellOnce(protocol.MessageTypeWarning, "ecls: "+err.Error())
		}
	})
}

func (s *server) pullSettings(ctx context.Context, pushed json.RawMessage) json.RawMessage {
	if !s.client.Workspace.Configuration {
		return pushed
	}
	var sections []json.RawMessage
	params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(settingsSection)}}}
	ctx, cancel := context.WithTimeout(ctx, settingsPatience)
	defer cancel()
	if err := s.conn.Call(ctx, protocol.MethodWorkspaceConfiguration, params, &sections); err != nil {
		s.log.Info("the editor gave no settings", zap.Error(err))
	}
	if len(sections) == 0 || len(flattenSettings(sections[0])) == 0 {
		return pushed
	}
	return sections[0]
}

func (s *server) applySettings(settings editorSettings) {
	s.mu.Lock()
	defer s.mu.Unlock()
	modeChanged := settings.mode != s.settings.mode
	s.settings, s.checking = settings, true
	wanted, old := s.bridgeOptions(), s.engine
	replaced := !slices.Equal(wanted.Provers, old.options.Provers) || wanted.Timeout != old.options.Timeout
	if replaced {
		s.engine = s.startEngine()
		s.retiring.Go(old.retire)
	}
	for _, doc := range s.documents {
		if modeChanged {
			doc.setMode(settings.mode)
		}
		if replaced || doc.checker == nil {
			s.attach(doc)
		}
	}
	s.refreshSoon()
}

type workspaceFolder struct {
	URI documentURI `json:"uri"`
}

func folderPaths(folders []workspaceFolder) []string {
	var paths []string
	for _, folder := range folders {
		if key, err := folder.URI.key(); err == nil && key.IsFile() {
			paths = append(paths, pathOf(key, ""))
		}
	}
	return paths
}

type foldersParams struct {
	Event struct {
		Added   []workspaceFolder `json:"added"`
		Removed []workspaceFolder `json:"removed"`
	} `json:"event"`
}

func (s *server) didChangeFolders(params foldersParams) (any, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	workspace := s.engine.bridge.Workspace()
	for _, path := range folderPaths(params.Event.Removed) {
		s.folders = slices.DeleteFunc(s.folders, func(folder string) bool { return folder == path })
		workspace.RemoveRoot(path)
	}
	for _, path := range folderPaths(params.Event.Added) {
		s.folders = append(s.folders, path)
		workspace.AddRoot(path)
	}
	return nil, nil
}

type watchedFilesParams struct {
	Changes []address `json:"changes"`
}

func (s *server) didChangeFiles(params watchedFilesParams) (any, error) {
	for _, change := range params.Changes[:min(len(params.Changes), maxFileEvents)] {
		if _, err := s.didSave(change); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

func (s *server) didSave(saved address) (any, error) {
	key, err := saved.uri().key()
	if err == nil {
		s.bridge().FileChanged(pathOf(key, s.root))
	}
	return nil, err
}
