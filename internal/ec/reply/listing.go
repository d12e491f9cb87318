package reply

import "strings"

// Listed is a declaration in the output of `print` or `search`.
type Listed struct {
	// Qualified is the name that search gives in a comment, if it does.
	Qualified string
	Text      string
}

// Declarations cuts the output of `print` or `search` at the lines that start at the margin.
func Declarations(output string) []Listed {
	var found []Listed
	name := ""
	for line := range strings.Lines(output) {
		switch trimmed := strings.TrimSpace(line); {
		case trimmed == "" || strings.HasPrefix(trimmed, "* In ["):
		case strings.HasPrefix(line, "(* "):
			name = strings.TrimSuffix(strings.TrimPrefix(trimmed, "(* "), " *)")
		case line[0] == ' ' && len(found) > 0:
			found[len(found)-1].Text += line
		default:
			found, name = append(found, Listed{name, line}), ""
		}
	}
	return found
}

// Globals reads the output of `print glob M` as formulas: `glob A` for a module, and `M.x` for a variable.
func Globals(output string) (globals []string) {
	prefix := ""
	for line := range strings.Lines(output) {
		switch name, _, _ := strings.Cut(strings.TrimSpace(line), " :"); {
		case strings.HasPrefix(name, "Globals ["):
			prefix = "glob "
		case strings.HasPrefix(name, "Prog. variables ["):
			prefix = ""
		case name != "" && (prefix != "" || strings.Contains(name, ".")):
			globals = append(globals, prefix+name)
		}
	}
	return globals
}
