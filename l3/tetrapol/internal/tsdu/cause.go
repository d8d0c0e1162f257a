package tsdu

import "fmt"

// Cause says why a transaction or a call ends.
type Cause uint8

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
