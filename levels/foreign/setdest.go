package foreign

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"manetsim/entities/mobility"
	"manetsim/levels/document"
	"manetsim/levels/internal/ns2"
	"manetsim/world"
)

// axisOf is negative for a name other than X_, Y_ and Z_.
func axisOf(name string) ns2.Axis {
	return ns2.Axis(slices.IndexFunc([]string{"X_", "Y_", "Z_"}, func(known string) bool { return sameName(known, name) }))
}

// scriptedTrack is one node's movement as a script gives it.
type scriptedTrack struct {
	origin document.Origin // where it is first named
	start  world.Vec
	placed [2]bool // by axis
	orders []order // in any order
}

// order is a setdest or, without a speed, a jump along one axis.
type order struct {
	mobility.Waypoint
	along ns2.Axis
}

func readSetdest(source string, text []byte) (*Movement, error) {
	s, err := readScript(source, text)
	switch {
	case err != nil:
		return nil, err
	case len(s.tracks) == 0 && len(s.applications)+len(s.switches) > 0:
		return nil, failAt(document.Origin{Source: source}, "it places no node; it looks like a traffic or an activity file, which you give with --traffic or --activity")
	}
	tracks := map[int]track{}
	for _, id := range slices.Sorted(maps.Keys(s.tracks)) {
		t := s.tracks[id]
		tracks[id] = t.resolve()
		if t.placed != [2]bool{true, true} {
			s.moveWarnings.add(t.origin, "node %d lacks X_ or Y_, so as in ns-2 it starts at [%g, %g]", id, t.start.X, t.start.Y)
		}
	}
	s.commonHeight.warn(&s.moveWarnings)
	if len(s.switches) > 0 {
		s.moveWarnings.add(s.switches[0].origin, "start and stop switch a node on and off, as in an activity file")
	}
	m, err := assemble(source, tracks, statedField(text), s.moveWarnings)
	if err == nil && len(s.switches) > 0 {
		err = m.applySwitches(s.switches)
	}
	return m, err
}

var fieldComment = regexp.MustCompile(`(?i)max x: *([0-9]{1,7}(?:\.[0-9]*)?), *max y: *([0-9]{1,7}(?:\.[0-9]*)?)`)

// statedField returns the field of setdest's header, or the origin if there is none.
func statedField(text []byte) (field world.Rect) {
	if match := fieldComment.FindSubmatch(text[:min(len(text), headBytes)]); match != nil {
		field.Max.X, _ = strconv.ParseFloat(string(match[1]), 64) // the pattern admits only numbers
		field.Max.Y, _ = strconv.ParseFloat(string(match[2]), 64)
	}
	return field
}

func (s *script) track(word string) (*scriptedTrack, error) {
	id, err := s.nodeID(word, nodeName)
	if err == nil && s.tracks[id] == nil {
		s.tracks[id] = &scriptedTrack{origin: s.origin}
	}
	return s.tracks[id], err
}

// readCoordinate reads `NODE set AXIS VALUE`. It deals with a height itself, and then returns no track.
func (s *script) readCoordinate(node string, a ns2.Axis, word string) (*scriptedTrack, float64, error) {
	t, errNode := s.track(node)
	value, errValue := s.number(coordinate, word)
	if err := cmp.Or(errNode, errValue); err != nil {
		return nil, 0, err
	}
	if a == ns2.Z {
		return nil, 0, s.commonHeight.check(value, s.origin, "delete the lines that set Z_")
	}
	return t, value, nil
}

func (s *script) place(node string, a ns2.Axis, word string) error {
	t, value, err := s.readCoordinate(node, a, word)
	if t != nil {
		if t.placed[a] && *a.Of(&t.start) != value {
			s.moveWarnings.add(s.origin, "%s is placed twice; as in ns-2 the later line wins", node)
		}
		*a.Of(&t.start), t.placed[a] = value, true
	}
	return err
}

func (s *script) jump(at world.Time, node string, a ns2.Axis, word string) error {
	if at == 0 {
		return s.place(node, a, word)
	}
	t, value, err := s.readCoordinate(node, a, word)
	if t != nil {
		o := order{mobility.Waypoint{At: at}, a}
		*a.Of(&o.To) = value
		t.orders = append(t.orders, o)
	}
	return err
}

func (s *script) setdest(at world.Time, words statement) error {
	t, errNode := s.track(words[0])
	x, errX := s.number(coordinate, words[2])
	y, errY := s.number(coordinate, words[3])
	v, errSpeed := s.number(speed, words[4])
	if err := cmp.Or(errNode, errX, errY, errSpeed); err != nil {
		return err
	}
	t.orders = append(t.orders, order{Waypoint: mobility.Waypoint{At: at, To: world.Vec{X: x, Y: y}, Speed: new(world.Speed(v))}})
	return nil
}

// resolve gives the orders to ns-2's node, in order of time.
func (t *scriptedTrack) resolve() track {
	slices.SortStableFunc(t.orders, func(a, b order) int { return cmp.Compare(a.At, b.At) })
	node, last := ns2.Track{Start: t.start}, world.Time(0)
	for _, o := range t.orders {
		last = o.At
		if o.Speed == nil {
			node.Place(o.At, o.along, *o.along.Of(&o.To))
		} else {
			node.SetDestination(o.At, o.To, *o.Speed)
		}
	}
	return track{start: t.start, orders: node.Waypoints, last: last}
}
