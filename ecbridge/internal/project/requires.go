package project

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge/internal/mirror"
	"ecls/ecbridge/internal/provers"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
	"ecls/internal/stamp"
)

// Required is everything that one sentence has the checker read, at any depth.
type Required struct {
	mirror.Load
	Theories []Theory
	// Named are the files that are named by a path, missing ones too. Climb is the most `..` in such a path.
	Named []*mirror.File
	Climb int
	// Hazards are those of the theories that EasyCrypt must not read as they are saved.
	Hazards []*Hazard
	// Replaced are the `prover` sentences of the theories that the checker gets rewritten.
	Replaced []provers.Replacement
}

// Theory is a required file, with the digest of the saved text that was read.
type Theory struct {
	Path   string
	Digest [sha256.Size]byte
}

// Requires resolves what the sentences of one file read. It looks at each name on the disk once,
// so its answers agree with each other. It is not safe for concurrent use.
type Requires struct {
	finder *Finder
	setup  *Setup
	// own is the index of the file's folder in the load path, or -1.
	own     int
	library compiler.LoadPath
	listed  []compiler.Theory
	// names holds those of listed by folder, in lower case.
	names map[compiler.LoadDir][]string

	prelude    *Required
	sentences  map[[sha256.Size]byte]*Required
	candidates map[resolution][]compiler.Theory
	theories   map[string]*theoryFile
	named      map[string]*namedFile
	// Stamps cover the folders that are searched, and every file that was looked at.
	Stamps []stamp.Stamp
}

type resolution struct {
	// folders tells the prelude's path from the whole one.
	folders int
	within  string
	requirement
}

type namedFile struct {
	stamp stamp.Stamp
	saved *sourcefile.File // nil if it cannot be read
}

// Requires starts a resolution for the file at path.
func (f *Finder) Requires(setup *Setup, path string) *Requires {
	r := &Requires{
		finder: f, setup: setup, names: map[compiler.LoadDir][]string{}, sentences: map[[sha256.Size]byte]*Required{},
		candidates: map[resolution][]compiler.Theory{}, theories: map[string]*theoryFile{}, named: map[string]*namedFile{},
	}
	own, _ := os.Stat(filepath.Dir(path))
	r.own = slices.IndexFunc(setup.LoadPath.Dirs, func(dir compiler.LoadDir) bool {
		info, _ := os.Stat(dir.Path)
		return dir.Namespace == "" && os.SameFile(info, own)
	})
	for _, dir := range setup.LoadPath.Dirs {
		r.Stamps = append(r.Stamps, stamp.Of(dir.Path))
	}
	if setup.Installation != nil {
		r.library.Dirs = setup.Installation.Library
		r.listed = r.library.Theories()
	}
	for _, theory := range r.listed {
		r.names[theory.Dir] = append(r.names[theory.Dir], strings.ToLower(theory.Name))
	}
	return r
}

// narrow drops the library's folders whose listing lacks a name. Asking the disk would be half the time of an unchanged file.
func (r *Requires) narrow(path compiler.LoadPath, name string) compiler.LoadPath {
	name = strings.ToLower(name)
	path.Dirs = slices.DeleteFunc(slices.Clone(path.Dirs), func(dir compiler.LoadDir) bool {
		return r.names[dir] != nil && !slices.Contains(r.names[dir], name)
	})
	return path
}

// Layout returns the shape of the mirror that the files go into.
func (r *Requires) Layout() mirror.Layout {
	return mirror.Layout{Dirs: r.setup.LoadPath.Dirs, Own: r.own}
}

// Prelude returns what every checker loads when it starts.
func (r *Requires) Prelude() *Required {
	if r.prelude == nil {
		var wanted reads
		for _, theory := range r.setup.LoadPath.Prelude() {
			wanted.theories = append(wanted.theories, requirement{compiler.SystemNamespace, theory.Name})
		}
		// EasyCrypt looks only in its library, for what these require too.
		system := slices.DeleteFunc(slices.Clone(r.library.Dirs), func(dir compiler.LoadDir) bool { return dir.Namespace != compiler.SystemNamespace })
		r.prelude = r.collect(compiler.LoadPath{Dirs: system}, wanted)
	}
	return r.prelude
}

