package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"

	"manetsim/netstack"
	"manetsim/study/internal/store"
	"manetsim/study/internal/worker"
)

// WorkerCommand is the argument with which a study starts copies of its own program. That program
// must pass the arguments after it to Work, as package cli does.
const WorkerCommand = "study-worker"

// Program is what does the runs. A result is reused only by exactly the same program.
type Program struct {
	Protocols netstack.Protocols
	// Name and Version are for the report and for the commands that repeat runs.
	Name, Version string
	// Libraries are the files of any code that the executable has loaded, and Flags what made it do so.
	Libraries, Flags []string
}

// checkNotWorker stops a program that ignores WorkerCommand from starting copies of itself without end.
func checkNotWorker() error {
	if len(os.Args) > 1 && os.Args[1] == WorkerCommand {
		return fmt.Errorf("a program that calls study.Run must call study.Work when its first argument is %s", WorkerCommand)
	}
	return nil
}

// installation is a program whose files have been found and read.
type installation struct {
	Program
	executable string
	store      store.Store
}

func (p Program) locate(dir string) (installation, error) {
	executable, err := os.Executable()
	if err != nil {
		return installation{}, fmt.Errorf("the program cannot find its own file, which it needs in order to recognise its earlier results: %w", err)
	}
	digest, err := store.Identify(append([]string{executable}, p.Libraries...)...)
	return installation{p, executable, store.Store{Dir: dir, Program: digest}}, err
}

// workerCommand makes an executable call Work for the study in a folder.
func (in installation) workerCommand(executable, dir string, more ...string) []string {
	return slices.Concat([]string{executable, WorkerCommand}, in.Flags, []string{"--", dir, in.store.Program}, more)
}

func (in installation) pool(jobs int) worker.Pool {
	return worker.Pool{Command: in.workerCommand(in.executable, in.store.Dir), Jobs: jobs}
}

// Work does runs in a process that a study has started, on this machine or through Slurm.
func Work(ctx context.Context, program Program, args []string) error {
	const ofWorker, ofTask = 2, 4
	if len(args) != ofWorker && len(args) != ofTask {
		return errors.New("this command is started by 'manetsim study' and is not meant to be typed")
	}
	in, err := program.locate(args[0])
	if err == nil && in.store.Program != args[1] {
		err = errors.New("the program, or a library that it loads, was changed while the study ran")
	}
	if len(args) == ofWorker {
		return worker.Serve(ctx, os.Stdin, os.Stdout, func(ctx context.Context, run store.Run) error {
			if err != nil {
				return err
			}
			return in.store.Do(ctx, run, program.Protocols)
		})
	}
	task, errTask := strconv.Atoi(args[3])
	if err = errors.Join(err, errTask); err != nil {
		return err
	}
	return in.runTask(ctx, args[2], task)
}
