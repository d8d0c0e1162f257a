package mpt1327

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// listener is the monitors of three carriers, with their joiner and tracker.
type listener struct {
	monitors [4]*Monitor
	tracker  *l3.Tracker
	now      float64
	lines    []string
	system   *l3.System
}

func newListener(network Network) *listener {
	l, joiner := new(listener), NewJoiner(network)
	l.tracker = l3.NewTracker(nil, l.note)
	for i := range l.monitors {
		l.monitors[i] = NewMonitor(l3.Reporter{Detail: l3.PDUs, Emit: func(e l3.Event) {
			e.Head().Carrier = i
			joiner.Join(e, l.tracker.Handle)
		}}, network)
	}
	return l
}

func (l *listener) note(e l3.Event) {
	line := func(format string, args ...any) { l.lines = append(l.lines, fmt.Sprintf(format, args...)) }
	switch e := e.(type) {
	case *l3.System:
		l.system = e
	case *l3.Call:
		marks := strings.Repeat(" group", bit(e.Group)) + strings.Repeat(" emergency", bit(e.Emergency))
		line("%d %s %v>%v %s on %d%s %s", e.Number, e.Phase, Address(e.Source.Value), Address(e.Target.Value), e.Service, e.Channel.Value, marks, e.Cause)
	case *l3.Registration:
		line("%v %s %s", Address(e.Radio), e.Result, e.Cause)
	case *l3.Message:
		line("status %d text %q %v", e.Status.Value, e.Text, e.Details)
	}
}

func (l *listener) hear(carrier int, sync phy.Sync, link mac.Link, messages ...pdu.PDU) {
	for _, p := range messages {
		l.now += 0.1
		l.monitors[carrier].Handle(mac.Message{Time: l.now, Sync: sync, Link: link, Bits: must(pdu.Encode(p))})
	}
}

func (l *listener) control(carrier int, messages ...pdu.PDU) {
	system := &SystemCodeword{Sync: phy.Control, System: 0x5109}
	l.hear(carrier, phy.Control, out, system, system)
	l.hear(carrier, phy.Control, out, messages...)
}

func (l *listener) traffic(carrier int, messages ...pdu.PDU) {
	l.hear(carrier, phy.Traffic, out, messages...)
}

