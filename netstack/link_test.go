package netstack_test

import (
	"fmt"
	"testing"

	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/routing"
)

func start(t *testing.T, level string, settings ...string) *leveltest.Run {
	t.Helper()
	return leveltest.Start(t, routing.Builtin(), level, append([]string{"routing.protocol=none"}, settings...)...)
}

// note is a routing message for tests.
type note string

func (n note) Type() string { return string(n) }
func (note) Bytes() int     { return 4 }

// watchAir lists what is put on the air, leaving out the MAC's own frames and retries.
func watchAir(r *leveltest.Run) *string {
	air := new(string)
	r.Network().Observe(func(e *netstack.Event) {
		switch p := e.Packet; {
		case e.Frame.Kind != mac.Data || e.Frame.Retry:
		case p.Class == netstack.Control:
			*air += p.Message.Type() + " "
		case p.Class == netstack.ARP:
			*air += fmt.Sprintf("arp@%.0f ", e.At.Seconds())
		default:
			*air += fmt.Sprint(p.Sequence, " ")
		}
	}, netstack.FrameSent)
	return air
}

// Six packets come at once to a queue of five, and then two routing messages.
func TestRoutingPacketsGoFirstAndPushOutTheLast(t *testing.T) {
	for preset, want := range map[string]string{"standard": "0 a b 1 2 ", "ns2": "0 b a 1 2 "} {
		r := start(t, leveltest.Line(2)+"[[flows]]\nfrom = 0\nto = 1\nsize = 6000\nsplit = 1000\npackets = 1", "preset="+preset, "link.arp=false", "link.queue_limit=5")
		air := watchAir(r)
		for _, name := range []note{"a", "b"} {
			r.Network().Nodes()[0].Send(name, netstack.Broadcast, 1, 1_000_000_001)
		}
		if dropped := r.Until(2).Result().Dropped[netstack.QueueFull]; *air != want || dropped != 3 {
			t.Errorf("%s: sent %q and dropped %d, want %q and 3", preset, *air, dropped, want)
		}
	}
}

func TestARP(t *testing.T) {
	for name, c := range map[string]struct {
		preset, flow, air, dropped string
	}{
		"asks once and remembers":         {"standard", "to = 1\nrate = 0.1\npackets = 2", "arp@1 arp@1 0 1 ", "map[]"},
		"tries three times in 3 s":        {"standard", "to = 2\nrate = 10\npackets = 5", "arp@1 arp@2 arp@3 ", "map[link_failure:5]"},
		"ns-2 holds only the newest":      {"ns2", "to = 1\nrate = 10000\npackets = 2", "arp@1 arp@1 arp@1 1 arp@1 ", "map[arp_full:1]"},
		"ns-2 fails on the fourth packet": {"ns2", "to = 2\nrate = 0.1\npackets = 4", "arp@1 arp@11 arp@21 ", "map[arp_full:2 link_failure:2]"},
	} {
		r := start(t, leveltest.Line(3)+"[[flows]]\nfrom = 0\n"+c.flow, "preset="+c.preset)
		air := watchAir(r)
		dropped := fmt.Sprint(r.Until(50).Result().Dropped)
		if dropped != c.dropped || *air != c.air {
			t.Errorf("%s: sent %q and dropped %s, want %q and %s", name, *air, dropped, c.air, c.dropped)
		}
	}
}

func TestOverhearing(t *testing.T) {
	r := start(t, leveltest.Line(4)+"[[flows]]\nfrom = 1\nto = 0\npackets = 3")
	var overheard [4]int
	for id, node := range r.Network().Nodes() {
		node.Overhear(func(*netstack.Packet) { overheard[id]++ })
	}
	r.Until(5)
	if overheard != [4]int{0, 0, 3, 0} {
		t.Errorf("overheard %v; only node 2 is in range and not the addressee", overheard)
	}
}

