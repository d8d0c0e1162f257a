package mpt1327

import (
	"errors"
	"fmt"

	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// OrderKind is what a radio's user asks for.
type OrderKind uint8

// The kinds of order.
const (
	OrderCall OrderKind = iota
	OrderInclude
	OrderStatus
	OrderShortData
	OrderDivert
	OrderTalk
	OrderAnswer
	OrderHangUp
	// OrderCallBack and OrderDoNotDisturb set how incoming calls are met.
	OrderCallBack
	OrderDoNotDisturb
)

// Calls is the SD of a diversion: the calls that it applies to.
type Calls uint8

// The values of SD (clause 5.5.3.1.4).
const (
	AllCalls Calls = iota
	SpeechCalls
	DataCalls
)

func (c Calls) cover(data bool) bool { return c == AllCalls || data == (c == DataCalls) }

// Order is a user's command to a [Radio]. Each kind reads the fields that apply.
type Order struct {
	Kind OrderKind
	To   Destination
	// Data, Priority and Broadcast modify a call.
	Data, Priority, Broadcast bool
	// The user says Speech for Seconds, and after a call's first item stays for Hold.
	// Speech is at the SpeechRate of the physical layer.
	Speech        []int16
	Seconds, Hold float64
	Status        uint8
	ShortData     ShortData
	// Cancel undoes a diversion or a setting, for some Calls. A diversion is of the
	// radio's own calls unless ThirdParty is given. Cancelling one To DIVERTI
	// cancels all that lead to the radio.
	Cancel     bool
	Calls      Calls
	ThirdParty Address

	// Request is told the outcome, and may be nil.
	Request *station.Request
}

// Check reports why the radio at an address could not send the order's request.
func (o Order) Check(own Address) error {
	if o.Kind > OrderDivert {
		return nil
	}
	_, err := newAttempt(&o, own)
	return err
}

// attempt is an order in the form in which it is signalled.
type attempt struct {
	*Order
	request pdu.PDU
	// parties are the idents by which the TSC refers to it.
	parties Parties
	// address and segments are what the TSC may ask for.
	address  *SAMIS
	segments []*HEAD
	// hook marks the RQQ that answers or rejects an incoming call.
	hook bool
	// acknowledged is set by the first answer to an emergency request (clause 10).
	sent, acknowledged bool
	// withdrawn is set once the user has asked to cancel it.
	withdrawn  bool
	diversions int
}

func newAttempt(o *Order, own Address) (*attempt, error) {
	a, to := &attempt{Order: o}, o.To
	if o.Kind == OrderDivert && o.Cancel && to.Address != Address(DIVERTI) {
		if to = (Destination{Address: o.ThirdParty}); to.Address == 0 {
			to.Address = own
		}
	}
	asked, routing := a.route(own, to)
	switch o.Kind {
	case OrderStatus:
		if to.Group || !to.Address.Ident().IsUser() && to.Address != Address(TSCI) {
			return nil, errors.New("a status goes to one unit or to the controller")
		}
		a.request = &RQQ{Parties: asked, Status: o.Status}
	case OrderShortData:
		var err error
		if a.segments, err = o.ShortData.Segments(to.Address, own); err != nil {
			return nil, err
		}
		a.request = &RQC{Parties: asked, Slots: uint8(slotsFor(1 + a.segments[0].Count)), Routing: routing}
	case OrderDivert:
		a.request = &RQT{Parties: asked, Calls: o.Calls, Cancel: o.Cancel, LongNumber: routing.Flag1, ThirdParty: o.ThirdParty != 0 && !o.Cancel}
	default:
		routing.Flag1 = routing.Flag1 || o.Broadcast && to.Group
		if a.request = (&RQS{Parties: asked, Data: o.Data, Normal: !o.Priority, Routing: routing}); a.emergency() {
			a.request = &RQE{Parties: asked, Data: o.Data, Routing: routing}
		}
	}
	if to.Address.Ident() == DUMMYI {
		return nil, fmt.Errorf("%d has ident 0, which is nobody's", to.Address)
	}
	_, err := pdu.Encode(a.request)
	return a, err
}

// route chooses between short and extended addressing (clause 9.2.1), and returns
// the idents and flags of the request.
func (a *attempt) route(own Address, to Destination) (Parties, Routing) {
	var routing Routing
	a.parties = Parties{own.Prefix(), to.Address.Ident(), own.Ident()}
	switch called := a.parties.Called; {
	case called.IsUser() && to.Address.Prefix() != own.Prefix():
		a.parties.Called, a.address = IPFIXI, &SAMIS{Address: to.Address}
	case called == PSTNGI:
		a.address, routing.Flag1 = &SAMIS{Answer: AnswerPSTN, Digits: to.Digits}, len(to.Digits) > shortDigits
	case called == PABXI && to.Digits != "":
		a.address = &SAMIS{Answer: AnswerPABX, Digits: to.Digits}
	case called == PABXI && a.Kind == OrderDivert:
		a.address = &SAMIS{Answer: AnswerExtension, Extension: to.Extension}
	case called == PABXI:
		return Parties{own.Prefix(), Ident(to.Extension.Number), own.Ident()},
			Routing{Extension: true, Flag1: to.Extension.Exchange&2 != 0, Flag2: to.Extension.Exchange&1 != 0}
	}
	return a.parties, routing
}

func (a *attempt) emergency() bool { return a.Kind == OrderCall && a.To.Emergency }

// heeds reports whether an acknowledgement is for this attempt (clause 9.2.1.4).
func (a *attempt) heeds(r Reception, p *Ack) bool {
	if p.Kind == ACKT {
		return p.caller() == a.parties.caller() && !r.truncated && a.sent && a.emergency() == a.acknowledged
	}
	return p.Parties == a.parties && a.sent && (p.Kind == ACKE || p.Kind == ACK || a.emergency() == a.acknowledged)
}

// gatewayDescriptor is the DESC with which an address is asked for (clause 5.5.3.2.8).
func gatewayDescriptor(gateway Ident) uint8 {
	return uint8(map[Ident]Answer{PSTNGI: AnswerPSTN, PABXI: AnswerPABX}[gateway])
}

// segmented, in the DESC of an AHYC, goes with the number of a segment (MPT 1343
// clause 14.2.1).
const segmented = 4

// answer is what an AHYC asks for, or nil if the attempt does not have it (clause 9.2.2.1).
func (a *attempt) answer(p *AHYC) pdu.PDU {
	index := int(p.Descriptor) - segmented
	switch {
	case !a.sent || a.emergency() != a.acknowledged:
	case p.Called == SDMI && p.Descriptor == 0 && len(a.segments) == 1:
		return a.segments[0]
	case p.Called == SDMI && index >= 0 && index < len(a.segments):
		return a.segments[index]
	case p.Called == DIVERTI && a.ThirdParty != 0:
		return &SAMIS{Address: a.ThirdParty}
	case p.Parties == a.parties && a.address != nil && p.Descriptor == gatewayDescriptor(p.Called):
		return a.address
	}
	return nil
}

// diversion is where an ACKT says to call (clause 9.2.1.4).
func (a *attempt) diversion(p *Ack) Destination {
	d := p.Diversion
	to := Destination{Address: p.called(), Group: a.To.Group && p.Called.IsUser(), Digits: d.Digits, Extension: d.Extension, Emergency: a.To.Emergency}
	if p.Called == IPFIXI {
		to.Address, to.Group = d.Address, d.Group
	}
	return to
}

// refusal is the meaning of an acknowledgement that ends a request (clause 5.5.2.1).
func refusal(kind AckKind, qualifier bool) string {
	return map[AckKind][2]string{
		ACKX: {"invalid", "overload"}, ACKV: {"unavailable", "busy or refused"},
		ACKB: {"call-back", "not understood"}, ACKT: {"diverted", "diverted"},
	}[kind][bit(qualifier)]
}

// String names the party for a user.
func (d Destination) String() string {
	if d.Digits == "" && d.Address == Address(PABXI) {
		return fmt.Sprintf("extension %d of exchange %d", int(d.Extension.Number)+extensionOffset, d.Extension.Exchange)
	}
	if d.Digits != "" {
		return d.Address.String() + " " + d.Digits
	}
	return d.Address.String()
}
