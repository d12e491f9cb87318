package nav

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
)

// FileEdits is the change to one file. The spans count in Source.
type FileEdits struct {
	Path   string
	Source *source.Source
	Edits  []source.Edit
}

// PrepareRename returns the span of the name at offset, or why it cannot be renamed.
func (v View) PrepareRename(offset int) (source.Span, error) {
	t, err := v.renamable(offset)
	if err != nil {
		return source.Span{}, err
	}
	return t.use.Span, nil
}

func (v View) renamable(offset int) (*target, error) {
	t := v.targetAt(offset)
	if t == nil {
		return nil, errors.New("there is no name here whose declaration ecls knows")
	}
	name, home := t.use.Name, t.home()
	switch d := t.use.Decl; {
	case !uses.IsWord(strings.TrimLeft(name, "&'")):
		return nil, fmt.Errorf("cannot rename %s: only identifiers can be renamed, since an operator's spelling sets its precedence", name)
	case !v.mayChange(home):
		return nil, fmt.Errorf("cannot rename %s: it is declared outside the workspace, in %s", name, home.Path)
	case d == nil:
	case d.Parent == nil:
		return nil, fmt.Errorf("cannot rename %s: the theory has the name of its file, so rename %s", name, filepath.Base(home.Path))
	case d.Maker != nil:
		return nil, fmt.Errorf("cannot rename %s: EasyCrypt derives it from %s", name, d.Maker.Name)
	case home.DeclaredAt(d.Span.Start) == nil:
		return nil, fmt.Errorf("cannot rename %s: the clone takes the name of its theory, so first add `as %[1]s`", name)
	}
	return t, nil
}

// mayChange reports whether a file is the user's own. Having a library file open does not make it so.
func (v View) mayChange(file *index.File) bool {
	return v.Workspace.InRoot(file.Path) || !file.Library && filepath.Dir(file.RealPath) == filepath.Dir(v.File.RealPath)
}

// Rename returns the edits that rename what is at offset in the whole workspace. It refuses,
// and says where, unless it can tell for each word of that spelling whether it is meant.
func (v View) Rename(ctx context.Context, offset int, name string) ([]FileEdits, error) {
	t, err := v.renamable(offset)
	if err != nil {
		return nil, err
	}
	r := &renaming{target: t, from: strings.TrimLeft(t.id.name, "&'"), to: strings.TrimLeft(name, "&'")}
	if r.from == r.to {
		return nil, nil
	}
	if err := r.checkSpelling(); err != nil {
		return nil, err
	}
	files, err := v.filesFor(ctx, t, func(string) bool { return true })
	if err != nil {
		return nil, err
	}
	files = slices.DeleteFunc(files, func(f *index.File) bool { return !r.reaches(f) })
	r.checkStructure(files)
	t.addName(r.to)
	var changes []FileEdits
	for _, file := range files {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if edits := r.editsIn(file); len(edits) > 0 {
			changes = append(changes, FileEdits{file.Path, file.Source, edits})
		}
	}
	if r.refusal != nil {
		return nil, r.refusal
	}
	return changes, nil
}

type renaming struct {
	*target
	from, to string // without the & of a memory or the ' of a type variable
	refusal  error
}

func (r *renaming) refuse(file *index.File, offset int, format string, args ...any) {
	if r.refusal == nil {
		r.refusal = fmt.Errorf("cannot rename %s: %s (%s)", r.id.name, fmt.Sprintf(format, args...), place(file, offset))
	}
}

// reaches reports whether a file can see the target. One with a require that does not resolve might.
func (r *renaming) reaches(file *index.File) bool {
	return slices.ContainsFunc(append(file.Loaded(), file), func(f *index.File) bool {
		return f.RealPath == r.id.path || slices.ContainsFunc(f.Requires, func(require index.Require) bool {
			return require.File == nil && require.Name == r.home().Theory.Name
		})
	})
}

