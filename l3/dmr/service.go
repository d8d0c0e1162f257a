package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// ServiceKind is what a request or an ahoy is about (table 7.49).
type ServiceKind uint8

// The kinds of service.
const (
	PrivateVoiceService ServiceKind = iota
	GroupVoiceService
	PrivateDataService
	GroupDataService
	PrivateShortDataService
	GroupShortDataService
	PollingService
	StatusService
	DiversionService
	AnswerService
	DuplexVoiceService
	DuplexDataService
	_
	SupplementaryService
	RegistrationService
	CancelService
)

var serviceNames = []string{
	"individual voice", "talkgroup voice", "individual packet data", "talkgroup packet data",
	"individual short data", "talkgroup short data", "short data polling", "status",
	"call diversion", "call answer", "duplex voice", "duplex packet data",
	"", "supplementary", "registration", "cancel call",
}

func (k ServiceKind) String() string { return describe.Name(k, serviceNames...) }

// The values of a status that have a meaning of their own (table 7.92).
const (
	statusCancelAlarm = 124
	statusInterrupt   = 125
	statusAlarm       = 126
	statusPoll        = 127
)

var statusNames = map[uint8]string{
	statusCancelAlarm: "cancel emergency alarm", statusInterrupt: "transmit interrupt",
	statusAlarm: "emergency alarm", statusPoll: "poll",
}

// Table 7.65 differs from the formats of UDT only in its last value.
var pollFormatNames = append(udtFormatNames[:UDTMixed:UDTMixed], "status")

// Service is a kind of service with its options (7.2.13). The kind says which
// options are sent.
type Service struct {
	Kind               ServiceKind
	Emergency, Privacy bool
	// Supplementary announces data that goes with the call.
	Supplementary bool
	Broadcast     bool
	Priority      uint8

	// For packet data.
	HighRate, MultiItem bool
	// For polling: a code of table 7.65.
	PollFormat uint8
	// For status.
	ToGroup bool
	Status  uint8
	// For diversion: whether it is set, and for which services.
	Divert                                                   bool
	DivertVoice, DivertPacket, DivertShortData, DivertStatus bool
	// For registration. Without Register the radio leaves, or with InformIP
	// deletes its IP connection.
	InformIP, Register bool
	PowerSave          uint8
}

// layoutService is the 16 bits from the options to the kind, with the PDU's own five
// between them. A status takes the last two of those, so between is told not to.
func (s *Service) layoutService(c *pdu.Codec, between func(lastTwo bool)) {
	if c.Parsing() {
		s.Kind = ahead(c, 12, 4, s.Kind)
	}
	s.layoutOptions(c)
	between(s.Kind != StatusService)
	if s.Kind == StatusService {
		part(c, &s.Status, 2, 0, false)
		noteStatus(c, s.Status)
	}
	pdu.Enum(c, "service_kind", 4, &s.Kind)
}

func noteStatus(c *pdu.Codec, status uint8) {
	c.Note(pdu.IntField("status", status))
	if name, ok := statusNames[status]; ok {
		c.Note(pdu.TextField("status_name", name))
	}
}

func (s *Service) layoutOptions(c *pdu.Codec) {
	switch s.Kind {
	case StatusService: // table 7.57
		c.Bool("status_to_group", &s.ToGroup)
		c.Bool("supplementary", &s.Supplementary)
		part(c, &s.Status, 5, 2, true)
		return
	case RegistrationService: // table 7.55
		c.Reserved(1)
		c.Bool("privacy", &s.Privacy)
		c.Bool("ip_inform", &s.InformIP)
		pdu.Uint(c, "power_save", 3, &s.PowerSave)
		c.Bool("register", &s.Register)
		return
	}
	c.Bool("emergency", &s.Emergency)
	c.Bool("privacy", &s.Privacy)
	if s.Kind == DiversionService { // table 7.54
		c.Bool("divert", &s.Divert)
		c.Bool("divert_voice", &s.DivertVoice)
		c.Bool("divert_packet_data", &s.DivertPacket)
		c.Bool("divert_short_data", &s.DivertShortData)
		c.Bool("divert_status", &s.DivertStatus)
		return
	}
	c.Bool("supplementary", &s.Supplementary)
	switch s.Kind {
	case PollingService: // table 7.60
		named(c, "poll_format", 4, &s.PollFormat, pollFormatNames)
		return
	case PrivateDataService, GroupDataService, DuplexDataService: // table 7.53
		c.Bool("hi_rate", &s.HighRate)
		c.Bool("multi_item", &s.MultiItem)
	default: // table 7.52, of which 7.56, 7.58 and 7.59 are subsets
		c.Bool("broadcast", &s.Broadcast)
		c.Reserved(1)
	}
	pdu.Uint(c, "priority", 2, &s.Priority)
}
