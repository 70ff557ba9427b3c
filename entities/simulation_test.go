package entities_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"manetsim/entities"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/world"
)

// start runs a level without routing or ARP, unless a setting says otherwise.
func start(t *testing.T, level string, settings ...string) *leveltest.Run {
	t.Helper()
	return leveltest.Start(t, routing.Builtin(), level, append([]string{"routing.protocol=none", "link.arp=false"}, settings...)...)
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if math.Abs(got-want) > tolerance {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

func positions(r *leveltest.Run) (list []world.Vec) {
	for _, node := range r.Network().Nodes() {
		list = append(list, node.Position())
	}
	return list
}

func TestPlacement(t *testing.T) {
	r := start(t, `field = { width = 300, height = 200, origin = [-100, 0] }
nodes = [{ count = 6, placement = "grid" }, { positions = [[1, 2], [3, 4]] }, { count = 2, placement = "grid", columns = 1, area = [0, 0, 10, 10] }]`)
	if got, want := fmt.Sprint(positions(r)), "[{-100 0} {50 0} {200 0} {-100 200} {50 200} {200 200} {1 2} {3 4} {5 0} {5 10}]"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

// Sender, addressee, a node that decodes, one that only senses both, and one that hears nothing.
// 100 frames of 512 + 64 bytes take 192 + 4608 + 1 us each at 1 Mb/s, and their ACKs 305 us.
func TestEachStateOfTheRadioDrawsItsOwnPower(t *testing.T) {
	r := start(t, `energy = { send = 4, receive = 3, overhear = 2, idle = 0.1 }
mac.data_rate = 1
nodes = [{ positions = [[0, 0], [100, 0], [50, 50], [500, 0], [900, 0]], battery = 50 }]
flows = [{ from = 0, to = 1, packets = 100 }]`).Until(100)
	const data, acks = 0.4801, 0.0305
	busyIdle := 0.1 * (100 - data - acks)
	for id, used := range []float64{4*data + 3*acks + busyIdle, 3*data + 4*acks + busyIdle, 2*(data+acks) + busyIdle, 2*(data+acks) + busyIdle, 10} {
		near(t, fmt.Sprint("energy of node ", id), *r.Result().PerNode[id].EnergyJ, 50-used, 1e-9)
	}
}

func TestANodeDiesWhenItsBatteryIsEmpty(t *testing.T) {
	r := start(t, `energy = { send = 1, receive = 1, overhear = 1, idle = 1 }
nodes = [{ at = [0, 0], battery = 5.1234 }, { at = [9, 0], battery = 500 }, { at = [0, 9] }]
flows = [{ from = 0, to = 1 }]`).Until(100)
	result := r.Result()
	near(t, "time of death, between two ticks", *result.FirstDeathS, 5.1234, 11e-6)
	near(t, "energy left", *result.PerNode[0].EnergyJ, 0, 0)
	near(t, "packets sent, from 1 s to 5 s", float64(result.Sent), 17, 0)
	near(t, "node expiration time, with the survivor at 100 s", *result.NodeExpirationS, (5.1234+100)/2, 1e-5)
	near(t, "connection expiration time", *result.ConnectionExpirationS, 4, 0.001)
	if result.NodesAlive != 2 || result.PerNode[2].EnergyJ != nil || result.Timeline[4].NodesAlive != 3 || result.Timeline[5].NodesAlive != 2 {
		t.Errorf("%d alive, timeline %+v", result.NodesAlive, result.Timeline[4:6])
	}
}

func TestTraffic(t *testing.T) {
	sent := func(flow string, settings ...string) []netstack.Event {
		return start(t, leveltest.Line(2)+"[[flows]]\n"+strings.ReplaceAll(flow, ";", "\n"), settings...).Until(100).Events(netstack.PacketSent)
	}
	describe := func(events []netstack.Event) (text string) {
		for _, e := range events {
			text += fmt.Sprintf("%v:%d ", e.At, e.Packet.Payload)
		}
		return text
	}
	for flow, want := range map[string]string{
		"start = 2; stop = 3":                        "2s:512 2.25s:512 2.5s:512 2.75s:512 ",
		"interval = 7; packets = 2; size = 100":      "1s:100 8s:100 ",
		"packets = 1; size = 5000":                   "1s:2268 1s:2268 1s:464 ",
		"packets = 1; size = 1460; split = 1000":     "1s:1000 1s:460 ",
		"packets = 1; size = 5000; max_size = 2000":  "1s:2000 ",
		"start = 100; packets = 1; kind = 'poisson'": "",
	} {
		if got := describe(sent(flow)); got != want {
			t.Errorf("%s sends %q, want %q", flow, got, want)
		}
	}

	// A Poisson process leaves e^-1 of its gaps longer than the mean.
	events := sent("kind = 'poisson'; rate = 100; start = 0; size = 'uniform(100, 300)'")
	var long, bytes float64
	for i, e := range events[1:] {
		bytes += float64(e.Packet.Payload)
		if e.At-events[i].At > 10*world.Millisecond {
			long++
		}
	}
	near(t, "packets", float64(len(events)), 10_000, 300)
	near(t, "share of long gaps", long/float64(len(events)), 1/math.E, 0.015)
	near(t, "mean size", bytes/float64(len(events)), 200, 2)
}

func TestRandomEnds(t *testing.T) {
	r := start(t, `nodes = [{ count = 6, placement = "grid", columns = 6 }, { name = "sinks", count = 2 }, { joins = "never" }]
flows = [{ count = 8 }, { count = 20, to = "Sinks" }, { from = 0, within = 1 }]`, "nodes.1.area=[1000, 0, 1000, 0]")
	var sources []netstack.NodeID
	for i, flow := range r.Network().Flows() {
		from, to := flow.Ends()
		sources = append(sources, from)
		if from == to || to == 8 || i >= 8 && i < 28 && to < 6 || i == 28 && to != 1 {
			t.Errorf("flow %d goes from %d to %d", i, from, to)
		}
	}
	if first := slices.Sorted(slices.Values(sources[:8])); !slices.Equal(first, []netstack.NodeID{0, 1, 2, 3, 4, 5, 6, 7}) {
		t.Errorf("the first eight sources are %v", first)
	}
}

const walkers = `duration = 30
nodes = [{ count = 20, mobility = { model = "random-waypoint" } }]
flows = [{ count = 4, kind = "poisson", size = "exponential(300)", start = "uniform(0s, 5s)" }]
`

func TestEveryProtocolSeesTheSameMovementAndTraffic(t *testing.T) {
	offered := func(protocol string) (text string) {
		r := start(t, walkers, "routing.protocol="+protocol).Until(30)
		for _, e := range r.Events(netstack.PacketSent) {
			text += fmt.Sprintln(e.At, e.Node, e.Packet.Destination, e.Packet.Payload)
		}
		return text + fmt.Sprint(positions(r))
	}
	want := offered("none")
	for _, protocol := range routing.Builtin().Names() {
		if offered(protocol) != want {
			t.Errorf("%s changes the movement or the traffic", protocol)
		}
	}
}

func TestTheTickDoesNotChangeAResultButTheSeedDoes(t *testing.T) {
	fingerprint := func(setting string) string {
		return start(t, walkers, "routing.protocol=aodv", setting).Until(30).Result().Fingerprint
	}
	usual := fingerprint("seed=1")
	if fingerprint("tick=1ms") != usual || fingerprint("tick=7s") != usual || fingerprint("seed=2") == usual {
		t.Error("it is the other way round")
	}
}

func TestScriptedCommands(t *testing.T) {
	r := start(t, leveltest.Line(2)+`battery = 100
[[flows]]
from = 0
to = 1
rate = 1
start = 0.5
`, `commands=[
{ at = 2, do = "kill", node = 1 }, { at = 4, do = "revive", node = 1 },
{ at = 6, do = "move", node = 1, to = [400, 500], speed = 25 }, { at = 10, do = "move", node = 1, to = [100, 500] },
{ at = 12, do = "stop-flow", flow = 0 },
{ at = 13, do = "add-node", nodes = { name = "late", at = [0, 400] } },
{ at = 14.001, do = "start-flow", flows = { from = "late", to = 0, rate = 1 } },
{ at = 16, do = "set-battery", node = "late", energy = 0.035 }]`).Until(20)
	var arrivals []string
	for _, e := range r.Events(netstack.PacketDelivered) {
		arrivals = append(arrivals, fmt.Sprintf("%.2f", e.At.Seconds()))
	}
	// It leaves the range at 8 s. The new flow starts on the next tick, and idling empties the battery within a second.
	if got, want := strings.Join(arrivals, " "), "0.50 1.50 4.50 5.50 6.50 7.50 10.50 11.50 14.01 15.01 16.01"; got != want {
		t.Errorf("arrivals at %s\nwant        %s", got, want)
	}
}

func TestABadCommandChangesNothing(t *testing.T) {
	r := start(t, leveltest.Line(2))
	for want, c := range map[string]entities.Command{
		"no node 7":         {Do: entities.Kill, Node: entities.NodeRef{ID: 7}},
		"outside the field": {Do: entities.Move, To: world.Vec{X: -1}},
		"no flow 0":         {Do: entities.StopFlow},
		"not a complete":    {Do: entities.AddNode},
	} {
		if err := r.Apply(&c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q", c, err, want)
		}
	}
	if len(r.Log) != 2 {
		t.Errorf("more happened than two nodes starting: %v", r.Log)
	}
}

func TestMetrics(t *testing.T) {
	// Node 1 is out of range from 7.5 s to 12.5 s, so the 5 packets of 8 s to 12 s are lost.
	level := `duration = 20
metrics = { interval = 5, link_changes = 1 }
nodes = [{ at = [0, 0] }, { at = [100, 0], mobility = { model = "waypoints", waypoints = [{ at = 7.5, to = [900, 0] }, { at = 12.5, to = [100, 0] }] } }]
flows = [{ from = 0, to = 1, rate = 1, size = 1000 }]`
	whole := start(t, level).Until(20).Result()
	near(t, "pdr", *whole.PDR, 14.0/19, 0)
	near(t, "throughput, from the first send", *whole.ThroughputBps, 14*8000.0/19, 1e-9)
	near(t, "delay", *whole.MeanDelayS, (192+1064*8/11.0+1)*1e-6, 1e-9)
	near(t, "link changes", float64(*whole.LinkChanges), 2, 0)
	near(t, "frames: 14 with their ACKs, and 5 tried 7 times", float64(whole.Frames), 63, 0)
	var timeline string
	for _, s := range whole.Timeline {
		timeline += fmt.Sprintf("%g:%d-%d ", s.TimeS, s.Delivered, s.Dropped)
	}
	if want := "5:4-0 10:3-2 15:2-3 20:5-0 "; timeline != want || whole.Flows[0].Dropped != 5 || whole.PerNode[1].Delivered != 14 {
		t.Errorf("timeline %q, want %q; flows %+v", timeline, want, whole.Flows)
	}

	warm := start(t, level, "metrics.warmup=10s").Until(20).Result()
	near(t, "pdr after the warm-up", *warm.PDR, 0.7, 0)
	near(t, "throughput after the warm-up", *warm.ThroughputBps, 7*8000.0/10, 1e-9)
}

// The first route stands from about 1.02 s until the packet of 10.25 s finds it broken; the second, direct, until the end.
func TestRouteLifetime(t *testing.T) {
	r := start(t, "duration = 20\n"+leveltest.Line(3)+"[[flows]]\nfrom = 0\nto = 2\n", "routing.protocol=aodv", "routing.aodv.hello=off").Until(10.1)
	r.Kill(1)
	r.Move(2, 100, 500)
	result := r.Until(20).Result()
	near(t, "mean lifetime", *result.RouteLifetimeS, (20-1.02)/2, 0.02)
	near(t, "share still open", *result.RoutesOpenShare, 0.5, 0)
}
