package energy

import "manetsim/world"

// drainMeter keeps a moving average of how fast a battery empties. The thesis calls it AEDR.
type drainMeter struct {
	period world.Time
	weight float64 // of the newest sample

	used world.Joules // at the time of the last sample
	rate world.Watts
}

// sample is called once in each period with the energy used so far. It does not read the battery's
// level, because a command can lower that without any drain.
func (m *drainMeter) sample(used world.Joules) {
	rate := float64(m.weight*float64(used-m.used)/m.period.Seconds()) + float64((1-m.weight)*float64(m.rate))
	const negligible = 1e-30 // an idle node's rate would become a denormal number, and those are slow
	if rate < negligible {
		rate = 0
	}
	m.used, m.rate = used, world.Watts(rate)
}

// need returns the energy that a span of time takes at the present rate.
func (m *drainMeter) need(span world.Time) world.Joules { return m.rate.Over(span) }

// lifetime returns how long some energy lasts at the present rate, up to world.Never.
func (m *drainMeter) lifetime(left world.Joules) world.Time {
	if m.rate == 0 {
		return world.Never
	}
	return world.Seconds(float64(left) / float64(m.rate))
}
