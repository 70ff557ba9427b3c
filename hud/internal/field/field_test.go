package field

import (
	"image"
	"math"
	"testing"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/levels"
	"manetsim/netstack/routing"
	"manetsim/world"
)

var pane = paint.Box(50, 20, 800, 500)

func TestZoomKeepsThePointUnderTheCursor(t *testing.T) {
	var camera Camera
	bounds := world.Rect{Min: world.Vec{X: -100, Y: 50}, Max: world.Vec{X: 900, Y: 350}}
	camera.Frame(bounds, pane)
	low, high := camera.ToWindow(pane, bounds.Min), camera.ToWindow(pane, bounds.Max)
	if !pane.Contains(low) || !pane.Contains(high) || low.Y <= high.Y || high.X-low.X < 0.9*pane.W {
		t.Fatalf("the field lies from %v to %v; want it to fill %v with north up", low, high, pane)
	}
	cursor := paint.Pt(300, 250)
	before := camera.ToField(pane, cursor)
	camera.ZoomAt(pane, cursor, 3)
	camera.Frame(bounds, pane)
	if after := camera.ToField(pane, cursor); after.Distance(before) > 1e-6 {
		t.Errorf("%v moved to %v", before, after)
	}
	camera.Pan(30, -10)
	if got := camera.ToWindow(pane, before); got.Distance(cursor.Plus(30, -10)) > 1e-6 {
		t.Errorf("panning put it at %v", got)
	}
	camera.Fit()
	camera.Frame(bounds, pane)
	if camera.ToWindow(pane, bounds.Min) != low {
		t.Error("Fit did not bring the first view back")
	}
}

func TestRoundStep(t *testing.T) {
	for least, want := range map[float64]float64{0.013: 0.02, 1: 1, 3: 5, 51: 100, 1999: 2000} {
		if got := RoundStep(least); math.Abs(got-want) > 1e-12 {
			t.Errorf("RoundStep(%v) = %v, want %v", least, got, want)
		}
	}
}

func TestLinksAreThePairsInRange(t *testing.T) {
	level, err := levels.Load(levels.Demo, routing.Builtin(), "nodes.0.count=120", "radio.range=140")
	if err != nil {
		t.Fatal(err)
	}
	var (
		canvas paint.Canvas
		camera Camera
		view   View
	)
	track := watch.Preview(level)
	canvas.Begin(image.Pt(900, 600), 1)
	camera.Frame(level.Field.Rect(), pane)
	view.Draw(&canvas, Scene{State: track.State(), Area: pane, Camera: &camera, Theme: assets.Dark(), Layers: DefaultLayers, Pace: 1})
	nodes, want := track.Network().Nodes(), 0
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			if a.Position().Distance(b.Position()) <= 140 {
				want++
			}
		}
	}
	for _, pair := range view.links.pairs {
		if d := nodes[pair[0]].Position().Distance(nodes[pair[1]].Position()); d > 140 {
			t.Errorf("%v are %v m apart", pair, d)
		}
	}
	if got := len(view.links.pairs); got != want || want < 100 {
		t.Errorf("%d links, want %d", got, want)
	}
}

func TestAPaneWithNoRoomNeedsNoGridForItsLinks(t *testing.T) {
	view := View{Scene: Scene{Area: paint.Box(0, 0, -100, -100)}, reach: 0.1}
	if !view.links.find(&view) || len(view.links.first) > 0 {
		t.Errorf("the grid has %d cells", len(view.links.first))
	}
}
