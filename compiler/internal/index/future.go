package index

import (
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
	"ecls/internal/stamp"
)

// kept is what the workspace remembers of one file.
type kept struct {
	stamp stamp.Stamp
	saved *source.Source
	// variants has one index for each way in which the file's requires resolve.
	variants []*File
	outlines outlines
}

// A future is what is kept of a file once its owner has brought that up to date.
type future struct {
	kept
	// owner is nil once done is closed. The workspace's lock guards it.
	owner *loader
	done  chan struct{}
}

// promise waits for the file's future, and replaces it by one that the caller must fulfil.
// So only those who need the same file wait for each other, and none indexes it twice.
func (l *loader) promise(path string) (known *kept, fulfil func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	last := l.files[path]
	for ; last != nil && last.owner != nil; last = l.files[path] {
		if last.needs(l) {
			return &kept{}, func() {}
		}
		l.awaited = last
		l.mu.Unlock()
		<-last.done
		l.mu.Lock()
		l.awaited = nil
	}
	next := &future{owner: l, done: make(chan struct{})}
	if l.files[path] = next; last != nil {
		next.kept = last.kept
	}
	return &next.kept, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		next.owner = nil
		close(next.done)
		if next.saved == nil && next.outlines == nil && l.files[path] == next {
			delete(l.files, path)
		}
	}
}

// needs reports whether the future waits for l, as it can when files require each other.
func (f *future) needs(l *loader) bool {
	for ; f != nil && f.owner != nil; f = f.owner.awaited {
		if f.owner == l {
			return true
		}
	}
	return false
}

// read returns what is on the disk, or nil.
func (k *kept) read(path string) *source.Source {
	now := stamp.Of(path)
	if k.saved != nil && k.stamp.StillIs(now) {
		return k.saved
	}
	file, _ := sourcefile.Read(path) // the checker says why a required file cannot be read
	if file == nil {
		*k = kept{}
		return nil
	}
	if k.saved == nil || k.saved.Text != file.Text {
		k.saved = source.New(file.Text)
	}
	k.stamp = now
	return k.saved
}
