package node

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"ecls/agentd/internal/fence"
	"ecls/compiler"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
)

// Limits on what one lookup puts into a model's context.
const (
	maxLookup  = 12_000 // bytes
	pageLines  = 150
	maxNames   = 8
	maxContext = 4000 // bytes
)

// inspect answers for each name of a list, so that they take one turn.
func (n *Node) inspect(ctx context.Context, names string) (answer, error) {
	var all answer
	for i, name := range strings.Split(names, ",") {
		if i == maxNames {
			all.text = paragraphs(all.text, fmt.Sprintf("Only the first %d names were looked up.", maxNames))
			break
		}
		a, err := n.inspectOne(ctx, strings.TrimSuffix(strings.TrimSpace(name), "."))
		if err != nil {
			return a, err
		}
		all.accepted, all.text = all.accepted || a.accepted, paragraphs(all.text, a.text)
	}
	return all, nil
}

func (n *Node) inspectOne(ctx context.Context, name string) (answer, error) {
	switch {
	case name == "":
		return refuse("inspect needs `name`.")
	case n.m.Task.RawOutput || strings.Contains(name, " "):
		return n.query(ctx, "print", name)
	}
	at, err := n.m.prober(ctx, n.state())
	if err != nil {
		return answer{}, err
	}
	text, err := compiler.Inspect(ctx, n.m.File, n.m.Task.Scope(), at, name)
	if err != nil && ctx.Err() == nil {
		return refuse("%v", err)
	}
	return answer{accepted: true, text: cut(compact(text))}, err
}

func (n *Node) search(ctx context.Context, pattern string) (answer, error) {
	pattern = strings.TrimSuffix(strings.TrimSpace(pattern), ".")
	if pattern == "" {
		return refuse("search needs `pattern`.")
	}
	a, err := n.query(ctx, "search", pattern)
	if err == nil && !a.accepted {
		// EasyCrypt wants a pattern in parentheses, and models leave them out.
		if again, err := n.query(ctx, "search", "("+pattern+")"); err != nil || again.accepted {
			return again, err
		}
	}
	return a, err
}

// query runs one print or search, and no sentence that might be hidden behind it.
func (n *Node) query(ctx context.Context, command, argument string) (answer, error) {
	sentence := command + " " + argument + "."
	if len(sentence) > maxScript || len(source.New(sentence).Sentences) != 1 {
		return refuse("Give one name or pattern, with no other sentence.")
	}
	at, err := n.m.prober(ctx, n.state())
	if err != nil {
		return answer{}, err
	}
	outcome, err := try(ctx, at, sentence)
	text := cmp.Or(outcome.Error, strings.TrimSpace(strings.Join(outcome.Messages, "\n")), "Nothing was found.")
	return answer{accepted: outcome.Accepted, text: cut(compact(text))}, err
}

// compact drops the blank lines, headings and deep margins of what EasyCrypt prints.
func compact(text string) string {
	const margin = "      "
	var lines []string
	for line := range strings.Lines(strings.ReplaceAll(text, "(* import *) ", "")) {
		if line = strings.TrimRight(line, " \n"); strings.HasPrefix(line, margin) {
			line = margin + strings.TrimLeft(line, " ")
		}
		if line != "" && !strings.HasPrefix(line, "* In [") {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

func cut(text string) string {
	if len(text) <= maxLookup {
		return text
	}
	end := maxLookup
	for !utf8.RuneStart(text[end]) {
		end--
	}
	return fmt.Sprintf("%s\n(%d more bytes were left out: ask for less.)", text[:end], len(text)-end)
}

func (n *Node) readSource(in Intent) (answer, error) {
	path, text, err := n.m.source(in.File)
	if err != nil {
		return refuse("Nothing was read: %v.", err)
	}
	lines := strings.Split(text, "\n")
	first, last := 1, min(pageLines, len(lines))
	if line, _ := in.Line.Int64(); line > int64(len(lines)) {
		return refuse("%s has only %d lines.", filepath.Base(path), len(lines))
	} else if line > 0 {
		first, last = int(line), min(int(line)+pageLines-1, len(lines))
	} else if path == n.m.Task.Path {
		last = n.m.Task.Source.Lines().Line(n.m.Task.Scope()) + 1
		first = max(1, last-pageLines+1)
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s, lines %d to %d of %d:\n", filepath.Base(path), first, last, len(lines))
	for i := first; i <= last; i++ {
		if line := strings.TrimRight(lines[i-1], " \t\r"); line != "" {
			fmt.Fprintf(&b, "%d  %s\n", i, line)
		}
	}
	return answer{accepted: true, text: cut(b.String())}, nil
}

// source finds a theory or a file beside the lemma's or on its load path.
// The lemma's own file is read from the request, never from the disk.
func (m *Manager) source(name string) (path, text string, err error) {
	path, text = m.Task.Path, m.Task.Text
	if name != "" && name != path && name != filepath.Base(path) {
		if path, err = m.resolve(name); err != nil {
			return "", "", err
		}
	}
	if path != m.Task.Path {
		file, err := sourcefile.Read(path)
		if err != nil {
			return "", "", err
		}
		text = file.Text
	}
	if m.Task.Blind {
		text = hideProofs(text)
	}
	return path, text, nil
}

func (m *Manager) resolve(name string) (string, error) {
	within := fence.Fence{Trees: []string{filepath.Dir(m.Task.Path)}}
	for _, dir := range m.File.LoadPath.Dirs {
		within.Folders = append(within.Folders, dir.Path)
	}
	if !strings.ContainsRune(name, filepath.Separator) {
		if theory, ok := m.File.LoadPath.Resolve("", strings.TrimSuffix(strings.TrimSuffix(name, ".ec"), ".eca")); ok {
			name = theory.File
		}
	}
	return within.Resolve(name)
}

// declarationsAbove is the text just above the lemma, without proofs. Most of
// what a proof needs is defined there, and reading it would cost a turn.
func (m *Manager) declarationsAbove() string {
	src, proof := m.Task.Source, m.Task.Proof
	var parts []string
	size := 0
	for i := proof.First - 1; i >= 0; i-- {
		sentence := src.Sentences[i]
		text := src.Slice(sentence.Span)
		if above := src.ProofAt(sentence.Start); above != nil && i <= above.Last {
			i, sentence = above.First, above.Statement
			if text = strings.TrimSuffix(src.Slice(sentence.Span), ".") + "."; above.Ending == source.Aborted {
				continue
			}
		}
		if size += len(text); size > maxContext {
			break
		}
		parts = append(parts, compactSource(src.IndentAt(sentence.Start)+text))
	}
	slices.Reverse(parts)
	return strings.Join(parts, "\n")
}

func compactSource(text string) string {
	lines := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "" }), "\n")
}

// hideProofs blanks every proof, and keeps every line where it is.
func hideProofs(text string) string {
	for _, proof := range slices.Backward(source.New(text).Proofs) {
		body := proof.Body()
		text = text[:body.Start] + " (* proof hidden *)" + strings.Repeat("\n", strings.Count(text[body.Start:body.End], "\n")) + text[body.End:]
	}
	return text
}
