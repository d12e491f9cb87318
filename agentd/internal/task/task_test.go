package task

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/agentd/internal/job"
)

// locate takes the offset from a "@" in the text.
func locate(t *testing.T, mode job.Mode, text string) *Task {
	t.Helper()
	task, err := Locate(job.Request{Mode: mode, Text: strings.Replace(text, "@", "", 1), Offset: strings.Index(text, "@")})
	if err != nil {
		t.Fatal(err)
	}
	return task
}

func TestSplice(t *testing.T) {
	for _, c := range []struct {
		name, text, script string
		mode               job.Mode
		qed, whole         string
	}{{
		name: "a whole proof loses the marks of a partial one", mode: job.Lemma,
		text:   "lemma @a : p.\nproof.\n  (* why *)\n  admit. (* ecls: open goal *)\nadmitted.\nop x.",
		script: "split.\n+ done.\ndone.", whole: "split.\n+ done.\ndone.",
		qed: "lemma a : p.\nproof.\n  (* why *)\n  split.\n  + done.\n  done.\nqed.\nop x.",
	}, {
		name: "an admit keeps its bullet and the line ends", mode: job.Goal,
		text:   "lemma a : p.\r\nproof.\r\n  split.\r\n  + ad@mit. (* ecls: open goal *)\r\n  done.\r\nadmitted.\r\n",
		script: "left.\ndone.", whole: "split.\n+ left.\n  done.\ndone.",
		qed: "lemma a : p.\r\nproof.\r\n  split.\r\n  + left.\r\n    done.\r\n  done.\r\nqed.\r\n",
	}, {
		name: "the cursor before an admit fills it", mode: job.Goal,
		text:   "lemma a : p.\nproof.\nsplit.@\nby admit.\nadmit.\nqed.",
		script: "done.", whole: "split.\ndone.\nadmit.",
		qed: "lemma a : p.\nproof.\nsplit.\ndone.\nadmit.\nqed.",
	}, {
		name: "a goal at the end of an unfinished proof", mode: job.Goal,
		text:   "lemma a : p.\nproof.\n  split.\n@",
		script: "left.\ndone.", whole: "split.\nleft.\ndone.",
		qed: "lemma a : p.\nproof.\n  split.\n  left.\n  done.\nqed.\n",
	}, {
		name: "a goal in the statement goes after proof", mode: job.Goal,
		text:   "lemma @a : p.\nproof.\nadmitted.",
		script: "done.", whole: "done.",
		qed: "lemma a : p.\nproof.\ndone.\nqed.",
	}, {
		name: "an inline proof stays inline", mode: job.Minimize,
		text:   "lemma @a : p by smt.\n",
		script: "by smt(b).", whole: "by smt(b).",
		qed: "lemma a : p by smt(b).\n",
	}} {
		t.Run(c.name, func(t *testing.T) {
			task := locate(t, c.mode, c.text)
			spliced := task.Splice(c.script)
			if diff := cmp.Diff([]string{c.qed, c.whole}, []string{spliced.Qed.Apply(task.Text), spliced.Script}); diff != "" {
				t.Error(diff)
			}
			if got := spliced.Admitted.Apply(task.Text); !strings.Contains(got, "admitted.") || strings.Contains(got, "qed.") {
				t.Errorf("the admitted form is %q", got)
			}
		})
	}
}

func TestLocateRefuses(t *testing.T) {
	const text = "op x.\nlemma a : p.\nproof. done. qed."
	for want, req := range map[string]job.Request{
		"no lemma at this place": {},
		"outside the file":       {Offset: 999},
		"no smt call":            {Lemma: "a", Mode: job.Minimize},
		"no kind of search":      {Lemma: "a", Mode: "guess"},
	} {
		req.Text = text
		if _, err := Locate(req); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestADeclarationInsideAProofIsNeverReplaced(t *testing.T) {
	for body, want := range map[string]string{
		".\nproof. split\nlemma b : q. proof. done. qed.":          "`lemma` on line 3",
		".\nproof. split\nequiv b : f ~ g : p ==> q. admitted.":    "`equiv` on line 3",
		".\nproof. admitted\nop x = 1.":                            "`op` on line 3",
		".\nproof. admit. qed\nhint exact : b.":                    "`hint` on line 3",
		".\nproof. split.\nop x = 1.\nlemm b : q. done. qed.":      "`op` on line 3",
		".\nproof. split.\nlemm b : q.\nproof. done. qed.":         "`proof` on line 4",
		".\nproof. split\nend T.":                                  "`end` on line 3",
		".\nproof. smt(\").\nqed.\nop x = 1.":                      "on line 2",
		" by done\nlemma b : q by done.":                           "`lemma` on line 2",
		".\nproof. print op x. print module type T. admitted.":     "",
		".\nproof. hoare; conseq (: equiv[f ~ g : p ==> q]). qed.": "",
		".\ntimeout 5. proof. trivial qed.\nop x = 1.":             "",
	} {
		_, err := Locate(job.Request{Text: "lemma a : p" + body, Lemma: "a"})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", body, err, want)
		}
	}
}

func TestSentencesKeepTheLayout(t *testing.T) {
	got := Sentences("  split. (* both. *)\r\n  + by done.")
	if diff := cmp.Diff([]string{"\n  split.", " (* both. *)\n  + by done."}, got); diff != "" {
		t.Error(diff)
	}
}
