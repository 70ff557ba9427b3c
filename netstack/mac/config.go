package mac

import (
	"slices"

	"manetsim/world"
)

// Model is a way of sharing the medium.
type Model string

// The MAC models.
const (
	DCF   Model = "802.11" // the distributed coordination function, frame by frame
	Ideal Model = "ideal"  // no contention, collisions or acknowledgements
)

// Mbps is a bit rate in megabits a second.
type Mbps float64

// Unit names the unit in listings.
func (Mbps) Unit() string { return "Mb/s" }

// Config is the component that says how a node uses the medium. Own has the settings that can differ between nodes.
type Config struct {
	Model            Model         `toml:"model" selects:"true" oneof:"802.11,ideal" doc:"The MAC. The ideal one sends each frame at data_rate, with no preamble, contention or loss"`
	DataRate         Mbps          `toml:"data_rate" min:"0.001" max:"1000" doc:"The rate of unicast data. 802.11b has 1, 2, 5.5 and 11. 802.11g has 6, 9, 12, 18, 24, 36, 48 and 54, and 802.11p has half of each"`
	BasicRate        Mbps          `toml:"basic_rate" for:"802.11" min:"0.001" max:"1000" doc:"The rate of RTS, CTS, ACK and broadcasts. With OFDM, an ACK uses the highest mandatory rate that is not above the rate of its data"`
	HeaderBytes      int           `toml:"header_bytes" min:"0" max:"1000" doc:"The size of the MAC header, the checksum and the LLC header together"`
	Preamble         world.Time    `toml:"preamble" for:"802.11" min:"0s" max:"1s" doc:"The length of the PLCP preamble and header"`
	Symbol           world.Time    `toml:"symbol" for:"802.11" min:"0s" max:"1ms" doc:"The length of an OFDM symbol, or 0 for no OFDM. A frame gets 22 more bits, and is rounded up to whole symbols"`
	SignalExtension  world.Time    `toml:"signal_extension" for:"802.11" min:"0s" max:"1ms" doc:"A time that is added to the end of every frame"`
	Slot             world.Time    `toml:"slot" for:"802.11" min:"1us" max:"1s" doc:"The length of a backoff slot. DIFS is SIFS plus two slots"`
	SIFS             world.Time    `toml:"sifs" for:"802.11" min:"1us" max:"1s" doc:"The short gap between the frames of one exchange"`
	Propagation      world.Time    `toml:"propagation" min:"0.001us" max:"1s" doc:"The propagation delay, which is the same for every frame"`
	SenseTime        world.Time    `toml:"sense_time" for:"802.11" min:"0s" doc:"The time that a station needs to notice a new frame. Until then, it may still start to send"`
	CWMin            int           `toml:"cw_min" for:"802.11" min:"1" max:"65535" doc:"The first contention window, in slots"`
	CWMax            int           `toml:"cw_max" for:"802.11" min:"1" max:"65535" doc:"The largest contention window, in slots"`
	RTSThreshold     int           `toml:"rts_threshold" for:"802.11" unit:"bytes" min:"0" doc:"A unicast frame that is longer than this is sent after an RTS and a CTS"`
	ShortRetryLimit  int           `toml:"short_retry_limit" for:"802.11" min:"1" max:"255" doc:"How often the MAC tries an RTS, or a frame that needs no RTS"`
	LongRetryLimit   int           `toml:"long_retry_limit" for:"802.11" min:"1" max:"255" doc:"How often the MAC tries a frame that follows a CTS"`
	AnswerRange      *world.Metres `toml:"answer_range" for:"802.11" above:"0" doc:"A CTS or ACK from further away than this arrives too late. In ns-2 it is 600. If you leave it out, there is no limit"`
	AlwaysBackOff    bool          `toml:"always_back_off" for:"802.11" doc:"Back off even when the medium has long been idle"`
	BackoffBelowCW   bool          `toml:"backoff_below_cw" for:"802.11" doc:"Draw a backoff of 0 to CW-1 slots, instead of 0 to CW"`
	EIFSSetsNAV      bool          `toml:"eifs_sets_nav" for:"802.11" doc:"A frame that cannot be decoded sets the NAV to EIFS. The station then also waits DIFS, and a good frame does not end the wait"`
	EIFSBeyondRange  bool          `toml:"eifs_beyond_range" for:"802.11" doc:"EIFS follows every frame that is sensed and not decoded, even one that the radio never began to receive"`
	NAVOutlastsRTS   bool          `toml:"nav_outlasts_rts" for:"802.11" doc:"The NAV that an RTS has set stays even if no exchange follows"`
	SenseInExchange  bool          `toml:"sense_in_exchange" for:"802.11" doc:"Send a CTS, and the data that follows a CTS, only if no carrier is sensed"`
	CTSWaitsForFrame bool          `toml:"cts_waits_for_frame" for:"802.11" doc:"After its CTS a node does nothing else until the announced frame is due to end"`
}

