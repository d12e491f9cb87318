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
		if len(n.Kids) > 0 && len(n.Kids[len(n.Kids)-1].Kids) > 0 {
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
			w.node(n.Kids[0], levelSimple)
			w.put(" ")
		}
		w.put(n.Text)
	case TypeTuple:
		w.list(n.Kids, " * ", levelApply)
	case TypeArrow:
		w.node(n.Kid(0), levelProduct)
		w.put(" -> ", n.Kid(1))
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
	if n.Kid(0) != nil {
		w.put("<:", n.Kid(0), ">")
	}
}

// Declaration prints a binder with its type: "(x : int)", "(A <: Adv{-M})", "&m".
func (n *Node) Declaration() string {
	switch {
	case n.Is(ModuleBinder):
		return "(" + n.Text + " <: " + n.Kid(0).String() + n.Kid(1).String() + ")"
	case n.Is(Binder) && n.Kid(0) != nil:
		return "(" + n.Text + " : " + n.Kid(0).String() + ")"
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
		if w.put("{| "); n.Kid(0) != nil {
			w.put(n.Kid(0).Argument(), " with ")
		}
		w.enclosed("", n.Kids[1:], "; ", " |}")
	case Field:
		w.put(n.Kid(0), " = ", n.Kid(1))
	case Get, Set, Project, Side, Scoped:
		w.suffixed(n)
	case Abs:
		w.put("`| ", n.Kid(0), " |")
	case Cast:
		w.put("(", n.Kid(0), " :~ ", n.Kid(1), ")")
	case If:
		w.put("if ", n.Kid(0), " then ", n.Kid(1), " else ", n.Kid(2))
	case Match:
		w.match(n)
	case Case:
		w.put("| ", n.Kid(0), " => ")
		w.body(n.Kid(1))
	case Let:
		if w.put("let ", n.Kid(0)); n.Kid(1) != nil {
			w.put(" : ", n.Kid(1))
		}
		w.put(" = ", n.Kid(2), " in ", n.Kid(3))
	case Forall, Exists, Fun:
		w.put(binderWords[n.Kind][0])
		for _, binder := range n.Kid(0).Items() {
			w.put(" ", binder.Declaration())
		}
		w.put(binderWords[n.Kind][1], n.Kid(1))
	default:
		w.put(n.Text)
	}
}

func (w *printer) match(n *Node) {
	w.put("match ", n.Kid(0), " with ")
	w.enclosed("", n.Kids[1:], " ", " end")
}

func (w *printer) operation(n *Node) {
	level := levelOf(n)
	if n.Kind == Prefix {
		w.put(n.Text, " ")
		w.node(n.Kid(0), level+1)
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
	w.node(n.Kid(0), first)
	for i, op := range strings.Fields(n.Text) {
		w.put(" ", op, " ")
		w.node(n.Kid(i+1), rest)
	}
}

func (w *printer) suffixed(n *Node) {
	w.node(n.Kid(0), levelSimple)
	switch n.Kind {
	case Get:
		w.put(".[", n.Kid(1), "]")
	case Set:
		w.put(".[", n.Kid(1), " <- ", n.Kid(2), "]")
	case Project:
		w.put(".`", n.Kid(1))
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
	left, right := n.Kid(0), n.Kid(1)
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
		w.put("hoare[", left, memoryOf(left), " : ", n.Kid(1), " ==> ", n.Kid(2))
		for _, exceptional := range n.Kids[3:] {
			w.put(" ", exceptional)
		}
		w.put("]")
	case EHoare:
		w.put("ehoare[", left, memoryOf(left), " : ", n.Kid(1), " ==> ", n.Kid(2), "]")
	case PHoare:
		w.put("phoare[", left, memoryOf(left), " : ", n.Kid(1), " ==> ", n.Kid(2), "] ", n.Text, " ")
		w.node(n.Kid(3), levelSimple)
	case Equiv:
		w.put("equiv[", left, memoryOf(left), " ~ ", right, memoryOf(right), " : ", n.Kid(2), " ==> ", n.Kid(3), "]")
	case Eager:
		w.put("eager[", n.Kid(4), ", ", left, memoryOf(left), " ~ ", right, ", ", n.Kid(5), memoryOf(right))
		w.put(" : ", n.Kid(2), " ==> ", n.Kid(3), "]")
	case Lossless:
		w.put("islossless ", left)
	default:
		w.put("Pr[", left, "(", n.Kid(1), ")", memoryOf(left), " @ ", n.Kid(2), " : ", n.Kid(3), "]")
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
		w.put(n.Kid(0), " <- ", n.Kid(1))
	case Sample:
		w.put(n.Kid(0), " <$ ", n.Kid(1))
	case Call:
		if n.Kid(0) != nil {
			w.put(n.Kid(0), " <@ ")
		}
		w.put(n.Kid(1), "(", n.Kid(2), ")")
	case IfStmt:
		if w.put("if (", n.Kid(0), ") { ", n.Kid(1), " }"); n.Kid(2) != nil {
			w.put(" else { ", n.Kid(2), " }")
		}
	case While:
		w.put("while (", n.Kid(0), ") { ", n.Kid(1), " }")
	case MatchStmt:
		w.match(n)
	case Effect:
		w.put(n.Text, " (", n.Kid(0), ")")
	case Return:
		w.put("return ", n.Kid(0))
	case Var:
		w.variables(n)
	default:
		w.proofTerm(n)
	}
}

func (w *printer) variables(n *Node) {
	if n.Text == "(" {
		w.put("var (", n.Kid(0), ")")
	} else {
		w.put("var ", n.Kid(0))
	}
	if annotation := n.Kid(0).Kid(0).Kid(0); annotation != nil {
		w.put(" : ", annotation)
	}
	if n.Kid(1) != nil {
		w.put(" <- ", n.Kid(1))
	}
}

func (w *printer) proofTerm(n *Node) {
	switch {
	case n.Kind == Term && len(n.Kids) == 1 && !n.Has(Explicit):
		w.put(n.Kid(0))
	case n.Kind == Term:
		if w.put("("); n.Has(Explicit) {
			w.put("@")
		}
		w.list(n.Kids, " ", levelSimple)
		w.put(")")
	case n.Kind == Cut:
		w.enclosed("(_ : ", n.Kids, ", ", ")")
	case n.Kind == Spec:
		w.put(n.Kid(0), " ==> ", n.Kid(1))
	default:
		w.put(n.Text)
	}
}
