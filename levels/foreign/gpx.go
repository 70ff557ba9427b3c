package foreign

import (
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// gpxReader makes a node of each <trk>. Several files may follow each other in one.
type gpxReader struct {
	*positions
	names []string // of the tracks that have points

	name  string // of the track being read
	point sample
	timed bool
}

func within(path []string, names ...string) bool { return slices.Equal(path[1:], names) }

func (r *gpxReader) start(path []string, attributes []xml.Attr, line int) (err error) {
	switch {
	case within(path, "trk"):
		r.name = ""
	case within(path, "trk", "trkseg", "trkpt"):
		r.point, r.timed = sample{line: line}, false
		r.point.position, err = readDegrees(attribute(attributes, "lon"), attribute(attributes, "lat"))
	case within(path, "wpt"), within(path, "rte"):
		r.warnings.add(r.at(line), "<%s> is ignored; only a <trk> is a node", path[1])
	}
	return err
}

func (r *gpxReader) end(path []string, text []byte) (err error) {
	switch {
	case within(path, "trk", "name"):
		r.name = norm.NFC.String(strings.TrimSpace(string(text)))
	case within(path, "trk", "trkseg", "trkpt", "time"):
		var isoDates dateFormat
		r.point.at, r.timed, err = isoDates.read(strings.TrimSpace(string(text)))
		if !r.timed {
			err = fmt.Errorf("%.40q is not a time such as 2024-01-31T10:00:00Z", text)
		}
	case within(path, "trk", "trkseg", "trkpt") && r.timed:
		err = r.add(plainNode, strconv.Itoa(len(r.names)), r.point)
	case within(path, "trk", "trkseg", "trkpt"):
		r.warnings.add(r.at(r.point.line), "this point has no <time>, so it is ignored")
	case within(path, "trk") && len(r.paths) > len(r.names):
		r.names = append(r.names, r.name)
	}
	return err
}

// finish keeps the tracks' order as their ids. Tracks may share a name, as the nodes of a level may.
func (r *gpxReader) finish() error {
	if len(r.paths) == 0 {
		return errors.New("it has no <trk> whose points have a <time>; a planned route has no times, so use a recorded track")
	}
	for i, node := range r.paths {
		if !looksLikeID(r.names[i]) {
			node.name = r.names[i]
		}
	}
	return nil
}
