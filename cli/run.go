package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"manetsim/entities/checks"
	"manetsim/entities/metrics"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/replay"
	"manetsim/world"
)

// output is a file that is written while a run goes on.
type output interface {
	// Commit finishes the file and puts it in place.
	Commit() error
	// Discard leaves whatever was there before. It does nothing after Commit.
	Discard()
}

type runOptions struct {
	levelOptions
	traces      traceOptions
	json, check bool
	record      string
}

func (p *program) runCommand() *cobra.Command {
	var o runOptions
	cmd := &cobra.Command{
		Use:   "run [LEVEL | SCRIPT.tcl [-- ARGUMENTS]]",
		Short: "Simulate a level or an ns-2 script without a window, and print the results",
		Long: `Simulate a level or an ns-2 script without a window, and print the results.
LEVEL is a file or the name of a built-in level. If you leave it out, the demo runs.

To compare protocols on the same movement and traffic, give --protocol several names with commas
between them.

An ns-2 script runs unchanged. It can print and write files, but it cannot start other programs.`,
		Example: `  manetsim run demo --seed 7 --set nodes.0.count=50
  manetsim run demo --protocol aodv,dsdv,lar-zone
  manetsim run mine.toml --check --record mine.replay
  manetsim run wireless.tcl --protocol dsr -- 50 900
  manetsim run --movement scen.tcl --traffic cbr.tcl --preset ns2 --duration 900s --json`,
		Args: levelArgs,
		RunE: func(cmd *cobra.Command, args []string) error { return p.run(cmd.Context(), args, &o) },
	}
	o.register(cmd, p)
	o.traces.register(cmd)
	cmd.Flags().BoolVar(&o.json, "json", false, "print all results as one JSON object, or as a list of objects for several protocols")
	cmd.Flags().BoolVar(&o.check, "check", false, "check for routing loops, mislaid packets and other faults; stop at the first, with exit code 1")
	cmd.Flags().StringVar(&o.record, "record", "", "save the run as a replay in `FILE`")
	return cmd
}

func (p *program) run(ctx context.Context, args []string, o *runOptions) error {
	if o.json && o.terminal != nil {
		o.terminal.Out = p.stderr
	}
	if strings.Contains(o.protocol, ",") {
		return p.compareProtocols(ctx, args, o)
	}
	if o.record != "" && (o.record == o.traces.trace || o.record == o.traces.pcap) {
		return fmt.Errorf("--record and a trace both name %s", o.record)
	}
	level, err := p.loadLevel(args, &o.levelOptions)
	if err != nil {
		return err
	}
	releaseMemory := prepareMemory(level)
	player := replay.NewPlayer(replay.Script{Level: level})
	script, err := player.FollowScript()
	if err != nil {
		return err
	}
	var outputs []output
	if script != nil {
		outputs = append(outputs, script)
	}
	result, err := p.simulate(ctx, player, o, outputs...)
	releaseMemory() // printing the results of many nodes takes memory too
	switch {
	case err != nil:
		return err
	case o.json:
		err = p.printJSON(newRunReport(level, result))
	default:
		err = p.printSummary(level, result)
	}
	if err == nil && script != nil {
		err = script.Err()
		if err == nil {
			p.warnOnce(script.Skipped()...)
		}
	}
	return err
}

// simulate runs a level and writes the files that were asked for. If the run stops early, they end there.
func (p *program) simulate(ctx context.Context, player *replay.Player, o *runOptions, outputs ...output) (*metrics.Result, error) {
	traces, err := o.traces.attach(player.Run)
	outputs = append(outputs, traces...)
	defer func() {
		for _, out := range outputs {
			out.Discard()
		}
	}()
	if err == nil && o.record != "" {
		var recorder *replay.Recorder
		if recorder, err = replay.Record(player, o.record); err == nil {
			outputs = append(outputs, recorder)
		}
	}
	if err != nil {
		return nil, err
	}
	var checker *checks.Checker
	if o.check {
		checker = checks.Watch(player.Simulation)
	}

	done := p.showProgress(player.Run)
	stopped := player.Finish(ctx)
	done()
	if checker != nil && checker.Err() != nil {
		stopped = failedCheck{checker.Err()}
	}
	if player.Network().World().Halted() && o.record != "" {
		// The checker stops inside a tick, and a replay must end on one.
		outputs[len(outputs)-1].Discard()
		outputs = outputs[:len(outputs)-1]
		err = replay.Save(ctx, o.record, player.Script(), player.Now()+world.Nanosecond)
	}
	for _, out := range outputs {
		err = errors.Join(err, out.Commit())
	}
	switch {
	case err != nil:
		return nil, err
	case stopped != nil && o.record != "":
		p.warn("%s holds the run up to %v", o.record, player.Now())
	}
	if stopped != nil {
		return nil, stopped
	}
	result := player.Result()
	p.warnOfIdleFlows(result)
	return result, nil
}

func (p *program) warnOfIdleFlows(result *metrics.Result) {
	idle := 0
	for _, flow := range result.Flows {
		if flow.StartS == nil {
			idle++
		}
	}
	if len(result.Flows) == 0 {
		p.warn("the level has no flows, so no data was sent")
	} else if idle > 0 {
		p.warn("%d of %s never started within %g s", idle, plural(len(result.Flows), "flow"), result.SimulatedS)
	}
}

// compareProtocols runs one level under each of several protocols.
func (p *program) compareProtocols(ctx context.Context, args []string, o *runOptions) error {
	if o.record != "" || o.traces.requested() {
		return errors.New("a recording or a trace holds one run, so it needs a single --protocol")
	}
	if source, err := o.source(args); err == nil && source.IsScript() {
		p.warn("in a comparison a script writes no files, and prints only until its simulation starts")
	}
	var variants []*levels.Level
	for name := range strings.SplitSeq(o.protocol, ",") {
		one := o.levelOptions
		one.protocol = strings.TrimSpace(name)
		if one.protocol == "" {
			return fmt.Errorf("--protocol %s: a name is missing", o.protocol)
		}
		level, err := p.loadLevel(args, &one)
		if err != nil {
			return err
		}
		variants = append(variants, level)
	}
	var reports []runReport
	for _, level := range variants {
		releaseMemory := prepareMemory(level)
		result, err := p.simulate(ctx, replay.NewPlayer(replay.Script{Level: level}), o)
		releaseMemory()
		if err != nil {
			return fmt.Errorf("%s: %w", level.Protocol.Name, err)
		}
		reports = append(reports, newRunReport(level, result))
	}
	if o.json {
		return p.printJSON(reports)
	}
	return p.printComparison(reports)
}

// runReport is the output of run --json.
type runReport struct {
	Level    string          `json:"level"`
	Protocol string          `json:"protocol"`
	Preset   netstack.Preset `json:"preset"`
	Seed     uint64          `json:"seed"`
	*metrics.Result
}

func newRunReport(level *levels.Level, result *metrics.Result) runReport {
	return runReport{level.Name, level.Protocol.Name, level.Preset, level.Seed, result}
}
