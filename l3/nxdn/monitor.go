package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/recent"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Monitor reports what one carrier says. Its events must pass through a [Joiner],
// which alone can make sense of those of a Type-D repeater.
type Monitor struct {
	out    l3.Reporter
	parser Parser
	// frame is the one being taken, and at its time.
	frame *mac.Reception
	at    l3.Header

	site    siteWatch
	call    heardCall
	reports recent.Set[reportKey]
	packets packetWatch
	alias   aliasParts
	// fullRate is set while the speech is not of the usual vocoder.
	fullRate bool
	// news collects what a Type-D frame has for the joiner.
	news *repeaterNews
}

// maxReports bounds the registrations and messages whose repeats are known.
const maxReports = 32

// NewMonitor returns a monitor that sends its events to out.
func NewMonitor(out l3.Reporter) *Monitor {
	m := &Monitor{out: out}
	m.reports.Limit = maxReports
	return m
}

// Handle reports what a frame delivered.
func (m *Monitor) Handle(frame *mac.Reception) {
	m.frame, m.at = frame, l3.At(frame.Time, 0)
	believed := false
	for _, block := range frame.Blocks {
		if !block.Doubtful {
			m.out.Block(m.at, block.Channel.String(), block.Bits, l3.CheckOK)
			believed = true
		}
	}
	voice := believed && frame.LICH.HasVoice()
	m.news = nil
	if frame.Variant != mac.TypeD {
		m.site.hear(frame)
	} else if believed {
		m.news = &repeaterNews{Header: m.at, outbound: frame.LICH.IsOutbound(), voice: voice}
	}
	for _, message := range frame.Messages {
		m.takeMessage(message)
	}
	if m.news != nil {
		m.out.Emit(m.news)
	} else if frame.Variant != mac.TypeD {
		m.reportSite()
		if voice {
			m.continueCall()
		}
	}
	m.reportVocoder()
}

func (m *Monitor) takeMessage(message mac.Block) {
	if !slices.Contains(message.Bits, 1) { // the filler of clause 6.2.1
		return
	}
	// A doubtful block counts only towards a packet, whose own CRC decides.
	if message.Doubtful && (message.Channel == mac.SCCH || !typeIn(message.Bits, placeOf(m.frame.LICH, m.frame.Variant)).isUserData()) {
		return
	}
	parsed, err := m.parser.Parse(m.frame.LICH, m.frame.Variant, message)
	if err != nil {
		return // clause 9.4
	}
	if !message.Doubtful {
		m.out.PDU(m.at, parsed)
	}
	switch p := parsed.(type) {
	case *Info:
		m.news.info = l3.Some(*p)
	case *CallControl:
		m.takeCallControl(p)
	case *UserData:
		m.takeUserData(p, message)
	case *Registration:
		m.takeRegistration(p)
	case *Broadcast:
		m.takeBroadcast(p)
	case *Plain:
		m.takePlain(p)
	}
}

func (m *Monitor) takeCallControl(p *CallControl) {
	m.noteVocoder(p)
	if m.news != nil {
		m.news.calls = append(m.news.calls, *p)
	} else {
		m.followCall(p)
	}
	switch p.Type {
	case DCallHeader, SDCallHeader, DWRHeader:
		m.packets.open(p, m.at.T)
	case StatReq, StatInqResp, RemConReq:
		m.reportSupplementary(p)
	}
}

func (m *Monitor) takeBroadcast(p *Broadcast) {
	if m.news == nil {
		// Only SITE_INFO tells which form the lists of channels have.
		m.site.take(p, m.parser.accessKnown)
		return
	}
	kept := *p
	kept.Neighbours = slices.Clone(p.Neighbours)
	m.news.broadcasts = append(m.news.broadcasts, kept)
}

func (m *Monitor) takePlain(p *Plain) {
	if name, ok := stationName(p); ok {
		if m.news != nil {
			m.news.station = name
		} else {
			m.site.now.station = name
		}
	}
	if alias, ok := m.alias.add(p, m.at.T); ok {
		if m.news != nil {
			m.news.alias = alias
		} else {
			m.nameTalker(alias)
		}
	}
}

// reportKey tells one registration or message from another.
type reportKey struct {
	kind                Type
	source, destination uint16
	content             uint64
}

// repeatSeconds is how soon the same message again is a repeat of it.
const repeatSeconds = 2.5

func (m *Monitor) takeRegistration(p *Registration) {
	if p.Type == RegComm || m.reports.Renew(reportKey{p.Type, p.Unit, p.Group, uint64(p.Cause)}, m.at.T, repeatSeconds) {
		return
	}
	event := &l3.Registration{Header: m.at, Radio: int64(p.Unit), Action: l3.Register, Result: l3.Requested}
	switch p.Type {
	case RegCReq, RegCResp:
		event.Action = l3.Deregister
	case GrpRegReq, GrpRegResp:
		event.Action = l3.Attach
	}
	withoutGroup := p.Type == RegResp && (p.Cause == groupFailed || p.Cause == groupRefused)
	if p.Type == RegResp || p.Type == RegCResp || p.Type == GrpRegResp {
		event.Result = l3.Accepted
		if p.Cause != registrationAccepted {
			event.Cause = mobilityCauses.of(p.Cause)
			if !withoutGroup {
				event.Result = l3.Refused
			}
		}
	}
	if p.Group != 0 && !withoutGroup {
		event.Groups = []int64{int64(p.Group)}
	}
	if p.TypeD {
		event.Details = splitID("radio", p.Unit)
	}
	if p.VisitorUnit != 0 {
		event.Details = append(event.Details, pdu.IntField("visitor_unit", p.VisitorUnit))
	}
	if p.HomeRepeater != 0 {
		event.Details = append(event.Details, pdu.IntField("home_repeater", p.HomeRepeater))
	}
	m.out.Emit(event)
}

// reportSupplementary reports a status or an order of remote control.
func (m *Monitor) reportSupplementary(p *CallControl) {
	content := uint64(p.Status)<<24 | uint64(p.Command)<<16 | uint64(p.Parameter)
	// A refused inquiry carries the null status.
	if p.Type == StatInqResp && p.Status == 0 || m.reports.Renew(reportKey{p.Type, p.Source, p.Destination, content}, m.at.T, repeatSeconds) {
		return
	}
	event := m.newMessage(p)
	if p.Type == RemConReq {
		event.Details = append(event.Details, pdu.TextField("command", p.Command.String()))
	} else {
		event.Status = l3.Some(int(p.Status))
		event.Emergency = event.Emergency || p.Status.isEmergency()
		if p.Status >= PagingStatus {
			event.Details = append(event.Details, pdu.TextField("meaning", p.Status.String()))
		}
	}
	m.emitMessage(event)
}

func (m *Monitor) emitMessage(event *l3.Message) {
	m.out.Emit(&heardMessage{event, m.frame.LICH.IsOutbound()})
}

func (m *Monitor) newMessage(p *CallControl) *l3.Message {
	event := &l3.Message{
		Header: m.at, Source: l3.Some(int64(p.Source)), Target: l3.Some(int64(p.Destination)),
		Group: p.isGroup(), Emergency: p.Emergency, Encrypted: p.Encryption.Cipher != 0,
		Details: p.Encryption.details(),
	}
	if p.TypeD {
		event.Details = slices.Concat(splitID("source", p.Source), splitID("target", p.Destination), event.Details)
	}
	return event
}
