// Package predictors says where a node will be and when a link will break, and measures how wrong
// that was. The predictors and the measures are those of Chau (2012); see docs/protocols/prediction.md.
package predictors

import (
	"slices"
	"strings"

	"manetsim/world"
)

// Name picks a predictor: one of the constants, or "lib:NAME" for a Library.
type Name string

// The built-in predictors.
const (
	ConstantVelocity     Name = "constant-velocity"
	ConstantAcceleration Name = "constant-acceleration"
	Kalman               Name = "kalman"
	Markov               Name = "markov"  // predicts links one step ahead, so it can be scored but gives no time of a break
	LET                  Name = "let"     // Link Expiration Time, which predicts only breaks
	Perfect              Name = "perfect" // the oracle, which predicts only breaks
	All                  Name = "all"     // every predictor that can be scored
)

const libraryPrefix = "lib:"

// Library returns the name of the library that the predictor is in, if it is in one.
func (n Name) Library() (name string, needed bool) {
	return strings.CutPrefix(string(n), libraryPrefix)
}

// UnmarshalText ignores case and the spaces around a name.
func (n *Name) UnmarshalText(text []byte) error {
	*n = Name(strings.ToLower(strings.TrimSpace(string(text))))
	return nil
}

// MarshalText writes the name.
func (n Name) MarshalText() ([]byte, error) { return []byte(n), nil }

// among reports a name that is neither one of some built-in predictors nor a library's.
func (n Name) among(builtin ...Name) error {
	if library, needed := n.Library(); needed && validLibraryName(library) || slices.Contains(builtin, n) {
		return nil
	}
	var choices []string
	for _, name := range builtin {
		choices = append(choices, string(name))
	}
	return world.BadSetting("predictor", "%q is not one of %s or lib:NAME", n, strings.Join(choices, ", "))
}

// Sensing is how well nodes know their own movement, and what the Kalman filter assumes of it.
type Sensing struct {
	Noise          world.Metres `toml:"noise" min:"0" max:"1e6" doc:"The standard deviation of the GPS error in each coordinate of a position. The error is drawn again for each fix"`
	VelocityNoise  world.Speed  `toml:"velocity_noise" min:"0" max:"1e5" doc:"The standard deviation of the GPS error in each coordinate of a velocity. The predictor kalman does not read velocities"`
	KalmanProcess  float64      `toml:"kalman_q" unit:"m²/s³" min:"1e-9" max:"1e9" doc:"The process noise of the Kalman filter. The larger it is, the sooner the filter follows a turn"`
	KalmanVariance float64      `toml:"kalman_r" unit:"m²" min:"1e-9" max:"1e12" doc:"The variance that the Kalman filter assumes for a position. The square of noise is added to it"`
}

// defaultSensing has exact fixes, and Chau's tuning of the filter.
func defaultSensing() Sensing { return Sensing{KalmanProcess: 0.2, KalmanVariance: 0.2} }

// Motion is a position and a velocity.
type Motion struct{ Position, Velocity world.Vec }

func (m Motion) add(other Motion) Motion {
	return Motion{m.Position.Add(other.Position), m.Velocity.Add(other.Velocity)}
}

func (m Motion) after(span world.Time) world.Vec {
	return m.Position.Add(m.Velocity.Scale(span.Seconds()))
}

func motionOf(space *world.Space, e world.Entity) Motion {
	return Motion{space.Position(e), space.Velocity(e)}
}

// drawError returns the error of one fix. It always takes four numbers if it takes any, so that
// changing one noise leaves the other's draws as they were.
func (s *Sensing) drawError(random *world.Stream) Motion {
	if s.Noise == 0 && s.VelocityNoise == 0 {
		return Motion{}
	}
	draw := func(deviation float64) world.Vec {
		return world.Vec{X: random.Normal(0, deviation), Y: random.Normal(0, deviation)}
	}
	return Motion{draw(float64(s.Noise)), draw(float64(s.VelocityNoise))}
}

// errorStream returns the stream of a node's GPS errors.
func errorStream(w *world.World, e world.Entity) world.Stream { return w.Stream("gps", int(e)) }
