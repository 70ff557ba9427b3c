package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"manetsim/entities/metrics"
	"manetsim/levels"
	"manetsim/netstack/routing"
)

// dsrTolerances are wider where the network is overloaded, since ns-2's own seeds then differ more.
func dsrTolerances(r *reference) figures {
	switch {
	case strings.HasPrefix(r.scenario, "tcp"):
		return figures{throughput: 15, hops: 10, routing: 30}
	case r.mean().delivery > 0.9:
		return figures{delivery: 1.5, hops: 10, routing: 30}
	}
	return figures{delivery: 6, hops: 10, routing: 30}
}

// printBaselines prints the tables of the pages on DSR, OLSR and AOMDV, other than DSR's agreement.
func printBaselines(dir, prefix string) (err error) {
	printed := false
	for _, table := range []struct {
		name  string
		print func(dir string) error
	}{{"aomdv", printAOMDV}, {"olsr", printOLSR}, {"speed-ns2", printSpeedAgainstNS2}, {"speed-ns3", printSpeedAgainstNS3}, {"memory", printOLSRMemory}} {
		if strings.HasPrefix(table.name, prefix) {
			err, printed = errors.Join(err, table.print(dir)), true
			fmt.Println()
		}
	}
	if !printed {
		return fmt.Errorf("%q is not aomdv, olsr, speed-ns2, speed-ns3 or memory", prefix)
	}
	return err
}

// meanOver runs a scenario for fewSeeds, and returns a function that gives the mean of any figure.
func meanOver(dir, scenario, duration string, settings ...string) (func(func(*metrics.Result) float64) float64, error) {
	movement, traffic := (&reference{scenario: scenario}).files(dir)
	results := make([]*metrics.Result, fewSeeds)
	for i := range results {
		source, err := levels.Empty(scenario).Set(append(settings, "movement="+movement, "traffic="+traffic, "duration="+duration, fmt.Sprint("seed=", i+1))...)
		if err != nil {
			return nil, err
		}
		level, err := source.Resolve(routing.Builtin())
		if err != nil {
			return nil, err
		}
		run := levels.NewRun(level)
		if err := run.Finish(context.Background()); err != nil {
			return nil, err
		}
		results[i] = run.Result()
	}
	return func(figure func(*metrics.Result) float64) (mean float64) {
		for _, result := range results {
			mean += figure(result) / fewSeeds
		}
		return mean
	}, nil
}

func deliveryPercent(r *metrics.Result) float64 { return 100 * float64(r.Delivered) / float64(r.Sent) }

// printAOMDV sets ns-2's AOMDV beside ours, with and without the link feedback that ns-2's lacks.
// ns-2's is no ground truth, so there is no target.
func printAOMDV(dir string) error {
	list, err := references("")
	if err != nil {
		return err
	}
	printHeading("Scenario", "ns-2: delivery (%)", "routing packets", "Without link feedback: delivery (%)", "routing packets", "With it: delivery (%)", "routing packets")
	for _, r := range slices.DeleteFunc(list, func(r *reference) bool { return r.protocol != "aomdv" }) {
		fmt.Printf("| %s | %.1f | %.0f |", r.scenario, 100*r.mean().delivery, r.mean().routing)
		for _, feedback := range []string{"false", "true"} {
			mean, err := meanOver(dir, r.scenario, r.duration, "preset=ns2", "routing.protocol=aomdv", "routing.aomdv.link_feedback="+feedback)
			if err != nil {
				return err
			}
			fmt.Printf(" %.1f | %.0f |", mean(deliveryPercent), mean(func(r *metrics.Result) float64 { return float64(r.RoutingTx) }))
		}
		fmt.Println()
	}
	return nil
}

// olsrLikeNS3 are the settings of the ns-3 driver: 2 Mb/s, no RTS, no ARP and no link feedback.
func olsrLikeNS3() []string {
	return []string{"routing.protocol=olsr", "mac.data_rate=2", "link.arp=false", "routing.olsr.link_feedback=false"}
}

// olsrComparison is one scenario's means, ns-3's first.
type olsrComparison struct {
	scenario                string
	deliveryPercent, kBytes [2]float64
}

func (c olsrComparison) deliveryHolds() bool {
	return math.Abs(c.deliveryPercent[1]-c.deliveryPercent[0]) <= 4
}

func (c olsrComparison) bytesHold() bool { return math.Abs(c.kBytes[1]/c.kBytes[0]-1) <= 0.2 }

// compareOLSR runs the scenarios of ns3-results.csv that begin with a prefix.
func compareOLSR(dir, prefix string) (list []olsrComparison, _ error) {
	rows, err := readRows("ns3-results.csv")
	if err != nil {
		return nil, err
	}
	cell := func(row []string, name string) string { return row[slices.Index(rows[0], name)] }
	for rest := rows[1:]; len(rest) > 0; {
		c, runs := olsrComparison{scenario: cell(rest[0], "scenario")}, 1
		for runs < len(rest) && cell(rest[runs], "scenario") == c.scenario {
			runs++
		}
		seeds := rest[:runs]
		rest = rest[runs:]
		if !strings.HasPrefix(c.scenario, prefix) {
			continue
		}
		for _, row := range seeds {
			delivery, deliveryErr := strconv.ParseFloat(cell(row, "pdr"), 64)
			bytes, bytesErr := strconv.ParseFloat(cell(row, "routing_bytes"), 64)
			if err := errors.Join(deliveryErr, bytesErr); err != nil {
				return nil, err
			}
			c.deliveryPercent[0] += 100 * delivery / float64(runs)
			c.kBytes[0] += bytes / 1e3 / float64(runs)
		}
		mean, err := meanOver(dir, c.scenario, cell(seeds[0], "duration"), olsrLikeNS3()...)
		if err != nil {
			return nil, err
		}
		c.deliveryPercent[1], c.kBytes[1] = mean(deliveryPercent), mean(func(r *metrics.Result) float64 { return float64(r.RoutingBytes) / 1e3 })
		list = append(list, c)
	}
	return list, nil
}

