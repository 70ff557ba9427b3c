package ui

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"manetsim/entities"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/replay"
	"manetsim/world"
)

func TestSelectDragRewindAndSave(t *testing.T) {
	u := onLine(t, 10)
	u.click(u.node(1))
	u.sees("Node 1")
	u.sees("Routes")
	u.dragging(u.node(1), u.ground(320, 200))
	if at := u.session.Track().Network().Nodes()[1].Position(); at.Distance(world.Vec{X: 320, Y: 200}) > 0.1 {
		t.Fatalf("the node is at %v", at)
	}
	u.click(u.sees("4 s").Plus(0, -17)) // on the timeline, above its label
	u.sees("4.00 s")
	u.press("s")
	r, err := replay.Open(filepath.Join(u.files.folder, "line.replay"))
	must(t, err)
	if d, err := r.Verify(t.Context(), routing.Builtin()); d != nil || err != nil || len(r.Commands) != 1 {
		t.Errorf("the replay has %d commands, and verifying gives %v, %v", len(r.Commands), d, err)
	}
}

func TestEachToolGivesItsCommand(t *testing.T) {
	u := onLine(t, 3)
	u.clickOn("Add")
	u.click(u.ground(400, 250))
	u.clickOn("Flow")
	u.click(u.node(4))
	u.click(u.node(0))
	u.dragging(u.node(3), u.node(4))
	u.clickOn("Kill")
	u.click(u.node(2))
	u.click(u.node(2)) // dead already
	u.clickOn("Revive")
	u.click(u.node(2))
	u.clickOn("Drain")
	u.click(u.node(1))
	var got []entities.Verb
	for _, c := range u.session.Commands() {
		got = append(got, c.Do)
	}
	want := []entities.Verb{entities.AddNode, entities.StartFlow, entities.StartFlow, entities.Kill, entities.Revive, entities.SetBattery}
	if charge, _ := u.session.Track().Charge(1); !slices.Equal(got, want) || charge > 0.75 || charge < 0.7 {
		t.Errorf("got %v, want %v; the drained battery holds %v", got, want, charge)
	}
	u.sees("4 → 0")
	u.sees("3 → 4")
}

func TestFromARouteToALostPacketAndWhyItDied(t *testing.T) {
	u := onLine(t, 5.1)
	u.click(u.node(2))
	u.press(widget.Delete, widget.Right)
	u.click(u.node(0).Towards(u.node(3), 0.5))
	u.sees("Flow 0")
	u.clickOn("Lost only")
	u.clickOn("link failure at node 1")
	u.sees("The next hop did not answer")
	u.sees("node 1 lost its link to 2")
	u.press(widget.Enter)
	if now := u.session.Now(); now < world.Seconds(5.24) || now > world.Seconds(5.25) || !u.session.Playing() {
		t.Errorf("watching again the packet of 5.25 s went to %v", now)
	}
}

func TestAPacketInFlightCanBeClicked(t *testing.T) {
	u := onLine(t, 5.1) // half-way through showing the first hop of the packet of 5 s
	u.click(u.node(0).Towards(u.node(1), 0.5))
	u.sees("Packet #16")
	u.sees("3 hops in")
}

// seer is a protocol that the app has never heard of.
type seer struct{ node *netstack.Node }

func (*seer) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(n *netstack.Node) netstack.Router { return &seer{n} }}
}
func (s *seer) Route(p *netstack.Packet)                               { s.node.Drop(p, "bad_omen") }
func (*seer) Receive(*netstack.Packet)                                 {}
func (*seer) LinkFailed(*netstack.Packet)                              {}
func (*seer) NextHop(netstack.NodeID, netstack.FlowID) netstack.NodeID { return netstack.NoNode }

