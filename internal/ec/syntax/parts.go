package syntax

import "cmp"

// The parts of a node, by name. Each is nil where the node's kind has no such part, so that they chain.

func (n *Node) part(i int, kinds ...Kind) *Node {
	if !n.Is(kinds...) {
		return nil
	}
	return n.Kid(i)
}

func (n *Node) partsFrom(i int, kinds ...Kind) []*Node {
	if !n.Is(kinds...) || i > len(n.Kids) {
		return nil
	}
	return n.Kids[i:len(n.Kids):len(n.Kids)]
}

// First returns the first item of a list, such as a Group, a Block or a Path.
func (n *Node) First() *Node { return n.Kid(0) }

// Rest returns the items after the first.
func Rest(n *Node) []*Node { return n.Items()[min(len(n.Items()), 1):] }

// Last returns the last item of a list.
func (n *Node) Last() *Node { return n.Kid(len(n.Items()) - 1) }

// Left returns the first of two operands, the left procedure of a relation, or the domain of a function type.
func (n *Node) Left() *Node {
	return cmp.Or(n.part(0, Infix, OrElse, Equiv, Eager, TypeArrow, Range), n.part(1, SameIn))
}

// Right is the counterpart of Left.
func (n *Node) Right() *Node {
	return cmp.Or(n.part(1, Infix, OrElse, Equiv, Eager, TypeArrow, Range), n.part(2, SameIn))
}

// Operand returns what a prefix, a suffix or a match is about: the m of m.[k], or the x of x{1}.
func (n *Node) Operand() *Node {
	return n.part(0, Prefix, Side, Scoped, Abs, Cast, Project, Get, Set, Match, MatchStmt, Effect, SameIn, Record, Intro)
}

// Key returns the k of m.[k], or the field of a projection or a record.
func (n *Node) Key() *Node { return cmp.Or(n.part(1, Get, Set, Project), n.part(0, Field)) }

// Head returns what is applied, in a formula or a proof term.
func (n *Node) Head() *Node { return n.part(0, Apply, Term) }

// Arguments returns what follows the Head, or what a procedure is called with.
func (n *Node) Arguments() []*Node {
	if group := n.ArgumentGroup(); group != nil {
		return group.Kids
	}
	return n.partsFrom(1, Apply, Term)
}

// ArgumentGroup returns the parenthesised arguments of a call or a Pr.
func (n *Node) ArgumentGroup() *Node { return cmp.Or(n.part(2, Call), n.part(1, Pr)) }

// Condition returns the test of a conditional or a loop.
func (n *Node) Condition() *Node { return n.part(0, If, IfStmt, While) }

// Then returns the first branch of a conditional.
func (n *Node) Then() *Node { return n.part(1, If, IfStmt) }

// Else returns the second branch of a conditional.
func (n *Node) Else() *Node { return n.part(2, If, IfStmt) }

// Cases returns the branches of a match, or the exceptional postconditions of a judgement.
func (n *Node) Cases() []*Node {
	if n.Is(Hoare) {
		return n.partsFrom(3, Hoare)
	}
	return n.partsFrom(1, Match, MatchStmt)
}

// Pattern returns what a let or a case binds.
func (n *Node) Pattern() *Node { return n.part(0, Let, Case) }

// Binders returns the Group of what a quantifier or a var binds, or of a declaration's parameters.
func (n *Node) Binders() *Node {
	return cmp.Or(n.part(0, Forall, Exists, Fun, Var, MemoryBinder), n.part(1, Module, ModuleType, Proc, Variant), n.part(2, Lemma, Operator, Override))
}

// Body returns what stands under a binder or a loop, a lemma's statement, or a declaration's definition.
func (n *Node) Body() *Node {
	return cmp.Or(n.part(1, Forall, Exists, Fun, Case, While), n.part(2, TypeDecl),
		n.part(3, Let, Lemma, Module, ModuleType, Proc, Subtype), n.part(4, Operator, Override))
}

// Type returns an annotation: the type of a binder, or the result type of an operator or a procedure.
func (n *Node) Type() *Node {
	return cmp.Or(n.part(0, Binder, ModuleBinder), n.part(1, Cast, Let, Instance), n.part(2, Proc, Variant), n.part(3, Operator, Override))
}

// TypeArguments returns the Group in f<:t>.
func (n *Node) TypeArguments() *Node { return n.part(0, Name, LemmaName) }

// TypeVariables returns the Group of those that a lemma introduces.
func TypeVariables(n *Node) *Node { return n.part(1, Lemma) }

