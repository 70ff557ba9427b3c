package medium

import (
	"math"
	"slices"

	"manetsim/netstack/radio"
	"manetsim/world"
)

// neighbourCache lists who can hear one sender. It is rebuilt when nodes may have moved far enough to
// change it. Space.Drift tells that: two nodes come closer by at most twice the drift. See docs/medium.md.
type neighbourCache struct {
	hearers   []world.Entity // those who can decode, in order of id, then those who can only sense
	decodable int
	filled    bool // whether it holds anything yet
	usedOften bool // it was needed again soon after it had gone stale

	validTo      world.Metres // drift up to which hearers holds
	candidatesAt world.Metres // drift at which the candidates were found
	candidates   []candidate
}

func (e *neighbourCache) decoders() []world.Entity { return e.hearers[:e.decodable] }
func (e *neighbourCache) sensers() []world.Entity  { return e.hearers[e.decodable:] }

// candidate is a node near enough to come within the sense range before the candidates are rebuilt.
type candidate struct {
	node    world.Entity
	validTo uint16 // in steps of drift since candidatesAt
	zone    zone
}

type zone uint8

const (
	silent zone = iota
	sensing
	decoding
)

const (
	// candidateMargin is how far beyond the sense range the candidates reach, as a share of it.
	candidateMargin = 0.25
	// driftSteps is how finely the drift between two rebuilds is counted.
	driftSteps = math.MaxUint16
)

func (m *Medium) cachedHearers(sender world.Entity) *neighbourCache {
	e := &m.caches[sender]
	if drift := m.space.Drift(); drift > e.validTo || !e.filled {
		m.refresh(e, sender, drift)
	}
	return e
}

// refresh brings a sender's cache up to date. Candidates pay only if they are used several times
// before they run out, so a node that seldom sends keeps none.
func (m *Medium) refresh(e *neighbourCache, sender world.Entity, drift world.Metres) {
	usedOften := e.filled && drift-e.validTo < m.margin/16
	switch {
	case e.candidates != nil && drift-e.candidatesAt < m.margin/2:
		m.updateCandidates(e, sender, drift)
	case usedOften && e.usedOften:
		m.rebuildCandidates(e, sender, drift)
	default:
		m.listHearers(e, sender)
		if e.candidates != nil {
			m.spareCandidates.keep(&e.candidates)
		}
		e.filled, e.usedOften = true, usedOften
		e.validTo = drift // it has not seen who is about to come in
	}
}

// listHearers lists the hearers of this moment.
func (m *Medium) listHearers(e *neighbourCache, sender world.Entity) {
	radio := m.senders[sender].Radio
	decoders, sensers := m.space.Rings(m.space.Position(sender), radio.Range, radio.SensedTo)
	if own := slices.Index(decoders, sender); own >= 0 {
		decoders[own], decoders = decoders[0], decoders[1:]
	}
	m.setHearers(e, decoders, sensers)
}

// releaseIfStale takes back the list of a node whose frame has ended, if it is of no more use.
func (m *Medium) releaseIfStale(e *neighbourCache) {
	if e.candidates == nil && m.space.Drift() > e.validTo {
		m.spareHearers.keep(&e.hearers)
	}
}

// rebuildCandidates finds the candidates within a margin beyond the sense range, and the hearers among them.
func (m *Medium) rebuildCandidates(e *neighbourCache, sender world.Entity, drift world.Metres) {
	at, radio := m.space.Position(sender), m.senders[sender].Radio.Radio
	m.nearby = m.space.Near(at, radio.SensedTo+m.margin, m.nearby[:0])
	m.prefetchPositions(m.nearby)
	candidates := m.spareCandidates.fit(e.candidates, len(m.nearby))
	soonest := uint16(driftSteps)
	for _, node := range m.nearby {
		if node != sender {
			c := m.classify(radio, node, m.space.Position(node).Distance(at), 0)
			candidates, soonest = append(candidates, c), min(soonest, c.validTo)
		}
	}
	e.candidatesAt, e.validTo = drift, drift+world.Metres(world.Metres(soonest)*m.step)
	e.candidates = candidates
	m.hearersFromCandidates(e)
}

// updateCandidates measures again the candidates that may have changed zone.
func (m *Medium) updateCandidates(e *neighbourCache, sender world.Entity, drift world.Metres) {
	at, radio := m.space.Position(sender), m.senders[sender].Radio.Radio
	elapsed := uint16(min((drift-e.candidatesAt)/m.step, driftSteps))
	m.expired = fit(m.expired, len(e.candidates))[:len(e.candidates)]
	count, soonest := findExpired(e.candidates, elapsed, m.expired)
	m.prefetchCandidates(e.candidates, m.expired[:count])
	var changed zone // any bit set
	for _, i := range m.expired[:count] {
		c := &e.candidates[i]
		measured := m.classify(radio, c.node, m.space.Position(c.node).Distance(at), elapsed)
		changed, soonest = changed|(measured.zone^c.zone), min(soonest, measured.validTo)
		*c = measured
	}
	e.validTo = e.candidatesAt + world.Metres(world.Metres(soonest)*m.step)
	if changed != 0 {
		m.hearersFromCandidates(e)
	}
}

// findExpired lists the candidates whose time is up, and returns when the first of the rest's will be.
func findExpired(candidates []candidate, elapsed uint16, expired []int32) (count int, soonest uint16) {
	soonest = driftSteps
	for i, c := range candidates {
		if c.validTo <= elapsed {
			expired[count] = int32(i)
			count++
		} else {
			soonest = min(soonest, c.validTo)
		}
	}
	return count, soonest
}

// classify finds a node's zone, and how long it is sure to stay there from the gap to its nearest edge.
func (m *Medium) classify(sender *radio.Radio, node world.Entity, distance world.Metres, elapsed uint16) candidate {
	inner, outer := int64((distance-sender.Range)*m.stepsPerGap), int64((distance-sender.SensedTo)*m.stepsPerGap)
	steps := min(max(inner, -inner), max(outer, -outer))
	return candidate{node, uint16(min(int64(elapsed)+steps, driftSteps)), zone(oneIf(distance <= sender.Range) + oneIf(distance <= sender.SensedTo))}
}

// hearersFromCandidates lists the hearers.
func (m *Medium) hearersFromCandidates(e *neighbourCache) {
	// Decoders fill the list from its front and sensers from its back, with no branch on which is which.
	sorted := fit(m.nearby, len(e.candidates))[:len(e.candidates)]
	front, back := 0, len(sorted)
	for _, c := range e.candidates {
		sorted[front], sorted[back-1] = c.node, c.node
		front, back = front+int(oneIf(c.zone == decoding)), back-int(oneIf(c.zone == sensing))
	}
	m.nearby = sorted
	m.setHearers(e, sorted[:front], sorted[back:])
}

func (m *Medium) setHearers(e *neighbourCache, decoders, sensers []world.Entity) {
	e.hearers = append(append(m.spareHearers.fit(e.hearers, len(decoders)+len(sensers)), decoders...), sensers...)
	e.decodable = len(decoders)
	m.prefetchHearers(e.hearers)    // they arrive while the ids are sorted
	if !slices.IsSorted(decoders) { // in a small world, the general path finds them in order
		m.sorter.sort(e.decoders())
	}
}
