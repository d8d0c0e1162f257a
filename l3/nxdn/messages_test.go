package nxdn

import (
	"encoding/hex"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// readBits takes hexadecimal or, after b:, binary. Spaces are for the eye.
func readBits(t testing.TB, text string) (bits fec.Bits) {
	t.Helper()
	text = strings.ReplaceAll(text, " ", "")
	if digits, ok := strings.CutPrefix(text, "b:"); ok {
		for _, digit := range digits {
			bits = append(bits, uint8(digit-'0'))
		}
		return bits
	}
	data, err := hex.DecodeString(text)
	if err != nil {
		t.Fatal(err)
	}
	return fec.Unpack(data)
}

func parseAt(p *Parser, where place, bits fec.Bits) (pdu.PDU, error) {
	lich, variant, channel := mac.RTCH, mac.TypeC, mac.FACCH2
	if where&control != 0 {
		lich = mac.RCCH
	} else if where&typeD != 0 {
		lich, variant = mac.RTCH2, mac.TypeD
	}
	if where&outbound != 0 {
		lich |= mac.Outbound
	}
	if len(bits) == 25 {
		channel = mac.SCCH
	}
	return p.Parse(lich, variant, mac.Block{Channel: channel, Bits: bits})
}

// The bits here were written out from the figures of TS 1-A and from the field
// positions of other decoders, not by our encoder.
var messageVectors = []struct {
	where              place
	bits, name, fields string
}{
	// The layer 3 part of the coding vectors of TS 2-B.
	{controlOut, "18 400021 4914 BFC0 000000 000000 00 100400", "SITE_INFO", "category=1 system=1 site=1 broadcast_frames=1 paging_groups=1 paging_frames=2 multipurpose_frames=1 iterations=4 adjacent_sites=1 control_channel_1=1 control_channel_2=0"},
	{controlIn, "38 00 80 0001 0002 00 8004 000000000000", "SDCALL_REQ", "format=header call_type_name=individual source=1 destination=2 confirmed=true pad_octets=0 start_fragment=true"},
	{controlIn, "01 00 20 0001 0001 0000000000", "VCALL_REQ", "call_type_name=conference source=1 destination=1"},
	{trafficOut, "01 00 20 0001 0001 000000", "VCALL", "call_type_name=conference source=1 destination=1 cipher_name=none"},
	{trafficIn, "09 00 80 0001 0002 00 800400", "DCALL", "format=header source=1 destination=2 confirmed=true start_fragment=true fragment_count=0"},

	{controlOut, "04 80 22 1234 5678 0A9B", "VCALL_ASSGN", "emergency=true option=2 source=4660 destination=22136 call_timer=2 channel=667"},
	{controlOut, "04 40 80 0001 0002 0005 840800 0FFE", "VCALL_ASSGN", "multi_system=true channel=5 system_of=2 category_name=regional system=256 temporary_unit=4094"},
	{controlOut, "05 00 20 0001 0002 01 A028 B028", "VCALL_ASSGN_DUP", "bandwidth=1 channel=41000 inbound_channel=45096"},
	{controlIn, "01 00 C0 0007 FFF1 A1BF2C00", "VCALL_REQ", "destination=65521 digits=01*B#"},
	{controlIn, "01 00 E0 0007 FFF1 09", "VCALL_REQ", "speed_dial=9"},
	{controlOut, "09 00 80 0007 0008 30", "DCALL_RESP", `cause=48 cause_name="queued for a channel"`},
	{trafficOut, "0C 00 80 0002 0001 1203 8001", "DCALL_ACK", "response_class=1 response_type=1 fragment_count=3 error_blocks=32769"},
	{trafficOut, "07 00 20 0001 0002 80", "TX_REL_EX", "may_transmit=true"},
	{trafficOut, "0F 00 20 0001 0002 03FF", "HEAD_DLY", "delay_count=1023"},
	{trafficOut, "11 00 20 0001 0002 20", "DISC", `cause_name="controller's timer"`},
	{trafficIn, "03 8000000000000001", "VCALL_IV", "iv=8000000000000001"},
	{controlOut, "31 00 80 0002 0001 10 E1", "STAT_INQ_RESP", `cause_name=accepted status=225 status_name="man down"`},
	{controlIn, "34 00 A4 0001 0002 800A", "REM_CON_REQ", `to_unit=true confirmed=true command_name="remote monitor" parameter=32778`},
	{controlOut, "35 00 82 0002 0001 00 15", "REM_CON_RESP", `command_name=kill cause_name="no answer"`},
	{controlIn, "20 0204A6 0385 0064 0128 03", "REG_REQ", "category_name=local system=1190 unit=901 group=100 subscriber_type=296 version=3"},
	{controlOut, "20 4204A6 0385 0064 01 F001 F002", "REG_RESP", "visitor=true cause_name=accepted visitor_unit=61441 visitor_group=61442"},
	{controlOut, "22 0204A6 0385 06", "REG_C_RESP", "unit=901 cause_name=failed"},
	{controlOut, "24 00 0385 0064 08", "GRP_REG_RESP", "unit=901 group=100 cause_name=refused"},
	{controlIn, "29 00 0385 FFF0 01020304050607", "AUTH_INQ_RESP", "source=901 destination=65520 value=01020304050607"},
	{controlOut, "1A 4094C1 4064 0000", "CCH_INFO", "system=1190 site=1 new=true control_channel_1=100"},
	{controlOut, "1B 4094C2 0465 810803 0866 0000000000", "ADJ_SITE_INFO", "neighbours=[{category=1 category_name=local system=1190 site=2 number=1 control_channel=101} {category=2 category_name=regional system=264 site=3 number=2 control_channel=102}]"},
	{trafficOut, "1C 001005 80 10 000000", "FAIL_STAT_INFO", "category_name=global system=1 site=5 fail_soft=true call_timer=4"},
	{trafficOut, "E8 0500", "UNKNOWN", "flags=3 message_type=40 data=0500"},

	// These three restate lines of a dsd-fme log of a real Type-D site.
	{typeDOut, "19 008002 01 A800 000000", "SRV_INFO", "integrator=1 system=2 site=1 services_name=multi-site,registration,authentication"},
	{typeDOut, "b:00 0 01000 00001 11111111001 0", "INFO4", "message=site_id area=0 site_type=1 site=1"},
	{typeDOut, "08 00 60 1BBE 07FB", "TX_REL", "call_type_name=session source_prefix=3 source_number=958 destination_number=2043"},

	{typeDOut, "1B 01 808002 07 008003 09", "ADJ_SITE_INFO", "index=1 neighbours=[{isolated=true integrator=1 system=2 site=7} {isolated=false integrator=1 system=3 site=9}]"},
	{typeDIn, "00 40 20 1BBE 1864 008002", "CALL_REQ", "multi_system=true destination_prefix=3 destination_number=100 integrator=1 system=2"},
	{typeDOut, "06 00 20 1BBE 1864 20", "CALL_CONN_RESP", `cause_name="caller barred"`},
	{typeDIn, "04 00 E0 1BBE 07FA 02", "VCALL_REQ", "destination_number=2042 speed_dial=2"},
	{typeDOut, "20 408002 1BBE 1864 01 03 04 0011 0012", "REG_RESP", "unit_number=958 home_repeater=3 secondary_repeater=4 visitor_unit=17 visitor_group=18"},
	{typeDOut, "2B 00 00 07FB 1BBE 00 821C00", "DWR", "format=header confirmed=true block_count=2 pad_octets=3 start_fragment=true"},
	{typeDOut, "b:00 1 00101 00011 00001100100 0", "INFO4", "message=go_to area=1 repeater=5 destination_prefix=3 destination_number=100 to_unit=false"},
	{typeDIn, "b:10 0 00101 00011 00001100100 1", "INFO2", "message=go_to repeater=5 to_unit=true"},
	{typeDOut, "b:00 0 11111 00011 00001100100 0", "INFO4", "message=end destination_number=100"},
	{typeDOut, "b:00 0 00000 00011 00001100100 1", "INFO4", "message=registration_command destination_number=100"},
	{typeDOut, "b:00 0 00010 00011 11111111110 0", "INFO4", "message=idle repeater_1=2 repeater_2=3"},
	{typeDOut, "b:00 0 00010 00011 11111111101 0", "INFO4", "message=halt"},
	{typeDOut, "b:10 0 00010 00011 11111111100 0", "INFO2", "message=free repeater_1=2 repeater_2=3"},
	{typeDOut, "b:01 0 00111 00011 01110111110 0", "INFO3", "message=source free_repeater_1=7 source_prefix=3 source_number=958"},
	{typeDOut, "b:01 0 00111 11111 100000000001", "INFO3", "message=iv_low iv=2049"},
	{typeDOut, "b:11 0 00111 01000 100 01 000101 0", "INFO1", "message=call_options free_repeater_1=7 free_repeater_2=8 option=4 cipher_name=scramble key_id=5"},
	{typeDIn, "b:11 0 00111 10000 000 11 000001 1", "INFO1", "message=iv_high repeater=7 cipher_name=AES iv=1025"},
}

// checkFields wants each name=value of want, in order.
func checkFields(t *testing.T, p pdu.PDU, want string) {
	t.Helper()
	got := " " + pdu.Describe(p).String() + " "
	rest := got
	for _, word := range strings.Fields(want) {
		at := strings.Index(rest, " "+word+" ")
		if at < 0 {
			t.Errorf("%s lacks %s:%s", p.Name(), word, got)
			return
		}
		rest = rest[at+1+len(word):]
	}
}

func TestMessagesParseAndEncode(t *testing.T) {
	for _, vector := range messageVectors {
		bits := readBits(t, vector.bits)
		parsed, err := parseAt(new(Parser), vector.where, bits)
		if err != nil || parsed.Name() != vector.name {
			t.Errorf("%s: got %v, %v; want %s", vector.bits, parsed, err, vector.name)
			continue
		}
		checkFields(t, parsed, vector.fields)
		again, err := pdu.Encode(parsed)
		if err != nil || len(again) > len(bits) || !slices.Equal(append(again, make(fec.Bits, len(bits)-len(again))...), bits) {
			t.Errorf("%s encodes to %s, %v", vector.bits, again.Hex(), err)
		}
	}
}

func TestReservedSCCHIsRejected(t *testing.T) {
	for _, vector := range []struct {
		where place
		bits  string
	}{
		{typeDOut, "b:00 0 00000 00001 11111111001 0"}, // site type 0
		{typeDOut, "b:00 0 01111 11011 11111111001 0"}, // site 251
		{typeDOut, "b:00 0 00001 00001 11111010001 0"}, // number 2001
		{typeDOut, "b:00 0 00001 11111 00000000001 0"}, // prefix 31
		{typeDOut, "b:00 0 00000 00001 00000000001 0"}, // a group sent to no repeater
		{typeDIn, "b:00 0 00001 00001 11111111110 0"},  // idle, from a radio
	} {
		if parsed, err := parseAt(new(Parser), vector.where, readBits(t, vector.bits)); !errors.Is(err, pdu.ErrMalformed) {
			t.Errorf("%s: got %v, %v", vector.bits, parsed, err)
		}
	}
}

// Any bits either fail to parse, or give a message that encodes to bits with the
// same reading. Every type must turn up.
func TestAnyBitsSurviveARoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	seen := map[string]bool{}
	for i := range 12000 {
		where := place(1) << (i % 6)
		bits := make(fec.Bits, []int{18, 25, 72, 80, 144, 160, 176}[i%7])
		for j := range bits {
			bits[j] = uint8(rng.IntN(2))
		}
		first := Parser{access: ChannelAccess{Direct: i%5 == 0}, accessKnown: true}
		second := first
		parsed, err := parseAt(&first, where, bits)
		if err != nil {
			continue
		}
		seen[parsed.Name()] = true
		again, err := pdu.Encode(parsed)
		if err != nil || len(again) > len(bits) {
			t.Fatalf("%s of %s encodes to %d bits, %v", parsed.Name(), bits.Hex(), len(again), err)
		}
		reparsed, err := parseAt(&second, where, append(again, make(fec.Bits, len(bits)-len(again))...))
		if err != nil || !pdu.Describe(reparsed).Equal(pdu.Describe(parsed)) {
			t.Fatalf("%s of %s became %s, %v", parsed.Name(), bits.Hex(), again.Hex(), err)
		}
	}
	for _, row := range types {
		if !seen[row.name] {
			t.Errorf("no %s was parsed", row.name)
		}
	}
}

