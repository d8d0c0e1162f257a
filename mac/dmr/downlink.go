package dmr

import (
	"fmt"
	"slices"

	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Downlink interleaves a base station's two slots and its CACH, filling with idle
// messages.
type Downlink struct {
	// InboundBusy is the AT bit of the next CACH. It speaks of the inbound slot that
	// comes after that CACH's burst (clause 6.3).
	InboundBusy bool
	// OnBlock, if set, is told of each block as a [Receiver] would report it, with
	// the first slot starting at time 0.
	OnBlock func(*Block)

	encoder Encoder
	queues  [2][]Burst
	// reverse holds a command of the reverse channel that waits for room.
	reverse [2]fec.Bits
	// sending is the short LC in the CACH now, and shortLC the next.
	sending, shortLC fec.Bits
	count            int
}

// NewDownlink returns a downlink that sends packets at the given rate.
func NewDownlink(colourCode int, rate Rate) (*Downlink, error) {
	d := &Downlink{
		encoder: Encoder{Source: phy.BaseStation, ColourCode: colourCode, Rate: rate},
		shortLC: make(fec.Bits, shortLCBits),
	}
	_, err := d.encoder.Encode(&Message{Kind: Idle})
	return d, err
}

// Send queues a message in its Slot. A ShortLC repeats until it is replaced. A
// ReverseChannel takes the next centre of a burst that can be spared.
func (d *Downlink) Send(m *Message) error {
	if m.Kind == ShortLC && len(m.Bits) == shortLCBits {
		d.shortLC = slices.Clone(m.Bits)
		return nil
	}
	if m.Slot != 1 && m.Slot != 2 {
		return fmt.Errorf("there is no slot %d", m.Slot)
	}
	bursts, err := d.encoder.Bursts(m)
	if m.Kind == ReverseChannel && err == nil {
		d.reverse[m.Slot-1] = slices.Clone(m.Bits)
		return nil
	}
	d.queues[m.Slot-1] = append(d.queues[m.Slot-1], bursts...)
	return err
}

// Queued is the number of bursts waiting in slot 1 or 2.
func (d *Downlink) Queued(slot int) int { return len(d.queues[slot-1]) }

// Next returns the next slot, beginning with slot 1.
func (d *Downlink) Next() phy.Slot {
	lane, quarter := d.count%2, d.count%4
	if quarter == 0 {
		d.sending = d.shortLC
	}
	var burst Burst
	if len(d.queues[lane]) == 0 {
		burst = d.encoder.blockBurst(typeIdle, idleBits)
	} else {
		burst, d.queues[lane] = d.queues[lane][0], d.queues[lane][1:]
	}
	if d.reverse[lane] != nil && burst.spareCentre {
		centre, block := d.encoder.reverseCentre(d.reverse[lane])
		copy(burst.Bits[phy.CentreStart:], centre)
		burst.Blocks, d.reverse[lane] = append(burst.Blocks, block), nil
	}
	for _, block := range burst.Blocks {
		d.report(block, lane+1)
	}
	if quarter == len(lcssOf)-1 {
		d.report(Block{Name: shortLCName, Bits: sealShortLC(d.sending)}, 0)
	}
	d.count++
	return phy.Slot{CACH: encodeCACH(d.sending, quarter, lane+1, d.InboundBusy), Burst: burst.Bits}
}

func (d *Downlink) report(block Block, slot int) {
	if d.OnBlock != nil {
		block.Time, block.Slot = float64(d.count)*phy.SlotSeconds+phy.CACHSeconds, slot
		d.OnBlock(&block)
	}
}
