package sim

import (
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// echoProtocol is the least that exercises the machinery: on DMR's lower layers, a
// site repeats the identity of each radio that it hears.
var echoProtocol = &Protocol{
	Name: "echo", Rate: 48000, HalfWidthHz: 6250, SymbolRate: phy.SymbolRate,
	ReceiveRate: phy.Rate, PassHz: 2500, StopHz: 5700,
	Tick: phy.SlotSeconds, UplinkLag: 2 * phy.SlotSeconds, MaxRadio: 999, MaxGroup: 99, MaxChannel: 9,
	New:  newEcho,
	Busy: Busy{RasterHz: 12500, SpacingHz: 25000, FirstRadio: 1, FirstGroup: 1, Settle: 1, Pace: 1},
}

type ping struct {
	name  string
	radio int64
}

func (p *ping) Name() string { return p.name }

func (p *ping) Layout(c *pdu.Codec) {
	c.Const("head", 16, 0x807B)
	pdu.Uint(c, "radio", 32, &p.radio)
	c.Reserved(32)
}

type echoSite struct {
	*Site
	downlink  *mac.Downlink
	modulator *phy.Modulator
	keying    *Keying
}

type echo struct {
	*Network
	sites   []*echoSite
	waiting map[int64]*station.Request
}

func newEcho(n *Network) Driver {
	e := &echo{Network: n, waiting: map[int64]*station.Request{}}
	for _, site := range n.Sites {
		channel := site.Channels[0]
		s := &echoSite{Site: site, modulator: phy.NewModulator(n.Protocol.Rate), keying: channel.Downlink.Key(0, nil)}
		s.downlink, _ = mac.NewDownlink(1, mac.RateHalf)
		e.sites = append(e.sites, s)
		listen(channel.Uplink, func(id int64) {
			if s.Receives("PING", 1) {
				s.Event(&l3.Registration{Radio: id, Action: l3.Register, Result: l3.Accepted})
				n.Fail(s.downlink.Send(e.message(channel.Downlink, Sent{To: n.Party(id, false), PDU: &ping{"PONG", id}})))
			}
		})
		listen(channel.Downlink, func(id int64) {
			if r := n.Radio(id); r != nil && r.Receives(site, "PONG", 1) {
				e.waiting[id].Succeed()
			}
		})
	}
	return e
}

func listen(p *Path, heard func(id int64)) {
	p.Listen(phy.NewReceiver(mac.NewReceiver(func(*mac.Block) {}, func(m *mac.Message) {
		if m.Kind == mac.CSBK {
			heard(int64(m.Bits[16:48].Uint()))
		}
	}).Burst).IQ)
}

func (e *echo) message(p *Path, sent Sent) *mac.Message {
	sent.T = e.Now()
	p.Log(sent)
	bits, err := pdu.Encode(sent.PDU)
	e.Fail(err)
	return &mac.Message{Kind: mac.CSBK, Slot: 1, Bits: bits}
}

func (e *echo) Verbs() map[string]Verb {
	quiet := func(read func(*Action)) Verb {
		return Verb{Prepare: func(a *Action) func(float64, *station.Request) {
			read(a)
			return atOnce(func() {})
		}}
	}
	return map[string]Verb{
		"on": quiet(func(*Action) {}), "off": quiet(func(*Action) {}), "call": quiet((*Action).ReadCall),
		"text": quiet((*Action).ReadText), "status": quiet(func(a *Action) { a.ReadStatus(9) }),
		"ping": {Prepare: func(a *Action) func(float64, *station.Request) {
			late := 0.0
			a.Settings.Seconds("late", &late, 0, 1)
			return func(now float64, request *station.Request) { e.ping(a.Radio, now-late, request) }
		}},
	}
}

func (e *echo) ping(r *Radio, t float64, request *station.Request) {
	e.waiting[r.ID] = request
	for _, s := range e.sites {
		uplink, modulator := s.Channels[0].Uplink, phy.NewModulator(e.Protocol.Rate)
		encoder := mac.Encoder{Source: phy.Mobile, ColourCode: 1}
		bursts, err := encoder.Encode(e.message(uplink, Sent{From: r, PDU: &ping{"PING", r.ID}}))
		e.Fail(err)
		keying := uplink.Key(t, r)
		for _, burst := range []fec.Bits{bursts[0], nil} {
			keying.Write(modulator.Process(nil, phy.Slot{Burst: burst}))
		}
	}
}

func (e *echo) Tick(now float64) error {
	for _, s := range e.sites {
		for s.keying.Time() < now+e.Protocol.Tick {
			s.keying.Write(s.modulator.Process(nil, s.downlink.Next()))
		}
	}
	return nil
}
