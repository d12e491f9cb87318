package queue

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	transferTimeout = time.Minute
	// A blob is stored again when it is this old, so that it cannot expire under a job.
	blobRefresh = blobLife - messageLife - 2*time.Hour
	// A connection believes for this long that the server still has a blob.
	uploadMemory = time.Hour
)

// Digest is the name under which content is stored.
func Digest(content string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(content))) }

type upload struct {
	sync.Mutex
	seen time.Time
}

// putBlob stores content unless the server has it.
func (c *Conn) putBlob(ctx context.Context, digest, content string) error {
	entry, _ := c.uploads.LoadOrStore(digest, &upload{})
	known := entry.(*upload)
	known.Lock()
	defer known.Unlock()
	if time.Since(known.seen) < uploadMemory {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, transferTimeout)
	defer cancel()
	info, err := c.blobs.GetInfo(ctx, digest)
	if errors.Is(err, jetstream.ErrObjectNotFound) || err == nil && time.Since(info.ModTime) > blobRefresh {
		_, err = c.blobs.PutString(ctx, digest, content)
	}
	if err == nil {
		known.seen = time.Now()
	}
	return err
}

// Blob returns the content that has this digest. It waits out a restart of the server.
func (c *Conn) Blob(ctx context.Context, digest string) (string, error) {
	const tries = 3
	for failures := 0; ; {
		limited, cancel := context.WithTimeout(ctx, transferTimeout)
		content, err := c.blobs.GetString(limited, digest)
		cancel()
		switch {
		case err == nil && Digest(content) == digest:
			return content, nil
		case err == nil:
			return "", fmt.Errorf("the object %.16s on the server is not what its name says", digest)
		case c.nats.IsConnected():
			failures++
		}
		if failures == tries || !c.pause(ctx) {
			return "", fmt.Errorf("cannot read the object %.16s from the server: %w", digest, err)
		}
	}
}
