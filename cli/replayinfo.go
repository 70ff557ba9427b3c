package cli

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"manetsim/levels/document"
	"manetsim/predictors"
	"manetsim/replay"
)

func (p *program) infoCommand() *cobra.Command {
	var level, events, asJSON bool
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Describe a replay, or print its level, events or results, without running it",
		Example: `  manetsim replay info demo.replay
  manetsim replay info demo.replay --level > demo.toml
  manetsim replay info demo.replay --events | grep dropped`,
		Args: argumentCount(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			r, err := replay.Open(args[0])
			switch {
			case err != nil:
				return err
			case level:
				_, err = p.stdout.Write(r.LevelText)
				return err
			case events:
				return p.printEvents(r)
			case asJSON:
				return p.printJSON(r.Result)
			}
			return p.printInfo(r)
		},
	}
	cmd.Flags().BoolVar(&level, "level", false, "print the level, with every default written out")
	cmd.Flags().BoolVar(&events, "events", false, "print the events, one on each line")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the recorded results as JSON")
	cmd.MarkFlagsMutuallyExclusive("level", "events", "json")
	return cmd
}

func (p *program) printEvents(r *replay.Replay) error {
	out := bufio.NewWriter(p.stdout)
	for e, err := range r.Events() {
		if err == nil {
			_, err = fmt.Fprintln(out, e)
		}
		if err != nil {
			return err
		}
	}
	return out.Flush()
}

func (p *program) printInfo(r *replay.Replay) error {
	rows := [][]string{
		{"Level", r.Setting("name")},
		{"Protocol", r.Setting("routing.protocol")},
		{"Preset", r.Setting("preset")},
		{"Seed", r.Setting("seed")},
		{"Nodes", fmt.Sprint(r.Result.Nodes)},
		{"Recorded", fmt.Sprintf("%v of %s", r.End, r.Setting("duration"))},
		{"Events", fmt.Sprint(r.EventCount)},
		{"User's commands", fmt.Sprint(len(r.Commands))},
	}
	if library, needed := predictors.Name(r.Setting("routing." + r.Setting("routing.protocol") + ".predictor")).Library(); needed {
		rows = slices.Insert(rows, 2, []string{"Needs", "the predictor library " + library + "; give it with --predictor-lib"})
	}
	const mostCommandsShown = 20
	for _, c := range r.Commands[:min(len(r.Commands), mostCommandsShown)] {
		rows = append(rows, []string{"", document.Encode(c).String()})
	}
	return p.printTable(append(rows, summaryRows(r.Result, true)...))
}
