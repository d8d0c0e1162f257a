package nxdn

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
)

// RadioConfig is what a Type-D subscriber unit is programmed with.
type RadioConfig struct {
	Parameters
	ID  uint16
	ESN uint64
	// Groups are those that it listens to. It registers with the first.
	Groups []uint16
	// PriorityGroups, highest first, draw it away from other group calls (TS 1-F clause 19.5).
	PriorityGroups []uint16
	// Priority exempts it from restrictions (TS 1-F clause 19.7.1).
	Priority bool
	// System is its own, and Sites are those that it hunts, in order.
	System Location
	Sites  []SitePlan
	// Keys are the scrambler's, by their key ID.
	Keys [64]mac.ScramblerKey
	// HeadDelay is how many HEAD_DLY go before a message (TS 1-F clause 13.3).
	HeadDelay int
	// Status answers an inquiry until the radio has sent another.
	Status Status
}

// Radio is a Type-D subscriber unit. It is half duplex.
type Radio struct {
	config   RadioConfig
	observer station.Observer
	rand     *rand.Rand
	now      float64
	roaming  *fsm.Machine[*Radio, *Frame]
	link     *fsm.Machine[*Radio, *Frame]

	tuner
	sender
	roamer
	linker
	callee
}

// NewRadio returns a radio at the time 0, switched off.
func NewRadio(config RadioConfig, observer station.Observer, rng *rand.Rand) (*Radio, error) {
	if len(config.Sites) == 0 {
		return nil, errors.New("a Type-D radio needs a site")
	}
	for i := range config.Sites {
		if err := config.Sites[i].check(); err != nil {
			return nil, err
		}
	}
	config.Groups, config.Sites = slices.Clone(config.Groups), slices.Clone(config.Sites)
	r := &Radio{config: config, observer: observer, rand: rng}
	r.roaming, r.link = roamingTable.New(r, observer, 0), linkTable.New(r, observer, 0)
	r.plan, r.barredUntil = config.Sites[0], map[Location]float64{}
	return r, nil
}

// Advance moves time on. Call it before the radio hears or is asked anything at that time.
func (r *Radio) Advance(now float64) {
	r.now = now
	r.link.Advance(now)
	r.roaming.Advance(now)
	r.proceed()
}

// proceed starts whatever waits for the link to be idle.
func (r *Radio) proceed() {
	r.serveSwitches()
	r.serveJobs()
}

// Tuned returns the downlink on which the radio would hear a frame that starts
// at the time t, in hertz, or 0.
func (r *Radio) Tuned(t float64) uint32 {
	if t < r.listensFrom || r.sendAt.Known {
		return 0
	}
	return r.tuned.Downlink
}

// Hear takes a frame from the downlink that the radio listens to, with its level.
func (r *Radio) Hear(f *Frame, dBm float64) {
	// TS 1-F clause 6.1.2 leaves the threshold of roaming to the maker.
	const weakestDBm = -113
	if f.Info.Known && f.Info.Value.Area != r.plan.Area { // TS 1-F clause 4.2.2
		return
	}
	r.heardAt, r.frameAt = r.now, l3.Some(f.Time)
	r.noteFreeRepeaters(f)
	if dBm >= weakestDBm {
		r.hearSite(f)
	}
	r.hearLink(f)
}

// address returns a message from the radio to a request's target.
func (r *Radio) address(request *station.Request) *CallControl {
	m := r.linkTo(IndividualCall, uint16(request.Target.Value))
	if m.Emergency = request.Emergency; request.Broadcast {
		m.CallType = BroadcastCall
	} else if request.Group {
		m.CallType = ConferenceCall
	}
	return m
}

func (r *Radio) linkTo(kind CallType, destination uint16) *CallControl {
	multiSite := r.plan.multiSite()
	return &CallControl{
		CallType: kind, MultiSystem: multiSite, Source: r.config.ID, Destination: destination,
		Other: OtherSystem{Present: multiSite, Location: r.config.System.system()},
	}
}

// cipher returns the element and the key for a key ID, or for 0 those of no cipher.
func (r *Radio) cipher(keyID uint8) (Encryption, mac.ScramblerKey) {
	if key := r.key(Encryption{scramble, keyID}); key != 0 {
		return Encryption{scramble, keyID}, key
	}
	return Encryption{}, 0
}

// key returns 0 if the radio has none.
func (r *Radio) key(e Encryption) mac.ScramblerKey {
	if e.Cipher != scramble || e.KeyID == 0 || int(e.KeyID) >= len(r.config.Keys) {
		return 0
	}
	return r.config.Keys[e.KeyID]
}
