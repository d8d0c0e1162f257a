package nxdn_test

import (
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/nxdntest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/nxdn"
)

func message(kind nxdn.Type, source, group uint16) *nxdn.CallControl {
	return &nxdn.CallControl{Header: nxdn.Header{Type: kind}, CallType: nxdn.ConferenceCall, Source: source, Destination: group}
}

func unhex(t *testing.T, digits string) []byte {
	t.Helper()
	data, err := hex.DecodeString(digits)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func conventional(t *testing.T) *nxdntest.Script {
	return nxdntest.New(t, phy.Rate4800, mac.RDCH|mac.Outbound, 1)
}

func controlChannel(t *testing.T) *nxdntest.Script {
	return nxdntest.New(t, phy.Rate9600, mac.RCCH|mac.Outbound, 3)
}

var (
	here  = nxdn.Location{Category: 1, System: 1190, Site: 3}
	there = nxdn.Location{Category: 1, System: 1190, Site: 4}
)

const typeCSite = "1 Type-C ran=3 category=local system=1190 site=3"

func TestConventionalCallWithAnAlias(t *testing.T) {
	script := conventional(t).Single(nxdntest.Idle(), message(nxdn.VCall, 901, 0))
	// As a real repeater sent them.
	for _, segment := range []string{"82044400000000", "82041452455045", "82042441544552", "82043400000000"} {
		script.Superframe(&nxdn.Plain{Header: nxdn.Header{Type: nxdn.PropForm}, Code: 0x68, Data: fec.Unpack(unhex(t, segment))})
	}
	script.Single(nxdntest.Idle(), message(nxdn.TxRel, 901, 0))
	secret := message(nxdn.VCall, 902, 0)
	secret.Encryption.Cipher, script.RAN = 3, 2
	events := hear(t, script.Superframe(secret), conventional(t).Until(3).Superframe(message(nxdn.VCall, 5, 0)))
	expect(t, events, "system", "1 conventional ran=1", "1 conventional ran=2", "2 conventional ran=1")
	expect(t, events, "activity",
		"1 traffic voice 901>0 group", "1 continued voice 901>0 group", "1 continued voice 901>0 group REPEATER",
		"1 released >0 group (released)", "1 traffic voice 902>0 group encrypted", "2 traffic voice 5>0 group")
	if n := networks(events); n[1] == n[2] {
		t.Errorf("two conventional channels share network %v", n[1])
	}
}

func TestTypeCCallFromAssignmentToDisconnect(t *testing.T) {
	assignment, duplicate := message(nxdn.VCallAssgn, 7, 20), message(nxdn.VCallAssgnDup, 7, 20)
	assignment.Channel.Number, duplicate.Channel.Number = 101, 101
	site := &nxdn.Broadcast{Header: nxdn.Header{Type: nxdn.SiteInfo}, Location: here}
	adjacent := &nxdn.Broadcast{Header: nxdn.Header{Type: nxdn.AdjSiteInfo}, Neighbours: []nxdn.Neighbour{{Location: there, Number: 1, Control: nxdn.Channel{Number: 9}}}}
	control := controlChannel(t).Control(site).Control(adjacent).Control(assignment).Control(duplicate).Control(site).Control(adjacent)
	disconnect := message(nxdn.Disc, 7, 20)
	disconnect.Cause = 0x20
	control.Control(message(nxdn.Disc, 0xFFF0, 20)) // to radio 20, not group 20
	traffic := nxdntest.New(t, phy.Rate9600, mac.RTCH|mac.Outbound, 3).Until(0.3).
		Superframe(message(nxdn.VCall, 8, 20)).Single(nxdntest.Idle(), message(nxdn.TxRel, 8, 20)).Single(nxdntest.Idle(), disconnect)
	events := hear(t, control, traffic)
	expect(t, events, "system", typeCSite, typeCSite+" next{category=local system=1190 site=4 ch9}", "2 Type-C ran=3")
	expect(t, events, "activity",
		"1 granted voice 7>20 group ch101", "2 traffic voice 8>20 group",
		"2 continued >20 group (released)", "2 released >20 group (controller's timer)")
	if n := networks(events); n[1] != n[2] {
		t.Errorf("networks are %v", n)
	}
}

func TestDirectFrequencyAssignment(t *testing.T) {
	direct := func(kind nxdn.Type) nxdn.Header { return nxdn.Header{Type: kind, Direct: true} }
	channel := nxdn.Channel{Number: 41000, Inbound: 45000, HasInbound: true}
	assignment := message(nxdn.DCallAssgn, 7, 20)
	assignment.Direct, assignment.Channel = true, channel
	adjacent := &nxdn.Broadcast{Header: direct(nxdn.AdjSiteInfo), Neighbours: []nxdn.Neighbour{{Location: there, Control: nxdn.Channel{Number: 42000}}}}
	events := hear(t, controlChannel(t).Control(assignment).Control(adjacent).
		Control(&nxdn.Broadcast{Header: direct(nxdn.SiteInfo), Location: here, Access: nxdn.ChannelAccess{Direct: true, Step: 2, Base: 3}}).
		Control(assignment).Control(adjacent).
		Control(&nxdn.Broadcast{Header: direct(nxdn.CCHInfo), Location: here, Change: nxdn.ControlChange{FirstValid: true}, Control: [2]nxdn.Channel{channel}}))
	const next = " next{category=local system=1190 site=4 ch42000=452500000}"
	expect(t, events, "activity", "1 granted data 7>20 group ch41000", "1 granted data 7>20 group ch41000 451250000Hz")
	expect(t, events, "system", "1 Type-C ran=3", typeCSite, typeCSite+next, typeCSite+" ch41000=451250000"+next)
}

func TestRegistrationsAreReportedOnce(t *testing.T) {
	registration := func(kind nxdn.Type, cause nxdn.Cause) pdu.PDU {
		return &nxdn.Registration{Header: nxdn.Header{Type: kind}, Home: here, Unit: 7, Group: 20, Cause: cause}
	}
	down := controlChannel(t).Until(1).Control(registration(nxdn.RegResp, 1)).Control(registration(nxdn.RegResp, 1)).
		Control(registration(nxdn.RegResp, 5)).Control(registration(nxdn.GrpRegResp, 8)).Control(registration(nxdn.RegCResp, 1)).
		Control(registration(nxdn.RegComm, 0)).Until(10).Control(registration(nxdn.RegResp, 1))
	up := nxdntest.New(t, phy.Rate9600, mac.RCCH, 3).Control(registration(nxdn.RegReq, 0))
	expect(t, hear(t, down, up), "registration",
		"2 register 7 [20] requested", "1 register 7 [20] accepted", "1 register 7 [] accepted group refused",
		"1 attach 7 [20] refused refused", "1 deregister 7 [] accepted", "1 register 7 [20] accepted")
}

func TestStatusAndRemoteControl(t *testing.T) {
	status, stun := message(nxdn.StatReq, 7, 20), message(nxdn.RemConReq, 1, 7)
	status.Status, stun.ToUnit = 12, true
	events := hear(t, controlChannel(t).Control(status).Control(status).Control(message(nxdn.StatInqResp, 8, 7)).Control(stun))
	expect(t, events, "message", "1 7>20 group status 12", "1 1>7 command=stun")
	expect(t, events, "activity")
}

func packetHeader(kind nxdn.Type, source uint16, packet nxdn.PacketInfo) nxdn.CallControl {
	header := message(kind, source, 20)
	header.Packet = packet
	return *header
}

func TestShortDataOnEachChannel(t *testing.T) {
	header := packetHeader(nxdn.SDCallHeader, 7, nxdn.PacketInfo{First: true})
	secret := header
	secret.Encryption.Cipher = 1
	// 35° 39.5148′ N, 139° 44.7260′ W, in the layout of sdrtrunk, reversed.
	position := unhex(t, "fffc00000000000000000000000000000000000000"+"367838b9"+"0dd32838"+"000000000000000000")
	slices.Reverse(position)
	events := hear(t,
		controlChannel(t).Packet(mac.CAC, nil, header, []byte("over the control channel"), nil),
		conventional(t).Until(1).Packet(mac.FACCH1, nxdntest.Idle(), header, []byte{1, 2, 0xFF}, nil).
			Packet(mac.FACCH1, nxdntest.Idle(), secret, []byte("hi"), nil).Packet(mac.FACCH1, nxdntest.Idle(), header, position, nil))
	expect(t, events, "message",
		"1 7>20 group over the control channel", "2 7>20 group 0102ff", "2 7>20 group 6869 encrypted", "2 35.6586,-139.7454")
}

func TestFragmentsAndRetries(t *testing.T) {
	const head, tail = "A message in two packets, of which the first needs a retry", " and the second is sent twice."
	first := nxdn.PacketInfo{Confirmed: true, First: true, Remaining: 1}
	retry, last := first, nxdn.PacketInfo{Confirmed: true}
	retry.SelectiveRetry = true
	script := conventional(t)
	send := func(source uint16, packet nxdn.PacketInfo, text string, keep func(int) bool) {
		script.Packet(mac.UDCH, nxdntest.Idle(), packetHeader(nxdn.DCallHeader, source, packet), []byte(text), keep)
	}
	send(7, first, head, func(block int) bool { return block != 2 })
	script.Until(2)
	send(7, retry, head, func(block int) bool { return block == 2 })
	send(7, last, tail, nil)
	script.Until(7)
	send(7, last, tail, nil)
	send(8, last, "end", nil)
	send(9, nxdn.PacketInfo{First: true, Circular: true, Remaining: 511}, "on", nil)
	expect(t, hear(t, script), "message", "1 7>20 group "+head+tail, "1 8>20 group 656e64 fragment=0", "1 9>20 group 6f6e fragment=511")
}

func TestBlocksOfALostHeaderGoToNobodyElse(t *testing.T) {
	packet := nxdn.PacketInfo{First: true}
	script := conventional(t).Packet(mac.UDCH, nxdntest.Idle(), packetHeader(nxdn.DCallHeader, 7, packet), []byte("the first radio's words"), func(block int) bool { return block == 0 })
	lost := len(script.Frames)
	script.Packet(mac.UDCH, nxdntest.Idle(), packetHeader(nxdn.DCallHeader, 8, packet), []byte("the other radio's words"), nil)
	script.Frames[lost] = nil
	expect(t, hear(t, script), "message")
}

// Two errors at full weight are corrected, but leave a short block in doubt.
func TestOneDoubtfulBlockMakesNoEvent(t *testing.T) {
	damage := func(f *phy.Frame) { f.Body[19], f.Body[47] = -f.Body[19], -f.Body[47] }
	options := &nxdn.Info{Kind: nxdn.CallOptions, Repeater: 1}
	repeater := func(goTos ...uint16) *nxdntest.Script {
		script := nxdntest.NewRepeater(t, 0)
		for _, group := range goTos {
			script.Add(mac.Voice, mac.Frame{Slow: script.Encode(groupLink(2, group).GoTo())})
		}
		return script.Add(mac.Voice, mac.Frame{Slow: script.Encode(options)})
	}
	if events := hearDamaged(t, damage, repeater(11, 12, 13), conventional(t).Superframe(message(nxdn.VCall, 7, 20))); len(events) != 0 {
		t.Errorf("got %s, and %d more", summary(events[0]), len(events)-1)
	}
	expect(t, hearDamaged(t, damage, repeater(11, 12, 11)), "activity", "1 granted voice >11 group ch2")
}

// Few enough bits are set that parties, packets and repeaters often agree.
func TestAnyMessagesGiveEventsThatCanBeWritten(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(count int) (bits fec.Bits) {
		bits = bits.AppendUint(rng.Uint64(), 8)
		for sparseness := 2 << rng.IntN(5); len(bits) < count; {
			bits = append(bits, uint8(max(0, 1-rng.IntN(sparseness))))
		}
		return bits
	}
	scripts := []*nxdntest.Script{controlChannel(t), conventional(t), nxdntest.NewRepeater(t, 0), nxdntest.NewRepeater(t, 0), nxdntest.NewRepeater(t, 0)}
	for range 1500 {
		scripts[0].Add(mac.NormalControl, mac.Frame{Structure: uint8(rng.IntN(4)), Whole: random(144)})
		for _, script := range scripts[1:] {
			frame := mac.Frame{Slow: random(18), Whole: random(160), Halves: [2]fec.Bits{random(80), random(80)}}
			if script.TypeD {
				frame.Slow = random(25)
			}
			script.Add([]mac.LICH{mac.Single, mac.UserData, mac.FirstStolen}[rng.IntN(3)], frame)
		}
	}
	kinds := map[string]int{}
	for _, e := range hear(t, scripts...) {
		if _, err := l3.AppendJSON(nil, e); err != nil {
			t.Fatal(err)
		}
		kinds[e.Kind()]++
	}
	if len(kinds) != 5 || kinds["repeater"] != 0 {
		t.Errorf("kinds of event: %v", kinds)
	}
}
