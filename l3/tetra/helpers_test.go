package tetra

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

var bitsOf = tetratest.Bits

func mustEncodeTo(t testing.TB, p pdu.PDU, want fec.Bits) {
	t.Helper()
	if got, err := pdu.Encode(p); err != nil || !slices.Equal(got, want) {
		t.Fatalf("%s encodes to\n%v (%v), not\n%v", p.Name(), got, err, want)
	}
}

// named is a layer 2 PDU of which only the name matters.
type named string

func (n named) Name() string    { return string(n) }
func (named) Layout(*pdu.Codec) {}

// air feeds monitors, one for each carrier, and joins their events.
type air struct {
	t        testing.TB
	detail   l3.Detail
	now      float64
	monitors map[int]*Monitor
	joiner   Joiner
	tracker  *l3.Tracker
	events   []l3.Event
}

func newAir(t testing.TB) *air {
	a := &air{t: t, monitors: map[int]*Monitor{}}
	a.tracker = l3.NewTracker(nil, func(e l3.Event) { a.events = append(a.events, e) })
	return a
}

const (
	mainCarrier    = 1
	trafficCarrier = 2
	frameSeconds   = 4 * 0.085 / 6
)

var testCell = mac.Cell{MCC: 262, MNC: 7, ColourCode: 5}

func (a *air) send(carrier int, msg mac.Message) {
	if a.monitors[carrier] == nil {
		a.monitors[carrier] = NewMonitor(l3.Reporter{Detail: a.detail, Emit: func(e l3.Event) {
			e.Head().Carrier = carrier
			a.joiner.Join(e, a.tracker.Handle)
		}})
	}
	if msg.Cell == (mac.Cell{}) {
		msg.Cell = testCell
	}
	msg.Time = a.now
	a.monitors[carrier].Handle(&msg)
	clear(msg.SDU) // the monitor may keep none of it
}

// to is a downlink message in slot 1, acknowledged as those to one radio are.
func (a *air) to(ssi uint32, elements string) mac.Message {
	return mac.Message{
		MAC: named("MAC-RESOURCE"), LLC: named("BL-DATA"), TDMA: mac.TDMATime{Slot: 1}, SlotMarker: mac.CommonControl,
		Address: mac.Address{Kind: mac.SSI, Value: ssi}, SDU: bitsOf(a.t, elements),
	}
}

func (a *air) toGroup(ssi uint32, elements string) mac.Message {
	msg := a.to(ssi, elements)
	msg.LLC = named("BL-UDATA")
	return msg
}

func (a *air) from(ssi uint32, elements string) mac.Message {
	msg := a.to(ssi, elements)
	msg.Link, msg.TDMA = mac.Uplink, mac.TDMATime{}
	return msg
}

// announce sends SYNC and SYSINFO with the given BS service details.
func (a *air) announce(carrier, la int, services string) {
	a.send(carrier, mac.Message{MAC: &mac.Sync{}, SDU: bitsOf(a.t, "10:262 14:7 10 00 1")})
	a.send(carrier, mac.Message{
		MAC: &mac.SysInfo{
			MainCarrier: 1000, Band: mac.Band{FrequencyBand: 4, Offset: 3},
			Option: mac.ExtendedServicesBroadcast, Services: mac.ExtendedServices{Security: 0b101_00000},
		},
		SDU: bitsOf(a.t, "14:"+strconv.Itoa(la)+" xffff "+services),
	})
}

const (
	clearServices     = "1000 0110 0000"
	encryptedServices = "1000 0110 0010"
)

// use lets frames pass in which a slot announces a marker.
func (a *air) use(carrier, slot int, marker mac.UsageMarker, frames int) {
	for range frames {
		a.now += frameSeconds
		a.send(carrier, mac.Message{
			MAC: &mac.AccessAssign{Header: 2, Field1: uint8(marker)}, TDMA: mac.TDMATime{Slot: slot},
		})
	}
}

// expect takes the events of a kind so far, each as JSON without its header, and
// compares them. It drops all others.
func (a *air) expect(kind string, want ...string) {
	a.t.Helper()
	var got []string
	for _, e := range a.events {
		if e.Kind() != kind {
			continue
		}
		*e.Head() = l3.Header{}
		line, err := l3.AppendJSON(nil, e)
		if err != nil {
			a.t.Fatal(err)
		}
		_, fields, _ := strings.Cut(string(line), `"t":0,`)
		got = append(got, strings.ReplaceAll(strings.TrimSuffix(fields, "}"), `"`, ""))
	}
	a.events = nil
	if !slices.Equal(got, want) {
		a.t.Errorf("%s events:\n%s\nwant:\n%s", kind, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
