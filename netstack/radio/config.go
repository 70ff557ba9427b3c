// Package radio describes the radio of a node: how far it reaches, and what overlapping frames do to each other.
package radio

import (
	"manetsim/netstack/internal/pathloss"
	"manetsim/world"
)

// Model is a law of propagation.
type Model string

// The propagation models.
const (
	Disc      Model = "disc"       // equal power everywhere in range, so no frame captures another
	FreeSpace Model = "free-space" // Friis: power falls with the square of distance
	TwoRay    Model = "two-ray"    // Friis up to the crossover distance, then the fourth power
)

// Interference is the rule for frames that overlap at a receiver.
type Interference string

// The interference rules.
const (
	Summed   Interference = "summed"   // a frame must outshine all the others together
	Pairwise Interference = "pairwise" // ns-2: the first frame sensed is compared with each later one
)

// Config describes the radio, which is the same on every node. Its reach is set either in metres
// or by power; the settings of the other way are nil.
type Config struct {
	Model            Model         `toml:"model" selects:"true" oneof:"disc,free-space,two-ray" doc:"Law of propagation"`
	Range            *world.Metres `toml:"range" excludes:"tx_power,receive_threshold,sense_threshold" above:"0" max:"1e6" doc:"Frames are decoded up to here. Replaces the three power settings. 250 for a disc"`
	SenseRange       *world.Metres `toml:"sense_range" excludes:"sense_threshold" above:"0" max:"1e7" doc:"Frames are sensed, and interfere, up to here. 2.2 times range when only that is set"`
	TxPower          *world.Watts  `toml:"tx_power" for:"free-space,two-ray" above:"0" doc:"Radiated power"`
	ReceiveThreshold *world.Watts  `toml:"receive_threshold" for:"free-space,two-ray" above:"0" doc:"Weakest frame that is decoded"`
	SenseThreshold   *world.Watts  `toml:"sense_threshold" for:"free-space,two-ray" above:"0" doc:"Weakest frame that is sensed"`
	FrequencyHz      float64       `toml:"frequency" for:"free-space,two-ray" unit:"Hz" min:"1e6" max:"1e12" doc:"Carrier frequency"`
	AntennaHeight    world.Metres  `toml:"antenna_height" for:"two-ray" min:"0.01" max:"1e4" doc:"Height of every antenna"`
	Interference     Interference  `toml:"interference" oneof:"summed,pairwise" doc:"Whether overlapping frames add up, or are compared one by one as in ns-2"`
	CaptureRatio     float64       `toml:"capture_ratio" for:"free-space,two-ray" above:"1" doc:"How many times stronger a frame must be to survive an overlap"`
}

// Standard returns a 15 dBm radio on 802.11b channel 1 that decodes to 250 m and senses to 550 m.
func Standard() Config {
	return Config{
		Model: TwoRay, FrequencyHz: 2.412e9, AntennaHeight: 1.5, Interference: Summed, CaptureRatio: 10,
		TxPower: new(world.Watts(0.0316)), ReceiveThreshold: new(world.Watts(4.095e-11)), SenseThreshold: new(world.Watts(1.748e-12)),
	}
}

// NS2 returns ns-2's default radio, the 914 MHz WaveLAN card, which has the same two ranges.
func NS2() Config {
	return Config{
		Model: TwoRay, FrequencyHz: 914e6, AntennaHeight: 1.5, Interference: Pairwise, CaptureRatio: 10,
		TxPower: new(world.Watts(0.28183815)), ReceiveThreshold: new(world.Watts(3.652e-10)), SenseThreshold: new(world.Watts(1.559e-11)),
	}
}

// Ranges returns how far a frame is decoded and how far it is sensed.
func (c Config) Ranges() (receive, sense world.Metres) {
	law := pathloss.New(c.FrequencyHz, c.AntennaHeight, c.Model == TwoRay)
	switch {
	case c.Range != nil:
		receive = *c.Range
	case c.Model == Disc:
		receive = 250
	default:
		receive = law.DistanceAt(float64(*c.ReceiveThreshold / *c.TxPower))
	}
	switch {
	case c.SenseRange != nil:
		return receive, *c.SenseRange
	case c.Range != nil || c.Model == Disc:
		return receive, world.Metres(receive * 11 / 5) // 550 m to 250 m
	}
	return receive, law.DistanceAt(float64(*c.SenseThreshold / *c.TxPower))
}

// Validate reports settings that contradict each other.
func (c Config) Validate() error {
	const farthest = 1e7
	switch receive, sense := c.Ranges(); {
	case sense < receive:
		return world.BadSetting("sense_range", "frames would be sensed to %.1f m but decoded to %.1f m; the sense range must be at least the range", sense, receive)
	case sense > farthest || receive <= 0:
		return world.BadSetting("tx_power", "these powers give a sense range of %.3g m; it must be above 0 and at most %g m", sense, farthest)
	}
	return nil
}
