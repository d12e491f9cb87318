package mend

import (
	"regexp"

	"ecls/internal/ec/source"
)

// idiom is a phrase of another language, and how EasyCrypt says it.
type idiom struct {
	pattern         *regexp.Regexp
	template, title string
}

func phrase(pattern, template, title string) idiom {
	return idiom{regexp.MustCompile(pattern), template, title}
}

// idioms span several tokens. Each title completes "Write", and "EasyCrypt wants".
var idioms = []idiom{
	phrase(`\b(if|while) +([^(;{][^;{]*?) *\{`, "$1 ($2) {", "the condition in parentheses"),
	phrase(`\belse +if\b`, "elif", "`elif` for `else if`"),
	phrase(`([\w.]+) *([-+*])= *([\w.]+);`, "$1 <- $1 $2 $3;", "the assignment in full"),
	phrase(`([\w.]+)([-+])[-+];`, "$1 <- $1 $2 1;", "the assignment in full"),
	phrase(`([;{]\s*)(\w+(?:, *\w+)+)( *<[-$@])`, "$1($2)$3", "several variables in parentheses"),
	phrase(`(<@ *[\w.]+) +([\w.]+);`, "$1($2);", "a procedure's arguments in parentheses"),
	phrase(`\b(int|bool|real) +([a-z]\w*)([,)])`, "$2 : $1$3", "the type after the name"),
	phrase(`\{ *0, +1 *\}`, "{0,1}", "`{0,1}` without blanks"),
	phrase(`(<\$ *\[[^,;\]]+), *`, "$1..", "an interval as `[a..b]`"),
	phrase(`(\w)\[`, "$1.[", "an index as `m.[x]`"),
	phrase(`([\w)])\.(\d)`, "$1.`$2", "a projection as ``p.`1``"),
	phrase(`\b([a-z]\w*)\(([\w.{}]+), *([\w.{}]+)\)`, "$1 $2 $3", "an operator's arguments one after another"),
	phrase(`\b([a-z]\w*)\(([\w.{}]+), *([\w.{}]+), *([\w.{}]+)\)`, "$1 $2 $3 $4", "an operator's arguments one after another"),
	phrase(`\b(list|option|distr|fset) +('?\w+)`, "$2 $1", "a type's argument first, as in `int list`"),
	phrase(`\b(type [^=.]*= *)([A-Z][^.|]*\|[^.]*)\.`, "$1[$2].", "the constructors in brackets"),
	phrase("([^`|{])\\|([^|]+)\\|", "$1`|$2|", "an absolute value as `` `|x| ``"),
	phrase(`\b(Pr *\[[^@:\]]*\)) *@? *:`, "$1 @ &m :", "the initial memory of a `Pr`"),
	phrase(`((?:hoare|equiv) *\[(?:[^\]=]|=[^>])*)=>((?:[^\]=]|=[^>])*\])`, "$1==>$2", "`==>` between precondition and postcondition"),
	phrase(`(=\{(?:[^}]*, *)?)([A-Z]\w*[,}])`, "${1}glob $2", "`glob` for the state of a module"),
	phrase(`(\([A-Z]\w* *):`, "$1<:", "`<:` for the type of a quantified module"),
	phrase(`(?m)(^|[;{}]\s+)//+ *([^\r\n]*)`, "$1(* $2 *)", "a comment as `(* … *)`"),
	phrase(`(^|[\s;])(rewrite\b[^.;]*)\[smt *(\([^)]*\))\]`, "$1$2#smt:$3", "`#smt:(…)` for the provers inside `rewrite`"),
}

// foreignIdioms tries those that touch what EasyCrypt blames. In a tactic that parses, the goal knows better.
func foreignIdioms(f *fault) (remedies []remedy) {
	const reach = 60 // tokens
	if len(f.tokens) == 0 || !f.unreadable && (f.tactic || f.Span == f.Sentence.Span) {
		return nil
	}
	start := f.tokens[max(f.at-reach, 0)].Start
	text := f.src.Text[start:f.tokens[min(f.at+reach, len(f.tokens)-1)].End]
	blamed := source.Span{Start: f.tokens[max(f.at-1, 0)].End - 1, End: f.Span.End + 1}
	for _, idiom := range idioms {
		for _, match := range idiom.pattern.FindAllStringSubmatchIndex(text, -1) {
			if span := (source.Span{Start: match[0], End: match[1]}).Shift(start); source.Overlap(span, blamed) {
				edit := f.src.Narrow(replace(span, string(idiom.pattern.ExpandString(nil, idiom.template, text, match))))
				remedies = append(remedies, remedy{reason: "EasyCrypt wants " + idiom.title, title: "Write " + idiom.title, edits: edits(edit), guess: true})
			}
		}
	}
	return remedies
}
