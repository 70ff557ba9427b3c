package world_test

import (
	"math"
	"slices"
	"testing"

	"manetsim/world"
)

// wanderer travels between random points, and now and then jumps.
type wanderer struct{ random world.Stream }

var area = world.Rect{Min: world.Vec{X: -500, Y: 0}, Max: world.Vec{X: 1500, Y: 600}}

func (m *wanderer) Next(from world.Vec, start world.Time) world.Leg {
	if m.random.Int(20) == 0 {
		from = m.random.Point(area)
	}
	return world.Travel(from, m.random.Point(area), world.Speed(m.random.Uniform(20, 200)), start)
}

func wanderers(count int) (*world.World, *world.Space) {
	w := world.New(1, 50*world.Millisecond)
	space := world.NewSpace(w)
	for i := range count {
		space.Place(w.Spawn(), world.Vec{}, &wanderer{w.Stream("test", i)})
	}
	return w, space
}

func TestNearAgreesWithMeasuringEveryone(t *testing.T) {
	w, space := wanderers(200)
	random := w.Stream("queries", 0)
	for w.Now() < 30*world.Second {
		w.Step(world.Never)
		centre, radius := random.Point(area).Scale(1.2), world.Metres(random.Uniform(0, 400))
		var want []world.Entity
		for e := range world.Entity(space.Entities()) {
			if space.Position(e).Distance(centre) <= radius {
				want = append(want, e)
			}
		}
		if got := slices.Sorted(slices.Values(space.Near(centre, radius, nil))); !slices.Equal(got, want) {
			t.Fatalf("at %v: got %v, want %v", w.Now(), got, want)
		}
	}
}

// The borders pass through an entity or just short of it, where only exact measuring can tell.
func TestRingsAreExactAtTheirBorders(t *testing.T) {
	for _, outlier := range []float64{0, 1e5, 1e9, 1e40} {
		w, space := wanderers(100)
		space.Place(w.Spawn(), world.Vec{X: -outlier}, nil)
		random := w.Stream("queries", 0)
		for w.Now() < 10*world.Second {
			w.Step(w.Now() + random.Time(20*world.Millisecond))
			centre := space.Position(world.Entity(random.Int(100)))
			border := func() world.Metres {
				exact := float64(space.Position(world.Entity(random.Int(100))).Distance(centre))
				return world.Metres([]float64{exact, math.Nextafter(exact, 0)}[random.Int(2)])
			}
			a, b := border(), border()
			inner, outer := min(a, b), max(a, b)
			var wantWithin, wantBetween []world.Entity
			for e := range world.Entity(space.Entities()) {
				if distance := space.Position(e).Distance(centre); distance <= inner {
					wantWithin = append(wantWithin, e)
				} else if distance <= outer {
					wantBetween = append(wantBetween, e)
				}
			}
			within, between := space.Rings(centre, inner, outer)
			slices.Sort(within)
			slices.Sort(between)
			if !slices.Equal(within, wantWithin) || !slices.Equal(between, wantBetween) {
				t.Fatalf("outlier at %g m, %v: got %v and %v, want %v and %v", outlier, w.Now(), within, between, wantWithin, wantBetween)
			}
		}
	}
}

func TestNobodyOutrunsTheDrift(t *testing.T) {
	w, space := wanderers(3)
	for w.Now() < 300*world.Second {
		before, drift := space.Position(0), space.Drift()
		w.Step(world.Never)
		if moved := space.Position(0).Distance(before); moved > space.Drift()-drift+1e-6 {
			t.Fatalf("at %v it moved %v m while the drift grew by %v m", w.Now(), moved, space.Drift()-drift)
		}
	}
}

func TestTheFutureComesTrueAndLookingDoesNotChangeIt(t *testing.T) {
	w, space := wanderers(1)
	unwatchedWorld, unwatched := wanderers(1)
	const then = 200 * world.Second
	var foretold world.Vec
	for leg := range space.Future(0) {
		foretold = leg.At(then)
		if leg.End > then {
			break
		}
	}
	for w.Now() < then {
		w.Step(then)
		unwatchedWorld.Step(then)
	}
	if space.Position(0) != foretold || unwatched.Position(0) != foretold {
		t.Errorf("foretold %v, came %v, and %v without looking", foretold, space.Position(0), unwatched.Position(0))
	}
}
