// Package radio describes the radio of a node and the channel that all share: how far a frame
// reaches, what stands in its way, and what overlapping frames do to each other.
package radio

import (
	"cmp"
	"fmt"

	"manetsim/netstack/internal/pathloss"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// Model is a law of propagation.
type Model string

// The propagation models.
const (
	Disc        Model = "disc"         // equal power everywhere in range, so no frame captures another
	FreeSpace   Model = "free-space"   // Friis: power falls with the square of distance
	TwoRay      Model = "two-ray"      // Friis up to the crossover distance, then the fourth power
	LogDistance Model = "log-distance" // Friis at a reference distance, then any power
)

// Interference is the rule for frames that overlap at a receiver.
type Interference string

// The interference rules.
const (
	Summed   Interference = "summed"   // a frame must be stronger than all the others together
	Pairwise Interference = "pairwise" // ns-2: the first frame sensed is compared with each later one
)

// Fading is how the power of a frame varies at random round its mean.
type Fading string

// The kinds of fading.
const (
	NoFading Fading = "none"
	Rayleigh Fading = "rayleigh" // many paths, none in the line of sight
	Rician   Fading = "rician"   // one strong path and many weak ones
	Nakagami Fading = "nakagami" // a fit to measurements; m = 1 is Rayleigh's
)

// Config describes the channel, and the radio of every node that has none of its own. Its reach is
// set either in metres or by power; the settings of the other way are nil.
type Config struct {
	Model            Model         `toml:"model" selects:"true" oneof:"disc,free-space,two-ray,log-distance" doc:"The propagation model"`
	Range            *world.Metres `toml:"range" excludes:"tx_power,receive_threshold,sense_threshold" above:"0" max:"1e6" doc:"The distance up to which frames are decoded, by the path loss alone. It replaces the three power settings. For a disc the default is 250"`
	SenseRange       *world.Metres `toml:"sense_range" excludes:"sense_threshold" above:"0" max:"1e7" doc:"The distance up to which frames are sensed and interfere. If you set only range, it is 2.2 times that"`
	TxPower          *world.Watts  `toml:"tx_power" for:"free-space,two-ray,log-distance" above:"0" doc:"The transmit power"`
	ReceiveThreshold *world.Watts  `toml:"receive_threshold" for:"free-space,two-ray,log-distance" above:"0" doc:"The lowest power at which a frame is decoded"`
	SenseThreshold   *world.Watts  `toml:"sense_threshold" for:"free-space,two-ray,log-distance" above:"0" doc:"The lowest power at which a frame is sensed"`
	FrequencyHz      float64       `toml:"frequency" for:"free-space,two-ray,log-distance" unit:"Hz" min:"1e6" max:"1e12" doc:"Carrier frequency"`
	AntennaHeight    world.Metres  `toml:"antenna_height" for:"two-ray" min:"0.01" max:"1e4" doc:"Height of the antenna"`
	Interference     Interference  `toml:"interference" oneof:"summed,pairwise" doc:"Whether overlapping frames add up, or are compared one by one as in ns-2"`
	CaptureRatio     float64       `toml:"capture_ratio" for:"free-space,two-ray,log-distance" above:"1" doc:"How many times stronger than the noise and an overlap a frame must be"`

	Exponent          float64      `toml:"exponent" for:"log-distance" min:"1" max:"10" doc:"The path loss exponent"`
	ReferenceDistance world.Metres `toml:"reference_distance" for:"log-distance" min:"0.01" max:"1e4" doc:"The loss at this distance, and nearer, is the loss of free space at this distance"`
	Shadowing         Decibels     `toml:"shadowing_db" for:"free-space,two-ray,log-distance" min:"0" max:"20" doc:"Standard deviation of log-normal shadowing"`
	ShadowingDistance world.Metres `toml:"shadowing_distance" for:"free-space,two-ray,log-distance" min:"0" max:"1e6" doc:"The decorrelation distance. When the two ends of a link have together moved this far, the correlation of its shadowing is 1/e. With 0, the shadowing is drawn again for each frame"`
	Fading            Fading       `toml:"fading" for:"free-space,two-ray,log-distance" oneof:"none,rayleigh,rician,nakagami" doc:"The kind of fading. It is drawn for each frame and receiver"`
	RicianK           float64      `toml:"rician_k" when:"fading=rician" min:"0" max:"100" doc:"The power of the direct path divided by that of all other paths. It is a ratio, and not in dB"`
	NakagamiM         float64      `toml:"nakagami_m" when:"fading=nakagami" min:"0.5" max:"100" doc:"The shape m of Nakagami fading. With a larger m, the power varies less"`

	NoiseFloor     *world.Watts     `toml:"noise_floor" for:"free-space,two-ray,log-distance" above:"0" doc:"The noise, which adds to the interference at every receiver. If you leave it out, there is none"`
	FrameErrorRate float64          `toml:"frame_error_rate" min:"0" max:"1" doc:"The chance that a receiver loses a frame that it would decode, whatever its length and power"`
	RateThresholds *[]RateThreshold `toml:"rate_thresholds" doc:"Makes faster frames need more power, for example [{ rate = 11, range = 120 }]. An entry has a range or a threshold, and applies to its rate and all higher ones"`

	nominalTxPower world.Watts // the preset's, for a reach that is set in metres
}

// RateThreshold is the least power at which frames of some bit rate, and faster ones, are decoded.
type RateThreshold struct {
	Rate      mac.Mbps      `toml:"rate" required:"true" above:"0"`
	Range     *world.Metres `toml:"range" excludes:"threshold" above:"0"`
	Threshold *world.Watts  `toml:"threshold" above:"0"`
}

// Standard returns a 15 dBm radio on 802.11b channel 1 that decodes to 250 m and senses to 550 m.
func Standard() Config {
	c := withPowers(2.412e9, 0.0316, 4.095e-11, 1.748e-12)
	c.Interference, c.ShadowingDistance = Summed, 20
	return c
}

// NS2 returns ns-2's default radio, the 914 MHz WaveLAN card, which has the same two ranges.
func NS2() Config {
	c := withPowers(914e6, 0.28183815, 3.652e-10, 1.559e-11)
	c.Interference = Pairwise
	return c
}

// Vehicular returns a 20 dBm radio on the control channel of 802.11p, with the same two ranges.
func Vehicular() Config {
	c := withPowers(5.89e9, 0.1, 2.6245e-11, 5.4224e-12)
	c.Interference, c.ShadowingDistance = Summed, 20
	return c
}

func withPowers(frequencyHz float64, tx, receive, sense world.Watts) Config {
	return Config{
		Model: TwoRay, FrequencyHz: frequencyHz, AntennaHeight: 1.5, CaptureRatio: 10,
		TxPower: &tx, ReceiveThreshold: &receive, SenseThreshold: &sense, nominalTxPower: tx,
		Exponent: 3, ReferenceDistance: 1, Fading: NoFading, RicianK: 4, NakagamiM: 1.5,
	}
}

func (c *Config) law() pathloss.Law {
	return pathloss.Of(string(c.Model), c.FrequencyHz, c.AntennaHeight, c.Exponent, c.ReferenceDistance)
}

// Ranges returns how far a frame is decoded and how far it is sensed, by the path loss alone.
func (c Config) Ranges() (receive, sense world.Metres) {
	law := c.law()
	switch {
	case c.Range != nil:
		receive = *c.Range
	case c.Model == Disc:
		receive = 250
	default:
		receive = law.DistanceAt(law.Gain(float64(max(*c.ReceiveThreshold, c.aboveNoise(c.CaptureRatio)) / *c.TxPower)), 1)
	}
	switch {
	case c.SenseRange != nil:
		return receive, *c.SenseRange
	case c.Range != nil || c.Model == Disc:
		return receive, world.Metres(receive * 11 / 5) // 550 m to 250 m
	}
	return receive, law.DistanceAt(law.Gain(float64(*c.SenseThreshold / *c.TxPower)), 1)
}

// aboveNoise returns the weakest frame that the noise alone does not spoil.
func (c *Config) aboveNoise(captureRatio float64) world.Watts {
	if c.NoiseFloor == nil {
		return 0
	}
	return *c.NoiseFloor * world.Watts(captureRatio)
}

// Radio returns the radio of a node that has none of its own.
func (c Config) Radio() Radio {
	r := Radio{TxPower: cmp.Or(c.nominalTxPower, 0.0316), AntennaHeight: c.AntennaHeight, CaptureRatio: c.CaptureRatio}
	if c.TxPower != nil {
		r.TxPower = *c.TxPower
	}
	r.Range, r.SensedTo = c.Ranges()
	r.ReceiveThreshold, r.SenseThreshold = c.powerAt(r.Range, r.TxPower, 1), c.powerAt(r.SensedTo, r.TxPower, 1)
	return r
}

// powerAt returns what is left of a radiated power at a distance.
func (c *Config) powerAt(distance world.Metres, radiated world.Watts, heights pathloss.Heights) world.Watts {
	law := c.law()
	return radiated * world.Watts(law.Gain(law.Loss(float64(distance*distance), heights)))
}

// farthest limits every range.
const farthest = 1e7

// Validate reports settings that contradict each other.
func (c Config) Validate() error {
	switch r := c.Radio(); {
	case r.SensedTo < r.Range:
		return world.BadSetting("sense_range", "frames would be sensed to %.1f m but decoded to %.1f m; the sense range must be at least the range", r.SensedTo, r.Range)
	case r.SensedTo > farthest || r.Range <= 0:
		return world.BadSetting("tx_power", "these powers give a sense range of %.3g m; it must be above 0 and at most %g m", r.SensedTo, farthest)
	case c.Range != nil && r.ReceiveThreshold < c.aboveNoise(c.CaptureRatio):
		return world.BadSetting("noise_floor", "would spoil a frame at the range, which arrives with %.3g W; lower it, or set tx_power in place of range", r.ReceiveThreshold)
	}
	return c.validateRates()
}

func (c *Config) validateRates() error {
	if c.RateThresholds == nil {
		return nil
	}
	r, rates := c.Radio(), *c.RateThresholds
	for i, t := range rates {
		switch key := fmt.Sprint("rate_thresholds.", i); {
		case t.Range == nil && t.Threshold == nil:
			return world.BadSetting(key, "needs a range or a threshold")
		case t.Threshold != nil && c.Model == Disc:
			return world.BadSetting(key+".threshold", "a disc has no powers; give a range")
		case i > 0 && t.Rate <= rates[i-1].Rate:
			return world.BadSetting(key+".rate", "%g is not above the rate before it, %g", t.Rate, rates[i-1].Rate)
		case t.Range != nil && *t.Range > r.Range || t.Threshold != nil && *t.Threshold < r.ReceiveThreshold*(1-1e-9):
			return world.BadSetting(key, "reaches further than the radio, %.1f m; give the radio the reach of its slowest rate", r.Range)
		}
	}
	return nil
}
