package pool

import (
	"testing"

	"ecls/compiler"
	"ecls/ecbridge/internal/process"
)

func TestAnUndoneOptionGetsTheValueThatItHad(t *testing.T) {
	place := Root(&Launch{Config: process.Config{Args: []string{"-pragmas", "+old_mem_restr"}}})
	src := compiler.NewSource("pragma -Warn : unused_unfold. fail pragma +strict_bullets.")
	for _, sentence := range src.Sentences {
		place = place.Then(Step{Source: src, Sentence: sentence, Spine: true})
	}
	for option, want := range map[string]string{
		"Warn:unused_unfold": "-", "Warn:uninit": "+", "old_mem_restr": "+", "strict_bullets": "-", "New:option": "",
	} {
		if got := place.signOf(option); got != want {
			t.Errorf("%s: got %q, want %q", option, got, want)
		}
	}
}
