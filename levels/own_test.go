package levels_test

import (
	"fmt"
	"strings"
	"testing"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/world"
)

// resolveLines reads a level whose lines, after that of the format, have semicolons between them.
func resolveLines(lines string, settings ...string) (*levels.Level, error) {
	source, err := levels.Parse("m.toml", []byte("format = 1\n"+strings.ReplaceAll(lines, ";", "\n")))
	if err == nil {
		source, err = source.Set(settings...)
	}
	if err != nil {
		return nil, err
	}
	return source.Resolve(routing.Builtin())
}

func TestWhatAGroupOrAChannelCannotHaveIsRefusedByLine(t *testing.T) {
	manyCorners := "[" + strings.Repeat("[0, 0], [1, 1], ", 501) + "]"
	for lines, want := range map[string]string{
		"[[nodes]];radio.frequency = 5e9":                                       "m.toml:3: nodes.0.radio.frequency: must be common to the channel, because",
		"[[nodes]];mac.slot = '9us'":                                            "m.toml:3: nodes.0.mac.slot: must be common to the channel, because",
		"[[nodes]];radio.rnage = 5":                                             `m.toml:3: nodes.0.radio.rnage: unknown key; did you mean "range"`,
		"radio.model = 'disc';[[nodes]];radio.tx_power = 1":                     "m.toml:4: nodes.0.radio.tx_power: has no meaning",
		"mac.model = 'ideal';[[nodes]];mac.cw_min = 3":                          "m.toml:4: nodes.0.mac.cw_min: has no meaning",
		"[[nodes]];mac.cw_min = 2000":                                           "m.toml:3: nodes.0.mac.cw_min: 2000 is above cw_max",
		"[[nodes]];radio.sense_range = 100":                                     "m.toml:3: nodes.0.radio.sense_range: is less than",
		"preset = '802.11g';[[nodes]];mac.data_rate = 11":                       "m.toml:4: nodes.0.mac.data_rate: 11 Mb/s is not a rate of OFDM",
		"[[nodes]];;routing.protocol = 'aodw'":                                  "m.toml:4: nodes.0.routing.protocol: \"aodw\" is unknown",
		"[[nodes]];routing.aodv.helo = 'off'":                                   "m.toml:3: nodes.0.routing.aodv.helo: unknown key",
		"[[nodes]];routing = 'dsdv'":                                            "m.toml:3: nodes.0.routing: must be a table",
		"routing.protocol = 'dsdv';[[nodes]];misbehave.kind = 'flooder'":        "m.toml:4: nodes.0.misbehave.kind: a flooder has no meaning",
		"[[nodes]];routing.protocol = 'none';misbehave.kind = 'black-hole'":     "m.toml:4: nodes.0.misbehave.kind: a black hole has no meaning",
		"[[nodes]];misbehave = { kind = 'selfish', share = 0.5 }":               "m.toml:3: nodes.0.misbehave.share: has no meaning",
		"nodes = [{}];radio.nakagami_m = 2":                                     `m.toml:3: radio.nakagami_m: has no meaning when fading is "none"`,
		"nodes = [{}];radio.rate_thresholds = [{ rate = 1, range = 300 }]":      "m.toml:3: radio.rate_thresholds.0: reaches further than the radio",
		"nodes = [{}];radio = { range = 250, noise_floor = '-60dBm' }":          "m.toml:3: radio.noise_floor: would spoil a frame at the range",
		"nodes = [{}];[[walls]];from = [1, 1];to = [1, 1]":                      "m.toml:5: walls.0.to: is the same point",
		"nodes = [{}];[[buildings]];corners = [[0, 0], [9, 9], [9, 0], [0, 9]]": "m.toml:4: buildings.0.corners: the outline crosses itself",
		"nodes = [{}];[[buildings]];corners = [[0, 0], [9, 0], [5, 0]]":         "m.toml:4: buildings.0.corners: the outline crosses itself",
		"nodes = [{}];[[buildings]];corners = " + manyCorners:                   "m.toml:4: buildings.0.corners: 1002 are more than the limit of 1000",
		"nodes = [{}];commands = [{ at = 1, do = 'remove-wall', wall_id = 0 }]": "m.toml:3: commands.0.wall_id: there is no wall 0",

		"nodes = [{}];radio.model = 'disc';[[walls]];from = [0, 0];to = [1, 1];loss_db = 3":                     "m.toml:7: walls.0.loss_db: has no meaning",
		"buildings = [{ corners = [[0, 0], [99, 0], [99, 99], [0, 99]] }];[[nodes]];area = [1, 1, 9, 9]":        "m.toml:4: nodes.0.area: is covered by buildings",
		"[[nodes]];mobility = { model = 'manhattan', blocks = [200, 200], buildings = true, street_width = 1 }": "m.toml:3: nodes.0.mobility.",
	} {
		if _, err := resolveLines(lines); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80s\ngives %v\nwant  %s", lines, err, want)
		}
	}
}

