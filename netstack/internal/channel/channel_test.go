package channel_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"manetsim/netstack/internal/channel"
	"manetsim/netstack/radio"
	"manetsim/world"
)

const exponent = 3

// logDistance reaches 250 m by its path loss, for decoding and for sensing.
func logDistance(change func(*radio.Config)) radio.Config {
	c := radio.Standard()
	c.Model, c.Exponent, c.Range, c.SenseRange, c.ShadowingDistance = radio.LogDistance, exponent, new(world.Metres(250)), new(world.Metres(250)), 0
	change(&c)
	return c
}

type field struct {
	*channel.Channel
	space  *world.Space
	signal channel.Signal
}

// newField has a sender at the origin, and other nodes at some points.
func newField(config radio.Config, points ...world.Vec) *field {
	w := world.New(1, world.Second)
	f := &field{space: world.NewSpace(w)}
	f.Channel = channel.New(w, f.space, config)
	for _, at := range append([]world.Vec{{}}, points...) {
		node := w.Spawn()
		f.space.Place(node, at, nil)
		f.Equip(node, f.Level())
	}
	return f
}

func (f *field) send() (decoders []world.Entity) {
	f.Emit(&f.signal, 0, 0)
	decoders, _ = f.Hearers(&f.signal, nil, nil)
	return decoders
}

// The closed forms give the chance that the power gain, whose mean or median is 1, is above a value.
func shadowingAbove(deviation float64) func(float64) float64 {
	return func(gain float64) float64 { return distuv.UnitNormal.Survival(10 * math.Log10(gain) / deviation) }
}

func nakagamiAbove(m float64) func(float64) float64 {
	return func(gain float64) float64 { return mathext.GammaIncRegComp(m, m*gain) }
}

// ricianAbove is Marcum's Q function, as a Poisson mixture of gamma distributions.
func ricianAbove(k float64) func(float64) float64 {
	return func(gain float64) (chance float64) {
		for n := 0.0; n < 60; n++ {
			chance += distuv.Poisson{Lambda: k}.Prob(n) * mathext.GammaIncRegComp(n+1, (k+1)*gain)
		}
		return chance
	}
}

// suzukiAbove is Rayleigh fading round a mean that is shadowed.
func suzukiAbove(deviation float64) func(float64) float64 {
	return func(gain float64) (chance float64) {
		for z := -6.0; z < 6; z += 0.01 {
			chance += 0.01 * distuv.UnitNormal.Prob(z) * math.Exp(-gain/math.Pow(10, deviation*z/10))
		}
		return chance
	}
}

var variations = map[string]struct {
	config radio.Config
	above  func(gain float64) float64
}{
	"shadowing":    {logDistance(func(c *radio.Config) { c.Shadowing = 6 }), shadowingAbove(6)},
	"rayleigh":     {logDistance(func(c *radio.Config) { c.Fading = radio.Rayleigh }), func(gain float64) float64 { return math.Exp(-gain) }},
	"rician":       {logDistance(func(c *radio.Config) { c.Fading, c.RicianK = radio.Rician, 4 }), ricianAbove(4)},
	"nakagami":     {logDistance(func(c *radio.Config) { c.Fading, c.NakagamiM = radio.Nakagami, 1.5 }), nakagamiAbove(1.5)},
	"nakagami 0.5": {logDistance(func(c *radio.Config) { c.Fading, c.NakagamiM = radio.Nakagami, 0.5 }), nakagamiAbove(0.5)},
	"both":         {logDistance(func(c *radio.Config) { c.Shadowing, c.Fading = 6, radio.Rayleigh }), suzukiAbove(6)},
}

func TestDeliveryAgainstDistanceFollowsTheClosedForms(t *testing.T) {
	const frames = 40_000 // so one standard error is at most a quarter of a point
	var points []world.Vec
	for x := 50.0; x <= 500; x += 50 {
		points = append(points, world.Vec{X: x})
	}
	for name, v := range variations {
		f, decoded, worst := newField(v.config, points...), make([]float64, len(points)+1), 0.0
		for range frames {
			for _, node := range f.send() {
				decoded[node]++
			}
		}
		for i, p := range points {
			node, want := world.Entity(i+1), v.above(math.Pow(p.X/250, exponent))
			worst = max(worst, math.Abs(decoded[node]/frames-want))
			if chance := f.Chance(0, node, 1); math.Abs(chance-want) > 0.001 || math.Abs(f.ChanceAt(0, p, 1)-want) > 0.001 {
				t.Errorf("%s at %g m: the chance is given as %.4f, want %.4f", name, p.X, chance, want)
			}
		}
		t.Logf("%s: at most %.2f points off", name, 100*worst)
		if worst > 0.01 {
			t.Errorf("%s is more than 1 point off", name)
		}
	}
}

// Among nodes spread evenly over a plane, the ring at a distance holds a number in proportion to it.
func TestTheCutOffLosesUnderOneReceptionInAThousand(t *testing.T) {
	for name, v := range variations {
		cutOff := float64(newField(v.config).Furthest())
		var all, lost float64
		for d := 5.0; d < 4*cutOff; d += 10 {
			receptions := d * v.above(math.Pow(d/250, exponent))
			all += receptions
			if d > cutOff {
				lost += receptions
			}
		}
		t.Logf("%s: cut off at %.0f m, which loses 1 in %.0f", name, cutOff, all/lost)
		if lost/all > 1e-3 || lost/all < 1e-5 {
			t.Errorf("%s: that is too many, or the cut-off is needlessly far", name)
		}
	}
}