func (l *listener) want(t *testing.T, lines ...string) {
	t.Helper()
	l.tracker.Close(l.now)
	for i := range l.lines {
		l.lines[i] = strings.TrimSpace(l.lines[i])
	}
	if got, want := strings.Join(l.lines, "\n"), strings.Join(lines, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func goTo(called, caller Ident, channel int) *GTC {
	return &GTC{Parties: Parties{1, called, caller}, Channel: channel}
}

func maint(talker Ident, operation Operation) *MAINT {
	return &MAINT{Address: NewAddress(1, talker), Channel: 7, Operation: operation}
}

func TestMonitorFollowsCalls(t *testing.T) {
	clear7 := &CLEAR{Channel: 7}
	for name, c := range map[string]struct {
		play func(*listener)
		want []string
	}{
		"both talk, then the same two again": {func(l *listener) {
			l.control(1, &AHY{Parties: Parties{1, 20, 10}, Emergency: true}, goTo(20, 10, 7), goTo(20, 10, 7))
			l.traffic(2, maint(10, PresselOn), maint(20, PresselOn), maint(10, Disconnect), clear7, clear7)
			l.control(1, goTo(20, 10, 7))
			l.traffic(2, clear7)
		}, []string{"1 start 1/10>1/20 voice on 7 emergency", "1 update 1/20>1/10 voice on 7 emergency",
			"1 end 1/20>1/10 voice on 7 emergency disconnect", "2 start 1/10>1/20 voice on 7", "2 end 1/10>1/20 voice on 7 clear"}},
		"a third talker shows a group": {func(l *listener) {
			l.control(1, goTo(900, 10, 7))
			l.traffic(2, maint(11, PresselOn), clear7)
		}, []string{"1 start 1/10>1/900 voice on 7", "1 update 1/11>1/900 voice on 7 group", "1 end 1/11>1/900 voice on 7 group clear"}},
		"the halves of an interprefix call": {func(l *listener) {
			l.control(1, goTo(IPFIXI, 10, 7), &GTC{Parties: Parties{2, 20, IPFIXI}, Channel: 7})
		}, []string{"1 start 1/10>DUMMYI voice on 7", "1 update 1/10>2/20 voice on 7", "1 end 1/10>2/20 voice on 7 end of input"}},
		"a channel is granted again out of earshot": {func(l *listener) {
			l.control(1, goTo(20, 10, 7), &GTC{Parties: Parties{1, 40, 30}, Channel: 7, Data: true})
			l.now += 100
		}, []string{"1 start 1/10>1/20 voice on 7", "1 end 1/10>1/20 voice on 7 reassigned",
			"2 start 1/30>1/40 data on 7", "2 end 1/30>1/40 data on 7 timeout"}},
		"late entry, and a replacement channel": {func(l *listener) {
			l.traffic(2, maint(10, Periodic), goTo(20, 10, 8))
			l.traffic(3, &CLEAR{Channel: 8})
		}, []string{"1 start 1/10>DUMMYI voice on 7", "1 update 1/10>1/20 voice on 8", "1 end 1/10>1/20 voice on 8 clear"}},
		"the control channel becomes the traffic channel": {func(l *listener) {
			l.control(1, goTo(20, 10, 7), &MOVE{Control: 8})
			l.traffic(1, maint(10, PresselOn))
			l.control(2, goTo(20, 10, 7), goTo(40, 30, 9))
			l.traffic(1, clear7)
		}, []string{"1 start 1/10>1/20 voice on 7", "2 start 1/30>1/40 voice on 9", "1 end 1/10>1/20 voice on 7 clear",
			"2 end 1/30>1/40 voice on 9 end of input"}},
		"no channel and no call": {func(l *listener) {
			l.control(1, goTo(20, 10, 0))
			l.traffic(2, clear7, maint(10, Disconnect))
		}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			l := newListener(Network{})
			c.play(l)
			l.want(t, c.want...)
		})
	}
}

func TestMonitorDescribesASite(t *testing.T) {
	l := newListener(Network{Plan: must(ParsePlan("band3"))})
	if l.hear(1, phy.Control, out, &SystemCodeword{Sync: phy.Control, System: 1}); l.system != nil {
		t.Error("one codeword made a system")
	}
	l.control(1, &Aloha{Kind: ALHF, Channel4: 6},
		&BCAST{Topic: AdjacentSite, System: 0x5111, Channel: 3, Site: 1}, &BCAST{Topic: VoteNow, System: 0x5111, Channel: 1, Site: 1},
		&BCAST{Topic: AnnounceControl, System: 0x5109, Channel: 5}, &BCAST{Topic: WithdrawControl, System: 0x5109, Channel: 5},
		&BCAST{Topic: CallMaintenance, System: 0x5109, Maintenance: MaintenanceParameters{Interval: 4, Limit: 1}}, &MOVE{Control: 513})
	const want = `"id":{"sys":20745},"variant":"MPT 1327","neighbours":[{"id":{"sys":20753,"adjsite":1},"channel":1,"freq_hz":201212500}],` +
		`"channels":[{"channel":5,"freq_hz":201262500,"origin":"announced"},{"channel":513,"freq_hz":177212500,"origin":"announced"}],` +
		`"details":{"net":1,"ndd":33,"lab":1,"categories":"ABCD",` +
		`"chan4":6,"control_channels":[513],"fall_back":true,"moved_to":513,"pressel_on":true,"periodic_s":4,"call_limit_s":300}}`
	if got := string(must(l3.AppendJSON(nil, l.system))); !strings.HasSuffix(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestMonitorReportsEachTransactionOnce(t *testing.T) {
	l := newListener(Network{Fleets: must(ParseFleets([]string{"201-2005-39"}))})
	accepted, status := &Ack{Parties: Parties{1, REGI, 10}}, &AHYQ{Parties: Parties{2, 20, IPFIXI}, Status: 5, Sender: NewAddress(1, 11)}
	l.hear(2, phy.Control, in, &RQR{Address: NewAddress(1, 10)}, &RQQ{Parties: Parties{3, TSCI, 4}, Status: 31}, &RQQ{Parties: Parties{3, 5, 4}, Status: 31})
	l.control(1, accepted, accepted, &Ack{Kind: ACKX, Parties: Parties{1, REGI, 11}}, status, status)
	text := strings.Repeat("0123456789", 6)
	h := must(must(NewText(ASCII, text)).Segments(NewAddress(2, 20), NewAddress(2, 21)))
	l.control(1, h[0], h[2], h[0], h[1], h[1], h[2], h[2])
	l.want(t, "1/10 requested", `status 31 text "" source_address=3/4 target_address=3/5 meaning="cancel call-back"`, "1/10 accepted", "1/11 refused denied",
		`status 5 text "" source_address=1/11 source_number="201 2005 21" target_address=2/20`,
		`status 0 text "`+text+`" source_address=2/21 target_address=2/20 format=ascii`)
}

func TestMonitorTakesAnyCodewords(t *testing.T) {
	l, rng := newListener(Network{}), rand.New(rand.NewPCG(2, 1327))
	for range 20_000 {
		bits := fec.Bits{}.AppendUint(rng.Uint64()&^(uint64(rng.IntN(8))<<23)|1<<47, mac.InfoBits)
		for range rng.IntN(5) {
			bits = bits.AppendUint(rng.Uint64()>>17, mac.InfoBits)
		}
		l.now += 0.1
		sync := []phy.Sync{phy.Control, phy.Traffic}[rng.IntN(2)]
		l.monitors[rng.IntN(4)].Handle(mac.Message{Time: l.now, Sync: sync, Link: mac.Link(rng.IntN(2)), Bits: bits})
	}
	l.tracker.Close(l.now)
	story := strings.Join(l.lines, "\n")
	if starts, ends := strings.Count(story, " start "), strings.Count(story, " end ")-strings.Count(story, " end of input"); starts == 0 || starts != ends {
		t.Errorf("%d calls started and %d ended", starts, ends)
	}
}
