package dsdv

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/world"
)

func start(t *testing.T, level string, settings ...string) *leveltest.Run {
	t.Helper()
	const quiet = "duration = \"1000s\"\nrouting.protocol = \"dsdv\"\nmac.model = \"ideal\"\nlink.arp = false\n"
	return leveltest.Start(t, Protocols(), quiet+level, settings...)
}

// hear gives node 0 an update from a neighbour that is not really there.
func hear(run *leveltest.Run, from netstack.NodeID, entries ...entry) {
	run.Router(0).Receive(&netstack.Packet{From: from, Message: &update{entries: entries}})
}

const alone = "routing.dsdv.neighbour_timeout = \"1000s\"\n[[nodes]]\n[[nodes]]\ncount = 9\njoins = \"never\"\n"

// advertised returns the updates in which node 0 has named a route.
func advertised(run *leveltest.Run, e entry) []netstack.Event {
	return slices.DeleteFunc(run.Events(netstack.ControlSent), func(sent netstack.Event) bool {
		return sent.Node != 0 || !slices.Contains(sent.Packet.Message.(*update).entries, e)
	})
}

func TestAFresherRouteWinsAndThenAShorter(t *testing.T) {
	run := start(t, alone)
	for _, step := range []struct {
		from  netstack.NodeID
		offer entry
		want  string
	}{
		{1, entry{destination: 9, sequence: 10, hops: 3}, "9 1 4 10 settling"},
		{2, entry{destination: 9, sequence: 10, hops: 3}, "9 1 4 10 settling"},
		{2, entry{destination: 9, sequence: 10, hops: 2}, "9 2 3 10 settling"},
		{3, entry{destination: 9, sequence: 8, hops: 1}, "9 2 3 10 settling"},
		{3, entry{destination: 9, sequence: 12, hops: 7}, "9 3 8 12 settling"},
		{1, entry{destination: 9, sequence: 13, hops: infinity}, "9 - - 13 broken"},
		{2, entry{destination: 9, sequence: 12, hops: 1}, "9 - - 13 broken"},
		{2, entry{destination: 9, sequence: 14, hops: 5}, "9 2 6 14 valid"}, // the end of a break is news at once
	} {
		hear(run, step.from, step.offer)
		run.WantRows(0, "Routes", "", step.want)
	}
}

func TestSequenceNumbersWrapAround(t *testing.T) {
	run := start(t, alone)
	hear(run, 1, entry{destination: 9, sequence: 1<<32 - 2, hops: 1})
	hear(run, 2, entry{destination: 9, sequence: 0, hops: 4})
	run.WantRows(0, "Routes", "", "9 2 5 0 settling")
}

func TestAChangeIsAdvertisedAfterTwiceTheSettlingTime(t *testing.T) {
	run := start(t, alone, "routing.dsdv.period=500s").Until(10)
	hear(run, 1, entry{destination: 9, sequence: 2, hops: 5})
	run.Until(14)
	hear(run, 2, entry{destination: 9, sequence: 2, hops: 1})
	run.Until(40)
	if sent := advertised(run, entry{destination: 9, sequence: 2, hops: 2}); len(advertised(run, entry{destination: 9, sequence: 2, hops: 6})) > 0 || len(sent) != 1 ||
		sent[0].Packet.Message.Type() != "incremental" || sent[0].At < 26*world.Second || sent[0].At > 26010*world.Millisecond {
		t.Errorf("the better route was advertised in %+v, want only it, once, 12 s after it came", sent)
	}
	// The best route came 4 s after the first, so the estimate becomes 7/8 of 6 s and 1/8 of 4 s.
	hear(run, 1, entry{destination: 9, sequence: 4, hops: 5})
	if got := run.Router(0).(*router).routeTo(9).advertiseFrom(0); got != 40*world.Second+2*5750*world.Millisecond {
		t.Errorf("the next number may be advertised from %v, want 51.5s", got)
	}
}

