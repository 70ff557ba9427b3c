package predictors

import "manetsim/world"

// Tracker follows one node from its fixes.
type Tracker interface {
	// Observe takes a fix, which is later than the one before.
	Observe(at world.Time, fix Motion)
	// Forecast returns where the node will be some time after its latest fix. It changes nothing.
	Forecast(ahead world.Time) world.Vec
}

// newTracker returns a tracker that has seen nothing, or nil for a predictor that follows no node.
func newTracker(name Name, sensing *Sensing, library *Library) Tracker {
	switch name {
	case ConstantVelocity:
		return &constantVelocity{}
	case ConstantAcceleration:
		return &constantAcceleration{}
	case Kalman:
		return &kalman{process: sensing.KalmanProcess, variance: sensing.KalmanVariance + float64(sensing.Noise*sensing.Noise)}
	}
	if _, needed := name.Library(); needed {
		return library.follow(sensing.Noise)
	}
	return nil
}

// linearTracker is a tracker whose forecasts lie on one line, so that a break needs no search.
type linearTracker interface{ estimate() Motion }

// constantVelocity carries the latest fix on in a straight line.
type constantVelocity struct{ latest Motion }

func (t *constantVelocity) Observe(_ world.Time, fix Motion)    { t.latest = fix }
func (t *constantVelocity) Forecast(ahead world.Time) world.Vec { return t.latest.after(ahead) }
func (t *constantVelocity) estimate() Motion                    { return t.latest }

// constantAcceleration also carries on the change of velocity between the last two fixes.
type constantAcceleration struct {
	latest       Motion
	at           world.Time
	acceleration world.Vec
	started      bool
}

func (t *constantAcceleration) Observe(at world.Time, fix Motion) {
	if t.started {
		t.acceleration = fix.Velocity.Sub(t.latest.Velocity).Scale(1 / (at - t.at).Seconds())
	}
	t.latest, t.at, t.started = fix, at, true
}

func (t *constantAcceleration) Forecast(ahead world.Time) world.Vec {
	s := ahead.Seconds()
	return t.latest.after(ahead).Add(t.acceleration.Scale(s * s / 2))
}
