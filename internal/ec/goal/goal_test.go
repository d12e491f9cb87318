package goal

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const rule = "------------------------------------------------------------------------\n"

// outline spells all that was parsed, one part to a line.
func outline(g *Goal) []string {
	parts := []string{string(g.Kind)}
	for _, h := range g.Hypotheses {
		parts = append(parts, strings.TrimSpace(fmt.Sprintf("%s %s %s %s", h.Role, h.Name, h.Type, h.Formula)))
	}
	for _, f := range []Formula{g.Conclusion, g.Pre, g.Post, g.Bound} {
		if f.Tree != nil {
			parts = append(parts, f.Tree.String())
		}
	}
	for _, path := range g.Procedures {
		parts = append(parts, path.String())
	}
	for _, program := range g.Programs {
		for _, line := range program.Lines {
			if line.Position != "" {
				parts = append(parts, fmt.Sprintf("%s %s %s: %s", program.Memory, line.Position, line.Kind, line.Text))
			}
		}
	}
	return parts
}

var layouts = []struct {
	name, text string
	want       []string
}{
	{"context", `Type variables: 'a

A(O : Oracle) : T.Adv{-M, -N.x}
&m: {}
I: (glob A) -> bool
xs: 'a list
f(x : int) : int := x +
                      1
h: forall (B(O : Oracle) <: Adv{-M}),
     islossless B(O).run
short: size xs
` + "`n: int\n" + rule + "size (++ xs xs) = `n", []string{
		"formula", "module A T.Adv", "memory &m", "variable I glob A -> bool", "variable xs 'a list", "definition f int x + 1",
		"fact h  forall (B <: Adv{-M}), islossless B(O).run", "fact short  size xs", "variable `n int", "size (xs ++ xs) = _'n",
	}},
	{"procedures", rule + "pre = ={arg}\n\n    F(A).f ~ G.g \n\npost =\n  ={res} /\\\n  true\n",
		[]string{"equiv", "={arg}", "={res} /\\ true", "F(A).f", "G.g"}},
	{"bounded procedure", rule + "pre = true\n\n    M.f \n    [<=] 1%r / 2%r\n\npost = res\n",
		[]string{"phoare", "true", "res", "1%r / 2%r", "M.f"}},
	{"expectation", rule + "pre = (inv p)%xr\n\n    M.f \n\npost = res%xr\n", []string{"ehoare", "(inv p)%xr", "res%xr", "M.f"}},
	{"bounded statements", rule + "Context : hr: {x : int}\nBound   : [=] 1%r\n\npre = true\n\n(1)  x <$ d                   \n\npost = true\n",
		[]string{"phoare", "true", "true", "1%r", "&hr 1 sample: x <$ d"}},
	{"no statement", rule + "Context : hr: {}\n\npre = a\n\n\npost = b\n", []string{"hoare", "a", "b"}},
	{"in sync", rule + "&1 (left ) : {x : int} [programs are in sync]\n&2 (right) : {x : int}\n\npre = true\n\n(1)  M.f(x)     \n\npost = true\n",
		[]string{"equiv", "true", "true", "&1 1 call: M.f(x)", "&2 1 call: M.f(x)"}},
	{"two columns", rule + `&1 (left ) : {x : int,
              b : bool}
&2 (right) : {y : int}

pre = true

x <- f (1)                 (1--)  y <@                     
                           (   )    Long(A).name(y)        
if (b) {                   (2--)  while (0 < y) {          
  x <- 1                   (2.1)    y <- y - 1             
} else {                   (2--)  }                        
  x <- 2                   (2?1)                           
}                          (2--)                           
                           (3--)  if (c) else {            
                           (3.1)    y <- 0                 
                           (3--)  }                        

post = x{1} = y{2}
`, []string{
		"equiv", "true", "x{1} = y{2}",
		"&1 1 assign: x <- f (1)", "&1 2 if: if (b) {", "&1 2.1 assign: x <- 1", "&1 2?1 assign: x <- 2",
		"&2 1 call: y <@ Long(A).name(y)", "&2 2 while: while (0 < y) {", "&2 2.1 assign: y <- y - 1", "&2 3 if: if (c) else {", "&2 3?1 assign: y <- 0",
	}},
	{"match", rule + `Context : hr: {o : int option, x : int}

pre = true

(1--)  match (o) with           
(1--)  | None => {              
(1#1)    x <- 0                 
(1--)  }                        
(1--)  | Some v => {            
(1#1)    x <- v                 
(1--)  }                        

post = true
`, []string{"hoare", "true", "true", "&hr 1 match: match (o) with", "&hr 1#None.1 assign: x <- 0", "&hr 1#Some.1 assign: x <- v"}},
	{"abridged statements", rule + "forall _, hoare[ x <- 0; ...; if (b) {...} : true ==> x < k ]",
		[]string{"formula", "forall _, hoare[x <- 0; ...; if (b) {...} : true ==> x < k]"}},
	{"unnamed memory", rule + "M.x{`&1} = Pr[M.f() @ `&1 : res]", []string{"formula", "M.x{_'1} = Pr[M.f() @ &_'1 : res]"}},
	{"field of a match", rule + "match o with | None => a | Some v => v end.`key = k",
		[]string{"formula", "(match o with | None => a | Some v => v end).`key = k"}},
	{"numbered conjuncts", rule + "Context : hr: {}\n\npre:\n  [1]: a\n  [2]: b => c\n\n\npost = d\n", []string{"hoare", "a /\\ (b => c)", "d"}},
}

func TestLayouts(t *testing.T) {
	for _, layout := range layouts {
		t.Run(layout.name, func(t *testing.T) {
			g := Parse(layout.text)
			if diff := cmp.Diff(layout.want, outline(g)); diff != "" || g.Err != nil {
				t.Errorf("error %v, and (-want +got):\n%s", g.Err, diff)
			}
		})
	}
}

func TestUnreadableGoalKeepsItsText(t *testing.T) {
	for _, text := range []string{"", "no rule", rule + "a ¤ b", rule + "Context : hr: {}\n\npre = a\n\nno gutter\n\npost = b"} {
		if g := Parse(text); g.Err == nil || g.Text != text {
			t.Errorf("%q gives the error %v and the text %q", text, g.Err, g.Text)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, layout := range layouts {
		f.Add(layout.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if g := Parse(text); g.Text != text {
			t.Errorf("the text became %q", g.Text)
		}
	})
}
