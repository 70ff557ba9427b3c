package netstack_test

import (
	"fmt"
	"math"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing"
)

// relayed is a flow of 20 packets a second, from 40 s on, through a relay with more keys of its own.
func relayed(own string) string {
	return "duration = 60\nflows = [{ from = 0, to = 2, rate = 20, start = 40 }]\n[[nodes]]\nat = [0, 0]\n[[nodes]]\nat = [200, 0]\n" + own + "\n[[nodes]]\nat = [400, 0]\n"
}

func TestADropperIsRoutedThroughUnderEveryProtocol(t *testing.T) {
	for _, protocol := range routing.Builtin().Names() {
		if protocol == "none" {
			continue
		}
		for _, share := range []float64{1, 0.25} {
			result := start(t, relayed(fmt.Sprintf("misbehave = { kind = 'dropper', share = %g }", share)), "routing.protocol="+protocol).Until(60).Result()
			dropped := float64(result.Dropped[netstack.Misbehaved])
			if got := dropped / (dropped + float64(result.Delivered)); math.Abs(got-share) > 0.06 || dropped+float64(result.Delivered) < 340 || result.PerNode[1].Dropped < int64(dropped) {
				t.Errorf("%s, share %g: %d delivered, dropped %v", protocol, share, result.Delivered, result.Dropped)
			}
		}
	}
}

func TestMisbehaviourHasAStartAndAStop(t *testing.T) {
	r := start(t, relayed("misbehave = { kind = 'dropper', start = '45.02s', stop = '50.02s' }"), "routing.protocol=aodv")
	if result := r.Until(60).Result(); result.Dropped[netstack.Misbehaved] != 100 || result.Delivered != 300 {
		t.Errorf("%d delivered, dropped %v", result.Delivered, result.Dropped)
	}
}

// The honest way round is a hop longer. The selfish node's own flow must still work;
// it comes afterwards, because others may learn routes by overhearing it.
func TestRoutesAvoidASelfishNodeUnderEveryProtocol(t *testing.T) {
	const more = "[[nodes]]\npositions = [[100, 190], [300, 190]]\n"
	for _, protocol := range routing.Builtin().Names() {
		if protocol == "none" {
			continue
		}
		r := start(t, relayed("misbehave.kind = 'selfish'")+more, "routing.protocol="+protocol, "flows.0.stop=50", "flows.1={from=1,to=2,start=51}")
		result := r.Until(60).Result()
		if *result.Flows[0].PDR < 0.95 || *result.Flows[0].MeanHops != 3 || *result.Flows[1].PDR < 0.95 || result.PerNode[1].Forwarded != 0 {
			t.Errorf("%s: %d and %d delivered, %d forwarded by it, dropped %v", protocol, result.Flows[0].Delivered, result.Flows[1].Delivered, result.PerNode[1].Forwarded, result.Dropped)
		}
	}
}

func TestASelfishNodePassesNoFloodOnInAProtocolThatKnowsNothingOfIt(t *testing.T) {
	for own, want := range map[string]bool{"": true, "misbehave.kind = 'selfish'": false} {
		reached := false
		r := sketch{receive: func(n *netstack.Node, p *netstack.Packet) {
			reached = reached || n.ID() == 2
			if p.TTL > 1 {
				n.Send(p.Message, netstack.Broadcast, p.TTL-1, 0)
			}
		}}.start(t, relayed(own), "flows=[]")
		r.Network().Nodes()[0].Send(note("a"), netstack.Broadcast, 2, 0)
		r.Until(1)
		if reached != want {
			t.Errorf("%q: the flood got through: %v", own, reached)
		}
	}
}

// The black hole is beside the source, and far from the way to the destination.
func TestABlackHoleAttractsTheData(t *testing.T) {
	for _, protocol := range []string{"aodv", "dsdv"} {
		r := start(t, relayed("")+"[[nodes]]\nat = [0, 200]\nmisbehave = { kind = 'black-hole', stop = 120 }", "routing.protocol="+protocol, "duration=320",
			"flows=[{from=0,to=2,start=100,stop=120},{from=0,to=2,start=300}]")
		if result := r.Until(320).Result(); result.PerNode[3].Dropped < 75 || result.Flows[1].Delivered != 80 {
			t.Errorf("%s: %d delivered during the attack and %d after it, dropped %v", protocol, result.Flows[0].Delivered, result.Flows[1].Delivered, result.Dropped)
		}
	}
}

func TestAFlooderSearchesAtItsRate(t *testing.T) {
	r := start(t, relayed("misbehave = { kind = 'flooder', rate = 50, start = 1, stop = 3 }"), "routing.protocol=aodv").Until(10)
	if own, passedOn := len(r.Sent("rreq", 1)), len(r.Sent("rreq", 0)); own != 100 || passedOn < 95 || len(r.Sent("rrep")) != 0 {
		t.Errorf("it sent %d requests, of which a neighbour passed on %d", own, passedOn)
	}
}

func TestProtocolsThatDoNotUnderstandEachOtherShareOnlyTheAir(t *testing.T) {
	const level = `duration = 30
nodes = [{ positions = [[0, 0], [200, 0], [400, 0]] }, { positions = [[0, 50], [200, 50], [400, 50]], routing.protocol = "dsdv" }, { at = [50, 20], routing.protocol = "none" }]
flows = [{ from = 0, to = 2, start = 20 }, { from = 3, to = 5, start = 20.1 }, { from = 0, to = 3, start = 20.2 }, { from = 6, to = 0, start = 20.15 }]`
	for _, protocol := range []string{"aodv", "olsr"} {
		r := start(t, level, "routing.protocol="+protocol)
		got := delivered(r)
		if got[0] != 40 || got[1] != 40 || got[2]+got[3] != 0 || r.Result().Dropped[netstack.ForeignProtocol] != 40 {
			t.Errorf("%s: %v delivered, dropped %v", protocol, got, r.Result().Dropped)
		}
		r.WantPath(0, 0, 1, 2)
		r.WantPath(1, 3, 4, 5)
	}
}

func TestAGroupHasItsOwnRoutingParameters(t *testing.T) {
	r := leveltest.Start(t, routing.Builtin(), relayed("routing.aodv.hello = 'always'"), "routing.aodv={hello='off',hello_interval=2}")
	if got := delivered(r); got[0] != 400 || len(r.Sent("hello", 0, 2)) != 0 || len(r.Sent("hello", 1)) < 28 || len(r.Sent("hello", 1)) > 33 {
		t.Errorf("%v delivered; %d hellos from the relay, and %d from others", got, len(r.Sent("hello", 1)), len(r.Sent("hello", 0, 2)))
	}
}

func TestANodeWithoutHellosOutlivesANeighbourThatSentThem(t *testing.T) {
	r := start(t, relayed("routing.aodv.hello = 'always'\nleaves = 5"), "routing.protocol=aodv", "routing.aodv.hello=off", "flows=[]")
	if path := r.Until(4).Network().Path(0, 1, netstack.NoFlow); len(path) != 2 {
		t.Errorf("the hellos made no route: %v", path)
	}
	if path := r.Until(60).Network().Path(0, 1, netstack.NoFlow); len(path) != 1 {
		t.Errorf("the route has not lapsed: %v", path)
	}
}
