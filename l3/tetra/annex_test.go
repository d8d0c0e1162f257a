package tetra

import (
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// vector is a PDU written out from a table of the standard, and some of what it
// must read as.
type vector struct {
	table, name, elements string
	fields                []string
}

func checkVectors(t *testing.T, link mac.Link, vectors []vector) {
	for _, v := range vectors {
		t.Run(v.table, func(t *testing.T) {
			bits := bitsOf(t, v.elements)
			p, err := parseSDU(link, bits)
			if err != nil {
				t.Fatal(err)
			}
			mustEncodeTo(t, p, bits)
			name, fields := p.Name(), pdu.Describe(p).String()
			if outer, ok := p.body.(enclosing); ok {
				if owner, sdu := outer.carried(); len(sdu) > 0 {
					if p, err = parseOf(owner, link, sdu); err != nil {
						t.Fatal(err)
					}
					mustEncodeTo(t, p, sdu)
					name, fields = name+" + "+p.Name(), fields+" "+pdu.Describe(p).String()
				}
			}
			if name != v.name || len(p.padding) > 0 {
				t.Errorf("read as %s with %d bits left over, want %s", name, len(p.padding), v.name)
			}
			for _, want := range v.fields {
				if !strings.Contains(fields, want) {
					t.Errorf("no %q in %s", want, fields)
				}
			}
		})
	}
}

// The examples of annex E, with their own length indicators. Where they say "any"
// the value is arbitrary.
func TestAnnexEDownlink(t *testing.T) {
	checkVectors(t, mac.Downlink, []vector{
		{"E.2", "D-FACILITY", "010 10000 4:2 11:12 6:22 5:0 0 11:16 6:3 5:1 5:9 0",
			[]string{"{ss_type=22 ss_pdu_type=0 data=5800 data_bits=12} {ss_type=3 ss_pdu_type=1"}},
		{"E.3", "D-FACILITY", "010 10000 4:1 11:12 6:22 5:0 0 0", []string{"ss_type=22"}},
		{"E.4", "D-FACILITY", "010 10000 4:1 11:147 6:22 5:7 5:2 24:900 1 24:5 3:0 1 1 3:2 1 7:1 8:24 x455054 0 0 0 " +
			"24:901 0 3:0 0 1 0 0", []string{"ss_pdu_type=7", "data_bits=147"}},
		{"E.8", "D-CONNECT", "010 00010 14:77 4:3 0 0 01 0 0 1 0 0 0 0 1 0011 11:42 6:21 5:6 01 24:9 4:0 0 0",
			[]string{"call_identifier=77 call_timeout=3", `"not granted"`, "{id=3 name=facility", "data_bits=42"}},
		{"E.9", "D-ATTACH/DETACH GROUP IDENTITY", "001 1010 0 1 0 1 1 0111 11:67 6:2 0 2:1 3:4 00 24:500 1 2:3 00 24:600 0",
			[]string{"acknowledgement_request=true detach_all=false",
				"{detach=false attachment_lifetime=1 class_of_usage=4 address_type=0 gssi=500}",
				"{detach=true detachment_reason=3 detachment_reason_name=permanent address_type=0 gssi=600}"}},
		{"E.10", "D-LOCATION UPDATE ACCEPT", "001 0101 011 0", []string{`"ITSI attach"`}},
		{"E.11", "D-LOCATION UPDATE ACCEPT", "001 0101 000 1 0 0 1 16:513 0 0 1 0010 11:42 6:2 3:1 14:10 0 3:7 14:11 0 " +
			"1 0101 11:55 1 0 1 1 0111 11:35 6:1 1 2:0 00 24:700 0 0",
			[]string{"subscriber_class=513 new_registered_area=[{la_timer=1 la=10} {la_timer=7 la=11}]",
				"group_identity_location_accept={rejected=true group_identity_downlink=[{detach=true", "gssi=700}]}"}},
		{"E.16", "D-NWRK-BROADCAST", "101 010 x1234 10 0",
			[]string{"{slow_threshold_above_fast=1 fast_threshold=2 slow_hysteresis=3 fast_hysteresis=4}", "=medium"}},
		{"E.17", "D-NWRK-BROADCAST", "101 010 x1234 00 1 0 1 000", []string{"neighbour_cells=[]"}},
		{"E.18", "D-NWRK-BROADCAST", "101 010 x1234 00 1 0 1 3:2 5:1 2:2 1 2:0 12:3000 0 " +
			"5:2 2:0 0 2:3 12:3001 1 0 0 0 1 14:44 0 0 0 0 0 0",
			[]string{"{cell_identifier=1 reselection_types_supported=2 synchronized=true", "main_carrier=3000}",
				"cell_load_name=high main_carrier=3001 la=44}"}},
		{"E.19", "D-NEW-CELL", "101 000 01 0", []string{"channel_command_valid=1"}},
		{"E.20", "D-NEW-CELL + D-LOCATION UPDATE ACCEPT", "101 000 01 0 0101 010 0", []string{"=periodic"}},
		{"E.21", "D-PREPARE-FAIL", "101 001 10 0", []string{"fail_cause=2"}},
		{"E.22", "D-PREPARE-FAIL + D-LOCATION UPDATE REJECT", "101 001 10 0 0111 000 5:6 0 0", []string{"=congestion"}},
		{"E.23", "D-RESTORE-ACK + D-CALL RESTORE", "101 100 0 01110 14:9 11 0 1 0",
			[]string{"call_identifier=9", "reset_call_timeout=true"}},
		{"E.24", "D-RESTORE-FAIL", "101 101 11 0", []string{"fail_cause=3"}},
	})
}

// Three examples contradict the tables that define their PDUs, and are put right:
// E.5 lacks the call identifier of table 14.26, E.7 gives the called party type
// one bit for two, and E.28 sets the P-bits of an MCC and MNC that it leaves out.
func TestAnnexEUplink(t *testing.T) {
	checkVectors(t, mac.Uplink, []vector{
		{"E.5", "U-INFO", "010 00101 14:8 0 1 0 1 0001 11:11 000 4:11 4:7 0", []string{"dtmf_type=0 dtmf_digits=#7"}},
		{"E.6", "U-STATUS", "010 01000 4:0 01 24:99 16:40000 1 1 0010 11:28 4:12 4:4 4:9 4:3 4:0 4:1 4:2 0",
			[]string{"called_party_ssi=99 precoded_status=40000 external_subscriber_number=+493012"}},
		{"E.7", "U-SETUP", "010 00111 4:0 0 0 8:0 0 4:5 2:3 01 24:42 1 1 0011 11:12 6:21 5:5 0 0",
			[]string{"call_priority=5 clir_control=3 called_party_type=1 called_party_ssi=42", "name=facility"}},
		{"E.12", "U-LOCATION UPDATE DEMAND", "001 0010 011 0 1 4:1 0 5:9 0",
			[]string{"cipher_control=true ksg_number=1 security_class_3=false sckn=9"}},
		{"E.13", "U-LOCATION UPDATE DEMAND", "001 0010 000 1 0 1 1 x9000 011 00001 1 3:5 1 14:77 0 0 0 0",
			[]string{"{frequency_duplex=true multislot=false multicarrier=false voice=true", "air_interface_version=3",
				"d8psk=true} energy_saving_mode=5 la=77"}},
		{"E.14", "U-LOCATION UPDATE DEMAND", "001 0010 011 0 0 1 0 0 0 0 0 1 0011 11:86 0 1 1 1 1000 11:66 6:2 " +
			"0 3:4 00 24:500 0 3:2 00 24:501 0 0",
			[]string{"{detach_all=true group_identity_uplink=[{detach=false class_of_usage=4 address_type=0 gssi=500}",
				"gssi=501}]}"}},
		{"E.25", "U-PREPARE", "101 000 0", nil},
		{"E.26", "U-PREPARE", "101 000 1 1 5:9", []string{"cell_identifier=9"}},
		{"E.27", "U-PREPARE + U-LOCATION UPDATE DEMAND", "101 000 1 1 5:9 0010 100 0 0 1 0 1 3:2 1 14:5 0 0 0 0",
			[]string{`"service restoration roaming"`, "energy_saving_mode=2 la=5"}},
		{"E.28", "U-RESTORE + U-CALL RESTORE", "101 100 1 0 0 1 14:3 01110 14:12 0 01 24:800 1 1 000 0 01 00 0",
			[]string{"la=3", "other_party_ssi=800", "=point-to-multipoint"}},
		{"E.29", "U-RESTORE + U-CALL RESTORE", "101 100 0 01110 14:12 0 01 24:800 1 1 8:0 1 1111 11:12 8:1 4:5 0",
			[]string{"{id=15 name=proprietary data=0150 data_bits=12}"}},
	})
}
