package tetra

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

const (
	group, caller, callee = 500, 101, 102
	marker                = mac.UsageMarker(20)

	groupSetup      = "010 00111 14:6 4:3 0 0 000 0 01 00 11 0 4:0 1 0 0 1 01 24:101 0"
	individualSetup = "010 00111 14:6 4:3 1 0 000 0 00 00 11 0 4:0 1 0 0 1 01 24:101 0"
	connect         = "010 00010 14:6 4:3 0 0 00 0 0 0"
	ceased          = "010 01001 14:6 0 0"
	release         = "010 00110 14:6 5:13 0"
)

func talking(ssi int) string { return fmt.Sprintf("010 01011 14:6 11 0 0 0 1 0 1 01 24:%d 0", ssi) }

// allocating sends the addressee to a slot of carrier 1001.
func allocating(msg mac.Message, slot int) mac.Message {
	msg.Allocation = &mac.ChannelAllocation{Timeslots: 1 << 4 >> slot & 15, Carrier: 1001}
	msg.AllocationHz, msg.UsageMarker = 425_037_500, marker
	return msg
}

// stolen puts a message in the traffic of slot 2.
func stolen(msg mac.Message) mac.Message {
	msg.TDMA.Slot, msg.SlotMarker, msg.Stolen = 2, marker, true
	return msg
}

func newCell(t *testing.T, services string) *air {
	a := newAir(t)
	a.announce(mainCarrier, 9, services)
	a.announce(trafficCarrier, 9, services)
	return a
}

