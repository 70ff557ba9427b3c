package channel

import (
	"slices"

	"manetsim/netstack/internal/pathloss"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// This file answers questions about links, for observers and protocols. None of it draws a frame.

// cutOff returns the distance beyond which nobody is offered a frame that the level's radio senses up to a loss.
func (c *Channel) cutOff(sensedTo float64, height pathloss.Heights) world.Metres {
	return c.beyond(sensedTo*c.bestSensing*c.greatestGain, height)
}

// beyond returns a distance at which the path loss from an antenna to any other is above some value.
func (c *Channel) beyond(loss float64, height pathloss.Heights) world.Metres {
	const rounding = 1.001
	return c.Law.DistanceAt(loss, height*c.tallest) * rounding
}

// Furthest returns the greatest cut-off of any frame so far.
func (c *Channel) Furthest() world.Metres { return c.cutOff(c.furthestSensed, c.tallest) }

// probe returns a signal that a node could send now.
func (c *Channel) probe(from world.Entity) Signal {
	return Signal{From: c.space.Position(from), Start: c.space.Now(), Radio: c.radios[from], Boost: 1, Sender: from}
}

// Range returns the distance up to which one node decodes another, by the path loss alone.
func (c *Channel) Range(from, to world.Entity) world.Metres {
	sender, receiver := c.radios[from], c.radios[to]
	if receiver.decodes == 1 && receiver.height == 1 {
		return sender.Range
	}
	return c.Law.DistanceAt(sender.decodedTo*receiver.decodes, sender.height*receiver.height)
}

// meanLoss is the loss without what is drawn for each frame. It may stop counting walls past a limit.
func (c *Channel) meanLoss(s *Signal, to world.Entity, limit float64) float64 {
	at, receiver := c.space.Position(to), c.radios[to]
	loss := c.pathLoss(s, receiver, at)
	if loss > s.senseLimit(receiver)*c.greatestGain {
		return opaque
	}
	return c.walls.weaken(loss*c.linkLoss(s, to), s.From, at, limit)
}

// InRange reports whether one node decodes another if nothing is drawn for the frame.
func (c *Channel) InRange(from, to world.Entity) bool {
	if c.Circular() {
		return c.space.Position(from).Distance(c.space.Position(to)) <= c.radios[from].Range
	}
	s := c.probe(from)
	limit := s.decodeLimit(c.radios[to])
	return c.meanLoss(&s, to, limit) <= limit
}

// Margin returns how many times stronger than it needs a node hears another, if nothing is drawn for the frame.
func (c *Channel) Margin(from, to world.Entity) float64 {
	s := c.probe(from)
	return s.decodeLimit(c.radios[to]) / c.meanLoss(&s, to, opaque)
}

// AppendInRange appends the other nodes that are InRange of a node, in no particular order.
func (c *Channel) AppendInRange(found []world.Entity, from world.Entity) []world.Entity {
	sender, gain := c.radios[from], 1.0
	if c.perLink != nil {
		gain = c.greatestGain
	}
	radius := sender.Range
	if !c.Circular() {
		radius = c.beyond(sender.decodedTo*c.bestDecoding*gain, sender.height)
	}
	return c.appendNear(found, from, radius, func(to world.Entity) bool { return c.Circular() || c.InRange(from, to) })
}

// AppendReachable appends the other nodes that could decode a frame of some power with the greatest
// gain that is drawn: those within its cut-off and not behind an opaque wall. Without shadowing and fading, they
// are those in range.
func (c *Channel) AppendReachable(found []world.Entity, from world.Entity, power world.Watts) []world.Entity {
	s := c.probe(from)
	s.Boost = float64(power / s.Radio.TxPower)
	if c.Circular() && s.Boost == 1 {
		return c.AppendInRange(found, from)
	}
	return c.appendNear(found, from, c.cutOff(s.Radio.sensedTo*s.Boost, s.Radio.height), func(to world.Entity) bool {
		at, receiver := c.space.Position(to), c.radios[to]
		loss := c.pathLoss(&s, receiver, at)
		if c.overall == nil {
			return c.walls.weaken(loss, s.From, at, opaque) <= s.decodeLimit(receiver)
		}
		return loss <= s.senseLimit(receiver)*c.greatestGain && c.walls.weaken(loss, s.From, at, opaque) < opaque
	})
}

func (c *Channel) appendNear(found []world.Entity, from world.Entity, radius world.Metres, wanted func(world.Entity) bool) []world.Entity {
	before := len(found)
	found = c.space.Near(c.space.Position(from), radius, found)
	kept := slices.DeleteFunc(found[before:], func(to world.Entity) bool { return to == from || !wanted(to) })
	return found[:before+len(kept)]
}

// Chance returns the chance that one node decodes a lone frame which another sends now at a rate.
func (c *Channel) Chance(from, to world.Entity, rate mac.Mbps) float64 {
	s := c.probe(from)
	return (1 - c.config.FrameErrorRate) * c.perFrame.chanceOfGain(c.meanLoss(&s, to, opaque)/(s.decodeLimit(c.radios[to])*c.shareFor(rate)))
}

// ChanceAt is Chance for the level's radio at a point, over all the shadowing that a link to it could have.
func (c *Channel) ChanceAt(from world.Entity, at world.Vec, rate mac.Mbps) float64 {
	s := c.probe(from)
	loss := c.walls.weaken(c.pathLoss(&s, c.level, at), s.From, at, opaque)
	return (1 - c.config.FrameErrorRate) * c.overall.chanceOfGain(loss/(s.decodeLimit(c.level)*c.shareFor(rate)))
}

// RangeAtChance returns how far from a node ChanceAt falls to some value, where no wall is in the way.
func (c *Channel) RangeAtChance(from world.Entity, chance float64) world.Metres {
	sender := c.radios[from]
	if c.overall == nil {
		return sender.Range
	}
	return c.Law.DistanceAt(sender.decodedTo*c.overall.levels.exceededWith(chance).Ratio(), sender.height)
}
