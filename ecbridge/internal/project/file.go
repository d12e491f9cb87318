// Package project works out what a file is checked with: the settings in its easycrypt.project,
// its load path, and the files that it requires.
//
// `easycrypt cli` would look for the project file from its working directory, and would add a
// -p to the project's provers. So ecls reads the file itself and passes everything as flags.
package project

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge/internal/install"
	"ecls/internal/disk"
	"ecls/internal/sourcefile"
	"ecls/internal/stamp"
)

// FileName is the name of a project file.
const FileName = "easycrypt.project"

// File is a parsed easycrypt.project. The zero value stands for no project file.
type File struct {
	Path          string
	Provers       []string
	NoEvict       []string
	Pragmas       []string
	Timeout       int
	Quorum        int
	Why3Config    string
	IncludeDirs   []compiler.LoadDir
	RecursiveDirs []compiler.LoadDir
	// Warnings name, each with its line, what EasyCrypt would silently ignore.
	Warnings []string
}

// search looks upward from source, as batch mode does, and stops at the first project file.
func search(source string) []stamp.Stamp {
	var tried []stamp.Stamp
	for dir := filepath.Dir(source); ; dir = filepath.Dir(dir) {
		candidate := stamp.Of(filepath.Join(dir, FileName))
		if tried = append(tried, candidate); candidate.Exists() || dir == filepath.Dir(dir) {
			return tried
		}
	}
}

// Read parses a project file. Its error is an *install.Error.
func Read(path string) (File, error) {
	saved, err := sourcefile.Read(path)
	if err != nil {
		return File{}, &install.Error{Cause: err.Error(), Remedy: "Mend or remove the project file."}
	}
	file, section, number := File{Path: path}, "", 0
	if !saved.Encoding.ReadableByEasyCrypt() {
		file.warn(1, "EasyCrypt's batch mode cannot read %s: save the file as plain UTF-8", saved.Encoding)
	}
	if line, cause := batchRefusal(saved.Text); cause != "" {
		file.warn(line, "EasyCrypt's batch mode refuses this project file, because %s", cause)
	}
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(saved.Text)) {
		number++
		padded := strings.HasSuffix(strings.TrimSuffix(line, "\n"), " ")
		line = strings.TrimSpace(line)
		key, value, isSetting := strings.Cut(line, "=")
		switch {
		case line == "" || line[0] == '#' || line[0] == ';':
		case line[0] == '[' && strings.HasSuffix(line, "]"):
			section = strings.TrimSpace(line[1 : len(line)-1])
		case !isSetting || section == "":
			return file, &install.Error{
				Cause:  fmt.Sprintf("%s:%d: cannot read %.60q", path, number, line),
				Remedy: "A project file starts with [general], and then has one `key = value` on each line.",
			}
		case section != "general":
			file.warn(number, "EasyCrypt reads only the section [general], so this line of [%s] is ignored", section)
		case value == "":
			file.warn(number, "%s has no value, and is ignored", strings.TrimSpace(key))
		default:
			if padded {
				file.warn(number, "EasyCrypt's batch mode takes the blank at the end of this line as part of the value: remove it")
			}
			file.set(number, strings.TrimSpace(key), strings.TrimSpace(value))
		}
	}
	return file, nil
}

// batchRefusal finds the first line that ecls can read and EasyCrypt's own reader cannot.
func batchRefusal(text string) (number int, cause string) {
	const noKey = "this section has no key: add one, such as `timeout = 3`"
	emptySection, sections := 1, 0
	for line := range strings.Lines(text) {
		number++
		switch trimmed := strings.TrimSpace(line); {
		case strings.Contains(line, "\r"):
			return number, "its lines end in CRLF or CR: save it with LF"
		case line[0] == '#' || trimmed == "":
		case trimmed[0] == '#' || trimmed[0] == ';':
			return number, "a comment must start with # in the first column"
		case strings.ContainsFunc(trimmed, func(r rune) bool { return r > '~' }):
			return number, "this line has a character outside ASCII"
		case trimmed[0] != '[':
			emptySection = 0
		case emptySection > 0 && sections > 0:
			return emptySection, noKey
		default:
			emptySection, sections = number, sections+1
		}
	}
	if emptySection > 0 {
		return emptySection, noKey
	}
	return 0, ""
}

func (f *File) set(line int, key, value string) {
	root := filepath.Dir(f.Path)
	switch key {
	case "provers":
		f.Provers = append(f.Provers, value)
	case "no-evict":
		f.NoEvict = append(f.NoEvict, value)
	case "pragmas":
		if strings.Contains(value, ",") { // The checker's flag would split it, and so take a pragma that weakens the checking.
			f.warn(line, "pragmas = %q is ignored, and batch mode refuses it: give each pragma a line of its own", value)
		} else {
			f.Pragmas = append(f.Pragmas, value)
		}
	case "spec": // Some projects have it, and no release reads it.
	case "timeout":
		f.Timeout = f.number(line, key, value)
	case "quorum":
		f.Quorum = f.number(line, key, value)
	case "pp-width":
		f.number(line, key, value) // ecls picks the width itself, since it parses what is printed.
	case "why3conf":
		f.Why3Config = absolute(root, value)
	case "idirs":
		f.IncludeDirs = f.addDir(f.IncludeDirs, line, ParseDir(root, value))
	case "rdirs":
		f.RecursiveDirs = f.addDir(f.RecursiveDirs, line, ParseDir(root, value))
	default:
		f.warn(line, "unknown key %q is ignored: the keys are provers, timeout, quorum, idirs, rdirs, why3conf, no-evict, pragmas and pp-width", key)
	}
}

var namespacePattern = regexp.MustCompile(`^([A-Z][\w']*)?$`)

// addDir refuses a namespace that `from` cannot name. One of those would pass for the standard library's.
func (f *File) addDir(dirs []compiler.LoadDir, line int, dir compiler.LoadDir) []compiler.LoadDir {
	if !namespacePattern.MatchString(dir.Namespace) {
		f.warn(line, "this folder is ignored, because %q before the colon is no namespace: write a name that starts with a capital", dir.Namespace)
		return dirs
	}
	if _, err := os.Stat(dir.Path); err != nil {
		f.warn(line, "the folder %q does not exist: correct this line, or fetch what belongs there, such as a git submodule", dir.Path)
	}
	return append(dirs, dir)
}

func (f *File) number(line int, key, value string) int {
	number, err := strconv.Atoi(value)
	if err != nil || number < 0 {
		f.warn(line, "%s = %q is ignored: give a whole number", key, value)
		return 0
	}
	return number
}

func (f *File) warn(line int, format string, arguments ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf("%s:%d: %s", f.Path, line, fmt.Sprintf(format, arguments...)))
}

// ParseDir reads `dir` or `Namespace:dir`, relative to root.
func ParseDir(root, value string) compiler.LoadDir {
	namespace, path, found := strings.Cut(value, ":")
	if !found {
		namespace, path = "", value
	}
	return compiler.LoadDir{Namespace: namespace, Path: absolute(root, path)}
}

func absolute(root, path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return disk.Join(home, rest)
		}
	}
	return disk.Join(root, path)
}
