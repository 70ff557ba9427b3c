package tcp

import (
	"math"

	"manetsim/world"
)

// ns2Rules behave as the one-way agents of ns-2.35 do with their default settings. docs/traffic.md
// lists how they differ from the RFCs.
type ns2Rules struct {
	*sender
	inflation int // added to the window during fast recovery, and not shown as part of it

	// Round trips are counted in ticks, with the fixed-point arithmetic of Jacobson (1988), appendix A.
	phase                     world.Time // the offset of the clock's ticks
	latest                    int64
	smoothedBy8, variationBy4 int64
	rto                       world.Time // before the limits and the backoff
	backoff                   int
}

const (
	// unmeasuredVariation is seen only in Status, because the first sample replaces it.
	unmeasuredVariation = 12 * world.Second
	// staleBackoff is the backoff beyond which the smoothed round trip is forgotten.
	staleBackoff = 8
	// The backoff always grows to this, and further only while it still lengthens the timeout.
	usualBackoff = 64
	// newRenoBurst limits what NewReno sends for one acknowledgement once it has seen a loss.
	newRenoBurst = 2
)

func newNS2Rules(s *sender, phase world.Time) *ns2Rules {
	return &ns2Rules{sender: s, phase: phase, rto: s.InitialRTO, backoff: 1, variationBy4: 4 * int64(unmeasuredVariation/s.Tick)}
}

func (r *ns2Rules) advance(newlyAcked uint32) {
	if r.recovering && r.Variant == NewReno && r.oldest < r.recover {
		r.partialAck(int(newlyAcked))
		return
	}
	r.recovering, r.inflation, r.duplicates = false, 0, 0
	r.growWindow()
	if r.oldest == 1 {
		r.window = float64(r.InitialWindow)
	}
	r.restartTimer()
}

// partialAck deflates the window as RFC 6582, 3.2 does, taking from the inflation first.
func (r *ns2Rules) partialAck(newlyAcked int) {
	if r.partialAcks == 0 {
		r.restartTimer()
	}
	r.partialAcks++
	r.window = max(r.window-float64(max(newlyAcked-r.inflation, 0)), 1)
	r.inflation = max(r.inflation-newlyAcked, 0) + 1
	r.send(r.oldest)
}

func (r *ns2Rules) duplicateInRecovery() { r.inflation++ }

// isNewLoss applies NewReno's rule to every variant, but not to the first data segment.
func (r *ns2Rules) isNewLoss() bool { return r.oldest > r.recover || r.oldest == 1 }

// reduceWindow halves the window, where the RFC halves the flight size.
func (r *ns2Rules) reduceWindow() {
	r.window = float64(min(r.window, float64(r.Window)) / 2)
	r.ssthresh = max(math.Floor(r.window), 2)
	if r.Variant == Reno || r.Variant == NewReno {
		r.inflation = r.DuplicateAcks
	}
}

// timerExpired is also called for an idle connection, which then goes back to slow start but keeps its threshold.
func (r *ns2Rules) timerExpired() {
	if r.oldest == 0 {
		r.InitialWindow = 1
	}
	if r.oldest < r.highest {
		r.reduceWindow()
		r.backOff()
	}
	if r.Variant != Tahoe {
		r.duplicates = 0
	}
	r.inflation, r.timedAt = 0, world.Never
	r.restartTimer()
}

func (r *ns2Rules) partialAckWithSack() {
	r.restartTimer()
	r.backoff = 1
}

func (r *ns2Rules) usableWindow() int { return int(r.window) + r.inflation }

func (r *ns2Rules) burst() int {
	if r.Variant == NewReno && r.duplicates >= r.DuplicateAcks {
		return newRenoBurst
	}
	return math.MaxInt
}

// endOfFile counts the SYN among the segments once it has been sent. So a file that is cut short
// ends before its last segment, which a timeout then does not send again.
func (r *ns2Rules) endOfFile(segments uint32) uint32 {
	switch {
	case r.highest > 0:
		return max(segments, r.highest-1)
	case segments > 0:
		return segments + 1
	}
	return 0
}

// retransmitted does nothing, because the loss has already cancelled the timing of the segments in flight.
func (*ns2Rules) retransmitted() {}

func (r *ns2Rules) measure(roundTrip world.Time) {
	end := r.world.Now() + r.phase
	r.latest, r.backoff = max(int64(end/r.Tick-(end-roundTrip)/r.Tick), 1), 1
	if r.smoothedBy8 == 0 {
		r.smoothedBy8, r.variationBy4 = 8*r.latest, 2*r.latest
	} else {
		deviation := r.latest - r.smoothedBy8/8
		r.smoothedBy8 = max(r.smoothedBy8+deviation, 1)
		r.variationBy4 = max(r.variationBy4+max(deviation, -deviation)-r.variationBy4/4, 1)
	}
	r.rto = world.Time(r.smoothedBy8/8+r.variationBy4) * r.Tick
}

func (r *ns2Rules) backOff() {
	if r.backoff < usualBackoff || r.timeout() < r.MaxRTO {
		r.backoff *= 2
	}
	if r.backoff > staleBackoff {
		r.smoothedBy8, r.variationBy4 = 0, r.variationBy4+r.smoothedBy8/8
	}
}

func (r *ns2Rules) restartTimer() { r.timer.After(r.timeout()) }

func (r *ns2Rules) timeout() world.Time {
	return max(min(max(r.rto, r.MinRTO)*world.Time(r.backoff), r.MaxRTO), 2*r.Tick)
}

func (r *ns2Rules) describeTimer(s *Status) {
	s.RTT, s.Backoff = world.Time(r.latest)*r.Tick, r.backoff
	s.SRTT, s.RTTVar = world.Time(r.smoothedBy8)*r.Tick/8, world.Time(r.variationBy4)*r.Tick/4
}
