package hw

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// origin says how something came to be known.
type origin string

const (
	given       origin = "given"
	fromName    origin = "name"
	fromLocal   origin = "name, as local time"
	fromWAV     origin = "WAV header"
	fromSamples origin = "both channels are the same"
	fromSDRIQ   origin = "sdriq header"
	fromSigMF   origin = "SigMF"
	fromSidecar origin = "dsd-neo metadata"
)

// fact is a value that is known if it has an origin.
type fact[T comparable] struct {
	value  T
	origin origin
}

// offer sets a fact that is not yet known. Sources are asked in falling order of
// trust, and a zero says nothing.
func (f *fact[T]) offer(value T, from origin) {
	var zero T
	if f.origin == "" && value != zero {
		*f = fact[T]{value, from}
	}
}

// unbounded is a size that runs to the end of the input, and can be added to safely.
const unbounded = math.MaxInt64 / 4

// extent is a run of samples without a gap or a change of tuning.
type extent struct {
	// offset and size are in bytes.
	offset, size int64
	// lost counts the samples that are missing before it.
	lost int64
	// retunedHz is how far its centre lies from that of the first extent.
	retunedHz float64
}

// description is what is known of one set of samples.
type description struct {
	layout       fact[layout]
	rate, center fact[float64]
	start        fact[time.Time]
	extents      []extent
	warnings     []string

	// format is set where no header fixes the layout.
	format Format
	// sha512 is the hash of all extents together, in hexadecimal.
	sha512 string
	// metaPath is the SigMF metadata file, and firstIndex its index of the first sample.
	metaPath   string
	firstIndex int64
	inArchive  bool
}

func newDescription(options Options) *description {
	d := new(description)
	d.offerFormat(options.Format, given)
	d.rate.offer(options.Rate, given)
	d.center.offer(options.CenterHz, given)
	d.start.offer(options.Start, given)
	return d
}

func (d *description) offerFormat(format Format, from origin) {
	if d.layout.origin == "" && format != "" {
		d.layout, d.format = fact[layout]{layouts[format], from}, format
	}
}

// offerLayout takes a header's layout. An audio format that was given says only that
// the channels are audio; any other overrules the header.
func (d *description) offerLayout(l layout, from origin) {
	switch {
	case d.layout.origin == "":
		d.layout = fact[layout]{l, from}
	case d.layout.value.signal == Audio:
		d.layout.value, d.format = l.asAudio(), ""
	}
}

// asAudio reads the first of all the parts and channels.
func (l layout) asAudio() layout {
	l.ignored, l.signal = l.parts()*(1+l.ignored)-1, Audio
	return l
}

func (d *description) warnf(format string, args ...any) {
	d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
}

func (l layout) String() string {
	text := numbers[l.number].name
	if l.bigEndian {
		text += " big-endian"
	}
	if l.signal != Bits {
		text += " " + signalNames[l.signal]
	}
	if l.ignored > 0 {
		text += fmt.Sprintf(", first of %d channels", 1+l.ignored)
	}
	return text
}

// withPrefix writes a quantity such as 2.4 MS/s.
func withPrefix(value float64, unit string) string {
	switch value = math.Round(value*1e3) / 1e3; {
	case value >= 1e6:
		value, unit = value/1e6, "M"+unit
	case value >= 1e3:
		value, unit = value/1e3, "k"+unit
	}
	return strconv.FormatFloat(value, 'g', 12, 64) + " " + unit
}

// sentence lists the facts, and names each origin after the last of a run that shares it.
func (d *description) sentence(info Info) string {
	facts := []fact[string]{
		{d.layout.value.String(), d.layout.origin},
		{withPrefix(info.Rate, "S/s"), d.rate.origin},
		{"centre " + withPrefix(info.CenterHz, "Hz"), d.center.origin},
		{"from " + info.Start.Format("2006-01-02 15:04:05.999Z07:00"), d.start.origin},
	}
	var parts []string
	var last origin
	for _, f := range facts {
		if f.origin == "" {
			continue
		}
		if last != "" && f.origin != last {
			parts[len(parts)-1] += " (" + string(last) + ")"
		}
		parts, last = append(parts, f.value), f.origin
	}
	return strings.Join(parts, ", ") + " (" + string(last) + ")"
}
