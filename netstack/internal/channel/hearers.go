package channel

import (
	"slices"

	"manetsim/world"
)

// fewNodes is how many nodes are measured more quickly than the spatial index is asked.
const fewNodes = 128

// candidates returns all the nodes that a signal could reach, and perhaps others.
func (c *Channel) candidates(s *Signal) []world.Entity {
	if count := len(c.radios); count <= fewNodes {
		for len(c.everyone) < count {
			c.everyone = append(c.everyone, world.Entity(len(c.everyone)))
		}
		return c.everyone
	}
	c.nearby = c.space.Near(s.From, c.cutOff(s.Radio.sensedTo*s.Boost, s.Radio.height), c.nearby[:0])
	c.space.Prefetch(c.nearby...)
	return c.nearby
}

// Hearers fills two empty lists with the nodes that can decode a signal which begins now, and those that
// can only sense it. It is the general path, which measures every node within the cut-off.
func (c *Channel) Hearers(s *Signal, decoders, sensers []world.Entity) (_, _ []world.Entity) {
	candidates := c.candidates(s)
	c.losses = slices.Grow(c.losses[:0], len(candidates))[:len(candidates)]
	losses := c.losses
	c.pathLosses(s, candidates, losses)
	if c.overall != nil {
		c.addRandomLosses(s, candidates, losses)
	}
	if c.walls.index != nil {
		for i, node := range candidates {
			losses[i] = c.walls.weaken(losses[i], s.From, c.space.Position(node), s.senseLimit(c.radios[node]))
		}
	}
	if own := slices.Index(candidates, s.Sender); own >= 0 {
		losses[own] = opaque // a sender does not hear itself
	}
	decoders, sensers = slices.Grow(decoders, len(candidates))[:len(candidates)], slices.Grow(sensers, len(candidates))[:len(candidates)]
	decoding, sensing := classify(c.radios, candidates, losses, s.Radio.decodedTo*s.Boost, s.Radio.sensedTo*s.Boost, decoders, sensers)
	return decoders[:decoding], sensers[:sensing]
}

// The loops below run for every node and frame, so they first copy what they need into local variables.

func (c *Channel) pathLosses(s *Signal, nodes []world.Entity, losses []float64) {
	legs, now, from := c.space.Legs(), c.space.Now(), s.From
	losses = losses[:len(nodes)]
	for i, node := range nodes {
		offset := legs[node].At(now).Sub(from)
		losses[i] = offset.Dot(offset)
	}
	if c.Law.IsLogDistance() {
		c.Law.LogDistanceLosses(losses)
		return
	}
	law, radios, height := c.Law, c.radios, s.Radio.height
	for i, node := range nodes {
		losses[i] = law.GroundLoss(losses[i], height*radios[node].height)
	}
}

// addRandomLosses applies the cut-off, and shadowing and fading to the nodes within it.
func (c *Channel) addRandomLosses(s *Signal, nodes []world.Entity, losses []float64) {
	radios, sensedTo, greatestGain := c.radios, s.Radio.sensedTo*s.Boost, c.greatestGain
	losses = losses[:len(nodes)]
	for i, node := range nodes {
		if losses[i] > sensedTo*radios[node].senses*greatestGain {
			losses[i] = opaque
		} else if c.perLink != nil {
			losses[i] *= c.linkLoss(s, node)
		}
	}
	if c.perFrame == nil {
		return
	}
	frame, draws := c.frameKey(s), c.perFrame.losses
	for i, node := range nodes {
		losses[i] *= draws.at(mix(frame, uint64(node)))
	}
}

// classify writes each node at the end of both lists and lengthens the one that it belongs to,
// because a branch on that could not be predicted.
//
//go:noinline
func classify(radios []*Transceiver, nodes []world.Entity, losses []float64, decodedTo, sensedTo float64, decoders, sensers []world.Entity) (decoding, sensing int) {
	losses = losses[:len(nodes)]
	for i, node := range nodes {
		receiver, loss, decoded, sensed := radios[node], losses[i], 0, 0
		if loss <= decodedTo*receiver.decodes {
			decoded = 1
		}
		if loss <= sensedTo*receiver.senses {
			sensed = 1
		}
		decoders[decoding], sensers[sensing] = node, node
		decoding, sensing = decoding+decoded, sensing+sensed&^decoded
	}
	return decoding, sensing
}

// Senses reports whether a node sensed a signal that began a moment ago.
func (c *Channel) Senses(s *Signal, node world.Entity) bool {
	at, limit := c.space.RecentPosition(node, s.Start), s.senseLimit(c.radios[node])
	return c.pathLoss(s, c.radios[node], at) <= limit*c.greatestGain && c.loss(s, node, at) <= limit
}
