package tetrapol

import (
	"encoding/hex"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// followMessages reports user data (5.8), emergencies (5.7) and orders to terminals
// (5.9, 5.11).
func (m *Monitor) followMessages(message *mac.Message, t tsdu.TSDU) {
	var e l3.Message
	switch t := t.(type) {
	case *tsdu.Datagram:
		if t.Code != tsdu.DDatagram {
			return
		}
		e.Encrypted, e.Details = t.Key.Encrypted(), append(keyFields(t.Key), pdu.IntField("reference", t.Reference))
		setContent(&e, t.Data)
	case *tsdu.EmergencyNotification:
		e.Emergency, e.Source, e.Group, e.Details = true, identity(t.Initiator), true, cellFields(t.Cell)
	case *tsdu.CrisisNotification:
		e.Emergency, e.Source, e.Group = true, identity(t.Initiator), true
		e.Details = appendList(pdu.Fields{pdu.IntField("coverage", t.Coverage)}, "groups", numbers(t.Groups))
	case *tsdu.ForcedRegistration:
		e.Target = identity(t.Terminal)
	case *tsdu.Opaque:
		if !m.opaqueMessage(&e, message.Address, t) {
			return
		}
	default:
		return
	}
	e.Header, e.Details = l3.At(message.Time, 0), append(pdu.Fields{pdu.TextField("tsdu", t.Op().String())}, e.Details...)
	m.address(&e, message.Address.Identity())
	if message.Kind == mac.Datagram {
		m.out.Emit(&repeatable{e})
	} else {
		m.out.Emit(new(e))
	}
}

// opaqueMessage reports whether a TSDU of unknown layout is worth an event.
func (m *Monitor) opaqueMessage(e *l3.Message, address mac.Address, t *tsdu.Opaque) bool {
	switch t.Code {
	case tsdu.DDataMsgDown, tsdu.UDataMsgUp:
		if rt := m.terminals[address.Identity()]; rt != nil {
			e.Encrypted = rt.key.Encrypted()
		}
		setContent(e, t.Body)
	case tsdu.DExplicitShortData, tsdu.DFunctionalShortData, tsdu.DBroadcast, tsdu.DDataDownStatus, tsdu.DExtendedStatus:
		e.Data = hex.EncodeToString(t.Body)
	case tsdu.UEmergencyReq, tsdu.UECHSetup, tsdu.DEmergencyAck, tsdu.DEmergencyNak:
		e.Emergency = true
	case tsdu.DAccessDisabled, tsdu.DTrafficDisabled, tsdu.DTrafficEnabled, tsdu.DServiceDisabled, tsdu.DDeviationOn,
		tsdu.DInformationDelivery, tsdu.DAbilityMngt:
	default:
		return false
	}
	return true
}

// address adds the party that the link address names.
func (m *Monitor) address(e *l3.Message, address mac.Address) {
	if group, ok := address.Group(); ok {
		e.Target, e.Group = l3.Some(int64(group)), true
	}
	if !address.Individual() {
		return
	}
	e.Details = append(e.Details, pdu.IntField("tti", address))
	if rt := m.terminals[address]; rt != nil && m.isDownlink() {
		e.Target = e.Target.Or(rt.identity)
	} else if rt != nil {
		e.Source = rt.identity
	}
}

func setContent(e *l3.Message, data []byte) {
	if !e.Encrypted {
		e.Text = describe.Text(data)
	}
	if e.Text == "" {
		e.Data = hex.EncodeToString(data)
	}
}
