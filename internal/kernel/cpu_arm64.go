//go:build !purego

package kernel

// Go runs on no arm64 processor without NEON.
const hasAVX2, hasAVX512, hasNEON = false, false, true