func (s *seer) Describe() netstack.Description {
	omens := netstack.Table{Name: "Omens", Columns: []string{"Of"}, Rows: []netstack.Row{
		{Cells: []string{"a place"}, Belief: &netstack.Belief{Node: 3, Position: world.Vec{X: 670, Y: 140}}},
		{Cells: []string{"a way"}, Route: &netstack.RouteHint{Destination: 2, NextHop: 1}},
		{Belief: &netstack.Belief{Node: 99}}, {Cells: []string{"too", "many"}, Route: &netstack.RouteHint{Destination: -2, NextHop: 99}},
	}}
	for range 100 {
		omens.Rows = append(omens.Rows, netstack.Row{Cells: []string{"filler"}})
	}
	omens.Rows = append(omens.Rows, netstack.Row{Cells: []string{"the last"}})
	d := netstack.Description{Tables: []netstack.Table{{Name: "Nothing"}, omens}, Shapes: []netstack.Shape{
		{Kind: netstack.Circle, Label: "private", Points: []world.Vec{{X: 400, Y: 250}}, Radius: 60}, {Kind: netstack.Area},
	}}
	if now := s.node.Now(); s.node.ID() == 2 && now < 6*world.Second {
		d.Shapes = append(d.Shapes, netstack.Shape{Kind: netstack.Area, Label: "public", Always: true, Points: []world.Vec{{}, {X: 200, Y: 300}, {Y: 300}}})
	}
	return d
}

func TestAnUnknownProtocolShowsAllThatItDescribes(t *testing.T) {
	protocol := netstack.Protocol{Name: "seer", Defaults: func(netstack.Preset) netstack.Parameters { return &seer{} }}
	u := opened(t, written(t, "line.toml", line), 5, protocol)
	u.press("p")
	u.clickOn("seer")
	u.sees("bad omen")
	u.sees("public")
	u.seesNo("private")
	u.press(widget.Tab)
	u.sees("private")
	u.sees("a place") // below the first table, which is short
	u.clickOn("Omens  105")
	u.hover(u.sees("a place"))
	u.sees("expected here, 50 m from its real position")
	at := u.sees("a way")
	u.hover(at)
	u.sees("to 2")
	u.hover(at.Plus(0, rowHeight))
	u.hover(at.Plus(0, 2*rowHeight))
	u.seesNo("the last")
	u.input.Wheel = -100
	u.frame()
	u.sees("the last")
	u.press(widget.End)
	u.seesNo("public")
}

func TestComparingSharesClockCameraAndCommands(t *testing.T) {
	u := onLine(t, 6)
	u.press("c")
	u.clickOn("none")
	u.press("k", "+")
	u.click(u.stage.views[1].Place(1))
	left, right := u.session.Tracks[0], u.session.Tracks[1]
	if left.Now() != 6*world.Second || right.Now() != left.Now() || left.Network().Nodes()[1].Alive() || right.Network().Nodes()[1].Alive() {
		t.Errorf("at %v and %v, node 1 should be dead in both", left.Now(), right.Now())
	}
	if shift := u.stage.views[1].Place(2).X - u.stage.views[0].Place(2).X; shift != u.stage.views[0].Area.W {
		t.Errorf("the two pictures are %v apart", shift)
	}
	u.sees("20 delivered")
	u.sees("lost · 0 routing")
}

func TestThePickerOpensALevelWithAProtocolAndASeed(t *testing.T) {
	u := onLine(t, 0)
	u.clickOn("Levels")
	u.sees("Flooding, and")
	u.clickOn("none")
	u.typeText("4x2")
	u.press(widget.Enter)
	if l := u.session.Track().Level; l.Name != "Demo" || l.Protocol.Name != "none" || l.Seed != 42 || !u.session.Playing() {
		t.Errorf("it opened %s under %s with seed %d", l.Name, l.Protocol.Name, l.Seed)
	}
	u.press("l", widget.Tab)
	u.typeText(written(t, "typed.toml", line))
	u.press(widget.Enter)
	if u.levelName() != "Line" {
		t.Errorf("a typed path opened %s", u.levelName())
	}
}

func TestABadFileShowsItsErrorAndTheRunStays(t *testing.T) {
	u := onLine(t, 5)
	for name, want := range map[string]string{"b.toml": "unknown key", "b.replay": "b.replay: "} {
		t.Chdir(filepath.Dir(written(t, name, line+"colour = 3\n")))
		u.drop(name)
		u.sees(want)
		u.press(widget.Enter)
		u.seesNo(want)
		u.sees("5.00 s")
	}
}

