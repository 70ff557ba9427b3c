package foreign

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"regexp"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/world"
)

// Presence says when the nodes of a table, a GPX file or SUMO's output take part.
type Presence string

// The kinds of presence.
const (
	Always          Presence = "always"
	DuringTheirRows Presence = "rows" // from a node's first row to its last
)

// Coordinates says what a file's x and y are.
type Coordinates string

// The kinds of coordinates.
const (
	Metres  Coordinates = "metres"
	Degrees Coordinates = "degrees" // of longitude and latitude
)

// MovementOptions say how to read what a file does not state. The zero value uses what is usual for the file's format.
type MovementOptions struct {
	Presence    Presence    `toml:"presence" oneof:"rows,always" doc:"With rows, a node of the movement file takes part only from its first row to its last. The default is rows for SUMO's files, and always for others"`
	Coordinates Coordinates `toml:"coordinates" oneof:"metres,degrees" doc:"The unit of x and y in the movement file. Degrees are longitude and latitude. The default is what the file says, or else metres"`
}

// ReadMovement parses a movement file that is in memory, with the default options. See MovementOptions.Read.
func ReadMovement(source string, text []byte) (*Movement, error) {
	return MovementOptions{}.Read(source, bytes.NewReader(text))
}

var xmlStart = regexp.MustCompile(`^\s*<[?!a-zA-Z]`)

// Read parses a movement file, and finds its format from its content. The text must be UTF-8 with \n line ends.
// Source names it in errors.
func (o MovementOptions) Read(source string, file io.Reader) (m *Movement, err error) {
	r := bufio.NewReaderSize(file, headBytes)
	head, err := r.Peek(headBytes)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		err = failAt(document.Origin{Source: source}, "%v", err)
	case xmlStart.Match(head):
		m, err = readXML(newPositions(source, o), r)
	default:
		m, err = o.readLines(source, r)
	}
	if err == nil && o.Coordinates == "" && !m.projected && looksLikeDegrees(m.Nodes) {
		m.Warnings = append(m.Warnings, source+": its coordinates are read as metres, but look like degrees of longitude and latitude. "+
			"For a table or SUMO's FCD, say which they are with --set coordinates=degrees or --set coordinates=metres")
	}
	return m, err
}

func (o MovementOptions) readLines(source string, r io.Reader) (*Movement, error) {
	origin := document.Origin{Source: source}
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, failAt(origin, "%v", err)
	}
	text = plainPunctuation(text)
	first, read := firstLine(text), readSetdest
	switch {
	case first == "":
		return nil, failAt(origin, "it places no node")
	case tclLine.Match(text[:min(len(text), headBytes)]) || tclLine.MatchString(first):
	case !isTheONE(text) && (markedWidth(text) != 0 || isBonnMotion(first)):
		read = readBonnMotion
	default:
		return readTable(newPositions(source, o), text)
	}
	if o.Presence == DuringTheirRows || o.Coordinates == Degrees {
		return nil, failAt(origin, "presence = rows and coordinates = degrees are for tables, GPX and SUMO's FCD, but this file is an ns-2 script or BonnMotion's waypoints")
	}
	return read(source, text)
}

// looksLikeDegrees reports whether all positions could be longitudes and latitudes, and would as
// metres be within a small room. If all numbers are round, the file is probably a small example in metres.
func looksLikeDegrees(nodes []entities.NodeGroup) bool {
	const smallRoom = 10 // m
	bounds, round := world.Rect{Min: world.Vec{X: math.Inf(1), Y: math.Inf(1)}, Max: world.Vec{X: math.Inf(-1), Y: math.Inf(-1)}}, true
	include := func(p world.Vec) {
		bounds, round = bounds.Include(p), round && 2*p.X == math.Trunc(2*p.X) && 2*p.Y == math.Trunc(2*p.Y)
	}
	for i := range nodes {
		if g := &nodes[i]; g.At != nil {
			include(*g.At)
			for _, w := range g.Mobility.Waypoints {
				include(w.To)
			}
		}
	}
	globe := world.Rect{Min: world.Vec{X: -180, Y: -180}, Max: world.Vec{X: 180, Y: 180}} // either may come first
	return !round && globe.Contains(bounds.Min) && globe.Contains(bounds.Max) && bounds.Size().Length() < smallRoom
}
