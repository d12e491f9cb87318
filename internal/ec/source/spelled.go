package source

// Spelled returns the texts of the tokens of a text, which are the same whatever its layout and its comments.
func Spelled(text string) (words []string) {
	for _, token := range Lex(text) {
		words = append(words, token.Text)
	}
	return words
}
