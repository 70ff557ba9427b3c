package netstack_test

import (
	"slices"
	"strings"
	"testing"

	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/world"
)

// These tests do what the author of a new protocol is likely to try.

// sketch is a protocol whose routers are one function.
type sketch struct {
	Gateways []netstack.NodeID `toml:"gateways"`
	route    func(*netstack.Node, *netstack.Packet)
	receive  func(*netstack.Node, *netstack.Packet)
}

type sketchRouter struct {
	*sketch
	node *netstack.Node
}

func (s *sketch) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(n *netstack.Node) netstack.Router { return sketchRouter{s, n} }}
}

func (s *sketch) ValidateLayout(l netstack.Layout) error {
	return l.CheckNodes("gateways", s.Gateways...)
}

func (r sketchRouter) Route(p *netstack.Packet)      { r.route(r.node, p) }
func (r sketchRouter) Receive(p *netstack.Packet)    { r.receive(r.node, p) }
func (r sketchRouter) LinkFailed(p *netstack.Packet) { r.node.Drop(p, netstack.LinkFailure) }

func (sketchRouter) NextHop(netstack.NodeID, netstack.FlowID) netstack.NodeID { return netstack.NoNode }

func (s sketch) protocols() netstack.Protocols {
	return netstack.Protocols{{Name: "sketch", Defaults: func(netstack.Preset) netstack.Parameters { return new(s) }}}
}

func (s sketch) start(t *testing.T, level string, settings ...string) *leveltest.Run {
	t.Helper()
	return leveltest.Start(t, s.protocols(), level, append(settings, "routing.protocol=sketch", "link.arp=false")...)
}

type hopList []netstack.NodeID

func (*hopList) Type() string { return "hops" }
func (h *hopList) Bytes() int { return 4 * len(*h) }

func TestAnOptionIsChargedAtItsPresentSize(t *testing.T) {
	p, hops := netstack.Packet{Bytes: 100}, &hopList{1}
	var sizes []int
	for _, change := range []func(){
		func() { p.SetOption(hops) },
		func() { *hops = append(*hops, 2, 3); p.SetOption(hops) },
		func() { p.SetOption(&hopList{1, 2}) },
		func() { p.SetOption(nil) },
		func() { p.SetOption(nil) },
	} {
		change()
		sizes = append(sizes, p.Bytes)
	}
	if want := []int{104, 112, 108, 100, 100}; !slices.Equal(sizes, want) || p.Option != nil {
		t.Errorf("sizes %v, want %v; the option is %v", sizes, want, p.Option)
	}
}

// Node 1 sends each packet both to node 0, which drops it, and to its destination.
func TestTheCopiesOfAPacketCountAsOne(t *testing.T) {
	for name, duplicate := range map[string]func(*netstack.Node, *netstack.Packet) *netstack.Packet{
		"a clone":       (*netstack.Node).Clone,
		"an assignment": func(_ *netstack.Node, p *netstack.Packet) *netstack.Packet { return new(*p) },
	} {
		route := func(n *netstack.Node, p *netstack.Packet) {
			if n.ID() == 0 {
				n.Drop(p, netstack.NoRoute)
				return
			}
			second := duplicate(n, p)
			n.Forward(p, 0, 0)
			n.Forward(second, p.Destination, 50*world.Millisecond)
		}
		r := sketch{route: route}.start(t, leveltest.Line(4)+"[[flows]]\nfrom = 1\nto = 2\npackets = 3\n[[flows]]\nfrom = 1\nto = 3\npackets = 2\nstart = 3")
		result := r.Until(5).Result()
		if forwarded := len(r.Events(netstack.PacketForwarded)); forwarded != 10 || result.Delivered != 3 || result.TotalDropped() != 2 {
			t.Errorf("%s: %d forwarded, %d delivered, dropped %v", name, forwarded, result.Delivered, result.Dropped)
		}
	}
}

func TestABorrowedControlPacketCanBeForwarded(t *testing.T) {
	var reached []netstack.NodeID
	r := sketch{receive: func(n *netstack.Node, p *netstack.Packet) {
		reached = append(reached, n.ID())
		if n.ID() < 3 {
			n.Forward(p, n.ID()+1, 0)
		}
	}}.start(t, leveltest.Line(4))
	r.Network().Nodes()[0].Send(note("a"), 1, 1, 0)
	r.Until(1)
	if !slices.Equal(reached, []netstack.NodeID{1, 2, 3}) {
		t.Errorf("it reached %v", reached)
	}
}

func TestNeighboursCanBeLostWhileTheyAreVisited(t *testing.T) {
	neighbours := start(t, leveltest.Line(2)).Network().Nodes()[0].NewNeighbours(world.Second, func(netstack.NodeID) {})
	for _, id := range []netstack.NodeID{7, 3, 9, 4} {
		neighbours.Heard(id)
	}
	var visited []netstack.NodeID
	for id := range neighbours.All() {
		visited = append(visited, id)
		if id < 5 {
			neighbours.Lose(id)
		}
	}
	if !slices.Equal(visited, []netstack.NodeID{3, 4, 7, 9}) || neighbours.Len() != 2 || neighbours.Has(4) || !neighbours.Has(9) {
		t.Errorf("visited %v, and left %v", visited, slices.Collect(neighbours.All()))
	}
}

func TestAProtocolRefusesANodeThatDoesNotExist(t *testing.T) {
	const level = "format = 1\nnodes = [{ count = 3 }]\ncommands = [{ at = 1, do = 'add-node', nodes = {} }]\n[routing]\nprotocol = 'sketch'\nsketch.gateways = [3, 4]"
	source, err := levels.Parse("mine.toml", []byte(level))
	if err == nil {
		_, err = source.Resolve(sketch{}.protocols())
	}
	if want := "mine.toml:6: routing.sketch.gateways: there is no node 4"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}
