package geo

import (
	"fmt"
	"slices"
	"testing"

	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

func protocols() netstack.Protocols { return append(Protocols(), aodv.Protocol()) }

// start runs a level with no collisions, hellos or expanding ring, unless the assignments bring them back.
func start(t *testing.T, protocol, level string, assignments ...string) *leveltest.Run {
	t.Helper()
	plain := []string{"routing.protocol=" + protocol, "mac.model=ideal", "routing.aodv.hello=off", "routing.aodv.ttl_start=35",
		"routing.aodv.active_route_timeout=3s"}
	return leveltest.Start(t, protocols(), level, append(plain, assignments...)...)
}

// slowFlow sends at 1 s, 11 s and so on. Its route has lapsed each time, but its length is remembered.
func slowFlow(from, to int) string {
	return fmt.Sprintf("[[flows]]\nfrom = %d\nto = %d\ninterval = \"10s\"\n", from, to)
}

// rounds lists the requests that node 0 has originated since a time, as angle/TTL.
func rounds(r *leveltest.Run, since world.Time) (list []string) {
	for _, e := range r.Sent("rreq", 0) {
		if e.At >= since {
			list = append(list, fmt.Sprintf("%v/%d", float64(e.Packet.Message.(*aodv.Request).Extension.(*header).angle), e.Packet.TTL))
		}
	}
	return list
}

func table(r *leveltest.Run, node netstack.NodeID, name string) (rows []string) {
	for _, table := range r.Router(node).(netstack.Describer).Describe().Tables {
		for _, row := range table.Rows {
			if table.Name == name {
				rows = append(rows, fmt.Sprint(row.Cells))
			}
		}
	}
	return rows
}

func want[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: %v, want %v", what, got, want)
	}
}

func TestHeadersAreChargedOnTheAir(t *testing.T) {
	const ipAndUDP = 28
	for protocol, request := range map[string]int{"lar-zone": 84, "lar-distance": 76, "geoaodv-static": 76, "geoaodv-rotate": 76} {
		r := start(t, protocol, leveltest.Line(3)+slowFlow(0, 2), "routing.aodv.hello=active").Until(4)
		for kind, bytes := range map[string]int{"rreq": request, "rrep": 36, "hello": 36} {
			sent := r.Sent(kind)
			if len(sent) < 2 || slices.ContainsFunc(sent, func(e netstack.Event) bool { return e.Packet.Bytes != ipAndUDP+bytes }) {
				t.Errorf("%s: not all of its %d %s have %d bytes", protocol, len(sent), kind, bytes)
			}
		}
	}
}

// In spurs, 0 looks for 3. Node 5 hears 1 first: it is 39° off the axis seen from 0 but 77° from 1,
// and further from 3 than 1 is. Node 6 hears 0 first: it is 59° off the axis, and nearer 3 than 0 is.
//
//	          5
//	4   0   1   2   3
//	      6
const spurs = `[[nodes]]
positions = [[300, 500], [500, 500], [700, 500], [900, 500], [100, 500], [545, 700], [420, 300]]
`

func TestWhoPassesARequestOn(t *testing.T) {
	for protocol, relays := range map[string][]netstack.NodeID{
		"aodv": {0, 1, 2, 4, 5, 6}, "lar-zone": {0, 1, 2}, "lar-distance": {0, 1, 2, 6}, "geoaodv-static": {0, 1, 2, 5}, "geoaodv-rotate": {0, 1, 2},
	} {
		r := start(t, protocol, spurs+slowFlow(0, 3)).Until(12)
		var got []netstack.NodeID
		for _, e := range r.Sent("rreq") {
			if e.At > 10*world.Second {
				got = append(got, e.Node)
			}
		}
		slices.Sort(got)
		want(t, protocol, got, relays...)
		r.WantPath(0, 0, 1, 2, 3)
	}
}

func TestRoundsWidenAndThenRetryAsAODVDoes(t *testing.T) {
	for _, c := range []struct {
		protocol, setting string
		want              []string
	}{
		{"geoaodv-static", "zone_ttl=ring", []string{"90/4", "180/6", "270/35", "360/35", "360/35", "360/35"}},
		{"geoaodv-rotate", "zone_ttl=full", []string{"90/35", "180/35", "270/35", "360/35", "360/35", "360/35"}},
		{"geoaodv-static", "angle_increment=200", []string{"90/4", "290/6", "360/35", "360/35", "360/35"}},
		{"geoaodv-static", "initial_angle=300", []string{"300/4", "360/6", "360/35", "360/35", "360/35"}},
		{"lar-zone", "zone_ttl=ring", []string{"0/4", "360/6", "360/35", "360/35", "360/35"}},
		{"lar-distance", "zone_ttl=full", []string{"0/35", "360/35", "360/35", "360/35"}},
	} {
		r := start(t, c.protocol, leveltest.Line(3)+slowFlow(0, 2)+"packets = 2", "routing."+c.protocol+"."+c.setting).Until(10)
		r.Kill(2)
		want(t, c.protocol+" with "+c.setting, rounds(r.Until(60), 10*world.Second), c.want...)
		if counts := r.Result().Counts; counts["zone_fallbacks"] != 1 || counts["failed_discoveries"] != 1 {
			t.Errorf("%s with %s counted %v", c.protocol, c.setting, counts)
		}
	}
}

