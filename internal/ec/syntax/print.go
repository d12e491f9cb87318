package syntax

import "strings"

// String prints a formula, type, path, binder, statement or proof term as source text on one line,
// with the parentheses that it needs. For tactics and declarations, take the text of their span.
func (n *Node) String() string { return printAt(n, 0) }

// Argument prints a formula so that it can stand as the argument of a function or a tactic.
func (n *Node) Argument() string { return printAt(n, levelSimple) }

func printAt(n *Node, floor int) string {
	var w printer
	w.node(n, floor)
	return w.String()
}

type printer struct{ strings.Builder }

// put writes strings as they are, and nodes without parentheses.
func (w *printer) put(parts ...any) {
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			w.WriteString(part)
		case *Node:
			w.node(part, 0)
		}
	}
}

func (w *printer) list(nodes []*Node, sep string, floor int) {
	for i, n := range nodes {
		if i > 0 {
			w.WriteString(sep)
		}
		w.node(n, floor)
	}
}

func (w *printer) enclosed(open string, nodes []*Node, sep, closing string) {
	w.WriteString(open)
	w.list(nodes, sep, 0)
	w.WriteString(closing)
}

func levelOf(n *Node) int {
	switch n.Kind {
	case Infix:
		return max(infixLevel(n.Text), levelBinder)
	case Prefix:
		return prefixLevel(n.Text)
	case Chain:
		return levelOrder
	case Forall, Exists, Fun, Let, If, PHoare, TypeArrow:
		return levelBinder
	case TypeTuple:
		return levelProduct
	case Apply, Glob, Same, SameIn, Match, Lossless:
		return levelApply
	case Path:
		if len(n.Kids) > 0 && len(n.Last().Kids) > 0 {
			return levelApply
		}
	}
	return levelSimple
}

func (w *printer) node(n *Node, floor int) {
	switch {
	case n == nil:
	case levelOf(n) < floor:
		w.put("(", n, ")")
	case n.Kind < Name:
		w.part(n)
	case n.Kind < Glob:
		w.expression(n)
	case n.Kind < Block:
		w.assertion(n)
	default:
		w.statement(n)
	}
}

func (w *printer) part(n *Node) {
	switch n.Kind {
	case Group:
		w.list(n.Kids, ", ", 0)
	case Restriction:
		w.restriction(n)
	case Path:
		w.list(n.Kids, ".", 0)
	case Segment:
		if w.put(n.Text); len(n.Kids) > 0 {
			w.enclosed("(", n.Kids, ", ", ")")
		}
	case LemmaName:
		w.name(n)
	case TypeName:
		if len(n.Kids) > 1 {
			w.enclosed("(", n.Kids, ", ", ") ")
		} else if len(n.Kids) == 1 {
			w.node(n.First(), levelSimple)
			w.put(" ")
		}
		w.put(n.Text)
	case TypeTuple:
		w.list(n.Kids, " * ", levelApply)
	case TypeArrow:
		w.node(n.Left(), levelProduct)
		w.put(" -> ", n.Right())
	default:
		w.put(n.Text)
	}
}

func (w *printer) restriction(n *Node) {
	sep := "{"
	for _, path := range n.Kids {
		if w.put(sep); path.Has(Minus) {
			w.put("-")
		} else if path.Has(Plus) {
			w.put("+")
		}
		w.put(path)
		sep = ", "
	}
	if len(n.Kids) > 0 {
		w.put("}")
	}
}

func (w *printer) name(n *Node) {
	if strings.HasSuffix(n.Text, ")") || strings.HasSuffix(n.Text, "]") {
		w.put(JoinName(SplitName(n.Text)))
	} else {
		w.put(n.Text)
	}
	if n.TypeArguments() != nil {
		w.put("<:", n.TypeArguments(), ">")
	}
}

// Declaration prints a binder with its type: "(x : int)", "(A <: Adv{-M})", "&m".
func (n *Node) Declaration() string {
	switch {
	case n.Is(ModuleBinder):
		return "(" + n.Text + " <: " + n.Type().String() + n.Restriction().String() + ")"
	case n.Is(Binder) && n.Type() != nil:
		return "(" + n.Text + " : " + n.Type().String() + ")"
	}
	return n.Label()
}

var binderWords = map[Kind][2]string{Forall: {"forall", ", "}, Exists: {"exists", ", "}, Fun: {"fun", " => "}}

func (w *printer) expression(n *Node) {
	switch n.Kind {
	case Name:
		w.name(n)
	case Apply:
		w.list(n.Kids, " ", levelSimple)
	case Infix, Prefix, Chain:
		w.operation(n)
	case Tuple:
		w.enclosed("(", n.Kids, ", ", ")")
	case List:
		w.enclosed("[", n.Kids, "; ", "]")
	case Range:
		w.enclosed("[", n.Kids, " .. ", "]")
	case Record:
		if w.put("{| "); n.Operand() != nil {
			w.put(n.Operand().Argument(), " with ")
		}
		w.enclosed("", n.Kids[1:], "; ", " |}")
	case Field:
		w.put(n.Key(), " = ", n.Value())
	case Get, Set, Project, Side, Scoped:
		w.suffixed(n)
	case Abs:
		w.put("`| ", n.Operand(), " |")
	case Cast:
		w.put("(", n.Operand(), " :~ ", n.Type(), ")")
	case If:
		w.put("if ", n.Condition(), " then ", n.Then(), " else ", n.Else())
	case Match:
		w.match(n)
	case Case:
		w.put("| ", n.Pattern(), " => ")
		w.body(n.Body())
	case Let:
		if w.put("let ", n.Pattern()); n.Type() != nil {
			w.put(" : ", n.Type())
		}
		w.put(" = ", n.Value(), " in ", n.Body())
	case Forall, Exists, Fun:
		w.put(binderWords[n.Kind][0])
		for _, binder := range n.Binders().Items() {
			w.put(" ", binder.Declaration())
		}
		w.put(binderWords[n.Kind][1], n.Body())
	default:
		w.put(n.Text)
	}
}

