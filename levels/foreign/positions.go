package foreign

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"golang.org/x/text/unicode/norm"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/world"
)

// nodeKind keeps apart nodes that may have the same label, as SUMO's vehicles and persons may.
type nodeKind string

const (
	plainNode nodeKind = ""
	vehicle   nodeKind = "vehicle"
	person    nodeKind = "person"
)

type nodeLabel struct {
	kind nodeKind
	text string
}

// path is all that a file says of one node.
type path struct {
	nodeLabel
	name    string // if it is not the label
	samples []sample
}

// positions gathers the rows of a table or an XML file, and makes nodes of them.
type positions struct {
	MovementOptions
	source string
	sumo   bool

	// These come from the header of The ONE's format.
	theONE bool
	zero   world.Time
	stated world.Rect

	paths        []*path // in the order in which they appear
	byLabel      map[nodeLabel]*path
	end          world.Time   // the latest time in the file
	steps        []world.Time // SUMO's
	commonHeight commonHeight
	warnings     warnings
}

func newPositions(source string, options MovementOptions) *positions {
	return &positions{MovementOptions: options, source: source, byLabel: map[nodeLabel]*path{}}
}

func (p *positions) at(line int) document.Origin {
	return document.Origin{Source: p.source, Line: line}
}

// allowsAnyLabel reports whether numbers that cannot be ids may become names.
func (p *positions) allowsAnyLabel() bool { return p.sumo || p.theONE || p.Coordinates == Degrees }

func (p *positions) noteTime(at world.Time) {
	p.end = max(p.end, at)
	if p.sumo && (len(p.steps) == 0 || p.steps[len(p.steps)-1] != at) {
		p.steps = append(p.steps, at)
	}
}

func (p *positions) add(kind nodeKind, text string, s sample) error {
	label := nodeLabel{kind, norm.NFC.String(text)}
	node := p.byLabel[label]
	if node == nil {
		if len(p.paths) == entities.MaxNodes {
			return fmt.Errorf("that makes more than the limit of %d nodes", entities.MaxNodes)
		}
		node = &path{nodeLabel: label}
		p.paths, p.byLabel[label] = append(p.paths, node), node
	}
	node.samples = append(node.samples, s)
	p.noteTime(s.at)
	return nil
}

// checkHeight refuses heights that differ, except in SUMO's and GPS files, where they only follow the ground.
func (p *positions) checkHeight(z float64, line int) error {
	if !p.sumo && p.Coordinates != Degrees {
		return p.commonHeight.check(z, p.at(line), "delete the column z")
	}
	if p.commonHeight.z == 0 {
		p.commonHeight = commonHeight{z, p.at(line)}
	}
	return nil
}

func (p *positions) samples() iter.Seq[*sample] {
	return func(yield func(*sample) bool) {
		for _, node := range p.paths {
			for i := range node.samples {
				if !yield(&node.samples[i]) {
					return
				}
			}
		}
	}
}

func (p *positions) movement() (*Movement, error) {
	if len(p.paths) == 0 {
		return nil, failAt(p.at(0), "it places no node")
	}
	err := cmp.Or(p.putInOrder(), p.startClock())
	if err == nil && p.Coordinates == Degrees {
		err = cmp.Or(p.project(), p.refuseDayNumbers())
	}
	if err != nil {
		return nil, err
	}
	ids, names, err := p.identify()
	if err != nil {
		return nil, err
	}
	presenceIntervals := p.presenceIntervals()
	tracks := map[int]track{}
	for i, node := range p.paths {
		t := trackThrough(node.samples)
		t.name, node.samples = cmp.Or(node.name, names[i]), nil // a large file need not be in memory twice
		tracks[ids[i]] = t
	}
	p.commonHeight.warn(&p.warnings)
	m, err := assemble(p.source, tracks, p.stated, p.warnings)
	if err != nil {
		return nil, err
	}
	for i, presenceInterval := range presenceIntervals {
		g := &m.Nodes[ids[i]]
		g.Joins, g.Leaves = presenceInterval.joins, presenceInterval.leaves
		if presenceInterval.leaves == world.Never {
			m.Ends = p.end
		}
		m.Last = max(m.Last, presenceInterval.joins)
	}
	m.projected = p.Coordinates == Degrees
	return m, nil
}

