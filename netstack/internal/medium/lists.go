package medium

// fit empties a list and makes room for n items with less to spare than append would leave.
func fit[T any](list []T, n int) []T {
	if list == nil || cap(list) < n {
		return make([]T, 0, n+n/16)
	}
	return list[:0]
}

// spares are lists that nobody is using. The latest to come back goes out first, while it is still
// in the CPU's cache.
type spares[T any] [][]T

// fit is the function of that name, with a spare list in place of nil.
func (s *spares[T]) fit(list []T, n int) []T {
	if last := len(*s) - 1; list == nil && last >= 0 {
		list, *s = (*s)[last], (*s)[:last]
	}
	return fit(list, n)
}

// keep takes a list from its owner.
func (s *spares[T]) keep(list *[]T) { *s, *list = append(*s, *list), nil }
