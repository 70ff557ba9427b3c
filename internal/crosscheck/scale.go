package main

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

const (
	squareMetresPerNode = 450_000 / 50
	nodesPerFlow        = 50
	scaleDurationS      = 30
)

// printScale runs the level "scale" at several sizes and one density.
func printScale(dir, only string) error {
	sizes := []int{1000, 10_000, 100_000}
	if only != "" {
		nodes, err := strconv.Atoi(only)
		if err != nil {
			return err
		}
		sizes = []int{sizes[0], nodes}
	}
	manetsim, err := build(dir)
	if err != nil {
		return err
	}
	var v verdict
	var smallest float64
	printHeading("Nodes", "Start-up (s)", "CPU (s)", "Times real time", "Per node and second (µs)", "Against 1,000", "Peak memory (MB)", "Per node (KB)", "Delivery")
	for _, nodes := range sizes {
		measure := func(duration string) (measurement, error) {
			return manetsim.median(max(1, min(shortRuns, 30_000/nodes)), scaleFlags(nodes, duration)...)
		}
		start, err := measure("1us")
		if err != nil {
			return err
		}
		m, err := measure(strconv.Itoa(scaleDurationS))
		if err != nil {
			return err
		}
		realTime, each, kilobytes := scaleDurationS/m.cpuS, 1e6*m.cpuS/scaleDurationS/float64(nodes), m.peakBytes/1000/float64(nodes)
		smallest = cmp.Or(smallest, each)
		fmt.Printf("| %d | %.2f | %.2f | %.2f%s | %.1f | %.2f%s | %.0f | %.1f%s | %.3f |\n", nodes, start.cpuS, m.cpuS,
			realTime, v.mark(nodes != 10_000 || realTime >= 5), each, each/smallest, v.mark(nodes != 100_000 || each <= 2*smallest),
			m.peakBytes/1e6, kilobytes, v.mark(nodes < 100_000 || kilobytes < 10), m.PDR)
	}
	return v.err
}

func scaleFlags(nodes int, duration string) []string {
	side := math.Round(math.Sqrt(float64(nodes * squareMetresPerNode)))
	settings := []string{fmt.Sprint("nodes.0.count=", nodes), fmt.Sprintf("field={width=%g,height=%[1]g}", side), fmt.Sprint("flows.0.count=", nodes/nodesPerFlow)}
	return setFlags([]string{"scale", "--duration", duration}, settings...)
}