// Of returns what a sentence reads, or nil if it reads nothing.
func (r *Requires) Of(src *source.Source, sentence source.Sentence) *Required {
	var wanted reads
	if wanted.add(src, sentence); len(wanted.theories)+len(wanted.files) == 0 && !wanted.unknown {
		return nil
	}
	if r.sentences[sentence.Digest] == nil {
		r.sentences[sentence.Digest] = r.collect(r.setup.LoadPath, wanted)
	}
	return r.sentences[sentence.Digest]
}

// collection gathers one Required.
type collection struct {
	*Requires
	required *Required
	seen     map[resolution]bool
	// described is the text that the digest is of.
	described []byte
}

func (r *Requires) collect(path compiler.LoadPath, wanted reads) *Required {
	c := collection{Requires: r, required: &Required{}, seen: map[resolution]bool{}}
	var own compiler.LoadDir
	if r.own >= 0 {
		own = r.setup.LoadPath.Dirs[r.own]
	}
	c.follow(path, own, wanted)
	c.required.Digest, c.required.Library, c.required.Listed = sha256.Sum256(c.described), r.library, r.listed
	return c.required
}

// follow adds what the sentences of a file in dir read.
func (c *collection) follow(path compiler.LoadPath, dir compiler.LoadDir, wanted reads) {
	c.required.Opaque = c.required.Opaque || wanted.unknown
	for _, name := range wanted.files {
		c.addNamed(dir, name)
	}
	for _, requirement := range wanted.theories {
		key := resolution{len(path.Dirs), path.Within, requirement}
		if c.seen[key] {
			continue
		}
		c.seen[key] = true
		if _, known := c.candidates[key]; !known {
			c.candidates[key] = c.narrow(path, requirement.name).Candidates(requirement.namespace, requirement.name)
		}
		c.described = fmt.Appendf(c.described, "%q %d\n", requirement, len(c.candidates[key]))
		// Of a .ec and a .eca the checker must see both, so that it refuses them as batch mode does.
		for _, theory := range c.candidates[key] {
			c.follow(path.Inside(theory), theory.Dir, c.addTheory(theory))
		}
	}
}

func (c *collection) addTheory(theory compiler.Theory) reads {
	file := c.theories[theory.File]
	if file == nil {
		file = c.finder.theoryFile(theory.File).withProvers(c.setup)
		c.theories[theory.File], c.Stamps = file, append(c.Stamps, file.stamp)
	}
	required := c.required
	c.described = fmt.Appendf(c.described, "%q %q %x\n", theory.Namespace, theory.File, file.digest)
	required.Theories, required.Replaced = append(required.Theories, Theory{theory.File, file.saved}), append(required.Replaced, file.replaced...)
	if file.hazard != nil {
		required.Hazards = append(required.Hazards, file.hazard)
	}
	if theory.Namespace == compiler.SystemNamespace {
		required.InPlace = append(required.InPlace, file.stamp)
	}
	if theory.Namespace != compiler.SystemNamespace || file.hazard != nil || file.replaced != nil {
		required.Copies = append(required.Copies, &mirror.File{Dir: theory.Dir, Name: filepath.Base(theory.File), Text: file.text})
	}
	return file.reads
}

// addNamed finds a relative name in the folder of the file that has it, as batch mode does.
func (c *collection) addNamed(dir compiler.LoadDir, name string) {
	path := name
	if !filepath.IsAbs(name) {
		path = dir.Path + "/" + name // Not cleaned, since `..` may follow a link.
	}
	file := c.named[path]
	if file == nil {
		file = &namedFile{stamp: stamp.Of(path)}
		file.saved, _ = sourcefile.Read(path) // The checker says that it is missing.
		c.named[path], c.Stamps = file, append(c.Stamps, file.stamp)
	}
	required, copied := c.required, &mirror.File{Dir: dir, Name: name}
	if file.saved != nil {
		copied.Text = file.saved.Text
	}
	c.described = fmt.Appendf(c.described, "%q %t %x\n", path, file.saved != nil, sha256.Sum256([]byte(copied.Text)))
	required.Named, required.Climb = append(required.Named, copied), max(required.Climb, strings.Count(name, ".."))
	if filepath.IsAbs(name) || dir.Namespace == compiler.SystemNamespace {
		// What ecls cannot read, the checker perhaps can.
		required.InPlace, required.Opaque = append(required.InPlace, file.stamp), required.Opaque || file.saved == nil
	}
	if !filepath.IsAbs(name) && file.saved != nil && dir.Path != "" {
		required.Copies = append(required.Copies, copied)
	}
}
