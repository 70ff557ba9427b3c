package tcp

import (
	"cmp"
	"slices"

	"manetsim/world"
)

// receiver puts segments back in order and acknowledges them.
type receiver struct {
	Config
	sendAck func(Header)
	timer   *world.Timer // runs while an acknowledgement is held back

	expected     uint32            // the first segment that has not arrived
	outOfOrder   []bufferedSegment // later ones that have, sorted
	inOrderBytes int64
	reported     []Block // in the latest acknowledgement
}

type bufferedSegment struct {
	segment uint32
	bytes   int
}

func (r *receiver) init(w *world.World, config Config, sendAck func(Header)) {
	*r = receiver{Config: config, sendAck: sendAck}
	r.timer = w.NewTimer(func() { r.acknowledge(r.expected - 1) })
}

// receive reports whether a segment is new.
func (r *receiver) receive(segment uint32, bytes int) bool {
	isNew := r.store(segment, bytes)
	switch {
	case r.Acks == AckNone:
	case r.Acks == AckDelayed && r.mayDelay(segment):
		r.timer.After(r.AckDelay)
	default:
		r.acknowledge(segment)
	}
	return isNew
}

// mayDelay follows RFC 5681, 4.2: a second segment, and one that leaves or fills a gap, is answered at once.
func (r *receiver) mayDelay(segment uint32) bool {
	return r.timer.Due() == world.Never && segment > 0 && segment+1 == r.expected && len(r.outOfOrder) == 0
}

func (r *receiver) find(segment uint32) (index int, found bool) {
	return slices.BinarySearchFunc(r.outOfOrder, segment, func(a bufferedSegment, s uint32) int { return cmp.Compare(a.segment, s) })
}

func (r *receiver) store(segment uint32, bytes int) (isNew bool) {
	i, had := r.find(segment)
	if had || segment < r.expected {
		return false
	}
	r.outOfOrder = slices.Insert(r.outOfOrder, i, bufferedSegment{segment, bytes})
	inOrder := 0
	for ; inOrder < len(r.outOfOrder) && r.outOfOrder[inOrder].segment == r.expected; inOrder++ {
		r.inOrderBytes += int64(r.outOfOrder[inOrder].bytes)
		r.expected++
	}
	r.outOfOrder = slices.Delete(r.outOfOrder, 0, inOrder)
	return true
}

func (r *receiver) acknowledge(latest uint32) {
	r.timer.Stop()
	ack := Header{Ack: true, Segment: r.expected, extraBytes: uint16(r.AckBytes - bareAckBytes)}
	if r.SackBlocks > 0 {
		r.reported = r.blocksToReport(latest)
	}
	if count := copy(ack.Blocks[:], r.reported); count > 0 {
		ack.extraBytes += uint16(count * sackBlockBytes)
		if r.Rules != NS2Rules { // ns-2 charges for the blocks alone
			ack.extraBytes += sackOptionBytes
		}
	}
	r.sendAck(ack)
}

// blocksToReport follows RFC 2018, section 4: first the block of the latest segment, then those reported most recently.
func (r *receiver) blocksToReport(latest uint32) (blocks []Block) {
	add := func(segment uint32) {
		if b, ok := r.blockAround(segment); ok && len(blocks) < r.SackBlocks && !slices.Contains(blocks, b) {
			blocks = append(blocks, b)
		}
	}
	add(latest)
	for _, b := range r.reported {
		add(b.From)
	}
	return blocks
}

func (r *receiver) blockAround(segment uint32) (Block, bool) {
	i, found := r.find(segment)
	if !found {
		return Block{}, false
	}
	b := Block{segment, segment + 1}
	for before := i - 1; before >= 0 && r.outOfOrder[before].segment == b.From-1; before-- {
		b.From--
	}
	for after := i + 1; after < len(r.outOfOrder) && r.outOfOrder[after].segment == b.To; after++ {
		b.To++
	}
	return b, true
}
