package modem

import (
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/internal/kernel"
)

const (
	gmskRunBits = 128
	gmskHop     = 2 * gmskRunBits // samples from one window to the next
	gmskWindow  = 2 * gmskHop
	gmskLead    = (gmskWindow - gmskHop) / 2 // samples in a window before its run
	// gmskSpan is the samples that are held to filter a window.
	gmskSpan = gmskWindow + 2*gmskFilterReach
	// gmskMargin is the bits detected either side of a run, so that the run's own
	// ends have a phase reference from both sides.
	gmskMargin = 32
	// gmskDetected leaves room for a run that is lengthened by the clock.
	gmskDetected = gmskRunBits + 2*gmskMargin + gmskGroup
	gmskOverlap  = 16
)

// GMSKRun is a stretch of demodulated bits. Each run continues the one before.
type GMSKRun struct {
	// Levels has a log-likelihood ratio for the end of each bit. Its sign changes
	// over a bit at the higher frequency and holds over one at the lower, so a
	// stream that was differentially encoded comes out decoded, but for its overall
	// sign. The slice is valid only during the call that delivers it.
	Levels []float32
	// Start is when the first bit began, in seconds.
	Start float64
	// OffsetHz is the carrier's frequency.
	OffsetHz float64
	// SNR is Es/N0 as a ratio. It cannot exceed 26 dB.
	SNR float64
}

// GMSKDemodulator is a coherent receiver. It takes frequency, timing and phase
// from the signal on both sides of each run and closes no loop, so it loses
// nothing at the start of a burst and has no lock to regain after a fade.
// The carrier must lie within 1.5 kHz.
type GMSKDemodulator struct {
	deliver  func(GMSKRun)
	clock    gmskClock
	detector gmskDetector
	audio    *gmskRemodulator

	held    []complex64
	windows int64
	// instant is the sample of the window at which the next bit ends.
	instant float64
	// previous holds the last levels delivered.
	previous [gmskOverlap]float32

	// tone undoes an offset of toneBin.
	toneBin               int
	tone, mixed, filtered [2*gmskDetected + gmskFilterTaps]complex64
}

// NewGMSKDemodulator returns a demodulator that passes its output to deliver. It
// takes either IQ or audio in its life.
func NewGMSKDemodulator(deliver func(GMSKRun)) *GMSKDemodulator {
	return &GMSKDemodulator{
		deliver: deliver, clock: newGMSKClock(), instant: gmskLead, toneBin: math.MaxInt,
		held: make([]complex64, gmskLead+gmskFilterReach, gmskSpan),
	}
}

// IQ takes samples at [GMSKRate] and any level.
func (d *GMSKDemodulator) IQ(samples []complex64) {
	gmskSlide(&d.held, samples, func(window []complex64) {
		d.demodulate(window, d.clock.measure(window))
	})
}

// Audio takes a discriminator's output at [GMSKRate], at any level and offset.
func (d *GMSKDemodulator) Audio(samples []float32) {
	if len(samples) == 0 {
		return
	}
	if d.audio == nil {
		d.audio = newGMSKRemodulator(samples[0])
	}
	gmskSlide(&d.audio.held, samples, func(window []float32) {
		d.demodulate(d.audio.remodulate(window, &d.clock))
	})
}

// Flush delivers the bits that were waiting for more input, and some silence.
func (d *GMSKDemodulator) Flush() {
	const silence = gmskHop + gmskLead + 2*gmskFilterReach
	if d.audio != nil {
		d.Audio(d.audio.silence(silence))
	} else {
		d.IQ(make([]complex64, silence))
	}
}

// gmskSlide adds samples to held, and visits each full window.
func gmskSlide[T dsp.Sample](held *[]T, samples []T, visit func([]T)) {
	for len(samples) > 0 {
		taken := min(len(samples), gmskSpan-len(*held))
		*held, samples = append(*held, samples[:taken]...), samples[taken:]
		if len(*held) == gmskSpan {
			visit(*held)
			*held = (*held)[:copy(*held, (*held)[gmskHop:])]
		}
	}
}

func (d *GMSKDemodulator) demodulate(window []complex64, lines *gmskLines) {
	bin, instant := d.clock.update(lines)
	d.instant += math.Remainder(instant-d.instant, 2)
	count := int(math.Ceil((gmskLead + gmskHop - d.instant) / 2))

	d.sample(window, lines.gain, bin)
	levels, snr := d.detector.detect()
	var agreement float32
	for i, level := range levels[gmskMargin-gmskOverlap : gmskMargin] {
		agreement += level * d.previous[i]
	}
	levels = levels[gmskMargin : gmskMargin+count]
	if agreement < 0 {
		for i := range levels {
			levels[i] = -levels[i]
		}
	}
	copy(d.previous[:], levels[count-gmskOverlap:])

	start := float64(d.windows*gmskHop) + d.instant - gmskLead - 2
	d.windows++
	d.instant += float64(2*count - gmskHop)
	d.deliver(GMSKRun{Levels: levels, Start: start / GMSKRate, OffsetHz: float64(bin) * gmskBinHz, SNR: snr})
}

// sample gives the detector the matched filter's output at the end of each bit,
// turned so that the lower frequency stands still.
func (d *GMSKDemodulator) sample(window []complex64, gain float32, bin int) {
	step := int(math.Round((d.instant - 2*gmskMargin) * gmskFilterSteps))
	if bin != d.toneBin {
		circle := gmskCircle()
		for i := range d.tone {
			d.tone[i] = circle[-bin*i&(gmskCirclePoints-1)]
		}
		d.toneBin = bin
	}
	kernel.Multiply(d.mixed[:], window[step/gmskFilterSteps:], d.tone[:], complex(gain, 0))
	dsp.Correlate(d.filtered[:2*gmskDetected], d.mixed[:], gmskMatchedFilters()[step%gmskFilterSteps][:], 1)
	for k := 0; k < gmskDetected; k += 4 {
		in, out := (*[8]complex64)(d.filtered[2*k:]), (*[4]complex64)(d.detector.symbols[k:])
		out[0], out[1] = in[0], complex(-imag(in[2]), real(in[2]))
		out[2], out[3] = -in[4], complex(imag(in[6]), -real(in[6]))
	}
}
