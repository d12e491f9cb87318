package mend

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"ecls/compiler/internal/spelling"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// slip is one token in place of another.
type slip struct {
	// after lists the tokens that may stand before it, if that matters. Wrong lists its spellings, and an empty right deletes it.
	after, wrong, right, reason string
}

var nosmt = slip{"lemma axiom op const pred equiv hoare phoare realize ]", "nosmt", "", "`nosmt` is gone from the language: remove it"}

// gone is the other syntax that a release has removed.
var gone = []slip{
	{"proc", "*", "", "`proc *` is gone from module types: remove the star"},
	{"proof -", "strict", "", "proofs have no modes any more: write `proof.`"},
	{"rnd }", ":=", "", "`rnd := f` is gone from the language: write `rnd f`"},
	{"smt", "iterate", "", "the option `iterate` is gone from `smt`: remove it"},
	{"seq }", "<< >>", "", "`seq` takes no direction any more: remove it"},
	{"", "cut", "have", "`cut` is gone from the language: `have` takes its place"},
	{"", "intros intro", "move=>", "`intros` is not in the language: `move=>` introduces"},
	{"", "generalize", "move:", "`generalize` is gone from the language: `move:` takes its place"},
	{"", "bd_hoare", "phoare", "`bd_hoare` is now spelt `phoare`"},
}

// near are tried at the token that EasyCrypt blames, and the two before it.
var near = []slip{
	{"", ".", ",", "a comma belongs here, not a dot"},
	{"", ".", ";", "a statement ends with `;`. A dot ends the whole module"},
	{"", ";", ".", "a sentence ends with a dot, not with `;`"},
	{"", ",", ";", "these are separated by `;`, not by a comma"},
	{"", ";", ",", "these are separated by a comma, not by `;`"},
	{"", ":", "<:", "an abstract module gets its type with `<:`"},
	{"", "<:", ":", "the type follows a plain `:` here"},
	{"", ":= <-", "=", "this is defined with `=`"},
	{"", "= <-", ":=", "this takes `:=`"},
	{"", "= :=", ":", "a statement or a type follows a `:`"},
	{"", "==", "=", "equality is written `=`"},
	{"", "-> ==> ,", "=>", "an implication, a function's body or a case takes `=>`"},
	{"", "=> ->", "==>", "`==>` separates the precondition from the postcondition"},
	{"", "=>", "->", "the type of a function is written with `->`"},
	{"", "=> :", ",", "a comma ends the variables of a quantifier"},
	{"", "<->", "<=>", "equivalence is written `<=>`"},
	{"rewrite", "smt", "#smt", "inside `rewrite`, the provers are called with `#smt`"},
	{"", "fun def function", "proc", "a procedure is declared with `proc`"},
	{"", "Theorem theorem Corollary corollary", "lemma", "a theorem is stated with `lemma`"},
	{"", "Definition def let", "op", "a function or a constant is defined with `op`"},
	{"", ";", "in", "the value of a `let` is followed by `in`"},
	{"", "% mod", "%%", "the remainder is written `%%`"},
	{"", "in", "\\in", "membership is written `\\in`"},
	{"", "length len", "size", "the length of a list is its `size`"},
	{"", "lossless islossless", "is_lossless", "a distribution `is_lossless`, and a procedure `islossless`"},
	{"", "and", "/\\", "conjunction is written `/\\`"},
	{"", "or", "\\/", "disjunction is written `\\/`"},
	{"", "not ~", "!", "negation is written `!`"},
	{"", "True", "true", "truth is written `true`"},
	{"", "False", "false", "falsity is written `false`"},
}

func (s slip) at(f *fault, i int) []remedy {
	if !f.is(i, s.wrong) || s.after != "" && !f.is(i-1, s.after) {
		return nil
	}
	r := remedy{reason: s.reason, title: "Replace " + quote(f.text(i)) + " with " + quote(s.right), edits: edits(f.put(i, s.right)), cause: f.tokens[i].Span}
	if s.right == "" {
		first := i
		if f.text(i-1) == "-" {
			first--
		}
		r.title, r.edits = "Remove "+quote(f.text(i)), edits(f.remove(first, i))
	}
	return []remedy{r}
}