// The sender leaves while its frame is on the air, so it misses the ACK and gives up on a packet that has arrived.
func TestAPacketWithTwoCopiesHasOneFate(t *testing.T) {
	r := start(t, leveltest.Line(2)+"[[flows]]\nfrom = 0\nto = 1\nstart = 0.9999\npackets = 1", "link.arp=false").Until(1)
	r.Move(0, 900, 0)
	result := r.Until(2).Result()
	if len(r.Events(netstack.LinkBroken)) != 1 || result.Delivered != 1 || result.TotalDropped() != 0 {
		t.Errorf("%d breaks, %d delivered, dropped %v", len(r.Events(netstack.LinkBroken)), result.Delivered, result.Dropped)
	}
}

func TestABufferDropsItsOldestAndItsStale(t *testing.T) {
	r := start(t, leveltest.Line(3)+"[[flows]]\nfrom = 0\nto = 2\npackets = 5", "routing.protocol=aodv",
		"routing.aodv.net_diameter=1", "routing.aodv.rreq_retries=99", "routing.aodv.buffer_limit=3", "routing.aodv.buffer_timeout=2s")
	var got string
	for _, e := range r.Until(10).Events(netstack.PacketDropped) {
		got += fmt.Sprintf("%d:%s@%v ", e.Packet.Sequence, e.Cause, e.At)
	}
	if want := "0:buffer_full@1.75s 1:buffer_full@2s 2:buffer_timeout@3.5s 3:buffer_timeout@3.75s 4:buffer_timeout@4s "; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// allocations returns how many there are in ten seconds of a level that has run for a while, and how
// many routing messages are sent in them.
func allocations(t *testing.T, level string, settings ...string) (count float64, messages int) {
	source, err := levels.Parse("level", []byte("format = 1\nduration = 1000\nmetrics.interval = 1000\n"+level))
	if err == nil {
		source, err = source.Set(settings...)
	}
	if err != nil {
		t.Fatal(err)
	}
	resolved, err := source.Resolve(routing.Builtin())
	if err != nil {
		t.Fatal(err)
	}
	run := levels.NewRun(resolved)
	advance := func(ticks int) {
		for messages = 0; ticks > 0; ticks-- {
			run.Step()
		}
	}
	run.Network().Observe(func(*netstack.Event) { messages++ }, netstack.ControlSent)
	advance(10_000)
	return testing.AllocsPerRun(1, func() { advance(1000) }), messages
}

func TestForwardingAllocatesNothing(t *testing.T) {
	for _, preset := range []string{"standard", "ns2"} {
		count, _ := allocations(t, leveltest.Line(4)+"battery = 1e6\n[[flows]]\nfrom = 0\nto = 3\nrate = 40", "preset="+preset, "routing.aodv.hello=off")
		if count != 0 {
			t.Errorf("%s: %v allocations for 400 packets", preset, count)
		}
	}
}

// Each routing message is one allocation, whoever receives it. The rest is for routes that are new or lost.
func TestAMobileNetworkAllocatesLittleMoreThanItsMessages(t *testing.T) {
	const level = `field = { width = 1500, height = 300 }
nodes = [{ count = 50, mobility = { model = "random-waypoint" } }]
flows = [{ count = 20 }]`
	if count, messages := allocations(t, level, "preset=ns2"); messages < 200 || count > 1.5*float64(messages) {
		t.Errorf("%v allocations for %d messages", count, messages)
	}
}

// Two senders, equally far from a sink, need its address in the same instant, at every try.
func TestJitterKeepsARPRequestsFromCollidingForEver(t *testing.T) {
	const level = "nodes = [{ positions = [[100, 100], [150, 100], [50, 100]] }]\nflows = [{ from = 1, to = 0, packets = 8 }, { from = 2, to = 0, packets = 8 }]"
	for setting, want := range map[string]int64{"seed=1": 16, "link.arp_jitter=0s": 0} {
		if delivered := start(t, level, setting).Until(10).Result().Delivered; delivered != want {
			t.Errorf("%s: %d delivered, want %d", setting, delivered, want)
		}
	}
}
