package watch

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/world"
)

const crowd = `format = 1
duration = "4s"
field = { width = 600, height = 400 }
[[nodes]]
count = 6
placement = "grid"
scatter = 20
mobility = { model = "random-waypoint", speed = "uniform(5, 20)", local = [100, 100] }
[[nodes]]
count = 5
battery = "uniform(5, 9)"
mobility = { model = "random-waypoint", start = "steady", speed = "uniform(5, 20)" }
[[flows]]
count = 3
kind = "poisson"
[[flows]]
count = 2
`

func onCrowd(t *testing.T) *Session {
	source, err := levels.Parse("crowd.toml", []byte(crowd))
	must(t, err)
	return begin(t, NewSetup("crowd.toml", source))
}

func endOf(t *testing.T, s *Session) string {
	s.Seek(world.Never)
	must(t, s.Settle(t.Context()))
	return s.Track().Figures(0).Fingerprint
}

func fingerprintOf(t *testing.T, assignments ...string) string {
	return leveltest.Start(t, routing.Builtin(), strings.TrimPrefix(crowd, "format = 1"), assignments...).Until(4).Result().Fingerprint
}

func TestASettingGivesTheRunThatItsFlagDoes(t *testing.T) {
	s := onCrowd(t)
	s.Seek(2 * world.Second)
	for _, change := range [][2]string{{"radio.tx_power", "1"}, {"radio.range", "180"}, {"nodes.0.mobility.speed", "3"}, {"nodes.0.mobility.model", "static"}, {"nodes.1.battery", ""}} {
		must(t, s.Set(BothSides, WholeLevel, change[0], change[1]))
	}
	must(t, s.Settle(t.Context()))
	if _, limited := s.Track().Capacity(7); s.Now() != 2*world.Second || limited {
		t.Errorf("it is at %v, and node 7 has a battery: %v", s.Now(), limited)
	}
	if got, want := endOf(t, s), fingerprintOf(t, "radio.range=180", "nodes.0.mobility.model=static"); got != want {
		t.Errorf("the fingerprint is %s, want %s", got, want)
	}
	must(t, s.Reset(BothSides, ""))
	if endOf(t, s) != fingerprintOf(t) {
		t.Error("the reset run is not the level's")
	}
}

func TestChangingOneMemberLeavesTheOthersAsTheyWere(t *testing.T) {
	for _, id := range []int{0, 3, 5, 8} {
		s := onCrowd(t)
		must(t, s.Set(BothSides, Member{"nodes", id}, "name", "odd"))
		must(t, s.Set(BothSides, Member{"flows", id % 5}, "packets", "9999"))
		if endOf(t, s) != fingerprintOf(t) {
			t.Errorf("splitting off node %d and flow %d changed the run", id, id%5)
		}
		for _, other := range s.Track().Present() {
			if named := s.State().Name(other) == "odd"; named != (int(other) == id) {
				t.Errorf("after naming node %d, node %d is called %s", id, other, s.State().Name(other))
			}
		}
	}
}

func TestASettingOverrulesAnImportedFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "walk.movements")
	must(t, os.WriteFile(path, []byte("0 0 0 10 100 0\n0 200 100 10 200 50\n"), 0o666))
	setup, err := Open(path)
	must(t, err)
	s := begin(t, setup)
	must(t, s.Set(BothSides, Member{"nodes", 0}, "mobility.model", "static"))
	endOf(t, s)
	if nodes := s.Track().Network().Nodes(); nodes[0].Position().X != 0 || nodes[1].Position().Y != 50 {
		t.Errorf("the nodes are at %v and %v", nodes[0].Position(), nodes[1].Position())
	}
}

