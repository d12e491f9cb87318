package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strconv"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge/internal/process"
	"ecls/internal/ec/source"
)

const goalsQuestion = "(goals)"

var (
	framing     = regexp.MustCompile(`(?m)^(\[\d+\|\w+\]>|.*ecls_\w+_\d+.*)\n`)
	padding     = regexp.MustCompile(`(?m) +$`)
	libraryPath = regexp.MustCompile(`\S*/theories/`)
	option      = regexp.MustCompile(`^pragma [+-]`)
)

type session struct {
	tape *recording
	// real is nil in a replay.
	real       *process.Checker
	loadPath   compiler.LoadPath
	states     []string
	mode       string
	interrupts chan os.Signal
	out        *bufio.Writer
}

func serve(tape *recording, realChecker string, flags []string) error {
	s := &session{tape: tape, mode: "check", interrupts: make(chan os.Signal, 1), out: bufio.NewWriter(os.Stdout)}
	signal.Notify(s.interrupts, os.Interrupt)
	start := question{state: "-", text: "start " + s.readFlags(flags)}
	s.states = []string{digest(start.text)}
	if refusal := s.start(start, realChecker, flags); refusal != "" {
		fmt.Print(refusal)
		return nil
	}
	if s.real != nil {
		defer s.real.Close()
	}
	s.prompt()

	pending := ""
	for input := bufio.NewReader(os.Stdin); ; {
		line, err := input.ReadString('\n')
		if err != nil {
			return nil // The end of the input is how a session ends.
		}
		if pending += line; !strings.HasSuffix(line, ".\n") {
			continue
		}
		if src := source.New(pending); len(src.Sentences) == 1 && !src.Sentences[0].Unterminated {
			if err := s.handle(src); err != nil {
				return err
			}
			pending = ""
			s.prompt()
		}
	}
}

// readFlags takes the folders, which differ from run to run, and returns the other flags.
func (s *session) readFlags(flags []string) string {
	var others []string
	for i := 0; i+1 < len(flags); i += 2 {
		namespace, path, found := strings.Cut(flags[i+1], ":")
		switch {
		case flags[i] != "-R":
			others = append(others, flags[i], flags[i+1])
		case found:
			s.loadPath = s.loadPath.With(compiler.LoadDir{Namespace: namespace, Path: path})
		default:
			s.loadPath = s.loadPath.With(compiler.LoadDir{Path: flags[i+1]})
		}
	}
	return strings.Join(others, " ")
}

func (s *session) start(q question, realChecker string, flags []string) (refusal string) {
	if realChecker == "" {
		return s.tape.answer(q).printed
	}
	var err error
	if s.real, err = process.Start(context.Background(), process.Config{Program: realChecker, Args: flags}); err != nil {
		refused, _ := errors.AsType[*process.StartError](err)
		refusal = "[error-0-0]" + refused.Message + "\n"
	}
	s.tape.add(q, answer{stays, refusal})
	return refusal
}

func (s *session) prompt() {
	fmt.Fprintf(s.out, "[%d|%s]>\n", len(s.states)-1, s.mode)
	_ = s.out.Flush()
}

func (s *session) handle(src *source.Source) error {
	sentence := src.Sentences[0]
	text := src.Slice(sentence.Span)
	_, argument, _ := strings.Cut(strings.TrimSuffix(text, "."), " ")
	switch {
	case sentence.Head == "undo":
		depth, _ := strconv.Atoi(argument)
		if s.states = s.states[:depth+1]; s.real != nil {
			return s.real.Undo(depth)
		}
	case sentence.Head == "pragma" && !option.MatchString(text) && !strings.Contains(text, "="):
		s.pragma(argument)
	default:
		return s.sentence(src, question{s.state(), text, s.loaded(src, s.loadPath, map[string]bool{})})
	}
	return nil
}

func (s *session) state() string { return s.states[len(s.states)-1] }

