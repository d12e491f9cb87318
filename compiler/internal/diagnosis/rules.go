package diagnosis

import (
	"strings"

	"ecls/compiler/internal/diag"
)

// The diagnostic codes of this package.
const (
	codeBindingMissing    = "binding-missing"
	codeBindingMismatch   = "binding-mismatch"
	codeWrongArity        = "wrong-arity"
	codeWrongMemory       = "wrong-memory"
	codeWrongSide         = "wrong-side"
	codeNotAtFrontier     = "not-at-frontier"
	codeStructureConsumed = "structure-consumed"
	codeGoalShape         = "goal-shape"
	codeAbstraction       = "abstraction"
	codeTermMismatch      = "proof-term-mismatch"
	codeInvalidSwap       = "invalid-swap"
	codeInvalidPosition   = "invalid-position"
	codeProgramNotEmpty   = "program-not-empty"
	codeNoMatch           = "no-match"
	codeNothingToIntro    = "nothing-to-introduce"
	codeNothingToElim     = "nothing-to-eliminate"
	codeTypeMismatch      = "type-mismatch"
	codeAmbiguous         = "ambiguous"
	codeNameClash         = "name-clash"
	codeRestriction       = "restriction"
	codeSideCondition     = "side-condition"
	codeGoalsRemain       = "goals-remain"
	codeGoalCount         = "goal-count"
	codeBullet            = "bullet"
	codeMisplaced         = "misplaced"
)

// rule covers the messages that have one of its phrases.
type rule struct {
	code string
	// phrases are separated by " | ".
	phrases string
	// general is the explanation that the message alone allows.
	general string
	// explain improves on it from the state, and may change the code.
	explain func(*inquiry)
	// stateless says that explain also works without a goal.
	stateless bool
}

func ruleFor(message string) (rule, bool) {
	// The formulas in a message may hold any words, so its opening decides first.
	opening, _, _ := strings.Cut(message, ": ")
	for _, text := range []string{opening + ":", message} {
		for _, r := range rules() {
			if containsAny(text, strings.Split(r.phrases, " | ")) {
				return r, true
			}
		}
	}
	return rule{}, false
}

// rules lists the rules in the order in which they are tried.
func rules() []rule { return append(append(termRules(), programRules()...), logicRules()...) }

func termRules() []rule {
	return []rule{
		{diag.CodeSyntax, "parse error | illegal character | unterminated", "", (*inquiry).syntax, true},
		{diag.CodeSMTFailed, "cannot prove goal (strict)", "the provers did not prove the goal in time, which does not make it false", (*inquiry).smt, false},
		{codeBindingMissing, "cannot infer module arguments | cannot infer all placeholders | cannot infer this placeholder | cannot infer all variables",
			"", (*inquiry).missingArguments, true},
		{codeTermMismatch, "the given proof-term proves | this proof-term proves | proof-term is not alpha-convertible",
			"the proof term proves something else than what is needed here", (*inquiry).otherStatement, true},
		{codeBindingMismatch, "incompatible module type | does not have the module type | does not match required interface | " +
			"', not a ` | wrong number of type parameters",
			"an argument is not of the kind or the module type that its parameter asks for", (*inquiry).wrongArgument, false},
		{codeRestriction, "is not allowed to use | must be allowed to use | must be unrestricted | memory restriction | can write",
			"a module may touch state that it must be kept from. It fits once its declaration excludes that state, as in `A <: T {-M}`",
			(*inquiry).restriction, false},
		{codeWrongArity, "too many arguments | wrong number of arguments | is not a function | is not applied enough | " +
			"invalid type application | invalid arguments | takes no arguments | argument expected for | a single formula is expected | " +
			"a double formula is expected | must give exactly one | requires a bijection | cannot give a bound here | a pre and a post is expected",
			"the number or the form of the arguments does not suit this goal", (*inquiry).arity, false},
		{codeWrongMemory, "unknown memory | cannot find memory | no active memory | unknown program variable | memory not allowed | must be abstract",
			"a program variable has a value only in a memory that is in scope", (*inquiry).memory, false},
		{diag.CodeUnknownName, "unknown lemma | unknown variable or constant | unknown procedure | unknown module | unknown type name | " +
			"unknown hypothesis | unknown operator | unknown symbol | unknown theory | unknown (record) field | unknown record projection | " +
			"unknown constructor | unknown exception | cannot find lemma | cannot find theory | cannot find the constructor | " +
			"cannot find equation referenced | no matching operator | is not a suitable probability lemma | unknown type variable",
			"", (*inquiry).unknownName, true},
		{codeAmbiguous, "more that one variable | more than one operator | ambiguous | contains free type variables | " +
			"cannot infer all type variables | only monomorphic types",
			"the types here do not single out one meaning. A qualified name or a type annotation would", nil, false},
		{codeTypeMismatch, "This expression has type | cannot be applied | unification failure | should be a tuple | " +
			"must have convertible types | is not compatible with | does not have an inductive type | do not have the same",
			"the types do not unify", (*inquiry).typeMismatch, false},
		{codeNameClash, "already exists | already declared | duplicated | invalid name", "this name cannot be declared here", (*inquiry).nameClash, false},
	}
}

