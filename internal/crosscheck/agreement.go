package main

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"manetsim/levels"
	"manetsim/netstack/routing"
)

// A scenario is run for fewSeeds, unless ns-2's results are stored for manySeeds.
const fewSeeds, manySeeds = 5, 10

func (r *reference) seeds() int {
	if len(r.runs) == manySeeds {
		return manySeeds
	}
	return fewSeeds
}

// interval returns half the width of the 95% confidence interval of ns-2's mean over manySeeds.
func (r *reference) interval(figure func(figures) float64) float64 {
	const studentT = 2.262 // for manySeeds-1 degrees of freedom
	mean, squares := figure(r.mean()), 0.0
	for _, run := range r.runs {
		squares += (figure(run) - mean) * (figure(run) - mean)
	}
	return studentT * math.Sqrt(squares/(manySeeds-1)/manySeeds)
}

// denseTolerances are 2 points of delivery and 15% of each message, or ns-2's own interval if that is wider.
func (r *reference) denseTolerances() figures {
	percent := func(figure func(figures) float64) float64 { return max(15, 100*r.interval(figure)/figure(r.mean())) }
	return figures{
		delivery: max(2, 100*r.interval(func(f figures) float64 { return f.delivery })),
		requests: percent(func(f figures) float64 { return f.requests }),
		replies:  percent(func(f figures) float64 { return f.replies }),
		errors:   percent(func(f figures) float64 { return f.errors }),
	}
}

// tolerances are how far each figure may be from ns-2's: delivery in points, the others in per cent.
// A figure left at 0 is not compared.
func tolerances(r *reference) figures {
	is := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if strings.HasPrefix(r.scenario, prefix) {
				return true
			}
		}
		return false
	}
	switch {
	case r.protocol == "none":
		return figures{throughput: 3}
	case r.protocol == "dsdv" && is("rwp50"):
		return figures{delivery: 6, routing: 25}
	case r.protocol == "dsr":
		return dsrTolerances(r)
	case r.protocol != "aodv":
	case r.seeds() == manySeeds:
		return r.denseTolerances()
	case is("link", "chain-2", "chain-3", "chain-4"):
		return figures{throughput: 5}
	case is("chain", "tcp"):
		return figures{throughput: 15}
	case is("rwp50-p300-f10"):
		return figures{delivery: 1.5, hops: 10, routing: 40}
	case is("rwp50") && strings.HasSuffix(r.scenario, "f10"):
		return figures{delivery: 1.5, hops: 10, routing: 25}
	case is("rwp50"):
		return figures{delivery: 5, hops: 10, routing: 25, delay: 30}
	}
	return figures{}
}

// compared reports whether the reference has a target and its protocol is one of ours.
func (r *reference) compared() bool {
	_, known := routing.Builtin().Find(r.protocol)
	return known && tolerances(r) != figures{}
}

// comparison is one figure of one reference.
type comparison struct {
	name, unit     string
	theirs, ours   float64
	off, tolerance float64
	decimals       int
}

func (c comparison) holds() bool { return math.Abs(c.off) <= c.tolerance }

// compare runs a reference's scenario for each seed and sets our means beside ns-2's.
func compare(r *reference, dir string) ([]comparison, error) {
	runs := make([]figures, r.seeds())
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range runs {
		group.Go(func() (err error) {
			runs[i], err = simulate(r, dir, i+1)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	ours, theirs, within := (&reference{runs: runs}).mean(), r.mean(), tolerances(r)
	relative := func(name string, scale, theirs, ours, tolerance float64, decimals int) comparison {
		return comparison{name, "%", scale * theirs, scale * ours, 100 * (ours/theirs - 1), tolerance, decimals}
	}
	var list []comparison
	for _, c := range []comparison{
		relative("throughput (kb/s)", 1e-3, theirs.throughput, ours.throughput, within.throughput, 1),
		{"delivery (%)", " points", 100 * theirs.delivery, 100 * ours.delivery, 100 * (ours.delivery - theirs.delivery), within.delivery, 2},
		relative("hops", 1, theirs.hops, ours.hops, within.hops, 2),
		relative("routing transmissions", 1, theirs.routing, ours.routing, within.routing, 0),
		relative("requests", 1, theirs.requests, ours.requests, within.requests, 0),
		relative("replies", 1, theirs.replies, ours.replies, within.replies, 0),
		relative("errors", 1, theirs.errors, ours.errors, within.errors, 0),
		relative("delay (ms)", 1e3, theirs.delay, ours.delay, within.delay, 0),
	} {
		if c.tolerance > 0 {
			list = append(list, c)
		}
	}
	return list, nil
}

func simulate(r *reference, dir string, seed int) (figures, error) {
	movement, traffic := r.files(dir)
	source, err := levels.Empty(r.scenario).Set("preset=ns2", "movement="+movement, "traffic="+traffic,
		"duration="+r.duration, "routing.protocol="+r.protocol, fmt.Sprint("seed=", seed))
	if err != nil {
		return figures{}, err
	}
	level, err := source.Resolve(routing.Builtin())
	if err != nil {
		return figures{}, err
	}
	run := levels.NewRun(level)
	err = run.Finish(context.Background())
	result := run.Result()
	if result.Delivered == 0 {
		return figures{}, fmt.Errorf("%s delivered nothing", r.scenario)
	}
	sent := result.RoutingTypes
	return figures{
		*result.ThroughputBps, *result.PDR, *result.MeanHops, float64(result.RoutingTx), *result.MeanDelayS,
		float64(sent["rreq"]), float64(sent["rrep"]), float64(sent["rerr"]),
	}, err
}

func printAgreement(dir, prefix string) error {
	list, err := references(prefix)
	if err != nil {
		return err
	}
	printHeading("Scenario", "Protocol", "Figure", "ns-2", "manetsim", "Difference", "Allowed")
	var v verdict
	for _, r := range list {
		if !r.compared() {
			continue
		}
		comparisons, err := compare(r, dir)
		if err != nil {
			return err
		}
		for _, c := range comparisons {
			fmt.Printf("| %s | %s | %s | %.*f | %.*f | %+.1f%s | %.3g%s%s |\n",
				r.scenario, r.protocol, c.name, c.decimals, c.theirs, c.decimals, c.ours, c.off, c.unit, c.tolerance, c.unit, v.mark(c.holds()))
		}
	}
	return v.err
}
