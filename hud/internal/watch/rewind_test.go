package watch

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/replay"
	"manetsim/world"
)

// rest waits until the session is where it was heading, and its rerun trails it.
func rest(t testing.TB, s *Session) {
	t.Helper()
	must(t, s.Settle(t.Context()))
	for must(t, s.Update(0)); s.rerun != nil && s.rerun.job != nil; must(t, s.Update(0)) {
		time.Sleep(time.Millisecond)
	}
}

// stepBack returns how many ticks had to run before the step could be shown.
func stepBack(t *testing.T, s *Session) (ticks int) {
	t.Helper()
	rest(t, s)
	tick, shown, trailing := s.Level(0).Tick, s.Track(), s.rerun.tracks[s.Focus]
	shownAt, trailedAt, want := shown.Now(), trailing.Now(), (s.Now()-1)/tick*tick
	s.StepTick(false)
	must(t, s.Settle(t.Context()))
	if s.Now() != want {
		t.Fatalf("a step back reached %v, want %v", s.Now(), want)
	}
	switch s.Track() {
	case shown:
		return int((shown.Now() - shownAt) / tick)
	case trailing:
		return int((trailing.Now() - trailedAt) / tick)
	}
	return int(s.Now() / tick)
}

func play(t testing.TB, s *Session, span time.Duration) {
	t.Helper()
	s.Play(true)
	for end := s.Now() + world.Seconds(span.Seconds()); s.Now() < end; {
		must(t, s.Update(33*time.Millisecond))
	}
}

func TestSteppingBackRunsFewTicksWhateverCameBefore(t *testing.T) {
	for name, before := range map[string]func(*testing.T, *Session){
		"a seek":     func(*testing.T, *Session) {},
		"playing":    func(t *testing.T, s *Session) { play(t, s, time.Second) },
		"steps on":   func(_ *testing.T, s *Session) { s.StepTick(true); s.StepTick(true) },
		"next event": func(_ *testing.T, s *Session) { s.StepEvent(func(*Entry) bool { return true }) },
		"selecting":  func(_ *testing.T, s *Session) { s.Select(Selection{Node: 2}) },
		"a setting":  func(t *testing.T, s *Session) { must(t, s.Set(BothSides, WholeLevel, "radio.range", "240")) },
		"comparing":  func(t *testing.T, s *Session) { must(t, s.SetProtocols([]string{"aodv", "dsdv"})) },
		"a command": func(t *testing.T, s *Session) {
			play(t, s, time.Second)
			trailing := s.rerun
			must(t, s.Apply(Switch(1, false)))
			play(t, s, 300*time.Millisecond)
			if s.rerun != trailing {
				t.Error("the command cost the trailing run")
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := watching(t, line)
			seek(t, s, 15)
			rest(t, s)
			before(t, s)
			const steps = 3 * maxSnapshots
			waits := 0
			for range steps {
				ticks := stepBack(t, s)
				if ticks > 2*maxSnapshots {
					t.Fatalf("the step to %v ran %d ticks", s.Now(), ticks)
				}
				waits += min(ticks, 1)
			}
			if waits > 4 {
				t.Errorf("%d of %d steps had to run ticks", waits, steps)
			}
			wantHeadless(t, s.Track())
		})
	}
}

func TestOnALargeLevelTheFirstStepAfterPlayingWaitsForNothing(t *testing.T) {
	s := watching(t, line+"[[nodes]]\ncount = 120\n", "duration=3s")
	s.Filming = true // so that a slow machine plays the same ticks
	play(t, s, 2*time.Second)
	want := (s.Now() - 1) / s.Level(0).Tick * s.Level(0).Tick
	s.StepTick(false)
	headless := replay.NewPlayer(s.scripts()[0])
	must(t, headless.PlayTo(t.Context(), want))
	if s.Now() != want || s.State().Figures(0).Fingerprint != headless.Result().Fingerprint {
		t.Errorf("it shows %v, want the run at %v", s.Now(), want)
	}
}

func TestAHeldKeyLosesNoStepAndNoTrailingRun(t *testing.T) {
	s := watching(t, line)
	seek(t, s, 10)
	play(t, s, time.Second)
	s.StepTick(true)
	rest(t, s)
	from, trailing := s.Now(), s.rerun.tracks[0]
	for range 50 {
		s.StepTick(false)
		must(t, s.Update(0))
	}
	must(t, s.Settle(t.Context()))
	if want := from - 50*s.Level(0).Tick; s.Now() != want || s.Track() != trailing {
		t.Errorf("it is at %v, want %v; the trailing run was used: %v", s.Now(), want, s.Track() == trailing)
	}
}

