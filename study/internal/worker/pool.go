package worker

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"manetsim/study/internal/store"
)

// Pool is a number of workers.
type Pool struct {
	Command []string // starts a process that calls Serve
	Jobs    int
	// Printed is given each line that a run prints. Ended is told of each run, with the cause if it
	// failed. They are called one at a time.
	Printed func(line string)
	Ended   func(run store.Run, failure string) error
}

// Run does the runs, and stops early only for an error that would affect them all, such as a full disk.
func (p Pool) Run(ctx context.Context, runs []store.Run) error {
	queue := make(chan store.Run, len(runs))
	for _, run := range runs {
		queue <- run
	}
	close(queue)
	var mutex sync.Mutex
	group, running := errgroup.WithContext(ctx)
	for range min(p.Jobs, len(runs)) {
		group.Go(func() error {
			w := &process{command: p.Command, printed: func(line string) {
				mutex.Lock()
				defer mutex.Unlock()
				p.Printed(line)
			}}
			defer w.stop()
			for run := range queue {
				failure, err := w.do(running, run)
				if err = cmp.Or(running.Err(), err); err == nil {
					mutex.Lock()
					err = p.Ended(run, failure)
					mutex.Unlock()
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	return cmp.Or(ctx.Err(), err)
}

// process is one worker. It is started when first needed, and again after it has died.
type process struct {
	command []string
	printed func(string)

	cmd *exec.Cmd
	in  io.WriteCloser
	out *bufio.Reader // its standard output and error
}

func (w *process) start(ctx context.Context) error {
	cmd := exec.CommandContext(ctx, w.command[0], w.command[1:]...)
	// A run is one thread, and its garbage collector should keep to that core.
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	in, errIn := cmd.StdinPipe()
	out, errOut := cmd.StdoutPipe()
	cmd.Stderr = cmd.Stdout
	if err := cmp.Or(errIn, errOut, cmd.Start()); err != nil {
		return fmt.Errorf("a worker cannot be started: %w", err)
	}
	w.cmd, w.in, w.out = cmd, in, bufio.NewReader(out)
	return nil
}

// stop returns how the process ended.
func (w *process) stop() string {
	if w.cmd == nil {
		return ""
	}
	_ = w.in.Close() // it may have died already
	_ = w.cmd.Wait() // the state says more
	state := w.cmd.ProcessState.String()
	w.cmd = nil
	return state
}

// fatalLine matches the line in which Go's runtime says why it crashed. Pages of stack follow it.
var fatalLine = regexp.MustCompile(`^(fatal error: |panic: |runtime: goroutine stack exceeds|SIG[A-Z]+: )`)

func (w *process) do(ctx context.Context, run store.Run) (failure string, _ error) {
	if w.cmd == nil {
		if err := w.start(ctx); err != nil {
			return "", err
		}
	}
	_ = json.NewEncoder(w.in).Encode(run) // if the worker is dead, reading shows it
	for cause := ""; ; {
		line, err := w.out.ReadString('\n')
		text, encoded, isReply := strings.Cut(strings.TrimSuffix(line, "\n"), replyMark)
		if cause == "" && fatalLine.MatchString(text) {
			cause = text + ", "
		} else if cause == "" && text != "" {
			w.printed(text)
		}
		var r reply
		switch {
		case err != nil:
			return "its process died: " + cause + w.stop(), nil //nolint:nilerr // only this run has failed
		case !isReply || json.Unmarshal([]byte(encoded), &r) != nil:
		case r.Error != "":
			return "", errors.New(r.Error)
		default:
			if r.Failure != "" {
				w.stop() // the run may have left the process in a bad state
			}
			return r.Failure, nil
		}
	}
}
