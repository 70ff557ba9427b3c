package predictors

import (
	"math"
	"slices"
	"testing"

	"manetsim/world"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func atX(x float64) Motion { return Motion{Position: world.Vec{X: x}} }

func TestLinkExpirationFollowsItsFormula(t *testing.T) {
	for _, c := range []struct{ x, vx, vy, wantS float64 }{
		{2000, 10, 0, 200}, {2000, -10, 0, 600}, {2000, 0, 10, 346.410}, {2000, 0, 0, world.Never.Seconds()},
		{4100, 10, 0, -10}, {4100, -10, 0, 0}, {4100, 0, 10, 0}, {4100, 0, 0, 0},
	} {
		other := Motion{world.Vec{X: c.x}, world.Vec{X: c.vx, Y: c.vy}}
		near(t, "the lifetime", LinkExpiration(Motion{}, other, 4000).Seconds(), c.wantS, 0.001)
		near(t, "the lifetime seen from the other end", LinkExpiration(other, Motion{}, 4000).Seconds(), c.wantS, 0.001)
	}
}

func TestLinkErrorsAreJaccardDistances(t *testing.T) {
	const a, b, c, d = 0, 1, 2, 3
	before := graph{linkOf(a, b), linkOf(a, c), linkOf(b, c)}
	actual := graph{linkOf(a, b), linkOf(b, c), linkOf(c, d)}
	predicted := graph{linkOf(a, b), linkOf(a, d), linkOf(b, c)}
	if state, change := linkErrors(before, actual, predicted); state != 1.0/2 || change != 2.0/3 {
		t.Errorf("IPLS %v and IPLC %v, want 1/2 and 2/3", state, change)
	}
	if state, change := linkErrors(nil, nil, nil); state != 0 || change != 0 {
		t.Errorf("with no links IPLS is %v and IPLC %v, want 0", state, change)
	}
}

func TestGraphHasEveryPairWithinReach(t *testing.T) {
	random := world.NewStream(1, "test", 0)
	positions := []nodePosition{{0, world.Vec{}}, {1, world.Vec{X: 300}}} // exactly at the limit
	for node := range world.Entity(60) {
		positions = append(positions, nodePosition{node + 2, random.Point(world.Rect{Max: world.Vec{X: 1500, Y: 900}})})
	}
	var want graph
	for i, a := range positions {
		for _, b := range positions[i+1:] {
			if math.Hypot(a.at.X-b.at.X, a.at.Y-b.at.Y) <= 300 {
				want = append(want, linkOf(a.node, b.node))
			}
		}
	}
	if got := graphOf(positions, 300); !slices.Equal(got, want) {
		t.Errorf("got %d links, want %d", len(got), len(want))
	}
}

func TestKalmanWorkedExample(t *testing.T) {
	sensing := defaultSensing()
	k := newTracker(Kalman, &sensing, nil)
	k.Observe(0, atX(0))
	k.Observe(world.Second, atX(3))
	near(t, "the first forecast", k.Forecast(world.Second).X, 6, 1e-9)
	k.Observe(2*world.Second, atX(7))
	near(t, "the position", k.(linearTracker).estimate().Position.X, 6.8421, 1e-4)
	near(t, "the velocity", k.(linearTracker).estimate().Velocity.X, 3.5526, 1e-4)
	near(t, "the next forecast", k.Forecast(world.Second).X, 10.3947, 1e-4)
}

// In the steady state the gains α and βS obey β² = (1-α)qS³/R and α = sqrt(2β + β²/12) - β/2
// (Bar-Shalom, Li and Kirubarajan, 2001, section 6.5).
func TestKalmanSettlesOnTheKnownGains(t *testing.T) {
	const q, r, s = 0.2, 50.0, 3.0
	k, at := &kalman{process: q, variance: r}, world.Time(0)
	for ; at < 600*world.Second; at += world.Seconds(s) {
		k.Observe(at, atX(0))
	}
	k.Observe(at, atX(1))
	alpha, beta := k.state.Position.X, k.state.Velocity.X*s
	near(t, "β²", beta*beta, (1-alpha)*q*s*s*s/r, 1e-9)
	near(t, "α", alpha, math.Sqrt(2*beta+beta*beta/12)-beta/2, 1e-9)
}

func TestConstantAccelerationIsExactOnAParabola(t *testing.T) {
	tracker := newTracker(ConstantAcceleration, nil, nil)
	for _, s := range []float64{1, 3} { // x = 5 + 2t + 2t²
		tracker.Observe(world.Seconds(s), Motion{world.Vec{X: 5 + 2*s + 2*s*s}, world.Vec{X: 2 + 4*s}})
	}
	near(t, "x at 10 s", tracker.Forecast(7*world.Second).X, 225, 1e-9)
}

func TestMarkovCountsTransitions(t *testing.T) {
	var chain markovChain
	states, sequence := map[byte]graph{'C': {linkOf(0, 1)}}, "DDDCCDDDDC"
	for i := range len(sequence) - 1 {
		chain.learn(states[sequence[i]], states[sequence[i+1]], 2)
	}
	if want := (markovChain{connected: 2, broke: 1, apart: 7, formed: 2}); chain != want {
		t.Errorf("counted %+v, want pCD = 1/2 and pDC = 2/7", chain)
	}
}

func TestMarkovPredictsTheLikelierState(t *testing.T) {
	now := graph{linkOf(0, 1)}
	for _, c := range []struct {
		broke, formed int64 // of 10
		want          graph
	}{
		{5, 5, now}, {6, 0, nil},
		{0, 6, graph{linkOf(0, 1), linkOf(0, 2), linkOf(1, 2)}}, {6, 6, graph{linkOf(0, 2), linkOf(1, 2)}},
	} {
		chain := markovChain{10, c.broke, 10, c.formed}
		if got := chain.predict(now, []world.Entity{0, 1, 2}); !slices.Equal(got, c.want) {
			t.Errorf("%+v predicts %v, want %v", chain, got, c.want)
		}
	}
}

func TestSearchFindsWhereACurveLeaves(t *testing.T) {
	falling := func(ahead world.Time) world.Vec { return world.Vec{X: 50 + ahead.Seconds()*ahead.Seconds()/10} }
	near(t, "the exit", searchExit(falling, 250, 3600*world.Second).Seconds(), math.Sqrt(2000), 0.005)
	if got := searchExit(falling, 1e9, 3600*world.Second); got != world.Never {
		t.Errorf("an exit beyond the lookahead is %v, want never", got)
	}
}
