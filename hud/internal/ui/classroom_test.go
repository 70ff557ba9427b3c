package ui

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/gif"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"manetsim/hud/internal/air"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/world"
)

func TestTheRangeStepsAndABadValueIsRefusedInPlace(t *testing.T) {
	u := onLine(t, 5)
	u.clickOn("Settings")
	u.click(u.valueOf("Range").Plus(-60, 0))
	u.click(u.valueOf("Range").Plus(-60, 0))
	if reach, _ := u.session.Track().Ranges(0); reach != 180 || u.session.Now() != 5*world.Second || u.session.Track().Figures(0).Delivered != 0 {
		t.Errorf("at %v the range is %v", u.session.Now(), reach)
	}
	u.change("cw_min", "0")
	u.sees("must be at least 1")
	if u.dialog != nil || u.session.Track().Level.MAC.CWMin != 31 {
		t.Error("the message is not in the list, or the value was taken")
	}
	u.press(widget.Escape, widget.Escape)
	u.clickOn("Reset all")
	if u.session.Track().Figures(0).Delivered == 0 {
		t.Error("the range was not put back")
	}
}

func TestEveryKeyOfALevelIsFoundAndEveryCommonOneExists(t *testing.T) {
	u := opened(t, levels.Demo, 0)
	c := newCatalogue(u.session, 0, u.protocols)
	for _, key := range c.keys {
		for _, path := range c.instances(key.Path) {
			if rows := c.search(watch.WholeLevel, path); strings.Count(path, ".") < 3 && (len(rows) < 2 || rows[1].key.Path != path) {
				t.Errorf("%s is not found", path)
			}
		}
	}
	for prefix, list := range map[string][][2]string{"": commonKeys, "nodes.N.": nodeKeys, "flows.N.": flowKeys} {
		for _, entry := range list {
			if _, known := c.describe(prefix + strings.TrimPrefix(entry[1], "?")); !known {
				t.Errorf("there is no key %s%s", prefix, entry[1])
			}
		}
	}
}

func TestALevelIsBuiltOnAnEmptyFieldAndSaved(t *testing.T) {
	u := onLine(t, 5)
	u.press("l")
	u.clickOn("Empty field")
	u.sees("Click on the field to add nodes")
	u.press("e")
	u.sees("Nothing was saved")
	u.press(widget.Enter)
	u.click(u.ground(300, 300))
	u.click(u.ground(500, 300))
	u.press("w")
	u.dragging(u.node(0), u.node(1))
	u.press("v", "j")
	u.click(u.sees("cbr"))
	u.clickOn("poisson")
	u.change("rate", "50")
	u.press(widget.Escape, "e")
	level, err := levels.Load(filepath.Join(u.files.folder, "my-level.toml"), routing.Builtin())
	must(t, err)
	if flow := level.Flows[0]; len(level.Nodes) != 2 || len(level.Flows) != 1 || flow.Kind != "poisson" || *flow.Rate != 50 {
		t.Errorf("it saved %d groups of nodes, and the flows %+v", len(level.Nodes), level.Flows)
	}
}

// The times are those of 802.11b: 576 bytes at 11 Mb/s and 14 at 1 Mb/s, each after a preamble of
// 192 µs, and 1 µs of flight.
func TestTheSequenceChartShowsAnExchangeAndLeadsToItsMoment(t *testing.T) {
	u := onLine(t, 5.1)
	u.press(widget.Tab, widget.Tab, widget.Ctrl+"a")
	u.hover(u.sees("data → 2"))
	u.sees("Node 1 sent data to 2: 576 bytes at 11 Mb/s, 611.9 µs")
	found := map[air.Kind]air.Mark{}
	for _, m := range air.Marks(u.session.State(), []netstack.NodeID{0}, 5*world.Second, u.session.Now()) {
		if _, known := found[m.Kind]; !known || m.Frame != nil && m.Frame.From == 1 {
			found[m.Kind] = m
		}
	}
	if nav, backoff := found[air.NAV], found[air.Backoff]; nav.Until-nav.From != 315*world.Microsecond || backoff.Backoff.Window != 31 {
		t.Errorf("node 0 has the NAV %+v and the backoff %+v", nav, backoff)
	}
	u.clickOn("data → 2")
	if now := u.session.Now(); now < 5*world.Second || now > world.Seconds(5.003) {
		t.Errorf("a click on the frame went to %v", now)
	}
	u.input.Wheel = 60
	u.frame()
	u.sees("+2 µs")
}

func TestARecordingAndAPictureAreSaved(t *testing.T) {
	u := opened(t, written(t, "line.toml", line+"[[nodes]]\nname = '<a&b>'\n"), 5)
	u.input.Size = image.Pt(512, 300)
	u.press(widget.Ctrl+"p", widget.Ctrl+"g", " ")
	for u.input.Elapsed = FrameTime; u.exporter.length < 4*FrameTime; {
		u.frame()
	}
	u.input.Elapsed = 0
	u.clickOn("Stop recording")
	file, err := os.ReadFile(filepath.Join(u.files.folder, "line.gif"))
	must(t, err)
	if clip, err := gif.DecodeAll(bytes.NewReader(file)); err != nil || len(clip.Image) < 4 || clip.Config.Width != 512 || clip.Delay[1] != 5 {
		t.Errorf("the clip is %+v: %v", clip, err)
	}
	file, err = os.ReadFile(filepath.Join(u.files.folder, "line.svg"))
	must(t, err)
	var picture struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(file, &picture); err != nil || !slices.Contains(picture.Texts, "<a&b>") || !slices.Contains(picture.Texts, "3") {
		t.Errorf("the picture has the texts %q: %v", picture.Texts, err)
	}
}

func TestALessonGoesBackAndStopsWhenTheRunIsChanged(t *testing.T) {
	u := opened(t, "lesson-1-search", 0)
	u.readOn(1)
	at := u.session.Now()
	u.clickOn("Back")
	u.sees("Step 1 of")
	if u.session.Now() >= at {
		t.Errorf("Back stayed at %v", at)
	}
	u.press("p", widget.Down, widget.Enter)
	u.sees("You changed the run")
	u.clickOn("Start again")
	u.sees("Step 1 of")
}

func TestABadNoteIsRefusedByItsLine(t *testing.T) {
	for note, want := range map[string]string{
		"text = 'a'\nselect = 4":      "notes.toml:14: notes.0.select: there is no node 4",
		"text = 'a'\npoint = 'x'":     `no node is named "x"`,
		"text = 'a'\nnamed = 'rreq'":  "has no meaning",
		"text = 'a'\nshow = 'packet'": "only if on is",
		"at = '1s'":                   "text: is missing",
	} {
		if _, err := levels.Load(written(t, "notes.toml", line+"[[notes]]\n"+note), routing.Builtin()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", note, err, want)
		}
	}
}