func TestACommandAfterAStepBackTakesEffectAtTheTimeShown(t *testing.T) {
	s := watching(t, line)
	seek(t, s, 10)
	rest(t, s)
	must(t, s.Apply(Switch(1, false)))
	seek(t, s, 9.9)
	if !s.State().Status(1).Alive || s.Ahead() != 1 {
		t.Fatal("node 1 is dead before it was killed")
	}
	s.WhenRunnable(func() { must(t, s.Apply(Switch(2, false))) })
	seek(t, s, 11) // at once, before the command can have been given
	if c := s.Commands(); len(c) != 1 || c[0].At != world.Seconds(9.9) || s.Now() != 11*world.Second {
		t.Fatalf("at %v the commands are %+v", s.Now(), c)
	}
	if state := s.State(); !state.Status(1).Alive || state.Status(2).Alive {
		t.Error("the run did not branch")
	}
	wantHeadless(t, s.Track())
}

func TestWhateverTheUserDoesTheStateShownIsThatOfAHeadlessRun(t *testing.T) {
	s, random := watching(t, line, "flows.0.rate=50"), rand.New(rand.NewPCG(3, 4))
	seek(t, s, 3)
	for range 600 {
		switch random.IntN(12) {
		case 0:
			s.Seek(s.Heading() + world.Time(random.IntN(200)-100)*10*world.Millisecond)
		case 1:
			s.Play(true)
		case 2:
			s.StepTick(true)
		case 3:
			s.Select(Selection{Node: netstack.NodeID(random.IntN(4))})
		case 4:
			to := world.Vec{X: 250 + 100*random.Float64(), Y: 100}
			s.WhenRunnable(func() {
				if _, seeking := s.Seeking(); !seeking {
					must(t, s.Apply(s.State().Move(1, to)))
				}
			})
		case 5:
			if random.IntN(8) == 0 {
				s.Undo()
			}
		default:
			s.StepTick(false)
		}
		must(t, s.Update(200*time.Millisecond))
		if random.IntN(3) > 0 {
			continue // the next thing comes before this one is done
		}
		must(t, s.Settle(t.Context()))
		if s.Now()%s.Level(0).Tick != 0 {
			continue // a headless run stops only between ticks
		}
		headless := replay.NewPlayer(s.scripts()[0])
		must(t, headless.PlayTo(t.Context(), s.Now()))
		if s.State().Figures(0).Fingerprint != headless.Result().Fingerprint || s.State().Position(1) != headless.Network().Nodes()[1].Position() {
			t.Fatalf("at %v, with %d commands, it does not show the headless run", s.Now(), len(s.Commands()))
		}
	}
}

func TestOnALargeLevelTheShapesOfAllRoutersFollowAStepBack(t *testing.T) {
	shapesAfterSteps := func(forwardOnly bool) (nodes []netstack.NodeID) {
		s := watching(t, line+"[[nodes]]\ncount = 120\nbattery = \"uniform(0.1, 0.5)\"\n", "routing.protocol=sq-aodv", "duration=6s")
		s.ForwardOnly = forwardOnly
		seek(t, s, 5)
		seek(t, s, 4.5)
		must(t, s.Update(time.Second))
		must(t, s.Settle(t.Context()))
		for shapes := range s.State().Shapes(steppingPace) {
			nodes = append(nodes, shapes.Node)
		}
		return nodes
	}
	if got, want := shapesAfterSteps(false), shapesAfterSteps(true); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("nodes %v have shapes, and after a rerun nodes %v", got, want)
	}
}

