package mdvzrp

import (
	"fmt"
	"slices"
	"testing"

	"manetsim/entities"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/world"
)

// start runs nodes on a MAC that loses nothing. Node 0 stands apart, so that ids are the thesis's.
func start(t *testing.T, nodes string, settings ...string) *leveltest.Run {
	t.Helper()
	return leveltest.Start(t, Protocols(), `duration = "1000s"
field = { width = 2000, height = 2000 }
mac.model = "ideal"
link.arp = false
routing.protocol = "mdvzrp"
[[nodes]]
at = [2000, 2000]
[[nodes]]
`+nodes, settings...)
}

func send(run *leveltest.Run, from, to netstack.NodeID, packets int) {
	var flow entities.FlowGroup
	flow.SetDefaults()
	flow.From, flow.To, flow.Packets = &entities.NodeRef{ID: from}, &entities.NodeRef{ID: to}, packets
	run.Do(entities.Command{Do: entities.StartFlow, Flows: &flow})
}

// The network of the thesis's chapter 3, which node 6 joins at 40 s:
//
//	   2     5
//	1     4  |
//	   3     6
const chapter3 = `positions = [[0, 300], [180, 440], [180, 160], [360, 300], [560, 400]]
[[nodes]]
at = [560, 200]
joins = "40s"
`

const (
	zoneOf2   = "routing.mdvzrp.rreq_threshold=2"
	withDumps = "routing.mdvzrp.frip=true"
)

func TestNewsOfANewNodeStopsAtTheZone(t *testing.T) {
	run := start(t, chapter3, zoneOf2, withDumps).Until(75)
	run.WantRows(4, "Routes", "6 ", "6 6 - 1 4>6 in use", "6 5 6 2 5>6 backup")
	run.WantRows(5, "Routes", "6 ", "6 6 - 1 5>6 in use", "6 4 6 2 4>6 backup")
	run.WantRows(2, "Routes", "6 ", "6 4 6 2 4>6 in use")
	run.WantRows(3, "Routes", "6 ", "6 4 6 2 4>6 in use")
	run.WantRows(1, "Routes", "6 ")
}

func TestFullDumpsGiveANewNodeDisjointRoutes(t *testing.T) {
	start(t, chapter3, zoneOf2, withDumps).Until(42.1).WantRows(6, "Routes", "",
		"1 4 2 3 2>1 in use", "2 4 2 2 4>2 in use", "3 4 3 2 4>3 in use",
		"4 4 - 1 6>4 in use", "4 5 4 2 5>4 backup", "5 5 - 1 6>5 in use", "5 4 5 2 4>5 backup")
	start(t, chapter3, zoneOf2).Until(75).WantRows(6, "Routes", "1 ")
}

func TestOfTwoRepliesThatShareANodeOneIsKept(t *testing.T) {
	run := start(t, chapter3, zoneOf2, withDumps).Until(75)
	send(run, 1, 6, 1)
	replies := run.Until(76).Sent("rrep")
	if len(replies) != 2 || len(run.Sent("rreq")) != 1 || run.Result().Delivered != 1 {
		t.Fatalf("%d requests, %d replies, %d delivered; want 1, 2 and 1", len(run.Sent("rreq")), len(replies), run.Result().Delivered)
	}
	run.WantRows(1, "Routes", "6 ", fmt.Sprintf("6 %d 4 3 4>6 in use", replies[0].Node))
}

func TestALostLinkBreaksItsRoutesAndTheBackupTakesOver(t *testing.T) {
	for version, reverse := range map[Version]string{V2: "5 6 5 2 6>5 backup", V1: "5 6 5 - 6>5 broken"} {
		settings := []string{zoneOf2, withDumps}
		if version == V1 {
			settings = []string{"routing.mdvzrp.version=v1"}
		}
		run := start(t, chapter3, settings...).Until(75)
		run.Move(6, 500, 130)
		send(run, 5, 6, 1)
		run.Until(76).WantRows(5, "Routes", "6 ", "6 6 - - 5>6 broken", "6 4 6 2 4>6 in use")
		run.WantRows(5, "Routes", "4 ", "4 4 - 1 5>4 in use", "4 6 4 - 6>4 broken")
		run.WantRows(4, "Routes", "6 ", "6 6 - 1 4>6 in use", "6 5 6 - 5>6 broken")
		run.WantRows(4, "Routes", "5 ", "5 5 - 1 4>5 in use", reverse) // only v1 takes a link as undirected
		if result := run.Result(); result.Delivered != 1 || result.Counts["fallbacks"] != 1 || len(run.Sent("rreq")) > 0 {
			t.Errorf("%s: delivered %d with %v", version, result.Delivered, result.Counts)
		}
	}
}

