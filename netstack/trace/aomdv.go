package trace

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aomdv"
)

func isAOMDV(m netstack.Message) bool {
	switch m.(type) {
	case *aomdv.Request, *aomdv.Reply, *aomdv.RouteError:
		return true
	}
	return false
}

// printAOMDV prints an error as if it were a reply, as ns-2 does. Only the old format has a reply's
// request and last hop.
func (t *ns2Trace) printAOMDV(p *netstack.Packet) {
	code, name, reply := 0x4, "REPLY", aomdv.Reply{}
	switch m := p.Message.(type) {
	case *aomdv.Request:
		t.printEither("[0x2 %d %d [%d %d] [%d %d]] (REQUEST)", "-P aomdv -Pt 0x2 -Ph %d -Pb %d -Pd %d -Pds %d -Ps %d -Pss %d -Pc REQUEST ",
			m.Origin.Hops, m.ID, m.Destination, m.DestinationSequence, m.Origin.Node, m.Origin.Sequence)
		return
	case *aomdv.Reply:
		reply = *m
		if m.Hello {
			code, name = 0x1, "HELLO"
		}
	case *aomdv.RouteError:
		code, name = 0x8, "ERROR"
		reply.Destination = aomdv.Advertisement{Node: m.Unreachable[0].Destination, Sequence: m.Unreachable[0].Sequence, Hops: len(m.Unreachable)}
	}
	offer := reply.Destination
	t.printEither("[%#x %d [%d %d] %f] (%s)", "-P aomdv -Pt %#x -Ph %d -Pd %d -Pds %d -Pl %f -Pc %s ",
		code, offer.Hops, offer.Node, offer.Sequence, reply.Lifetime.Seconds(), name)
	if offer.LastHop == netstack.NoNode { // the destination names the neighbour that it sends to
		offer.LastHop = max(p.To, 0)
	}
	if !t.NewFormat {
		t.printf(" [%d %d]", reply.RequestID, offer.LastHop)
	}
}
