package agentd

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ecls/agentd/internal/stall"
	"ecls/agentd/internal/task"
	"ecls/compiler"
	"ecls/internal/ec/source"
)

// dice makes the choices of one case. $SEED picks other cases.
type dice struct{ *rand.Rand }

func diceFor(number int) dice {
	seed, _ := strconv.Atoi(os.Getenv("SEED"))
	return dice{rand.New(rand.NewPCG(uint64(seed), uint64(number)))}
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// sprinkle puts numbered comments between the tokens of a text, and gives it one kind of line end.
func (d dice) sprinkle(text string) string {
	var out strings.Builder
	rarity, end := pick(d, 2, 5, 12), 0
	for i, token := range compiler.Lex(text) {
		gap := text[end:token.Start]
		comment := fmt.Sprintf(pick(d, "(* c%d *)", "(* c%d. qed. *)", "(* c%d (* admit. *) *)", "(* c%d\n   é *)"), i)
		switch {
		case d.IntN(rarity) > 0 || gap == "" && (token.Text == "." || strings.HasSuffix(text[:end], ".")):
		case gap == "":
			gap = comment
		default:
			gap = pick(d, " "+comment+gap, gap+comment+gap, gap+comment+" ")
		}
		out.WriteString(gap + token.Text)
		end = token.End
	}
	return strings.ReplaceAll(out.String()+text[end:], "\n", pick(d, "\n", "\r\n", "\r"))
}

func commentsOf(text string) (comments []string) {
	for _, comment := range compiler.NewSource(text).Comments(compiler.Span{End: len(text)}) {
		if " "+comment.Text != task.OpenMark {
			comments = append(comments, comment.Text)
		}
	}
	return comments
}

func lineEndsOf(text string) (kinds [3]bool) {
	rest := strings.ReplaceAll(text, "\r\n", "")
	return [3]bool{rest != text, strings.Contains(rest, "\r"), strings.Contains(rest, "\n")}
}

// wantNothingLost checks what holds of every edit. The landmarks are words that it keeps, each of
// which stands once in the text: no comment may pass one.
func wantNothingLost(t *testing.T, before, after string, landmarks ...string) {
	t.Helper()
	comments := commentsOf(before)
	if !slices.Equal(comments, commentsOf(after)) || lineEndsOf(before) != lineEndsOf(after) {
		t.Fatalf("comments or line ends differ:\n%q\n%q", before, after)
	}
	for _, word := range landmarks {
		for _, comment := range comments {
			if isAbove := func(text string) bool { return strings.Index(text, comment) < strings.Index(text, word) }; isAbove(before) != isAbove(after) {
				t.Fatalf("%s has passed %s:\n%q\n%q", comment, word, before, after)
			}
		}
	}
}

// steps makes sentences that each have a word of their own.
func (d dice) steps(prefix string, count int) (steps []string) {
	for i := range count {
		shape := pick(d, "rewrite %s h.", "by apply (M.f %s); auto.", "smt(a %s b).", "have h : %s\n  by done.", "move=> [%s] /=.")
		steps = append(steps, fmt.Sprintf(shape, fmt.Sprintf("%s%d_", prefix, i)))
	}
	return steps
}

// file has the lemma `target` between others, in one of the forms that a proof takes.
func (d dice) file(steps []string) string {
	between := pick(d, "\n", "\n  ", "\n\n\t", " ")
	body := strings.Join(steps, between)
	proof := "." + pick(d, "\nproof.", " proof.", "", "\nproof.\ntimeout 7.") + between + body + pick(d, "\nqed.", " qed.", "\nadmitted.", "\nabort.", "")
	if len(steps) == 1 && strings.HasPrefix(body, "by ") {
		proof = " " + body
	}
	return d.sprinkle("op above_ = 1.\nlemma target : p" + proof + "\nlemma below_ : q by done.\n")
}

func TestNoEditLosesText(t *testing.T) {
	for number := range 1500 {
		d := diceFor(number)
		steps := d.steps("old", 1+d.IntN(6))
		at, mode := d.IntN(len(steps)), pick(d, ModeLemma, ModeRepair, ModeGoal, ModeMinimize)
		fresh := d.steps("new", 1+d.IntN(3))
		switch mode {
		case ModeGoal:
			steps[at] = "admit."
		case ModeMinimize:
			steps[at], fresh = "by smt(a gone b).", []string{pick(d, "by smt().", "by smt(b).")}
		default:
		}
		bullets := make([]string, len(steps))
		written := make([]string, len(steps))
		for i := range steps {
			bullets[i] = pick(d, "", "", "+ ", "-- ")
			written[i] = bullets[i] + steps[i]
		}
		text := d.file(written)
		src := compiler.NewSource(text)
		job := must(task.Locate(Request{Text: text, Mode: mode, Offset: must(src.FindProof("target")).Tactics()[at].End - 1}))

		want := slices.Concat(written[:at], []string{bullets[at] + fresh[0]}, fresh[1:], written[at+1:])
		landmarks := []string{"above_", "target", "below_"}
		for i := range steps {
			if i != at && mode != ModeLemma {
				landmarks = append(landmarks, fmt.Sprintf("old%d_", i))
			}
		}
		script := fresh
		switch mode {
		case ModeLemma:
			want = fresh
		case ModeRepair:
			script = want
		}
		spliced := job.Splice(strings.Join(script, "\n"))
		for ending, edit := range map[string]Edit{"qed": spliced.Qed, "admitted": spliced.Admitted} {
			after, proof := job.After(edit)
			if proof == nil || !slices.Equal(source.Spelled(task.ScriptOf(after, proof)), source.Spelled(strings.Join(want, "\n"))) ||
				proof.Admits() != (ending == "admitted") || strings.Count(after.Text, "timeout") != strings.Count(text, "timeout") {
				t.Fatalf("case %d, %s in %s: want %q\n%q\n%q", number, mode, ending, want, text, edit.Apply(text))
			}
			wantNothingLost(t, text, after.Text, landmarks...)
		}

		// The same proof goes into a version with more text above, under another name.
		other := compiler.NewSource(d.sprinkle("op top_ = 1.\n") + strings.Replace(text, "target", "renamed", 1))
		if moved, err := (Finding{Source: src, Proof: job.Proof, Edit: spliced.Qed.InSource(), Script: spliced.Script, Status: Proved}).In(other); err != nil {
			t.Fatalf("case %d: %v", number, err)
		} else if want := strings.Replace(spliced.Qed.Apply(text), "target", "renamed", 1); !strings.HasSuffix(other.Apply(moved.Edit).Text, want) {
			t.Fatalf("case %d: got %q, want %q", number, other.Apply(moved.Edit).Text, want)
		}

		extracted := src.Apply(stall.Above(src, job.Proof, "lemma part :\n  p.\nproof. admitted."))
		if wantNothingLost(t, text, extracted.Text, landmarks...); len(extracted.Proofs) != len(src.Proofs)+1 {
			t.Fatalf("case %d: the extracted lemma is none: %q", number, extracted.Text)
		}

		// A quick fix replaces any run of a step's tokens.
		tokens := src.Tokens(job.Proof.Tactics()[at].Span)
		from := d.IntN(len(tokens) - 1)
		span := compiler.Span{Start: tokens[from].Start, End: tokens[from+d.IntN(len(tokens)-1-from)].End}
		fix := compiler.Edit{Span: span, Text: pick(d, "(x)", "(f x\n  y)", "(wp; a)")}
		fixed := src.Apply(src.Revise(fix)...).Text
		if wantNothingLost(t, text, fixed, landmarks...); !slices.Equal(source.Spelled(fixed), source.Spelled(src.Apply(fix).Text)) {
			t.Fatalf("case %d: the fix %+v gives other words:\n%q\n%q", number, fix, text, fixed)
		}
	}
}
