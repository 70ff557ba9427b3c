package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// ns3CPUSeconds is how long ns-3 may work on one scenario. To the end, they would take it hours.
const ns3CPUSeconds = 120

var ns3Totals = regexp.MustCompile(`(?ms)^simulated_s (\S+)$.*^pdr (\S+)$.*^frames (\d+)$`)

func buildNS3(driver string) (built bool) {
	args := []string{"-std=c++17", "-O2", driver + ".cc", "-o", driver}
	for module := range strings.FieldsSeq("core network internet mobility propagation wifi aodv olsr traffic-control") {
		args = append(args, "-lns3-"+module)
	}
	_, _, err := timed("g++", args...)
	return err == nil
}

// likeNS3 gives manetsim the work that the driver's defaults give ns-3: 2 Mb/s, hellos from every node, no RTS and no ARP.
func likeNS3(movement, traffic, duration string) []string {
	return []string{"--movement", movement, "--traffic", traffic, "--duration", duration,
		"--set", "mac.data_rate=2", "--set", "routing.aodv.hello=always", "--set", "link.arp=false"}
}

// printNS3 times ns-3, if it is installed, and manetsim on as much of each scenario as ns-3 gets through.
func printNS3(dir string, list []*reference, manetsim program) error {
	driver := filepath.Join(dir, "ns3", "run")
	if !buildNS3(driver) {
		fmt.Fprintln(os.Stderr, "crosscheck: ns-3 is left out, because its driver does not build; on Debian it needs g++, libns3-dev and libgsl-dev")
		return nil
	}
	fmt.Println()
	printHeading("Scenario", "Simulated (s)", "ns-3 CPU (s)", "delivery", "manetsim CPU (s)", "delivery", "Times less than ns-3", "for each frame")
	for _, r := range list {
		movement, traffic := r.files(dir)
		output, theirs, err := timed(driver, "--movement="+movement, "--traffic="+traffic, "--nodes="+r.nodes, "--duration="+r.duration,
			"--seed=1", fmt.Sprint("--cpu=", ns3CPUSeconds))
		if err != nil {
			return err
		}
		totals := ns3Totals.FindStringSubmatch(string(output))
		if totals == nil {
			return fmt.Errorf("ns-3 printed no totals: %s", output)
		}
		simulated, delivery := totals[1], totals[2]
		ours, err := manetsim.median(shortRuns, likeNS3(movement, traffic, simulated)...)
		if err != nil {
			return err
		}
		frames, _ := strconv.ParseFloat(totals[3], 64) // the pattern admits only digits
		times := theirs.cpuS / ours.cpuS
		fmt.Printf("| %s | %s of %s | %.0f | %s | %.2f | %.4f | %.0f | %.0f |\n",
			r.scenario, simulated, r.duration, theirs.cpuS, delivery, ours.cpuS, ours.PDR, times, times*ours.Frames/frames)
	}
	return nil
}
