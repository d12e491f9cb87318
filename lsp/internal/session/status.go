package session

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ecls/ecbridge"
	"ecls/lsp/internal/client"
)

const (
	methodStatus = "$/easycrypt/status"
	// statusPause spaces out what the client hears about all documents together.
	statusPause = 100 * time.Millisecond
	// quietCheck is how long checking may take before it gets a progress bar.
	quietCheck = 500 * time.Millisecond
)

// A standing is how far the checking of one document has come.
type standing struct {
	// left counts the bytes that are still to be checked.
	left  int
	fault error
}

type status struct {
	State   string `json:"state"`
	Message string `json:"message"`
}

func (s *Session) noteActivity(doc *Document, report *ecbridge.Report) {
	now := standing{fault: report.Fault}
	for _, span := range slices.Concat(report.Running, report.Pending) {
		now.left += span.End - span.Start
	}
	s.mu.Lock()
	doc.standing = now
	s.mu.Unlock()
	if report.Done {
		s.staleViews.Store(true)
	}
	s.activity.raise()
}

// status sums up all documents, with the share of the unfinished ones that has been checked.
func (s *Session) status() (summary status, percentage int) {
	if s.staticOnly {
		return status{"static", "Static features only: no proof is checked."}, 0
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	var names, faults []string
	left, size := 0, 0
	for _, doc := range s.documents {
		if doc.standing.fault != nil {
			faults = append(faults, doc.standing.fault.Error())
		} else if doc.standing.left > 0 {
			names = append(names, filepath.Base(doc.current.Path))
			left, size = left+doc.standing.left, size+max(len(doc.current.Src.Text), doc.standing.left)
		}
	}
	slices.Sort(names)
	switch {
	case len(names) > 0:
		return status{"checking", strings.Join(names, ", ")}, 100 - 100*left/size
	case len(faults) > 0:
		return status{"unavailable", slices.Min(faults)}, 0
	}
	return status{State: "idle"}, 0
}

// followActivity keeps the client's status, progress bar, lenses and hints up to date.
func (s *Session) followActivity(ctx context.Context) {
	var last status
	var bar checkingBar
	for ctx.Err() == nil {
		now, percentage := s.status()
		if now != last {
			last = now
			s.Client.Notify(methodStatus, now)
		}
		bar.follow(ctx, s, now, percentage)
		if s.staleViews.Swap(false) {
			s.Client.RefreshViews(ctx)
		}
		pause(ctx, statusPause)
		if now.State != "checking" {
			select {
			case <-s.activity:
			case <-ctx.Done():
			}
		}
	}
}

func pause(ctx context.Context, duration time.Duration) {
	select {
	case <-time.After(duration):
	case <-ctx.Done():
	}
}

// A checkingBar is the progress bar of one stretch of checking.
type checkingBar struct {
	since time.Time
	begun bool
	bar   *client.Work
	// percentage never falls, as the protocol asks.
	percentage int
}

func (b *checkingBar) follow(ctx context.Context, s *Session, now status, percentage int) {
	switch {
	case now.State != "checking":
		b.bar.End("")
		*b = checkingBar{}
	case b.since.IsZero():
		b.since = time.Now()
	case time.Since(b.since) > quietCheck:
		b.percentage = max(b.percentage, percentage)
		if !b.begun {
			b.begun, b.bar = true, s.Client.BeginWork(ctx, "Checking", nil)
		}
		b.bar.Report(now.Message, b.percentage)
	}
}

// RefreshViews soon has the client ask again for lenses and hints.
func (s *Session) RefreshViews() {
	s.staleViews.Store(true)
	s.activity.raise()
}
