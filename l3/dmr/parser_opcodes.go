package dmr

import (
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// head is what says which PDU a control block or full LC is. An opcode means
// nothing without its feature set.
type head struct {
	features FeatureSet
	opcode   Opcode
}

func headOf(bits fec.Bits) head {
	return head{FeatureSet(bitsAt(bits, 8, 8)), Opcode(bitsAt(bits, 2, 6))}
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
