package trace_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"manetsim/netstack"
	"manetsim/netstack/routing/dsr"
	"manetsim/netstack/routing/olsr"
	"manetsim/netstack/trace"
)

const rowOfFour = `format = 1
preset = "ns2"
duration = "2s"
[[nodes]]
positions = [[50, 50], [250, 50], [450, 50], [650, 50]]
[[flows]]
from = 0
to = 3
packets = 1
`

// wantLines compares lines without their times. The ids of routing messages, which ns-2 counts up, are 0 here.
func wantLines(t *testing.T, protocol string, options trace.NS2Options, want ...string) {
	t.Helper()
	var text bytes.Buffer
	simulate(t, rowOfFour, func(n *netstack.Network) { trace.NS2(&text, n, options) }, "routing.protocol="+protocol)
	timeless := regexp.MustCompile(`(?m)^(.) (-t )?[\d.]+ `).ReplaceAllString(text.String(), "$1 ")
	for _, line := range want {
		if !slices.Contains(strings.Split(timeless, "\n"), line) {
			t.Errorf("the trace lacks\n%s\nand is\n%s", line, timeless)
		}
	}
}

// The lines are those of ns-2.35 for such a row.
func TestDSRIsTracedAsInNS2(t *testing.T) {
	wantLines(t, "dsr", trace.NS2Options{},
		"s _0_ RTR  --- 0 DSR 32 [0 0 0 0] ------- [0:255 3:255 32 0] 1 [1 1] [0 1 0 0->0] [0 0 0 0->0]",
		"f _2_ RTR  --- 0 DSR 68 [0 ffffffff 1 800] ------- [0:255 3:255 32 0] 3 [1 2] [0 2 0 0->0] [0 0 0 0->0]",
		"s _3_ RTR  --- 0 DSR 60 [0 0 0 0] ------- [3:255 0:255 254 2] 4 [0 2] [1 2 4 0->3] [0 0 0 0->0]",
		"f _1_ RTR  --- 0 DSR 60 [13a 1 2 800] ------- [3:255 0:255 252 0] 4 [0 2] [1 2 4 0->3] [0 0 0 0->0]",
		"r _3_ RTR  --- 0 cbr 556 [13a 3 2 800] ------- [0:0 3:0 30 3] [0] 3 3",
		"r _3_ AGT  --- 0 cbr 512 [13a 3 2 800] ------- [0:0 3:0 30 3] [0] 3 3")
	wantLines(t, "dsr", trace.NS2Options{NewFormat: true},
		"f -Hs 2 -Hd 1 -Ni 2 -Nx 450.00 -Ny 50.00 -Nz 0.00 -Ne -1.000000 -Nl RTR -Nw --- -Ma 13a -Md 2 -Ms 3 -Mt 800 -Is 3.255 -Id 0.255 -It DSR -Il 60 "+
			"-If 0 -Ii 0 -Iv 253 -P dsr -Ph 4 -Pq 0 -Ps 2 -Pp 1 -Pn 2 -Pl 4 -Pe 0->3 -Pw 0 -Pm 0 -Pc 0 -Pb 0->0 ")
}

// The lines are those of ns-2.35, but for the sequence numbers, which it begins at 2.
func TestAOMDVIsTracedAsInNS2(t *testing.T) {
	wantLines(t, "aomdv", trace.NS2Options{},
		"s _0_ RTR  --- 0 AOMDV 52 [0 0 0 0] ------- [0:255 -1:255 30 0] [0x2 0 1 [3 0] [0 2]] (REQUEST)",
		"s _1_ RTR  --- 0 AOMDV 52 [0 ffffffff 0 800] ------- [1:255 -1:255 29 0] [0x2 1 1 [3 0] [0 2]] (REQUEST)",
		"s _3_ RTR  --- 0 AOMDV 52 [0 0 0 0] ------- [3:255 0:255 30 2] [0x4 0 [3 0] 10.000000] (REPLY) [1 2]",
		"f _2_ RTR  --- 0 AOMDV 52 [13a 2 3 800] ------- [3:255 0:255 29 1] [0x4 1 [3 0] 10.000000] (REPLY) [1 2]",
		"r _3_ AGT  --- 0 cbr 532 [13a 3 2 800] ------- [0:0 3:0 28 3] [0] 3 3")
}

