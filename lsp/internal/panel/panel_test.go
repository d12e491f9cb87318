package panel

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"ecls/compiler"
)

const twoPrograms = `{
  "lemma": "loop_eq",
  "lastStep": {"text": "proc.", "removed": ["old"]},
  "goals": [
    {"parsed": true, "layer": "call", "kind": "equiv",
     "hypotheses": [{"name": "P", "text": "Prim"}, {"name": "h", "text": "0 <= n", "changed": true}],
     "pre": {"text": "={n}"},
     "post": {"text": "={x} /\\ (size log{1} <= n{1} /\\ log{1} = log{2}) /\\ invariant n{1} log{2}"},
     "programs": [
       {"memory": "&1", "variables": "{x : int}", "lines": [
         {"position": "1", "text": "while (x < n) {"},
         {"position": "1.1", "depth": 1, "text": "x <- x + 1"},
         {"text": "}"},
         {"position": "2", "text": "P.f(x)", "frontier": true}]},
       {"memory": "&2", "variables": "{x : int}", "lines": [
         {"position": "1", "text": "P.f(n)", "frontier": true}]}]},
    {"parsed": true, "layer": "logic", "conclusion": {"text": "0 < 1"}}],
  "resources": [
    {"name": "g_eq", "status": "blocked", "reason": "waits for P.g"},
    {"name": "f_eq", "status": "live", "tactic": "call f_eq.", "subgoals": 1}]}`

func draw(t *testing.T, stateJSON string, width int) []Line {
	t.Helper()
	var state compiler.State
	if err := json.Unmarshal([]byte(stateJSON), &state); err != nil {
		t.Fatal(err)
	}
	return State(state, width, func(tactic string) *Command { return &Command{Title: tactic} })
}

func plain(lines []Line) string {
	var b strings.Builder
	for _, line := range lines {
		row := ""
		for _, segment := range line.Segments {
			row += segment.Text
		}
		b.WriteString("\n" + strings.TrimRight(row, " "))
	}
	return b.String()
}

func assertPage(t *testing.T, lines []Line, want string) {
	t.Helper()
	if diff := cmp.Diff(want, plain(lines)); diff != "" {
		t.Errorf("page (-want +got):\n%s", diff)
	}
}

func marked(lines []Line, mark string) (text string) {
	for _, line := range lines {
		for _, segment := range line.Segments {
			if segment.Mark == mark {
				text += segment.Text
			}
		}
	}
	return strings.Join(strings.Fields(text), " ")
}

func TestProgramsStandSideBySide(t *testing.T) {
	lines := draw(t, twoPrograms, 56)
	assertPage(t, lines, `
loop_eq  2 goals · call
after proc.
gone  old

P : Prim
h : 0 <= n
────────────────────────────────────────────────────────
pre   ={n}

&1 {x : int}               │ &2 {x : int}
 1   while (x < n) {       │
 1.1   x <- x + 1          │
     }                     │
▸2   P.f(x)                │ ▸1 P.f(n)

post  ={x} /\
      (size log{1} <= n{1} /\ log{1} = log{2}) /\
      invariant n{1} log{2}

Other goals
 2 0 < 1

Live
● f_eq  leaves 1 goal
  call f_eq.

Blocked
○ g_eq
  waits for P.g`)
	if got := marked(lines, markChanged); got != "h" {
		t.Errorf("marked as changed: %q", got)
	}
	if got := marked(lines, markFrontier); got != "▸2 P.f(x) ▸1 P.f(n)" {
		t.Errorf("marked as the frontier: %q", got)
	}
	choosable := slices.DeleteFunc(lines, func(line Line) bool { return line.Command == nil })
	assertPage(t, choosable, "\n● f_eq  leaves 1 goal\n  call f_eq.")
}

func TestNoLineIsWiderThanThePage(t *testing.T) {
	for width := minWidth; width <= 100; width++ {
		for _, line := range draw(t, twoPrograms, width) {
			if columns(line.Segments...) > width {
				t.Fatalf("too wide for %d columns:%s", width, plain([]Line{line}))
			}
		}
	}
}

func TestPreviewReplacesTheGoals(t *testing.T) {
	assertPage(t, draw(t, `{"lemma": "l", "goals": [{"text": "before", "layer": "call"}],
		"preview": {"tactic": "inline *.", "accepted": true, "lost": ["spec"], "goals": [{"text": "after\n  it"}]}}`, 60), `
✓ tried inline *.
  It would leave 1 goal. Choose it to insert it.
  loses spec

after
  it`)
}

func TestRejectedTacticCannotBeChosen(t *testing.T) {
	lines := draw(t, `{"lemma": "l", "goals": [{"layer": "logic"}], "preview": {"tactic": "wp.", "error": "not a program"}}`, 60)
	assertPage(t, lines, "\n✗ rejected wp.\n  not a program")
	if slices.ContainsFunc(lines, func(line Line) bool { return line.Command != nil }) {
		t.Error("a rejected tactic has a command")
	}
}

func TestWrappingKeepsEveryCharacter(t *testing.T) {
	visible := func(text string) string { return strings.Join(strings.FieldsFunc(text, unicode.IsSpace), "") }
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("ab   ()[]/\\=>,é𝒜\n\t"))).Draw(t, "text")
		width := rapid.IntRange(8, 40).Draw(t, "width")
		rows := wrapLines(text, width, rapid.Bool().Draw(t, "code"))
		if got := visible(strings.Join(rows, "")); got != visible(text) {
			t.Fatalf("got %q", rows)
		}
		for _, row := range rows {
			if len([]rune(row)) > width {
				t.Fatalf("too wide: %q", row)
			}
		}
	})
}

func TestTreeIndentsOnlyAtBranches(t *testing.T) {
	run := Run{Lemma: "l", Agent: "builtin", Status: "running", Seconds: 1.26, Actions: []Command{{Title: "Cancel"}}, Tree: []Node{
		{ID: "1", Label: "proc.", Status: "open"},
		{ID: "2", Parent: "1", Label: "wp.", Status: "pruned"},
		{ID: "3", Parent: "1", Label: "call h.", Status: "open"},
		{ID: "4", Parent: "2", Label: "skip.", Status: "failed", Detail: "not empty"},
		{ID: "5", Parent: "3", Label: "auto.", Status: "closed"},
	}}
	assertPage(t, Runs([]Run{run}, 60), `
○ l  running · builtin · 1.3 s
  → Cancel

Search tree
○ proc.
├ × wp.
│ ✗ skip.  not empty
└ ○ call h.
  ✓ auto.`)
}
