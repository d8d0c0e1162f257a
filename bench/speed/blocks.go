package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// The sections here measure single blocks of the library.

const bandRate = 2.4e6

func noise(samples int) []complex64 {
	made := make([]complex64, samples)
	dsp.AddNoise(made, 1, rand.New(rand.NewPCG(1, 1)))
	return made
}

func (s *session) channelizer() {
	const count, hops = 192, 7
	band, err := dsp.NewChannelizer(bandRate)
	if !s.ok(err) {
		return
	}
	var channels []*dsp.Channel
	for i := range count {
		channels = append(channels, band.NewChannel(float64(i-count/2)*bandRate/count))
	}
	in := noise(hops * band.Hop())
	var spectra, out []complex64
	ours := s.megasamples(len(in), func() {
		spectra = band.Process(spectra[:0], in)
		for _, channel := range channels {
			out = channel.Process(out[:0], spectra, 0)
		}
	})
	liquid, gnuRadio := s.driver("liquid.c", "liquid"), s.driver("channelizer.py", "")
	s.row("2.4 MS/s into 192 channels", fmt.Sprintf("%.0f MS/s", ours), fmt.Sprintf("liquid-dsp %.1f, GNU Radio %.1f", liquid, gnuRadio),
		fmt.Sprintf("%.1f, %.0f", ours/liquid, ours/gnuRadio), goal("4 × liquid-dsp", ours >= 4*liquid))
}

func (s *session) fft() {
	for _, size := range []int{256, 4096, 16384, 131072} {
		fft, err := dsp.NewFFT(size, dsp.Forward)
		if !s.ok(err) {
			return
		}
		in, out := noise(size), make([]complex64, size)
		ours, fftw := s.megasamples(size, func() { fft.Transform(out, in) }), s.driver("fftw.c", "fftw3f", fmt.Sprint(size))
		s.row(fmt.Sprint("FFT of ", size), fmt.Sprintf("%.0f MS/s", ours), fmt.Sprintf("FFTW %.0f", fftw),
			fmt.Sprintf("%.2f", ours/fftw), goal("0.6 × FFTW", ours >= 0.6*fftw))
	}
}

// viterbi decodes the block that peers/osmocore.c describes.
func (s *session) viterbi() {
	const dataBits, sentBits = 284, 432
	code := fec.Convolutional{Constraint: 5, Generators: []uint8{0x13, 0x1D}, DataBits: dataBits}
	for i := range sentBits {
		code.Sent = append(code.Sent, i+i/3)
	}
	engine, rng := fec.MustViterbi(code), rand.New(rand.NewPCG(1, 1))
	data, sent, soft, decoded := make(fec.Bits, dataBits), make(fec.Bits, sentBits), make([]fec.Soft, sentBits), make(fec.Bits, dataBits)
	for i := range data {
		data[i] = uint8(rng.IntN(2))
	}
	engine.Encode(sent, data)
	fec.Soften(soft, sent)
	for i := range soft {
		soft[i] += fec.Soft(rng.IntN(69) - 34) // some bits are wrong
	}
	ours, osmocore := s.megasamples(dataBits, func() { engine.Decode(decoded, soft) }), s.driver("osmocore.c", "osmocore")
	if !slices.Equal(decoded, data) {
		s.ok(errors.New("the block was not decoded"))
	}
	s.row("Soft Viterbi, TETRA's SCH/F", fmt.Sprintf("%.0f Mbit/s", ours), fmt.Sprintf("libosmocore %.0f", osmocore),
		fmt.Sprintf("%.2f", ours/osmocore), goal("faster", ours > osmocore))
}

func (s *session) synthesis() {
	s.combiner()
	fading, err := dsp.ParseFading("TU50", 400e6)
	s.ok(err)
	s.impairer("Impairer: offset and noise", bandRate, dsp.Impairments{OffsetHz: 430, NoisePower: 1})
	s.impairer("Impairer: TU50 and clock error too", 72e3, dsp.Impairments{OffsetHz: 430, NoisePower: 1, ClockPPM: 20, Fading: fading})
}

func (s *session) combiner() {
	const count, carrierRate, halfWidthHz, seconds = 80, 48e3, 6250, 0.04
	combiner, err := dsp.NewCombiner(bandRate)
	feeds := make([]*dsp.Feed, count)
	for i := 0; i < count && err == nil; i++ {
		feeds[i], err = combiner.Add(carrierRate, float64(i-count/2)*25e3, halfWidthHz)
	}
	if !s.ok(err) {
		return
	}
	in := noise(seconds * carrierRate)
	var out []complex64
	ours := s.megasamples(seconds*bandRate, func() {
		for _, feed := range feeds {
			feed.Write(in)
		}
		out = combiner.Process(out[:0])
	})
	s.row("Combiner: 80 carriers into 2.4 MS/s", fmt.Sprintf("%.0f MS/s", ours), "", "", "")
}

func (s *session) impairer(name string, rate float64, impairments dsp.Impairments) {
	impairer, err := dsp.NewImpairer(impairments, rate, 1)
	if !s.ok(err) {
		return
	}
	in := noise(4096)
	var out []complex64
	s.row(name, fmt.Sprintf("%.0f MS/s", s.megasamples(len(in), func() { out = impairer.Process(out[:0], in) })), "", "", "")
}
