package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/sourcefile"
	"ecls/internal/terminal"
)

func newGoalsCommand(common *commonFlags) *cobra.Command {
	var tactic string
	var format *string
	command := &cobra.Command{
		Use:   "goals FILE:LINE[:COL]",
		Short: "Show the goals and the usable lemmas at a place in a proof",
		Long: "Show the state after every sentence that ends at or before the place, and inside a chain after every `;` before it.\n" +
			"Without a column, the place is the end of the line. The exit status is 1 if a step of that proof fails on the way.",
		Example: "  ecls goals Game.ec:63\n  ecls goals Game.ec:63 --try 'inline *' --format json",
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one place, as in `ecls goals Game.ec:63`")
			}
			return runGoals(command, common, args[0], tactic, *format)
		},
	}
	format = formatFlag(command, "text", "json")
	command.Flags().StringVar(&tactic, "try", "", "preview `TACTIC` there, without changing the file")
	return command
}

func runGoals(command *cobra.Command, common *commonFlags, place, tactic, format string) error {
	path, src, offset, err := readPlace(place)
	if err != nil {
		return err
	}
	options, _, err := common.load()
	if err != nil {
		return err
	}
	bridge := ecbridge.New(options)
	defer bridge.Close()
	session := bridge.Session(path, src)
	defer session.Close()

	ctx := command.Context()
	state, err := compiler.CompileAt(ctx, bridge.File(ctx, path, src), offset, session.At, compiler.CompileOptions{Resources: true, Try: tactic})
	if err != nil {
		return err
	}
	if format == "json" {
		err = printResult(command.OutOrStdout(), state, bridge)
	} else {
		sayReplaced(command.ErrOrStderr(), bridge)
		_, err = fmt.Fprint(command.OutOrStdout(), terminal.Safe(state.Text()))
	}
	if err == nil && state.Failure != nil {
		return errFindings
	}
	return err
}

// readPlace reads the file of FILE:LINE[:COL], and finds the offset. The file's name may hold colons.
func readPlace(place string) (path string, src *compiler.Source, offset int, err error) {
	path, numbers := splitPlace(place)
	if len(numbers) == 0 || numbers[0] < 1 || numbers[len(numbers)-1] < 1 {
		return "", nil, 0, fmt.Errorf("%q is not a place: write FILE:LINE or FILE:LINE:COL, counting from 1", place)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return "", nil, 0, fmt.Errorf("%s is a folder: name a file in it", path)
	}
	if _, err := sourceFiles([]string{path}); err != nil {
		return "", nil, 0, err
	}
	file, err := sourcefile.Read(path)
	if err != nil {
		return "", nil, 0, err
	}
	src = compiler.NewSource(file.Text)
	lines := src.Lines()
	if numbers[0] > lines.Count() {
		return "", nil, 0, fmt.Errorf("%s has no line %d: its last is %d", path, numbers[0], lines.Line(max(len(src.Text)-1, 0))+1)
	}
	if len(numbers) == 1 {
		return path, src, lines.Span(numbers[0] - 1).End, nil
	}
	return path, src, lines.Offset(compiler.Position{Line: numbers[0] - 1, Column: numbers[1] - 1}, compiler.UTF32), nil
}

func splitPlace(place string) (path string, numbers []int) {
	for path = place; len(numbers) < 2; {
		colon := strings.LastIndexByte(path, ':')
		number, err := strconv.Atoi(path[colon+1:])
		if colon < 0 || err != nil {
			break
		}
		path, numbers = path[:colon], append([]int{number}, numbers...)
	}
	return path, numbers
}
