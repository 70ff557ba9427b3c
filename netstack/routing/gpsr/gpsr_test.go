package gpsr

import (
	"fmt"
	"slices"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/netstack/routing/internal/graphtest"
	"manetsim/world"
)

var protocols = netstack.Protocols{Protocol()}

func start(t *testing.T, g graphtest.Graph, flows string, settings ...string) *leveltest.Run {
	t.Helper()
	return leveltest.Start(t, protocols, g.Level("gpsr")+flows, append(settings, "ip.ttl=255")...)
}

// randomGraph is sparse enough for voids. Most seeds give one whose nodes stand on a coarse grid.
func randomGraph(seed uint64) graphtest.Graph {
	return graphtest.Random(seed, 45, 1200, []int{1, 60, 120, 170}[seed%4])
}

func TestEveryPacketArrivesInAStillConnectedNetwork(t *testing.T) {
	for _, graph := range []planarGraph{relativeNeighbourhood, gabriel} {
		walks := int64(0)
		for seed := range uint64(24) {
			g, flows := randomGraph(seed), ""
			nodes := netstack.NodeID(len(g))
			for from := range nodes {
				flows += graphtest.Flow(from, (from+nodes/2)%nodes, 1, "packets = 1")
			}
			run := start(t, g, flows, fmt.Sprint("routing.gpsr.graph=", graph)).Until(3)
			if result := run.Result(); result.Delivered != int64(nodes) {
				t.Errorf("%s, seed %d: %d of %d packets arrived; dropped %v", graph, seed, result.Delivered, nodes, result.Dropped)
			}
			walks += run.Result().Counts["perimeter_walks"]
			for from := range nodes {
				for to := range nodes {
					if path := run.Network().Path(from, to, 0); from != to && path[len(path)-1] != to {
						t.Fatalf("%s, seed %d: from %d to %d a packet would go %v", graph, seed, from, to, path)
					}
				}
			}
		}
		if walks < 100 {
			t.Errorf("%s: only %d packets met a void", graph, walks)
		}
	}
}

func planarLinks(run *leveltest.Run) map[edge]bool {
	links := map[edge]bool{}
	for _, node := range run.Network().Nodes() {
		for _, n := range node.Router().(*router).planarNeighbours(node.Position()) {
			links[edge{node.ID(), n.id}] = true
		}
	}
	return links
}

func TestNoPlanarLinksCrossAndTheGabrielGraphHoldsTheOther(t *testing.T) {
	for seed := range uint64(8) {
		g := randomGraph(seed)
		sparse, full := planarLinks(start(t, g, "").Until(1)), planarLinks(start(t, g, "", "routing.gpsr.graph=gabriel").Until(1))
		for e := range sparse {
			if !full[e] {
				t.Errorf("seed %d: the Gabriel graph lacks %v", seed, e)
			}
		}
		separates := func(line, other edge) bool {
			along := g[line.to].Sub(g[line.from])
			return along.Cross(g[other.from].Sub(g[line.from]))*along.Cross(g[other.to].Sub(g[line.from])) < 0
		}
		for a := range full {
			for b := range full {
				if separates(a, b) && separates(b, a) {
					t.Fatalf("seed %d: %v crosses %v", seed, a, b)
				}
			}
		}
	}
}

func TestAWitnessIsInTheLuneOrInTheCircle(t *testing.T) {
	u, v := world.Vec{}, world.Vec{X: 200}
	for height, want := range map[float64][2]bool{99: {true, true}, 100: {true, true}, 101: {true, false}, 173: {true, false}, 174: {false, false}} {
		w := world.Vec{X: 100, Y: height}
		if got := [2]bool{relativeNeighbourhood.isWitness(u, v, w), gabriel.isWitness(u, v, w)}; got != want {
			t.Errorf("%g m from the middle of a 200 m link: %v, want %v", height, got, want)
		}
	}
}

// The void of the paper's figures 2 and 3: both neighbours of 0 are farther from 5 than it is.
//
//	1 - 3
//	0       5
//	2 - 4
var void = graphtest.At(200, 500, 230, 740, 230, 260, 450, 720, 450, 280, 560, 500)

func TestAPacketGoesRoundAVoidByTheRightHandRule(t *testing.T) {
	run := start(t, void, graphtest.Flow(0, 5, 1, "packets = 1")).Until(2)
	var hops []string
	for _, e := range run.Events(netstack.PacketForwarded) {
		hops = append(hops, fmt.Sprint(e.Packet.To, " ", e.Packet.Option.(*header).DescribeHeader().Text, " ", e.Packet.Bytes-540))
	}
	if want := []string{"1 perimeter 48", "3 perimeter 48", "5 greedy 24"}; !slices.Equal(hops, want) {
		t.Errorf("the hops are %q, want %q", hops, want)
	}
	run = start(t, void, graphtest.Flow(0, 5, 1, "packets = 1"), "routing.gpsr.perimeter=false").Until(2)
	if dropped := run.Result().Dropped; dropped[netstack.NoRoute] != 1 {
		t.Errorf("without perimeter mode: dropped %v", dropped)
	}
}