func programRules() []rule {
	return []rule{
		{codeNotAtFrontier, "the last statement is a call to | should be for the procedure | invalid last instruction | " +
			"invalid first instruction | can not find the last | only single call statements | only single loop statements",
			"the statement that this tactic works on is not at the end of the program where it looks", (*inquiry).frontier, false},
		{codeProgramNotEmpty, "instruction list is not empty | statement should be empty | instruction(s) remaining | remaining instruction",
			"this tactic applies once no statement is left", (*inquiry).notEmpty, false},
		{codeInvalidSwap, "two statements are not independent | invalid offset for swap | cannot swap | invalid range | absolute offset",
			"a statement can only be moved within its block, and past statements that share no written variable with it", (*inquiry).swap, false},
		{codeInvalidPosition, "invalid code position | invalid position | invalid split index | invalid `position' | ted instruction is | ted instruction should | " +
			"at given position | code position | the position must target | given position does not | no positions excepted",
			"the code position does not lead to a statement of the kind that this tactic needs", (*inquiry).position, false},
		{codeAbstraction, "should be abstract | is abstract. Provide an invariant | not applicable to abstract | cannot be inlined | is not abstract",
			"an invariant is for abstract procedures only, and only a concrete one has a body to open", (*inquiry).abstraction, false},
		{codeWrongSide, "a side {1|2} should be provided | expecting a side | side can only be given | cannot specify side | " +
			"cannot provide a side | side information expected | side selector | should not receive side | sided",
			"the side given does not suit the number of programs in the goal", (*inquiry).side, false},
		{codeSideCondition, "cannot infer the set of equalities | cannot apply sim | as a set of equalities",
			"`sim` needs two programs that agree statement by statement, and a postcondition made of equalities between their variables",
			(*inquiry).simulation, false},
		{codeSideCondition, "should not depend on | cannot depend on | must not modify | should not be modified | code writes variables | " +
			"independence check failed | is not disjoint from | may not write to | may use only global | branches modify global | is modified outside oracles",
			"the rule applies only if the code leaves these variables alone", nil, false},
		{codeGoalShape, "goal shape | InvalidGoalShape | expecting a goal of the form | goal of the form Pr | the conclusion is not | conclusion should be | " +
			"conclusion must be | not a phl/prhl judgement | judgment was expected | goal must be | expecting a conclusion | expecting a hoare | " +
			"invalid initial goal | not a ehoare judgement | inlined program code | only judgments with | do not know how to change | do not how to combine | " +
			"invalid pre-condition | invalid post-condition | postcondition must be | post-condition should be | pre-condition is not | " +
			"cannot apply `| the formula must be | not able to reconize | not an existential | nothing to automatize | should be an Equiv | should be a Hoare | " +
			"bound must | cannot prove goal by reflexivity | is not a top-level conjunction | not enought conjunctions | not able to process",
			"the goal is not of the form that this tactic works on", (*inquiry).shape, false},
	}
}

func logicRules() []rule {
	return []rule{
		{codeNoMatch, "nothing to rewrite | cannot find a pattern | cannot find an occur | pattern does not match | not an equation to rewrite | " +
			"identity rewriting | nothing to substitute | not subject to substitution | cannot be unfolded | invalid occur | " +
			"not headed by an operator | no assumption | cannot apply view",
			"nothing here matches the pattern", (*inquiry).noMatch, false},
		{codeNothingToIntro, "nothing to introduce | no top assumption | not enough top-assumptions | top assumption is not | no top-assumption",
			"the goal has no quantifier or premise left for this pattern", (*inquiry).nothingToIntroduce, false},
		{codeNothingToElim, "nothing to eliminate | what to eliminate | elimination principle | right number of intro-patterns",
			"the pattern does not fit the cases of the first premise or variable", (*inquiry).nothingToEliminate, false},
		{codeGoalsRemain, "cannot close goal | expecting a closed goal | cannot solve the probabilistic | Failed to close goal | cannot prove goal",
			"this has to close its goals, and leaves some open", (*inquiry).goalsRemain, true},
		{diag.CodeUnfinishedProof, "cannot save an incomplete proof", "the proof ends while goals are open", (*inquiry).incomplete, true},
		{codeGoalCount, "all goals are closed", "no goal is left for this step", (*inquiry).noGoal, true},
		{codeGoalCount, "subgoal(s) | tactic(s), got | invalid focus index",
			"the steps before leave another number of goals than this one expects", (*inquiry).goalCount, true},
		{codeBullet, "bullet", "bullets are strict here: each subgoal takes one, and must be closed before the next", nil, false},
		{codeNameClash, "cannot clear", "a name can be cleared only once nothing else mentions it", nil, false},
		{codeMisplaced, "inside a proof script | a lemma is already active",
			"a proof is still open. This can come after its `qed.`, `admitted.` or `abort.`", nil, false},
		{codeMisplaced, "outside a proof script | no active lemma", "no proof is open here", nil, false},
	}
}
