// Package ectest gives tests an EasyCrypt: the real one, or a stand-in that replays its recordings.
//
// The tier is $ECLS_TEST_TIER: live, replay or record. The default is live where there is an
// EasyCrypt on PATH or in $ECLS_EASYCRYPT, and replay elsewhere.
package ectest

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
)

// The tiers.
const (
	TierLive   = "live"
	TierReplay = "replay"
	TierRecord = "record"
)

// Looked up before any test can change the environment or the working directory.
var (
	realChecker, _ = exec.LookPath(cmp.Or(os.Getenv("ECLS_EASYCRYPT"), "easycrypt"))
	chosenTier     = os.Getenv("ECLS_TEST_TIER")
	environment    = os.Environ()
	packageDir, _  = os.Getwd()
	toolDir, _     = os.UserCacheDir()
	goTool, _      = exec.LookPath("go")
)

// Tier returns the tier that tests run in.
func Tier() string {
	switch {
	case chosenTier != "":
		return chosenTier
	case realChecker != "":
		return TierLive
	}
	return TierReplay
}

// Live returns the real EasyCrypt, and skips the test in any other tier.
func Live(t testing.TB) string {
	t.Helper()
	if Tier() != TierLive {
		t.Skip("needs the real EasyCrypt")
	}
	return realChecker
}

// EasyCrypt returns the checker of this tier. A question that the recordings cannot answer fails the test.
// The stand-in shows no standard library on the disk.
func EasyCrypt(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	relative, _ := filepath.Rel(Root(), packageDir)
	program, err := Install(dir, strings.ReplaceAll(strings.ReplaceAll(relative, "internal/", ""), "/", "-"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if missing, _ := os.ReadFile(filepath.Join(dir, "missing")); len(missing) > 0 {
			t.Errorf("the recordings have no answer to these; run `make record`:\n%.2000s", missing)
		}
	})
	return program
}

// Install returns the checker of this tier. Unless that is live, it is a script in dir that uses
// the named recording, and lists what it cannot answer in the file "missing" there.
func Install(dir, recording string) (string, error) {
	if Tier() != TierReplay && realChecker == "" {
		return "", fmt.Errorf("the %s tier needs EasyCrypt on PATH", Tier())
	}
	if Tier() == TierLive {
		return realChecker, nil
	}
	standIn, err := buildStandIn()
	if err != nil {
		return "", err
	}
	arguments := []string{standIn, "-recording", filepath.Join(Root(), "testdata", "recordings", recording+".txt"), "-missing", filepath.Join(dir, "missing")}
	if Tier() == TierRecord {
		// Tests may change HOME, where the real checker has its list of provers.
		arguments = append([]string{"env", "HOME=" + variable("HOME"), "XDG_CONFIG_HOME=" + variable("XDG_CONFIG_HOME")}, append(arguments, "-real", realChecker)...)
	}
	program := filepath.Join(dir, "easycrypt")
	script := "#!/bin/sh\nexec '" + strings.Join(arguments, "' '") + "' -- \"$@\"\n"
	return program, WriteProgram(program, script)
}

// WriteProgram writes a script. A child that is forked while the file is open would keep it from being run.
func WriteProgram(path, script string) error {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(path, []byte(script), 0o700)
}

func variable(name string) string {
	for _, entry := range environment {
		if value, ok := strings.CutPrefix(entry, name+"="); ok {
			return value
		}
	}
	if name == "XDG_CONFIG_HOME" {
		return filepath.Join(variable("HOME"), ".config")
	}
	return ""
}

// Root returns the folder of the module.
func Root() string {
	dir := packageDir
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}

// buildStandIn builds into the same place for all packages, so that only the first one links.
var buildStandIn = sync.OnceValues(func() (string, error) {
	dir := filepath.Join(cmp.Or(toolDir, os.TempDir()), "ecls-test", strings.ReplaceAll(Root(), "/", "_"))
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	if err := lock.Lock(); err != nil {
		return "", err
	}
	defer lock.Close()
	built := filepath.Join(dir, "built")
	build := exec.Command(goTool, "build", "-o", built, "./ecbridge/internal/standin")
	build.Dir, build.Env = Root(), environment
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the stand-in: %w\n%s", err, output)
	}
	return stableCopy(built)
})

// stableCopy is needed because go build touches a file that is up to date, which ecls takes for a new checker.
func stableCopy(built string) (string, error) {
	content, err := os.ReadFile(built)
	if err != nil {
		return "", err
	}
	program := filepath.Join(filepath.Dir(built), "standin")
	if existing, _ := os.ReadFile(program); bytes.Equal(existing, content) {
		return program, nil
	}
	_ = os.Remove(program)
	return program, WriteProgram(program, string(content))
}
