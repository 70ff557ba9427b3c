package main

import (
	"fmt"
	"slices"
	"strings"

	"manetsim/netstack/routing"
)

// printProtocolCosts sets each protocol's CPU time per frame on bench-50 against AODV's under the ns2 preset.
func printProtocolCosts(dir, prefix string) error {
	protocols := slices.DeleteFunc(routing.Builtin().Names(), func(name string) bool { return !strings.HasPrefix(name, prefix) })
	if len(protocols) == 0 {
		return fmt.Errorf("no protocol begins with %q", prefix)
	}
	list, err := references("bench-50")
	if err != nil {
		return err
	}
	manetsim, err := build(dir)
	if err != nil {
		return err
	}
	var v verdict
	printHeading("Protocol", "Under `ns2`", "Under `standard`")
	for _, protocol := range protocols {
		row := "| " + protocol
		for _, preset := range []string{"ns2", "standard"} {
			times, err := manetsim.costPerFrame(list[0].flags(dir), "--protocol", protocol, "--preset", preset)
			if err != nil {
				return err
			}
			row += fmt.Sprintf(" | %.2f%s", times, v.mark(times <= 2))
		}
		fmt.Println(row, "|")
	}
	return v.err
}

// costPerFrame returns what some more flags make a frame cost, as a multiple. It takes the median
// over pairs of runs, because a shared machine's speed drifts.
func (p program) costPerFrame(baseline []string, more ...string) (float64, error) {
	ratios := make([]float64, shortRuns)
	for i := range ratios {
		without, err := p.median(1, baseline...)
		if err != nil {
			return 0, err
		}
		with, err := p.median(1, slices.Concat(baseline, more)...)
		if err != nil {
			return 0, err
		}
		ratios[i] = (with.cpuS / with.Frames) / (without.cpuS / without.Frames)
	}
	slices.Sort(ratios)
	return ratios[shortRuns/2], nil
}
