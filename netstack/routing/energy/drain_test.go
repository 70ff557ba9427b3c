package energy

import (
	"math"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/world"
)

// The expected values follow from the thesis's two formulas for EDR and AEDR.
func TestDrainRateAndLifetime(t *testing.T) {
	sq, mdr := sqDefaults(netstack.Standard).(*sqParameters), mdrDefaults(netstack.Standard).(*mdrParameters)
	for _, c := range []struct {
		period    world.Time
		weight    float64
		levels    []world.Joules
		rates     []world.Watts
		lifetimeS float64
	}{
		{sq.SamplePeriod, sq.SampleWeight, []world.Joules{49.98, 49.94, 49.93}, []world.Watts{0.1, 0.25, 0.175}, 285.31},
		{mdr.SamplePeriod, mdr.SampleWeight, []world.Joules{49.4, 48.2}, []world.Watts{0.07, 0.161}, 299.38},
		{mdr.SamplePeriod, 0.3, []world.Joules{49.4, 48.2}, []world.Watts{0.03, 0.081}, 595.06},
	} {
		m := drainMeter{period: c.period, weight: c.weight}
		if got := m.lifetime(50); got != world.Never {
			t.Errorf("before any sample the lifetime is %v", got)
		}
		for i, level := range c.levels {
			m.sample(50 - level)
			if math.Abs(float64(m.rate-c.rates[i])) > 1e-9 {
				t.Errorf("at %v J the rate is %v W, want %v W", level, m.rate, c.rates[i])
			}
		}
		if got := m.lifetime(50 - m.used); math.Abs(got.Seconds()-c.lifetimeS) > 0.005 {
			t.Errorf("the lifetime is %v, want %v s", got, c.lifetimeS)
		}
	}
}

func TestSettingABatteryIsNoDrain(t *testing.T) {
	r := start(t, "sq-aodv", lanes(999, 600, 500)).Until(10)
	for _, node := range []netstack.NodeID{1, 2, 3} { // 2 had none
		setBattery(r, node, 20)
	}
	if warnings := r.Until(28).Sent("rcr"); len(warnings) > 0 {
		t.Errorf("node %d warned at %v, and it lasts to 30 s", warnings[0].Node, warnings[0].At)
	}
}

func TestThresholds(t *testing.T) {
	p, drain := sqDefaults(netstack.Standard).(*sqParameters), &drainMeter{rate: 0.25}
	for _, c := range []struct {
		left     world.Joules
		duration world.Time
		want     bool
	}{{25, 99 * world.Second, true}, {25, 100 * world.Second, false}, {1.3, world.Never, true}, {1.25, world.Never, false}} {
		if got := p.admits(c.left, drain, c.duration); got != c.want {
			t.Errorf("%v J admits a session of %v: %v", c.left, c.duration, got)
		}
	}
	if !p.draining(0.24, drain) || p.draining(0.25, drain) {
		t.Error("the warning should begin just below 0.25 J")
	}
}

// 512 bytes, 20 of IP and 28 of MAC at 1 Mb/s, after a preamble of 192 µs, take 4.672 ms.
func TestOneFrameCostsItsAirtime(t *testing.T) {
	r := start(t, "mdr", leveltest.Line(2)+"battery = 50\n[[flows]]\nfrom = 0\nto = 1\nrate = 1", "preset=ns2",
		"mac.model=802.11", "mac.data_rate=1", "mac.header_bytes=28", "mac.rts_threshold=2347", "mac.propagation=0.001us",
		"energy.send=0.2818", "energy.receive=0", "energy.overhear=0", "energy.idle=0")
	source := r.Until(2.5).Network().Nodes()[0]
	before := source.EnergyUsed()
	r.Until(3.5)
	if got := source.EnergyUsed() - before; math.Abs(float64(got)-1.3166e-3) > 1e-7 {
		t.Errorf("a frame cost %v J, want 1.3166 mJ", got)
	}
}
