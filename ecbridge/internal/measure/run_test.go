//go:build corpus || bench

package measure

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"ecls/compiler"
	"ecls/internal/ectest"
	"ecls/internal/sourcefile"
)

// outcome is a finished command.
type outcome struct {
	output  string
	status  int
	elapsed time.Duration
	// peak is the most memory that one of its processes held, in bytes on Linux.
	peak int64
}

func run(t *testing.T, input string, command ...string) outcome {
	t.Helper()
	process := exec.Command(command[0], command[1:]...)
	process.Stdin, process.Dir = strings.NewReader(input), t.TempDir()
	started := time.Now()
	output, err := process.CombinedOutput()
	if err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return outcome{string(output), process.ProcessState.ExitCode(), time.Since(started), process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss << 10}
}

// subject is a copy of a file, outside any project, which finds its requires beside the original.
type subject struct {
	name, path string
	flags      []string
	src        *compiler.Source
}

// provers are those in $PROVERS, or else EasyCrypt's default ones.
func provers() []string { return strings.Fields(os.Getenv("PROVERS")) }

func copyOf(t *testing.T, original string) *subject {
	saved, err := sourcefile.Read(original)
	if err != nil {
		t.Fatal(err)
	}
	s := &subject{name: filepath.Base(original), path: filepath.Join(t.TempDir(), filepath.Base(original)), flags: []string{"-I", filepath.Dir(original)}}
	for _, prover := range provers() {
		s.flags = append(s.flags, "-p", prover)
	}
	s.save(t, compiler.NewSource(saved.Text))
	return s
}

func (s *subject) save(t *testing.T, src *compiler.Source) {
	s.src = src
	if err := os.WriteFile(s.path, []byte(src.Text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// proverTimeout, in seconds, is the same for ecls and for EasyCrypt.
const proverTimeout = "10"

func (s *subject) compile(t *testing.T) outcome {
	return run(t, "", append([]string{ectest.Live(t), "compile", "-script", "-no-eco", "-timeout", proverTimeout, s.path}, s.flags...)...)
}

func (s *subject) check(t *testing.T, flags ...string) outcome {
	program := filepath.Join(ectest.Root(), "bin", "ecls")
	return run(t, "", append(append([]string{program, "check", "--easycrypt", ectest.Live(t), "--timeout", proverTimeout, s.path}, s.flags...), flags...)...)
}