// Standard returns IEEE 802.11b with the long preamble, at 11 Mb/s and without RTS.
func Standard() Config {
	return Config{
		Model: DCF, DataRate: 11, BasicRate: 1, HeaderBytes: 36,
		Preamble: 192 * world.Microsecond, Slot: 20 * world.Microsecond, SIFS: 10 * world.Microsecond,
		Propagation: world.Microsecond, SenseTime: 15 * world.Microsecond,
		CWMin: 31, CWMax: 1023, RTSThreshold: 2347, ShortRetryLimit: 7, LongRetryLimit: 4,
	}
}

// NS2 returns the behaviour of ns-2.35's Mac/802_11, at 2 Mb/s.
func NS2() Config {
	c := Standard()
	c.DataRate, c.HeaderBytes, c.RTSThreshold, c.SenseTime = 2, 34, 0, world.Microsecond
	c.AlwaysBackOff, c.BackoffBelowCW, c.EIFSSetsNAV, c.SenseInExchange, c.CTSWaitsForFrame = true, true, true, true, true
	c.EIFSBeyondRange, c.NAVOutlastsRTS = true, true
	return c
}

// ERP returns IEEE 802.11g with no 802.11b station about: OFDM at 54 Mb/s, with the short slot
// (802.11-2016, table 18-5).
func ERP() Config {
	c := Standard()
	c.DataRate, c.BasicRate, c.CWMin = 54, 6, 15
	c.Preamble, c.Symbol, c.SignalExtension = 20*world.Microsecond, 4*world.Microsecond, 6*world.Microsecond
	c.Slot, c.SenseTime = 9*world.Microsecond, 4*world.Microsecond
	return c
}

// Vehicular returns IEEE 802.11p: OFDM in a 10 MHz channel, at 6 Mb/s (802.11-2016, table 17-21).
func Vehicular() Config {
	c := Standard()
	c.DataRate, c.BasicRate, c.CWMin = 6, 6, 15
	c.Preamble, c.Symbol = 40*world.Microsecond, 8*world.Microsecond
	c.Slot, c.SIFS, c.SenseTime = 13*world.Microsecond, 32*world.Microsecond, 8*world.Microsecond
	return c
}

// Validate reports settings that contradict each other.
func (c Config) Validate() error {
	switch {
	case c.CWMin > c.CWMax:
		return world.BadSetting("cw_min", "%d is above cw_max %d", c.CWMin, c.CWMax)
	case c.SenseTime >= c.Slot:
		return world.BadSetting("sense_time", "%v is not shorter than the slot of %v", c.SenseTime, c.Slot)
	}
	if err := c.checkOFDMRate("data_rate", c.DataRate); err != nil {
		return err
	}
	return c.checkOFDMRate("basic_rate", c.BasicRate)
}

func (c *Config) checkOFDMRate(key string, rate Mbps) error {
	if c.Model != DCF || c.Symbol == 0 {
		return nil
	}
	var rates []Mbps
	for _, bitsPerSymbol := range []float64{24, 36, 48, 72, 96, 144, 192, 216} { // 802.11-2016, table 17-4
		rates = append(rates, Mbps(bitsPerSymbol*1000/float64(c.Symbol)))
	}
	if !slices.Contains(rates, rate) {
		return world.BadSetting(key, "%g Mb/s is not a rate of OFDM with symbols of %v, which has %v", rate, c.Symbol, rates)
	}
	return nil
}