func printOLSR(dir string) error {
	list, err := compareOLSR(dir, "")
	if err != nil {
		return err
	}
	var v verdict
	printHeading("Scenario", "Delivery (%): ns-3", "manetsim", "Routing (kB): ns-3", "manetsim")
	for _, c := range list {
		fmt.Printf("| %s | %.1f | %.1f%s | %.0f | %.0f%s |\n",
			c.scenario, c.deliveryPercent[0], c.deliveryPercent[1], v.mark(c.deliveryHolds()), c.kBytes[0], c.kBytes[1], v.mark(c.bytesHold()))
	}
	return v.err
}

// speedTable times manetsim on bench-50, beside a rival that has just been timed.
type speedTable struct {
	*reference
	verdict
	manetsim program
}

func beginSpeedTable(dir, rival string) (*speedTable, error) {
	list, err := references("bench-50")
	if err != nil {
		return nil, err
	}
	manetsim, err := build(dir)
	printHeading("Protocol", "Simulated (s)", rival+" CPU (s)", "manetsim CPU (s)", "Times less", "Target")
	return &speedTable{reference: list[0], manetsim: manetsim}, err
}

func (t *speedTable) printRow(protocol, simulated string, theirs usage, target float64, flags ...string) error {
	ours, err := t.manetsim.median(shortRuns, flags...)
	if times := theirs.cpuS / ours.cpuS; err == nil {
		fmt.Printf("| %s | %s | %.1f | %.2f | %.1f | %g%s |\n", protocol, simulated, theirs.cpuS, ours.cpuS, times, target, t.mark(times >= target))
	}
	return err
}

func printSpeedAgainstNS2(dir string) error {
	t, err := beginSpeedTable(dir, "ns-2")
	if err != nil {
		return err
	}
	movement, traffic := t.files(dir)
	for _, protocol := range []string{"DSR", "AOMDV"} {
		_, theirs, err := timed("ns", filepath.Join(dir, "ns2", "run.tcl"), movement, traffic, protocol, t.nodes, t.width, t.height, t.duration, "1", "none", "lean")
		flags := append(t.flags(dir), "--protocol", protocol)
		if err == nil {
			err = t.printRow(protocol, t.duration, theirs, 15, flags...)
		}
		if err == nil && protocol == "AOMDV" { // the same work as ns-2's does
			err = t.printRow("AOMDV without link feedback", t.duration, theirs, 15, append(flags, "--set", "routing.aomdv.link_feedback=false")...)
		}
		if err != nil {
			return err
		}
	}
	return t.err
}

// printSpeedAgainstNS3 times OLSR on as much of the scenario as ns-3 gets through.
func printSpeedAgainstNS3(dir string) error {
	const mostCPUSeconds = 40
	driver := filepath.Join(dir, "ns3", "run")
	if !buildNS3(driver) {
		return errors.New("ns-3's driver does not build; on Debian it needs g++, libns3-dev and libgsl-dev")
	}
	t, err := beginSpeedTable(dir, "ns-3")
	if err != nil {
		return err
	}
	movement, traffic := t.files(dir)
	output, theirs, err := timed(driver, "--protocol=olsr", "--movement="+movement, "--traffic="+traffic, "--nodes="+t.nodes, "--duration="+t.duration,
		"--seed=1", fmt.Sprint("--cpu=", mostCPUSeconds))
	totals := ns3Totals.FindStringSubmatch(string(output))
	if totals == nil {
		return errors.Join(err, fmt.Errorf("ns-3 printed no totals: %s", output))
	}
	err = t.printRow("OLSR", totals[1], theirs, 100, setFlags([]string{"--movement", movement, "--traffic", traffic, "--duration", totals[1]}, olsrLikeNS3()...)...)
	return errors.Join(err, t.err)
}

// printOLSRMemory runs a tenth of the level "scale", in which every node learns of every other.
func printOLSRMemory(dir string) error {
	const mostBytes = 500e6
	manetsim, err := build(dir)
	if err != nil {
		return err
	}
	m, err := manetsim.median(1, setFlags([]string{"scale", "--protocol", "olsr"},
		"nodes.0.count=1000", "field={width=3000,height=3000}", "flows.0.count=20", "flows.0.within=3000")...)
	if err != nil {
		return err
	}
	var v verdict
	printHeading("Nodes", "Simulated (s)", "CPU (s)", "Peak memory (MB)")
	fmt.Printf("| 1000 | 60 | %.1f | %.0f%s |\n", m.cpuS, m.peakBytes/1e6, v.mark(m.peakBytes < mostBytes))
	return v.err
}
