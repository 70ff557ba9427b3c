package watch

import (
	"math"
	"slices"
	"testing"

	"manetsim/entities/metrics"
	"manetsim/netstack"
	"manetsim/world"
)

// senders returns who is shown sending a kind of pulse, at each of some times.
func senders(t *testing.T, s *Session, kind PulseKind, seconds ...float64) (shown [][]netstack.NodeID) {
	for _, at := range seconds {
		seek(t, s, at)
		var now []netstack.NodeID
		for p := range s.State().Pulses(1) {
			if p.Kind == kind {
				now = append(now, p.From)
			}
		}
		slices.Sort(now)
		shown = append(shown, now)
	}
	return shown
}

func TestAtNormalSpeedAPacketIsShownHopByHop(t *testing.T) {
	s := watching(t, line, "flows.0.rate=1")
	// It crosses all three links in a few milliseconds after 5 s, and each is shown for 0.2 s.
	got := senders(t, s, Data, 5.1, 5.3, 5.5, 5.7)
	if want := [][]netstack.NodeID{{0}, {1}, {2}, nil}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the senders shown are %v, want %v", got, want)
	}
}

func TestAtNormalSpeedAFloodRipplesOutwardAndTheReplyFollows(t *testing.T) {
	s := watching(t, line, "routing.aodv.ttl_start=5")
	got := senders(t, s, Flood, 1.1, 1.3, 1.5, 1.9)
	if want := [][]netstack.NodeID{{0}, {0, 1}, {0, 1, 2}, {1, 2}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the flood is shown at %v, want %v", got, want)
	}
	got = senders(t, s, Reply, 1.5, 1.7, 1.9, 2.1)
	if want := [][]netstack.NodeID{nil, {3}, {2}, {1}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the reply is shown at %v, want %v", got, want)
	}
}

func TestTwoFloodsAtOnceHaveOneOriginEach(t *testing.T) {
	s := watching(t, line+"[[flows]]\nfrom = 3\nto = 0\nstart = \"1001ms\"\n", "routing.aodv.ttl_start=5", "mac.model=ideal")
	seek(t, s, 1.5)
	var origins, relays []netstack.NodeID
	for p := range s.State().Pulses(1) {
		if p.Kind == Flood && p.Parent == netstack.NoNode {
			origins = append(origins, p.From)
		} else if p.Kind == Flood {
			relays = append(relays, p.From)
		}
	}
	if !slices.Equal(origins, []netstack.NodeID{3, 0}) || len(relays) < 2 {
		t.Errorf("floods begin at %v and are relayed by %v", origins, relays)
	}
}

func TestAJourneySaysWhereAndWhyAPacketDied(t *testing.T) {
	s := watching(t, line, "routing.aodv.local_repair=off")
	seek(t, s, 5.1)
	must(t, s.Apply(Switch(2, false)))
	seek(t, s, 5.45)
	var got []string
	for _, step := range s.Track().Journeys(0)[0].Steps {
		got = append(got, PeerName(step.Node)+" "+step.What())
	}
	want := []string{"0 created data for 3", "0 forwarded data to 1 (for 3)", "1 forwarded data to 2 (for 3)", "1 lost its link to 2", "1 dropped data: link failure"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMemoryIsBoundedButThePacketInViewStays(t *testing.T) {
	s := watching(t, line, "flows.0.to=1", "flows.0.rate=500", "flows.0.size=20")
	seek(t, s, 2)
	track := s.Track()
	kept := *track.Journey(track.Journeys(0)[5].ID)
	for s.Play(true); !s.Done(); {
		must(t, s.Update(2e8))
	}
	if sent := track.Figures(0).Sent; sent < 2*maxJourneys || len(track.journeys.byID) > maxJourneys+1 ||
		len(track.pulseLog.pulses.items) > 2*logLength || len(track.recentPulses()) != logLength || len(track.Recent(0)) > entriesPerNode {
		t.Errorf("after %d packets it holds %d journeys and %d pulses", sent, len(track.journeys.byID), len(track.pulseLog.pulses.items))
	}
	if j := track.Journey(kept.ID); j == nil || j.Sequence != kept.Sequence || j.End() == nil {
		t.Errorf("packet %d is now %+v", kept.Sequence, j)
	}
}

func TestDrainIsTheSlopeOfTheBattery(t *testing.T) {
	s := watching(t, line, "flows.0.rate=50")
	seek(t, s, 6)
	before := s.Track().Network().Nodes()[1].Energy()
	seek(t, s, 9)
	want := float64(before-s.Track().Network().Nodes()[1].Energy()) / 3
	if got := float64(s.Track().Drain(1)); math.Abs(got-want) > 1e-9 || want < 0.05 {
		t.Errorf("the drain is %v W, and the battery lost %v W", got, want)
	}
}

func TestOnlyChangedRowsAreFreshAndActiveOnesComeFirst(t *testing.T) {
	s := watching(t, line+"[[flows]]\nfrom = 2\nto = 3\n", "routing.aodv.local_repair=off")
	var in Inspection
	fresh := func(seconds float64) (order, changed []string) {
		seek(t, s, seconds)
		in.Refresh(s.State(), 2)
		for i, row := range in.Tables[0].Rows {
			order = append(order, row.Cells[0])
			if in.Freshness(0, i, 1) > 0 {
				changed = append(changed, row.Cells[0])
			}
		}
		return order, changed
	}
	if _, changed := fresh(5); changed != nil {
		t.Errorf("at first sight %v stand out", changed)
	}
	must(t, s.Apply(Switch(1, false)))
	if order, changed := fresh(10); !slices.Equal(order, []string{"3", "0", "1"}) || !slices.Equal(changed, []string{"0", "1"}) {
		t.Errorf("after node 1 died the rows are %v, of which %v stand out", order, changed)
	}
	if _, changed := fresh(13.5); slices.Contains(changed, "0") {
		t.Errorf("later %v still stand out", changed)
	}
}

func TestChartsOfAWorkedExample(t *testing.T) {
	c := ChartsOf(&metrics.Result{SimulatedS: 4, RoutingTx: 10, Timeline: []metrics.Sample{
		{TimeS: 2, Delivered: 3, Dropped: 1, RoutingTx: 10, MeanDelayS: new(0.5), NodesAlive: 7}, {TimeS: 4, NodesAlive: 6},
	}}, 0)
	got := []float64{c.Delivery.Values[0], c.DelayS.Values[0], c.RoutingLoad.Values[0], c.RoutingLoad.Overall, c.Alive.Values[1]}
	if want := []float64{0.75, 0.5, 5, 2.5, 6}; !slices.Equal(got, want) || !math.IsNaN(c.Delivery.Values[1]) {
		t.Errorf("got %v, want %v and a gap where nothing was settled", got, want)
	}
}

func TestTheTimelineKnowsOfADeathToCome(t *testing.T) {
	s := watching(t, line, "commands=[{at='17s', do='kill', node=0}]", "nodes.1={leaves='12s'}")
	seek(t, s, 0)
	if at, known := s.Marks().After(10 * world.Second); !known || at != 17*world.Second {
		t.Errorf("the next mark is at %v, %v", at, known)
	}
}
