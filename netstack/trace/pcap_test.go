package trace_test

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/routing/aodv"
	"manetsim/netstack/routing/dsr"
	"manetsim/netstack/routing/olsr"
	"manetsim/netstack/tcp"
	"manetsim/netstack/trace"
)

// dissect returns some fields of each frame, with spaces between those that it has.
func dissect(t *testing.T, capture []byte, fields ...string) []string {
	t.Helper()
	args := []string{"-n", "-r", "-", "-T", "fields"}
	for _, protocol := range []string{"ip.check_checksum", "udp.check_checksum", "tcp.check_checksum", "wlan.check_checksum"} {
		args = append(args, "-o", protocol+":TRUE")
	}
	for _, field := range fields {
		args = append(args, "-e", field)
	}
	lines := pipe(t, capture, "tshark", args...)
	for i, line := range lines {
		lines[i] = strings.Join(strings.Fields(line), " ")
	}
	return lines
}

// expected is what tshark should say of a frame: its protocols, a 1 for each good checksum, and AODV's fields.
func expected(e *netstack.Event) (kind, fields string) {
	const link = "radiotap:wlan_radio:wlan"
	p := e.Packet
	switch {
	case p == nil:
		return e.Frame.Kind.String(), fmt.Sprintf("%s %#04x 1", link, map[mac.Kind]int{mac.RTS: 0x1b, mac.CTS: 0x1c, mac.ACK: 0x1d}[e.Frame.Kind])
	case p.Class == netstack.ARP:
		return "arp", link + ":llc:arp 0x0020 1"
	}
	over := func(protocols string) string { return link + ":llc:ip:" + protocols + " 0x0020 1 1 1" }
	if h, ok := p.Option.(*dsr.Header); ok && h.Bytes() > 0 {
		plain, name := over, "dsr:"
		if h.Flow == dsr.Establishing { // a flow state header and an options header
			name += name
		}
		if h.Flow != dsr.NoFlowState || len(h.Route) > 2 || h.Route[0] != p.Source {
			over = func(protocols string) string { return plain(name + protocols) }
		}
	}
	switch m := p.Message.(type) {
	case *dsr.Header:
		return "dsr", link + ":llc:ip:dsr 0x0020 1 1"
	case *olsr.Packet:
		return "olsr", over("udp:olsr")
	case nil:
		return "udp", over("udp")
	case tcp.Header:
		return m.Type(), over("tcp")
	case *aodv.Request:
		return m.Type(), fmt.Sprintf("%s 1 %d 10.0.0.%d %d", over("udp:aodv"), m.Hops, m.Destination+1, m.DestinationSequence)
	case *aodv.Reply:
		return m.Type(), fmt.Sprintf("%s 2 %d 10.0.0.%d %d", over("udp:aodv"), m.Hops, m.Destination+1, m.Sequence)
	case *aodv.RouteError:
		var sequences []string
		for _, u := range m.Unreachable {
			sequences = append(sequences, fmt.Sprint(u.Sequence))
		}
		return m.Type(), fmt.Sprintf("%s 3 %s", over("udp:aodv"), strings.Join(sequences, ","))
	case aodv.ReplyAck:
		return m.Type(), over("udp:aodv") + " 4"
	}
	return "other", over("udp")
}

// One capture holds every protocol's run, because tshark is slow to start.
func TestTsharkDecodesEveryFrameOfEveryProtocol(t *testing.T) {
	var capture []byte
	var want, stackOf []string
	kinds := map[string]bool{}
	for _, stack := range append(everyStack(), []string{"mac.model=ideal", "mac.data_rate=0.7"}) {
		var one bytes.Buffer
		before := len(want)
		result := simulate(t, busy, func(n *netstack.Network) {
			trace.Pcap(&one, n)
			n.Observe(func(e *netstack.Event) {
				kind, fields := expected(e)
				kinds[kind], want, stackOf = true, append(want, fields), append(stackOf, strings.Join(stack, " "))
			}, netstack.FrameSent)
		}, append(stack, "duration=9s", "flows.2.packets=10")...)
		if frames := len(want) - before; int64(frames) != result.Frames {
			t.Errorf("%v: %d frames, and %d in the results", stack, frames, result.Frames)
		}
		const fileHeaderBytes = 24
		capture = append(capture, one.Bytes()[min(len(capture), fileHeaderBytes):]...)
	}
	for _, kind := range []string{"RTS", "CTS", "ACK", "arp", "udp", "tcp", "ack", "rreq", "rrep", "rerr", "hello", "rrep-ack"} {
		if !kinds[kind] {
			t.Errorf("the runs sent no %s, only %v", kind, slices.Sorted(maps.Keys(kinds)))
		}
	}
	got := dissect(t, capture, "frame.protocols", "wlan.fc.type_subtype", "wlan.fcs.status", "ip.checksum.status", "udp.checksum.status",
		"tcp.checksum.status", "aodv.type", "aodv.hopcount", "aodv.dest_ip", "aodv.dest_seqno", "_ws.malformed", "aodv.ext_length.invalid")
	if len(got) != len(want) {
		t.Fatalf("tshark finds %d frames of %d", len(got), len(want))
	}
	for i := range want {
		if fields := strings.Replace(got[i], ":data", "", 1); fields != want[i] {
			t.Fatalf("%s, frame %d:\n got %s\nwant %s", stackOf[i], i+1, fields, want[i])
		}
	}
}

// The sizes are those of the standards: 10 bytes of radiotap, 36 of 802.11 and LLC, 20 of IP, and 20 of TCP or 8 of UDP.
func TestTsharkSeesAHandshakeAndAStream(t *testing.T) {
	var capture bytes.Buffer
	simulate(t, pair, func(n *netstack.Network) { trace.Pcap(&capture, n) },
		"preset=standard", "mac.model=ideal", "link.arp=false", "routing.aodv.hello=off", "flows.0.kind=ftp", "flows.0.packets=2")
	got := dissect(t, capture.Bytes(), "frame.len", "wlan.ta", "ip.src", "ip.dst", "aodv.orig_ip", "aodv.lifetime", "tcp.flags", "tcp.seq", "tcp.ack", "tcp.analysis.flags")
	const there, back = "02:00:00:00:00:01 10.0.0.1 10.0.0.2", "02:00:00:00:00:02 10.0.0.2 10.0.0.1"
	want := []string{
		"98 02:00:00:00:00:01 10.0.0.1 255.255.255.255 10.0.0.1", "94 " + back + " 10.0.0.1 20000",
		"86 " + there + " 0x0002 0 0", "86 " + back + " 0x0012 0 1",
		"598 " + there + " 0x0010 1 1", "598 " + there + " 0x0010 513 1", "86 " + back + " 0x0010 1 513", "86 " + back + " 0x0010 1 1025",
	}
	slices.Sort(got)
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("got\n%s\nwant, in any order\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
