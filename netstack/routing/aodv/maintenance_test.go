package aodv_test

import (
	"slices"
	"testing"

	"manetsim/entities"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

func since(seconds float64, events []netstack.Event) []netstack.Event {
	return slices.DeleteFunc(events, func(e netstack.Event) bool { return e.At < world.Seconds(seconds) })
}

// 0 - 1 - 2, with the last packet at 10.75 s. Use renews both ways for 3 s (6.2); deletion is 15 s later (6.11).
func TestAnIdleRouteExpiresAndIsDeleted(t *testing.T) {
	r := start(t, leveltest.Line(3)+flow(0, 2, 1, 40)).Until(13.74)
	want(t, "discoveries", len(r.Sent("rrep", 2)), 1)
	want(t, "valid forward", route(r, 0, 2).Valid, true)
	want(t, "valid back", route(r, 2, 0).Valid, true)
	want(t, "valid after the timeout", route(r.Until(13.76), 0, 2).Valid, false)
	want(t, "kept", route(r.Until(28.74), 0, 2) != nil, true)
	want(t, "deleted", route(r.Until(28.76), 0, 2), nil)
	want(t, "errors", len(r.Sent("rerr")), 0)
}

// 0 - 1 - 2 - 3 - 4, and 3 dies.
func TestABreakIsReportedUpstream(t *testing.T) {
	r := start(t, leveltest.Line(5)+flow(0, 4, 1, 0)).Until(3.1)
	before := route(r, 0, 4).Sequence
	r.Kill(3)
	errs := r.Until(3.45).Sent("rerr")
	wantList(t, "senders", senders(errs), 2, 1)
	wantList(t, "addressees, each the only precursor", each(errs, func(e netstack.Event) netstack.NodeID { return e.Packet.To }), 1, 0)
	lost := each(errs, func(e netstack.Event) int { return len(e.Packet.Message.(*aodv.RouteError).Unreachable) })
	wantList(t, "destinations: 3 and 4, then only 4", lost, 2, 1)
	want(t, "bytes for two", errs[0].Packet.Bytes, 28+4+2*8)
	r.WantPath(0, 0)

	// No packet follows the stale next hop. The new search starts from the old length and asks for a fresher number (6.4).
	r.Until(6)
	want(t, "packets forwarded after the error", len(since(3.45, r.Events(netstack.PacketForwarded))), 0)
	again := since(3.45, r.Sent("rreq", 0))
	wantList(t, "TTLs", ttls(again), 6, 35)
	want(t, "number asked for", again[0].Packet.Message.(*aodv.Request).DestinationSequence, before+1)
}

// 0
//
//	\
//	 2 - 3    Both 0 and 1 send to 3, which dies.
//	/
//
// 1
func TestAnErrorForSeveralPrecursorsIsBroadcast(t *testing.T) {
	r := start(t, node(0, 300)+node(0, 0)+node(150, 150)+node(350, 150)+flow(0, 3, 1, 0)+flow(1, 3, 2, 0)).Until(3.1)
	r.Kill(3)
	first := r.Until(3.45).Sent("rerr")[0]
	want(t, "addressee", first.Packet.To, netstack.Broadcast)
	want(t, "TTL", first.Packet.TTL, 1)
	r.WantPath(0, 0)
	r.WantPath(1, 1)
}

// 0 - 1 - 2 - 3.
func TestAnErrorCountsOnlyFromTheNextHop(t *testing.T) {
	r := start(t, leveltest.Line(4)+flow(1, 3, 1, 1)).Until(2)
	lost := &aodv.RouteError{Unreachable: []aodv.Unreachable{{Key: aodv.Key{Destination: 3, Flow: netstack.NoFlow}, Sequence: 44}}}
	inject(r, 0, 1, 1, lost)
	want(t, "valid after an error from 0", route(r, 1, 3).Valid, true)
	inject(r, 2, 1, 1, lost)
	want(t, "valid after an error from 2", route(r, 1, 3).Valid, false)
	want(t, "number", route(r, 1, 3).Sequence, 44)
}

// 0 - 1. Node 0 is made to believe in a route through 1, again and again (6.11, case ii).
func TestDataWithoutARouteIsRefusedAtALimitedRate(t *testing.T) {
	r := start(t, leveltest.Line(2)+faraway+"[[flows]]\nfrom = 0\nto = 2\nrate = 50\n").Until(0.9)
	for i := range 100 {
		r.Router(0).(*aodv.Engine).Install(aodv.Key{Destination: 2, Flow: netstack.NoFlow},
			aodv.Offer{NextHop: 1, Hops: 2, Sequence: aodv.Sequence(2 * i), Expires: 9 * world.Second})
		r.Until(0.9 + float64(i+1)/100)
	}
	want(t, "errors in 0.9 s", len(r.Sent("rerr", 1)), 10)
	want(t, "refused", r.Result().Dropped[netstack.NoRoute], 45)
}

// 0 - 1 - 2 - 3, of which 3 carries nothing.
func TestOnlyActiveNodesSendHellos(t *testing.T) {
	r := start(t, leveltest.Line(4)+flow(0, 2, 1, 40), "hello=active", "hello_jitter=0").Until(9)
	want(t, "the bystander's route to its neighbour", route(r, 3, 2).Valid, true)
	r.Until(30)
	want(t, "hellos of the bystander", len(r.Sent("hello", 3)), 0)
	want(t, "hellos from 3 s after the last packet", len(since(13.76, r.Sent("hello"))), 0)
	hellos := r.Sent("hello", 1)
	want(t, "hellos of the relay", len(hellos), 12)
	// It relayed a request at 1.24 s, which stood in for one (6.9).
	want(t, "whole seconds to the first", int(hellos[0].At.Seconds()), 2)
	hello := hellos[0].Packet.Message.(*aodv.Reply)
	wantList(t, "TTL, hops, lifetime", []int{hellos[0].Packet.TTL, hello.Hops, int(hello.Lifetime / world.Second)}, 1, 0, 2)
}

// 0 - 1 - 2, with no word from the MAC.
func TestSilenceBreaksALink(t *testing.T) {
	r := start(t, leveltest.Line(3)+flow(0, 2, 1, 0), "hello=always", "link_feedback=off").Until(5)
	r.Kill(2)
	hellos := r.Until(9).Sent("hello", 2)
	silence := r.Sent("rerr", 1)[0].At - hellos[len(hellos)-1].At
	if silence < 2*world.Second || silence > 2*world.Second+5*world.Millisecond {
		t.Errorf("the error came %v after the last hello, want 2 s", silence)
	}
}

//	  5
//	/   \
//
// 0 - 1 - 2 - 3 - 4    Node 5 comes in when the route stands, and then 3 dies.
func TestLocalRepair(t *testing.T) {
	broken := func(t *testing.T, detour []world.Vec, settings ...string) *leveltest.Run {
		r := start(t, leveltest.Line(5)+flow(0, 4, 1, 20), append(settings, "local_repair=near")...).Until(3.1)
		var group entities.NodeGroup
		group.SetDefaults()
		group.Positions = detour
		if detour != nil {
			r.Do(entities.Command{Do: entities.AddNode, Nodes: &group})
		}
		r.Kill(3)
		return r.Until(7)
	}
	t.Run("keeps the source out of it", func(t *testing.T) {
		r := broken(t, []world.Vec{{X: 600, Y: 600}})
		r.WantPath(0, 0, 1, 2, 5, 4)
		want(t, "delivered", r.Result().Delivered, 20)
		// max(2 hops to go, half of 2 come) + LOCAL_ADD_TTL (6.12)
		wantList(t, "the repair's TTL", ttls(since(3.1, r.Sent("rreq", 2))), 4)
		want(t, "hops known at the source", route(r, 0, 4).Hops, 4)
	})
	t.Run("warns of a longer route with the N flag", func(t *testing.T) {
		r := broken(t, []world.Vec{{X: 500, Y: 700}, {X: 700, Y: 700}})
		r.WantPath(0, 0, 1, 2, 5, 6, 4)
		warnings := slices.DeleteFunc(r.Sent("rerr"), func(e netstack.Event) bool { return !e.Packet.Message.(*aodv.RouteError).NoDelete })
		wantList(t, "senders", senders(warnings), 2, 1)
		want(t, "delivered", r.Result().Delivered, 20)
	})
	t.Run("reports the loss when it fails", func(t *testing.T) {
		r := broken(t, nil)
		want(t, "repairs", r.Result().Counts["local_repairs"], 1)
		// The wait for TTL 4 is 0.48 s, from just after 3.25 s.
		want(t, "dropped while it lasted", r.Result().Dropped[netstack.NoRoute] >= 2, true)
		want(t, "the first of them", r.Events(netstack.PacketDropped)[0].At > world.Seconds(3.73), true)
		r.WantPath(0, 0)
	})
	t.Run("is not tried beyond MAX_REPAIR_TTL", func(t *testing.T) {
		r := broken(t, []world.Vec{{X: 600, Y: 600}}, "max_repair_ttl=1")
		want(t, "repairs", r.Result().Counts["local_repairs"], 0)
		r.WantPath(0, 0, 1, 2, 5, 4)
	})
}

// 0 - 1 - 2, and 1 restarts (6.13).
func TestARestartedNodeKeepsQuietForDeletePeriod(t *testing.T) {
	r := start(t, leveltest.Line(3)+flow(0, 2, 1, 0)).Until(3.1)
	r.Kill(1)
	r.Do(entities.Command{Do: entities.Revive, Node: entities.NodeRef{ID: 1}})
	r.Until(40)
	wantList(t, "its error for the packet that still came", senders(r.Sent("rerr")), 1)
	if first := since(3.1, r.Sent("rreq", 1))[0].At; first < world.Seconds(18.25) {
		t.Errorf("it relayed a request at %v, within 15 s of that packet", first)
	}
	r.WantPath(0, 0, 1, 2)
}

func TestTheTableDescribesItself(t *testing.T) {
	r := start(t, leveltest.Line(3)+flow(0, 2, 1, 1)).Until(2)
	rows := r.Router(0).(netstack.Describer).Describe().Tables[0].Rows
	wantList(t, "the neighbour", rows[0].Cells, "1", "1", "1", "?", "valid")
	wantList(t, "the destination", rows[1].Cells, "2", "1", "2", "0", "valid")
	want(t, "hint", *rows[1].Route, netstack.RouteHint{Destination: 2, NextHop: 1, Flow: netstack.NoFlow})
}
