package main

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"manetsim/levels"
	"manetsim/netstack/routing"
	"manetsim/replay"
)

var (
	chromiumProgram = flag.String("chromium", "", "drive the site in this browser `program`")
	screensFolder   = flag.String("screens", "", "write pictures of the page into this `folder`")
	measure         = flag.Duration("measure", 0, "play the demo for this long, and print the frame rate")
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestOnlyTheImportOfTheCommandsIsSwapped(t *testing.T) {
	for source, want := range map[string]string{
		"package main\nimport \"manetsim/cli\"\nconst s = \"manetsim/cli\"": "package main\nimport cli \"manetsim/hud/browser\"\nconst s = \"manetsim/cli\"",
		"package main\nimport (\n\"os\"\nsim \"manetsim/cli\"\n)":           "package main\nimport (\n\"os\"\nsim \"manetsim/hud/browser\"\n)",
		"package main\nimport \"os\"":                                       "",
	} {
		if got := string(swapImport([]byte(source))); got != want {
			t.Errorf("%q became %q", source, got)
		}
	}
	if err := build(t.TempDir(), t.TempDir()); err == nil || !strings.Contains(err.Error(), "calls cli.Main") {
		t.Errorf("a folder with no program gave %v", err)
	}
}

// served builds the site of a program, and returns its address, deep in a host, and a browser.
func served(t *testing.T, program string) (string, *chromium) {
	if *chromiumProgram == "" {
		t.Skip("it needs -chromium, which .ci/browser gives")
	}
	folder := t.TempDir()
	must(t, build(program, folder))
	entries, err := os.ReadDir(folder)
	must(t, err)
	var size int64
	for _, entry := range entries {
		info, err := entry.Info()
		must(t, err)
		size += info.Size()
	}
	if size > 6e6 {
		t.Errorf("the site has %d bytes", size)
	}
	server := httptest.NewServer(http.StripPrefix("/course/week-3", http.FileServer(http.Dir(folder))))
	t.Cleanup(server.Close)
	return server.URL + "/course/week-3/", startChromium(t, *chromiumProgram)
}

// verified runs a downloaded replay again, here and not in the browser.
func verified(t *testing.T, path string) *replay.Replay {
	t.Helper()
	r, err := replay.Open(path)
	must(t, err)
	if difference, err := r.Verify(t.Context(), routing.Builtin()); difference != nil || err != nil {
		t.Fatalf("%s: %v, %v", path, difference, err)
	}
	return r
}

func written(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func abs(t *testing.T, path string) string {
	path, err := filepath.Abs(path)
	must(t, err)
	return path
}

// middle is where the middle of the field is in a page of 1280 by 720.
var middle = image.Pt(498, 292)

func TestTheSiteInChromium(t *testing.T) {
	site, c := served(t, "../..")
	playTheDemo(t, c, site)
	dropFiles(t, c)
	followALink(t, c, site)
	touchAndResize(c)

	c.call("Page.addScriptToEvaluateOnNewDocument", object{"source": "HTMLCanvasElement.prototype.getContext = () => null"})
	c.open(site)
	c.await("document.body.innerText", "needs WebGL 2")
	for _, address := range c.requests {
		if !strings.HasPrefix(address, site) {
			t.Errorf("the page asked for %s", address)
		}
	}
}

func playTheDemo(t *testing.T, c *chromium, site string) {
	c.open(site + "index.html?level=demo&protocol=dsdv&at=30s&paused")
	c.title(`^Demo · dsdv · paused at 30\.00 s`)
	c.press(" ")
	c.title(`^Demo · dsdv - manetsim`)
	c.press("Tab", "End")
	c.title(`paused at 120\.00 s · node 0`)
	c.picture("demo")
	c.press("s")
	level, err := levels.Load(levels.Demo, routing.Builtin(), "routing.protocol=dsdv")
	must(t, err)
	native := levels.NewRun(level)
	must(t, native.Finish(t.Context()))
	path := c.download("demo.replay")
	if got, want := verified(t, path).Result.Fingerprint, native.Result().Fingerprint; got != want {
		t.Errorf("the fingerprint is %s in the browser, and %s here", got, want)
	}
	c.drop(path)
	c.title(`^Demo · dsdv - manetsim`)
	c.press(" ") // a paused page leaves the processor to the rest of the test
}

func dropFiles(t *testing.T, c *chromium) {
	movement := written(t, "walk.movements", "0 0 0 50 0 0\n0 200 100 50 200 100\n0 400 200 50 400 200\n")
	c.drop(movement)
	c.title(`^walk · aodv`)
	c.drop(abs(t, "../../levels/testdata/scripts/record.tcl"), abs(t, "../../levels/testdata/scripts/common.tcl"))
	c.title(`^record.tcl · aodv`)
	c.drop(written(t, "bad.toml", "format = 1\ncolour = 3\n"))
	c.title(`This cannot be opened`)
	c.press("Enter")
	c.drop(written(t, "mine.toml", "format = 1\nname = \"<img src=x onerror=alert(1)>\"\nmovement = \"walk.movements\"\n[[flows]]\nfrom = 0\nto = 2\n"), movement)
	c.title(`^<img src=x onerror=alert\(1\)> · aodv - manetsim`)
	c.press(" ", "Home", "ArrowRight")
	c.title(`paused at 5\.00 s`)
	c.click(middle.X, middle.Y)
	c.title(`node 1`)
	c.press(",", ",")
	c.title(`paused at 4\.98 s`)
	c.press(".", ".")
	c.title(`paused at 5\.00 s`)
	c.press("Ctrl+p")
	if text, err := os.ReadFile(c.download("mine.svg")); err != nil || !bytes.HasPrefix(text, []byte("<svg")) {
		t.Errorf("the picture is %.20q: %v", text, err)
	}
}

func followALink(t *testing.T, c *chromium, site string) {
	c.press("Delete", "ArrowRight")
	c.title(`paused at 10\.00 s · node 1 · unsaved`)
	c.press("Ctrl+l")
	link, seen := c.await("navigator.clipboard.readText()", "#run="), c.title(`node 1 - manetsim`)
	c.press("s")
	before := verified(t, c.download("mine.replay"))

	c.open(link[:len(link)-40])
	c.title(`This address cannot be opened`)
	c.picture("damaged-link")
	c.open(link)
	c.title("^" + regexp.QuoteMeta(seen))
	c.press("s")
	after := verified(t, c.download("mine.replay"))
	if !strings.HasPrefix(link, site) || len(after.Commands) != 1 || after.Result.Fingerprint != before.Result.Fingerprint {
		t.Errorf("%s gave %d commands and the fingerprint %s, not %s", link, len(after.Commands), after.Result.Fingerprint, before.Result.Fingerprint)
	}
}

func touchAndResize(c *chromium) {
	c.call("Emulation.setTouchEmulationEnabled", object{"enabled": true})
	c.touch(image.Pt(800, 450))
	c.title(`10\.00 s - manetsim`)
	c.touch(middle, middle.Add(image.Pt(30, 0)), middle.Add(image.Pt(90, 0)))
	c.title(`node 1 · unsaved`)
	c.resize(1024, 768, 2)
	c.await("document.querySelector('canvas').width + 'x' + document.querySelector('canvas').height", "^2048x1536$")
	c.touch(image.Pt(30, 738)) // the play button
	c.title(`aodv · node 1`)
	c.press(" ", "Ctrl+l")
	c.title(`paused .* node 1 - manetsim`)
	c.picture("tablet")
	c.resize(1280, 720, 1)
}

func TestAUsersProtocolInChromium(t *testing.T) {
	site, c := served(t, "../../examples/gossip")
	c.open(site + "?level=demo&protocol=gossip&at=3s&paused")
	c.title(`^Demo · gossip · paused at 3\.00 s`)
}

func TestFrameRateInChromium(t *testing.T) {
	if *measure == 0 {
		t.Skip("it needs -measure")
	}
	site, c := served(t, "../..")
	const count = `new Promise(done => {
		const began = performance.now(); let frames = 0, last = began, longest = 0;
		const frame = () => {
			const now = performance.now(); frames++; longest = Math.max(longest, now - last); last = now;
			now - began < %d ? requestAnimationFrame(frame) : done(frames + " " + (now - began) + " " + longest);
		};
		requestAnimationFrame(frame);
	})`
	report := func(what string, span time.Duration) {
		var frames, totalMS, longestMS float64
		before := c.cpuSeconds()
		_, err := fmt.Sscan(c.evaluate(fmt.Sprintf(count, span.Milliseconds())), &frames, &totalMS, &longestMS)
		must(t, err)
		t.Logf("%s: %.1f frames a second, the longest %.0f ms, %.0f ms of CPU each", what, 1000*frames/totalMS, longestMS, 1000*(c.cpuSeconds()-before)/frames)
	}
	c.open(site + "?at=10s")
	c.title(`^Demo · aodv - manetsim`)
	report("while it looks ahead", 5*time.Second)
	report("playing the demo", *measure)
	c.picture("first-start")
	c.open(site + "?level=demo&set=duration=100000s&set=nodes.0.battery=1e9&at=90000s")
	c.title(`^Demo`)
	report("in a long seek", 5*time.Second)
	c.press("p", "ArrowUp", "ArrowUp", "Enter")
	report("in a long rerun", 5*time.Second)
}

func TestStepBackSpeedInChromium(t *testing.T) {
	if *measure == 0 {
		t.Skip("it needs -measure")
	}
	site, c := served(t, "../..")
	c.open(site + "?level=scale&set=nodes.0.count=1000&set=flows.0.count=20&set=field.width=3000&set=field.height=3000&set=duration=200s&at=100s&select=13&paused")
	// A step is on the screen one frame after the title has changed.
	const steps = `(async () => {
		const frame = () => new Promise(requestAnimationFrame), times = [];
		while (times.length < 50) {
			const before = document.title, began = performance.now();
			page.events.push({kind: "key", key: ","});
			while (document.title === before || !document.title.includes("paused at")) await frame();
			await frame();
			times.push(Math.round(performance.now() - began));
		}
		return "the first step " + times[0] + " ms, the worst of 50 " + Math.max(...times) + " ms";
	})()`
	c.title(`paused at 100\.00 s`)
	t.Log("after a seek to 100 s:", c.evaluate(steps))
	c.press(" ")
	c.title(`aodv · node 13`)
	time.Sleep(*measure)
	c.press(" ", ".")
	c.title(`paused at`)
	c.press(",")
	time.Sleep(time.Second)
	t.Log("after playing:", c.evaluate(steps))
}
