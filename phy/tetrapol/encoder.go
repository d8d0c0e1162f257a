package tetrapol

import "github.com/trunkwave/trunkwave/phy/fec"

// Encoder turns frames into the bits that a GMSK modulator takes.
type Encoder struct {
	head, rest *fec.Viterbi
	last       uint8
}

// NewEncoder returns an encoder for one carrier.
func NewEncoder() *Encoder {
	return &Encoder{head: fec.MustViterbi(headCode), rest: fec.MustViterbi(restCode)}
}

// Append appends the [FrameBits] bits of a frame. A 1 is the higher frequency.
func (e *Encoder) Append(dst fec.Bits, frame Frame, coding Coding) (fec.Bits, error) {
	if err := coding.validate(); err != nil {
		return dst, err
	}
	body := e.body(frame, coding)
	for _, part := range [][]uint8{header[:], body[:]} {
		for _, bit := range part {
			// The modulator sends the change from each bit to the next (7.2).
			dst, e.last = append(dst, bit^e.last^bitOf(coding.Mirrored)), bit
		}
	}
	return dst, nil
}

func (e *Encoder) body(frame Frame, coding Coding) (body [bodyBits]uint8) {
	var bits [voiceBits]uint8
	var coded [bodyBits]uint8
	frame.spell(&bits)
	order := &interleavers[coding.Band]
	restPlaces := &order.voiceRest
	e.head.Encode(coded[:], bits[:])
	if frame.Voice {
		copy(coded[headCoded:], bits[headBits:])
	} else {
		e.rest.Encode(coded[headCoded:], bits[headBits:])
		restPlaces = &order.dataRest
	}
	for j, place := range order.head {
		body[place] = coded[j]
	}
	for j, place := range restPlaces {
		body[place] = coded[headCoded+j]
	}
	if coding.Band == UHF {
		for j := 1; j < bodyBits; j++ {
			body[j] ^= body[j-int(precodingLag[j])]
		}
	}
	for j, bit := range scrambler(coding.Scrambling) {
		body[j] ^= bit
	}
	return body
}
