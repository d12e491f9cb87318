package source

// Require is one theory that a `require` sentence loads.
type Require struct {
	Namespace string // after `from`
	Name      string
	Alias     string // the name that it gets here: Name, unless `[Name as Alias]`
	Span      Span
}

// IsRequire reports whether a sentence loads theories.
func IsRequire(sentence Sentence) bool { return sentence.Head == "require" || sentence.Head == "from" }

// Requires returns the theories that a sentence loads.
func (s *Source) Requires(sentence Sentence) []Require {
	if !IsRequire(sentence) {
		return nil
	}
	tokens := s.Tokens(sentence.Span)
	keyword := indexOf(tokens, "require")
	if keyword < 0 {
		return nil
	}
	namespace := ""
	if sentence.Head == "from" && tokens[keyword-1].Kind == UpperIdent {
		namespace = tokens[keyword-1].Text
	}
	var requires []Require
	for i := keyword + 1; i < len(tokens); i++ {
		switch token := tokens[i]; {
		case token.Kind != UpperIdent:
		case tokens[i-1].Text == "as" && len(requires) > 0:
			requires[len(requires)-1].Alias = token.Text
		default:
			requires = append(requires, Require{namespace, token.Text, token.Text, token.Span})
		}
	}
	return requires
}
