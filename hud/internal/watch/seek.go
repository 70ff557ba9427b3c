package watch

import "manetsim/world"

// Seek heads for a time. It can take some calls of Update to get there.
func (s *Session) Seek(to world.Time) {
	if len(s.deferred) > 0 { // the user meant those for the time that is shown
		s.deferred = append(s.deferred, func() { s.Seek(to) })
		return
	}
	s.stopLooking()
	s.goal, s.seeking, s.recount = min(max(to, 0), s.levels[0].Duration), true, true
	s.chooseWay()
}

// Seeking reports whether the session is on its way to a time, and how far it has come.
func (s *Session) Seeking() (reached world.Time, seeking bool) {
	if s.rewinding && s.rerun != nil {
		return world.Time(s.rerun.reached.Load()), true
	}
	return s.Now(), s.seeking
}

// Heading returns the time that is being sought, or else the present.
func (s *Session) Heading() world.Time {
	if s.seeking {
		return s.goal
	}
	return s.Now()
}
