package netstack

import "manetsim/world/prefetch"

// Prefetcher is a Router that speeds up large networks, where its tables are seldom in the CPU's
// cache. Its methods call package prefetch and change nothing. They are called with the steps 0 and
// 1: by step 0 the first 256 bytes of the router are at hand, and by step 1 what step 0 asked for.
type Prefetcher interface {
	// PrefetchReceive fetches what Receive will need for a packet.
	PrefetchReceive(step int, p *Packet)
	// PrefetchTimer fetches what the router's timers need; periodic is set for those of Node.Every.
	PrefetchTimer(step int, periodic bool)
}

const (
	// nodesInCache is about how many nodes' tables fit in a CPU's nearer caches.
	nodesInCache = 600
	routerBytes  = 256
	messageBytes = 64
	routerSteps  = 2
)

// prefetchReceivers lets all receivers of a control packet wait for memory together.
func (n *Network) prefetchReceivers(p *Packet, receivers []NodeID) {
	prefetch.Each(n.listeners, receivers)
	prefetch.Pointee(&p.Message, messageBytes)
	if p.Class == ARP {
		prefetch.Each(n.nodes, receivers)
		for _, id := range receivers {
			prefetch.Whole(n.nodes[id])
		}
		return
	}
	for _, id := range receivers {
		prefetch.Pointee(&n.listeners[id].router, routerBytes/2)
	}
	for step := range routerSteps {
		for _, id := range receivers {
			if prefetcher := n.listeners[id].prefetcher; prefetcher != nil {
				prefetcher.PrefetchReceive(step, p)
			}
		}
	}
}

// Prefetch implements prefetch.Chain. A periodic timer nearly always sends something.
func (t *nodeTimer) Prefetch(step int) {
	const nodeStep, routerStep = 1, 3
	if step < nodeStep {
		prefetch.Whole(t)
		return
	}
	listener := &t.network.listeners[t.id]
	switch {
	case step == nodeStep:
		prefetch.First(listener)
		prefetch.First(t.node)
		prefetch.Func(t.fire)
		if t.next != nil {
			prefetch.Whole(t.node)
			prefetch.First(&t.network.nodes[t.id])
			prefetch.Func(t.next)
		}
	case step < routerStep:
		prefetch.Pointee(&listener.router, routerBytes)
	case step < routerStep+routerSteps && listener.prefetcher != nil:
		listener.prefetcher.PrefetchTimer(step-routerStep, t.next != nil)
	}
	if t.next != nil {
		t.network.mac.Prefetch(step-nodeStep, t.id)
		t.network.medium.Prefetch(step-nodeStep, t.id)
	}
}
