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

// costPerFrame returns what some more flags make a frame cost, as a multiple.
func (p program) costPerFrame(baseline []string, more ...string) (float64, error) {
	pairs, err := inPairs(shortRuns, command{p, baseline}, command{p, slices.Concat(baseline, more)})
	return pairs.costRatio, err
}
