package uses

import (
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// environment is a stack of locals with a quick lookup.
type environment struct {
	stack  []*Local
	byName map[string][]*Local
}

func (e *environment) size() int { return len(e.stack) }

func (e *environment) push(local *Local) {
	if e.byName == nil {
		e.byName = map[string][]*Local{}
	}
	name := local.Binder.Text
	e.stack, e.byName[name] = append(e.stack, local), append(e.byName[name], local)
}

func (e *environment) truncate(size int) {
	for _, local := range e.stack[size:] {
		name := local.Binder.Text
		e.byName[name] = e.byName[name][:len(e.byName[name])-1]
	}
	e.stack = e.stack[:size]
}

func (e *environment) find(name string) *Local {
	if locals := e.byName[name]; len(locals) > 0 {
		return locals[len(locals)-1]
	}
	return nil
}

func (w *walker) emit(use *Use) {
	if use.Written == "" {
		use.Written = use.Name
	}
	use.Scope, use.InTactic, use.Need = w.scope, w.inTactic, w.need
	w.visit(use)
}

// declared reports a name that the index has a declaration for, if n is one.
func (w *walker) declared(n *syntax.Node) bool {
	d := w.file.DeclaredAt(n.Start)
	if d != nil {
		w.emit(&Use{Span: n.Span, Name: d.Name, Kinds: d.Kind, Decl: d, Defines: true})
	}
	return d != nil
}

func (w *walker) newLocal(binder *syntax.Node, kind LocalKind) *Local {
	local := &Local{Kind: kind, File: w.file, Binder: binder}
	switch {
	case binder.Is(syntax.MemoryBinder):
		local.Kind = Memory
	case binder.Is(syntax.ModuleBinder):
		local.Kind, local.moduleType = BoundModule, w.scope.Lookup(index.ModuleType, binder.Type().Label())
	case strings.HasPrefix(binder.Text, "'"):
		local.Kind = TypeVariable
	}
	return local
}

func (w *walker) bind(binder *syntax.Node, kind LocalKind) *Local {
	if binder.Is(syntax.MemoryBinder) {
		w.scoped(binder.Kids...)
	} else if annotation := binder.Type(); annotation != w.lastType {
		w.lastType = annotation
		w.nodes(binder.Kids)
	}
	local := w.newLocal(binder, kind)
	if binder.Text != "_" && !binder.Is(syntax.Bad) && !w.declared(binder) {
		w.locals.push(local)
		w.emit(&Use{Span: binder.Span, Name: binder.Text, Local: local, Defines: true})
	}
	return local
}

// parts returns the span of each part of a qualified name.
func (w *walker) parts(n *syntax.Node, count int) []source.Span {
	if count == 1 && len(n.Text) == n.End-n.Start || w.site != nil {
		return slices.Repeat([]source.Span{n.Span}, count)
	}
	spans := make([]source.Span, 0, count)
	for _, token := range w.file.Source.Tokens(n.Span) {
		if token.Text != "." && token.Text != "(" && len(spans) < count {
			spans = append(spans, token.Span)
		}
	}
	for len(spans) < count {
		spans = append(spans, source.Span{Start: n.End, End: n.End})
	}
	return spans
}

func (w *walker) lastToken(span source.Span) source.Span {
	if tokens := w.file.Source.Tokens(span); len(tokens) > 0 {
		return tokens[len(tokens)-1].Span
	}
	return span
}

// qualifiers reports the qualifiers of a name, and returns a Use for the rest.
func (w *walker) qualifiers(n *syntax.Node, kinds index.Kind) *Use {
	qualifiers, base := syntax.SplitName(n.Text)
	spans := w.parts(n, len(qualifiers)+1)
	var container *index.Decl
	for i, qualifier := range qualifiers {
		use := &Use{Span: spans[i], Name: qualifier, Written: strings.Join(qualifiers[:i+1], "."), Kinds: index.Theory | index.Module}
		switch local := w.locals.find(qualifier); {
		case i == 0 && local != nil && local.Kind != Bound && kinds&index.Variable != 0:
			use.Local, container = local, local.moduleType
		default:
			if container = w.scope.Qualifier(qualifiers[:i+1]); container == nil && w.fallback != nil {
				container = w.insideCopy().Qualifier(qualifiers[:i+1])
			}
			use.Decl = container
		}
		if qualifier != "Top" && qualifier != "Self" {
			w.emit(use)
		}
	}
	use := &Use{Span: spans[len(qualifiers)], Name: base, Written: n.Text, Kinds: kinds, Assigned: w.assignment}
	w.watch(n, use, container, len(qualifiers) > 0)
	return use
}

func (w *walker) all(kinds index.Kind, name string) []*index.Decl {
	key := lookup{kinds, name}
	decls, ok := w.found[key]
	if !ok {
		decls = w.scope.All(kinds, name)
		w.found[key] = decls
	}
	if _, base := syntax.SplitName(name); len(w.own) > 0 && w.own[0].Kind&kinds != 0 && w.own[0].Name == base && !strings.Contains(name, ".") {
		return slices.Concat(w.own, decls)
	}
	if len(decls) == 0 && w.fallback != nil {
		return w.insideCopy().All(kinds, name)
	}
	return decls
}

func (w *walker) insideCopy() index.Scope { return w.file.Scope(w.sentence.End).Inside(w.fallback) }

// choose takes the latest declaration of each kind, and every operator unless a variable hides them.
func (u *Use) choose(decls []*index.Decl) {
	if i := slices.IndexFunc(decls, func(d *index.Decl) bool { return d.Kind == index.Variable }); i >= 0 {
		decls = decls[i : i+1]
	}
	var seen index.Kind
	for _, d := range decls {
		switch {
		case seen == 0 && u.Local == nil:
			u.Decl = d
		case seen&d.Kind == 0 || d.Kind == index.Operator:
			u.Others = append(u.Others, d)
		}
		seen |= d.Kind
	}
}

// global reports a name that no local can hide.
func (w *walker) global(n *syntax.Node, kinds index.Kind) {
	if !n.Is(syntax.Bad) {
		use := w.qualifiers(n, kinds)
		use.choose(w.all(kinds, n.Text))
		w.emit(use)
	}
}

// named reports a name whose meaning the caller knows.
func (w *walker) named(n *syntax.Node, kinds index.Kind, d *index.Decl) {
	if n.Is(syntax.Bad) {
		return
	}
	use := w.qualifiers(n, kinds)
	use.Decl = d
	w.emit(use)
}

// name reports a name that a local of a fitting kind hides.
func (w *walker) name(n *syntax.Node, kinds index.Kind) {
	use := w.qualifiers(n, kinds)
	if local := w.locals.find(n.Text); local != nil && (kinds == 0 || kinds&index.Lemma != 0 && local.Kind == Introduced) {
		w.useLocal(use, local)
	} else {
		use.choose(w.all(kinds, n.Text))
	}
	w.emit(use)
}

// useLocal notes the doubt about a name that a tactic introduced, perhaps in another goal than this one.
func (w *walker) useLocal(use *Use, local *Local) {
	if use.Local = local; local.Kind == Introduced {
		use.choose(w.all(use.Kinds, use.Written))
		use.Unsure = len(use.Others) > 0 || len(w.locals.byName[use.Name]) > 1
	}
}

// value reports a name in a formula. As the argument of a tactic, that can also be a lemma or a module.
func (w *walker) value(n *syntax.Node) {
	if n.Text == "res" || n.Text == "{0,1}" {
		return
	}
	kinds := index.Operator | index.Variable
	if w.inTactic {
		kinds |= index.Lemma | index.Module
	}
	use := w.qualifiers(n, kinds)
	if local := w.locals.find(n.Text); local != nil && !strings.HasPrefix(w.side, "!") {
		w.useLocal(use, local)
	} else if !w.useProgramVariable(use) {
		use.choose(w.all(kinds, n.Text))
	}
	if !use.Known() && w.inTactic {
		use.Decl = w.scope.Lookup(index.Procedure, n.Text)
	}
	w.emit(use)
}

// useProgramVariable looks among the variables of the procedures that the formula is about.
func (w *walker) useProgramVariable(use *Use) bool {
	programs := w.programs
	if side := strings.TrimPrefix(w.side, "!"); len(programs) == 2 && (side == "1" || side == "2") {
		programs = programs[side[0]-'1':][:1]
	}
	for _, program := range programs {
		for _, variable := range w.variablesOf(program, w.inTactic) {
			if variable.Binder.Text != use.Written {
				continue
			}
			use.Unsure = use.Unsure || w.inTactic || use.Local != nil && use.Local != variable
			if use.Local == nil {
				use.Local = variable
			}
		}
	}
	if use.Local != nil && w.inTactic {
		use.choose(w.all(use.Kinds, use.Written))
	}
	return use.Local != nil
}

// variablesOf lists the parameters of a procedure and, if all is set, its local variables.
func (w *walker) variablesOf(procedure *index.Decl, all bool) []*Local {
	for procedure != nil && procedure.Target() != nil {
		procedure = procedure.Target()
	}
	if procedure == nil || procedure.Kind != index.Procedure {
		return nil
	}
	variables, ok := w.variables[procedure]
	if !ok {
		n := procedure.Node()
		binders := slices.Clone(n.Binders().Items())
		for _, statement := range n.Body().Items() {
			if statement.Is(syntax.Var) {
				binders = append(binders, statement.Binders().Items()...)
			}
		}
		for i, binder := range binders {
			isParameter := i < len(n.Binders().Items())
			variables = append(variables, &Local{Kind: ProgramVariable, File: procedure.File, Binder: binder, isParameter: isParameter})
		}
		w.variables[procedure] = variables
	}
	if end := slices.IndexFunc(variables, func(v *Local) bool { return !v.isParameter }); end >= 0 && !all {
		return variables[:end]
	}
	return variables
}

// follow resolves the segments of a path, whose head may be a bound module.
func (w *walker) follow(path *syntax.Node) (steps []*index.Decl, head *Local) {
	if head = w.locals.find(path.First().Label()); head == nil || !isUpper(head.Binder.Text) {
		return w.scope.FollowPath(path, nil), nil
	}
	if head.moduleType == nil {
		return make([]*index.Decl, len(path.Kids)), head
	}
	return w.scope.FollowPath(path, head.moduleType), head
}

func isUpper(name string) bool { return name != "" && 'A' <= name[0] && name[0] <= 'Z' }

// path reports the segments of a path, and returns what it names.
func (w *walker) path(path *syntax.Node) *index.Decl {
	if !path.Is(syntax.Path) {
		return nil
	}
	steps, head := w.follow(path)
	var container *index.Decl
	for i, segment := range path.Kids {
		use := &Use{Span: segment.Span, Name: segment.Text, Kinds: index.Module | index.Procedure | index.Variable, Decl: steps[i]}
		if i == 0 && head != nil {
			use.Decl, use.Local = nil, head
		}
		w.watch(segment, use, container, i > 0)
		if container = steps[i]; segment.Text != "Top" && segment.Text != "Self" {
			w.emit(use)
		}
		w.nodes(segment.Kids)
	}
	return container
}

// operators reports the operators between and before the operands of n.
func (w *walker) operators(n *syntax.Node) {
	if w.site != nil {
		return
	}
	if n.Is(syntax.Prefix) {
		w.operator(source.Span{Start: n.Start, End: n.Start + len(n.Text)}, n.Text, "["+n.Text+"]")
		return
	}
	i := 0
	for op := range strings.FieldsSeq(n.Text) {
		gap := source.Span{Start: n.Kids[i].End, End: max(n.Kids[i].End, n.Kids[i+1].Start)}
		lexer := source.NewLexer(w.file.Source.Text[:gap.End], gap.Start)
		for token := lexer.Next(); token.Kind != source.EOF; token = lexer.Next() {
			if token.Text == op {
				w.operator(token.Span, op, "("+op+")")
				break
			}
		}
		i++
	}
}

func (w *walker) operator(span source.Span, op, name string) {
	use := &Use{Span: span, Name: op, Written: name, Kinds: index.Operator}
	use.choose(w.all(index.Operator, name))
	w.emit(use)
}

// scopeSuffix reports the theory in (x + y)%Int.
func (w *walker) scopeSuffix(n *syntax.Node) {
	name := &syntax.Node{Kind: syntax.TheoryName, Span: source.Span{Start: n.End - len(n.Text), End: n.End}, Text: n.Text}
	if isUpper(n.Text) && w.site == nil && name.Start >= 0 && w.file.Source.Slice(name.Span) == n.Text {
		w.global(name, index.Theory)
	}
}
