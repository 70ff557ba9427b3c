package world

type entry struct {
	at    Time
	order uint64
	timer *Timer
}

func (e *entry) before(other *entry) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// entryHeap is a binary min-heap. container/heap would box every entry.
type entryHeap []entry

func (h *entryHeap) push(e entry) {
	*h = append(*h, e)
	h.siftUp(len(*h)-1, e)
}

func (h entryHeap) siftUp(i int, e entry) {
	for i > 0 {
		parent := (i - 1) / 2
		if !e.before(&h[parent]) {
			break
		}
		h[i], i = h[parent], parent
	}
	h[i] = e
}

func (h *entryHeap) pop() entry {
	items := *h
	last := len(items) - 1
	top, moved := items[0], items[last]
	*h = items[:last]
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && items[child+1].before(&items[child]) {
			child++
		}
		if moved.before(&items[child]) {
			break
		}
		items[i], i = items[child], child
	}
	items[i] = moved
	return top
}
