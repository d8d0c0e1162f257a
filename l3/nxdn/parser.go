package nxdn

import (
	"fmt"
	"slices"

	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Parser reads the messages of one carrier. The zero value is ready.
type Parser struct {
	codec pdu.Codec
	// access is from the latest SITE_INFO.
	access      ChannelAccess
	accessKnown bool

	info           Info
	call           CallControl
	data           UserData
	vector         InitVector
	registration   Registration
	authentication Authentication
	broadcast      Broadcast
	plain          Plain
}

func placeOf(lich mac.LICH, variant mac.Variant) place {
	where := trafficIn
	if variant == mac.TypeD {
		where = typeDIn
	} else if lich.RFChannel() == mac.RCCH {
		where = controlIn
	}
	if lich.IsOutbound() {
		where <<= 1
	}
	return where
}

// Parse reads a message from a frame of the given LICH and variant. A type that
// is not defined there is a [Plain] named UNKNOWN. The result is valid until the
// next call.
func (p *Parser) Parse(lich mac.LICH, variant mac.Variant, message mac.Block) (pdu.PDU, error) {
	if len(message.Bits) < 8 {
		return nil, fmt.Errorf("message type: %w", pdu.ErrShort)
	}
	var parsed pdu.PDU = &p.info
	if message.Channel == mac.SCCH {
		p.info = Info{Outbound: lich.IsOutbound()}
	} else {
		parsed = p.blank(placeOf(lich, variant), message.Bits)
	}
	if _, err := p.codec.Parse(message.Bits, parsed); err != nil {
		return nil, err
	}
	if parsed == &p.broadcast && p.broadcast.Type == SiteInfo {
		p.access, p.accessKnown = p.broadcast.Access, true
	}
	return parsed, nil
}

func (p *Parser) blank(where place, bits fec.Bits) pdu.PDU {
	t := typeIn(bits, where)
	h := Header{Type: t, TypeD: where&typeD != 0, Direct: p.access.Direct}
	switch {
	case t == unknownType || t >= Idle:
		p.plain = Plain{Header: h}
		return &p.plain
	case t >= SiteInfo:
		p.broadcast = Broadcast{Header: h, Neighbours: p.broadcast.Neighbours[:0]}
		return &p.broadcast
	case t >= AuthInqReq:
		p.authentication = Authentication{Header: h}
		return &p.authentication
	case t >= RegReq:
		p.registration = Registration{Header: h}
		return &p.registration
	case t >= VCallIV:
		p.vector = InitVector{Header: h}
		return &p.vector
	case t.isUserData():
		p.data = UserData{Header: h}
		return &p.data
	}
	if t.assigns() && !h.TypeD && !p.accessKnown {
		h.Direct = namesFrequency(bits)
	}
	p.call = CallControl{Header: h}
	return &p.call
}

// namesFrequency tells the form of an assignment where no SITE_INFO has: within a
// system, the one that names a channel is null after nine octets.
func namesFrequency(bits fec.Bits) bool {
	const interSystem, end = 9, 72
	return len(bits) > end && bits[interSystem] == 0 && slices.Contains(bits[end:], 1)
}
