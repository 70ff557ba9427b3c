// Package prefetch asks the CPU to fetch memory before it is needed. A large world does not fit in
// the caches, and reads that are announced wait for memory together and not in turn.
//
// A prefetch changes nothing but speed, and any address is safe, nil included. On CPUs other than
// amd64 and arm64 it does nothing.
//
// This package is not for new code. A protocol works without it, and gains only with thousands of nodes.
package prefetch

import "unsafe"

// Pays reports whether a world has so many entities that their components have left the caches
// by the time they are next used.
func Pays(entities int) bool { return entities > 3000 }

// First fetches the cache line in which a value begins.
func First[T any](value *T) { line(unsafe.Pointer(value)) }

// Whole fetches all of a value.
func Whole[T any](value *T) { span(unsafe.Pointer(value), unsafe.Sizeof(*value)) }

// All fetches all of a list, or where an empty one would begin.
func All[T any](list []T) {
	span(unsafe.Pointer(unsafe.SliceData(list)), uintptr(len(list))*unsafe.Sizeof(list[0]))
}

// Each fetches the beginning of some elements of a list.
func Each[T any, I ~int32](list []T, indices []I) {
	gather(unsafe.Pointer(unsafe.SliceData(list)), unsafe.Sizeof(list[0]), unsafe.Pointer(unsafe.SliceData(indices)), len(indices))
}

// Behind fetches the first bytes of what a pointer of any type points to, or of what a function has captured.
func Behind(value any, bytes uintptr) {
	type interfaceWords struct{ _, data unsafe.Pointer }
	span((*interfaceWords)(unsafe.Pointer(&value)).data, bytes)
}

// Chain is memory that takes several steps to fetch, because each finds its addresses in what the
// one before has fetched.
type Chain interface {
	// Prefetch takes one step, counted from 0, and changes nothing. Any step may be left out.
	Prefetch(step int)
}
