package radio

import (
	"math"

	"manetsim/world"
	"manetsim/world/portable"
)

// Decibels is a ratio of powers on the logarithmic scale.
type Decibels float64

// Unit names the unit in listings.
func (Decibels) Unit() string { return "dB" }

// Ratio returns the plain ratio: 10 dB is 10, and 20 dB is 100.
func (d Decibels) Ratio() float64 { return portable.Exp(float64(float64(d) * (math.Ln10 / 10))) }

// Wall weakens every frame whose straight path crosses it.
type Wall struct {
	From world.Vec `toml:"from" required:"true" unit:"m" min:"-1e8" max:"1e8" doc:"[x, y] of one end"`
	To   world.Vec `toml:"to" required:"true" unit:"m" min:"-1e8" max:"1e8" doc:"[x, y] of the other end"`
	Loss *Decibels `toml:"loss_db" min:"0" max:"300" doc:"The loss of a frame that crosses the wall. If you leave it out, no frame passes"`
}

// Validate reports a wall that has no length.
func (w *Wall) Validate() error {
	if w.From == w.To {
		return world.BadSetting("to", "is the same point as from")
	}
	return nil
}
