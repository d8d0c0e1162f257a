package dmr

import (
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
)

// The PDUs of the corpus without their checks. The values are the standard's
// reading: dsd-fme adds one to networks and sites, and misprints call timers.
var realPDUs = []vector{
	csbk("99100900F68407000000", "C_ALOHA", "fid=16; sys=8449; model=large; net=1; site=1; par_name=AB; version=2; active_connection=true; service_function=0; nrand_wait=7; reg=true; backoff=6; backoff_frames=8; radio=0"),
	csbk("9C00000200270F00270B", "C_AHOY", `service_kind=2; service_kind_name="individual packet data"; group=false; target=9999; source=9995`),
	csbk("99000900F68407000000", "C_ALOHA", "fid=0; sys=8449; net=1; site=1; version=2; nrand_wait=7; reg=true; backoff=6"),
	csbk("B300016800270F00270B", "PD_GRANT", "channel=22; slot=2; hi_rate=false; emergency=false; target=9999; source=9995"),
	csbk("A00003C000270F00270B", "C_ACKD", "response_info=1; response_check=1; reason=224; reason_name=Wait; class=WACK; target=9999; source=9995"),
	csbk("9C00000200270B00270F", "C_AHOY", "service_kind=2; target=9995; source=9999"),
	csbk("B30002A000270B00270F", "PD_GRANT", "channel=42; slot=1; target=9995; source=9999"),
	csbk("81060405070C0D000002", "CON_PLUS_NEIGHBOURS", "sites=[4 5 7 12 13]"),
	csbk("BE10E420650000000000", "CAP_PLUS_SITE_STATUS", "first=true; last=true; slot=2; rest_lsn=4; calls=[{lsn=3 target=101 group=true}]"),
	of(mac.Terminator, "001020000065000F11", "Grp_V_Ch_Usr", "fid=16; spare=2; privacy=false; emergency=false; target=101; source=3857"),
	csbk("BE10E400000000000000", "CAP_PLUS_SITE_STATUS", "slot=2; rest_lsn=4; calls=[]"),
	csbk("BE10C400000000000000", "CAP_PLUS_SITE_STATUS", "slot=1; rest_lsn=4; calls=[]"),
	of(mac.VoiceHeader, "041020000065030E90", "CAP_PLUS_VOICE_USER", "group=true; target=101; source=3728; rest_lsn=3"),
	csbk("BE10C310650000000000", "CAP_PLUS_SITE_STATUS", "slot=1; rest_lsn=3; calls=[{lsn=4 target=101 group=true}]"),
	of(mac.VoiceHeader, "000000BC614EBC614E", "Grp_V_Ch_Usr", "fid=0; target=12345678; source=12345678"),
	of(mac.VoiceHeader, "000000004C4F21E88F", "Grp_V_Ch_Usr", "fid=0; target=19535; source=2222223"),
	csbk("99001101F6400B000000", "C_ALOHA", "sys=4098; model=small; net=0; site=2; version=4; active_connection=true; nrand_wait=15; nrand_wait_frames=24; backoff=6; mask=0"),
	csbk("990011C1F6400B000000", "C_ALOHA", "sys=4098; mask=24; service_function=0"),
	csbk("B1000058015775014001", "TV_GRANT", "channel=5; slot=2; late_entry=false; target=87925; source=81921"),
	csbk("B1000068015775014001", "TV_GRANT", "channel=6; slot=2; late_entry=false; target=87925; source=81921"),
	csbk("B100006C015775014001", "TV_GRANT", "channel=6; slot=2; late_entry=true; emergency=false; target=87925; source=81921"),
	csbk("AE000000FFFED4FFFECA", "P_CLEAR", "channel=0; group=false; target_name=ALLMSI; source_name=TSI"),
	csbk("9C58300C014227FFFEF3", "UNKNOWN_CSBK", "opcode=28; fid=88; fid_name=Tait; hex=9c58300c014227fffef3"),
	// This one fails its CRC, which is for layer 2 to find.
	csbk("99001100C6500D004204", "C_ALOHA", "sys=5123; radio=16900"),
	csbk("99004901164003000000", "C_ALOHA", "tsccas=true; sys=4096; net=0; site=0; version=2; nrand_wait=8; backoff=6"),
	csbk("A800087BD64003060060", "C_BCAST", "type_name=CallTimer_Parms; emergency_timer=30; emergency_timer_s=240; packet_timer=30; packet_timer_s=2100; ms_ms_timer=96; ms_ms_timer_s=240; ms_line_timer_s=240; sys=4096; reg=true; backoff=6"),
	csbk("A8003A00B14015000080", "C_BCAST", "type_name=Gen_Site_Parms; assessed={sys=4101 model=small net=0 site=5}; hibernating=false; spare=128; sys=4101; backoff=1"),
	csbk("A8000FFFF14015FFFFFF", "C_BCAST", "emergency_timer=511; emergency_timer_name=infinite; packet_timer_name=infinite; ms_ms_timer=4095; ms_line_timer_name=infinite; par_name=A"),
	csbk("9C00000E0002D0FFFECA", "C_AHOY", "service_kind_name=registration; target=720; source=16776906; source_name=TSI"),
	csbk("A00000C4000345FFFEC6", "C_ACKD", "reason=98; reason_name=Reg_Accepted; class=ACK; power_save_offset=0; target=837; source_name=REGI"),
	csbk("99000901F84007000000", "C_ALOHA", "sys=4097; site=1; nrand_wait=15; backoff=8; backoff_frames=15"),
	csbk("0B680820181020102820", "XPT_NEIGHBOURS", "sequence=0; neighbours=[{site=1 free_repeater=2} {site=3 free_repeater=1} {site=4 free_repeater=1} {site=5 free_repeater=2}]"),
	csbk("0B681020181020102820", "XPT_NEIGHBOURS", "neighbours=[{site=2 free_repeater=2} {site=3 free_repeater=1} {site=4 free_repeater=1} {site=5 free_repeater=2}]"),
	csbk("AF0000041012BF1012D0", "P_PROTECT", "protect_kind_name=ILLEGALLY_PARKED; group=false; target=1053375; source=1053392"),
	csbk("A800368096D007C000CE", "C_BCAST", "type_name=Adjacent_Site; adjacent={sys=13316 model=huge net=1 site=4}; active_connection_known=true; active_connection=true; confirmed_priority=0; channel=206; sys=13313"),
	csbk("99000900F6D007000000", "C_ALOHA", "sys=13313; model=huge; net=1; site=1; par_name=AB"),
	csbk("99100900F6D005000000", "C_ALOHA", "fid=16; sys=13313; par_name=A"),
}

