package slurm

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Job is one that has been submitted.
type Job struct {
	ID      string
	cluster Clusters
}

// ErrLeftRunning is part of any error after which a job may still be queued or running.
var ErrLeftRunning = errors.New("it may still be running, and the same command will wait for it")

// Submit hands a script to sbatch.
func Submit(ctx context.Context, script string, options ...string) (Job, error) {
	// If sbatch were interrupted, there could be a job whose number nobody knows.
	answer, err := run(context.WithoutCancel(ctx), "sbatch", slices.Concat([]string{"--parsable"}, options, []string{script})...)
	if err != nil && strings.Contains(err.Error(), "timed out") {
		return Job{}, fmt.Errorf("%w. If a busy controller accepted the job anyway, %w", err, ErrLeftRunning)
	}
	if err != nil {
		return Job{}, err
	}
	id, cluster, _ := strings.Cut(answer[strings.LastIndex(answer, "\n")+1:], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return Job{}, fmt.Errorf("sbatch gave no job number, but %q. If there is a job, %w", answer, ErrLeftRunning)
	}
	return Job{id, Clusters(cluster)}, nil
}

// Find returns this user's job that is queued or running in a folder whose last name is given.
func (c Clusters) Find(ctx context.Context, folder string) (job Job, found bool, err error) {
	// The headers are wanted, because they name the cluster of the rows below them.
	queue, err := c.run(ctx, "squeue", "--all", "--me", "--format=%F %Z")
	for line := range strings.SplitSeq(queue, "\n") {
		first, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		if first == "CLUSTER:" {
			c = Clusters(rest)
		} else if path.Base(rest) == folder {
			return Job{first, c}, true, nil
		}
	}
	return Job{}, false, err
}

// State is Slurm's word for the state of a task.
type State string

// The states in which a task has ended.
const (
	Completed   State = "COMPLETED"
	Failed      State = "FAILED"
	Cancelled   State = "CANCELLED"
	Timeout     State = "TIMEOUT"
	OutOfMemory State = "OUT_OF_MEMORY"
	Deadline    State = "DEADLINE"
	Preempted   State = "PREEMPTED"
	NodeFail    State = "NODE_FAIL"
	BootFail    State = "BOOT_FAIL"
	revoked     State = "REVOKED" // a federation's spare copy, while another cluster runs the task
)

func (s State) ended() bool {
	return slices.Contains([]State{Completed, Failed, Cancelled, Timeout, OutOfMemory, Deadline, Preempted, NodeFail, BootFail}, s)
}

// poll notes the tasks that have ended. It says whether others have not, and why the first is held up.
func (j Job) poll(ctx context.Context, ends map[int]State) (active bool, reason string, err error) {
	queue, err := j.cluster.run(ctx, "squeue", "--noheader", "--all", "--array", "--states=all", "--jobs="+j.ID, "--format=task %K %T %r")
	if err != nil && strings.Contains(err.Error(), "Invalid job id") {
		return false, "", nil // the controller has forgotten it
	}
	for line := range strings.SplitSeq(queue, "\n") {
		words := strings.Fields(line)
		if len(words) < 3 || words[0] != "task" {
			continue
		}
		task, _ := strconv.Atoi(words[1]) // "N/A" outside an array, where the only task is 0
		switch state := State(words[2]); {
		case state.ended():
			ends[task] = state
		case state != revoked && !active:
			active = true
			if state == "PENDING" {
				reason = strings.Join(words[3:], " ")
			}
		}
	}
	return active, reason, err
}

// Wait returns when no task of the job is queued or running, with how each was seen to end. Slurm
// forgets a task soon after, so some may be missing. Wait calls look each time that it has asked,
// with the reason why any are held up. If ctx ends first it cancels the job.
func (j Job) Wait(ctx context.Context, look func(reason string)) (map[int]State, error) {
	// A controller can be away for minutes while its jobs go on.
	const patience, longestPause = 10 * time.Minute, 30 * time.Second
	began, answered, ends := time.Now(), time.Now(), map[int]State{}
	for {
		switch active, reason, err := j.poll(ctx, ends); {
		case err == nil && !active:
			return ends, nil
		case err == nil:
			answered = time.Now()
			look(reason)
		case time.Since(answered) > patience:
			return nil, fmt.Errorf("nothing is known of job %s: %w; %w", j.ID, err, ErrLeftRunning)
		}
		select {
		case <-ctx.Done():
			if _, err := j.cluster.run(context.WithoutCancel(ctx), "scancel", j.ID); err != nil {
				return nil, fmt.Errorf("job %s could not be cancelled: %w; %w", j.ID, err, ErrLeftRunning)
			}
			return nil, ctx.Err()
		case <-time.After(min(500*time.Millisecond+time.Since(began)/20, longestPause)):
		}
	}
}
