package nav

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
)

// reservedSomewhere are names in one supported release, and keywords in another.
var reservedSomewhere = source.Words(`assert circuit class exception extens raise`)

func (r *renaming) checkSpelling() error {
	tokens := source.Lex(r.to)
	if len(tokens) != 1 || tokens[0].Text != r.to || tokens[0].Kind != source.Ident && tokens[0].Kind != source.UpperIdent || reservedSomewhere[r.to] {
		return fmt.Errorf("%q is a keyword or no identifier: use letters, digits, _ and '", r.to)
	}
	upper := tokens[0].Kind == source.UpperIdent
	category := categoryAt(r.use)
	switch {
	case r.to == "arg" && (r.use.Decl == nil || r.use.Decl.Kind&(index.Operator|index.Variable) != 0):
		return errors.New(`"arg" is what EasyCrypt calls the arguments of a procedure: choose another name`)
	case r.to == "hr" && category == Memory:
		return errors.New(`"&hr" is what EasyCrypt calls the memory of a judgement: choose another name`)
	case !upper && (category == Theory || category == Module || category == ModuleType):
		return fmt.Errorf("%q must start with a capital, like every theory, module and module type", r.to)
	case upper && slices.Contains([]Category{Procedure, GlobalVariable, ProgramVariable, Memory, TypeVariable}, category),
		upper && r.use.Decl != nil && (r.use.Decl.Kind == index.RewriteBase || r.use.Decl.Keyword == "subtype"):
		return fmt.Errorf("%q must start with a small letter here", r.to)
	}
	return nil
}

func categoryAt(use *uses.Use) Category {
	if use.Local != nil {
		return localCategories[use.Local.Kind]
	}
	return categoryOf(use.Decl)
}

// checkCapital refuses a capital where the grammar takes only a small letter, though it takes either elsewhere.
func (r *renaming) checkCapital(file *index.File, use *uses.Use) {
	if source.Lex(r.to)[0].Kind != source.UpperIdent || use.Decl != nil && use.Decl.Kind == index.Theory {
		return
	}
	sentence, _ := file.Source.SentenceAt(use.Span.Start)
	before := file.Source.Tokens(source.Span{Start: sentence.Start, End: use.Span.Start})
	after := func(word string) bool {
		return slices.ContainsFunc(before, func(token source.Token) bool { return token.Text == word })
	}
	if sentence.Head == "hint" && after("rewrite") || sentence.Head == "subtype" && !after(":") {
		r.refuse(file, use.Span.Start, "%s must start with a small letter in this `%s`", r.to, sentence.Head)
	}
}

// generatedFrom reports whether tactics make a word from a program variable's name, as they make x0, xL and x_R.
func generatedFrom(word, variable string) bool {
	suffix, found := strings.CutPrefix(word, variable)
	return found && suffix != "" && slices.Contains([]string{"", "L", "R", "_L", "_R"}, strings.TrimRight(suffix, "0123456789"))
}
