package ecbridge_test

import (
	"testing"

	"ecls/ecbridge"
)

// The first smt call runs out of time while another checker is busy, and would pass alone.
func TestLoadDoesNotChangeAVerdict(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	program, log := wrapped(t, `
		*victim*) if mkdir '`+dir+`/once' 2>/dev/null; then
			until [ -e '`+dir+`/busy' ]; do sleep 0.05; done; sleep 2; touch '`+dir+`/over'
			echo '[error-0-0]cannot prove goal (strict)' >&3; continue
		fi;;
		*neighbour*) touch '`+dir+`/busy'; until [ -e '`+dir+`/over' ]; do sleep 0.05; done;;`)
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program, Jobs: 2})
	expect(t, p.check("lemma a p : p => p. proof. move=> victim; smt(). qed.\nlemma b p : p => p. proof. by move=> neighbour. qed."), "a:proved b:proved")
	if calls := countIn(log, "victim"); calls != 2 {
		t.Errorf("smt was called %d times", calls)
	}
}
