package lint

import (
	"errors"
	"slices"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/imports"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

// maxSearches bounds the unknown names of a file for which the load path is searched.
const maxSearches = 20

// unknownNames reports the lemma names in tactics that nothing in scope can explain.
func (l *linter) unknownNames(memo *Memo) {
	search := &search{linter: l, keys: proofKeys(l.src), wasClean: memo.recall(l.file), bound: map[string]bool{}}
	search.clean = make(map[uint64]bool, len(search.keys))
	uses.Walk(l.file, uses.Options{Wanted: search.begin, Parsed: search.parsed}, search.visit)
	memo.store(l.file, search.clean)
	finder := imports.Finder{Workspace: l.workspace, File: l.file, LoadPath: l.loadPath}
	homes := map[string][]imports.Home{}
	for _, use := range search.unknown {
		if _, searched := homes[use.Written]; !searched && len(homes) < maxSearches {
			homes[use.Written] = finder.Homes(use.Scope, index.Lemma, use.Written)
		}
		if !l.stopped(use.Span.Start) {
			l.reportUnknown(finder, use, homes[use.Written])
		}
	}
}

// search walks the proofs that have changed.
type search struct {
	*linter
	keys            map[int]uint64
	wasClean, clean map[uint64]bool
	unknown         []*uses.Use
	// lost means that a declaration has run into a proof, so that the index lacks it.
	lost bool

	key      uint64          // of the current proof
	bound    map[string]bool // every name that it has or may have bound, in any goal
	readable bool            // so far
}

func (s *search) begin(block source.Span) bool {
	key, holdsTactics := s.keys[block.Start]
	if !holdsTactics || s.lost {
		return false
	}
	s.key, s.clean[key], s.readable = key, true, true
	clear(s.bound)
	return !s.wasClean[key]
}

func (s *search) parsed(_ source.Sentence, tree *syntax.Node, err error) {
	failure, failed := errors.AsType[*syntax.Error](err)
	if !failed {
		return
	}
	s.readable, s.lost = false, s.lost || tree.Is(syntax.Group)
	if delete(s.clean, s.key); failure.TooDeep && !slices.Contains(s.file.TooDeep, failure.Span) {
		s.tooDeep(failure.Span)
	}
}

func (s *search) visit(use *uses.Use) {
	switch {
	case use.Defines && use.Local != nil || use.InTactic && use.Kinds&index.Operator != 0 && !use.Known():
		s.bound[use.Name] = true
	case s.readable && !s.bound[use.Written] && isUnknownLemma(use):
		delete(s.clean, s.key)
		s.unknown = append(s.unknown, use)
	}
}

func isUnknownLemma(use *uses.Use) bool {
	return use.InTactic && use.Kinds&index.RewriteBase != 0 && use.Kinds&index.Operator == 0 && !use.Known() &&
		use.Need != uses.Optional && use.Scope.Complete() && !use.IsGenerated() &&
		!use.Scope.MayKnow(use.Written)
}

func (l *linter) reportUnknown(finder imports.Finder, use *uses.Use, homes []imports.Home) {
	span := use.Span
	if start := span.End - len(use.Written); start >= 0 && l.src.Text[start:span.End] == use.Written {
		span.Start = start
	}
	severity := diag.Error
	if use.Need != uses.Certain {
		severity = diag.Warning
	}
	found := l.report(span, severity, diag.CodeUnknownName, "unknown lemma `%s'", use.Written)
	for _, home := range homes {
		fix := finder.Fix(home, span, use.Written)
		if found.Fixes = append(found.Fixes, fix); len(found.Fixes) == 1 {
			found.Message += ": " + prose.LowerFirst(fix.Title)
		}
	}
}
