package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// printTableProtocols measures the protocols that send whole tables, where that costs most.
func printTableProtocols(dir, only string) error {
	if only != "" && only != "dsdv" && only != "mdvzrp" {
		return fmt.Errorf("%q is neither dsdv nor mdvzrp", only)
	}
	manetsim, err := build(dir)
	if err != nil {
		return err
	}
	var errDSDV, errMDVZRP error
	if only != "mdvzrp" {
		errDSDV = printDSDVMemory(dir, manetsim)
	}
	if only != "dsdv" {
		errMDVZRP = printMDVZRPCosts(dir, manetsim)
	}
	return errors.Join(errDSDV, errMDVZRP)
}

const largeDSDVLevel = `format = 1
duration = "200s"
field = { width = 3000, height = 3000 }
routing = { protocol = "dsdv" }
nodes = [{ count = 1000, mobility = { model = "random-waypoint", speed = "uniform(1, 20)" } }]
flows = [{ count = 10, rate = 4, size = 512, start = "uniform(1s, 20s)" }]
`

func printDSDVMemory(dir string, manetsim program) error {
	const mostMB = 150
	level := filepath.Join(dir, "dsdv.toml")
	if err := os.WriteFile(level, []byte(largeDSDVLevel), 0o644); err != nil {
		return err
	}
	var v verdict
	printHeading("Preset", "CPU (s)", "Peak memory (MB)", "Target")
	for _, preset := range []string{"standard", "ns2"} {
		m, err := manetsim.median(1, level, "--preset", preset)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %.1f | %.0f | %d%s |\n", preset, m.cpuS, m.peakBytes/1e6, mostMB, v.mark(m.peakBytes <= mostMB*1e6))
	}
	return v.err
}

func printMDVZRPCosts(dir string, manetsim program) error {
	var v verdict
	printHeading("Case", "Scenario", "Times AODV's CPU for each frame", "Target")
	for _, c := range []struct {
		name, scenario string
		settings       []string
	}{
		{"Full dumps", "bench-50", []string{"routing.mdvzrp.frip=true"}},
		{"Version 1", "bench-50", []string{"routing.mdvzrp.version=v1"}},
		{"A dense network", "dense", nil},
	} {
		list, err := references(c.scenario)
		if err != nil {
			return err
		}
		times, err := manetsim.costPerFrame(list[0].flags(dir), setFlags([]string{"--protocol", "mdvzrp"}, c.settings...)...)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %s | %.2f | 2%s |\n", c.name, c.scenario, times, v.mark(times <= 2))
	}
	return v.err
}