func decibels(power world.Watts) float64 { return 10 * math.Log10(float64(power)) }

// The sender jumps to and fro across the line of its listeners, so that its distance to them stays the same.
func TestShadowingDecorrelatesAsGudmundsonSays(t *testing.T) {
	const deviation, distance, step, listeners, steps = 6, 20, 5, 100, 600
	f := newField(logDistance(func(c *radio.Config) { c.Shadowing, c.ShadowingDistance = deviation, distance }), slices.Repeat([]world.Vec{{X: 100}}, listeners)...)
	series := make([][]float64, listeners)
	for i := range steps {
		f.space.Place(0, world.Vec{Y: step * (float64(i%2) - 0.5)}, nil)
		f.send()
		for node := range series {
			series[node] = append(series[node], decibels(f.ReceivedPower(&f.signal, world.Entity(node+1))))
		}
	}
	if got := stat.StdDev(slices.Concat(series...), nil); math.Abs(got-deviation) > 0.15 {
		t.Errorf("the deviation is %.2f dB", got)
	}
	for _, lag := range []int{1, 2, 4, 8, 16} {
		var earlier, later []float64
		for _, s := range series {
			earlier, later = append(earlier, s[:steps-lag]...), append(later, s[lag:]...)
		}
		got, want := stat.Correlation(earlier, later, nil), math.Exp(-float64(lag*step)/distance)
		t.Logf("after %d m: %.3f against %.3f", lag*step, got, want)
		if math.Abs(got-want) > 0.03 {
			t.Error("that is too far off")
		}
	}
	if across := stat.Correlation(slices.Concat(series[:listeners/2]...), slices.Concat(series[listeners/2:]...), nil); math.Abs(across) > 0.04 {
		t.Errorf("different links have a correlation of %.3f", across)
	}
}

func TestALinksShadowingIsTheSameBothWaysAndStaysWhileNothingMoves(t *testing.T) {
	f := newField(logDistance(func(c *radio.Config) { c.Shadowing, c.ShadowingDistance = 6, 20 }), world.Vec{X: 100}, world.Vec{X: -100})
	var there, again, back channel.Signal
	f.Emit(&there, 0, 0)
	again = there
	f.Emit(&again, 0, 0)
	f.Emit(&back, 1, 0)
	if power := f.ReceivedPower(&there, 1); power != f.ReceivedPower(&again, 1) || power != f.ReceivedPower(&back, 0) || power == f.ReceivedPower(&there, 2) {
		t.Errorf("%v, then %v, back %v, and on another link %v", power, f.ReceivedPower(&again, 1), f.ReceivedPower(&back, 0), f.ReceivedPower(&there, 2))
	}
}

// The crowd is large enough for the spatial index to be used.
func TestDrawsDoNotDependOnWhoElseListens(t *testing.T) {
	config := logDistance(func(c *radio.Config) { c.Shadowing, c.ShadowingDistance, c.Fading = 4, 20, radio.Rayleigh })
	listener := world.Vec{X: 200}
	alone, crowd := newField(config, listener), newField(config, append([]world.Vec{listener}, slices.Repeat([]world.Vec{{Y: 150}}, 200)...)...)
	outcomes := map[bool]int{}
	for range 200 {
		heard := slices.Contains(alone.send(), 1)
		outcomes[heard]++
		if heard != slices.Contains(crowd.send(), 1) {
			t.Fatal("the crowd has changed a draw")
		}
	}
	if len(outcomes) != 2 {
		t.Errorf("the outcomes were %v", outcomes)
	}
}

// Friis at 2.412 GHz loses 40.09 dB in the first metre, and then 30 dB for each factor of ten.
func TestReceivedPowerByDistanceAndWalls(t *testing.T) {
	f := newField(logDistance(func(*radio.Config) {}), world.Vec{X: 10}, world.Vec{X: 100}, world.Vec{X: 150, Y: 150}, world.Vec{Y: -50})
	f.SetWalls([]radio.Wall{
		{From: world.Vec{X: 50, Y: -10}, To: world.Vec{X: 50, Y: 50}, Loss: new(radio.Decibels(12))},
		{From: world.Vec{X: 50, Y: 50}, To: world.Vec{X: -50, Y: 50}, Loss: new(radio.Decibels(12))}, // node 3 is behind the corner
		{From: world.Vec{X: 70, Y: -10}, To: world.Vec{X: 70, Y: 10}, Loss: new(radio.Decibels(3))},
		{From: world.Vec{X: -5, Y: -20}, To: world.Vec{X: 5, Y: -20}},
	})
	if decoders := f.send(); !slices.Equal(decoders, []world.Entity{1}) {
		t.Errorf("decoded by %v", decoders)
	}
	for node, want := range map[world.Entity]float64{1: 70.09, 2: 100.09 + 15, 3: 40.09 + 30*math.Log10(150*math.Sqrt2) + 12} {
		if got := decibels(f.Level().TxPower) - decibels(f.ReceivedPower(&f.signal, node)); math.Abs(got-want) > 0.01 {
			t.Errorf("node %d has a loss of %.2f dB, want %.2f", node, got, want)
		}
	}
	if power := f.ReceivedPower(&f.signal, 4); power != 0 || f.InRange(0, 4) || f.InRange(4, 0) {
		t.Errorf("%v W came through an opaque wall", power)
	}
}
