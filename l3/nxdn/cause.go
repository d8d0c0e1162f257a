package nxdn

import (
	"fmt"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Cause is the outcome of a request, or why a call ended (clause 6.5.30). Its
// meaning depends on the message.
type Cause uint8

// The outcomes of a registration that let the radio in (table 6.5-27).
const (
	registrationAccepted Cause = 0x01
	groupFailed          Cause = 0x04
	groupRefused         Cause = 0x05
)

// The other causes that our stations send (tables 6.5-27 to 6.5-31).
const (
	registrationFailed  Cause = 0x06
	registrationRefused Cause = 0x08

	received            Cause = 0x01
	fullRetry           Cause = 0x08
	calledNotRegistered Cause = 0x14
	calledBusy          Cause = 0x18
	groupBusy           Cause = 0x19
	notRegistered       Cause = 0x1C
	callerBarred        Cause = 0x20
	calledBarred        Cause = 0x21
	groupBarred         Cause = 0x22
	queuedForChannel    Cause = 0x30
	lastQueued          Cause = 0x3F
	serviceUnavailable  Cause = 0x60

	disconnectedByUser  Cause = 0x10
	disconnectedByPhone Cause = 0x11
	controllerTimer     Cause = 0x20
)

type causeNames map[Cause]string

var (
	// commonCauses is clause 9.5.6.
	commonCauses = causeNames{
		0x50: "channel unavailable", 0x51: "network failure", 0x52: "temporary failure",
		0x53: "congestion", 0x5F: "resource unavailable",
		0x60: "service unavailable", 0x61: "service unsupported", 0x6F: "service unavailable",
		0x70: "element missing", 0x71: "element invalid", 0x7F: "procedure error",
	}
	// mobilityCauses is table 6.5-27.
	mobilityCauses = causeNames{
		registrationAccepted: "accepted", groupFailed: "group failed", groupRefused: "group refused",
		0x06: "failed", 0x08: "refused",
	}
	// callCauses is tables 6.5-28 and 6.5-29, which agree where they overlap.
	callCauses = causeNames{
		0x01: "received", 0x02: "sent", 0x08: "send again", 0x09: "memory full", 0x0A: "aborted",
		0x10: "accepted", 0x11: "group lacks the service", 0x12: "caller lacks the service",
		0x13: "called radio lacks the service", 0x14: "called radio not registered",
		0x15: "no answer", 0x16: "rejected by called radio", 0x18: "called radio busy",
		0x19: "group busy", 0x1A: "caller busy", 0x1C: "radio not registered",
		0x1D: "group not registered", 0x1E: "queue interrupted",
		0x20: "caller barred", 0x21: "called radio barred", 0x22: "group barred",
		0x30: "queued for a channel", 0x31: "queued for a phone line", 0x32: "alerting radio",
		0x33: "alerting phone", 0x38: "queued for called radio", 0x39: "queued for group", 0x3F: "queued",
	}
	// disconnectCauses is tables 6.5-30 and 6.5-31.
	disconnectCauses = causeNames{
		0x10: "disconnected by user", 0x11: "disconnected by phone", 0x14: "radio's timer",
		0x1F: "disconnected by radio", 0x20: "controller's timer", 0x2F: "disconnected by controller",
	}
)

func (names causeNames) of(cause Cause) string {
	for _, table := range []causeNames{names, commonCauses} {
		if name, ok := table[cause]; ok {
			return name
		}
	}
	return fmt.Sprintf("cause %#02x", uint8(cause))
}

func (cause *Cause) layout(c *pdu.Codec, names causeNames) {
	c.Reserved(1)
	pdu.Uint(c, "cause", 7, cause)
	if c.Describing() {
		c.Note(pdu.TextField("cause_name", names.of(*cause)))
	}
}
