package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// commonRates are those that radios and recorders offer, the likeliest first.
var commonRates = []hertz{
	48e3, 2.4e6, 2.048e6, 1.024e6, 250e3, 96e3, 192e3, 44100, 24e3, 22050, 32e3, 25e3, 50e3,
	1e6, 2e6, 1.8e6, 1.92e6, 2.56e6, 2.88e6, 3.2e6, 960e3, 240e3, 2.5e6, 3e6, 4e6, 5e6, 6e6, 8e6, 10e6, 20e6,
}

const (
	// Each probe decodes at most this much, so that all of them take a moment.
	probeSeconds = 1.5
	probeSamples = 2 << 20
	// highestAudioRate is that of sound cards.
	highestAudioRate = 192e3
)

// suggestSettings tries the start of a file that gave nothing at other rates and
// in the format that its bytes look like, and returns advice if one decodes.
func suggestSettings(ctx context.Context, path string, options hw.Options, tried *hw.Recording, config graph.Config) string {
	if stat, err := os.Stat(path); err != nil || !stat.Mode().IsRegular() || tried.Info().Signal == hw.Bits {
		return ""
	}
	triedRate := hertz(tried.Info().Rate)
	rates := slices.DeleteFunc(slices.Clone(commonRates), func(rate hertz) bool { return rate == triedRate })
	flag := ""
	if format := tried.Format(); format != "" {
		if likely := likelyFormat(path, format); likely != format {
			options.Format, flag, rates = likely, " --format "+string(likely), slices.Insert(rates, 0, triedRate)
		}
	}
	config.Detail, config.Speech, options.Duration = l3.Calls, false, 0
	info, samples := readStart(path, options, probeSamples)
	for _, rate := range rates {
		if info.Rate = float64(rate); ctx.Err() != nil || info.Signal == hw.Audio && rate > highestAudioRate {
			continue
		}
		start := samples[:min(int(probeSeconds*rate), len(samples))]
		if protocol := probe(ctx, hw.NewMemory(info, start), config); protocol != "" {
			return fmt.Sprintf("wrong rate or format: it decodes as %s with%s --rate %s", protocol, flag, &rate)
		}
	}
	if flag != "" {
		return "probably the wrong format: the bytes look like" + flag
	}
	return ""
}

func readStart(path string, options hw.Options, count int) (hw.Info, []complex64) {
	source, err := hw.Open(path, options)
	if err != nil {
		return hw.Info{}, nil
	}
	defer source.Close()
	samples, filled := make([]complex64, count), 0
	for err == nil && filled < count {
		var n int
		n, err = source.Read(samples[filled:])
		filled += n
	}
	return source.Info(), samples[:filled]
}

// probe returns the protocol of the first carrier found, or "".
func probe(ctx context.Context, source hw.Source, config graph.Config) (protocol string) {
	err := graph.Decode(ctx, source, config, func(e l3.Event) error {
		if protocol = e.Head().Protocol; protocol != "" {
			return io.EOF
		}
		return nil
	})
	if !errors.Is(err, io.EOF) {
		return ""
	}
	return protocol
}

// likelyFormat picks the format in which the file looks most like a signal, and
// keeps the given one unless another is clearly better.
func likelyFormat(path string, given hw.Format) hw.Format {
	const clearlyBetter = 0.7
	best, bestCost := given, formatCost(path, given)-clearlyBetter
	for _, format := range []hw.Format{hw.CF32, hw.CS16, hw.CU8, hw.CS8} {
		if cost := formatCost(path, format); cost < bestCost {
			best, bestCost = format, cost
		}
	}
	return best
}

// formatCost is about the bits in each byte that remain unexplained by the spread
// of the values. Bytes misread fill their whole range, and so cost eight.
func formatCost(path string, format hw.Format) float64 {
	_, samples := readStart(path, hw.Options{Format: format, Rate: 1}, 1<<15)
	if len(samples) == 0 {
		return math.Inf(1)
	}
	var sum, wild float64
	for _, sample := range samples {
		size := max(math.Abs(float64(real(sample))), math.Abs(float64(imag(sample))))
		if !(size < 1e6) || size != 0 && size < 1e-12 {
			wild++
			continue
		}
		sum += size
	}
	count := float64(len(samples))
	if format == hw.CF32 {
		// Hardly any integers look like floats of ordinary size.
		return 8 * min(20*wild/count, 2)
	}
	bytes := 1.0
	if format == hw.CS16 || format == hw.S16 {
		bytes = 2
	}
	return 8 + math.Log2(2*sum/count+1e-9)/bytes
}
