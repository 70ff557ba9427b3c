package radio_test

import (
	"math"
	"testing"

	"manetsim/netstack/radio"
	"manetsim/world"
)

func TestRanges(t *testing.T) {
	// Cocco's radio: 0.5 mW at 2.412 GHz with a threshold of -95 dBm reaches 393 m by Friis's formula.
	free := radio.Standard()
	free.Model, free.TxPower, free.ReceiveThreshold, free.SenseThreshold = radio.FreeSpace, new(world.Watts(0.0005)), new(world.Watts(3.162e-13)), new(world.Watts(3.162e-13))
	// Inside the 86 m crossover, two-ray is Friis: 0.28183815 W x (0.328 m / (4 pi 50 m))^2.
	short := radio.NS2()
	short.ReceiveThreshold = new(world.Watts(7.680e-8))
	for name, c := range map[string]struct {
		config         radio.Config
		receive, sense float64
	}{
		"ns2": {radio.NS2(), 250, 550}, "standard": {radio.Standard(), 250, 550}, "free space": {free, 393.3, 393.3}, "near": {short, 50, 550},
		"in metres": {radio.Config{Model: radio.Disc, Range: new(world.Metres(100))}, 100, 220},
	} {
		if receive, sense := c.config.Ranges(); math.Abs(float64(receive)-c.receive) > 0.1 || math.Abs(float64(sense)-c.sense) > 0.1 {
			t.Errorf("%s: ranges %v and %v, want %v and %v", name, receive, sense, c.receive, c.sense)
		}
	}
}
