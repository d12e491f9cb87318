package index

import (
	"slices"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

func (b *builder) lemma(n *syntax.Node) {
	d := b.declare(Lemma, n.Text, n.Declared())
	for _, tag := range n.Tags().Items() {
		d.axiomTags = append(d.axiomTags, tag.Text)
	}
	if n.Text == "axiom" {
		d.Trust = Axiom
		return
	}
	if b.proof == nil {
		return
	}
	d.Extent, d.from, d.Trust = b.proof.Statement.Span, b.proofEnd(), trustIn(b.proof)
	if b.proof.Ending == source.Aborted {
		d.hidden, d.Trust = true, HasProof
	}
}

func trustIn(proof *source.Proof) Trust {
	if proof.Admits() || proof.Ending != source.Qed {
		return Admitted
	}
	return HasProof
}

// proofEnd is where the current proof ends. An unfinished one lasts until the next sentence.
func (b *builder) proofEnd() int {
	switch next := b.proof.Last + 1; {
	case b.proof.Ending != source.Unfinished:
		return b.proof.End
	case next < len(b.Source.Sentences):
		return b.Source.Sentences[next].Start
	}
	return len(b.Source.Text) + 1
}

// distributionTags maps a tag of an operator to the suffix of the axiom that it adds.
var distributionTags = map[string]string{"lossless": "_ll", "uniform": "_uni", "full": "_fu"}

func (b *builder) operator(n *syntax.Node) {
	for _, name := range n.Declared().Items() {
		d := b.declare(Operator, n.Text, name)
		for _, tag := range n.Tags().Items() {
			if suffix, ok := distributionTags[tag.Text]; ok {
				b.derive(Lemma, "axiom", d.Name+suffix, d).Trust = Axiom
			}
		}
		switch n.Text {
		case "inductive":
			b.derive(Lemma, scheme, d.Name+"_ind", d)
			for _, variant := range n.Body().Items() {
				b.declare(Lemma, "constructor", variant.Declared())
			}
		case "proc op":
			b.derive(Lemma, "lemma", d.Name+"_opsem", d)
			b.derive(Lemma, "lemma", d.Name+"_opsem_det", d)
		}
	}
	if name := n.Axiom(); name != nil {
		if d := b.declare(Lemma, "definition", name); n.Has(syntax.Abstract) {
			d.Keyword, d.Trust = "axiom", Axiom
		}
	}
}

// scheme is the keyword of what EasyCrypt derives from a type or an inductive predicate, and names after it.
const scheme = "scheme"

func (b *builder) types(n *syntax.Node) {
	for _, name := range n.Declared().Items() {
		d := b.declare(Type, "type", name)
		switch definition := n.Body(); {
		case definition.Is(syntax.Variants):
			b.derive(Lemma, scheme, d.Name+"_ind", d)
			b.derive(Lemma, scheme, d.Name+"_case", d)
			for _, variant := range definition.Kids {
				constructor := b.declare(Operator, "constructor", variant.Declared())
				b.derive(Operator, scheme, "get_as_"+constructor.Name, constructor)
			}
		case definition.Is(syntax.Fields):
			b.derive(Lemma, scheme, d.Name+"_ind", d)
			b.derive(Operator, scheme, "mk_"+d.Name, d)
			for _, field := range definition.Kids {
				b.declare(Operator, "field", field)
			}
		}
	}
}

func (b *builder) hint(n *syntax.Node) {
	if base := n.Declared(); n.Text == "rewrite" && base != nil && b.before().Lookup(RewriteBase, base.Text) == nil {
		b.decls = append(b.decls, b.declare(RewriteBase, "hint rewrite", base))
	}
}

// within is the scope at a node of the sentence.
func (b *builder) within(n *syntax.Node) Scope { return Scope{b.File, b.container, b.span(n).Start} }

func (b *builder) module(n *syntax.Node) {
	if n.Declared().Is(syntax.ModuleBinder) {
		b.abstractModule("module", n.Declared(), b.sentence.End)
		return
	}
	kind, keyword := Module, "module"
	if n.Is(syntax.ModuleType) {
		kind, keyword = ModuleType, "module type"
	}
	d := b.declare(kind, keyword, n.Declared())
	d.Extent, d.members, b.flags = b.span(n), &table{}, 0
	d.from = d.Extent.End
	b.enter(d, d.Span.End)
	for _, parameter := range n.Binders().Items() {
		b.abstractModule("parameter", parameter, b.span(parameter).End)
	}
	if body := n.Body(); body.Is(syntax.Path) {
		d.target = finished(b.within(body).LookupPath(body))
	} else if body != nil {
		b.structure(d, body)
	}
	d.members.closed = true
	end := d.Extent.End
	if b.outlines[b.sentence.Digest].err != nil && b.regions[b.region].outer == b.theoryRegion() {
		end = b.sentence.End // a module that is being typed goes on to the end of its sentence
	}
	b.leave(end)
}

// theoryRegion returns the innermost region that is not a module's.
func (b *builder) theoryRegion() int {
	i := b.region
	for i >= 0 && b.regions[i].container.Kind != Theory {
		i = b.regions[i].outer
	}
	return i
}

func (b *builder) abstractModule(keyword string, binder *syntax.Node, from int) {
	moduleType := b.within(binder).Lookup(ModuleType, binder.Type().Label())
	d := b.declare(Module, keyword, binder)
	if d.target, d.from = finished(moduleType), from; d.isParameter() {
		d.Extent = d.Span // that of its binder
	}
}

// finished drops a module or module type whose text has not ended, so that nothing is defined by itself.
func finished(d *Decl) *Decl {
	if d == nil || d.members != nil && !d.members.closed {
		return nil
	}
	return d
}

func (b *builder) structure(module *Decl, body *syntax.Node) {
	for i, item := range body.Kids {
		if i == 0 && item.Text != "with" && module.Kind == Module {
			module.from = b.span(body).Start // its procedures may call it by name
		}
		switch item.Kind {
		case syntax.Var:
			for _, name := range item.Binders().Items() {
				b.member(Variable, "var", name, item)
			}
		case syntax.Proc:
			target := b.within(item).LookupPath(item.Body())
			b.member(Procedure, "proc", item.Declared(), item).target = finished(target)
		case syntax.Module:
			b.module(item)
		case syntax.Include:
			b.include(item)
		case syntax.ImportVars:
			b.importVars(item, b.span(item).End)
		}
	}
}

func (b *builder) member(kind Kind, keyword string, name, item *syntax.Node) *Decl {
	d := b.declare(kind, keyword, name)
	d.Extent = b.span(item)
	d.from = d.Extent.End
	return d
}

func (b *builder) include(n *syntax.Node) {
	scope := b.within(n)
	target := scope.LookupPath(n.Path())
	if n.Path().Is(syntax.ModuleTypeName) {
		target = scope.Lookup(ModuleType, n.Path().Text)
	}
	if finished(target) == nil {
		return
	}
	o := opening{target: target, kinds: Procedure, exported: true, from: b.span(n).End}
	o.names, o.except = selection(n), n.Has(syntax.Minus)
	if n.Has(syntax.WithVars) {
		o.kinds |= Variable
	}
	b.addOpening(b.container.members, o)
}

func (b *builder) importVars(n *syntax.Node, from int) {
	for _, path := range n.Kids {
		if target := b.within(n).LookupPath(path); target != nil {
			o := opening{target: target, kinds: Variable, from: from}
			if b.container.Kind == Theory {
				o.section = b.section
			}
			b.addOpening(b.container.members, o)
		}
	}
}

// realize finds the obligation among those of the clones so far. Its proof sees the cloned theory from the inside.
func (b *builder) realize(n *syntax.Node) {
	qualifiers, base := syntax.SplitName(n.Subject().Text)
	var obligation *Decl
	for _, c := range slices.Backward(b.cloned) {
		theory := c.target
		for _, qualifier := range qualifiers {
			theory = declaredIn(theory, qualifier)
		}
		if d := declaredIn(theory, base); d != nil && d.via == c && d.Trust == Obligation {
			obligation = d
			break
		}
	}
	switch {
	case b.proof == nil:
	case obligation != nil:
		obligation.Trust, b.realized[b.sentence.Start] = trustIn(b.proof), obligation
		b.enter(obligation.Parent, b.sentence.Start)
		b.leave(b.proofEnd())
	case trustIn(b.proof) == Admitted:
		b.assume(n.Subject())
	}
}
