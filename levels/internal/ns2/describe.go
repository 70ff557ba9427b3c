package ns2

import (
	"errors"
	"fmt"
	"strings"

	"manetsim/entities"
	"manetsim/entities/traffic"
	"manetsim/netstack/tcp"
	"manetsim/world"
)

// Flow returns an application's flow, without its start and stop times.
func (o *Object) Flow() (entities.FlowGroup, error) {
	agent := o.traffic.agent
	if agent == nil {
		return entities.FlowGroup{}, errNoAgent
	}
	if o.Class.Role == FTP && agent.Class.Role != TCPAgent {
		return entities.FlowGroup{}, errors.New("FTP needs a TCP agent")
	}
	g, err := describeFlow(o, agent)
	if err != nil {
		return g, err
	}
	if refusals := append(agent.refusals(), agent.traffic.peer.refusals()...); len(refusals) > 0 {
		return g, Unsupported(refusals[0].Cause)
	}
	return g, nil
}

const longestDatagram = 65507 // bytes

// describeFlow takes a nil application for an agent that the script drives itself.
func describeFlow(application, agent *Object) (g entities.FlowGroup, err error) {
	sink, role := agent.traffic.peer, agent.Class.Role
	switch {
	case agent.node == nil:
		return g, errors.New("its agent is not attached to a node")
	case sink == nil:
		return g, Unsupported("its agent is not connected to another; ns-2 would broadcast its packets, which is not supported")
	case agent.traffic.destination == nil:
		return g, Unsupported("the agent at the other end was not attached to a node when they were connected; ns-2 would broadcast the packets, which is not supported")
	case role == NullAgent || role == TCPSink || sink.Class.Role == TCPAgent && (role != TCPAgent || sink.Transfer() != nil):
		return g, Unsupportedf("sending from an %s to an %s is not supported", agent.Class.Name, sink.Class.Name)
	}
	g.SetDefaults()
	g.From, g.To = &entities.NodeRef{ID: agent.node.ID}, &entities.NodeRef{ID: agent.traffic.destination.ID}
	g.TraceID = new(int(agent.value("fid_")))
	packetBytes := int(agent.value("packetSize_"))
	if role == UDPAgent && application != nil && application.Class.Variable("packetSize_") != nil && application.value("packetSize_") <= longestDatagram {
		packetBytes = min(packetBytes, longestDatagram) // scripts set a huge one so that nothing is split
	}
	switch {
	case application != nil && application.Class.Role != FTP:
		g.Split, err = &packetBytes, application.describeMessages(&g.Config, packetBytes)
	case role == TCPAgent:
		g.Kind, g.Size = traffic.FTP, world.Constant(traffic.Bytes(packetBytes))
	default:
		g.Split = &packetBytes
	}
	if role == TCPAgent {
		agent.describeSender(&g.Config)
	}
	sink.describeAcks(&g.Config, agent)
	return g, err
}

// gapS returns the seconds between a source's messages.
func (o *Object) gapS() float64 {
	if o.Class.Variable("rate_") == nil {
		return o.value("interval_")
	}
	return o.value("packetSize_") * 8 / o.value("rate_")
}

// Jittered returns the gaps of a CBR whose random_ is set.
func Jittered(gap world.Time) world.Distribution[world.Time] {
	return world.Uniform(gap-gap/2, gap+gap/2)
}

