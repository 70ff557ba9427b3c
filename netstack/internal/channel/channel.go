// Package channel works out how strongly a frame arrives at a node: the path loss between their two
// radios, the walls in the way, shadowing and fading.
//
// Every answer is a pure function of the seed, the frame and the receiver. So it can be asked for
// twice, or by an observer, and nothing else changes.
package channel

import (
	"manetsim/netstack/internal/pathloss"
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Channel holds the radio of every node and what lies between them.
type Channel struct {
	Law   pathloss.Law
	Noise float64 // in the units of 1/Loss; 0 without a noise floor

	space  *world.Space
	config radio.Config
	level  *Transceiver
	radios []*Transceiver // by node
	latest *Transceiver   // the last to be made, which the next node is likely to share

	walls                walls
	perFrame             *variation // nil without fading, and without shadowing that is drawn for each frame
	perLink              *shadowing // nil unless shadowing belongs to the link
	overall              *variation // the two together; nil if there is neither
	greatestGain         float64    // the greatest gain that the cut-off allows for
	frameSeed, errorSeed uint64

	// The extremes among all the radios and frames that there have been.
	unlikeSenders, unlikeReceivers            bool
	furthestSensed, bestSensing, bestDecoding float64
	tallest                                   pathloss.Heights

	nearby, everyone []world.Entity
	losses           []float64
}

// Transceiver is a radio in the terms of the path-loss law.
type Transceiver struct {
	*radio.Radio
	// The greatest losses at which the level's radio decodes and senses this one.
	decodedTo, sensedTo float64
	// How many times weaker a frame this one decodes and senses than the level's radio does.
	decodes, senses float64
	strength        float64 // its power over the level's
	height          pathloss.Heights
}

// Signal is one frame as it leaves its sender.
type Signal struct {
	From   world.Vec
	Start  world.Time
	Radio  *Transceiver
	Boost  float64 // its power over its radio's own
	Sender world.Entity
	Number uint32 // counts the sender's frames
}

// New returns a channel with no nodes and no walls, for a valid Config.
func New(w *world.World, space *world.Space, config radio.Config) *Channel {
	c := &Channel{space: space, config: config, greatestGain: 1, tallest: 1, frameSeed: seedFor(w, "fading"), errorSeed: seedFor(w, "frame errors")}
	c.Law = pathloss.Of(string(config.Model), config.FrequencyHz, config.AntennaHeight, config.Exponent, config.ReferenceDistance).Tabulated()
	c.level = &Transceiver{Radio: new(config.Radio())}
	c.level = c.transceiver(c.level.Radio)
	if config.NoiseFloor != nil {
		c.Noise = 1 / c.Law.Gain(float64(*config.NoiseFloor/c.level.TxPower))
	}
	if c.Law.Fades() {
		c.addVariation(w)
	}
	return c
}

func (c *Channel) transceiver(r *radio.Radio) *Transceiver {
	if c.latest != nil && *c.latest.Radio == *r {
		return c.latest
	}
	t := &Transceiver{
		Radio: r, height: pathloss.HeightOf(r.AntennaHeight, c.level.AntennaHeight), strength: float64(r.TxPower / c.level.TxPower),
		decodes: float64(c.level.ReceiveThreshold / r.ReceiveThreshold), senses: float64(c.level.SenseThreshold / r.SenseThreshold),
	}
	t.decodedTo, t.sensedTo = c.Law.Loss(float64(r.Range*r.Range), t.height), c.Law.Loss(float64(r.SensedTo*r.SensedTo), t.height)
	c.unlikeSenders = c.unlikeSenders || t.strength != 1
	c.unlikeReceivers = c.unlikeReceivers || t.decodes != 1 || t.senses != 1 || t.height != 1 || r.CaptureRatio != c.level.CaptureRatio
	c.furthestSensed, c.bestSensing, c.tallest = max(c.furthestSensed, t.sensedTo), max(c.bestSensing, t.senses), min(c.tallest, t.height)
	c.bestDecoding, c.latest = max(c.bestDecoding, t.decodes), t
	return t
}

// Equip gives a node a radio. Nodes get their first in order of id.
func (c *Channel) Equip(node world.Entity, r *radio.Radio) {
	if int(node) == len(c.radios) {
		c.radios = append(c.radios, nil)
	}
	c.radios[node] = c.transceiver(r)
}

// Radio returns a node's radio.
func (c *Channel) Radio(node world.Entity) *Transceiver { return c.radios[node] }

// Level returns the radio of a node that has none of its own.
func (c *Channel) Level() *radio.Radio { return c.level.Radio }

// Emit makes a signal the sender's next, at a power or, for 0, at its radio's own.
func (c *Channel) Emit(s *Signal, sender world.Entity, power world.Watts) {
	s.From, s.Start, s.Radio, s.Boost, s.Sender = c.space.Position(sender), c.space.Now(), c.level, 1, sender
	s.Number++
	if c.unlikeSenders || c.unlikeReceivers {
		s.Radio = c.radios[sender]
	}
	if power != 0 && power != s.Radio.TxPower {
		s.Boost = float64(power / s.Radio.TxPower)
		c.unlikeSenders, c.furthestSensed = true, max(c.furthestSensed, s.Radio.sensedTo*s.Boost)
	}
}

// Power returns what a signal radiates.
func (s *Signal) Power() world.Watts { return world.Watts(float64(s.Radio.TxPower) * s.Boost) }

// Circular reports whether every radio reaches exactly those within its two ranges.
func (c *Channel) Circular() bool { return c.steady() && !c.unlikeReceivers }

// Uniform reports whether the channel is Circular with one power, so that distance alone decides an overlap.
func (c *Channel) Uniform() bool { return c.Circular() && !c.unlikeSenders }

func (c *Channel) steady() bool { return c.overall == nil && c.walls.index == nil }

// pathLoss is the loss by distance alone.
func (c *Channel) pathLoss(s *Signal, receiver *Transceiver, at world.Vec) float64 {
	offset := at.Sub(s.From)
	return c.Law.Loss(offset.Dot(offset), s.Radio.height*receiver.height)
}

func (c *Channel) frameKey(s *Signal) uint64 {
	return mix(c.frameSeed, uint64(s.Sender)<<32|uint64(s.Number))
}

func (c *Channel) linkLoss(s *Signal, node world.Entity) float64 {
	if c.perLink == nil {
		return 1
	}
	return c.perLink.loss(s.Sender, node, c.space.Travelled(s.Sender, s.Start)+c.space.Travelled(node, s.Start))
}

// loss is all that a signal loses on its way to a node that is at a point.
func (c *Channel) loss(s *Signal, node world.Entity, at world.Vec) float64 {
	loss := c.pathLoss(s, c.radios[node], at)
	if c.perLink != nil {
		loss *= c.linkLoss(s, node)
	}
	if c.perFrame != nil {
		loss *= c.perFrame.losses.at(mix(c.frameKey(s), uint64(node)))
	}
	if c.walls.index != nil {
		loss = c.walls.weaken(loss, s.From, at, opaque)
	}
	return loss
}

// Loss returns the level's power over the power with which a signal arrives at a node, but for a
// constant factor. Signals are compared by it. On a disc all are equal.
func (c *Channel) Loss(s *Signal, node world.Entity, at world.Vec) float64 {
	if !c.Law.Fades() {
		return 1
	}
	return c.loss(s, node, at) / (s.Radio.strength * s.Boost)
}

// ReceivedPower returns the power with which a signal arrived at a node. A disc loses nothing.
func (c *Channel) ReceivedPower(s *Signal, node world.Entity) world.Watts {
	if !c.Law.Fades() {
		return s.Power()
	}
	return s.Power() * world.Watts(c.Law.Gain(c.loss(s, node, c.space.RecentPosition(node, s.Start))))
}

// SpoilsLoneFrames reports whether Carries can be false.
func (c *Channel) SpoilsLoneFrames() bool {
	return c.config.RateThresholds != nil || c.config.FrameErrorRate > 0
}

// Carries reports whether a signal that a node has received undisturbed is strong enough for its bit
// rate, and escapes a frame error.
func (c *Channel) Carries(s *Signal, node world.Entity, rate mac.Mbps) bool {
	if draw := mix(mix(c.errorSeed, c.frameKey(s)), uint64(node)); float64(draw>>11) < c.config.FrameErrorRate*(1<<53) {
		return false
	}
	share := c.shareFor(rate)
	return share == 1 || c.loss(s, node, c.space.RecentPosition(node, s.Start)) <= s.decodeLimit(c.radios[node])*share
}

// shareFor returns the share of the greatest loss that a bit rate can bear.
func (c *Channel) shareFor(rate mac.Mbps) float64 {
	const rounding = 1 + 1e-12
	share := 1.0
	if c.config.RateThresholds == nil {
		return share
	}
	for _, t := range *c.config.RateThresholds {
		switch {
		case t.Rate > rate:
		case t.Range != nil:
			share = c.Law.Loss(float64(*t.Range**t.Range), 1) / c.level.decodedTo * rounding
		default:
			share = float64(c.level.ReceiveThreshold / *t.Threshold)
		}
	}
	return min(share, 1)
}

// decodeLimit is the greatest loss at which a radio decodes a signal, and senseLimit that at which it senses it.
func (s *Signal) decodeLimit(receiver *Transceiver) float64 {
	return s.Radio.decodedTo * s.Boost * receiver.decodes
}

func (s *Signal) senseLimit(receiver *Transceiver) float64 {
	return s.Radio.sensedTo * s.Boost * receiver.senses
}
