package index

import (
	"regexp"
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
)

// maxCopies bounds the declarations that the clones of one file make, since each clone can double them.
const maxCopies = 200_000

// clone relates the declarations of a theory to their copies.
type clone struct {
	source, target *Decl
	base           int // where the copies start in target, which for `clone include` holds more
	renamings      []renaming
}

// image returns the copy of a declaration, or what overrides it. One outside the cloned theory stays itself.
func (c *clone) image(d *Decl) *Decl {
	switch {
	case d == c.source:
		return c.target
	case d == nil || d.Parent == nil:
		return d
	}
	parent := c.image(d.Parent)
	if parent == d.Parent {
		return d
	}
	i := d.index
	if d.Parent == c.source {
		i += c.base
	}
	if members := parent.Members(); i < len(members) && members[i].Original == d {
		if copied := members[i]; !copied.hidden || copied.target == nil {
			return copied
		}
		return members[i].target
	}
	if replacement := declaredIn(parent, d.Name); replacement != nil {
		return replacement
	}
	return d
}

// cloning holds what a clone sentence asks for while its copies are made.
type cloning struct {
	*clone
	b           *builder
	overrides   map[string]*syntax.Node // by keyword and name
	obligations []*syntax.Node
	removed     []string
}

func (b *builder) clone(n *syntax.Node) {
	original := b.before().Lookup(Theory, n.Subject().Text)
	name := n.Declared()
	if name == nil {
		_, base := syntax.SplitName(n.Subject().Text)
		name = &syntax.Node{Kind: syntax.Word, Span: n.Subject().Span, Text: base}
	}
	c := b.copyTheory(original, name, n)
	if c != nil && n.Has(syntax.Import|syntax.Export) {
		b.openTheory(c.target, n.Flags)
	}
}

// subtype is a clone of the library's theory Subtype.
func (b *builder) subtype(n *syntax.Node) {
	b.declare(Type, "subtype", n.Declared())
	text := "clone include Subtype with type T <- _, type sT <- " + n.Declared().Text + ", op P <- _ proof * [prove]"
	request, _ := syntax.ParseSentence(text)
	if n.SubtypeTheory() != nil {
		request.Flags = 0
	}
	if names := n.Renamings(); len(names) == 2 {
		syntax.AddRenaming(request, "val", names[1])
		syntax.AddRenaming(request, "insub", names[0])
	}
	b.copyTheory(b.before().top("Subtype"), n.SubtypeTheory(), request)
}

func (b *builder) copyTheory(original *Decl, name, request *syntax.Node) *clone {
	for original != nil && original.members == nil {
		original = original.target
	}
	target := b.container
	if !request.Has(syntax.Included) {
		target = b.declare(Theory, "clone", name)
		target.members = &table{}
		defer target.members.close()
	}
	if original == nil || !original.members.closed {
		b.distrust()
		return nil
	}
	if original.Parent == nil {
		original = original.File.Theory // the members of a theory required under an alias have this parent
	}
	c := &cloning{clone: &clone{source: original, target: target, base: len(target.members.decls)}, b: b, obligations: request.Obligations()}
	c.readRequest(request)
	c.copyMembers(original, target, "", "", request.Has(syntax.Abstract))
	b.clones[b.sentence.Start], b.cloned = c.clone, append(b.cloned, c.clone)
	return c.clone
}

func (c *cloning) readRequest(request *syntax.Node) {
	c.overrides = map[string]*syntax.Node{}
	for _, override := range request.Overrides() {
		c.overrides[overrideKey(override.Text, override.Subject().Text)] = override
	}
	for _, n := range request.Renamings() {
		if r, err := newRenaming(n); err == nil {
			c.renamings = append(c.renamings, r)
		} else {
			c.b.distrust()
		}
	}
	for _, name := range request.Removed() {
		c.removed = append(c.removed, overrideKey("op", name.Text))
	}
}

func overrideKey(keyword, name string) string {
	if keyword == "pred" {
		keyword = "op"
	}
	qualifiers, base := syntax.SplitName(name)
	return keyword + " " + strings.Join(append(qualifiers, base), ".")
}

