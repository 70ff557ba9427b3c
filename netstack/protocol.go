package netstack

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Protocol describes a routing protocol. The commands, level files and the app learn all they know
// of it from here.
type Protocol struct {
	Name  string
	About string // one line

	// Base names a protocol whose parameters this one embeds. A level's table for the base applies
	// to this protocol too, before its own.
	Base string
	// Keeps names the keys of the base that must keep this protocol's values. A level's table for the
	// base does not change them; only this protocol's own table does.
	Keeps []string

	// Standalone says that its nodes cannot route together with those of its Base. Otherwise a group
	// can run it among nodes of the base, and of the base's other variants.
	Standalone bool

	// Defaults returns a pointer to a new struct of parameters. Each field has a `toml` tag with its
	// key and a `doc` tag, and may have `unit`, `min`, `above`, `max` and `oneof` tags.
	Defaults func(Preset) Parameters
}

// Family returns a name that is the same for protocols that understand each other.
// It is not for new code, because loading a level already calls it.
func (ps Protocols) Family(p Protocol) string {
	for range ps { // bases could form a cycle
		base, found := ps.Find(p.Base)
		if !found || p.Standalone {
			break
		}
		p = base
	}
	return p.Name
}

// Parameters are one protocol's settings. If they also have a method Validate() error, it is called
// when a level is loaded. They may also be a LayoutValidator and a Warner.
type Parameters interface {
	// Deploy is called once a run, and once more for each group with routing settings of its own.
	// What the nodes share, such as a location service, is made here.
	Deploy(*Network) Deployment
}

// Deployment is a protocol at work in one run.
type Deployment struct {
	// NewRouter is called whenever a node starts, and again if it is revived.
	NewRouter func(*Node) Router
	// LoopFree promises that valid routes never form a cycle, which --check then watches.
	LoopFree bool
}

// Router is one node's part of a routing protocol.
//
// A router owns the routed packets that it is given, and must pass each to Node.Forward, Node.Drop
// or a Buffer. It only borrows control packets.
type Router interface {
	// Route takes a routed packet that is not yet at its destination: its own node's if Hops is 0.
	Route(p *Packet)
	// Receive takes a control packet from the neighbour p.From, with its TTL as it was sent.
	Receive(p *Packet)
	// LinkFailed takes a packet, routed or control, that could not be sent to the neighbour p.To.
	LinkFailed(p *Packet)
	// NextHop returns where a flow's packet for a destination would go now, or NoNode.
	// It must change nothing.
	NextHop(destination NodeID, flow FlowID) NodeID
}

// Sink is a Router that wants a look at the routed packets that end at its node.
type Sink interface {
	// Arrived borrows a packet just before it is delivered.
	Arrived(p *Packet)
}

// Protocols is the set that a program knows.
type Protocols []Protocol

// Find returns the protocol with a name.
func (ps Protocols) Find(name string) (Protocol, bool) {
	i := slices.IndexFunc(ps, func(p Protocol) bool { return p.Name == name })
	if i < 0 {
		return Protocol{}, false
	}
	return ps[i], true
}

// Names lists the protocols' names.
func (ps Protocols) Names() []string {
	names := make([]string, len(ps))
	for i, p := range ps {
		names[i] = p.Name
	}
	return names
}

// Check reports a protocol that is described incompletely, or whose name is taken.
// It is not for new code, because cli.Main already calls it.
func (ps Protocols) Check() error {
	for i, p := range ps {
		_, baseKnown := ps.Find(p.Base)
		switch {
		case p.Name == "" || p.Name == "protocol" || strings.Trim(p.Name, "abcdefghijklmnopqrstuvwxyz0123456789-_") != "":
			return fmt.Errorf("%q cannot name a protocol; use lower-case letters, digits, - and _", p.Name)
		case slices.Index(ps.Names(), p.Name) < i:
			return fmt.Errorf("two protocols are named %q", p.Name)
		case p.Defaults == nil || reflect.ValueOf(p.Defaults(Standard)).Kind() != reflect.Pointer:
			return fmt.Errorf("protocol %q needs a Defaults function that returns a pointer to a struct", p.Name)
		case p.Base != "" && !baseKnown:
			return fmt.Errorf("protocol %q has the unknown base %q", p.Name, p.Base)
		}
	}
	return nil
}
