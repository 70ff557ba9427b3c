package foreign

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"regexp"

	"manetsim/world"
)

// geoOption is in the comment in which SUMO lists its settings, if x and y are longitude and latitude.
var geoOption = regexp.MustCompile(`<fcd-output\.geo value="(?i:true|1|yes|on|x|t)"`)

// fcdReader reads SUMO's floating car data: a <timestep> for each step, with a <vehicle> or a <person> for each who is there.
type fcdReader struct {
	*positions
	geo bool
	now world.Time
}

func (r *fcdReader) start(path []string, attributes []xml.Attr, line int) (err error) {
	switch name := path[len(path)-1]; {
	case len(path) == 2 && name == "timestep":
		time := attribute(attributes, "time")
		if seconds, isClock := readClock(time); isClock && seconds <= instant.high {
			r.now = world.Seconds(seconds)
		} else {
			r.now, err = instant.readTime(time)
		}
		r.noteTime(r.now)
	case len(path) > 2 && path[1] == "timestep" && (name == string(vehicle) || name == string(person)):
		err = r.addRow(nodeKind(name), attributes, line)
	case len(path) > 1:
		r.warnings.add(r.at(line), "<%.40s> is ignored; only a <vehicle> or a <person> in a <timestep> is a node", name)
	}
	return err
}

func (r *fcdReader) addRow(kind nodeKind, attributes []xml.Attr, line int) error {
	id, x, y := attribute(attributes, "id"), attribute(attributes, "x"), attribute(attributes, "y")
	if id == "" || x == "" || y == "" {
		return fmt.Errorf("this <%s> lacks id, x or y; SUMO's --fcd-output.attributes must include x and y", kind)
	}
	s := sample{at: r.now, line: line}
	var errs [3]error
	if r.Coordinates == Degrees {
		s.position, errs[0] = readDegrees(x, y)
	} else {
		s.position.X, errs[0] = coordinate.read(x)
		s.position.Y, errs[1] = coordinate.read(y)
	}
	if text := attribute(attributes, "z"); text != "" {
		z, err := coordinate.read(text)
		errs[2] = cmp.Or(err, r.checkHeight(z, line))
	}
	return cmp.Or(cmp.Or(errs[:]...), r.add(kind, id, s))
}

func (*fcdReader) end([]string, []byte) error { return nil }

// finish follows SUMO's option fcd-output.geo only if the numbers can be degrees. For a road network
// that has no projection, SUMO writes metres even with that option.
func (r *fcdReader) finish() error {
	if !r.geo || r.Coordinates != "" {
		return nil
	}
	const widest = 10 // degrees
	for s := range r.samples() {
		if p := s.position; math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 || math.Abs(p.Y-r.paths[0].samples[0].position.Y) > widest {
			return nil
		}
	}
	r.Coordinates = Degrees
	return nil
}
