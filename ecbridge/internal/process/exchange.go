package process

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"

	"ecls/ecbridge/internal/procfs"
	"ecls/internal/ec/reply"
)

const (
	// MaxReply is the most that the checker may print for one command.
	MaxReply = 64 << 20

	strictMode  = "check"
	undoTimeout = 30 * time.Second
	// An interrupt that is not obeyed is repeated this often, this many times.
	interruptPatience = 700 * time.Millisecond
	interruptTries    = 4
	healthPeriod      = 2 * time.Second
)

// The faults of a checker. Each leaves it broken.
var (
	ErrDied       = errors.New("the checker died")
	ErrServerDied = errors.New("Why3's server died")
	ErrFlood      = fmt.Errorf("the checker printed more than the limit of %d MB", MaxReply>>20)
	ErrMemory     = errors.New("the checker took more than half of this machine's memory")
	ErrOutOfStep  = errors.New("the checker fell out of step")
)

// exchange sends commands and reads everything that they print. A failed exchange returns what was read.
func (c *Checker) exchange(ctx context.Context, commands string) (reply.Reply, error) {
	if c.broken {
		return reply.Reply{}, ErrDied
	}
	c.markers++
	marker := fmt.Sprintf("%s_%d", c.secret, c.markers)
	defer c.unblockWhenDone(ctx)()

	// A checker that has died is found out by the read, which also gets its last words.
	if _, err := c.input.WriteString(commands + "\npragma " + marker + ".\n"); errors.Is(err, os.ErrDeadlineExceeded) {
		c.broken = true // Half a sentence is on its way.
		return reply.Reply{}, ctx.Err()
	}
	printed, err := c.readThrough(ctx, marker)
	if c.config.Restore != nil {
		printed = c.config.Restore(printed)
	}
	answer := reply.Parse(printed, c.secret)
	if err == nil {
		c.state = answer.State
	}
	return answer, err
}

// unblockWhenDone makes the pipes time out once ctx ends, until the returned function is called.
func (c *Checker) unblockWhenDone(ctx context.Context) func() {
	fired := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(fired)
		_ = c.input.SetWriteDeadline(time.Now())
		_ = c.output.SetReadDeadline(time.Now())
	})
	return func() {
		if !stop() {
			<-fired
			_ = c.input.SetWriteDeadline(time.Time{})
		}
	}
}

// readThrough reads up to the prompt that follows the warning about marker.
func (c *Checker) readThrough(ctx context.Context, marker string) (string, error) {
	var printed []byte
	warning, marked := []byte("`"+marker+"'"), false
	for lineStart, timedOut := 0, true; ; {
		if timedOut {
			_ = c.output.SetReadDeadline(time.Now().Add(healthPeriod))
			if ctx.Err() != nil {
				return string(printed), ctx.Err()
			}
		}
		piece, err := c.lines.ReadSlice('\n')
		printed, timedOut = append(printed, piece...), errors.Is(err, os.ErrDeadlineExceeded)
		switch line := printed[lineStart:]; {
		case len(printed) > MaxReply:
			return "", ErrFlood
		case timedOut && ctx.Err() == nil:
			if err := c.health(); err != nil {
				return "", err
			}
		case timedOut, errors.Is(err, bufio.ErrBufferFull):
		case err != nil:
			return string(printed), ErrDied
		case marked && bytes.HasSuffix(line, []byte("]>\n")):
			return string(printed), nil
		default:
			marked, lineStart = marked || bytes.Contains(line, warning), len(printed)
		}
	}
}

// health looks at a checker that has been silent for a while.
func (c *Checker) health() error {
	switch {
	case c.config.MemoryLimit > 0 && procfs.Resident(c.group()) > c.config.MemoryLimit:
		return ErrMemory
	case c.LostServer():
		return ErrServerDied
	}
	return nil
}

// LostServer reports whether Why3's server has died. EasyCrypt then says that the provers failed.
func (c *Checker) LostServer() bool { return procfs.HasDeadChild(c.group(), "why3server") }

// interrupt stops whatever is running and gets back in step. The signal may land in the command,
// after it, or in the middle of a later one, which EasyCrypt then drops. So it sends pragmas
// that are harmless to lose, and trusts only an exchange that ran with no signal under way.
func (c *Checker) interrupt() error {
	const restore = "pragma noop.\npragma silent.\npragma Proofs:check."
	var err error
	for range interruptTries {
		c.signal(syscall.SIGINT)
		if _, err = c.exchangeWithin(interruptPatience, restore); errors.Is(err, context.DeadlineExceeded) {
			continue
		} else if err != nil {
			return err
		}
		answer, err := c.exchangeWithin(interruptPatience, restore)
		if err != nil || answer.Failure == nil && answer.Mode == strictMode {
			return err
		}
	}
	return errors.Join(ErrOutOfStep, err)
}

func (c *Checker) exchangeWithin(limit time.Duration, commands string) (reply.Reply, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	return c.exchange(ctx, commands)
}
