package graph

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/l3"
)

// protocol is one row of the table of protocols.
type protocol struct {
	name  string
	modes []mode
	// linger is how many seconds a carrier outlives its last checked block.
	linger float64
	// analogue is set when a carrier holds speech without blocks, and so lives
	// for as long as it has power.
	analogue bool
	// controlBlock names the block that marks a control channel, which is the last
	// to be shed under overload.
	controlBlock string
	// gridSeconds is a period of which the time between any two blocks of a steady
	// carrier is a multiple. It serves to measure the sample clock.
	gridSeconds float64
	// start checks the protocol's options and prepares it for one run.
	start func(Config) (family, error)
	// stations is its transmit half.
	stations *sim.Protocol
}

// mode is one modulation of a protocol. A new carrier is tried against each
// mode that its width allows.
type mode struct {
	// name tells the modes of one protocol apart.
	name string
	// minWidthHz and maxWidthHz bound the width that the finder may measure
	// for such a carrier: that of 90% of its power.
	minWidthHz, maxWidthHz float64
	// iqRate is the rate at which the decoder takes IQ. The channel filter
	// before it is flat to passHz either side and 60 dB down from stopHz.
	iqRate, passHz, stopHz float64
	// audioRate is the rate at which it takes discriminator audio, or 0 if it
	// cannot.
	audioRate float64
	// bitsPerSymbol is how many alignments of a stream of bits to try, or 0 if
	// the decoder takes no bits.
	bitsPerSymbol int
	// eitherPolarity is set when the decoder reads an inverted signal by itself.
	// Otherwise a second decoder is tried on the inverted signal.
	eitherPolarity bool
	// carrierLine is set when the spectrum has a line at its centre, which must
	// not be removed as a DC spike.
	carrierLine bool
}

// family is what the carriers of one protocol share during a run.
type family struct {
	// newDecoder is called for every trial, on any goroutine, so it must be cheap.
	newDecoder func(m mode, out l3.Reporter) decoder
	// share, if set, is called between batches, while no decoder runs, with all
	// of the protocol's decoders in a repeatable order.
	share func([]decoder)
	// join, if set, sees the events of the protocol's identified carriers in time
	// order, before the call tracker, and emits those that are to go on.
	join func(e l3.Event, emit func(l3.Event))
}

// decoder is a protocol's layers from modem to monitor, for one carrier. It gets
// one kind of input in its life, in pieces of any size, and keeps none of the
// slices. It times its events in seconds from its first sample or bit, each at
// the start of the burst that completed it. Its events are held back until it is
// confirmed, and dropped if it never is.
type decoder interface {
	// iq takes finite samples at any level, centred within about 1 kHz.
	iq(samples []complex64)
	// audio takes discriminator audio at any level and with any DC offset.
	audio(samples []float32)
	// bits takes hard bits, one in each byte.
	bits(bits []uint8)
	// flush decodes what the end of the input has left incomplete.
	flush()
	status() status
}

// status is a decoder's account of itself so far.
type status struct {
	l3.Counts
	// confirmed is set, for good, once checked blocks leave no real chance that
	// the signal is noise, another protocol, or this one in the wrong polarity.
	confirmed bool
	// inverted matters only for a mode with eitherPolarity.
	inverted bool
	// errorHz is how far above 0 Hz the carrier was in the IQ of the latest
	// checked blocks. The graph retunes by it, in steps of a few hertz.
	errorHz float64
	// snrDB is the modem's estimate, or 0 if it has none.
	snrDB float64
	// now is how many seconds of input the decoder has taken.
	now float64
	// backlog is how many seconds before now its next event may be timed.
	backlog float64
}
