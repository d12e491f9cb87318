package goal

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

// ParseFormula parses a formula as EasyCrypt prints it, which is not always as it reads one.
// The tree prints as valid input, except that the abridged program of a judgement
// on statements is a Group of one Word. Its spans mean nothing.
func ParseFormula(text string) (*syntax.Node, error) { return parsePrinted(text, syntax.ParseFormula) }

// ParseDeclaration parses what `print` answers, as ParseFormula does.
func ParseDeclaration(text string) (*syntax.Node, error) {
	return parsePrinted(text, syntax.ParseSentence)
}

func parsePrinted(text string, parse func(string) (*syntax.Node, error)) (*syntax.Node, error) {
	r := &respeller{text: text, tokens: source.Lex(text)}
	respelled := r.run()
	tree, err := parse(respelled)
	if failure, ok := errors.AsType[*syntax.Error](err); ok {
		const margin = 30
		near := respelled[max(failure.Span.Start-margin, 0):min(failure.Span.End+margin, len(respelled))]
		err = fmt.Errorf("%w, near %q", err, near)
	}
	if len(r.programs) == 0 {
		return tree, err
	}
	return syntax.Rewrite(tree, r.restore), err
}

// respeller turns the printer's own spellings into ones that the parser reads.
type respeller struct {
	text     string
	tokens   []source.Token
	out      strings.Builder
	copied   int      // how much of text is in out
	programs []string // abridged programs, each replaced by a procedure of abridgedModule
}

// Anonymous starts the name that a tree gives to a variable that no tactic can refer to.
const Anonymous = "_'"

const abridgedModule = "Abridged'"

func (r *respeller) run() string {
	for i := 0; i < len(r.tokens); i++ {
		switch token := r.tokens[i]; {
		case token.Start < r.copied:
		case token.Text == "`" && strings.HasPrefix(r.at(i+1), "&"):
			r.anonymousMemory(i)
		case token.Text == "`" && i+1 < len(r.tokens) && token.End == r.tokens[i+1].Start:
			r.replace(token.Span, Anonymous)
		case token.Text == "_" && r.at(i+1) == "~" && token.End == r.tokens[i+1].Start && i+2 < len(r.tokens):
			r.replace(source.Span{Start: token.Start, End: r.tokens[i+2].End}, Anonymous+r.at(i+2))
		case token.Text == "(" && i+1 < len(r.tokens) && r.tokens[i+1].Kind == source.UpperIdent:
			r.moduleBinders(i)
		case token.Text == "[" && slices.Contains([]string{"hoare", "phoare", "ehoare", "equiv"}, r.at(i-1)):
			r.subjects(i)
		}
	}
	if r.copied == 0 {
		return r.text
	}
	return r.out.String() + r.text[r.copied:]
}

func (r *respeller) at(i int) string {
	if i < 0 || i >= len(r.tokens) {
		return ""
	}
	return r.tokens[i].Text
}

func (r *respeller) replace(span source.Span, text string) {
	r.out.WriteString(r.text[r.copied:span.Start] + text)
	r.copied = span.End
}

// skip returns the index after the token at i, or after the whole bracket that it opens.
func (r *respeller) skip(i int) int {
	for depth := 0; i < len(r.tokens); {
		depth += source.Nesting(r.at(i))
		if i++; depth <= 0 {
			break
		}
	}
	return i
}

// anonymousMemory respells "`&1", which loses its ampersand between braces as every memory must.
func (r *respeller) anonymousMemory(i int) {
	name := "&" + Anonymous + r.at(i + 1)[1:]
	if r.at(i-1) == "{" {
		name = name[1:]
	}
	r.replace(source.Span{Start: r.tokens[i].Start, End: r.tokens[i+1].End}, name)
}

// moduleBinders respells "(A B(O : T) <: U)" as "(A <: U, B <: U)".
func (r *respeller) moduleBinders(open int) {
	var names []string
	i := open + 1
	for ; i < len(r.tokens) && r.tokens[i].Kind == source.UpperIdent; i++ {
		names = append(names, r.at(i))
	}
	if r.at(i) == "(" && r.at(i+2) == ":" {
		i = r.skip(i)
	}
	// In None<:t> the same sign is followed by no blank.
	if r.at(i) != "<:" || i == open+2 || r.tokens[i].Start == r.tokens[i-1].End {
		return
	}
	closing := r.tokens[r.skip(open)-1]
	moduleType := " " + r.text[r.tokens[i].Start:max(closing.Start, r.tokens[i].Start)]
	r.replace(source.Span{Start: r.tokens[open].End, End: max(closing.Start, r.tokens[i].Start)},
		strings.Join(names, moduleType+", ")+moduleType)
}

// subjects replaces the programs of a judgement on statements, which the printer abridges.
func (r *respeller) subjects(open int) {
	start := open + 1
	for i := start; i < len(r.tokens) && source.Nesting(r.at(i)) >= 0; i = r.skip(i) {
		if r.at(i) != "~" && r.at(i) != ":" {
			continue
		}
		span := source.Span{Start: r.tokens[start].Start, End: max(r.tokens[i-1].End, r.tokens[start].Start)}
		text := r.text[span.Start:span.End]
		if name, _, _ := strings.Cut(text, "{&"); !isProcedure(name) {
			r.replace(span, abridgedModule+".p"+strconv.Itoa(len(r.programs)))
			r.programs = append(r.programs, prose.OneLine(text))
		}
		if start = i + 1; r.at(i) == ":" || start == len(r.tokens) {
			return
		}
	}
}

func isProcedure(text string) bool {
	path, err := syntax.ParsePath(text)
	return err == nil && len(path.Kids) > 1
}

// restore undoes in the tree what was only changed for the parser's sake.
func (r *respeller) restore(n *syntax.Node) *syntax.Node {
	if n.Is(syntax.Path) && n.First().Label() == abridgedModule {
		if i, err := strconv.Atoi(strings.TrimPrefix(n.Last().Label(), "p")); err == nil && i < len(r.programs) {
			return syntax.New(syntax.Group, "", syntax.New(syntax.Word, r.programs[i]))
		}
	}
	return n
}
