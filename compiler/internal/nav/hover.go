package nav

import (
	"fmt"
	"path/filepath"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic/table"
	"ecls/internal/logic/lemma"
)

const (
	maxHoverLines = 40
	maxHoverBytes = 4000
	maxOverloads  = 6
)

// Description says what a name or a tactic is.
type Description struct {
	Span source.Span
	// Signature is EasyCrypt text. Doc and Origin are plain text.
	Signature string
	Doc       string
	// Origin gives the full name, the file, and what the reader should know before trusting it.
	Origin string
}

// Describe returns the declaration and the comment of the name at offset, or the forms of the tactic there.
func (v View) Describe(offset int) (Description, bool) {
	use := uses.At(v.File, offset)
	switch {
	case use == nil || !use.Known():
		return v.describeTactic(offset)
	case use.Local != nil:
		return Description{Span: use.Span, Signature: localSignature(use.Local), Origin: localOrigin(use)}, true
	}
	decls := meanings(use)
	var signatures []string
	for _, d := range decls[:min(len(decls), maxOverloads)] {
		if signature := signatureOf(d); len(decls) == 1 {
			signatures = append(signatures, signature)
		} else {
			signatures = append(signatures, "(* "+strings.Join(d.Parent.Path(), ".")+" *) "+oneLine(signature))
		}
	}
	description := Description{use.Span, strings.Join(signatures, "\n"), use.Decl.Doc(), origin(use.Decl, use.Scope)}
	if len(decls) > 1 {
		description.Doc, description.Origin = "", fmt.Sprintf("%d declarations have this name here. EasyCrypt picks by type.", len(decls))
	}
	return description, true
}

func (v View) describeTactic(offset int) (Description, bool) {
	sentence, ok := v.File.Source.SentenceAt(offset)
	if !ok || sentence.Head == "module" {
		return Description{}, false
	}
	tree, _ := syntax.Sentence(v.File.Source.Tokens(sentence.Span))
	for n := range tree.All(syntax.Tactic, syntax.Tactical) {
		keyword := source.Span{Start: n.Start, End: n.Start + len(n.Text)}
		if form := table.Tactic(n.Text); form.Shapes != nil && keyword.Contains(offset) {
			return Description{Span: keyword, Signature: strings.Join(form.Shapes, "\n"), Doc: form.Summary}, true
		}
	}
	return Description{}, false
}

func localSignature(local *uses.Local) string {
	if local.Statement != nil {
		return clip(local.Binder.Text + " : " + local.Statement.String())
	}
	return bare(local.Binder)
}

// bare prints a binder with its type, and without parentheses.
func bare(binder *syntax.Node) string {
	if text := binder.Declaration(); strings.HasPrefix(text, "(") {
		return text[1 : len(text)-1]
	}
	return binder.Text
}

var localWords = map[uses.LocalKind]string{
	uses.Bound: "Bound", uses.Introduced: "Introduced", uses.ProgramVariable: "Program variable, declared",
	uses.BoundModule: "Module, bound", uses.Memory: "Memory, bound", uses.TypeVariable: "Type variable, first used",
}

func localOrigin(use *uses.Use) string {
	local := use.Local
	return fmt.Sprintf("%s in %s.", localWords[local.Kind], place(local.File, local.Binder.Start))
}

func place(file *index.File, offset int) string {
	return fmt.Sprintf("%s, line %d", filepath.Base(file.Path), file.Source.Lines().Line(offset)+1)
}

var trustNotes = map[index.Trust]string{
	index.Obligation: " The clone does not realize it, so it is an axiom.",
	index.Admitted:   " It is admitted, or its proof is not finished.",
}

func origin(d *index.Decl, scope index.Scope) string {
	if d.Parent == nil {
		return d.File.Path
	}
	text := d.Qualified() + ", in " + place(d.File, d.Span.Start) + "."
	if d.Original != nil {
		text = d.Qualified() + ", a clone of " + d.Origin().Qualified() + " in " + place(d.File, d.Span.Start) + "."
	}
	if d.Maker != nil {
		text += " EasyCrypt derives it from " + d.Maker.Name + "."
	}
	if signature := scope.Signature(d); signature != nil {
		var added []string
		for _, parameter := range signature.Parameters[:len(signature.Parameters)-ownParameters(d)] {
			added = append(added, parameter.Name)
		}
		if added != nil {
			text += " Outside its section it first takes " + strings.Join(added, ", ") + "."
		}
	}
	return text + trustNotes[d.Trust]
}

func ownParameters(d *index.Decl) int {
	return len(lemma.Written(d.Node().Binders(), d.Statement()).Parameters)
}

// signatureOf returns the declaration as it is written, without proof or procedure bodies.
func signatureOf(d *index.Decl) string {
	src := d.File.Source
	switch {
	case d.Parent == nil:
		return "theory " + d.Name
	case d.Keyword == "parameter":
		return d.Name + " : " + d.Node().Type().String()
	case d.Kind == index.Procedure:
		return procedureHead(d)
	case d.Kind == index.Module && d.Node().Body().Is(syntax.Structure):
		return moduleSummary(d)
	}
	return clip(strings.TrimSuffix(dedented(src, d.Extent), "."))
}

func procedureHead(d *index.Decl) string {
	head := d.Extent
	lexer := source.NewLexer(d.File.Source.Text[:head.End], head.Start)
	for previous, token := (source.Token{}), lexer.Next(); token.Kind != source.EOF; previous, token = token, lexer.Next() {
		if previous.Text == "=" && token.Text == "{" {
			head.End = previous.Start
			break
		}
	}
	return clip(strings.TrimSpace(dedented(d.File.Source, head)))
}

func moduleSummary(d *index.Decl) string {
	n, src := d.Node(), d.File.Source
	lines := []string{oneLine(src.Text[n.Start:n.Body().Start]) + " {"}
	for _, item := range n.Body().Items() {
		span := item.Span
		if body := item.Body(); body.Is(syntax.Skipped, syntax.Structure) {
			span.End = body.Start
		}
		if lines = append(lines, "  "+strings.TrimSuffix(oneLine(src.Slice(span)), " =")); len(lines) > maxHoverLines {
			break
		}
	}
	return clip(strings.Join(append(lines, "}"), "\n"))
}

// dedented returns the start of a span's text, with the indentation of its first line taken off every line.
func dedented(src *source.Source, span source.Span) string {
	span.End = min(span.End, span.Start+2*maxHoverBytes)
	text := strings.ReplaceAll(src.Slice(span), "\r\n", "\n")
	return strings.ReplaceAll(text, "\n"+src.IndentAt(span.Start), "\n")
}

func clip(text string) string {
	lines := strings.SplitN(text[:min(len(text), maxHoverBytes)], "\n", maxHoverLines+1)
	if len(text) <= maxHoverBytes && len(lines) <= maxHoverLines {
		return text
	}
	return strings.ToValidUTF8(strings.Join(lines[:min(len(lines), maxHoverLines)], "\n"), "") + "\n…"
}

const maxDetail = 160

// oneLine folds a text into one short line.
func oneLine(text string) string {
	line := strings.Join(strings.Fields(text[:min(len(text), 4*maxDetail)]), " ")
	if len(line) <= maxDetail && len(text) <= 4*maxDetail {
		return line
	}
	return strings.ToValidUTF8(line[:min(len(line), maxDetail)], "") + "…"
}
