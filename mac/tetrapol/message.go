// Package tetrapol is the logical channels, link layer and transport layer of
// TETRAPOL: it turns frames into whole messages, and messages into frames.
//
// Clause numbers refer to PAS 0001-3-3, as the public implementations cite it,
// unless they name another part.
package tetrapol

import (
	"github.com/trunkwave/trunkwave/mac/pdu"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

// Address is a link address (7.4.1.4): a bit Z, 3 bits Y and 12 bits X.
type Address uint16

// The addresses that name no one station or group.
const (
	AllStations Address = 0x7fff
	NoStation   Address = 0x7000
)

// Group returns the operational group that a collective address names.
func (a Address) Group() (group int, ok bool) { return int(a & 0xfff), a>>12&7 == 0 }

// Individual reports whether the address is that of one terminal.
func (a Address) Individual() bool {
	_, group := a.Group()
	return !group && a.Identity() != AllStations && a.Identity() != NoStation
}

// Identity is the address without Z, which qualifies the contact.
func (a Address) Identity() Address { return a & 0x7fff }

// Channel is a logical channel.
type Channel uint8

// The logical channels. SDCH also stands for the signalling of a carrier whose use
// is not known.
const (
	SDCH Channel = iota
	BCH
	PCH
	RCH
	SCH
	VCH
)

func (c Channel) String() string {
	return [...]string{"SDCH", "BCH", "PCH", "RCH", "SCH", "VCH", "", ""}[c&7]
}

// Kind is the kind of a [Message].
type Kind uint8

// The kinds of message, with what Payload holds for each.
const (
	// Datagram has a TSDU. One of a single octet may have a padding octet after it.
	Datagram Kind = iota
	// Connected has a TSDU from a transport connection, or nothing where the TPDU
	// carries none.
	Connected
	// Fragment has data from a connection that may lack its start, because the
	// frame before it was missed.
	Fragment
	// Link has the information field of a frame that carries no TPDU.
	Link
	// Paging has the 16 octets of the PCH, which have no check (7.4.3).
	Paging
	// Answer has the 6 octets of the RCH (7.4.2).
	Answer
	// Fill has nothing. Only a base station sends it (7.4.1.9).
	Fill
	// Access is a random access, with a PDU if it is on the DACH. Its burst is not
	// public, so it is always Uncoded.
	Access
)

// Message is what the transport layer hands up. Its slices are valid only during
// the call that delivers it.
type Message struct {
	Kind Kind
	// Time is the start of the frame that completed the message, in seconds.
	Time    float64
	Channel Channel
	Address Address
	Control Control
	// TSAP names the application, or is -1 where that is not known.
	TSAP int
	// Priority is that of a Datagram.
	Priority int
	// TPDU is the type that began a Connected message.
	TPDU TPDU
	// References is the header of the first TSDU each way in a transaction
	// (PAS 0001-3-1, 4.2.3.2).
	References []byte
	Payload    []byte
	// Sender and Receiver are the two ends' references for the connection.
	Sender, Receiver int

	// PDU is what a message that is being sent means. One that is Uncoded has no
	// Payload and no frames, and can only be handed to the other end as it is.
	PDU     pdu.PDU
	Uncoded bool
	// Routine marks one that is sent whatever happens.
	Routine bool
}

// Frames returns the frames that carry a message of the kind Datagram or Link. The
// reference tells a long datagram from others.
func (m *Message) Frames(reference int) ([]phy.Frame, error) {
	fields, control, err := [][]byte{m.Payload}, m.Control, error(nil)
	if m.Kind == Datagram {
		control = UI
		fields, err = Datagrams(m.TSAP, m.Priority, reference&0x7f, m.Payload)
	}
	var frames []phy.Frame
	for _, field := range fields {
		block, err := HDLC(m.Address, control, field)
		if err != nil {
			return nil, err
		}
		more, _ := Frames(block, m.Channel) // HDLC makes only blocks that fit
		frames = append(frames, more...)
	}
	return frames, err
}
