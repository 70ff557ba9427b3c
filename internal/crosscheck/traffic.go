package main

import (
	_ "embed"
	"fmt"
	"math"
	"strings"

	"manetsim/entities/traffic"
	"manetsim/levels"
	"manetsim/netstack/routing"
)

// trafficInNS2 has a line for each case and seed, made by traffic/cases.tcl.
//
//go:embed traffic/ns2.csv
var trafficInNS2 string

const trafficLevel = `format = 1
preset = "ns2"
duration = "100s"
link.queue_limit = 5
[[nodes]]
positions = [[0, 500], [200, 500], [400, 500], [600, 500]]
[[flows]]
from = 0
to = 3
`

const trafficTolerancePercent = 5

// trafficCase is a flow whose like is in traffic/cases.tcl.
type trafficCase struct{ name, keys string }

func trafficCases() []trafficCase {
	const (
		ftp     = `kind = "ftp"; size = 1000; tcp_rules = "ns2"; `
		delayed = `; acks = "delayed"`
		onOff   = `; size = 500; rate = 200; on_time = "100ms"; off_time = "300ms"`
	)
	var pauses []string
	for t := 5; t < 100; t += 10 {
		pauses = append(pauses, fmt.Sprintf(`{ at = %d, do = "pause" }, { at = %d, do = "start" }`, t, t+6))
	}
	return []trafficCase{
		{"tahoe", ftp + `tcp = "tahoe"`},
		{"reno", ftp + `tcp = "reno"`},
		{"newreno", ftp + `tcp = "newreno"`},
		{"sack", ftp + `tcp = "sack"`},
		{"newreno-delayed", ftp + `tcp = "newreno"` + delayed},
		{"sack-delayed", ftp + `tcp = "sack"` + delayed},
		{"ftp-paused", ftp + `tcp = "newreno"; schedule = [` + strings.Join(pauses, ", ") + "]"},
		{"cbr-over-tcp", `transport = "tcp"; tcp_rules = "ns2"; size = 1500; split = 1000; rate = 5`},
		{"exponential", `kind = "exponential"` + onOff},
		{"pareto", `kind = "pareto"; shape = 2.5` + onOff},
	}
}

// packetCounts are means over seeds. TCP's sent has retransmissions in it, and its arrived is the last segment acknowledged.
type packetCounts struct{ sent, arrived float64 }

// compare runs as many seeds as are stored from ns-2, but no more than a limit.
func (c trafficCase) compare(mostSeeds int) (ours, theirs packetCounts, err error) {
	var stored []packetCounts
	for line := range strings.Lines(trafficInNS2) {
		var seed int
		var run packetCounts
		if _, err := fmt.Sscanf(line, c.name+",%d,%g,%g", &seed, &run.sent, &run.arrived); err == nil {
			stored = append(stored, run)
		}
	}
	if len(stored) == 0 {
		return ours, theirs, fmt.Errorf("traffic/ns2.csv has no case %q", c.name)
	}
	runs := make([]packetCounts, min(len(stored), mostSeeds))
	for i := range runs {
		if runs[i], err = c.run(i + 1); err != nil {
			return ours, theirs, err
		}
	}
	return meanCounts(runs), meanCounts(stored), nil
}

func meanCounts(runs []packetCounts) (mean packetCounts) {
	for _, run := range runs {
		mean.sent += run.sent / float64(len(runs))
		mean.arrived += run.arrived / float64(len(runs))
	}
	return mean
}

func (c trafficCase) run(seed int) (packetCounts, error) {
	source, err := levels.Parse(c.name, fmt.Appendf(nil, "seed = %d\n%s%s\n", seed, trafficLevel, strings.ReplaceAll(c.keys, "; ", "\n")))
	if err != nil {
		return packetCounts{}, err
	}
	level, err := source.Resolve(routing.Builtin())
	if err != nil {
		return packetCounts{}, err
	}
	run := levels.NewRun(level)
	for !run.Done() {
		run.Step()
	}
	status := traffic.StatusOf(run.Network().Flows()[0])
	if level.Flows[0].UsesTCP() {
		return packetCounts{float64(status.TCP.DataPackets), float64(status.TCP.Acked)}, nil
	}
	return packetCounts{float64(status.Expected), float64(status.Received)}, nil
}

func percentOff(ours, theirs float64) float64 { return 100 * (ours/theirs - 1) }

func printTraffic(_, only string) error {
	var v verdict
	cell := func(ours, theirs float64) string {
		off := percentOff(ours, theirs)
		return fmt.Sprintf("%.0f | %.0f | %+.1f%%%s", theirs, ours, off, v.mark(math.Abs(off) <= trafficTolerancePercent))
	}
	printHeading("Case", "Sent in ns-2", "Here", "Difference", "Arrived in ns-2", "Here", "Difference")
	for _, c := range trafficCases() {
		if !strings.HasPrefix(c.name, only) {
			continue
		}
		ours, theirs, err := c.compare(math.MaxInt)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %s | %s |\n", c.name, cell(ours.sent, theirs.sent), cell(ours.arrived, theirs.arrived))
	}
	return v.err
}
