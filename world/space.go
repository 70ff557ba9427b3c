package world

import "iter"

// Space holds where every entity is and will be. Positions are exact at every nanosecond, because
// it stores legs and not points.
type Space struct {
	world        *World
	legs         []Leg // everyone's current one
	trajectories Store[trajectory]
	odometers    []odometer
	grid         grid
	query        query

	// Drift grows at the speed of the fastest entity.
	drift      Metres
	driftSince Time
	topSpeed   Speed
}

// trajectory is the movement that follows the current leg.
type trajectory struct {
	mover  Mover
	ahead  []Leg // legs already drawn by looking ahead
	legEnd *Timer
}

// odometer is how far an entity had gone when its current leg was taken up, and its speed since.
type odometer struct {
	reading Metres
	since   Time
	speed   Speed
}

// NewSpace returns an empty space and adds its system to the world.
func NewSpace(w *World) *Space {
	s := &Space{world: w}
	nextReview := Second
	w.AddSystem(func() {
		if w.now >= nextReview {
			nextReview = w.now + Second
			s.reviewTopSpeed()
		}
	})
	return s
}

// Place puts an entity at a point and hands it to a mover, in place of any earlier one.
// With a nil mover it stays there. Entities must first be placed in order of id.
func (s *Space) Place(e Entity, at Vec, mover Mover) {
	now := s.world.now
	if int(e) == len(s.legs) {
		s.legs, s.odometers = append(s.legs, Stay(at, now, Never)), append(s.odometers, odometer{})
		s.grid.built = false
		if now > 0 {
			// To whoever keeps a list of neighbours, a newcomer is a jump from far away.
			s.drift += farAway
		}
	}
	if old := s.trajectories.Get(e); old != nil && old.legEnd != nil {
		old.legEnd.Stop()
	}
	if mover == nil {
		s.trajectories.Set(e, trajectory{})
		s.setLeg(e, Stay(at, now, Never))
		return
	}
	s.trajectories.Set(e, trajectory{mover: mover, legEnd: s.world.NewTimer(func() { s.startNextLeg(e) })})
	s.setLeg(e, Stay(at, now, now))
	s.startNextLeg(e)
}

// farAway is more than any radio reaches.
const farAway Metres = 1e8

func (s *Space) startNextLeg(e Entity) {
	c := s.trajectories.Get(e)
	leg := s.legs[e]
	for leg.End <= s.world.now {
		if len(c.ahead) > 0 {
			leg, c.ahead = c.ahead[0], c.ahead[1:]
		} else {
			leg = c.mover.Next(leg.At(leg.End), leg.End)
		}
	}
	s.setLeg(e, leg)
	c.legEnd.At(leg.End)
}

func (s *Space) setLeg(e Entity, leg Leg) {
	now := s.world.now
	jump, speed := s.Position(e).Distance(leg.At(now)), Speed(leg.Velocity.Length())
	s.drift, s.driftSince, s.topSpeed = s.Drift()+jump, now, max(s.topSpeed, speed)
	s.odometers[e] = odometer{s.Travelled(e, now) + jump, now, speed}
	s.legs[e] = leg
	if s.grid.built {
		s.grid.update(e, &leg)
	}
}

// reviewTopSpeed lets the drift slow down again after a fast leg has ended.
func (s *Space) reviewTopSpeed() {
	s.drift, s.driftSince = s.Drift(), s.world.now
	var fastest Vec
	for i := range s.legs {
		if v := s.legs[i].Velocity; v.Dot(v) > fastest.Dot(fastest) {
			fastest = v
		}
	}
	s.topSpeed = Speed(fastest.Length())
}

// Drift is a distance that grows at the speed of the fastest entity. Between two readings, no entity
// has moved further than their difference. It is not for new code: the medium uses it to keep its lists.
func (s *Space) Drift() Metres {
	return s.drift + Metres(float64(s.topSpeed)*float64(s.world.now-s.driftSince)*1e-9)
}

// Now returns the time at which Position and Velocity answer.
func (s *Space) Now() Time { return s.world.now }

// Entities returns how many entities have been placed.
func (s *Space) Entities() int { return len(s.legs) }

// Position returns where an entity is now.
func (s *Space) Position(e Entity) Vec { return s.legs[e].At(s.world.now) }

// Legs returns the current leg of every entity, by id. Do not change the slice. It is not for new
// code, which should call Position or Future.
func (s *Space) Legs() []Leg { return s.legs }

// RecentPosition returns where an entity was a moment ago, or where its leg began if that was later.
// It is not for new code, which should call Position.
func (s *Space) RecentPosition(e Entity, at Time) Vec {
	leg := &s.legs[e]
	return leg.At(max(at, leg.Start))
}

// Travelled returns how far an entity had gone a moment ago, jumps included. Like RecentPosition, it
// looks no further back than the current leg.
// It is not for new code, because only shadowing needs it.
func (s *Space) Travelled(e Entity, at Time) Metres {
	o := &s.odometers[e]
	return o.reading + Metres(float64(o.speed)*float64(max(at-o.since, 0))*1e-9)
}

// Velocity returns how an entity is moving now.
func (s *Space) Velocity(e Entity) Vec { return s.legs[e].Velocity }

// Future visits an entity's legs from the current one on, for as long as the caller goes on or
// until one never ends. Looking ahead does not change the movement.
func (s *Space) Future(e Entity) iter.Seq[Leg] {
	return func(yield func(Leg) bool) {
		for i := 0; ; i++ {
			if leg := s.LegAhead(e, i); !yield(leg) || leg.End >= Never {
				return
			}
		}
	}
}

// LegAhead returns the leg that comes n after an entity's current one, or its last if it has fewer.
func (s *Space) LegAhead(e Entity, n int) Leg {
	c, leg := s.trajectories.Get(e), s.legs[e]
	if known := min(n, len(c.ahead)); known > 0 {
		leg = c.ahead[known-1]
	}
	for len(c.ahead) < n && leg.End < Never {
		leg = c.mover.Next(leg.At(leg.End), leg.End)
		c.ahead = append(c.ahead, leg)
	}
	return leg
}
