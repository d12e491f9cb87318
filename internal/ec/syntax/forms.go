package syntax

import (
	"maps"
	"slices"
)

// TacticForm documents a tactic: what it does, and the shapes that it takes.
type TacticForm struct {
	Summary string
	Shapes  []string
}

// TacticNames lists the tactics and tacticals that the parser knows, in order.
func TacticNames() []string { return slices.Sorted(maps.Keys(tacticForms)) }

// FormOf returns the description of a tactic, or nil.
func FormOf(tactic string) *TacticForm { return tacticForms[tactic] }

func form(summary string, shapes ...string) *TacticForm { return &TacticForm{summary, shapes} }

var tacticForms = map[string]*TacticForm{
	"by":     form("Runs a tactic, then closes every goal by done or fails.", "by tactic"),
	"try":    form("Runs a tactic, and does nothing if it fails.", "try tactic"),
	"do":     form("Repeats a tactic.", "do! tactic", "do? tactic", "do n! tactic"),
	"extens": form("Runs a tactic for each index of a finite range.", "extens [i] : tactic"),

	"admit":       form("Assumes the goal. The lemma is then not proved.", "admit"),
	"algebra":     form("Proves an equation by algebraic normalisation.", "algebra"),
	"apply":       form("Reduces the goal to the premises of a lemma.", "apply lemma", "apply (lemma args)", "apply/view", "apply lemma in h"),
	"assumption":  form("Closes the goal with a hypothesis.", "assumption"),
	"beta":        form("Reduces applied functions.", "beta"),
	"case":        form("Splits on the constructors of a value, or on a condition.", "case: x", "case (condition)"),
	"cbv":         form("Evaluates the goal, arguments first.", "cbv", "cbv delta"),
	"change":      form("Replaces the goal by a convertible one.", "change (formula)"),
	"circuit":     form("Decides a goal about bit vectors as a circuit.", "circuit", "circuit simplify"),
	"clear":       form("Removes hypotheses and variables.", "clear h", "clear - h"),
	"congr":       form("Reduces f x = f y to x = y.", "congr"),
	"coq":         form("Hands the goal to Coq.", `coq "name" (lemmas)`),
	"delta":       form("Unfolds operators.", "delta", "delta f"),
	"done":        form("Closes a trivial goal, or fails.", "done"),
	"elim":        form("Starts an induction, or eliminates a hypothesis.", "elim: x", "elim/principle: x"),
	"eta":         form("Contracts fun x => f x to f.", "eta"),
	"exact":       form("Closes the goal with a lemma, or fails.", "exact lemma", "exact (lemma args)", "exact/view"),
	"exists":      form("Gives witnesses for an existential goal.", "exists witness", "exists* x{1}"),
	"field":       form("Proves an equation in a field.", "field"),
	"fieldeq":     form("Normalises an equation in a field.", "fieldeq"),
	"gen":         form("Proves a more general statement first.", "gen have h : x / formula"),
	"have":        form("Adds a hypothesis, with its proof.", "have h : formula", "have h := lemma args", "have -> : left = right"),
	"hint":        form("Changes the hints that simplify uses in this proof.", "hint +base", "hint {lemma}", "hint clear"),
	"idtac":       form("Does nothing.", "idtac"),
	"iota":        form("Reduces matches and projections.", "iota"),
	"left":        form("Proves the left side of a disjunction.", "left"),
	"logic":       form("Simplifies the connectives.", "logic"),
	"modpath":     form("Normalises module paths.", "modpath"),
	"move":        form("Moves assumptions between the goal and the context.", "move=> x h", "move: h", "move/view"),
	"pose":        form("Gives a name to a term.", "pose x := term"),
	"progress":    form("Splits, introduces and substitutes as far as it can.", "progress"),
	"reflexivity": form("Closes x = x.", "reflexivity"),
	"rewrite":     form("Rewrites with equations, and unfolds definitions.", "rewrite lemma", "rewrite -lemma", "rewrite /operator", "rewrite lemma in h"),
	"right":       form("Proves the right side of a disjunction.", "right"),
	"ring":        form("Proves an equation in a ring.", "ring"),
	"ringeq":      form("Normalises an equation in a ring.", "ringeq"),
	"rwnormal":    form("Normalises a term with a set of equations.", "rwnormal (term) with lemmas"),
	"simplify":    form("Reduces the goal.", "simplify"),
	"smt":         form("Asks the SMT provers.", "smt()", "smt(lemmas)"),
	"solve":       form("Closes the goal with a base of hints.", "solve", "solve (base)"),
	"split":       form("Splits a conjunction or an equivalence.", "split"),
	"subst":       form("Substitutes variables that the hypotheses define.", "subst", "subst x"),
	"suff":        form("Proves the goal from a statement, then the statement.", "suff h : formula"),
	"trivial":     form("Closes the goal if it is trivial.", "trivial"),
	"wlog":        form("Reasons without loss of generality.", "wlog : x / formula"),
	"zeta":        form("Expands let.", "zeta"),

	"alias":        form("Names the value of a statement.", "alias position with x", "alias position x = expression"),
	"async":        form("Relates two loops that do not run in step.", "async while [guard, bound] [guard, bound] (left) (right) : (invariant)"),
	"auto":         form("Applies wp, rnd and skip as far as it can.", "auto", "auto => />"),
	"byehoare":     form("Turns a bound on a probability into an expectation judgement.", "byehoare", "byehoare (_ : pre ==> post)"),
	"byequiv":      form("Turns a relation between probabilities into an equivalence.", "byequiv", "byequiv lemma", "byequiv (_ : pre ==> post)"),
	"byphoare":     form("Turns a probability into a phoare judgement.", "byphoare", "byphoare (_ : pre ==> post)"),
	"bypr":         form("Turns a judgement into a statement about probabilities.", "bypr", "bypr (left) (right)"),
	"byupto":       form("Relates two games that are identical until a bad event.", "byupto"),
	"call":         form("Handles a final call with its specification.", "call lemma", "call (_ : invariant)", "call (_ : pre ==> post)", "call (_ : bad, invariant)"),
	"cfold":        form("Propagates an assigned value.", "cfold position"),
	"conseq":       form("Changes the precondition and the postcondition.", "conseq (_ : pre ==> post)", "conseq lemma", "conseq />"),
	"eager":        form("Moves a statement across a program.", "eager proc", "eager call lemma", "eager while (invariant)"),
	"ecall":        form("Is call, for a lemma applied to program variables.", "ecall (lemma args)"),
	"exfalso":      form("Reduces a judgement to its precondition being false.", "exfalso"),
	"exlim":        form("Names the initial value of an expression.", "exlim x{1} => x0"),
	"fel":          form("Bounds the probability of a failure event.", "fel position (counter) (bound) (queries) (bad) [oracle : (guard)]"),
	"fission":      form("Splits a loop in two.", "fission position @ n, m"),
	"fusion":       form("Merges two loops.", "fusion position @ n, m"),
	"hoare":        form("Moves between hoare and phoare judgements.", "hoare", "hoare split"),
	"idassign":     form("Inserts x <- x.", "idassign position x"),
	"if":           form("Splits on a leading conditional.", "if", "if{side}"),
	"inline":       form("Replaces calls by the bodies of their procedures.", "inline *", "inline procedure", "inline{side} position"),
	"interleave":   form("Interleaves runs of statements.", "interleave [start : length] [start : length] n"),
	"islossless":   form("Proves that a procedure terminates.", "islossless"),
	"kill":         form("Removes statements that have no effect.", "kill position", "kill position ! n"),
	"match":        form("Splits on a leading match.", "match", "match Constructor position"),
	"outline":      form("Replaces statements by a call.", "outline{side} [first .. last] ~ procedure"),
	"phoare":       form("Splits a phoare judgement.", "phoare split (left) (right)"),
	"pr_bounded":   form("Closes a trivial bound on a probability.", "pr_bounded"),
	"proc":         form("Opens the procedures of a judgement.", "proc", "proc (invariant)", "proc (bad) (invariant)", "proc*"),
	"rcondf":       form("Shows that a condition is false, and takes that branch.", "rcondf position", "rcondf{side} position"),
	"rcondt":       form("Shows that a condition is true, and takes that branch.", "rcondt position", "rcondt{side} position"),
	"replace":      form("Replaces statements that match a pattern.", "replace{side} { pattern } by { statements } (pre ==> post) (pre ==> post)"),
	"rnd":          form("Handles a final sampling.", "rnd", "rnd (bijection) (inverse)", "rnd{side}"),
	"rndsem":       form("Merges samplings into one.", "rndsem position"),
	"seq":          form("Cuts the programs at an intermediate assertion.", "seq n : (assertion)", "seq n m : (assertion)"),
	"sim":          form("Proves that similar programs keep variables equal.", "sim", "sim : (equalities)"),
	"skip":         form("Turns a judgement on empty programs into a formula.", "skip"),
	"sp":           form("Consumes leading assignments.", "sp", "sp n m"),
	"splitwhile":   form("Splits a loop at a condition.", "splitwhile position : (condition)"),
	"swap":         form("Reorders independent statements.", "swap position offset", "swap{side} [first .. last] offset"),
	"symmetry":     form("Exchanges the two programs.", "symmetry"),
	"transitivity": form("Goes through an intermediate program.", "transitivity procedure (pre ==> post) (pre ==> post)", "transitivity{side} { statements } (pre ==> post) (pre ==> post)"),
	"unroll":       form("Unrolls a loop.", "unroll position", "unroll for position"),
	"weakmem":      form("Adds variables to the memory of a hypothesis.", "weakmem h (x : type)"),
	"while":        form("Handles a final loop with an invariant.", "while (invariant)", "while{side} (invariant) (variant)"),
	"wp":           form("Consumes final assignments.", "wp", "wp n m"),
}