func TestV1TellsEveryoneAtOnceAndNeverAsks(t *testing.T) {
	run := start(t, chapter3, "routing.mdvzrp.version=v1").Until(30)
	send(run, 1, 6, 3)
	if result := run.Until(42.2).Result(); result.Delivered != 3 || len(run.Sent("rreq")) > 0 {
		t.Errorf("%d of 3 waiting packets were delivered within 0.2 s of the first beacon, after %d requests", result.Delivered, len(run.Sent("rreq")))
	}
}

func route(first, second, beforeLast, to netstack.NodeID, hops uint8) entry {
	return entry{first: first, second: second, last: link{beforeLast, to}, hops: hops}
}

// offer puts a route through the filter, as if its first hop had advertised the rest of it.
func offer(d *destination, e entry, byLastLink bool) (accepted bool) {
	advertised := entry{first: e.second, last: e.last}
	routeRelays := advertised.relaysThrough(e.first, byLastLink)
	if !d.accepts(routeRelays, e.hops) {
		return false
	}
	d.insert(&e, routeRelays, false)
	return true
}

// The thesis's routes 1-2-4-3-8-9, 1-3-8-9 and 1-4-7-8-9, in every order.
func TestTheFilterKeepsTheShorterOfTwoRoutesThatMeet(t *testing.T) {
	long, short, other := route(2, 4, 8, 9, 5), route(3, 8, 8, 9, 3), route(4, 7, 8, 9, 4)
	for byLastLink, want := range map[bool][]entry{false: {short, other}, true: {short}} {
		for _, order := range [][]entry{
			{long, short, other}, {long, other, short}, {short, long, other}, {short, other, long}, {other, long, short}, {other, short, long},
		} {
			d := new(table).to(9)
			for _, candidate := range order {
				offer(d, candidate, byLastLink)
			}
			if !slices.Equal(d.routes.sorted(), want) {
				t.Errorf("by last link %v, from %v: kept %v, want %v", byLastLink, order, d.routes.sorted(), want)
			}
		}
	}
}

func TestEachRequestIsNewOnce(t *testing.T) {
	var d destination
	for i, c := range []struct {
		id    uint32
		isNew bool
	}{{1, true}, {1, false}, {3, true}, {2, true}, {2, false}, {200, true}, {3, false}, {199, true}} {
		if got := d.firstCopy(c.id); got != c.isNew {
			t.Errorf("step %d: request %d is new: %v", i, c.id, got)
		}
	}
}

// The line 1-2-3-5-6. Node 4 stands apart.
const line = "positions = [[0, 0], [200, 0], [400, 0], [0, 2000], [600, 0], [800, 0]]\n"

func TestARequestIsAnsweredFromTheEdgeOfAZone(t *testing.T) {
	run := start(t, line, zoneOf2, "ip.udp_header_bytes=0").Until(40)
	run.WantRows(5, "Routes", "1 ")
	send(run, 6, 1, 1)
	run.Until(41).WantPath(0, 6, 5, 3, 2, 1)
	run.WantRows(3, "Routes", "6 ", "6 5 6 2 5>6 in use")
	run.WantRows(5, "Routes", "1 ", "1 3 2 3 2>1 in use")
	run.WantRows(6, "Routes", "1 ", "1 5 3 4 2>1 in use")
	for kind, want := range map[string]int{"beacon": 20, "rreq": 28, "rrep": 37} {
		if got := run.Sent(kind)[0].Packet.Bytes; got != want {
			t.Errorf("a %s has %d bytes, want %d", kind, got, want)
		}
	}
}

func TestARequestTeachesTheWayBackAndGoesNoFurtherThanItsThreshold(t *testing.T) {
	run := start(t, line, "routing.mdvzrp.rreq_threshold=3", "routing.mdvzrp.zone_radius=1").Until(40)
	send(run, 6, 4, 14) // at four a second
	run.Until(60).WantRows(2, "Routes", "6 ", "6 3 5 3 5>6 in use")
	run.WantRows(1, "Routes", "6 ")
	// Packets 0 and 7 ask, 1.75 s apart; nothing repeats a request once the packets have stopped.
	if own, all := len(run.Sent("rreq", 6)), len(run.Sent("rreq")); own != 2 || all != 6 || run.Result().InFlight != 14 {
		t.Errorf("%d requests sent %d times, %d packets waiting; want 2, 6 and 14", own, all, run.Result().InFlight)
	}
}

func TestTheThresholdFollowsTheField(t *testing.T) {
	for side, want := range map[int]int{250: 1, 500: 2, 550: 3, 750: 3, 1000: 4} { // the thesis's table 6.5
		run := leveltest.Start(t, Protocols(), fmt.Sprintf(`field = { width = 100, height = %d }
preset = "ns2"
routing.protocol = "mdvzrp"
nodes = [{ count = 1 }, { joins = "50s" }]
flows = [{ from = 0, to = 1 }]`, side))
		if got := run.Until(2).Sent("rreq")[0].Packet.TTL; got != want {
			t.Errorf("on a side of %d m a request goes %d hops, want %d", side, got, want)
		}
	}
}

