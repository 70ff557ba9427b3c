package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"manetsim/world"
)

func setFlags(flags []string, settings ...string) []string {
	for _, setting := range settings {
		flags = append(slices.Clip(flags), "--set", setting)
	}
	return flags
}

// printRadioSpeed times what the general path of the medium costs.
func printRadioSpeed(dir, prefix string) error {
	manetsim, err := build(dir)
	if err != nil {
		return err
	}
	var v verdict
	printHeading("Case", "Figure", "Measured", "Target")
	for _, part := range []struct {
		name    string
		measure func(program, string, *verdict) error
	}{{"radios", timeTwoRadios}, {"shadowing", timeShadowing}, {"walls", timeWalls}} {
		if strings.HasPrefix(part.name, prefix) {
			if err := part.measure(manetsim, dir, &v); err != nil {
				return err
			}
		}
	}
	return v.err
}

func timeTwoRadios(manetsim program, dir string, v *verdict) error {
	list, err := references("bench-50")
	if err != nil {
		return err
	}
	bench, scale := append(list[0].flags(dir), "--duration", "400"), []string{"scale", "--duration", "10"}
	for _, own := range []struct{ name, radio string }{{"power", "{range=280}"}, {"threshold", "{sense_range=500}"}} {
		for _, c := range []struct {
			name           string
			baseline, more []string
		}{
			{"bench-50", bench, setFlags(nil, "nodes=[{count=25,radio="+own.radio+"}]")},
			{"scale", scale, setFlags(nil, "nodes.0.count=5000", "nodes.1={count=5000,radio="+own.radio+",mobility={model='random-waypoint',speed='uniform(1, 20)',local=[500,500]}}")},
		} {
			cost, err := manetsim.costPerFrame(c.baseline, c.more...)
			if err != nil {
				return err
			}
			fmt.Printf("| %s, half with their own %s | CPU for each frame, against like radios | %.2f | 1.5%s |\n", c.name, own.name, cost, v.mark(cost <= 1.5))
		}
	}
	return nil
}

func timeShadowing(manetsim program, dir string, v *verdict) error {
	p, err := radioCase{scenario: "bench-50", duration: "300", shadowingDB: 4}.prepare(dir)
	if err != nil {
		return err
	}
	theirs, err := p.ns2(1, "none")
	if err != nil {
		return err
	}
	ours, err := manetsim.median(shortRuns, setFlags([]string{"--movement", p.movement}, p.settings...)...)
	if err != nil {
		return err
	}
	times := theirs.cpuS / ours.cpuS
	fmt.Printf("| bench-50 with shadowing | Times less CPU than ns-2 | %.1f | 10%s |\n", times, v.mark(times >= 10))
	return nil
}

// wallsLevel writes the level scale with as many walls as nodes, each 50 m long, and returns the flags that run it.
func wallsLevel(dir string, count int, durationS float64) ([]string, error) {
	side, random := math.Round(math.Sqrt(float64(count*squareMetresPerNode))), world.NewStream(1, "walls", 0)
	var level strings.Builder
	fmt.Fprintf(&level, `format = 1
duration = %g
field = { width = %g, height = %[2]g }
routing.aodv = { hello = "always", net_diameter = 10 }
nodes = [{ count = %d, mobility = { model = "random-waypoint", speed = "uniform(1, 20)", local = [500, 500] } }]
flows = [{ count = %d, within = 250, start = "uniform(1s, 5s)" }]
`, durationS, side, count, count/nodesPerFlow)
	for range count {
		from := random.Point(world.Rect{Max: world.Vec{X: side, Y: side}})
		to := from.Add(random.Direction().Scale(50))
		fmt.Fprintf(&level, "[[walls]]\nfrom = [%g, %g]\nto = [%g, %g]\nloss_db = 6\n", from.X, from.Y, to.X, to.Y)
	}
	path := filepath.Join(dir, fmt.Sprint("walls-", count, ".toml"))
	return []string{path}, os.WriteFile(path, []byte(level.String()), 0o600)
}

func timeWalls(manetsim program, dir string, v *verdict) error {
	const durationS = 10
	few, err := wallsLevel(dir, 1000, durationS)
	if err != nil {
		return err
	}
	many, err := wallsLevel(dir, 10_000, durationS)
	if err != nil {
		return err
	}
	m, err := manetsim.median(shortRuns, few...)
	if err != nil {
		return err
	}
	fmt.Printf("| 1,000 nodes and 1,000 walls | Times real time | %.1f | 1%s |\n", durationS/m.cpuS, v.mark(m.cpuS < durationS))
	large, err := manetsim.median(1, many...)
	if err != nil {
		return err
	}
	cost := (large.cpuS / large.Frames) / (m.cpuS / m.Frames)
	fmt.Printf("| Ten times the nodes, walls and area | CPU for each frame, against that | %.2f | 2%s |\n", cost, v.mark(cost < 2))
	return nil
}
