package install

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"ecls/compiler"
	"ecls/ecbridge/internal/procfs"
	"ecls/internal/disk"
	"ecls/internal/stamp"
)

// No build of EasyCrypt is smaller than this, and the shells and tools that wrap it are.
const smallestChecker = 2 << 20

var (
	absolutePath = regexp.MustCompile(`/[\w@%+./-]+`)
	proverPath   = regexp.MustCompile(`(?m)^\s*path\s*=\s*"([^"]+)"`)
)

// watchExecutables waits for a started command, and returns the large executables in its process group.
func watchExecutables(command *exec.Cmd) (executables []string, err error) {
	done, ticks := make(chan error), time.Tick(25*time.Millisecond)
	go func() { done <- command.Wait() }()
	for {
		select {
		case err := <-done:
			return executables, err
		case <-ticks:
			executables = append(executables, procfs.Executables(command.Process.Pid)...)
		}
	}
}

// identify sets Build, Stamps and pinned. EasyCrypt has no version to trust, so its executable is hashed.
func (i *Installation) identify(running []string) {
	wrappers, script := wrapperScripts(i.Program)
	mentioned := absolutePath.FindAllString(script, -1)
	checkers := largeExecutables(slices.Concat([]string{i.Program}, running, mentioned, i.besideLibrary()))
	if len(checkers) == 0 {
		return
	}
	digest := sha256.New()
	fmt.Fprintln(digest, i.Version, i.Provers, i.Library)
	for _, path := range slices.Concat(wrappers, checkers, i.configurationFiles()) {
		i.Stamps = append(i.Stamps, stamp.Of(path))
		fmt.Fprintf(digest, "%x\n", contentDigest(path))
	}
	// A prover that is upgraded in place keeps its old version number in Why3's file.
	for _, path := range i.proverPrograms() {
		i.Stamps = append(i.Stamps, stamp.Of(path))
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintln(digest, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	i.Build = hex.EncodeToString(digest.Sum(nil))

	for _, path := range mentioned {
		if slices.Contains(checkers, disk.Real(path)) {
			i.Stamps = append(i.Stamps, stamp.Of(path))
		}
	}
	for _, dir := range i.Library {
		i.Stamps = append(i.Stamps, stamp.Of(dir.Path))
	}
	// A script that asks another program where EasyCrypt is can get a new answer at any time.
	i.pinned = script == "" && slices.Contains(checkers, disk.Real(i.Program)) ||
		slices.ContainsFunc(checkers, func(path string) bool { return strings.Contains(script, "/"+filepath.Base(path)) })
}

// besideLibrary guesses the executable from the library, for a source tree and for an installed prefix.
func (i *Installation) besideLibrary() []string {
	for _, dir := range i.Library {
		if dir.Namespace == compiler.SystemNamespace && filepath.Base(dir.Path) == "theories" {
			return []string{filepath.Join(dir.Path, "..", "ec.native"), filepath.Join(dir.Path, "..", "..", "..", "bin", "easycrypt")}
		}
	}
	return nil
}

// configurationFiles also names the files that do not exist yet, so that their arrival is noticed.
func (i *Installation) configurationFiles() []string {
	files := slices.Clone(i.settingsFiles)
	if i.Why3Config != "" {
		files = append(files, i.Why3Config)
	}
	if home, err := os.UserHomeDir(); err == nil {
		config := cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config"))
		files = append(files, filepath.Join(home, ".why3.conf"),
			filepath.Join(config, "easycrypt", "why3.conf"), filepath.Join(config, "easycrypt", "easycrypt.conf"))
	}
	return files
}

func (i *Installation) proverPrograms() []string {
	var programs []string
	for _, file := range i.configurationFiles() {
		settings, _ := os.ReadFile(file) // Most of these files do not exist.
		for _, match := range proverPath.FindAllSubmatch(settings, -1) {
			if path, err := exec.LookPath(string(match[1])); err == nil {
				programs = append(programs, path)
			}
		}
	}
	slices.Sort(programs)
	return slices.Compact(programs)
}

func largeExecutables(paths []string) []string {
	var found []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && info.Mode().IsRegular() && info.Mode()&0o111 != 0 && info.Size() >= smallestChecker {
			found = append(found, disk.Real(path))
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// wrapperScripts returns program and the scripts that it names in turn, with the text of them all.
func wrapperScripts(program string) (paths []string, text string) {
	const most = 8
	paths = []string{program}
	for i := 0; i < len(paths); i++ {
		own := scriptText(paths[i])
		text += own
		for _, path := range absolutePath.FindAllString(own, -1) {
			if len(paths) < most && !slices.Contains(paths, path) && scriptText(path) != "" {
				paths = append(paths, path)
			}
		}
	}
	return paths, text
}

// scriptText returns the text of a wrapper script, and nothing for a native program.
func scriptText(program string) string {
	if info, err := os.Stat(program); err != nil || !info.Mode().IsRegular() || info.Mode()&0o111 == 0 || info.Size() >= smallestChecker {
		return ""
	}
	text, _ := os.ReadFile(program)
	if !strings.HasPrefix(string(text), "#!") {
		return ""
	}
	return string(text)
}

func contentDigest(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, file); err != nil {
		return nil
	}
	return digest.Sum(nil)
}
