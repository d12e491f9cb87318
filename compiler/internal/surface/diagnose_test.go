package surface_test

import (
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/internal/ectest"
)

// mistake is a proof of a lemma of Hops.ec that fails.
type mistake struct {
	lemma, proof string
	code         string
	// says holds phrases of the message, separated by " … ".
	says string
	// fix is text that the first fix must produce, or "" if none is required.
	fix string
}

var mistakes = []mistake{
	{"once_spec", "proc; call (add_spec 2 2 2).", "wrong-arity", "add_spec takes 2 arguments … given 3 … step 2 of 2", "(add_spec 2 2)"},
	{"once_spec", "proc; call add_spec; auto.", "binding-missing", "add_spec: x0, y0 … `k + 1`", "ecall (add_spec (k + 1) 2); auto"},
	{"once_spec", "proc; ecall add_spec; auto.", "binding-missing", "add_spec: x0, y0", "ecall (add_spec (k + 1) 2); auto"},
	{"once_spec", "proc; ecall (add_spec); auto.", "binding-missing", "add_spec: x0, y0", "ecall (add_spec (k + 1) 2); auto"},
	{"once_spec", "proc; call (add_spec true 2).", "type-mismatch", "x0 (int)", "add_spec (k + 1) 2"},
	{"once_spec", "call (add_spec 2 2).", "not-at-frontier", "inside Rounds.once", "proc.\ncall"},
	{"once_spec", "proc; inline *; call (add_spec 2 2).", "structure-consumed", "`inline *` on line … step 3 of 3", ""},
	{"once_spec", "proc; inline *; call (_ : true).", "structure-consumed", "no call is left", ""},
	{"once_spec", "proc; call coin_ll.", "goal-shape", "coin_ll is a fact of phoare logic, about Coin.draw", ""},
	{"once_spec", "wp.", "goal-shape", "hoare goal on whole procedures … open statements", "proc.\nwp."},
	{"once_spec", "proc true.", "abstraction", "Rounds.once has a body", "proc."},
	{"once_spec", "proc; skip.", "program-not-empty", "1 statement", ""},
	{"once_spec", "proc; inline *; skip.", "program-not-empty", "4 statements", "(wp; skip)"},
	{"once_spec", "proc; call{1} (_ : true ==> true).", "wrong-side", "hoare goal", "call (_ : true ==> true)"},
	{"once_spec", "apply (add_spec 1 1).", "not-at-frontier", "inside Rounds.once", ""},
	{"twice_spec", "proc; if.", "not-at-frontier", "a conditional as the first statement … statement 3", ""},
	{"twice_spec", "proc; swap 1 1.", "invalid-swap", "3 statements: 1 call, 2 assign, 3 if", ""},
	{"twice_spec", "proc; rcondt 2.", "invalid-position", "3 if", "rcondt 3"},
	{"twice_spec", "proc; rcondt 9.", "invalid-position", "3 statements", ""},
	{"twice_spec", "proc; seq 1 : (totl = 1).", "unknown-name", "totl", ""},
	{"twice_spec", "proc; inline Rounds.ad.", "unknown-name", "procedure", "inline Rounds.add."},
	{"draws", "proc; seq 1 1 : (b = Logged.last_draw{2}).", "wrong-memory", "b is a program variable … &1", "(b{1} = "},
	{"draws", "proc; seq 1 1 : (b{2}).", "wrong-memory", "b is a program variable", "(b{1})"},
	{"draws", "proc; seq 1 1 : (b{hr}).", "wrong-memory", "no memory &hr here, only &1 and &2", "(b{1})"},
	{"draws", "proc; while true.", "not-at-frontier", "a loop as the last statement … a sampling", ""},
	{"draws", "byequiv.", "goal-shape", "two Pr terms", ""},
	{"judge_ll", "move=> decide_ll; proc; call decide_ll; call (_ : true); first inline *.\napply coin_ll.", "structure-consumed", "coin_ll no longer applies", ""},
	{"judge_ll", "move=> h; proc; call coin_ll.", "not-at-frontier", "Coin.draw is statement 1", ""},
	{"hops", "rewrite Mirror.flip.", "binding-missing", "Mirror.flip: P … `AsPlayer`", "(Mirror.flip AsPlayer &m)"},
	{"hops", "rewrite (Mirror.flip AsPlayer &m) logged.", "binding-missing", "logged: J. ", "(logged J &m (fun x1 => x1))"},
	{"hops", "rewrite (Mirror.flip AsPlayer &n).", "wrong-memory", "only &m", "AsPlayer &m"},
	{"hops", "rewrite (Mirror.flip &m).", "binding-mismatch", "&m is no module … AsPlayer fits", "(Mirror.flip AsPlayer &m)"},
	{"hops", "rewrite -(Mirror.flip AsPlayer &m).", "no-match", "The other side", "rewrite (Mirror.flip"},
	{"hops", "rewrite (flip AsPlayer &m).", "unknown-name", "Mirror.flip", "(Mirror.flip AsPlayer &m)"},
	{"hops", "byequiv => //; proc; call (_ : Rounds.total{1} = 0).", "restriction", "may write", ""},
	{"sum_positive", "move=> below more.", "nothing-to-introduce", "`more`", "move=> below."},
	{"sum_positive", "move=> [below].", "nothing-to-eliminate", "`[below]` … the premise `a < b`", ""},
	{"sum_positive", "move=> /weight_positive.", "no-match", "the view `/weight_positive` … `a < b` … states", ""},
	{"sum_positive", "move=> h; move/weight_positive: h.", "no-match", "the view `/weight_positive` … `a < b` … step 2 of 2", ""},
	{"sum_positive", "move=> h; have /weight_positive k := h.", "no-match", "the view `/weight_positive` … `a < b`", ""},
	{"sum_positive", "move=> h; have : a = a \\/ b < a by left.\nmove=> [_ | /weight_positive].", "no-match", "the view `/weight_positive` … `b < a`", ""},
	{"sum_positive", "move=> h; split; [idtac | proc].", "goal-shape", "step 4 of 4 … The goal is: a + 0 <= b\n  with h: a < b", ""},
	{"sum_positive", "move=> h; split; last proc.", "goal-shape", "The goal is: a + 0 <= b", ""},
	{"sum_positive", "move=> a.", "name-clash", "`a: int`", "move=> a'"},
	{"sum_positive", "apply weight_positive.", "proof-term-mismatch", "concludes `0 < weight_of n`", ""},
	{"sum_positive", "move=> h; rewrite h h.", "no-match", "h looks for", ""},
	{"sum_positive", "move=> h; split; [idtac | idtac | idtac].", "goal-count", "2 goals are open", ""},
	{"sum_positive", "by move=> h; split.", "goals-remain", "2 goals are open … 0 < weight_of a", ""},
	{"sum_positive", "move=> h; splt.", "syntax", "`splt` is no tactic", "; split."},
	{"sum_positive", "move=> h\nsplit.", "syntax", "no final dot", "h.\nsplit."},
	{"sum_positive", "have : (a < b.", "syntax", "`(` is never closed", ""},
	{"sum_positive", "have : a /\\ b.", "type-mismatch", "", ""},
	{"sum_positive", "admit.\ntrivial.", "goal-count", "closed the last one", ""},
}