// checkStructure looks for the places where EasyCrypt pairs names by their spelling, without any mention.
func (r *renaming) checkStructure(files []*index.File) {
	if r.use.Decl == nil {
		return
	}
	origin := r.use.Decl.Origin()
	versions := slices.AppendSeq([]*index.Decl{origin}, r.copies(files))
	for _, d := range versions {
		if d.Renames(r.from) || d.Renames(r.to) {
			r.refuse(d.Home(), cloneOffset(d), "a clone renames it by a pattern")
		}
		if slices.ContainsFunc(d.Parent.Members(), func(m *index.Decl) bool { return m.Name == r.to && m.Kind&rivals(d.Kind) != 0 }) {
			r.refuse(d.Home(), cloneOffset(d), "%s already has a %s", d.Parent.Name, r.to)
		}
	}
	for _, file := range withRequired(files) {
		for _, theory := range file.Matched {
			if slices.ContainsFunc(versions, func(d *index.Decl) bool { return isInside(d, theory) }) {
				r.refuse(theory.File, theory.Span.Start, "a clone in %s pairs the members of %s with another theory's by name", filepath.Base(file.Path), theory.Name)
			}
		}
		for _, d := range file.Decls() {
			if origin.Kind == index.Procedure && d.Kind == index.Procedure && d.Parent.Kind == index.ModuleType && d.Name == r.from {
				r.refuse(file, d.Span.Start, "modules match the module type %s by the names of their procedures", d.Parent.Name)
			}
		}
	}
}

// cloneOffset returns a place near d in the file where it came to be.
func cloneOffset(d *index.Decl) int {
	for d.Original != nil {
		d = d.Parent
	}
	return d.Span.Start
}

func isInside(d, theory *index.Decl) bool {
	for d = d.Parent; d != nil && theory != nil; d = d.Parent {
		if identityOf(d) == identityOf(theory) {
			return true
		}
	}
	return false
}

// rivals returns the kinds whose names can stand in the same place as one of this kind.
func rivals(kind index.Kind) index.Kind {
	for _, group := range []index.Kind{index.Theory | index.Module, index.Operator | index.Variable, index.Lemma | index.RewriteBase} {
		if kind&group != 0 {
			return group
		}
	}
	return kind
}

func (r *renaming) editsIn(file *index.File) []source.Edit {
	var edits []source.Edit
	explained := map[int]bool{} // by the end of the word
	var taken []*uses.Use       // the uses of the new name
	r.checkDerived(file)
	r.walk(file, func(use *uses.Use) {
		switch name := strings.TrimLeft(use.Name, "&'"); {
		case name == r.to:
			taken = append(taken, use)
		case name != r.from:
		case referent(use) == r.id && !explained[use.Span.End]:
			r.checkUse(file, use)
			r.checkCapital(file, use)
			edits = append(edits, source.Edit{Span: source.Span{Start: use.Span.End - len(r.from), End: use.Span.End}, Text: r.to})
			explained[use.Span.End] = true
		case use.Known() && !r.isOverload(use) && (!use.Unsure || r.use.Local == nil):
			explained[use.Span.End] = true
		case !use.Known() && r.use.Decl != nil && use.Kinds&r.use.Decl.Kind == 0:
			explained[use.Span.End] = true
		}
	})
	r.checkWords(file, explained)
	r.checkCapture(file, edits, taken)
	slices.SortFunc(edits, func(a, b source.Edit) int { return a.Span.Start - b.Span.Start })
	return edits
}

func (r *renaming) checkUse(file *index.File, use *uses.Use) {
	qualifier := strings.TrimSuffix(use.Written, use.Name)
	switch {
	case use.Unsure || len(use.Others) > 0:
		r.refuse(file, use.Span.Start, "this %s could also mean something else, which only the checker can tell", r.from)
	case use.Decl == nil:
	case use.Scope.Lookup(rivals(use.Decl.Kind), qualifier+r.to) != nil:
		r.refuse(file, use.Span.Start, "%s already means something here", r.to)
	case use.Decl.Kind == index.Theory:
		if _, copied := file.ClonedAt(sentenceStart(file, use)); copied != nil && copied.Span.End == use.Span.End && !use.Defines {
			r.refuse(file, use.Span.Start, "this clone takes the name of its theory, so first add `as %s`", r.from)
		}
	}
}

