//go:build amd64 || arm64

package prefetch

import "unsafe"

//go:noescape
func line(address unsafe.Pointer)

//go:noescape
func span(start unsafe.Pointer, bytes uintptr)

//go:noescape
func gather(base unsafe.Pointer, stride uintptr, indices unsafe.Pointer, count int)
