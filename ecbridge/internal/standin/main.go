// Command standin is test equipment: it plays EasyCrypt from a recording, or makes that recording
// by passing everything on to the real one. The product never uses it.
//
// Answers are kept by checker state and sentence, so they do not depend on which checker of the
// pool asks, or in what order. Only undo and named pragmas are modelled and not recorded.
package main

import (
	"flag"
	"fmt"
	"log"
	"os/exec"
	"strings"
)

func main() {
	file := flag.String("recording", "", "the recording")
	missing := flag.String("missing", "", "where to list the questions that have no answer")
	realChecker := flag.String("real", "", "record the answers of this EasyCrypt")
	tidy := flag.Bool("tidy", false, "sort the recordings that are named, and drop repeated answers")
	flag.Parse()

	var err error
	switch {
	case *tidy:
		err = tidyRecordings(flag.Args())
	case flag.Arg(0) == "config":
		err = config(openRecording(*file, *missing), *realChecker)
	default:
		err = serve(openRecording(*file, *missing), *realChecker, flag.Args()[2:])
	}
	if err != nil {
		log.Fatal(err)
	}
}

// config keeps the lines that name nothing on the machine that recorded them.
func config(tape *recording, realChecker string) error {
	question := question{state: "-", text: "config"}
	if realChecker == "" {
		fmt.Print(tape.answer(question).printed)
		return nil
	}
	output, err := exec.Command(realChecker, "config").CombinedOutput()
	kept := ""
	for line := range strings.Lines(string(output)) {
		if strings.HasPrefix(line, "git-hash:") || strings.HasPrefix(line, "known provers:") {
			kept += line
		}
	}
	fmt.Print(kept)
	tape.add(question, answer{effect: stays, printed: kept})
	return err
}
