package tcp

import (
	"math"

	"manetsim/world"
)

// endless is the length of a file that never ends.
const endless = math.MaxInt32

// sender is the part that all variants and rules share. Windows are in segments.
type sender struct {
	Config
	rules    rules
	sack     *sackRecovery // nil for the other variants
	world    *world.World
	transmit func(segment uint32)
	timer    *world.Timer
	watchers []func()

	oldest, next, highest uint32 // first unacknowledged, next to send, first never sent
	end                   uint32 // first beyond the file

	window, ssthresh float64
	duplicates       int
	recover          uint32 // highest at the last loss (RFC 6582, 3.2)
	recovering       bool
	partialAcks      int

	timed   uint32
	timedAt world.Time // Never while no segment is timed

	totals Status // only its counters are filled
}

// rules are the steps in which the RFCs and ns-2 differ. After each step, the sender calls sendAllowed.
type rules interface {
	// advance handles the acknowledgement of some new segments. oldest has already moved.
	advance(newlyAcked uint32)
	// duplicateInRecovery handles a duplicate acknowledgement during Reno's or NewReno's fast recovery.
	duplicateInRecovery()
	// isNewLoss reports whether duplicates may start a fast retransmit.
	isNewLoss() bool
	// reduceWindow sets the threshold for a loss, and the window for the recovery from it.
	reduceWindow()
	// timerExpired handles a retransmission timeout.
	timerExpired()
	// partialAckWithSack handles an acknowledgement that does not end SACK's recovery.
	partialAckWithSack()
	// usableWindow returns how many segments may be in flight.
	usableWindow() int
	// burst returns how many segments may be sent for the latest acknowledgement.
	burst() int
	// endOfFile returns the first segment beyond a file of some length.
	endOfFile(segments uint32) uint32

	// retransmitted is called for every retransmission.
	retransmitted()
	// measure takes the round trip of the segment that was timed.
	measure(roundTrip world.Time)
	// restartTimer is called after a new acknowledgement.
	restartTimer()
	timeout() world.Time
	describeTimer(*Status)
}

func (s *sender) init(w *world.World, config Config, random world.Stream, transmit func(uint32)) {
	*s = sender{
		Config: config, world: w, transmit: transmit, timer: w.NewTimer(s.timedOut),
		window: 1, ssthresh: float64(config.Ssthresh), timedAt: world.Never,
	}
	if config.Rules == NS2Rules {
		s.rules = newNS2Rules(s, random.Time(config.Tick))
	} else {
		s.rules = &rfcRules{sender: s, rto: config.InitialRTO, backoff: 1}
	}
	if config.Variant == SACK {
		s.sack = &sackRecovery{sender: s}
	}
}

func (s *sender) setEnd(end uint32) {
	s.end = end
	s.sendAllowed(math.MaxInt)
}

// sendAllowed sends as much as the windows allow. Everything that the sender does ends with it.
func (s *sender) sendAllowed(burst int) {
	if s.sack != nil && s.recovering {
		s.sack.fillPipe()
	} else {
		for ; burst > 0 && s.canSendNew(s.rules.usableWindow()); burst-- {
			s.sendNext()
		}
	}
	for _, watch := range s.watchers {
		watch()
	}
}

// canSendNew reports whether the next segment exists, and fits both the given window and the receiver's.
func (s *sender) canSendNew(window int) bool {
	return s.next < s.end && int(s.next-s.oldest) < min(window, s.Window)
}

func (s *sender) sendNext() {
	s.next++
	s.send(s.next - 1)
}

func (s *sender) send(segment uint32) {
	bytes := int64(min(segment, 1)) * int64(s.SegmentBytes) // the SYN has no payload
	s.totals.DataPackets++
	s.totals.DataBytes += bytes
	switch {
	case segment < s.highest:
		s.totals.Retransmitted++
		s.totals.RetransmittedBytes += bytes
		s.rules.retransmitted()
	case s.timedAt == world.Never:
		s.timed, s.timedAt = segment, s.world.Now()
	}
	if s.oldest == s.highest || s.timer.Due() == world.Never {
		s.timer.After(s.rules.timeout())
	}
	s.highest = max(s.highest, segment+1)
	s.transmit(segment)
}

func (s *sender) acknowledged(ack Header) {
	s.totals.Acks++
	switch {
	case s.sack != nil:
		s.sack.acknowledged(ack)
	case ack.Segment > s.oldest:
		s.advance(ack.Segment)
	case ack.Segment == s.oldest && s.oldest < s.highest:
		s.duplicate()
	}
	s.sendAllowed(s.rules.burst())
}

func (s *sender) advance(expected uint32) {
	newlyAcked := expected - s.oldest
	s.slideWindow(expected)
	s.rules.advance(newlyAcked)
}

// slideWindow moves the window up to the segment that the receiver expects.
func (s *sender) slideWindow(expected uint32) {
	s.oldest, s.next = expected, max(s.next, expected)
	if s.timedAt != world.Never && expected > s.timed {
		s.rules.measure(s.world.Now() - s.timedAt)
		s.timedAt = world.Never
	}
}

// growWindow is slow start and congestion avoidance (RFC 5681, 3.1).
func (s *sender) growWindow() {
	if s.window < s.ssthresh {
		s.window++
	} else {
		s.window += 1 / s.window
	}
	if int(s.window) > s.MaxCwnd {
		s.window = float64(s.MaxCwnd)
	}
}

// duplicate is limited transmit (RFC 3042) and fast retransmit (RFC 5681, 3.2).
func (s *sender) duplicate() {
	s.duplicates++
	switch {
	case s.recovering:
		s.rules.duplicateInRecovery()
	case s.duplicates < s.DuplicateAcks:
		if s.LimitedTransmit && s.canSendNew(int(s.window)+s.duplicates) {
			s.sendNext()
		}
	case s.duplicates == s.DuplicateAcks && s.rules.isNewLoss():
		s.fastRetransmit()
	}
}

func (s *sender) fastRetransmit() {
	s.totals.WindowCuts++
	s.rules.reduceWindow()
	s.recover, s.timedAt = s.highest, world.Never
	s.timer.After(s.rules.timeout())
	if s.Variant == Tahoe {
		s.restartSlowStart()
		return
	}
	s.recovering, s.partialAcks = true, 0
	s.send(s.oldest)
}

func (s *sender) timedOut() {
	s.totals.WindowCuts++
	if s.oldest < s.highest {
		s.totals.Timeouts++
	}
	s.rules.timerExpired()
	if s.sack != nil {
		s.sack.timerExpired()
	}
	s.recover = s.highest
	s.restartSlowStart()
	s.sendAllowed(math.MaxInt)
}

func (s *sender) restartSlowStart() { s.window, s.next, s.recovering = 1, s.oldest, false }
