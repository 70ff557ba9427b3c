package ui

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"manetsim/entities/metrics"
	"manetsim/hud/internal/air"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/routing"
	"manetsim/world"
)

// reader is a user at a note of a lesson, with the events of an ordinary run of its level.
type reader struct {
	*user
	run *leveltest.Run
}

// claim holds the test of one note, which must say what is quoted.
type claim struct {
	says  string
	check func(r reader)
}

// happened returns the events of a kind so far, and for routing messages those of a type.
func (r reader) happened(kind netstack.EventKind, label string) []netstack.Event {
	return slices.DeleteFunc(r.run.Events(kind), func(e netstack.Event) bool {
		return e.At > r.session.Now() || label != "" && e.Packet.Message.Type() != label
	})
}

func (r reader) senders(label string) (nodes []netstack.NodeID) {
	for _, e := range r.happened(netstack.ControlSent, label) {
		nodes = append(nodes, e.Node)
	}
	return nodes
}

func (r reader) route() []netstack.NodeID {
	from, to := r.session.Tracks[0].Network().Flows()[0].Ends()
	return r.session.Tracks[0].Network().Path(from, to, 0)
}

func (r reader) result(side int) *metrics.Result { return r.session.Tracks[side].Figures(0) }

func (r reader) table(node netstack.NodeID, name string) []netstack.Row {
	tables := r.session.Tracks[0].Describe(node).Tables
	return tables[slices.IndexFunc(tables, func(t netstack.Table) bool { return t.Name == name })].Rows
}

func (r reader) is(got, want any) {
	r.t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		r.t.Errorf("at %v: got %v, want %v", r.session.Now(), got, want)
	}
}

func (r reader) atLeast(got, least float64) {
	r.t.Helper()
	if !(got >= least) {
		r.t.Errorf("at %v: got %v, want at least %v", r.session.Now(), got, least)
	}
}

// try makes a change that a note suggests, at the end of the run.
func (r reader) try(key, value string) {
	r.t.Helper()
	must(r.t, r.session.Set(watch.BothSides, watch.WholeLevel, key, value))
	r.session.Seek(world.Never)
	r.wait()
}

func (r reader) delivered(from, until float64) (count float64) {
	for _, e := range r.happened(netstack.PacketDelivered, "") {
		if at := e.At.Seconds(); from <= at && at < until {
			count++
		}
	}
	return count
}

func (r reader) seesJourney(text string) { r.t.Helper(); r.sees("Journey"); r.sees(text) }

