package tsdu

import "fmt"

// Cause says why a transaction or a call ends.
type Cause uint8

// The causes that stations give.
const (
	Normal               Cause = 0x00
	TerminalPreempted    Cause = 0x02
	InsufficientQuality  Cause = 0x04
	ClearedByUser        Cause = 0x05
	ApplicationEvent     Cause = 0x07
	IdentificationError  Cause = 0x08
	UnknownCaller        Cause = 0x09
	CallerBarred         Cause = 0x0a
	CalledBarred         Cause = 0x0b
	LackOfResources      Cause = 0x0e
	OperatorDecision     Cause = 0x0f
	EndOfRinging         Cause = 0x11
	VoiceInactivity      Cause = 0x12
	HostNotValid         Cause = 0x13
	AlreadyForwarded     Cause = 0x14
	InconsistentAddress  Cause = 0x15
	NetworkEvent         Cause = 0x16
	KeyError             Cause = 0x17
	Intrusion            Cause = 0x18
	RemoteResynchronised Cause = 0x1b
	UnknownTSDU          Cause = 0x20
	NoReply              Cause = 0x40
	CalledAbsent         Cause = 0x41
	CalledBusy           Cause = 0x42
	Unreachable          Cause = 0x43
	UnknownCalled        Cause = 0x44
	DoubleForwarding     Cause = 0x45
	TransferFailure      Cause = 0x47
	UserRefusal          Cause = 0x48
	Transferred          Cause = 0x51
	UDTNotConnected      Cause = 0x61
	DataInactivity       Cause = 0x6d
	AlreadyOpen          Cause = 0x81
	UnknownOpenChannel   Cause = 0x82
	OutOfCoverage        Cause = 0x86
	AlreadyActivated     Cause = 0x8a
	NotValid             Cause = 0xe0
	RegistrationDisabled Cause = 0xe4
	Congestion           Cause = 0xe8
)

func (c Cause) String() string {
	if name := causeNames[c]; name != "" {
		return name
	}
	return fmt.Sprintf("cause %#02x", uint8(c))
}

var causeNames = [256]string{
	0x00: "normal", "abnormal release", "terminal pre-emption", "resource pre-emption", "insufficient TCH quality",
	"cleared by user", "power supply failure", "application event", "identification error",
	"unknown calling party", "service barred calling party", "service barred called party", "software fault",
	"service not implemented", "lack of resources", "operator decision", "protected call", "end of ringing",
	"voice inactivity", "host address not valid", "already forwarded", "inconsistent address", "network event",
	"key error", "intrusion", "encryption error", "terminal not configured", "remote RT synchronisation",
	"coverage fault", "unreachable master switch", "non authorised MOCH",

	0x20: "unknown TSDU", "missing mandatory IE", "missing conditional IE", "user erasure indication",

	0x40: "no reply from called party", "called party absent", "called party busy", "unreachable remote terminal",
	"unknown called party", "double forwarding", "all called parties rejected", "transfer failure", "user refusal",
	"called terminal not configured", "address cannot be parsed", "unknown sub-address", "PABX subscriber busy",
	"internal TDX link fault", "external TDX link fault", "internal TDX link re-establishment",
	"external TDX link re-establishment", "transfer", "silent call", "called party warned",

	0x60: "buffer not empty", "UDT not connected", "downlink transfer", "unexpected message size",
	"application type error", "message length error", "encryption field error", "priority error",
	"uplink data channel congestion", "delivery time expired", "uplink transfer priority",
	"incorrect transmission parameters", "incorrect low layer option", "transmission inactivity",
	"SDP applications not supported", "key renewal",

	0x80: "open channel not created", "open channel already set-up", "unknown open channel",
	"open channel cannot be set-up", "coverage not guaranteed", "open channel number not valid",
	"cell out of coverage", "open channel duration time-out", "activation time-out", "communication change",
	"group already activated", "maximum OG exceeded",

	0xa0: "emergency open channel call",

	0xb0: "authentication error", "home switch access fault",

	0xe0: "RT not valid", "inconsistent RT", "unreachable HRSW", "non-explicit address",
	"RT registration disabled", "SwMI database updating", "RT assigned to an attachment cell",
	"RT cannot be authenticated", "congestion", "RSW saturation", "MRSW saturation", "HRSW saturation",
	"out of window", "RT registration filtered",
}
