package mobility

import (
	"math"

	"manetsim/world"
	"manetsim/world/portable"
)

// gaussMarkov is the model of Liang and Haas (1999) as Chau (2012) uses it. Speed and heading each
// follow a first-order autoregression. The heading is an offset from the direction to a random goal.
type gaussMarkov struct {
	randomMover
	meanSpeed, speed, offset float64
	goal                     world.Vec
}

func newGaussMarkov(r randomMover) *gaussMarkov {
	m := &gaussMarkov{randomMover: r}
	m.meanSpeed = float64(m.config.Speed.Draw(&m.random))
	m.speed, m.goal = m.meanSpeed, m.random.Point(m.area)
	return m
}

// autoregress moves a value towards its mean and adds noise, scaled so that the variance stays that of the noise.
func autoregress(value, mean, alpha, noise float64) float64 {
	return float64(alpha*value) + float64((1-alpha)*mean) + float64(math.Sqrt(1-float64(alpha*alpha))*noise)
}

func (m *gaussMarkov) Next(from world.Vec, start world.Time) world.Leg {
	c := m.config
	m.speed = autoregress(m.speed, m.meanSpeed, c.Alpha, m.random.Normal(0, float64(c.SpeedDeviation)))
	m.offset = autoregress(m.offset, 0, c.Alpha, m.random.Normal(0, c.HeadingDeviation))
	distance := float64(max(m.speed, 0) * c.Step.Seconds())
	to := m.stepFrom(from, distance)
	// The node needs a new goal when it arrives, or is about to leave the area or meet a building.
	const tries = 20
	for try := 0; try < tries && (!m.area.Contains(to) || !m.inSight(from, to) || float64(from.Distance(m.goal)) <= distance); try++ {
		m.goal = m.random.Point(m.area)
		to = m.stepFrom(from, distance)
	}
	to = m.farthestTowards(from, m.area.Clamp(to))
	return world.Leg{From: from, Velocity: to.Sub(from).Scale(1 / c.Step.Seconds()), Start: start, End: start + c.Step}
}

func (m *gaussMarkov) stepFrom(from world.Vec, distance float64) world.Vec {
	toGoal := m.goal.Sub(from)
	sin, cos := portable.Sincos(portable.Atan2(toGoal.Y, toGoal.X) + m.offset)
	return from.Add(world.Vec{X: cos, Y: sin}.Scale(distance))
}
