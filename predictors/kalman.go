package predictors

import "manetsim/world"

// kalman is the linear filter (Kalman, 1960) of position and velocity, observing position alone.
// The two axes have the same model and the same fix times, so they share one covariance.
type kalman struct {
	process, variance float64 // q and R

	state      Motion
	pp, pv, vv float64 // the covariance of position and velocity
	at         world.Time
	fixes      int // counted up to 2
}

func (k *kalman) Observe(at world.Time, fix Motion) {
	step := at - k.at
	switch k.fixes {
	case 0:
		k.state, k.fixes = Motion{Position: fix.Position}, 1
	case 1:
		k.start(fix.Position, step.Seconds())
		k.fixes = 2
	default:
		k.predict(step)
		k.correct(fix.Position)
	}
	k.at = at
}

// start takes the velocity from the first two positions, which gives the first covariance too.
func (k *kalman) start(position world.Vec, s float64) {
	k.state = Motion{position, position.Sub(k.state.Position).Scale(1 / s)}
	k.pp, k.pv, k.vv = k.variance, k.variance/s, 2*k.variance/(s*s)
}

// predict is x = Fx and P = FPF' + Q, for an acceleration that is white noise.
func (k *kalman) predict(step world.Time) {
	s := step.Seconds()
	k.state.Position = k.state.after(step)
	k.pp += float64(2*s*k.pv) + float64(s*s*k.vv) + float64(k.process*s*s*s/3)
	k.pv += float64(s*k.vv) + float64(k.process*s*s/2)
	k.vv += float64(k.process * s)
}

// correct is x = x + K(z - Hx) and P = (I - KH)P.
func (k *kalman) correct(position world.Vec) {
	total := k.pp + k.variance
	positionGain, velocityGain := k.pp/total, k.pv/total
	innovation := position.Sub(k.state.Position)
	k.state = k.state.add(Motion{innovation.Scale(positionGain), innovation.Scale(velocityGain)})
	k.pp, k.pv, k.vv = float64(positionGain*k.variance), float64(velocityGain*k.variance), k.vv-float64(velocityGain*k.pv)
}

func (k *kalman) Forecast(ahead world.Time) world.Vec { return k.state.after(ahead) }
func (k *kalman) estimate() Motion                    { return k.state }