func sentenceStart(file *index.File, use *uses.Use) int {
	sentence, _ := file.Source.SentenceAt(use.Span.Start)
	return sentence.Start
}

// checkDerived refuses if the file mentions a name that EasyCrypt derives from the target, such as t_ind.
func (r *renaming) checkDerived(file *index.File) {
	if r.use.Decl == nil {
		return
	}
	origin := r.use.Decl.Origin()
	for _, d := range origin.Parent.Members() {
		for _, name := range []string{d.Name, strings.Replace(d.Name, r.from, r.to, 1)} {
			if d.Maker == origin && containsWord(file.Source.Text, name) {
				r.refuse(file, strings.Index(file.Source.Text, name), "%s takes its name from it, or would", name)
			}
		}
	}
}

// checkWords refuses if a word of the old spelling has no certain meaning.
func (r *renaming) checkWords(file *index.File, explained map[int]bool) {
	span := r.reach(file)
	if !strings.Contains(file.Source.Slice(span), r.from) {
		return
	}
	isProgramVariable := r.use.Local != nil && !r.isPrivate()
	for _, token := range file.Source.Tokens(span) {
		word := strings.TrimLeft(token.Text, "&'")
		switch {
		case word == r.from && !explained[token.End]:
			r.refuse(file, token.Start, "ecls cannot tell what this %s means", word)
		case isProgramVariable && generatedFrom(word, r.from) && file.Source.ProofAt(token.Start) != nil:
			if use := uses.At(file, token.Start); use == nil || !use.Known() {
				r.refuse(file, token.Start, "%s may be the name that a tactic gives it", word)
			}
		}
	}
}

// reach returns the part of a file in which the target can be mentioned.
func (r *renaming) reach(file *index.File) source.Span {
	if !r.isPrivate() {
		return source.Span{End: len(file.Source.Text)}
	}
	return unitAt(file, r.id.offset)
}

// unitAt returns the proof, procedure or sentence at an offset, outside which its local names mean nothing.
func unitAt(file *index.File, offset int) source.Span {
	if proof := file.Source.ProofAt(offset); proof != nil {
		return proof.Span
	}
	for _, d := range file.Scope(offset).Container().Members() {
		if d.Kind == index.Procedure && d.Extent.Contains(offset) {
			return d.Extent
		}
	}
	sentence, _ := file.Source.SentenceAt(offset)
	return sentence.Span
}

// checkCapture refuses if a name that is spelt the new way could come to mean the target, or hide it.
func (r *renaming) checkCapture(file *index.File, edits []source.Edit, taken []*uses.Use) {
	for _, use := range taken {
		unit := unitAt(file, use.Span.Start)
		shares := slices.ContainsFunc(edits, func(edit source.Edit) bool { return unit.Contains(edit.Span.Start) })
		switch {
		case use.Written != use.Name:
		case r.use.Local != nil && !r.isPrivate() && use.InTactic && (use.Unsure || !use.Known()):
			r.refuse(file, use.Span.Start, "this %s could then mean the program variable", r.to)
		case shares && (use.Local != nil || r.use.Local != nil):
			r.refuse(file, use.Span.Start, "%s is already in use here", r.to)
		case use.Local == nil && r.use.Decl != nil && use.Kinds&r.use.Decl.Kind != 0 && slices.ContainsFunc(
			use.Scope.All(r.use.Decl.Kind, r.from), func(d *index.Decl) bool { return identityOf(d) == r.id }):
			r.refuse(file, use.Span.Start, "it would hide this %s", r.to)
		}
	}
}
