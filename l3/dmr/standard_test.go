package dmr

import (
	"errors"
	"fmt"
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The vectors here are written out from the standard's tables, element by element.
const (
	twoParties = " 24:1001 24:2002"
	// Reg, Backoff, and the code of small network 5, site 3, for both categories.
	siteAccess = " 1:1 4:9 2:1 7:5 5:3 2:3 "
	// Cdeftype 0 for channel 77: radios send on 456.1125 MHz and receive on 461.1125.
	channel77 = " 4:0 2:0 12:77 10:456 13:900 10:461 13:900"
)

func TestGrants(t *testing.T) {
	const common = "channel=2748; slot=2; emergency=true; target=1001; source=2002; "
	checkAll(t, []vector{
		csbk("B000 12:2748 1:1 1:0 1:1 1:1"+twoParties, "PV_GRANT", common+"offset=true"),
		csbk("B100 12:2748 1:1 1:1 1:1 1:0"+twoParties, "TV_GRANT", common+"late_entry=true; offset=false"),
		csbk("B200 12:2748 1:1 1:1 1:1 1:0"+twoParties, "BTV_GRANT", common+"late_entry=true"),
		csbk("B300 12:2748 1:1 1:1 1:1 1:0"+twoParties, "PD_GRANT", common+"hi_rate=true"),
		csbk("B400 12:2748 1:1 1:0 1:1 1:1"+twoParties, "TD_GRANT", common+"hi_rate=false; offset=true"),
		csbk("B500 12:2748 1:1 1:0 1:1 1:1"+twoParties, "PV_GRANT_DX", common+"target_is_caller=true"),
		csbk("B600 12:2748 1:1 1:0 1:1 1:0"+twoParties, "PD_GRANT_DX", common+"target_is_caller=false"),
		csbk("B700 12:2748 1:1 1:1 1:1 1:0"+twoParties, "PD_GRANT_MI", common+"hi_rate=true"),
		csbk("B800 12:2748 1:1 1:1 1:1 1:0"+twoParties, "TD_GRANT_MI", common+"hi_rate=true"),
		csbk("B100 12:2748 1:1 1:0 1:1 1:0"+twoParties, "P_GRANT", common+"grant=TV_GRANT").given(setting{payload: true}),
	})
}

func TestAbsoluteChannels(t *testing.T) {
	const frequencies = "cdeftype=0 channel=77 uplink_hz=456112500 downlink_hz=461112500}"
	checkAll(t, []vector{
		of(mac.MBC, "3100 12:0xFFF 4:0"+twoParties+" B1 4:0 4:9"+channel77, "TV_GRANT", "channel=4095; absolute={colour_code=9 "+frequencies),
		of(mac.MBC, "3900 9:0 5:0 5:0 1:1 4:2 4:0 12:0xFFF 24:0 B9 4:0 4:3"+channel77, "C_MOVE", "absolute={colour_code=3 "+frequencies),
		of(mac.MBC, "2E00 12:0xFFF 4:0"+twoParties+" AE 4:0 4:3"+channel77, "P_CLEAR", "absolute={colour_code=3 "+frequencies),
		of(mac.MBC, "2800 5:5 14:0"+siteAccess+"24:77 A8 8:0"+channel77, "C_BCAST", "type_name=Chan_Freq; absolute={"+frequencies),
		of(mac.MBC, "2800 5:2 14:4260"+siteAccess+"12:0 12:0xFFF A8 4:0 4:7"+channel77, "C_BCAST", "type_name=Vote_Now; absolute={colour_code=7 "+frequencies),
		of(mac.MBC, "3000 12:0xFFF 4:0"+twoParties+" B0 4:0 4:9 4:3 2:0 58:12345", "PV_GRANT", "absolute={colour_code=9 cdeftype=3 cdefparms=12345}"),
		// 8000 steps of 125 Hz are a whole megahertz.
		of(mac.MBC, "3100 12:0xFFF 4:0"+twoParties+" B1 8:0 6:0 12:77 10:456 13:8000 10:461 13:0", "UNKNOWN_MBC", "opcode=49"),
	})
}

func TestAnnouncements(t *testing.T) {
	const access = "reg=true; backoff_frames=20; model=small; net=5; site=3; "
	checkAll(t, []vector{
		csbk("A800 5:0 4:0 4:3 4:12 1:0 1:1"+siteAccess+"12:100 12:4094", "C_BCAST",
			access+"type_name=Ann_WD_TSCC; colour_code_1=3; colour_code_2=12; withdraw_1=false; withdraw_2=true; channel_1=100; channel_2=4094"),
		csbk("A800 5:1 9:0 5:12"+siteAccess+"12:138 12:59", "C_BCAST",
			access+"emergency_timer_name=internal; packet_timer_s=60; ms_ms_timer_s=1200; ms_line_timer_s=59"),
		csbk("A800 5:2 2:0 9:511 3:6"+siteAccess+"1:1 1:0 3:5 3:2 4:0 12:321", "C_BCAST",
			access+"type_name=Vote_Now; adjacent={sys=4094 model=tiny net=511 site=6}; active_connection=false; confirmed_priority=5; adjacent_priority=2; channel=321"),
		csbk("A800 5:3 5:29 4:2 5:5"+siteAccess+"5:23 6:58 6:41 3:5 2:3 2:0", "C_BCAST",
			access+"type_name=Local_Time; day=29; month=2; utc_offset=5; hour=23; minute=58; second=41; day_of_week=5; utc_offset_quarters=3"),
		csbk("A800 5:4 5:0 4:9 5:7"+siteAccess+"24:1001", "C_BCAST", access+"type_name=MassReg; reg_window_s=300; mask=7; radio=1001"),
		csbk("A800 5:7 14:4259"+siteAccess+"1:0 1:1 22:0", "C_BCAST", access+"roam_without_groups=false; hibernating=true"),
		csbk("A800 5:31 14:123"+siteAccess+"24:456", "C_BCAST", access+`type_name="manufacturer specific"; parms1=123; parms2=456`),
		csbk("9900 2:0 1:1 3:1 1:1 1:0 5:24 2:3 4:14"+siteAccess+"24:1001", "C_ALOHA",
			access+"timeslot_sync=true; version_name=1.6.1; offset=true; active_connection=false; service_function_name=registration; nrand_wait_frames=15; radio=1001"),
		csbk("B900 9:0 5:17 5:0 1:1 4:15 4:0 12:300 24:1001", "C_MOVE", "mask=17; reg=true; backoff_frames=100; channel=300; radio=1001"),
	})
}

// Tables A.2 to A.4 give the last time of each run, which the code derives.
func TestCallTimerTokens(t *testing.T) {
	for _, table := range []struct {
		scale   []timerRange
		seconds map[int]int
	}{
		{emergencyTimer, map[int]int{10: 10, 20: 60, 28: 180, 40: 9 * 60, 51: 20 * 60, 510: 2315 * 60}},
		{packetTimer, map[int]int{5: 5, 10: 30, 12: 60, 20: 5 * 60, 25: 10 * 60, 30: 35 * 60}},
		{voiceTimer, map[int]int{59: 59, 107: 295, 138: 20 * 60, 4094: 3976 * 60}},
	} {
		for token, want := range table.seconds {
			if got := timerSeconds(token, table.scale); got != want {
				t.Errorf("token %d is %d s, want %d", token, got, want)
			}
		}
	}
}

func TestRequestsAndAhoys(t *testing.T) {
	checkAll(t, []vector{
		csbk("9F00 1:1 1:0 1:1 1:1 1:0 2:2 1:1 2:3 1:1 1:0 4:1"+twoParties, "C_RAND",
			`emergency=true; privacy=false; supplementary=true; broadcast=true; priority=2; proxy=true; suped_val=3; ambient_listening=true; service_kind_name="talkgroup voice"; target=1001; source=2002`),
		csbk("9F00 1:0 1:1 1:0 1:0 1:1 2:1 1:0 4:0 4:11"+twoParties, "C_RAND", "privacy=true; hi_rate=false; multi_item=true; priority=1; service_kind=11"),
		csbk("9F00 7:0 1:0 2:1 2:2 4:4"+twoParties, "C_RAND", "suped_val=1; sdata_val=2; service_kind=4"),
		csbk("9F00 3:0 4:5 1:0 2:0 2:1 4:6"+twoParties, "C_RAND", "poll_format_name=NMEA; sdata_val=1"),
		csbk("9F00 3:0 4:10 1:0 4:0 4:6"+twoParties, "C_RAND", "poll_format_name=status"),
		csbk("9F00 1:1 1:0 5:31 1:0 2:0 2:2 4:7"+twoParties, "C_RAND", `status_to_group=true; status=126; status_name="emergency alarm"`),
		csbk("9F00 2:0 1:1 1:1 1:0 1:0 1:1 1:0 4:0 4:8 FFFEC7 24:2002", "C_RAND",
			"divert=true; divert_voice=true; divert_packet_data=false; divert_short_data=false; divert_status=true; target_name=MSI"),
		csbk("9F00 7:0 1:0 2:0 1:1 1:0 4:9"+twoParties, "C_RAND", `reject=true; service_kind_name="call answer"`),
		csbk("9F00 2:0 1:1 3:5 1:1 1:0 2:2 2:1 4:14 FFFED7 24:2002", "C_RAND",
			`ip_inform=true; power_save=5; register=true; target_contents_name="talkgroup list"; sdata_val=1; target_name=TATTSI`),
		csbk("9F00 12:0 4:0"+twoParties, "P_RAND", "service_kind=0").given(setting{payload: true}),
		csbk("9C00 7:0x40 1:1 1:1 1:0 2:0 4:0"+twoParties, "C_AHOY", "emergency=true; service_kind_flag=true; ambient_listening=true; group=false"),
		csbk("9C00 7:0 3:0 2:3 4:4 24:1001 FFFEC5", "C_AHOY", "uab=3; source_name=SDMI"),
		csbk("9C00 2:0 5:0b10100 2:0 1:1 2:0b11 4:7"+twoParties, "C_AHOY", "status=83; group=true"),
		csbk("9C00 12:0 4:14 24:1001 FFFCDF", "C_AHOY", "challenge=16776415"),
		csbk("9C00 12:0 4:13 24:1001 FFFECC", "C_AHOY", "source_name=STUNI; command=stun"),
		csbk("9C00 7:0 1:1 4:0 4:13 24:1001 FFFECC", "C_AHOY", "command=revive"),
		csbk("9C00 12:0 4:13 24:1001 FFFECF", "C_AHOY", "source_name=KILLI; command=kill"),
		csbk("9C00 12:0 4:15 24:1001 FFFECA", "P_AHOY", `service_kind_name="cancel call"`).given(setting{payload: true}),
		csbk("9E00 7:0 1:1 4:0 4:13"+twoParties, "C_ACKVIT", "service_kind_flag=true; challenge=1001; source=2002"),
	})
}

func TestAcknowledgementsAndPayloadPDUs(t *testing.T) {
	checkAll(t, []vector{
		csbk("A000 1:1 6:35 8:0b00101110 1:0"+twoParties, "C_ACKD", "group=true; response_check=35; class=NACK; reason_name=Called_Party_Busy"),
		csbk("A000 7:0 8:0b10100001 1:0"+twoParties, "C_ACKD", "class=QACK; reason_name=Queued_for_busy"),
		csbk("A000 7:99 8:0b01100011 1:0"+twoParties, "C_ACKD", "status=99"),
		csbk("A000 7:0b1010000 8:0b01100101 1:0"+twoParties, "C_ACKD", "validation_index=80"),
		csbk("A100 7:0 8:0b01001000 1:0"+twoParties, "C_ACKU", "challenge_response=1001; source=2002"),
		csbk("A200 7:0 8:0b11111111 1:0"+twoParties, "P_ACKD", "class=WACK; reason_name=reserved"),
		csbk("A300 7:0 8:0b00010100 1:0"+twoParties, "P_ACKU", "class=NACK; reason_name=Recipient_Refused"),
		csbk("AE00 12:9 3:0 1:1"+twoParties, "P_CLEAR", "channel=9; group=true"),
		csbk("AF00 12:0 3:3 1:1"+twoParties, "P_PROTECT", "protect_kind_name=EN_PTT_ONE_MS; group=true"),
		csbk("AA00 16:0 FFFECA 24:2002", "P_MAINT", "maint_kind_name=DISCON; target_name=TSI; source=2002"),
		of(mac.ReverseChannel, "4:5", "RC", `command_name="cease transmission request"`),
		of(mac.ShortLC, "4:2 2:2 4:15 8:200 1:1 9:300", "C_SYS_Parms", "model=large; net=15; site=200; reg=true; slot_counter=300"),
		of(mac.ShortLC, "4:3 2:3 2:2 10:1000 1:1 9:1", "P_SYS_Parms", "model=huge; net=2; site=1000; composite=true"),
		of(mac.USBD, "4:0 2:3 1:1 1:0 48:99 24:1001", "C_USBDD", "service_type_name=location; response_delay=3; parameters=99; target=1001"),
		of(mac.USBD, "4:0 2:1 25:-0x400000 24:0x200000 3:1 7:20 4:4 3:0 8:171", "C_USBDU",
			`lon=-45; lat=22.5; position_error_name="20 m"; horizontal_velocity=20; direction_of_travel=4; source_hash=171`).inbound(),
		of(mac.USBD, "4:9 0123456789abcdef 4:0 8:7", "C_USBDU", "data=0123456789abcdef00; source_hash=7").inbound(),
	})
}

func TestLinkControlAndHeaders(t *testing.T) {
	checkAll(t, []vector{
		of(mac.VoiceHeader, "0300 8:0b11001110"+twoParties, "UU_V_Ch_Usr", "emergency=true; privacy=true; broadcast=true; ovcm=true; priority=2; target=1001"),
		of(mac.EmbeddedLC, "0800 4:0 3:2 25:0x800000 24:-0x400000", "GPS_Info", `position_error_name="200 m"; lon=90; lat=-45`),
		of(mac.Terminator, "3000"+twoParties+" 8:0b10101101", "TD_LC", "target=1001; group=true; response_requested=false; full_message=true; resync=true; ns=5"),
		of(mac.ShortLC, "28:0", "Nul_Msg", ""),
		of(mac.ShortLC, "4:1 4:12 4:10 8:1 8:2", "Act_Updt", `activity_1_name="emergency group voice"; activity_2=10; hash_1=1; hash_2=2`),
		of(mac.DataHeader, "3:0 1:1 4:2 4:4 4:3"+twoParties+" 1:1 7:100 8:0", "U_HEAD", "pad_octets=19; blocks=100"),
		of(mac.DataHeader, "8:1 8:0x40"+twoParties+" 8:1 2:2 3:0 3:4", "C_RHEAD", "response_name=SACK; blocks=1; status=4"),
		of(mac.Packet, "8:1 8:0x40"+twoParties+" 8:1 2:2 6:0 fdffffffffffffff", "C_RDATA", "retry_flags=fdffffffffffffff"),
		of(mac.DataHeader, "4:0 4:14 4:10 4:0"+twoParties+" 3:1 3:2 10:777", "SP_HEAD", "source_port=1; target_port=2; status=777"),
		of(mac.DataHeader, "2:0 2:2 4:14 4:10 4:1"+twoParties+" 3:1 3:2 1:1 1:0 8:24", "R_HEAD", "blocks=33; sarq=true; full_message=false; pad_bits=24"),
		of(mac.DataHeader, "4:0 4:13 4:10 4:2"+twoParties+" 6:14 2:1 8:0", "DD_HEAD", `format_name="ISO 8859-13"`),
		of(mac.DataHeader, "4F10 0102030405060708", "P_HEAD", "sap_name=IP; fid_name=Motorola; data=0102030405060708"),
		of(mac.DataHeader, "1:0 1:1 1:1 1:1 4:0 4:0 4:7"+twoParties+" 5:20 1:0 2:3 1:1 1:0 6:26", "C_UDTHD",
			"response_requested=true; emergency=true; udt_option_flag=true; format_name=UTF-16BE; pad_nibbles=20; blocks=4; supplementary=true"),
		of(mac.DataHeader, "3:0 1:1 8:0 4:1"+twoParties+" 10:0 6:37", "C_DGNAHU", "diversion=true; blocks=1"),
		of(mac.DataHeader, "12:0 4:10"+twoParties+" 10:0 6:36", "C_DGNAHD", "format_name=mixed"),
		of(mac.DataHeader, "0700"+twoParties+" 0000", "UNKNOWN_HEADER", "hex=07000003e90007d20000"),
	})
}

func TestEncodingRejectsWhatDoesNotFit(t *testing.T) {
	for i, c := range []struct {
		p    pdu.PDU
		want error
	}{
		{&Grant{Opcode: OpAckDown, Slot: 1}, pdu.ErrMalformed},
		{&Grant{Opcode: OpGroupVoiceGrant, Slot: 3}, pdu.ErrRange},
		{&Grant{Opcode: OpGroupVoiceGrant}, pdu.ErrRange},
		{&Clear{Parties: Parties{Target: 1 << 24}}, pdu.ErrRange},
		{&Move{Absolute: Absolute{Present: true, DownlinkHz: 460_000_100}}, pdu.ErrRange},
		{&Ahoy{Service: Service{Kind: StatusService, Status: 128}}, pdu.ErrRange},
		{&UDT{UDTHeader: UDTHeader{Format: UDTDigits}, Text: "12a"}, pdu.ErrRange},
		{&UDT{UDTHeader: UDTHeader{Format: UDTSevenBitText}, Text: "é"}, pdu.ErrRange},
		{&UDT{UDTHeader: UDTHeader{Format: UDTEightBitText}, Text: "ж"}, pdu.ErrRange},
		{&UDT{UDTHeader: UDTHeader{Format: UDTEightBitText}, Text: fmt.Sprintf("%47d", 0)}, pdu.ErrRange},
		{&UDT{UDTHeader: UDTHeader{Format: UDTIPAddress}}, pdu.ErrRange},
		{&UDT{UDTHeader: UDTHeader{Format: UDTMixed}, Text: "no address"}, pdu.ErrRange},
	} {
		if _, err := pdu.Encode(c.p); !errors.Is(err, c.want) {
			t.Errorf("case %d, %s: got %v, want %v", i, c.p.Name(), err, c.want)
		}
	}
}
