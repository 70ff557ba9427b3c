package mac_test

import (
	"fmt"
	"slices"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// Each test here holds one rule of IEEE 802.11-2016, 10.3, with times worked out from its constants.

const (
	us   = world.Microsecond
	eifs = sifs + reply - 1 + difs
	// data2 is the time of onePacket's frame at 2 Mb/s.
	data2 = 192 + 1064*4 + 1
)

// row puts nodes on a line, at these distances in metres. A frame is decoded to 250 m and sensed to 550 m.
func row(xs ...int) string {
	level := "field = { width = 2000, height = 1 }\nmac.data_rate = 2\n"
	for _, x := range xs {
		level += fmt.Sprintf("[[nodes]]\nat = [%d, 0]\n", x)
	}
	return level
}

// packetAt gives a node a packet some microseconds after 1 s.
func packetAt(from, to, microseconds int) string {
	return onePacket(from, to, 1+float64(microseconds)*1e-6)
}

// air runs a level for 2 s and returns its frames, with their times counted from 1 s.
func air(t *testing.T, level string, settings ...string) []sentFrame {
	t.Helper()
	r := start(t, level, settings...)
	frames := watchFrames(r)
	r.Until(2)
	for i := range *frames {
		(*frames)[i].at -= world.Second
	}
	return *frames
}

func only(frames []sentFrame, from netstack.NodeID, kind mac.Kind) []sentFrame {
	return slices.DeleteFunc(slices.Clone(frames), func(f sentFrame) bool { return f.From != from || f.Kind != kind })
}

// noSlots makes every first backoff 0 slots long.
var noSlots = []string{"mac.cw_min=1", "mac.backoff_below_cw=true"}

func TestStationsThatStartWithinTheSenseTimeCollide(t *testing.T) {
	for later, collide := range map[int]bool{0: true, 5: true, 15: true, 16: false, 100: false} {
		frames := air(t, row(50, 100, 0, 50)+packetAt(1, 0, 0)+packetAt(2, 0, later)+packetAt(3, 0, later))
		for _, node := range []netstack.NodeID{2, 3} {
			if at := only(frames, node, mac.Data)[0].at; (at == world.Time(later)*us) != collide {
				t.Errorf("node %d, given a packet %d us after another began, sent it at %v", node, later, at)
			}
		}
	}
}

func TestBothFirstAttemptsOfTwoSendersInLockstepCollide(t *testing.T) {
	result := start(t, "duration = 60\n"+row(50, 100, 0)+"[[flows]]\nfrom = 1\nto = 0\n[[flows]]\nfrom = 2\nto = 0").Until(60).Result()
	// Each packet then takes a lost frame, a good one and an ACK; one pair in 64 collides again.
	if result.Sent != 472 || result.Delivered != 472 || result.Frames < 3*472 || result.Frames > 3*472+40 {
		t.Errorf("%d frames for %d of %d packets", result.Frames, result.Delivered, result.Sent)
	}
}

func TestAFrameQueuedOnAnIdleMediumGoesOnceDIFSHasPassed(t *testing.T) {
	const ackEnd = data2 + sifs + reply
	backoffs := map[int]map[world.Time]bool{data2 - 100: {}, data2 + 5: {}, ackEnd - 1: {}, ackEnd + 1: {}, ackEnd + 49: {}}
	for queued, seen := range backoffs {
		for seed := range 8 {
			frames := air(t, row(0, 50, 100)+packetAt(0, 1, 0)+packetAt(2, 1, queued), fmt.Sprint("seed=", seed))
			seen[only(frames, 2, mac.Data)[0].at-(ackEnd+difs)*us] = true
		}
		if direct := len(seen) == 1 && seen[0]; direct != (queued > ackEnd) {
			t.Errorf("queued at %d us, with the medium busy to %d us, it backed off for %v", queued, ackEnd, seen)
		}
	}
}

// Node 2 senses the data without decoding it, so it has no NAV, and the ACK comes before its DIFS is over.
func TestAMediumThatTurnsBusyWithinDIFSCallsForABackoff(t *testing.T) {
	waits := map[world.Time]bool{}
	for seed := range 8 {
		frames := air(t, row(0, 100, 400, 500)+packetAt(0, 1, 0)+packetAt(2, 3, data2+2), fmt.Sprint("seed=", seed))
		wait := only(frames, 2, mac.Data)[0].at - (data2+sifs+reply+difs)*us
		waits[wait] = true
		if wait < 0 || wait%(slot*us) != 0 {
			t.Errorf("seed %d: it went %v after DIFS", seed, wait)
		}
	}
	if len(waits) < 4 {
		t.Errorf("the backoffs were %v", waits)
	}
}

// Node 3 senses the data of node 1 from beyond its range, and does not sense node 0's ACK.
func TestOnlyNS2WaitsEIFSAfterAFrameFromBeyondRange(t *testing.T) {
	for preset, want := range map[string]world.Time{"standard": difs * us, "ns2": (eifs + difs) * us} {
		frames := air(t, leveltest.Line(4)+packetAt(1, 0, 0)+packetAt(3, 2, 300), append(noSlots, "preset="+preset)...)
		data := only(frames, 1, mac.Data)[0]
		own := frames[slices.IndexFunc(frames, func(f sentFrame) bool { return f.From == 3 })]
		if gap := own.at - data.at - data.Airtime; gap != want {
			t.Errorf("%s: node 3 waited %v, want %v", preset, gap, want)
		}
	}
}

// Nodes 0 and 2 cannot sense each other, and their frames collide at node 1.
func TestEIFSFollowsAFrameThatWasReceivedWithErrors(t *testing.T) {
	frames := air(t, row(0, 200, 400)+packetAt(0, 1, 0)+packetAt(2, 1, 1000)+packetAt(1, 0, 2000),
		append(noSlots, "radio.range=250", "radio.sense_range=250", "mac.short_retry_limit=1")...)
	if at, want := only(frames, 1, mac.Data)[0].at, (1000+data2+eifs)*us; at != want {
		t.Errorf("node 1 sent at %v, want %v", at, want)
	}
}

func TestNoEIFSFollowsAFrameThatCameWhileTheStationWasSending(t *testing.T) {
	r := start(t, row(0, 100), noSlots...)
	frames := watchFrames(r)
	for _, node := range []netstack.NodeID{0, 1, 0} {
		r.Network().Nodes()[node].Send(beacon{}, netstack.Broadcast, 1, world.Second)
	}
	r.Until(2)
	if f := *frames; len(f) != 3 || f[1].at != f[0].at || f[2].at != f[0].at+f[0].Airtime+difs*us {
		t.Errorf("the frames were %+v", f)
	}
}

type beacon struct{}

func (beacon) Type() string { return "beacon" }
func (beacon) Bytes() int   { return 10 }

// Node 0's only RTS is for node 3, which is out of range. Node 1 overhears it.
func TestAnUnansweredRTSResetsTheNAV(t *testing.T) {
	const navTimeout, reserved = 2*sifs + reply + 192 + 2*slot, 3*sifs + 2*reply + data2
	for outlasts, want := range map[bool]world.Time{false: (rts + navTimeout + difs) * us, true: (rts + reserved + difs) * us} {
		frames := air(t, row(0, 100, 200, 1500)+packetAt(0, 3, 0)+packetAt(1, 2, 100),
			append(noSlots, "mac.rts_threshold=0", "mac.short_retry_limit=1", fmt.Sprint("mac.nav_outlasts_rts=", outlasts))...)
		if at := only(frames, 1, mac.RTS)[0].at; at != want {
			t.Errorf("nav_outlasts_rts %v: node 1 began at %v, want %v", outlasts, at, want)
		}
	}
}

// Node 2 decodes node 1's RTS and cannot sense node 0's CTS or ACK. It sees the data begin, and so keeps its NAV.
func TestAnRTSThatDataFollowsKeepsTheNAV(t *testing.T) {
	level := row(0, 200, 400, 600) + packetAt(1, 0, 0) + packetAt(3, 2, 1000)
	frames := air(t, level+packetAt(2, 3, 100), append(noSlots, "radio.range=250", "radio.sense_range=250", "mac.rts_threshold=0", "mac.short_retry_limit=1")...)
	if at, want := only(frames, 2, mac.RTS)[0].at, (rts+3*sifs+2*reply+data2+difs)*us; at != want {
		t.Errorf("node 2 began at %v, want %v", at, want)
	}
}

// Node 2 has overheard node 1's CTS, so it must leave node 3's RTS unanswered while node 0 sends.
func TestAStationWhoseNAVIsSetSendsNoCTS(t *testing.T) {
	frames := air(t, row(0, 200, 400, 600)+packetAt(0, 1, 0)+packetAt(3, 2, 1000), "radio.range=250", "radio.sense_range=250", "mac.rts_threshold=0")
	ack := only(frames, 1, mac.ACK)[0]
	if asked, answered := only(frames, 3, mac.RTS)[0].at, only(frames, 2, mac.CTS)[0].at; asked != 1000*us || answered < ack.at+ack.Airtime {
		t.Errorf("asked at %v and answered at %v, in an exchange that lasted to %v", asked, answered, ack.at+ack.Airtime)
	}
}

// Node 1 answers each RTS and is then moved out of range for the data.
func TestDataAfterACTSHasTheLongRetryLimit(t *testing.T) {
	for setting, want := range map[string]int{"seed=1": 4, "mac.long_retry_limit=2": 2, "mac.long_retry_limit=9": 9} {
		r := start(t, row(0, 100)+packetAt(0, 1, 0), "mac.rts_threshold=0", setting)
		frames := watchFrames(r)
		r.Network().Observe(func(e *netstack.Event) {
			x := map[mac.Kind]float64{mac.RTS: 100, mac.CTS: 1000, mac.Data: 100}[e.Frame.Kind]
			r.Network().Space().Place(1, world.Vec{X: x}, nil)
		}, netstack.FrameEnded)
		dropped := r.Until(2).Result().Dropped[netstack.LinkFailure]
		if attempts := len(only(*frames, 0, mac.Data)); attempts != want || dropped != 1 {
			t.Errorf("%s: %d attempts and %d drops, want %d and 1", setting, attempts, dropped, want)
		}
	}
}

func TestAnRTSHasTheShortRetryLimit(t *testing.T) {
	if frames := air(t, row(0, 1000)+packetAt(0, 1, 0), "mac.rts_threshold=0"); len(only(frames, 0, mac.RTS)) != 7 || len(frames) != 7 {
		t.Errorf("the frames were %+v", frames)
	}
}

func TestOnlyAFrameLongerThanTheThresholdHasAnRTS(t *testing.T) {
	for threshold, want := range map[int]mac.Kind{1063: mac.RTS, 1064: mac.Data} {
		if first := air(t, row(0, 100)+packetAt(0, 1, 0), fmt.Sprint("mac.rts_threshold=", threshold))[0]; first.Kind != want {
			t.Errorf("threshold %d: a frame of 1064 bytes began with %v", threshold, first.Kind)
		}
	}
}

// The stretches of each countdown must add up to the time between the frames of one saturated station.
func TestBackoffsAreReported(t *testing.T) {
	r := start(t, cell(1))
	frames, checked := watchFrames(r), 0
	r.Network().ObserveBackoff(func(b mac.Backoff) {
		ack := (*frames)[len(*frames)-1]
		checked++
		if b.From != ack.at+ack.Airtime+difs*us || b.From+world.Time(b.Slots)*slot*us != r.Now() || b.Left != 0 || b.Window != 31 {
			t.Fatalf("at %v, after %+v: %+v", r.Now(), ack, b)
		}
	})
	r.Until(1.1)
	if checked < 50 {
		t.Errorf("only %d were reported", checked)
	}
}
