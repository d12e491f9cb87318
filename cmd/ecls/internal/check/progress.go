package check

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/sourcegraph/conc"

	"ecls/internal/terminal"
)

// redrawPeriod is also how long a check runs before the bar first shows.
const redrawPeriod = 400 * time.Millisecond

// progress is a bar over the bytes of all files. It draws only on a terminal.
type progress struct {
	stop    chan struct{}
	drawing conc.WaitGroup

	mu          sync.Mutex
	bar         *progressbar.ProgressBar
	drawn       bool
	total, done int64
	open        []*followed
}

type followed struct {
	path    string
	checked int
}

func newProgress(out io.Writer) *progress {
	p := &progress{stop: make(chan struct{})}
	if !terminal.Is(out) {
		return p
	}
	p.bar = progressbar.NewOptions64(1, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(30),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true), progressbar.OptionShowDescriptionAtLineEnd())
	p.drawing.Go(func() {
		for ticks := time.Tick(redrawPeriod); ; {
			select {
			case <-p.stop:
				return
			case <-ticks:
				p.draw()
			}
		}
	})
	return p
}

func (p *progress) expect(path string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if info, err := os.Stat(path); err == nil {
		p.total += info.Size()
	}
}

// follow counts a file's progress until done is called. onProgress is nil if there is no bar.
func (p *progress) follow(path string, size int) (onProgress func(left int), done func()) {
	if p.bar == nil {
		return nil, func() {}
	}
	entry := &followed{path: path}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.open = append(p.open, entry)
	onProgress = func(left int) {
		p.mu.Lock()
		defer p.mu.Unlock()
		entry.checked = size - left
	}
	return onProgress, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.open = slices.DeleteFunc(p.open, func(other *followed) bool { return other == entry })
		p.done += int64(size)
	}
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.open) == 0 {
		return
	}
	done := p.done
	for _, entry := range p.open {
		done += int64(entry.checked)
	}
	// One more than the total, since a bar that has once been full is not drawn again.
	p.bar.ChangeMax64(p.total + 1)
	_ = p.bar.Set64(min(done, p.total))
	p.bar.Describe(terminal.Safe(filepath.Base(p.open[0].path)))
	p.drawn = true
}

// pause takes the bar away while show runs.
func (p *progress) pause(show func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.drawn {
		_ = p.bar.Clear()
		p.drawn = false
	}
	show()
}

func (p *progress) close() {
	close(p.stop)
	p.drawing.Wait()
	p.pause(func() {})
}