func addresses(nodes []netstack.NodeID) (list []string) {
	for _, node := range nodes {
		list = append(list, fmt.Sprint("10.0.0.", node+1))
	}
	return list
}

// expectedRouting is what tshark should say of a frame: the IP length, and the fields of DSR or OLSR.
func expectedRouting(p *netstack.Packet) []string {
	fields := []string{fmt.Sprint(p.Bytes)}
	list := func(items ...string) { fields = append(fields, strings.Join(items, ",")) }
	if packet, ok := p.Message.(*olsr.Packet); ok {
		var originators []netstack.NodeID
		var validities []string
		listed := 0
		for _, m := range packet.Messages {
			originators, validities = append(originators, m.Originator), append(validities, fmt.Sprint(m.Validity.Seconds()))
			if m.Hello != nil {
				listed += len(m.Hello.Links)
			} else {
				listed += len(m.TC.Advertised)
			}
		}
		list(addresses(originators)...)
		list(validities...)
		return append(fields, fmt.Sprint(listed))
	}
	if h, ok := p.Message.(*dsr.Header); ok {
		if h.Kind == dsr.RouteRequest {
			list(addresses([]netstack.NodeID{h.Destination})...)
		}
		list(addresses(h.Reply[min(len(h.Reply), 1):])...)
		for _, link := range h.Errors {
			list(addresses([]netstack.NodeID{link.To})...)
		}
	}
	if h, ok := p.Option.(*dsr.Header); ok && (len(h.Route) > 2 || h.Salvage > 0) {
		list(fmt.Sprint(len(h.Route) - 1 - slices.Index(h.Route, p.To)))
	}
	return append(fields, "0")
}

// Under the standard preset a packet in the capture is exactly as long as the one that was charged.
func TestTsharkReadsTheFieldsOfDSRAndOLSR(t *testing.T) {
	var capture bytes.Buffer
	var want []string
	kinds := map[string]bool{}
	for _, stack := range [][]string{{"routing.protocol=dsr"}, {"routing.protocol=dsr", "routing.dsr.flow_state=true"}, {"routing.protocol=olsr"}} {
		var part bytes.Buffer
		simulate(t, busy, func(n *netstack.Network) {
			trace.Pcap(&part, n)
			n.Observe(func(e *netstack.Event) {
				if p := e.Packet; p != nil && p.Class != netstack.ARP {
					want = append(want, strings.Join(strings.Fields(strings.Join(expectedRouting(p), " ")), " "))
					if !p.Routed() {
						kinds[p.Message.Type()] = true
					}
				}
			}, netstack.FrameSent)
		}, stack...)
		const fileHeaderBytes = 24
		capture.Write(part.Bytes()[min(capture.Len(), fileHeaderBytes):])
	}
	got := pipe(t, capture.Bytes(), "tshark", "-n", "-r", "-", "-Y", "ip && !_ws.malformed", "-T", "fields", "-e", "ip.len", "-e", "olsr.origin_addr", "-e", "olsr.vtime",
		"-e", "dsr.option.rreq.targetaddress", "-e", "dsr.option.rrep.address", "-e", "dsr.option.err.unreachablenode", "-e", "dsr.option.srcrt.segsleft",
		"-e", "olsr.neighbor_addr", "-e", "dsr.option.type")
	if len(got) != len(want) || len(kinds) < 6 {
		t.Fatalf("tshark decodes %d of %d packets, among them %v", len(got), len(want), kinds)
	}
	for i, line := range got {
		columns := strings.Split(line, "\t")
		if options := columns[8]; options != "96" && options != "128,96" { // of a routing message's source route, only the length is checked
			columns[6] = ""
		}
		columns[7] = fmt.Sprint(strings.Count(columns[7], "10.0.0."))
		line = strings.Join(strings.Fields(strings.Join(columns[:8], " ")), " ")
		if line != want[i] {
			t.Fatalf("packet %d: tshark says %q, want %q", i, line, want[i])
		}
	}
}
