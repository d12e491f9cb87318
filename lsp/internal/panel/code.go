package panel

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"ecls/internal/ec/source"
	"ecls/internal/prose"
)

// keywords are the words of formulas and statements that give them their shape.
var keywords = strings.Fields(`forall exists fun let in if then else elif while match with end return glob
	equiv hoare phoare ehoare eager islossless Pr <$ <@ <- ==> => <=> /\ \/ && || ~`)

// colour splits one row of EasyCrypt text into segments.
func (p *page) colour(row string) []Segment {
	if len(p.lines) >= maxColouredLines {
		return []Segment{{Text: row}}
	}
	var segments []Segment
	done := 0
	for _, token := range source.Lex(row) {
		if style := tokenStyle(token.Text); style != "" {
			segments = append(segments, Segment{Text: row[done:token.Start]}, Segment{Text: token.Text, Style: style})
			done = token.End
		}
	}
	return append(segments, Segment{Text: row[done:]})
}

func tokenStyle(token string) string {
	switch {
	case slices.Contains(keywords, token):
		return styleKeyword
	case len(token) > 1 && token[0] == '&' && (unicode.IsLetter(rune(token[1])) || unicode.IsDigit(rune(token[1]))):
		return styleMemory
	}
	return ""
}

// wrapProse breaks text at the last space that fits.
func wrapProse(text string, width int) []string {
	return wrapLines(text, width, false)
}

// wrapCode breaks text at the outermost connective that fits, and indents by nesting.
// EasyCrypt's own breaks stay, unless breaking a short text further would leave it ragged.
func wrapCode(text string, width int) []string {
	const short = 6
	rows, given := wrapLines(text, width, true), strings.Count(text, "\n")+1
	if given > 1 && given <= short && len(rows) > given {
		return wrapLines(prose.OneLine(text), width, true)
	}
	return rows
}

func wrapLines(text string, width int, isCode bool) []string {
	width = max(width, 8)
	var rows []string
	for line := range strings.SplitSeq(text, "\n") {
		rest := []rune(strings.TrimRight(strings.ReplaceAll(line, "\t", "  "), " \r"))
		margin := leadingSpaces(rest)
		rest, margin = rest[margin:], min(margin, width/2)
		indent, depth := margin, 0
		for indent+len(rest) > width {
			cut := breakAt(rest, width-indent, isCode)
			rows = append(rows, strings.Repeat(" ", indent)+string(rest[:cut]))
			if isCode {
				for _, r := range rest[:cut] {
					depth += source.Nesting(string(r))
				}
				indent = min(margin+2*max(depth, 0), width/2)
			}
			rest = rest[cut+leadingSpaces(rest[cut:]):]
		}
		rows = append(rows, strings.Repeat(" ", indent)+string(rest))
	}
	return rows
}

// breakAt chooses where to end a row of text, which is longer than room.
func breakAt(text []rune, room int, isCode bool) int {
	cut, bestCost := room, math.MaxInt
	depth, wordStart := 0, 0
	for i, r := range text[:room+1] {
		depth += source.Nesting(string(r))
		if r != ' ' {
			continue
		}
		cost := 0
		if isCode {
			cost = 2*depth + breakCost(string(text[wordStart:i]))
			if i < room/3 {
				cost++ // it wastes most of the row
			}
		}
		if cost <= bestCost {
			cut, bestCost = i, cost
		}
		wordStart = i + 1
	}
	return cut
}

// breakCost is lowest after the operators that bind least.
func breakCost(word string) int {
	switch word {
	case "==>", "=>", "<=>":
		return 0
	case `/\`, `\/`, "&&", "||", "~":
		return 1
	case "=", "<=", "<", ":", "<-", "<@", "<$":
		return 4
	}
	if strings.HasSuffix(word, ",") {
		return 2
	}
	return 7
}

func leadingSpaces(text []rune) int {
	n := 0
	for n < len(text) && text[n] == ' ' {
		n++
	}
	return n
}
