package project

import (
	"crypto/sha256"
	"strings"

	"ecls/ecbridge/internal/provers"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
	"ecls/internal/stamp"
)

// reads is what some sentences ask the checker to read.
type reads struct {
	theories []requirement
	// files are named by their paths, like the spec file of a `bind circuit`.
	files []string
	// unknown means that ecls does not know one of the sentences, so that the rest is only a guess.
	unknown bool
}

type requirement struct{ namespace, name string }

func (r *reads) add(src *source.Source, sentence source.Sentence) {
	for _, require := range src.Requires(sentence) {
		r.theories = append(r.theories, requirement{strings.Clone(require.Namespace), strings.Clone(require.Name)})
	}
	unknown := sentence.Kind == source.Unknown
	if !unknown && sentence.Head != "bind" || sentence.Unterminated {
		return
	}
	r.unknown = r.unknown || unknown
	previous := ""
	for _, token := range src.Tokens(sentence.Span) {
		switch first := token.Text[0]; {
		case token.Kind == source.String && (unknown || previous == "from"):
			r.files = append(r.files, unquote(token.Text))
		case unknown && 'A' <= first && first <= 'Z':
			name, _, _ := strings.Cut(token.Text, ".")
			r.theories = append(r.theories, requirement{name: strings.Clone(name)})
		}
		previous = token.Text
	}
}

func unquote(literal string) string {
	return strings.Clone(strings.NewReplacer(`\n`, "\n", `\r`, "\r", `\\`, `\`, `\`, "").Replace(literal[1 : len(literal)-1]))
}

// theoryFile is one version of a required file, as the checker is to get it.
type theoryFile struct {
	stamp stamp.Stamp
	text  string
	// digest is of text, and saved of the text on the disk.
	digest, saved [sha256.Size]byte
	reads         reads
	hazard        *Hazard
	// namesProvers says that it has a `prover` sentence, and replaced which of those the checker gets rewritten.
	namesProvers bool
	replaced     []provers.Replacement
}

// theoryFile is the one place that reads a required file. All that is known of it comes from that one reading.
func (f *Finder) theoryFile(path string) *theoryFile {
	file := &theoryFile{stamp: stamp.Of(path)}
	if known, ok := f.theories.Load(path); ok && known.(*theoryFile).stamp.StillIs(file.stamp) {
		return known.(*theoryFile)
	}
	saved, err := sourcefile.Read(path)
	if err != nil {
		file.text, file.hazard = "unreadable.\n", &Hazard{File: path, Reason: "is not loaded: " + err.Error()}
		return file
	}
	src := source.New(saved.Text)
	for _, sentence := range src.Sentences {
		file.reads.add(src, sentence)
		file.namesProvers = file.namesProvers || sentence.Head == "prover"
	}
	file.text, file.hazard = screen(src, saved)
	file.digest, file.saved = sha256.Sum256([]byte(file.text)), sha256.Sum256([]byte(saved.Text))
	f.theories.Store(path, file)
	return file
}

// withProvers returns the file without the provers that would keep it from loading.
func (file *theoryFile) withProvers(setup *Setup) *theoryFile {
	if !file.namesProvers {
		return file
	}
	rewritten, src := *file, source.New(file.text)
	var edits []source.Edit
	for _, rewrite := range setup.Policy.ForRequired(file.stamp.Path, src, setup.Provers) {
		edits, rewritten.replaced = append(edits, rewrite.Edits...), append(rewritten.replaced, rewrite.Replacement)
	}
	rewritten.text = src.Apply(edits...).Text
	rewritten.digest = sha256.Sum256([]byte(rewritten.text))
	return &rewritten
}
