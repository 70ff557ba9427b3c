package study

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"manetsim/levels/files"
	"manetsim/study/internal/shell"
	"manetsim/study/internal/slurm"
	"manetsim/study/internal/store"
)

// Slurm says how runs are submitted to a cluster, whose nodes must see the study's folder.
type Slurm struct {
	Partition, TimeLimit string   // empty for the cluster's default
	Options              []string // more arguments for sbatch
	MostTasks            int      // in the array; 0 for as many as the cluster allows
}

// ownOptions are those of sbatch that the study depends on.
var ownOptions = regexp.MustCompile(`^(-[aD]|--(array|chdir|wrap)\b|(-W|--wait)$)`)

func (s *Slurm) check() error {
	for _, option := range s.Options {
		if !strings.HasPrefix(option, "-") {
			return fmt.Errorf("%q is not an option of sbatch; write each as one word, such as --mem=2G", option)
		}
		if ownOptions.MatchString(option) {
			return fmt.Errorf("sbatch's %s is set by the study itself, so leave it out", option)
		}
	}
	return nil
}

// batch is the work of one job. Its folder, under slurm/, also has a copy of the program, so that
// the nodes can reach it and a rebuild does not disturb them, and what the tasks print.
type batch struct {
	Runs     []store.Run
	Tasks    int // task i does the runs i, i + Tasks, ...
	Program  string
	Clusters slurm.Clusters
}

// The files of a batch's folder. jobFile holds the job's number, from when sbatch has answered.
const batchFile, programFile, scriptFile, jobFile = "batch.json", "program", "job.sh", "job.txt"

func failureFile(folder string, run store.Run) string { return path.Join(folder, run.Key()+".failed") }
func logFile(folder string, task int) string          { return fmt.Sprintf("%s/task-%d.log", folder, task) }
func startedFile(folder string, task int) string {
	return fmt.Sprintf("%s/task-%d.started", folder, task)
}

func (in installation) readBatch(folder string) (b batch, err error) {
	name := in.store.Path(path.Join(folder, batchFile))
	data, err := os.ReadFile(name)
	if err == nil {
		err = json.Unmarshal(data, &b)
	}
	if err != nil {
		return b, files.Describe(name, err)
	}
	return b, nil
}

// runOnCluster waits for any job that an earlier call left behind, and submits what is missing then.
func (e *execution) runOnCluster(ctx context.Context, runs []store.Run) (failures, error) {
	if err := e.awaitEarlierJobs(ctx, runs); err != nil {
		return nil, err
	}
	runs = e.collect(nil)
	if len(runs) == 0 {
		return nil, nil
	}
	folder := "slurm/" + strings.ToLower(rand.Text()[:8])
	job, err := e.submit(ctx, runs, folder)
	if err != nil {
		if !errors.Is(err, slurm.ErrLeftRunning) {
			_ = os.RemoveAll(e.store.Path(folder)) // nothing has run in it
		}
		return nil, err
	}
	return e.await(ctx, job, folder, runs)
}

