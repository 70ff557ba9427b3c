package foreign_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"manetsim/levels"
	"manetsim/levels/foreign"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/world"
)

// varied has each way of moving, a field that begins below zero, and each kind of flow.
const varied = `duration = "30s"
tick = "100ms"
preset = "ns2"
field = { width = 150, height = 150, origin = [-50, 0] }
[[nodes]]
count = 2
mobility = { model = "random-waypoint", speed = "uniform(5, 30)", pause = "1s" }
[[nodes]]
mobility = { model = "random-walk", speed = 40 }
[[nodes]]
mobility = { model = "gauss-markov" }
[[nodes]]
at = [-50, 0]
mobility = { model = "waypoints", waypoints = [
  { at = "1s", to = [100, 150], speed = 10 }, { at = "3s", to = [0, 0], speed = 0 },
  { at = "5s", to = [20, 150] }, { at = "5s", to = [90, 90], speed = 3 }] }
[[nodes]]
count = 3
mobility = { model = "group", spread = 20, pause = "2s" }
[[nodes]]
count = 3
mobility = { model = "manhattan", blocks = [3, 2] }
[[flows]]
start = "uniform(1s, 2s)"
stop = "20s"
[[flows]]
size = 2500
packets = 7
[[flows]]
kind = "poisson"
size = "uniform(10, 1500)"
rate = 1
[[commands]]
at = "7s"
do = "move"
node = 0
to = [0, 75]
[[commands]]
at = "9s"
do = "move"
node = 1
to = [0, 75]
speed = 7
[[commands]]
at = "10s"
do = "start-flow"
flows = { kind = "ftp", packets = 20, size = "uniform(500, 900)", tcp = "newreno" }
[[commands]]
at = "11s"
do = "start-flow"
flows = { interval = "uniform(1s, 3s)", packets = 3, size = 77 }
[[commands]]
at = "15s"
do = "stop-flow"
flow = 0
`

