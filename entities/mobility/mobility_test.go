package mobility

import (
	"math"
	"testing"

	"manetsim/world"
)

var square = world.Rect{Max: world.Vec{X: 1000, Y: 1000}}

// roam puts some nodes in the square and calls look for each, every second.
func roam(c Config, nodes int, until world.Time, look func(space *world.Space, e world.Entity)) {
	w := world.New(1, world.Second)
	space := world.NewSpace(w)
	for i := range nodes {
		random := w.Stream("placement", i)
		at := random.Point(square)
		space.Place(w.Spawn(), at, c.NewMover(at, square, w.Stream("mobility", i)))
	}
	for ; w.Now() <= until; w.Step(world.Never) {
		for e := range world.Entity(nodes) {
			look(space, e)
		}
	}
}

func model(m Model) Config {
	c := Defaults()
	c.Model = m
	return c
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if math.Abs(got-want) > tolerance {
		t.Errorf("%s is %.4f, want %.4f", what, got, want)
	}
}

func TestRandomModelsMoveSmoothlyInsideTheirArea(t *testing.T) {
	avoiding, local := model(RandomWalk), model(GaussMarkov)
	avoiding.Border, local.Local = Avoid, &world.Vec{X: 100, Y: 50}
	for _, c := range []Config{model(RandomWaypoint), model(RandomWalk), avoiding, model(GaussMarkov), local} {
		first, last, travelled := map[world.Entity]world.Vec{}, map[world.Entity]world.Vec{}, world.Metres(0)
		roam(c, 20, 500*world.Second, func(space *world.Space, e world.Entity) {
			at := space.Position(e)
			if space.Now() == 0 {
				first[e], last[e] = at, at
			}
			area := square
			if c.Local != nil {
				area = world.Rect{Min: first[e].Sub(c.Local.Scale(0.5)), Max: first[e].Add(c.Local.Scale(0.5))}
			}
			step := at.Distance(last[e])
			if at.Distance(area.Clamp(at)) > 1e-6 || step > 26 {
				t.Fatalf("%s: node %d went from %v to %v in a second", c.Model, e, last[e], at)
			}
			last[e], travelled = at, travelled+step
		})
		if travelled < 20*500*4 {
			t.Errorf("%s: the nodes travelled only %.0f m", c.Model, travelled)
		}
	}
}

// Yoon, Liu and Noble (2003): in the long run the mean speed is the harmonic one, (20-1)/ln 20.
// A leg in a square is 0.5214 of its side on average, which gives the share of time at rest.
// Bettstetter, Resta and Santi (2003): moving nodes crowd the middle, where a quarter of the area holds about 45% of them.
func TestASteadyStartIsAlreadyTheLongRun(t *testing.T) {
	c := model(RandomWaypoint)
	c.Start, c.Pause = Steady, world.Uniform(0, 60*world.Second)
	harmonic, middle := 19/math.Log(20), world.Rect{Min: world.Vec{X: 250, Y: 250}, Max: world.Vec{X: 750, Y: 750}}
	const nodes = 10_000
	type census struct{ moving, speed, central float64 }
	var at [301]census
	roam(c, nodes, 300*world.Second, func(space *world.Space, e world.Entity) {
		if speed, count := space.Velocity(e).Length(), &at[space.Now()/world.Second]; speed > 0 {
			count.moving, count.speed = count.moving+1, count.speed+speed
			if middle.Contains(space.Position(e)) {
				count.central++
			}
		}
	})
	for _, count := range []census{at[0], at[20], at[300]} {
		near(t, "mean speed", count.speed/count.moving, harmonic, 0.2)
		near(t, "share at rest", 1-count.moving/nodes, 30/(30+521.4/harmonic), 0.015)
		near(t, "share in the middle", count.central/count.moving, 0.45, 0.02)
	}
}

func TestNoRoomIsNoHang(t *testing.T) {
	for _, m := range []Model{RandomWaypoint, RandomWalk, GaussMarkov} {
		c := model(m)
		mover, leg := c.NewMover(world.Vec{}, world.Rect{Max: world.Vec{X: 1e-9, Y: 1e-9}}, world.NewStream(1, "test", 0)), world.Leg{}
		for range 3000 {
			leg = mover.Next(leg.At(leg.End), leg.End)
		}
		if leg.End < world.Second {
			t.Errorf("%s: 3000 legs last %v", m, leg.End)
		}
	}
}

func TestAPausedStartRestsFirst(t *testing.T) {
	c := model(RandomWaypoint)
	c.Start, c.Pause = Paused, world.Constant(5500*world.Millisecond)
	roam(c, 3, 6*world.Second, func(space *world.Space, e world.Entity) {
		if moving := space.Velocity(e) != (world.Vec{}); moving != (space.Now() == 6*world.Second) {
			t.Errorf("at %v moving is %v", space.Now(), moving)
		}
	})
}

// The numbers are a step worked by hand with alpha 0.5 and noise of +1 and -0.5.
func TestGaussMarkovStep(t *testing.T) {
	near(t, "speed", autoregress(4, 3, 0.5, 1), 4.3660, 1e-4)
	near(t, "heading", autoregress(0.2, 0, 0.5, -0.5), -0.3330, 1e-4)

	c := model(GaussMarkov)
	c.Speed = world.Constant[world.Speed](5)
	var sum, squares, lagged, count, before float64
	roam(c, 1, 50_000*world.Second, func(space *world.Space, e world.Entity) {
		x := space.Velocity(e).Length() - 5
		sum, squares, lagged, count, before = sum+x, squares+x*x, lagged+x*before, count+1, x
	})
	near(t, "mean speed less 5", sum/count, 0, 0.03)
	near(t, "variance", squares/count, 1, 0.03)
	near(t, "correlation with the last step", lagged/squares, 0.5, 0.02)
}

func TestWaypointsAreOrdersAsInSetdest(t *testing.T) {
	c := model(Waypoints)
	order := func(atS float64, x, y float64, speed *world.Speed) Waypoint {
		return Waypoint{world.Seconds(atS), world.Vec{X: x, Y: y}, speed}
	}
	c.Waypoints = []Waypoint{
		order(0, 0, 0, nil),                      // jump
		order(1, 100, 0, new(world.Speed(10))),   // cut short at 50 m
		order(6, 50, 30, new(world.Speed(10))),   // arrives at 9 s and waits
		order(12, 90, 30, new(world.Speed(10))),  // stopped after 20 m
		order(14, 999, 999, new(world.Speed(0))), // by speed 0
		order(16, 7, 7, nil),
	}
	want := map[world.Time]world.Vec{1: {}, 4: {X: 30}, 6: {X: 50}, 8: {X: 50, Y: 20}, 11: {X: 50, Y: 30}, 15: {X: 70, Y: 30}, 17: {X: 7, Y: 7}}
	roam(c, 1, 17*world.Second, func(space *world.Space, e world.Entity) {
		if at, listed := want[space.Now()/world.Second]; listed && space.Position(e).Distance(at) > 1e-9 {
			t.Errorf("at %v it is at %v, want %v", space.Now(), space.Position(e), at)
		}
	})
}