// awaitEarlierJobs recognises a job by the folder that it runs in, whatever its name and cluster.
func (e *execution) awaitEarlierJobs(ctx context.Context, runs []store.Run) error {
	entries, _ := os.ReadDir(e.store.Path("slurm")) // at first there is no such folder
	for _, entry := range entries {
		folder := "slurm/" + entry.Name()
		b, err := e.readBatch(folder)
		if err != nil || !e.has(path.Join(folder, programFile)) {
			continue // it is no batch, or its job is known to have ended
		}
		submitted := e.has(path.Join(folder, jobFile)) // if not, another call may be about to submit it
		job, found, err := b.Clusters.Find(ctx, entry.Name())
		switch {
		case found && b.Program == e.store.Program:
			e.Notify(fmt.Sprintf("waiting for job %s, which an earlier call submitted", job.ID))
			_, err = e.await(ctx, job, folder, runs)
		case err == nil && !found && submitted:
			e.removeProgram(folder)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *execution) has(name string) bool {
	_, err := os.Stat(e.store.Path(name))
	return err == nil
}

// removeProgram is for a job that has ended: a task that is still queued needs the copy.
func (e *execution) removeProgram(folder string) {
	_ = os.Remove(e.store.Path(path.Join(folder, programFile))) // if it stays, it only takes up space
}

func (e *execution) submit(ctx context.Context, runs []store.Run, folder string) (slurm.Job, error) {
	clusters := slurm.ClustersOf(e.Slurm.Options)
	limit, err := clusters.MostTasks(ctx)
	if err != nil {
		return slurm.Job{}, err
	}
	tasks := min(len(runs), max(limit, 1), cmp.Or(e.Slurm.MostTasks, len(runs)))
	if err := e.writeBatch(folder, batch{runs, tasks, e.store.Program, clusters}); err != nil {
		return slurm.Job{}, err
	}
	workDir, err := filepath.Abs(e.store.Path(folder))
	if err != nil {
		return slurm.Job{}, err
	}
	log := filepath.Join(strings.ReplaceAll(workDir, "%", "%%"), "task-%a.log")
	if limit == 0 {
		log = filepath.Join(filepath.Dir(log), "task-0.log") // outside an array, %a is 4294967294
	}
	options := []string{"--job-name=manetsim-" + path.Base(folder), "--chdir=" + workDir, "--output=" + log}
	array := fmt.Sprintf("--array=0-%d", tasks-1)
	if limit > 0 && e.Jobs > 0 {
		options = append(options, fmt.Sprintf("%s%%%d", array, e.Jobs))
	} else if limit > 0 {
		options = append(options, array)
	}
	if e.Slurm.Partition != "" {
		options = append(options, "--partition="+e.Slurm.Partition)
	}
	if e.Slurm.TimeLimit != "" {
		options = append(options, "--time="+e.Slurm.TimeLimit)
	}
	job, err := slurm.Submit(ctx, filepath.Join(workDir, scriptFile), slices.Concat(options, e.Slurm.Options)...)
	if err == nil {
		_ = e.store.Write(path.Join(folder, jobFile), []byte(job.ID+"\n")) // the job is found without it
		e.Notify(fmt.Sprintf("submitted job %s (number of tasks: %d; most runs in one task: %d)", job.ID, tasks, (len(runs)+tasks-1)/tasks))
	}
	return job, err
}

func (e *execution) writeBatch(folder string, b batch) error {
	program, err := os.ReadFile(e.executable)
	if err != nil {
		return files.Describe(e.executable, err)
	}
	list, _ := json.Marshal(b) // it is strings and numbers
	// No name from a user's file is in the script, and it runs in the batch's folder.
	script := fmt.Sprintf("#!/bin/sh\nexec %s \"${SLURM_ARRAY_TASK_ID:-0}\"\n", shell.Join(e.workerCommand("./"+programFile, "../..", folder)...))
	for name, data := range map[string][]byte{programFile: program, batchFile: list, scriptFile: []byte(script)} {
		if err := e.store.Write(path.Join(folder, name), data); err != nil {
			return err
		}
	}
	return os.Chmod(e.store.Path(path.Join(folder, programFile)), 0o755)
}

// ordinaryWait matches the reasons for waiting that pass by themselves.
var ordinaryWait = regexp.MustCompile(`^(None|Priority|Resources|JobArrayTaskLimit|Prolog|Cleaning|)$`)

// await waits for a job and says why any of its runs did not finish.
func (e *execution) await(ctx context.Context, job slurm.Job, folder string, runs []store.Run) (failures, error) {
	told := map[string]bool{}
	states, err := job.Wait(ctx, func(reason string) {
		if !told[reason] && !ordinaryWait.MatchString(reason) {
			told[reason] = true
			e.Notify(fmt.Sprintf("job %s: %s", job.ID, reason))
		}
		e.Progress(e.store.Count(runs), len(runs))
	})
	if !errors.Is(err, slurm.ErrLeftRunning) {
		e.removeProgram(folder)
	}
	if err != nil {
		return nil, err
	}
	return e.collectFailures(job, folder, states), nil
}

// runTask does one task's share of a batch.
func (in installation) runTask(ctx context.Context, folder string, task int) error {
	b, err := in.readBatch(folder)
	if err == nil {
		err = in.store.Write(startedFile(folder, task), nil)
	}
	if err != nil {
		return err
	}
	var runs []store.Run
	for i, run := range b.Runs {
		// A task that Slurm starts again has done some already.
		if i%max(b.Tasks, 1) == task && in.store.Load(run) == nil {
			runs = append(runs, run)
		}
	}
	pool := in.pool(1)
	pool.Printed = func(line string) { fmt.Println(line) }
	pool.Ended = func(run store.Run, failure string) error {
		if failure == "" {
			return nil
		}
		return in.store.Write(failureFile(folder, run), []byte(failure))
	}
	return pool.Run(ctx, runs)
}