func TestAReplayThatDepartsOpensAndSaysWhere(t *testing.T) {
	// Recorded by a protocol that loses every packet, and played by one of that name which does not.
	then := netstack.Protocol{Name: "mine", Defaults: func(netstack.Preset) netstack.Parameters { return &seer{} }}
	today, _ := routing.Builtin().Find("none")
	today.Name = then.Name
	level, err := levels.Load(written(t, "line.toml", line), append(routing.Builtin(), then), "routing.protocol=mine", "flows.0.start=7s")
	must(t, err)
	path := filepath.Join(t.TempDir(), "old.replay")
	must(t, replay.Save(t.Context(), path, replay.Script{Level: level}, world.Never))
	u := opened(t, path, 0, today)
	u.sees("differs from the replay, starting at 7.00 s")
	u.clickOn("Go there")
	if u.session.Now() != 7*world.Second {
		t.Errorf("it went to %v", u.session.Now())
	}
	u.clickOn("Details")
	u.sees("first differing event")
}

func TestUnsavedWorkIsNeverDroppedWithoutAsking(t *testing.T) {
	u := onLine(t, 8)
	u.press(widget.Tab, "x", widget.Left)
	for name, threat := range map[string]func(){
		"Quit?":                func() { u.input.Closing = true; u.wait() },
		"Open another level?":  func() { u.drop(levels.Demo) },
		"Branch the run here?": func() { u.press(widget.Delete) },
	} {
		threat()
		u.sees(name)
		u.press(widget.Escape)
		if u.Quit() || u.levelName() != "Line" || u.session.Ahead() != 1 {
			t.Fatalf("cancelling %q lost the change", name)
		}
	}
	u.press("q")
	u.clickOn("Save a replay first")
	if r, err := replay.Open(filepath.Join(u.files.folder, "line.replay")); err != nil || len(r.Commands) != 1 || !u.Quit() {
		t.Errorf("saving and quitting gave %v, and Quit is %v", err, u.Quit())
	}
}

func TestNoFileIsOverwrittenWithoutAsking(t *testing.T) {
	u := onLine(t, 2)
	mine := filepath.Join(u.files.folder, "line.toml")
	must(t, os.WriteFile(mine, []byte("precious"), 0o666))
	intact := func() bool { text, _ := os.ReadFile(mine); return string(text) == "precious" }
	u.press("e")
	if _, err := levels.Load(filepath.Join(u.files.folder, "line-2.toml"), routing.Builtin()); err != nil || !intact() {
		t.Fatalf("one key should have saved beside the file: %v", err)
	}
	u.press(widget.Ctrl+"s", widget.Ctrl+widget.Backspace)
	u.typeText(mine)
	u.press(widget.Enter, widget.Enter)
	if !intact() {
		t.Fatal("Enter alone replaced the file")
	}
	u.press(widget.Enter)
	u.clickOn("Replace it")
	if intact() {
		t.Error("the file was not replaced when asked")
	}
}

func TestAFailedSaveDoesNotQuit(t *testing.T) {
	u := onLine(t, 2)
	u.files.folder = filepath.Join(u.files.folder, "missing")
	u.press(widget.Tab, "x", "q", widget.Enter)
	u.sees("Nothing was saved")
	if u.Quit() || !u.session.Unsaved() {
		t.Error("the change was given up")
	}
}

func TestZoomingBeforeTheFirstFrameOfALevelKeepsItsNodesInView(t *testing.T) {
	u := onLine(t, 0)
	session, err := watch.NewSession(u.session.Setup, u.protocols)
	must(t, err)
	u.show(session)
	u.press("-")
	if !u.stage.views[0].Area.Contains(u.node(1)) {
		t.Errorf("node 1 is at %v", u.node(1))
	}
}

func TestALayerSwitchesOffByItsKeyAndOnByItsChip(t *testing.T) {
	u := onLine(t, 5)
	all := len(u.Canvas.Quads)
	u.press("2")
	if u.layers&field.Routes != 0 || len(u.Canvas.Quads) >= all {
		t.Error("the routes are still drawn")
	}
	u.clickOn("Routes")
	if u.layers != field.DefaultLayers {
		t.Errorf("the layers are %b", u.layers)
	}
}
