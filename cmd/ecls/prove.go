package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/disk"
	"ecls/internal/sourcefile"
)

// proveFlags say what to search for.
type proveFlags struct {
	agent          string
	repair         bool
	goal, minimize string
}

func newProveCommand(common *commonFlags) *cobra.Command {
	command := &cobra.Command{
		Use:   "prove FILE [LEMMA...]",
		Short: "Search for proofs",
		Long: "Prove the named lemmas, or all that are admitted, empty or failing.\n" +
			"A LEMMA is a name, a qualified name or a line number. The result is a diff, unless --write is given.",
		Example: "  ecls prove Game.ec\n  ecls prove Game.ec hop1 --agent anthropic --budget 10m --write\n  ecls prove Game.ec --goal 42",
		Args:    cobra.MinimumNArgs(1),
	}
	var f proveFlags
	flags := command.Flags()
	flags.StringVar(&f.agent, "agent", "", "the agent's `NAME`, or several joined by commas (default from the settings, else builtin)")
	flags.BoolVar(&f.repair, "repair", false, "keep the steps of each proof that still work")
	flags.StringVar(&f.goal, "goal", "", "only close the goal, or fill the admit, at `LINE[:COL]`")
	flags.StringVar(&f.minimize, "minimize", "", "only reduce the smt call at `LINE[:COL]` to the lemmas that it needs")
	command.MarkFlagsMutuallyExclusive("repair", "goal", "minimize")
	output := registerProofOutput(command)
	address := registerCluster(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		cluster, err := address.connect(command)
		if err != nil {
			return err
		}
		defer cluster.Close(command.Context())
		return withServiceOn(cluster, common, func(service proofService) error {
			defer sayReplaced(command.ErrOrStderr(), service.bridge)
			return f.run(command.Context(), service, output, args[0], args[1:])
		})
	}
	return command
}

// proofService is the search, with the bridge under it.
type proofService struct {
	*agentd.Service
	bridge *ecbridge.Bridge
}

// withService runs f with a service whose checkers end when f returns.
func withService(common *commonFlags, f func(proofService) error) error {
	return withServiceOn(nil, common, f)
}

func withServiceOn(cluster *agentd.Cluster, common *commonFlags, f func(proofService) error) error {
	options, user, err := common.load()
	if err != nil {
		return err
	}
	bridge := ecbridge.New(options)
	defer bridge.Close()
	return f(proofService{agentd.New(agentd.Options{Bridge: bridge, Settings: user, Log: options.Log, Cluster: cluster}), bridge})
}

func (f proveFlags) run(ctx context.Context, service proofService, output *proofOutput, name string, lemmas []string) error {
	if !isSource(name) {
		return fmt.Errorf("%s is not an EasyCrypt file: its name must end in .ec or .eca", name)
	}
	file, err := sourcefile.Read(name)
	if err != nil {
		return err
	}
	path := disk.Abs(name)
	if err := service.CheckAgent(f.agent); err != nil {
		return err
	}
	output.begin(file)
	src := compiler.NewSource(file.Text)
	offsets, err := f.targets(ctx, service, output, path, src, lemmas)
	if err != nil {
		return err
	}
	req := agentd.Request{Path: path, Text: src.Text, Mode: f.mode(), Agent: f.agent, Budget: output.budget.Duration}
	for _, req.Offset = range offsets {
		defer service.Prepare(ctx, req)()
	}
	for i, offset := range offsets {
		// Earlier searches have only changed the text above this one.
		req.Text, req.Offset = output.text, offset+len(output.text)-len(src.Text)
		result := service.Prove(ctx, req, output.progress(i, len(offsets)))
		if !output.add(result) || ctx.Err() != nil {
			break
		}
	}
	if err := output.end(ctx, service.bridge); err != nil || len(offsets) > 0 {
		return err
	}
	return reportOtherErrors(ctx, service.bridge, output, path, src)
}

