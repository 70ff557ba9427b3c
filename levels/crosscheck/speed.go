package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"manetsim/netstack/routing"
)

// speedTargets is how many times less CPU than ns-2 each scenario should take.
var speedTargets = map[string]float64{"bench-50": 15, "bench-200": 20, "bench-500": 20, "storm-200": 20, "storm-500": 20}

func printSpeed(dir, prefix string) error {
	list, err := references(prefix)
	if err != nil {
		return err
	}
	if list = slices.DeleteFunc(list, func(r *reference) bool { return speedTargets[r.scenario] == 0 }); len(list) == 0 {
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

// printProtocolCosts sets each protocol's CPU time per frame on bench-50 against AODV's under the ns2 preset.
func printProtocolCosts(dir, prefix string) error {
	if !slices.ContainsFunc(routing.Builtin().Names(), func(name string) bool { return strings.HasPrefix(name, prefix) }) {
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
	var baseline float64
	printHeading("Protocol", "Preset", "CPU (s)", "Frames", "Per frame (ns)", "Against AODV under ns2")
	for _, protocol := range routing.Builtin().Names() {
		if baseline > 0 && !strings.HasPrefix(protocol, prefix) {
			continue
		}
		for _, preset := range []string{"ns2", "standard"} {
			m, err := manetsim.median(3, append(list[0].flags(dir), "--protocol", protocol, "--preset", preset)...)
			if err != nil {
				return err
			}
			perFrame := 1e9 * m.cpuS / m.Frames
			baseline = cmp.Or(baseline, perFrame)
			fmt.Printf("| %s | %s | %.2f | %.0f | %.0f | %.2f%s |\n", protocol, preset, m.cpuS, m.Frames, perFrame, perFrame/baseline, v.mark(perFrame <= 2*baseline))
		}
	}
	return v.err
}

func (r *reference) flags(dir string) []string {
	movement, traffic := r.files(dir)
	return []string{"--movement", movement, "--traffic", traffic, "--preset", "ns2", "--duration", r.duration}
}
