package medium

// The two hottest loops have a second form with vector instructions, in vector_amd64.s. They add no rule, and
// give the same bits as the Go code, which a test checks. If you change a rule in reach.go or pairwise.go,
// set useAVX2 to false.

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"manetsim/world"
)

var useAVX2 = cpu.X86.HasAVX2

// vectorsApply reports whether the assembly may be used. It checks no bounds, so every entity must have a radio.
func (m *Medium) vectorsApply() bool {
	return useAVX2 && !m.alwaysGeneral && m.space.Entities() == len(m.receivers)
}

func (m *Medium) reach(hearers []world.Entity, frame *arrival, found *reached) {
	if m.vectorsApply() {
		reachWithAVX2(m.receivers, hearers, frame, found)
	} else {
		reachPortably(m.receivers, hearers, frame, found)
	}
}

// settleByDistance does the default case of overlapPairwise in a uniform medium. It returns, in place,
// the nodes that it has left alone: those where the two frames touch or begin together.
func (m *Medium) settleByDistance(nodes []world.Entity, later *sender) []world.Entity {
	if !m.vectorsApply() {
		return nodes
	}
	frame := laterFrame{from: later.From, start: later.Start, end: later.end, lock: newLock(later.Sender, corrupted), captureRatio: m.channel.Level().CaptureRatio}
	frame.leastSquared, frame.perCrossoverSquared = m.channel.Law.GroundTerms()
	return nodes[:settleWithAVX2(m.receivers, m.senders, m.space.Legs(), nodes, &frame)]
}

// laterFrame is what settleWithAVX2 needs to know of the new frame and of the channel.
type laterFrame struct {
	from                                            world.Vec
	start, end                                      world.Time
	lock                                            lock
	captureRatio, leastSquared, perCrossoverSquared float64
}

// Where the assembly finds the fields of other packages' types.
//
//nolint:unused // the linter does not read assembly
const (
	legSize     = unsafe.Sizeof(world.Leg{})
	legFrom     = unsafe.Offsetof(world.Leg{}.From)
	legVelocity = unsafe.Offsetof(world.Leg{}.Velocity)
	legStart    = unsafe.Offsetof(world.Leg{}.Start)
	senderFrom  = unsafe.Offsetof(sender{}.From)
	senderStart = unsafe.Offsetof(sender{}.Start)
)

//go:noescape
func reachWithAVX2(receivers []receiver, hearers []world.Entity, frame *arrival, found *reached)

//go:noescape
func settleWithAVX2(receivers []receiver, senders []sender, legs []world.Leg, nodes []world.Entity, later *laterFrame) (left int)
