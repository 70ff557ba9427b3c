// Package metrics turns a run's events into its results.
package metrics

import (
	"maps"

	"manetsim/entities"
	"manetsim/netstack"
	"manetsim/world"
)

// Config says what is measured.
type Config struct {
	Warmup      world.Time `toml:"warmup" min:"0s" doc:"The results leave out the packets that were made, and the routing that was done, before this time. The timeline still shows them"`
	Interval    world.Time `toml:"interval" min:"0s" doc:"The length of one step of the timeline. 0 means a hundredth of the duration"`
	LinkChanges world.Time `toml:"link_changes" min:"0s" doc:"How often the links are compared, to count those that were made and broken. With 0 they are not counted"`
}

// MaxSamples limits the length of a timeline. It is not for new code, because loading a level already checks it.
const MaxSamples = 1_000_000

// Collector observes one run.
type Collector struct {
	sim    *entities.Simulation
	warmup world.Time

	total   packetCounts
	delays  delayHistogram
	jitter  jitter
	flows   []flowCounts
	nodes   []nodeCounts
	dropped map[netstack.Cause]int64

	warmupEnergy []netstack.EnergyUse // by node, once the warm-up has ended

	routingTypes map[string]*int64
	routingBytes int64
	counts       map[string]int64
	measures     map[string]Measure

	timeline    timeline
	routes      routeLifetimes
	links       *linkChanges
	fingerprint fingerprint
}

// packetCounts counts data packets.
type packetCounts struct {
	sent, delivered, dropped int64
	hops, payloadBytes       int64
	delayS                   float64
	firstSent                world.Time
}

type flowCounts struct {
	packetCounts
	started, stopped, lastArrived bool
	start, lastDelivery           world.Time
	lastDelay                     world.Time
	jitter                        jitter
}

type nodeCounts struct {
	sent, delivered, forwarded, dropped, routing int64
	died, left                                   bool
	diedAt, leftAt                               world.Time
}

// Collect subscribes to a simulation that has not started and will last for duration.
func Collect(sim *entities.Simulation, config Config, duration world.Time) *Collector {
	c := &Collector{
		sim: sim, warmup: config.Warmup, dropped: map[netstack.Cause]int64{},
		routingTypes: map[string]*int64{}, counts: map[string]int64{}, measures: map[string]Measure{},
	}
	n := sim.Network()
	n.Observe(c.onPacket, netstack.PacketSent, netstack.PacketForwarded, netstack.PacketDelivered, netstack.PacketDropped)
	n.Observe(c.onControl, netstack.ControlSent)
	n.Observe(c.onStartOrStop, netstack.NodeDied, netstack.FlowStarted, netstack.FlowStopped)
	n.Observe(c.onReport, netstack.Counted, netstack.Measured)
	c.timeline.watch(n, config.Interval, duration)
	c.routes.watch(n, config.Warmup)
	c.fingerprint.watch(n, config.Warmup)
	if config.Warmup > 0 {
		c.readMetersAt(config.Warmup)
	}
	if config.LinkChanges > 0 {
		c.links = watchLinks(sim, config)
	}
	return c
}

// at returns an element of a list, which it lengthens if need be.
func at[T any, I ~int32](list *[]T, index I) *T {
	if missing := int(index) + 1 - len(*list); missing > 0 {
		*list = append(*list, make([]T, missing)...)
	}
	return &(*list)[index]
}

func (c *Collector) onPacket(e *netstack.Event) {
	p := e.Packet
	if p.Class != netstack.Data {
		return
	}
	flow, node := at(&c.flows, p.Flow), at(&c.nodes, e.Node)
	if e.Kind == netstack.PacketDelivered {
		flow.lastDelivery, flow.lastArrived = e.At, true
	}
	if p.Created < c.warmup {
		return
	}
	c.total.add(e)
	flow.add(e)
	switch e.Kind {
	case netstack.PacketSent:
		node.sent++
	case netstack.PacketDelivered:
		node.delivered++
		c.addDelay(flow, e.At-p.Created)
	case netstack.PacketDropped:
		node.dropped++
		c.dropped[e.Cause]++
		flow.lastArrived = false
	case netstack.PacketForwarded:
		if e.Node != p.Source {
			node.forwarded++
		}
	}
}

func (c *Collector) addDelay(flow *flowCounts, delay world.Time) {
	c.delays.add(delay)
	if flow.delivered > 1 {
		c.jitter.add(delay, flow.lastDelay)
		flow.jitter.add(delay, flow.lastDelay)
	}
	flow.lastDelay = delay
}

func (t *packetCounts) add(e *netstack.Event) {
	p := e.Packet
	switch e.Kind {
	case netstack.PacketSent:
		t.sent++
		if t.sent == 1 {
			t.firstSent = e.At
		}
	case netstack.PacketDelivered:
		t.delivered++
		t.hops += int64(p.Hops)
		t.payloadBytes += int64(p.Payload)
		t.delayS += (e.At - p.Created).Seconds()
	case netstack.PacketDropped:
		t.dropped++
	}
}