// itemKinds gives the word by which overrides and renamings refer to each kind.
var itemKinds = map[Kind]string{
	Theory: "theory", Module: "module", ModuleType: "module type", Type: "type", Operator: "op", Lemma: "lemma",
}

// copyMembers copies the contents of from into to. The prefixes are their paths under the cloned theory.
func (c *cloning) copyMembers(from, to *Decl, oldPrefix, newPrefix string, abstract bool) {
	openings := from.members.openings
	for i, original := range from.members.decls {
		for ; len(openings) > 0 && openings[0].index <= i; openings = openings[1:] {
			c.copyOpening(openings[0], to)
		}
		if c.b.copies++; c.b.copies > maxCopies {
			c.b.distrust()
			return
		}
		d := c.copyDecl(original, to)
		override := c.overrideOf(original, oldPrefix)
		switch {
		case override != nil:
			c.override(d, override)
		case d.Trust == Axiom || d.Trust == Obligation:
			d.Trust = c.trust(d, oldPrefix, newPrefix, abstract)
		case len(c.removed) > 0 && slices.Contains(c.removed, "op "+oldPrefix+original.Name):
			d.hidden = true
		}
		to.members.add(d)
		if original.members != nil && (override == nil || d.target == nil) {
			d.members = &table{}
			c.copyMembers(original, d, oldPrefix+original.Name+".", newPrefix+d.Name+".", abstract || d.Flags&syntax.Abstract != 0)
			d.members.close()
		}
	}
	for _, o := range openings {
		c.copyOpening(o, to)
	}
}

func (c *cloning) copyDecl(original, parent *Decl) *Decl {
	b := c.b
	d := &Decl{
		Name: original.Name, Keyword: original.Keyword, File: original.File, Span: original.Span, Extent: original.Extent,
		Parent: parent, Original: original, Maker: c.image(original.Maker), Kind: original.Kind, Trust: original.Trust,
		Flags: original.Flags &^ syntax.Local, hidden: !b.before().sees(original),
		owner: b.File, from: b.sentence.End, order: b.nextOrder(), section: b.section,
		target: c.image(original.target), via: c.clone, axiomTags: original.axiomTags,
	}
	switch {
	case d.hidden && d.Flags&syntax.Declare != 0:
		d.Trust = HasProof // the end of its section made it a premise
	case parent == b.container:
		d.Flags |= b.flags & syntax.Local
	}
	switch {
	case original.Keyword == scheme && d.Maker != nil:
		d.Name = strings.Replace(d.Name, original.Maker.Name, d.Maker.Name, 1)
	case parent.Kind == Theory:
		for _, r := range c.renamings {
			d.Name = r.apply(d)
		}
	}
	return d
}

func (c *cloning) overrideOf(original *Decl, prefix string) *syntax.Node {
	if len(c.overrides) == 0 || original.Parent.Kind != Theory {
		return nil
	}
	return c.overrides[itemKinds[original.Kind]+" "+prefix+original.Name]
}

func (c *cloning) override(d *Decl, override *syntax.Node) {
	d.Trust, d.hidden = HasProof, d.hidden || override.Has(syntax.Inlined)
	switch value := override.Body(); {
	case value.Is(syntax.Path):
		d.target = finished(c.b.before().LookupPath(value))
	case value.Is(syntax.Name, syntax.TypeName, syntax.LemmaName, syntax.ModuleTypeName, syntax.TheoryName):
		d.target = finished(c.b.before().Lookup(d.Kind, value.Text))
	}
	if d.Kind != Theory {
		return
	}
	if d.target == nil {
		c.b.distrust()
	}
	c.b.Matched = append(c.b.Matched, d.Original, d.target)
	// The copies keep the theory's own names, and the overriding theory proves its axioms.
	if !d.hidden {
		d.target = nil
	}
}