var lessons = map[string][]claim{
	"lesson-1-search": {
		{"table of routes is empty", func(r reader) { r.is(r.table(0, "Routes"), "[]"); r.is(r.session.Track().Chance(0, 1), 0) }},
		{"has to wait", func(r reader) {
			r.is(r.senders("rreq")[0], 0)
			r.is(r.result(0).Sent, 1)
			r.is(len(r.happened(netstack.PacketForwarded, "")), 0)
			r.is(r.session.Speed(), "1/100×")
		}},
		{"route back to node 0", func(r reader) { r.is(len(r.session.Track().Network().Path(5, 0, 0)), 3) }},
		{"answers with a route reply", func(r reader) { r.is(r.senders("rrep")[0], 1) }},
		{"after 4 hops", func(r reader) { r.seesJourney("4 hops in"); r.is(len(r.senders("rrep")), 4) }},
		{"10 of the 11 nodes", func(r reader) {
			r.is(slices.Sorted(slices.Values(r.senders("rreq"))), "[0 2 3 4 5 6 7 8 9 10]")
			r.is(r.result(0).Delivered, 6)
		}},
		{"ttl_start to 1", func(r reader) { r.try("routing.aodv.ttl_start", "1"); r.atLeast(float64(r.result(0).RoutingTx), 15) }},
	},
	"lesson-2-repair": {
		{"4 hops, and the last relay is the walker", func(r reader) { r.is(r.route(), "[0 2 3 4 1]") }},
		{"7 times", func(r reader) {
			lost, tries := r.happened(netstack.PacketDropped, ""), 0
			r.is(len(lost), 1)
			for x := range r.session.Track().Transmissions() {
				if x.From == 3 && x.To == 4 && uint64(x.Packet) == lost[0].Packet.ID {
					tries++
				}
			}
			r.is(tries, 7)
			r.is(r.session.Track().Chance(3, 4), 0)
		}},
		{"as invalid", func(r reader) { r.is(r.senders("rerr"), "[3 2]"); r.is(r.route(), "[0]"); r.sees("invalid") }},
		{"a new route request", func(r reader) {
			r.is(slices.DeleteFunc(r.senders("rreq"), func(id netstack.NodeID) bool { return id != 0 }), "[0 0]")
		}},
		{"nodes 5 and 6, and has 5 hops", func(r reader) {
			r.is(r.route(), "[0 2 3 5 6 1]")
			r.is(r.result(0).TotalDropped(), 1)
			r.seesJourney("5 hops in")
		}},
		{"choose near", func(r reader) { r.try("routing.aodv.local_repair", "near"); r.is(r.result(0).TotalDropped(), 0) }},
	},
	"lesson-3-proactive": {
		{"two protocols", func(r reader) { r.is(r.session.Protocols(), "[aodv dsdv]") }},
		{"each of the 8 other nodes", func(r reader) {
			r.is(r.result(0).RoutingTx, 0)
			r.is(r.table(0, "Routes"), "[]")
			for id := range netstack.NodeID(9) {
				path := r.session.Tracks[1].Network().Path(0, id, 0)
				r.is(path[len(path)-1], id)
			}
		}},
		{"more than 10 times sooner", func(r reader) { r.atLeast(*r.result(0).MeanDelayS / *r.result(1).MeanDelayS, 10) }},
		{"DSDV has sent more", func(r reader) {
			r.is([]float64{float64(r.result(0).TotalDropped()), float64(r.result(1).TotalDropped())}, "[0 0]")
			r.atLeast(float64(r.result(1).RoutingTx), float64(r.result(0).RoutingTx+1))
			sent := r.happened(netstack.ControlSent, "")
			r.atLeast(51, sent[len(sent)-1].At.Seconds())
		}},
		{"random-waypoint", func(r reader) {
			r.try("nodes.2.mobility.model", "random-waypoint")
			r.try("nodes.2.mobility.speed", "20")
			r.atLeast(float64(r.result(0).TotalDropped()+r.result(1).TotalDropped()), 1)
		}},
	},
	"lesson-4-source-routes": {
		{"floods a request", func(r reader) { r.is(r.senders("rreq")[0], 0) }},
		{"3 hops by the walker, and 4 hops by nodes 4, 5 and 6", func(r reader) {
			var routes []string
			for _, row := range r.table(0, "Route cache") {
				routes = append(routes, fmt.Sprint(row.Path.Nodes))
			}
			slices.Sort(routes)
			r.is(routes, "[[0 2 3 1] [0 4 5 6 1]]")
		}},
		{"every relay adds 4 bytes", func(r reader) {
			r.seesJourney("0 2 3 1")
			bytes := map[int]int{} // by hops
			for _, e := range r.run.Events(netstack.PacketDelivered) {
				bytes[e.Packet.Hops] = e.Packet.Bytes
			}
			r.is(bytes[4]-bytes[3], 4)
		}},
		{"The walker has left", func(r reader) {
			broken := r.happened(netstack.LinkBroken, "")[0]
			r.is(broken.Node == 3 || broken.Peer == 3, true)
		}},
		{"did not have to flood", func(r reader) { r.is(r.route(), "[0 4 5 6 1]"); r.is(len(r.senders("rreq")), 6) }},
		{"flow_state to true", func(r reader) {
			r.try("routing.dsr.flow_state", "true")
			r.atLeast(float64(len(r.table(5, "Flows"))), 1)
		}},
	},
	"lesson-5-mpr": {
		{"hello messages", func(r reader) { r.is(r.table(0, "Neighbours"), "[]") }},
		{"Nodes 1 and 2 are enough", func(r reader) { r.is(len(r.table(0, "Neighbours")), 6); r.is(r.mprsOf(0), "[1 2]"); r.sees("MPR") }},
		{"Only 3 of the 13", func(r reader) {
			var all []string
			for id := range netstack.NodeID(13) {
				all = append(all, r.mprsOf(id)...)
			}
			r.is(slices.Compact(slices.Sorted(slices.Values(all))), "[0 1 2]")
			for _, e := range r.run.Events(netstack.ControlSent) {
				r.is(e.At > r.session.Now() && e.Node > 2 && e.Packet.Message.Type() != "hello", false)
			}
		}},
		{"a shortest route to every node", func(r reader) {
			var hops []int
			for id := range netstack.NodeID(13) {
				hops = append(hops, len(r.session.Track().Network().Path(7, id, netstack.NoFlow))-1)
			}
			r.is(hops, "[2 1 3 2 3 2 3 0 1 1 4 4 4]")
			r.is(len(r.table(7, "Topology")), 3)
			r.sees("believed topology")
		}},
		{"press Del", func(r reader) { r.click(r.node(1)); r.press(widget.Delete); r.sees("You changed the run") }},
	},
	"lesson-6-void": {
		{"its table holds nothing else", func(r reader) {
			r.is(len(r.table(2, "Neighbours")), 3)
			r.is(len(r.session.Track().Describe(2).Tables), 1)
		}},
		{"nearest to the destination", func(r reader) { r.is(r.happened(netstack.PacketForwarded, "")[0].Packet.To, 2) }},
		{"has reached node 3", func(r reader) { r.is(r.happened(netstack.Counted, "")[0].Node, 3); r.sees("planar graph") }},
		{"Node 6 was the first node nearer", func(r reader) {
			var modes []string
			for _, step := range r.session.Track().Journey(r.selected.Packet).Steps {
				if step.Header != nil {
					modes = append(modes, fmt.Sprint(step.Node, " ", step.Header.DescribeHeader().Text))
				}
			}
			r.is(modes, "[0 greedy 2 greedy 3 perimeter 4 perimeter 5 perimeter 6 greedy 7 greedy 8 greedy]")
			r.seesJourney("perimeter")
		}},
		{"perimeter to false", func(r reader) { r.try("routing.gpsr.perimeter", "false"); r.is(r.result(0).Delivered, 0) }},
	},
	"lesson-7-hidden-terminal": {
		{"left cannot hear right", func(r reader) { r.is(r.session.State().Senses(2, 0), false) }},
		{"loses both", func(r reader) { r.sees("collision"); r.is(r.airMarks(air.Collided, 1, 8), "[0 2]") }},
		{"mostly collide again", func(r reader) {
			var sent, lost float64
			for x := range r.session.Track().Transmissions() {
				r.is(x.Kind == mac.RTS, false)
				if x.Kind == mac.Data {
					sent++
					lost += float64(1 - len(x.Heard))
				}
			}
			r.atLeast(lost/sent, 0.5)
		}},
		{"sets its NAV", func(r reader) { r.is(slices.Concat(r.airMarks(air.NAV, 0, 6), r.airMarks(air.NAV, 2, 6)), "[1]") }},
		{"more than twice as many", func(r reader) { r.atLeast(r.delivered(7, 12)/r.delivered(1, 6), 2) }},
		{"sense_range", func(r reader) { r.try("radio.sense_range", "550"); r.is(r.session.State().Senses(2, 0), true) }},
	},
	"lesson-8-black-hole": {
		{"not on the route", func(r reader) { r.is(r.route(), "[0 2 3 4 1]"); r.is(r.result(0).Delivered, 6) }},
		{"floods a request", func(r reader) { r.is(r.session.Track().Network().Nodes()[5].Misbehaviour(), netstack.BlackHole) }},
		{"claims to be next to the destination", func(r reader) {
			r.is(r.session.Track().Network().Path(6, 1, 1)[1], 5)
			for _, row := range r.table(6, "Routes") {
				if sequence, _ := strconv.ParseFloat(row.Cells[3], 64); row.Cells[0] == "1" {
					r.is(row.Cells[2], 2)
					r.atLeast(sequence, 100)
				}
			}
		}},
		{"sees no broken link", func(r reader) {
			r.seesJourney("misbehaviour at node 5")
			r.is(r.run.Result().Flows[1].Delivered, 0)
			r.is(r.run.Events(netstack.LinkBroken), "[]")
			requests := r.run.Sent("rreq")
			r.atLeast(6.5, requests[len(requests)-1].At.Seconds())
		}},
		{"to dropper", func(r reader) { r.try("nodes.3.misbehave.kind", "dropper"); r.is(r.result(0).TotalDropped(), 0) }},
	},
}

