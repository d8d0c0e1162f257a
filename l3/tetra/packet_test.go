package tetra

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/internal/fuzztest"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	"github.com/trunkwave/trunkwave/phy/fec"
)

func TestUnusualElementsSurvive(t *testing.T) {
	checkVectors(t, mac.Downlink, []vector{
		{"unknown and out of order", "D-RELEASE", "010 00110 14:5 5:1 1 0 1 1100 11:3 101 1 0010 11:4 4:7 0",
			[]string{"external_subscriber_number=7 other_elements=[{id=12 data=a0 data_bits=3}]"}},
		{"repeated", "D-RELEASE", "010 00110 14:5 5:1 1 0 1 0010 11:4 4:7 1 0010 11:4 4:8 0",
			[]string{"number=7 other_elements=[{id=2 name=external_subscriber_number data=80"}},
		{"too long for its kind", "D-RELEASE", "010 00110 14:5 5:1 1 0 1 0101 11:25 25:0 0",
			[]string{"{id=5 name=temporary_address"}},
		{"O-bit over nothing", "D-RELEASE", "010 00110 14:5 5:1 1 0 0", []string{"disconnect_cause=1"}},
	})
}

func TestParseNamesTheFault(t *testing.T) {
	for elements, want := range map[string]error{
		"01":                                     pdu.ErrShort,
		"010 00110 14:5":                         pdu.ErrShort,
		"010 10001 0":                            pdu.ErrUnsupported,
		"110 0000":                               pdu.ErrUnsupported,
		"001 0101 000 0 x1234":                   pdu.ErrMalformed,
		"010 00110 14:5 5:1 1 0 1 0011 11:9 xff": pdu.ErrShort,
	} {
		if p, err := Parse(mac.Downlink, bitsOf(t, elements)); !errors.Is(err, want) || p != nil {
			t.Errorf("%s: got %v, want %v", elements, err, want)
		}
	}
}

func compose(owner entity, forms []form, name string, body part) *packet {
	at := slices.IndexFunc(forms, func(f form) bool { return f.name == name })
	return &packet{entity: owner, form: &forms[at], body: body}
}

func TestEncodingWorksOutFlagsAndLengths(t *testing.T) {
	// Table E.11.
	accept := &dLocationUpdateAccept{subscriberClass: some[uint16](513), options: options{elements: []element{
		{0b0010, &registeredAreas{[]registeredArea{{timer: 1, la: 10}, {timer: 7, la: 11}}}},
		{0b0101, &groupLocationAccept{dAttachAcknowledgement{rejected: true, options: options{elements: []element{
			{0b0111, &downlinkGroups{[]groupChange{{detach: true, gssi: 700}}}},
		}}}}},
	}}}
	mustEncodeTo(t, compose(entityMM, mmDownlink, "D-LOCATION UPDATE ACCEPT", accept), bitsOf(t,
		"001 0101 000 1 0 0 1 16:513 0 0 1 0010 11:42 6:2 3:1 14:10 0 3:7 14:11 0 "+
			"1 0101 11:55 1 0 1 1 0111 11:35 6:1 1 2:0 00 24:700 0 0"))

	for name, body := range map[string]*dSetup{
		"identifier": {callHeader: callHeader{1 << callIDBits}},
		"caller":     {caller: some(party{kind: bySSI, ssi: 1 << ssiBits})},
		"digit":      {options: options{elements: []element{{0b0010, &externalNumber{"12x"}}}}},
	} {
		if _, err := pdu.Encode(compose(entityCMCE, cmceDownlink, "D-SETUP", body)); !errors.Is(err, pdu.ErrRange) {
			t.Errorf("bad %s: got %v", name, err)
		}
	}
}

// randomSDU is a PDU's type and random bits, sparse enough that lengths and
// counts often fit, followed by zeros that pass as padding.
func randomSDU(random *rand.Rand, owner entity, f *form) fec.Bits {
	bits := fec.Bits{}.AppendUint(uint64(owner), discriminatorBits).AppendUint(f.code, f.width)
	oneIn := 2 + random.IntN(4)
	for range random.IntN(150) {
		bits = append(bits, uint8(1-min(1, random.IntN(oneIn))))
	}
	return append(bits, make(fec.Bits, random.IntN(500))...)
}

func checkAnySDU(t testing.TB, a *air, link mac.Link, bits fec.Bits) (name string) {
	if p, err := Parse(link, bits); err == nil {
		mustEncodeTo(t, p, bits)
		name = p.Name()
	}
	a.now++
	a.send(mainCarrier, mac.Message{Link: link, Address: mac.Address{Kind: mac.SSI, Value: 7}, SDU: slices.Clone(bits)})
	for _, e := range a.events {
		fuzztest.Event(t, e)
	}
	a.events = nil
	return name
}

func TestRandomPDUsOfEveryTypeReencode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	a := newAir(t)
	a.detail = l3.PDUs
	for _, link := range []mac.Link{mac.Downlink, mac.Uplink} {
		for _, owner := range []entity{entityMM, entityCMCE, entitySNDCP, entityMLE} {
			for _, f := range formsOf(owner, link) {
				parsed := 0
				for range 100 {
					if checkAnySDU(t, a, link, randomSDU(random, owner, &f)) == f.name {
						parsed++
					}
				}
				if parsed == 0 {
					t.Errorf("no %s was ever parsed", f.name)
				}
			}
		}
	}
}

func FuzzSDU(f *testing.F) {
	for _, elements := range []string{
		"010 00111 14:5 4:7 1 1 8:0 01 0 4:3 1 1 6:9 1 24:77 1 01 24:88 0",
		"010 01111 01 24:88 11 11:104 x8a0001 x01 x0500030a0201 x414243 0",
		"010 01111 01 24:88 11 11:56 x0c 000 0 4:1 8:1 8:1 x020141 0",
		"001 1010 0 1 0 1 1 0111 11:67 6:2 0 2:1 3:4 00 24:500 1 2:3 00 24:600 0",
	} {
		f.Add(false, bitsOf(f, elements).Pack(nil))
	}
	f.Fuzz(func(t *testing.T, uplink bool, data []byte) {
		a, link := newAir(t), mac.Downlink
		if a.detail = l3.PDUs; uplink {
			link = mac.Uplink
		}
		checkAnySDU(t, a, link, fec.Unpack(data))
		a.monitors[mainCarrier].Flush()
	})
}
