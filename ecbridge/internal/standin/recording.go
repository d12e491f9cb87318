package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"
)

// A recording is a txtar archive with a file for each answer:
//
//	-- STATE QUESTION EFFECT --
//	> the sentence
//	what EasyCrypt printed

// effect is what a sentence did to the checker.
type effect string

const (
	advances effect = "advances"
	stays    effect = "stays"
	// hangs means that the sentence was interrupted before it gave an answer.
	hangs effect = "hangs"
)

type question struct {
	state, text string
	// files is the content of the project's own files that the sentence loads.
	files string
}

func (q question) key() string { return q.state + " " + digest(q.text+q.files) }

func digest(text string) string { return fmt.Sprintf("%.5x", sha256.Sum256([]byte(text))) }

type answer struct {
	effect  effect
	printed string
}

type recording struct {
	path, missing string
	files         map[string]txtar.File
}

func openRecording(path, missing string) *recording {
	r := &recording{path, missing, map[string]txtar.File{}}
	content, _ := os.ReadFile(path) // Without a recording, every answer is missing.
	for _, file := range txtar.Parse(content).Files {
		at := strings.LastIndexByte(file.Name, ' ')
		if _, known := r.files[file.Name[:at]]; !known || effect(file.Name[at+1:]) != hangs {
			r.files[file.Name[:at]] = file
		}
	}
	return r
}

func (r *recording) has(q question) bool {
	_, ok := r.files[q.key()]
	return ok
}

func (r *recording) answer(q question) answer {
	file, ok := r.files[q.key()]
	if !ok && strings.HasPrefix(q.text, "print ") {
		file, ok = r.elsewhere(q)
	}
	if !ok {
		appendTo(r.missing, []byte(q.key()+" "+q.text+"\n"))
		return answer{stays, "[error-0-0]the recording has no answer\n"}
	}
	_, printed, _ := strings.Cut(string(file.Data), "\n")
	return answer{effect(file.Name[strings.LastIndexByte(file.Name, ' ')+1:]), printed}
}

// elsewhere finds the answer that a question got in other states, if it was always the same.
// ecls prints a name once for a whole proof, in whichever of its states needs it first.
func (r *recording) elsewhere(q question) (found txtar.File, ok bool) {
	anyState := strings.TrimPrefix(q.key(), q.state)
	for key, file := range r.files {
		if !strings.HasSuffix(key, anyState) {
			continue
		}
		if ok && !bytes.Equal(file.Data, found.Data) {
			return txtar.File{}, false
		}
		found, ok = file, true
	}
	return found, ok
}

// add appends in one write, since several checkers record at once.
func (r *recording) add(q question, a answer) {
	if known, ok := r.files[q.key()]; ok && !strings.HasSuffix(known.Name, string(hangs)) {
		return
	}
	file := txtar.File{
		Name: q.key() + " " + string(a.effect),
		Data: fmt.Appendf(nil, "> %.100s\n%s", strings.Join(strings.Fields(q.text), " "), a.printed),
	}
	r.files[q.key()] = file
	appendTo(r.path, txtar.Format(&txtar.Archive{Files: []txtar.File{file}}))
}

func appendTo(path string, content []byte) {
	file, err := os.OpenFile(path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err == nil {
		defer file.Close()
		_, err = file.Write(content)
	}
	if err != nil {
		log.Print(err)
	}
}

func tidyRecordings(paths []string) error {
	for _, path := range paths {
		files := openRecording(path, "").files
		archive := &txtar.Archive{Comment: []byte("Answers of the real EasyCrypt, written by `make record`. Do not edit.\n")}
		for _, key := range slices.Sorted(maps.Keys(files)) {
			archive.Files = append(archive.Files, files[key])
		}
		if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
			return err
		}
	}
	return nil
}
