package sim

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Path is one direction of a channel. What is sent on it at the same time adds up.
type Path struct {
	Channel *Channel
	FreqHz  int64

	uplink  bool
	network *Network
	// open holds the samples from closed on, which can still be added to.
	closed int64
	open   []complex64
	link   *link
	// carrier is nil unless the path is in a band that is being rendered.
	carrier *carrier
}

// Listen has receive called with the path's samples at the protocol's ReceiveRate,
// from time 0 on and without delay. All who are tuned to a path share one receiver.
func (p *Path) Listen(receive func(samples []complex64)) {
	p.link.listeners = append(p.link.listeners, receive)
}

func (p *Path) close(t float64) {
	count := int(int64(t*p.network.Protocol.Rate) - p.closed)
	if count <= 0 {
		return
	}
	p.extend(count)
	samples := p.open[:count]
	if p.Channel.failed {
		clear(samples)
	}
	if p.carrier != nil {
		p.carrier.write(samples)
	}
	p.link.carry(samples)
	p.open, p.closed = p.open[:copy(p.open, p.open[count:])], p.closed+int64(count)
}

func (p *Path) extend(length int) {
	if missing := length - len(p.open); missing > 0 {
		p.open = append(p.open, make([]complex64, missing)...)
	}
}

// InBand reports whether the path is in a band that is being rendered. It is known
// from the first tick on.
func (p *Path) InBand() bool { return p.carrier != nil }

// Earliest returns the earliest time at which a transmission can still start.
func (p *Path) Earliest() float64 { return float64(p.closed) / p.network.Protocol.Rate }

// Keying is one transmission: a burst, or a carrier that stays on.
type Keying struct {
	path       *Path
	next       int64
	gain, turn complex128
}

// Key starts a transmission at the time t, from a radio or with nil from the site.
func (p *Path) Key(t float64, from *Radio) *Keying {
	rate := p.network.Protocol.Rate
	k := &Keying{path: p, next: int64(math.Round(t * rate)), gain: 1, turn: 1}
	if from == nil {
		return k
	}
	k.gain, k.turn = cmplx.Rect(from.gain, 2*math.Pi*from.luck.Float64()), cmplx.Rect(1, 2*math.Pi*from.errorHz/rate)
	if _, inRange := from.levels[p.Channel.Site]; !inRange {
		k.gain = 0
	}
	return k
}

// Write adds the next samples, at the protocol's Rate. To write before the path's
// Earliest is a fault, and ends the run.
func (k *Keying) Write(samples []complex64) {
	p := k.path
	at := int(k.next - p.closed)
	if at < 0 {
		p.network.Fail(fmt.Errorf("a transmission on channel %d came %.4f s too late", p.Channel.Number, p.Earliest()-k.Time()))
		return
	}
	p.extend(at + len(samples))
	for i, sample := range samples {
		p.open[at+i] += sample * complex64(k.gain)
		k.gain *= k.turn
	}
	k.next += int64(len(samples))
}

// Time returns the time up to which the transmission is written.
func (k *Keying) Time() float64 { return float64(k.next) / k.path.network.Protocol.Rate }

// Block adds a block that is sent at the time t to the truth. Its slot, channel and
// bits are as the receiver reports them.
func (p *Path) Block(t float64, slot int, channel string, bits fec.Bits) {
	if j := p.network.journal; j.detail >= l3.Blocks && p.carrier != nil && !p.Channel.failed {
		j.truth(p, &l3.Block{Header: l3.At(t, slot), Channel: channel, Hex: bits.Hex(), Check: l3.CheckOK})
	}
}

// Sent describes a PDU that is sent.
type Sent struct {
	T    float64
	Slot int
	// From is nil on a downlink, and To, from [Network.Party], is empty on an uplink
	// and for a PDU to all.
	From *Radio
	To   string
	PDU  pdu.PDU
	// Routine marks a PDU that is sent again and again, whatever happens.
	Routine bool
	// Uncoded marks one that is passed as it is, because its coding is unknown.
	Uncoded bool
}

// Log adds a PDU to the chart and to the truth. It keeps nothing of it.
func (p *Path) Log(s Sent) {
	j := p.network.journal
	if j.detail >= l3.PDUs && p.carrier != nil && !p.Channel.failed {
		j.truth(p, &l3.PDU{Header: l3.At(s.T, s.Slot), Name: s.PDU.Name(), Fields: pdu.Describe(s.PDU)})
	}
	if j.onRecord == nil {
		return
	}
	r := station.Record{
		Kind: station.Sent, T: s.T, From: p.Channel.Site.Name, To: s.To, Channel: l3.Some(p.Channel.Number), Slot: s.Slot,
		Name: s.PDU.Name(), Fields: pdu.Describe(s.PDU), Routine: s.Routine, BySite: s.From == nil,
	}
	if s.From != nil {
		r.From, r.To = s.From.Name, p.Channel.Site.Name
	}
	if s.Uncoded {
		r.Text = "not coded for the air"
	}
	j.record(r)
}
