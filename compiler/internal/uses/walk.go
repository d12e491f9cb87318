package uses

import (
	"slices"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// walker carries the names in force down a tree.
type walker struct {
	Options
	file  *index.File
	visit func(*Use)
	site  *Site // set when only the text up to a cursor is read

	sentence source.Sentence
	scope    index.Scope
	found    map[lookup][]*index.Decl // answers of scope
	locals   environment
	own      []*index.Decl // what the sentence declares and may use recursively
	fallback *index.Decl   // where to look for a name that scope lacks
	lastType *syntax.Node  // the binders of "x y : t" share one type, which is walked once

	programs   []*index.Decl // the procedures whose variables a formula may name
	side       string
	variables  map[*index.Decl][]*Local
	statement  *syntax.Node // of the lemma, until the first tactic has been walked
	inTactic   bool
	need       Need
	assignment bool
}

type lookup struct {
	kinds index.Kind
	name  string
}

func newWalker(file *index.File, options Options, visit func(*Use)) *walker {
	return &walker{Options: options, file: file, visit: visit, variables: map[*index.Decl][]*Local{}, found: map[lookup][]*index.Decl{}}
}

func (w *walker) wants(span source.Span) bool { return w.Wanted == nil || w.Wanted(span) }

func (w *walker) moveTo(scope index.Scope) {
	w.scope = scope
	clear(w.found)
}

// block walks a lemma with its proof, or one other sentence.
func (w *walker) block(sentences []source.Sentence) {
	w.locals.truncate(0)
	w.programs, w.statement = nil, nil
	for i, sentence := range sentences {
		if i == 0 || sentence.Kind != source.Tactic {
			w.moveTo(w.file.Scope(sentence.Start))
		}
		w.sentence, w.own, w.inTactic, w.need = sentence, nil, false, needIf(!sentence.ExpectsFail)
		w.node(w.parse(sentence))
	}
}

func (w *walker) parse(sentence source.Sentence) *syntax.Node {
	if w.site != nil && sentence.Start == w.site.sentence.Start {
		return w.site.tree
	}
	if sentence.Head == "module" {
		return w.file.Outline(sentence)
	}
	tree, err := syntax.Sentence(w.file.Source.Tokens(sentence.Span))
	if w.Parsed != nil {
		w.Parsed(sentence, tree, err)
	}
	return tree
}

func (w *walker) nodes(nodes []*syntax.Node) {
	for _, n := range nodes {
		w.node(n)
	}
}

// scoped walks nodes, and then forgets what they bound.
func (w *walker) scoped(nodes ...*syntax.Node) {
	defer w.locals.truncate(w.locals.size())
	w.nodes(nodes)
}

func (w *walker) node(n *syntax.Node) {
	switch {
	case n == nil:
	case n.Kind < syntax.Name:
		w.part(n)
	case n.Kind < syntax.Block:
		w.formula(n)
	case n.Kind < syntax.Script:
		w.instruction(n)
	case n.Kind < syntax.Lemma:
		w.tactic(n)
	default:
		w.declaration(n)
	}
}

func (w *walker) part(n *syntax.Node) {
	switch n.Kind {
	case syntax.Binder, syntax.ModuleBinder, syntax.MemoryBinder:
		w.bind(n, Bound)
	case syntax.Path:
		w.path(n)
	case syntax.ModuleTypeName:
		w.name(n, index.ModuleType)
	case syntax.TheoryName:
		w.name(n, index.Theory)
	case syntax.LemmaName:
		w.name(n, index.Lemma|index.RewriteBase)
		w.nodes(n.Kids)
	case syntax.TypeName:
		w.nodes(n.Kids)
		w.name(n, index.Type)
	case syntax.TypeVar:
		if w.locals.find(n.Text) == nil {
			w.bind(n, TypeVariable) // its first use introduces it
		} else {
			w.name(n, 0)
		}
	default:
		w.nodes(n.Kids)
	}
}

func (w *walker) formula(n *syntax.Node) {
	switch n.Kind {
	case syntax.Name:
		w.value(n)
		w.nodes(n.Kids)
	case syntax.Memory:
		w.name(n, 0)
	case syntax.Infix, syntax.Prefix, syntax.Chain:
		w.operators(n)
		w.nodes(n.Kids)
	case syntax.Forall, syntax.Exists, syntax.Fun, syntax.Case:
		w.scoped(n.Kids...)
	case syntax.Let:
		w.node(n.Type())
		w.node(n.Value())
		w.scoped(n.Pattern(), n.Body())
	case syntax.Project:
		w.node(n.Operand())
		w.field(n.Key())
	case syntax.Field:
		w.field(n.Key())
		w.node(n.Value())
	case syntax.Side:
		w.sided(n)
	case syntax.Scoped:
		w.node(n.Operand())
		w.scopeSuffix(n)
	case syntax.Hoare, syntax.EHoare, syntax.PHoare, syntax.Equiv, syntax.Eager, syntax.Pr:
		w.judgement(n)
	case syntax.SameIn:
		w.sameIn(n)
	default:
		w.nodes(n.Kids)
	}
}

// sameIn walks ={x}(M, N), where x stands for M.x and for N.x.
func (w *walker) sameIn(n *syntax.Node) {
	modules := []*index.Decl{w.path(n.Left()), w.path(n.Right())}
	for _, item := range n.Operand().Items() {
		if !item.Is(syntax.Name) {
			w.node(item)
			continue
		}
		use := w.qualifiers(item, index.Variable)
		for _, module := range modules {
			if found := w.scope.Members(module, index.Variable, use.Name); use.Decl == nil && len(found) > 0 {
				use.Decl = found[0]
			} else {
				use.Others = append(use.Others, found...)
			}
		}
		w.emit(use)
	}
}

// field walks the name of a record field, or of the parameter that a case of an operator matches.
func (w *walker) field(n *syntax.Node) {
	switch {
	case !n.Is(syntax.Name):
	case w.own != nil && w.locals.find(n.Text) != nil && w.scope.Lookup(index.Operator, n.Text) == nil:
		w.value(n)
	default:
		w.global(n, index.Operator)
	}
}

func (w *walker) sided(n *syntax.Node) {
	outer := w.side
	w.side = n.Text
	w.node(n.Operand())
	w.side = outer
	if local := w.locals.find("&" + n.Text); local != nil && w.site == nil {
		w.emit(&Use{Span: w.lastToken(source.Span{Start: n.Operand().End, End: n.End - 1}), Name: n.Text, Local: local})
	}
}

func (w *walker) judgement(n *syntax.Node) {
	subjects := n.Procedures()
	programs := make([]*index.Decl, len(subjects))
	for i, path := range subjects {
		programs[i] = w.path(path)
	}
	outer, side := w.programs, w.side
	if n.Is(syntax.Pr) {
		w.node(n.ArgumentGroup())
		w.node(n.Memory())
		w.programs = nil // an event sees only res and global variables
		w.node(n.Event())
	} else {
		w.programs, w.side = programs, ""
		w.nodes(n.Kids[len(subjects):])
	}
	w.programs, w.side = outer, side
}

func (w *walker) instruction(n *syntax.Node) {
	switch n.Kind {
	case syntax.Var:
		w.node(n.Value())
		for _, binder := range n.Binders().Items() {
			w.bind(binder, ProgramVariable)
		}
	case syntax.Assign, syntax.Sample, syntax.Call:
		w.target(n.Target())
		w.nodes(syntax.Rest(n))
	default:
		w.nodes(n.Kids)
	}
}

func (w *walker) target(n *syntax.Node) {
	if n.Is(syntax.Get) {
		w.target(n.Operand())
		w.node(n.Key())
		return
	}
	w.assignment = true
	w.node(n)
	w.assignment = false
}

func (w *walker) declaration(n *syntax.Node) {
	switch n.Kind {
	case syntax.Lemma:
		w.lemma(n)
	case syntax.Realize:
		w.named(n.Subject(), index.Lemma, w.file.RealizedAt(w.sentence.Start))
		w.node(n.Tactic())
	case syntax.Operator, syntax.TypeDecl:
		w.definition(n)
	case syntax.Variant, syntax.Override:
		w.scoped(n.Kids...)
	case syntax.Module, syntax.ModuleType, syntax.Structure:
		w.module(n)
	case syntax.Proc, syntax.Update:
		w.procedure(n)
	case syntax.Require:
		w.require(n)
	case syntax.Open:
		w.open(n)
	case syntax.EndTheory:
		w.end(n.Subject())
	case syntax.Clone:
		w.clone(n)
	case syntax.Hint:
		if n.Text == "rewrite" && n.Declared() != nil && !w.declared(n.Declared()) {
			w.global(n.Declared(), index.RewriteBase)
		}
		w.node(n.Listed())
	case syntax.Command:
		w.command(n)
	default:
		w.nodes(n.Kids)
	}
}

func (w *walker) lemma(n *syntax.Node) {
	w.nodes([]*syntax.Node{n.Declared(), syntax.TypeVariables(n), n.Binders(), n.Body()})
	w.statement = n.Body()
	signature := lemma.Written(nil, w.statement)
	mark := w.locals.size()
	for _, parameter := range signature.Parameters {
		if parameter.Kind == lemma.ModuleParameter {
			w.locals.push(w.newLocal(parameter.Node, Bound))
		}
	}
	for _, path := range signature.Procedures() {
		steps, _ := w.follow(path)
		if len(steps) > 0 {
			w.programs = append(w.programs, steps[len(steps)-1])
		}
	}
	w.locals.truncate(mark)
	w.node(n.Tactic())
}

// definition walks an operator or a type. Only one that is defined by cases can mention itself.
func (w *walker) definition(n *syntax.Node) {
	w.node(n.Declared())
	isRecursive := n.Has(syntax.Abstract) || slices.ContainsFunc(n.Kids, func(kid *syntax.Node) bool {
		return kid.Is(syntax.Cases, syntax.Variants)
	})
	if d := w.file.DeclaredAt(n.Declared().First().Start); d != nil && isRecursive {
		w.own = []*index.Decl{d}
	}
	w.scoped(syntax.Rest(n)...)
}

func (w *walker) module(n *syntax.Node) {
	parts := n.Kids
	if !n.Is(syntax.Structure) {
		parts = slices.Concat([]*syntax.Node{n.Declared()}, n.Binders().Items(), []*syntax.Node{syntax.ModuleTypes(n), n.Body()})
	}
	for _, part := range parts {
		if part != nil && (!part.Is(syntax.Proc) || w.wants(part.Span)) {
			w.moveTo(w.file.Scope(part.Start))
			w.scoped(part)
		}
	}
}

func (w *walker) procedure(n *syntax.Node) {
	if n.Body().Is(syntax.Skipped) {
		n, _ = syntax.Procedure(w.file.Source.Tokens(n.Span))
	}
	if n.Is(syntax.Update) {
		for _, variable := range w.variablesOf(w.scope.Lookup(index.Procedure, n.Text), true) {
			w.locals.push(variable)
		}
		w.nodes(n.Kids)
		return
	}
	w.node(n.Declared())
	for _, parameter := range n.Binders().Items() {
		w.bind(parameter, ProgramVariable)
	}
	w.nodes([]*syntax.Node{n.Type(), n.Body(), n.Oracles()})
}
