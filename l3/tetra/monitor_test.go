package tetra

import (
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// cellEvent is the event of the test cell, with the given text after its variant.
func cellEvent(la, middle, details string) string {
	return "id:{mcc:262,mnc:7,colour_code:5,la:" + la + "},variant:V+D," + middle +
		"channels:[{channel:1000,freq_hz:425012500,origin:announced}]," +
		"details:{main_carrier:1000,services:[registration,system_wide_services,voice" + details + "}"
}

func TestCellIsReportedOnceAndOnChange(t *testing.T) {
	a := newAir(t)
	for _, la := range []int{9, 9, 3000, 9, 9} {
		a.announce(mainCarrier, la, clearServices)
	}
	a.expect("system", cellEvent("9", "", "]"))
	for range 3 {
		a.announce(mainCarrier, 10, clearServices)
	}
	a.expect("system", cellEvent("10", "", "]"))
}

func TestCellWithoutSysInfo(t *testing.T) {
	a := newAir(t)
	other := mac.Cell{MCC: 1, MNC: 2, ColourCode: 3}
	for i, cell := range []mac.Cell{testCell, testCell, other, testCell, other, other, other} {
		a.now = 3 * float64(i)
		a.send(mainCarrier, mac.Message{MAC: &mac.Sync{}, Cell: cell, SDU: bitsOf(t, "29:0")})
	}
	a.expect("system", "id:{mcc:262,mnc:7,colour_code:5},variant:V+D", "id:{mcc:1,mnc:2,colour_code:3},variant:V+D")
}

func TestNeighboursAddUpAndInherit(t *testing.T) {
	const (
		broadcast = "101 010 16:0 00 1 0 1 3:1 "
		first     = "{id:{mcc:262,mnc:7,la:9,cell:1},channel:1001,freq_hz:425037500}"
		second    = "{id:{mcc:262,mnc:8,la:44,cell:2},channel:3600,freq_hz:390000000}"
	)
	a := newAir(t)
	a.announce(mainCarrier, 9, clearServices)
	a.events = nil
	for range 2 {
		a.send(mainCarrier, a.toGroup(broadcastSSI, broadcast+"5:2 5:0 12:3600 1 1 4:3 6:0 0 1 14:8 1 14:44 000000"))
		a.send(mainCarrier, a.toGroup(broadcastSSI, broadcast+"5:1 5:0 12:1001 0"))
	}
	a.send(mainCarrier, a.toGroup(broadcastSSI, "101 111 0001 1 1 5:1 5:2 1 0 0 0000"))
	a.expect("system",
		cellEvent("9", "neighbours:["+second+"],", "]"),
		cellEvent("9", "neighbours:["+first+","+second+"],", "]"),
		cellEvent("9", "neighbours:["+first+"],", "]"))
}

func TestEncryptedCell(t *testing.T) {
	a := newAir(t)
	a.announce(mainCarrier, 9, encryptedServices)
	a.expect("system", cellEvent("9", "encrypted:true,",
		",air_interface_encryption],security_class:3,clear_radios_allowed:false,authentication:true"))

	// Ciphertext that happens to be a status.
	msg := a.to(7, "010 01000 01 24:88 16:0 0")
	msg.Encrypted = true
	if a.send(mainCarrier, msg); len(a.events) > 0 {
		t.Errorf("ciphertext gave a %s event", a.events[0].Kind())
	}
}

func TestDirectModeHasNoCell(t *testing.T) {
	a := newAir(t)
	for range 3 {
		a.send(mainCarrier, mac.Message{Link: mac.Direct, MAC: &mac.DirectSync{SystemCode: 12}})
	}
	a.monitors[mainCarrier].Flush()
	a.expect("system", "id:{},variant:Direct Mode")
}

func TestUnparsedBitsAreListedWithTheReason(t *testing.T) {
	a := newAir(t)
	a.detail = l3.PDUs
	a.send(mainCarrier, a.to(7, "010 00111 14:5"))
	a.expect("pdu", "name:MAC-RESOURCE,fields:{}", "name:BL-DATA,fields:{}",
		"name:UNPARSED,fields:{reason:D-SETUP: call_timeout: PDU is cut short,data:470014,data_bits:22}")
}

func TestRegistrations(t *testing.T) {
	const attach, detach = "0 2:1 3:4 00 24:500", "1 00 00 24:600"
	for name, c := range map[string]struct {
		uplink   bool
		elements string
		want     []string
	}{
		"demand": {true, "001 0010 011 0 0 1 00000 1 0011 11:56 0 1 1 1 1000 11:36 6:1 0 3:4 00 24:500 0 0", []string{
			"register,result:requested,details:{type:ITSI attach}",
			"attach,result:requested,groups:[500],details:{detach_all:true}"}},
		"accept that refuses a group": {false,
			"001 0101 000 1 1 24:99 0000 1 0101 11:87 1 0 1 1 0111 11:67 6:2 " + attach + " " + detach + " 0 0", []string{
				"register,result:accepted,details:{type:roaming,assigned_ssi:99}",
				"attach,result:accepted,groups:[500]", "attach,result:refused,groups:[600],cause:unknown group"}},
		"reject": {false, "001 0111 011 5:19 0 0", []string{
			"register,result:refused,cause:authentication failure,details:{type:ITSI attach}"}},
		"forward registration": {false, "101 000 01 0 0101 000 0", []string{"register,result:accepted,details:{type:roaming}"}},
		"switch off":           {true, "001 0001 0", []string{"deregister,result:requested"}},
		"by the network": {false, "001 1010 0 0 0 1 1 0111 11:99 6:3 " + attach + " " + detach + " 0 5:0 10 24:501 0", []string{
			"attach,result:accepted,groups:[500,501],details:{by_network:true}",
			"detach,result:accepted,groups:[600],cause:unknown group,details:{by_network:true}"}},
		"drop all groups":      {true, "001 0111 0 1 0", []string{"detach,result:requested,details:{detach_all:true}"}},
		"bare acknowledgement": {false, "001 1011 0 0 0", []string{"attach,result:accepted,details:{as_requested:true}"}},
		"radio refuses a group": {true, "001 1000 1 1 1 1000 11:35 6:1 1 11 00 24:600 0", []string{
			"attach,result:refused,groups:[600],cause:capacity exceeded"}},
		"group report request": {false, "001 1010 1 0 0 0", nil},
	} {
		t.Run(name, func(t *testing.T) {
			a := newAir(t)
			for range 2 {
				if c.uplink {
					a.send(mainCarrier, a.from(7, c.elements))
				} else {
					a.send(mainCarrier, a.to(7, c.elements))
				}
			}
			var want []string
			for _, event := range c.want {
				want = append(want, "radio:7,action:"+event)
			}
			a.expect("registration", want...)
		})
	}
}

func TestEventLabelIsNoIdentity(t *testing.T) {
	a := newAir(t)
	msg := a.to(7, "001 0101 000 0")
	msg.Address.Kind = mac.EventLabel
	a.send(mainCarrier, msg)
	a.expect("registration")
}

// idleFrame returns a function that sends a monitor one frame of an idle cell.
func idleFrame(t testing.TB) func() {
	m := NewMonitor(l3.Reporter{Emit: func(l3.Event) {}})
	messages := []mac.Message{
		{MAC: &mac.AccessAssign{Header: 3}}, {MAC: &mac.Sync{}, SDU: bitsOf(t, "29:0")},
		{MAC: &mac.SysInfo{}, SDU: bitsOf(t, "42:0")}, {MAC: named("MAC-RESOURCE")},
	}
	return func() {
		for slot := 1; slot <= 4; slot++ {
			for i := range messages {
				messages[i].TDMA.Slot = slot
				m.Handle(&messages[i])
			}
		}
	}
}

func TestIdleCellAllocatesNothing(t *testing.T) {
	if allocations := testing.AllocsPerRun(10, idleFrame(t)); allocations != 0 {
		t.Errorf("%v allocations a frame", allocations)
	}
}

func BenchmarkIdleFrame(b *testing.B) {
	frame := idleFrame(b)
	for b.Loop() {
		frame()
	}
}
