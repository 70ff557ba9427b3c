package mobility

import (
	"fmt"
	"math"

	"manetsim/world"
)

// BlockBuildings returns the buildings that the Manhattan model puts in an area, if it is asked to.
// It is not for new code, because package entities adds them to the world.
func (c *Config) BlockBuildings(area world.Rect) ([]world.Rect, *world.SettingError) {
	if c.Model != Manhattan {
		return nil, nil
	}
	s := streets{terrain: terrain{area: area}, blocks: c.Blocks}
	side := min(s.spacing(alongX), s.spacing(alongY))
	switch {
	case side < 1:
		return nil, &world.SettingError{Key: "blocks", Cause: fmt.Sprintf("these make streets %.3g m apart, but they must be at least 1 m apart", side)}
	case !c.Buildings:
		return nil, nil
	case float64(c.StreetWidth) >= side:
		cause := fmt.Sprintf("%g m leaves no room for buildings between streets that are %g m apart", c.StreetWidth, side)
		return nil, &world.SettingError{Key: "street_width", Cause: cause}
	}
	half := world.Vec{X: 1, Y: 1}.Scale(float64(c.StreetWidth / 2))
	var buildings []world.Rect
	for y := range c.Blocks[alongY] {
		for x := range c.Blocks[alongX] {
			buildings = append(buildings, world.Rect{Min: s.point(crossing{x, y}).Add(half), Max: s.point(crossing{x + 1, y + 1}).Sub(half)})
		}
	}
	return buildings, nil
}

// The two axes, as indexes.
const alongX, alongY = 0, 1

// streets is a grid of two-way streets that fills an area.
type streets struct {
	terrain
	blocks [2]int
}

// crossing counts streets from the corner with the least x and y.
type crossing [2]int

// heading is one of the four directions, with a sign of 1 or -1.
type heading struct{ axis, sign int }

func (h heading) back() heading { return heading{h.axis, -h.sign} }

// segment is one lane of a street, from a crossing to the next.
type segment struct {
	from crossing
	heading
}

func (s segment) to() crossing {
	s.from[s.axis] += s.sign
	return s.from
}

func (s *streets) spacing(axis int) float64 {
	size := s.area.Size()
	return [2]float64{size.X, size.Y}[axis] / float64(s.blocks[axis])
}

func (s *streets) point(c crossing) world.Vec {
	offset := world.Vec{X: float64(float64(c[alongX]) * s.spacing(alongX)), Y: float64(float64(c[alongY]) * s.spacing(alongY))}
	return s.area.Clamp(s.area.Min.Add(offset))
}

// pointOn returns the point at some metres from the beginning of a segment.
func (s *streets) pointOn(st segment, metres float64) world.Vec {
	from := s.point(st.from)
	return from.Add(s.point(st.to()).Sub(from).Scale(metres / s.spacing(st.axis)))
}

// open reports whether a segment exists and no building stands on it.
func (s *streets) open(st segment) bool {
	for _, c := range [2]crossing{st.from, st.to()} {
		if min(c[alongX], c[alongY]) < 0 || c[alongX] > s.blocks[alongX] || c[alongY] > s.blocks[alongY] {
			return false
		}
	}
	return s.inSight(s.point(st.from), s.point(st.to()))
}

// draw returns a place that is uniform over the open streets, if it finds one.
func (s *streets) draw(random *world.Stream) (st segment, metres float64, found bool) {
	size := s.area.Size()
	lengthX, lengthY := float64(size.X*float64(s.blocks[alongY]+1)), float64(size.Y*float64(s.blocks[alongX]+1))
	for range maxTries * maxTries {
		st.heading = heading{alongX, 1}
		if random.Uniform(0, lengthX+lengthY) >= lengthX {
			st.axis = alongY
		}
		st.from[st.axis], st.from[1-st.axis] = random.Int(s.blocks[st.axis]), random.Int(s.blocks[1-st.axis]+1)
		if s.open(st) && !s.buildings.Inside(s.point(st.from)) {
			return st, random.Uniform(0, s.spacing(st.axis)), true
		}
	}
	return st, 0, false
}

// nearest returns the place on the open streets around a point's block that is nearest to it, if there is one.
func (s *streets) nearest(p world.Vec) (best segment, metres float64, found bool) {
	offset := s.area.Clamp(p).Sub(s.area.Min)
	at := [2]float64{offset.X, offset.Y}
	var corner crossing
	for axis := range at {
		corner[axis] = min(int(at[axis]/s.spacing(axis)), s.blocks[axis]-1)
	}
	least := world.Metres(math.Inf(1))
	for axis := range at {
		along := min(max(at[axis]-float64(float64(corner[axis])*s.spacing(axis)), 0), s.spacing(axis))
		for side := range 2 {
			st := segment{corner, heading{axis, 1}}
			st.from[1-axis] += side
			if distance := s.pointOn(st, along).Distance(p); distance < least && s.open(st) {
				best, metres, found, least = st, along, true, distance
			}
		}
	}
	return best, metres, found
}

// next picks the segment that follows one. The probability of a closed way is shared among the others
// in proportion. A node takes a way with probability 0 only if it must, and turns back only at a dead end.
func (s *streets) next(st segment, turn float64, random *world.Stream) segment {
	const slight = 1e-12
	at := st.to()
	ways := [3]segment{{at, st.heading}, {at, heading{1 - st.axis, 1}}, {at, heading{1 - st.axis, -1}}}
	chances := [3]float64{1 - turn + slight, float64(turn/2) + slight, float64(turn/2) + slight}
	total := 0.0
	for i, way := range ways {
		if !s.open(way) {
			chances[i] = 0
		}
		total += chances[i]
	}
	draw := random.Uniform(0, total)
	for i, way := range ways {
		draw -= chances[i]
		if draw < 0 {
			return way
		}
	}
	return segment{at, st.back()}
}
