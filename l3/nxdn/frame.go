package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

// frameSeconds is how long a frame of Type-D lasts.
const frameSeconds = float64(phy.FrameBits) / float64(phy.Rate4800)

// Frame is a frame of Type-D, as a [Radio] and a [Controller] exchange them.
// Neither changes one that it hears.
type Frame struct {
	// Time is its start, in seconds.
	Time float64
	// Info is unknown in a frame that was heard without its SCCH.
	Info l3.Optional[Info]
	// Message is nil in a frame of voice or of filler.
	Message pdu.PDU

	format mac.LICH
	speech [2]fec.Bits
}

// ReadFrame returns what is beyond doubt in a reception.
func ReadFrame(r *mac.Reception) Frame {
	f := Frame{Time: r.Time, format: r.Format}
	for i, half := range r.Voice {
		f.speech[i] = slices.Clone(half)
	}
	for _, block := range r.Messages {
		if block.Doubtful || !slices.Contains(block.Bits, 1) {
			continue
		}
		block.Bits = slices.Clone(block.Bits)
		parsed, err := new(Parser).Parse(r.LICH, mac.TypeD, block)
		if info, ok := parsed.(*Info); ok {
			f.Info = l3.Some(*info)
		} else if err == nil {
			f.Message = parsed
		}
	}
	return f
}

// Encode returns the frame for layer 2.
func (f *Frame) Encode() (mac.Frame, error) {
	frame := mac.Frame{LICH: mac.RTCH2 | f.format, TypeD: true, Halves: f.speech}
	if f.Info.Value.Outbound {
		frame.LICH |= mac.Outbound
	}
	var err error
	if frame.Slow, err = pdu.Encode(&f.Info.Value); err != nil || f.Message == nil {
		return frame, err
	}
	frame.Whole, err = pdu.Encode(f.Message)
	for i, half := range f.speech {
		if half == nil {
			frame.Halves[i] = frame.Whole
		}
	}
	return frame, err
}

// Addressee returns whom the frame's message is for, if it names anyone.
func (f *Frame) Addressee() (id uint16, group, named bool) {
	switch m := f.Message.(type) {
	case *CallControl:
		if m.Type == CallResp || m.Type == CallConnResp || m.Type == VCallAssgn && m.Source != phoneNumber {
			return m.Source, false, true
		}
		return m.Destination, m.isGroup(), m.CallType != UnspecifiedCall
	case *Registration:
		return m.Unit, false, true
	case *Authentication:
		return m.Destination, false, true
	}
	return 0, false, false
}

// frameOf puts a message on the channel that TS 1-F clauses 12.1 and 13.3.1 give
// it, and any other on FACCH1 if it fits.
func frameOf(message pdu.PDU) Frame {
	const facch1Bits = 80
	f := Frame{Message: message, format: mac.Single}
	switch t := f.kind(); {
	case t == CallReq:
		f.format = mac.SingleShort
	case t == DCallHeader, t == DCallData, t == DCallAck:
		f.format = mac.UserData
	case t == HeadDly, t == VCallReq, t == RegResp, pdu.Measure(message.Layout) > facch1Bits:
		f.format = mac.FastControl
	}
	return f
}

func framesOf(messages ...pdu.PDU) []Frame {
	frames := make([]Frame, len(messages))
	for i, message := range messages {
		frames[i] = frameOf(message)
	}
	return frames
}

// lastFrameOf adds the EOT that frees a link's repeater (TS 1-F clause 7.3).
func lastFrameOf(message pdu.PDU, to party) Frame {
	f := frameOf(message)
	f.Info = l3.Some(Info{Kind: EndOfTransmission, ID: to.id, ToUnit: to.toUnit})
	return f
}

func typeDHeader(t Type) Header { return Header{Type: t, TypeD: true} }

func idleMessage() pdu.PDU { return &Plain{Header: typeDHeader(Idle)} }

// repeaterRelease is a repeater's own TX_REL (TS 1-F clause 8.3.2).
func repeaterRelease() *CallControl {
	return &CallControl{Header: typeDHeader(TxRel), CallType: UnspecifiedCall}
}

func (h *Header) kind() Type { return h.Type }

func (f *Frame) kind() Type {
	if typed, ok := f.Message.(interface{ kind() Type }); ok {
		return typed.kind()
	}
	return unknownType
}

// call returns the frame's message if it is a [CallControl], or else nil.
func (f *Frame) call() *CallControl {
	message, _ := f.Message.(*CallControl)
	return message
}

func (f *Frame) says(kind InfoKind) bool { return f.Info.Known && f.Info.Value.Kind == kind }

func (f *Frame) hasSpeech() bool { return f.speech[0] != nil || f.speech[1] != nil }

func (m *Info) target() party { return party{m.ID, m.ToUnit} }

func (m *CallControl) target() party { return party{m.Destination, !m.isGroup()} }

// as returns another message between the same parties.
func (m *CallControl) as(t Type) *CallControl {
	other := &CallControl{
		Header: typeDHeader(t), Emergency: m.Emergency, MultiSystem: m.MultiSystem,
		CallType: m.CallType, Source: m.Source, Destination: m.Destination,
	}
	if t == CallReq || t == CallResp || t == VCallReq {
		other.Other = m.Other
	}
	return other
}

// answer returns a message from one of the parties to the other.
func (m *CallControl) answer(t Type, from uint16) *CallControl {
	other := m.as(t)
	if m.Source != from {
		other.Source, other.Destination = from, m.Source
	}
	return other
}

func pop[T any](queue *[]T) T {
	first := (*queue)[0]
	*queue = slices.Delete(*queue, 0, 1)
	return first
}
