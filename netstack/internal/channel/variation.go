package channel

import (
	"math"

	"manetsim/netstack/internal/curve"
	"manetsim/netstack/radio"
	"manetsim/world"
	"manetsim/world/portable"
)

// addVariation sets up the shadowing and the fading that the level asks for.
func (c *Channel) addVariation(w *world.World) {
	var shadow, fading *levels
	switch c.config.Fading {
	case radio.Rayleigh:
		fading = nakagami(1)
	case radio.Nakagami:
		fading = nakagami(c.config.NakagamiM)
	case radio.Rician:
		fading = rician(c.config.RicianK)
	}
	if c.config.Shadowing > 0 {
		shadow = logNormal(c.config.Shadowing)
	}
	c.overall = newVariation(combined(shadow, fading))
	if c.overall == nil {
		return
	}
	c.perFrame = c.overall
	if shadow != nil && c.config.ShadowingDistance > 0 {
		c.perFrame = newVariation(fading)
		c.perLink = newShadowing(c.config.Shadowing, c.config.ShadowingDistance, seedFor(w, "shadowing"))
	}
	c.greatestGain = c.overall.levels.cutOffGain(c.Law.LeastExponent())
}

func seedFor(w *world.World, purpose string) uint64 {
	stream := w.Stream(purpose, 0)
	return uint64(stream.Time(world.Never))
}

// mix makes random bits from a key and a number, with the finaliser of SplitMix64 (Steele, Lea and
// Flood, 2014). Unlike a stream's draws, these do not depend on which others were made before.
func mix(key, number uint64) uint64 {
	x := key + (number+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// quantiles turns random bits into a draw from a distribution. It has a curve for each half, so that
// both tails are finely resolved.
type quantiles [2]*curve.Curve

func newQuantiles(l *levels, value func(radio.Decibels) float64) quantiles {
	const rarest = -24 // as a power of two
	return quantiles{
		curve.New(rarest, -1, func(chance float64) float64 { return value(l.exceededWith(chance)) }),
		curve.New(rarest, -1, func(chance float64) float64 { return value(l.exceededWith(1 - chance)) }),
	}
}

func (q *quantiles) at(bits uint64) float64 {
	return q[bits&1].At(float64(int64(bits>>11)) * (1.0 / (1 << 54)))
}

// variation is a random gain.
type variation struct {
	levels *levels
	losses quantiles // of the gain's inverse
}

func newVariation(l *levels) *variation {
	if l == nil {
		return nil
	}
	return &variation{l, newQuantiles(l, func(gain radio.Decibels) float64 { return (-gain).Ratio() })}
}

// chanceOfGain returns the chance of at least some gain. A nil variation always has the gain 1.
func (v *variation) chanceOfGain(gain float64) float64 {
	switch {
	case v != nil:
		return v.levels.chanceAbove(radio.Decibels(portable.Log(gain) * (10 / math.Ln10)))
	case gain <= 1:
		return 1
	}
	return 0
}