// ModuleTypes returns the Group of those that a module is said to have.
func ModuleTypes(n *Node) *Node { return n.part(2, Module) }

// Restriction returns the memory restriction of a module binder.
func (n *Node) Restriction() *Node { return n.part(1, ModuleBinder) }

// Target returns what a statement writes.
func (n *Node) Target() *Node { return n.part(0, Assign, Sample, Call) }

// Value returns what is assigned, bound, stored or returned, or the distribution that is sampled.
func (n *Node) Value() *Node {
	return cmp.Or(n.part(1, Assign, Sample, Var, Field), n.part(2, Let, Set), n.part(0, Return))
}

// Path returns the procedure of a call, a Pr or a judgement about one, or the module of a glob or an include.
func (n *Node) Path() *Node {
	return cmp.Or(n.part(0, Pr, Hoare, EHoare, PHoare, Lossless, Glob, Include), n.part(1, Call))
}

// Pre returns a judgement's precondition.
func (n *Node) Pre() *Node {
	return cmp.Or(n.part(1, Hoare, EHoare, PHoare), n.part(2, Equiv, Eager), n.part(0, Spec))
}

// Post returns a judgement's postcondition.
func (n *Node) Post() *Node {
	return cmp.Or(n.part(2, Hoare, EHoare, PHoare), n.part(3, Equiv, Eager), n.part(1, Spec))
}

// Bound returns the probability in a phoare.
func (n *Node) Bound() *Node { return n.part(3, PHoare) }

// Swapped returns the statements that an eager judgement moves, as they are on the left and on the right.
func (n *Node) Swapped() (left, right *Node) { return n.part(4, Eager), n.part(5, Eager) }

// Memory returns the initial memory of a Pr.
func (n *Node) Memory() *Node { return n.part(2, Pr) }

// Event returns what a Pr is the probability of.
func (n *Node) Event() *Node { return n.part(3, Pr) }

// Tactic returns the tactic of a sentence or a tactical, or that after the `by` of a statement.
func (n *Node) Tactic() *Node {
	return cmp.Or(n.part(0, Script, Tactical), n.part(1, Realize), n.part(2, Obligation), n.part(4, Lemma))
}

// Declared returns the name that a declaration introduces, or the Group of them for an operator or a type.
// Of a required theory it is the alias.
func (n *Node) Declared() *Node {
	return cmp.Or(n.part(0, Lemma, Operator, TypeDecl, Variant, Subtype, Module, ModuleType, Proc, Theory, TheoryName, Hint), n.part(1, Clone))
}

// Subject returns the existing name that a declaration is about: what it clones, aliases, overrides, realizes or ends.
func (n *Node) Subject() *Node {
	return cmp.Or(n.part(0, Clone, Override, Obligation, Realize, EndTheory, Instance), n.part(1, Theory))
}

// Tags returns the bracketed words of a lemma, an operator or an obligation.
func (n *Node) Tags() *Node { return cmp.Or(n.part(5, Lemma, Operator), n.part(1, Obligation)) }

// Axiom returns the name of the axiom that an operator's declaration makes.
func (n *Node) Axiom() *Node { return n.part(6, Operator) }

// Oracles returns the procedures that one of a module type may call.
func (n *Node) Oracles() *Node { return n.part(4, Proc) }

// Listed returns the Group of the procedures that an include selects, or of the lemmas of a hint.
func (n *Node) Listed() *Node { return n.part(1, Include, Hint) }

// Overrides returns what follows a clone's `with`.
func (n *Node) Overrides() []*Node { return n.part(2, Clone).Items() }

// Obligations returns what follows a clone's `proof`.
func (n *Node) Obligations() []*Node { return n.part(3, Clone).Items() }

// Renamings returns what follows the `rename` of a clone or a subtype.
func (n *Node) Renamings() []*Node { return n.part(4, Clone, Subtype).Items() }

// Renamed returns what one renaming applies to, its pattern and its replacement.
func (n *Node) Renamed() (kinds []*Node, from, to string) {
	return n.part(0, Renaming).Items(), n.part(1, Renaming).Label(), n.part(2, Renaming).Label()
}

// AddRenaming extends a clone that nothing shares yet.
func AddRenaming(clone *Node, from string, to *Node) {
	clone.Kids[4] = New(Group, "", append(clone.Renamings(), New(Renaming, "", nil, New(Word, from), to))...)
}

// SubtypeTheory returns the name after the `as` of a subtype.
func (n *Node) SubtypeTheory() *Node { return n.part(1, Subtype) }

// Removed returns what follows a clone's `remove`.
func (n *Node) Removed() []*Node { return n.part(5, Clone).Items() }
