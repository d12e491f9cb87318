// Package mirror gives a checker a private load path, so that it reads exactly the bytes that a verdict's key names.
//
// A [Mirror] has an empty folder for each folder of the real load path. Just before a sentence
// that reads files is sent, the mirror is given that sentence's [Load] and nothing else. So a new
// require needs no new checker, and no file that appears on the disk can hide another.
//
// EasyCrypt always searches its own library, and a file may be named by an absolute path. Such
// files are read in place, and an answer counts only if they were untouched before and after it.
package mirror

import (
	"crypto/sha256"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge/internal/install"
	"ecls/internal/scratch"
	"ecls/internal/stamp"
)

// ErrOutdated means that a file which is read in place is no longer the one that was planned with.
var ErrOutdated = errors.New("EasyCrypt's library, or a file that is named by its absolute path, changed meanwhile: try again")

// File is a text in a folder of the load path.
type File struct {
	Dir compiler.LoadDir
	// Name is relative to Dir, and may lead out of it.
	Name string
	Text string
}

// Load is all that one sentence reads. It is immutable.
type Load struct {
	// Digest covers the place and the text of each file, those that are read in place too.
	Digest  [sha256.Size]byte
	Copies  []*File
	InPlace []stamp.Stamp
	// Library is the part of the load path that EasyCrypt searches by itself, and Listed what it held when the files were resolved.
	Library compiler.LoadPath
	Listed  []compiler.Theory
	// Opaque means that a sentence which ecls does not know is run, and may read more than this.
	Opaque bool
}

// Layout is the shape of a mirror.
type Layout struct {
	// Dirs is the real load path, and Own the index in it of the checked file's folder, or -1.
	Dirs []compiler.LoadDir
	Own  int
	// Climb is the most `..` in the name of any file.
	Climb int
}

// Mirror belongs to one checker.
type Mirror struct {
	*scratch.Folder
	layout  Layout
	written map[string]*File
}

// New makes a mirror with no files in it.
func New(layout Layout) (*Mirror, error) {
	folder, err := scratch.New()
	if err != nil {
		return nil, unwritable(err)
	}
	m := &Mirror{folder, layout, map[string]*File{}}
	for _, dir := range layout.Dirs {
		if err := os.MkdirAll(m.folder(dir), 0o700); err != nil {
			m.Remove()
			return nil, unwritable(err)
		}
	}
	return m, nil
}

func unwritable(err error) error {
	return &install.Error{
		Cause:  "The checker's copies of the required files cannot be written: " + err.Error(),
		Remedy: "Free some disk space, or set TMPDIR to a folder that can be written.",
	}
}

// folder lies deep enough for every name to stay in a tree of its own. The library's folders
// share one, for the few of its files that the checker must not read as they are.
func (m *Mirror) folder(dir compiler.LoadDir) string {
	name := "library"
	if dir.Namespace != compiler.SystemNamespace {
		name = strconv.Itoa(slices.Index(m.layout.Dirs, dir))
	}
	return filepath.Join(m.Path, name, strings.Repeat("_/", m.layout.Climb))
}

// WorkingDir is where the checker runs. It stands for the checked file's folder, as it does in batch mode.
func (m *Mirror) WorkingDir() string {
	if m.layout.Own < 0 {
		return m.Path
	}
	return m.folder(m.layout.Dirs[m.layout.Own])
}

// Flags spells the load path, of which the last flag is searched first. Unlike -I, -R also goes
// before the rdirs of EasyCrypt's own settings, and there is nothing below these folders yet.
func (m *Mirror) Flags() []string {
	var flags []string
	for _, dir := range slices.Backward(m.layout.Dirs) {
		switch folder := m.folder(dir); {
		case dir.Namespace != "" && dir.Namespace != compiler.SystemNamespace:
			flags = append(flags, "-R", dir.Namespace+":"+folder)
		case !slices.Contains(flags, folder):
			flags = append(flags, "-R", folder)
		}
	}
	return flags
}

// Restore puts the real folders in place of the mirror's, wherever a message names them.
func (m *Mirror) Restore(message string) string {
	if !strings.Contains(message, m.Path) {
		return message
	}
	var pairs []string
	for path, file := range m.written {
		if file.Dir.Namespace == compiler.SystemNamespace {
			pairs = append(pairs, path, file.Dir.Path+"/"+file.Name)
		}
	}
	for _, dir := range m.layout.Dirs {
		pairs = append(pairs, m.folder(dir)+"/", strings.TrimSuffix(dir.Path, "/")+"/")
	}
	return strings.NewReplacer(pairs...).Replace(message)
}

// Hold leaves exactly the copies of load in the mirror. What the checker says next counts if the stamps are still current then.
func (m *Mirror) Hold(load *Load) ([]stamp.Stamp, error) {
	stamps := slices.Clone(load.InPlace)
	for _, dir := range load.Library.Dirs {
		stamps = append(stamps, stamp.Of(dir.Path))
	}
	if !stamp.Current(load.InPlace) || !slices.Equal(load.Library.Theories(), load.Listed) {
		return nil, ErrOutdated
	}
	// A cleaner of temporary files may have taken the working directory, which cannot be made again.
	_, err := os.Stat(m.WorkingDir())
	if err == nil {
		err = m.write(load.Copies)
	}
	if err != nil {
		return nil, unwritable(err)
	}
	for path := range m.written {
		stamps = append(stamps, stamp.Of(path))
	}
	return stamps, nil
}

func (m *Mirror) write(files []*File) error {
	wanted := map[string]*File{}
	for _, file := range files {
		wanted[m.folder(file.Dir)+"/"+file.Name] = file // Not cleaned, since the checker walks through each folder in the name.
	}
	for path, old := range m.written {
		if file := wanted[path]; file == nil || *file != *old {
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			delete(m.written, path)
		}
	}
	for path, file := range wanted {
		if m.written[path] != nil && stamp.Of(path).Exists() {
			continue
		}
		folder, _ := filepath.Split(path)
		if err := errors.Join(os.MkdirAll(folder, 0o700), os.WriteFile(path, []byte(file.Text), 0o600)); err != nil {
			return err
		}
		m.written[path] = file
	}
	return nil
}
