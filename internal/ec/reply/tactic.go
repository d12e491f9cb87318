package reply

import (
	"regexp"
	"slices"
	"strings"

	"ecls/internal/prose"
)

// Complaint is one thing that EasyCrypt holds against a step, as the phrases that say it, separated by " | ".
type Complaint string

// The families of complaints.
const (
	Unreadable    Complaint = "parse error | illegal character | unterminated"
	SMTFailed     Complaint = "cannot prove goal (strict)"
	Untranslated  Complaint = "is not yet declared"
	NotInferred             = ModulesNotInferred + " | cannot infer all placeholders | cannot infer this placeholder | cannot infer all variables"
	OtherTheorem  Complaint = "the given proof-term proves | this proof-term proves | proof-term is not alpha-convertible"
	WrongArgument Complaint = "incompatible module type | does not have the module type | does not match required interface | " +
		"', not a ` | wrong number of type parameters"
	Restricted = CanWrite + " | is not allowed to use | must be allowed to use | must be unrestricted | memory restriction"
	WrongArity = WrongForm + " | too many arguments | wrong number of arguments | is not a function | is not applied enough | " +
		"invalid type application | argument expected for | type(s) should be provided"
	WrongMemory                 = NeedsMemory + " | unknown memory | cannot find memory | memory not allowed | must be abstract"
	NoProbabilityRule Complaint = "is not a suitable probability lemma"
	NotInScope        Complaint = "unknown lemma | unknown variable or constant | unknown procedure | unknown module | unknown type name | " +
		"unknown hypothesis | unknown operator | unknown symbol | unknown theory | unknown (record) field | unknown record projection | " +
		"unknown constructor | unknown exception | cannot find lemma | cannot find theory | cannot find the constructor | " +
		"cannot find equation referenced | no matching operator | unknown type variable | cannot find named type"
	Ambiguous Complaint = "more that one variable | more than one operator | ambiguous | contains free type variables | " +
		"cannot infer all type variables | only monomorphic types | Failed to infer all types"
	IllTyped Complaint = "This expression has type | cannot be applied | unification failure | should be a tuple | " +
		"must have convertible types | is not compatible with | does not have an inductive type | do not have the same | incompatible type"
	NameTaken Complaint = "already exists | already declared | duplicated | invalid name"

	WrongEnd = WrongFirst + " | the last statement is a call to | should be for the procedure | invalid last instruction | " +
		"can not find the last | only single call statements | only single loop statements"
	NotEmpty      Complaint = "instruction list is not empty | statement should be empty | instruction(s) remaining | remaining instruction"
	WrongSwap               = Dependent + " | invalid offset for swap | cannot swap | invalid range | absolute offset"
	WrongPosition Complaint = "invalid position | invalid split index | invalid `position' | ted instruction is | ted instruction should | " +
		"at given position | code position | the position must target | given position does not | no positions excepted"
	Abstraction           = NotAbstract + " | is abstract. Provide an invariant | not applicable to abstract | cannot be inlined | is not abstract"
	WrongSide   Complaint = "a side {1|2} should be provided | expecting a side | side can only be given | cannot specify side | " +
		"cannot provide a side | side information expected | side selector | should not receive side | sided"
	NotSimilar Complaint = "cannot infer the set of equalities | cannot apply sim | as a set of equalities"
	Written    Complaint = "should not depend on | upper bound cannot depend on | must not modify | should not be modified | code writes variables | " +
		"independence check failed | is not disjoint from | may not write to | may use only global | branches modify global | is modified outside oracles"
	WrongShape Complaint = "goal shape | InvalidGoalShape | expecting a goal of the form | goal of the form Pr | the conclusion is not | conclusion should be | " +
		"conclusion must be | not a phl/prhl judgement | judgment was expected | goal must be | expecting a conclusion | expecting a hoare | " +
		"invalid initial goal | not a ehoare judgement | inlined program code | only judgments with | do not know how to change | do not how to combine | " +
		"invalid pre-condition | invalid post-condition | postcondition must be | post-condition should be | pre-condition is not | " +
		"cannot apply ` | the formula must be | not able to reconize | not an existential | nothing to automatize | should be an Equiv | should be a Hoare | " +
		"bound must | cannot prove goal by reflexivity | is not a top-level conjunction | not enought conjunctions | not able to process"
	CircuitFailed Complaint = "Circuit simplify failed | circuit solve failed | through circuit reasoning | circuit-equivalen | failed to verify postcondition"

	NoMatch = NothingToRewrite + " | " + ViewFails + " | cannot find a pattern | cannot find an occur | pattern does not match | " +
		"not an equation to rewrite | identity rewriting | nothing to substitute | not subject to substitution | cannot be unfolded | " +
		"invalid occur | not headed by an operator | no assumption"
	NoAssumption           = NothingToIntroduce + " | no top assumption | not enough top-assumptions | top assumption is not | no top-assumption | `_` is not an hypothesis"
	NoCases                = WrongCaseCount + " | nothing to eliminate | what to eliminate | elimination principle"
	NotClosed    Complaint = "cannot close goal | expecting a closed goal | cannot solve the probabilistic | Failed to close goal | cannot prove goal"
	Incomplete   Complaint = "cannot save an incomplete proof"
	NoGoal       Complaint = "all goals are closed"
	GoalCount    Complaint = "subgoal(s) | tactic(s), got | invalid focus index"
	WrongBullet  Complaint = "bullet"
	NotCleared   Complaint = "cannot clear"
	ProofOpen    Complaint = "inside a proof script | a lemma is already active"
	NoProof      Complaint = "outside a proof script | no active lemma"
)