// The link from 1 to 2 crosses the line from where the packet got stuck, node 0, to its target.
func TestThePacketChangesFaceAtALinkThatCrossesTheLine(t *testing.T) {
	g := graphtest.At(500, 500, 520, 680, 640, 470, 700, 830)
	r := start(t, g[1:], "").Until(1).Router(0).(*router)
	target := world.Vec{X: 2000, Y: 500}
	h := header{target: target, sender: beacon{position: g[0]}, perimeter: true, perimeterEntry: g[0], faceEntry: g[0], firstEdge: edge{9, 0}}
	nextHop := r.followPerimeter(&h, g[1], 9)
	if crossed := (world.Vec{X: 520 + 120*180.0/210, Y: 500}); nextHop != 2 || h.firstEdge != (edge{0, 2}) || h.faceEntry.Distance(crossed) > 1e-6 {
		t.Errorf("it goes to %d with %+v", nextHop, h)
	}
}

func TestAPacketForAnUnreachableNodeToursTheFaceOnce(t *testing.T) {
	run := start(t, append(graphtest.Line(3), world.Vec{X: 2000, Y: 500}), graphtest.Flow(0, 3, 1, "packets = 1")).Until(2)
	run.WantPath(0, 0, 1, 2, 1, 0, 1, 2)
	if drops := run.Events(netstack.PacketDropped); len(drops) != 1 || drops[0].Cause != netstack.NoRoute || drops[0].Packet.Hops != 6 {
		t.Errorf("dropped %v", drops)
	}
}

func TestLinkFeedbackSavesThePacketsOfABreak(t *testing.T) {
	square := graphtest.At(0, 500, 190, 600, 180, 360, 360, 500)
	for feedback, want := range map[string]int64{"true": 0, "false": 26} { // 4.5 x 1.5 s after the last packet, at 5 s
		run := start(t, square, graphtest.Flow(0, 3, 1), "routing.gpsr.link_feedback="+feedback).Until(5.1)
		run.Kill(1)
		if lost := run.Until(20).Result().TotalDropped(); lost < want || lost > want+want/26 {
			t.Errorf("with feedback %s, %d packets were lost, want %d", feedback, lost, want)
		}
		run.WantPath(0, 0, 2, 3)
	}
}

func TestDataStandsInForBeacons(t *testing.T) {
	g := append(graphtest.Line(3), world.Vec{X: 200, Y: 700})
	run := start(t, g, graphtest.Flow(0, 2, 1)).Until(2)
	before := len(run.Sent("beacon", 0, 1))
	run.Move(1, 210, 500)
	run.Until(100).WantRows(3, "Neighbours", "", "1 210 500 yes")
	if got := len(run.Sent("beacon", 0, 1)); got > before {
		t.Errorf("the busy nodes sent %d more beacons", got-before)
	}

	beacons := start(t, g, graphtest.Flow(0, 2, 1), "routing.gpsr.positions_on_data=false").Until(100).Sent("beacon", 1)
	for i := 1; i < len(beacons); i++ {
		if gap := (beacons[i].At - beacons[i-1].At).Seconds(); gap < 0.75 || gap > 2.25 || beacons[i].Packet.Bytes != 28+12 {
			t.Errorf("a beacon of %d bytes after %g s", beacons[i].Packet.Bytes, gap)
		}
	}
	if len(beacons) < 60 || len(beacons) > 74 {
		t.Errorf("%d beacons in 100 s", len(beacons))
	}
}

func TestASourceAimsAtTheLastPublishedPosition(t *testing.T) {
	for period, want := range map[string]float64{"0s": 450, "10s": 400} {
		run := start(t, graphtest.Line(3), graphtest.Flow(0, 2, 5, "packets = 1"), "routing.gpsr.update_period="+period).Until(2)
		run.Move(2, 450, 500)
		if got := run.Until(6).Events(netstack.PacketForwarded)[0].Packet.Option.(*header).target.X; got != want {
			t.Errorf("with a period of %s it aims at x = %g, want %g", period, got, want)
		}
	}
}

func TestTheBuiltInLevelShowsWhatItSays(t *testing.T) {
	run := leveltest.Open(t, protocols, "gpsr")
	run.Until(15).WantPath(0, 0, 4, 2, 4, 5, 7, 9, 10, 11, 12, 1)
	run.Until(60).WantPath(0, 0, 4, 2, 3, 13, 1)
}

// The wall hides node 2 from node 1. Node 0 hears both, takes node 2 for a witness, and leaves out
// its link to node 1, which is the only way to the destination.
func TestAWallCanCutThePlanarGraphOfAConnectedNetwork(t *testing.T) {
	for protocol, want := range map[string]int64{"gpsr": 0, "aodv": 76} {
		run := leveltest.Open(t, append(protocols, aodv.Protocol()), "gpsr-wall", "routing.protocol="+protocol).Until(20)
		if result := run.Result(); result.Delivered != want {
			t.Errorf("%s delivers %d packets, want %d; dropped %v", protocol, result.Delivered, want, result.Dropped)
		}
	}
	run := leveltest.Open(t, protocols, "gpsr-wall").Until(40)
	run.WantPath(0, 0, 2, 1, 4, 5, 3)
}
