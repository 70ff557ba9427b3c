package watch

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/replay"
	"manetsim/world"
)

// line is four nodes 200 m apart, with four packets a second from one end to the other.
const line = `format = 1
duration = "20s"
field = { width = 800, height = 400 }
[[nodes]]
positions = [[100, 100], [300, 100], [500, 100], [700, 100]]
battery = 10
[[flows]]
from = 0
to = 3
`

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func begin(t testing.TB, setup Setup) *Session {
	t.Helper()
	s, err := NewSession(setup, routing.Builtin())
	must(t, err)
	t.Cleanup(s.Close)
	return s
}

func watching(t *testing.T, level string, assignments ...string) *Session {
	t.Helper()
	source, err := levels.Parse("test.toml", []byte(level))
	must(t, err)
	source, err = source.Set(assignments...)
	must(t, err)
	return begin(t, NewSetup("test.toml", source))
}

func seek(t *testing.T, s *Session, seconds float64) {
	t.Helper()
	s.Seek(world.Seconds(seconds))
	must(t, s.Settle(t.Context()))
}

func wantHeadless(t *testing.T, track *Track) {
	t.Helper()
	headless := replay.NewPlayer(track.Script())
	must(t, headless.PlayTo(t.Context(), track.Now()))
	if got, want := track.Fingerprint(), headless.Fingerprint(); got != want {
		t.Errorf("%s at %v: the fingerprint is %v, and headless %v", track.Level.Protocol.Name, track.Now(), got, want)
	}
}

func TestWatchingChangesNoRun(t *testing.T) {
	setup, err := Open(levels.Demo)
	must(t, err)
	source, err := setup.Sides[0].Source.Set("duration=9s")
	must(t, err)
	random := rand.New(rand.NewPCG(1, 2))
	for pair := range slices.Chunk(routing.Builtin().Names(), 2) {
		setup.Sides = nil
		for _, name := range pair {
			setup.Sides = append(setup.Sides, Side{Source: source}.WithProtocol(name))
		}
		s := begin(t, setup)
		var inspection Inspection
		for !s.Done() {
			switch random.IntN(12) {
			case 0:
				s.StepEvent(func(*Entry) bool { return true })
			case 1:
				s.StepTick(true)
			case 2:
				s.Focus, s.speed = random.IntN(len(pair)), random.IntN(normalSpeed+2)
			default:
				s.Play(true)
			}
			must(t, s.Update(time.Duration(random.Int64N(int64(200*time.Millisecond)))))
			inspection.Refresh(s.State(), netstack.NodeID(random.IntN(30)))
			s.Track().Figures(0)
			if last := s.Tracks[len(pair)-1]; last.Now() != s.Now() {
				t.Fatalf("one track is at %v and the other at %v", s.Now(), last.Now())
			}
		}
		for _, track := range s.Tracks {
			wantHeadless(t, track)
		}
	}
}

func TestSlowMotionStopsInsideATick(t *testing.T) {
	s := watching(t, line)
	s.ChangeSpeed(-100)
	s.Play(true)
	must(t, s.Update(100*time.Millisecond))
	if s.Speed() != "1/1000×" || s.Now() != 100*world.Microsecond {
		t.Errorf("a tenth of a second at %s reached %v", s.Speed(), s.Now())
	}
}

