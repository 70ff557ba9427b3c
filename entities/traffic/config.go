// Package traffic has the applications that give a network something to carry.
package traffic

import (
	"fmt"
	"math"

	"manetsim/netstack"
	"manetsim/netstack/tcp"
	"manetsim/world"
)

// Kind names an application.
type Kind string

// The kinds of flow.
const (
	CBR         Kind = "cbr"         // messages at regular, or drawn, intervals
	Poisson     Kind = "poisson"     // messages at exponential intervals
	Exponential Kind = "exponential" // bursts of regular messages, and silences, both of exponential length
	Pareto      Kind = "pareto"      // the same, but with lengths from a Pareto distribution
	FTP         Kind = "ftp"         // a file over TCP, as fast as it will go
)

// Transport names what carries a flow's messages.
type Transport string

// The transports. The zero value is UDP.
const (
	OverUDP Transport = "udp"
	OverTCP Transport = "tcp"
)

// Bytes is the size of a message.
type Bytes float64

// Unit names the unit in listings.
func (Bytes) Unit() string { return "bytes" }

// Config describes what one flow sends, and when.
type Config struct {
	Kind      Kind                            `toml:"kind" selects:"true" oneof:"cbr,poisson,exponential,pareto,ftp" doc:"The application. An ftp flow sends a file over TCP, and the others send messages. The kinds exponential and pareto send them in bursts"`
	Transport Transport                       `toml:"transport" for:"cbr,poisson,exponential,pareto" oneof:"udp,tcp" doc:"What carries the messages. The default is udp"`
	Rate      *float64                        `toml:"rate" for:"cbr,poisson,exponential,pareto" unit:"1/s" min:"1e-9" max:"1e6" doc:"How many messages are sent in a second. For exponential and pareto, this is the rate during a burst"`
	Interval  *world.Distribution[world.Time] `toml:"interval" for:"cbr" excludes:"rate" doc:"The gap between messages, which is drawn for each message. It replaces rate"`
	OnTime    *world.Time                     `toml:"on_time" for:"exponential,pareto" min:"0s" max:"10000000s" doc:"The mean length of a burst. A burst has at least one message. The default is 500ms"`
	OffTime   *world.Time                     `toml:"off_time" for:"exponential,pareto" min:"0s" max:"10000000s" doc:"The mean length of the silence between bursts. The default is 500ms"`
	Shape     *float64                        `toml:"shape" for:"pareto" above:"1" max:"1000" doc:"The shape of the Pareto distribution. The nearer it is to 1, the heavier the tail. The default is 1.5"`
	Size      world.Distribution[Bytes]       `toml:"size" max:"1e6" doc:"The size of a message, which is drawn for each message. For ftp it is the size of a segment, and is drawn once"`
	MaxSize   *int                            `toml:"max_size" unit:"bytes" min:"1" doc:"A drawn size that is larger than this is reduced to it"`
	Split     *int                            `toml:"split" for:"cbr,poisson,exponential,pareto" unit:"bytes" min:"1" max:"65507" doc:"A longer message is split into packets of this size. It replaces ip.udp_split for this flow. Over TCP it is the size of every segment, and the default is the mean size, up to ip.udp_split"`
	Start     world.Distribution[world.Time]  `toml:"start" doc:"When the flow starts. A cbr flow sends its first message at that time. With never, the flow waits for an order"`
	Stop      *world.Distribution[world.Time] `toml:"stop" doc:"When the flow stops. By default it lasts to the end of the run"`
	Packets   int                             `toml:"packets" min:"0" max:"2e9" doc:"The flow stops after this many messages or segments. 0 means no limit"`
	Schedule  *[]Order                        `toml:"schedule" doc:"A list of orders to the flow, sorted by time"`
	TraceID   *int                            `toml:"trace_id" min:"-2e9" max:"2e9" doc:"The flow id that traces show, which ns-2 calls fid_. The default is the flow's own id"`

	TCP             *tcp.Variant `toml:"tcp" for:"ftp" or:"transport=tcp" oneof:"tahoe,reno,newreno,sack" doc:"The TCP variant. It replaces ip.tcp for this flow"`
	TCPRules        *tcp.Rules   `toml:"tcp_rules" for:"ftp" or:"transport=tcp" oneof:"rfc,ns2" doc:"Whether the sender follows the RFCs or ns-2 in its timer and in reducing its window. The default is rfc"`
	Window          int          `toml:"window" for:"ftp" or:"transport=tcp" unit:"segments" min:"1" max:"65535" doc:"The receiver's window"`
	InitialWindow   int          `toml:"initial_window" for:"ftp" or:"transport=tcp" unit:"segments" min:"1" max:"65535" doc:"The congestion window after the SYN"`
	Ssthresh        *int         `toml:"ssthresh" for:"ftp" or:"transport=tcp" unit:"segments" min:"1" max:"2e9" doc:"The threshold at which the first slow start ends. The default is window"`
	MaxCwnd         *int         `toml:"max_cwnd" for:"ftp" or:"transport=tcp" unit:"segments" min:"1" max:"2e9" doc:"The largest congestion window"`
	DuplicateAcks   *int         `toml:"duplicate_acks" for:"ftp" or:"transport=tcp" min:"1" max:"65535" doc:"How many duplicate acknowledgements start a fast retransmit. The default is 3"`
	LimitedTransmit *bool        `toml:"limited_transmit" for:"ftp" or:"transport=tcp" doc:"Send a new segment for each duplicate acknowledgement before a fast retransmit (RFC 3042). The default is true only if tcp_rules is ns2"`
	MinRTO          *world.Time  `toml:"min_rto" for:"ftp" or:"transport=tcp" min:"0s" max:"100000s" doc:"The shortest retransmission timeout. It replaces ip.tcp_min_rto for this flow"`
	InitialRTO      *world.Time  `toml:"initial_rto" for:"ftp" or:"transport=tcp" min:"1ms" max:"100000s" doc:"The first retransmission timeout. It replaces ip.tcp_initial_rto for this flow"`
	MaxRTO          *world.Time  `toml:"max_rto" for:"ftp" or:"transport=tcp" min:"1ms" max:"100000s" doc:"The longest retransmission timeout. The default is 60s"`
	TCPTick         *world.Time  `toml:"tcp_tick" for:"ftp" or:"transport=tcp" min:"10us" max:"10s" doc:"The granularity of the sender's clock. The default is 10ms"`
	SackBlocks      *int         `toml:"sack_blocks" for:"ftp" or:"transport=tcp" min:"0" max:"3" doc:"The largest number of SACK blocks in an acknowledgement. The default is 3 for sack, and otherwise 0"`

	Acks     *tcp.Acks   `toml:"acks" for:"ftp" or:"transport=tcp" oneof:"each,delayed,none" doc:"When the receiver sends acknowledgements. With none, the connection never opens. The default is each"`
	AckDelay *world.Time `toml:"ack_delay" for:"ftp" or:"transport=tcp" above:"0s" max:"60s" doc:"How long a delayed acknowledgement waits. The default is 100ms"`
	AckSize  *int        `toml:"ack_size" for:"ftp" or:"transport=tcp" unit:"bytes" min:"40" max:"65000" doc:"The size of an acknowledgement, with its IP header. The default is 40"`
}

