// Package tetra finds and builds the π/4-DQPSK bursts of TETRA V+D, ETSI
// TS 100 392-2, clause 9.4.4.
package tetra

import "github.com/trunkwave/trunkwave/phy/fec"

const (
	// Rate is the number of bits a second (5.3), and of IQ samples.
	Rate = 36000
	// SlotBits is the length of a slot (9.4.3.2).
	SlotBits = 510
)

// Training names a training sequence.
type Training uint8

// The training sequences that tell what a burst holds.
const (
	NoTraining Training = iota
	// OneChannel is normal training sequence 1: both blocks are one channel.
	OneChannel
	// TwoChannels is normal training sequence 2.
	TwoChannels
	// Synchronization marks a synchronization burst.
	Synchronization
	// Extended marks a control uplink burst.
	Extended
)

// The fixed fields of 9.4.4.3.
var (
	trainings = [...]fec.Bits{
		OneChannel:      digits("1101000011101001110100"),
		TwoChannels:     digits("0111101001000011011110"),
		Synchronization: digits("11000001100111001110100111000001100111"),
		Extended:        digits("100111010000111010011101000011"),
	}
	thirdTraining       = digits("1011011100000110101101")
	frequencyCorrection = fec.Bits{}.AppendUint(0xFF, 8).AppendUint(0, 64).AppendUint(0xFF, 8)
	tailBits            = digits("1100")
)

func digits(text string) fec.Bits {
	bits := make(fec.Bits, len(text))
	for i, digit := range []byte(text) {
		bits[i] = digit - '0'
	}
	return bits
}

// Where things are, counting bits from 0 (9.4.4.2). A control uplink burst counts
// from its own start. Every other burst is placed so that its training sequence
// lies where that of a continuous downlink burst does.
const (
	frequencyCorrectionAt = 14
	syncTrainingAt        = 214
	normalTrainingAt      = 244
	extendedTrainingAt    = 88

	normalUplinkAt    = normalTrainingAt - 220
	controlUplinkBits = 206
)

var trainingAt = [...]int{
	OneChannel: normalTrainingAt, TwoChannels: normalTrainingAt,
	Synchronization: syncTrainingAt, Extended: extendedTrainingAt,
}

// Field is a scrambled part of a burst.
type Field uint8

// The fields of each kind of burst.
const (
	// Block1, Block2, BothBlocks and Broadcast are in a normal downlink burst.
	Block1 Field = iota
	Block2
	BothBlocks
	Broadcast
	// SyncBlock and SyncBroadcast, with Block2, are in a synchronization burst.
	SyncBlock
	SyncBroadcast
	// UplinkBlock1, UplinkBlock2 and UplinkBlocks are in a normal uplink burst.
	UplinkBlock1
	UplinkBlock2
	UplinkBlocks
	// ControlBlock is in a control uplink burst.
	ControlBlock
)

type span struct{ from, to int }

var fieldSpans = [...][]span{
	Block1:        {{14, 230}},
	Block2:        {{282, 498}},
	BothBlocks:    {{14, 230}, {282, 498}},
	Broadcast:     {{230, 244}, {266, 282}},
	SyncBlock:     {{94, 214}},
	SyncBroadcast: {{252, 282}},
	UplinkBlock1:  {{28, 244}},
	UplinkBlock2:  {{266, 482}},
	UplinkBlocks:  {{28, 244}, {266, 482}},
	ControlBlock:  {{4, 88}, {118, 202}},
}

// Burst is a stretch of soft bits that may be a burst. A normal training sequence
// does not tell a downlink from an uplink, so the fields of both can be read.
type Burst struct {
	// Time is the start of the slot if this is a downlink burst, in seconds. See
	// also [Burst.UplinkTime].
	Time float64
	// Training is the likeliest sequence. Rival is one that is nearly as likely,
	// or NoTraining.
	Training, Rival Training
	// Seen is set when Training is plainly there.
	Seen bool
	// Tracked is set when the burst was taken one slot after the last, and was
	// not found by its training sequence.
	Tracked bool

	soft [SlotBits]fec.Soft

	// equalized is a second reading, with the sequence equalizedAs if there is one.
	equalized   [SlotBits]fec.Soft
	equalizedAs Training
	// equalizer is nil for bits. asked is set once it has had its chance, and rescued
	// once its reading has been accepted.
	equalizer      *equalizer
	asked, rescued bool
}

// Append appends the soft bits of a field to dst.
func (b *Burst) Append(dst []fec.Soft, field Field) []fec.Soft {
	return appendField(dst, &b.soft, field)
}

func appendField(dst []fec.Soft, soft *[SlotBits]fec.Soft, field Field) []fec.Soft {
	for _, s := range fieldSpans[field] {
		dst = append(dst, soft[s.from:s.to]...)
	}
	return dst
}

// UplinkTime is the start of the burst if it is an uplink burst.
func (b *Burst) UplinkTime() float64 {
	if b.Training == Extended {
		return b.Time
	}
	return b.Time + float64(normalUplinkAt)/Rate
}

// Thresholds on [Evidence].
const (
	seenEvidence  = 6
	rivalEvidence = 8
)

// classify sets Training, Rival and Seen for any burst but a control uplink one.
func (b *Burst) classify() {
	var evidence [Synchronization + 1]float64
	for training := OneChannel; training <= Synchronization; training++ {
		evidence[training] = b.evidenceOf(trainings[training], trainingAt[training])
	}
	// The long frequency correction field settles a faded training sequence.
	if e := evidence[Synchronization]; e < seenEvidence && e > -seenEvidence-rivalEvidence {
		evidence[Synchronization] += b.evidenceOf(frequencyCorrection, frequencyCorrectionAt)
	}
	best, second := OneChannel, TwoChannels
	if evidence[second] > evidence[best] {
		best, second = second, best
	}
	if evidence[Synchronization] > evidence[best] {
		best, second = Synchronization, best
	} else if evidence[Synchronization] > evidence[second] {
		second = Synchronization
	}
	if evidence[best]-evidence[second] > rivalEvidence {
		second = NoTraining
	}
	b.Training, b.Rival, b.Seen = best, second, evidence[best] >= seenEvidence
}

func (b *Burst) evidenceOf(bits fec.Bits, at int) float64 {
	soft := b.soft[at:][:len(bits)]
	return Evidence(soft, fec.Compare(bits, soft))
}
