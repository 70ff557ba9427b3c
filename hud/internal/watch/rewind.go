package watch

import (
	"runtime"
	"runtime/metrics"
	"time"

	"manetsim/world"
)

// rewinder is how a session goes back in time. There are three ways, and it takes the fastest:
//
//  1. It shows a snapshot. On the way to a time, a track takes one of each of the last ticks.
//     While it plays, it takes one of the last tick only.
//  2. It takes over the rerun that trails a little behind the oldest snapshot. That rerun takes
//     snapshots of its own on the rest of the way, and a new one starts to trail it.
//  3. It starts a rerun, and waits for it.
type rewinder struct {
	// ForwardOnly saves the work of the first two ways, where nobody will step back.
	ForwardOnly bool

	selection Selection
	snapshots []*snapshot   // one for each track, if they are shown in place of the tracks
	shownFor  time.Duration // how long those have been shown
	rerun     *rerun
	rewinding bool     // the session waits for the rerun, which is heading for the goal
	outdated  bool     // the tracks follow scripts that have since been changed
	tooLarge  bool     // a trailing rerun would take too much memory
	deferred  []func() // what must wait until the tracks are at the time that is shown
}

// A rerun trails only while the level and the program's heap are within these limits.
const (
	maxTrailedNodes = 20_000
	maxHeapBytes    = 512 << 20
)

// Select says which details are shown. The app calls it before each Update.
func (r *rewinder) Select(selection Selection) { r.selection = selection }

// StateOf returns what is shown of a track.
func (s *Session) StateOf(track int) State {
	if s.snapshots != nil {
		return State{s.Tracks[track].Level, s.snapshots[track]}
	}
	return s.Tracks[track].State()
}

// State returns what is shown of the track in focus.
func (s *Session) State() State { return s.StateOf(min(s.Focus, len(s.Tracks)-1)) }

// WhenRunnable calls a function as soon as the tracks are at the time that is shown. That is at once,
// unless a snapshot is shown.
func (s *Session) WhenRunnable(do func()) {
	if s.snapshots == nil || s.seeking && len(s.deferred) == 0 && s.goal != s.Now() {
		do()
		return
	}
	s.deferred = append(s.deferred, do)
}

// chooseWay decides how to get to the goal.
func (s *Session) chooseWay() {
	switch snapshots := s.snapshotsAt(s.goal); {
	case s.outdated:
		s.rewinding = true
	case snapshots != nil:
		s.snapshots, s.shownFor, s.seeking, s.rewinding = snapshots, 0, false, false
	case s.goal >= s.Tracks[0].Now():
		s.snapshots, s.rewinding = nil, false
	default:
		s.rewinding = true
	}
}

// snapshotsAt returns a snapshot of each track with the details that are shown, or nil.
func (s *Session) snapshotsAt(at world.Time) (snapshots []*snapshot) {
	for _, t := range s.Tracks {
		snapshot := t.snapshotAt(at)
		if snapshot == nil || !snapshot.Covers(s.selection) {
			return nil
		}
		snapshots = append(snapshots, snapshot)
	}
	return snapshots
}

// updateRewind keeps the rerun going, and takes it over when it is needed and has arrived.
func (s *Session) updateRewind(elapsed time.Duration) {
	s.shownFor += elapsed
	if s.snapshots != nil && !s.rewinding && s.needsTracks() {
		s.goal, s.seeking, s.rewinding = s.Now(), true, true
	}
	if s.rewinding && s.steerRerun(order{goal: s.goal, record: s.recording()}) {
		for _, t := range s.Tracks {
			t.stepper.close()
		}
		s.Tracks, s.rerun, s.snapshots, s.outdated = s.rerun.tracks, nil, nil, false
		s.chooseWay() // the goal may have moved back just as it was reached
	}
	if !s.rewinding {
		s.trail()
	}
}

// needsTracks reports whether the snapshots that are shown are no longer enough.
func (s *Session) needsTracks() bool {
	// A snapshot of a large level lacks the shapes of routers that had not been asked yet.
	const pause = 500 * time.Millisecond
	for _, t := range s.Tracks {
		if s.shownFor > pause && t.NodeCount() > maxNodesAskedForShapes && len(t.knownShapes()) > 0 {
			return true
		}
	}
	// At the oldest snapshot the next step back would have to wait, so its work begins now.
	if s.Now() == s.Tracks[0].earliest() && s.Now() > 0 && s.rerun != nil && s.rerun.job == nil {
		return true
	}
	return s.playing || len(s.deferred) > 0 || !s.snapshots[0].Covers(s.selection)
}

// recording reports whether snapshots should be taken on the way to the goal.
func (s *Session) recording() bool { return !s.ForwardOnly && !s.playing }

// trail keeps the rerun far enough behind the oldest snapshot to take a full set of its own.
func (s *Session) trail() {
	first := s.Tracks[0]
	s.tooLarge = s.tooLarge || first.NodeCount() > maxTrailedNodes || liveHeapBytes() > maxHeapBytes
	_, lagging := s.Achieved()
	switch busy := s.seeking || s.HidesPackets() || lagging; {
	case s.ForwardOnly || s.tooLarge:
		s.cancelRerun()
	case busy && runtime.GOMAXPROCS(0) == 1: // as in a browser, where it would slow down what the user waits for
		if s.rerun != nil {
			s.steerRerun(order{goal: world.Time(s.rerun.reached.Load())})
		}
	default:
		span := max(first.pastSpan(), first.Level.Tick)
		s.steerRerun(order{goal: max(first.earliest()-span, s.Heading()-2*span, 0)})
	}
}

// steerRerun starts a new rerun if there is none that can reach an order's goal, and reports whether it has arrived.
func (s *Session) steerRerun(o order) (arrived bool) {
	if s.rerun != nil && world.Time(s.rerun.earliest.Load()) > o.goal {
		s.cancelRerun()
	}
	if s.rerun == nil {
		s.rerun = &rerun{scripts: s.scripts()}
	}
	o.shownSpan, o.selection = s.shownSpan(), s.selection
	return s.rerun.follow(o)
}

func (s *Session) cancelRerun() {
	if s.rerun != nil {
		s.rerun.job.Cancel()
		s.rerun = nil
	}
}

// runDeferred does what has waited for the tracks, until one of those things moves the clock again.
func (s *Session) runDeferred() {
	waiting := s.deferred
	s.deferred = nil
	for _, do := range waiting {
		s.WhenRunnable(do)
	}
}

func liveHeapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