// 1 and 2 each keep the other as a backup to 3, which leaves.
func TestBackupsLoopWhenTheirUpdatesAreLate(t *testing.T) {
	run := start(t, "positions = [[0, 0], [100, 0], [50, 100]]", "routing.mdvzrp.jitter=5s").Until(40)
	run.Kill(3)
	send(run, 1, 3, 1)
	if result := run.Until(41).Result(); result.Counts["looped_packets"] != 1 || result.Dropped[netstack.Looped] != 1 {
		t.Errorf("counted %v and dropped %v, want one packet that looped", result.Counts, result.Dropped)
	}
}

func TestALoopBetweenRelaysIsCountedOnce(t *testing.T) {
	run := start(t, "positions = [[240, 0], [340, 0], [290, 100], [0, 0]]", "routing.mdvzrp.jitter=5s").Until(60)
	run.Kill(3)
	send(run, 4, 3, 1)
	if result := run.Until(61).Result(); result.Counts["looped_packets"] != 1 || result.Dropped[netstack.TTLExpired] != 1 {
		t.Errorf("counted %v and dropped %v, want one packet that looped until its TTL ran out", result.Counts, result.Dropped)
	}
}

// On the line 1-2-3-4 the middle link fails.
func TestOnlyTheRepairsReportABreakInTheMiddleOfARoute(t *testing.T) {
	for repairs, want := range map[bool]string{true: "4 2 3 - 3>4 broken", false: "4 2 3 3 3>4 in use"} {
		run := start(t, "positions = [[0, 0], [200, 0], [400, 0], [600, 0]]", fmt.Sprint("routing.mdvzrp.repairs=", repairs)).Until(60)
		run.Move(3, 500, 0)
		run.Until(89).WantRows(1, "Routes", "4 ", "4 2 3 3 3>4 in use") // its last beacon was 15 s old at most
		run.Until(105.1).WantRows(1, "Routes", "4 ", want)
	}
}

// On the line 1-2-3-5-6 the third link fails, which node 1 can only learn by sending.
func TestARelayWithNoWayOnBreaksTheSendersRoute(t *testing.T) {
	run := start(t, line).Until(90)
	run.Move(5, 700, 0)
	run.Until(140).WantRows(1, "Routes", "6 ", "6 2 3 4 5>6 in use")
	send(run, 1, 6, 1)
	run.Until(141).WantRows(1, "Routes", "6 ", "6 2 3 - 5>6 broken")
}

func TestAStillNetworkWithoutLossHasNoLoops(t *testing.T) {
	for seed := range 12 {
		run := start(t, "count = 20\narea = [0, 0, 800, 600]", fmt.Sprint("seed=", seed), fmt.Sprint("routing.mdvzrp.frip=", seed%2 == 0)).Until(150)
		reach, _ := run.Network().Ranges()
		for from := range netstack.NodeID(21) {
			hops := hopsFrom(run.Network().Space(), from, reach)
			for to := range netstack.NodeID(21) {
				path := run.Network().Path(from, to, netstack.NoFlow)
				if shortest, connected := hops[to]; connected != (path[len(path)-1] == to) || connected && len(path)-1 != shortest {
					t.Errorf("seed %d: from %d to %d by %v, and the shortest way has %d hops", seed, from, to, path, shortest)
				}
			}
		}
	}
}

// hopsFrom is a breadth-first search.
func hopsFrom(space *world.Space, from netstack.NodeID, reach world.Metres) map[netstack.NodeID]int {
	hops := map[netstack.NodeID]int{from: 0}
	for queue := []netstack.NodeID{from}; len(queue) > 0; queue = queue[1:] {
		for _, next := range space.Near(space.Position(queue[0]), reach, nil) {
			if _, seen := hops[next]; !seen {
				hops[next], queue = hops[queue[0]]+1, append(queue, next)
			}
		}
	}
	return hops
}

func TestTheZoneAndTheBackupInUseAreDrawn(t *testing.T) {
	run := start(t, chapter3, zoneOf2).Until(75)
	send(run, 5, 6, 1)
	shapes := run.Until(76).Router(5).(netstack.Describer).Describe().Shapes
	if len(shapes) != 2 || fmt.Sprint(shapes[1].Points) != "[{560 400} {360 300} {560 200}]" {
		t.Fatalf("node 5 draws %+v, want its zone and the backup by 4", shapes)
	}
	zone := shapes[0].Points
	for id, want := range []bool{false, false, true, true, true, true, true} {
		inside, at := true, run.Network().Space().Position(netstack.NodeID(id))
		for i, corner := range zone {
			inside = inside && zone[(i+1)%len(zone)].Sub(corner).Cross(at.Sub(corner)) > 0
		}
		if inside != want {
			t.Errorf("node %d is in the zone of 5: %v", id, inside)
		}
	}
}
