package nxdn

import (
	"slices"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
)

// How many frames name the site: on an idle collect repeater, and on any other
// (TS 1-F clause 8.3.5).
const collectSiteFrames, homeSiteFrames = 6, 4

// downlink is where a repeater has got to in what it sends of its own accord.
type downlink struct {
	// beacon is the rest of the frames of an idle repeater, and due when it next
	// sends them. One that is in use owes siteIDs messages in their place.
	beacon  []Frame
	due     float64
	siteIDs int
	// turns counts the frames outside superframes, goTos the places for go-to
	// messages, and own and others the rotation within those.
	turns, goTos, own, others int
	// told is the latest link of each repeater that it has announced, and toldAt
	// when it first announced its own.
	told       [maxRepeater + 1]int
	toldAt     float64
	announcing bool
}

func (t *trunk) next() (f Frame, onAir bool) {
	if t.machine.In(trQueued) {
		t.connect()
	}
	switch {
	case len(t.out) > 0:
		if f = pop(&t.out); len(t.out) == 0 {
			t.machine.Fire(onSent, nil)
		}
	case t.machine.In(trHalted):
		return f, false
	case !t.machine.In(trIdle):
		f = t.filler()
	case len(t.announced()) > 0 || t.command() != nil:
		f, t.announcing = frameOf(idleMessage()), true
		t.interruptBeacon()
	default:
		if t.scheduleBeacon(); len(t.beacon) == 0 {
			return f, false
		}
		f = pop(&t.beacon)
	}
	t.fillInfo(&f)
	return f, true
}

// filler is what a repeater with a link sends while it has nothing to repeat.
func (t *trunk) filler() Frame {
	// A called radio takes IDLE as its turn to answer, so a short gap has none.
	const gapSeconds = 3.5 * frameSeconds
	switch {
	case t.machine.In(trQueued, trRefusing):
		response := t.link.as(CallConnResp)
		response.Cause = t.refusal
		return frameOf(response)
	case t.machine.In(trLinked):
		return frameOf(t.link.as(CallResp))
	case t.machine.In(trRepeating, trPhone) && t.voice != nil:
		return t.voice.next()
	case t.machine.In(trRepeating) && t.now-t.heard < gapSeconds:
		return Frame{format: mac.Single}
	}
	return frameOf(idleMessage())
}

// fillInfo gives free repeaters and go-to messages alternate frames (TS 1-F clause 8.4).
func (t *trunk) fillInfo(f *Frame) {
	info := f.Info.Value
	free := t.freeRepeaters(t.number, int(t.now))
	switch {
	case !f.Info.Known:
		info = Info{Kind: FreeRepeater, Repeater: free[0], Other: free[1]}
		if t.turns++; t.turns%2 == 1 {
			info = t.nextGoTo().Or(l3.Some(info)).Value
		}
	case info.Kind == GoTo:
		info = t.nextGoTo().Or(l3.Some(t.goTo())).Value
		info.Second = f.Info.Value.Second
	case info.Kind == CallOptions, info.Kind == Talker:
		info.Repeater, info.Other = free[0], free[1]
	}
	info.Outbound, info.Area = true, t.config.Area
	f.Info = l3.Some(info)
}

func (t *trunk) goTo() Info {
	return Info{Repeater: t.number, ID: t.link.Destination, ToUnit: !t.link.isGroup()}
}

// announced returns the other repeaters whose links this one names: those to its
// own radios and, for priority monitoring, those with the same home as its own link.
// They reach it a frame late, over the site's bus (TS 1-F clause 7.2.2).
func (t *trunk) announced() (others []*trunk) {
	homes := []uint8{t.number}
	if t.machine.In(carrying...) && t.link.isGroup() {
		homes = append(homes, t.homeOf(t.link.Destination))
	}
	for _, other := range t.trunks {
		if other != t && other.machine.In(linkedUp...) && other.told[other.number] == other.serial && other.toldAt < t.now &&
			other.link.Destination&numberMask <= lastOrdinaryNumber && slices.Contains(homes, t.homeOf(other.link.Destination)) {
			others = append(others, other)
		}
	}
	return others
}

