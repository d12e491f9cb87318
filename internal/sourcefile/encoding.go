package sourcefile

import (
	"bytes"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Encoding is the form in which a file was saved.
type Encoding struct {
	name  string
	mark  string
	codec encoding.Encoding
}

var (
	littleEndian = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	bigEndian    = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)

	plainUTF8 = Encoding{name: "UTF-8"}
	legacy    = Encoding{name: "Windows-1252", codec: charmap.Windows1252}
	marked    = []Encoding{
		{"UTF-8 with a byte-order mark", "\xEF\xBB\xBF", nil},
		{"UTF-16", "\xFF\xFE", littleEndian},
		{"UTF-16", "\xFE\xFF", bigEndian},
	}
)

func (e Encoding) String() string { return e.name }

// ReadableByEasyCrypt reports whether EasyCrypt's batch mode accepts a file in this form.
func (e Encoding) ReadableByEasyCrypt() bool {
	return e.mark == "" && e.codec != littleEndian && e.codec != bigEndian
}

// Decode returns saved as UTF-8 text, and the encoding that it was in.
func Decode(saved []byte) (string, Encoding) {
	found := detect(saved)
	saved = saved[len(found.mark):]
	if found.codec == nil {
		return string(saved), found
	}
	text, _ := found.codec.NewDecoder().Bytes(saved) // These decoders replace what is invalid, and never fail.
	return string(text), found
}

// Sniff tells from the first bytes of a file whether it has a mark or is UTF-16. Any other file counts as UTF-8.
func Sniff(path string) Encoding {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return plainUTF8
	}
	file, err := os.Open(path)
	if err != nil {
		return plainUTF8
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 4)) // What cannot be read has no mark.
	if found := detect(start); !found.ReadableByEasyCrypt() {
		return found
	}
	return plainUTF8
}

func detect(saved []byte) Encoding {
	for _, candidate := range marked {
		if bytes.HasPrefix(saved, []byte(candidate.mark)) {
			return candidate
		}
	}
	// EasyCrypt text starts with ASCII, which in UTF-16 is every other byte.
	switch {
	case len(saved) >= 4 && saved[0] != 0 && saved[1] == 0 && saved[3] == 0:
		return Encoding{"UTF-16", "", littleEndian}
	case len(saved) >= 4 && saved[0] == 0 && saved[1] != 0 && saved[2] == 0:
		return Encoding{"UTF-16", "", bigEndian}
	case utf8.Valid(saved):
		return plainUTF8
	}
	// Latin-1 maps every byte, so it takes the files with a byte that Windows-1252 lacks.
	if text, _ := legacy.codec.NewDecoder().Bytes(saved); strings.ContainsRune(string(text), utf8.RuneError) {
		return Encoding{name: "Latin-1", codec: charmap.ISO8859_1}
	}
	return legacy
}

func (e Encoding) encode(text string) ([]byte, error) {
	if e.codec == nil {
		return []byte(e.mark + text), nil
	}
	encoded, err := e.codec.NewEncoder().Bytes([]byte(text))
	return append([]byte(e.mark), encoded...), err
}
