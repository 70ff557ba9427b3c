package tcp

import (
	"slices"
	"testing"

	"manetsim/world"
)

const ms = world.Millisecond

// bench is a sender whose acknowledgements the test makes up.
type bench struct {
	sender
	t    *testing.T
	sent []uint32 // since the last look
}

func newBench(t *testing.T, variant Variant) *bench {
	b := &bench{t: t}
	config := Config{Variant: variant, Window: 20, InitialWindow: 2, MinRTO: world.Second, InitialRTO: world.Second}
	b.init(world.New(1, ms), config.withDefaults(), world.Stream{}, func(segment uint32) { b.sent = append(b.sent, segment) })
	b.setEnd(endless)
	b.wantSent(0)
	return b
}

// withTenInFlight has grown its window by slow start, and sent segments 9 to 18.
func withTenInFlight(t *testing.T, variant Variant) *bench {
	b := newBench(t, variant)
	b.ack(1, 2, 3, 4, 5, 6, 7, 8, 9)
	b.sent = nil
	b.wantWindows(10, 20)
	return b
}

func (b *bench) ack(expected ...uint32) *bench {
	for _, w := range expected {
		b.acknowledged(Header{Ack: true, Segment: w})
	}
	return b
}

func (b *bench) wait(span world.Time) *bench {
	for until := b.world.Now() + span; b.world.Now() < until; {
		b.world.Step(until)
	}
	return b
}

func (b *bench) wantSent(want ...uint32) {
	b.t.Helper()
	if !slices.Equal(b.sent, want) {
		b.t.Errorf("by %v it sent %v, want %v", b.world.Now(), b.sent, want)
	}
	b.sent = nil
}

func (b *bench) wantWindows(cwnd, ssthresh int) {
	b.t.Helper()
	if int(b.window) != cwnd || int(b.ssthresh) != ssthresh {
		b.t.Errorf("cwnd is %g and ssthresh %g, want %d and %d", b.window, b.ssthresh, cwnd, ssthresh)
	}
}

func (b *bench) wantTimeoutIn(want world.Time) {
	b.t.Helper()
	if got := b.timer.Due() - b.world.Now(); got != want {
		b.t.Errorf("the timer has %v left, want %v", got, want)
	}
}

func TestSlowStartAddsASegmentForEachAcknowledgement(t *testing.T) { // RFC 5681, 3.1
	b := newBench(t, NewReno)
	b.ack(1).wantSent(1, 2)
	b.ack(2, 3).wantSent(3, 4, 5, 6)
	b.ack(7).wantSent(7, 8, 9, 10, 11) // one, however much it covers
}

func TestCongestionAvoidanceAddsAboutASegmentARoundTrip(t *testing.T) { // RFC 5681, equation 3
	b := withTenInFlight(t, NewReno)
	b.ssthresh = 10
	b.ack(10, 11, 12, 13, 14, 15, 16, 17, 18, 19).wantWindows(10, 10)
	b.ack(20).wantWindows(11, 10)
}

func TestTheReceiversWindowLimitsTheFlight(t *testing.T) {
	b := newBench(t, NewReno)
	for expected := range uint32(300) {
		b.ack(expected + 1)
	}
	if last := slices.Max(b.sent); last != 319 {
		t.Errorf("with 300 wanted it has sent up to %d, want 319", last)
	}
}

func TestNewRenoRecoversFromOneLoss(t *testing.T) { // RFC 5681, 3.2 and RFC 6582, 3.2
	b := withTenInFlight(t, NewReno)
	b.ack(9, 9).wantSent()
	b.ack(9).wantSent(9)
	b.wantWindows(5+3, 5)
	b.ack(9, 9).wantSent()
	b.ack(9, 9, 9, 9).wantSent(19, 20, 21, 22)
	b.ack(19).wantSent(23)
	b.wantWindows(5, 5)
}

func TestNewRenoHalvesOnceForSeveralLossesInAWindow(t *testing.T) { // RFC 6582, 3.2, step 3
	b := withTenInFlight(t, NewReno) // 9, 12 and 15 are lost
	b.ack(9, 9, 9, 9, 9, 9, 9).wantSent(9, 19, 20)
	b.wait(100*ms).ack(12).wantSent(12, 21)
	b.wantWindows(12-3+1, 5)
	b.wantTimeoutIn(1000 * ms)
	b.wait(100*ms).ack(15).wantSent(15, 22)
	b.wantTimeoutIn(900 * ms) // only the first partial acknowledgement restarts it
	b.ack(23).wantSent(23, 24)
	b.wantWindows(2, 5) // nothing was in flight, so it must not burst
}

func TestTahoeGoesBackToSlowStart(t *testing.T) {
	b := withTenInFlight(t, Tahoe)
	b.ack(9, 9, 9).wantSent(9)
	b.wantWindows(1, 5)
	b.ack(9, 9, 9, 9, 9, 9).wantSent()
	b.ack(19).wantSent(19, 20)
}

func TestATimeoutHalvesOnceAndBacksOff(t *testing.T) { // RFC 5681, 3.1 and RFC 6298, 5.4 to 5.6
	b := withTenInFlight(t, NewReno)
	b.wait(ms)
	for _, seconds := range []world.Time{1, 2, 4, 8, 16, 32, 60, 60} {
		b.wait(seconds*world.Second - 2*ms).wantSent()
		b.wait(2 * ms).wantSent(9)
		b.wantWindows(1, 5)
	}
}

