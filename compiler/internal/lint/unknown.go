package lint

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// maxSearches bounds the unknown names of a file for which the load path is searched.
const maxSearches = 20

// generatedName matches the names that EasyCrypt gives to hypotheses by itself.
var generatedName = regexp.MustCompile(`^H\d*$`)

// unknownNames reports the lemma names in tactics that nothing in scope can explain.
func (l *linter) unknownNames(memo *Memo) {
	search := &search{linter: l, keys: proofKeys(l.src), wasClean: memo.recall(l.file), bound: map[string]bool{}}
	search.clean = make(map[uint64]bool, len(search.keys))
	uses.Walk(l.file, uses.Options{Wanted: search.begin, Parsed: search.parsed}, search.visit)
	memo.store(l.file, search.clean)
	homes := map[string][]home{}
	for _, use := range search.unknown {
		if _, searched := homes[use.Written]; !searched && len(homes) < maxSearches {
			homes[use.Written] = l.homesOf(use)
		}
		if !l.stopped(use.Span.Start) {
			l.reportUnknown(use, homes[use.Written])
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
		use.Need != uses.Optional && use.Scope.Complete() && !generatedName.MatchString(use.Written) &&
		!use.Scope.MayKnow(use.Written)
}

// home is a way to bring a lemma into scope.
type home struct {
	sentences string // to add
	name      string // to write then
}

func (l *linter) reportUnknown(use *uses.Use, homes []home) {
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
		var fix diag.Fix
		var steps []string
		if home.sentences != "" {
			fix.Edits = append(fix.Edits, l.addRequire(home.sentences, span.Start))
			steps = append(steps, "add `"+home.sentences+"`")
		}
		if home.name != use.Written {
			fix.Edits = append(fix.Edits, source.Edit{Span: span, Text: home.name})
			steps = append(steps, "write `"+home.name+"`")
		}
		if fix.Title = strings.Join(steps, " and "); len(found.Fixes) == 0 {
			found.Message += ": " + fix.Title
		}
		fix.Title = strings.ToUpper(fix.Title[:1]) + fix.Title[1:]
		found.Fixes = append(found.Fixes, fix)
	}
}

// addRequire puts a sentence after the requires that open the file, or else before all.
func (l *linter) addRequire(sentence string, before int) source.Edit {
	newline, at := l.src.NewlineAt(0), -1
	for _, s := range l.src.Sentences {
		isRequire := s.Head == "require" || s.Head == "from"
		if s.End > before || !isRequire && s.Kind != source.Setting && s.Head != "import" {
			break
		}
		if isRequire {
			at = s.End
		}
	}
	if at < 0 {
		at = len(l.src.Text) - len(strings.TrimPrefix(l.src.Text, "\ufeff"))
		return source.Edit{Span: source.Span{Start: at, End: at}, Text: sentence + "." + newline}
	}
	return source.Edit{Span: source.Span{Start: at, End: at}, Text: newline + sentence + "."}
}

const maxHomes = 3

// homesOf finds the lemma in the theories of the load path. Those in which the name works as it is written come first.
func (l *linter) homesOf(use *uses.Use) []home {
	var homes []home
	for _, file := range l.file.Loaded() {
		homes = append(homes, l.homesIn(use, file, "")...)
	}
	for _, visible := range use.Scope.Visible(index.Lemma) {
		if visible.Decl.Name == use.Name && visible.Decl.Home() == l.file {
			homes = append(homes, home{name: visible.Name})
		}
	}
	for _, theory := range l.loadPath.Theories() {
		src := l.workspace.Source(theory.File)
		if src == nil || !strings.Contains(src.Text, use.Name) && !strings.HasPrefix(use.Written, theory.Name+".") {
			continue
		}
		namespace := theory.Namespace
		if plain, _ := l.loadPath.Resolve("", theory.Name); plain.File == theory.File {
			namespace = ""
		} else if named, _ := l.loadPath.Resolve(namespace, theory.Name); named.File != theory.File || namespace == "" {
			continue
		}
		if file := l.workspace.Load(theory.File, l.loadPath.Inside(theory)); file != nil && !l.isRelated(file) {
			homes = append(homes, l.homesIn(use, file, namespace)...)
		}
	}
	slices.SortStableFunc(homes, func(a, b home) int { return a.cost(use) - b.cost(use) })
	return homes[:min(len(homes), maxHomes)]
}

// isRelated reports whether a file is required already, or requires this one.
func (l *linter) isRelated(other *index.File) bool {
	has := func(files []*index.File, path string) bool {
		return slices.ContainsFunc(files, func(f *index.File) bool { return f.RealPath == path })
	}
	return has(l.file.Loaded(), other.RealPath) || has(append(other.Loaded(), other), l.file.RealPath)
}

func (h home) cost(use *uses.Use) int {
	if h.name == use.Written {
		return 0
	}
	return len(h.name) + len(h.sentences)
}

func (l *linter) homesIn(use *uses.Use, file *index.File, namespace string) []home {
	require := "require"
	if namespace != "" {
		require = "from " + namespace + " require"
	}
	theory := file.Theory.Name
	var homes []home
	for _, lemma := range file.Exports(use.Name) {
		name, reachable := use.Scope.NameOf(lemma.Decl)
		switch {
		case theory+"."+lemma.Name == use.Written && !reachable:
			homes = append(homes, home{fmt.Sprintf("%s %s", require, theory), use.Written})
		case lemma.Name == use.Written || !reachable:
			homes = append(homes, home{fmt.Sprintf("%s import %s", require, theory), lemma.Name})
		default:
			homes = append(homes, home{name: name})
		}
	}
	return homes
}
