package mobility

import (
	"cmp"
	"slices"
	"weak"

	"manetsim/world"
)

// manhattanTraffic moves nodes by the Manhattan model (Bai, Sadagopan and Helmy, 2003). A node's speed depends on
// the node ahead, so all take each step together, whenever one of them needs a new leg.
type manhattanTraffic struct {
	config   *Config
	streets  streets
	vehicles []*vehicle // by lane, the foremost first, after each step has begun
	now      world.Time
	begun    bool
}

type vehicle struct {
	segment
	metres, speed float64 // its position along the segment, and its speed in m/s
	random        world.Stream
	// When a command takes a node off the streets, its mover is freed and its legs are no longer kept.
	// The vehicle still drives on, so that the other nodes do not depend on how far anyone has looked ahead.
	vehicleMover weak.Pointer[vehicleMover]
}

// vehicleMover is the mover of one vehicle.
type vehicleMover struct {
	manhattanTraffic *manhattanTraffic
	legs             []world.Leg
}

func newManhattanMovers(c *Config, site Site, nodes []Origin) []world.Mover {
	f := &manhattanTraffic{config: c, streets: streets{terrain{site.Area, site.Buildings}, c.Blocks}}
	movers := make([]world.Mover, len(nodes))
	for i, node := range nodes {
		v, onStreet := &vehicle{random: node.Random}, false
		if site.Placed {
			v.segment, v.metres, onStreet = f.streets.nearest(node.At)
		} else {
			v.segment, v.metres, onStreet = f.streets.draw(&v.random)
		}
		if !onStreet {
			continue
		}
		if v.random.Int(2) == 1 {
			v.segment, v.metres = segment{v.to(), v.back()}, f.streets.spacing(v.axis)-v.metres
		}
		d := &vehicleMover{manhattanTraffic: f}
		v.speed, v.vehicleMover = float64(c.Speed.Draw(&v.random)), weak.Make(d)
		f.vehicles, movers[i] = append(f.vehicles, v), d
	}
	return movers
}

func (d *vehicleMover) Next(_ world.Vec, start world.Time) world.Leg {
	if f := d.manhattanTraffic; !f.begun {
		f.begun, f.now = true, start
	}
	for len(d.legs) == 0 {
		d.manhattanTraffic.step()
	}
	leg := d.legs[0]
	d.legs = d.legs[1:]
	return leg
}

// lane returns a number that is different for each direction of each whole street.
func (v *vehicle) lane() int { return 4*v.from[1-v.axis] + 2*v.axis + (v.sign+1)/2 }

// progress grows as a vehicle goes along its lane.
func (f *manhattanTraffic) progress(v *vehicle) float64 {
	return float64(float64(v.sign*v.from[v.axis])*f.streets.spacing(v.axis)) + v.metres
}

func (f *manhattanTraffic) step() {
	c := f.config
	slices.SortStableFunc(f.vehicles, func(a, b *vehicle) int {
		return cmp.Or(cmp.Compare(a.lane(), b.lane()), cmp.Compare(f.progress(b), f.progress(a)))
	})
	slowest, fastest := c.Speed.Bounds()
	change := float64(c.Acceleration * c.Step.Seconds())
	for i, v := range f.vehicles {
		v.speed = min(max(v.speed+v.random.Uniform(-change, change), float64(slowest)), float64(fastest))
		if ahead := f.vehicles[max(i-1, 0)]; ahead.lane() == v.lane() && f.progress(ahead)-f.progress(v) < float64(c.SafetyDistance) {
			v.speed = min(v.speed, ahead.speed)
		}
	}
	for _, v := range f.vehicles {
		f.drive(v, f.now+c.Step)
	}
	f.now += c.Step
}

// drive gives a vehicle one leg for each segment that it is on until a time.
func (f *manhattanTraffic) drive(v *vehicle, until world.Time) {
	d := v.vehicleMover.Value()
	for now := f.now; now < until; {
		from, length := f.streets.pointOn(v.segment, v.metres), f.streets.spacing(v.axis)
		leg := world.Leg{From: from, Start: now, End: until}
		if distance := float64(v.speed * (until - now).Seconds()); v.metres+distance <= length {
			v.metres += distance
		} else {
			leg.End = min(now+max(world.Seconds((length-v.metres)/v.speed), world.Nanosecond), until)
			v.segment, v.metres = f.streets.next(v.segment, f.config.Turn, &v.random), 0
		}
		leg.Velocity = f.streets.pointOn(v.segment, v.metres).Sub(from).Scale(1 / (leg.End - now).Seconds())
		if d != nil {
			d.legs = append(d.legs, leg)
		}
		now = leg.End
	}
}
