package nxdn_test

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/nxdntest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/nxdn"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/phy/fec"
)

var (
	noSite = nxdn.Location{}
	north  = nxdn.Location{Integrator: 1, System: 2, Site: 5}
	south  = nxdn.Location{Integrator: 1, System: 2, Site: 6}
)

// groupLink is from radio 100+n to group n, both of prefix 0 for easy reading.
func groupLink(repeater uint8, n uint16) nxdntest.Link {
	return nxdntest.Link{Repeater: repeater, Source: 100 + n, Destination: n, Type: nxdn.ConferenceCall}
}

func TestCallIsFollowedFromItsHomeRepeater(t *testing.T) {
	first, second := groupLink(1, 11), groupLink(3, 12)
	second.Emergency, second.Encryption = true, nxdn.Encryption{Cipher: 1, KeyID: 4}
	home := nxdntest.NewRepeater(t, 0).Beacon(1, north, south).Until(1).
		Connect(first).Talk(first, 2).Talk(first, 5, second).Talk(first, 2).Release(first)
	other := nxdntest.NewRepeater(t, 0).Until(2).Call(second, 3)
	events := hear(t, home, other)
	const site, next = "Type-D area=0 integrator=1 system=2 site=5", " next{integrator=1 system=2 site=6}"
	expect(t, events, "system",
		"1 "+site, "1 "+site+next, "1 "+site+" ch1@6250"+next, "2 "+site+" ch1@6250 ch3@12500"+next)
	expect(t, events, "activity",
		"1 traffic voice 111>11 group ch1",
		"2 traffic voice 112>12 group ch3 encrypted emergency",
		"2 released >12 group (released)",
		"1 released >11 group (released)")
	if n := networks(events); n[1] != n[2] || !n[1].Known {
		t.Errorf("networks are %v", n)
	}
}

func TestCallOnARepeaterOutsideTheBand(t *testing.T) {
	away := groupLink(7, 12)
	command := &nxdn.Info{Kind: nxdn.RegistrationCommand, ID: 55, ToUnit: true}
	home := nxdntest.NewRepeater(t, 1).Beacon(2, noSite).Announce(away, 10).Single(command, nxdntest.Idle()).Beacon(2, noSite)
	events := hear(t, home)
	expect(t, events, "system", "1 Type-D area=1 ch2@6250")
	expect(t, events, "activity", "1 granted voice >12 group ch7", "1 continued >12 group ch7", "1 released >12 group (repeater idle)")
}

// Neither carrier has said its number, and the home repeater names both calls.
func TestLateEntryOnTwoRepeaters(t *testing.T) {
	first, second := groupLink(1, 11), groupLink(3, 12)
	events := hear(t, nxdntest.NewRepeater(t, 0).Talk(first, 6, second), nxdntest.NewRepeater(t, 0).Talk(second, 6))
	expect(t, events, "activity",
		"1 granted voice >11 group ch1", "2 granted voice >12 group ch3",
		"1 continued >12 group ch3", "2 continued >12 group ch3", "1 continued >11 group ch1",
		"2 traffic voice 112>12 group ch3", "1 traffic voice 111>11 group ch1")
}

func TestLateEntryNeverGivesTheTalkerToAnotherCall(t *testing.T) {
	own := groupLink(4, 11)
	others := []nxdntest.Link{groupLink(1, 12), groupLink(2, 13), groupLink(5, 14), groupLink(6, 15), groupLink(7, 16)}
	for count := range len(others) + 1 {
		for skip := range 8 {
			script := nxdntest.NewRepeater(t, 0).Talk(own, 10, others[:count]...)
			script.Frames = script.Frames[skip:]
			found := false
			for _, e := range hear(t, script) {
				if a, ok := e.(*l3.Activity); ok && a.Source.Known {
					if found = true; summary(a) != "1 traffic voice 111>11 group ch4" {
						t.Fatalf("%d others, from frame %d: %s", count, skip, summary(a))
					}
				}
			}
			// Two or three calls take equal turns, so nothing tells which is here.
			if want := count == 0 || count > 2; found != want {
				t.Errorf("%d others, from frame %d: talker found is %v", count, skip, found)
			}
		}
	}
}

func TestTwoSitesAreKeptApart(t *testing.T) {
	call := groupLink(2, 11)
	events := hear(t,
		nxdntest.NewRepeater(t, 0).Beacon(1, north),
		nxdntest.NewRepeater(t, 0).Beacon(1, south).Until(1.08).Announce(call, 12),
		nxdntest.NewRepeater(t, 0).Until(1).Call(call, 2),
		nxdntest.NewRepeater(t, 1).Until(3).Call(call, 1))
	expect(t, events, "system",
		"1 Type-D area=0 integrator=1 system=2 site=5", "2 Type-D area=0 integrator=1 system=2 site=6",
		"1 Type-D area=0 integrator=1 system=2 site=5 ch1@6250", "2 Type-D area=0 integrator=1 system=2 site=6 ch1@12500",
		"3 Type-D area=0 integrator=1 system=2 site=6 ch1@12500 ch2@18750",
		"4 Type-D area=1 ch2@25000")
	if n := networks(events); n[3] == n[4] {
		t.Errorf("networks are %v", n)
	}
}

