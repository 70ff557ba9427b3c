// Package pathloss is how a signal fades with distance.
package pathloss

import (
	"math"

	"manetsim/world"
)

// Law is one way of fading. The zero value is a disc, in which nothing fades.
type Law struct {
	friis               float64 // gain times distance squared
	perCrossoverSquared float64 // 0 if there is no crossover
}

// New returns Friis's law, with two-ray ground reflection beyond the crossover if that is wanted.
func New(frequencyHz float64, antennaHeight world.Metres, twoRay bool) Law {
	const lightSpeed = 299792458
	scale := lightSpeed / frequencyHz / (4 * math.Pi)
	law := Law{friis: scale * scale}
	if twoRay {
		crossover := float64(antennaHeight*antennaHeight) / scale
		law.perCrossoverSquared = 1 / (crossover * crossover)
	}
	return law
}

// Fades reports whether the law is not a disc.
func (l *Law) Fades() bool { return l.friis != 0 }

// Loss is radiated over received power, but for a constant factor. The law must fade.
func (l *Law) Loss(squaredDistance float64) float64 {
	squared := larger(squaredDistance, l.friis) // nobody receives more than was radiated
	return larger(squared, squared*squared*l.perCrossoverSquared)
}

// larger is max for numbers that are not negative, without a branch or the care that max takes over NaN.
func larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// DistanceAt returns where received over radiated power has fallen to gain.
func (l *Law) DistanceAt(gain float64) world.Metres {
	squared := l.friis / gain
	if squared*l.perCrossoverSquared > 1 {
		squared = math.Sqrt(squared / l.perCrossoverSquared)
	}
	return world.Metres(math.Sqrt(squared))
}