func TestChangingTheFadingDisplacesTheOldOnesKey(t *testing.T) {
	for _, setting := range []string{"radio.fading=rayleigh", "radio.model=disc"} {
		if _, err := resolveLines("nodes = [{}];radio = { fading = 'nakagami', nakagami_m = 2 }", setting); err != nil {
			t.Errorf("%s: %v", setting, err)
		}
	}
}

const mixed = `routing.dsdv.period = "5s"
[[nodes]]
count = 2
routing.aodv.hello = "always"
[[nodes]]
name = "old"
count = 2
routing.protocol = "dsdv"
radio.range = 300
misbehave = { kind = "dropper", share = 0.5 }`

func TestAGroupsOwnProtocolStaysAndItsParametersFollowTheLevels(t *testing.T) {
	for protocol, want := range map[string]string{"aodv": "aodv dsdv", "lar-zone": "lar-zone dsdv", "dsdv": "- -", "none": "- dsdv"} {
		level, err := resolveLines(mixed, "routing.protocol="+protocol)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, g := range level.Nodes {
			got = append(got, "-")
			if g.Router != nil {
				got[len(got)-1] = g.Router.Protocol
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("under %s the groups run %q, want %q", protocol, got, want)
		}
	}
}

func TestALevelWithOwnTablesReadsBackTheSame(t *testing.T) {
	level, err := resolveLines(mixed)
	if err != nil {
		t.Fatal(err)
	}
	text := string(level.Document().Format())
	again, err := resolveLines(strings.TrimPrefix(text, "format = 1"))
	if err != nil || string(again.Document().Format()) != text || !strings.Contains(text, `period = "5s"`) {
		t.Errorf("%v\n%s", err, text)
	}
}

func TestAFlowBetweenForeignProtocolsIsWarnedOf(t *testing.T) {
	for flow, want := range map[string]string{
		"from = 0;to = 1": "", "from = 'old';to = 3": "", "from = 1;to = 'old'": "flows.0 joins a node that runs aodv to one that runs dsdv", "to = 2": "flows.0 can join",
	} {
		level, err := resolveLines(mixed + ";[[flows]];" + flow)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(level.Warnings, "\n"); !strings.HasPrefix(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: warned %q, want %q", flow, got, want)
		}
	}
}

func TestACommandAddsANodeWithItsOwnProtocol(t *testing.T) {
	r, group := leveltest.Start(t, routing.Builtin(), leveltest.Line(2)), new(entities.NodeGroup)
	group.SetDefaults()
	group.Routing = `{ protocol = "dsdv" }`
	r.Do(entities.Command{Do: entities.AddNode, Nodes: group})
	if dumps := r.Until(3).Sent("full-dump"); len(dumps) != 1 || dumps[0].Node != 2 {
		t.Errorf("the dumps were %+v", dumps)
	}
}

// The building is an L, drawn clockwise.
func TestRandomPlacementAndMovementKeepOutOfBuildings(t *testing.T) {
	inside := func(p world.Vec) bool {
		return p.X > 100 && p.Y > 100 && (p.X < 900 && p.Y < 400 || p.X < 400 && p.Y < 900)
	}
	for _, model := range []string{"random-waypoint", "random-walk", "gauss-markov", "group"} {
		r := leveltest.Start(t, routing.Builtin(), fmt.Sprintf(`routing.protocol = "none"
tick = "100ms"
buildings = [{ corners = [[100, 100], [100, 900], [400, 900], [400, 400], [900, 400], [900, 100]] }]
nodes = [{ count = 20, mobility = { model = %q, speed = 30 } }]`, model))
		for ; !r.Done(); r.Step() {
			for _, node := range r.Network().Nodes() {
				if inside(node.Position()) {
					t.Fatalf("%s: at %v node %d is at %v", model, r.Now(), node.ID(), node.Position())
				}
			}
		}
	}
}

func TestTheGreyZoneCarriesNothing(t *testing.T) {
	arrivals := func(settings ...string) (inZone, after int) {
		for _, e := range leveltest.Open(t, routing.Builtin(), "grey-zone", settings...).Until(50).Events(netstack.PacketDelivered) {
			if at := e.At.Seconds(); at > 40 {
				after++
			} else if at > 6 && at < 25 {
				inZone++
			}
		}
		return inZone, after
	}
	if inZone, after := arrivals(); inZone != 0 || after < 39 {
		t.Errorf("%d arrive in the grey zone, and %d in the last 10 s", inZone, after)
	}
	if inZone, _ := arrivals("mac.basic_rate=11"); inZone < 70 {
		t.Errorf("with hellos as fast as data, only %d arrive there", inZone)
	}
}
