package foreign

import (
	"io"
	"math"
	"slices"

	"manetsim/entities"
	"manetsim/entities/traffic"
	"manetsim/netstack"
	"manetsim/netstack/tcp"
	"manetsim/world"
)

// flowWriter describes each flow when its first data leaves, by when all its draws are known.
type flowWriter struct {
	scriptWriter
	network *netstack.Network
	flows   []exportedFlow
}

type exportedFlow struct {
	*traffic.Config
	start, lastSent world.Time
	application     string // its variable, once it has been written
	listed          bool   // ns-2 has no such source, so each packet gets a line

	stop    world.Time      // the latest at which it still takes orders
	orders  []traffic.Order // of its schedule and of commands, with their true times
	watched bool
	offered int      // the first segment beyond those that a TCP flow's messages have filled
	waiting []string // lines that cannot be written before the flow's agents are
}

func writeTraffic(w io.Writer, network *netstack.Network, scenario *entities.Scenario) {
	f := &flowWriter{scriptWriter: scriptWriter{w}, network: network}
	add := func(g *entities.FlowGroup) {
		for range g.Count {
			f.flows = append(f.flows, exportedFlow{Config: &g.Config, stop: latestStop(&g.Config), orders: slices.Clone(g.Orders())})
		}
	}
	for i := range scenario.Flows {
		add(&scenario.Flows[i])
	}
	for _, c := range scenario.Commands {
		at := (c.At + scenario.Tick - 1) / scenario.Tick * scenario.Tick
		switch c.Do {
		case entities.StartFlow:
			add(c.Flows)
		case entities.StopFlow:
			f.flows[c.Flow].stop = min(f.flows[c.Flow].stop, at)
		case entities.ControlFlow:
			order := *c.Order
			order.At = max(order.At, at)
			f.flows[c.Flow].orders = append(f.flows[c.Flow].orders, order)
		}
	}
	network.Observe(f.onStarted, netstack.FlowStarted)
	network.Observe(f.onSent, netstack.PacketSent)
	network.Observe(f.onStopped, netstack.FlowStopped)
}

func latestStop(c *traffic.Config) world.Time {
	if c.Stop == nil {
		return world.Never
	}
	_, latest := c.Stop.Bounds()
	return latest
}

func (f *flowWriter) onStarted(e *netstack.Event) {
	flow := &f.flows[e.Flow]
	if flow.watched {
		return
	}
	flow.start, flow.watched = e.At, true
	if flow.Kind != traffic.FTP && flow.UsesTCP() {
		flow.listed = true
		id := e.Flow // the event is valid only during this call
		traffic.WatchTCP(f.network.Flows()[id], func(s tcp.Status) { f.listSegments(id, s.Offered) })
	}
}

func (f *flowWriter) onSent(e *netstack.Event) {
	p, flow := e.Packet, &f.flows[e.Packet.Flow]
	switch {
	case flow.application == "" && flow.UsesTCP() && (p.Class == netstack.Data || valueOr(flow.Acks, "") == tcp.AckNone):
		f.writeTCP(flow, p)
	case p.Class == netstack.Transport:
		// TCP's handshake is let through, so that the size of its segments shows.
		kept := *p
		f.network.World().NewTimer(func() { f.network.Flows()[kept.Flow].Receive(&kept) }).At(e.At)
	case flow.UsesTCP():
	case flow.application == "":
		f.writeCBR(flow, p)
	case flow.listed:
		f.at(e.At, "$cbr_(%d) send %d", p.Flow, p.Payload)
	}
	flow.lastSent = e.At
}

func (f *flowWriter) onStopped(e *netstack.Event) {
	flow := &f.flows[e.Flow]
	usedUp := flow.Packets > 0 && flow.lastSent == e.At
	if flow.application != "" && !flow.listed && !usedUp {
		f.at(e.At, "$%s(%d) stop", flow.application, e.Flow)
	}
}

// writeCBR starts even a listed flow as a CBR, of one packet, because that is what makes ns-2 trace its packets as cbr.
func (f *flowWriter) writeCBR(flow *exportedFlow, p *netstack.Packet) {
	source, regular := cbrOf(flow.Config)
	regular = regular && len(flow.orders) == 0
	start := flow.start
	if !regular {
		source, start = cbrSource{bytes: p.Payload, gap: world.Second, packets: 1}, p.Created
	}
	flow.application, flow.listed = "cbr_", !regular
	f.line(`
set udp_(%[1]d) [new Agent/UDP]
$udp_(%[1]d) set packetSize_ %[2]d
$ns_ attach-agent $node_(%[3]d) $udp_(%[1]d)
set null_(%[1]d) [new Agent/Null]
$ns_ attach-agent $node_(%[4]d) $null_(%[1]d)
$ns_ connect $udp_(%[1]d) $null_(%[1]d)
set cbr_(%[1]d) [new Application/Traffic/CBR]
$cbr_(%[1]d) attach-agent $udp_(%[1]d)
$cbr_(%[1]d) set packetSize_ %[5]d
$cbr_(%[1]d) set interval_ %[6]s
$cbr_(%[1]d) set random_ %[7]d`,
		p.Flow, valueOr(flow.Split, f.network.Config().IP.UDPSplit), p.Source, p.Destination, source.bytes, exactSeconds(source.gap), source.random)
	f.line("$udp_(%d) set fid_ %d", p.Flow, valueOr(flow.TraceID, int(p.Flow)))
	if source.packets > 0 {
		f.line("$cbr_(%d) set maxpkts_ %d", p.Flow, source.packets)
	}
	f.at(start, "$cbr_(%d) start", p.Flow)
}

// cbrSource has the variables of ns-2's CBR.
type cbrSource struct {
	bytes, random, packets int
	gap                    world.Time
}

// cbrOf reports false for a flow that ns-2's CBR cannot imitate.
func cbrOf(c *traffic.Config) (source cbrSource, ok bool) {
	source = cbrSource{bytes: int(math.Round(float64(c.Size.Mean()))), packets: c.Packets}
	if c.MaxSize != nil {
		source.bytes = min(source.bytes, *c.MaxSize)
	}
	ok = c.Kind == traffic.CBR && c.Size == world.Constant(c.Size.Mean()) && float64(source.bytes) <= packetSize.high
	if c.Interval == nil {
		source.gap = world.Seconds(1 / *c.Rate)
		return source, ok
	}
	source.gap = c.Interval.Mean()
	if *c.Interval == jittered(source.gap) {
		source.random = 1
		return source, ok
	}
	return source, ok && *c.Interval == world.Constant(source.gap)
}

// valueOr returns a setting, or the value that it has when it is left out.
func valueOr[T any](setting *T, leftOut T) T {
	if setting == nil {
		return leftOut
	}
	return *setting
}
