//go:build !amd64 && !arm64

package prefetch

import "unsafe"

func line(unsafe.Pointer)                                 {}
func span(unsafe.Pointer, uintptr)                        {}
func gather(unsafe.Pointer, uintptr, unsafe.Pointer, int) {}
