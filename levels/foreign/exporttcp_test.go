package foreign_test

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing"
)

const everyTransport = `duration = "20s"
preset = "ns2"
nodes = [{ positions = [[100, 100], [200, 100]] }]
flows = [
  { kind = "pareto", rate = 20, trace_id = 9 },
  { rate = 2, schedule = [{ at = 3, do = "pause" }, { at = 6.1, do = "start" }] },
  { kind = "poisson", transport = "tcp", tcp = "reno", size = 700, split = 300, packets = 9, max_cwnd = 3, min_rto = "1s", initial_rto = "2s" },
  { kind = "ftp", tcp = "sack", acks = "delayed", ack_delay = "20ms", window = 5, ack_size = 60, start = "never", schedule = [
    { at = 2, do = "produce", packets = 7 }, { at = 4, do = "change", size = 99 }, { at = 5, do = "send", bytes = 300 }] },
  { kind = "ftp", acks = "none" },
]
commands = [{ at = 8, do = "control-flow", flow = 3, order = { do = "produce-more", packets = 5 } }]
`

func TestNS2RunsAnExportOfEveryTransport(t *testing.T) {
	if _, err := exec.LookPath("ns"); err != nil {
		t.Skip(err)
	}
	original := leveltest.Start(t, routing.Builtin(), everyTransport)
	folder, _ := export(t, original)
	tracePath := filepath.Join(folder, "ns2.tr")
	output, err := exec.CommandContext(t.Context(), "ns", "../../internal/ns2export/run.tcl", filepath.Join(folder, "movement.tcl"),
		filepath.Join(folder, "traffic.tcl"), "AODV", "2", "1000", "1000", "20", "1", tracePath).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	trace, err := os.ReadFile(tracePath)
	if err != nil {
		t.Fatal(err)
	}
	// Each side counts the packets of data that it sent, by payload.
	got, want := map[int]int{}, map[int]int{}
	for kind, headerBytes := range map[string]int{"cbr": 0, "tcp": 40} {
		for _, n := range numbers(`(?m)^s \S+ \S+ AGT .* `+kind+` (\d+) `, trace) {
			if payload := int(n[0]) - headerBytes; payload > 0 {
				got[payload]++
			}
		}
	}
	for _, e := range original.Until(20).Events(netstack.PacketSent) {
		if e.Packet.Class == netstack.Data {
			want[e.Packet.Payload]++
		}
	}
	if !maps.Equal(got, want) || want[300] != 27 || want[99] != 9 {
		t.Errorf("ns-2 sends %v, and we %v", got, want)
	}
}
