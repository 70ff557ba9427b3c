package netstack

import "manetsim/world/prefetch"

// Prefetcher is a Router that speeds up large networks, where its tables are seldom in the CPU's
// cache. Its methods only call package prefetch. They are called with the steps 0 and 1: by step 0
// the first 128 bytes of the router are at hand, and by step 1 what step 0 has asked for.
// It is not for new code, because a router works the same without it.
type Prefetcher interface {
	// PrefetchReceive fetches what Receive will need for a packet.
	PrefetchReceive(step int, p *Packet)
	// PrefetchTimer fetches what one of the node's timers will need; periodic marks those of Node.Every.
	PrefetchTimer(step int, periodic bool)
}

const (
	routerBytes, messageBytes = 128, 64

	// tablesInCache is about how many nodes' routing tables fit in a CPU's nearer caches.
	tablesInCache = 600
)

// prefetchReceivers lets all receivers of a control packet wait for memory together.
func (n *Network) prefetchReceivers(p *Packet, receivers []NodeID) {
	prefetch.Each(n.listeners, receivers)
	if p.Class == ARP {
		prefetch.Each(n.nodes, receivers)
		for _, id := range receivers {
			prefetch.Whole(n.nodes[id])
		}
		return
	}
	prefetch.Behind(p.Message, messageBytes)
	for _, id := range receivers {
		prefetch.Behind(n.listeners[id].router, routerBytes)
	}
	for step := range 2 {
		for _, id := range receivers {
			if prefetcher := n.listeners[id].prefetcher; prefetcher != nil {
				prefetcher.PrefetchReceive(step, p)
			}
		}
	}
}

// Prefetch implements prefetch.Chain.
func (t *nodeTimer) Prefetch(step int) {
	if step == 0 {
		prefetch.Whole(t)
		return
	}
	listener, periodic := &t.network.listeners[t.id], t.next != nil
	switch {
	case step == 1 && periodic:
		prefetch.First(listener)
		prefetch.First(&t.network.nodes[t.id])
		prefetch.Whole(t.node)
		prefetch.Behind(t.next, 1)
	case step == 1:
		prefetch.First(listener)
		prefetch.First(t.node)
		prefetch.Behind(t.fire, 1)
	case step == 2:
		prefetch.Behind(listener.router, routerBytes)
	case listener.prefetcher != nil:
		listener.prefetcher.PrefetchTimer(step-3, periodic)
	}
	if periodic { // it nearly always sends something
		t.network.mac.Prefetch(step-1, t.id)
		t.network.medium.Prefetch(step-1, t.id)
	}
}