func (m mistake) check(d development) {
	d = d.withProof(m.lemma, m.proof)
	found := d.diagnose(m.lemma, m.code, strings.Split(m.says, " … ")...)
	if m.fix != "" {
		d.fixed(found, m.fix)
	}
}

func TestDiagnoses(t *testing.T) {
	hops := open(t, ectest.EasyCrypt(t), "Hops.ec")
	for _, m := range mistakes {
		t.Run(m.proof, func(t *testing.T) { m.check(hops.in(t)) })
	}
}

// These need the standard library on the disk, or depend on how long the provers take.
func TestDiagnosesLive(t *testing.T) {
	hops := open(t, ectest.Live(t), "Hops.ec")
	for _, m := range []mistake{
		{"sum_positive", "move=> h; split; smt().", "smt-failed", "step 3 of 3 … The goal is: 0 < weight_of a", "smt(weight_positive)"},
		{"sum_positive", "move=> h; split => /#.", "smt-failed", "The goal is: 0 < weight_of a", "split; smt(weight_positive)"},
		{"sum_positive", "have := fsetUC<:int>.", "unknown-name", "fsetUC", "require import FSet."},
		{"sum_positive", "move: (weight_positiv a).", "unknown-name", "no lemma, hypothesis, variable or operator is named weight_positiv", "(weight_positive a)"},
	} {
		t.Run(m.proof, func(t *testing.T) { m.check(hops.in(t)) })
	}
}

func TestSpellingNeverGivesBareSMT(t *testing.T) {
	hops := open(t, ectest.EasyCrypt(t), "Hops.ec")
	for proof, want := range map[string]int{"move=> h; splt.": 1, "move=> h; smy.": 0} {
		if found := hops.in(t).withProof("sum_positive", proof).diagnose("sum_positive", "syntax"); len(found.Fixes) != want {
			t.Errorf("%q has the fixes %+v, want %d", proof, found.Fixes, want)
		}
	}
}

func TestDiagnoseWithoutState(t *testing.T) {
	src := compiler.NewSource("lemma l : true. proof. exact foo. qed.")
	file := compiler.NewWorkspace().File("A.ec", src, compiler.LoadPath{})
	sentence := src.Sentences[2]
	for message, want := range map[string][2]string{
		"cannot infer module arguments": {"binding-missing", "binding missing for foo"},
		"invalid last instruction":      {"not-at-frontier", "the statement"},
		"unknown lemma `a'":             {"unknown-name", "no lemma or hypothesis is named a"},
		"unknown lemma `l'":             {"unknown-name", "no lemma"},
		"words of a later release":      {"checker", "words of a later release"},
	} {
		found := compiler.Diagnose(t.Context(), file, &compiler.Rejection{Sentence: sentence, Span: sentence.Span, Message: message})
		if found.Code != want[0] || !strings.HasPrefix(found.Message, want[1]) || !strings.Contains(found.Message, message) || len(found.Fixes) > 0 {
			t.Errorf("%q gives %+v", message, found)
		}
	}
}