func TestRepeatersWithOneNumberAreTwoSites(t *testing.T) {
	events := hear(t,
		nxdntest.NewRepeater(t, 0).Beacon(1, noSite),
		nxdntest.NewRepeater(t, 0).Until(1).Beacon(2, noSite),
		nxdntest.NewRepeater(t, 0).Until(2).Beacon(1, noSite))
	expect(t, events, "system", "1 Type-D area=0 ch1@6250", "2 Type-D area=0 ch1@6250 ch2@12500", "3 Type-D area=0 instance=2 ch1@18750")
}

func TestIndividualCallWithAnAnswerInTheHoldTime(t *testing.T) {
	call := nxdntest.Link{Repeater: 2, Source: 7, Destination: 8, Type: nxdn.IndividualCall}
	answer := call
	answer.Source, answer.Destination = 8, 7
	script := nxdntest.NewRepeater(t, 0).Connect(call).Talk(call, 2).Single(call.GoTo(), call.Message(nxdn.TxRel)).
		Announce(call, 8).Single(call.GoTo(), answer.Message(nxdn.VCall)).Talk(answer, 2).Release(answer)
	expect(t, hear(t, script), "activity", "1 traffic voice 7>8 ch2", "1 traffic voice 7>8 ch2 (released)", "1 traffic voice 8>7 ch2", "1 released 8>7 (released)")
}

func TestUplinkTeachesNoFrequency(t *testing.T) {
	call := groupLink(2, 11)
	script := nxdntest.NewRepeater(t, 0)
	script.Link = mac.RTCH2
	script.Add(mac.SingleShort, mac.Frame{Slow: script.Encode(call.GoTo()), Halves: [2]fec.Bits{script.Encode(call.Message(nxdn.CallReq))}})
	script.Until(0.4).Single(call.GoTo(), call.Message(nxdn.VCall)).Talk(call, 1).Release(call)
	events := hear(t, script)
	expect(t, events, "system", "1 Type-D area=0")
	expect(t, events, "activity", "1 traffic voice 111>11 group ch2 uplink", "1 released >11 group uplink (released)")
}

func TestSignallingOnALinkIsNoCall(t *testing.T) {
	status := groupLink(2, 11)
	request := status.Message(nxdn.StatReq)
	request.Status = 0xE1
	session := nxdntest.Link{Repeater: 2, Source: 7, Destination: 2043, Type: nxdn.SessionCall}
	home := nxdntest.NewRepeater(t, 0).Beacon(1, noSite).Until(1.08).Announce(status, 6).Until(3).Announce(session, 20)
	other := nxdntest.NewRepeater(t, 0).Until(1).Connect(status).Whole(mac.FastControl, status.GoTo(), request).Release(status)

	write := nxdntest.Link{Source: 2043, Destination: 7}.Message(nxdn.DWRHeader)
	write.Packet.First = true
	list := other.Encode(&nxdn.SystemData{Opcode: nxdn.SiteChInfo, Repeaters: []nxdn.Repeater{{Number: 9, Downlink: 464500000}}})
	other.Until(3).Connect(session).
		Whole(mac.FastControl, session.GoTo(), &nxdn.Authentication{Header: nxdn.Header{Type: nxdn.AuthInqReq, TypeD: true}, Parameter: 1}).
		Packet(mac.FACCH3, session.GoTo(), *write, list.Pack(nil), nil).
		Whole(mac.FastControl, session.GoTo(), &nxdn.Registration{
			Header: nxdn.Header{Type: nxdn.RegResp, TypeD: true}, Unit: 7, Group: 11, Cause: 1, Extended: true, HomeRepeater: 1,
		}).Release(session)
	home.Until(6).Announce(groupLink(9, 13), 2)

	events := hear(t, home, other)
	expect(t, events, "message", "2 111>11 group status 225 emergency", "2 2043>7 000a01091bafb52000000000")
	expect(t, events, "registration", "2 register 7 [11] accepted")
	expect(t, events, "activity",
		"2 released >11 group (released)", "2 released 7>2043 (released)", "1 granted voice >13 group ch9 464500000Hz")
	for _, name := range []string{"AUTH_INQ_REQ", "DWR", "SITE_CH_INFO", "CALL_RESP", "INFO4"} {
		if !slices.ContainsFunc(events, func(e l3.Event) bool { return summary(e) == "2 "+name }) {
			t.Errorf("no %s", name)
		}
	}
}
