package dsr

import "manetsim/netstack"

// The tests that run levels are outside the package, because package levels imports it for traces.

func Salvage(r netstack.Router, h *Header) {
	r.(*router).salvage(dsrPacket{header: h, ttl: messageTTL})
}

func Overhear(r netstack.Router, p *netstack.Packet) { r.(*router).overheard(p) }
