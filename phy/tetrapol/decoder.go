package tetrapol

import (
	"math"

	"github.com/trunkwave/trunkwave/phy/fec"
)

// softBody holds the bits of a frame after its header, as they were on the air.
type softBody [bodyBits]fec.Soft

// A CRC of 3 or 5 bits passes noise often, so a frame is judged by its evidence:
// the log2 of how much likelier its soft bits are from a frame than from coin
// tosses, less the bits that the decoder was free to choose. Coin tosses reach
// evidence e with a probability of at most 2^-e (Markov's inequality), whatever
// their magnitudes. A flawless voice frame has 29 and a data frame 83.
const (
	// bitsPerSoft is the log2 likelihood ratio that a unit of soft bit stands for.
	// It suits a signal near the threshold.
	bitsPerSoft = 7.0 / float64(fec.Nominal)

	voiceChoices = voiceASBAt + 2
	dataChoices  = dataASBAt + 2
)

// agreement is the evidence from a soft bit of each weight that is not overruled.
var agreement = func() (table [int(fec.Certain) + 1]float32) {
	for weight := range table {
		table[weight] = float32(1 - math.Log2(1+math.Exp2(-bitsPerSoft*float64(weight))))
	}
	return table
}()

func evidenceOf(soft []fec.Soft, penalty int) float64 {
	var sum float32
	for _, s := range soft {
		sum += agreement[s.Weight()&int(fec.Certain)]
	}
	return float64(sum) - bitsPerSoft*float64(penalty)
}

// reading is a frame that passed its CRC.
type reading struct {
	frame    Frame
	evidence float64
	// margin is the log2 likelihood ratio against the next best protected bits.
	margin float64
}

// decoder undoes the channel coding of single frames.
type decoder struct {
	head, rest *fec.Viterbi
	bits       [voiceBits]uint8
	coded      [restCoded]fec.Soft
}

func newDecoder() decoder {
	return decoder{head: fec.MustViterbi(headCode), rest: fec.MustViterbi(restCode)}
}

func (d *decoder) decode(body *softBody, band Band, code uint8) (reading, bool) {
	var plain softBody
	for j, bit := range scrambler(code) {
		plain[j] = body[j] * (1 - 2*fec.Soft(bit))
	}
	if band == UHF {
		for j := bodyBits - 1; j > 0; j-- {
			plain[j] = softXOR(plain[j], plain[j-int(precodingLag[j])])
		}
	}
	order := &interleavers[band]
	gather := func(places []uint8) []fec.Soft {
		for j, place := range places {
			d.coded[j] = plain[place]
		}
		return d.coded[:len(places)]
	}

	soft := gather(order.head[:])
	quality := d.head.Decode(d.bits[:], soft)
	evidence, margin := evidenceOf(soft, quality.Penalty), quality.Margin
	if d.bits[0] == 0 {
		fec.Harden(d.bits[headBits:], gather(order.voiceRest[:]))
		evidence -= voiceChoices
	} else {
		soft = gather(order.dataRest[:])
		quality = d.rest.Decode(d.bits[headBits:], soft)
		evidence, margin = evidence+evidenceOf(soft, quality.Penalty)-dataChoices, min(margin, quality.Margin)
	}
	frame, ok := readFrame(&d.bits)
	return reading{frame, evidence, bitsPerSoft * float64(margin)}, ok
}

// softXOR is as sure as the less sure of the two.
func softXOR(a, b fec.Soft) fec.Soft {
	return fec.Soft(min(a.Weight(), b.Weight())) * (1 - 2*fec.Soft(a.Bit()^b.Bit()))
}