// nextGoTo is the rotation of TS 1-F clause 8.4: a new link at once, and the
// repeater's own at least every third time.
func (t *trunk) nextGoTo() l3.Optional[Info] {
	others, carries := t.announced(), t.machine.In(linkedUp...)
	news := others
	if carries {
		news = append([]*trunk{t}, others...)
	}
	for _, link := range news {
		if t.told[link.number] != link.serial {
			if t.told[link.number] = link.serial; link == t {
				t.toldAt = t.now
			}
			return l3.Some(link.goTo())
		}
	}
	if t.now >= t.due && t.config.multiSite() && t.identifies() {
		t.due, t.siteIDs = t.now+t.config.TrSite, homeSiteFrames
	}
	if t.goTos++; t.goTos%2 == 0 || len(news) == 0 {
		if c := t.command(); c != nil {
			c.unsent--
			return l3.Some(Info{Kind: RegistrationCommand, ID: c.unit, ToUnit: true})
		}
		if t.siteIDs > 0 {
			t.siteIDs--
			return l3.Some(t.siteID())
		}
	}
	if t.own++; carries && t.own%min(len(others)+1, 3) == 0 {
		return l3.Some(t.goTo())
	}
	if t.others++; len(others) == 0 {
		return l3.Optional[Info]{}
	}
	return l3.Some(others[t.others%len(others)].goTo())
}

// identifies is false for a repeater that is silent while idle (TS 1-F clause 5.3).
func (t *trunk) identifies() bool {
	return t.isHome() || t.config.multiSite() && t.number == t.config.Collect[0] || len(t.standsInFor()) > 0
}

func (t *trunk) isHome() bool { return slices.Contains(t.config.Homes[:], t.number) }

func (t *trunk) standsInFor() (homes []uint8) {
	for _, other := range t.trunks {
		if other.failed && t.config.Secondary[other.number] == t.number {
			homes = append(homes, other.number)
		}
	}
	return homes
}

func (t *trunk) siteID() Info {
	const wideCoverage = 1
	return Info{Kind: SiteID, SiteType: wideCoverage, Site: uint8(t.config.Location.Site)}
}

// scheduleBeacon follows TS 1-F clauses 8.3.3 and 8.3.5.
func (t *trunk) scheduleBeacon() {
	due := t.now >= t.due && t.identifies()
	if len(t.beacon) > 0 || !due && !t.announcing && t.siteIDs == 0 {
		return
	}
	if due {
		t.due = t.now + t.config.TrIdle
	}
	if due && t.config.multiSite() {
		t.due, t.siteIDs = t.now+t.config.TrSite, collectSiteFrames
		if t.isHome() {
			t.siteIDs = homeSiteFrames
		}
	}
	for i := range t.siteIDs {
		t.beacon = append(t.beacon, Frame{format: mac.SingleShort, Info: l3.Some(t.siteID()), Message: t.broadcast(i)})
	}
	t.beacon, t.siteIDs, t.announcing = append(t.beacon, t.idleFrames(IdleRepeater)...), 0, false
}

// interruptBeacon leaves its Site IDs to the rotation.
func (t *trunk) interruptBeacon() {
	for _, f := range t.beacon {
		if f.says(SiteID) {
			t.siteIDs++
		}
	}
	t.beacon = nil
}

// idleFrames has a further frame for each home that it stands in for (TS 1-F clause 19.2).
func (t *trunk) idleFrames(kind InfoKind) (frames []Frame) {
	for _, other := range slices.Concat([]uint8{t.number}, t.standsInFor(), []uint8{t.number}) {
		frames = append(frames, Frame{format: mac.Single, Info: l3.Some(Info{Kind: kind, Repeater: t.number, Other: other}), Message: idleMessage()})
	}
	frames[len(frames)-1].Message = repeaterRelease()
	return frames
}

func (t *trunk) announceHalt(*Frame) { t.out, t.beacon = t.idleFrames(HaltRepeater), nil }

func (t *trunk) announceIdle(*Frame) { t.announcing = true }

// The flags of table 6.5-34 that Type-D has.
const (
	multiSiteService Services = 0x8000 >> iota
	_
	registrationService
	groupRegistrationService
	authenticationService
)

// broadcast is SRV_INFO in the even frames of a beacon, and in the odd ones the
// first four neighbours, by twos.
func (t *trunk) broadcast(frame int) *Broadcast {
	var neighbours []Neighbour
	for _, site := range t.sites {
		if site != t.Controller {
			neighbours = append(neighbours, Neighbour{Location: site.config.Location})
		}
	}
	if frame%2 == 1 && frame <= min(len(neighbours), 3) {
		return &Broadcast{Header: typeDHeader(AdjSiteInfo), Index: uint8(frame / 2), Neighbours: neighbours[frame-1 : min(frame+1, len(neighbours))]}
	}
	services := multiSiteService | registrationService | groupRegistrationService
	if t.config.Authenticate {
		services |= authenticationService
	}
	return &Broadcast{Header: typeDHeader(SrvInfo), Location: t.config.Location, Services: services, Restriction: t.restriction}
}
