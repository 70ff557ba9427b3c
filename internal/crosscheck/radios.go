package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"manetsim/entities"
	"manetsim/entities/metrics"
	"manetsim/levels"
	"manetsim/netstack/routing"
)

// radioCase is a reference scenario on another channel, or with radios that differ.
type radioCase struct {
	name, scenario, duration string
	shadowingDB              float64 // 0 for two-ray ground
	weakWatts                float64 // of every second node; 0 if all are alike
	perSecond                float64 // replaces the rate of the flows, unless it is 0
}

var radioCases = []radioCase{
	{name: "own powers, still", scenario: "rwp50-p300-f10", duration: "200", weakWatts: 0.1},
	{name: "own powers, moving", scenario: "rwp50-p0-f10", duration: "200", weakWatts: 0.1},
	{name: "shadowing, chain", scenario: "chain-4", duration: "200", shadowingDB: 4, perSecond: 4},
	{name: "shadowing, moving", scenario: "rwp50-p0-f10", duration: "200", shadowingDB: 4},
}

// With an exponent of 3, the path loss alone meets these at 250 m and at 550 m.
const shadowingReceiveWatts, shadowingSenseWatts = 1.229e-11, 1.154e-12

// settings are the case in manetsim's keys, but for the own powers.
func (c radioCase) settings() (settings []string) {
	if c.shadowingDB > 0 {
		settings = append(settings, fmt.Sprintf("radio={model='log-distance',exponent=3,shadowing_db=%g,receive_threshold=%g,sense_threshold=%g}",
			c.shadowingDB, shadowingReceiveWatts, shadowingSenseWatts))
	}
	return settings
}

// prepared is a case whose files have been written.
type prepared struct {
	*reference
	driver, movement, traffic string
	settings                  []string
}

func (c radioCase) prepare(dir string) (*prepared, error) {
	list, err := references(c.scenario)
	if err != nil {
		return nil, err
	}
	p := &prepared{reference: list[0], driver: filepath.Join(dir, "driver.tcl"), traffic: filepath.Join(dir, "traffic.tcl")}
	movement, trafficFile := p.files(dir)
	driver, errDriver := os.ReadFile(filepath.Join(dir, "ns2", "run.tcl"))
	traffic, errTraffic := os.ReadFile(trafficFile)
	if c.perSecond > 0 {
		traffic = regexp.MustCompile(`set interval_ \S+`).ReplaceAll(traffic, fmt.Append(nil, "set interval_ ", 1/c.perSecond))
	}
	if err := errors.Join(errDriver, errTraffic, os.WriteFile(p.traffic, traffic, 0o600)); err != nil {
		return nil, err
	}
	p.movement, p.duration = movement, c.duration
	p.settings = append(c.settings(), "preset=ns2", "movement="+movement, "traffic="+p.traffic, "duration="+c.duration)
	script := string(driver)
	if c.shadowingDB > 0 {
		script = fmt.Sprintf("Propagation/Shadowing set pathlossExp_ 3\nPropagation/Shadowing set std_db_ %g\nPropagation/Shadowing set seed_ [lindex $argv 7]\n"+
			"Phy/WirelessPhy set RXThresh_ %g\nPhy/WirelessPhy set CSThresh_ %g\n", c.shadowingDB, shadowingReceiveWatts, shadowingSenseWatts) +
			strings.Replace(script, "Propagation/TwoRayGround", "Propagation/Shadowing", 1)
	}
	if c.weakWatts > 0 {
		if script, err = p.weaken(script, c.weakWatts); err != nil {
			return nil, err
		}
	}
	return p, os.WriteFile(p.driver, []byte(script), 0o600)
}

// weaken lowers the power of every second node. The first to send stays strong, because ns-2 takes
// the reach of all frames from that one's power.
func (p *prepared) weaken(script string, watts float64) (string, error) {
	level, err := resolve(p.settings...)
	if err != nil {
		return "", err
	}
	first := slices.MinFunc(level.Flows, func(a, b entities.FlowGroup) int { return cmp.Compare(a.Start.Mean(), b.Start.Mean()) }).From.ID
	var groups []string
	var lines string
	for id := range level.Nodes {
		groups = append(groups, "{}")
		if id%2 != int(first)%2 {
			groups[id] = fmt.Sprintf("{radio.tx_power=%g}", watts)
			lines += fmt.Sprintf("[$node_(%d) set netif_(0)] set Pt_ %g\n", id, watts)
		}
	}
	p.settings = append(p.settings, "nodes=["+strings.Join(groups, ",")+"]")
	return strings.Replace(script, "source $cfg(movement)", lines+"source $cfg(movement)", 1), nil
}

