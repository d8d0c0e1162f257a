package nxdn

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// CallType is the kind of call (table 6.5-8).
type CallType uint8

// The kinds of call. Session, with the controller, is Type-D's.
const (
	BroadcastCall    CallType = 0
	ConferenceCall   CallType = 1
	UnspecifiedCall  CallType = 2
	SessionCall      CallType = 3
	IndividualCall   CallType = 4
	InterconnectCall CallType = 6
	SpeedDialCall    CallType = 7
)

func (t CallType) String() string {
	return describe.Name(t, "broadcast", "conference", "unspecified", "session", "individual", "", "interconnect", "speed dial")
}

// Cipher is a method of encryption (table 6.5-24), or 0 for none.
type Cipher uint8

const scramble Cipher = 1

func (c Cipher) String() string { return describe.Name(c, "none", "scramble", "DES", "AES") }

// Encryption is the cipher and key of a call.
type Encryption struct {
	Cipher Cipher
	KeyID  uint8
}

func (e *Encryption) layout(c *pdu.Codec) {
	pdu.Enum(c, "cipher", 2, &e.Cipher)
	pdu.Uint(c, "key_id", 6, &e.KeyID)
}

// details describes a cipher in use.
func (e Encryption) details() pdu.Fields {
	if e.Cipher == 0 {
		return nil
	}
	return pdu.Fields{pdu.TextField("cipher", e.Cipher.String()), pdu.IntField("key_id", e.KeyID)}
}

// Status is a radio's status (table 6.5-21).
type Status uint8

// The statuses that have procedures of their own (TS 1-F clauses 15.3 and 15.5).
const (
	PagingStatus         Status = 0xD0
	EmergencyStatus      Status = 0xE0
	emergencyTermination Status = 0xE2
	lastEmergencyStatus  Status = 0xE5
)

func (s Status) String() string {
	switch {
	case s == 0:
		return "null"
	case s < PagingStatus:
		return "user defined"
	case s == PagingStatus:
		return "paging"
	}
	return describe.Name(s-EmergencyStatus, "emergency", "man down", "emergency over", "stationary", "motion", "lone worker")
}

func (s Status) isEmergency() bool {
	return s >= EmergencyStatus && s <= lastEmergencyStatus && s != emergencyTermination
}

// Command is an order of remote control (table 6.5-22).
type Command uint8

// The orders of remote control.
const (
	Stun          Command = 0
	Revival       Command = 1
	Kill          Command = 2
	RemoteMonitor Command = 4
)

func (c Command) String() string {
	return describe.Name(c, "stun", "revival", "kill", "", "remote monitor")
}

// PacketInfo describes a packet of user data (clause 6.5.19).
type PacketInfo struct {
	Confirmed, SelectiveRetry bool
	// LastBlock is one less than the number of blocks that follow.
	LastBlock uint8
	Pad       uint8
	// First marks the first packet of a message, and Circular a message whose
	// length is not known beforehand.
	First, Circular bool
	// Remaining counts down to the last packet. Short data has none.
	Remaining uint16
}

func (p *PacketInfo) layout(c *pdu.Codec, counted bool) {
	c.Bool("confirmed", &p.Confirmed)
	c.Reserved(1)
	c.Bool("selective_retry", &p.SelectiveRetry)
	c.Reserved(1)
	pdu.Uint(c, "block_count", 4, &p.LastBlock)
	pdu.Uint(c, "pad_octets", 5, &p.Pad)
	c.Bool("start_fragment", &p.First)
	c.Bool("circular", &p.Circular)
	if counted {
		pdu.Uint(c, "fragment_count", 9, &p.Remaining)
	} else {
		c.Reserved(1)
	}
}

// Response answers a packet (clauses 6.5.22 and 6.5.23).
type Response struct {
	Class, Type uint8
	Fragment    uint16
	// ErrorBlocks has a bit set for each block number to send again.
	ErrorBlocks uint16
}

func (r *Response) layout(c *pdu.Codec) {
	c.Reserved(2)
	pdu.Uint(c, "response_class", 2, &r.Class)
	pdu.Uint(c, "response_type", 3, &r.Type)
	pdu.Uint(c, "fragment_count", 9, &r.Fragment)
	pdu.Uint(c, "error_blocks", 16, &r.ErrorBlocks)
}
