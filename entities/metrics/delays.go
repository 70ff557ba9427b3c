package metrics

import (
	"math/bits"

	"manetsim/world"
)

// delayHistogram gives percentiles in memory that does not grow with the number of packets. Each
// doubling of the delay is cut into 1,024 equal bins, so a percentile is within 0.05% of the true one.
type delayHistogram struct {
	octaves [64 - binBits][]int64 // each is made when first needed
	count   int64
}

const binBits = 10

func (h *delayHistogram) add(delay world.Time) {
	// Octave 0 holds the delays below 1,024 ns, and octave k those with k more bits.
	octave := bits.Len64(uint64(delay) >> binBits)
	if h.octaves[octave] == nil {
		h.octaves[octave] = make([]int64, 1<<binBits)
	}
	h.octaves[octave][delay>>max(octave-1, 0)&(1<<binBits-1)]++
	h.count++
}

// percentileS returns the least delay that the given share of the packets, in per cent, do not exceed.
func (h *delayHistogram) percentileS(percent int64) *float64 {
	rank := (h.count*percent + 99) / 100
	for octave, bins := range h.octaves {
		for bin, count := range bins {
			rank -= count
			if rank > 0 {
				continue
			}
			if octave == 0 {
				return new(world.Time(bin).Seconds())
			}
			width := world.Time(1) << (octave - 1)
			return new((world.Time(1<<binBits+bin)*width + width/2).Seconds())
		}
	}
	return nil
}

// jitter sums how much the delay differs between packets of one flow that arrive one after the other.
// That difference is D in RFC 3550, 6.4.1, whose running average is replaced here by the mean.
type jitter struct {
	totalS float64
	pairs  int64
}

func (j *jitter) add(delay, before world.Time) {
	j.totalS += max(delay-before, before-delay).Seconds()
	j.pairs++
}

func (j *jitter) meanS() *float64 { return ratio(j.totalS, j.pairs) }
