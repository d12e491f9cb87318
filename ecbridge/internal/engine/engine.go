// Package engine keeps verdicts in step with the text of open files.
//
// Each edit of a [Document] makes a snapshot: a plan, and the verdicts that are already known for
// its items. One worker checks the item under the cursor, and others the rest. A verdict belongs
// to a key and not to a version, so work goes on for as long as its key is still in the plan.
// The engine knows no transport.
package engine

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sourcegraph/conc"
	"go.uber.org/zap"

	"ecls/compiler"
	"ecls/ecbridge/internal/cache"
	"ecls/ecbridge/internal/pool"
	"ecls/ecbridge/internal/project"
	"ecls/ecbridge/internal/provers"
)

// upkeepPeriod is how often open files look for changes on disk, for editors that report none, and store their verdicts.
const upkeepPeriod = 2 * time.Second

// Engine is shared by all documents and sessions.
type Engine struct {
	options   project.Options
	finder    *project.Finder
	pool      *pool.Pool
	slots     *slots
	workspace *compiler.Workspace

	life   context.Context
	end    context.CancelFunc
	tasks  conc.WaitGroup
	stored atomic.Bool

	mu        sync.Mutex
	files     map[string]*file
	documents map[*Document]bool
	// refusals holds why EasyCrypt would not start, so that it is not asked again at every edit.
	refusals map[pool.Key]error
	// replaced holds, by file, where other provers run than are named.
	replaced map[string][]provers.Replacement
}

// New returns an engine. It starts no process until there is work.
func New(options project.Options) *Engine {
	e := &Engine{
		options:   options,
		finder:    project.NewFinder(options),
		pool:      pool.New(pool.Options{Jobs: options.Jobs, Interactive: options.Interactive, Log: options.Log}),
		workspace: compiler.NewWorkspace(),
		files:     map[string]*file{},
		documents: map[*Document]bool{},
		refusals:  map[pool.Key]error{},
		replaced:  map[string][]provers.Replacement{},
	}
	e.slots = &slots{free: e.pool.Jobs()}
	e.life, e.end = context.WithCancel(context.Background())
	e.tasks.Go(e.keepUp)
	return e
}

// Close stops all work, stores the verdicts and ends every checker.
func (e *Engine) Close() {
	e.mu.Lock()
	e.end()
	e.mu.Unlock()
	e.pool.Close()
	e.tasks.Wait()
	for _, file := range e.openFiles() {
		e.store(file)
	}
	if e.stored.Load() && e.cacheDir() != "" {
		cache.Shrink(e.cacheDir(), cache.MaxBytes)
	}
}

// Workspace returns the index that all files share.
func (e *Engine) Workspace() *compiler.Workspace { return e.workspace }

// Setup returns what the file at path is checked with.
func (e *Engine) Setup(ctx context.Context, path string) *project.Setup {
	file := e.hold(path)
	defer e.drop(file)
	return file.setup(ctx)
}

// Doubt has every document look at the disk again, in its own time.
func (e *Engine) Doubt() {
	for _, d := range e.openDocuments() {
		d.change(func() { d.doubts++ })
	}
}

// Restart replaces every checker, looks for EasyCrypt again, and checks again whatever failed for want of time.
func (e *Engine) Restart() {
	e.spawn(func() {
		e.finder.Forget()
		e.pool.Restart()
		e.mu.Lock()
		clear(e.refusals)
		e.mu.Unlock()
		for _, file := range e.openFiles() {
			file.forget()
		}
		for _, document := range e.openDocuments() {
			document.refresh(true)
		}
	})
}

// spawn runs task until Close, unless that has already been called.
func (e *Engine) spawn(task func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.life.Err() == nil {
		e.tasks.Go(task)
	}
}

func (e *Engine) keepUp() {
	ticks := time.Tick(upkeepPeriod)
	for {
		select {
		case <-e.life.Done():
			return
		case <-ticks:
			e.Doubt()
			for _, file := range e.openFiles() {
				e.store(file)
			}
		}
	}
}

func (e *Engine) cacheDir() string {
	if e.options.NoCache {
		return ""
	}
	return e.options.CacheDir
}

// store only logs a failure: a full or read-only disk costs time, and nothing else.
func (e *Engine) store(file *file) {
	written, err := file.book.Save()
	if err != nil {
		e.options.Log.Warn("verdicts were not stored", zap.String("file", file.path), zap.Error(err))
	}
	e.stored.CompareAndSwap(false, written)
}

// hold returns what is shared by all work on the file at path. Each call needs a drop.
func (e *Engine) hold(path string) *file {
	e.mu.Lock()
	defer e.mu.Unlock()
	held := e.files[path]
	if held == nil {
		held = newFile(e, path)
		e.files[path] = held
	}
	held.holders++
	return held
}

func (e *Engine) drop(file *file) {
	e.mu.Lock()
	last := file.holders == 1
	e.mu.Unlock()
	if last {
		e.store(file)
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if file.holders--; file.holders == 0 {
		delete(e.files, file.path)
	}
}

func (e *Engine) openFiles() []*file {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Collect(maps.Values(e.files))
}

func (e *Engine) openDocuments() []*Document {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Collect(maps.Keys(e.documents))
}