func TestATimeoutInRecoveryLeavesAtMostHalfTheFlight(t *testing.T) { // RFC 5681, equation 4
	b := withTenInFlight(t, NewReno)
	b.end = b.highest
	b.ack(9, 9, 9, 15).wait(1001*ms).wantWindows(1, 2)
}

func TestDuplicatesOfResentSegmentsAreNoNewLoss(t *testing.T) { // RFC 6582, 3.2, step 2
	b := withTenInFlight(t, NewReno)
	b.wait(1001*ms).ack(19).wantSent(9, 19, 20)
	b.ack(19, 19, 19, 19).wantSent()
	b.ack(20).wantSent(21, 22)
	b.ack(20, 20, 20).wantSent(20, 23, 24) // but this is one
}

func TestTheTimeoutFollowsTheRoundTrips(t *testing.T) { // RFC 6298, 2.1 to 2.4
	b := newBench(t, NewReno)
	b.wantTimeoutIn(1000 * ms)
	b.wait(800 * ms).ack(1).wantTimeoutIn(800*ms + 4*400*ms)
	// RTTVAR = 3/4 of 400 and 1/4 of |800 - 1600|, with the old SRTT; SRTT = 7/8 of 800 and 1/8 of 1600.
	b.wait(1600 * ms).ack(3).wantTimeoutIn(900*ms + 4*500*ms)

	newBench(t, NewReno).wait(10 * ms).ack(1).wantTimeoutIn(1000 * ms)
}

func TestAResentSegmentGivesNoSample(t *testing.T) { // RFC 6298, section 3
	b := newBench(t, NewReno)
	b.ack(1).wait(1100 * ms).ack(3).wantTimeoutIn(2000 * ms)
	b.wait(10 * ms).ack(5).wantTimeoutIn(1000 * ms)
}

func TestALostSYNMakesACautiousStart(t *testing.T) { // RFC 5681, 3.1 and RFC 6298, 5.7
	b := newBench(t, NewReno)
	b.wait(1001 * ms).wantSent(0)
	b.ack(1).wantSent(1)
	b.wantTimeoutIn(3000 * ms)
}

func TestTheTimerStopsWhenAllIsAcknowledged(t *testing.T) { // RFC 6298, 5.2
	b := withTenInFlight(t, NewReno)
	b.end = b.highest
	b.ack(19, 19, 19, 19, 12).wait(5 * world.Second).wantSent()
}

func TestTheReceiverAsksForTheFirstGap(t *testing.T) {
	var r receiver
	for _, step := range []struct {
		segment, expected uint32
		isNew             bool
	}{{0, 1, true}, {3, 1, true}, {2, 1, true}, {3, 1, false}, {5, 1, true}, {1, 4, true}, {2, 4, false}, {4, 6, true}} {
		if isNew := r.store(step.segment, 1); isNew != step.isNew || r.expected != step.expected {
			t.Errorf("segment %d: new %v and %d wanted, want %+v", step.segment, isNew, r.expected, step)
		}
	}
}

func TestRenoLeavesRecoveryAtTheFirstNewAcknowledgement(t *testing.T) { // RFC 5681, 3.2, step 6
	b := withTenInFlight(t, Reno) // 9 and 12 are lost
	b.ack(9, 9, 9, 9, 9, 9, 9, 9).wantSent(9, 19, 20, 21)
	b.ack(12).wantSent()
	b.wantWindows(5, 5)
	b.ack(12, 12, 12).wantSent(12)
}

func TestLimitedTransmitSendsANewSegmentForEachEarlyDuplicate(t *testing.T) { // RFC 3042, section 2
	b := withTenInFlight(t, NewReno)
	b.LimitedTransmit = true
	b.ack(9, 9).wantSent(19, 20)
	b.wantWindows(10, 20)
}

func TestSACKFillsSeveralGapsInOneRoundTrip(t *testing.T) { // Fall and Floyd (1996), section 5
	b := withTenInFlight(t, SACK)
	var r receiver
	r.init(b.world, Config{SackBlocks: MaxSackBlocks}.withDefaults(), b.acknowledged)
	r.expected = 9
	for _, segment := range []uint32{10, 11, 13, 14, 16, 17, 18} {
		r.receive(segment, 1)
	}
	b.wantSent(9, 12, 15)
	b.wantWindows(5, 5)
}

func TestSACKBlocksComeNewestFirst(t *testing.T) { // RFC 2018, section 7, case 3, in segments of 500 bytes from 5000
	var r receiver
	var last Header
	r.init(world.New(1, ms), Config{SackBlocks: MaxSackBlocks}.withDefaults(), func(ack Header) { last = ack })
	for _, step := range []struct {
		segment, expected uint32
		blocks            [MaxSackBlocks]Block
		bytes             int
	}{
		{0, 1, [3]Block{}, 20},
		{2, 1, [3]Block{{2, 3}}, 32},
		{4, 1, [3]Block{{4, 5}, {2, 3}}, 40},
		{6, 1, [3]Block{{6, 7}, {4, 5}, {2, 3}}, 48},
		{3, 1, [3]Block{{2, 5}, {6, 7}}, 40},
		{1, 5, [3]Block{{6, 7}}, 32},
	} {
		r.receive(step.segment, 1)
		if last.Segment != step.expected || last.Blocks != step.blocks || last.Bytes() != step.bytes {
			t.Errorf("after segment %d: %+v of %d bytes, want %+v", step.segment, last, last.Bytes(), step)
		}
	}
}
