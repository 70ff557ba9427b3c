package traffic

import (
	"manetsim/netstack"
	"manetsim/netstack/tcp"
	"manetsim/world"
)

// Status is what the two ends of a flow have counted so far.
type Status struct {
	Messages int // made by the source

	Received int64 // packets at the destination
	// ReceivedBytes includes the IP and transport headers. TCP's receiver counts only what is in order.
	ReceivedBytes int64
	Lost          int64 // sequence numbers that the arriving packets have skipped
	Expected      int64 // the sequence number after that of the latest packet
	LastArrival   world.Time

	TCP tcp.Status // zero over UDP
}

// sink counts arrivals as ns-2's LossMonitor does.
type sink struct {
	packets, bytes, lost, expected int64
	lastArrival                    world.Time
}

func (s *sink) count(p *netstack.Packet, at *netstack.Node) {
	if s.packets > 0 {
		s.lost += max(int64(p.Sequence)-s.expected, 0)
	}
	s.packets++
	s.bytes += int64(p.Bytes)
	if p.Option != nil {
		s.bytes -= int64(p.Option.Bytes())
	}
	s.expected, s.lastArrival = int64(p.Sequence)+1, at.Now()
}

// StatusOf returns the status of a flow that Add made. Asking changes nothing in the run.
func StatusOf(of netstack.Flow) Status {
	f := of.(*flow)
	s := &f.sink
	status := Status{Messages: f.messages, Received: s.packets, ReceivedBytes: s.bytes, Lost: s.lost, Expected: s.expected, LastArrival: s.lastArrival}
	if f.UsesTCP() {
		status.TCP = f.connectionOrDummy().Status()
		if f.acks() != tcp.AckNone {
			status.ReceivedBytes = status.TCP.InOrderBytes
		}
	}
	return status
}

// connectionOrDummy does not make the real connection, because that draws the size of its segments.
func (f *flow) connectionOrDummy() *tcp.Connection {
	if f.connection != nil {
		return f.connection
	}
	return tcp.NewConnection(f.id, f.from, f.to, f.tcpConfig(f.from.Network().Config().IP, 0))
}

// WatchTCP registers a function that is called after each step of a flow's TCP sender. Add must have
// made the flow, and the function must change nothing.
func WatchTCP(of netstack.Flow, watcher func(tcp.Status)) {
	f := of.(*flow)
	if f.connection != nil {
		f.connection.Watch(watcher)
	} else {
		f.watchers = append(f.watchers, watcher)
	}
}
