package foreign

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/world"
)

// isBonnMotion reports whether a file's first line begins with a waypoint: numbers with spaces between.
// Four numbers alone are a row of a table.
func isBonnMotion(line string) bool {
	count := 0
	for word := range strings.FieldsSeq(line) {
		if _, err := strconv.ParseFloat(word, 64); err != nil {
			return count >= 3
		}
		count++
	}
	return count >= 3 && count != 4
}

// readBonnMotion reads a .movements file: a line for each node, of waypoints that are t x y or t x y z.
// The file need not say which, so both are tried unless it begins with #2D or #3D.
func readBonnMotion(source string, text []byte) (*Movement, error) {
	origin := document.Origin{Source: source}
	if nodes := countLines(text); nodes > entities.MaxNodes {
		return nil, failAt(origin, "its %d lines are more than the limit of %d nodes", nodes, entities.MaxNodes)
	}
	if width := markedWidth(text); width != 0 {
		return (&waypointReader{width: width}).movement(source, text)
	}
	flat, raised := waypointReader{width: 3}, waypointReader{width: 4}
	as2D, err2D := flat.movement(source, text)
	as3D, err3D := raised.movement(source, text)
	switch {
	case err2D == nil && err3D == nil:
		return nil, failAt(origin, "its waypoints could be t x y or t x y z; begin the file with the line #2D or #3D")
	case err2D == nil:
		return as2D, nil
	case err3D == nil:
		return as3D, nil
	case raised.wellFormed > flat.wellFormed:
		return nil, err3D
	}
	return nil, err2D
}

// markedWidth returns the numbers to a waypoint if the first line is #2D or #3D, and otherwise 0.
func markedWidth(text []byte) int {
	first, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	first = bytes.TrimSpace(first)
	switch {
	case bytes.EqualFold(first, []byte("#2D")):
		return 3
	case bytes.EqualFold(first, []byte("#3D")):
		return 4
	}
	return 0
}

func countLines(text []byte) (count int) {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0] != '#' {
			count++
		}
	}
	return count
}

// waypointReader reads a file as waypoints of one width.
type waypointReader struct {
	width        int // numbers to a waypoint
	wellFormed   int // lines that had the right shape
	commonHeight commonHeight
	notFlat      error
}

func (r *waypointReader) movement(source string, text []byte) (*Movement, error) {
	tracks, origin := map[int]track{}, document.Origin{Source: source}
	for line := range bytes.Lines(text) {
		origin.Line++
		line, _, _ = bytes.Cut(line, []byte("#"))
		samples, err := r.samples(string(line), origin)
		if err != nil {
			return nil, failAt(origin, "%v", err)
		}
		if len(samples) > 0 {
			tracks[len(tracks)] = trackThrough(samples)
			r.wellFormed++
		}
	}
	if r.notFlat != nil {
		return nil, r.notFlat
	}
	var w warnings
	r.commonHeight.warn(&w)
	return assemble(source, tracks, world.Rect{}, w)
}

func (r *waypointReader) samples(line string, origin document.Origin) (samples []sample, err error) {
	words := make([]string, 0, r.width)
	for word := range strings.FieldsSeq(line) {
		words = append(words, word)
		if len(words) < r.width {
			continue
		}
		s, err := r.sample(words, origin)
		if err == nil && len(samples) > 0 && s.at < samples[len(samples)-1].at {
			err = fmt.Errorf("its time, %v, is before that of the previous waypoint", s.at)
		}
		if err != nil {
			return nil, fmt.Errorf("waypoint %d: %w", len(samples)+1, err)
		}
		samples, words = append(samples, s), words[:0]
	}
	if len(words) > 0 {
		return nil, errors.New("the last waypoint is incomplete; each is " + "t x y z"[:2*r.width-1])
	}
	return samples, nil
}

func (r *waypointReader) sample(words []string, origin document.Origin) (s sample, err error) {
	var errs [4]error
	s.at, errs[0] = instant.readTime(words[0])
	s.position.X, errs[1] = coordinate.read(words[1])
	s.position.Y, errs[2] = coordinate.read(words[2])
	if len(words) > 3 {
		var z float64
		z, errs[3] = coordinate.read(words[3])
		if r.notFlat == nil {
			if err := r.commonHeight.check(z, origin, "have BonnMotion write it with -J 2D"); err != nil {
				r.notFlat = failAt(origin, "%v", err)
			}
		}
	}
	return s, cmp.Or(errs[:]...)
}
