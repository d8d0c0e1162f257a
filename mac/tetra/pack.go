package tetra

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Unit is a MAC PDU to send, with its TM-SDU.
type Unit struct {
	PDU pdu.PDU
	SDU fec.Bits
}

// ErrNoRoom means that PDUs do not fit their block.
var ErrNoRoom = errors.New("no room in the block")

// Pack makes one block of some PDUs (23.4.2.2 and 23.4.2.3). It sets the [Framing]
// of each, but for a Length that is not a number of octets, and ends the block
// with a null PDU and fill bits where there is room.
func Pack(link Link, channel Channel, units ...Unit) (Block, error) {
	return packFrom(Address{Kind: SSI}, link, channel, units...)
}

// packFrom is told the sender, whom an uplink's null PDU names and a later fragment
// does not.
func packFrom(sender Address, link Link, channel Channel, units ...Unit) (Block, error) {
	size := channel.Bits()
	bits := make(fec.Bits, 0, size)
	for _, unit := range units {
		if len(bits) > 0 && size-len(bits) < nullBits(link, channel) {
			return Block{}, fmt.Errorf("%s in %s: %w", unit.PDU.Name(), channel, ErrNoRoom)
		}
		packed, err := unit.pack(size - len(bits))
		if err != nil {
			return Block{}, fmt.Errorf("%s in %s: %w", unit.PDU.Name(), channel, err)
		}
		bits = append(bits, packed...)
		if h, ok := unit.PDU.(header); ok && h.envelope().address.Kind != NoAddress {
			sender = h.envelope().address
		}
	}
	if spare := size - len(bits) - nullBits(link, channel); spare >= 0 {
		null, err := pdu.Encode(nullPDU(link, channel, sender, Framing{FillBits: spare > 0}))
		if err != nil {
			return Block{}, err
		}
		bits = append(bits, null...)
	}
	return Block{channel, appendFill(bits, size)}, nil
}

func nullPDU(link Link, channel Channel, sender Address, uplink Framing) pdu.PDU {
	switch {
	case link == Downlink:
		return &Resource{Framing: Framing{Length: downlinkNullBits / 8}}
	case channel == SCHHU:
		return &Access{Framing: uplink, Address: sender, HasLength: true}
	}
	return &Data{Framing: uplink, Address: sender}
}

// pack returns the bits of a PDU that may take up to room.
func (u Unit) pack(room int) (fec.Bits, error) {
	size := pdu.Measure(u.PDU.Layout) + len(u.SDU)
	if size > room {
		return nil, ErrNoRoom
	}
	if h, ok := u.PDU.(header); ok {
		framing, padded := h.framing(), room
		if h.envelope().sized {
			framing.Length = uint8((size + 7) / 8)
			padded = min(room, 8*int(framing.Length))
		}
		framing.FillBits, size = padded > size, padded
	}
	bits, err := pdu.Encode(u.PDU)
	return appendFill(append(bits, u.SDU...), size), err
}

// fragment makes the blocks that carry a TM-SDU of any length (23.4.2.1): one on
// the first channel, and as many as it takes on the later one. The PDU is a
// *[Resource], *[Access] or *[Data]. An uplink's later channel is SCH/F, which
// SCH/HU replaces where that is enough.
func fragment(unit Unit, first, later Channel) ([]Block, error) {
	if len(unit.SDU) > maxSDUBits {
		return nil, fmt.Errorf("a TM-SDU of %d bits is longer than %d", len(unit.SDU), maxSDUBits)
	}
	link, start, end, request := fragmentHeaders(unit.PDU, first)
	if start == nil {
		return nil, fmt.Errorf("%s cannot start a fragmented message", unit.PDU.Name())
	}
	if block, err := Pack(link, first, unit); !errors.Is(err, ErrNoRoom) {
		return []Block{block}, err
	}
	room := func(channel Channel, p pdu.PDU) int { return max(0, channel.Bits()-pdu.Measure(p.Layout)) }
	taken := min(len(unit.SDU), room(first, start))
	units, rest := []Unit{{start, unit.SDU[:taken]}}, unit.SDU[taken:]
	if request != nil && len(rest) <= room(SCHHU, &SubslotEnd{}) {
		later, end = SCHHU, &SubslotEnd{}
	}
	for len(rest) > room(later, end) {
		if taken = min(len(rest), room(later, &Frag{})); taken == 0 || later == STCH {
			return nil, fmt.Errorf("fragments on %s: %w", later, ErrNoRoom)
		}
		units, rest = append(units, Unit{&Frag{}, rest[:taken]}), rest[taken:]
	}
	if request != nil && later != SCHHU {
		index, _ := slices.BinarySearch(reservedSlots[:], len(units))
		request.Reservation = uint8(index)
	}
	var blocks []Block
	channel := first
	for _, u := range append(units, Unit{end, rest}) {
		block, err := packFrom(start.envelope().address, link, channel, u)
		if err != nil {
			return nil, err
		}
		blocks, channel = append(blocks, block), later
	}
	return blocks, nil
}

// fragmentHeaders derives the first and last header of a fragmented message from
// that of a whole one. request is the part of the first that asks for room, if any.
func fragmentHeaders(p pdu.PDU, first Channel) (link Link, start, end header, request *CapacityRequest) {
	asking := CapacityRequest{Present: true, Fragmented: true}
	switch p := p.(type) {
	case *Resource:
		resource := *p
		resource.Length, resource.Allocating = StartOfFragmentation, Allocating{}
		return Downlink, &resource, &End{Allocating: p.Allocating, Opaque: p.EncryptionMode != 0}, nil
	case *Access:
		access := &Access{Encrypted: p.Encrypted, Address: p.Address, Request: asking}
		return Uplink, access, &UplinkEnd{}, &access.Request
	case *Data:
		data := &Data{Encrypted: p.Encrypted, Address: p.Address}
		if first == STCH {
			data.Length = StartOfFragmentation
			return Uplink, data, &UplinkEnd{}, nil
		}
		data.Request = asking
		return Uplink, data, &UplinkEnd{}, &data.Request
	}
	return Downlink, nil, nil, nil
}
