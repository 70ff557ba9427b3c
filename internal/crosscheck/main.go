// Crosscheck measures manetsim against its targets. Run it in the project's root:
//
//	go run ./internal/crosscheck agreement [SCENARIO]   results, against those stored from ns-2
//	go run ./internal/crosscheck speed [SCENARIO]       CPU time, against ns-2 and ns-3 run now
//	go run ./internal/crosscheck release [SCENARIO]     CPU time per frame and memory, against the release 9ded55f
//	go run ./internal/crosscheck tables [PROTOCOL]      DSDV's memory with 1,000 nodes, and MDVZRP's dearest cases
//	go run ./internal/crosscheck protocols [PROTOCOL]   CPU time per frame, against AODV's
//	go run ./internal/crosscheck scale [NODES]          time and memory per node, up to 100,000 nodes
//	go run ./internal/crosscheck traffic [CASE]         TCP and the on/off sources, against results stored from ns-2
//	go run ./internal/crosscheck baselines [TABLE]      aomdv against ns-2, olsr against ns-3, their speed and DSR's, and OLSR's memory
//	go run ./internal/crosscheck load                   time and memory to read 200 MB of SUMO's FCD
//	go run ./internal/crosscheck radios [CASE]          own powers, shadowing and OFDM, against ns-2 and ns-3 run now
//	go run ./internal/crosscheck radio-speed [CASE]     CPU time with own radios, shadowing and walls
//
// A scenario or a protocol may be given by its beginning. Each command prints a Markdown table and
// exits 1 if a target is missed.
package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "crosscheck:", err)
		if errors.Is(err, errMissed) {
			os.Exit(1)
		}
		os.Exit(2)
	}
}

func run(args []string) error {
	commands := map[string]func(dir, only string) error{
		"agreement": printAgreement, "speed": printSpeed, "protocols": printProtocolCosts, "scale": printScale,
		"release": printAgainstRelease, "tables": printTableProtocols,
		"baselines": printBaselines, "load": printLoad, "traffic": printTraffic, "radios": printRadios, "radio-speed": printRadioSpeed,
	}
	if len(args) == 0 || len(args) > 2 || commands[args[0]] == nil {
		return errors.New("usage: crosscheck agreement|speed|release|tables|protocols|scale|baselines|load|traffic|radios|radio-speed [ONLY]")
	}
	dir, err := os.MkdirTemp("", "crosscheck")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := unpack(dir); err != nil {
		return err
	}
	return commands[args[0]](dir, strings.Join(args[1:], ""))
}

var errMissed = errors.New("a target was missed")

// verdict remembers whether any row of a table missed its target.
type verdict struct{ err error }

func (v *verdict) mark(met bool) string {
	if met {
		return ""
	}
	v.err = errMissed
	return " **missed**"
}

func printHeading(columns ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
