package metrics

import (
	"manetsim/netstack"
	"manetsim/world"
)

// timeline cuts the run into intervals.
type timeline struct {
	samples []Sample
	current packetCounts
	routing int64
	alive   int
}

func (t *timeline) watch(n *netstack.Network, interval, duration world.Time) {
	if interval == 0 {
		interval = max(duration/100, world.Nanosecond)
	}
	n.Observe(func(e *netstack.Event) {
		if e.Packet.Class == netstack.Data {
			t.current.add(e)
		}
	}, netstack.PacketSent, netstack.PacketDelivered, netstack.PacketDropped)
	n.Observe(func(*netstack.Event) { t.routing++ }, netstack.ControlSent)
	n.Observe(func(*netstack.Event) { t.alive++ }, netstack.NodeStarted)
	n.Observe(func(*netstack.Event) { t.alive-- }, netstack.NodeDied)

	w, next := n.World(), interval
	w.AddSystem(func() {
		if now := w.Now(); now >= min(next, duration) {
			next = now - now%interval + interval
			t.endInterval(now)
		}
	})
}

func (t *timeline) endInterval(now world.Time) {
	c := t.current
	t.samples = append(t.samples, Sample{now.Seconds(), c.sent, c.delivered, c.dropped, t.routing, ratio(c.delayS, c.delivered), t.alive})
	t.current, t.routing = packetCounts{}, 0
}

// Timeline returns the intervals that have ended.
func (c *Collector) Timeline() []Sample {
	return append(make([]Sample, 0), c.timeline.samples...)
}
