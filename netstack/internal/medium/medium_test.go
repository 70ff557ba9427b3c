package medium_test

import (
	"math"
	"slices"
	"testing"

	"manetsim/entities/mobility"
	"manetsim/netstack/internal/channel"
	"manetsim/netstack/internal/medium"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// frame is sent from x metres along a line, between two times in milliseconds.
type frame struct {
	x          float64
	start, end world.Time
}

// decoded returns which of the frames a node at 0 decodes.
func decoded(config radio.Config, frames []frame) (got []int) {
	w := world.New(1, world.Second)
	space := world.NewSpace(w)
	between := channel.New(w, space, config)
	m := medium.New(space, between, config.Interference)
	space.Place(w.Spawn(), world.Vec{}, nil)
	m.Add(between.Level())
	for i, f := range frames {
		var sender world.Entity // 0 is the listener itself
		if f.x != 0 {
			sender = w.Spawn()
			space.Place(sender, world.Vec{X: f.x}, nil)
			m.Add(between.Level())
		}
		w.NewTimer(func() { m.Begin(sender, 0, f.end*world.Millisecond, 0) }).At(f.start * world.Millisecond)
		w.NewTimer(func() {
			if slices.Contains(m.Finish(sender, 1), 0) {
				got = append(got, i)
			}
		}).At(f.end * world.Millisecond)
	}
	w.Step(world.Second)
	return got
}

// Power falls with the fourth power of distance here, so ten times weaker is 1.78 times further.
func TestOverlappingFrames(t *testing.T) {
	for name, c := range map[string]struct {
		frames           []frame
		pairwise, summed []int
	}{
		"in range":                          {[]frame{{250, 1, 2}}, []int{0}, []int{0}},
		"out of range":                      {[]frame{{251, 1, 2}}, nil, nil},
		"one after another":                 {[]frame{{100, 1, 2}, {-100, 2, 3}}, []int{0, 1}, []int{0, 1}},
		"equals collide":                    {[]frame{{200, 1, 3}, {-200, 2, 4}}, nil, nil},
		"the first captures":                {[]frame{{200, 1, 3}, {-357, 2, 4}}, []int{0}, []int{0}},
		"the first just fails to":           {[]frame{{200, 1, 3}, {-354, 2, 4}}, nil, nil},
		"a later one cannot take over":      {[]frame{{240, 1, 3}, {-100, 2, 4}}, nil, nil},
		"at once, the nearer wins":          {[]frame{{240, 1, 3}, {-100, 1, 3}}, []int{1}, []int{1}},
		"two weak ones add up":              {[]frame{{200, 1, 5}, {-380, 2, 4}, {380, 3, 6}}, []int{0}, nil},
		"but not when they take turns":      {[]frame{{200, 1, 9}, {-380, 2, 4}, {380, 5, 6}}, []int{0}, []int{0}},
		"a faint one holds only in ns-2":    {[]frame{{500, 1, 3}, {-100, 2, 4}}, nil, []int{1}},
		"beyond sensing nothing matters":    {[]frame{{551, 1, 3}, {-249, 2, 4}}, []int{1}, []int{1}},
		"a sender hears nothing":            {[]frame{{0, 1, 3}, {100, 2, 4}}, nil, nil},
		"and loses what it was receiving":   {[]frame{{100, 1, 4}, {0, 2, 3}}, nil, nil},
		"a collision lasts to the last end": {[]frame{{200, 1, 3}, {-200, 2, 6}, {150, 4, 5}, {100, 7, 8}}, []int{3}, []int{3}},
	} {
		config := radio.NS2()
		if got := decoded(config, c.frames); !slices.Equal(got, c.pairwise) {
			t.Errorf("%s: pairwise decodes %v, want %v", name, got, c.pairwise)
		}
		config.Interference = radio.Summed
		if got := decoded(config, c.frames); !slices.Equal(got, c.summed) {
			t.Errorf("%s: summed decodes %v, want %v", name, got, c.summed)
		}
	}
}

// The expected values come from adding up the fourth-power law afresh whenever a frame begins.
func TestSummedInterferenceAgreesWithAddingEverythingUp(t *testing.T) {
	random, survivors := world.NewStream(1, "test", 0), 0
	config := radio.NS2()
	config.Interference = radio.Summed
	for range 200 {
		var frames []frame
		for start := world.Time(1); start < 800; start += 2 + 2*random.Time(8) { // odd starts and even ends never tie
			frames = append(frames, frame{random.Uniform(90, 549), start, start + 1 + 2*random.Time(1+random.Time(30))})
		}
		outshines := func(wanted int, at world.Time) bool {
			var others float64
			for i, f := range frames {
				if i != wanted && f.start <= at && at < f.end {
					others += math.Pow(f.x, -4)
				}
			}
			return math.Pow(frames[wanted].x, -4) >= 10*others
		}
		var want []int
		var lockedUntil world.Time
		for i, f := range frames {
			if f.x > 250 || f.start <= lockedUntil || !outshines(i, f.start) {
				continue
			}
			lockedUntil = f.end
			if spoiler := slices.IndexFunc(frames[i+1:], func(g frame) bool { return g.start < f.end && !outshines(i, g.start) }); spoiler >= 0 {
				lockedUntil = frames[i+1+spoiler].start
			} else {
				want = append(want, i)
			}
		}
		if got := decoded(config, frames); !slices.Equal(got, want) {
			t.Fatalf("decoded %v, want %v, of %v", got, want, frames)
		}
		survivors += len(want)
	}
	if survivors < 500 {
		t.Errorf("only %d frames were decoded, which tests little", survivors)
	}
}

func TestADiscHasNoCapture(t *testing.T) {
	config := radio.Standard()
	config.Model = radio.Disc
	if got := decoded(config, []frame{{1, 1, 3}, {-540, 2, 4}}); got != nil {
		t.Errorf("decoded %v", got)
	}
}

// The lists of hearers are kept from frame to frame, and must never be out of date.
func TestTheNeighbourCacheAgreesWithMeasuringEveryone(t *testing.T) {
	w := world.New(1, 3*world.Millisecond)
	space, field := world.NewSpace(w), world.Rect{Max: world.Vec{X: 2500, Y: 800}}
	between := channel.New(w, space, radio.NS2())
	m, random := medium.New(space, between, radio.Pairwise), w.Stream("test", 0)
	reach, sense := radio.NS2().Ranges()
	model := mobility.Defaults()
	model.Model, model.Speed = mobility.RandomWaypoint, world.Uniform[world.Speed](1, 80)
	for step := range 20_000 {
		if step < 40 || step%2000 == 0 {
			at := random.Point(field)
			space.Place(w.Spawn(), at, model.NewMover(at, field, w.Stream("mobility", step)))
			m.Add(between.Level())
		}
		if step%1500 == 1499 {
			space.Place(world.Entity(random.Int(space.Entities())), random.Point(field), nil)
		}
		sender, end := world.Entity(random.Int(min(space.Entities(), 6))), w.Now()+world.Millisecond
		m.Begin(sender, 0, end, 0)
		heard := m.Finish(sender, 1)
		for e := range world.Entity(space.Entities()) {
			distance := space.Position(e).Distance(space.Position(sender))
			if slices.Contains(heard, e) != (e != sender && distance <= reach) || (m.Carrier(e).BusyUntil == end) != (distance <= sense) {
				t.Fatalf("at %v node %d, %v m from the sender, has %+v and is among %v or not", w.Now(), e, distance, m.Carrier(e), heard)
			}
		}
		w.Step(world.Never)
	}
}
