package ns2

import (
	"errors"
	"fmt"

	"manetsim/entities/traffic"
	"manetsim/netstack/tcp"
)

// attachments say what an agent or an application is attached and connected to.
type attachments struct {
	agent  *Object // of an application
	source *Object // the last that was attached to an agent, if any

	port        int
	peer        *Object // whom an agent is connected to
	destination *Node   // where the peer was at that time

	flows         []*Flow // that it sends, receives or feeds
	intervalGiven bool
	ssthresh      int
}

// IsAgent reports whether the object can be attached to a node and connected.
func (o *Object) IsAgent() bool { return o.Class.Role >= UDPAgent && o.Class.Role <= TCPSink }

// IsApplication reports whether the object can be started.
func (o *Object) IsApplication() bool {
	return o.Class.Role == Source || o.Class.Role == FTP || o.Class.Role == OldCBRAgent
}

// Node returns the node that an agent is attached to, or nil.
func (o *Object) Node() *Node { return o.node }

// Agent returns the agent that an application is attached to, or nil.
func (o *Object) Agent() *Object { return o.traffic.agent }

// Peer returns the agent that an agent is connected to, or nil.
func (o *Object) Peer() *Object { return o.traffic.peer }

// Attach puts an agent on the node.
func (n *Node) Attach(agent *Object) error {
	if !agent.IsAgent() {
		return fmt.Errorf("only an agent can be attached to a node, and this object is of the class %s", agent.Class.Name)
	}
	agent.node, agent.traffic.port = n, n.nextPort
	n.nextPort++
	return nil
}

// Detach takes an agent off its node, which ends what it sends.
func (o *Object) Detach() error {
	for _, f := range o.traffic.flows {
		switch {
		case !f.running:
		case f.agent != o:
			return Unsupported("detaching a sink while its source still sends is not supported; stop the source first")
		default:
			if err := f.order(traffic.Order{Do: traffic.Pause}); err != nil {
				return err
			}
		}
	}
	o.model.warn("after detach-agent, packets that are already on their way still arrive and are answered; in ns-2 they are not")
	return nil
}

// AttachTo makes an application send through an agent.
func (o *Object) AttachTo(agent *Object) error {
	if !agent.IsAgent() || !o.IsApplication() {
		return fmt.Errorf("an object of the class %s cannot be attached to one of the class %s; attach an application to an agent", o.Class.Name, agent.Class.Name)
	}
	o.traffic.agent = agent
	if o.Class.Role == Source {
		agent.traffic.source = o
	}
	return o.followRunningFlows()
}

// Address makes an agent send to another. ns-2's connect does this both ways.
func (o *Object) Address(peer *Object) error {
	if !o.IsAgent() || !peer.IsAgent() {
		return fmt.Errorf("only agents can be connected, and these objects are of the classes %s and %s", o.Class.Name, peer.Class.Name)
	}
	o.traffic.peer, o.traffic.destination = peer, peer.node
	return o.followRunningFlows()
}

// followRunningFlows moves a running source to its new ends, as a new flow.
func (o *Object) followRunningFlows() error {
	for _, f := range o.traffic.flows {
		if !f.running || f.sink == o && f.agent != o || f.fitsEnds() {
			continue
		}
		if f.agent.Class.Role == TCPAgent {
			return Unsupported("changing the source or the destination of a running TCP transfer is not supported")
		}
		if err := errors.Join(f.order(traffic.Order{Do: traffic.Pause}), f.application.Order(traffic.Order{Do: traffic.Start})); err != nil {
			return err
		}
	}
	return nil
}

// count returns a value that the running network keeps.
func (o *Object) count(name string) (total float64) {
	switch t := &o.traffic; {
	case name == "agent_addr_" && o.node != nil:
		return float64(o.node.ID)
	case name == "agent_port_" && o.node != nil:
		return float64(t.port)
	case name == "dst_addr_" && t.destination != nil:
		return float64(t.destination.ID)
	case name == "dst_port_" && t.destination != nil:
		return float64(t.peer.traffic.port)
	case o.Class.Super != nil && o.model.classes["Agent"].Variable(name) != nil:
		return -1
	case o.Class.Role == TCPAgent:
		return o.TCPVariable(name, o.tcpStatus())
	}
	for _, f := range o.traffic.flows {
		s, _ := o.model.Live.Flow(f)
		switch name {
		case "seqno_":
			total += float64(s.Messages)
		case "bytes_":
			total += float64(s.ReceivedBytes)
		case "npkts_":
			total += float64(s.Received)
		case "nlost_":
			total += float64(s.Lost)
		case "expected_":
			total = max(total, float64(s.Expected))
		case "lastPktTime_":
			total = max(total, s.LastArrival.Seconds())
		}
	}
	return total
}

func (o *Object) tcpStatus() tcp.Status {
	if f := o.Transfer(); f != nil {
		if s, known := o.model.Live.Flow(f); known {
			return s.TCP
		}
	}
	return tcp.Status{Cwnd: 1, Ssthresh: o.traffic.ssthresh, Acked: -1, Highest: -1, Backoff: 1}
}

// Transfer returns the flow of a TCP agent that has begun to send, or nil.
func (o *Object) Transfer() *Flow {
	if o.Class.Role != TCPAgent || len(o.traffic.flows) == 0 {
		return nil
	}
	return o.traffic.flows[len(o.traffic.flows)-1]
}

// Counts reports whether the running network keeps a variable.
func (v *Variable) Counts() bool { return v.effect == counted }

// TCPVariable returns the part of a sender's state that ns-2 has a name for, in ns-2's units.
func (o *Object) TCPVariable(name string, s tcp.Status) float64 {
	ticks := func(scale float64, seconds float64) float64 {
		return float64(int(float64(scale*seconds/o.value("tcpTick_")) + 0.5))
	}
	switch name {
	case "cwnd_":
		return s.Cwnd
	case "rtt_":
		return ticks(1, s.RTT.Seconds())
	case "srtt_":
		return ticks(8, s.SRTT.Seconds())
	case "rttvar_":
		return ticks(4, s.RTTVar.Seconds())
	}
	return float64(map[string]int64{
		"ssthresh_": int64(s.Ssthresh), "ack_": int64(s.Acked), "t_seqno_": int64(s.Next), "seqno_": int64(s.Offered), "maxseq_": int64(s.Highest),
		"dupacks_": int64(s.DuplicateAcks), "backoff_": int64(s.Backoff), "ndatapack_": s.DataPackets, "ndatabytes_": s.DataBytes, "nackpack_": s.Acks,
		"nrexmit_": s.Timeouts, "nrexmitpack_": s.Retransmitted, "nrexmitbytes_": s.RetransmittedBytes, "ncwndcuts_": s.WindowCuts,
	}[name])
}

// setCounter lets a script reset a statistic, by storing its difference from the true count. It refuses
// to change a variable that would affect the run.
func (o *Object) setCounter(v *Variable, value float64) error {
	isAddress := o.model.classes["Agent"].Variable(v.Name) != nil
	isStatistic := !isAddress && (o.Class.Role == NullAgent || o.Class.Role == TCPSink || v.Name[0] == 'n')
	switch {
	case isStatistic:
		o.setting(v.Name).value = value - o.count(v.Name)
	case v.Name == "ssthresh_" && o.Transfer() == nil:
		o.traffic.ssthresh = int(value)
	case o.Transfer() != nil || value != o.count(v.Name):
		return Unsupportedf("setting %s of %s is not supported", v.Name, o.Class.Name)
	}
	return nil
}