func (o *Object) describeMessages(c *traffic.Config, packetBytes int) error {
	const shortestGapS, longestGapS, endless = 1e-6, 1e9, 268435456
	gapS := o.gapS()
	if o.Class.Name == telnetClass {
		c.Kind, c.Size, c.Rate = traffic.Poisson, world.Constant(traffic.Bytes(packetBytes)), new(1/gapS)
		if gapS == 0 {
			return Unsupported("Telnet with an interval_ of 0, which draws its gaps from tcplib, is not supported")
		}
		return nil
	}
	if !(gapS >= shortestGapS && gapS <= longestGapS) {
		return fmt.Errorf("its packets would be %.6g s apart; the interval must be from %g to %g s", gapS, shortestGapS, longestGapS)
	}
	c.Size = world.Constant(traffic.Bytes(o.value("packetSize_")))
	if o.Class.Name == exponentialClass || o.Class.Name == paretoClass {
		c.Kind, c.Rate = traffic.Exponential, new(1/gapS)
		c.OnTime, c.OffTime = new(world.Seconds(o.value("burst_time_"))), new(world.Seconds(o.value("idle_time_")))
		if o.Class.Name == paretoClass {
			c.Kind, c.Shape = traffic.Pareto, new(o.value("shape_"))
		}
		return nil
	}
	const floatError = 1e-13 // seconds
	gap := world.Seconds(gapS)
	if o.model.RoundsGapsUp && gap.Seconds() < gapS-floatError {
		gap += world.Nanosecond
	}
	c.Rate, c.Interval = nil, new(world.Constant(gap))
	if o.value("random_") != 0 {
		*c.Interval = Jittered(gap)
	}
	if most := o.value("maxpkts_"); most != endless && most < 2e9 {
		c.Packets = max(int(most), 1) // ns-2 sends the first before it looks at the limit
	}
	return nil
}

var tcpVariants = map[string]tcp.Variant{"Agent/TCP": tcp.Tahoe, "Agent/TCP/Reno": tcp.Reno, "Agent/TCP/Newreno": tcp.NewReno, "Agent/TCP/Sack1": tcp.SACK}

// changed returns a variable's value if it is not ns-2's default, and otherwise nil.
func changed[T any](o *Object, name string, as func(float64) T) *T {
	if o.value(name) == o.Class.Variable(name).initial {
		return nil
	}
	return new(as(o.value(name)))
}

func whole(x float64) int { return int(min(x, 2e9)) }

func (o *Object) describeSender(c *traffic.Config) {
	const widestWindow = 65535 // segments; no wireless run fills it
	if c.Kind != traffic.FTP {
		c.Transport = traffic.OverTCP
	}
	c.TCP, c.TCPRules, c.Ssthresh = new(tcpVariants[o.Class.Name]), new(tcp.NS2Rules), new(whole(float64(o.traffic.ssthresh)))
	c.Window, c.InitialWindow = min(whole(o.value("window_")), widestWindow), whole(o.value("windowInit_"))
	c.MaxCwnd, c.DuplicateAcks = changed(o, "maxcwnd_", whole), changed(o, "numdupacks_", whole)
	c.LimitedTransmit = changed(o, "singledup_", func(x float64) bool { return x != 0 })
	c.MinRTO, c.MaxRTO = changed(o, "minrto_", world.Seconds), changed(o, "maxrto_", world.Seconds)
	c.InitialRTO, c.TCPTick = changed(o, "rtxcur_init_", world.Seconds), changed(o, "tcpTick_", world.Seconds)
}

func (o *Object) describeAcks(c *traffic.Config, sender *Object) {
	warn := func(format string, args ...any) { o.model.reporter.Warn(sender.Origin, format, args...) }
	switch isSink := o.Class.Role == TCPSink; {
	case !c.UsesTCP():
		if isSink {
			warn("this UDP agent sends to a TCPSink, whose answers can crash ns-2; here it does not answer")
		}
		return
	case !isSink:
		warn("as in ns-2, this TCP agent sends no data, because an %s does not answer; it needs a TCPSink", o.Class.Name)
		c.Acks = new(tcp.AckNone)
		return
	case o.traffic.peer != sender || o.traffic.destination == nil:
		warn("as in ns-2, this agent gets no acknowledgements: a TCPSink answers only the last agent that it was connected to")
		c.Acks = new(tcp.AckNone)
		return
	}
	c.AckSize = changed(o, "packetSize_", whole)
	if o.Class.Is("Agent/TCPSink/Sack1") {
		c.SackBlocks = new(whole(o.value("maxSackBlocks_")))
	} else if *c.TCP == tcp.SACK {
		c.SackBlocks = new(0)
	}
	if strings.HasSuffix(o.Class.Name, "/DelAck") {
		c.Acks, c.AckDelay = new(tcp.AckDelayed), new(world.Seconds(o.value("interval_")))
	}
}
