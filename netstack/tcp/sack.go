package tcp

import "slices"

// sackRecovery is the sender of Fall and Floyd, "Simulation-based Comparisons of Tahoe, Reno, and
// SACK TCP" (1996). During a recovery it counts the segments in the pipe, and sends the missing
// segments before any new data.
type sackRecovery struct {
	*sender
	scoreboard   []uint32 // the segments beyond oldest that the receiver has, sorted
	resentBelow  uint32   // gaps below this have been sent again
	pipe         int
	afterTimeout bool // duplicates are ignored until something new is acknowledged
}

func (s *sackRecovery) acknowledged(ack Header) {
	switch {
	case s.recovering:
		s.acknowledgedInRecovery(ack)
	case ack.Segment > s.oldest:
		s.advance(ack.Segment)
		s.clearScoreboard()
	case ack.Segment == s.oldest && !s.afterTimeout && s.updateScoreboard(ack): // RFC 6675, section 2: a duplicate must carry new SACK information
		s.duplicate()
		s.pipe, s.resentBelow = int(s.highest-s.oldest)-s.DuplicateAcks, s.oldest+1
	}
}

func (s *sackRecovery) acknowledgedInRecovery(ack Header) {
	s.pipe--
	switch {
	case ack.Segment >= s.recover:
		s.slideWindow(ack.Segment)
		s.recovering, s.recover, s.duplicates = false, 0, 0
		s.clearScoreboard()
		s.rules.restartTimer()
	case ack.Segment > s.oldest:
		s.pipe-- // both the lost segment and its copy have left
		s.slideWindow(ack.Segment)
		s.updateScoreboard(ack)
		s.rules.partialAckWithSack()
	case s.updateScoreboard(ack):
		s.duplicates++
	}
}

// updateScoreboard puts an acknowledgement's blocks on the scoreboard, and reports whether any of them was new.
func (s *sackRecovery) updateScoreboard(ack Header) (changed bool) {
	passed, _ := slices.BinarySearch(s.scoreboard, s.oldest)
	s.scoreboard = s.scoreboard[passed:]
	for _, b := range ack.Blocks {
		from := max(b.From, s.oldest)
		if from >= b.To {
			continue
		}
		first, _ := slices.BinarySearch(s.scoreboard, from)
		last, _ := slices.BinarySearch(s.scoreboard, b.To)
		if last-first == int(b.To-from) {
			continue
		}
		run := make([]uint32, b.To-from)
		for i := range run {
			run[i] = from + uint32(i)
		}
		s.scoreboard, changed = slices.Replace(s.scoreboard, first, last, run...), true
	}
	return changed
}

func (s *sackRecovery) clearScoreboard() { s.scoreboard, s.afterTimeout = s.scoreboard[:0], false }

// timerExpired drops the scoreboard, as RFC 2018, section 5 asks.
func (s *sackRecovery) timerExpired() {
	s.clearScoreboard()
	s.afterTimeout = true
}

func (s *sackRecovery) fillPipe() {
	for ; s.pipe < int(s.window); s.pipe++ {
		switch gap, found := s.nextGap(); {
		case found:
			s.resentBelow = gap + 1
			s.send(gap)
		case s.canSendNew(s.Window):
			s.sendNext()
		default:
			return
		}
	}
}

// nextGap returns the first segment that has not been sent again, and is missing below one that has arrived.
func (s *sackRecovery) nextGap() (segment uint32, found bool) {
	segment = max(s.resentBelow, s.oldest)
	i, _ := slices.BinarySearch(s.scoreboard, segment)
	for ; i < len(s.scoreboard) && s.scoreboard[i] == segment; i++ {
		segment++
	}
	return segment, i < len(s.scoreboard)
}
