package goal

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

// Role says what a name of the context stands for.
type Role string

// The roles of a hypothesis.
const (
	Variable   Role = "variable"
	Definition Role = "definition"
	Memory     Role = "memory"
	Module     Role = "module"
	Fact       Role = "fact"
	Code       Role = "statement"
)

// Hypothesis is one entry of the context.
type Hypothesis struct {
	Name string
	// Parameters are those of a functor or a defined function, as printed.
	Parameters string
	Role       Role
	// Text is what follows the colon.
	Text string
	// Type is that of a Variable or a Definition, or the ModuleTypeName of a Module.
	Type *syntax.Node
	// Formula is the statement of a Fact or the body of a Definition.
	Formula *syntax.Node
}

// Hypothesis returns the entry of that name, or nil.
func (g *Goal) Hypothesis(name string) *Hypothesis {
	for i := range g.Hypotheses {
		if g.Hypotheses[i].Name == name {
			return &g.Hypotheses[i]
		}
	}
	return nil
}

// readContext reads the lines above the rule. An entry starts at the margin, and its later lines are indented.
func (g *Goal) readContext(lines []string) {
	var entries []string
	for _, line := range lines {
		trimmed := strings.TrimSpace(line)
		switch {
		case trimmed == "" || len(entries) == 0 && isHeading(trimmed):
		case len(entries) > 0 && (line[0] == ' ' || line[0] == '(' || isOpen(entries[len(entries)-1])):
			entries[len(entries)-1] += "\n" + line
		default:
			entries = append(entries, line)
		}
	}
	for _, entry := range entries {
		if names, ok := strings.CutPrefix(entry, "Type variables:"); !ok {
			g.readHypothesis(entry)
		} else if names = strings.TrimSpace(names); names != "<none>" {
			g.TypeVariables = strings.Fields(strings.ReplaceAll(names, ",", " "))
		}
	}
}

func isHeading(line string) bool {
	return strings.HasPrefix(line, "Current goal") || strings.HasPrefix(line, "Goal #") ||
		strings.HasPrefix(line, "Printing Goal")
}

// isOpen reports whether an entry has a bracket left to close.
func isOpen(entry string) bool {
	return strings.Count(entry, "[")+strings.Count(entry, "(") > strings.Count(entry, "]")+strings.Count(entry, ")")
}

func (g *Goal) readHypothesis(entry string) {
	head, text, found := cutOutsideBrackets(entry, ":")
	if !found {
		g.fail(fmt.Errorf("no colon in the hypothesis %q", entry))
		return
	}
	name, _, _ := strings.Cut(head, "(")
	h := Hypothesis{Name: strings.TrimSpace(name), Parameters: prose.OneLine(head[len(name):]), Text: dedent(strings.TrimSpace(text))}
	typeText, body, defined := cutOutsideBrackets(h.Text, ":=")
	switch {
	case strings.HasPrefix(h.Name, "&") || strings.HasPrefix(h.Text, "{") && !strings.HasPrefix(h.Text, "{0,1}") && !strings.HasPrefix(h.Text, "{|"):
		h.Role = Memory
	case h.Text == "statement" || strings.HasPrefix(h.Text, "statement {"):
		h.Role = Code
	case moduleType(h) != "":
		h.Role, h.Type = Module, syntax.New(syntax.ModuleTypeName, moduleType(h))
	case defined:
		h.Role, h.Formula = Definition, g.formula(body).Tree
		h.Type, _ = syntax.ParseType(typeText)
	default:
		g.readVariableOrFact(&h)
	}
	g.Hypotheses = append(g.Hypotheses, h)
}

// readVariableOrFact settles what the printer leaves open: "x: a b" is a type or an application.
func (g *Goal) readVariableOrFact(h *Hypothesis) {
	if tree, err := syntax.ParseType(h.Text); err == nil && !g.mentionsValue(tree) {
		h.Role, h.Type = Variable, tree
		return
	}
	h.Role, h.Formula = Fact, g.formula(h.Text).Tree
}

func (g *Goal) mentionsValue(tree *syntax.Node) bool {
	for name := range tree.All(syntax.TypeName) {
		// Types such as "t" are also the names of variables, so only an argument's place counts.
		isArgument := len(name.Kids) > 0 || name == tree
		if h := g.Hypothesis(name.Text); h != nil && isArgument && (len(name.Kids) > 0 || h.Type.Label() == "bool") {
			return true
		}
		if name.Text == "true" || name.Text == "false" || strings.HasPrefix(name.Text, "is_") {
			return true
		}
	}
	return false
}

// moduleType returns the module type of an entry such as "A: T.Adv{-M}", or "".
func moduleType(h Hypothesis) string {
	name, _, _ := strings.Cut(h.Text, "{")
	name = strings.TrimSpace(name)
	startsUpper := func(s string) bool { return s != "" && unicode.IsUpper(rune(s[0])) }
	if !startsUpper(h.Name) || strings.ContainsAny(name, " \n([`") || !strings.HasSuffix(h.Text, "}") && name != h.Text {
		return ""
	}
	if slices.ContainsFunc(strings.Split(name, "."), func(part string) bool { return !startsUpper(part) }) {
		return ""
	}
	return name
}

// cutOutsideBrackets cuts text at the first token that is separator and is in no bracket.
func cutOutsideBrackets(text, separator string) (before, after string, found bool) {
	depth := 0
	lexer := source.NewLexer(text, 0)
	for token := lexer.Next(); token.Kind != source.EOF; token = lexer.Next() {
		if depth += source.Nesting(token.Text); depth == 0 && token.Text == separator {
			return text[:token.Start], text[token.End:], true
		}
	}
	return text, "", false
}

// dedent shifts the later lines of text so that the least indented is two columns in.
func dedent(text string) string {
	lines := strings.Split(text, "\n")
	margin := len(text)
	for _, line := range lines[1:] {
		margin = min(margin, len(line)-len(strings.TrimLeft(line, " ")))
	}
	for i := 1; i < len(lines) && margin > 2; i++ {
		lines[i] = lines[i][margin-2:]
	}
	return join(lines)
}
