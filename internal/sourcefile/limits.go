package sourcefile

import (
	"fmt"
	"strings"
)

// The largest known development file has 2 MB. Memory goes by tokens and by sentences, not by
// bytes, so these are what keeps the worst text within a laptop's means.
const (
	maxSize      = 16 << 20
	maxTokens    = 4_000_000
	maxSentences = 250_000
)

var (
	errTooLarge = fmt.Errorf("it is larger than the limit of %d MB: split it into theories", maxSize>>20)
	errTooDense = fmt.Errorf("it has more than the limit of %d words and symbols: split it into theories", maxTokens)
	errTooLong  = fmt.Errorf("it has more than the limit of %d sentences: split it into theories", maxSentences)
)

// CheckLimits says why a text is more than ecls takes on, or returns nil. It is quick enough for every keystroke.
func CheckLimits(text string) error {
	switch {
	case len(text) > maxSize:
		return errTooLarge
	case strings.Count(text, ".") > maxSentences && finalDots(text) > maxSentences:
		return errTooLong
	case len(text) > maxTokens && wordsAndSymbols(text) > maxTokens:
		return errTooDense
	}
	return nil
}

// finalDots also counts those in comments, which makes no difference this far from real use.
func finalDots(text string) (count int) {
	for _, blank := range " \t\r\n" {
		count += strings.Count(text, "."+string(blank))
	}
	return count
}

// wordsAndSymbols is a bound on the number of tokens that needs no lexer.
func wordsAndSymbols(text string) (count int) {
	inWord := false
	for _, r := range text {
		isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r == '_' || '0' <= r && r <= '9'
		if isLetter && !inWord || !isLetter && r != ' ' && r != '\t' && r != '\r' && r != '\n' {
			count++
		}
		inWord = isLetter
	}
	return count
}
