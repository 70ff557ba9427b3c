package trace_test

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"manetsim/entities/metrics"
	"manetsim/netstack"
	"manetsim/netstack/trace"
)

func traceOf(t *testing.T, level string, options trace.NS2Options, assignments ...string) ([]byte, *metrics.Result) {
	t.Helper()
	var text bytes.Buffer
	result := simulate(t, level, func(n *netstack.Network) { trace.NS2(&text, n, options) }, assignments...)
	return text.Bytes(), result
}

// The lines are those of ns-2.35 for the same two nodes. A * stands for a time, and for what
// docs/interop.md lists as different.
func TestLinesAreNS2s(t *testing.T) {
	for options, lines := range map[trace.NS2Options]string{
		{MAC: true}: `s 1.000000000 _0_ AGT  --- 0 cbr 512 [0 0 0 0] ------- [0:0 1:0 32 0] [0] 0 1
r 1.000000000 _0_ RTR  --- 0 cbr 512 [0 0 0 0] ------- [0:0 1:0 32 0] [0] 0 1
s * _0_ RTR  --- 0 AODV 48 [0 0 0 0] ------- [0:255 -1:255 30 0] [0x2 1 1 [1 0] [0 *]] (REQUEST)
s * _0_ MAC  --- 0 AODV 106 [0 ffffffff 0 800] ------- [0:255 -1:255 30 0] [0x2 1 1 [1 0] [0 *]] (REQUEST)
r * _1_ MAC  --- 0 AODV 48 [0 ffffffff 0 800] ------- [0:255 -1:255 30 0] [0x2 1 1 [1 0] [0 *]] (REQUEST)
r * _1_ RTR  --- 0 AODV 48 [0 ffffffff 0 800] ------- [0:255 -1:255 30 0] [0x2 1 1 [1 0] [0 *]] (REQUEST)
s * _1_ RTR  --- 0 AODV 44 [0 0 0 0] ------- [1:255 0:255 30 0] [0x4 1 [1 *] 10.000000] (REPLY)
s * _1_ MAC  --- 0 ARP 86 [0 ffffffff 1 806] ------- [REQUEST 1/1 0/0]
s * _0_ MAC  --- 0 RTS 44 [* 1 0 0]
s * _1_ MAC  --- 0 CTS 38 [* 0 0 0]
s * _0_ MAC  --- 0 ARP 86 [13a 1 0 806] ------- [REPLY 0/0 1/1]
r * _0_ MAC  --- 0 ACK 38 [0 0 0 0]
s * _0_ RTR  --- 0 cbr 532 [0 0 0 0] ------- [0:0 1:0 30 1] [0] 0 1
s * _0_ MAC  --- 0 cbr 590 [13a 1 0 800] ------- [0:0 1:0 30 1] [0] 0 1
r * _1_ MAC  --- 0 cbr 532 [13a 1 0 800] ------- [0:0 1:0 30 1] [0] 1 1
r * _1_ AGT  --- 0 cbr 532 [13a 1 0 800] ------- [0:0 1:0 30 1] [0] 1 1`,
		{NewFormat: true}: `s -t 1.000000000 -Hs 0 -Hd -2 -Ni 0 -Nx 50.00 -Ny 50.00 -Nz 0.00 -Ne -1.000000 -Nl AGT -Nw --- -Ma 0 -Md 0 -Ms 0 -Mt 0 -Is 0.0 -Id 1.0 -It cbr -Il 512 -If 0 -Ii 0 -Iv 32 -Pn cbr -Pi 0 -Pf 0 -Po 1
s -t * -Hs 0 -Hd -2 -Ni 0 -Nx 50.00 -Ny 50.00 -Nz 0.00 -Ne -1.000000 -Nl RTR -Nw --- -Ma 0 -Md 0 -Ms 0 -Mt 0 -Is 0.255 -Id -1.255 -It AODV -Il 48 -If 0 -Ii 0 -Iv 30 -P aodv -Pt 0x2 -Ph 1 -Pb 1 -Pd 1 -Pds 0 -Ps 0 -Pss * -Pc REQUEST
s -t * -Hs 1 -Hd 0 -Ni 1 -Nx 250.00 -Ny 50.00 -Nz 0.00 -Ne -1.000000 -Nl RTR -Nw --- -Ma 0 -Md 0 -Ms 0 -Mt 0 -Is 1.255 -Id 0.255 -It AODV -Il 44 -If 0 -Ii 0 -Iv 30 -P aodv -Pt 0x4 -Ph 1 -Pd 1 -Pds * -Pl 10.000000 -Pc REPLY`,
	} {
		text, _ := traceOf(t, pair, options)
		for line := range strings.SplitSeq(lines, "\n") {
			pattern := strings.NewReplacer(`\*`, `[-.0-9a-f]+`).Replace(regexp.QuoteMeta(line))
			found := regexp.MustCompile(`(?m)^` + pattern + ` ?$`).FindIndex(text)
			if found == nil {
				t.Fatalf("no line\n%s\nin\n%s", line, text)
			}
			text = text[found[1]:]
		}
	}
}

func TestPacketsAreNumberedWithoutGapsAndTimeGoesForward(t *testing.T) {
	text, result := traceOf(t, busy, trace.NS2Options{MAC: true})
	next, frames, forwardedReplies, last := 0, int64(0), 0, 0.0
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		at, _ := strconv.ParseFloat(fields[1], 64)
		if at < last {
			t.Fatalf("after %g comes %s", last, line)
		}
		last = at
		switch fields[0] + fields[3] {
		case "sAGT":
			if fields[5] != strconv.Itoa(next) {
				t.Fatalf("packet %d is %s", next, line)
			}
			next++
		case "sMAC":
			frames++
		case "fRTR":
			forwardedReplies += strings.Count(line, "(REPLY)")
		}
	}
	if frames != result.Frames || forwardedReplies == 0 {
		t.Errorf("%d frames of %d, and %d forwarded replies", frames, result.Frames, forwardedReplies)
	}
}

