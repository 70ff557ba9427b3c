package traffic

import (
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/tcp"
	"manetsim/world"
)

// flow is one application with its transport. It draws from its own stream, and goes on drawing
// while its node is dead, so what it offers does not depend on the protocol.
type flow struct {
	*Config
	id       netstack.FlowID
	from, to *netstack.Node
	random   world.Stream

	timer       *world.Timer // for the start, the next message or the stop
	start, stop world.Time   // start is Never once it has come
	orders      []Order      // not yet due
	orderTimer  *world.Timer

	active   bool // between the events FlowStarted and FlowStopped
	sending  bool // its timer makes messages
	stopped  bool // it can never start again
	pausedAt world.Time

	messages     int
	leftInBurst  int
	packets      uint32 // sent over UDP
	sink         sink
	connection   *tcp.Connection
	segmentBytes int
	watchers     []func(tcp.Status) // kept here until the connection is made
}

// Add sets up a flow between two nodes. If its start is past it starts now.
func Add(config *Config, from, to *netstack.Node) netstack.FlowID {
	network := from.Network()
	w := network.World()
	f := &flow{Config: config, from: from, to: to, stop: world.Never, pausedAt: world.Never, orders: config.Orders()}
	f.id = network.AddFlow(f)
	f.random = w.Stream("traffic", int(f.id))
	f.start = max(config.Start.Draw(&f.random), w.Now())
	if config.Stop != nil {
		f.stop = config.Stop.Draw(&f.random)
	}
	f.timer = w.NewTimer(f.onTimer)
	if f.start < f.stop {
		f.timer.At(f.start)
	}
	f.scheduleNextOrder()
	return f.id
}

func (f *flow) onTimer() {
	switch {
	case f.from.Now() >= f.stop:
		f.Stop()
	case f.sending:
		f.sendDueMessage()
	default:
		f.begin()
	}
}

// activate tells observers that the flow has started, unless it is active already.
func (f *flow) activate() {
	if !f.active {
		f.active, f.pausedAt = true, world.Never
		f.report(netstack.FlowStarted)
		f.timer.At(min(f.start, f.stop))
	}
}

func (f *flow) begin() {
	if f.Kind != FTP && f.Packets > 0 && f.messages >= f.Packets {
		return
	}
	f.start = world.Never
	f.activate()
	f.sending, f.leftInBurst = f.Kind != FTP, 0
	switch f.Kind {
	case CBR:
		f.sendDueMessage()
	case FTP:
		f.timer.At(f.stop)
		f.connect().Open()
	default:
		f.scheduleNextMessage()
	}
}

func (f *flow) pause() {
	f.sending = false
	f.timer.At(f.start) // a pause before the start does not cancel it
	if f.connection != nil && f.Kind == FTP {
		f.connection.Close()
	}
	if f.active {
		f.active, f.pausedAt = false, f.from.Now()
		f.report(netstack.FlowStopped)
	}
}

// connect returns the connection, which it makes when it is first needed.
func (f *flow) connect() *tcp.Connection {
	if f.connection == nil {
		ip := f.from.Network().Config().IP
		f.segmentBytes = f.split(ip)
		if f.Kind == FTP {
			f.segmentBytes = f.drawSize()
		}
		f.connection = tcp.NewConnection(f.id, f.from, f.to, f.tcpConfig(ip, f.segmentBytes))
		for _, watcher := range f.watchers {
			f.connection.Watch(watcher)
		}
	}
	return f.connection
}

func (f *flow) sendDueMessage() {
	bytes := f.drawSize()
	f.scheduleNextMessage()
	f.sendMessage(bytes)
	f.messages++
	if f.messages == f.Packets {
		f.pause()
	}
}

func (f *flow) sendMessage(bytes int) {
	if f.UsesTCP() {
		connection := f.connect()
		connection.SendMore((bytes + f.segmentBytes - 1) / f.segmentBytes)
		return
	}
	for split := f.split(f.from.Network().Config().IP); bytes > 0; bytes -= split {
		f.packets++
		f.from.Originate(netstack.Segment{
			Class: netstack.Data, Destination: f.to.ID(), Flow: f.id, Sequence: f.packets - 1, Payload: min(bytes, split),
		})
	}
}

func (f *flow) drawSize() int { return f.capSize(f.Size.Draw(&f.random)) }

// scheduleNextMessage sets the timer for the next message, or for the end if that comes first.
func (f *flow) scheduleNextMessage() { f.timer.At(min(f.from.Now()+f.drawGap(), f.stop)) }

func (f *flow) report(kind netstack.EventKind) {
	f.from.Network().Report(netstack.Event{Kind: kind, Node: f.from.ID(), Destination: f.to.ID(), Flow: f.id})
}

func (f *flow) Ends() (source, destination netstack.NodeID) { return f.from.ID(), f.to.ID() }

func (f *flow) Receive(p *netstack.Packet) bool {
	if p.Destination == f.to.ID() {
		f.sink.count(p, f.to)
	}
	return f.connection == nil || f.connection.Receive(p)
}

func (f *flow) Stop() {
	if f.stopped {
		return
	}
	f.stopped, f.start, f.stop, f.orders = true, world.Never, min(f.stop, f.from.Now()), nil
	f.pause()
}

func (f *flow) Until() world.Time {
	until := f.stop
	if i := slices.IndexFunc(f.orders, func(o Order) bool { return o.Do == Pause }); i >= 0 {
		until = min(until, f.orders[i].At)
	}
	if f.Packets > 0 && f.Kind != FTP {
		until = min(until, f.from.Now()+f.longRunGap().Scale(float64(f.Packets-f.messages)))
	}
	return min(until, f.pausedAt)
}

// TraceID returns the flow id that traces show.
func (f *flow) TraceID() int { return valueOr(f.Config.TraceID, int(f.id)) }

// TraceType returns ns-2's name for the flow's UDP packets.
func (f *flow) TraceType() string {
	switch f.Kind {
	case Exponential:
		return "exp"
	case Pareto:
		return "pareto"
	}
	return "cbr"
}
