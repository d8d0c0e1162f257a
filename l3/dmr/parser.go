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

// head is what says which PDU a control block or full LC is. An opcode means
// nothing without its feature set.
type head struct {
	features FeatureSet
	opcode   Opcode
}

func headOf(bits fec.Bits) head {
	return head{FeatureSet(bitsAt(bits, 8, 8)), Opcode(bitsAt(bits, 2, 6))}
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

func (p *parser) controlBlock(msg *mac.Message, on setting) pdu.PDU {
	head := headOf(msg.Bits)
	switch head.features {
	case featureStandard:
		// A repeater may echo a wake-up, whose reserved bits are no valid channel.
		if head.opcode == opWakeUp && (msg.Link != mac.Outbound || bitsAt(msg.Bits, 16, 8)|bitsAt(msg.Bits, 24, 8) == 0) {
			return zeroed(&p.wakeUp)
		}
		return p.standardBlock(head.opcode, on)
	case featureMotorola:
		return p.motorolaBlock(head.opcode, on)
	case featureConnectPlus:
		if head.opcode == opConnectPlusNeighbours {
			return zeroed(&p.connectPlusNeighbours)
		} else if connectPlusNames[head.opcode] != "" {
			return zeroed(&p.connectPlusCall)
		}
	case featureHytera, featureHyteraTrunk:
		return p.hyteraBlock(head, on)
	}
	return nil
}

func (p *parser) standardBlock(opcode Opcode, on setting) pdu.PDU {
	if opcode >= OpPrivateVoiceGrant && opcode <= OpGroupMultiDataGrant {
		return preset(&p.grant, Grant{OnPayload: on.payload})
	}
	switch opcode {
	case opAloha:
		return zeroed(&p.aloha)
	case opMove:
		return zeroed(&p.move)
	case opBroadcast:
		return zeroed(&p.broadcast)
	case opRandom:
		return preset(&p.request, Request{OnPayload: on.payload})
	case opAhoy:
		return preset(&p.ahoy, Ahoy{OnPayload: on.payload})
	case opAckvitation:
		return zeroed(&p.ackvitation)
	case OpAckDown, OpAckUp, OpPayloadAckDown, OpPayloadAckUp:
		return zeroed(&p.ack)
	case opClear:
		return zeroed(&p.clear)
	case opProtect:
		return zeroed(&p.protect)
	case opMaintenance:
		return zeroed(&p.maintenance)
	case opCallRequest:
		return zeroed(&p.callRequest)
	case opCallAnswer:
		return zeroed(&p.callAnswer)
	case opRefusal:
		return zeroed(&p.refusal)
	case opChannelTiming:
		return zeroed(&p.channelTiming)
	case opPreamble:
		return preset(&p.preamble, preamble{narrow: on.network.narrowAddresses()})
	}
	return nil
}

func (p *parser) motorolaBlock(opcode Opcode, on setting) pdu.PDU {
	switch opcode {
	case opAloha:
		return zeroed(&p.aloha)
	case opCapacityPlusStatus:
		return zeroed(&p.capacityPlusStatus)
	case opCapacityPlusNeighbours:
		return zeroed(&p.capacityPlusNeighbours)
	case opCapacityMaxOpenUpdate, opCapacityMaxAdvantageUpdate:
		if on.capacityMax {
			return zeroed(&p.capacityMaxUpdate)
		}
	case opPreamble:
		if on.network == capacityPlus {
			return preset(&p.preamble, preamble{narrow: true})
		}
	}
	return nil
}

func (p *parser) hyteraBlock(h head, on setting) pdu.PDU {
	switch h {
	case head{featureHytera, opAloha}:
		return zeroed(&p.aloha)
	case head{featureHytera, opBroadcast}, head{featureHyteraTrunk, opBroadcast}:
		return zeroed(&p.broadcast)
	case head{featureHytera, OpAckDown}, head{featureHyteraTrunk, OpAckDown}:
		if on.network == tierIII {
			return zeroed(&p.ack)
		}
	case head{featureHytera, opXPTStatus}:
		return zeroed(&p.xptStatus)
	case head{featureHytera, opXPTNeighbours}:
		return zeroed(&p.xptNeighbours)
	case head{featureHytera, opPreamble}:
		if on.network == xpt {
			return preset(&p.preamble, preamble{narrow: true})
		}
	}
	return nil
}

func (p *parser) fullLC(h head, on setting) pdu.PDU {
	voice := h.opcode == lcGroupVoice || h.opcode == lcPrivateVoice
	switch h.features {
	case featureStandard, featureHytera:
		switch {
		case voice && on.network == xpt, h == head{featureHytera, lcXPTHandshake}:
			return zeroed(&p.xptVoiceUser)
		case voice:
			return zeroed(&p.voiceUser)
		case h.opcode >= lcAliasHeader && h.opcode <= lcLastAliasBlock:
			return zeroed(&p.aliasPart)
		case h.opcode == lcGPS:
			return zeroed(&p.gps)
		case h == head{featureStandard, lcDataTerminator}:
			return zeroed(&p.dataTerminator)
		}
	case featureHyteraTrunk:
		if voice {
			return zeroed(&p.voiceUser)
		}
	case featureMotorola:
		return p.motorolaLC(h.opcode, on)
	}
	return nil
}

func (p *parser) motorolaLC(opcode Opcode, on setting) pdu.PDU {
	switch opcode {
	case lcGroupVoice, lcPrivateVoice:
		return zeroed(&p.voiceUser)
	case lcCapacityPlusGroup, lcCapacityPlusPrivate, lcCapacityMaxGroup, lcMotorolaGroup, lcMotorolaPrivate:
		return preset(&p.motorolaVoiceUser, motorolaVoiceUser{narrow: on.network == capacityPlus})
	}
	if opcode >= lcAliasHeader+capacityMaxAliasShift && opcode <= lcLastAliasBlock+capacityMaxAliasShift {
		return zeroed(&p.aliasPart)
	}
	return nil
}

func (p *parser) shortLC(opcode uint8) pdu.PDU {
	switch opcode {
	case shortNull:
		return &p.null
	case shortActivity:
		return zeroed(&p.activity)
	case shortControlSystem, shortPayloadSystem:
		return zeroed(&p.system)
	case shortXPT:
		return zeroed(&p.xptChannel)
	case shortConnectPlusPayload, shortConnectPlusControl:
		return zeroed(&p.connectPlusSite)
	case shortCapacityPlus:
		return zeroed(&p.capacityPlusRest)
	}
	return nil
}

func (p *parser) dataHeader(bits fec.Bits) pdu.PDU {
	switch bitsAt(bits, 4, 4) {
	case formatUDT:
		return zeroed(&p.udtHeader)
	case formatResponse:
		return zeroed(&p.responseHeader)
	case formatUnconfirmed, formatConfirmed:
		return zeroed(&p.packetHeader)
	case formatDefined, formatRaw:
		return zeroed(&p.shortDataHeader)
	case formatProprietary:
		return zeroed(&p.proprietaryHeader)
	}
	return nil
}

// headers reads the first header of a packet, and its proprietary one or nil.
func (p *parser) headers(msg *mac.Message) (pdu.PDU, *proprietaryHeader) {
	first := p.dataHeader(msg.Bits)
	if !p.fills(msg.Bits, first) {
		return nil, nil
	}
	if second := zeroed(&p.proprietaryHeader); len(msg.Extension) > 0 && p.fills(msg.Extension, second) {
		return first, second
	}
	return first, nil
}

// packet reads what a packet carries. Each is an event, so it may allocate.
func (p *parser) packet(msg *mac.Message) pdu.PDU {
	var content pdu.PDU
	first, second := p.headers(msg)
	switch header := first.(type) {
	case *UDTHeader:
		if udt := new(UDT); !header.Protected && p.fills(p.join(msg), udt) {
			return udt
		}
	case *responseHeader:
		content = new(retryFlags)
	case *packetHeader:
		sap := header.sap
		if second != nil {
			sap = second.sap
		}
		switch {
		case header.continues(), !second.plain():
		case sap == sapIP:
			content = new(ipDatagram)
		case sap == sapCompressedUDP:
			content = new(compressedDatagram)
		}
	}
	return p.read(mac.Packet, msg.Payload, content)
}
