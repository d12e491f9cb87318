package project

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2"

	"ecls/compiler"
	"ecls/ecbridge/internal/install"
	"ecls/internal/sourcefile"
)

// Hazard is a required file that writes files when it is loaded, or that EasyCrypt cannot decode.
// The checker is given a safe copy, in a folder that it searches just before the original's.
type Hazard struct {
	File   string
	Reason string
	// Writes is false if only the encoding is at fault.
	Writes bool

	dir      compiler.LoadDir
	safeText string
}

// screen returns a safe text for a required file and the reason for it, or nothing if the file is fine.
func screen(src *compiler.Source, encoding sourcefile.Encoding) (safeText, reason string) {
	var edits []compiler.Edit
	for _, sentence := range src.Sentences {
		if sentence.Writes {
			edits = append(edits, disarm(src, sentence))
		}
	}
	switch {
	case len(edits) > 0:
		return src.Apply(edits...).Text, fmt.Sprintf(
			"has a sentence on line %d that writes a file or starts a program, which ecls does not run", src.Lines().Line(edits[0].Span.Start)+1)
	case !encoding.ReadableByEasyCrypt():
		return src.Text, fmt.Sprintf("is saved as %s, which EasyCrypt's batch mode refuses: save it as plain UTF-8", encoding)
	}
	return "", ""
}

// disarm keeps what the sentence declares, and the lines of what follows.
func disarm(src *compiler.Source, sentence compiler.Sentence) compiler.Edit {
	safe := ""
	if proof := src.ProofAt(sentence.Start); proof != nil && proof.Inline {
		safe = src.Slice(proof.Statement.Span) + " by admit."
	} else if sentence.ProvesObligations() {
		safe = src.AdmitObligations(sentence)
	}
	if check := compiler.NewSource(safe); len(check.Sentences) != 1 || check.Sentences[0].Writes {
		safe = ""
	}
	missing := strings.Count(src.Slice(sentence.Span), "\n") - strings.Count(safe, "\n")
	return compiler.Edit{Span: sentence.Span, Text: safe + strings.Repeat("\n", max(missing, 0))}
}

// Shadow writes the safe copy, and returns path with the folder that holds it. Anywhere else on the
// path, the copy could also hide a namesake, and lead the checker to files that were never screened.
func (f *Finder) Shadow(path compiler.LoadPath, hazard *Hazard) (compiler.LoadPath, error) {
	name := fmt.Sprintf("%x", sha256.Sum256([]byte(hazard.File+"\x00"+hazard.safeText)))[:32]
	roots := []string{filepath.Join(os.TempDir(), fmt.Sprintf("ecls-%d", os.Getuid()))}
	if f.choices.CacheDir != "" {
		roots = append([]string{f.choices.CacheDir}, roots...)
	}
	var err error
	for _, root := range roots {
		dir := filepath.Join(root, "shadows", name)
		if err = writeShadow(root, filepath.Join(dir, filepath.Base(hazard.File)), hazard.safeText); err == nil {
			at := max(slices.Index(path.Dirs, hazard.dir), 0)
			path.Dirs = slices.Insert(slices.Clone(path.Dirs), at, compiler.LoadDir{Namespace: hazard.dir.Namespace, Path: dir})
			return path, nil
		}
	}
	return path, &install.Error{
		Cause:  fmt.Sprintf("%s %s, and a safe copy cannot be written: %v", hazard.File, hazard.Reason, err),
		Remedy: "Free some disk space, or set ECLS_CACHE_DIR to a folder that can be written.",
	}
}

func writeShadow(root, path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	// This fails for a folder that another user prepared.
	if err := os.Chmod(filepath.Join(root, "shadows"), 0o700); err != nil {
		return err
	}
	if existing, err := os.ReadFile(path); err == nil && string(existing) == text {
		return nil
	}
	return renameio.WriteFile(path, []byte(text), 0o600, renameio.WithTempDir(filepath.Dir(path)))
}
