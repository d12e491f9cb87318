package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecls/ecbridge"
	"ecls/internal/ectest"
	"ecls/lsp/internal/fake"
	"ecls/lsp/internal/feature"
	"ecls/lsp/internal/text"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/goleak"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"go.uber.org/zap/zaptest"
)

// TestMain keeps the tests away from the user's own settings, keys and caches, and fails them if a goroutine is left.
func TestMain(m *testing.M) {
	if os.Getenv(toyVariable) != "" {
		runToy(os.Args[1:])
		return
	}
	home, err := os.MkdirTemp("", "ecls-lsp-test-")
	if err == nil {
		err = errors.Join(os.WriteFile(filepath.Join(home, "settings.toml"), []byte("version = 1\n"), 0o600),
			os.Setenv("ECLS_SETTINGS", filepath.Join(home, "settings.toml")), os.Setenv("ECLS_CACHE_DIR", home))
	}
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "ANTHROPIC_") || strings.HasPrefix(name, "OPENAI_") {
			err = errors.Join(err, os.Unsetenv(name))
		}
	}
	if err != nil {
		panic(err)
	}
	goleak.VerifyTestMain(m, goleak.Cleanup(func(status int) {
		_ = os.RemoveAll(home)
		os.Exit(status)
	}))
}

// A user is an editor on a server of its own, in a project of its own.
type user struct {
	*fake.Editor
	t   testing.TB
	dir string
}

// serveWith fails the test on anything that the server logs as an error, such as a panic.
func serveWith(t testing.TB, bridge ecbridge.Options) fake.Server {
	bridge.Log = zaptest.NewLogger(t, zaptest.Level(zap.WarnLevel), zaptest.WrapOptions(zap.Hooks(func(entry zapcore.Entry) error {
		if entry.Level >= zap.ErrorLevel {
			t.Fail()
		}
		return nil
	})))
	return func(ctx context.Context, in io.ReadCloser, out io.Writer) error {
		return Serve(ctx, in, out, Options{Bridge: bridge, Version: "test"})
	}
}

func start(t testing.TB, bridge ecbridge.Options, config fake.Config) *user {
	t.Helper()
	if config.Root == "" {
		config.Root = t.TempDir()
	}
	return &user{fake.Start(t, serveWith(t, bridge), config), t, config.Root}
}

// static starts a server that runs no process.
func static(t testing.TB, config fake.Config) *user {
	t.Helper()
	return start(t, ecbridge.Options{NoProcess: true}, config)
}

// checked starts a server on the real checker, or on its recordings. Without the
// cache of verdicts, a test asks the same questions whichever tests ran before it.
func checked(t testing.TB, config fake.Config) *user {
	t.Helper()
	return start(t, ecbridge.Options{EasyCrypt: ectest.EasyCrypt(t), NoCache: true, Jobs: 1}, config)
}

// live starts a server on the real checker, and skips the test without one.
func live(t testing.TB, config fake.Config) *user {
	t.Helper()
	return start(t, ecbridge.Options{EasyCrypt: ectest.Live(t), NoCache: true, Jobs: 1}, config)
}

func (s *user) uri(name string) string { return string(uri.File(filepath.Join(s.dir, name))) }

func (s *user) write(name, text string) {
	s.t.Helper()
	path := filepath.Join(s.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		s.t.Fatal(err)
	}
}

// open saves a file and opens it.
func (s *user) open(name, text string) *fake.Buffer {
	s.t.Helper()
	s.write(name, text)
	return s.Open(s.uri(name), text)
}

func (s *user) goals(params fake.Object) (result feature.GoalsResult) {
	s.t.Helper()
	s.Call("easycrypt/goals", params, &result)
	return result
}

// wantError sends a request that must fail with a code, and with a message that contains a text.
func (s *user) wantError(method string, params any, code jsonrpc2.Code, text string) {
	s.t.Helper()
	err := s.Try(s.t.Context(), method, params, nil)
	if failure, ok := errors.AsType[*jsonrpc2.Error](err); !ok || failure.Code != code || !strings.Contains(failure.Message, text) {
		s.t.Errorf("%s: got %#v, want code %d and %q", method, err, code, text)
	}
}

func commandCall(name string, argument any) fake.Object {
	return fake.Object{"command": name, "arguments": []any{argument}}
}

func with(params fake.Object, key string, value any) fake.Object {
	params[key] = value
	return params
}

// findings gives each final diagnostic as its code and the text that it underlines.
func findings(b *fake.Buffer) []string {
	return text.Each(b.Diagnostics(), func(d protocol.Diagnostic) string { return fmt.Sprintf("%v: %s", d.Code, b.Covered(d.Range)) })
}

func wantFindings(t testing.TB, b *fake.Buffer, want ...string) {
	t.Helper()
	if got := findings(b); !slices.Equal(got, want) {
		t.Fatalf("got the diagnostics %q, want %q\n%v", got, want, b.Diagnostics())
	}
}

func wantText(t testing.TB, got, part string) {
	t.Helper()
	if !strings.Contains(got, part) {
		t.Errorf("%q is missing from:\n%s", part, got)
	}
}

func readURI(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(uri.MustParse(name).FsPath())
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
