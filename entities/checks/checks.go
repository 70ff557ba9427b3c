// Package checks watches the invariants of a run, and stops the run when one of them is broken.
package checks

import (
	"cmp"
	"fmt"
	"slices"

	"manetsim/entities"
	"manetsim/netstack"
	"manetsim/world"
)

// Invariant names a rule that every run must keep.
type Invariant string

// The invariants.
const (
	Accounting Invariant = "every packet accounted for"
	NoLoop     Invariant = "no routing loop"
	Energy     Invariant = "no negative energy"
	DeadSilent Invariant = "no dead node transmitting"
	InRange    Invariant = "no frame heard beyond range"
)

// Breach is the first time that an invariant did not hold.
type Breach struct {
	Invariant Invariant
	At        world.Time
	Nodes     []netstack.NodeID
	Detail    string
}

func (b *Breach) Error() string {
	return fmt.Sprintf("check %q failed at %v, nodes %v: %s", b.Invariant, b.At, b.Nodes, b.Detail)
}

// Checker follows one run through its events, independently of the stack's own counters.
type Checker struct {
	network *netstack.Network
	breach  *Breach

	packetAccounts
	dead    world.Store[bool]
	inRange world.Store[[]netstack.NodeID] // of each node when its latest frame began
}

// Watch subscribes to a simulation that has not started.
func Watch(sim *entities.Simulation) *Checker {
	n := sim.Network()
	c := &Checker{network: n}
	c.watchPackets()
	n.World().AddSystem(c.checkEnergy)
	n.Observe(func(e *netstack.Event) { c.dead.Set(e.Node, e.Kind == netstack.NodeDied) }, netstack.NodeDied, netstack.NodeStarted)
	n.Observe(c.onFrameSent, netstack.FrameSent)
	n.Observe(c.onFrameEnded, netstack.FrameEnded)
	if n.LoopFree() {
		n.Observe(c.onRoute, netstack.RouteChanged)
	}
	return c
}

// Err makes a last count of the packets and returns the first *Breach, or nil if there was none.
func (c *Checker) Err() error {
	if c.breach == nil {
		c.countPackets()
	}
	if c.breach == nil {
		return nil
	}
	return c.breach
}

func (c *Checker) fail(invariant Invariant, nodes []netstack.NodeID, format string, args ...any) {
	if c.breach == nil {
		c.breach = &Breach{invariant, c.network.World().Now(), nodes, fmt.Sprintf(format, args...)}
		c.network.World().Halt()
	}
}

// onRoute follows only the route that changed, because a new cycle must pass through it.
func (c *Checker) onRoute(e *netstack.Event) {
	if e.Peer == netstack.NoNode {
		return
	}
	// A router may learn a route that it will not use yet, as AODV does after a restart.
	if router := c.network.Nodes()[e.Node].Router(); router == nil || router.NextHop(e.Destination, e.Flow) == netstack.NoNode {
		return
	}
	path := append([]netstack.NodeID{e.Node}, c.network.Path(e.Peer, e.Destination, e.Flow)...)
	if back := slices.Index(path[1:], e.Node); back >= 0 && c.mustBeLoopFree() {
		c.fail(NoLoop, path[:back+2], "their next hops to node %d form a cycle", e.Destination)
	}
}

// mustBeLoopFree reports whether the protocol's promise of no loops still holds. It needs true sequence
// numbers, and the false ones of a black hole stay in the network after it has stopped sending them.
func (c *Checker) mustBeLoopFree() bool {
	for id, m := range world.StoreOf[*netstack.Misbehaviour](c.network.World()).All() {
		if (*m).Kind == netstack.BlackHole && (*m).Start <= c.network.World().Now() && c.dead.Get(id) != nil {
			return false
		}
	}
	return c.network.LoopFree()
}

func (c *Checker) checkEnergy() {
	for _, node := range c.network.Nodes() {
		if left := node.Energy(); left < 0 {
			c.fail(Energy, []netstack.NodeID{node.ID()}, "its battery holds %g J", left)
		}
	}
}

func (c *Checker) onFrameSent(e *netstack.Event) {
	if dead := c.dead.Get(e.Node); dead == nil || *dead || c.network.Nodes()[e.Node].Asleep() {
		c.fail(DeadSilent, []netstack.NodeID{e.Node}, "it sent a %v frame while switched off or asleep", e.Frame.Kind)
	}
	if c.inRange.Get(e.Node) == nil {
		c.inRange.Set(e.Node, nil)
	}
	inRange := c.inRange.Get(e.Node)
	*inRange = c.network.AppendReachable((*inRange)[:0], e.Node, cmp.Or(e.Frame.TxPower, c.network.Nodes()[e.Node].Radio().TxPower))
}

func (c *Checker) onFrameEnded(e *netstack.Event) {
	inRange, space := c.inRange.Get(e.Node), c.network.Space()
	for _, id := range e.Heard {
		if inRange == nil || !slices.Contains(*inRange, id) {
			c.fail(InRange, []netstack.NodeID{e.Node, id}, "the second node decoded a frame of the first at %.3f m, but the range is %.3f m",
				space.Position(id).Distance(space.Position(e.Node)), c.network.Range(e.Node, id))
		}
	}
}
