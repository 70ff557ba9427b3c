package mac

import (
	"manetsim/internal/override"
	"manetsim/world"
)

// Own is what a node's MAC has that differs from the level's. What is nil stays as it is.
type Own struct {
	DataRate        *Mbps `toml:"data_rate" min:"0.001" max:"1000"`
	HeaderBytes     *int  `toml:"header_bytes" min:"0" max:"1000"`
	CWMin           *int  `toml:"cw_min" min:"1" max:"65535"`
	CWMax           *int  `toml:"cw_max" min:"1" max:"65535"`
	RTSThreshold    *int  `toml:"rts_threshold" min:"0"`
	ShortRetryLimit *int  `toml:"short_retry_limit" min:"1" max:"255"`
	LongRetryLimit  *int  `toml:"long_retry_limit" min:"1" max:"255"`
}

// WhyNot says why a key of the level's MAC cannot differ between nodes, or returns "".
// It is not for new code, because loading a level already calls it.
func (*Own) WhyNot(key string) string {
	switch key {
	case "slot", "sifs", "sense_time", "propagation", "answer_range":
		return "must be common to the channel, because stations that count time differently cannot take turns"
	case "basic_rate", "preamble", "symbol", "signal_extension":
		return "must be common to the channel, because every station must know how long a CTS and an ACK last"
	case "model", "always_back_off", "backoff_below_cw", "eifs_sets_nav", "eifs_beyond_range", "nav_outlasts_rts", "sense_in_exchange", "cts_waits_for_frame":
		return "must be common to the channel, because all stations follow the same rules of access"
	}
	return ""
}

// Over returns a MAC with these changes.
// It is not for new code, because building a node already calls it.
func (o *Own) Over(c Config) Config {
	override.Fields(&c, o)
	return c
}

// Check reports a setting that does not fit the level's MAC.
// It is not for new code, because loading a level already calls it.
func (o *Own) Check(level Config) error {
	contention := *o
	contention.DataRate, contention.HeaderBytes = nil, nil
	if keys := override.Keys(&contention); level.Model == Ideal && len(keys) > 0 {
		return world.BadSetting(keys[0], "has no meaning when the level's MAC is ideal, only for 802.11")
	}
	return o.Over(level).Validate()
}