func TestSteppingVisitsEachEventOfAPacketInTurn(t *testing.T) {
	s := watching(t, line)
	seek(t, s, 5.1)
	var got []string
	for range 5 {
		s.StepEvent(func(e *Entry) bool { return e.Flow == 0 })
		must(t, s.Settle(t.Context()))
		got = append(got, s.Found().What())
		if s.Now() != s.Found().At && s.Found().Kind != netstack.PacketSent {
			t.Errorf("stopped at %v for an event at %v", s.Now(), s.Found().At)
		}
	}
	want := []string{"created data for 3", "forwarded data to 1 (for 3)", "forwarded data to 2 (for 3)", "forwarded data to 3", "received data after 3 hops"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestARewindKeepsLaterCommandsUntilANewOneBranches(t *testing.T) {
	s := watching(t, line)
	alive := func(id int) bool { return s.Track().Network().Nodes()[id].Alive() }
	seek(t, s, 10)
	must(t, s.Apply(Switch(1, false)))
	seek(t, s, 4.0042)
	if s.Now() != world.Seconds(4.0042) || !alive(1) || s.Ahead() != 1 {
		t.Fatalf("rewound to %v, with node 1 alive: %v, and %d ahead", s.Now(), alive(1), s.Ahead())
	}
	seek(t, s, 12)
	if alive(1) {
		t.Error("playing on did not kill node 1 again")
	}
	seek(t, s, 6.005)
	must(t, s.Apply(Switch(2, false)))
	seek(t, s, 12)
	if !alive(1) || alive(2) || len(s.Commands()) != 1 || s.Commands()[0].At != world.Seconds(6.01) {
		t.Errorf("after branching the commands are %+v", s.Commands())
	}
	wantHeadless(t, s.Track())
	if marks := s.Marks(); marks.At(world.Seconds(6.01)).Deaths != 1 || marks.At(10*world.Second).Deaths != 0 {
		t.Error("the timeline's deaths are not those of the branch")
	}
	s.Undo()
	must(t, s.Settle(t.Context()))
	if !alive(2) || s.Now() != 12*world.Second || s.Unsaved() {
		t.Errorf("after undoing, at %v, node 2 is alive: %v", s.Now(), alive(2))
	}
}

func TestASeekFollowsADraggedHandle(t *testing.T) {
	s := watching(t, line)
	seek(t, s, 19)
	for seconds := 18.0; seconds >= 2; seconds -= 0.5 {
		s.Seek(world.Seconds(seconds))
		must(t, s.Update(0))
	}
	must(t, s.Settle(t.Context()))
	if s.Now() != 2*world.Second {
		t.Errorf("it ended at %v", s.Now())
	}
	wantHeadless(t, s.Track())
}

func TestASavedReplayHoldsEveryCommandAndVerifies(t *testing.T) {
	s := watching(t, line)
	for i, command := range []func(*Track) entities.Command{
		func(t *Track) entities.Command { return t.State().Move(1, world.Vec{X: 310.123, Y: -50}) },
		func(t *Track) entities.Command { return t.State().AddNode(world.Vec{X: 400, Y: 200}) },
		func(*Track) entities.Command { return StartFlow(4, 0) },
		func(t *Track) entities.Command { return t.DrainBattery(2) },
		func(*Track) entities.Command { return Switch(1, false) },
		func(*Track) entities.Command { return Switch(1, true) },
		func(*Track) entities.Command { return StopFlow(0) },
	} {
		seek(t, s, 2*float64(i)+0.003)
		must(t, s.Apply(command(s.Track())))
	}
	seek(t, s, 15)
	watched := s.Track().Fingerprint().String()
	seek(t, s, 3)
	path := filepath.Join(t.TempDir(), "all.replay")
	must(t, s.SaveReplay(path).Finish())
	if s.Unsaved() {
		t.Error("it still counts as unsaved")
	}
	setup, err := Open(path)
	must(t, err)
	if r := setup.Recording; len(r.Commands) != 7 || r.End != 15*world.Second || r.Result.Fingerprint != watched {
		t.Errorf("%d commands up to %v, with fingerprint %s; watched %s", len(r.Commands), r.End, r.Result.Fingerprint, watched)
	}
	again := begin(t, setup)
	seek(t, again, 15)
	if again.Difference != nil || again.Track().Fingerprint().String() != watched {
		t.Errorf("the replay departs: %v", again.Difference)
	}
}

func TestAnArrangementBeginsWhereTheRunStands(t *testing.T) {
	s := watching(t, line+`[[flows]]
from = 2
to = 0
[[flows]]
from = 3
to = 0
rate = 7
[[nodes]]
at = [0, 300]
mobility = { model = "waypoints", waypoints = [{ at = "1s", to = [200, 300], speed = 10 }, { at = "15s", to = [0, 0] }] }
[[commands]]
at = "12s"
do = "stop-flow"
flow = 2
[[commands]]
at = "13s"
do = "revive"
node = 2
`)
	seek(t, s, 5)
	track := s.Track()
	for _, c := range []entities.Command{track.State().Move(1, world.Vec{X: 250, Y: 50}), Switch(2, false), track.State().AddNode(world.Vec{X: 480, Y: 90}), StartFlow(5, 1), track.DrainBattery(3)} {
		must(t, s.Apply(c))
	}
	path := filepath.Join(t.TempDir(), "mine.toml")
	must(t, s.SaveLevel(path).Finish())
	setup, err := Open(path)
	must(t, err)
	saved := begin(t, setup)
	nodes := saved.Track().Network().Nodes()
	for id, want := range map[int]world.Vec{0: {X: 100, Y: 100}, 1: {X: 250, Y: 50}, 4: {X: 40, Y: 300}, 5: {X: 480, Y: 90}} {
		if got := nodes[id].Position(); got != want {
			t.Errorf("node %d begins at %v, want %v", id, got, want)
		}
	}
	if saved.Track().Has(2) || nodes[0].Energy() != 10 || nodes[3].Energy() != track.Network().Nodes()[3].Energy() {
		t.Errorf("node 2 takes part: %v; batteries 0 and 3 hold %v and %v", saved.Track().Has(2), nodes[0].Energy(), nodes[3].Energy())
	}
	var ends [][2]netstack.NodeID
	for _, flow := range saved.Track().Level.Flows {
		ends = append(ends, [2]netstack.NodeID{flow.From.ID, flow.To.ID})
	}
	if want := [][2]netstack.NodeID{{0, 3}, {3, 0}, {5, 1}}; !slices.Equal(ends, want) || *saved.Track().Level.Flows[1].Rate != 7 {
		t.Errorf("the flows are %v, want %v with their rates", ends, want)
	}
	seek(t, saved, 8)
	if saved.Track().Running(1) || !saved.Track().Running(2) || nodes[4].Position().Distance(world.Vec{X: 120, Y: 300}) > 1e-6 {
		t.Errorf("8 s on, the flow from 3 should have been stopped and node 4 be at 120, 300; it is at %v", nodes[4].Position())
	}
}

func TestEveryBuiltinLevelCanBeSavedAsItStands(t *testing.T) {
	for _, builtin := range levels.Builtins() {
		setup, err := Open(builtin.Name)
		must(t, err)
		list, err := setup.resolve(routing.Builtin())
		must(t, err)
		track := Preview(list[0])
		track.playTo(world.Second / 2)
		level, err := track.Arrangement()
		must(t, err)
		source, err := levels.Parse(builtin.Name, level.Document().Format())
		must(t, err)
		level, err = source.Resolve(routing.Builtin())
		must(t, err)
		for id, node := range Preview(level).Network().Nodes() {
			if was := track.Network().Nodes()[id].Position(); node.Position().Distance(was) > 0.1 {
				t.Errorf("%s: node %d was at %v and begins at %v", builtin.Name, id, was, node.Position())
			}
		}
	}
}
