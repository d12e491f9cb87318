package pool

import (
	"context"
	"errors"
	"slices"
)

// startsAs holds the sign that each option of the supported releases has until it is set.
var startsAs = map[string]string{
	"implicits": "-", "oldip": "-", "redlogic": "+", "strict_bullets": "-", "old_mem_restr": "-", "PP:showtvi": "-",
	"Circuit:timing": "-", "Circuit:debug_smt": "-", "Warn:uninit": "+", "Warn:unused_unfold": "+",
}

var errUnknownOption = errors.New("an option that ecls does not know cannot be undone")

// restoreOptions sets the options as they are at place, since EasyCrypt keeps most of them outside its undo stack.
func (w *worker) restoreOptions(ctx context.Context, place *Place) error {
	for undone := w.at; undone.depth > place.depth; undone = undone.Parent {
		_, option := undone.option()
		if option == "" || w.rejected(undone) {
			continue
		}
		sign := place.signOf(option)
		if sign == "" {
			return errUnknownOption
		}
		patient, cancel := w.patience(ctx, spineGrace, place.launch.StepLimit)
		_, err := w.checker.Run(patient, "pragma "+sign+option+".")
		if cancel(); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) rejected(step *Place) bool {
	return slices.ContainsFunc(w.gaps, func(gap Gap) bool { return gap.Key == step.Key })
}

// signOf returns + or - for an option at this place, or nothing if only a new checker has it right.
func (p *Place) signOf(option string) string {
	for ; p.Parent != nil; p = p.Parent {
		if sign, name := p.option(); name == option {
			return sign
		}
	}
	for _, argument := range slices.Backward(p.launch.Config.Args) {
		if argument == "+"+option || argument == "-"+option {
			return argument[:1]
		}
	}
	return startsAs[option]
}

// option reads a `pragma +name.` or `pragma -Group:name.`.
func (s Step) option() (sign, name string) {
	pragma := s.Source.Pragma(s.Sentence)
	if !pragma.Switches() || s.Sentence.ExpectsFail {
		return "", ""
	}
	return string(pragma[:1]), string(pragma[1:])
}
