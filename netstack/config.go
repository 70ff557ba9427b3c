package netstack

import (
	"manetsim/internal/override"
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Preset names a set of defaults for the radio, the MAC, the link layer and the protocols.
type Preset string

// The presets.
const (
	Standard Preset = "standard" // 802.11b and the RFCs as written
	NS2      Preset = "ns2"      // what ns-2.35 does
	Dot11g   Preset = "802.11g"  // Standard, with OFDM at 54 Mb/s
	Dot11p   Preset = "802.11p"  // Standard, with the OFDM of vehicles
)

// Config describes everything below routing.
type Config struct {
	Radio radio.Config `toml:"radio"`
	MAC   mac.Config   `toml:"mac"`
	Link  LinkConfig   `toml:"link"`
	IP    IPConfig     `toml:"ip"`
}

// LinkConfig is the component that describes a node's interface queue and ARP.
type LinkConfig struct {
	Delay              world.Time  `toml:"delay" min:"0s" max:"10s" doc:"The time that a packet takes from routing down to the queue, and from the MAC up to routing"`
	QueueLimit         int         `toml:"queue_limit" unit:"packets" min:"1" max:"1000000" doc:"The size of the interface queue, with the packet that is in the MAC. Routing packets go to the front, and a full queue drops its last packet"`
	NewestControlFirst bool        `toml:"newest_control_first" doc:"A routing packet goes ahead of other routing packets too, and ARP waits among the data"`
	FIFO               bool        `toml:"fifo" doc:"Routing packets wait in the same order as the data, and a full queue drops the packet that arrives"`
	ARP                bool        `toml:"arp" doc:"Resolve a neighbour's address before the first unicast to it. Addresses are never forgotten"`
	ARPHold            int         `toml:"arp_hold" unit:"packets" min:"1" max:"1000000" doc:"How many packets wait for one neighbour's address. When there are more, the oldest is dropped"`
	ARPRequests        int         `toml:"arp_requests" min:"1" max:"100" doc:"After this many ARP requests without an answer, the link has failed"`
	ARPInterval        world.Time  `toml:"arp_interval" min:"0s" doc:"The time between ARP requests. With 0, each packet causes one request"`
	ARPJitter          *world.Time `toml:"arp_jitter" min:"0s" max:"10s" doc:"The longest random delay of an ARP request. If you leave it out, it is 10ms on 802.11 and 0 on the ideal MAC"`
}

// OwnLink is what a node's link layer has that differs from the level's. What is nil stays as it is.
type OwnLink struct {
	Delay              *world.Time `toml:"delay" min:"0s" max:"10s"`
	QueueLimit         *int        `toml:"queue_limit" min:"1" max:"1000000"`
	NewestControlFirst *bool       `toml:"newest_control_first"`
	FIFO               *bool       `toml:"fifo"`
	ARP                *bool       `toml:"arp"`
	ARPHold            *int        `toml:"arp_hold" min:"1" max:"1000000"`
	ARPRequests        *int        `toml:"arp_requests" min:"1" max:"100"`
	ARPInterval        *world.Time `toml:"arp_interval" min:"0s"`
	ARPJitter          *world.Time `toml:"arp_jitter" min:"0s" max:"10s"`
}

// Over returns a link layer with these changes.
// It is not for new code, because building a node already calls it.
func (o *OwnLink) Over(c LinkConfig) LinkConfig {
	override.Fields(&c, o)
	return c
}

// IPConfig describes IP, and the defaults of UDP and TCP.
type IPConfig struct {
	TTL            int `toml:"ttl" unit:"hops" min:"1" max:"255" doc:"Time to live of data packets"`
	UDPHeaderBytes int `toml:"udp_header_bytes" min:"0" max:"1000" doc:"The size of the header of UDP data and of routing messages. IP adds 20 more bytes"`
	UDPSplit       int `toml:"udp_split" unit:"bytes" min:"1" max:"65507" doc:"A message that is longer than this is sent as several packets"`

	TCP           string     `toml:"tcp" oneof:"tahoe,reno,newreno,sack" doc:"Congestion control of flows over TCP"`
	TCPMinRTO     world.Time `toml:"tcp_min_rto" min:"1ms" max:"60s" doc:"Shortest retransmission timeout"`
	TCPInitialRTO world.Time `toml:"tcp_initial_rto" min:"1ms" max:"60s" doc:"The retransmission timeout that is used before a round trip has been measured"`
}

// Defaults returns the settings of a preset.
func Defaults(preset Preset) Config {
	if preset == NS2 {
		return Config{
			Radio: radio.NS2(), MAC: mac.NS2(),
			Link: LinkConfig{Delay: 25 * world.Microsecond, QueueLimit: 50, NewestControlFirst: true, ARP: true, ARPHold: 1, ARPRequests: 3, ARPJitter: new(world.Time)},
			IP:   IPConfig{TTL: 30, UDPSplit: 1000, TCP: "tahoe", TCPMinRTO: 200 * world.Millisecond, TCPInitialRTO: 3 * world.Second},
		}
	}
	c := Config{
		Radio: radio.Standard(), MAC: mac.Standard(),
		// RFC 1122, 2.3.2.1 allows one ARP request a second.
		Link: LinkConfig{QueueLimit: 50, ARP: true, ARPHold: 64, ARPRequests: 3, ARPInterval: world.Second},
		// 2268 bytes fill the largest 802.11 frame. The timeouts are those of RFC 6298.
		IP: IPConfig{TTL: 64, UDPHeaderBytes: 8, UDPSplit: 2268, TCP: "newreno", TCPMinRTO: world.Second, TCPInitialRTO: world.Second},
	}
	switch preset {
	case Dot11g:
		c.MAC = mac.ERP()
	case Dot11p:
		c.Radio, c.MAC = radio.Vehicular(), mac.Vehicular()
	}
	return c
}
