package predictors_test

import (
	"math"
	"testing"

	"manetsim/predictors"
	"manetsim/world"
)

const hour = 3600 * world.Second

// moverFunc makes a function a world.Mover.
type moverFunc func(from world.Vec, start world.Time) world.Leg

func (f moverFunc) Next(from world.Vec, start world.Time) world.Leg { return f(from, start) }

func drifting(velocity world.Vec) moverFunc {
	return func(from world.Vec, start world.Time) world.Leg {
		return world.Leg{From: from, Velocity: velocity, Start: start, End: world.Never}
	}
}

// wandering walks, rests and now and then jumps within a square.
func wandering(index int, side float64) moverFunc {
	random, area := world.NewStream(7, "wander", index), world.Rect{Max: world.Vec{X: side, Y: side}}
	return func(from world.Vec, start world.Time) world.Leg {
		switch random.Int(8) {
		case 0:
			return world.Stay(random.Point(area), start, start+world.Second)
		case 1:
			return world.Stay(from, start, start+world.Time(random.Int(3))*world.Second)
		}
		return world.Travel(from, random.Point(area), 20, start)
	}
}

func pair(a, b world.Mover, apart float64) (*world.World, *world.Space) {
	w := world.New(1, 10*world.Millisecond)
	space := world.NewSpace(w)
	space.Place(w.Spawn(), world.Vec{}, a)
	space.Place(w.Spawn(), world.Vec{X: apart}, b)
	return w, space
}

func following(b predictors.Breaks) predictors.Breaks {
	b.Follow(0)
	b.Follow(1)
	return b
}

func TestOracleNamesEveryBreakOfARandomWalk(t *testing.T) {
	w, space := pair(wandering(0, 400), wandering(1, 400), 10)
	oracle := following(predictors.NewOracle(space, 250, hour))
	breaks, linked, promised := 0, false, world.Time(0)
	for ; w.Now() < hour; w.Step(world.Never) {
		was := linked
		linked = space.Position(0).Distance(space.Position(1)) <= 250
		switch {
		case linked && !was:
			promised = oracle.Break(0, 1)
		case linked && promised > w.Now() && oracle.Break(1, 0) != promised:
			t.Fatalf("at %v the break moved from %v to %v", w.Now(), promised, oracle.Break(1, 0))
		case linked && promised < w.Now():
			t.Fatalf("at %v the link outlives its break, %v", w.Now(), promised)
		case was && !linked:
			breaks++
			if promised > w.Now() {
				t.Fatalf("the link broke at %v, before %v", w.Now(), promised)
			}
		}
	}
	if breaks < 50 {
		t.Errorf("only %d breaks were tried", breaks)
	}
}

func TestOracleEndsAnEndlessLinkWhereItStopsReading(t *testing.T) {
	_, space := pair(wandering(0, 100), wandering(1, 100), 10)
	if got := following(predictors.NewOracle(space, 250, hour)).Break(0, 1); got != 2*hour {
		t.Errorf("nodes that never part do so at %v, want the two lookaheads", got)
	}
	_, space = pair(nil, nil, 10)
	if got := following(predictors.NewOracle(space, 250, hour)).Break(0, 1); got != world.Never {
		t.Errorf("nodes at rest part at %v", got)
	}
}

func TestOracleFollowsANewFuture(t *testing.T) {
	_, space := pair(nil, drifting(world.Vec{X: 10}), 50)
	oracle := following(predictors.NewOracle(space, 250, hour))
	before := oracle.Break(0, 1)
	space.Place(0, world.Vec{}, drifting(world.Vec{X: -30}))
	oracle.Moved(0)
	if after := oracle.Break(0, 1); before != 20*world.Second || after != 5*world.Second {
		t.Errorf("the break went from %v to %v, want from 20s to 5s", before, after)
	}
}

func TestEveryPredictorIsRightAboutAStraightLine(t *testing.T) {
	for _, name := range []predictors.Name{predictors.LET, predictors.ConstantVelocity, predictors.ConstantAcceleration, predictors.Kalman, predictors.Perfect} {
		w, space := pair(drifting(world.Vec{Y: -4}), drifting(world.Vec{Y: 6}), 2000)
		config := predictors.DefaultEstimating()
		config.Predictor = name
		breaks := following(config.NewBreaks(w, space, 4000, hour))
		for w.Now() < 3500*world.Millisecond {
			w.Step(world.Never)
		}
		if got := breaks.Break(0, 1).Seconds(); math.Abs(got-346.410) > 0.001 {
			t.Errorf("%s: the link breaks at %v s, want 346.410", name, got)
		}
		if path := breaks.Path(1, 10*world.Second); path[len(path)-1].Distance(world.Vec{X: 2000, Y: 81}) > 1e-6 {
			t.Errorf("%s: the path ends at %v, want [2000, 81]", name, path[len(path)-1])
		}
	}
}

// Two errors of σ along the line of travel shift a break by σ√2 over the speed.
func TestNoiseBlursABreakAndKalmanSharpensIt(t *testing.T) {
	deviationS := func(name predictors.Name) float64 {
		w, space := pair(nil, drifting(world.Vec{X: 10}), 0)
		config := predictors.DefaultEstimating()
		config.Predictor, config.Noise, config.KalmanProcess = name, 20, 1e-9
		breaks := following(config.NewBreaks(w, space, 10000, hour))
		squares := 0.0
		for second := range 900 {
			for w.Now() <= world.Time(second)*world.Second {
				w.Step(world.Never)
			}
			missS := breaks.Break(0, 1).Seconds() - 1000
			if second >= 400 {
				squares += missS * missS
			}
		}
		return math.Sqrt(squares / 500)
	}
	let, kalman := deviationS(predictors.LET), deviationS(predictors.Kalman)
	if want := 2 * math.Sqrt2; math.Abs(let-want) > 0.1*want || kalman > let/3 {
		t.Errorf("let is off by %.2f s and kalman by %.2f s, want %.2f s and far less", let, kalman, want)
	}
}
