package geo

import (
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// newListener returns a learner on node 0 to which a test hands messages itself.
func newListener(t *testing.T) *tableRouter {
	node := start(t, "geoaodv-static", leveltest.Line(1)).Network().Nodes()[0]
	return geoDefaults(netstack.Standard, false).newTableRouter(node)
}

func requestFor9(sequence aodv.Sequence, h header) *aodv.Incoming {
	return &aodv.Incoming{Request: aodv.Request{Origin: 5, Destination: 9, DestinationSequence: sequence, Extension: &h}}
}

func wantPosition(t *testing.T, l *tableRouter, node netstack.NodeID, want world.Vec) {
	t.Helper()
	if f, known := l.table.Locate(node); !known || f.Position != want {
		t.Errorf("node %d is thought to be at %v (known: %v), want %v", node, f.Position, known, want)
	}
}

func TestOnlyAFresherRequestReplacesTheDestination(t *testing.T) {
	l := newListener(t)
	l.readRequest(requestFor9(7, header{origin: at(1, 1)}))
	if _, known := l.table.Locate(9); known {
		t.Error("an unknown position was stored")
	}
	l.readRequest(requestFor9(7, header{origin: at(2, 2), destination: at(70, 0), located: true}))
	l.readRequest(requestFor9(7, header{origin: at(3, 3), destination: at(71, 0), located: true}))
	wantPosition(t, l, 9, at(70, 0))
	wantPosition(t, l, 5, at(3, 3))
	l.readRequest(requestFor9(8, header{destination: at(80, 0), located: true}))
	wantPosition(t, l, 9, at(80, 0))
}

func TestAnOlderReplyIsIgnoredButAHelloNeverIs(t *testing.T) {
	l := newListener(t)
	hear := func(sequence aodv.Sequence, hello bool, x float64) {
		l.readReply(&aodv.Reply{Destination: 9, Sequence: sequence, Hello: hello, Extension: &replyHeader{position: at(x, 0), known: true}}, 9)
	}
	hear(7, false, 1)
	hear(7, false, 2)
	hear(6, false, 3)
	wantPosition(t, l, 9, at(2, 0))
	hear(6, true, 4)
	wantPosition(t, l, 9, at(4, 0))
}

func TestARelayAimsARequestBetter(t *testing.T) {
	for _, c := range []struct {
		stored, wantSequence aodv.Sequence
		want                 world.Vec
	}{{7, 7, at(900, 500)}, {8, 8, at(900, 900)}} {
		l := newListener(t)
		l.table.store(9, at(900, 900), version{c.stored, true})
		in := requestFor9(7, header{origin: at(-200, 500), destination: at(900, 500), located: true, angle: 90})
		out := in.Request
		if !l.relayUpdated(in, &out) {
			t.Fatal("a node on the axis dropped the request")
		}
		if h := out.Extension.(*header); h.destination != c.want || out.DestinationSequence != c.wantSequence || h.previous != at(0, 500) {
			t.Errorf("holding number %d it sent %+v with number %d", c.stored, h, out.DestinationSequence)
		}
		if in.Extension.(*header).destination != at(900, 500) {
			t.Error("it changed the copy that its neighbours share")
		}
	}
}

func TestEntriesAgeAndArePurged(t *testing.T) {
	var now world.Time
	table := geoTable{now: func() world.Time { return now }, fresh: 60 * world.Second, kept: 120 * world.Second}
	table.store(4, at(1, 2), version{})
	for _, c := range []struct {
		seconds world.Time
		status  string
	}{{59, "fresh"}, {60, "stale"}, {119, "stale"}, {120, ""}} {
		now = c.seconds * world.Second
		status := ""
		for _, row := range table.describe().Rows {
			status = row.Cells[3]
		}
		if _, usable := table.Locate(4); status != c.status || usable != (c.status != "") {
			t.Errorf("at %v it is %q, usable %v; want %q", now, status, usable, c.status)
		}
	}
	table.store(2, at(0, 0), version{})
	if len(table.entries) != 1 {
		t.Errorf("%d entries are kept, want 1", len(table.entries))
	}
}