func (s *session) pragma(name string) {
	switch name {
	case "Proofs:weak":
		s.mode = "weakcheck"
	case "Proofs:check":
		s.mode = "check"
	case "verbose":
		// After a declaration they are the pending obligations. A failure to record them shows as a missing answer.
		_ = s.recordGoals()
		fmt.Fprint(s.out, s.tape.answer(question{state: s.state(), text: goalsQuestion}).printed)
	case "noop":
		// This follows an interrupt, which may have come too late to be used.
		select {
		case <-s.interrupts:
		default:
		}
	case "silent", "Goals:printall":
	default:
		fmt.Fprintf(s.out, "[W]+ unknown pragma: `%s'\n", name)
	}
}

func (s *session) sentence(src *source.Source, q question) error {
	var a answer
	var err error
	switch {
	case s.real != nil:
		if a, err = s.record(q); err != nil {
			return err
		}
	case option.MatchString(q.text) && !s.tape.has(q):
		a.effect = advances // ecls resets an option before it undoes it, in whatever state it happens to be.
	default:
		if a = s.tape.answer(q); a.effect == hangs {
			<-s.interrupts
		}
	}
	if a.effect == hangs {
		a.printed = "[error-0-0]interrupted\n"
	}
	fmt.Fprint(s.out, s.folders(true).Replace(a.printed))
	if a.effect != advances {
		return nil
	}
	// A query changes nothing, and ecls does not always send it again.
	if src.Sentences[0].Kind == source.Query {
		s.states = append(s.states, s.state())
		return nil
	}
	s.states = append(s.states, digest(q.key()))
	// Recording does not wait to be asked, since that depends on which worker gets to a step first.
	if src.Sentences[0].Kind == source.Declaration {
		return nil
	}
	return s.recordGoals()
}

func (s *session) record(q question) (answer, error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	before, a := s.real.State(), answer{effect: stays}
	reply, err := s.real.Run(ctx, q.text)
	switch {
	case s.real.Broken():
		return a, err
	case err != nil:
		a.effect = hangs
	case reply.State > before:
		a.effect = advances
	}
	a.printed = s.portable(reply.Printed)
	s.tape.add(q, a)
	return a, nil
}

func (s *session) recordGoals() error {
	q := question{state: s.state(), text: goalsQuestion}
	if s.real == nil || s.tape.has(q) {
		return nil
	}
	goals, err := s.real.Goals(context.Background())
	if err == nil {
		s.tape.add(q, answer{stays, s.portable(goals + "\n")})
	}
	return err
}

func (s *session) portable(printed string) string {
	printed = s.folders(false).Replace(padding.ReplaceAllString(framing.ReplaceAllString(printed, ""), ""))
	if printed = strings.TrimRight(libraryPath.ReplaceAllString(printed, "theories/"), "\n"); printed == "" {
		return ""
	}
	return printed + "\n"
}

// folders replaces this run's folders by placeholders, or the other way round.
func (s *session) folders(restore bool) *strings.Replacer {
	var pairs []string
	for i, dir := range s.loadPath.Dirs {
		if placeholder := fmt.Sprintf("$DIR%d/", i); restore {
			pairs = append(pairs, placeholder, dir.Path+"/")
		} else {
			pairs = append(pairs, dir.Path+"/", placeholder)
		}
	}
	return strings.NewReplacer(pairs...)
}

// loaded returns the text of the project's files that src requires.
func (s *session) loaded(src *source.Source, path compiler.LoadPath, seen map[string]bool) string {
	text := ""
	for _, sentence := range src.Sentences {
		for _, require := range src.Requires(sentence) {
			if theory, ok := path.Resolve(require.Namespace, require.Name); ok && !seen[theory.File] {
				seen[theory.File] = true
				content, _ := os.ReadFile(theory.File)
				text += string(content) + s.loaded(source.New(string(content)), path.Inside(theory), seen)
			}
		}
	}
	return text
}
