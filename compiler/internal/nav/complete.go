package nav

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/loadpath"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic/table"
)

const (
	maxCompletions = 200
	// minForQualified is how much must be typed before names that need a qualifier are offered.
	minForQualified = 3
)

// Completions is what can be typed at a cursor, the best first.
type Completions struct {
	// Span is the text that an item replaces.
	Span  source.Span
	Items []Completion
	// Incomplete means that more typing can bring items that are not listed.
	Incomplete bool
	// TakesLemma holds where a lemma or a hypothesis is expected, and TakesTactic where a tactic is.
	TakesLemma, TakesTactic bool
}

// Completion is one thing to type.
type Completion struct {
	// Label is shown, and Text is inserted. They differ for the form of a tactic.
	Label, Text string
	// Snippet is Text with placeholders in the syntax of LSP. It is empty if there are none.
	Snippet  string
	Category Category
	Detail   string
	Doc      string
}

// offer is a completion whose details are worked out only if it is listed.
type offer struct {
	Completion
	decl *index.Decl
}

type completer struct {
	View
	site   *uses.Site
	typed  string
	offers []scored[offer]
	listed map[string]bool
	result Completions
}

// Complete returns what fits the place at offset and matches the word being typed.
func (v View) Complete(offset int) Completions {
	site := uses.SiteAt(v.File, offset)
	if site == nil {
		return Completions{Span: source.Span{Start: offset, End: offset}}
	}
	c := &completer{View: v, site: site, typed: v.File.Source.Slice(site.Word), listed: map[string]bool{}}
	c.result.Span = site.Word
	c.gather()
	c.result.Incomplete = c.result.Incomplete || len(c.offers) > maxCompletions
	for _, o := range best(c.offers, maxCompletions) {
		if o.decl != nil {
			o.Detail, o.Doc = detailOf(o.decl), o.decl.Doc()
		}
		c.result.Items = append(c.result.Items, o.Completion)
	}
	return c.result
}

func detailOf(d *index.Decl) string {
	if d.Kind == index.Module || d.Kind == index.ModuleType || d.Kind == index.Theory {
		return d.Keyword + " " + d.Qualified()
	}
	return oneLine(signatureOf(d))
}

// add offers an item if it matches. Among equal matches a lower rank comes first.
func (c *completer) add(o offer, key string, rank int) {
	if score, ok := matchScore(c.typed, key); ok && !c.listed[o.Label] {
		if o.Text == "" {
			o.Text = o.Label
		}
		c.listed[o.Label], c.offers = true, append(c.offers, scored[offer]{o, score*4 + rank})
	}
}

func (c *completer) addDecl(name string, d *index.Decl, rank int) {
	if uses.IsWord(d.Name) {
		c.add(offer{Completion{Label: name, Category: categoryOf(d)}, d}, d.Name, rank)
	}
}

func (c *completer) addKeywords(words string) {
	for word := range strings.FieldsSeq(words) {
		c.add(offer{Completion: Completion{Label: word, Category: Keyword}}, word, 1)
	}
}

func (c *completer) inside(kinds ...syntax.Kind) bool {
	return slices.ContainsFunc(c.site.Path, func(n *syntax.Node) bool { return n.Is(kinds...) })
}

func (c *completer) previous() string {
	if before := c.site.Before; len(before) > 0 {
		return before[len(before)-1].Text
	}
	return ""
}

func (c *completer) gather() {
	site := c.site
	switch {
	case c.previous() == "." && (site.Use == nil || !site.Qualified):
	case c.typed == "_":
	case slices.ContainsFunc(site.Before[:min(len(site.Before), 3)], func(t source.Token) bool { return t.Text == "require" }):
		c.theories()
	case len(site.Before) == 1 && c.previous() == "from":
		c.namespaces()
	case len(site.Before) == 1 && c.previous() == "end":
		c.addKeywords("section")
		if theory := c.File.Scope(site.Before[0].Start).Container(); theory.Parent != nil {
			c.addDecl(theory.Name, theory, 0)
		}
	case site.Use != nil && site.Qualified:
		c.members()
	case site.Use != nil:
		c.names()
	case c.atTactic():
		c.tactics()
	case !slices.ContainsFunc(site.Before, func(t source.Token) bool { return t.Text != "local" && t.Text != "declare" }):
		c.addKeywords(declarationKeywords)
	case c.inside(syntax.Structure):
		c.addKeywords("proc var module include import")
	}
}

const declarationKeywords = `lemma op type module require import export clone theory section end axiom equiv hoare phoare
	ehoare pred abbrev inductive const local declare abstract realize instance hint notation subtype exception from print
	search locate pragma prover timeout`

// atTactic reports whether the word stands where the parser wanted a tactic.
func (c *completer) atTactic() bool {
	if !c.site.InProof && !c.inside(syntax.Lemma, syntax.Realize, syntax.Obligation) {
		return false
	}
	return slices.ContainsFunc(c.site.Path, func(n *syntax.Node) bool {
		return n.Is(syntax.Bad) && n.Span == c.site.Word && n.Text != ""
	})
}

