package levels_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"manetsim/levels"
	"manetsim/netstack/routing"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

func resolve(text string, settings ...string) (*levels.Level, error) {
	source, err := levels.Parse("my.toml", []byte(text))
	if err == nil {
		source, err = source.Set(settings...)
	}
	if err != nil {
		return nil, err
	}
	return source.Resolve(routing.Builtin())
}

func mustResolve(t *testing.T, text string, settings ...string) *levels.Level {
	t.Helper()
	level, err := resolve(text, settings...)
	if err != nil {
		t.Fatal(err)
	}
	return level
}

func written(level *levels.Level) string { return string(level.Document().Format()) }

const twoNodes = "format = 1\n[[nodes]]\ncount = 2\n"

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	// Each case follows twoNodes, so its first line is line 4; a ; stands for a line break.
	for text, want := range map[string]string{
		"batery = 5":                            `my.toml:4: nodes.0.batery: unknown key; did you mean "battery"?`,
		"[radoi]":                               `my.toml:4: radoi: unknown key; did you mean "radio"?`,
		"[[flows]];rate = 'fast'":               `my.toml:5: flows.0.rate: must be a number, not the text "fast"`,
		"[[flows]];rate = 0":                    `my.toml:5: flows.0.rate: must be at least 0.000000001, not 0`,
		"[[flows]];rate = nan":                  `my.toml:5: flows.0.rate: must be a finite number, not nan`,
		"[[flows]];rate = 1e6;size = 5000":      `my.toml:6: flows.0.size: split into packets, these messages pass the limit`,
		"[[flows]];count = 1.5":                 `my.toml:5: flows.0.count: must be a whole number, not 1.5`,
		"[[flows]];kind = 'poison'":             `my.toml:5: flows.0.kind: "poison" is unknown; did you mean "poisson"?`,
		"[[flows]];rate = 1;interval = 1":       `my.toml:5: flows.0.rate: cannot be given together with interval`,
		"[[flows]];window = 5":                  `my.toml:5: flows.0.window: has no meaning when kind is "cbr", only for ftp`,
		"[[flows]];start = 5;stop = 4":          `my.toml:6: flows.0.stop: 4s is not after the start, 5s`,
		"[[flows]];start = 'uniform(9s, 1s)'":   `my.toml:5: flows.0.start: uniform(9s, 1s) has its low end above its high end`,
		"[[flows]];to = 2":                      `my.toml:5: flows.0.to: there is no node 2; the ids run from 0 to 1`,
		"[[flows]];from = 1;to = 1":             `my.toml:6: flows.0.to: node 1 cannot send to itself`,
		"name = 'base';[[flows]];to = 'bsae'":   `my.toml:6: flows.0.to: no node is named "bsae"; did you mean "base"?`,
		"speed = 5":                             `my.toml:4: nodes.0.speed: unknown key; did you mean "mobility.speed"?`,
		"duration = 5":                          `my.toml:4: nodes.0.duration: unknown key in this table; duration belongs at the top of the file`,
		"[field];data_rate = 2":                 `my.toml:5: field.data_rate: unknown key; did you mean "`,
		"[field];xyzzy = 2":                     `my.toml:5: field.xyzzy: unknown key; the choices are `,
		"mobility = 'random-walk'":              `my.toml:4: nodes.0.mobility: must be a table, not text; write mobility = { model = "random-walk" }`,
		"[[radio]];range = 1":                   `my.toml:4: radio: must be a table, not a list; write [radio] with single brackets`,
		"[radio];range = '250 m'":               `my.toml:5: radio.range: must be a number, not the text "250 m"; write it without quotes and without a unit`,
		"[flows]":                               `my.toml:4: flows: must be a list; for a list of tables write [[flows]]`,
		"[[nodes]];at = [5, 1001]":              `my.toml:5: nodes.1.at: [5, 1001] is outside the field`,
		"[[nodes]];at = [5]":                    `my.toml:5: nodes.1.at: must be two numbers`,
		"at = [5, 5]":                           `my.toml:4: nodes.0.at: places one node but count is 2`,
		"[[nodes]];count = 1999999":             `my.toml:5: nodes.1.count: that makes more than the limit of 2000000 nodes`,
		"mobility = { speed = 5 }":              `my.toml:4: nodes.0.mobility.speed: has no meaning when model is "static"`,
		"count = 3":                             `my.toml:4: count: is given twice; the first is on line 3`,
		"name =\u00a0'x'":                       `my.toml:4: this is not valid TOML: U+00A0 cannot stand here`,
		"name = 'open":                          `my.toml:4: this is not valid TOML`,
		"[radio];range = 300;sense_range = 200": `my.toml:6: radio.sense_range: frames would be sensed to 200.0 m but decoded to 300.0 m`,
		"[radio];range = 300;tx_power = 1":      `my.toml:6: radio.tx_power: cannot be given together with range`,
		"[mac];cw_min = 2000":                   `my.toml:5: mac.cw_min: 2000 is above cw_max 1023`,
		"[metrics];warmup = '2h'":               `my.toml:5: metrics.warmup: 7200s leaves nothing of the duration`,
		"[routing];protocol = 'adov'":           `my.toml:5: routing.protocol: "adov" is unknown; did you mean "aodv"?`,
		"[routing];ttl_start = 3":               `my.toml:5: routing.ttl_start: unknown key; did you mean "aodv.ttl_start"?`,
		"[routing.none];ip_heder = true":        `my.toml:5: routing.none.ip_heder: unknown key; did you mean "ip_header"?`,
		"[[commands]];at = 1;do = 'kill'":       `my.toml:4: commands.0.node: is missing`,
		"x = " + strings.Repeat("[", 1_000_000): `my.toml:4: brackets are nested more than 32 deep`,
		"[nodes.mobility];model = 'random-waypoint';start = 'steady';speed = 'uniform(0, 9)'":                  `my.toml:7: nodes.0.mobility.speed: a steady start needs`,
		"[nodes.mobility];model = 'waypoints';waypoints = [;{ at = 5, to = [1, 1] },;{ at = 4, to = [1, 1] }]": `my.toml:8: nodes.0.mobility.waypoints.1.at: 4s is before`,
	} {
		if _, err := resolve(twoNodes + strings.ReplaceAll(text, ";", "\n")); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.60s\n got %v\nwant %s", text, err, want)
		}
	}
	for text, want := range map[string]string{"": "format: is missing", "format = 2": "needs a newer manetsim", "format = 1": "nodes: there are none"} {
		if _, err := resolve(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestACommonMistakeInTOMLGetsAdvice(t *testing.T) {
	for line, want := range map[string]string{
		"duration = 10s":  `put quotes around`,
		"name = node one": `put quotes around`,
		`x = { model = "a=b", speed = uniform(1, 2) }`: `put quotes around`,
		"link.arp = True":                    "in small letters",
		"at = (1, 2)":                        "square brackets",
		"radio.range = 2,5 # m":              "a decimal point and no comma",
		"radio.range = .5":                   "a digit before",
		"radio.range: 5":                     "an equals sign",
		"radio.range =":                      "the value is missing",
		"```toml":                            "lines of backticks",
		"// the radio":                       "begins with #",
		`name = "open`:                       "closing quote",
		`movement = "C:\Users\ann\walk.csv"`: "single quotes",
		"protocol = 'dsr'":                   `did you mean "routing.protocol"?`,
	} {
		if _, err := resolve("format = 1\n" + line + "\n"); err == nil || !strings.HasPrefix(err.Error(), "my.toml:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", line, err, want)
		}
	}
	if _, err := resolve("x = { a = true, b = 1e5 c = 2 }"); err == nil || strings.Contains(err.Error(), "quotes") {
		t.Errorf("a missing comma gives %v", err)
	}
}

func TestAPresetGivesDefaultsThatTheLevelOverrides(t *testing.T) {
	level := mustResolve(t, "mac.data_rate = 1\nrouting.aodv.ttl_start = 5\n"+twoNodes, "preset=NS2")
	p := level.Parameters.(*aodv.Parameters)
	if level.MAC.DataRate != 1 || level.MAC.RTSThreshold != 0 || p.TTLStart != 5 || p.ActiveRouteTimeout != 10*world.Second {
		t.Errorf("got %+v and %+v", level.MAC, p)
	}
}

func TestAVariantTakesTheTableOfItsBaseAndThenItsOwn(t *testing.T) {
	text := written(mustResolve(t, twoNodes+"[routing.aodv]\nttl_start = 5\nnet_diameter = 9\n[routing.mdr]\nttl_start = 6", "routing.protocol=mdr"))
	if !strings.Contains(text, "ttl_start = 6\n") || !strings.Contains(text, "net_diameter = 9\n") {
		t.Error(text)
	}
}

func TestASettingDisplacesWhatContradictsIt(t *testing.T) {
	level := mustResolve(t, "radio.tx_power = 1\n"+twoNodes+"mobility = { model = 'random-walk', speed = 3 }\n[[flows]]\ninterval = 2",
		"radio.range=99", "nodes.0.mobility.model=static", "flows.0.rate=8", "name=42", "nodes.1.count=3")
	if reach, _ := level.Radio.Ranges(); reach != 99 || level.Flows[0].Interval != nil || *level.Flows[0].Rate != 8 || level.Name != "42" || len(level.Nodes) != 2 {
		t.Error(written(level))
	}
}

func TestEveryBuiltinLevelLoadsAndIsWrittenOutWhole(t *testing.T) {
	for _, b := range levels.Builtins() {
		for _, preset := range levels.Presets() {
			level, err := levels.Load(b.Name, routing.Builtin(), "preset="+string(preset.Name))
			if err != nil {
				t.Fatal(err)
			}
			if text := written(level); b.About == "" || written(mustResolve(t, text)) != text {
				t.Errorf("%s has no about, or changes when it is written and read", b.Name)
			}
		}
	}
}

func TestHoweverALevelIsSavedItReadsTheSame(t *testing.T) {
	const clean = "format = 1\nname = \"Café\"\n[[nodes]]\ncount = 2\nmobility = { model = \"random-walk\", speed = \"uniform(1, 2)\" }\n"
	var zipped bytes.Buffer
	zip := gzip.NewWriter(&zipped)
	_, _ = zip.Write([]byte(clean))
	_ = zip.Close()
	must := func(text string, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, text := range map[string]string{
		"byte-order mark": "\uFEFF" + clean,
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":          must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)),
		"UTF-16, no mark": must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
		"Windows-1252":    must(charmap.Windows1252.NewEncoder().String(clean)),
		"a stray byte":    clean + "# \xe9",
		"upper case":      strings.ReplaceAll(strings.ToUpper(clean), "CAFÉ", "Café"),
		"gzip":            zipped.String(),
	} {
		if written(mustResolve(t, text)) != written(mustResolve(t, clean)) {
			t.Errorf("%s reads differently", name)
		}
	}
}

func TestALevelImportsFilesBesideIt(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"level.toml": "format = 1\nmovement = 'move.tcl'\n[[nodes]]\nname = 'first'\nbattery = 7\n",
		"move.tcl":   "$node_(0) set X_ 1\n$node_(0) set Y_ 2\n$node_(1) set X_ 3\n$node_(1) set Y_ 4\n$ns_ at 205 \"$node_(1) setdest 30.5 40 1\"\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	level, err := levels.Load(filepath.Join(dir, "level.toml"), routing.Builtin())
	if err != nil {
		t.Fatal(err)
	}
	if first := level.Nodes[0]; len(level.Nodes) != 2 || first.Name != "first" || first.Battery.Mean() != 7 || level.Nodes[1].Battery != nil ||
		level.Field.Width != 31 || level.Duration != 210*world.Second || strings.Contains(written(level), "move.tcl") {
		t.Error(written(level))
	}
}

// The files in testdata are frozen: one of each released format, which every later version must read.
func TestReleasedFormatsStillLoad(t *testing.T) {
	example, err := levels.Load("testdata/format1-example.toml", routing.Builtin())
	if err != nil {
		t.Fatal(err)
	}
	if example.Nodes[0].Count != 50 || example.Nodes[1].Name != "base" || example.Flows[1].To.Name != "base" || example.Duration != 300*world.Second {
		t.Error(written(example))
	}
	frozen, err := os.ReadFile("testdata/format1-every-key.toml")
	if err != nil {
		t.Fatal(err)
	}
	today := written(mustResolve(t, string(frozen)))
	for line := range strings.Lines(string(frozen)) {
		// Later versions may add keys, also to an inline table.
		for part := range strings.SplitSeq(strings.TrimRight(line, " },\n"), ", ") {
			if !strings.Contains(today, strings.TrimRight(part, " }")) {
				t.Errorf("%q is lost", part)
			}
		}
	}
}

func FuzzLevel(f *testing.F) {
	for _, name := range []string{"testdata/format1-example.toml", "testdata/format1-every-key.toml", "builtin/demo.toml"} {
		text, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if lower := strings.ToLower(text); strings.Contains(lower, "movement") || strings.Contains(lower, "traffic") {
			t.Skip("it would read files")
		}
		level, err := resolve(text)
		if err != nil {
			return
		}
		if once := written(level); written(mustResolve(t, once)) != once {
			t.Errorf("it changes when it is written and read:\n%s", once)
		}
	})
}
