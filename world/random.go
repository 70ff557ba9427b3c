package world

import (
	"hash/fnv"
	"math"
	"math/bits"
	"math/rand/v2"

	"manetsim/world/portable"
)

// Stream is one sequence of random numbers, the same on every machine.
type Stream struct{ source rand.PCG }

// NewStream returns the stream that a seed gives to one purpose and one index, usually a node.
// Streams that differ in any of the three are unrelated, so drawing from one never moves another.
func NewStream(seed uint64, purpose string, index int) Stream {
	name := fnv.New64a()
	_, _ = name.Write([]byte(purpose)) // a hash never fails to write
	key := splitMix64(splitMix64(splitMix64(seed)^name.Sum64()) ^ uint64(index))
	var s Stream
	s.source.Seed(key, splitMix64(key))
	return s
}

// splitMix64 is the SplitMix64 step (Steele, Lea and Flood, 2014).
func splitMix64(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Float returns a uniform number in [0, 1).
func (s *Stream) Float() float64 { return float64(float64(s.source.Uint64()>>11) / (1 << 53)) }

// Int returns a uniform integer in [0, n). The bias is below n in 2^64.
func (s *Stream) Int(n int) int { return int(s.below(uint64(n))) }

// Time returns a uniform span in [0, limit), or 0 if limit is 0.
func (s *Stream) Time(limit Time) Time { return Time(s.below(uint64(limit))) }

func (s *Stream) below(n uint64) uint64 {
	high, _ := bits.Mul64(s.source.Uint64(), n)
	return high
}

// Uniform returns a uniform number in [low, high).
func (s *Stream) Uniform(low, high float64) float64 { return low + float64((high-low)*s.Float()) }

// Exponential returns an exponentially distributed number with the given mean.
func (s *Stream) Exponential(mean float64) float64 {
	return float64(-mean * portable.Log(1-s.Float()))
}

// Normal returns a normally distributed number, by the Box-Muller transform.
func (s *Stream) Normal(mean, deviation float64) float64 {
	radius := math.Sqrt(s.Exponential(2))
	return mean + float64(deviation*radius*s.Direction().X)
}

// Direction returns a unit vector with a uniform heading.
func (s *Stream) Direction() Vec {
	sin, cos := portable.Sincos(s.Uniform(0, 2*math.Pi))
	return Vec{cos, sin}
}

// Point returns a uniform point of an area.
func (s *Stream) Point(area Rect) Vec {
	return Vec{s.Uniform(area.Min.X, area.Max.X), s.Uniform(area.Min.Y, area.Max.Y)}
}
