package ui

import (
	"errors"
	"flag"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/widget"
	"manetsim/levels"
	"manetsim/world"
)

var screensFolder = flag.String("screens", "", "write a picture of every screen into this `folder`")

// tour visits every screen. The count is of the texts that lie under a dialog.
func tour(u *user, visit func(name string, covered int)) {
	show := func(name string, open func()) {
		u.frame()
		under := len(u.Canvas.Words)
		open()
		if u.dialog == nil {
			under = 0
		}
		u.frame()
		visit(name, under)
		if u.dialog != nil {
			u.press(widget.Escape)
		}
	}
	show("overview", func() {})
	show("levels", func() { u.press("l") })
	show("help", func() { u.press("?") })
	show("protocols", func() { u.press("p") })
	show("save-as", func() { u.press(widget.Ctrl + "s") })
	show("error", func() { u.showError("This cannot be opened", errors.New(strings.Repeat("a long cause, ", 20))) })
	show("flow", func() { u.press("j") })
	show("packet", func() { u.clickOn(" hops in ") })
	show("node", func() { u.press(widget.Tab, "x") })
	show("save", func() { u.clickOn("Save") })
	show("view", func() { u.clickOn("View") })
	show("air", func() { u.press(widget.Ctrl + "a") })
	show("air-packet", func() { u.press("j"); u.clickOn(" hops in ") })
	show("field-only", func() { u.press("g", widget.Tab, widget.Ctrl+"f") })
	show("settings", func() { u.press(widget.Ctrl+"f", "/") })
	show("settings-error", func() { u.change("field.width", "100") })
	show("settings-compare", func() {
		u.press(widget.Escape, widget.Escape, widget.Escape)
		u.clickOn("Compare two settings")
		u.click(u.valueOf("Range").Plus(60, 0))
	})
	show("unsaved", func() { u.press("q") })
	show("compare", func() { u.press("i", "c", widget.Up, widget.Up, widget.Up, widget.Enter) })
}

func TestNoTextOverlapsOrLeavesTheWindow(t *testing.T) {
	for i, size := range []image.Point{{1280, 720}, {1024, 768}, {1920, 1080}, {1024, 600}, {800, 600}} {
		u := opened(t, levels.Demo, 12)
		u.input.Size = size
		tour(u, func(name string, covered int) {
			words := u.Canvas.Words[covered:]
			for i, word := range words {
				if word.Area != word.Area.Within(u.Canvas.Bounds()) || word.Text == "…" {
					t.Errorf("%s at %v: %q does not fit", name, size, word.Text)
				}
				if at := word.Area.Centre(); u.dialog == nil && (u.stage.views[0].Area.Contains(at) || u.stage.views[1].Area.Contains(at)) {
					continue // nodes may stand on one another
				}
				for _, other := range words[:i] {
					if word.Area.Inset(0.1, 0.1).Overlaps(other.Area) {
						t.Errorf("%s at %v: %q overlaps %q", name, size, word.Text, other.Text)
					}
				}
			}
			for _, light := range []bool{false, true} {
				if *screensFolder != "" && i < 3 {
					u.light = light
					u.picture(fmt.Sprintf("%s-%d-light-%v.png", name, size.X, light))
				}
			}
		})
	}
}

func (u *user) picture(name string) {
	u.frame()
	file, err := os.Create(filepath.Join(*screensFolder, name))
	must(u.t, err)
	must(u.t, errors.Join(png.Encode(file, u.Canvas.Image()), file.Close()))
}

func TestEveryActionHasAControlAKeyOfItsOwnAndALineInTheHelp(t *testing.T) {
	u := opened(t, levels.Demo, 12)
	tour(u, func(string, int) {})
	u.press("?")
	taken := map[widget.Key]string{}
	for _, group := range u.actionGroups() {
		for _, act := range group.actions {
			u.sees(act.name)
			if u.controls[act.name].W == 0 {
				t.Errorf("%q has no control", act.name)
			}
			for _, key := range act.keys {
				if other := taken[key]; other != "" {
					t.Errorf("%q and %q share %q", act.name, other, key)
				}
				taken[key] = act.name
			}
		}
	}
}

