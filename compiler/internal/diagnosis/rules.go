package diagnosis

import (
	"ecls/compiler/internal/diag"
	"ecls/internal/ec/reply"
)

// The diagnostic codes of this package.
const (
	codeBindingMissing    = "binding-missing"
	codeBindingMismatch   = "binding-mismatch"
	codeWrongArity        = "wrong-arity"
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
	codeAmbiguous         = "ambiguous"
	codeNameClash         = "name-clash"
	codeSideCondition     = "side-condition"
	codeGoalsRemain       = "goals-remain"
	codeGoalCount         = "goal-count"
	codeBullet            = "bullet"
	codeMisplaced         = "misplaced"
)

// need is what a rule must know of the failure before it can explain it.
type need int

const (
	itsGoal need = iota
	itsStep      // and its goal, if that can be found
	noStep       // the fault is not that of one step
)

// rule covers one complaint.
type rule struct {
	complaint reply.Complaint
	code      string
	needs     need
	// explain says what it reads from the state, and may change the code.
	explain func(*inquiry)
	// general says what the complaint means whatever the goal. It is empty where EasyCrypt's words say it all.
	general string
}

func ruleFor(message string) rule {
	all := rules()
	complaints := make([]reply.Complaint, len(all))
	for i, r := range all {
		complaints[i] = r.complaint
	}
	if i := reply.Which(message, complaints); i >= 0 {
		return all[i]
	}
	return rule{code: diag.CodeChecker}
}

// rules lists the rules in the order in which they are tried.
func rules() []rule {
	return []rule{
		{reply.Unreadable, diag.CodeSyntax, noStep, (*inquiry).syntax, ""},
		{reply.SMTFailed, diag.CodeSMTFailed, itsGoal, (*inquiry).smt, "the provers did not prove the goal, which does not make it false"},
		{reply.Untranslated, diag.CodeChecker, itsStep, (*inquiry).untranslated, ""},
		{reply.NotInferred, codeBindingMissing, itsStep, (*inquiry).missingArguments, ""},
		{reply.OtherTheorem, codeTermMismatch, itsStep, (*inquiry).otherStatement, "the proof term proves something else than what is needed here"},
		{reply.WrongArgument, codeBindingMismatch, itsGoal, (*inquiry).wrongArgument, ""},
		{reply.Restricted, diag.CodeRestriction, itsGoal, (*inquiry).restriction, ""},
		{reply.NoProbabilityRule, diag.CodeUnknownName, itsStep, (*inquiry).probabilityRule, ""},
		{reply.WrongArity, codeWrongArity, itsGoal, (*inquiry).arity, ""},
		{reply.WrongMemory, diag.CodeWrongMemory, itsGoal, (*inquiry).memory, ""},
		{reply.NotInScope, diag.CodeUnknownName, itsStep, (*inquiry).unknownName, ""},
		{reply.Ambiguous, codeAmbiguous, itsGoal, nil, ""},
		{reply.IllTyped, diag.CodeTypeMismatch, itsStep, (*inquiry).typeMismatch, ""},
		{reply.NameTaken, codeNameClash, itsGoal, (*inquiry).nameClash, ""},

		{reply.WrongEnd, codeNotAtFrontier, itsGoal, (*inquiry).frontier, "the statement at that end of the program does not suit this tactic"},
		{reply.NotEmpty, codeProgramNotEmpty, itsGoal, (*inquiry).notEmpty, "this tactic applies once no statement is left"},
		{reply.WrongSwap, codeInvalidSwap, itsGoal, (*inquiry).swap,
			"a statement can only be moved within its block, and past statements that share no written variable with it"},
		{reply.WrongPosition, codeInvalidPosition, itsGoal, (*inquiry).position, "the code position does not suit this tactic"},
		{reply.Abstraction, codeAbstraction, itsGoal, (*inquiry).abstraction, ""},
		{reply.WrongSide, codeWrongSide, itsGoal, (*inquiry).side, ""},
		{reply.NotSimilar, codeSideCondition, itsGoal, (*inquiry).simulation,
			"`sim` needs two programs that agree statement by statement, and a postcondition made of equalities between their variables"},
		{reply.Written, codeSideCondition, itsGoal, nil, ""},
		{reply.CircuitFailed, codeSideCondition, itsGoal, nil, ""},
		{reply.WrongShape, codeGoalShape, itsGoal, (*inquiry).shape, ""},

		{reply.NoMatch, codeNoMatch, itsGoal, (*inquiry).noMatch, ""},
		{reply.NoAssumption, codeNothingToIntro, itsGoal, (*inquiry).nothingToIntroduce, ""},
		{reply.NoCases, codeNothingToElim, itsGoal, (*inquiry).nothingToEliminate, ""},
		{reply.NotClosed, codeGoalsRemain, noStep, (*inquiry).goalsRemain, "this has to close its goals, and leaves some open"},
		{reply.Incomplete, diag.CodeUnfinishedProof, noStep, (*inquiry).incomplete, "the proof ends while goals are open"},
		{reply.NoGoal, codeGoalCount, noStep, (*inquiry).noGoal, "no goal is left for this step"},
		{reply.GoalCount, codeGoalCount, noStep, (*inquiry).goalCount, "the steps before leave another number of goals than this one expects"},
		{reply.WrongBullet, codeBullet, noStep, nil, "bullets are strict here: each subgoal takes one, and must be closed before the next"},
		{reply.NotCleared, codeNameClash, itsGoal, nil, "a name can be cleared only once nothing else mentions it"},
		{reply.ProofOpen, codeMisplaced, noStep, nil, "a proof is still open"},
		{reply.NoProof, codeMisplaced, noStep, nil, "no proof is open here"},
	}
}
