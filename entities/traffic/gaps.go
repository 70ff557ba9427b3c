package traffic

import (
	"math"

	"manetsim/world"
	"manetsim/world/portable"
)

// The defaults of a source that sends bursts. They are ns-2's.
const (
	defaultPeriod = 500 * world.Millisecond
	defaultShape  = 1.5
)

// drawGap returns the time to the next message.
func (f *flow) drawGap() world.Time {
	gap := f.meanGap()
	switch {
	case f.Kind == Poisson:
		return world.Seconds(f.random.Exponential(gap.Seconds()))
	case f.sendsBursts():
		return min(gap+f.drawSilence(), world.Never)
	case f.Interval != nil:
		return f.Interval.Draw(&f.random)
	}
	return gap
}

func (c *Config) sendsBursts() bool { return c.Kind == Exponential || c.Kind == Pareto }

// drawSilence returns 0 within a burst. A source begins with a silence, and a burst is a whole number of messages.
func (f *flow) drawSilence() (silence world.Time) {
	if f.leftInBurst == 0 {
		messages := math.Round(f.drawPeriod(f.meanBurstMessages()))
		f.leftInBurst = int(min(max(messages, 1), math.MaxInt32))
		silence = world.Seconds(f.drawPeriod(valueOr(f.OffTime, defaultPeriod).Seconds()))
	}
	f.leftInBurst--
	return silence
}

func (c *Config) meanBurstMessages() float64 {
	return float64(valueOr(c.OnTime, defaultPeriod)) / float64(c.meanGap())
}

func (f *flow) drawPeriod(mean float64) float64 {
	if f.Kind == Exponential {
		return f.random.Exponential(mean)
	}
	// The logarithm of a Pareto variable is exponential.
	shape := valueOr(f.Shape, defaultShape)
	least := mean * (shape - 1) / shape
	return float64(least * portable.Exp(f.random.Exponential(1/shape)))
}

// longRunGap returns about the mean time between messages, silences included.
func (c *Config) longRunGap() world.Time {
	if c.sendsBursts() {
		return c.meanGap() + valueOr(c.OffTime, defaultPeriod).Scale(1/max(c.meanBurstMessages(), 1))
	}
	return c.meanGap()
}
