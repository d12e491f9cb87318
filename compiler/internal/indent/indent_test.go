package indent

import (
	"os"
	"strings"
	"testing"

	"ecls/internal/ec/source"
)

func format(text, unit string) string {
	src := source.New(text)
	return src.Apply(Edits(src, source.Span{End: len(text)}, unit)...).Text
}

var cases = []struct{ name, before, after string }{
	{
		"programs follow their braces",
		"module M = {\nvar x : int\n      proc f() = {\n(* c *)\nif (b) {\nx <- f\n     y;\n} else\nx <- 1;\n}\n  }.\n",
		"module M = {\n  var x : int\n  proc f() = {\n    (* c *)\n    if (b) {\n      x <- f\n           y;\n    } else\n      x <- 1;\n  }\n}.\n",
	},
	{
		"a formula keeps its alignment",
		"   lemma l :\n     a /\\\n        b.\n proof.\n done.\n   qed.\nop x =\n1.\n",
		"lemma l :\n  a /\\\n     b.\nproof.\ndone.\nqed.\nop x =\n  1.\n",
	},
	{
		"bullets hold what follows until a goal is closed",
		"lemma l : p.\nproof.\nsplit.\n+ split.\n- by done.\nby auto.\n+ smt().\ndone.\nqed.\n",
		"lemma l : p.\nproof.\nsplit.\n+ split.\n  - by done.\n  by auto.\n+ smt().\ndone.\nqed.\n",
	},
	{
		"the author's nesting is kept",
		"lemma l : p.\nproof.\n    have h : q.\n         by done.\n    done.\nqed.\n",
		"lemma l : p.\nproof.\n  have h : q.\n    by done.\n  done.\nqed.\n",
	},
	{
		"theories follow the file's habit",
		"theory T.\r\n op a : t.\r\nsection.\r\nop b : t.\r\n   end section.\r\n end T.\r\n",
		"theory T.\r\n  op a : t.\r\n  section.\r\n  op b : t.\r\n  end section.\r\nend T.\r\n",
	},
	{"strings stay", "  print \"a\n   b\".\n", "print \"a\n   b\".\n"},
}

func TestWholeFile(t *testing.T) {
	for _, c := range cases {
		if got := format(c.before, "  "); got != c.after {
			t.Errorf("%s:\n%s", c.name, got)
		}
		if got := format(c.after, "  "); got != c.after {
			t.Errorf("%s, a second time:\n%s", c.name, got)
		}
	}
	if got := format("module M = {\n  var x : t\n}.", "\t"); got != "module M = {\n\tvar x : t\n}." {
		t.Errorf("tabs: %q", got)
	}
}

func TestTidyFileIsUnchanged(t *testing.T) {
	text, err := os.ReadFile("../../../testdata/Twin.ec")
	if err != nil {
		t.Fatal(err)
	}
	if got := format(string(text), "  "); got != string(text) {
		t.Error(got)
	}
}

func TestAsYouType(t *testing.T) {
	for before, after := range map[string]string{
		"module M = {\n  proc f() = {\n‸\n  }\n}.":               "module M = {\n  proc f() = {\n    \n  }\n}.",
		"module M = {\n   proc f() = {\n      x <- 1;\n      }‸": "module M = {\n   proc f() = {\n      x <- 1;\n   }",
		"lemma l :\n‸": "lemma l :\n  ",
		"lemma l : p.\nproof.\n+ split.\n‸\nqed.":  "lemma l : p.\nproof.\n+ split.\n  \nqed.",
		"lemma l : p.\nproof.\n  done.\n  qed.‸":   "lemma l : p.\nproof.\n  done.\nqed.",
		"lemma l : p.\nproof.\n  done.\nqed.\n  ‸": "lemma l : p.\nproof.\n  done.\nqed.\n",
	} {
		at := strings.Index(before, "‸")
		src := source.New(strings.ReplaceAll(before, "‸", ""))
		if got := src.Apply(Edits(src, source.Span{Start: at, End: at}, "  ")...).Text; got != after {
			t.Errorf("%q becomes %q", before, got)
		}
	}
}

// FuzzOnlyBlanksChange checks that nothing but the blanks at the start of lines differs.
func FuzzOnlyBlanksChange(f *testing.F) {
	for _, c := range cases {
		f.Add(c.before)
	}
	f.Fuzz(func(t *testing.T, text string) {
		src := source.New(text)
		for _, edit := range Edits(src, source.Span{End: len(text)}, "  ") {
			atLineStart := src.Lines().Span(src.Lines().Line(edit.Span.Start)).Start == edit.Span.Start
			if strings.Trim(src.Slice(edit.Span)+edit.Text, " \t") != "" || !atLineStart {
				t.Fatalf("%q becomes %q", src.Slice(edit.Span), edit.Text)
			}
		}
	})
}