// expectCalls ends the input and compares all call events.
func (a *air) expectCalls(want ...string) {
	a.t.Helper()
	for _, carrier := range []int{mainCarrier, trafficCarrier} {
		a.monitors[carrier].Flush()
	}
	a.tracker.Close(a.now)
	show := func(party l3.Optional[int64]) string {
		if !party.Known {
			return "?"
		}
		return fmt.Sprint(party.Value)
	}
	var got []string
	for _, e := range a.events {
		c, ok := e.(*l3.Call)
		if !ok {
			continue
		}
		line := fmt.Sprintf("%d %s %s>%s", c.Number, c.Phase, show(c.Source), show(c.Target))
		for _, word := range []struct {
			text    string
			applies bool
		}{
			{"group", c.Group}, {"data", c.Service == l3.Data}, {"encrypted", c.Encrypted}, {"emergency", c.Emergency},
			{fmt.Sprintf("%d/%d", c.Channel.Value, c.ChannelSlot), c.ChannelSlot != 0}, {"(" + c.Cause + ")", c.Cause != ""},
		} {
			if word.applies {
				line += " " + word.text
			}
		}
		got = append(got, line)
	}
	if !slices.Equal(got, want) {
		a.t.Errorf("calls:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestGroupCallWithTalkerChanges(t *testing.T) {
	for _, traffic := range []int{mainCarrier, trafficCarrier} {
		a := newCell(t, clearServices)
		a.send(mainCarrier, a.to(caller, "010 00001 14:6 3:6 0 0 0"))
		for range 3 {
			a.send(mainCarrier, allocating(a.to(caller, connect), 2))
			a.send(mainCarrier, allocating(a.toGroup(group, groupSetup), 2))
		}
		a.use(traffic, 2, marker, 400)
		a.send(traffic, stolen(a.toGroup(group, ceased)))
		a.use(traffic, 2, mac.AssignedControl, 400)
		a.send(traffic, stolen(a.to(103, "010 01011 14:6 10 0 0 0 0"))) // queued
		a.send(traffic, stolen(a.to(callee, "010 01011 14:6 00 0 0 0 0")))
		a.send(traffic, stolen(a.toGroup(group, talking(callee))))
		a.send(mainCarrier, allocating(a.toGroup(group, groupSetup), 2))
		a.use(traffic, 2, marker, 20)
		a.send(traffic, stolen(a.toGroup(group, talking(103))))
		a.send(traffic, allocating(stolen(a.toGroup(group, talking(caller))), 2))
		for range 3 {
			a.send(traffic, allocating(stolen(a.toGroup(group, release)), 1))
			a.use(traffic, 2, marker, 6)
		}
		a.use(traffic, 2, mac.Unallocated, 20)
		a.expectCalls(
			"1 start 101>500 group 1001/2", "1 update 102>500 group 1001/2", "1 update 103>500 group 1001/2",
			"1 update 101>500 group 1001/2", "1 end 101>500 group 1001/2 (timer expired)")
	}
}

func TestRepeatsOfSetupAreOneCall(t *testing.T) {
	a := newCell(t, clearServices)
	for range 20 {
		a.send(mainCarrier, allocating(a.toGroup(group, groupSetup), 2))
		a.now += 5
	}
	// This network names whoever talks.
	a.send(mainCarrier, allocating(a.toGroup(group, strings.Replace(groupSetup, "24:101", "24:102", 1)), 2))
	a.now += 60
	a.expectCalls("1 start 101>500 group 1001/2", "1 update 102>500 group 1001/2", "1 end 102>500 group 1001/2 (timeout)")
}

func TestOnlySetupAndFloorStartCalls(t *testing.T) {
	a := newCell(t, clearServices)
	for _, elements := range []string{
		release, "010 00100 14:6 5:1 0", ceased, "010 00001 14:6 3:6 0 0 0", "010 00101 14:6 0 0 0",
		"010 01011 14:6 01 0 0 0 0", strings.Replace(groupSetup, "14:6", "14:0", 1),
	} {
		a.send(mainCarrier, allocating(a.toGroup(group, elements), 2))
	}
	a.send(trafficCarrier, a.from(caller, "010 01010 14:6 00 0 0 0"))
	a.expectCalls()
}

func TestIndividualCall(t *testing.T) {
	a := newCell(t, clearServices)
	a.send(mainCarrier, a.to(callee, individualSetup))
	a.send(mainCarrier, a.to(caller, "010 00000 14:6 3:6 1 0 0 0"))
	a.now += 40
	a.send(mainCarrier, allocating(a.to(caller, connect), 2))
	a.send(mainCarrier, allocating(a.to(callee, "010 00011 14:6 4:3 11 0 0"), 2))
	a.use(trafficCarrier, 2, marker, 20)
	// Single radios are also addressed without acknowledgement.
	a.send(trafficCarrier, stolen(a.toGroup(caller, ceased)))
	a.send(trafficCarrier, stolen(a.toGroup(caller, talking(callee))))
	a.send(trafficCarrier, stolen(a.to(callee, "010 01011 14:6 00 0 0 0 0")))
	a.send(trafficCarrier, stolen(a.to(caller, "010 00110 14:6 5:1 0")))
	a.send(trafficCarrier, stolen(a.to(callee, "010 00110 14:6 5:1 0")))
	a.expectCalls("1 start 101>102", "1 update 101>102 1001/2", "1 update 102>101 1001/2",
		"1 end 102>101 1001/2 (user requested)")
}

func TestCallToAnotherCellHasNoTarget(t *testing.T) {
	a := newCell(t, clearServices)
	a.send(mainCarrier, allocating(a.to(caller, connect), 2))
	a.use(mainCarrier, 2, marker, 40)
	a.use(mainCarrier, 2, mac.Unallocated, 200)
	a.expectCalls("1 start 101>? 1001/2", "1 end 101>? 1001/2 (channel released)")

	a = newCell(t, clearServices)
	a.send(mainCarrier, allocating(a.to(caller, connect), 2))
	a.expectCalls("1 start 101>? 1001/2", "1 end 101>? 1001/2 (end of input)")
}

func TestServiceOfACall(t *testing.T) {
	a := newCell(t, clearServices)
	a.send(mainCarrier, a.toGroup(group, "010 00111 14:6 4:3 0 0 010 1 01 00 11 0 4:15 0"))
	a.expectCalls("1 start ?>500 group data encrypted emergency",
		"1 end ?>500 group data encrypted emergency (end of input)")
}

func TestMemberLeavesAndIdentifierChanges(t *testing.T) {
	a := newCell(t, clearServices)
	a.send(mainCarrier, a.toGroup(group, groupSetup))
	a.send(mainCarrier, a.to(callee, "010 00110 14:6 5:1 0"))
	a.send(mainCarrier, a.toGroup(group, "010 00101 14:6 0 0 1 1 14:7 000000000 0"))
	a.send(mainCarrier, a.toGroup(group, "010 00110 14:7 5:14 0"))
	a.expectCalls("1 start 101>500 group", "1 end 101>500 group (network requested)")
}

func TestCallRestoredFromAnotherCell(t *testing.T) {
	a := newCell(t, clearServices)
	a.send(mainCarrier, allocating(a.to(caller, "101 100 0 01110 14:6 00 0 0 0"), 2))
	a.expectCalls("1 start 101>? 1001/2", "1 end 101>? 1001/2 (end of input)")
}

func TestCallJoinedLateIsNamedLater(t *testing.T) {
	for name, c := range map[string]struct {
		carrier int
		message func(*air) mac.Message
		named   string
	}{
		"by late entry": {mainCarrier, func(a *air) mac.Message { return allocating(a.toGroup(group, groupSetup), 2) },
			"101>500 group 1001/2"},
		"by its pause": {trafficCarrier, func(a *air) mac.Message { return stolen(a.toGroup(group, ceased)) },
			"?>500 group 0/2"},
		"by its talker": {trafficCarrier, func(a *air) mac.Message { return stolen(a.toGroup(group, talking(callee))) },
			"102>500 group 0/2"},
	} {
		t.Run(name, func(t *testing.T) {
			a := newCell(t, clearServices)
			a.use(trafficCarrier, 2, marker, 40)
			a.send(c.carrier, c.message(a))
			a.use(trafficCarrier, 2, marker, 40)
			a.send(trafficCarrier, stolen(a.toGroup(group, release)))
			a.expectCalls("1 start ?>? 0/2", "1 update "+c.named, "1 end "+c.named+" (timer expired)")
		})
	}
}

func TestEncryptedCellShowsItsActivity(t *testing.T) {
	a := newCell(t, encryptedServices)
	a.use(trafficCarrier, 3, marker, 20)
	a.use(trafficCarrier, 3, mac.AssignedControl, 200)
	a.use(trafficCarrier, 3, marker, 20)
	a.use(trafficCarrier, 3, marker+1, 20)
	a.use(trafficCarrier, 3, mac.Unallocated, 20)
	a.expectCalls("1 start ?>? encrypted 0/3", "1 end ?>? encrypted 0/3 (channel released)",
		"2 start ?>? encrypted 0/3", "2 end ?>? encrypted 0/3 (channel released)")
}

func TestClearAndEncryptedCallsShareACell(t *testing.T) {
	a := newCell(t, encryptedServices)
	a.send(mainCarrier, allocating(a.toGroup(group, groupSetup), 3))
	a.use(mainCarrier, 3, marker, 20)
	a.use(mainCarrier, 2, marker+1, 5)
	hidden := stolen(a.to(12345, ""))
	hidden.Encrypted = true
	a.send(mainCarrier, hidden)
	a.use(mainCarrier, 2, marker+1, 20)
	a.expectCalls("1 start 101>500 group 1001/3", "2 start ?>? encrypted 0/2",
		"1 end 101>500 group 1001/3 (end of input)", "2 end ?>? encrypted 0/2 (end of input)")
}

func TestStrayMarkersAreNoCall(t *testing.T) {
	a := newCell(t, encryptedServices)
	for stray := range mac.UsageMarker(64) {
		a.use(mainCarrier, 2, stray, steadyFrames-1)
		a.use(mainCarrier, 2, mac.Unallocated, 1)
	}
	a.expectCalls()
}

func TestMultiSlotCallIsOne(t *testing.T) {
	a := newCell(t, encryptedServices)
	for range 20 {
		a.use(mainCarrier, 2, marker, 1)
		a.use(mainCarrier, 3, marker, 1)
	}
	a.expectCalls("1 start ?>? encrypted 0/2", "1 end ?>? encrypted 0/2 (end of input)")
}

func TestCellsDoNotShareCallIdentifiers(t *testing.T) {
	a := newAir(t)
	a.announce(mainCarrier, 9, clearServices)
	a.send(trafficCarrier, mac.Message{MAC: &mac.Sync{}, SDU: bitsOf(t, "29:0")})
	a.send(trafficCarrier, mac.Message{MAC: &mac.SysInfo{MainCarrier: 1200}, SDU: bitsOf(t, "42:0")})
	a.send(mainCarrier, a.toGroup(group, groupSetup))
	a.send(trafficCarrier, a.toGroup(group+1, release))
	a.expectCalls("1 start 101>500 group", "1 end 101>500 group (end of input)")
}

func TestDuplexCallHasNoTalker(t *testing.T) {
	a := newCell(t, clearServices)
	a.send(mainCarrier, a.to(callee, "010 00111 14:6 4:3 1 1 8:0 00 0 4:0 1 0 0 1 01 24:101 1 0010 11:8 x12 0"))
	a.send(mainCarrier, a.to(caller, "010 00010 14:6 4:3 1 1 00 0 0 0"))
	a.send(mainCarrier, a.to(callee, "010 00011 14:6 4:3 00 0 0"))
	a.send(mainCarrier, a.to(callee, "010 00101 14:6 0 0 1 0000 1 1 010 0 00 00 00000 0")) // to data
	a.expectCalls("1 start 101>102", "1 update 101>102 data", "1 end 101>102 data (end of input)")
	const details = "call_identifier=6 priority=0 type=point-to-point duplex=true external_number=12"
	if got := a.events[len(a.events)-1].(*l3.Call).Details.String(); got != details {
		t.Errorf("details: %s", got)
	}
}

func TestCarriersMayUseTheSameMarker(t *testing.T) {
	a := newCell(t, clearServices)
	a.send(mainCarrier, allocating(a.toGroup(group, groupSetup), 2))
	a.use(trafficCarrier, 2, marker, 20)
	second := allocating(a.toGroup(group+1, strings.Replace(groupSetup, "14:6", "14:7", 1)), 2)
	second.Allocation.Carrier = 1000
	a.send(mainCarrier, second)
	for range 200 {
		a.use(mainCarrier, 2, marker, 1)
		a.use(trafficCarrier, 2, marker, 1)
	}
	a.expectCalls("1 start 101>500 group 1001/2", "2 start 101>501 group 1000/2",
		"1 end 101>500 group 1001/2 (end of input)", "2 end 101>501 group 1000/2 (end of input)")
}