func TestManyChangesMakeAFullDump(t *testing.T) {
	run := start(t, alone, "routing.dsdv.period=500s", "routing.dsdv.update_entries=4", "ip.udp_header_bytes=0").Until(10)
	hear(run, 1, entry{destination: 1, sequence: 2, hops: 0}, entry{destination: 2, sequence: 2, hops: 1}, entry{destination: 3, sequence: 2, hops: 1}, entry{destination: 4, sequence: 2, hops: 1}, entry{destination: 5, sequence: 2, hops: 1})
	var sizes []int
	for _, e := range run.Until(30).Sent("full-dump") {
		sizes = append(sizes, e.Packet.Bytes)
	}
	if want := []int{20 + 12, 20 + 4*12, 20 + 2*12}; !slices.Equal(sizes, want) || len(run.Sent("incremental")) > 0 {
		t.Errorf("the dumps have %v bytes, want %v", sizes, want)
	}
}

func TestANodeOverrulesAReportThatItIsLost(t *testing.T) {
	run := start(t, alone, "routing.dsdv.period=500s").Until(10)
	hear(run, 1, entry{destination: 0, sequence: 3, hops: infinity})
	if len(advertised(run.Until(10.02), entry{destination: 0, sequence: 4, hops: 0})) != 1 {
		t.Error("it did not answer the broken 3 with 4")
	}
}

func TestALineLearnsEveryRouteAndThenOnlyDumps(t *testing.T) {
	run := start(t, leveltest.Line(5)+"[[flows]]\nfrom = 0\nto = 4\npackets = 8").Until(100)
	run.WantPath(0, 0, 1, 2, 3, 4)
	if result := run.Result(); result.Delivered != 5 || result.Dropped[netstack.BufferFull] != 3 {
		t.Errorf("of 8 early packets %d were delivered and %v dropped, want the 5 that a buffer holds", result.Delivered, result.Dropped)
	}
	settled := len(run.Sent("incremental"))
	dumps := run.Until(400).Sent("full-dump", 2)
	for i := len(dumps) - 15; i < len(dumps); i++ {
		if gap := dumps[i].At - dumps[i-1].At; gap < 11240*world.Millisecond || gap > 15010*world.Millisecond {
			t.Errorf("two dumps are %v apart, want 11.25 s to 15 s", gap)
		}
	}
	if more := len(run.Sent("incremental")) - settled; more > 0 {
		t.Errorf("%d incremental updates while nothing changed", more)
	}
}

func TestALostNeighbourBreaksItsRoutesWithOddNumbers(t *testing.T) {
	for feedback, noticedBy := range map[bool]float64{true: 100.3, false: 145.1} {
		run := start(t, leveltest.Line(3)+"[[flows]]\nfrom = 0\nto = 2", fmt.Sprint("routing.dsdv.link_feedback=", feedback)).Until(100)
		run.Kill(1)
		if !feedback {
			run.Until(129).WantPath(0, 0, 1) // its last dump was 15 s old at most
		}
		for _, row := range run.Until(noticedBy).Rows(0, "Routes") {
			if cells := strings.Fields(row); cells[4] != "broken" || !strings.ContainsAny(cells[3][len(cells[3])-1:], "13579") {
				t.Errorf("with feedback %v, node 0 has the route %q", feedback, row)
			}
		}
	}
}

func TestARevivedRelayTakesNoRouteThroughItself(t *testing.T) {
	run := start(t, leveltest.Line(5)+"[[flows]]\nfrom = 0\nto = 4").Until(100)
	run.Kill(1)
	run.Do(entities.Command{Do: entities.Revive, Node: entities.NodeRef{ID: 1}})
	run.Until(160).WantPath(0, 0, 1, 2, 3, 4) // and the loop check has watched it all
}

func TestTheLevelFollowsItsWalker(t *testing.T) {
	run := leveltest.Open(t, Protocols(), "dsdv").Until(20)
	if path := run.Network().Path(0, 1, 0); len(path) != 6 || run.Result().Delivered > 0 {
		t.Errorf("before the first packet the route is %v, want five hops", path)
	}
	run.Until(85).WantPath(0, 0, 2, 7, 6, 1)
	run.Until(150).WantPath(0, 0, 2, 7, 1)
}

func TestANeighbourMustOutlastThePeriod(t *testing.T) {
	if _, err := levels.Load("dsdv", Protocols(), "routing.dsdv.period=60s"); err == nil || !strings.Contains(err.Error(), "neighbour_timeout") {
		t.Errorf("got %v", err)
	}
}