// Defaults returns a CBR flow of four 512-byte messages a second, from 1 s on.
func Defaults() Config {
	return Config{
		Kind: CBR, Rate: new(4.0), Size: world.Constant[Bytes](512), Start: world.Constant(world.Second),
		Window: 20, InitialWindow: 2,
	}
}

// Validate reports settings that contradict each other.
func (c *Config) Validate() error {
	earliest, _ := c.Start.Bounds()
	if len(c.Orders()) > 0 {
		earliest = min(earliest, c.Orders()[0].At)
	}
	if err := validateMessages(c.Interval, &c.Size); err != nil {
		return err
	}
	switch {
	case c.AckDelay != nil && c.acks() != tcp.AckDelayed:
		return world.BadSetting("ack_delay", "has no meaning unless acks is \"delayed\"")
	case c.AckSize != nil && c.acks() == tcp.AckNone:
		return world.BadSetting("ack_size", "has no meaning when acks is \"none\"")
	case c.Stop != nil && earliest < world.Never:
		if _, latest := c.Stop.Bounds(); latest <= earliest {
			return world.BadSetting("stop", "%v is not after the start, %v", c.Stop, c.Start)
		}
	}
	return c.validateSchedule()
}

func validateMessages(interval *world.Distribution[world.Time], size *world.Distribution[Bytes]) error {
	switch {
	case interval != nil && interval.Mean() < world.Microsecond:
		return world.BadSetting("interval", "its mean must be at least 1us, which is a million messages a second")
	case size != nil && size.Mean() < 1:
		return world.BadSetting("size", "its mean must be at least 1 byte")
	}
	return nil
}

