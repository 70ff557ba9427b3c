package mobility

import "manetsim/world"

// script follows a list of waypoints.
type script struct {
	orders  []Waypoint
	goal    world.Vec
	speed   world.Speed // 0 at rest
	arrives bool        // the last leg ran all the way to goal
}

func (s *script) Next(from world.Vec, start world.Time) world.Leg {
	if s.arrives {
		from, s.speed, s.arrives = s.goal, 0, false
	}
	for ; len(s.orders) > 0 && s.orders[0].At <= start; s.orders = s.orders[1:] {
		if order := s.orders[0]; order.Speed == nil {
			from, s.speed = order.To, 0
		} else {
			s.goal, s.speed = order.To, *order.Speed
		}
	}
	nextOrder := world.Never
	if len(s.orders) > 0 {
		nextOrder = s.orders[0].At
	}
	if s.speed == 0 {
		return world.Stay(from, start, nextOrder)
	}
	leg := world.Travel(from, s.goal, s.speed, start)
	s.arrives = leg.End <= nextOrder
	leg.End = min(leg.End, nextOrder)
	return leg
}

// Detour returns a mover that first travels to a point and then hands over to another, or stays if that is nil.
// It is not for new code. Use the move command, which is kept in replays.
func Detour(to world.Vec, speed world.Speed, then world.Mover) world.Mover {
	return &detour{to: to, speed: speed, then: then}
}

type detour struct {
	to       world.Vec
	speed    world.Speed
	then     world.Mover
	underWay bool
}

func (d *detour) Next(from world.Vec, start world.Time) world.Leg {
	switch {
	case !d.underWay:
		d.underWay = true
		return world.Travel(from, d.to, d.speed, start)
	case d.then == nil:
		return world.Stay(d.to, start, world.Never)
	}
	return d.then.Next(from, start)
}
