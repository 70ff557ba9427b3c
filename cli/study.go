package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"manetsim/study"
)

type studyOptions struct {
	study.Options
	onCluster bool
	slurm     study.Slurm
}

func (p *program) studyCommands() []*cobra.Command {
	var o studyOptions
	cmd := &cobra.Command{
		Use:   "study STUDY --out DIR",
		Short: "Run a level with many settings and seeds, and write a report with plots",
		Long: `Run a level with many settings and seeds. This writes CSV files, plots with confidence intervals,
and report.html to DIR. STUDY is a file or the name of a built-in study.

Finished runs are kept in DIR. If you stop a study and give the same command again, it does only
the runs that are missing.`,
		Example: `  manetsim study classic --out classic --seeds 10
  manetsim study mine.toml --out results --jobs 4
  manetsim study mine.toml --out results --slurm --partition short --time 30 --sbatch=--mem=1G`,
		Args: argumentCount(1, 1),
		ValidArgsFunction: func(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
			for _, builtin := range study.Builtins() {
				names = append(names, builtin.Name)
			}
			return names, cobra.ShellCompDirectiveDefault
		},
		RunE:              func(cmd *cobra.Command, args []string) error { return p.study(cmd, args[0], &o) },
		PersistentPostRun: leaveLibraryToWorkers,
	}
	flags := cmd.Flags()
	flags.StringVar(&o.Dir, "out", "", "write the results to the folder `DIR`")
	flags.IntVar(&o.Seeds, "seeds", 0, "run `N` seeds, instead of the number in the study")
	flags.IntVar(&o.Jobs, "jobs", 0, "do `N` runs at a time (default: one for each core; with --slurm, no limit)")
	flags.BoolVar(&o.onCluster, "slurm", false, "submit the runs to Slurm as a job array, and wait; the cluster's nodes must have access to DIR")
	flags.StringVar(&o.slurm.Partition, "partition", "", "with --slurm, use the partition `NAME`")
	flags.StringVar(&o.slurm.TimeLimit, "time", "", "with --slurm, give each task this time `LIMIT`, written as for sbatch")
	flags.IntVar(&o.slurm.MostTasks, "tasks", 0, "with --slurm, share the runs among at most `N` tasks (default: the cluster's limit)")
	flags.StringArrayVar(&o.slurm.Options, "sbatch", nil, "with --slurm, pass one more `OPTION` to sbatch, such as --sbatch=--account=lab")
	return []*cobra.Command{cmd, {
		Use: study.WorkerCommand, Hidden: true, PersistentPostRun: leaveLibraryToWorkers,
		RunE: func(cmd *cobra.Command, args []string) error {
			program, err := p.studyProgram(cmd)
			if err != nil {
				return err
			}
			return study.Work(cmd.Context(), program, args)
		},
	}}
}

// leaveLibraryToWorkers replaces the root's report on --predictor-lib. The runs are in other processes, and
// each checks the library itself, so this process cannot know whether it was used.
func leaveLibraryToWorkers(*cobra.Command, []string) {}

func (o *studyOptions) check(cmd *cobra.Command) error {
	for _, flag := range []struct {
		name  string
		value int
	}{{"seeds", o.Seeds}, {"jobs", o.Jobs}, {"tasks", o.slurm.MostTasks}} {
		if cmd.Flags().Changed(flag.name) && flag.value < 1 {
			return fmt.Errorf("--%s %d: it must be at least 1", flag.name, flag.value)
		}
	}
	for _, name := range []string{"partition", "time", "tasks", "sbatch"} {
		if cmd.Flags().Changed(name) && !o.onCluster {
			return fmt.Errorf("--%s needs --slurm", name)
		}
	}
	if o.Dir == "" {
		return errors.New("a study needs --out DIR, the folder for its results")
	}
	return nil
}

// studyProgram describes this program, with any library that it was told to load.
func (p *program) studyProgram(cmd *cobra.Command) (study.Program, error) {
	program := study.Program{Protocols: p.protocols, Name: os.Args[0], Version: version()}
	if flag := cmd.Flag("predictor-lib"); flag != nil && flag.Changed {
		library, err := filepath.Abs(flag.Value.String())
		program.Libraries, program.Flags = []string{library}, []string{"--" + flag.Name, library}
		return program, err
	}
	return program, nil
}

func (p *program) study(cmd *cobra.Command, name string, o *studyOptions) error {
	program, err := p.studyProgram(cmd)
	if err = errors.Join(err, o.check(cmd)); err != nil {
		return err
	}
	if o.onCluster {
		o.Slurm = &o.slurm
	}
	clearBar := p.followStudy(&o.Options)
	outcome, err := study.Run(cmd.Context(), name, program, o.Options)
	clearBar()
	if outcome == nil {
		if cmd.Context().Err() != nil {
			p.warn("the finished runs are kept; give the same command again to do the rest")
		}
		return err
	}
	rows := outcome.Means
	if outcome.Verdicts != nil {
		rows = slices.Concat(rows, [][]string{nil}, outcome.Verdicts)
	}
	err = errors.Join(err, p.printTable(rows))
	p.warn("%s: %d done now, %d reused; see %s", plural(outcome.Runs, "run"), outcome.Done, outcome.Reused, printable(filepath.Join(o.Dir, "report.html")))
	if len(outcome.Failures) > 0 {
		err = errors.Join(err, failedCheck{errors.New(strings.Join(outcome.Failures, "\n"))})
	}
	return err
}

// followStudy shows a study's messages and its progress.
func (p *program) followStudy(o *study.Options) (clearBar func()) {
	var bar *progressbar.ProgressBar
	clearBar = func() {
		if bar != nil {
			_ = bar.Clear() // a bar that cannot be drawn is no reason to stop
		}
	}
	o.Notify = func(message string) {
		clearBar()
		p.warn("%s", printable(message))
	}
	o.Progress = func(ended, missing int) {
		if bar == nil || bar.GetMax() != missing {
			bar = p.progressBar(int64(missing), "")
		}
		bar.Describe(fmt.Sprintf("%d of %d runs", ended, missing))
		_ = bar.Set(ended)
	}
	return clearBar
}

// studyRows has the name and a line about each built-in study.
func studyRows() (rows [][]string) {
	for _, builtin := range study.Builtins() {
		rows = append(rows, []string{builtin.Name, builtin.About})
	}
	return rows
}