// lostPackets counts the data packets that were dropped, or came as a repeat, and were never news to their sink.
func lostPackets(text []byte) int64 {
	lost, delivered, seen := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for line := range strings.Lines(string(text)) {
		f := strings.Fields(line)
		if len(f) < 18 || f[6] != "cbr" && (f[6] != "tcp" || f[17] == "[0") || f[0] != "D" && f[0]+f[3] != "rAGT" || f[3] == "MAC" && f[4] != "RET" {
			continue
		}
		if segment := f[13] + f[14] + f[17]; f[0] == "r" && !seen[segment] {
			seen[segment], delivered[f[5]] = true, true
		}
		lost[f[5]] = true
	}
	return int64(len(lost) - len(delivered))
}

func TestMetricsAwkGivesTheSummary(t *testing.T) {
	for _, stack := range everyStack() {
		text, r := traceOf(t, busy, trace.NS2Options{MAC: stack[1] == "preset=ns2" || stack[0] == "routing.protocol=none"}, stack...)
		got := map[string]float64{}
		for _, line := range pipe(t, text, "awk", "-v", "duration=20", "-f", "../../internal/ns2export/metrics.awk") {
			name, value, _ := strings.Cut(line, " ")
			got[name], _ = strconv.ParseFloat(value, 64) // the list by flow is not used
		}
		// A packet may lose one copy while another is still on its way.
		if lost := lostPackets(text); lost < r.TotalDropped() || lost > r.TotalDropped()+r.InFlight {
			t.Errorf("%v: %d packets are lost, and %d in the summary", stack, lost, r.TotalDropped())
		}
		if r.Delivered == 0 {
			t.Fatalf("%v: nothing was delivered", stack)
		}
		for _, want := range []struct {
			name         string
			value, slack float64
		}{
			{"sent", float64(r.Sent), 0}, {"delivered", float64(r.Delivered), 0},
			{"routing_tx", float64(r.RoutingTx), 0}, {"pdr", *r.PDR, 1e-4}, {"nrl", *r.NRL, 1e-4},
			{"mean_delay_s", *r.MeanDelayS, 1e-6}, {"mean_hops", *r.MeanHops, 1e-3}, {"throughput_bps", *r.ThroughputBps, 1},
		} {
			if off := got[want.name] - want.value; off > want.slack || -off > want.slack {
				t.Errorf("%v: %s is %v, and %v in the summary", stack, want.name, got[want.name], want.value)
			}
		}
		if types := r.RoutingTypes; stack[0] == "routing.protocol=aodv" &&
			fmt.Sprint(got["tx_rreq"], got["tx_rrep"], got["tx_rerr"]) != fmt.Sprint(types["rreq"], types["rrep"], types["rerr"]) {
			t.Errorf("%v: awk counts %v, and the summary %v", stack, got, types)
		}
	}
}

func TestEachLayerCanBeLeftOutButForItsDrops(t *testing.T) {
	for options, want := range map[trace.NS2Options]string{
		{}:                              "DIFQ DRTR rAGT rRTR sAGT sRTR",
		{NoAgent: true}:                 "DIFQ DRTR rRTR sRTR",
		{NoAgent: true, NoRouter: true}: "DIFQ DRTR",
	} {
		text, _ := traceOf(t, pair, options, "flows.0.packets=0", "flows.0.rate=5000", "link.queue_limit=2", "routing.aodv.buffer_limit=2", "duration=1.1")
		kinds := map[string]bool{}
		for line := range strings.Lines(string(text)) {
			kinds[line[:1]+strings.Fields(line)[3]] = true
		}
		if got := strings.Join(slices.Sorted(maps.Keys(kinds)), " "); got != want {
			t.Errorf("%+v gives the lines %s, want %s", options, got, want)
		}
	}
}

// Node 1 draws 1 W from 1.5 J. It covers 30 m at 60 m/s, and node 0 has no battery.
func TestMovementAndAnEmptyBatteryHaveTheirLines(t *testing.T) {
	text, _ := traceOf(t, pair, trace.NS2Options{Movement: true}, "energy={send=1,receive=1,overhear=1,idle=1}",
		"nodes=[{at=[50,50]},{at=[250,50],battery=1.5,mobility={model='waypoints',waypoints=[{at=0.25,to=[220,50],speed=60}]}}]")
	for _, want := range []string{
		`^M 0\.25000 1 \(250\.00, 50\.00, 0\.00\), \(220\.00, 50\.00\), 60\.00\nM 0\.75000 1 \(220\.00, 50\.00, 0\.00\), \(220\.00, 50\.00\), 0\.00\n`,
		`\nr 1\.00\d+ _1_ RTR .* \[energy 0\.49\d+ ei 1\.00\d es 0\.000 et 0\.000 er 0\.001\] `,
		`\nN -t 1\.00\d+ -n 1 -e 0\.49\d+\n`, `\nN -t 1\.5000\d\d -n 1 -e 0 \n$`,
	} {
		if !regexp.MustCompile(want).Match(text) {
			t.Errorf("nothing matches %s in\n%s", want, text)
		}
	}
	if regexp.MustCompile(`_0_.*energy|-n 0 `).Match(text) {
		t.Error("a node without a battery has energy in the trace")
	}
}
