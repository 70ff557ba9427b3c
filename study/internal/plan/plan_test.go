package plan

import (
	"errors"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"manetsim/levels/document"
	"manetsim/levels/files"
	"manetsim/netstack/routing"
)

// head has five lines, and leaves the top table open.
const head = `format = 1
level = { nodes = [{ count = 3, mobility = { model = "random-waypoint" } }] }
vary.routing.protocol = ["aodv", "none"]
axis.pause = { values = [0, 2.5, 10], keys = { "nodes.0.mobility.pause" = "{}s" } }
set.duration = "1s"
`

func read(t testing.TB, text, beside string) (*Plan, error) {
	return Read(t.Context(), Source{"s.toml", []byte(text), func(name string) (string, []byte, error) {
		if name != "beside.csv" {
			return name, nil, fs.ErrNotExist
		}
		text, err := files.Text([]byte(beside))
		return name, text, err
	}}, routing.Builtin(), 0)
}

func mustRead(t *testing.T, text, beside string) *Plan {
	t.Helper()
	p, err := read(t, text, beside)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAxesMakeTheLevelsOfTheCells(t *testing.T) {
	p := mustRead(t, head+`skip = [{ protocol = "NONE", pause = { min = 1 } }, { size = "large", pause = "0s" }]
[axis.size.cases]
small = {}
large = { "nodes.0.count" = 9, field = { width = 50 } }`, "")
	var got []string
	for _, cell := range p.Cells {
		level, err := p.Level(cell, routing.Builtin())
		if err != nil {
			t.Fatal(err)
		}
		large := level.Nodes[0].Count == 9 && level.Field.Width == 50 && level.Field.Height == 1000
		got = append(got, level.Protocol.Name+" "+level.Nodes[0].Mobility.Pause.String()+map[bool]string{true: " large"}[large])
	}
	if want := []string{"aodv 0s", "aodv 2.5s", "aodv 2.5s large", "aodv 10s", "aodv 10s large", "none 0s"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestVariedKeysAreLabelledWithTheirUnits(t *testing.T) {
	p := mustRead(t, head+`vary."nodes.0.mobility.speed" = [1]
vary.duration = [2]
vary."nodes.0.count" = [2]
vary.routing.aodv.hello_interval = ["500ms"]`, "")
	var got []string
	for _, axis := range p.Axes {
		got = append(got, axis.Label)
	}
	if want := []string{"Protocol", "Pause", "Speed (m/s)", "Duration (s)", "Nodes", "Hello interval (s)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOnlySecondsMakeANameATime(t *testing.T) {
	if metres, time := newPoint("250 m", nil), newPoint("250 ms", nil); !math.IsNaN(metres.Number) || time.Number != 0.25 {
		t.Errorf("they lie at %v and %v", metres.Number, time.Number)
	}
}

const claim = "[[claims]]\nsays = \"\"\nmetric = \"pdr\"\n"

var faults = map[string]string{
	`seeds = 0`:                      "s.toml:6: seeds: must be at least 1",
	`seeds = 200000`:                 "s.toml: 6 combinations with 200000 seeds each are too many",
	`seedz = 1`:                      `s.toml:6: seedz: unknown key; did you mean "seeds"?`,
	`baseline = "dsr"`:               `s.toml:6: baseline: the axis routing.protocol has no point "dsr"`,
	`skip = [{}]`:                    "skip: leaves nothing to run",
	`vary.seed = [1, 2]`:             "s.toml:6: vary.seed: the seed cannot be an axis",
	`vary.tick = "1s"`:               "s.toml:6: vary.tick: must be a list",
	`vary.tick = []`:                 "has no values",
	`vary.tick = ["1s", 1.0]`:        "has 1.0 twice",
	`vary.field.width = [100, -1]`:   "s.toml:6: field.width: must be at least 1, not -1 (with aodv, pause 0, width -1)",
	`vary."nodes.0.mobility" = [{}]`: "s.toml:6: nodes.0.mobility: replaces all that the axis pause sets",
	`axis.a = { values = [1], keys = { tick = 1 } }`: "s.toml:6: axis.a.keys.tick: must be a list of 1",
	`metrics.pdr = "1"`:                            "every run has a pdr already",
	`metrics.x = "at(pdr, 1)"`:                     `s.toml:6: metrics.x: "pdr" cannot be followed through time`,
	"kind = \"predict\"\nset.predict.horizon = 50": "leave no forecast to score",
	claim:                                       "s.toml:6: claims.0: needs ascending, trend, or a range",
	claim + `trend = "rises"`:                   "a trend needs along",
	claim + `ascending = ["aodv", "AODV"]`:      "with itself",
	claim + "min = 1\nwhere = { paws = 0 }":     `s.toml:10: claims.0.where: there is no axis "paws"; did you mean "pause"?`,
	claim + "min = 1\nascending = [1, 2]":       "cannot be given together",
	"[[plots]]\nmetric = \"pdr\"\nlog_x = true": "needs an axis of numbers above 0",
}

func TestFaultsNameTheirLine(t *testing.T) {
	for tail, want := range faults {
		if _, err := read(t, head+tail, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v\nwant  %s", tail, err, want)
		}
	}
	if _, err := read(t, "format = 2\nnovelty = 1", ""); err == nil || !strings.Contains(err.Error(), "newer manetsim") {
		t.Errorf("a newer format gives %v", err)
	}
}

const published = head + "[[published]]\nsource = \"A\"\nfile = \"beside.csv\"\n"

func TestPublishedValuesHoweverSaved(t *testing.T) {
	for _, sheet := range []string{
		"protocol,pause,pdr,nrl\nnone,2.5,0.75,\n",
		"\ufeffProtocol ; Pause; PDR;\r\n;;;\r\nNONE;2,5;0,75;\r\n",
		"sep=;\nprotocol;pause;pdr\nnone;2,5;0,75",
		"protocol\tpause\tpdr\nnone\t2.5\t0.75",
		"routing.protocol, pause, metric, value, source_line\n\"none\", 2.5s, pdr, 0.75, 12",
	} {
		p := mustRead(t, published, sheet)
		if got := p.PublishedValue("pdr", 4); got != 0.75 || !math.IsNaN(p.PublishedValue("pdr", 1)) {
			t.Errorf("%q gives %v", sheet, p.Published)
		}
	}
	for sheet, want := range map[string]string{
		"pause,pdr\n0,1\n7,1":        `beside.csv:3: pause: the axis pause has no point "7"`,
		"pause,pdr\n0,0,75":          "beside.csv:2: this row has 3 columns and the first has 2",
		"pause,pdr\n0,\"1,234\"":     `"1,234" is not a plain number`,
		"pause;pdr\n0;1.234\n10;0,5": "beside.csv:3: pdr: the table has both commas and points in its numbers",
		"paws,pdr\n0,1\n10,1":        "check that each axis has a column",
		"pause,pdr\n0,\"1":           "beside.csv:2:",
		"pause,pdr\n":                "has no values",
	} {
		if _, err := read(t, published, sheet); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", sheet, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for tail := range faults {
		f.Add(head+tail, "")
	}
	f.Add(published+claim+`ratio = [["none"], { pause = [0, 10] }]
mean_over = "pause"
divide_by = "aodv"
max = 1
[[plots]]
metric = ["nth(pdr, 1) / -(2 + count(a))"]
x = "pause"`, "pause,metric,value\n0,pdr,1")
	f.Fuzz(func(t *testing.T, text, beside string) {
		if lower := strings.ToLower(text); strings.Contains(lower, "movement") || strings.Contains(lower, "traffic") {
			t.Skip("it could name any file on this machine")
		}
		p, err := read(t, text, beside)
		if err == nil && len(p.Cells) == 0 {
			t.Error("a study with no cells was accepted")
		}
		if _, located := errors.AsType[*document.Error](err); err != nil && !located {
			t.Errorf("the error names no place: %v", err)
		}
	})
}
