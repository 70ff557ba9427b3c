package mac_test

import (
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// jam makes the frames that a function picks miss their addressee, one of two neighbours. It is told
// which frame is to come, and how many of that kind have been sent.
func jam(r *leveltest.Run, misses func(next mac.Kind, sent int) bool) {
	sent := map[mac.Kind]int{}
	place := func(next mac.Kind) {
		x := 100.0
		if misses(next, sent[next]) {
			x = 1000
		}
		r.Network().Space().Place(1, world.Vec{X: x}, nil)
	}
	first := mac.Data
	if r.Level.MAC.RTSThreshold == 0 {
		first = mac.RTS
	}
	place(first)
	r.Network().Observe(func(e *netstack.Event) {
		sent[e.Frame.Kind]++
		if len(e.Heard) == 0 {
			place(first)
		} else {
			place(map[mac.Kind]mac.Kind{mac.RTS: mac.CTS, mac.CTS: mac.Data, mac.Data: mac.ACK, mac.ACK: first}[e.Frame.Kind])
		}
	}, netstack.FrameEnded)
}

// IEEE 802.11-1999, 9.2.5.3. Four RTS frames are lost before each of two data frames, and eight are more than the limit.
func TestACTSResetsTheShortRetryCount(t *testing.T) {
	r := start(t, row(0, 100)+packetAt(0, 1, 0), "mac.rts_threshold=0")
	frames := watchFrames(r)
	jam(r, func(next mac.Kind, sent int) bool {
		return next == mac.RTS && sent%5 < 4 || next == mac.Data && sent == 0
	})
	if delivered := r.Until(2).Result().Delivered; delivered != 1 || len(only(*frames, 0, mac.RTS)) != 10 {
		t.Errorf("%d packets arrived after %d RTS frames, want 1 after 10", delivered, len(only(*frames, 0, mac.RTS)))
	}
}

// 9.2.9: a frame that comes again because its ACK was lost is acknowledged, but not handed up.
func TestARepeatedFrameIsHandedUpOnce(t *testing.T) {
	handedUp := 0
	counter := netstack.Protocol{Name: "counter", Defaults: func(netstack.Preset) netstack.Parameters { return &counting{count: &handedUp} }}
	r := leveltest.Start(t, netstack.Protocols{counter}, row(0, 100), "routing.protocol=counter", "link.arp=false")
	frames := watchFrames(r)
	jam(r, func(next mac.Kind, sent int) bool { return next == mac.ACK && sent < 2 })
	r.Network().Nodes()[0].Send(greeting{}, 1, 1, 0)
	r.Until(1)
	if handedUp != 1 || len(only(*frames, 1, mac.ACK)) != 3 {
		t.Errorf("it was handed up %d times and acknowledged %d times, want 1 and 3", handedUp, len(only(*frames, 1, mac.ACK)))
	}
}

type greeting struct{}

func (greeting) Type() string { return "greeting" }
func (greeting) Bytes() int   { return 4 }

// counting is a protocol, and its routers, that only count the messages that reach them.
type counting struct {
	netstack.Router
	count *int
}

func (c *counting) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(*netstack.Node) netstack.Router { return c }}
}

func (c *counting) Receive(*netstack.Packet) { *c.count++ }
