package tetra

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// RadioParameters holds a radio's timers, in seconds, and those of its layer 2.
type RadioParameters struct {
	mac.Parameters
	// Those of call control (14.6).
	T301, T302, T303, T306, T307, T308, T311 float64
	// Those of mobility management (16.11).
	T351, T352, T353 float64
	N351             int
}

// DefaultRadioParameters returns the standard's values, the longest where it gives a range.
func DefaultRadioParameters() RadioParameters {
	return RadioParameters{
		Parameters: mac.DefaultParameters(), T301: 30, T302: 60, T303: 60, T306: 6, T307: 8, T308: 10, T311: 300,
		T351: 10, T352: 30, T353: 10, N351: 4,
	}
}

// RadioConfig is what is programmed into a radio, and what surrounds it.
type RadioConfig struct {
	SSI      uint32
	MCC, MNC int
	Groups   []uint32
	// CarriersHz lists the downlinks to scan.
	CarriersHz []int64
	// Economy is the energy economy group to ask for when registering.
	Economy    mac.EconomyGroup
	Parameters RadioParameters
	User       station.User

	// Level measures a downlink, in dBm.
	Level func(hz int64) (dBm float64, heard bool)
	Rand  *rand.Rand
	// Observer's events are what the radio sends, with its downlink as their FreqHz.
	Observer station.Observer
}

// mostGroups keeps the list of groups within one element of 2047 bits.
const mostGroups = 60

// Radio is a mobile station: the MLE, MM, CC and SDS entities above a [mac.Mobile].
// Its requests report to a [station.Request], which may be nil.
type Radio struct {
	config RadioConfig
	link   *mac.Mobile
	encoder
	now float64

	mle, mm, attachment, economy, cc, floor *fsm.Machine[*Radio, input]

	cells       selection
	registering registering
	groups      attachments
	saving      saving
	call        *ownCall
	// left is the group call that the user has left, whose repeats are ignored.
	left     callID
	turn     turn
	messages messages
}

// input is what comes with an event of a radio.
type input struct {
	body    part
	msg     *mac.Message
	request *station.Request
	cause   string
}

type radioRow = fsm.Row[*Radio, input]

// transferFailed is a report from layer 2.
const transferFailed fsm.Event = "transfer failed"

const (
	notInService = "not in service"
	switchedOff  = "switched off"
)

// NewRadio returns a radio that is off, at time 0.
func NewRadio(config RadioConfig) (*Radio, error) {
	if len(config.Groups) > mostGroups {
		return nil, fmt.Errorf("a radio can attach %d groups, not %d", mostGroups, len(config.Groups))
	}
	r := &Radio{config: config, encoder: encoder{link: mac.Uplink}}
	r.groups.wanted, r.saving.wanted = slices.Clone(config.Groups), config.Economy
	r.link = mac.NewMobile(mac.MobileConfig{
		SSI: config.SSI, Parameters: config.Parameters.Parameters, Rand: config.Rand, InGroup: r.inGroup,
		DownlinkFailed: func() { r.mle.Fire(linkFailure, input{}) },
		ChannelLost:    func() { r.cc.Fire(channelLost, input{cause: "channel lost"}) },
	})
	start := func(t *fsm.Table[*Radio, input]) *fsm.Machine[*Radio, input] { return t.New(r, config.Observer, 0) }
	r.mle, r.mm, r.attachment = start(&mleTable), start(&mmTable), start(&attachmentTable)
	r.economy, r.cc, r.floor = start(&economyTable), start(&ccTable), start(&floorTable)
	return r, nil
}

// Tuned returns the downlink frequency that the radio receives, or 0.
func (r *Radio) Tuned() int64 { return r.link.Tuned() }

// Wants reports whether the radio would receive a message of that downlink.
func (r *Radio) Wants(msg *mac.Message) bool { return r.link.Wants(msg) }

// Hear takes a message that the radio wants, and keeps nothing of it.
func (r *Radio) Hear(msg *mac.Message) {
	if !r.link.Handle(msg) {
		return
	}
	if _, ok := msg.MAC.(*mac.SysInfo); ok {
		r.mle.Fire(sysInfoHeard, input{msg: msg})
	} else if p, err := parseSDU(mac.Downlink, msg.SDU); err == nil {
		r.dispatch(msg, p)
	}
}

func (r *Radio) dispatch(msg *mac.Message, p *packet) {
	event, in := fsm.Event(p.Name()), input{body: p.body, msg: msg}
	switch body := p.body.(type) {
	case *dRestoreAck:
		if inner, err := parseOf(entityCMCE, mac.Downlink, body.envelope.sdu); err == nil {
			r.dispatch(msg, inner)
		}
	case callPDU:
		r.callControl(event, in, body.callIdentifier())
	case *dStatus:
		r.receive(msg, body.caller.ssi, ShortMessage{status: some(body.status)})
	case *dSDSData:
		r.receive(msg, body.caller.ssi, readShortMessage(body.data))
	default:
		for _, m := range r.machines() {
			m.Fire(event, in)
		}
	}
}

func (r *Radio) machines() [6]*fsm.Machine[*Radio, input] {
	return [...]*fsm.Machine[*Radio, input]{r.mle, r.mm, r.attachment, r.economy, r.cc, r.floor}
}

// Advance moves the radio on by a slot, and returns the burst that it sends then, as
// [mac.Mobile.Advance] does.
func (r *Radio) Advance(now float64) ([]mac.Emission, error) {
	r.now = now
	for _, m := range r.machines() {
		m.Advance(now)
	}
	r.messages.expire(now)
	r.link.SetInCall(r.call != nil)
	emissions, err := r.link.Advance(now)
	r.fail(err)
	return emissions, r.err
}

func (r *Radio) send(name string, body part, out mac.Outgoing) {
	out.SDU = r.encode(name, body)
	r.link.Send(out)
}

// ifLost returns a function for [mac.Outgoing.Done] that tells a machine of a failure,
// unless the procedure is no longer current.
func ifLost(m *fsm.Machine[*Radio, input], current func() bool) func(bool) {
	return func(acknowledged bool) {
		if !acknowledged && current() {
			m.Fire(transferFailed, input{cause: string(transferFailed)})
		}
	}
}

func (r *Radio) individual(msg *mac.Message) bool { return msg.Address.Value == r.config.SSI }

// refuseOutOfService fails a request unless the radio is in service.
func (r *Radio) refuseOutOfService(request *station.Request) bool {
	if !r.inService() {
		request.Fail(notInService)
	}
	return !r.inService()
}
