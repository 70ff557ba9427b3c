package mobility

import (
	"math"
	"testing"

	"manetsim/world"
)

// These tests cover what Chau (2012) asks of the models.

var chauField = world.Rect{Max: world.Vec{X: 2400, Y: 1800}}

func chauLegs(c Config, from world.Vec, count int) []world.Leg {
	mover, legs := c.NewMover(from, chauField, world.NewStream(1, "test", 0)), make([]world.Leg, count)
	var start world.Time
	for i := range legs {
		legs[i] = mover.Next(from, start)
		from, start = legs[i].At(legs[i].End), legs[i].End
	}
	return legs
}

func TestGaussMarkovStepWorkedExample(t *testing.T) {
	speed, heading := autoregress(4, 3, 0.5, 1), autoregress(0.2, 0, 0.5, -0.5)
	m := gaussMarkov{offset: heading, goal: world.Vec{X: 1000}}
	if step := m.stepFrom(world.Vec{}, speed); step.Distance(world.Vec{X: 4.1262, Y: -1.4272}) > 1e-4 {
		t.Errorf("speed %v and heading %v give the step %v, want [4.1262, -1.4272]", speed, heading, step)
	}
}

func TestGaussMarkovSpeedHasItsMeanVarianceAndMemory(t *testing.T) {
	c := Defaults()
	c.Model, c.Speed = GaussMarkov, world.Constant[world.Speed](3)
	const count = 40000
	var mean, variance, covariance, last float64
	for _, leg := range chauLegs(c, world.Vec{X: 1200, Y: 900}, count) {
		excess := leg.Velocity.Length() - 3
		mean, variance, covariance, last = mean+excess/count, variance+excess*excess/count, covariance+excess*last/count, excess
	}
	if math.Abs(mean) > 0.03 || math.Abs(variance-1) > 0.03 || math.Abs(covariance-0.5) > 0.03 {
		t.Errorf("the mean is off by %v, the variance is %v and the autocovariance %v; want 0, 1 and 0.5", mean, variance, covariance)
	}
}

func TestWalkThatAvoidsTheBorderKeepsEachLegWhole(t *testing.T) {
	c := Defaults()
	c.Model, c.Border, c.Leg, c.Speed = RandomWalk, Avoid, world.Constant(300*world.Second), world.Uniform[world.Speed](1.5, 4.5)
	for _, leg := range chauLegs(c, world.Vec{X: 10, Y: 10}, 5000) {
		if span := leg.End - leg.Start; span != 0 && span != 300*world.Second || !chauField.Contains(leg.At(leg.End)) {
			t.Fatalf("a leg of %v ends at %v", span, leg.At(leg.End))
		}
	}
}

func TestLocalWaypointsFillTheirBoxAndNoMore(t *testing.T) {
	c := Defaults()
	c.Model, c.Local = RandomWaypoint, &world.Vec{X: 400, Y: 200}
	home := world.Vec{X: 100, Y: 900}
	visited := world.Rect{Min: home, Max: home}
	for _, leg := range chauLegs(c, home, 5000) {
		visited = visited.Include(leg.At(leg.End))
	}
	// The field cuts the box off at x = 0.
	if visited.Min.Distance(world.Vec{Y: 800}) > 1 || visited.Max.Distance(world.Vec{X: 300, Y: 1000}) > 1 {
		t.Errorf("the node visited %v, want [0, 800] to [300, 1000]", visited)
	}
}
