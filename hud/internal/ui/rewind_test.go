package ui

import (
	"path/filepath"
	"testing"
	"time"

	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/world"
)

// roaming is busy enough for something to change in every tick.
const roaming = `format = 1
duration = "7s"
field = { width = 900, height = 500 }
metrics.interval = "0.1s"
nodes = [{ count = 20, battery = "uniform(0.1, 1)", mobility = { model = "random-waypoint", speed = 40 } }]
flows = [{ count = 4, rate = 40, start = "uniform(1s, 2s)" }]
`

func (u *user) set(key, value string) {
	must(u.t, u.session.Set(watch.BothSides, watch.WholeLevel, key, value))
	u.wait()
}

// playFor lets time run, and does not pause it.
func (u *user) playFor(span world.Time) {
	u.session.Play(true)
	for end := u.session.Now() + span; u.session.Now() < end; {
		must(u.t, u.session.Update(min(time.Duration(end-u.session.Now())+time.Microsecond, 30*time.Millisecond)))
	}
}

func (u *user) wantSamePicture(other *user) {
	u.t.Helper()
	got, want := u.Canvas.Words, other.Canvas.Words
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			u.t.Fatalf("at %v it shows %+v, and a rerun %+v", u.session.Now(), got[i], want[i])
		}
	}
	drawn, wanted := geometry(u.Canvas.Quads), geometry(other.Canvas.Quads)
	for i := range min(len(drawn), len(wanted)) {
		if drawn[i] != wanted[i] {
			u.t.Fatalf("at %v it draws %+v, and a rerun %+v", u.session.Now(), drawn[i], wanted[i])
		}
	}
	if len(got) != len(want) || len(drawn) != len(wanted) {
		u.t.Fatalf("at %v it draws %d quads, and a rerun %d", u.session.Now(), len(drawn), len(wanted))
	}
}

// geometry leaves out the places in the atlas, which depend on the frames that were drawn before.
func geometry(quads []paint.Quad) (plain []paint.Quad) {
	for _, quad := range quads {
		for i := range quad.Corners {
			quad.Corners[i].U, quad.Corners[i].V = 0, 0
		}
		plain = append(plain, quad)
	}
	return plain
}

func TestAStepBackShowsExactlyWhatARerunShows(t *testing.T) {
	selectNode := func(u *user) { u.choose(field.NodeThing(3)) }
	for name, prepare := range map[string]func(*user){
		"the overview": func(*user) {},
		"a route that is pointed at": func(u *user) {
			from, _ := u.session.State().Ends(0)
			u.choose(field.NodeThing(from))
			u.wait()
			u.hover(u.sees("Left").Plus(0, 24))
		},
		"a flow": func(u *user) { u.choose(field.FlowThing(1)) },
		"a packet, and the sequence chart": func(u *user) {
			u.set("routing.protocol", "dsr")
			j := u.session.State().Journeys(0)[4]
			u.selected, u.showAir = field.PacketThing(j.ID, j.Flow), true
		},
		"shadowing, a wall and the sequence chart": func(u *user) {
			u.set("radio.shadowing_db", "4")
			must(u.t, u.session.Apply(watch.AddWall(world.Vec{X: 400}, world.Vec{X: 400, Y: 300})))
			u.selected, u.showAir = field.NodeThing(3), true
		},
		"a comparison with shapes": func(u *user) {
			must(u.t, u.session.SetProtocols([]string{"lar-zone", "sq-aodv"}))
			selectNode(u)
		},
		"commands": func(u *user) {
			must(u.t, u.session.Apply(u.session.State().AddNode(world.Vec{X: 300, Y: 300})))
			must(u.t, u.session.Apply(watch.StartFlow(20, 0)))
			must(u.t, u.session.Apply(u.session.State().Move(3, world.Vec{X: 10, Y: 10})))
			u.choose(field.NodeThing(20))
		},
		"a replay": func(u *user) {
			path := filepath.Join(u.t.TempDir(), "run.replay")
			must(u.t, u.session.Apply(watch.Switch(3, false)))
			must(u.t, u.session.SaveReplay(path).Finish())
			u.drop(path)
			u.session.StepTo(6 * world.Second)
			selectNode(u)
		},
	} {
		t.Run(name, func(t *testing.T) {
			path := written(t, "roaming.toml", roaming)
			stepping, rerunning := opened(t, path, 6), opened(t, path, 6)
			rerunning.session.ForwardOnly = true
			for _, u := range []*user{stepping, rerunning} {
				u.layers |= field.Frames
				prepare(u)
				u.wait()
				u.playFor(40 * world.Millisecond)
			}
			rerunning.session.ForwardOnly = true // a replay has a new session
			fromSnapshots := 0
			for _, steps := range []int{1, 1, 2, 1, 1, 25, 50} {
				for range steps {
					stepping.session.StepTick(false)
					must(t, stepping.session.Settle(t.Context()))
				}
				stepping.wait()
				rerunning.session.StepTo(0)
				rerunning.wait()
				rerunning.session.StepTo(stepping.session.Now())
				must(t, rerunning.session.Settle(t.Context()))
				rerunning.inspection = watch.Inspection{} // it has not seen the rows change
				rerunning.wait()
				stepping.wantSamePicture(rerunning)
				if stepping.session.Track().Now() > stepping.session.Now() {
					fromSnapshots++
				}
			}
			if fromSnapshots < 5 {
				t.Errorf("only %d of the pictures came from snapshots", fromSnapshots)
			}
		})
	}
}

func TestEverythingCanBeDoneAfterAStepBack(t *testing.T) {
	u := onLine(t, 10)
	u.press(",", ",", ",", ".")
	u.click(u.node(1))
	u.sees("Routes  ")
	u.press(",", "x", ",", "Del")
	u.clickOn("Branch")
	if c := u.session.Commands(); len(c) != 1 || c[0].At != world.Seconds(9.96) || u.session.State().Status(1).Alive {
		t.Fatalf("the commands are %+v", c)
	}
	u.hover(paint.Pt(-1, -1))
	u.press("Esc", ",", "n")
	if found := u.session.Found(); found == nil || found.At < world.Seconds(9.95) || found.At > world.Seconds(9.96) {
		t.Fatalf("the next event is %+v, and not the death of node 1", found)
	}
	u.press(",", ",", " ")
	u.playFor(world.Second)
	if u.session.State().Status(1).Alive {
		t.Error("playing on did not kill node 1 again")
	}
}