// The frequencies are the examples of TS 1-F tables 17.3-4 and 17.3-5.
func TestSystemData(t *testing.T) {
	for _, vector := range []struct{ bits, name, fields string }{
		{"000A 01 03 1BAFB520 1BFC0060", "SITE_CH_INFO", "repeaters=[{repeater=3 downlink_hz=464500000 uplink_hz=469500000}]"},
		{"0018 00 07 088002 05 C2 1BAFB520 1BFC0060 24 00000001 00000002", "SYS_INFO",
			"version=7 sites=[{integrator=1 system=2 site=5 option=6 collect={repeater=2 downlink_hz=464500000 second_collect={repeater=4 index=33}]"},
		{"0005 02 1234 BEEF", "MEM_DATA_INFO", "address=4660 data=beef"},
		{"0002 51 FF", "SYSTEM_DATA", "opcode=81 data=ff"},
	} {
		var record SystemData
		bits := readBits(t, vector.bits)
		if _, err := pdu.Parse(bits, &record); err != nil || record.Name() != vector.name {
			t.Fatalf("%s: %s, %v", vector.bits, record.Name(), err)
		}
		checkFields(t, &record, vector.fields)
		if again, err := pdu.Encode(&record); err != nil || !slices.Equal(again, bits) {
			t.Errorf("%s encodes to %s, %v", vector.bits, again.Hex(), err)
		}
	}
}
