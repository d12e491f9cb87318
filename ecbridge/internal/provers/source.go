package provers

import (
	"slices"
	"strconv"
	"strings"

	"ecls/internal/ec/source"
)

// Rewrite is the change to one sentence. Its edits are in order, and keep the lines of the text.
type Rewrite struct {
	Sentence source.Sentence
	Edits    []source.Edit
	Replacement
}

// ForFile returns the changes to the `prover` sentences and smt calls of a file that is checked with inForce.
func (p Policy) ForFile(path string, src *source.Source, inForce []string) []Rewrite {
	return p.rewrite(path, src, inForce, true)
}

// ForRequired is ForFile for a file that is only loaded. There no prover runs, but a missing one still stops EasyCrypt.
func (p Policy) ForRequired(path string, src *source.Source, inForce []string) []Rewrite {
	return slices.DeleteFunc(p.rewrite(path, src, inForce, false), func(r Rewrite) bool { return len(r.Missing) == 0 })
}

func (p Policy) rewrite(path string, src *source.Source, current []string, proofsRun bool) []Rewrite {
	var rewrites []Rewrite
	for _, sentence := range src.Sentences {
		isSetting := sentence.Head == "prover"
		isCall := proofsRun && sentence.CallsSMT && mayHaveOptions(src.Slice(sentence.Span))
		if !isSetting && !isCall || sentence.ExpectsFail {
			continue
		}
		if proof := src.ProofAt(sentence.Start); proof != nil && proof.Inline {
			sentence = proof.Steps[0]
		}
		for _, options := range optionsIn(src.Tokens(sentence.Span)) {
			selection, replacement := p.resolve(options.request, current)
			if isSetting {
				current = selection.Provers
			}
			if replacement != nil {
				replacement.File, replacement.Line = path, src.Lines().Line(options.keyword.Start)+1
				rewrites = append(rewrites, Rewrite{sentence, options.edits(src, selection), *replacement})
			}
		}
	}
	return rewrites
}

// mayHaveOptions spares nearly all smt calls the lexer, since this runs at each keystroke.
func mayHaveOptions(text string) bool {
	return strings.Contains(text, `"`) || strings.Contains(text, "q") && strings.Contains(text, "=")
}

// options are those of one `prover` or `smt`, with their places.
type options struct {
	request
	keyword source.Span
	lists   []source.Span
	number  source.Span // the quorum's
}

var endsOptions = source.Words(`; | || => <@ , ] by else proof rename remove`)

func optionsIn(tokens []source.Token) []options {
	var all []options
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Text != "smt" && tokens[i].Text != "prover" {
			continue
		}
		inRewrite := i > 0 && tokens[i-1].Text == "#"
		if inRewrite && i+2 < len(tokens) && tokens[i+1].Text == ":" && tokens[i+2].Text == "[" {
			i += 2
		} else if inRewrite {
			continue
		}
		o := options{keyword: tokens[i].Span}
		for i++; i+1 < len(tokens) && !endsOptions[tokens[i].Text]; i++ {
			switch token := tokens[i]; {
			case token.Text == "[":
				i += o.readList(tokens[i:])
			case token.Kind == source.Number && tokens[i-1].Text == "=" && tokens[i-2].Text[0] == 'q': // Any abbreviation of quorum.
				o.quorum, _ = strconv.Atoi(token.Text)
				o.number = token.Span
			}
		}
		all = append(all, o)
	}
	return all
}

// readList reads ["A" +"B" -"C"], and returns the index of its closing bracket. It leaves anything else to EasyCrypt.
func (o *options) readList(tokens []source.Token) int {
	end := 1 + slices.IndexFunc(tokens[1:], func(t source.Token) bool { return t.Kind != source.String && t.Text != "+" && t.Text != "-" })
	if tokens[end].Text != "]" {
		return 0
	}
	for i, token := range tokens[:end] {
		if token.Kind != source.String {
			continue
		}
		switch name := strings.Clone(strings.Trim(token.Text, `"`)); tokens[i-1].Text {
		case "+":
			o.added = append(o.added, name)
		case "-":
			o.removed = append(o.removed, name)
		default:
			o.only = append(o.only, name)
		}
	}
	o.lists = append(o.lists, source.Span{Start: tokens[0].Start, End: tokens[end].End})
	return end
}

func (o options) edits(src *source.Source, selection Selection) []source.Edit {
	list := `["` + strings.Join(selection.Provers, `" "`) + `"]`
	var edits []source.Edit
	if len(o.lists) == 0 {
		edits = append(edits, source.Edit{Span: source.Span{Start: o.keyword.End, End: o.keyword.End}, Text: " " + list + " "})
	}
	for _, span := range o.lists {
		edits, list = append(edits, source.Edit{Span: span, Text: padded(list, src.Slice(span))}), "[]"
	}
	if selection.Quorum != o.quorum {
		edits = append(edits, source.Edit{Span: o.number, Text: strconv.Itoa(selection.Quorum)})
	}
	slices.SortFunc(edits, func(a, b source.Edit) int { return a.Span.Start - b.Span.Start })
	return edits
}

// padded makes a list end on the line where the old one did, and in its column if there is room.
func padded(list, old string) string {
	open := strings.TrimSuffix(list, "]")
	if lines := strings.Count(old, "\n"); lines > 0 {
		return open + strings.Repeat("\n", lines) + strings.Repeat(" ", len(old)-strings.LastIndexByte(old, '\n')-2) + "]"
	}
	return open + strings.Repeat(" ", max(len(old)-len(list), 0)) + "]"
}
