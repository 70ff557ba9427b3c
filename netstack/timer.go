package netstack

import "manetsim/world"

// nodeTimer is a timer that belongs to one life of a node.
type nodeTimer struct {
	node     *Node
	lifetime int
	timer    *world.Timer
	fire     func()            // of NewTimer
	next     func() world.Time // of Every

	// Copies of the node's, to prefetch with before the node itself is at hand.
	network *Network
	id      NodeID
}

// NewTimer returns a stopped timer that never fires again once the node has died.
func (n *Node) NewTimer(fire func()) *world.Timer { return n.bindTimer(&nodeTimer{fire: fire}) }

// Every calls fire after first, and from then on at the gaps that it returns.
func (n *Node) Every(first world.Time, fire func() (next world.Time)) {
	n.bindTimer(&nodeTimer{next: fire}).After(first)
}

func (n *Node) bindTimer(t *nodeTimer) *world.Timer {
	t.node, t.lifetime, t.network, t.id = n, n.lifetime, n.network, n.id
	t.timer = n.network.world.NewTimer(t.run)
	t.timer.Needs(t)
	return t.timer
}

func (t *nodeTimer) run() {
	switch {
	case t.lifetime != t.node.lifetime:
	case t.next != nil:
		t.timer.After(t.next())
	default:
		t.fire()
	}
}
