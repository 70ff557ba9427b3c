package mobility

import (
	"math"
	"slices"

	"manetsim/world"
)

// groupMember moves by reference point group mobility (Hong, Gerla, Pei and Chiang, 1999). Its
// reference point keeps a fixed offset from the group's centre. At each step the node heads for a new
// random point near where its reference point will be when the step ends.
//
// Each member works out the centre's path for itself, from the same random numbers. So looking
// ahead at one member changes nothing for the others.
type groupMember struct {
	randomMover
	offset    world.Vec
	centre    world.Mover
	centreLeg world.Leg

	begun   bool
	target  world.Vec // for the end of the step
	stepEnd world.Time

	// trail is the way back to a centre that is out of sight: each point can be seen from the one before.
	trail       []world.Vec
	centreSpeed float64 // the highest so far
}

// maxTrailPoints limits the points that a member remembers.
const maxTrailPoints = 64

func newGroup(c *Config, site Site, members []Origin) []world.Mover {
	shared := world.NewStream(uint64(members[0].Random.Time(world.Never)), "group centre", 0)
	// The centre stays away from the border, so that the members have room around it.
	size, margin := site.Area.Size(), float64(c.Spread+c.Wander)
	inset := world.Vec{X: min(margin, float64(size.X/4)), Y: min(margin, float64(size.Y/4))}
	inner := Site{Area: world.Rect{Min: site.Area.Min.Add(inset), Max: site.Area.Max.Sub(inset)}, Buildings: site.Buildings}
	start := members[0].At
	if !site.Placed {
		if p, found := inner.Point(&shared); found {
			start = p
		}
	}
	movers := make([]world.Mover, len(members))
	for i, node := range members {
		m := &groupMember{randomMover: randomMover{c, terrain{site.Area, site.Buildings}, node.Random}, offset: node.At.Sub(start)}
		if !site.Placed {
			// The square root makes the reference points uniform over the disc.
			m.offset = m.random.Direction().Scale(float64(c.Spread) * math.Sqrt(m.random.Float()))
		}
		m.centreLeg.From = start
		m.centre = &randomWaypoint{randomMover: randomMover{c, terrain{inner.Area, site.Buildings}, shared}}
		if len(c.Waypoints) > 0 {
			m.centre = &script{orders: c.Waypoints}
		}
		m.target = node.At
		if !site.Placed {
			m.target = m.farthestTowards(start, m.area.Clamp(start.Add(m.offset)))
		}
		movers[i] = m
	}
	return movers
}

func (m *groupMember) Next(from world.Vec, start world.Time) world.Leg {
	if !m.begun {
		m.begun, from = true, m.target
		m.centreLeg.Start, m.centreLeg.End, m.stepEnd = start, start, start
		m.trail = []world.Vec{m.centreLeg.From}
	}
	if start >= m.stepEnd {
		m.beginStep(start)
	}
	// This is more than a member needs in the open. It lets a member catch up after a building has delayed it.
	topSpeed := float64(1.5*m.centreSpeed) + float64(2*m.config.Wander)/m.config.Step.Seconds() + 1
	if m.inSight(from, m.target) {
		m.trail = append(m.trail[:0], m.target, m.centreLeg.At(m.stepEnd))
		way := m.target.Sub(from)
		seconds := max((m.stepEnd - start).Seconds(), way.Length()/topSpeed)
		return world.Leg{From: from, Velocity: way.Scale(1 / seconds), Start: start, End: m.stepEnd}
	}
	for i, point := range slices.Backward(m.trail) {
		if from.Distance(point) > clearance/100 && m.inSight(from, point) {
			m.trail = m.trail[i:]
			leg := world.Travel(from, point, world.Speed(topSpeed), start)
			leg.End = min(leg.End, m.stepEnd)
			return leg
		}
	}
	return world.Stay(from, start, m.stepEnd)
}

func (m *groupMember) beginStep(now world.Time) {
	m.stepEnd = now + m.config.Step
	for leg := &m.centreLeg; leg.End < m.stepEnd; {
		corner := leg.At(leg.End)
		if len(m.trail) < maxTrailPoints && corner != m.trail[len(m.trail)-1] {
			m.trail = append(m.trail, corner)
		}
		*leg = m.centre.Next(corner, leg.End)
		m.centreSpeed = max(m.centreSpeed, leg.Velocity.Length())
	}
	centre := m.centreLeg.At(m.stepEnd)
	if last := len(m.trail) - 1; last > 0 && m.inSight(m.trail[last-1], centre) {
		m.trail[last] = centre
	} else if len(m.trail) < maxTrailPoints {
		m.trail = append(m.trail, centre)
	}
	// The paper's random motion vector has a uniform length and a uniform direction.
	wander := m.random.Direction().Scale(m.random.Uniform(0, float64(m.config.Wander)))
	m.target = m.farthestTowards(centre, m.area.Clamp(centre.Add(m.offset).Add(wander)))
}
