package main

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
)

// speedTargets is how many times less CPU than ns-2 each scenario should take.
var speedTargets = map[string]float64{"bench-50": 15, "bench-200": 20, "bench-500": 20, "storm-200": 20, "storm-500": 20}

func printSpeed(dir, prefix string) error {
	list, err := references(prefix)
	if err != nil {
		return err
	}
	list = slices.DeleteFunc(list, func(r *reference) bool { return speedTargets[r.scenario] == 0 })
	if len(list) == 0 {
		return fmt.Errorf("no timed scenario begins with %q", prefix)
	}
	if _, err := exec.LookPath("ns"); err != nil {
		return errors.New("ns-2 is not installed; on Debian it is the package ns2")
	}
	manetsim, err := build(dir)
	if err != nil {
		return err
	}

	var v verdict
	printHeading("Scenario", "ns-2 CPU (s)", "delivery", "manetsim CPU (s)", "delivery", "Times less than ns-2", "Target")
	for _, r := range list {
		target := speedTargets[r.scenario]
		movement, traffic := r.files(dir)
		_, theirs, err := timed("ns", filepath.Join(dir, "ns2", "run.tcl"), movement, traffic, "AODV", r.nodes, r.width, r.height, r.duration, "1", "none", "lean")
		if err != nil {
			return err
		}
		ours, err := manetsim.median(shortRuns, r.flags(dir)...)
		if err != nil {
			return err
		}
		// An untraced ns-2 counts nothing, but takes the same course as the traced run that is stored.
		times := theirs.cpuS / ours.cpuS
		fmt.Printf("| %s | %.1f | %.3f | %.2f | %.3f | %.1f | %g%s |\n",
			r.scenario, theirs.cpuS, r.runs[0].delivery, ours.cpuS, ours.PDR, times, target, v.mark(times >= target))
	}
	if err := printNS3(dir, list, manetsim); err != nil {
		return err
	}
	return v.err
}

func (r *reference) flags(dir string) []string {
	movement, traffic := r.files(dir)
	return []string{"--movement", movement, "--traffic", traffic, "--preset", "ns2", "--duration", r.duration}
}
