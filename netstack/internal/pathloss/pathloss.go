// Package pathloss is how a signal weakens with distance.
//
// A loss here is radiated over received power, but for a constant factor: in free space it is the
// squared distance. Law.Gain gives the true ratio.
package pathloss

import (
	"math"

	"manetsim/netstack/internal/curve"
	"manetsim/world"
	"manetsim/world/portable"
)

// Law is one law of propagation. The zero value is a disc: its losses only tell what is in range.
type Law struct {
	friis               float64 // gain times loss
	leastSquared        float64 // nearer than this, the loss falls no further
	perCrossoverSquared float64 // of two-ray ground reflection; otherwise 0
	exponent            float64 // of the log-distance law; otherwise 0
	table               *curve.Curve
}

// freeSpace returns Friis's law.
func freeSpace(frequencyHz float64) Law {
	scale := wavelengthOver4Pi(frequencyHz)
	return Law{friis: scale * scale, leastSquared: scale * scale} // nobody receives more than was radiated
}

// twoRay returns Friis's law up to the crossover distance, and the fourth power beyond it.
func twoRay(frequencyHz float64, antennaHeight world.Metres) Law {
	law := freeSpace(frequencyHz)
	crossover := float64(antennaHeight*antennaHeight) / wavelengthOver4Pi(frequencyHz)
	law.perCrossoverSquared = 1 / (crossover * crossover)
	return law
}

// logDistance returns the law that has Friis's loss at a reference distance, and an exponent beyond it.
func logDistance(frequencyHz, exponent float64, reference world.Metres) Law {
	law := freeSpace(frequencyHz)
	law.leastSquared, law.exponent = max(law.leastSquared, float64(reference*reference)), exponent
	return law
}

func wavelengthOver4Pi(frequencyHz float64) float64 {
	const lightSpeed = 299792458
	return lightSpeed / frequencyHz / (4 * math.Pi)
}

// Tabulated returns the law in a form that is quick enough for every frame.
func (l Law) Tabulated() Law {
	if l.exponent != 0 {
		l.table = curve.New(-16, 56, l.logDistanceLoss) // from 4 mm to past any field
	}
	return l
}

// Fades reports whether the law is not a disc.
func (l *Law) Fades() bool { return l.friis != 0 }

// LeastExponent returns the power of distance by which the loss grows where it grows most slowly.
func (l *Law) LeastExponent() float64 {
	if l.exponent != 0 {
		return l.exponent
	}
	return 2
}

// Heights is the effect of two antennas on the two-ray law. It is 1 if both have the law's own height.
type Heights float64

// HeightOf returns one antenna's factor of Heights.
func HeightOf(own, usual world.Metres) Heights {
	if own == usual {
		return 1
	}
	return Heights((usual / own) * (usual / own))
}

// Loss returns the loss over a distance.
func (l *Law) Loss(squaredDistance float64, heights Heights) float64 {
	switch {
	case l.exponent == 0:
		return l.GroundLoss(squaredDistance, heights)
	case l.table != nil:
		return l.table.At(squaredDistance)
	}
	return l.logDistanceLoss(squaredDistance)
}

// LogDistanceLosses turns squared distances into losses, in place. The law must be Tabulated.
func (l *Law) LogDistanceLosses(squaredDistances []float64) {
	table := *l.table
	for i, squared := range squaredDistances {
		squaredDistances[i] = table.At(squared)
	}
}

// IsLogDistance reports whether GroundLoss does not apply.
func (l *Law) IsLogDistance() bool { return l.exponent != 0 }

// GroundLoss is Loss for every law but log-distance. It is small enough to be inlined.
func (l *Law) GroundLoss(squaredDistance float64, heights Heights) float64 {
	squared := larger(squaredDistance, l.leastSquared)
	return larger(squared, squared*squared*(l.perCrossoverSquared*float64(heights)))
}

// GroundTerms returns the two constants of GroundLoss.
func (l *Law) GroundTerms() (leastSquared, perCrossoverSquared float64) {
	return l.leastSquared, l.perCrossoverSquared
}

func (l *Law) logDistanceLoss(squaredDistance float64) float64 {
	return l.leastSquared * portable.Pow(max(squaredDistance/l.leastSquared, 1), l.exponent/2)
}

// larger is max for numbers that are not negative, without a branch or the care that max takes over NaN.
func larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// Gain turns a loss into received over radiated power, and that back into a loss. On a disc, which
// has no powers, it is simply the inverse.
func (l *Law) Gain(loss float64) float64 {
	if !l.Fades() {
		return 1 / loss
	}
	return l.friis / loss
}

// DistanceAt returns where the loss is reached.
func (l *Law) DistanceAt(loss float64, heights Heights) world.Metres {
	squared, perCrossoverSquared := loss, l.perCrossoverSquared*float64(heights)
	switch {
	case l.exponent != 0:
		squared = l.leastSquared * portable.Pow(loss/l.leastSquared, 2/l.exponent)
	case squared*perCrossoverSquared > 1:
		squared = math.Sqrt(squared / perCrossoverSquared)
	}
	return world.Metres(math.Sqrt(squared))
}

// Of returns the law that a level's radio names.
func Of(model string, frequencyHz float64, antennaHeight world.Metres, exponent float64, reference world.Metres) Law {
	switch model {
	case "disc":
		return Law{}
	case "two-ray":
		return twoRay(frequencyHz, antennaHeight)
	case "log-distance":
		return logDistance(frequencyHz, exponent, reference)
	}
	return freeSpace(frequencyHz)
}