// reportOtherErrors keeps "nothing to prove" from passing for "nothing is wrong".
func reportOtherErrors(ctx context.Context, bridge *ecbridge.Bridge, output *proofOutput, path string, src *compiler.Source) error {
	report, err := bridge.Check(ctx, path, src)
	if err != nil {
		return err
	}
	for _, d := range report.Diagnostics {
		if d.Severity == compiler.SeverityError {
			fmt.Fprintf(output.command.ErrOrStderr(), "The file has an error on line %d, which `ecls check` explains.\n", src.Lines().Line(d.Span.Start)+1)
			return errFindings
		}
	}
	return nil
}

func (f proveFlags) mode() agentd.Mode {
	switch {
	case f.repair:
		return agentd.ModeRepair
	case f.goal != "":
		return agentd.ModeGoal
	case f.minimize != "":
		return agentd.ModeMinimize
	}
	return agentd.ModeLemma
}

// targets returns the offset of each search, in the order of the file.
func (f proveFlags) targets(ctx context.Context, service proofService, output *proofOutput, path string, src *compiler.Source, lemmas []string) ([]int, error) {
	var proofs []*compiler.Proof
	var err error
	switch place := cmp.Or(f.goal, f.minimize); {
	case place != "" && len(lemmas) > 0:
		return nil, errors.New("--goal and --minimize name a place, so give no lemma with them")
	case place != "":
		offset, err := offsetOfPlace(src, place, f.goal != "")
		return []int{offset}, err
	case len(lemmas) == 0:
		output.status("checking the file")
		proofs, err = service.OpenLemmas(ctx, path, src)
		output.status("")
	}
	for _, lemma := range lemmas {
		proof, notFound := src.FindProof(lemma)
		proofs, err = append(proofs, proof), errors.Join(err, notFound)
	}
	if err != nil {
		return nil, err
	}
	offsets := make([]int, len(proofs))
	for i, proof := range proofs {
		offsets[i] = proof.Start
	}
	slices.Sort(offsets)
	return slices.Compact(offsets), nil
}

// offsetOfPlace reads LINE[:COL]. With no column it is the end of the line's text, or else the start.
func offsetOfPlace(src *compiler.Source, place string, atEnd bool) (int, error) {
	lineText, columnText, hasColumn := strings.Cut(place, ":")
	line, badLine := strconv.Atoi(lineText)
	column, badColumn := strconv.Atoi(columnText)
	if badLine != nil || line < 1 || line > src.Lines().Count() || hasColumn && (badColumn != nil || column < 1) {
		return 0, fmt.Errorf("%q is no place in the file: give LINE or LINE:COL, with a line from 1 to %d", place, src.Lines().Count())
	}
	span := src.Lines().Span(line - 1)
	offset := span.Start + len(src.IndentAt(span.Start))
	if hasColumn {
		offset = src.Lines().Offset(compiler.Position{Line: line - 1, Column: column - 1}, compiler.UTF32)
	} else if atEnd {
		offset = endOfSteps(src, span)
	}
	if src.ProofAt(offset) == nil {
		return 0, fmt.Errorf("there is no proof at %s: give a place inside one", place)
	}
	return offset, nil
}

// endOfSteps is the end of a line's first sentence that admits, or else of its last that leaves the proof open.
func endOfSteps(src *compiler.Source, line compiler.Span) int {
	end := line.Start
	for _, sentence := range src.Sentences[src.CountBefore(line.Start):src.CountBefore(line.End)] {
		if sentence.Admits {
			return sentence.End
		} else if sentence.Kind != compiler.SentenceProofEnd {
			end = sentence.End
		}
	}
	return end
}

// budgetFlag is a duration, in seconds if it has no unit.
type budgetFlag struct{ time.Duration }

func (b *budgetFlag) Type() string { return "DURATION" }

func (b *budgetFlag) String() string {
	if b.Duration == 0 {
		return ""
	}
	return b.Duration.String()
}

func (b *budgetFlag) Set(value string) (err error) {
	if b.Duration, err = time.ParseDuration(value); err != nil {
		b.Duration, err = time.ParseDuration(value + "s")
	}
	if err != nil || b.Duration <= 0 {
		return errors.New("write a time such as 90s or 10m")
	}
	return nil
}
