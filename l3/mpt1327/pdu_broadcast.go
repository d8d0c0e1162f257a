package mpt1327

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Topic is the SYSDEF of a [BCAST].
type Topic uint8

// The topics (clause 5.5.4.5).
const (
	AnnounceControl Topic = iota
	WithdrawControl
	CallMaintenance
	RegistrationRules
	AdjacentSite
	VoteNow

	firstSpareTopic = 16
)

func (t Topic) String() string {
	if t >= firstSpareTopic {
		return "spare"
	}
	return describe.Name(t, "announce control channel", "withdraw control channel", "call maintenance",
		"registration", "adjacent site", "vote now")
}

// BCAST gives parameters of a system (clause 5.5.4.5, MPT 1343 clause 11.5.5.4.5).
// The topic says which fields count.
type BCAST struct {
	Topic  Topic
	System SystemCode

	// Channel is a control channel of System. Site numbers an adjacent site, or is 0.
	Channel    int
	TimeShared bool
	Site       uint8

	Maintenance  MaintenanceParameters
	Registration RegistrationParameters
	// Spare holds the bits left for customisation: all 18 under an unknown topic.
	Spare uint32
}

// MaintenanceParameters say what radios do during calls.
type MaintenanceParameters struct {
	// NoPeriodic is PER. Without it a talker sends a MAINT every Interval seconds.
	NoPeriodic bool
	Interval   uint8
	// NoPresselOn is PON.
	NoPresselOn bool
	// OwnAddress is ID: a member of a group names itself, not the group.
	OwnAddress bool
	// Limit is TSCLIM, the coded limit on the length of a call.
	Limit uint8
}

// limitSeconds decodes TSCLIM, unless it is infinite or left to the radio.
func (p MaintenanceParameters) limitSeconds() (int, bool) {
	if p.Limit < 10 {
		return 60 * (int(p.Limit) + 4), p.Limit != 0
	}
	return int(p.Limit), p.Limit != 255
}

// RegistrationParameters say how radios register.
type RegistrationParameters struct {
	// Records is NA, the number of areas in which a radio may be registered.
	Records   uint8
	Temporary bool
	// Future is RFFD.
	Future uint8
}

// Name returns "BCAST".
func (*BCAST) Name() string { return "BCAST" }

// Layout implements [pdu.PDU].
func (m *BCAST) Layout(c *pdu.Codec) {
	addressBit(c)
	pdu.Enum(c, "sysdef", 5, &m.Topic)
	m.System.layout(c)
	miscellaneous(functionBCAST).layout(c)
	switch m.Topic {
	case AnnounceControl, AdjacentSite, VoteNow:
		pdu.Uint(c, "chan", channelBits, &m.Channel)
		c.Bool("tsi", &m.TimeShared)
		pdu.Uint(c, "spare", 1, &m.Spare)
		c.Reserved(2)
		if m.Topic == AnnounceControl {
			c.Reserved(4)
		} else {
			pdu.Uint(c, "adjsite", 4, &m.Site)
		}
	case WithdrawControl:
		pdu.Uint(c, "chan", channelBits, &m.Channel)
		pdu.Uint(c, "spare", 2, &m.Spare)
		c.Reserved(6)
	case CallMaintenance:
		c.Bool("per", &m.Maintenance.NoPeriodic)
		pdu.Uint(c, "ival", 5, &m.Maintenance.Interval)
		c.Bool("pon", &m.Maintenance.NoPresselOn)
		c.Bool("id", &m.Maintenance.OwnAddress)
		c.Reserved(2)
		pdu.Uint(c, "tsclim", 8, &m.Maintenance.Limit)
	case RegistrationRules:
		c.Reserved(4)
		pdu.Uint(c, "na", 2, &m.Registration.Records)
		c.Bool("reg", &m.Registration.Temporary)
		pdu.Uint(c, "spare", 5, &m.Spare)
		pdu.Uint(c, "rffd", 6, &m.Registration.Future)
	default:
		pdu.Uint(c, "parameters", 18, &m.Spare)
	}
}
