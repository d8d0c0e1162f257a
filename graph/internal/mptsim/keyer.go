package mptsim

import (
	"math"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

const (
	leadBits    = phy.PreambleBits + phy.SyncBits
	linkSeconds = phy.LinkBits * bitSeconds
	// speechSamples is how much speech is sent between looks at the queue.
	speechSamples = phy.TransmitRate / 200
)

// burst is messages to be sent back to back, not before a time.
type burst struct {
	due      float64
	sync     phy.Sync
	messages []sim.Sent
}

// keyer is a station's transmitter on one path. It sends its bursts in order; between
// them it sends slots, or else speech, or else goes off the air.
type keyer struct {
	network *sim.Network
	path    *sim.Path
	from    *sim.Radio
	queue   []burst
	// slots and speech are nil while there are none.
	slots  *slotSource
	speech func(t float64, samples int) []float32

	keying      *sim.Keying
	transmitter *phy.Transmitter
	// inSlots is set while one slot follows another.
	inSlots bool
	// onAt and offAt bound the last transmission.
	onAt, offAt float64
	iq          []complex64
}

// slotSource is a control channel. Its next reports false once it has ended.
type slotSource struct {
	system uint16
	sync   phy.Sync
	next   func(start float64) (sim.Sent, bool)
}

func (k *keyer) idle() bool {
	return k.keying == nil && len(k.queue) == 0 && k.speech == nil && k.slots == nil
}

// covers reports whether the transmitter is on during any of a span.
func (k *keyer) covers(from, to float64) bool { return k.onAt < to && from < k.offAt }

func (k *keyer) write(iq []complex64) {
	k.iq = iq
	k.keying.Write(iq)
}

// run writes the transmission up to a time, or to its end.
func (k *keyer) run(until float64) {
	if k.keying == nil && !k.start(until) {
		return
	}
	for k.keying.Time() < until || len(k.queue) == 0 && k.slots == nil && k.speech == nil {
		t := k.keying.Time()
		switch {
		case len(k.queue) == 0 && k.slots != nil && k.sendSlots():
		case k.inSlots:
			k.inSlots = false
			k.write(k.transmitter.Data(k.iq[:0], fec.Bits{1})) // the hang-over bit
		case len(k.queue) > 0 && k.queue[0].due < t+bitSeconds:
			k.sendBurst(k.queue[0])
			k.queue = k.queue[1:]
		case k.speech != nil:
			k.write(k.transmitter.Speech(k.iq[:0], k.speech(t, speechSamples)))
		case len(k.queue) > 0 || k.slots != nil:
			k.write(k.transmitter.Speech(k.iq[:0], make([]float32, speechSamples)))
		default:
			k.write(k.transmitter.Stop(k.iq[:0]))
			k.keying, k.offAt = nil, k.keying.Time()
			return
		}
	}
}

func (k *keyer) start(until float64) bool {
	at := until - tickSeconds
	if len(k.queue) > 0 && (k.speech == nil || k.queue[0].due < at+linkSeconds) {
		at = k.queue[0].due - linkSeconds
	}
	if k.idle() || at >= until {
		return false
	}
	k.onAt, k.offAt = max(at, k.offAt, k.path.Earliest()), math.Inf(1)
	k.keying, k.transmitter = k.path.Key(k.onAt, k.from), phy.NewTransmitter()
	k.write(k.transmitter.Start(k.iq[:0]))
	return true
}

func (k *keyer) encode(p pdu.PDU) fec.Bits {
	bits, err := pdu.Encode(p)
	k.network.Fail(err)
	return bits
}

// log adds a message, whose codewords start at a time, to the chart and the truth.
func (k *keyer) log(sent sim.Sent, t float64, codewords fec.Bits) {
	sent.T, sent.From = t, k.from
	k.path.Log(sent)
	for kind := mac.Address; len(codewords) >= phy.CodewordBits; kind = mac.Data {
		k.path.Block(t, 0, kind.String(), codewords[:phy.CodewordBits])
		t, codewords = t+phy.CodewordBits*bitSeconds, codewords[phy.CodewordBits:]
	}
}

func (k *keyer) sendBurst(b burst) {
	messages := make([]fec.Bits, len(b.messages))
	for i, sent := range b.messages {
		messages[i] = k.encode(sent.PDU)
	}
	bits, err := mac.AppendBurst(nil, b.sync, messages...)
	k.network.Fail(err)
	for i, at := 0, leadBits; err == nil && i < len(messages); i++ {
		length := len(messages[i]) / mac.InfoBits * phy.CodewordBits
		k.log(b.messages[i], k.keying.Time()+float64(at)*bitSeconds, bits[at:at+length])
		at += length + leadBits
	}
	k.write(k.transmitter.Data(k.iq[:0], bits))
}

// sendSlots sends the next message of a control channel. The first has only the end
// of its system codeword, which is the preamble and sync (clause 3.3.3.1).
func (k *keyer) sendSlots() bool {
	skipped := 0
	if !k.inSlots {
		skipped = phy.CodewordBits - leadBits
	}
	start, source := k.keying.Time()-float64(skipped)*bitSeconds, k.slots
	sent, ok := source.next(start)
	if !ok {
		return false
	}
	bits, err := mac.AppendSlots(nil, source.system, source.sync, k.encode(sent.PDU))
	if k.network.Fail(err); err != nil {
		return false
	}
	if k.inSlots {
		k.path.Block(start, 0, mac.System.String(), bits[:phy.CodewordBits])
	}
	k.log(sent, start+phy.CodewordBits*bitSeconds, bits[phy.CodewordBits:])
	k.inSlots = true
	k.write(k.transmitter.Data(k.iq[:0], bits[skipped:]))
	return true
}
