// Package medium is the air that radios share: who senses a frame, who decodes it, and what overlapping
// frames do to each other. It knows nothing of what a frame holds.
//
// A frame costs one pass over the nodes that sense it when it begins, and one over those in decoding
// range when it ends. Nobody is called back: the MAC reads the carrier when it needs to.
package medium

import (
	"slices"

	"manetsim/netstack/internal/channel"
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Medium holds the radio of every node.
type Medium struct {
	space           *world.Space
	channel         *channel.Channel
	margin, step    world.Metres // of the candidates; see neighbourCache
	stepsPerGap     world.Metres
	alwaysGeneral   bool
	summed          bool
	garbleAll       bool // see GarbleAll
	listsCollisions bool

	// Components, by node.
	receivers []receiver
	senders   []sender
	caches    []neighbourCache
	signals   signalLog

	nearby, foundSensers, heard []world.Entity
	collided                    []world.Entity
	expired                     []int32
	spareCandidates             spares[candidate]
	spareHearers                spares[world.Entity]
	sorter                      idSorter
	reached                     reached
}

// Carrier is what a node has sensed of the frames begun so far, its own included.
type Carrier struct {
	BusyUntil    world.Time // end of the last frame
	GarbledUntil world.Time // end of the last frame known to be undecodable here
}

// IdlePeriod is a time with no carrier at a watched node, which a frame has just ended.
type IdlePeriod struct {
	Node   world.Entity
	Before Carrier
}

// sender is a node's latest frame.
type sender struct {
	channel.Signal
	end      world.Time
	off, cut bool // cut: switched off during this frame

	// Totals; see Activity.
	sending, sendingUntil world.Time
	extraRadiated         world.Joules
}

// longAgo is before any inter-frame space could reach time 0.
const longAgo = -world.Never

// New returns a medium with no nodes.
func New(space *world.Space, between *channel.Channel, interference radio.Interference) *Medium {
	m := &Medium{space: space, channel: between, summed: interference == radio.Summed}
	m.margin = between.Level().SensedTo * candidateMargin
	m.step = m.margin / 2 / driftSteps
	m.stepsPerGap = 1 / (2 * m.step)
	return m
}

// Add gives the next node its radio.
func (m *Medium) Add(r *radio.Radio) {
	node := world.Entity(len(m.receivers))
	m.sorter.admit(node)
	m.receivers = slices.Grow(m.receivers, BlockSize) // a Block may reach past the last node
	m.receivers = append(m.receivers, receiver{Carrier: Carrier{longAgo, longAgo}, heldUntil: longAgo, best: intact})
	m.senders = append(m.senders, sender{})
	m.caches = append(m.caches, neighbourCache{})
	m.signals.latest = append(m.signals.latest, 0)
	m.channel.Equip(node, r)
}

// SetRadio changes a node's radio, from its next frame on.
func (m *Medium) SetRadio(node world.Entity, r *radio.Radio) {
	m.channel.Equip(node, r)
	m.invalidate(&m.caches[node])
}

// Signal returns a node's latest frame, as the channel sees it.
func (m *Medium) Signal(node world.Entity) *channel.Signal { return &m.senders[node].Signal }

// Distance returns how far apart two nodes are.
func (m *Medium) Distance(a, b world.Entity) world.Metres {
	return m.space.Position(a).Distance(m.space.Position(b))
}

// Carrier returns what a node has sensed.
func (m *Medium) Carrier(node world.Entity) Carrier { return m.receivers[node].Carrier }

// BlockSize is how many nodes a Block has.
const BlockSize = 64

// Block is the carriers of consecutive nodes, for a loop that reads many with no check of bounds.
type Block struct{ receivers *[BlockSize]receiver }

// BlockFrom returns the block that begins at a node. It is valid until the next Add.
func (m *Medium) BlockFrom(first world.Entity) Block {
	return Block{(*[BlockSize]receiver)(m.receivers[first : first+BlockSize])}
}

// Carrier returns the carrier that is so many after the first.
func (b Block) Carrier(offset uint) Carrier { return b.receivers[offset].Carrier }

// GarbleAll makes every frame that a node senses and does not decode count as garbled, as ns-2 does.
// Otherwise only a frame from within range does, at a node that listened to all of it.
func (m *Medium) GarbleAll() { m.garbleAll = true }

// BusyUntilBefore returns what a node's BusyUntil would be without the frames begun since a moment
// ago. It is exact only if the node is not left busy by the earlier ones.
func (m *Medium) BusyUntilBefore(node world.Entity, since world.Time) world.Time {
	r := &m.receivers[node]
	if r.BusyUntil < since || m.senders[r.lock.sender()].Start < since {
		return r.BusyUntil
	}
	until := longAgo
	m.nearby = m.space.Near(m.space.Position(node), m.channel.Furthest()+m.margin, m.nearby[:0])
	for _, other := range m.nearby {
		s := &m.senders[other]
		if s.end > max(until, 0) && s.Start < since && (other == node || m.channel.Senses(&s.Signal, node)) {
			until = s.end
		}
	}
	return until
}

// ReceivingSince returns when the frame that a node is decoding began, or world.Never if there is none.
func (m *Medium) ReceivingSince(node world.Entity) world.Time {
	if held := m.receivers[node].lock; held.state() == intact {
		return m.senders[held.sender()].Start
	}
	return world.Never
}

// ForgetGarbled clears a node's record of undecodable frames.
func (m *Medium) ForgetGarbled(node world.Entity) { m.receivers[node].GarbledUntil = longAgo }

// Watch sets whether Begin reports a node's idle periods.
func (m *Medium) Watch(node world.Entity, on bool) { m.receivers[node].watched = int64(oneIf(on)) }

// Watched returns what Watch has set.
func (m *Medium) Watched(node world.Entity) bool { return m.receivers[node].watched != 0 }

// Switch turns a radio on or off. Turning it off loses the frames it is sending and receiving.
func (m *Medium) Switch(node world.Entity, on bool) {
	r, s := &m.receivers[node], &m.senders[node]
	s.off = !on
	r.listen(on && s.end <= m.space.Now())
	if !on {
		s.cut = true
		r.corrupt()
	}
}

// Begin puts a frame on the air until end, at a power or, for 0, at its radio's own. It returns the
// idle periods of at least minIdle that this ends at watched nodes, in no particular order; the list is the
// caller's until the next call.
func (m *Medium) Begin(node world.Entity, power world.Watts, end, minIdle world.Time) []IdlePeriod {
	now := m.space.Now()
	cache := m.start(node, power, end)
	m.prefetchHearers(cache.hearers)
	own := &m.receivers[node]
	if m.garbleAll && own.lock.state() == intact {
		own.GarbledUntil = max(own.GarbledUntil, m.senders[own.lock.sender()].end)
	}
	own.corrupt()
	own.listen(false)

	found := &m.reached
	found.held, found.idlePeriods = fit(found.held, len(cache.hearers)), fit(found.idlePeriods, len(cache.hearers))
	frame := arrival{start: now, end: end, garbledUntil: longAgo, idleSince: now - minIdle, lock: newLock(node, corrupted), decodable: intact}
	m.reach(cache.decoders(), &frame, found)
	inRange := len(found.held)
	frame.garbledUntil, frame.lock, frame.decodable = m.garbledBySensing(end), newLock(node, tooWeak), 0
	m.reach(cache.sensers(), &frame, found)
	switch {
	case len(found.held) == 0:
	case m.summed:
		m.prefetchSignals(found.held)
		m.overlapSummed(found.held[:inRange], node, intact)
		m.overlapSummed(found.held[inRange:], node, tooWeak)
	default:
		m.overlapPairwise(found.held, node)
	}
	return found.idlePeriods
}

func (m *Medium) start(node world.Entity, power world.Watts, end world.Time) *neighbourCache {
	s := &m.senders[node]
	m.channel.Emit(&s.Signal, node, power)
	s.end, s.cut = end, false
	m.countSending(s)
	m.receivers[node].sense(s.Start, end)
	return m.hearersOf(s)
}

// Finish takes a node's frame of some bit rate off the air at its end. It returns who decoded it, in
// order of id. The list is valid until the next call.
func (m *Medium) Finish(node world.Entity, rate mac.Mbps) []world.Entity {
	s, decoders := &m.senders[node], m.caches[node].decoders()
	m.prefetchHearers(decoders)
	m.receivers[node].listen(!s.off)
	m.heard = fit(m.heard, len(decoders))[:len(decoders)]
	heard := m.heard[:listDecoded(m.receivers, decoders, newLock(node, intact), m.garbledBySensing(s.end), m.heard)]
	m.collided = m.collided[:0]
	if (!m.garbleAll || m.listsCollisions) && len(heard) < len(decoders) {
		m.noteGarbled(s, decoders, heard)
	}
	if s.cut || m.channel.SpoilsLoneFrames() {
		heard = m.withoutChannelErrors(heard, s, rate, s.end)
	}
	m.releaseIfStale(&m.caches[node])
	return heard
}

// garbledBySensing returns the GarbledUntil of a node that has only sensed a frame with this end.
func (m *Medium) garbledBySensing(end world.Time) world.Time {
	if m.garbleAll {
		return end
	}
	return longAgo
}

// noteGarbled marks those who listened to a frame within its range and did not decode it.
// Both lists are in order of id.
func (m *Medium) noteGarbled(frame *sender, inRange, decoded []world.Entity) {
	for _, id := range inRange {
		if len(decoded) > 0 && decoded[0] == id {
			decoded = decoded[1:]
		} else if own := &m.senders[id]; own.end <= frame.Start && !own.off {
			m.receivers[id].GarbledUntil = max(m.receivers[id].GarbledUntil, frame.end)
			m.collided = append(m.collided, id)
		}
	}
}

// ListCollisions makes Collided work.
func (m *Medium) ListCollisions() { m.listsCollisions = true }

// Collided returns those at which another frame spoiled the one that Finish last ended.
func (m *Medium) Collided() []world.Entity { return m.collided }

// BeginLossless puts a frame on the air that neither suffers nor causes interference.
func (m *Medium) BeginLossless(node world.Entity, power world.Watts, end world.Time) {
	for _, id := range m.start(node, power, end).decoders() {
		m.receivers[id].sense(m.space.Now(), end)
	}
}

// FinishLossless is Finish for a frame of BeginLossless: every live radio in range has it.
func (m *Medium) FinishLossless(node world.Entity, rate mac.Mbps) []world.Entity {
	m.heard = m.heard[:0]
	for _, id := range m.caches[node].decoders() {
		if !m.senders[id].off && !m.senders[node].cut {
			m.heard = append(m.heard, id)
		}
	}
	m.releaseIfStale(&m.caches[node])
	if m.channel.SpoilsLoneFrames() {
		return m.withoutChannelErrors(m.heard, &m.senders[node], rate, longAgo)
	}
	return m.heard
}
