package index

import (
	"slices"
	"strings"

	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// MaxOpenBlocks bounds the nesting of theories and sections, through which every name is looked up.
const MaxOpenBlocks = 100

// builder makes a File from its sentences, in order.
type builder struct {
	*File
	loader   *loader
	loadPath loadpath.Path

	container *Decl
	section   *section
	open      []int // the Blocks that have not ended
	region    int
	order     int
	copies    int
	cloned    []*clone

	sentence source.Sentence
	proof    *source.Proof // the one that the sentence states
	flags    syntax.Flags  // of the sentence
}

func (l *loader) build(path string, src *source.Source, lp loadpath.Path, known *kept) *File {
	f := &File{
		Path: path, RealPath: l.real(path), Source: src, doubt: never,
		loaded: map[string]loaded{}, clones: map[int]*clone{}, realized: map[int]*Decl{}, outlines: make(outlines, len(known.outlines)),
	}
	f.Theory = &Decl{Kind: Theory, Keyword: "theory", File: f, owner: f, members: &table{}}
	f.Theory.Name, f.Library = theoryOf(path, lp)
	if strings.HasSuffix(path, ".eca") {
		f.Theory.Flags = syntax.Abstract
	}
	b := &builder{File: f, loader: l, loadPath: lp, container: f.Theory, region: -1}
	b.loadPrelude()
	b.readSentences(known.outlines)
	for len(b.open) > 0 {
		b.doubt = min(b.doubt, len(src.Text)+1)
		b.closeBlock(source.Span{Start: len(src.Text), End: len(src.Text)}, never)
	}
	f.Theory.members.close()
	slices.SortStableFunc(f.decls, func(a, b *Decl) int { return a.Span.Start - b.Span.Start })
	known.outlines = f.outlines
	return f
}

func (b *builder) readSentences(known outlines) {
	proofs := b.Source.Proofs
	for i, sentence := range b.Source.Sentences {
		for len(proofs) > 0 && proofs[0].Last < i {
			proofs = proofs[1:]
		}
		inProof := len(proofs) > 0 && proofs[0].First < i
		if !mayDeclare(sentence, inProof) {
			continue
		}
		parsed, ok := known[sentence.Digest]
		if !ok {
			parsed = newOutline(b.Source.Slice(sentence.Span))
		}
		b.outlines[sentence.Digest] = parsed
		b.sentence, b.proof = sentence, nil
		if len(proofs) > 0 && proofs[0].First == i {
			b.proof = &proofs[0]
		}
		if parsed.err != nil {
			b.distrust()
			if parsed.err.TooDeep {
				b.TooDeep = append(b.TooDeep, parsed.err.Span.Shift(sentence.Start))
			}
		}
		if !sentence.ExpectsFail {
			b.read(parsed.tree)
		}
		if len(b.open) > MaxOpenBlocks {
			b.distrust()
			b.Abandoned = new(sentence.Span)
			return
		}
	}
}

func mayDeclare(sentence source.Sentence, inProof bool) bool {
	switch sentence.Kind {
	case source.Declaration, source.Statement, source.Control:
		return true
	case source.Setting:
		return sentence.Head == "hint"
	case source.Unknown, source.Tactic:
		return !inProof
	}
	return false
}

// distrust notes that the sentence may declare names that the index lacks.
func (b *builder) distrust() { b.doubt = min(b.doubt, b.sentence.Start) }

func (b *builder) read(n *syntax.Node) {
	b.flags = n.Flags
	switch n.Kind {
	case syntax.Group:
		for _, part := range n.Kids {
			b.read(part)
		}
	case syntax.Lemma:
		b.lemma(n)
	case syntax.Realize:
		b.realize(n)
	case syntax.Operator:
		b.operator(n)
	case syntax.TypeDecl:
		b.types(n)
	case syntax.Module, syntax.ModuleType:
		b.module(n)
	case syntax.Subtype:
		b.subtype(n)
	case syntax.Clone:
		b.clone(n)
	case syntax.Hint:
		b.hint(n)
	case syntax.Instance:
		if b.sentence.Admits {
			b.assume(n.Subject())
		}
	case syntax.Command:
		switch n.Text {
		case "bind":
			b.bind(n)
		case "undo":
			b.distrust()
		}
	default:
		b.arrange(n)
	}
}

// arrange reads the sentences that load, open and close theories.
func (b *builder) arrange(n *syntax.Node) {
	switch n.Kind {
	case syntax.Require:
		for _, name := range n.Kids {
			b.require(n.Text, name)
		}
	case syntax.Open:
		for _, name := range n.Kids {
			b.openTheory(b.after().Lookup(Theory, name.Text), n.Flags)
		}
	case syntax.ImportVars:
		b.importVars(n, b.sentence.End)
	case syntax.Theory:
		b.theory(n)
	case syntax.Section:
		b.section = &section{source.Span{Start: b.sentence.Start, End: never}, b.File, b.section, nil}
		b.openBlock("section", n.Text)
	case syntax.EndTheory:
		b.end("theory")
	case syntax.EndSection:
		b.end("section")
	}
}

// before is the scope of the sentence, and after is the scope that holds what it has declared so far.
func (b *builder) before() Scope { return Scope{b.File, b.container, b.sentence.Start} }
func (b *builder) after() Scope  { return Scope{b.File, b.container, b.sentence.End} }

func (b *builder) span(n *syntax.Node) source.Span { return n.Shift(b.sentence.Start) }

func (b *builder) nextOrder() int {
	b.order++
	return b.order
}

// declare adds what a binder names to the container. A broken binder declares something that no name reaches.
func (b *builder) declare(kind Kind, keyword string, name *syntax.Node) *Decl {
	d := b.add(&Decl{Kind: kind, Keyword: keyword, Name: name.Text, Span: b.span(name), hidden: name.Is(syntax.Bad)})
	if name.Is(syntax.Binder, syntax.ModuleBinder) {
		b.decls = append(b.decls, d)
	}
	if d.Flags&syntax.Declare != 0 && b.section != nil && b.container.Kind == Theory {
		b.section.declared = append(b.section.declared, d)
	}
	return d
}

func (b *builder) add(d *Decl) *Decl {
	d.File, d.owner, d.Parent, d.section = b.File, b.File, b.container, b.section
	d.Extent, d.from, d.order = b.sentence.Span, b.sentence.End, b.nextOrder()
	d.Flags = b.flags & (syntax.Local | syntax.Declare | syntax.Abstract)
	b.container.members.add(d)
	return d
}

// derive declares a name that EasyCrypt makes up from another.
func (b *builder) derive(kind Kind, keyword, name string, maker *Decl) *Decl {
	return b.add(&Decl{Kind: kind, Keyword: keyword, Name: name, Span: maker.Span, Maker: maker})
}

// assume records an admitted obligation that has no declaration of its own.
func (b *builder) assume(name *syntax.Node) {
	b.add(&Decl{Kind: Lemma, Keyword: "obligation", Name: name.Text, Span: b.span(name), Trust: Admitted, hidden: true})
}

func (b *builder) loadPrelude() {
	if !b.loadPath.HasLibrary() {
		b.doubt = 0
	}
	b.prelude = b.loader.prelude(b.Path, b.loadPath)
	for _, file := range b.prelude {
		b.load(file, file.Theory)
		b.openTheory(file.Theory, syntax.Import)
	}
}

func (b *builder) require(namespace string, name *syntax.Node) {
	require := b.loader.require(b.loadPath, namespace, name.Text)
	require.Span = b.span(name)
	b.Requires = append(b.Requires, require)
	if require.File == nil {
		b.distrust()
		return
	}
	theory := require.File.Theory
	if alias := name.Declared(); alias != nil {
		theory = &Decl{Kind: Theory, Keyword: "theory", Name: alias.Text, File: require.File, owner: require.File}
		theory.members, theory.Flags = require.File.Theory.members, require.File.Theory.Flags
	}
	b.load(require.File, theory)
	if b.flags&(syntax.Import|syntax.Export) != 0 {
		b.openTheory(b.after().Lookup(Theory, theory.Name), b.flags)
	}
}

// load makes a theory and those that it requires reachable by name.
func (b *builder) load(file *File, theory *Decl) {
	if file.doubt != never {
		b.distrust()
	}
	for _, entry := range append(file.loadOrder(), loaded{theory: theory}) {
		if _, ok := b.loaded[entry.theory.Name]; !ok {
			b.loaded[entry.theory.Name] = loaded{entry.theory, b.sentence.End, b.nextOrder()}
		}
	}
}

func (b *builder) openTheory(theory *Decl, flags syntax.Flags) {
	if theory == nil || theory.contents() == nil || !theory.contents().closed {
		b.distrust()
		return
	}
	o := opening{target: theory, kinds: AnyKind, exported: flags&syntax.Export != 0, from: b.sentence.End}
	if !o.exported || theory.isLocal() {
		o.section = b.section
	}
	b.addOpening(b.container.members, o)
}

func (b *builder) addOpening(t *table, o opening) {
	o.order, o.index = b.nextOrder(), len(t.decls)
	t.openings = append(t.openings, o)
}

func (b *builder) theory(n *syntax.Node) {
	target := b.before().Lookup(Theory, n.Subject().Label())
	d := b.declare(Theory, "theory", n.Declared())
	if n.Subject() != nil {
		if d.target = target; target == nil {
			b.distrust()
		}
		return
	}
	d.members = &table{}
	b.openBlock("theory", d.Name)
	b.enter(d, b.sentence.End)
}

func (b *builder) enter(container *Decl, offset int) {
	b.regions = append(b.regions, region{source.Span{Start: offset, End: never}, container, b.region})
	b.container, b.region = container, len(b.regions)-1
}

func (b *builder) leave(offset int) {
	b.regions[b.region].End = offset
	b.region, b.container = b.regions[b.region].outer, b.Theory
	if b.region >= 0 {
		b.container = b.regions[b.region].container
	}
}

func (b *builder) openBlock(keyword, name string) {
	b.open = append(b.open, len(b.Blocks))
	b.Blocks = append(b.Blocks, Block{Keyword: keyword, Name: name, Opening: b.sentence.Span})
}

// end closes the innermost block of a kind. Any other block inside it was left unclosed.
func (b *builder) end(keyword string) {
	if !slices.ContainsFunc(b.open, func(i int) bool { return b.Blocks[i].Keyword == keyword }) {
		return
	}
	for b.Blocks[b.open[len(b.open)-1]].Keyword != keyword {
		b.closeBlock(source.Span{Start: b.sentence.Start, End: b.sentence.Start}, b.sentence.Start)
	}
	b.closeBlock(b.sentence.Span, b.sentence.End)
}

func (b *builder) closeBlock(closing source.Span, end int) {
	block := &b.Blocks[b.open[len(b.open)-1]]
	b.open, block.Closing = b.open[:len(b.open)-1], closing
	if block.Keyword == "section" {
		b.section.End, b.section = end, b.section.outer
		return
	}
	b.container.members.close()
	b.leave(end)
}
