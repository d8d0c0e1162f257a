package dmr

import (
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Parse returns the PDU that a message holds, an [Unknown] if it cannot be read,
// or nil for voice and idle bursts. The PDU may alias the message's bits.
//
// Parse sees one message alone. The few vendor PDUs that only their network
// tells apart need a [Monitor].
func Parse(msg *mac.Message) pdu.PDU { return new(parser).parse(msg, setting{}) }

// setting is what reading a message needs to know of its carrier.
type setting struct {
	network     network
	capacityMax bool
	// payload is set on a slot that a Tier III site has given to a call.
	payload bool
}

// parser holds one of each PDU, so that reading allocates nothing. A PDU lasts
// until the next is read.
type parser struct {
	codec  pdu.Codec
	joined fec.Bits

	unknown Unknown

	aloha       Aloha
	move        Move
	broadcast   Broadcast
	grant       Grant
	request     Request
	ahoy        Ahoy
	ackvitation Ackvitation
	ack         Ack
	clear       Clear
	protect     Protect
	maintenance Maintenance
	reverse     ReverseCommand
	poll        Poll
	response    PollResponse

	wakeUp        wakeUp
	callRequest   callRequest
	callAnswer    callAnswer
	refusal       refusal
	preamble      preamble
	channelTiming channelTiming

	voiceUser      VoiceUser
	aliasPart      aliasPart
	gps            gpsInfo
	dataTerminator dataTerminator
	privacy        privacyHeader

	null     nullMessage
	activity activityUpdate
	system   SystemParameters

	udtHeader         UDTHeader
	packetHeader      packetHeader
	responseHeader    responseHeader
	shortDataHeader   shortDataHeader
	proprietaryHeader proprietaryHeader

	capacityPlusStatus     capacityPlusStatus
	capacityPlusNeighbours capacityPlusNeighbours
	capacityPlusRest       capacityPlusRest
	motorolaVoiceUser      motorolaVoiceUser
	capacityMaxUpdate      capacityMaxUpdate
	connectPlusNeighbours  connectPlusNeighbours
	connectPlusCall        connectPlusCall
	connectPlusSite        connectPlusSite
	xptStatus              xptStatus
	xptNeighbours          xptNeighbours
	xptVoiceUser           xptVoiceUser
	xptChannel             xptChannel
}

// zeroed resets a stored PDU for parsing.
func zeroed[T any](stored *T) *T { return preset(stored, *new(T)) }

// preset resets a stored PDU to one that holds what is not on the air.
func preset[T any](stored *T, value T) *T {
	*stored = value
	return stored
}

// bitsAt reads an element, or 0 if bits end before it does.
func bitsAt(bits fec.Bits, offset, width int) uint8 {
	if len(bits) < offset+width {
		return 0
	}
	return uint8(bits[offset : offset+width].Uint())
}

func (p *parser) parse(msg *mac.Message, on setting) pdu.PDU {
	bits := msg.Bits
	var candidate pdu.PDU
	switch msg.Kind {
	case mac.Voice, mac.Idle:
		return nil
	case mac.CSBK:
		candidate = p.controlBlock(msg, on)
	case mac.MBC:
		bits, candidate = p.join(msg), p.controlBlock(msg, on)
	case mac.VoiceHeader, mac.Terminator, mac.EmbeddedLC:
		candidate = p.fullLC(headOf(bits), on)
	case mac.ShortLC:
		candidate = p.shortLC(bitsAt(bits, 0, 4))
	case mac.PIHeader:
		candidate = zeroed(&p.privacy)
	case mac.ReverseChannel:
		candidate = zeroed(&p.reverse)
	case mac.USBD:
		if candidate = zeroed(&p.poll); msg.Link != mac.Outbound {
			candidate = zeroed(&p.response)
		}
	case mac.DataHeader:
		candidate = p.dataHeader(bits)
	case mac.Packet:
		return p.packet(msg)
	}
	return p.read(msg.Kind, bits, candidate)
}

func (p *parser) join(msg *mac.Message) fec.Bits {
	p.joined = append(append(p.joined[:0], msg.Bits...), msg.Payload...)
	return p.joined
}

// fills reports whether candidate parses and accounts for all of bits.
func (p *parser) fills(bits fec.Bits, candidate pdu.PDU) bool {
	if candidate == nil {
		return false
	}
	used, err := p.codec.Parse(bits, candidate)
	return err == nil && used == len(bits)
}

func (p *parser) read(kind mac.Kind, bits fec.Bits, candidate pdu.PDU) pdu.PDU {
	if p.fills(bits, candidate) {
		return candidate
	}
	return preset(&p.unknown, Unknown{Kind: kind, Bits: bits})
}