func TestASnapshotHoldsFramesAndPacketsAsTheyWereThen(t *testing.T) {
	stepping, forward := watching(t, line, "flows.0.rate=70"), watching(t, line, "flows.0.rate=70")
	stepping.Select(Selection{Node: netstack.NoNode, Flow: 0})
	seek(t, stepping, 3)
	describe := func(s State) (lines []string, unfinished int) {
		for x := range s.Transmissions() {
			lines = append(lines, fmt.Sprint(*x))
			if !x.Ended {
				unfinished++
			}
		}
		for _, j := range s.Journeys(0) {
			lines = append(lines, fmt.Sprint(j.Steps))
		}
		return lines, unfinished
	}
	onAir := 0
	for _, snapshot := range stepping.Track().recorder.past[50:] {
		forward.Track().playTo(snapshot.Now())
		got, unfinished := describe(State{source: snapshot})
		if want, _ := describe(forward.State()); !slices.Equal(got, want) {
			t.Fatalf("the snapshot of %v has changed since it was taken", snapshot.Now())
		}
		onAir += unfinished
	}
	if onAir == 0 {
		t.Error("no frame was on the air at the end of a tick")
	}
}

func TestTheNextEventCanBeACommandThatWasGivenBeforeGoingBack(t *testing.T) {
	s := watching(t, line)
	seek(t, s, 10)
	rest(t, s)
	must(t, s.Apply(Switch(1, false)))
	seek(t, s, 9.9)
	s.StepEvent(func(e *Entry) bool { return e.Kind == netstack.NodeDied })
	must(t, s.Settle(t.Context()))
	if found := s.Found(); found == nil || found.At != 10*world.Second {
		t.Fatalf("it found %+v", found)
	}
	seek(t, s, 12) // this must not wait for the pause that the event asked for
	wantHeadless(t, s.Track())
}

func TestALevelSavedAfterAStepBackIsOfTheTimeShown(t *testing.T) {
	saved := func(forwardOnly bool) string {
		s := watching(t, line+"[[nodes]]\nmobility = { model = \"random-waypoint\", speed = 20 }\n")
		s.ForwardOnly = forwardOnly
		seek(t, s, 10)
		seek(t, s, 9.5)
		path := filepath.Join(t.TempDir(), "saved.toml")
		must(t, s.SaveLevel(path).Finish())
		text, err := os.ReadFile(path)
		must(t, err)
		return string(text)
	}
	if got, want := saved(false), saved(true); got != want {
		t.Errorf("it saved\n%s\nand after a rerun\n%s", got, want)
	}
}

func TestLargeLevelsKeepLessOfThePast(t *testing.T) {
	for _, c := range []struct {
		nodes, side string
		snapshots   int
		trails      bool
	}{
		{"1000", "9000", 64, true},
		{"9990", "30000", 20, true},
		{"25000", "50000", 7, false},
		{"600", "100", 0, true}, // every node has a link to every other
	} {
		s := watching(t, "format = 1\nduration = \"0.8s\"\nrouting.protocol = \"none\"\nwalls = [{ from = [0, 0], to = [1, 1] }]\n[[nodes]]\n",
			"nodes.0.count="+c.nodes, "field.width="+c.side, "field.height="+c.side)
		s.Select(Selection{Links: c.snapshots == 0})
		seek(t, s, 0.7)
		if got := len(s.Track().recorder.past); got != c.snapshots || (s.rerun != nil) != c.trails {
			t.Errorf("%s nodes: %d snapshots, want %d; a run trails: %v", c.nodes, got, c.snapshots, s.rerun != nil)
		}
	}
}

// BenchmarkStepBack steps back 50 times from 100 s of 1,000 nodes, with a node selected. It leaves out
// the drawing, which ".ci/app steps" includes.
func BenchmarkStepBack(b *testing.B) {
	source, err := levels.Open("../../testdata/walkers-1000.toml")
	must(b, err)
	for _, after := range []string{"seeking", "playing"} {
		b.Run("after "+after, func(b *testing.B) {
			var first, worst time.Duration
			for b.Loop() {
				b.StopTimer()
				s := begin(b, NewSetup("", source))
				s.Select(Selection{Node: 13, Links: true})
				s.Seek(100 * world.Second)
				rest(b, s)
				if after == "playing" {
					play(b, s, 2*time.Second)
				}
				b.StartTimer()
				for step := range 50 {
					began := time.Now()
					from := s.Now()
					s.StepTick(false)
					for must(b, s.Update(0)); s.Now() == from; must(b, s.Update(0)) {
						time.Sleep(time.Millisecond)
					}
					worst = max(worst, time.Since(began))
					if step == 0 {
						first = max(first, time.Since(began))
					}
				}
			}
			b.ReportMetric(1000*first.Seconds(), "ms/first-step")
			b.ReportMetric(1000*worst.Seconds(), "ms/worst-step")
		})
	}
}