func (t *packetCounts) delivery(now world.Time) Delivery {
	d := Delivery{
		Sent: t.sent, Delivered: t.delivered, PDR: ratio(float64(t.delivered), t.sent),
		MeanDelayS: ratio(t.delayS, t.delivered), MeanHops: ratio(float64(t.hops), t.delivered),
	}
	if t.sent > 0 {
		d.ThroughputBps = ratio(float64(8*t.payloadBytes), (now - t.firstSent).Seconds())
	}
	return d
}

func (c *Collector) onControl(e *netstack.Event) {
	if e.At < c.warmup {
		return
	}
	kind := e.Packet.Message.Type()
	count := c.routingTypes[kind]
	if count == nil {
		count = new(int64)
		c.routingTypes[kind] = count
	}
	*count++
	c.routingBytes += int64(e.Packet.Bytes)
	at(&c.nodes, e.Node).routing++
}

func (c *Collector) onStartOrStop(e *netstack.Event) {
	switch e.Kind {
	case netstack.NodeDied:
		switch node := at(&c.nodes, e.Node); {
		case c.sim.Left(e.Node):
			node.left, node.leftAt = true, e.At
		case !node.died:
			node.died, node.diedAt = true, e.At
		}
	case netstack.FlowStarted:
		flow := at(&c.flows, e.Flow)
		if !flow.started { // it may be going on after a pause
			flow.start, flow.lastDelivery = e.At, e.At
		}
		flow.started, flow.stopped = true, false
	case netstack.FlowStopped:
		at(&c.flows, e.Flow).stopped = true
	}
}

func (c *Collector) onReport(e *netstack.Event) {
	switch {
	case e.At < c.warmup:
	case e.Kind == netstack.Counted:
		c.counts[e.Name]++
	default:
		m := c.measures[e.Name]
		m.Total += e.Value
		m.Samples++
		m.Mean = m.Total / float64(m.Samples)
		c.measures[e.Name] = m
	}
}

// Result returns the results so far.
func (c *Collector) Result() *Result {
	now := c.sim.Now()
	r := &Result{
		Delivery: c.total.delivery(now), Dropped: maps.Clone(c.dropped), Nodes: len(c.sim.Present()),
		Fingerprint: c.Fingerprint().String(), SimulatedS: now.Seconds(), Frames: c.fingerprint.frames,
		RoutingTypes: map[string]int64{}, RoutingBytes: c.routingBytes,
		Counts: maps.Clone(c.counts), Measures: maps.Clone(c.measures), Timeline: c.Timeline(),
	}
	for kind, count := range c.routingTypes {
		r.RoutingTypes[kind] = *count
		r.RoutingTx += *count
	}
	r.JitterS, r.DelayP95S = c.jitter.meanS(), c.delays.percentileS(95)
	r.NRL = ratio(float64(r.RoutingTx), r.Delivered)
	for _, p := range c.sim.Network().InFlight() {
		if p.Created >= c.warmup {
			r.InFlight++
		}
	}
	r.RouteLifetimeS, r.RoutesOpenShare = c.routes.result(now)
	if c.links != nil {
		r.LinkChanges = new(c.links.changes)
	}
	c.addFlows(r)
	c.addNodes(r)
	c.addEnergy(r)
	return r
}

func (c *Collector) addFlows(r *Result) {
	var expirations float64
	started := 0
	r.Flows = make([]FlowResult, len(c.sim.Network().Flows()))
	for i, flow := range c.sim.Network().Flows() {
		t, out := at(&c.flows, netstack.FlowID(i)), &r.Flows[i]
		*out = FlowResult{Flow: netstack.FlowID(i), Delivery: t.delivery(c.sim.Now()), Dropped: t.dropped, JitterS: t.jitter.meanS()}
		out.From, out.To = flow.Ends()
		out.Connected = t.lastArrived && !t.stopped && c.sim.Network().Nodes()[out.From].Alive()
		if t.started {
			out.StartS, out.ExpirationS = new(t.start.Seconds()), new((t.lastDelivery - t.start).Seconds())
			expirations += *out.ExpirationS
			started++
		}
	}
	r.ConnectionExpirationS = ratio(expirations, started)
}

func (c *Collector) addNodes(r *Result) {
	var expirations float64
	powered := 0
	r.PerNode = make([]NodeResult, len(c.sim.Present()))
	for i, id := range c.sim.Present() {
		t, node, out := at(&c.nodes, id), c.sim.Network().Nodes()[id], &r.PerNode[i]
		*out = NodeResult{
			Node: id, Name: c.sim.Group(id).Name,
			Sent: t.sent, Delivered: t.delivered, Forwarded: t.forwarded, Dropped: t.dropped, RoutingTx: t.routing,
		}
		if node.Alive() {
			r.NodesAlive++
		}
		if t.left {
			out.LeftS = new(t.leftAt.Seconds())
		}
		expires := r.SimulatedS // a node that has not died counts as lasting to the end
		if t.died {
			expires = t.diedAt.Seconds()
			out.DiedS = new(expires)
			if r.FirstDeathS == nil || expires < *r.FirstDeathS {
				r.FirstDeathS = out.DiedS
			}
		}
		if _, limited := c.sim.Capacity(id); limited {
			out.EnergyJ = new(float64(node.Energy()))
			expirations += expires
			powered++
		}
	}
	r.NodeExpirationS = ratio(expirations, powered)
}
