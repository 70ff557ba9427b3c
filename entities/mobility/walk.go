package mobility

import "manetsim/world"

// randomWalk holds a random speed and heading for a while, rests, and draws again.
type randomWalk struct {
	randomMover
	walking  bool
	velocity world.Vec
	until    world.Time
}

func (m *randomWalk) Next(from world.Vec, start world.Time) world.Leg {
	from = m.area.Clamp(from)
	if m.walking && start >= m.until {
		m.walking = false
		return world.Stay(from, start, start+m.config.Pause.Draw(&m.random))
	}
	if !m.walking {
		m.drawLeg(from, start)
	}
	// Stop at the first wall; the next leg leaves it in the mirrored direction.
	leg := world.Leg{From: from, Velocity: m.velocity, Start: start, End: m.until}
	hitX := start + timeToWall(from.X, m.velocity.X, m.area.Min.X, m.area.Max.X)
	hitY := start + timeToWall(from.Y, m.velocity.Y, m.area.Min.Y, m.area.Max.Y)
	leg.End = min(leg.End, hitX, hitY)
	end := leg.At(leg.End)
	if share, wall, blocked := m.buildings.Crossing(from, end); blocked {
		m.velocity = wall.Scale(2 * m.velocity.Dot(wall) / wall.Dot(wall)).Sub(m.velocity)
		leg.End = start + world.Seconds(float64(from.Distance(pointBefore(from, end, share)))/leg.Velocity.Length())
		if leg.End == start {
			return world.Stay(from, start, start+shortestCycle) // in a tight corner it might bounce without end
		}
		return leg
	}
	if leg.End == hitX {
		m.velocity.X = -m.velocity.X
	}
	if leg.End == hitY {
		m.velocity.Y = -m.velocity.Y
	}
	return leg
}

func (m *randomWalk) drawLeg(from world.Vec, start world.Time) {
	span, speed := max(m.config.Leg.Draw(&m.random), shortestCycle), m.config.Speed.Draw(&m.random)
	m.walking, m.until = true, min(start+span, world.Never)
	// If the leg fits in no direction, the node bounces even under Avoid.
	for range maxTries {
		m.velocity = m.random.Direction().Scale(float64(speed))
		end := from.Add(m.velocity.Scale(span.Seconds()))
		if m.config.Border == Bounce || m.area.Contains(end) && m.inSight(from, end) {
			break
		}
	}
	// With almost no room, the node would bounce endlessly, so it stays.
	if size := m.area.Size(); min(size.X, size.Y) <= float64(speed)*shortestCycle.Seconds() {
		m.velocity = world.Vec{}
	}
}

// timeToWall rounds down, so that a node never passes the wall.
func timeToWall(at, velocity, low, high float64) world.Time {
	if velocity == 0 {
		return world.Never
	}
	wall := high
	if velocity < 0 {
		wall = low
	}
	return max(0, world.Seconds((wall-at)/velocity)-world.Nanosecond)
}