func (w *printer) match(n *Node) {
	w.put("match ", n.Operand(), " with ")
	w.enclosed("", n.Cases(), " ", " end")
}

func (w *printer) operation(n *Node) {
	level := levelOf(n)
	if n.Kind == Prefix {
		w.put(n.Text, " ")
		w.node(n.Operand(), level+1)
		return
	}
	first, rest := level, level+1
	switch {
	case bindsRight(level):
		first, rest = rest, first
	case level == levelIff || level == levelEqual || level == levelOrder:
		first = rest
	case n.Text == "~":
		rest = levelSimple
	}
	w.node(n.First(), first)
	for i, op := range strings.Fields(n.Text) {
		w.put(" ", op, " ")
		w.node(n.Kid(i+1), rest)
	}
}

func (w *printer) suffixed(n *Node) {
	w.node(n.Operand(), levelSimple)
	switch n.Kind {
	case Get:
		w.put(".[", n.Key(), "]")
	case Set:
		w.put(".[", n.Key(), " <- ", n.Value(), "]")
	case Project:
		w.put(".`", n.Key())
	case Side:
		w.put("{", n.Text, "}")
	default:
		w.put("%", n.Text)
	}
}

// memoryOf prints the name that a judgement gives to the memory of a procedure.
func memoryOf(path *Node) string {
	if path.Label() == "" {
		return ""
	}
	return " {" + path.Text + "}"
}

func (w *printer) assertion(n *Node) {
	left, right := n.First(), n.Right()
	switch n.Kind {
	case Glob:
		if w.put("glob ", left); len(n.Kids) > 1 {
			w.enclosed(` \ {`, n.Kids[1:], ", ", "}")
		}
	case Same:
		if n.Text == "" {
			w.enclosed("={", n.Kids, ", ", "}")
		} else {
			w.enclosed("={| ", n.Kids, ", ", " |}")
		}
	case SameIn:
		w.put(left)
		w.enclosed("(", n.Kids[1:], ", ", ")")
	case Hoare:
		w.put("hoare[", left, memoryOf(left), " : ", n.Pre(), " ==> ", n.Post())
		for _, exceptional := range n.Cases() {
			w.put(" ", exceptional)
		}
		w.put("]")
	case EHoare:
		w.put("ehoare[", left, memoryOf(left), " : ", n.Pre(), " ==> ", n.Post(), "]")
	case PHoare:
		w.put("phoare[", left, memoryOf(left), " : ", n.Pre(), " ==> ", n.Post(), "] ", n.Text, " ")
		w.node(n.Bound(), levelSimple)
	case Equiv:
		w.put("equiv[", left, memoryOf(left), " ~ ", right, memoryOf(right), " : ", n.Pre(), " ==> ", n.Post(), "]")
	case Eager:
		before, after := n.Swapped()
		w.put("eager[", before, ", ", left, memoryOf(left), " ~ ", right, ", ", after, memoryOf(right))
		w.put(" : ", n.Pre(), " ==> ", n.Post(), "]")
	case Lossless:
		w.put("islossless ", left)
	default:
		w.put("Pr[", left, "(", n.ArgumentGroup(), ")", memoryOf(left), " @ ", n.Memory(), " : ", n.Event(), "]")
	}
}

func (w *printer) body(n *Node) {
	if n.Is(Block) {
		w.put("{ ", n, " }")
	} else {
		w.put(n)
	}
}

func (w *printer) statement(n *Node) {
	switch n.Kind {
	case Block:
		for i, statement := range n.Kids {
			if i > 0 {
				w.put(" ")
			}
			if w.put(statement); !statement.Is(IfStmt, While) {
				w.put(";")
			}
		}
	case Assign:
		w.put(n.Target(), " <- ", n.Value())
	case Sample:
		w.put(n.Target(), " <$ ", n.Value())
	case Call:
		if n.Target() != nil {
			w.put(n.Target(), " <@ ")
		}
		w.put(n.Path(), "(", n.ArgumentGroup(), ")")
	case IfStmt:
		if w.put("if (", n.Condition(), ") { ", n.Then(), " }"); n.Else() != nil {
			w.put(" else { ", n.Else(), " }")
		}
	case While:
		w.put("while (", n.Condition(), ") { ", n.Body(), " }")
	case MatchStmt:
		w.match(n)
	case Effect:
		w.put(n.Text, " (", n.Operand(), ")")
	case Return:
		w.put("return ", n.Value())
	case Var:
		w.variables(n)
	default:
		w.proofTerm(n)
	}
}

func (w *printer) variables(n *Node) {
	if n.Text == "(" {
		w.put("var (", n.Binders(), ")")
	} else {
		w.put("var ", n.Binders())
	}
	if annotation := n.Binders().First().Type(); annotation != nil {
		w.put(" : ", annotation)
	}
	if n.Value() != nil {
		w.put(" <- ", n.Value())
	}
}

func (w *printer) proofTerm(n *Node) {
	switch {
	case n.Kind == Term && len(n.Kids) == 1 && !n.Has(Explicit):
		w.put(n.Head())
	case n.Kind == Term:
		if w.put("("); n.Has(Explicit) {
			w.put("@")
		}
		w.list(n.Kids, " ", levelSimple)
		w.put(")")
	case n.Kind == Cut:
		w.enclosed("(_ : ", n.Kids, ", ", ")")
	case n.Kind == Spec:
		w.put(n.Pre(), " ==> ", n.Post())
	default:
		w.put(n.Text)
	}
}
