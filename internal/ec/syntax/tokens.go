package syntax

import (
	"strings"

	"ecls/internal/ec/source"
)

func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' || c == '_' }
func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWordStart(c byte) bool { return isUpper(c) || isLower(c) }

func isLowerName(t source.Token) bool {
	return t.Text != "" && t.Text != "_" && isLower(t.Text[0]) && (t.Kind != source.Keyword || t.IsName())
}

// isUpperName includes Top and Self, which qualify names.
func isUpperName(t source.Token) bool { return t.Text != "" && isUpper(t.Text[0]) && t.Text != "Pr" }

func isName(t source.Token) bool { return isLowerName(t) || isUpperName(t) }

func isNumber(t source.Token) bool { return t.Text != "" && isDigit(t.Text[0]) }

func isString(t source.Token) bool { return t.Text != "" && t.Text[0] == '"' }

func isMemory(t source.Token) bool {
	return len(t.Text) > 1 && t.Text[0] == '&' && (isLower(t.Text[1]) || isDigit(t.Text[1]))
}

func isTypeVar(t source.Token) bool {
	return len(t.Text) > 1 && t.Text[0] == '\'' && isLower(t.Text[1])
}

func isNumeral(t source.Token) bool {
	return len(t.Text) > 1 && t.Text[0] == '\'' && isDigit(t.Text[1])
}

// isOperatorName recognises (+), [-] and "_.[_]".
func isOperatorName(t source.Token) bool {
	return len(t.Text) > 1 && (t.Text[0] == '(' || t.Text[0] == '[' || t.Text[0] == '"')
}

// isWordOperator recognises \in and the like.
func isWordOperator(op string) bool {
	return len(op) > 1 && op[0] == '\\' && (isWordStart(op[1]) || isDigit(op[1]) || op[1] == '\'')
}

// Levels of precedence, loosest first.
const (
	levelBinder = iota + 1
	levelImplies
	levelIff
	levelOr
	levelAnd
	levelNot
	levelEqual
	levelWord
	levelOrder
	levelShift
	levelChoice
	levelSum
	levelProduct
	levelPower
	levelCons
	levelApply
	levelSimple
)

// infixLevel returns the precedence of a binary operator, or 0 for any other token.
func infixLevel(op string) int {
	switch op {
	case "", ":", "#", "#|", "#<", "//", "//#", "/=", "/#", "//=", "/>", "|>", "//>", "||>", "|", "|}", ":=", ":~",
		"<-", "->", "<<-", "->>", "%", "<:", "==>", "<*>", "<<*>", "<*>>", "<$", "<@", "/~=", "//~=", "`|", "`{":
		return 0
	case "=>":
		return levelImplies
	case "<=>":
		return levelIff
	case "||", `\/`:
		return levelOr
	case "&&", `/\`:
		return levelAnd
	case "=", "<>":
		return levelEqual
	case "<", ">", "<=", ">=":
		return levelOrder
	case "&", "@":
		return levelPower
	}
	return userLevel(op)
}

// userLevel ranks an operator that has no rule of its own by its leading character.
func userLevel(op string) int {
	lead := op[0]
	switch {
	case isWordOperator(op):
		return levelWord
	case lead == '`' && len(op) > 2:
		lead = op[1]
	case lead == '%' && len(strings.TrimLeft(op, "%")) == 1:
		lead = op[len(op)-1]
	case lead == ':' && strings.Trim(op, ":") == "":
		return levelCons
	case lead == '&' && isMemory(source.Token{Text: op}):
		return 0
	}
	switch lead {
	case '=', '<', '>':
		return levelShift
	case '+', '-', '|':
		return levelSum
	case '*', '/', '&', '%':
		return levelProduct
	case '^', '\\', ':', '#', '$':
		return levelPower
	}
	return 0
}

func bindsRight(level int) bool {
	return level == levelImplies || level == levelOr || level == levelAnd || level == levelCons
}

// prefixLevel returns the precedence of a unary operator, or 0 for any other token.
func prefixLevel(op string) int {
	switch {
	case op == "!":
		return levelNot
	case isWordOperator(op):
		return levelWord
	case isRunOf(op, "+") || isRunOf(op, "-"):
		return levelSum
	}
	return 0
}

func isRunOf(text, char string) bool {
	return text != "" && text[0] == char[0] && strings.Trim(text, char) == ""
}