// trust says what becomes of an axiom. Unless a tactic proves it, it stays an obligation until it is realized.
func (c *cloning) trust(d *Decl, oldPrefix, newPrefix string, abstract bool) Trust {
	for prefix := oldPrefix; prefix != ""; prefix = prefix[:strings.LastIndexByte(prefix[:len(prefix)-1], '.')+1] {
		if c.overrides["theory "+prefix[:len(prefix)-1]] != nil {
			return HasProof
		}
	}
	obligation := c.obligationFor(d, oldPrefix, newPrefix)
	switch {
	case abstract:
		return d.Trust
	case obligation.Tactic() == nil:
		return Obligation
	}
	for tactic := range obligation.Tactic().All(syntax.Tactic, syntax.Bad) {
		if tactic.Text == "admit" || tactic.Is(syntax.Bad) && c.b.sentence.Admits {
			return Admitted
		}
	}
	return HasProof
}

// obligationFor picks the clause of `proof` that covers an axiom: its name, or else the closest star.
func (c *cloning) obligationFor(d *Decl, oldPrefix, newPrefix string) *syntax.Node {
	var star *syntax.Node
	for _, obligation := range c.obligations {
		name := obligation.Subject().Text
		if name == oldPrefix+d.Name || name == newPrefix+d.Name {
			return obligation
		}
		prefix, isStar := strings.CutSuffix(name, "*")
		if isStar && strings.HasPrefix(oldPrefix, prefix) && selects(obligation.Tags(), d.axiomTags) &&
			len(name) > len(star.Subject().Label()) {
			star = obligation
		}
	}
	return star
}

// selects reports whether `proof * [filter]` covers an axiom with these tags.
func selects(filter *syntax.Node, tags []string) bool {
	explicit := slices.Contains(tags, "explicit")
	if filter == nil {
		return !explicit
	}
	wanted, onlyExcludes := false, true
	for _, word := range filter.Kids {
		has := slices.Contains(tags, word.Text)
		if word.Has(syntax.Minus) && has {
			return false
		}
		wanted, onlyExcludes = wanted || has, onlyExcludes && word.Has(syntax.Minus)
	}
	return wanted || onlyExcludes && !explicit && len(tags) > 0
}

// copyOpening copies an export, or an include of a module. An import ends with its theory.
func (c *cloning) copyOpening(o opening, to *Decl) {
	if !o.exported || o.section != nil {
		return
	}
	o.target, o.from = c.image(o.target), c.b.sentence.End
	if to == c.b.container && c.b.flags&syntax.Local != 0 {
		o.section = c.b.section
	}
	if finished(o.target) != nil {
		c.b.addOpening(to.members, o)
	}
}

// renaming is one `rename [kinds] "pattern" as "replacement"`.
type renaming struct {
	kinds       []string
	pattern     *regexp.Regexp
	replacement string
}

var groupReference = regexp.MustCompile(`\$(\d+)`)

func newRenaming(n *syntax.Node) (renaming, error) {
	kinds, from, to := n.Renamed()
	pattern, err := regexp.Compile(from)
	r := renaming{pattern: pattern, replacement: groupReference.ReplaceAllString(to, "$${$1}")}
	for _, kind := range kinds {
		r.kinds = append(r.kinds, kind.Text)
	}
	return r, err
}

func (r renaming) apply(d *Decl) string {
	kind := itemKinds[d.Kind]
	switch d.Keyword {
	case "pred", "inductive":
		kind = "pred"
	case "exception":
		kind = "exception"
	}
	if kind == "" || r.kinds != nil && !slices.Contains(r.kinds, kind) || !r.pattern.MatchString(d.Name) {
		return d.Name
	}
	if renamed := r.pattern.ReplaceAllString(d.Name, r.replacement); len(renamed) <= maxName {
		return renamed
	}
	return d.Name
}

// Renames reports whether the clone that made d has a renaming that matches a name.
func (d *Decl) Renames(name string) bool {
	return d.via != nil && slices.ContainsFunc(d.via.renamings, func(r renaming) bool { return r.pattern.MatchString(name) })
}

// maxName stops a chain of renamings from doubling a name without end.
const maxName = 1024