func (r reader) mprsOf(node netstack.NodeID) (mprs []string) {
	for _, row := range r.table(node, "Neighbours") {
		if strings.HasPrefix(row.Cells[2], "MPR") {
			mprs = append(mprs, row.Cells[0])
		}
	}
	slices.Sort(mprs)
	return mprs
}

// airMarks returns whose frames made a node's marks of a kind in the last milliseconds.
func (r reader) airMarks(kind air.Kind, node netstack.NodeID, milliseconds world.Time) (senders []netstack.NodeID) {
	now := r.session.Now()
	for _, m := range air.Marks(r.session.State(), []netstack.NodeID{node}, now-milliseconds*world.Millisecond, now) {
		if m.Kind == kind {
			senders = append(senders, m.Frame.From)
		}
	}
	slices.Sort(senders)
	return slices.Compact(senders)
}

func TestWhatEachNoteSaysIsWhatHappens(t *testing.T) {
	for _, builtin := range levels.Builtins() {
		if !strings.HasPrefix(builtin.Name, lessonPrefix) {
			continue
		}
		t.Run(builtin.Name, func(t *testing.T) {
			r := reader{opened(t, builtin.Name, 0), leveltest.Open(t, routing.Builtin(), builtin.Name).Until(1e6)}
			r.input.Size = image.Pt(1024, 768)
			notes, claims, length := r.session.Notes(), lessons[builtin.Name], time.Duration(0)
			if len(claims) != len(notes) || !strings.HasPrefix(notes[len(notes)-1].Text, "Try this") {
				t.Fatalf("%d notes have %d claims, or the last is not something to try", len(notes), len(claims))
			}
			for i, note := range notes {
				length += r.readOn(i) + readingTime(note.Text)
				r.sees(fmt.Sprintf("Step %d of", i+1))
				r.sees(note.Text[:20])
				if *screensFolder != "" {
					r.picture(fmt.Sprintf("%s-%d.png", builtin.Name, i))
				}
				if !strings.Contains(oneLine(note.Text), claims[i].says) {
					t.Errorf("note %d no longer says %q", i, claims[i].says)
				}
				claims[i].check(r)
			}
			if length >= 3*time.Minute {
				t.Errorf("reading and watching it takes %v", length)
			}
		})
	}
}

// readOn plays up to a note, and returns how long that takes on the screen.
func (u *user) readOn(note int) (played time.Duration) {
	const frame = 100 * time.Millisecond
	u.session.Filming = true
	if u.lesson.index < note {
		u.press(" ")
	}
	for index, _ := u.session.Note(); index < note; index, _ = u.session.Note() {
		if !u.session.Playing() {
			u.t.Fatalf("note %d never comes", note)
		}
		must(u.t, u.session.Update(frame))
		played += frame
	}
	u.wait()
	u.wait() // it may have begun a comparison
	return played
}
