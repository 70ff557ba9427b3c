package aodv

// In a large world, the stack announces which engines it is about to call, so that the CPU can load
// their memory early. Nothing in this file changes what AODV does.

import (
	"manetsim/netstack"
	"manetsim/world/prefetch"
)

// PrefetchReceive implements netstack.Prefetcher. It is not for new code, because only the stack calls it.
func (e *Engine) PrefetchReceive(step int, p *netstack.Packet) {
	if len(e.table.index) == 0 {
		return
	}
	if e.params.Hello != HelloOff || e.params.NeighbourRoutes {
		e.prefetchRoute(step, Key{p.From, netstack.NoFlow})
	}
	if request, ok := p.Message.(*Request); ok && e.seen.Prefetch(step, request.Origin, request.ID) {
		if step == 0 {
			prefetch.Whole(e)
		} else {
			prefetch.First(e.node)
		}
		e.prefetchRoute(step, request.Return())
	}
}

func (e *Engine) prefetchRoute(step int, key Key) {
	t := &e.table
	if step == 0 {
		first, _ := t.index.hash(key)
		prefetch.First(&t.index[first])
		prefetch.All(t.routes)
	} else if r := t.index.likely(key, t.routes); r != nil {
		prefetch.First(r)
	} else { // it is about to be added
		prefetch.All(t.routes[len(t.routes):])
		prefetch.All(t.due[len(t.due):])
		prefetch.First(e.timer)
		prefetch.First(e.node)
	}
}

// PrefetchTimer implements netstack.Prefetcher. It is not for new code, because only the stack calls it.
func (e *Engine) PrefetchTimer(step int, periodic bool) {
	switch t := &e.table; {
	case periodic && step == 0:
		prefetch.Whole(e)
	case periodic:
		prefetch.First(e.hello)
	case step == 0:
		prefetch.First(&e.helloLifetime)
		prefetch.All(t.due)
		prefetch.All(t.routes)
	default:
		horizon := e.updateHorizon()
		for i, due := range t.due {
			if due <= horizon {
				prefetch.First(t.routes[i])
			}
		}
	}
}