// placeholder finds the words of a tactic's form that stand for something to fill in.
var placeholder = regexp.MustCompile(`\b(tactic|lemmas?|args|view|formula|condition|term|witness|principle|operator|procedure|` +
	`position|offset|side|invariant|variant|pre|post|bad|assertion|statements|expression|equalities|bijection|inverse|` +
	`counter|bound|queries|oracle|guard|base|start|length|first|last|left|right|Constructor|type|[fhimnx]|x0)\b`)

func (c *completer) tactics() {
	c.result.TakesTactic = true
	for _, name := range table.Tactics() {
		form := table.Tactic(name)
		c.add(offer{Completion: Completion{Label: name, Category: Tactic, Detail: form.Shapes[0], Doc: form.Summary}}, name, 0)
		shapes := form.Shapes
		if c.typed == "" {
			shapes, c.result.Incomplete = shapes[:1], true
		}
		for _, shape := range shapes {
			c.add(offer{Completion: Completion{Label: shape, Text: name, Snippet: snippetOf(name, shape), Category: Tactic, Doc: form.Summary}}, name, 1)
		}
	}
	if len(c.site.Before) == 0 {
		c.addKeywords("proof qed admitted abort print search locate")
	}
}

func snippetOf(name, shape string) string {
	count := 0
	rest := strings.ReplaceAll(strings.TrimPrefix(shape, name), "}", `\}`)
	return name + placeholder.ReplaceAllStringFunc(rest, func(word string) string {
		count++
		return fmt.Sprintf("${%d:%s}", count, word)
	})
}

// wanted returns the kinds of name that fit. A statement that is only a name so far may become a call.
func (c *completer) wanted() index.Kind {
	if c.atStatement() {
		return index.Variable | index.Procedure
	}
	return c.site.Use.Kinds
}

func (c *completer) atStatement() bool {
	path := c.site.Path
	return len(path) > 1 && path[len(path)-2].Is(syntax.Block)
}

func (c *completer) members() {
	kinds := c.wanted()
	c.result.TakesLemma = kinds&index.RewriteBase != 0
	if kinds == index.Theory && c.inside(syntax.EndTheory) {
		return
	}
	for _, d := range c.site.Scope.AllMembers(c.site.Container, kinds|qualifiersOf(kinds)) {
		c.addDecl(d.Name, d, rankOf(d, kinds))
	}
}

// qualifiersOf returns the kinds whose members can be of the given kinds.
func qualifiersOf(kinds index.Kind) index.Kind {
	if kinds&(index.Variable|index.Procedure) != 0 {
		return index.Theory | index.Module
	}
	return index.Theory
}

func rankOf(d *index.Decl, wanted index.Kind) int {
	if d.Kind&wanted == 0 {
		return 2
	}
	return 1
}

func (c *completer) names() {
	kinds := c.wanted()
	c.result.TakesLemma = kinds&index.RewriteBase != 0 && kinds != index.AnyKind
	if c.atStatement() {
		c.addKeywords("if while var return match else elif")
	}
	for _, local := range c.site.Locals {
		if fits(local, kinds) && uses.IsWord(local.Binder.Text) {
			item := Completion{Label: local.Binder.Text, Category: localCategories[local.Kind], Detail: oneLine(localSignature(local))}
			c.add(offer{Completion: item}, item.Label, 0)
		}
	}
	for _, d := range c.site.Scope.Unqualified(kinds | qualifiersOf(kinds)) {
		c.addDecl(d.Name, d, rankOf(d, kinds))
	}
	if kinds&index.Operator != 0 {
		c.addKeywords("forall exists fun let if match glob res Pr equiv hoare phoare islossless")
	}
	if c.result.Incomplete = len(c.typed) < minForQualified; !c.result.Incomplete {
		c.qualified(kinds &^ index.Theory)
	}
}

// qualified offers the names that start with the typed word but need a qualifier.
func (c *completer) qualified(kinds index.Kind) {
	for _, visible := range c.site.Scope.VisibleIf(kinds, func(d *index.Decl) bool { return strings.HasPrefix(d.Name, c.typed) }) {
		if visible.Name != visible.Decl.Name {
			c.addDecl(visible.Name, visible.Decl, 3)
		}
	}
}

func fits(local *uses.Local, kinds index.Kind) bool {
	switch local.Kind {
	case uses.Introduced:
		return kinds&(index.Lemma|index.Operator|index.Module) != 0
	case uses.BoundModule:
		return kinds&(index.Module|index.Variable) != 0
	case uses.ProgramVariable:
		return kinds&index.Variable != 0
	}
	return kinds&index.Operator != 0
}

func (c *completer) theories() {
	if c.previous() == "require" {
		c.addKeywords("import export")
	}
	namespace := ""
	if c.site.Before[0].Text == "from" {
		namespace = c.site.Before[1].Text
	}
	for _, theory := range c.LoadPath.Theories() {
		searched := theory.Namespace == namespace || namespace == "" && theory.Namespace == loadpath.System
		if searched && theory.File != c.File.Path {
			c.add(offer{Completion: Completion{Label: theory.Name, Category: Theory, Detail: theory.File}}, theory.Name, 0)
		}
	}
}

func (c *completer) namespaces() {
	for _, dir := range c.LoadPath.Dirs {
		if uses.IsWord(dir.Namespace) {
			c.add(offer{Completion: Completion{Label: dir.Namespace, Category: Theory, Detail: dir.Path}}, dir.Namespace, 0)
		}
	}
}
