package tetra_test

import (
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/tetratest"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Each block is written out from the tables of clause 21.4. A TM-SDU of
// "0010 xa5" is a BL-UDATA.

func TestPDUsFromTheTables(t *testing.T) {
	label := mac.Address{Kind: mac.EventLabel, Value: 77}
	for _, c := range []struct {
		name     string
		link     mac.Link
		channel  mac.Channel
		elements string
		header   mac.Unit
		address  mac.Address
		fields   string
	}{
		{"MAC-RESOURCE", mac.Downlink, mac.SCHHD, "00 1 0 00 1 6:7 001 24:1234 0 0 0  0010 xa5 1  00 0 0 00 0 6:2 000",
			mac.Unit{PDU: &mac.Resource{RandomAccessAcknowledged: true, Address: ssi(1234)}}, ssi(1234), "random_access_acknowledged=true"},
		{"MAC-RESOURCE", mac.Downlink, mac.SCHHD,
			"00 1 1 00 0 6:14 110 24:9 6:40 1 0101 1 0001 0010 1 00 0100 11 1 0 12:1001 1 0100 11 010 0 11  0010 xa5 1000",
			mac.Unit{PDU: &mac.Resource{
				GrantOnAllocatedChannel: true, Address: ssi(9), HasUsageMarker: true, UsageMarker: 40, HasPowerControl: true, PowerControl: 5,
				Grant: mac.SlotGrant{Present: true, Capacity: 1, Delay: 2},
				Allocating: mac.Allocating{HasAllocation: true, Allocation: mac.ChannelAllocation{
					Timeslots: 4, Directions: 3, CLCHPermission: true, Carrier: 1001, MonitoringPattern: 3,
					HasBand: true, Band: mac.Band{FrequencyBand: 4, Offset: 3, DuplexSpacing: 2},
				}},
			}}, ssi(9), "usage_marker=40 power_control=5 granting_delay=2 carrier_number=1001 duplex_spacing=2"},
		{"MAC-D-BLCK", mac.Downlink, mac.SCHF, "11 0 1 00 10:77 0 0  0010 xa5",
			mac.Unit{PDU: &mac.DownlinkBlock{EventLabel: 77}}, label, "event_label=77"},
		{"MAC-ACCESS", mac.Uplink, mac.SCHHU, "0 1 0 00 24:1234 0  0010 xa5",
			mac.Unit{PDU: &mac.Access{Address: ssi(1234)}}, ssi(1234), "ssi=1234"},
		{"MAC-ACCESS", mac.Uplink, mac.SCHHU, "0 1 0 10 24:5 1 1 0 0011  0010 xa5",
			mac.Unit{PDU: &mac.Access{Address: mac.Address{Kind: mac.USSI, Value: 5}, Request: mac.CapacityRequest{Present: true, Reservation: 3}}},
			mac.Address{Kind: mac.USSI, Value: 5}, "fragmented=false reservation_requirement=3"},
		{"MAC-ACCESS", mac.Uplink, mac.SCHHU, "0 0 0 00 24:8 1 0 5:6  0010 xa5  0 1 0 00 24:8 1 0 5:0",
			mac.Unit{PDU: &mac.Access{Address: ssi(8), HasLength: true}}, ssi(8), "length_indication=6"},
		{"MAC-DATA", mac.Uplink, mac.SCHF, "00 1 0 00 24:8 0 6:7  0010 xa5 1000000  00 1 0 00 24:8 0 6:0",
			mac.Unit{PDU: &mac.Data{Address: ssi(8)}}, ssi(8), "length_indication=7"},
		{"MAC-DATA", mac.Uplink, mac.SCHF, "00 1 0 01 10:77 1 0 0010 0  0010 xa5",
			mac.Unit{PDU: &mac.Data{Address: label, Request: mac.CapacityRequest{Present: true, Reservation: 2}}}, label, "reservation_requirement=2"},
		{"MAC-U-BLCK", mac.Uplink, mac.SCHF, "11 0 1 0 10:77 1111  0010 xa5",
			mac.Unit{PDU: &mac.UplinkBlock{EventLabel: 77, Reservation: 15}}, label, "reservation_requirement=15"},
	} {
		t.Run(c.name, func(t *testing.T) {
			block := filled(t, c.channel, c.elements)
			hear := hearControl
			if c.link == mac.Uplink {
				hear = hearUplink
			}
			heard := hear(t, block).delivered()
			if len(heard) != 1 || heard[0].name != c.name || heard[0].Address != c.address || heard[0].Link != c.link ||
				heard[0].SDU.Hex() != "a5" || !heard[0].shows(c.fields) {
				t.Errorf("heard %v", heard)
			}
			c.header.SDU = tetratest.Bits(t, "0010 xa5")
			if got := pack(t, c.link, c.channel, c.header); !slices.Equal(got.Bits, block.Bits) {
				t.Errorf("encodes to\n%v, not\n%v", got.Bits, block.Bits)
			}
		})
	}
}

func TestSeveralPDUsInABlock(t *testing.T) {
	l := hearControl(t, filled(t, mac.SCHF, `
		10 01 0 01 0011 0101 0100 1 0000 010 10 24:600 100
		00 1 0 00 0 6:8 001 24:1 0 0 0  0000 1 0 xa5 1000000
		00 0 0 00 0 6:6 001 24:2 0 0 0  0011 1
		00 0 0 00 0 6:7 001 24:3 0 0 0  0001 1 x5a
		00 1 1 11 1 6:2 000`))
	heard := l.named("ACCESS-DEFINE", "MAC-RESOURCE")
	want := [][2]string{
		{"", "access_code=1 imm=3 wt=5 nu=4 minimum_pdu_priority=2 gssi=600"},
		{"BL-ADATA", "ssi=1 n_r=1 n_s=0"}, {"BL-ACK", "ssi=2 n_r=1"}, {"BL-DATA", "ssi=3 n_s=1"},
	}
	if !slices.EqualFunc(heard, want, func(m heardMessage, w [2]string) bool { return m.llcName == w[0] && m.shows(w[1]) }) {
		t.Errorf("heard %v", heard)
	}
	l.wantSDUs(t, tetratest.Bits(t, "xa5"), tetratest.Bits(t, "x5a"))
}

func TestLengthsThatCannotBe(t *testing.T) {
	for _, length := range []string{"6:0", "6:4", "6:17", "6:59"} {
		hearControl(t, filled(t, mac.SCHHD, "00 0 0 00 0 "+length+" 001 24:1 0 0 0  0010 xa5a5")).wantSDUs(t)
	}
}

func TestAllocationToAFrequency(t *testing.T) {
	for allocation, want := range map[string]int64{
		"12:1001 0 11":                  425_025_000,
		"12:3700 1 0011 11 000 0 11":    392_512_500,
		"12:600 1 1000 10 001 0 00 01":  814_993_750,
		"12:1001 1 0100 01 000 0 00 10": 425_031_250,
	} {
		heard := hearControl(t, filled(t, mac.SCHF, "00 0 0 00 0 6:12 001 24:1 0 0 1 00 0010 11 0 0 "+allocation)).named("MAC-RESOURCE")
		if len(heard) != 1 || heard[0].AllocationHz != want || heard[0].Allocation.FirstSlot() != 3 {
			t.Errorf("%s: heard %v, want %d Hz", allocation, heard, want)
		}
	}
}

func TestEventLabels(t *testing.T) {
	assign := func(radio uint32, label uint16) mac.Block {
		return pack(t, mac.Downlink, mac.SCHF, mac.Unit{PDU: &mac.Resource{Address: ssi(radio), HasEventLabel: true, EventLabel: label}})
	}
	unknown := mac.Address{Kind: mac.EventLabel, Value: 77}
	use := pack(t, mac.Downlink, mac.SCHF, mac.Unit{PDU: &mac.Resource{Address: unknown}, SDU: tetratest.Bits(t, "0010 xa5")})
	// The last use follows a pause longer than T.201.
	blocks := slices.Concat([]mac.Block{use, assign(5, 77), use, assign(6, 77), use, assign(6, 0), use, assign(7, 77), use},
		slices.Repeat([]mac.Block{pack(t, mac.Downlink, mac.SCHF)}, 31*18), []mac.Block{use})
	var got []mac.Address
	for _, m := range hearControl(t, blocks...).delivered() {
		got = append(got, m.Address)
	}
	if want := []mac.Address{unknown, ssi(5), ssi(6), unknown, ssi(7), unknown}; !slices.Equal(got, want) {
		t.Errorf("addresses %v, want %v", got, want)
	}
}

func TestCiphertextIsNeverParsed(t *testing.T) {
	// What follows each header would read as an allocation and a BL-UDATA.
	const allocation, sdu = " 00 0010 11 0 0 12:1001 0 11 ", " 0010 xa5"
	l := hearControl(t,
		filled(t, mac.SCHF, "00 0 0 10 0 6:10 001 24:1 0 0 1"+allocation+sdu+"  00 1 0 00 0 6:7 001 24:2 0 0 0  0010 x5a"),
		filled(t, mac.SCHF, "00 1 0 11 0 111111 001 24:3 0 0 0"+sdu),
		filled(t, mac.SCHF, "01 1 0 0 6:7 0 1"+allocation+sdu))
	l.wantSDUs(t, tetratest.Bits(t, "x5a"))
	heard := append(l.named("MAC-RESOURCE", "MAC-END"), hearUplink(t, filled(t, mac.SCHHU, "0 1 1 00 24:4 0"+sdu)).messages...)
	if len(heard) != 5 {
		t.Fatalf("heard %v", heard)
	}
	for _, m := range heard {
		if m.Address != ssi(2) && (!m.Encrypted || m.Allocation != nil || m.llcName != "" || len(m.SDU) > 0) {
			t.Errorf("ciphertext was read: %v", m)
		}
	}
}

func TestAdvancedLink(t *testing.T) {
	sdu := tetratest.NewSite(t, tetratest.Cell).Random(200)
	withFCS := unacknowledged(t, sdu, true)[4:]
	var blocks []mac.Block
	for _, segment := range []struct {
		header   string
		from, to int
	}{{"1000", 0, 0}, {"1001 0 0 011 8:1", 80, 160}, {"1001 1 1 011 8:2", 160, 232}, {"1001 0 0 011 8:0", 0, 80}, {"1011 1", 0, 0}, {"1111", 0, 0}} {
		blocks = append(blocks, toRadio(t, 1, append(tetratest.Bits(t, segment.header), withFCS[segment.from:segment.to]...)))
	}
	l := hearControl(t, blocks...)
	l.wantSDUs(t, sdu)
	want := []string{"AL-SETUP", "AL-DATA", "AL-FINAL-AR", "AL-DATA", "AL-ACK", "AL-DISC"}
	if heard := l.named("MAC-RESOURCE"); !slices.EqualFunc(heard, want, func(m heardMessage, name string) bool { return m.llcName == name }) {
		t.Errorf("heard %v", heard)
	}
}

// FuzzBlocks passes any bits through good channel coding, as a cipher or a fault in
// a sender would.
func FuzzBlocks(f *testing.F) {
	site := tetratest.NewSite(f, tetratest.Cell)
	for range 20 {
		f.Add(site.Random(16 * 268).Pack(nil))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var blocks []mac.Block
		for bits := range slices.Chunk(fec.Unpack(data), 268) {
			if len(bits) == 268 {
				blocks = append(blocks, mac.Block{Channel: mac.SCHF, Bits: bits})
			}
		}
		for _, l := range []*listener{hearControl(t, blocks...), hearUplink(t, blocks...)} {
			if heard := slices.DeleteFunc(l.blocks, func(b heardBlock) bool { return b.Channel != mac.SCHF }); !slices.EqualFunc(heard, blocks, heardBlock.is) {
				t.Errorf("heard %d of %d blocks", len(heard), len(blocks))
			}
		}
	})
}
