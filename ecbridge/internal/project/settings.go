package project

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ecls/compiler"
)

// Setting is a value that is in force, and where it comes from.
type Setting struct{ Name, Value, Source string }

// InForce lists the provers, their limits, the pragmas and the folders that a file is checked with.
func (s *Setup) InForce() []Setting {
	source := func(flag string, isChosen, isInProject bool) string {
		switch {
		case isChosen:
			return "the flag " + flag
		case isInProject:
			return s.Project.Path
		}
		return "EasyCrypt's default"
	}
	provers := Setting{"provers", cmp.Or(strings.Join(s.Provers, ", "), "none"), source("-p", len(s.choices.Provers) > 0, len(s.Project.Provers) > 0)}
	if s.Replaced != nil && !s.Replaced.Chosen {
		provers.Source = "what is installed, in place of " + provers.Source
	}
	quorum := Setting{"quorum", strconv.Itoa(max(s.Quorum, 1)), source("", false, s.Quorum > 0)}
	if s.Quorum > 0 && s.Quorum < s.Project.Quorum {
		quorum.Source = "the number of provers, in place of " + quorum.Source
	}
	settings := []Setting{provers, {"timeout", strconv.Itoa(s.Timeout) + " s", source("--timeout", s.choices.Timeout > 0, s.Project.Timeout > 0)}, quorum}
	if len(s.Options) > 0 {
		settings = append(settings, Setting{"pragmas", strings.Join(s.Options, " "), s.Project.Path})
	}
	return append(settings, s.folders()...)
}

// folders lists the load path in the order of the search. Of a tree of folders it gives the top.
func (s *Setup) folders() []Setting {
	sources := map[compiler.LoadDir]string{}
	note := func(source string, dirs []compiler.LoadDir) {
		for _, dir := range dirs {
			sources[dir] = cmp.Or(sources[dir], source)
		}
	}
	note("the folder of the file", []compiler.LoadDir{{Path: s.dir}})
	note("idirs in "+s.Project.Path, s.Project.IncludeDirs)
	note("rdirs in "+s.Project.Path+", with the folders below it", s.Project.RecursiveDirs)
	note("the flag -I", userDirs("", s.choices.IncludeDirs))
	note("the flag -R, with the folders below it", userDirs("", s.choices.RecursiveDirs))
	note("$EC_IDIRS", userDirs("EC_IDIRS", nil))
	note("$EC_RDIRS, with the folders below it", userDirs("EC_RDIRS", nil))
	if s.Installation != nil {
		for _, dir := range s.Installation.Library {
			if parent := (compiler.LoadDir{Namespace: dir.Namespace, Path: filepath.Dir(dir.Path)}); !slices.Contains(s.Installation.Library, parent) {
				note("EasyCrypt's own load path", []compiler.LoadDir{dir})
			}
		}
	}
	var settings []Setting
	for _, dir := range s.LoadPath.Dirs {
		if value := dir.Path; sources[dir] != "" {
			if dir.Namespace != "" && dir.Namespace != compiler.SystemNamespace {
				value = dir.Namespace + ":" + value
			}
			settings = append(settings, Setting{"loadpath", value, sources[dir]})
		}
	}
	return settings
}
