package mobility

import (
	"math"
	"testing"

	"manetsim/world"
)

// Hong and others (1999): the random motion vector has a uniform length and direction, drawn anew at each step.
func TestAMemberStraysUniformlyFromItsReferencePoint(t *testing.T) {
	c := model(Group)
	c.Wander, c.Waypoints = 10, []Waypoint{{To: world.Vec{X: 900, Y: 100}, Speed: new(world.Speed(0.2))}}
	formation := []Origin{{world.Vec{X: 100, Y: 100}, world.NewStream(1, "a", 0)}, {world.Vec{X: 130, Y: 160}, world.NewStream(1, "a", 1)}}
	mover := c.NewMovers(Site{Area: square, Placed: true}, formation)[1]
	const steps = 4000
	var sum, last world.Vec
	var length, inner, memory float64
	leg := world.Stay(formation[1].At, 0, 0)
	for range steps {
		leg = mover.Next(leg.At(leg.End), leg.End)
		wander := leg.At(leg.End).Sub(world.Vec{X: 130 + 0.2*leg.End.Seconds(), Y: 160})
		if wander.Length() > 10+1e-6 {
			t.Fatalf("at %v the node is %v from its reference point", leg.End, wander)
		}
		if wander.Length() < 2.5 {
			inner++
		}
		sum, length, memory, last = sum.Add(wander), length+wander.Length(), memory+wander.Dot(last), wander
	}
	near(t, "the mean length", length/steps, 5, 0.15)
	near(t, "the share within a quarter of the radius", inner/steps, 0.25, 0.02)
	near(t, "the length of the mean", sum.Length()/steps, 0, 0.2)
	near(t, "the correlation of one step with the next", memory/steps/(100.0/3), 0, 0.04)
}

func TestGroupsStayTogetherAndApartFromEachOther(t *testing.T) {
	c := model(Group)
	c.GroupSize = 5
	for _, site := range []Site{{Area: square}, {Area: square, Buildings: city(t)}} {
		w, space := crowd(c, site, 18)
		var within, between world.Metres
		for ; w.Now() < 600*world.Second; w.Step(world.Never) {
			for e := range world.Entity(18) {
				within = max(within, space.Position(e).Distance(space.Position(e-e%5)))
			}
			between += space.Position(0).Distance(space.Position(5)) / 600
		}
		limit := 2 * (c.Spread + c.Wander)
		if site.Buildings != nil {
			limit *= 2 // a member may be catching up
		}
		if within > limit || between < 200 {
			t.Errorf("with %T: members are up to %.0f m apart, and groups %.0f m on average", site.Buildings, within, between)
		}
	}
}

// Bai, Sadagopan and Helmy (2003) tell models apart by the degree of spatial dependence: for two nodes
// near each other, the cosine of the angle between their velocities times the ratio of their speeds.
// It is high in a group, and about 0 under random waypoint and on two-way streets.
func TestSpatialDependenceTellsTheModelsApart(t *testing.T) {
	for m, want := range map[Model]float64{Group: 0.9, RandomWaypoint: 0, Manhattan: 0} {
		c := model(m)
		c.Speed = world.Uniform[world.Speed](10, 30)
		w, space := crowd(c, Site{Area: square}, 40)
		var total, pairs float64
		for ; w.Now() < 300*world.Second; w.Step(world.Never) {
			for a := range world.Entity(40) {
				for b := range a {
					u, v := space.Velocity(a), space.Velocity(b)
					if space.Position(a).Distance(space.Position(b)) < 500 {
						total, pairs = total+u.Dot(v)/math.Max(u.Dot(u), v.Dot(v)), pairs+1
					}
				}
			}
		}
		near(t, "the spatial dependence of "+string(m), total/pairs, want, 0.1)
	}
}
