package watch

import (
	"strings"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/world"
)

// Cue is when a note of a lesson comes, and the event that it waited for, if any.
type Cue struct {
	At    world.Time
	Event Entry
}

// timeNotes gives a cue to each next note that waits for no event.
func (t *Track) timeNotes() {
	for note := t.awaitedNote(); note != nil && note.On == "time"; note = t.awaitedNote() {
		t.cues = append(t.cues, Cue{At: t.earliestFor(note) + note.After})
	}
}

func (t *Track) cueCount() int { return len(t.cues) }

// awaitedNote returns the first note that has no cue yet, or nil.
func (t *Track) awaitedNote() *levels.Note {
	if len(t.cues) == len(t.Level.Notes) {
		return nil
	}
	return &t.Level.Notes[len(t.cues)]
}

func (t *Track) earliestFor(note *levels.Note) world.Time {
	if len(t.cues) == 0 {
		return note.At
	}
	return max(note.At, t.cues[len(t.cues)-1].At)
}

// cueNote gives the awaited note its cue if an event is the one that it waits for.
func (t *Track) cueNote(e *Entry) {
	note := t.awaitedNote()
	if note == nil || e.Kind.String() != note.On || e.At < t.earliestFor(note) ||
		note.Named != "" && !strings.EqualFold(note.Named, e.Label) || note.Node != nil && !t.State().Is(e.Node, *note.Node) {
		return
	}
	// A nanosecond later, so that a seek to the cue has always passed the event.
	t.cues = append(t.cues, Cue{e.At + max(note.After, 1), *e})
	t.timeNotes()
	if t.stepper.mayPause {
		t.stepper.stopSoon()
	}
}

// Is reports whether an id or a name means a node.
func (s State) Is(id netstack.NodeID, ref entities.NodeRef) bool {
	if ref.Name == "" {
		return id == ref.ID
	}
	return strings.EqualFold(s.Group(id).Name, ref.Name)
}

// Find returns the first node that an id or a name means, or NoNode.
func (s State) Find(ref entities.NodeRef) netstack.NodeID {
	for _, id := range s.Present() {
		if s.Is(id, ref) {
			return id
		}
	}
	return netstack.NoNode
}

// lessonProgress is how far a user has come in a lesson.
type lessonProgress struct {
	read     int  // notes that have been shown or passed
	waiting  bool // for the user to go on
	arrivals int  // counts the notes that have been shown
	recount  bool // a seek has moved the clock, so read must be counted again
}

// Notes returns the lesson, unless the user has changed the run that it describes.
func (s *Session) Notes() []levels.Note {
	if len(s.commands) > 0 {
		return nil
	}
	return s.levels[0].Notes
}

// Note returns the index of the latest note, or -1, and a number that grows whenever one is arrived at.
func (s *Session) Note() (index, arrivals int) { return min(s.read, len(s.Notes())) - 1, s.arrivals }

// Waiting reports whether a note has paused the run.
func (r *lessonProgress) Waiting() bool { return r.waiting }

// Cues returns the cues of the notes so far, and of any later ones that wait for no event.
func (s *Session) Cues() []Cue {
	return s.Tracks[0].cues[:min(s.StateOf(0).cueCount(), len(s.Notes()))]
}

// ReturnTo goes back to a note that has come.
func (s *Session) ReturnTo(index int) {
	s.Seek(s.Cues()[index].At)
	s.playing, s.lessonProgress = false, lessonProgress{read: index, arrivals: s.arrivals}
}

// nextCue returns when the next note comes, as far as that is known.
func (s *Session) nextCue() world.Time {
	if cues := s.Cues(); s.read < len(cues) {
		return cues[s.read].At
	}
	return world.Never
}

// readNotes arrives at the notes that are due, up to one that pauses.
func (s *Session) readNotes() {
	if s.recount {
		s.lessonProgress = lessonProgress{arrivals: s.arrivals}
		for s.nextCue() < s.Now() {
			s.read++
		}
	}
	for !s.waiting && s.nextCue() <= s.Now() {
		notes := s.Notes()[:s.read+1]
		for _, note := range notes {
			if note.Speed != nil && (note.Pause || !s.ownSpeed) {
				s.speed, s.lagging = nearestSpeed(*note.Speed), 0
			}
		}
		s.waiting = notes[s.read].Pause
		s.playing = s.playing && !s.waiting
		s.read++
		s.arrivals++
	}
}