func TestRealPDUs(t *testing.T) { checkAll(t, realPDUs) }

func TestEveryPDUOfTheCorpusIsAVector(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(string(corpus.Read(t, "dmr/real_pdus.tsv"))), "\n")[1:]
	if len(rows) == 0 {
		t.Fatal("the corpus lists no PDUs")
	}
	for _, row := range rows {
		if !slices.ContainsFunc(realPDUs, func(v vector) bool { return strings.HasPrefix(row, v.bits) }) {
			t.Errorf("no vector for %.24s", row)
		}
	}
}

// Captured by the OK-DMR project, and published with these readings in the tests
// of ok-dmrlib.
const (
	realAliasHeader = "0400da005200340057"
	realAliasBlock1 = "050000420050002000"
	realAliasBlock2 = "060044006d00690074"
	realAliasBlock3 = "070000720069006900"
	realPIHeader    = "211002177afc73000009"
	realLRRPPacket  = "45000038fb410000401125490c23380b0d0008fd0fa10fa10024276a0d1a22047fffffff694728710f0a522c2d82534e6c0048564770402b"
)

func TestPDUsCapturedByOKDMR(t *testing.T) {
	checkAll(t, []vector{
		csbk("BD00C006000001 0000CA", "Pre_CSBK", "data=true; group=true; blocks=6; target=1; source=202"),
		csbk("B8000000FFFFFF0000CA", "BS_Dwn_Act", "target=16777215; source=202"),
		csbk("87000141000028000011", "CT_CSBK", "sync_age=10; generation=1; leader_id=2; new_leader=true; source_id=1; timing=1"),
		csbk("8400000004E3A404E391", "UU_V_Req", "target=320420; source=320401"),
		csbk("8500002004E39104E3A4", "UU_Ans_Rsp", "answer_name=proceed; target=320401; source=320420"),
		csbk("A600C4210669E00669D6", "NACK_Rsp", `from_radio=true; service_type=4; reason_name="not supported"; source=420320; target=420310`),
		csbk("A410000000019C00019A", "UNKNOWN_CSBK", "opcode=36; fid=16"),
		of(mac.DataHeader, "023a2337fc2337fe8200", "U_HEAD", `sap_name="compressed UDP/IP"; pad_octets=10; group=false; target=2308092; source=2308094; blocks=2`),
		of(mac.DataHeader, "01402337fc2337fe000f", "C_RHEAD", "sap_name=IP; class=0; type=1; response_name=ACK; status=7"),
		of(mac.DataHeader, "434e2337fe2337fc8478", "C_HEAD", "response_requested=true; pad_octets=14; blocks=4; resync=false; ns=7; fsn=8"),
		of(mac.DataHeader, "4da123386323383b0500", "DD_HEAD", "format_name=BCD; blocks=1; sarq=false; full_message=true"),
		of(mac.DataHeader, "800500010627fce7001b", "C_UDTHU", "group=true; format_name=NMEA; blocks=1; supplementary=false; target=262; source=2620647"),
		of(mac.PIHeader, realPIHeader, "PI_HEAD", "algorithm_name=ARC4; key_id=2; iv=393935987; target=9"),
		of(mac.EmbeddedLC, realAliasHeader, "Talker_Alias_hdr", "format_name=UTF-16BE; length=13"),
		of(mac.EmbeddedLC, realAliasBlock2, "Talker_Alias_blk2", "data=44006d00690074"),
		of(mac.Packet, "023a2337fc2337fe8200 d6790062620003bf0007", "UDP_IPv4_COMPRESSED", "identification=54905; spid=98; dpid=98; data=0003bf0007"),
		of(mac.Packet, "02400008fd23380b8500 "+realLRRPPacket, "IPv4", "source_ip=12.35.56.11; target_ip=13.0.8.253; protocol=17; target_port=4001"),
	})
}
