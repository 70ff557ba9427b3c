// Package worker does runs side by side, each in a process that can die without harm to the others.
// Go cannot recover from a stack overflow, from running out of memory or from a crash in C.
package worker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"manetsim/study/internal/store"
)

// Do does one run. Any error but a store.Failure would affect the other runs too.
type Do func(context.Context, store.Run) error

// replyMark tells a worker's reply from what a protocol prints.
const replyMark = "\x00reply "

type reply struct {
	Failure, Error string
}

// Serve is the worker's side: it does the runs that it reads until its input ends. That also ends
// the run under way, so that a study which was killed leaves nothing running.
func Serve(ctx context.Context, in io.Reader, out io.Writer, do Do) error {
	// Ctrl-C and Slurm signal every process. If a worker went first, its run would seem to have failed.
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	runs := make(chan store.Run, 1)
	go func() {
		defer cancel()
		for decoder, run := json.NewDecoder(in), (store.Run{}); decoder.Decode(&run) == nil; {
			runs <- run
		}
	}()
	for {
		var r reply
		select {
		case <-ctx.Done():
			return nil
		case run := <-runs:
			if err := do(ctx, run); errors.As(err, new(store.Failure)) {
				r.Failure = err.Error()
			} else if err != nil {
				r.Error = err.Error()
			}
		}
		if ctx.Err() != nil {
			continue
		}
		line, _ := json.Marshal(r) // it is two strings
		if _, err := fmt.Fprintf(out, "%s%s\n", replyMark, line); err != nil {
			return err
		}
	}
}