func TestWhatDoesNotFitBothSidesOrTheCommandsIsRefused(t *testing.T) {
	s := onCrowd(t)
	must(t, s.SetProtocols([]string{"aodv", "aodv"}))
	must(t, s.Set(SecondSide, WholeLevel, "nodes.1.count", "2"))
	must(t, s.Settle(t.Context()))
	if names := s.SideNames(); names[0] != "aodv · nodes.1.count 5" || names[1] != "aodv · nodes.1.count 2" {
		t.Errorf("the sides are called %q", names)
	}
	if err := s.Apply(Switch(9, false)); err == nil || !s.Tracks[0].Network().Nodes()[9].Alive() {
		t.Errorf("killing a node that one side lacks gave %v", err)
	}
	must(t, s.Apply(Switch(7, false)))
	if err := s.Set(BothSides, WholeLevel, "nodes.1.count", "1"); err == nil || !strings.Contains(err.Error(), "the kill at 0s does not fit") {
		t.Errorf("taking away a node that was killed gave %v", err)
	}
}

func TestALinkHoldsBothSidesTheCommandsAndTheBookmark(t *testing.T) {
	s := onCrowd(t)
	must(t, s.SetProtocols([]string{"aodv", "dsdv"}))
	must(t, s.Set(SecondSide, WholeLevel, "radio.range", "300"))
	s.Seek(2 * world.Second)
	must(t, s.Settle(t.Context()))
	must(t, s.Apply(StartFlow(0, 5)))
	must(t, s.Set(BothSides, Member{"flows", 5}, "rate", "40"))
	mark := Bookmark{At: 2123456789, Focus: 1, Flow: new(netstack.FlowID(5)), Packet: 77}
	fragment, err := s.Link(mark)
	must(t, err)
	setup, err := Open("http://127.0.0.1/site/" + fragment)
	must(t, err)
	again := begin(t, setup)
	endOf(t, s)
	endOf(t, again)
	for side, track := range again.Tracks {
		if result := track.Figures(0); result.Fingerprint != s.Tracks[side].Figures(0).Fingerprint || result.Flows[5].Sent != 80 {
			t.Errorf("side %d runs otherwise, and its last flow sent %d", side, result.Flows[5].Sent)
		}
	}
	if got := setup.Bookmark; got.At != mark.At || got.Focus != 1 || *got.Flow != 5 || got.Packet != 77 || got.Node != nil {
		t.Errorf("the bookmark is %+v", got)
	}
}

func linkOf(text string) string {
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, _ = zipper.Write([]byte(text))
	_ = zipper.Close()
	return linkMark + base64.RawURLEncoding.EncodeToString(zipped.Bytes())
}

// frozenLink is of format 1, and must always open.
const frozenLink = `format = 1
name = "../../x"
at = "1s"
node = 1
[[levels]]
format = 1
nodes = [{ count = 2 }]
[[commands]]
at = "500ms"
do = "kill"
node = 0
`

func TestABadLinkSaysWhatIsWrong(t *testing.T) {
	good := linkOf(frozenLink)
	setup, err := FromLink(good)
	if err != nil || setup.Name != "link" || len(begin(t, setup).Commands()) != 1 {
		t.Fatalf("the name is %q: %v", setup.Name, err)
	}
	changed := func(old, text string) string { return linkOf(strings.Replace(frozenLink, old, text, 1)) }
	for link, want := range map[string]string{
		good[:len(good)-5]:                           "damaged",
		good[:40] + "AAAA" + good[44:]:               "damaged",
		linkMark + "<script>":                        "damaged",
		linkMark + strings.Repeat("A", 200_000):      "is too large",
		linkOf(strings.Repeat(" ", 5<<20)):           "is too large",
		changed("count = 2", "count = 2000000"):      "is too large",
		changed("format = 1", "format = 2"):          "newer manetsim",
		changed("nodes =", "movement = 'x'\nnodes="): "needs other files",
		changed("node = 0", "node = 9"):              "there is no node 9",
		changed("node = 1", "focus = 1"):             "one level or two",
	} {
		setup, err := FromLink(link)
		if err == nil {
			_, err = NewSession(setup, routing.Builtin())
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s gave %v, want %q", link, err, want)
		}
	}
}