func removedSyntax(f *fault) (remedies []remedy) {
	for _, s := range gone {
		if f.unreadable {
			remedies = slices.Concat(remedies, s.at(f, f.at), s.at(f, f.at-1), s.at(f, f.at+1))
		}
	}
	if f.unreadable && f.inModule() && f.text(0) == "declare" {
		remedies = append(remedies, slip{"", ":", "<:", "a declared module now gets its type with `<:`"}.at(f, 3)...)
	}
	// It now reads as the name of the declaration, which can then fail anywhere.
	if i := slices.IndexFunc(f.tokens, func(t source.Token) bool { return t.Text == nosmt.wrong }); !f.tactic && !f.is(i+1, ": =") {
		remedies = append(remedies, nosmt.at(f, i)...)
	}
	return remedies
}

// slips also covers what parses as an unknown operator, such as `==`.
func slips(f *fault) (remedies []remedy) {
	first := f.at - 2
	if !f.unreadable {
		if first = f.tokenAt(f.Span.End - 1); f.name != f.text(first) {
			return nil
		}
	}
	for i := max(f.at, first); i >= first; i-- {
		for _, s := range near {
			for _, r := range s.at(f, i) {
				r.guess = true
				remedies = append(remedies, r)
			}
		}
	}
	if f.unreadable && f.text(f.at) == "!" && f.text(f.at+1) == "=" { // two tokens to the lexer
		span := source.Span{Start: f.tokens[f.at].Start, End: f.tokens[f.at+1].End}
		remedies = append(remedies, remedy{reason: "inequality is written `<>`", title: "Replace `!=` with `<>`", edits: edits(replace(span, "<>"))})
	}
	return remedies
}

var ascii = map[string]string{
	"∀": "forall", "∃": "exists", "λ": "fun", "∧": "/\\", "∨": "\\/", "¬": "!", "⇒": "=>", "→": "=>", "⇔": "<=>", "↔": "<=>", "⟹": "==>",
	"≤": "<=", "≥": ">=", "≠": "<>", "←": "<-", "×": "*", "−": "-", "–": "-", "∈": "\\in", "∉": "\\notin", "’": "'", "‘": "`", "“": `"`, "”": `"`,
}

func illegalCharacter(f *fault) []remedy {
	token := f.token(f.at)
	if token.Kind != source.Illegal {
		return nil
	}
	switch char := []rune(token.Text)[0]; {
	case ascii[token.Text] != "":
		return slip{"", token.Text, ascii[token.Text], "EasyCrypt reads only ASCII outside comments"}.at(f, f.at)
	case unicode.IsSpace(char), unicode.Is(unicode.Cf, char):
		reason := fmt.Sprintf("this is the character %U, which only looks like a blank", char)
		if f.text(f.at-1) == "." {
			reason = "a dot ends a sentence only if a blank follows it, and " + reason
		}
		return []remedy{{reason: reason, title: "Replace it with a blank", edits: edits(replace(token.Span, " ")), certain: true}}
	}
	return nil
}

// bullets covers one that has no tactic behind it.
func bullets(f *fault) []remedy {
	if !f.unreadable || !f.tactic || !source.IsBullet(f.text(0)) || f.at > 1 {
		return nil
	}
	bullet := f.tokens[0]
	switch {
	case f.is(1, "print search locate"):
		r := remedy{reason: "a query cannot follow a bullet", title: "Move the bullet behind the query", certain: true}
		r.edits = edits(f.remove(0, 0))
		rest := f.src.Sentences[f.src.CountBefore(f.Sentence.End):]
		i := slices.IndexFunc(rest, func(s source.Sentence) bool { return s.Kind != source.Query })
		if i < 0 || rest[i].Kind != source.Tactic || source.IsBullet(rest[i].Head) {
			r.title = "Remove the bullet"
			return []remedy{r}
		}
		room, lead := source.Span{Start: rest[i].Start, End: rest[i].Start}, bullet.Text+" "
		if strings.HasSuffix(f.src.IndentAt(room.Start), strings.Repeat(" ", len(lead))) && f.line(room.Start) > f.line(f.Sentence.End) {
			room.Start -= len(lead)
		}
		r.edits = append(r.edits, replace(room, lead))
		return []remedy{r}
	case len(f.tokens) == 1, f.is(1, "qed admitted abort"), source.IsBullet(f.text(1)):
		return []remedy{{
			reason: "this bullet has no tactic", title: "Add `admit.`", edits: edits(source.Insertion(bullet.End, " admit.")), place: bullet.Span, certain: true,
		}}
	}
	return nil
}

