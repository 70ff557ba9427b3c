package radio

import (
	"manetsim/internal/override"
	"manetsim/netstack/internal/pathloss"
	"manetsim/world"
)

// Radio is the component that says how one node sends and receives. Nodes that are alike share one,
// so do not change it. On a disc its powers only stand in for its ranges.
type Radio struct {
	// Range and SensedTo are how far the level's radio decodes and senses this one's frames, by the path loss alone.
	Range, SensedTo world.Metres

	TxPower                          world.Watts
	ReceiveThreshold, SenseThreshold world.Watts
	AntennaHeight                    world.Metres
	CaptureRatio                     float64
}

// Own is what a node's radio has that differs from another. What is nil stays as it is.
type Own struct {
	Range            *world.Metres `toml:"range" excludes:"tx_power" above:"0" max:"1e6"` // how far the level's radio decodes it; it sets the power
	TxPower          *world.Watts  `toml:"tx_power" above:"0"`
	ReceiveThreshold *world.Watts  `toml:"receive_threshold" above:"0"`
	SenseRange       *world.Metres `toml:"sense_range" excludes:"sense_threshold" above:"0" max:"1e7"` // how far away it senses the level's radio; it sets that threshold
	SenseThreshold   *world.Watts  `toml:"sense_threshold" above:"0"`
	AntennaHeight    *world.Metres `toml:"antenna_height" min:"0.01" max:"1e4"`
	CaptureRatio     *float64      `toml:"capture_ratio" above:"1"`
}

// WhyNot says why a key of the level's radio cannot differ between nodes, or returns "".
// It is not for new code, because loading a level already calls it.
func (*Own) WhyNot(key string) string {
	switch key {
	case "frequency":
		return "must be common to the channel, because all nodes share one frequency"
	case "interference", "rate_thresholds":
		return "must be common to the channel, because all nodes use the same modulation"
	case "model", "exponent", "reference_distance", "shadowing_db", "shadowing_distance", "fading", "rician_k", "nakagami_m", "noise_floor":
		return "must be common to the channel, because it describes the place and not a radio"
	}
	return ""
}

// Over returns a radio with these changes, on the channel of a level.
// It is not for new code, because building a node already calls it.
func (o *Own) Over(r Radio, level Config) Radio {
	usual, law := level.Radio(), level.law()
	if o.AntennaHeight != nil {
		r.AntennaHeight = *o.AntennaHeight
	}
	heights := pathloss.HeightOf(r.AntennaHeight, level.AntennaHeight)
	switch {
	case o.Range != nil:
		r.TxPower = usual.TxPower * (usual.ReceiveThreshold / level.powerAt(*o.Range, usual.TxPower, heights))
	case o.TxPower != nil:
		r.TxPower = *o.TxPower
	}
	switch {
	case r.TxPower == usual.TxPower && heights == 1:
		r.Range, r.SensedTo = usual.Range, usual.SensedTo
	case o.Range != nil || o.TxPower != nil || o.AntennaHeight != nil:
		r.Range = law.DistanceAt(law.Gain(float64(usual.ReceiveThreshold/r.TxPower)), heights)
		r.SensedTo = law.DistanceAt(law.Gain(float64(usual.SenseThreshold/r.TxPower)), heights)
	}
	if o.Range != nil { // without the rounding of the way through watts
		r.Range, r.SensedTo = *o.Range, max(r.SensedTo, *o.Range)
	}
	return o.overReceiver(r, &level, heights)
}

func (o *Own) overReceiver(r Radio, level *Config, heights pathloss.Heights) Radio {
	if o.CaptureRatio != nil {
		r.CaptureRatio = *o.CaptureRatio
	}
	if o.ReceiveThreshold != nil {
		r.ReceiveThreshold = *o.ReceiveThreshold
	}
	if o.CaptureRatio != nil || o.ReceiveThreshold != nil {
		r.ReceiveThreshold = max(r.ReceiveThreshold, level.aboveNoise(r.CaptureRatio))
	}
	switch {
	case o.SenseRange != nil:
		r.SenseThreshold = level.powerAt(*o.SenseRange, level.Radio().TxPower, heights)
	case o.SenseThreshold != nil:
		r.SenseThreshold = *o.SenseThreshold
	}
	r.SenseThreshold = min(r.SenseThreshold, r.ReceiveThreshold) // it senses whatever it can decode
	return r
}

// Check reports a setting that has no meaning on a level's channel, or that it cannot carry.
// It is not for new code, because loading a level already calls it.
func (o *Own) Check(level Config) error {
	powers := Own{TxPower: o.TxPower, ReceiveThreshold: o.ReceiveThreshold, SenseThreshold: o.SenseThreshold, CaptureRatio: o.CaptureRatio}
	if keys := override.Keys(&powers); level.Model == Disc && len(keys) > 0 {
		return world.BadSetting(keys[0], "has no meaning when the level's radio is a disc, which has no powers; use range and sense_range")
	}
	const rounding = 1 + 1e-3 // as in a threshold that is written with four digits
	r := o.Over(level.Radio(), level)
	switch heights := pathloss.HeightOf(r.AntennaHeight, level.AntennaHeight); {
	case o.AntennaHeight != nil && level.Model != TwoRay:
		return world.BadSetting("antenna_height", "has no meaning when the level's radio is %q, only for two-ray", level.Model)
	case r.SensedTo > farthest || r.Range <= 0:
		return world.BadSetting("tx_power", "its frames would be sensed to %.3g m; that must be above 0 and at most %g m", r.SensedTo, farthest)
	case o.SenseThreshold != nil && *o.SenseThreshold > r.ReceiveThreshold*rounding:
		return world.BadSetting("sense_threshold", "is above the receive threshold, %.4g W; a radio senses whatever it can decode", r.ReceiveThreshold)
	case o.SenseRange != nil && level.powerAt(*o.SenseRange, level.Radio().TxPower, heights) > r.ReceiveThreshold*rounding:
		return world.BadSetting("sense_range", "is less than the distance from which it decodes the level's radio; a radio senses whatever it can decode")
	}
	return nil
}
