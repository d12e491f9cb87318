package process

import (
	"errors"
	"path/filepath"
	"testing"

	"ecls/internal/ectest"
)

func TestACheckerThatOutgrowsItsMemoryIsEnded(t *testing.T) {
	program := filepath.Join(t.TempDir(), "easycrypt")
	// It answers the greeting, and is silent from then on.
	const script = "#!/bin/sh\nread -r _; read -r _ name\nprintf '`%s\\047\\n[0|check]>\\n' \"${name%.}\"\nwhile read -r _; do :; done\n"
	if err := ectest.WriteProgram(program, script); err != nil {
		t.Fatal(err)
	}
	checker, err := Start(t.Context(), Config{Program: program})
	if err != nil {
		t.Fatal(err)
	}
	defer checker.Close()
	checker.config.MemoryLimit = 1
	if _, err := checker.Run(t.Context(), "idtac."); !errors.Is(err, ErrMemory) || !checker.Broken() {
		t.Errorf("got %v", err)
	}
}