// binders covers a quantifier as other systems write it: `forall n : int. p`.
func binders(f *fault) []remedy {
	first := f.at
	for f.token(first - 1).IsName() {
		first--
	}
	if !f.unreadable || f.text(f.at) != ":" || first == f.at || !f.is(first-1, "forall exists fun") {
		return nil
	}
	end := f.at + 1
	for end < len(f.tokens)-1 && (!f.is(end, ", =>") || len(f.open(end)) > len(f.open(f.at))) {
		end++
	}
	r := remedy{reason: "a variable with a type stands in parentheses", title: "Add parentheses"}
	r.edits = edits(source.Insertion(f.tokens[first].Start, "("), source.Insertion(f.token(end-1).End, ")"))
	if f.token(end).Kind == source.Final {
		r.reason, r.title = "a comma follows the variables, since a dot ends the sentence, and "+r.reason, "Replace the dot with `,`, and add parentheses"
		r.edits[1], r.place = replace(f.tokens[end].Span, "),"), source.Span{Start: f.Span.Start, End: f.tokens[end].End}
	}
	return []remedy{r}
}

// modulePath covers an argument such as F(A).M, which reads as a formula.
func modulePath(f *fault) []remedy {
	if !f.unreadable || !f.tactic || f.text(f.at) != "." || f.text(f.at-1) != ")" || f.token(f.at+1).Kind != source.UpperIdent {
		return nil
	}
	open, last := f.open(f.at-1), f.at+1
	if len(open) == 0 {
		return nil
	}
	first := open[len(open)-1]
	for first > 0 && f.tokens[first-1].End == f.tokens[first].Start && (f.tokens[first-1].Kind == source.UpperIdent || f.text(first-1) == ".") {
		first--
	}
	for last+1 < len(f.tokens) && f.tokens[last].End == f.tokens[last+1].Start && f.tokens[last+1].Kind != source.Final &&
		(f.text(last+1) != ")" || len(f.open(last+1)) >= len(open)) {
		last++
	}
	return []remedy{{
		reason: "a module inside an applied functor is passed as `(<: F(A).M)`", title: "Add `(<: … )`",
		edits: edits(source.Insertion(f.tokens[first].Start, "(<: "), source.Insertion(f.tokens[last].End, ")")),
	}}
}

// lineEnds covers the mark that ends a sentence or a statement. The next line often reads as more of it for a while.
func lineEnds(f *fault) (remedies []remedy) {
	const lookBack = 2 // lines
	if !f.unreadable {
		return f.runOnStatement()
	}
	for i := f.at; i >= f.at-2; i-- {
		if dot := f.token(i); dot.Text == "." && dot.Kind != source.Final && (!f.is(i-1, ".") && f.token(i-1).Kind != source.UpperIdent || f.token(i+1).Kind != source.Ident) {
			remedies = append(remedies, remedy{
				reason: "a dot ends a sentence only if a blank follows it", title: "Add a blank after the dot", edits: edits(source.Insertion(dot.End, " ")), cause: dot.Span,
			})
		}
	}
	var ends []int
	if f.Sentence.Unterminated && f.at == len(f.tokens)-1 {
		ends = append(ends, f.at)
	}
	for i := f.at; i > 0 && len(ends) < lookBack; i-- {
		if f.startsLine(i) {
			ends = append(ends, i-1)
		}
	}
	if f.at > 0 && !f.startsLine(f.at) {
		ends = append(ends, f.at-1)
	}
	for _, i := range ends {
		remedies = append(remedies, f.endingAfter(i)...)
	}
	return remedies
}

// runOnStatement covers a statement that still parses with the start of the next line in it.
func (f *fault) runOnStatement() (remedies []remedy) {
	for i := f.at; f.inModule() && f.Span != f.Sentence.Span && i <= f.tokenAt(f.Span.End) && len(remedies) == 0; i++ {
		if f.startsLine(i) && f.token(i).IsName() && !f.is(i-1, "{ }") {
			remedies = f.endingAfter(i - 1)
		}
	}
	for i := range remedies {
		remedies[i].guess = true
	}
	return remedies
}

