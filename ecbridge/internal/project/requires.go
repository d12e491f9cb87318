package project

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge/internal/stamp"
	"ecls/internal/sourcefile"
)

// Digest identifies content.
type Digest = [sha256.Size]byte

// Required is a theory on the disk, with everything that it requires in turn.
type Required struct {
	// Content covers the path, kind and text of each of those files.
	Content Digest
	// Version also changes when one of them is written back to what it was. A checker may have
	// read it in between, so checker states are told apart by Version and verdicts by Content.
	Version Digest
	// Hazards are those of the files that EasyCrypt must not read as they are saved.
	Hazards []*Hazard
}

// theoryFile is what one version of a file says about its requires.
type theoryFile struct {
	stamp    stamp.Stamp
	digest   Digest
	requires []requirement
	// safeText replaces the file for the checker, for reason.
	safeText, reason string
	writes           bool
}

type requirement struct{ namespace, name string }

// Requires resolves the requires of one file against the disk as it is now. It is not safe for concurrent use.
type Requires struct {
	finder   *Finder
	path     compiler.LoadPath
	resolved map[resolution]*Required
	prelude  *Required
	// Files are the theories that were found, and Folders those that were searched.
	Files, Folders []stamp.Stamp
}

type resolution struct {
	within string
	requirement
}

// Requires starts a resolution.
func (f *Finder) Requires(setup *Setup) *Requires {
	r := &Requires{finder: f, path: setup.LoadPath, resolved: map[resolution]*Required{}}
	for _, dir := range setup.LoadPath.Dirs {
		r.Folders = append(r.Folders, stamp.Of(dir.Path))
	}
	return r
}

// Prelude returns what every checker loads when it starts.
func (r *Requires) Prelude() *Required {
	if r.prelude == nil {
		var theories []requirement
		for _, theory := range r.path.Prelude() {
			theories = append(theories, requirement{compiler.SystemNamespace, theory.Name})
		}
		r.prelude = r.all(r.path, theories, "", "")
	}
	return r.prelude
}

// Of returns what a sentence loads, or nil if it is no require.
func (r *Requires) Of(src *compiler.Source, sentence compiler.Sentence) *Required {
	if requirements := requirementsOf(src, sentence); len(requirements) > 0 {
		return r.all(r.path, requirements, "", "")
	}
	return nil
}

func (r *Requires) all(path compiler.LoadPath, requirements []requirement, content, version string) *Required {
	all, contents, versions := &Required{}, []byte(content), []byte(version)
	for _, requirement := range requirements {
		one := r.one(path, requirement)
		contents, versions = append(contents, one.Content[:]...), append(versions, one.Version[:]...)
		for _, hazard := range one.Hazards {
			if !slices.Contains(all.Hazards, hazard) {
				all.Hazards = append(all.Hazards, hazard)
			}
		}
	}
	all.Content, all.Version = sha256.Sum256(contents), sha256.Sum256(versions)
	return all
}

func (r *Requires) one(path compiler.LoadPath, wanted requirement) *Required {
	key := resolution{path.Within, wanted}
	if known, ok := r.resolved[key]; ok {
		return known
	}
	r.resolved[key] = &Required{} // This stands for a theory that is missing, or that requires itself.
	theory, found := path.Resolve(wanted.namespace, wanted.name)
	if !found {
		return r.resolved[key]
	}
	file := r.finder.theoryFile(theory.File)
	r.Files = append(r.Files, file.stamp)
	required := r.all(path.Inside(theory), file.requires,
		fmt.Sprintf("%q %q %x", theory.Namespace, theory.File, file.digest), fmt.Sprint(file.stamp))
	if file.reason != "" {
		required.Hazards = append(required.Hazards, &Hazard{
			File: theory.File, Reason: file.reason, Writes: file.writes, dir: theory.Dir, safeText: file.safeText,
		})
	}
	r.resolved[key] = required
	return required
}

func (f *Finder) theoryFile(path string) *theoryFile {
	file := &theoryFile{stamp: stamp.Of(path)}
	if known, ok := f.theories.Load(path); ok && known.(*theoryFile).stamp == file.stamp {
		return known.(*theoryFile)
	}
	saved, err := sourcefile.Read(path)
	if err != nil {
		// EasyCrypt would read what could not be screened, so it gets a file that fails to load.
		file.safeText, file.reason = "unreadable.\n", "is not loaded: "+err.Error()
		return file
	}
	src := compiler.NewSource(saved.Text)
	file.digest = sha256.Sum256([]byte(saved.Text))
	for _, sentence := range src.Sentences {
		file.requires = append(file.requires, requirementsOf(src, sentence)...)
		file.writes = file.writes || sentence.Writes
	}
	file.safeText, file.reason = screen(src, saved.Encoding)
	f.theories.Store(path, file)
	return file
}

func requirementsOf(src *compiler.Source, sentence compiler.Sentence) []requirement {
	var requirements []requirement
	for _, require := range src.Requires(sentence) {
		requirements = append(requirements, requirement{strings.Clone(require.Namespace), strings.Clone(require.Name)})
	}
	return requirements
}
