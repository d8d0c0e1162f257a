package mpt1327

import (
	"errors"

	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Reception is a message as a [Radio] or a [Controller] takes it. Many may share one.
type Reception struct {
	PDU pdu.PDU
	// Start is the time of its first codeword, and Codewords how many were sent.
	Start     float64
	Codewords int

	traffic, truncated bool
}

// NewReception parses a message. One that has lost data codewords still counts.
func NewReception(m mac.Message) (Reception, error) {
	p, err := new(Parser).Parse(m)
	heard := len(m.Bits) / mac.InfoBits
	r := Reception{PDU: p, Start: m.Time - float64(heard-1)*codewordSeconds, Codewords: heard, traffic: m.Sync.IsTraffic()}
	if errors.Is(err, pdu.ErrShort) {
		r.Codewords, r.truncated, err = max(codewords(p), heard+1), true, nil
	}
	return r, err
}

func codewords(p pdu.PDU) int { return pdu.Measure(p.Layout) / mac.InfoBits }

// End is the time at which its last codeword ends.
func (r Reception) End() float64 { return r.Start + float64(r.Codewords)*codewordSeconds }

// nextSlot is the start of the slot after a controller's message and its filler.
func (r Reception) nextSlot() float64 { return r.Start + float64(r.Codewords|1)*codewordSeconds }

// slotsFor is how many slots a message of so many codewords takes, from either end.
func slotsFor(codewords int) int { return 1 + codewords/2 }
