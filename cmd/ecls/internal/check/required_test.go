package check

import (
	"crypto/sha256"
	"path/filepath"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
)

func TestStrictFailsIfARequiredFileChangesDuringTheCheck(t *testing.T) {
	dir := t.TempDir()
	for loaded, fails := range map[string]bool{"op p = true.": false, "axiom p : false.": true} {
		lib := &File{Path: filepath.Join(dir, "Lib.ec")}
		main := &File{Path: filepath.Join(dir, "Main.ec"), loaded: []string{lib.Path}, required: []string{lib.Path}}
		r := &run{result: Result{Files: []*File{main, lib}}}
		lib.noteDigests(&ecbridge.Report{Source: compiler.NewSource("op p = true.")})
		main.noteDigests(&ecbridge.Report{
			Source: compiler.NewSource("require Lib."), Required: main.loaded, Digests: [][sha256.Size]byte{sha256.Sum256([]byte(loaded))},
		})
		if r.compareContexts(); r.result.HasErrors() != fails {
			t.Errorf("with %q loaded: %+v", loaded, main.Diagnostics)
		}
	}
}
