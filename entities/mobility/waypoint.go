package mobility

import "manetsim/world"

// randomWaypoint is the model of Johnson and Maltz (1996): go to a random point, rest, repeat.
type randomWaypoint struct {
	randomMover
	resting          bool // the next leg is a pause
	needsSteadyStart bool // the steady start is still to be drawn
	lastDeparture    world.Time
}

func (m *randomWaypoint) Next(from world.Vec, start world.Time) world.Leg {
	if m.needsSteadyStart {
		m.needsSteadyStart = false
		return m.steadyStart(from, start)
	}
	if m.resting {
		m.resting = false
		end := start + m.config.Pause.Draw(&m.random)
		return world.Stay(from, start, max(end, m.lastDeparture+shortestCycle))
	}
	m.resting, m.lastDeparture = true, start
	return world.Travel(from, m.goalInSight(from), m.config.Speed.Draw(&m.random), start)
}

// goalInSight draws goals until one is not behind a building. If it finds none, the node goes
// half of the way to the wall.
func (m *randomWaypoint) goalInSight(from world.Vec) world.Vec {
	for try := 1; ; try++ {
		goal := m.random.Point(m.area)
		share, _, blocked := m.buildings.Crossing(from, goal)
		if !blocked {
			return goal
		}
		if try == maxTries {
			return pointBefore(from, goal, share/2)
		}
	}
}

// steadyStart starts the node at a uniformly random moment of an endless run. The probability that
// this moment falls in a given leg and pause is proportional to their length. Rejection sampling gives that
// (Le Boudec and Vojnović, 2005).
func (m *randomWaypoint) steadyStart(at world.Vec, now world.Time) world.Leg {
	slowest, _ := m.config.Speed.Bounds()
	_, longestPause := m.config.Pause.Bounds()
	longest := world.Seconds(m.area.Size().Length()/float64(slowest)) + longestPause
	for blocked := 0; blocked < maxTries*maxTries; {
		goal, from := m.random.Point(m.area), m.random.Point(m.area)
		if !m.inSight(from, goal) || m.buildings.Inside(from) {
			blocked++
			continue
		}
		leg := world.Travel(from, goal, m.config.Speed.Draw(&m.random), 0)
		cycle := leg.End + m.config.Pause.Draw(&m.random)
		switch moment := m.random.Time(longest); {
		case moment < leg.End:
			m.resting = true
			return world.Leg{From: leg.At(moment), Velocity: leg.Velocity, Start: now, End: now + leg.End - moment}
		case moment <= cycle:
			return world.Stay(goal, now, now+cycle-moment)
		}
	}
	return world.Stay(at, now, now) // buildings leave too little room to find one
}
