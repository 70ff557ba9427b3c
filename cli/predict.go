package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"manetsim/levels"
	"manetsim/levels/document"
)

type predictOptions struct {
	levelOptions
	json bool
	// Short ways to set the keys of the same names in the table [predict].
	predictor, horizon, steps, noise string
}

func (p *program) predictCommands() []*cobra.Command {
	var o predictOptions
	cmd := &cobra.Command{
		Use:   "predict [LEVEL]",
		Short: "Measure how well mobility predictors forecast a level's movement",
		Long: `Measure how well mobility predictors forecast a level's movement. No network is simulated.
LEVEL is a file or the name of a built-in level.

With a horizon of 5s, each predictor is told every 5 s where the nodes are, and it forecasts where
they will be 5 s later. The results are errors, so lower is better.`,
		Example: `  manetsim predict demo --horizon 10s --steps 1000
  manetsim predict --movement scen.tcl --duration 900s --noise 5 --json
  manetsim predict demo --predictor-lib ./mine.so`,
		Args: argumentCount(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error { return p.predict(cmd.Context(), args, &o) },
	}
	o.registerMovement(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.predictor, "predictor", "", "score only the predictor `NAME`: constant-velocity, constant-acceleration, kalman, markov or lib:NAME")
	flags.StringVar(&o.horizon, "horizon", "", "forecast this much `TIME` ahead (default 5s)")
	flags.StringVar(&o.steps, "steps", "", "score `N` forecasts, and ignore the level's duration")
	flags.StringVar(&o.noise, "noise", "", "add a GPS error with a standard deviation of this many `METRES`")
	flags.BoolVar(&o.json, "json", false, "print the results as one JSON object")
	completeFlag(cmd, "predictor", []string{"all", "constant-velocity", "constant-acceleration", "kalman", "markov"})
	return []*cobra.Command{cmd}
}

// registerMovement adds a level's flags, except those about its network, which would have no effect here.
func (o *predictOptions) registerMovement(cmd *cobra.Command) {
	all := &cobra.Command{}
	o.register(all, &program{})
	for _, name := range []string{"seed", "duration", "preset", "movement", "set"} {
		cmd.Flags().AddFlag(all.Flag(name))
	}
	cmd.ValidArgsFunction = all.ValidArgsFunction
}

// predictReport is the output of predict --json.
type predictReport struct {
	Level string `json:"level"`
	Seed  uint64 `json:"seed"`
	*levels.Scores
}

func (p *program) predict(ctx context.Context, args []string, o *predictOptions) error {
	source, err := o.source(args)
	for _, flag := range [][2]string{{"predictor", o.predictor}, {"horizon", o.horizon}, {"steps", o.steps}, {"noise", o.noise}} {
		name, value := flag[0], flag[1]
		if err == nil && value != "" {
			source, err = source.With("predict."+name, document.ParseValue(value, document.Origin{Source: fmt.Sprintf("--%s %s", name, value)}))
		}
	}
	if err != nil {
		return err
	}
	level, err := source.Resolve(p.protocols)
	if err != nil {
		return err
	}
	scores, err := levels.Score(ctx, level)
	switch {
	case err != nil:
		return err
	case o.json:
		return p.printJSON(predictReport{level.Name, level.Seed, scores})
	}
	return p.printScores(level, scores)
}

func (p *program) printScores(level *levels.Level, scores *levels.Scores) error {
	rangeMetres, _ := level.Radio.Ranges()
	rows := [][]string{
		{fmt.Sprintf("%s: seed %d, %s, range %.0f m", cmp.Or(level.Name, "Unnamed level"), level.Seed, plural(scores.Nodes, "node"), rangeMetres)},
		{fmt.Sprintf("%s, each %v ahead, with %g m of GPS noise", plural(scores.Steps, "forecast"), level.Predict.Horizon, level.Predict.Noise)},
		{},
		{"Predictor", "Distance error", "Wrong link states (IPLS)", "Wrong link changes (IPLC)"},
	}
	for _, a := range scores.Accuracies {
		rows = append(rows, []string{string(a.Predictor), scaled(a.DistanceErrorM, 1, "%.2f m"), scaled(a.IPLS, 1, "%.4f"), scaled(a.IPLC, 1, "%.4f")})
	}
	return p.printTable(rows)
}