// The distinctions within the families.
const (
	ModulesNotInferred   Complaint = "cannot infer module arguments"
	VariablesNotInferred Complaint = "not all variables can be inferred"
	OtherPremise         Complaint = "but is expected to prove"
	CanWrite             Complaint = "can write"
	WrongForm            Complaint = "invalid arguments | takes no arguments | a single formula is expected | a double formula is expected | " +
		"must give exactly one | requires a bijection | cannot give a bound here | a pre and a post is expected"
	NeedsMemory        Complaint = "no active memory | unknown program variable"
	WrongFirst         Complaint = "invalid first instruction"
	Dependent          Complaint = "two statements are not independent"
	NotAbstract        Complaint = "should be abstract"
	NothingToRewrite   Complaint = "nothing to rewrite"
	ViewFails          Complaint = "cannot apply view"
	NothingToIntroduce Complaint = "nothing to introduce"
	WrongCaseCount     Complaint = "right number of intro-patterns"
	NotClosedByDone    Complaint = "cannot close goal"
)

// In reports whether a message makes the complaint.
func (c Complaint) In(message string) bool {
	message = prose.OneLine(message)
	return slices.ContainsFunc(strings.Split(string(c), " | "), func(phrase string) bool { return strings.Contains(message, phrase) })
}

// Which returns the place of the first of some complaints that a message makes, or -1.
// The formulas in a message may hold any words, so its opening decides first.
func Which(message string, complaints []Complaint) int {
	message = prose.OneLine(message)
	opening, _, _ := strings.Cut(message, ": ")
	for _, text := range []string{opening + ":", message} {
		if i := slices.IndexFunc(complaints, func(c Complaint) bool { return c.In(text) }); i >= 0 {
			return i
		}
	}
	return -1
}

var untranslated = regexp.MustCompile(`Ident (\S+) is not yet declared`)

// IsUntranslated reports whether Why3 missed the operator of this name in the task that EasyCrypt made.
func IsUntranslated(message, name string) bool {
	match := untranslated.FindStringSubmatch(message)
	return match != nil && strings.HasSuffix(match[1], "_"+name)
}
