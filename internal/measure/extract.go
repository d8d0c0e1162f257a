package measure

import (
	"errors"
	"io"
	"math"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
)

// The receiver's channelizer is too narrow and too shallow to show a neighbour at
// -70 dBc, so carriers are cut from long blocks with a Gaussian edge instead.
const (
	blockSeconds = 0.1
	// overlapDivisor makes a quarter of each block overlap the next.
	overlapDivisor = 4
	// edgeHz is how far in from an edge the response is flat.
	edgeHz = 600
	// edgeSigmaHz is wide enough for the edge's ringing to die within the overlap.
	edgeSigmaHz = 70
)

func powerOfTwo(atLeast float64) int { return 1 << int(math.Ceil(math.Log2(atLeast))) }

// plan makes a transform whose size is known to be a power of two from 16 up.
func plan(size int, direction dsp.Direction) *dsp.FFT {
	fft, err := dsp.NewFFT(size, direction)
	if err != nil {
		panic(err)
	}
	return fft
}

// extractor takes the surroundings of one carrier out of the band's spectra.
type extractor struct {
	rate, centreHz float64
	// lowHz and highHz bound, from the centre, what comes through unchanged.
	lowHz, highHz float64

	bin           int
	inverse       *dsp.FFT
	mask          []float32
	bins, samples []complex64
}

func newExtractor(bandRate, offsetHz, leastRate float64) *extractor {
	size := powerOfTwo(bandRate * blockSeconds)
	binHz := bandRate / float64(size)
	count := powerOfTwo(leastRate / binHz)
	x := &extractor{
		rate: float64(count) * binHz, inverse: plan(count, dsp.Inverse),
		// A shift by such a bin turns whole cycles in each hop.
		bin:  overlapDivisor * int(math.Round(offsetHz/binHz/overlapDivisor)),
		mask: make([]float32, count), bins: make([]complex64, count), samples: make([]complex64, count),
	}
	x.centreHz = float64(x.bin) * binHz
	low, high := max(-x.rate/2, -bandRate/2-x.centreHz), min(x.rate/2, bandRate/2-x.centreHz)
	x.lowHz, x.highHz = low+edgeHz, high-edgeHz
	for i := range x.mask {
		hertz := float64(i-count/2) * binHz
		inside := min(hertz-low, high-hertz) - edgeHz/2
		x.mask[i] = float32(math.Erfc(-inside/(math.Sqrt2*edgeSigmaHz)) / 2 / float64(size))
	}
	return x
}

func (x *extractor) hop() int { return len(x.bins) - len(x.bins)/overlapDivisor }

// next returns the samples of the next hop, which last until the next call.
func (x *extractor) next(spectrum []complex64) []complex64 {
	count := len(x.bins)
	for i, gain := range x.mask {
		value := spectrum[(x.bin+i-count/2)&(len(spectrum)-1)]
		x.bins[(i+count/2)&(count-1)] = complex(gain*real(value), gain*imag(value))
	}
	x.inverse.Transform(x.samples, x.bins)
	return x.samples[(count-x.hop())/2:][:x.hop()]
}

// eachSpectrum passes on overlapping spectra of a source, until it ends or take
// wants no more. The first hop starts at the first sample.
func eachSpectrum(source hw.Source, take func(spectrum []complex64) (more bool)) error {
	size := powerOfTwo(source.Info().Rate * blockSeconds)
	forward, window, spectrum := plan(size, dsp.Forward), make([]complex64, size), make([]complex64, size)
	overlap, in := size/overlapDivisor, gapless{source: source}
	// held counts the samples in the window that are not padding past the end.
	for held, ended := overlap/2, false; ; held -= size - overlap {
		for held < size && !ended {
			n, err := in.read(window[held:])
			if ended = errors.Is(err, io.EOF); err != nil && !ended {
				return err
			}
			held += n
		}
		if held <= overlap/2 {
			return nil
		}
		clear(window[held:])
		if forward.Transform(spectrum, window); !take(spectrum) {
			return nil
		}
		copy(window, window[size-overlap:])
	}
}

// gapless gives silence in place of samples that are lost or not finite.
type gapless struct {
	source hw.Source
	lost   int64
}

func (g *gapless) read(dst []complex64) (int, error) {
	if g.lost > 0 {
		n := min(g.lost, int64(len(dst)))
		clear(dst[:n])
		g.lost -= n
		return int(n), nil
	}
	n, err := g.source.Read(dst)
	parts := dsp.Parts(dst[:n])
	for i, part := range parts {
		if !(part >= -math.MaxFloat32 && part <= math.MaxFloat32) {
			parts[i] = 0
		}
	}
	if gap, ok := errors.AsType[*hw.Gap](err); ok {
		g.lost, err = gap.Samples, nil
	}
	return n, err
}
