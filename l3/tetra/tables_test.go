package tetra

import (
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// These vectors are written out from the tables of PDU contents, with the
// optional elements present, so that a wrong width or order moves a later value.

const (
	tsi       = "10:262 14:7"
	tsiFields = "={mcc=262 mnc=7}"
	random80  = "x00112233445566778899"
	sealed    = "x000102030405060708090a0b0c0d0e"
	tei       = "60:0x123456789012345"
)

func TestCMCETables(t *testing.T) {
	checkVectors(t, mac.Downlink, []vector{
		{"14.4", "D-ALERT", "010 00000 14:5 3:6 1 0 1 1 1 101 1 00 11 1 6:9 0",
			[]string{"phase=6", "call_queued=true", `"TCH/2.4 N=1" encryption_flag=true`, "frame=3 notification_indicator=9"}},
		{"14.5", "D-CALL PROCEEDING", "010 00001 14:5 3:2 0 1 1 1 8:0 1 001 1 6:9 0",
			[]string{"duplex=true", "=queued notification_indicator=9"}},
		{"14.6", "D-CALL RESTORE", "010 01110 14:5 00 1 0 1 1 14:6 1 4:2 1 011 1 1 8:0 1 6:9 1 0101 11:24 24:77 0",
			[]string{"new_call_identifier=6 call_timeout=2", "modify={duplex=true", "=9 temporary_address=77"}},
		{"14.7", "D-CONNECT", "010 00010 14:5 4:1 1 1 00 0 1 1 1 4:15 1 8:0 1 24:77 1 6:9 0",
			[]string{"call_ownership=true call_priority=15", "temporary_address=77 notification_indicator=9"}},
		{"14.8", "D-CONNECT ACKNOWLEDGE", "010 00011 14:5 4:14 11 1 1 1 6:9 0",
			[]string{"call_timeout=14", "forbidden=true notification_indicator=9"}},
		{"14.9", "D-DISCONNECT", "010 00100 14:5 5:23 0", []string{`"non-owner requested"`}},
		{"14.11", "D-INFO", "010 00101 14:5 0 1 1 1 14:6 1 4:2 1 3:3 1 1 1 9:0 1 3:4 1 24:77 1 6:9 1 6:50 1 6:12 " +
			"1 0001 11:8 4:1 4:15 1 0100 11:48 " + tsi + " 24:88 0",
			[]string{"phase=3 call_ownership=true", `"hang time expired" temporary_address=77`,
				"percentage=50 poll_response_number=12 dtmf_digits=1D", tsiFields + " ssi=88"}},
		{"14.13", "D-SDS-DATA", "010 01111 10 24:88 " + tsi + " 10 x0123456789abcdef 0",
			[]string{"calling_party_extension" + tsiFields, "user_defined_data=0123456789abcdef"}},
		{"14.14", "D-STATUS", "010 01000 01 24:88 16:32770 0", []string{"calling_party_ssi=88 precoded_status=32770"}},
		{"14.15", "D-SETUP", "010 00111 14:5 4:7 1 1 8:0 01 0 4:3 1 1 6:9 1 24:77 1 10 24:88 " + tsi + " 0",
			[]string{"call_priority=3 notification_indicator=9 temporary_address=77", "ssi=88", tsiFields}},
		{"14.17", "D-TX CONTINUE", "010 01010 14:5 1 0 0", []string{"continue=true transmission_request_forbidden=false"}},
		{"14.19", "D-TX INTERRUPT", "010 01101 14:5 11 0 1 0 1 1 6:9 1 01 24:88 0",
			[]string{"encryption_control=true notification_indicator=9", "transmitting_party_ssi=88"}},
		{"14.20", "D-TX WAIT", "010 01100 14:5 1 0", []string{"forbidden=true"}},
		{"14.33", "CMCE FUNCTION NOT SUPPORTED", "010 11111 5:7 1 14:5 8:6 8:8 xab 0",
			[]string{"type=7 call_identifier=5 function_not_supported_pointer=6 received_pdu_extract=ab"}},
	})
	checkVectors(t, mac.Uplink, []vector{
		{"14.21", "U-ALERT", "010 00000 14:5 1 1 1 1 000 1 00 00 0", []string{"duplex=true", "encryption_flag=true"}},
		{"14.23", "U-CONNECT", "010 00010 14:5 0 1 0", []string{"hook_signalling=false duplex=true"}},
		{"14.24", "U-DISCONNECT", "010 00100 14:5 5:1 0", []string{`"user requested"`}},
		{"14.25", "U-FACILITY", "010 10000 4:1 11:12 6:22 5:0 0 0", []string{"ss_type=22"}},
		{"14.28", "U-SDS-DATA", "010 01111 4:2 00 8:17 01 xdeadbeef 0", []string{"sna=17", "data=deadbeef"}},
		{"14.29", "U-RELEASE", "010 00110 14:5 5:11 0", []string{`"rejected by called party"`}},
		{"14.31", "U-TX CEASED", "010 01001 14:5 1 1 0110 11:2 10 0", []string{"name=dm_ms_address"}},
		{"14.32", "U-TX DEMAND", "010 01010 14:5 11 1 0 0", []string{"priority=3 encryption_control=true"}},
	})
}

func TestMMTables(t *testing.T) {
	checkVectors(t, mac.Downlink, []vector{
		{"16.2", "D-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT",
			"001 1011 0 0 1 1 0111 11:86 6:1 0 5:0 11 24:5 " + tsi + " 24:6 1 1100 11:54 6:1 5:1 24:5 1 17:3 0 0",
			[]string{"gssi=5 address_extension" + tsiFields + " visitor_gssi=6", "gssis=[5] gck_select_number=3"}},
		{"16.3", "D-MM STATUS", "001 1100 6:16 xab", []string{"status=16 data=ab"}},
		{"16.4", "D-CHANGE OF ENERGY SAVING MODE REQUEST", "001 1100 6:1 3:2 5:18 6:60 0",
			[]string{"mode=2 frame_number=18 multiframe_number=60"}},
		{"16.6", "D-DUAL WATCH MODE RESPONSE", "001 1100 6:3 14:0 3:2 8:0 1 1 4:11 2:3 0",
			[]string{"request=2 scch_information=11 distribution_on_18th_frame=3"}},
		{"16.7", "D-TERMINATING DUAL WATCH MODE RESPONSE", "001 1100 6:4 8:0 1 1 14:1 1 6:2 0",
			[]string{"multiframe_number=1", "18th_frame=2"}},
		{"16.8", "D-CHANGE OF DUAL WATCH MODE REQUEST", "001 1100 6:5 14:0 3:1 8:0 0", []string{"change=1"}},
		{"16.9", "D-MS FREQUENCY BANDS REQUEST", "001 1100 6:7 0", nil},
		{"16.10", "D-DISTANCE REPORTING REQUEST", "001 1100 6:8 7:127 1 0", []string{"timer=127", "validity=1"}},
		{"16.11", "D-LOCATION UPDATE ACCEPT", "001 0101 101 1 1 24:9 1 " + tsi + " 1 16:1 1 14:2 1 6:3 " +
			"1 0011 11:6 110000 1 1010 11:145 1 0 1 0 1 16:7 0 " + sealed + " 00 0 1 1101 11:19 0 1010 3:0 3:1 0001 3:1 0 0",
			[]string{"=migrating ssi=9", "18th_frame=3 security_downlink={authentication_successful=true tei_request=true",
				"cck_id=7", "required=[0 1] required_unordered=true preferred=[1]"}},
		{"16.12", "D-LOCATION UPDATE COMMAND", "001 0110 1 1 4:2 1 5:0 1 1 " + tsi + " 0", []string{"ksg_number=2", tsiFields}},
		{"16.14", "D-LOCATION UPDATE PROCEEDING", "001 1001 24:9 " + tsi + " 0", []string{"ssi=9", tsiFields}},
		{"16.27", "MM PDU/FUNCTION NOT SUPPORTED", "001 1111 0011 1 1 6:7 1 8:8 xab 0",
			[]string{"sub_pdu_type=7 received_pdu=ab"}},
	})
	checkVectors(t, mac.Uplink, []vector{
		{"16.15", "U-ATTACH/DETACH GROUP IDENTITY", "001 0111 0 0 1 1 0100 11:1 0 1 1000 11:35 6:1 1 10 10 24:6 0",
			[]string{"group_report_response=0", `"user initiated" address_type=2 visitor_gssi=6`}},
		{"16.16", "U-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT", "001 1000 1 0", []string{"rejected=true"}},
		{"16.17", "U-ITSI DETACH", "001 0001 1 1 " + tsi + " 0", []string{tsiFields}},
		{"16.18", "U-LOCATION UPDATE DEMAND", "001 0010 001 0 0 1 0 0 0 1 24:9 1 " + tsi +
			" 1 1001 11:83 1 1 1 " + random80 + " 1 1011 11:43 1 001 10 11 10:0 1 1 16:5 0000000 0",
			[]string{"ssi=9", "random_challenge=00112233445566778899", "dqpsk_packet_data=true", "qam_capabilities=5"}},
		{"16.20", "U-CHANGE OF ENERGY SAVING MODE REQUEST", "001 0011 6:1 3:7 0", []string{"mode=7"}},
		{"16.22", "U-DUAL WATCH MODE REQUEST", "001 0011 6:3 3:1 0 1 1 1 12:99 1 4:4 2:3 3:1 0 00 1 3:2 1 6:5 0",
			[]string{"idle_dual_watch=true dmo_carrier=99 frequency_band=4", "cause=2 mode_change_information=5"}},
		{"16.23", "U-TERMINATING DUAL WATCH MODE REQUEST", "001 0011 6:4 8:0 1 1 3:6 0", []string{"mode=6"}},
		{"16.24", "U-CHANGE OF DUAL WATCH MODE RESPONSE", "001 0011 6:5 3:6 8:0 0", []string{"mode=6"}},
		{"16.25", "U-START OF DIRECT MODE OPERATION", "001 0011 6:6 5:0 1 1 12:99 0 0 0 0", []string{"dmo_carrier=99"}},
		{"16.26", "U-MS FREQUENCY BANDS INFORMATION", "001 0011 6:7 3:1 12:1 4:3 12:2 4:4 3:5 2:2 0",
			[]string{"upper_edge_carrier=2 upper_edge_band=4 duplex_spacing=5 reverse_operation_types=2"}},
	})
}

// The tables here are those of part 7.
func TestSecurityTables(t *testing.T) {
	checkVectors(t, mac.Downlink, []vector{
		{"A.1", "D-AUTHENTICATION DEMAND", "001 0001 00 40:0 40:1 " + random80 + " 0", []string{"01 random_seed=0011"}},
		{"A.2", "D-AUTHENTICATION REJECT", "001 0001 11 3:1 0", []string{"reason=1"}},
		{"A.3", "D-AUTHENTICATION RESPONSE", "001 0001 01 40:0 40:0 32:9 1 " + random80 + " 0", []string{"=9 random_challenge=0011"}},
		{"A.4", "D-AUTHENTICATION RESULT", "001 0001 10 1 1 32:9 0", []string{"successful=true response_value=9"}},
		{"A.9", "D-OTAR CCK PROVIDE", "001 0000 0000 1 16:7 0 " + sealed + " 01 4:2 14:1 14:2 1 " + sealed + " 0",
			[]string{"la_list=[1 2] sealed_future_key=0001"}},
		{"A.12", "D-OTAR GCK PROVIDE", "001 0000 0100 1 0 16:5 1 16:6 3:1 16:7 16:8 " + sealed + " 4:1 1 24:9 3:2 0",
			[]string{"gsko_vn=6 keys=[{gckn=7 gck_vn=8", "ksg_number=1 gssi=9 otar_retry_interval=2"}},
		{"A.15", "D-OTAR GCK REJECT", "001 0000 0101 3:2 3:1 0 16:7 3:2 1 24:9 3:3 0", []string{"gckn=7", "gssi=9", "interval=3"}},
		{"A.16", "D-OTAR SCK PROVIDE", "001 0000 0010 0 0 16:0 0 " + random80 + " 3:1 5:7 16:8 1 0 " + sealed + " 4:1 3:2 0",
			[]string{"sckn=7 sck_vn=8 direct_mode=true", "ksg_number=1 otar_retry_interval=2"}},
		{"A.19", "D-OTAR SCK REJECT", "001 0000 0011 3:1 3:2 5:7 3:3 0", []string{"reason=2 sckn=7", "interval=3"}},
		{"A.20", "D-OTAR GSKO PROVIDE", "001 0000 1000 " + random80 + " 16:6 " + sealed + " 24:9 0", []string{"vn=6", "gssi=9"}},
		{"A.23", "D-OTAR GSKO REJECT", "001 0000 1001 3:1 24:9 3:2 0", []string{"reason=1 gssi=9 otar_retry_interval=2"}},
		{"A.24", "D-OTAR KEY ASSOCIATE DEMAND", "001 0000 0110 1 1 16:5 0 6:3 4:2 5:31 24:8 24:9 0",
			[]string{"sck_select_number=3 sck_subset_grouping_type=2 gssi_range=[8 9]"}},
		{"A.26", "D-CK CHANGE DEMAND", "001 0010 0 00 011 16:7 16:8 00 2:1 5:2 6:3 16:4 0",
			[]string{"cck_id=7 gck_vn=8", "multiframe_number=3 hyperframe_number=4"}},
		{"A.27d", "D-DM-SCK ACTIVATE DEMAND", "001 0000 1101 1 4:0 4:1 5:2 16:3 10 " + tsi + " 0", []string{"sck_vn=3", tsiFields}},
		{"A.27f", "D-OTAR KEY DELETE DEMAND", "001 0000 1010 100 4:2 16:7 16:8 0", []string{"gckns=[7 8]"}},
		{"A.27h", "D-OTAR KEY STATUS DEMAND", "001 0000 1011 1 0 16:5 001 4:1 5:2 0", []string{"sck_subset_number=2"}},
		{"A.30", "D-OTAR NEWCELL", "001 0000 0111 1 1 16:7 0 " + sealed + " 11 14:1 14:2 0 0", []string{"la_range=[1 2]"}},
		{"A.30a", "D-OTAR CMG GTSI PROVIDE", "001 0000 1100 24:9 1 1 " + tsi + " 0", []string{"gssi=9", tsiFields}},
		{"A.31", "D-DISABLE", "001 0011 0 1 1 " + tei + " 1 " + tsi + " 24:9 1 1 40:0 40:0 " + random80 + " 0",
			[]string{"permanent=true tei=123456789012345", "ssi=9", "random_seed=0011"}},
		{"A.32", "D-ENABLE", "001 0100 1 0 1 " + tsi + " 24:9 0", []string{"confirm=true", "ssi=9"}},
	})
	checkVectors(t, mac.Uplink, []vector{
		{"A.5", "U-AUTHENTICATION DEMAND", "001 0000 00 " + random80 + " 0", []string{"8899"}},
		{"A.7", "U-AUTHENTICATION RESPONSE", "001 0000 01 32:9 0 0", []string{"response_value=9"}},
		{"A.10", "U-OTAR CCK DEMAND", "001 0101 0000 14:9 0", []string{"la=9"}},
		{"A.11", "U-OTAR CCK RESULT", "001 0101 0001 3:1 1 3:2 0", []string{"=1 future_provision_result=2"}},
		{"A.13", "U-OTAR GCK DEMAND", "001 0101 0100 4:1 3:1 16:7 3:1 24:9 0", []string{"gckns=[7] gssis=[9]"}},
		{"A.14", "U-OTAR GCK RESULT", "001 0101 0101 3:1 16:7 16:8 100 16:9 0", []string{"current_version=9"}},
		{"A.17", "U-OTAR SCK DEMAND", "001 0101 0010 4:1 3:2 5:7 5:8 0", []string{"sckns=[7 8]"}},
		{"A.18", "U-OTAR SCK RESULT", "001 0101 0011 3:1 5:7 3:1 0", []string{"sckn=7 provision_result=1"}},
		{"A.21", "U-OTAR GSKO DEMAND", "001 0101 1000 1 1 " + tsi + " 0", []string{tsiFields}},
		{"A.22", "U-OTAR GSKO RESULT", "001 0101 1001 16:6 3:1 24:9 0", []string{"vn=6 provision_result=1 gssi=9"}},
		{"A.25", "U-OTAR KEY ASSOCIATE STATUS", "001 0101 0110 0 4:1 010 5:1 24:9 0", []string{"gssis=[9]"}},
		{"A.27a", "U-CK CHANGE RESULT", "001 0100 10 000 0 4:1 5:7 16:8 0", []string{"scks=[{sckn=7 sck_vn=8}]"}},
		{"A.27b", "U-OTAR KEY DELETE RESULT", "001 0101 1010 001 5:1 5:7 4:2 0", []string{"[7] sck_subset_grouping_type=2"}},
		{"A.27c", "U-OTAR KEY STATUS RESPONSE", "001 0101 1011 100 5:1 16:7 16:8 0", []string{"gckn=7 gck_vn=8"}},
		{"A.27e", "U-DM-SCK ACTIVATE RESULT", "001 0101 1101 4:1 5:7 16:8 " + tsi + " 0", []string{"sck_vn=8", tsiFields}},
		{"A.28", "U-TEI PROVIDE", "001 1001 " + tei + " 24:9 0", []string{"ssi=9"}},
		{"A.29", "U-OTAR PREPARE", "001 0101 0111 14:9 1 0", []string{"la=9 cck_request=true"}},
		{"A.30c", "U-INFORMATION PROVIDE", "001 0110 0000 24:9 0 0 1 8:2 x5831 0 1 8:1 x37 1 4:2 4:0 4:1 0 1 0 0",
			[]string{"model=X1 software_version=7 ksg_numbers=[0 1] further_information_follows=true"}},
		{"A.33", "U-DISABLE STATUS", "001 1011 01 10 011 1 0 1 24:9 1 " + tei + " 0", []string{"result=3 ssi=9 tei=1234"}},
	})
}

func TestMLETables(t *testing.T) {
	const class, irregular = "4:2 3:2 3:1 3:4 4:5 5:0 5:16", "5:3 18:0 12:99 1 4:4 2:0 3:0 0"
	checkVectors(t, mac.Downlink, []vector{
		{"18.2", "D-NWRK-BROADCAST", "101 010 16:0 00 1 1 24:43230 1 6:14 6:24 11:2047 1 3:1 5:1 5:0 12:9 " +
			"1 1 4:3 2:1 3:0 0 1 10:262 1 14:7 1 14:8 1 3:4 1 4:5 1 16:6 1 12:2 1 5:7 1 6:35",
			[]string{"time=2024-01-01T20:31:00-03:30", "power=4 minimum_rx_access_level=5 subscriber_class=6",
				"air_interface_encryption=true advanced_link=false} timeshare_or_security=7 tdma_frame_offset=35"}},
		{"18.3", "D-NWRK-BROADCAST-DA", "101 111 0000 000 1 0 1 8:4 0 1 3:5 0 1 5:1 5:0 12:9 0 1 3:1 " +
			"8:6 8:0 1 0 00 1 3:7 12:10 010 001 1 0 0 0 1 14:8 1 8:9 0 0 0 1 7:1 1 3:2 0 0 0 0 " +
			"0 1 5:1 8:6 " + class + " 0 0 0 0",
			[]string{"cell_identifier=4 cell_load=5 local_ca_cell={", "main_carrier=10", "la=8 local_cell_identifier=9",
				"security_parameters=2", "{cell_identifier=6 channel_class_identifier=2"}},
		{"18.4", "D-NWRK-BROADCAST EXTENSION", "101 011 1 1 4:1 " + class + " 0 1 5:1 " + irregular + " 1 6:1 5:7 " + irregular + " 0 0",
			[]string{"minimum_rx_access_level=5 relative_bs_power=16", "{cell_identifier=7 channel_identifier=3", "carrier=99"}},
		{"18.5", "D-NWRK-BROADCAST REMOVE", "101 111 0001 1 1 5:1 5:3 1 1 8:1 8:4 0 4:1 4:2 5:0 1 4:0 5:1 5:9 0 0 0 0",
			[]string{"{cell_identifier=3 remove_cell=true}", "channel_classes=[2] channels=[]", "channels=[9]"}},
		{"18.10", "D-CHANNEL RESPONSE", "101 110 1 3:2 4:15 0", []string{"rejected=true", "request=2 retry_delay=15"}},
		{"28.121", "SN-PAGE REQUEST", "100 4:10 xab", []string{"data=ab"}},
	})
	checkVectors(t, mac.Uplink, []vector{
		{"18.12", "U-PREPARE-DA", "101 001 1 1 8:200", []string{"cell_identifier=200"}},
		{"18.14", "U-CHANNEL CLASS ADVICE + SN-DATA TRANSMIT REQUEST", "101 011 01 4:2 4:3 0 1 1 3:7 4:6 xab",
			[]string{"channel_classes=[2 3] data_priority=7"}},
		{"18.15", "U-CHANNEL REQUEST", "101 110 3:1 1 1 000 4:2 1 001 5:3 5:4 0", []string{"classes=[2] channels=[3 4]"}},
		{"18.16", "U-IRREGULAR CHANNEL ADVICE + U-ITSI DETACH", "101 010 00 5:3 1 001 0 0001 0", []string{"channels=[3]"}},
		{"28.121", "SN-ACTIVATE PDP CONTEXT DEMAND", "100 4:0 xab", []string{"data=ab"}},
	})
}
