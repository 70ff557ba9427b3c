package tcp

import (
	"math"

	"manetsim/world"
)

const rtoAfterLostSYN = 3 * world.Second // RFC 6298, 5.7

// rfcRules are RFC 5681 and RFC 6582, with the timer of RFC 6298.
type rfcRules struct {
	*sender
	rto, latest, smoothed, variation world.Time
	backoff                          int
}

func (r *rfcRules) advance(newlyAcked uint32) {
	opened := r.oldest == newlyAcked
	r.duplicates = 0
	switch {
	case r.recovering && r.Variant == Reno: // RFC 5681, 3.2, step 6
		r.recovering, r.window = false, r.ssthresh
	case r.recovering && r.oldest < r.recover: // RFC 6582, 3.2: a partial acknowledgement
		r.window = max(r.window-float64(newlyAcked), 0) + 1
		r.send(r.oldest)
		r.partialAcks++
		if r.partialAcks > 1 {
			return // only the first one restarts the timer
		}
	case r.recovering:
		r.recovering = false
		r.window = min(r.ssthresh, float64(max(r.next-r.oldest, 1)+1))
	case opened && r.recover > 0: // the SYN timed out, so the window stays at 1 (RFC 5681, 3.1)
		r.rto = max(r.rto, rtoAfterLostSYN)
	case opened:
		r.window = float64(min(r.InitialWindow, r.MaxCwnd))
	default:
		r.growWindow()
	}
	r.restartTimer()
}

func (r *rfcRules) duplicateInRecovery() { r.window++ }

// isNewLoss follows RFC 6582, 3.2, step 2: duplicates that acknowledge nothing beyond recover may
// come from our own retransmissions. Reno has no such rule.
func (r *rfcRules) isNewLoss() bool { return r.Variant == Reno || r.oldest > r.recover }

func (r *rfcRules) reduceWindow() {
	r.ssthresh = r.halfFlightSize()
	r.window = r.ssthresh
	switch r.Variant {
	case Reno, NewReno:
		r.window += float64(r.DuplicateAcks)
	case Tahoe:
		r.duplicates = 0
	}
}

// halfFlightSize is equation 4 of RFC 5681.
func (r *rfcRules) halfFlightSize() float64 { return float64(max((r.highest-r.oldest)/2, 2)) }

func (r *rfcRules) timerExpired() {
	if r.oldest < r.recover { // RFC 5681, 3.1: a second timeout must not raise the threshold
		r.ssthresh = min(r.ssthresh, r.halfFlightSize())
	} else {
		r.ssthresh = r.halfFlightSize()
	}
	if r.rto < r.MaxRTO {
		r.backoff *= 2
	}
	r.rto, r.duplicates = min(2*r.rto, r.MaxRTO), 0
}

func (r *rfcRules) partialAckWithSack() { r.restartTimer() }

func (r *rfcRules) usableWindow() int { return int(r.window) }

func (*rfcRules) burst() int { return math.MaxInt }

func (r *rfcRules) endOfFile(segments uint32) uint32 {
	if segments == 0 {
		return r.highest
	}
	return max(segments+1, r.highest)
}

// retransmitted is Karn's rule. It stops the timing, because the acknowledgement could be for either copy.
func (r *rfcRules) retransmitted() { r.timedAt = world.Never }

// measure follows RFC 6298, section 2.
func (r *rfcRules) measure(roundTrip world.Time) {
	if r.smoothed == 0 {
		r.smoothed, r.variation = roundTrip, roundTrip/2
	} else {
		r.variation += (max(r.smoothed-roundTrip, roundTrip-r.smoothed) - r.variation) / 4
		r.smoothed += (roundTrip - r.smoothed) / 8
	}
	r.latest, r.backoff = roundTrip, 1
	r.rto = min(max(r.smoothed+max(r.Tick, 4*r.variation), r.MinRTO), r.MaxRTO)
}

// restartTimer follows RFC 6298, 5.2 and 5.3.
func (r *rfcRules) restartTimer() {
	r.timer.Stop()
	if r.oldest < r.highest {
		r.timer.After(r.rto)
	}
}

func (r *rfcRules) timeout() world.Time { return r.rto }

func (r *rfcRules) describeTimer(s *Status) {
	s.RTT, s.SRTT, s.RTTVar, s.Backoff = r.latest, r.smoothed, r.variation, r.backoff
}
