package watch

import "iter"

// logLength is how many items a log keeps.
const logLength = 1 << 14

// log keeps the newest items of a stream. Unlike a ring it never writes over an item, so a snapshot
// can share its memory.
type log[T any] struct {
	items []T
	added int
}

func (l *log[T]) add(item T) {
	if len(l.items) == 2*logLength {
		l.items = append(make([]T, 0, 2*logLength), l.window()...)
	}
	l.items = append(l.items, item)
	l.added++
}

// window returns the items that are kept. It does not change when more are added.
func (l *log[T]) window() window[T] { return l.items[max(len(l.items)-logLength, 0):] }

// window is a part of a log, oldest first.
type window[T any] []T

func (w window[T]) newestFirst() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for i := len(w) - 1; i >= 0; i-- {
			if !yield(&w[i]) {
				return
			}
		}
	}
}
