// Package install finds EasyCrypt on this machine and learns what it is: its library, its
// provers, and a digest that changes whenever its build or a prover does.
package install

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"ecls/internal/disk"
)

// Guide is EasyCrypt's own installation guide.
const Guide = "https://github.com/EasyCrypt/easycrypt/blob/main/INSTALL.md"

// Error is a fault in the machine or the project, not in a proof.
type Error struct {
	Cause  string
	Remedy string
}

func (e *Error) Error() string { return e.Cause + ". " + e.Remedy }

// Locate returns the EasyCrypt to run: the chosen one, or else the first on PATH or in a usual place.
func Locate(chosen string) (string, error) {
	if chosen != "" {
		path, err := exec.LookPath(chosen)
		if err != nil {
			return "", &Error{
				Cause:  fmt.Sprintf("EasyCrypt was not found: %s is not a program that can be run", chosen),
				Remedy: "Correct --easycrypt or ECLS_EASYCRYPT, or install EasyCrypt: " + Guide,
			}
		}
		return disk.Abs(path), nil
	}
	if path, err := exec.LookPath("easycrypt"); err == nil {
		return disk.Abs(path), nil
	}
	for _, dir := range UsualDirs() {
		if path, err := exec.LookPath(filepath.Join(dir, "easycrypt")); err == nil {
			return path, nil
		}
	}
	return "", &Error{
		Cause:  "EasyCrypt was not found on PATH, nor in opam's or Nix's folders, so no proof can be checked",
		Remedy: "Name it with --easycrypt or ECLS_EASYCRYPT, or install it: " + Guide,
	}
}

// UsualDirs lists where opam, Nix and Homebrew put programs. An editor that is started from a
// desktop often has none of them on its PATH.
func UsualDirs() []string {
	var dirs []string
	if prefix := os.Getenv("OPAM_SWITCH_PREFIX"); prefix != "" {
		dirs = append(dirs, filepath.Join(prefix, "bin"))
	}
	if home, err := os.UserHomeDir(); err == nil {
		opam := cmp.Or(os.Getenv("OPAMROOT"), filepath.Join(home, ".opam"))
		switches, _ := filepath.Glob(filepath.Join(opam, "*", "bin")) // The pattern is well formed.
		dirs = append(dirs, filepath.Join(opam, "easycrypt", "bin"), filepath.Join(opam, "default", "bin"))
		dirs = append(dirs, switches...)
		dirs = append(dirs,
			filepath.Join(home, ".nix-profile", "bin"),
			filepath.Join(home, ".local", "state", "nix", "profile", "bin"),
			filepath.Join("/etc/profiles/per-user", filepath.Base(home), "bin"),
			filepath.Join(home, ".local", "bin"))
	}
	return append(dirs, "/nix/var/nix/profiles/default/bin", "/run/current-system/sw/bin", "/opt/homebrew/bin")
}

// Environment returns the variables that EasyCrypt runs with. They hold no secret and nothing that
// makes it write files, and PATH also has the places where its provers are likely to be.
func Environment(program string) []string {
	path := filepath.SplitList(os.Getenv("PATH"))
	for _, dir := range append([]string{filepath.Dir(program), "/usr/local/bin", "/usr/bin", "/bin"}, UsualDirs()...) {
		if _, err := os.Stat(dir); err == nil && !slices.Contains(path, dir) {
			path = append(path, dir)
		}
	}
	return append(slices.DeleteFunc(os.Environ(), withheld), "PATH="+strings.Join(path, string(os.PathListSeparator)))
}

func withheld(variable string) bool {
	name, _, _ := strings.Cut(variable, "=")
	switch name {
	case "PATH", "EC_WHY3", "EC_SMT_DEBUG", "EC_ENABLE_QUOTATIONS":
		return true
	case "EC_IDIRS", "EC_RDIRS": // ecls reads these itself, and passes them on as flags.
		return true
	}
	return slices.ContainsFunc([]string{"KEY", "TOKEN", "SECRET", "PASSWORD", "ANTHROPIC_", "OPENAI_", "NATS_"},
		func(mark string) bool { return strings.Contains(strings.ToUpper(name), mark) })
}
