package lsp

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ecls/compiler"
)

// The toy is the soak test's checker where there is no EasyCrypt, since no recording can answer
// random edits. It speaks EasyCrypt's protocol and knows no logic: it only counts goals. Each of
// its errors names a digest of all that led there, so an answer from a wrong state cannot go unseen.

const toyVariable = "ECLS_TEST_TOY"

var toyError = regexp.MustCompile(`refused in state \w+`)

type toyState struct {
	history string
	// lemma is the one that is being proved, if any.
	lemma string
	goals int
}

type toy struct {
	// folders are in the order of the search.
	folders []string
	states  []toyState
	mode    string
}

func runToy(arguments []string) {
	if arguments[0] == "config" {
		fmt.Println("git-hash: toy\nknown provers: Toy@1")
		return
	}
	signal.Ignore(os.Interrupt) // No sentence takes any time.
	t := &toy{states: []toyState{{}}, mode: "check"}
	for i, argument := range slices.Backward(arguments) {
		if argument == "-R" {
			t.folders = append(t.folders, arguments[i+1])
		}
	}
	fmt.Println("[0|check]>")
	pending := ""
	for input := bufio.NewReader(os.Stdin); ; {
		line, err := input.ReadString('\n')
		if err != nil {
			return
		}
		pending += line
		if src := compiler.NewSource(pending); len(src.Sentences) == 1 && !src.Sentences[0].Unterminated {
			printed := t.answer(src)
			fmt.Printf("%s[%d|%s]>\n", printed, len(t.states)-1, t.mode)
			pending = ""
		}
	}
}

func (t *toy) answer(src *compiler.Source) string {
	sentence, state := src.Sentences[0], t.states[len(t.states)-1]
	_, argument, _ := strings.Cut(strings.TrimSuffix(src.Slice(sentence.Span), "."), " ")
	switch sentence.Head {
	case "undo":
		depth, _ := strconv.Atoi(argument)
		t.states = t.states[:depth+1]
		return ""
	case "pragma":
		return t.pragma(argument, state)
	}
	next, printed, ok := state.after(src)
	loaded := ""
	for _, required := range src.Requires(sentence) {
		content := toyTheory(t.folders, required.Name)
		loaded, ok = loaded+content, ok && toyLoads(content)
	}
	if !ok {
		return fmt.Sprintf("[error-0-%d]refused in state %s\n", len(sentence.Head), cmp.Or(state.history, "0"))
	}
	if sentence.Kind != compiler.SentenceQuery {
		next.history = fmt.Sprintf("%.6x", sha256.Sum256([]byte(state.history+src.Slice(sentence.Span)+loaded)))
	}
	t.states = append(t.states, next)
	return printed
}

func toyTheory(folders []string, name string) string {
	for _, folder := range folders {
		if content, err := os.ReadFile(filepath.Join(folder, name+".ec")); err == nil {
			return string(content)
		}
	}
	return ""
}

// toyLoads stands in for logic: nothing follows from a theory that is missing or says false.
func toyLoads(theory string) bool { return theory != "" && !strings.Contains(theory, "false") }

func (t *toy) pragma(name string, state toyState) string {
	switch {
	case name == "Proofs:weak":
		t.mode = "weakcheck"
	case name == "Proofs:check":
		t.mode = "check"
	case name == "verbose" && state.goals > 0:
		return "Current goal\n\nType variables: <none>\n\n" + strings.Repeat("-", 72) + "\ntrue\n"
	case strings.HasPrefix(name, "ecls_"):
		return "[W]+ unknown pragma: `" + name + "'\n"
	}
	return ""
}

func (s toyState) after(src *compiler.Source) (next toyState, printed string, ok bool) {
	switch sentence := src.Sentences[0]; sentence.Kind {
	case compiler.SentenceStatement:
		if len(src.Proofs) == 0 {
			return s, "", false
		}
		return toyState{lemma: src.Proofs[0].Name, goals: 1}, "", s.lemma == ""
	case compiler.SentenceProofEnd:
		return toyState{}, "+ added lemma: `" + s.lemma + "'\n", s.lemma != "" && (s.goals == 0 || sentence.Head != "qed")
	case compiler.SentenceDeclaration:
		return s, "", s.lemma == ""
	case compiler.SentenceTactic:
		change, known := map[string]int{"split": 1, "move": 0, "trivial": -1, "done": -1, "exact": -1, "smt": -1, "admit": -1, "by": -1}[sentence.Head]
		return toyState{lemma: s.lemma, goals: s.goals + change}, "", known && s.goals > 0
	default:
		return s, "", sentence.Kind != compiler.SentenceUnknown && !sentence.ExpectsFail
	}
}
