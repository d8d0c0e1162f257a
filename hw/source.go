// Package hw reads and writes samples: recordings and streams.
package hw

import (
	"fmt"
	"io"
	"time"
)

// Signal is what a source's samples are.
type Signal int

const (
	// IQ is complex baseband.
	IQ Signal = iota
	// Audio is a discriminator's output, in the real part.
	Audio
	// Bits is a stream of demodulated bits, 0 or 1 in the real part.
	Bits
)

// Info describes a source's samples.
type Info struct {
	Signal Signal
	// Rate is in samples a second. Bits have none.
	Rate float64
	// CenterHz and Start are zero where unknown.
	CenterHz float64
	Start    time.Time
	// Integer is set when the samples come from integers, and so clip at ±1.
	Integer bool
}

// Gap is the error with which a [Source] reports lost samples. It does not end the
// stream: the next Read goes on after them.
type Gap struct {
	// Samples is how many were lost, so that time can be kept.
	Samples int64
	Cause   string
}

func (g *Gap) Error() string { return fmt.Sprintf("%d samples lost: %s", g.Samples, g.Cause) }

// Live is a [Source] that does not wait for its reader, such as a radio.
type Live interface {
	Source
	// Load is how full its buffer is, from 0 to 1. At 1 it loses samples. It is safe
	// to call during a Read.
	Load() float64
}

// Source is a stream of samples.
type Source interface {
	Info() Info
	// Read is as in [io.Reader]: it fills some of dst, and returns [io.EOF] at the end.
	Read(dst []complex64) (int, error)
}

// Memory is a source of samples that are already in memory.
type Memory struct {
	info    Info
	samples []complex64
}

// NewMemory returns a source that reads samples without changing them.
func NewMemory(info Info, samples []complex64) *Memory { return &Memory{info: info, samples: samples} }

// Info describes the samples.
func (m *Memory) Info() Info { return m.info }

// Read copies the next samples to dst.
func (m *Memory) Read(dst []complex64) (int, error) {
	if len(m.samples) == 0 {
		return 0, io.EOF
	}
	n := copy(dst, m.samples)
	m.samples = m.samples[n:]
	return n, nil
}
