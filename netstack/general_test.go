package netstack_test

import (
	"fmt"
	"strings"
	"testing"

	"manetsim/levels"
	"manetsim/netstack/routing"
	"manetsim/world"
)

// randomCircles writes a level in which every radio reaches a plain circle, so that the fast path runs.
func randomCircles(random *world.Stream) string {
	var level strings.Builder
	pick := func(choices ...string) { level.WriteString(choices[random.Int(len(choices))] + "\n") }
	fmt.Fprintf(&level, "format = 1\nduration = 6\nseed = %d\nfield = { width = %d, height = 500 }\n", random.Int(1000), 500+random.Int(1500))
	pick(`preset = "standard"`, `preset = "ns2"`, `preset = "802.11g"`)
	pick(`routing.protocol = "aodv"`, `routing.protocol = "dsdv"`)
	pick("", "", `mac.model = "ideal"`, "mac.rts_threshold = 0")
	pick("", `radio.model = "disc"`, `radio = { model = "free-space", range = 250 }`, `radio.interference = "pairwise"`,
		`radio = { model = "log-distance", range = 250, rate_thresholds = [{ rate = 2, range = 200 }] }`, "radio.noise_floor = 1e-12")
	pick("flows = [{ count = 6 }]", "flows = [{ count = 4, rate = 60, start = 'uniform(1s, 2s)' }]")
	pick("", "commands = [{ at = 2, do = 'move', node = 1, to = [250, 250] }, { at = 3, do = 'add-node', nodes = {} }]",
		"commands = [{ at = 2, do = 'set-radio', node = 2, radio.range = 350 }, { at = 3, do = 'sleep', node = 3 }, { at = 4, do = 'wake', node = 3 }]",
		"commands = [{ at = 2, do = 'add-wall', wall = { from = [300, 0], to = [300, 400] } }, { at = 4, do = 'remove-wall', wall_id = 0 }]")
	for range 2 {
		fmt.Fprintf(&level, "[[nodes]]\ncount = %d\n", 4+random.Int(12))
		pick("", "mobility = { model = 'random-waypoint', speed = 'uniform(5, 80)' }")
		pick("", "", "radio.range = 150", "radio.range = 400")
		pick("", "battery = 'uniform(0.2, 2)'")
	}
	return level.String()
}

func TestTheFastPathAgreesWithMeasuringEveryPairForEveryFrame(t *testing.T) {
	random, frames := world.NewStream(1, "levels", 0), int64(0)
	for range 60 {
		text := randomCircles(&random)
		source, err := levels.Parse("random.toml", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		level, err := source.Resolve(routing.Builtin())
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		fast, general := levels.NewRun(level), levels.NewRun(level)
		general.Network().UseGeneralPath()
		for !fast.Done() {
			fast.Step()
			general.Step()
			if fast.Fingerprint() != general.Fingerprint() {
				t.Fatalf("the two part by %v in\n%s", fast.Now(), text)
			}
		}
		for id, node := range fast.Network().Nodes() {
			if other := general.Network().Nodes()[id]; node.EnergyUse() != other.EnergyUse() {
				t.Fatalf("node %d has used %+v and %+v in\n%s", id, node.EnergyUse(), other.EnergyUse(), text)
			}
		}
		frames += fast.Result().Frames
	}
	if frames < 50_000 {
		t.Errorf("%d frames test little", frames)
	}
}
