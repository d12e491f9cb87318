package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"ecls/internal/ectest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ecls": main, "scripted-agent": scriptedAgent})
}

// TestScripts runs testdata/*.txtar, in which `exits N ARGS...` runs ecls and expects that status.
// Their settings can name scripted-agent as an agent's program.
func TestScripts(t *testing.T) {
	checker := ectest.EasyCrypt(t)
	config, _ := os.UserConfigDir()
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("ECLS_EASYCRYPT", checker)
			env.Setenv("ECLS_CACHE_DIR", filepath.Join(env.WorkDir, ".cache"))
			env.Setenv("ECLS_SETTINGS", filepath.Join(env.WorkDir, "settings.toml"))
			// The real checker finds its provers through these.
			env.Setenv("HOME", os.Getenv("HOME"))
			env.Setenv("XDG_CONFIG_HOME", config)
			return nil
		},
		// The stand-in shows no standard library on the disk.
		Condition: func(name string) (bool, error) {
			if name != "live" {
				return false, fmt.Errorf("%q is no condition", name)
			}
			return ectest.Tier() == ectest.TierLive, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func exits(script *testscript.TestScript, _ bool, args []string) {
	status := 0
	if failed, ok := script.Exec("ecls", args[1:]...).(interface{ ExitCode() int }); ok {
		status = failed.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		script.Fatalf("exit status %d", status)
	}
}
