package foreign

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"manetsim/levels/document"
)

// role is what a column of a table holds.
type role int

const (
	timeRole role = iota
	nodeRole
	xRole
	yRole
	zRole    // optional
	dateRole // optional: the day of the time
	roles
)

var (
	roleNames = [roles][]string{
		{"time", "t", "timestamp", "simtime", "timestep", "timesteptime", "seconds", "datetime", "epoch", "unixtime", "gpstime", "utc", "timeutc", "utctime"},
		{"node", "id", "nodeid", "nodenumber", "n", "vehicle", "vehicleid", "name", "personid", "deviceid", "device", "userid", "user", "trackid", "taxiid"},
		{"x", "posx", "xpos", "positionx", "xposition", "xcoordinate", "vehiclex", "personx", "longitude", "lon", "long", "lng"},
		{"y", "posy", "ypos", "positiony", "yposition", "ycoordinate", "vehicley", "persony", "latitude", "lat"},
		{"z", "posz", "zpos", "positionz", "zposition", "zcoordinate", "vehiclez", "personz"},
		{"date", "utcdate", "gpsdate"},
	}
	roleQuantities = [roles]quantity{instant, nodeNumber, coordinate, coordinate, coordinate, {}}
)

type column struct {
	index   int // -1 if there is none
	unit    string
	degrees bool // its heading says latitude or longitude
}

// layout is the columns of one kind of node. Only SUMO's tables have more than one.
type layout struct {
	kind      nodeKind
	columns   [roles]column
	datesOnly bool // the time is taken from a column named date
}

func (c column) name(r role) string {
	switch {
	case c.degrees && r == xRole:
		return "longitude"
	case c.degrees:
		return "latitude"
	}
	return roleNames[r][0]
}

// readHeader returns the columns that the cells lack for being the header.
func (t *table) readHeader(cells []string) (missing []string, err error) {
	t.width, t.layouts = len(cells), nil
	kinds := []nodeKind{plainNode}
	if hasHeading(cells, "vehicle_x") && hasHeading(cells, "person_x") {
		kinds = []nodeKind{vehicle, person}
	}
	for _, kind := range kinds {
		l := layout{kind: kind}
		missing, err = l.read(cells)
		if missing != nil || err != nil {
			break
		}
		t.layouts = append(t.layouts, l)
	}
	return missing, err
}

func hasHeading(cells []string, name string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		return notLetters.ReplaceAllString(strings.ToLower(strings.TrimSpace(cell)), "_") == name
	})
}

func (l *layout) read(cells []string) (missing []string, err error) {
	var ranks [roles]int
	for r := range roles {
		l.columns[r], ranks[r] = column{index: -1}, len(roleNames[r])
	}
	for i, cell := range cells {
		heading := strings.ToLower(strings.TrimSpace(cell))
		switch r, rank, unit := roleOf(cell); {
		case r == roles, l.kind != plainNode && r != timeRole && (!strings.HasPrefix(heading, string(l.kind)) || r == nodeRole && !strings.HasSuffix(heading, "id")):
		case rank == ranks[r]:
			err = fmt.Errorf("two columns are named %s", roleNames[r][rank])
		case rank < ranks[r]: // if a table has both, node wins over id, and x over longitude
			inDegrees := (r == xRole || r == yRole) && (roleNames[r][rank][0] == 'l' || slices.Contains(degreeUnits, unit))
			l.columns[r], ranks[r] = column{i, unit, inDegrees}, rank
		}
	}
	if l.columns[timeRole].index < 0 {
		l.columns[timeRole], l.columns[dateRole] = l.columns[dateRole], column{index: -1}
		l.datesOnly = true
	}
	for r, c := range l.columns[:zRole+1] {
		oneDevice := role(r) == nodeRole && l.columns[xRole].degrees
		if c.index < 0 && role(r) != zRole && !oneDevice {
			missing = append(missing, roleNames[r][0])
		}
		_, known := roleQuantities[r].factor(c.unit)
		if c.degrees {
			known = c.unit == "" || slices.Contains(degreeUnits, c.unit)
		}
		if !known && (role(r) != timeRole || c.unit != "utc") && err == nil {
			err = fmt.Errorf("the unit of the column %.40q is not known", cells[c.index])
		}
	}
	return missing, err
}

// learnFromHeader notes what the headings show of the whole file.
func (t *table) learnFromHeader(cells []string, origin document.Origin) error {
	t.sumo = hasHeading(cells, "timestep_time") || hasHeading(cells, "lane") && hasHeading(cells, "angle") && hasHeading(cells, "pos")
	if t.sumo && len(t.layouts) == 1 {
		t.layouts[0].kind = vehicle
	}
	switch x, y := t.layouts[0].columns[xRole], t.layouts[0].columns[yRole]; {
	case x.degrees != y.degrees:
		return failAt(origin, "of the columns %.40q and %.40q, one is in degrees and one in metres", cells[x.index], cells[y.index])
	case x.degrees && t.Coordinates == Metres:
		return failAt(origin, "coordinates is set to metres, but the column %.40q is in degrees", cells[x.index])
	case x.degrees:
		t.Coordinates = Degrees
	}
	if t.layouts[0].columns[nodeRole].index < 0 {
		t.warnings.add(origin, "no column is named node or id, so all rows are read as positions of one node")
	}
	return nil
}

var degreeUnits = []string{"°", "deg", "degree", "degrees", "dd", "wgs84"}

var (
	notLetters = regexp.MustCompile(`[^a-zµ0-9]+`)
	inBrackets = regexp.MustCompile(`^(.*?)[(\[](?:in )?(.*)[)\]]$`)
)

// roleOf reads a heading such as "Time (s)" or "pos_x_km". It returns roles for an unknown one.
func roleOf(heading string) (r role, rank int, unit string) {
	heading = strings.ToLower(strings.TrimSpace(heading))
	if match := inBrackets.FindStringSubmatch(heading); match != nil {
		heading, unit = match[1], strings.TrimSpace(match[2])
	}
	words := strings.Fields(notLetters.ReplaceAllString(heading, " "))
	for r = range roles {
		rank = slices.Index(roleNames[r], strings.Join(words, ""))
		if rank >= 0 {
			return r, rank, unit
		}
		if last := len(words) - 1; last > 0 && unit == "" {
			_, isUnit := roleQuantities[r].factor(words[last])
			isUnit = isUnit || (r == xRole || r == yRole) && slices.Contains(degreeUnits, words[last])
			rank = slices.Index(roleNames[r], strings.Join(words[:last], ""))
			if rank >= 0 && isUnit {
				return r, rank, words[last]
			}
		}
	}
	return roles, 0, ""
}
