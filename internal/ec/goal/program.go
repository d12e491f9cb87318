package goal

import (
	"errors"
	"strconv"
	"strings"

	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

// Program is the code on one side of a judgement.
type Program struct {
	// Memory is "&1", "&2" or "&hr".
	Memory string
	// Locals is the memory's type as printed, and Variables the same as binders with types.
	Locals    string
	Variables []*syntax.Node
	// Statements are those at the top level.
	Statements []*Statement
	// Lines are all the statements in print order, with the lines that continue and close compound ones.
	Lines []*Statement
}

// Statement is one line of a program.
type Statement struct {
	// Kind is "assign", "sample", "call", "if", "else", "while", "match", "branch", "end" or "other".
	Kind string
	// Position is the code position that tactics take, such as "3" or "3.2?1".
	// An "else", a "branch" and an "end" have none.
	Position string
	Depth    int
	// Text is the line as printed, unwrapped.
	Text string
	// Tree is the whole statement, with the blocks of a compound one.
	Tree *syntax.Node
	// Parent is the compound statement around this one.
	Parent *Statement
}

// Frontier returns the last top-level statement, where backward tactics act, or nil if there is none.
func (p Program) Frontier() *Statement {
	if len(p.Statements) == 0 {
		return nil
	}
	return p.Statements[len(p.Statements)-1]
}

// Callee returns the procedure that a call runs, and nil for any other statement.
func (s *Statement) Callee() *syntax.Node {
	if s == nil || !s.Tree.Is(syntax.Call) {
		return nil
	}
	return s.Tree.Path()
}

// memory reads a type such as "{x, y : int, b : bool}".
func (g *Goal) memory(name, locals string) Program {
	p := Program{Memory: "&" + strings.TrimPrefix(name, "&"), Locals: prose.OneLine(locals)}
	if binders, err := syntax.ParseBinders("(&m : " + p.Locals + ")"); err == nil {
		p.Variables = binders.First().Binders().Items()
	}
	return p
}

// readColumns cuts the lines at their gutter, and reads each side.
func (g *Goal) readColumns(lines []string, twoColumns bool) {
	if len(lines) == 0 {
		return
	}
	open, closing, found := findGutter(lines, twoColumns)
	if !found {
		g.fail(errors.New("no gutter of code positions"))
		return
	}
	var left, right []*Statement
	for _, line := range lines {
		position := strings.TrimRight(strings.TrimSpace(line[open+1:closing]), "-")
		if position != "" {
			depth := len(strings.FieldsFunc(position, func(r rune) bool { return r < '0' || r > '9' })) - 1
			left, right = append(left, &Statement{Depth: depth}), append(right, &Statement{Depth: depth})
		}
		left[len(left)-1].extend(line[:open])
		right[len(right)-1].extend(line[closing+1:])
	}
	last := &g.Programs[len(g.Programs)-1]
	g.readLines(last, right)
	if twoColumns {
		g.readLines(&g.Programs[0], left)
	} else {
		g.Programs[0].Statements, g.Programs[0].Lines = last.Statements, last.Lines
	}
}

func (s *Statement) extend(piece string) {
	if piece = strings.TrimSpace(piece); piece != "" && s.Text != "" {
		s.Text += " "
	}
	s.Text += piece
}

// findGutter returns the columns of the parentheses that every line has around its position.
func findGutter(lines []string, twoColumns bool) (open, closing int, found bool) {
	first := lines[0]
	for open := range len(first) {
		width := strings.IndexByte(first[open:], ')')
		if first[open] != '(' || width < 0 || twoColumns && open == 0 || strings.Trim(first[open+1:open+width], " -") != "1" {
			continue
		}
		if allHaveGutter(lines, open, open+width) && (open == 0 || strings.HasSuffix(first[:open], "  ")) {
			return open, open + width, true
		}
	}
	return 0, 0, false
}

func allHaveGutter(lines []string, open, closing int) bool {
	for _, line := range lines {
		if len(line) <= closing || line[open] != '(' || line[closing] != ')' ||
			strings.Trim(line[open+1:closing], "0123456789 .?#-") != "" {
			return false
		}
	}
	return true
}

// readLines builds one side's tree. It numbers the statements itself,
// since the gutter shows one separator where the two sides differ.
func (g *Goal) readLines(p *Program, cells []*Statement) {
	for _, cell := range cells {
		if cell.Text != "" {
			cell.Kind = lineKind(cell.Text)
			p.Lines = append(p.Lines, cell)
		}
	}
	r := &blockReader{goal: g, lines: p.Lines}
	p.Statements = r.block(nil, "")
	if len(r.lines) > 0 {
		g.fail(errors.New("unbalanced blocks in the program"))
	}
}

func lineKind(text string) string {
	switch word, _, _ := strings.Cut(text, " "); {
	case text == "}":
		return "end"
	case word == "}":
		return "else"
	case word == "|":
		return "branch"
	case word == "if" || word == "while" || word == "match":
		return word
	}
	return "other"
}

type blockReader struct {
	goal  *Goal
	lines []*Statement
}

func (r *blockReader) at(kind string, depth int) bool {
	return len(r.lines) > 0 && r.lines[0].Kind == kind && r.lines[0].Depth == depth
}

func (r *blockReader) next() *Statement {
	line := r.lines[0]
	r.lines = r.lines[1:]
	return line
}

// block reads the statements directly inside parent, whose positions start with prefix.
func (r *blockReader) block(parent *Statement, prefix string) []*Statement {
	depth := 0
	if parent != nil {
		depth = parent.Depth + 1
	}
	var statements []*Statement
	for len(r.lines) > 0 && r.lines[0].Depth == depth {
		s := r.next()
		s.Parent, s.Position = parent, prefix+strconv.Itoa(len(statements)+1)
		r.statement(s)
		statements = append(statements, s)
	}
	return statements
}

// body reads the block after a head or an "else", and its closing brace if one follows.
func (r *blockReader) body(parent *Statement, separator string) *syntax.Node {
	block := syntax.New(syntax.Block, "")
	for _, s := range r.block(parent, parent.Position+separator) {
		block.Kids = append(block.Kids, s.Tree)
	}
	if r.at("end", parent.Depth) {
		r.next()
	}
	return block
}

func (r *blockReader) statement(s *Statement) {
	head := strings.TrimPrefix(s.Text, s.Kind)
	switch s.Kind {
	case "while":
		s.Tree = syntax.New(syntax.While, "", r.goal.formula(strings.TrimSuffix(head, "{")).Tree, r.body(s, "."))
	case "if":
		r.conditional(s, strings.TrimSuffix(head, "{"))
	case "match":
		s.Tree = syntax.New(syntax.MatchStmt, "", r.goal.formula(strings.TrimSuffix(head, "with")).Tree)
		for r.at("branch", s.Depth) {
			pattern := strings.TrimSpace(strings.TrimSuffix(r.next().Text[1:], "=> {"))
			constructor, _, _ := strings.Cut(pattern, " ")
			tree, _ := ParseFormula(pattern)
			s.Tree.Kids = append(s.Tree.Kids, syntax.New(syntax.Case, "", tree, r.body(s, "#"+constructor+".")))
		}
	default:
		r.simple(s)
	}
}

func (r *blockReader) conditional(s *Statement, head string) {
	// r2026.06 leaves out an empty first branch.
	head, onlyElse := strings.CutSuffix(strings.TrimSpace(head), " else")
	condition, then := r.goal.formula(head).Tree, syntax.New(syntax.Block, "")
	var otherwise *syntax.Node
	if onlyElse {
		otherwise = r.body(s, "?")
	} else if then = r.body(s, "."); r.at("else", s.Depth) {
		r.next()
		otherwise = r.body(s, "?")
	}
	s.Tree = syntax.New(syntax.IfStmt, "", condition, then, otherwise)
}

var simpleKinds = map[syntax.Kind]string{syntax.Assign: "assign", syntax.Sample: "sample", syntax.Call: "call"}

func (r *blockReader) simple(s *Statement) {
	if !strings.ContainsAny(s.Text, " (") { // the name of an abstract statement
		s.Tree = syntax.New(syntax.Word, s.Text)
		return
	}
	block, err := parsePrinted(s.Text, syntax.ParseStatements)
	r.goal.fail(err)
	if s.Tree = block.First(); s.Tree != nil && simpleKinds[s.Tree.Kind] != "" {
		s.Kind = simpleKinds[s.Tree.Kind]
	}
}
