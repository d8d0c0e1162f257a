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
	encoder Encoder
	queues  [2][]fec.Bits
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

// Send queues a message in its Slot. A ShortLC repeats until it is replaced.
func (d *Downlink) Send(m *Message) error {
	if m.Kind == ShortLC && len(m.Bits) == shortLCBits {
		d.shortLC = slices.Clone(m.Bits)
		return nil
	}
	if m.Slot != 1 && m.Slot != 2 {
		return fmt.Errorf("there is no slot %d", m.Slot)
	}
	bursts, err := d.encoder.Encode(m)
	d.queues[m.Slot-1] = append(d.queues[m.Slot-1], bursts...)
	return err
}

// Queued is the number of bursts waiting in slot 1 or 2.
func (d *Downlink) Queued(slot int) int { return len(d.queues[slot-1]) }

// Next returns the next slot, beginning with slot 1.
func (d *Downlink) Next() phy.Slot {
	lane, quarter := d.count%2, d.count%4
	d.count++
	if quarter == 0 {
		d.sending = d.shortLC
	}
	slot := phy.Slot{CACH: encodeCACH(d.sending, quarter, lane+1, len(d.queues[lane]) > 0)}
	if len(d.queues[lane]) == 0 {
		slot.Burst = d.encoder.dataBurst(typeIdle, idleBits)
	} else {
		slot.Burst, d.queues[lane] = d.queues[lane][0], d.queues[lane][1:]
	}
	return slot
}
