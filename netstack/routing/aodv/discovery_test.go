package aodv_test

import (
	"math"
	"slices"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// 0 - 1 - 2 - 3 - 4. Each ring waits 2 x 40 ms x (TTL + 2), and dies where its TTL runs out (6.4).
func TestRingsWidenUntilTheyReach(t *testing.T) {
	r := start(t, leveltest.Line(5)+flow(0, 4, 1, 8)).Until(4)
	wantList(t, "times of the rings", times(r.Sent("rreq", 0)), 1, 1.24, 1.64)
	wantList(t, "senders", senders(r.Sent("rreq")), 0, 0, 1, 2, 0, 1, 2, 3)
	wantList(t, "TTLs", ttls(r.Sent("rreq")), 1, 3, 2, 1, 5, 4, 3, 2)
	wantList(t, "senders of the reply", senders(r.Sent("rrep")), 4, 3, 2, 1)
	r.WantPath(0, 0, 1, 2, 3, 4)
	want(t, "hops forward", route(r, 0, 4).Hops, 4)
	want(t, "hops back", route(r, 4, 0).Hops, 4)
	wantList(t, "precursors at 2", route(r, 2, 4).Precursors(), 1)
	wantList(t, "delivered, oldest first", each(r.Events(netstack.PacketDelivered), func(e netstack.Event) uint32 { return e.Packet.Sequence }), 0, 1, 2, 3, 4, 5, 6, 7)
	// 24 and 20 bytes (5.1, 5.2) in UDP and IP.
	want(t, "RREQ bytes", r.Sent("rreq")[0].Packet.Bytes, 52)
	want(t, "RREP bytes", r.Sent("rrep")[0].Packet.Bytes, 48)
}

// NET_TRAVERSAL_TIME is 2.8 s and doubles twice (6.3). Forty waiting packets cause no more requests than one.
func TestAnUnreachableDestinationIsGivenUp(t *testing.T) {
	r := start(t, leveltest.Line(2)+faraway+flow(0, 2, 1, 40)).Until(60)
	wantList(t, "TTLs", ttls(r.Sent("rreq", 0)), 1, 3, 5, 7, 35, 35, 35)
	wantList(t, "times", times(r.Sent("rreq", 0)), 1, 1.24, 1.64, 2.2, 2.92, 5.72, 11.32)
	wantList(t, "times of the drops", slices.Compact(times(r.Events(netstack.PacketDropped))), 22.52)
	want(t, "dropped for no route", r.Result().Dropped[netstack.NoRoute], 40)
	for i, e := range r.Sent("rreq", 0) {
		request := e.Packet.Message.(*aodv.Request)
		want(t, "id", request.ID, uint32(i+1))
		want(t, "origin's sequence number", request.OriginSequence, aodv.Sequence(i+1))
		want(t, "U flag", request.UnknownSequence, true)
	}
}

func TestBackoffIsBounded(t *testing.T) {
	r := start(t, "duration = 1000\n"+leveltest.Line(1)+faraway+flow(0, 1, 1, 0), "rreq_retries=80", "max_wait=10s", "ttl_start=35").Until(1000)
	sent := times(r.Sent("rreq"))
	wantList(t, "first times", sent[:5], 1, 3.8, 9.4, 19.4, 29.4)
	want(t, "time of the 81st, where a doubling would have overflowed", sent[80], 789.4)
}

//	  1
//	/   \
//
// 0     3 - 4
//
//	\   /
//	  2
func TestEachNodeRelaysARequestOnce(t *testing.T) {
	r := start(t, node(0, 200)+node(180, 350)+node(180, 50)+node(360, 200)+node(560, 200)+flow(0, 4, 1, 1), "ttl_start=35").Until(2)
	wantList(t, "senders", slices.Sorted(slices.Values(senders(r.Sent("rreq")))), 0, 1, 2, 3)
	want(t, "replies by the destination", len(r.Sent("rrep", 4)), 1)
}

// 0 - 1 - 2. Both ends use request id 1; the relay must tell them apart by origin.
func TestDuplicatesAreKeyedByOrigin(t *testing.T) {
	r := start(t, leveltest.Line(3)+faraway+flow(0, 3, 1, 1)+flow(2, 3, 1.1, 1), "ttl_start=35").Until(2)
	wantList(t, "origins relayed by 1", each(r.Sent("rreq", 1), func(e netstack.Event) netstack.NodeID {
		want(t, "id", e.Packet.Message.(*aodv.Request).ID, 1)
		return e.Packet.Message.(*aodv.Request).Origin
	}), 0, 2)
}

func TestARequestIsForgottenAfterPathDiscoveryTime(t *testing.T) {
	r := start(t, leveltest.Line(2)+faraway).Until(1)
	for _, at := range []float64{1, 6.5, 6.7} { // it is remembered for 5.6 s
		r.Until(at)
		inject(r, 0, netstack.Broadcast, 5, &aodv.Request{ID: 1, Origin: 0, OriginSequence: aodv.Sequence(10 * at), Destination: 2, Flow: netstack.NoFlow})
	}
	relayed := times(r.Sent("rreq", 1))
	if len(relayed) != 2 || relayed[1] < 6.7 {
		t.Errorf("relayed at %v, want just after 1 s and 6.7 s", relayed)
	}
}

// 0 - 1 - 2 - 3, where 1 already sends to 3 when 0 asks.
func TestWhoAnswers(t *testing.T) {
	level := leveltest.Line(4) + flow(1, 3, 1, 0) + flow(0, 3, 3, 1)
	repliesAfter3s := func(r *leveltest.Run) []netstack.Event {
		return slices.DeleteFunc(r.Until(5).Sent("rrep"), func(e netstack.Event) bool { return e.At < 3*world.Second })
	}
	t.Run("a relay with a fresh route (6.6.2)", func(t *testing.T) {
		r := start(t, level)
		wantList(t, "senders", senders(repliesAfter3s(r)), 1)
		want(t, "hops", route(r, 0, 3).Hops, 3)
		wantList(t, "precursors forward", route(r, 1, 3).Precursors(), 0)
		wantList(t, "precursors back", route(r, 1, 0).Precursors(), 2)
		want(t, "the destination's route back", route(r, 3, 0), nil)
	})
	t.Run("and gratuitously (6.6.3)", func(t *testing.T) {
		r := start(t, level, "gratuitous_reply=true")
		wantList(t, "senders", senders(repliesAfter3s(r)), 1, 1, 2)
		want(t, "the destination's hops back", route(r, 3, 0).Hops, 3)
	})
	t.Run("only the destination under the D flag", func(t *testing.T) {
		r := start(t, level, "destination_only=true")
		// 2 and 1 pass the reply on although it is no better than their own routes.
		wantList(t, "senders", senders(repliesAfter3s(r)), 3, 2, 1)
		r.WantPath(1, 0, 1, 2, 3)
	})
}

// 0 - 1 - 2 - 3. A request for a fresher number than the relays have goes to the destination, which takes it up (6.1).
func TestAStaleRouteDoesNotAnswer(t *testing.T) {
	r := start(t, leveltest.Line(4)+flow(1, 3, 1, 0)).Until(3.1)
	inject(r, 0, netstack.Broadcast, 5, &aodv.Request{ID: 9, Origin: 0, OriginSequence: 9, Destination: 3, DestinationSequence: 7, Flow: netstack.NoFlow})
	want(t, "the destination's number", r.Router(3).(*aodv.Engine).Sequence(), 7)
	want(t, "the number at 1", route(r, 1, 3).Sequence, 7)
}

func TestSequenceNumbersWrap(t *testing.T) {
	const last = math.MaxUint32
	for _, c := range []struct {
		a, b  aodv.Sequence
		after bool
	}{{1, 0, true}, {0, 1, false}, {5, 5, false}, {0, last, true}, {last, 0, false}, {1 << 31, 1<<31 - 1, true}} {
		if c.a.After(c.b) != c.after {
			t.Errorf("%d after %d: want %v", c.a, c.b, c.after)
		}
	}

	// 0 - 1 - 2. Both ends offer 1 a route to 3, in the order of 6.7's four cases and then some worse ones.
	r := start(t, leveltest.Line(3)+faraway).Until(1)
	for _, offer := range []struct {
		from     netstack.NodeID
		sequence aodv.Sequence
		hops     int
		wantVia  netstack.NodeID
	}{{0, last, 2, 0}, {2, 1, 9, 2}, {0, last, 1, 2}, {0, 1, 9, 2}, {0, 1, 8, 0}} {
		inject(r, offer.from, 1, 1, &aodv.Reply{Origin: 1, Destination: 3, Sequence: offer.sequence, Hops: offer.hops, Lifetime: 9 * world.Second, Flow: netstack.NoFlow})
		if via := route(r, 1, 3).NextHop; via != offer.wantVia {
			t.Errorf("after the offer %+v the route goes by %d", offer, via)
		}
	}
}

func TestTenRequestsASecondAtMost(t *testing.T) {
	r := start(t, leveltest.Line(1)+"[[nodes]]\ncount = 25\narea = [800, 0, 900, 100]\n[[flows]]\ncount = 60\nfrom = 0\npackets = 1\n").Until(5)
	sent := r.Sent("rreq", 0)
	if len(sent) < 35 {
		t.Fatalf("only %d requests in 4 s", len(sent))
	}
	for i := 10; i < len(sent); i++ {
		if gap := sent[i].At - sent[i-10].At; gap < world.Second {
			t.Fatalf("eleven requests within %v", gap)
		}
	}
}

// 0 - 1 - 2.
func TestRepliesAreAcknowledged(t *testing.T) {
	r := start(t, leveltest.Line(3)+flow(0, 2, 1, 1), "reply_ack=true").Until(3)
	wantList(t, "senders", senders(r.Sent("rrep-ack")), 1, 0)
	want(t, "bytes", r.Sent("rrep-ack")[0].Packet.Bytes, 30)
}

// 0 - 1. Node 0 asks and is gone before the reply comes, so 1 ignores it for a while (6.8).
func TestASilentNeighbourIsBlacklisted(t *testing.T) {
	r := start(t, leveltest.Line(2), "reply_ack=true").Until(1)
	ask := func(id uint32) *aodv.Request {
		return &aodv.Request{ID: id, Origin: 0, OriginSequence: aodv.Sequence(10 * id), Destination: 1, UnknownSequence: true, Flow: netstack.NoFlow}
	}
	r.Network().Nodes()[0].Send(ask(1), netstack.Broadcast, 1, 9500*world.Microsecond)
	r.Until(1.01).Move(0, 1000, 0)
	r.Until(5).Move(0, 0, 500)
	inject(r, 0, netstack.Broadcast, 1, ask(2))
	want(t, "replies while blacklisted", len(r.Sent("rrep")), 1)
	inject(r.Until(30), 0, netstack.Broadcast, 1, ask(3))
	want(t, "replies afterwards", len(r.Sent("rrep")), 2)
}

// The figures are those of internal/crosscheck/reference/README.md: a flood at once, waits of 1.8 s
// times the tries so far, noticed by the sweep each 0.5 s, and a rest of 10 s after the fourth.
func TestDiscoveryUnderTheNS2Preset(t *testing.T) {
	protocols := netstack.Protocols{aodv.Protocol()}
	r := leveltest.Start(t, protocols, leveltest.Line(1)+faraway+flow(0, 1, 1, 1)+flow(0, 1, 25, 1), "preset=ns2").Until(31)
	wantList(t, "times", times(r.Sent("rreq")), 1, 3, 7, 12.5, 30)
	wantList(t, "TTLs", slices.Compact(ttls(r.Sent("rreq"))), 30)
	wantList(t, "drops", times(r.Events(netstack.PacketDropped)), 20)

	r = leveltest.Start(t, protocols, leveltest.Line(4)+flow(0, 3, 1, 0), "preset=ns2").Until(3)
	r.Kill(2)
	r.Until(5)
	want(t, "RREQ bytes", r.Sent("rreq")[0].Packet.Bytes, 48)
	want(t, "RREP bytes", r.Sent("rrep")[0].Packet.Bytes, 44)
	want(t, "RERR bytes", r.Sent("rerr")[0].Packet.Bytes, 32)
	wantList(t, "TTLs of the source", ttls(r.Sent("rreq", 0))[:4], 30, 5, 7, 30)
}
