package study

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"manetsim/study/internal/slurm"
)

// collectFailures reads why runs failed. If every run finished, it removes the job's folder.
func (e *execution) collectFailures(job slurm.Job, folder string, states map[int]slurm.State) failures {
	b, err := e.readBatch(folder)
	if err != nil {
		return nil // another call waited for the same job, and has cleared up
	}
	failed, causes := failures{}, map[int]string{}
	for i, run := range b.Runs {
		if e.store.Load(run) != nil {
			continue
		}
		task := i % max(b.Tasks, 1)
		if _, known := causes[task]; !known {
			causes[task] = e.whyTaskEnded(folder, task, states[task])
		}
		if failure, err := os.ReadFile(e.store.Path(failureFile(folder, run))); err == nil {
			failed[run.Key()] = string(failure)
		}
	}
	if len(causes) == 0 {
		_ = os.RemoveAll(e.store.Path(folder)) // what is left does no harm
		_ = os.Remove(e.store.Path("slurm"))   // if it is empty
		return nil
	}
	tasks := map[string]int{}
	for _, cause := range causes {
		tasks[cause]++
	}
	delete(tasks, "")
	for _, cause := range slices.Sorted(maps.Keys(tasks)) {
		e.Notify(fmt.Sprintf("job %s: %d of %d tasks %s", job.ID, tasks[cause], b.Tasks, cause))
	}
	e.Notify("the output of the tasks is in " + e.store.Path(folder))
	return failed
}

// What slurmstepd writes to a task's log. It is the only sign of a kill for memory where Slurm has no cgroups.
var (
	timeLimitInLog = regexp.MustCompile(`DUE TO TIME LIMIT`)
	memoryInLog    = regexp.MustCompile(`(?i)oom[-_]kill|exceeded (job |virtual )?memory limit`)
)

// whyTaskEnded completes "2 of 4 tasks ...". It is empty for a task that did all that it could.
func (e *execution) whyTaskEnded(folder string, task int, state slurm.State) string {
	log, _ := os.ReadFile(e.store.Path(logFile(folder, task))) // its absence is one of the signs
	printed := strings.TrimSpace(string(log))
	lastLine := printed[strings.LastIndex(printed, "\n")+1:]
	started, _ := fs.Glob(os.DirFS(e.store.Path(folder)), "task-*.started") // the pattern is right
	silent := printed == "" && !e.has(startedFile(folder, task))
	switch {
	case state == slurm.OutOfMemory || memoryInLog.Match(log):
		return "were killed for using too much memory; ask for more, for example with --sbatch=--mem=4G"
	case state == slurm.Timeout || timeLimitInLog.Match(log):
		return "reached the time limit; give a longer --time"
	case state == slurm.Completed:
		return ""
	case state != slurm.Failed && state != "":
		return "ended as " + string(state)
	case state == "" && silent && len(started) > 0:
		return "were cancelled before they started" // Slurm keeps no record of those
	case silent:
		return fmt.Sprintf("left no sign of starting. This happens when the nodes cannot see %s or write to it; give --out a folder on a shared file system", e.Dir)
	case state == slurm.Failed && printed != "":
		return "failed: " + lastLine
	case state == slurm.Failed:
		return "failed"
	}
	return ""
}
