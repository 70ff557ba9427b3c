package dsr_test

import (
	"math"
	"slices"
	"testing"

	"manetsim/entities"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing/dsr"
	"manetsim/netstack/routing/internal/graphtest"
	"manetsim/world"
)

type path = []netstack.NodeID

var flowOf = graphtest.Flow

func start(t *testing.T, g graphtest.Graph, flows string, settings ...string) *leveltest.Run {
	t.Helper()
	return leveltest.Start(t, netstack.Protocols{dsr.Protocol()}, g.Level("dsr")+flows, settings...)
}

func headerOf(e netstack.Event) *dsr.Header {
	if h, ok := e.Packet.Message.(*dsr.Header); ok {
		return h
	}
	return e.Packet.Option.(*dsr.Header)
}

func want[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func sizes(events []netstack.Event) (bytes []int) {
	for _, e := range events {
		bytes = append(bytes, e.Packet.Bytes)
	}
	return bytes
}

// dataFrom returns the data packets that a node has handed to its link.
func dataFrom(run *leveltest.Run, node netstack.NodeID) []netstack.Event {
	return slices.DeleteFunc(run.Events(netstack.PacketForwarded), func(e netstack.Event) bool { return e.Node != node })
}

// The sizes are added up from section 6, with 20 bytes of IP and no UDP.
func TestHeadersHaveTheSizesOfTheRFC(t *testing.T) {
	run := start(t, graphtest.Line(4), flowOf(0, 3, 1, "packets = 1")).Until(2)
	want(t, "requests", sizes(run.Sent("rreq")), 32, 32, 36, 40)
	want(t, "replies", sizes(run.Sent("rrep")), 51, 51, 51) // 4 + (3 + 12) + (4 + 8)
	want(t, "data", sizes(run.Events(netstack.PacketForwarded)), 556, 556, 556)
	run.WantPath(0, 0, 1, 2, 3)

	run = start(t, graphtest.Line(2), flowOf(0, 1, 1, "packets = 1")).Until(2)
	want(t, "data for a neighbour", sizes(run.Events(netstack.PacketForwarded)), 540)
}

// The sizes are from traces of ns-2.35.
func TestHeadersHaveTheSizesOfNS2(t *testing.T) {
	run := start(t, graphtest.Line(2), flowOf(0, 1, 1), "preset=ns2").Until(7.1)
	want(t, "the reply", sizes(run.Sent("rrep")), 44)
	data := sizes(dataFrom(run, 0))
	want(t, "data", data[:5], 548, 548, 548, 532, 532)
	want(t, "data, about 5 s after the last route", slices.Compact(data[3:]), 532, 548, 532)

	run = start(t, graphtest.Line(5), flowOf(0, 4, 1, "packets = 1"), "preset=ns2").Until(2)
	want(t, "requests", sizes(run.Sent("rreq")), 32, 32, 48, 68, 92)
	want(t, "replies", sizes(run.Sent("rrep")), 68, 68, 68, 68)
	want(t, "data", sizes(dataFrom(run, 0)), 560)
}

// gaps returns the times between events, to a tenth of a second.
func gaps(events []netstack.Event) (seconds []float64) {
	for i := 1; i < len(events); i++ {
		seconds = append(seconds, math.Floor(10*(events[i].At-events[i-1].At).Seconds()+0.2)/10)
	}
	return seconds
}

func TestTheWaitBetweenFloodsDoublesUntilTheSearchIsGivenUp(t *testing.T) {
	apart := graphtest.At(0, 0, 900, 0)
	run := start(t, apart, flowOf(0, 1, 1, "packets = 1"), "routing.dsr.send_buffer_timeout=500s").Until(200)
	requests := run.Sent("rreq")
	want(t, "gaps", gaps(requests)[:8], 0, 0.5, 1, 2, 4, 8, 10, 10)
	if requests[0].Packet.TTL != 1 || requests[1].Packet.TTL != 63 || len(requests) != 1+1+16 || run.Result().Dropped[netstack.NoRoute] != 1 {
		t.Errorf("%d requests, first with TTL %d and %d; dropped %v", len(requests), requests[0].Packet.TTL, requests[1].Packet.TTL, run.Result().Dropped)
	}

	run = start(t, apart, flowOf(0, 1, 1, "packets = 1"), "preset=ns2", "routing.dsr.nonprop_requests=false").Until(200)
	want(t, "gaps under ns2, until the packet times out", gaps(run.Sent("rreq")), 2, 8, 10)
}

func TestARouteIsNoLongerThanTheHopLimit(t *testing.T) {
	for nodes, delivered := range map[int]int64{16: 1, 17: 0} {
		run := start(t, graphtest.Line(nodes), flowOf(0, netstack.NodeID(nodes-1), 1, "packets = 1"), "preset=ns2").Until(20)
		if got := run.Result().Delivered; got != delivered {
			t.Errorf("over %d hops %d packets arrived, want %d", nodes-1, got, delivered)
		}
	}
}

func TestANeighbourAnswersFromItsCache(t *testing.T) {
	// Without overhearing, only the request teaches node 0 anything, and that is not about node 4.
	flows := flowOf(1, 4, 1) + flowOf(0, 4, 3)
	for cached, relays := range map[string]int{"true": 0, "false": 3} {
		run := start(t, graphtest.Line(5), flows, "routing.dsr.overhearing=false", "routing.dsr.cached_replies="+cached).Until(2.9)
		before := len(run.Sent("rreq", 1, 2, 3))
		run.Until(4).WantPath(1, 0, 1, 2, 3, 4)
		if got := len(run.Sent("rreq", 1, 2, 3)) - before; got != relays {
			t.Errorf("cached replies %s: %d relays passed the request on, want %d", cached, got, relays)
		}
	}
}

func TestNoCachedReplyVisitsANodeTwice(t *testing.T) {
	run := start(t, graphtest.Line(4), flowOf(3, 0, 1, "packets = 1")).Until(2)
	replies := len(run.Sent("rrep"))
	// Node 3 knows the way to 0, but it leads back through 2.
	run.Router(3).Receive(&netstack.Packet{Class: netstack.Control, TTL: 9, Message: &dsr.Header{Kind: dsr.RouteRequest, Source: 2, RequestID: 7, Route: path{2}}})
	run.Until(3)
	if len(run.Sent("rrep")) > replies || headerOf(run.Sent("rreq", 3)[2]).Source != 2 {
		t.Error("node 3 should have passed the request on")
	}
}

// 0 - 1 - 2, with 3 in range of 1 only.
func TestABystanderLearnsFromWhatItOverhears(t *testing.T) {
	g, flow := graphtest.At(0, 500, 200, 500, 400, 500, 200, 700), flowOf(0, 2, 1)
	start(t, g, flow).Until(2).WantRows(3, "Route cache", "", "0 3 1 0 hint", "2 3 1 2 hint")
	start(t, g, flow, "routing.dsr.overhearing=false").Until(2).WantRows(3, "Route cache", "", "0 3 1 0 hint")
}

func TestAnUnusedRouteTimesOut(t *testing.T) {
	run := start(t, graphtest.Line(3), flowOf(0, 2, 1, "packets = 1"))
	run.Until(300).WantPath(0, 0, 1, 2)
	run.Until(302).WantPath(0, 0)
}

// diamond has two relays between 1 and 4.
//
//	      2
//	0 - 1   4
//	      3
var diamond = graphtest.At(0, 500, 200, 500, 380, 640, 380, 360, 560, 500)

func TestARelaySalvagesAPacketAndTellsTheSource(t *testing.T) {
	for _, preset := range []string{"standard", "ns2"} {
		// Node 1's own search shows it both relays.
		run := start(t, diamond, flowOf(0, 4, 2)+flowOf(1, 4, 1, "packets = 1"), "preset="+preset).Until(5.1)
		relay := run.Network().Path(0, 4, 0)[2]
		run.Kill(relay)
		run.Until(9.9).WantPath(0, 0, 1, 5-relay, 4)
		errors, result := run.Sent("rerr"), run.Result()
		if len(errors) != 1 || result.Counts["salvaged"] != 1 || result.Delivered != result.Sent {
			t.Fatalf("%s: %d errors, counts %v, dropped %v", preset, len(errors), result.Counts, result.Dropped)
		}
		want(t, "the error", headerOf(errors[0]).Errors, dsr.BrokenLink{From: 1, To: relay, Tell: 0})
		i := slices.IndexFunc(dataFrom(run, 1), func(e netstack.Event) bool { return headerOf(e).Salvage == 1 })
		want(t, "the salvaged route", headerOf(dataFrom(run, 1)[i]).Route, 1, 5-relay, 4)
	}
}

func TestSalvagingStopsAtItsLimit(t *testing.T) {
	run := start(t, diamond, flowOf(1, 4, 1, "packets = 1"), "routing.dsr.max_salvage_count=2").Until(2)
	for salvaged, sends := range []int{1, 1, 0} {
		before := len(run.Sent("rerr", 1))
		dsr.Salvage(run.Router(1), &dsr.Header{Kind: dsr.RouteError, Destination: 4, Route: path{0, 1, 4}, Salvage: salvaged})
		if got := len(run.Until(float64(3+salvaged)).Sent("rerr", 1)) - before; got != sends {
			t.Errorf("a packet that was salvaged %d times was sent %d times, want %d", salvaged, got, sends)
		}
	}
}

func TestTheNextFloodSpreadsAnError(t *testing.T) {
	// Node 4 hears only node 0, so it overhears neither the error nor anything from the break.
	g := append(graphtest.Line(4), world.Vec{Y: 700})
	for spreading, hints := range map[string][]string{"1s": {"2 4 0 1 2 hint"}, "0s": {"3 4 0 1 2 3 hint"}} {
		run := start(t, g, flowOf(0, 3, 1), "routing.dsr.error_spreading="+spreading, "routing.dsr.cached_replies=false").Until(3.1)
		run.Kill(3)
		run.Until(5).WantRows(4, "Route cache", "", hints...)
	}
}

func TestANodeThatHearsAPacketEarlyShortensTheRoute(t *testing.T) {
	for shortening, route := range map[string]path{"true": {0, 1, 3}, "false": {0, 1, 2, 3}} {
		run := start(t, graphtest.Line(4), flowOf(0, 3, 1), "routing.dsr.route_shortening="+shortening).Until(3.1)
		run.Move(3, 350, 600)
		run.Until(5).WantPath(0, route...)
	}
}

func TestGratuitousRepliesAreHeldOff(t *testing.T) {
	run := start(t, graphtest.Line(4), "").Until(1)
	overheard := &netstack.Packet{Source: 0, From: 1, To: 2, Option: &dsr.Header{Route: path{0, 1, 2, 3}}}
	for _, at := range []float64{1, 1.5, 1.9, 2.1} {
		dsr.Overhear(run.Until(at).Router(3), overheard)
	}
	if got := run.Result().Counts["route_shortenings"]; got != 2 {
		t.Errorf("%d replies, want those at 1 s and 2.1 s", got)
	}
}

func TestAFlowThatARelayHasForgottenIsEstablishedAgain(t *testing.T) {
	run := start(t, graphtest.Line(3), flowOf(0, 2, 1), "routing.dsr.flow_state=true").Until(3.1)
	run.WantRows(1, "Flows", "", "1 0 1 2 2 default")
	run.Kill(1)
	run.Do(entities.Command{Do: entities.Revive, Node: entities.NodeRef{ID: 1}})
	dsr.Overhear(run.Router(1), &netstack.Packet{From: 0, To: 9, Option: &dsr.Header{Route: path{0, 9}}}) // so that it can report
	run.Until(4.6)
	var marks []dsr.FlowMark
	for _, e := range dataFrom(run, 0) {
		marks = append(marks, headerOf(e).Flow)
	}
	want(t, "the packets", slices.Compact(marks), dsr.Establishing, dsr.DefaultFlow, dsr.Establishing, dsr.DefaultFlow)
	if result := run.Result(); len(run.Sent("flow-error")) != 1 || result.Delivered != result.Sent-1 {
		t.Errorf("%d flow errors; %d of %d packets arrived", len(run.Sent("flow-error")), result.Delivered, result.Sent)
	}
}

func TestRequestsFromASuspectWaitUntilItsLinkIsTested(t *testing.T) {
	run := start(t, graphtest.Line(3), flowOf(0, 2, 1), "routing.dsr.max_request_period=1s").Until(0.5)
	reply := &dsr.Header{Kind: dsr.RouteReply, Source: 1, Route: path{1, 0}, Reply: path{0, 1}}
	run.Router(1).LinkFailed(&netstack.Packet{Class: netstack.Control, To: 0, Message: reply})
	run.Until(3.4).WantRows(1, "Blacklist", "", "0 probable")
	if len(run.Sent("rreq", 1)) > 0 {
		t.Fatal("node 1 passed on a request from its blacklist")
	}
	run.Until(4).WantPath(0, 0, 1, 2)
	if sent := run.Sent("rreq", 1); len(sent) != 2 || sent[0].Packet.To != 0 || sent[0].Packet.TTL != 1 {
		t.Errorf("node 1 sent %d requests; want a test of the link, and then node 0's", len(sent))
	}
}

func TestEveryPacketArrivesInAStillNetworkByARouteWithoutLoops(t *testing.T) {
	for seed := range uint64(20) {
		g, flows := graphtest.Random(seed, 30, 900, 1), ""
		for i := range netstack.NodeID(len(g) / 2) {
			flows += flowOf(i, netstack.NodeID(len(g))-1-i, 1+float64(i)/3, "packets = 8")
		}
		run := start(t, g, flows, "preset="+[]string{"standard", "ns2"}[seed%2]).Until(15)
		if result := run.Result(); result.Delivered != result.Sent {
			t.Errorf("seed %d: %d of %d packets arrived", seed, result.Delivered, result.Sent)
		}
		for _, e := range slices.Concat(run.Events(netstack.PacketForwarded), run.Sent("rrep")) {
			for _, route := range []path{headerOf(e).Route, headerOf(e).Reply} {
				for i := 1; i < len(route); i++ {
					if !g.Linked(route[i-1], route[i]) || slices.Contains(route[:i], route[i]) {
						t.Fatalf("seed %d: %v is no path", seed, route)
					}
				}
			}
		}
	}
}

func TestTheBuiltInLevelShowsWhatItSays(t *testing.T) {
	run := leveltest.Open(t, netstack.Protocols{dsr.Protocol()}, "dsr").Until(9)
	run.WantPath(0, 0, 3, 2, 4, 1)
	requests := len(run.Sent("rreq"))
	run.Until(29).WantPath(0, 0, 3, 5, 6, 7, 1)
	run.Until(60).WantPath(0, 0, 3, 1)
	if got := len(run.Sent("rreq")); got > requests {
		t.Errorf("%d more requests after the first search", got-requests)
	}
}
