package source

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestLexAgreesWithEasyCrypt(t *testing.T) {
	for text, want := range map[string]string{
		"Int.(*); admit; Int.( *).":  "Int · . · (*) · ; · admit · ; · Int · . · ( *) · .",
		"(* ) (**) (***) (*+*) x":    "(* ) · (**) · x",
		"a (* (* b. *) c. *) d":      "a · d",
		"a (* (*) *) b *) c":         "a · c",
		"p.`1 m.[x] 0.5 1..2 0xfF":   "p · .` · 1 · m · .[ · x · ] · 0.5 · 1 · .. · 2 · 0xfF",
		"move=>//=/>":                "move · => · //= · />",
		"x<-y<$d<@f":                 "x · <- · y · <$ · d · <@ · f",
		"a/\\b \\/ c\\in d":          "a · /\\ · b · \\/ · c · \\in · d",
		"=>-> ==> <=> ::: %/ %% +/-": "=> · -> · ==> · <=> · ::: · %/ · %% · + · / · -",
		"&m &1 'a '0 x' _y _ &&":     "&m · &1 · 'a · '0 · x' · _y · _ · &&",
		"[-] [ + ] [!] [x] ( + )":    "[-] · [ + ] · [!] · [ · x · ] · ( + )",
		"{0,1} {0, 1} `|x| `&` :~":   "{0,1} · { · 0 · , · 1 · } · `| · x · | · `&` · :~",
		`"a. \" (* b" c`:             `"a. \" (* b" · c`,
		"\uFEFFa":                    "a",
	} {
		var got []string
		for _, token := range Lex(text) {
			got = append(got, token.Text)
		}
		if diff := cmp.Diff(want, strings.Join(got, " · ")); diff != "" {
			t.Errorf("Lex(%q):\n%s", text, diff)
		}
	}
}

func TestTokensThatEasyCryptRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"é":     `illegal character: "é"`,
		"\xff":  `illegal character: "\xff"`,
		"'A":    "type variables must be low-identifiers",
		`"a`:    "unterminated string",
		"(* (*": "unterminated comment",
	} {
		if got := NewLexer(text, 0).Next().Fault(); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func FuzzLexer(f *testing.F) {
	for _, seed := range []string{"", "a. b.", "(*)(**)(***)(*& . &*)", "\"\\", "((((    ", "=>>=<<-//#", "lemma a : b by c. qed.", "x.(*c*) y.", "clone A proof * by"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lexer, end := NewLexer(text, 0), 0
		for token := lexer.Next(); ; token = lexer.Next() {
			if strings.Trim(text[end:token.Start], " \t\r\n") != "" {
				t.Fatalf("%q belongs to no token", text[end:token.Start])
			}
			if token.Kind == EOF {
				break
			}
			if end = token.End; token.End <= token.Start {
				t.Fatalf("empty token at %d", token.Start)
			}
		}
		// What is sent to the checker has the same tokens at the same offsets.
		src := New(text)
		for _, sentence := range src.Sentences {
			sent := Lex(src.Command(sentence))
			for i := range sent {
				sent[i].Span = sent[i].Shift(sentence.Start)
			}
			if diff := cmp.Diff(src.Tokens(sentence.Span), sent); diff != "" && !sentence.Malformed {
				t.Fatal(diff)
			}
			src.AdmitObligations(sentence)
		}
	})
}