func (p *positions) putInOrder() error {
	for _, node := range p.paths {
		for i, s := range node.samples[1:] {
			const day = 24 * 3600 * world.Second
			if before := node.samples[i]; p.Coordinates == Degrees && before.at < day && before.at-s.at > day*23/24 {
				return failAt(p.at(s.line), "the times pass midnight here; add a column named date")
			}
		}
		slices.SortStableFunc(node.samples, byTime)
		kept := node.samples[:1]
		for _, s := range node.samples[1:] {
			switch before := kept[len(kept)-1]; {
			case s.at != before.at:
				kept = append(kept, s)
			case s.position == before.position:
			case p.Coordinates == Degrees: // a receiver can give several fixes in one second of its clock
				p.warnings.add(p.at(s.line), "this position is ignored, because line %d has one for the same node and time", before.line)
			default:
				return failAt(p.at(s.line), "line %d puts this node somewhere else at the same time", before.line)
			}
		}
		node.samples = kept
	}
	return nil
}

// startClock makes the run begin at the earliest row of a recording. Times that count from a start of their own are kept.
func (p *positions) startClock() error {
	first, last := p.paths[0].samples[0], p.paths[0].samples[0]
	for s := range p.samples() {
		if s.at < first.at {
			first = *s
		}
		if s.at > last.at {
			last = *s
		}
	}
	switch {
	case isEpoch(last.at) || p.Coordinates == Degrees && !p.sumo:
		p.zero = first.at
	case p.sumo && first.at > 60*world.Second:
		p.warnings.add(p.at(first.line), "nobody is on the road before %v, so let the flows start after that", first.at)
	}
	p.zero = min(p.zero, first.at)
	if (last.at - p.zero).Seconds() > instant.high {
		return failAt(p.at(last.line), "this time is more than the limit of %.0f s after that of line %d", instant.high, first.line)
	}
	for s := range p.samples() {
		s.at -= p.zero
	}
	p.end -= p.zero
	return nil
}

type presenceInterval struct{ joins, leaves world.Time }

// presenceIntervals returns when each node takes part, or nil if all do always. A node that is there in the last
// instant of the file has not been seen to leave.
func (p *positions) presenceIntervals() []presenceInterval {
	if p.Presence == Always {
		return nil
	}
	if p.Presence == "" && !p.sumo {
		p.warnOfAbsences()
		return nil
	}
	presenceIntervals := make([]presenceInterval, len(p.paths))
	slices.Sort(p.steps)
	for i, node := range p.paths {
		presenceIntervals[i] = presenceInterval{node.samples[0].at, world.Never}
		if last := node.samples[len(node.samples)-1].at; last < p.end {
			presenceIntervals[i].leaves = last + world.Nanosecond
			// SUMO's own activity files stop a vehicle at the first step that lacks it.
			if next, _ := slices.BinarySearch(p.steps, p.zero+presenceIntervals[i].leaves); next < len(p.steps) {
				presenceIntervals[i].leaves = p.steps[next] - p.zero
			}
		}
		if shortest, longest := node.gaps(); p.sumo && longest > 2*shortest {
			p.warnings.add(p.at(node.samples[0].line), "%.40q is missing for %v, as when SUMO teleports a vehicle; it goes straight across that gap", node.text, longest)
		}
	}
	return presenceIntervals
}

// warnOfAbsences looks for nodes whose rows begin late or end early. One row alone is a node that stands still.
func (p *positions) warnOfAbsences() {
	begin := p.end
	for _, node := range p.paths {
		begin = min(begin, node.samples[0].at)
	}
	for _, node := range p.paths {
		first, last := node.samples[0], node.samples[len(node.samples)-1]
		if _, longest := node.gaps(); longest > 0 && max(first.at-begin, p.end-last.at) > longest {
			p.warnings.add(p.at(last.line), "node %.40q has rows only from %v to %v, but takes part all the time; "+
				"--set presence=rows makes nodes join and leave with their rows, and --set presence=always turns this warning off", node.text, first.at, last.at)
		}
	}
}

// gaps returns the least and the most time between two samples, or 0 twice if there is only one.
func (n *path) gaps() (shortest, longest world.Time) {
	for i, s := range n.samples[1:] {
		gap := s.at - n.samples[i].at
		shortest, longest = min(cmp.Or(shortest, gap), gap), max(longest, gap)
	}
	return shortest, longest
}
