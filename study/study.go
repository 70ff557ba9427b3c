// Package study runs a level many times over, with keys varied and seeds paired, and reports the
// results with their intervals. docs/studies.md describes the file and what is written.
package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"manetsim/study/internal/analysis"
	"manetsim/study/internal/plan"
	"manetsim/study/internal/report"
	"manetsim/study/internal/store"
)

// Options says where and how a study is run.
type Options struct {
	Dir   string // for the results; what it holds already is reused
	Seeds int    // replaces the study's number unless it is 0
	Jobs  int    // runs at a time; 0 is one for each core, or on a cluster no limit
	Slurm *Slurm // nil to run on this machine

	// Notify, if set, is given warnings and progress messages.
	Notify func(message string)
	// Progress, if set, is told how many of the missing runs have ended, first with none.
	Progress func(ended, missing int)
}

// Outcome is what a study found, besides the files that it wrote.
type Outcome struct {
	// Runs counts them all; Reused, those that an earlier call had finished; Done, those that this one did.
	Runs, Reused, Done int
	// Failures are lines about the runs that did not finish, with the commands that repeat them.
	Failures []string
	// Means and Verdicts are tables for a terminal.
	Means, Verdicts [][]string
}

// execution is one call of Run.
type execution struct {
	Options
	installation
	plan     *plan.Plan
	settings report.Settings
	runs     [][]analysis.Run // by cell, then seed
	warnings []string
}

// Run checks a study, given as a path or a built-in name, does the runs that the folder lacks and
// writes the results. A run that fails does not give an error; it is listed in the outcome. If the
// study names a metric that no run reports, Run returns both an outcome and an error.
func Run(ctx context.Context, nameOrPath string, program Program, options Options) (*Outcome, error) {
	e, err := newExecution(ctx, nameOrPath, program, options)
	if err == nil {
		err = e.prepare(ctx)
	}
	if err != nil {
		return nil, err
	}
	missing := e.collect(nil)
	outcome := &Outcome{Runs: len(e.runs) * e.plan.Seeds, Reused: e.finished()}
	if len(missing) > 0 {
		e.Notify(fmt.Sprintf("%d of %d runs to do", outcome.Runs-outcome.Reused, outcome.Runs))
		do := e.runHere
		if e.Slurm != nil {
			do = e.runOnCluster
		}
		failures, err := do(ctx, missing)
		if err != nil {
			return nil, err
		}
		e.collect(failures)
	}
	outcome.Done = e.finished() - outcome.Reused
	return e.publish(outcome)
}

func (e *execution) finished() (count int) {
	for _, run := range slices.Concat(e.runs...) {
		if run.Record != nil {
			count++
		}
	}
	return count
}

func newExecution(ctx context.Context, nameOrPath string, program Program, o Options) (*execution, error) {
	if err := checkNotWorker(); err != nil {
		return nil, err
	}
	if o.Jobs < 0 || o.Seeds < 0 || o.Slurm != nil && o.Slurm.MostTasks < 0 {
		return nil, errors.New("the numbers of jobs, seeds and tasks cannot be negative")
	}
	if o.Slurm != nil {
		if err := o.Slurm.check(); err != nil {
			return nil, err
		}
	}
	if o.Notify == nil {
		o.Notify = func(string) {}
	}
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	source, err := open(nameOrPath)
	if err != nil {
		return nil, err
	}
	e := &execution{Options: o}
	if e.plan, err = plan.Read(ctx, source, program.Protocols, o.Seeds); err != nil {
		return nil, err
	}
	e.installation, err = program.locate(o.Dir)
	return e, err
}

// prepare writes each cell's level and lists the runs.
func (e *execution) prepare(ctx context.Context) error {
	var slowing []int
	var ofLevels []string
	for i, cell := range e.plan.Cells {
		level, err := e.plan.Level(cell, e.Protocols)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		file, err := e.store.AddLevel(e.slug(cell), level)
		if err != nil {
			return err
		}
		runs := make([]analysis.Run, e.plan.Seeds)
		for j := range runs {
			runs[j].Run = store.Run{Kind: e.plan.Kind, Level: file, Seed: level.Seed + uint64(j)}
		}
		if cell.IsScript() {
			if err := e.runScriptForEachSeed(ctx, cell, runs); err != nil {
				return err
			}
		}
		for _, warning := range level.Warnings {
			if !slices.Contains(ofLevels, warning) {
				ofLevels = append(ofLevels, warning)
			}
		}
		e.runs = append(e.runs, runs)
		e.settings.Add(level)
		if analysis.SlowsDown(level) {
			slowing = append(slowing, i)
		}
	}
	e.warn(append(ofLevels, analysis.DesignWarnings(e.plan, slowing)...))
	return nil
}

func (e *execution) slug(cell plan.Cell) string {
	return cmp.Or(plan.Slug(e.plan.Describe(cell.Selection())), "level")
}

// runScriptForEachSeed gives each run after the first its own level, because a script's random topology follows the seed.
func (e *execution) runScriptForEachSeed(ctx context.Context, cell plan.Cell, runs []analysis.Run) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(cmp.Or(e.Jobs, runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0)))
	for i := 1; i < len(runs); i++ {
		run := &runs[i].Run
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			level, err := e.plan.LevelOfSeed(cell, run.Seed, e.Protocols)
			if err != nil {
				return fmt.Errorf("%w (with seed %d)", err, run.Seed)
			}
			level.Seed = runs[0].Seed // the run has its own, and levels that are otherwise alike then share a file
			run.Level, err = e.store.AddLevel(e.slug(cell), level)
			return err
		})
	}
	return group.Wait()
}

func (e *execution) warn(warnings []string) {
	e.warnings = append(e.warnings, warnings...)
	for _, warning := range warnings {
		e.Notify("warning: " + warning)
	}
}

// failures has the cause of each run that failed, by its key.
type failures map[string]string

// collect loads the records that are not yet in memory, and returns the runs that have none, each
// once. They are in order of seed, so that cheap and costly ones mix and the time left is a fair guess.
func (e *execution) collect(failed failures) (missing []store.Run) {
	listed := map[string]bool{}
	for seed := range e.plan.Seeds {
		for _, runs := range e.runs {
			run := &runs[seed]
			if run.Record == nil {
				run.Record = e.store.Load(run.Run)
			}
			if run.Record != nil {
				continue
			}
			run.Failure = failed[run.Key()]
			if !listed[run.Key()] {
				listed[run.Key()], missing = true, append(missing, run.Run)
			}
		}
	}
	return missing
}

func (e *execution) runHere(ctx context.Context, runs []store.Run) (failures, error) {
	failed, ended := failures{}, 0
	pool := e.pool(cmp.Or(e.Jobs, runtime.GOMAXPROCS(0)))
	pool.Printed = e.Notify
	pool.Ended = func(run store.Run, failure string) error {
		ended++
		if failure != "" {
			failed[run.Key()] = failure
		}
		e.Progress(ended, len(runs))
		return nil
	}
	e.Progress(0, len(runs))
	return failed, pool.Run(ctx, runs)
}