func TestHiDPIHasTheSameLayoutInMorePixels(t *testing.T) {
	u := onLine(t, 5)
	before := u.sees("Fingerprint")
	u.input.Size, u.input.DeviceScale = image.Pt(2560, 1440), 2
	u.frame()
	if u.sees("Fingerprint").Distance(before) > 1 {
		t.Errorf("it moved from %v to %v", before, u.sees("Fingerprint"))
	}
	u.click(u.node(2))
	if u.selection() != field.NodeThing(2) {
		t.Errorf("a click on node 2 selected %+v", u.selection())
	}
}

// flail gives random input, and does not wait for anything that it starts.
func flail(u *user, seed uint64, frames int) {
	random := rand.New(rand.NewPCG(seed, 0))
	keys := []widget.Key{widget.Enter, widget.Escape, widget.Escape, widget.Escape, widget.Shift + widget.Left, widget.PageDown}
	for _, group := range u.actionGroups() {
		for _, act := range group.actions {
			if key := act.keys[0]; !slices.Contains([]widget.Key{"l", widget.Ctrl + "s", widget.Ctrl + "g"}, key) { // no other level, no file outside the folder, no slow video
				keys = append(keys, key)
			}
		}
	}
	for range frames {
		in := &u.input
		in.Elapsed = time.Duration(random.IntN(60)) * time.Millisecond
		switch random.IntN(8) {
		case 0, 1, 2:
			in.Keys = []widget.Key{keys[random.IntN(len(keys))], keys[random.IntN(len(keys))]}[:1+random.IntN(2)]
		case 3:
			in.Cursor = paint.Pt(random.Float64()*float64(in.Size.X), 50+random.Float64()*float64(in.Size.Y))
		case 4:
			if t := u.stage.views[0].State; t.Level != nil && t.Has(0) && u.node(0).Y > 50 {
				u.hover(u.node(0))
			}
		case 5, 6:
			in.Held = !in.Held
			in.Pressed = in.Held && in.Cursor.Y > 50
		default:
			in.Wheel = float64(random.IntN(21) - 10)
			if random.IntN(20) == 0 {
				in.Size = image.Pt(1+random.IntN(2000), 1+random.IntN(1200))
			}
		}
		u.frame()
		u.Title()
	}
}

func TestRandomInputLeavesARunThatVerifies(t *testing.T) {
	for seed, level := range []string{line, line, "format = 1\n[[nodes]]", "format = 1\ntick = \"7s\"\nfield = { width = 1, height = 1 }\n[[nodes]]\ncount = 3\n[[flows]]"} {
		u := opened(t, written(t, "level.toml", level), 0)
		flail(u, uint64(seed), 700)
		u.wait()
		u.dialog = nil
		if len(u.session.Track().Present()) == 0 { // it has started again from an empty field
			must(t, u.session.Apply(u.session.State().AddNode(world.Vec{})))
		}
		path := filepath.Join(t.TempDir(), "flailed.replay")
		must(t, u.session.SaveReplay(path).Finish())
		if again := opened(t, path, 0); again.session.Difference != nil {
			t.Errorf("level %d: %v", seed, again.session.Difference)
		}
	}
}

func TestTenThousandNodesMakeABoundedPicture(t *testing.T) {
	level := "format = 1\nduration = \"50ms\"\nfield = { width = 9000, height = 9000 }\n[[nodes]]\ncount = 10000\nbattery = 5\n[[flows]]\ncount = 300\nstart = \"40ms\""
	u := opened(t, written(t, "crowd.toml", level), 0.045)
	u.sees("Zoom in to see the links")
	u.press(widget.Tab, "j", "c", widget.Down, widget.Enter)
	if len(u.Canvas.Quads) > 100_000 {
		t.Errorf("%d quads", len(u.Canvas.Quads))
	}
	u.hover(u.stage.views[0].Area.Centre())
	u.input.Wheel = 14
	u.wait()
	u.seesNo("Zoom in to see the links")
}
