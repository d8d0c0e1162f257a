package dmr

import (
	"fmt"
	"slices"

	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Sizes of part 1, clauses 4.2 and 5.1.2.1.
const (
	frameSeconds     = 0.06
	superframeBursts = 6
	superframeBits   = superframeBursts * 216
)

// Tuning names a logical channel.
type Tuning struct {
	Channel int
	// Slot is 1 or 2, or 0 while a radio listens to both.
	Slot int
}

// Reception is a message that a station's receiver has decoded. The station may keep it.
type Reception struct {
	mac.Message
	// PDU is what [Parse] makes of the message.
	PDU pdu.PDU
	// Level is the signal's strength at a radio, in dBm.
	Level float64
}

// Transmission is a message that a station sends.
type Transmission struct {
	kind mac.Kind
	// header precedes the PDU of a packet that is no UDT.
	header, PDU pdu.PDU
	// speech is the vocoder bits of a superframe.
	speech fec.Bits
	// To and Group say whom a site addresses, if anyone.
	To    Address
	Group bool
	// Routine marks what is sent again and again, whatever happens.
	Routine bool
}

// Message encodes a transmission for layer 2.
func (t *Transmission) Message() (*mac.Message, error) {
	bits, err := pdu.Encode(t.PDU)
	m := &mac.Message{Kind: t.kind, Bits: bits, Payload: t.speech}
	switch {
	case err != nil:
	case t.header != nil:
		m.Payload = bits
		m.Bits, err = pdu.Encode(t.header)
	case len(bits) > blockBits:
		if m.Bits, m.Payload = bits[:blockBits], bits[blockBits:]; m.Kind == mac.CSBK {
			m.Kind = mac.MBC
		}
	}
	return m, err
}

// carrying returns the transmission of a PDU that has its own blocks.
func carrying(p pdu.PDU) *Transmission {
	switch p.(type) {
	case *UDT:
		return &Transmission{kind: mac.Packet, PDU: p}
	case *Poll, *PollResponse:
		return &Transmission{kind: mac.USBD, PDU: p}
	case *responseHeader:
		return &Transmission{kind: mac.DataHeader, PDU: p}
	}
	return &Transmission{kind: mac.CSBK, PDU: p}
}

// burstsOf counts the bursts of a control channel's PDU.
func burstsOf(p pdu.PDU) int {
	const blockWithCRC = 96
	bits, _ := pdu.Encode(p) // Transmission.Message reports the error
	return 1 + (len(bits)-blockBits+blockWithCRC-1)/blockWithCRC
}

// silentFrame is what the AMBE+2 vocoder of real radios sends for 20 ms of silence.
var silentFrame = fec.Unpack([]byte{0xB9, 0xE8, 0x81, 0x52, 0x61, 0x73, 0x00, 0x2A, 0x6B})

// takeSuperframe takes a superframe from the start of speech, and fills it up with
// silence.
func takeSuperframe(speech *fec.Bits) fec.Bits {
	taken := min(len(*speech), superframeBits)
	bits := slices.Repeat(silentFrame, superframeBits/len(silentFrame))
	copy(bits, (*speech)[:taken])
	*speech = (*speech)[taken:]
	return bits
}

// matchesMask reports whether a PDU with a mask applies to a radio (6.1.3).
func matchesMask(radio, address Address, mask uint8) bool { return (radio^address)&(1<<mask-1) == 0 }

func (k ServiceKind) toGroup() bool {
	return k == GroupVoiceService || k == GroupDataService || k == GroupShortDataService
}

func (k ServiceKind) duplex() bool { return k == DuplexVoiceService || k == DuplexDataService }

func (k ServiceKind) packets() bool {
	return k == PrivateDataService || k == GroupDataService || k == DuplexDataService
}

func (k ServiceKind) needsChannel() bool { return k <= GroupDataService || k.duplex() }

func (r *Request) toGroup() bool { return r.Kind.toGroup() || r.Kind == StatusService && r.ToGroup }

// answeredBy is the source of the acknowledgements of a request (table 6.7).
func (r *Request) answeredBy() Address {
	if r.Kind == RegistrationService && r.TargetContents != targetIsList {
		return gatewayRegister
	}
	return r.Target
}

// responseCheck is the Response_Info of most acknowledgements (table 7.41).
func (s SiteCode) responseCheck() uint8 { return uint8(s & 0x3F) }

// NewSiteCode returns the code of a site, or an error if its model, 0 to 3, has no
// such network or site.
func NewSiteCode(model, net, site int) (SiteCode, error) {
	if model < 0 || model >= len(modelNames) {
		return 0, fmt.Errorf("there is no model %d", model)
	}
	siteBits := modelSiteBits[model]
	if nets, sites := 1<<(12-siteBits), 1<<siteBits; net < 0 || net >= nets || site < 0 || site >= sites {
		return 0, fmt.Errorf("a %s network has a net below %d and a site below %d", modelNames[model], nets, sites)
	}
	return SiteCode(model<<12 | net<<siteBits | site), nil
}

// powerSaveAwake reports whether a radio with a PowerSave_RQ and an offset is awake
// in a TDMA frame, counted as the common slot counter would. A power save frame has
// eight (6.4.7.1).
func powerSaveAwake(frame int, request, offset uint8) bool {
	return request == 0 || frame/8&(1<<request-1) == int(offset)
}
