package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// Request is C_RAND, a radio's request by random access (table 7.25).
type Request struct {
	// OnPayload is not sent. It makes the PDU a P_RAND.
	OnPayload bool
	Service
	// Proxy says that a dialled number or an IP address takes two blocks (7.2.15).
	Proxy bool
	// SupplementaryBlocks and ShortDataBlocks are one less than the number of
	// blocks that the radio has to send, where it has any (7.2.17).
	SupplementaryBlocks, ShortDataBlocks uint8
	// TargetContents says what the target of a registration is (table 7.94).
	TargetContents uint8
	// AmbientListening belongs to voice calls, and Reject to an answer.
	AmbientListening, Reject bool
	Parties
}

// Table 7.94.
const (
	targetIsSystem = iota
	targetIsGroup
	targetIsList
)

var targetContentNames = []string{targetIsSystem: "system code", targetIsGroup: "talkgroup", targetIsList: "talkgroup list"}

// Name is C_RAND or P_RAND.
func (r *Request) Name() string {
	if r.OnPayload {
		return "P_RAND"
	}
	return "C_RAND"
}

// Layout implements [pdu.PDU].
func (r *Request) Layout(c *pdu.Codec) {
	layoutCSBK(c, opRandom)
	r.layoutService(c, func(lastTwo bool) {
		c.Bool("proxy", &r.Proxy)
		r.layoutFirstTwo(c)
		if lastTwo {
			r.layoutLastTwo(c)
		}
	})
	r.layoutParties(c)
}

func (r *Request) layoutFirstTwo(c *pdu.Codec) {
	switch r.Kind {
	case RegistrationService: // table 6.9
		named(c, "target_contents", 2, &r.TargetContents, targetContentNames)
	case AnswerService, PollingService, DiversionService: // tables 6.36 and 6.51, 6.6.7.1.2
		c.Reserved(2)
	default:
		pdu.Uint(c, "suped_val", 2, &r.SupplementaryBlocks)
	}
}

func (r *Request) layoutLastTwo(c *pdu.Codec) {
	switch r.Kind {
	case PrivateVoiceService, GroupVoiceService, DuplexVoiceService: // table 6.38
		c.Bool("ambient_listening", &r.AmbientListening)
		c.Reserved(1)
	case AnswerService: // table 6.36
		c.Bool("reject", &r.Reject)
		c.Reserved(1)
	default:
		pdu.Uint(c, "sdata_val", 2, &r.ShortDataBlocks)
	}
}

// Ahoy is C_AHOY, the site's demand that a radio answer (table 7.22).
type Ahoy struct {
	// OnPayload is not sent. It makes the PDU a P_AHOY.
	OnPayload bool
	Service
	// Flag is Service_Kind_Flag (table 7.50).
	Flag             bool
	AmbientListening bool
	Group            bool
	// AppendedBlocks is one less than the number that the radio is to send.
	AppendedBlocks uint8
	// The source of an authentication is the challenge.
	Parties
}

// Name is C_AHOY or P_AHOY.
func (a *Ahoy) Name() string {
	if a.OnPayload {
		return "P_AHOY"
	}
	return "C_AHOY"
}

// Layout implements [pdu.PDU].
func (a *Ahoy) Layout(c *pdu.Codec) {
	layoutCSBK(c, opAhoy)
	a.layoutService(c, func(lastTwo bool) {
		c.Bool("service_kind_flag", &a.Flag)
		c.Bool("ambient_listening", &a.AmbientListening)
		c.Bool("group", &a.Group)
		if lastTwo {
			pdu.Uint(c, "uab", 2, &a.AppendedBlocks)
		}
	})
	a.Target.layout(c, "target")
	if a.Kind == RegistrationService && a.Source <= lastChallenge && c.Describing() {
		pdu.Uint(c, "challenge", 24, &a.Source) // table 6.16
	} else {
		a.Source.layout(c, "source")
	}
	if command := a.command(); command != "" {
		c.Note(pdu.TextField("command", command))
	}
}

// command names an ahoy that disables or enables a radio (6.4.9, 6.4.10).
func (a *Ahoy) command() string {
	switch {
	case a.Kind != SupplementaryService:
		return ""
	case a.Source == gatewayKill:
		return "kill"
	case a.Source == gatewayStun && a.Flag:
		return "revive"
	case a.Source == gatewayStun:
		return "stun"
	}
	return ""
}

// Ackvitation is C_ACKVIT, a radio's challenge to the site (table 7.26).
type Ackvitation struct {
	Service
	Flag           bool
	AppendedBlocks uint8
	Challenge      uint32
	Source         Address
}

// Name implements [pdu.PDU].
func (*Ackvitation) Name() string { return "C_ACKVIT" }

// Layout implements [pdu.PDU].
func (a *Ackvitation) Layout(c *pdu.Codec) {
	layoutCSBK(c, opAckvitation)
	a.layoutService(c, func(lastTwo bool) {
		c.Bool("service_kind_flag", &a.Flag)
		c.Reserved(2)
		if lastTwo {
			pdu.Uint(c, "uab", 2, &a.AppendedBlocks)
		}
	})
	pdu.Uint(c, "challenge", 24, &a.Challenge)
	a.Source.layout(c, "source")
}