// export returns the folder of a run's exported files.
func export(t *testing.T, run *leveltest.Run) (string, *foreign.Exported) {
	t.Helper()
	var movement, traffic bytes.Buffer
	exported, err := foreign.Export(t.Context(), run.Level.Scenario, &movement, &traffic)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for name, text := range map[string][]byte{"movement.tcl": movement.Bytes(), "traffic.tcl": traffic.Bytes()} {
		if err := os.WriteFile(filepath.Join(folder, name), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder, exported
}

// offer describes a data packet. The times of TCP's, and of the flow with random gaps, are not the file's to say.
func offer(seconds float64, from, to, payload int, isTCP bool) string {
	if isTCP || payload == 77 {
		seconds = 0
	}
	return fmt.Sprintf("%.6f %d>%d %d", seconds, from, to, payload)
}

func offered(run *leveltest.Run) (offers []string) {
	for _, e := range run.Events(netstack.PacketSent) {
		if p := e.Packet; p.Class == netstack.Data {
			offers = append(offers, offer(e.At.Seconds(), int(p.Source), int(p.Destination), p.Payload, p.Message != nil))
		}
	}
	return slices.Sorted(slices.Values(offers))
}

var corner = world.Vec{X: -50}

func TestAnExportImportsBackToTheSameRun(t *testing.T) {
	original := leveltest.Start(t, routing.Builtin(), varied)
	folder, exported := export(t, original)
	if len(exported.Warnings) != 1 || !strings.Contains(exported.Warnings[0], "[-50, 0] is subtracted") {
		t.Errorf("warnings %q, want one about the shift", exported.Warnings)
	}
	again := leveltest.Start(t, routing.Builtin(), "duration = \"30s\"\ntick = \"100ms\"\npreset = \"ns2\"",
		"movement="+filepath.Join(folder, "movement.tcl"), "traffic="+filepath.Join(folder, "traffic.tcl"))
	for seconds := 0.0; seconds < 30; seconds += 0.3 {
		want, got := original.Until(seconds).Network().Space(), again.Until(seconds).Network().Space()
		for node := range world.Entity(want.Entities()) {
			if got.Position(node).Add(corner).Distance(want.Position(node)) > 1e-4 {
				t.Fatalf("at %g s node %d is at %v, and was at %v", seconds, node, got.Position(node), want.Position(node))
			}
		}
	}
	if got, want := offered(again.Until(30)), offered(original.Until(30)); !slices.Equal(got, want) || len(want) < 100 {
		t.Errorf("the flows offer\n%q, and offered\n%q", got, want)
	}
}

func TestAnExportLeavesOutPowerAndSaysSo(t *testing.T) {
	level, err := levels.Load(levels.Demo, routing.Builtin(), "duration=5s")
	if err != nil {
		t.Fatal(err)
	}
	_, exported := export(t, leveltest.Watch(t, level))
	if len(exported.Warnings) != 1 || !strings.Contains(exported.Warnings[0], "batteries") || level.Nodes[0].Battery == nil {
		t.Errorf("warnings %q; the level's own battery is now %v", exported.Warnings, level.Nodes[0].Battery)
	}
}

func TestNS2RunsAnExportToTheSamePositionsAndPackets(t *testing.T) {
	if _, err := exec.LookPath("ns"); err != nil {
		t.Skip(err)
	}
	original := leveltest.Start(t, routing.Builtin(), varied)
	folder, e := export(t, original)
	// ns-2 brings a position up to date when it logs it.
	probe := fmt.Sprintf(`source {%s}
		for {set t 2} {$t < 30} {incr t 2} { foreach i [array names node_] {
			$ns_ at $t "$node_($i) log-movement; puts \"at $t $i \[$node_($i) set X_\] \[$node_($i) set Y_\]\"" } }`, filepath.Join(folder, "movement.tcl"))
	probePath, tracePath := filepath.Join(folder, "probe.tcl"), filepath.Join(folder, "ns2.tr")
	if err := os.WriteFile(probePath, []byte(probe), 0o666); err != nil {
		t.Fatal(err)
	}
	output, err := exec.CommandContext(t.Context(), "ns", "../../internal/ns2export/run.tcl", probePath, filepath.Join(folder, "traffic.tcl"),
		"AODV", fmt.Sprint(e.Nodes), fmt.Sprint(e.Width), fmt.Sprint(e.Height), "30", "1", tracePath).CombinedOutput()
	probes := numbers(`(?m)^at (\S+) (\S+) (\S+) (\S+)$`, output)
	if err != nil || len(probes) != 14*e.Nodes {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, n := range probes {
		got, want := world.Vec{X: n[2], Y: n[3]}.Add(corner), original.Until(n[0]).Network().Space().Position(world.Entity(n[1]))
		if got.Distance(want) > 1e-3 {
			t.Errorf("at %g s ns-2 has node %g at %v, and we at %v", n[0], n[1], got, want)
		}
	}
	trace, err := os.ReadFile(tracePath)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for kind, headerBytes := range map[string]int{"cbr": 0, "tcp": 40} {
		for _, n := range numbers(`(?m)^s (\S+) \S+ AGT .* `+kind+` (\d+) .* \[(\d+):\d+ (\d+):`, trace) {
			if payload := int(n[1]) - headerBytes; payload > 0 {
				got = append(got, offer(n[0], int(n[2]), int(n[3]), payload, kind == "tcp"))
			}
		}
	}
	slices.Sort(got)
	if !slices.Equal(got, offered(original.Until(30))) {
		t.Errorf("ns-2 sends\n%q, and we\n%q", got, offered(original))
	}
}

// numbers returns the groups of each match.
func numbers(pattern string, text []byte) (rows [][]float64) {
	for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(text, -1) {
		row := make([]float64, len(match)-1)
		for i := range row {
			row[i], _ = strconv.ParseFloat(string(match[i+1]), 64) // a failure gives 0, which the test then shows
		}
		rows = append(rows, row)
	}
	return rows
}
