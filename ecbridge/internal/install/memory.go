package install

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2"

	"ecls/internal/stamp"
)

// `easycrypt config` takes longer than all the rest of a check in which nothing changed, so its
// answer is kept for as long as the files and variables that decide it stay the same.

const memoryVersion = 1

func memoryFile(request Request) string {
	_, script := wrapperScripts(request.Program)
	variables := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		matters := slices.ContainsFunc([]string{"PATH", "HOME", "XDG_CONFIG", "WHY3", "OPAM", "DUNE"},
			func(prefix string) bool { return strings.HasPrefix(name, prefix) })
		return !matters && !strings.Contains(script, "$"+name) && !strings.Contains(script, "${"+name)
	})
	slices.Sort(variables)
	key := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", request.Program, request.Flags, variables))
	return filepath.Join(request.CacheDir, "installations", fmt.Sprintf("v%d-%x.json", memoryVersion, key[:16]))
}

func recall(request Request) *Installation {
	if request.CacheDir == "" {
		return nil
	}
	var installation Installation
	stored, err := os.ReadFile(memoryFile(request))
	if err != nil || json.Unmarshal(stored, &installation) != nil || len(installation.Stamps) == 0 || !stamp.Current(installation.Stamps) {
		return nil
	}
	return &installation
}

// remember gives up silently: without the file, the next run only asks again.
func remember(request Request, installation *Installation) {
	if request.CacheDir == "" {
		return
	}
	file := memoryFile(request)
	if stored, err := json.Marshal(installation); err == nil && os.MkdirAll(filepath.Dir(file), 0o700) == nil {
		_ = renameio.WriteFile(file, stored, 0o600, renameio.WithTempDir(filepath.Dir(file)))
	}
}