// Orders returns the Schedule. That field is a pointer so that Configs can be compared with ==.
func (c *Config) Orders() []Order {
	if c.Schedule == nil {
		return nil
	}
	return *c.Schedule
}

// AddOrder appends to the Schedule.
func (c *Config) AddOrder(order Order) { c.Schedule = new(append(c.Orders(), order)) }

func (c *Config) validateSchedule() error {
	for i := range c.Orders() {
		err := c.CheckOrder(&c.Orders()[i])
		if at := c.Orders()[i].At; i > 0 && at < c.Orders()[i-1].At {
			err = &world.SettingError{Key: "at", Cause: fmt.Sprintf("%v is before the order above it, at %v", at, c.Orders()[i-1].At)}
		}
		if err != nil {
			err.Key = fmt.Sprintf("schedule.%d.%s", i, err.Key)
			return err
		}
	}
	return nil
}

// UsesTCP reports whether the flow goes over TCP.
func (c *Config) UsesTCP() bool { return c.Kind == FTP || c.Transport == OverTCP }

// MaxPacketRate limits the packets that one UDP flow sends in a second. It is not for new code,
// because loading a level already checks it.
const MaxPacketRate = 1e6

// PacketRate returns about how many packets a UDP flow sends in a second at most, once its messages are split.
// It is not for new code, because loading a level already checks it.
func (c *Config) PacketRate(ip netstack.IPConfig) float64 {
	if c.UsesTCP() {
		return 0
	}
	now := *c
	most := now.currentPacketRate(ip)
	for i := range c.Orders() {
		now.change(&c.Orders()[i])
		most = max(most, now.currentPacketRate(ip))
	}
	return most
}

func (c *Config) currentPacketRate(ip netstack.IPConfig) float64 {
	return math.Ceil(float64(c.Size.Mean())/float64(c.split(ip))) / c.meanGap().Seconds()
}

// split returns the most bytes of a message that one packet carries.
func (c *Config) split(ip netstack.IPConfig) int {
	switch {
	case c.Split != nil:
		return *c.Split
	case c.UsesTCP():
		return min(c.capSize(c.Size.Mean()), ip.UDPSplit)
	}
	return ip.UDPSplit
}

func (c *Config) capSize(size Bytes) int {
	return min(max(int(math.Round(float64(size))), 1), valueOr(c.MaxSize, math.MaxInt))
}

func (c *Config) meanGap() world.Time {
	if c.Interval != nil {
		return c.Interval.Mean()
	}
	return world.Seconds(1 / *c.Rate)
}

func (c *Config) acks() tcp.Acks { return valueOr(c.Acks, tcp.AckEach) }

func (c *Config) tcpConfig(ip netstack.IPConfig, segmentBytes int) tcp.Config {
	config := tcp.Config{
		Variant: valueOr(c.TCP, tcp.Variant(ip.TCP)), Rules: valueOr(c.TCPRules, tcp.RFCRules),
		SegmentBytes: segmentBytes, Segments: c.Packets,
		Window: c.Window, InitialWindow: c.InitialWindow, Ssthresh: valueOr(c.Ssthresh, 0), MaxCwnd: valueOr(c.MaxCwnd, 0),
		DuplicateAcks: valueOr(c.DuplicateAcks, 0), Tick: valueOr(c.TCPTick, 0),
		MinRTO: valueOr(c.MinRTO, ip.TCPMinRTO), InitialRTO: valueOr(c.InitialRTO, ip.TCPInitialRTO), MaxRTO: valueOr(c.MaxRTO, 0),
		Acks: c.acks(), AckDelay: valueOr(c.AckDelay, 0), AckBytes: valueOr(c.AckSize, 0),
	}
	if config.Variant == tcp.SACK {
		config.SackBlocks = tcp.MaxSackBlocks
	}
	config.SackBlocks = valueOr(c.SackBlocks, config.SackBlocks)
	config.LimitedTransmit = valueOr(c.LimitedTransmit, config.Rules == tcp.NS2Rules)
	return config
}

// valueOr returns a setting, or the value that it has when it is left out.
func valueOr[T any](setting *T, fallback T) T {
	if setting == nil {
		return fallback
	}
	return *setting
}