func TestGeoAODVFloodsUntilItHasLearntAndOnceItHasForgotten(t *testing.T) {
	level := leveltest.Line(3) + slowFlow(0, 2)
	want(t, "learnt", rounds(start(t, "geoaodv-static", level).Until(12), 0), "360/35", "90/4")
	want(t, "service", rounds(start(t, "geoaodv-static", level, "routing.geoaodv-static.positions=service").Until(12), 0), "90/35", "90/4")
	brief := []string{"routing.geoaodv-static.fresh_time=4s", "routing.geoaodv-static.stale_time=5s"}
	want(t, "forgotten", rounds(start(t, "geoaodv-static", level, brief...).Until(12), 0), "360/35", "360/4")
}

func TestWhatEachNodeLearns(t *testing.T) {
	level := spurs + slowFlow(0, 3)
	source, destination := "[0 300, 500 1 fresh]", "[3 900, 500 0 fresh]"
	r := start(t, "geoaodv-rotate", level).Until(2)
	want(t, "the source", table(r, 0, "GeoTable"), destination)
	want(t, "a relay", table(r, 1, "GeoTable"), source, destination)
	want(t, "the destination", table(r, 3, "GeoTable"), source)
	want(t, "a node that overhears the reply", table(r, 5, "GeoTable"), source, destination)
	want(t, "a node that hears only the request", table(r, 4, "GeoTable"), source)

	r = start(t, "geoaodv-rotate", level, "routing.geoaodv-rotate.overhear=false").Until(2)
	want(t, "without overhearing", table(r, 5, "GeoTable"), source)

	r = start(t, "geoaodv-rotate", spurs, "routing.aodv.hello=always").Until(2)
	want(t, "from hellos", table(r, 4, "GeoTable"), "[0 300, 500 0 fresh]")
}

func TestARelayThatRepliesTellsWhereTheDestinationIs(t *testing.T) {
	r := start(t, "geoaodv-static", leveltest.Line(4)+slowFlow(1, 3)+slowFlow(0, 3)+`start = "2s"`, "routing.geoaodv-static.overhear=false").Until(3)
	if replies := r.Sent("rrep", 3); len(replies) != 1 {
		t.Fatalf("the destination replied %d times; node 1 should have answered the second request", len(replies))
	}
	want(t, "node 0", table(r, 0, "GeoTable"), "[1 200, 500 1 fresh]", "[3 600, 500 0 fresh]")
}

func TestADestinationOutsideTheZoneStillReplies(t *testing.T) {
	r := start(t, "geoaodv-static", leveltest.Line(3)+slowFlow(0, 2)).Until(10)
	r.Move(2, 150, 730) // 57° off the axis, and in reach of node 1 alone
	want(t, "rounds", rounds(r.Until(12), 10*world.Second), "90/4")
	r.WantPath(0, 0, 1, 2)
}

func TestTheServiceLagsByItsPeriod(t *testing.T) {
	level := leveltest.Line(2) + `[[nodes]]
at = [400, 500]
mobility = { model = "waypoints", waypoints = [{ at = "0s", to = [400, 900], speed = 10 }] }
` + slowFlow(0, 2) + `start = "5.5s"`
	for period, row := range map[string]string{"1s": "[2 400, 550 410 × 60 m ended]", "4s": "[2 400, 540 410 × 50 m ended]"} {
		r := start(t, "lar-zone", level, "routing.lar-zone.update_period="+period).Until(6)
		want(t, "every "+period, table(r, 0, "Request zones"), row)
	}
}

func TestAZoneIsShownToAllOnlyBriefly(t *testing.T) {
	r := start(t, "geoaodv-static", leveltest.Line(3)+slowFlow(0, 2))
	for _, c := range []struct {
		seconds float64
		always  bool
	}{{12, true}, {14, false}} {
		shapes := r.Until(c.seconds).Router(0).(netstack.Describer).Describe().Shapes
		if len(shapes) == 0 || shapes[0].Kind != netstack.Area || shapes[0].Always != c.always {
			t.Errorf("at %v s the shapes are %+v", c.seconds, shapes)
		}
	}
}

func TestBuiltInLevelsShowTheSaving(t *testing.T) {
	for _, p := range Protocols() {
		var requests [2]int64
		for i, protocol := range []string{p.Name, "aodv"} {
			level, err := levels.Load(p.Name, protocols(), "routing.protocol="+protocol)
			if err != nil {
				t.Fatal(err)
			}
			result := leveltest.Watch(t, level).Until(90).Result()
			requests[i] = result.RoutingTypes["rreq"]
			if result.Delivered != result.Sent {
				t.Errorf("%s delivers %d of %d on level %s", protocol, result.Delivered, result.Sent, p.Name)
			}
		}
		if 3*requests[0] > 2*requests[1] {
			t.Errorf("%s sends %d requests on its own level, and AODV %d", p.Name, requests[0], requests[1])
		}
	}
}
