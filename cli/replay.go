package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"manetsim/netstack"
	"manetsim/replay"
)

func (p *program) replayCommands() []*cobra.Command {
	group := &cobra.Command{
		Use:   "replay",
		Short: "Verify, compare, describe and update recorded runs",
		Example: `  manetsim run demo --record demo.replay
  manetsim replay verify demo.replay`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("replay needs a command: verify, diff, info or update")
		},
	}
	group.AddCommand(&cobra.Command{
		Use:   "verify FILE|DIR...",
		Short: "Run replays again, and check that they give the same events and results",
		Long: `Run replays again, and check that they give the same events and results. DIR stands for all the
.replay files in that folder and below it.

If a run differs from its replay, this prints the first differing event and exits with code 1.`,
		Example: "  manetsim replay verify demo.replay testdata/",
		Args:    argumentCount(1, math.MaxInt),
		RunE:    func(cmd *cobra.Command, args []string) error { return p.verify(cmd.Context(), args) },
	}, &cobra.Command{
		Use:   "update FILE|DIR...",
		Short: "Record replays again, after you have changed the results on purpose",
		Long: `Record replays again, after you have changed the results on purpose. Each replay that differs
from a new run is replaced, and the differences are printed. The other replays are not changed.`,
		Example: "  manetsim replay update testdata/",
		Args:    argumentCount(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			_, err := p.eachReplay(cmd.Context(), args, (*replay.Replay).Update, "unchanged", "updated")
			return err
		},
	}, &cobra.Command{
		Use:   "diff A B",
		Short: "Compare two replays, without running them",
		Long: `Compare two replays, without running them. If they differ, this prints the differing settings, the
first differing event and the differing results, and exits with code 1.`,
		Example: "  manetsim replay diff before.replay after.replay",
		Args:    argumentCount(2, 2),
		RunE:    func(_ *cobra.Command, args []string) error { return p.diff(args[0], args[1]) },
	}, p.infoCommand())
	return []*cobra.Command{group}
}

func (p *program) verify(ctx context.Context, paths []string) error {
	differing, err := p.eachReplay(ctx, paths, (*replay.Replay).Verify, "ok", "DIFFERS")
	if err == nil && differing > 0 {
		err = failedCheck{fmt.Errorf("the new run differs from the recording in %s; if you intended that, use the command 'replay update'", plural(differing, "replay"))}
	}
	return err
}

type replayAction func(*replay.Replay, context.Context, netstack.Protocols) (*replay.Difference, error)

// eachReplay acts on replays in parallel, and reports on them in order. One bad file does not stop the rest.
func (p *program) eachReplay(ctx context.Context, args []string, act replayAction, same, different string) (differing int, err error) {
	paths, err := replay.Find(args...)
	if err != nil {
		return 0, err
	}
	differences, errs := make([]*replay.Difference, len(paths)), make([]error, len(paths))
	bar := p.progressBar(int64(len(paths)), "rerunning")
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		group.Go(func() error {
			r, err := replay.Open(path)
			if err == nil {
				differences[i], err = act(r, ctx, p.protocols)
			}
			errs[i] = err
			_ = bar.Add(1) // a bar that cannot be drawn is no reason to stop
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return 0, err
	}
	for i, path := range paths {
		switch {
		case errs[i] != nil:
		case differences[i] == nil:
			_, errs[i] = fmt.Fprintf(p.stdout, "%s  %s\n", same, printable(path))
		default:
			differing++
			_, errs[i] = fmt.Fprintf(p.stdout, "%s  %s\n%v", different, printable(path), differences[i])
		}
	}
	return differing, errors.Join(errs...)
}

func (p *program) diff(pathA, pathB string) error {
	a, errA := replay.Open(pathA)
	b, errB := replay.Open(pathB)
	if err := errors.Join(errA, errB); err != nil {
		return err
	}
	difference, err := replay.Diff(a, b)
	switch {
	case err != nil:
		return err
	case difference == nil:
		_, err = fmt.Fprintln(p.stdout, "the two recordings are the same")
		return err
	}
	if _, err := fmt.Fprintf(p.stdout, "below, \"expected\" is from %s and \"got\" is from %s\n%v", printable(pathA), printable(pathB), difference); err != nil {
		return err
	}
	return failedCheck{errors.New("the recordings differ")}
}
