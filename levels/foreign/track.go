package foreign

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"manetsim/entities"
	"manetsim/entities/mobility"
	"manetsim/levels/document"
	"manetsim/world"
)

// track is one node's movement.
type track struct {
	name   string
	start  world.Vec
	orders []mobility.Waypoint // in order of time
	last   world.Time
}

// sample says where a node is at one time.
type sample struct {
	at       world.Time
	position world.Vec
	line     int
}

// trackThrough joins samples, which are in order of time, with straight lines. The node waits at
// the first until its time, and stays at the last.
func trackThrough(samples []sample) track {
	// A file that ends at 900 s is for a run of 900 s, whose last instant is just before that.
	t := track{start: samples[0].position, last: max(samples[len(samples)-1].at-world.Nanosecond, 0)}
	for i, to := range samples[1:] {
		from := samples[i]
		if to.position == from.position {
			continue
		}
		order := mobility.Waypoint{At: from.at, To: to.position}
		if v := float64(from.position.Distance(to.position)) / (to.at - from.at).Seconds(); v <= topSpeed {
			order.Speed = new(world.Speed(v))
		}
		t.orders = append(t.orders, order)
	}
	return t
}

// commonHeight checks that all of a file's nodes are at the same height. Ignoring that height then changes no distance.
type commonHeight struct {
	z      float64
	origin document.Origin // of the first height
}

func (p *commonHeight) check(z float64, origin document.Origin, remedy string) error {
	if p.origin.Line == 0 {
		p.z, p.origin = z, origin
	}
	if z != p.z {
		return fmt.Errorf("the height is %g m here and %g m on line %d, but the world is flat; to drop the heights, %s", z, p.z, p.origin.Line, remedy)
	}
	return nil
}

func (p *commonHeight) warn(w *warnings) {
	if p.z != 0 {
		w.add(p.origin, "the height of %g m is ignored: the world is flat, and the level's radio sets the antennas' height", p.z)
	}
}

// maxSkippedIDs keeps one wrong, very large id from taking the memory of a huge network.
const maxSkippedIDs = 100_000

// assemble turns tracks into nodes on a field that holds them all, and the stated area too.
func assemble(source string, tracks map[int]track, stated world.Rect, w warnings) (*Movement, error) {
	if len(tracks) == 0 {
		return nil, failAt(document.Origin{Source: source}, "it places no node")
	}
	highest := slices.Max(slices.Collect(maps.Keys(tracks)))
	if skipped := highest + 1 - len(tracks); skipped > maxSkippedIDs {
		return nil, failAt(document.Origin{Source: source}, "its ids go up to %d and skip %d numbers, more than the limit of %d; number the nodes from 0", highest, skipped, maxSkippedIDs)
	}
	m := &Movement{Nodes: make([]entities.NodeGroup, highest+1), Warnings: w.list()}
	bounds := world.Rect{Min: tracks[highest].start, Max: tracks[highest].start}
	for id := range m.Nodes {
		g := &m.Nodes[id]
		g.SetDefaults()
		t, present := tracks[id]
		if !present {
			g.Joins = world.Never
			continue
		}
		g.Name, g.At, g.Mobility.Waypoints = t.name, new(t.start), t.orders
		bounds, m.Last = bounds.Include(t.start), max(m.Last, t.last)
		for _, order := range t.orders {
			g.Mobility.Model, bounds = mobility.Waypoints, bounds.Include(order.To)
		}
	}
	// Most files count from a corner of their field, but map coordinates are far from their origin.
	const near = 1000 // m
	size := bounds.Size()
	if stated != (world.Rect{}) || bounds.Clamp(world.Vec{}).Length() <= max(size.X, size.Y, near) {
		bounds = bounds.Include(stated.Min).Include(stated.Max)
	}
	m.Field = entities.FieldAround(bounds)
	return m, nil
}

func byTime(a, b sample) int { return cmp.Compare(a.at, b.at) }
