package medium

import "manetsim/world"

// receiver is the part of a radio that every sensed frame touches. It fills one cache line.
// vector_amd64.s depends on the order of its fields.
type receiver struct {
	Carrier
	heldUntil world.Time // until then, a new frame overlaps an earlier one
	lock      lock

	idle, receiving world.Time // totals; see Activity
	watched         int64      // 1 or 0
	best            lock       // the best state that a new frame can be in: corrupted while sending or off
}

// sense makes the carrier busy for a frame.
func (r *receiver) sense(start, end world.Time) {
	r.idle += max(0, start-r.BusyUntil)
	r.BusyUntil = max(r.BusyUntil, end)
}

// lock is the frame that a receiver has locked on to: its sender and its state, in one word so
// that it can be replaced without a branch.
type lock uint64

const (
	corrupted  lock = 0 // by an overlap, or over
	tooWeak    lock = 1 // beyond decoding range
	intact     lock = 2
	overlapped lock = 4 // a flag: the signal log lists the frames on the air here, or else this is the only one

	stateBits, senderShift = 3, 3
)

func newLock(sender world.Entity, state lock) lock { return lock(sender)<<senderShift | state }
func (l lock) sender() world.Entity                { return world.Entity(l >> senderShift) }
func (l lock) state() lock                         { return l & stateBits }

func (r *receiver) corrupt() { r.lock &^= stateBits }

func (r *receiver) listen(on bool) { r.best = intact * lock(oneIf(on)) }

func (r *receiver) hold(from world.Entity, until world.Time, state lock) {
	r.lock, r.heldUntil = newLock(from, state), until
}

// collideIf loses both the held frame and a later one, and holds the receiver until the last of them ends.
// It has no branch, because the CPU could not predict one.
func (r *receiver) collideIf(collides bool, from world.Entity, end world.Time) {
	locked, until, later := r.lock&^(stateBits*lock(oneIf(collides))), r.heldUntil, newLock(from, corrupted)
	if oneIf(collides)&oneIf(end > until) != 0 {
		locked, until = later, end
	}
	r.lock, r.heldUntil = locked, until
}

// oneIf compiles to an instruction and not to a branch.
func oneIf(condition bool) (one uint8) {
	if condition {
		one = 1
	}
	return one
}

// listDecoded ends a frame at those who could have decoded it, lists those who did in heard, and
// returns how many they are.
func listDecoded(receivers []receiver, decoders []world.Entity, wanted lock, garbledUntil world.Time, heard []world.Entity) (count int) {
	for _, id := range decoders {
		if r := &receivers[id]; r.lock&^overlapped == wanted {
			r.corrupt()
			heard[count] = id
			count++
		} else {
			r.GarbledUntil = max(r.GarbledUntil, garbledUntil)
		}
	}
	return count
}
