package world_test

import (
	"math"
	"strings"
	"testing"

	"manetsim/world"
)

func TestStreamsAreUnrelated(t *testing.T) {
	seen := map[float64]bool{}
	for seed := range uint64(10) {
		for _, purpose := range []string{"a", "b"} {
			for index := range 10 {
				s := world.NewStream(seed, purpose, index)
				for range 50 {
					seen[s.Float()] = true
				}
			}
		}
	}
	if len(seen) != 10_000 {
		t.Errorf("200 streams gave %d different numbers in 10,000", len(seen))
	}
}

func TestDistributionsHaveTheirMoments(t *testing.T) {
	for text, want := range map[string]struct{ mean, deviation float64 }{
		"7":                {7, 0},
		"uniform(1, 13)":   {7, 12 / math.Sqrt(12)},
		"Exponential( 3 )": {3, 3},
		"normal(100, 5)":   {100, 5},
		"normal(0, 1)":     {math.Sqrt(2 / math.Pi), math.Sqrt(1 - 2/math.Pi)}, // cut at zero: the half-normal
	} {
		var d world.Distribution[world.Metres]
		if err := d.UnmarshalText([]byte(text)); err != nil {
			t.Fatal(err)
		}
		const draws = 100_000
		s, sum, squares := world.NewStream(1, "test", 0), 0.0, 0.0
		for range draws {
			x := float64(d.Draw(&s))
			sum, squares = sum+x, squares+x*x
		}
		mean := sum / draws
		deviation := math.Sqrt(squares/draws - mean*mean)
		if math.Abs(mean-want.mean) > 0.015*want.deviation || math.Abs(deviation-want.deviation) > 0.015*want.deviation {
			t.Errorf("%s has mean %.3f and deviation %.3f, want %+v", text, mean, deviation, want)
		}
	}
}

func TestTimesAndDistributionsAsText(t *testing.T) {
	for text, want := range map[string]string{
		"300s": "300s", "1h30m": "5400s", "0.25": "250ms", "20 US": "20us", "1ns": "0.001us", "1.000000001s": "1.000000001s",
		"never": "never", "uniform(0, 1.5s)": "uniform(0s, 1.5s)", "exponential(100ms)": "exponential(100ms)",
		"soon": "not a time", "NaN": "not a time", "1e30": "not a time", "-1s": "negative", "uniform(2s, 1s)": "low end",
		"uniform(1s)": "not a constant", "poisson(1s)": "not a constant", "uniform(1s, 2s": "not a constant",
	} {
		var d world.Distribution[world.Time]
		if err := d.UnmarshalText([]byte(text)); err != nil && !strings.Contains(err.Error(), want) || err == nil && d.String() != want {
			t.Errorf("%q gives %v, %v; want %q", text, d, err, want)
		}
	}
}

func TestSecondsRoundsToTheNearestNanosecond(t *testing.T) {
	random := world.NewStream(1, "test", 0)
	for range 100_000 {
		halves := float64(random.Int(1<<random.Int(62))) * float64(1-2*random.Int(2)) // many are ties
		if s := halves / 2e9; world.Seconds(s) != world.Time(math.Round(s*1e9)) {
			t.Fatalf("%v s is %d ns", s, world.Seconds(s))
		}
	}
}

func TestPowersAsText(t *testing.T) {
	for text, want := range map[string]world.Watts{"0.28": 0.28, "280 mW": 0.28, "2W": 2, "30dBm": 1, "-90 dBm": 1e-12} {
		var w world.Watts
		if err := w.UnmarshalText([]byte(text)); err != nil || math.Abs(float64(w/want)-1) > 1e-12 {
			t.Errorf("%q gives %v, %v; want %v", text, w, err, want)
		}
	}
	for _, text := range []string{"", "3 MW", "5 dB", "inf", "9999dBm"} {
		if new(world.Watts).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q was taken for a power", text)
		}
	}
}