func (f *fault) endingAfter(i int) []remedy {
	last := f.tokens[i]
	where := "this"
	if f.finder != nil {
		where = fmt.Sprintf("line %d", f.line(last.End))
	}
	semicolon := remedy{reason: where + " lacks its `;`", title: "Add `;`", edits: edits(source.Insertion(last.End, ";")), cause: last.Span}
	dot := remedy{reason: where + " has no final dot", title: "Add the dot", edits: edits(source.Insertion(last.End, ".")), cause: last.Span}
	// Inside a line, a mark that merely parses is no evidence.
	inLine := i+1 < len(f.tokens) && !f.startsLine(i+1)
	semicolon.guess, dot.guess = inLine && !f.is(i+1, "} return"), inLine
	switch open := f.open(i + 1); {
	case f.is(i, "; ."):
		return nil
	case len(open) > 0 && f.text(open[len(open)-1]) == "{":
		return []remedy{semicolon}
	case len(open) > 0:
		return nil
	case f.tactic && inLine:
		return []remedy{dot, semicolon}
	}
	return []remedy{dot}
}

var sentenceWords = strings.Fields(`lemma axiom proof qed admitted module type require import export clone theory section end declare local
	realize const pred abbrev equiv hoare phoare forall exists return while else proc islossless with`)

// keywords covers a misspelt one. A tactic's name is left to the diagnosis of tactics.
func keywords(f *fault) (remedies []remedy) {
	for _, i := range []int{f.at, f.at - 1, f.at - 2} {
		if token := f.token(i); f.unreadable && (token.Kind == source.Ident || token.Kind == source.UpperIdent) && len(token.Text) > 2 {
			for _, word := range spelling.Nearest(strings.ToLower(token.Text), sentenceWords) {
				r := slip{"", token.Text, word, quote(token.Text) + " is no keyword, but " + quote(word) + " is"}.at(f, i)
				r[0].guess = true
				remedies = append(remedies, r...)
			}
		}
	}
	return remedies
}

// punctuation is the last resort: a mark too few or too many, at the token that EasyCrypt blames.
func punctuation(f *fault) (remedies []remedy) {
	if !f.unreadable || f.at == 0 {
		return nil
	}
	previous, token := f.tokens[f.at-1], f.tokens[f.at]
	missing := func(reason, text string) {
		remedies = append(remedies, remedy{reason: reason, title: "Add " + quote(strings.TrimSpace(text)), edits: edits(source.Insertion(previous.End, text)), guess: true})
	}
	if open := f.open(f.at); len(open) > 0 {
		opener := f.tokens[open[len(open)-1]]
		missing("a "+quote(opener.Text)+" is never closed", syntax.Closing(opener.Text))
		remedies[0].cause, remedies[0].certain = opener.Span, token.Kind == source.Final && !f.inModule()
	}
	if previous.Kind == source.Ident {
		missing("a procedure is declared and called with parentheses, even if it has no argument", "()")
	}
	for _, mark := range []string{" =", ",", " :", " =>", " then", " in", " end", " with"} {
		missing(quote(strings.TrimSpace(mark))+" is missing before "+quote(token.Text), mark)
	}
	if f.at > 1 && token.Text == ":" { // the name before it was read as part of a type
		remedies = append(remedies, remedy{
			reason: "`,` is missing before " + quote(previous.Text), title: "Add `,`", edits: edits(source.Insertion(f.tokens[f.at-2].End, ",")), guess: true,
		})
	}
	if f.text(f.at) == "(" && f.text(f.at+1) == ")" {
		remedies = append(remedies, remedy{
			reason: "this `()` does not belong here", title: "Remove `()`", edits: edits(f.remove(f.at, f.at+1)), guess: true,
		})
	}
	for _, i := range []int{f.at, f.at - 1} {
		if f.is(i, ", ; : ) ] } ( . then do") && f.tokens[i].Kind != source.Final || f.text(i) == f.text(i-1) {
			r := slip{"", f.text(i), "", "this " + quote(f.text(i)) + " does not belong here"}.at(f, i)
			for _, removal := range r {
				removal.guess = f.text(i) != ","
				remedies = append(remedies, removal)
			}
		}
	}
	return remedies
}