func resolve(settings ...string) (*levels.Level, error) {
	source, err := levels.Empty("crosscheck").Set(settings...)
	if err != nil {
		return nil, err
	}
	return source.Resolve(routing.Builtin())
}

func resultOf(settings ...string) (*metrics.Result, error) {
	level, err := resolve(settings...)
	if err != nil {
		return nil, err
	}
	run := levels.NewRun(level)
	err = run.Finish(context.Background())
	return run.Result(), err
}

// ns2 runs the case with a trace, or with "none".
func (p *prepared) ns2(seed int, trace string) (usage, error) {
	_, used, err := timed("ns", p.driver, p.movement, p.traffic, "AODV", p.nodes, p.width, p.height, p.duration, strconv.Itoa(seed), trace, "lean", "sends")
	return used, err
}

func (p *prepared) ns2Figures(dir string, seed int) (f figures, err error) {
	trace := filepath.Join(dir, "trace")
	if _, err := p.ns2(seed, trace); err != nil {
		return f, err
	}
	output, _, err := timed("awk", "-v", "duration="+p.duration, "-f", filepath.Join(dir, "ns2", "metrics.awk"), trace)
	for line := range strings.Lines(string(output)) {
		// Each line matches at most one of these.
		_, _ = fmt.Sscanf(line, "pdr %g", &f.delivery)
		_, _ = fmt.Sscanf(line, "routing_tx %g", &f.routing)
	}
	return f, err
}

// ofdmCase selects the comparison with ns-3 as a radioCase's name would.
const ofdmCase = "ofdm"

// printRadios compares own powers and shadowing with ns-2, and OFDM with ns-3, all run now.
func printRadios(dir, prefix string) error {
	const allowedPoints = 4
	var v verdict
	printHeading("Case", "ns-2 delivery (%)", "manetsim", "Difference", "ns-2 routing packets", "manetsim")
	for _, c := range radioCases {
		if !strings.HasPrefix(c.name, prefix) {
			continue
		}
		p, err := c.prepare(dir)
		if err != nil {
			return err
		}
		var theirs, ours figures
		for seed := 1; seed <= fewSeeds; seed++ {
			run, errTheirs := p.ns2Figures(dir, seed)
			result, errOurs := resultOf(append(p.settings, fmt.Sprint("seed=", seed))...)
			if err := errors.Join(errTheirs, errOurs); err != nil {
				return err
			}
			theirs.addShare(run, fewSeeds)
			ours.addShare(figures{delivery: *result.PDR, routing: float64(result.RoutingTx)}, fewSeeds)
		}
		off := 100 * (ours.delivery - theirs.delivery)
		fmt.Printf("| %s | %.1f | %.1f | %+.1f points%s | %.0f | %.0f |\n",
			c.name, 100*theirs.delivery, 100*ours.delivery, off, v.mark(math.Abs(off) <= allowedPoints), theirs.routing, ours.routing)
	}
	if strings.HasPrefix(ofdmCase, prefix) {
		return errors.Join(printOFDM(dir), v.err)
	}
	return v.err
}

func printOFDM(dir string) error {
	const allowedPercent = 3
	driver := filepath.Join(dir, "ns3", "ofdm")
	if !buildNS3(driver) {
		return errors.New("ns-3's driver does not build; on Debian it needs g++, libns3-dev and libgsl-dev")
	}
	var v verdict
	fmt.Println()
	printHeading("Preset", "Rate (Mb/s)", "ns-3 (Mb/s)", "manetsim", "Difference")
	for _, c := range []struct{ standard, mbps, mode string }{
		{"g", "54", "ErpOfdmRate54Mbps"}, {"g", "6", "ErpOfdmRate6Mbps"}, {"p", "6", "OfdmRate6MbpsBW10MHz"}, {"p", "27", "OfdmRate27MbpsBW10MHz"},
	} {
		output, _, errTheirs := timed(driver, "--standard="+c.standard, "--mode="+c.mode)
		theirs, errNumber := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
		result, errOurs := resultOf("preset=802.11"+c.standard, "mac.data_rate="+c.mbps, "duration=11", "routing.protocol=none", "link.arp=false",
			"nodes=[{positions=[[0,0],[5,0]]}]", "flows=[{from=0,to=1,size=1000,rate=5000}]")
		if err := cmp.Or(errTheirs, errNumber, errOurs); err != nil {
			return err
		}
		off := 100 * (*result.ThroughputBps/theirs - 1)
		fmt.Printf("| 802.11%s | %s | %.3f | %.3f | %+.1f%%%s |\n", c.standard, c.mbps, theirs/1e6, *result.ThroughputBps/1e6, off, v.mark(math.Abs(off) <= allowedPercent))
	}
	return v.err
}
