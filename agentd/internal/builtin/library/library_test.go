package library

import (
	"slices"
	"testing"

	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

const answer = `(* Seq.length_join *)
lemma length_join ['a]:
  forall (s t : 'a rope), length (join s t) = length s + length t.
lemma join_swap: forall (s t : int rope), join s t = join t s.
lemma length_flip: forall (s : int rope), length (flip s) = length s.
axiom length_cut:
  forall (n : int) (s : int rope), 0 <= n => length (cut n s) = min n (length s).
op noise : int.
`

func TestRewritesPreferWhatSimplifies(t *testing.T) {
	var lemmas []*Lemma
	for _, declaration := range declarations([]string{answer}) {
		if lemma := declaration.lemma(); lemma != nil {
			lemmas = append(lemmas, lemma)
		}
	}
	goal, _ := compiler.ParseFormula("length (join a b) = length (flip c) + length (cut k a)")
	order := func(facts ...*term.Term) (names []string) {
		for _, use := range Rewrites(lemmas, goal, facts) {
			if !use.Reversed {
				names = append(names, use.Lemma.Name)
			}
		}
		return names
	}
	if got, want := order(), []string{"length_flip", "Seq.length_join", "length_cut", "join_swap"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	premise, _ := compiler.ParseFormula("0 <= k")
	doubted, trusted := Rewrites(lemmas[3:], goal, nil), Rewrites(lemmas[3:], goal, []*term.Term{premise})
	if doubted[0].Odds >= trusted[0].Odds {
		t.Error("a premise that is known counts against a rule")
	}
}

func TestInstanceWritesAProofTerm(t *testing.T) {
	statement, _ := compiler.ParseFormula("forall (O <: T), islossless O.f => forall &m (n : int), Pr[G(O).main(n) @ &m : res] = 0%r")
	game, _ := compiler.ParseFormula("Pr[G(W(A).Inner).main(k + 1) @ &n : res]")
	lemma := NewLemma("bound", statement)
	bindings := lemma.Open().Match(lemma.Conclusion.Kid(0), game)
	got := lemma.Instance(bindings, func(*term.Term) string { return "_" })
	if want := "(bound (<: W(A).Inner) _ &n (k + 1))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
