package dmr

import (
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/dmr"
)

// Grants that dsd-fme's author logged from Connect Plus sites.
const (
	realConnectPlusPrivateGrant = "8306024DE701D0771003"
	realConnectPlusGroupGrant   = "830601B9DA0004C02802"
)

func TestVendorPDUs(t *testing.T) {
	onCapacityMax, onXPT := setting{network: tierIII, capacityMax: true}, setting{network: xpt}
	checkAll(t, []vector{
		csbk(realConnectPlusPrivateGrant, "CON_PLUS_VOICE_GRANT", "source=151015; target=118903; channel=1; slot=1; call_type_name=private"),
		csbk(realConnectPlusGroupGrant, "CON_PLUS_VOICE_GRANT", "source=113114; target=1216; channel=2; slot=2; call_type_name=group"),
		csbk("8606 24:1001 4:3 1:1 35:5", "CON_PLUS_DATA_GRANT", "target=1001; channel=3; slot=2; spare=5"),
		csbk("8C06 24:1001 40:0", "CON_PLUS_TERMINATE", "target=1001"),
		csbk("9106"+twoParties+" 0000", "CON_PLUS_REGISTRATION_REQUEST", "source=1001; target=2002"),
		csbk("9206"+twoParties+" 0000", "CON_PLUS_REGISTRATION_RESPONSE", "source=1001; target=2002"),
		csbk("9806"+twoParties+" 0000", "CON_PLUS_AFFILIATION", "source=1001; target=2002"),
		of(mac.ShortLC, "4:10 12:300 8:6 4:0", "CON_PLUS_CONTROL_CHANNEL", "net=300; site=6"),
		of(mac.ShortLC, "4:9 12:300 8:6 4:0", "CON_PLUS_TRAFFIC_CHANNEL", "net=300; site=6"),

		csbk("BE10 C2 80 05 00 80 20 16:4000", "CAP_PLUS_SITE_STATUS", "calls=[{lsn=1 target=5 group=true} {lsn=3 target=4000 group=false}]"),
		csbk("BB10 C3 1:0 4:2 3:2 15 37 32:0", "CAP_PLUS_NEIGHBOURS", "rest_lsn=3; site=2; count=2"),
		of(mac.ShortLC, "4:15 10 3:0 5:4 5:2 3:0", "CAP_PLUS_REST_CHANNEL", "rest_lsn=4; site=2"),
		of(mac.VoiceHeader, "0710 40 24:1001 03 16:2002", "CAP_PLUS_VOICE_USER", "group=false; privacy=true; target=1001; source=2002"),
		csbk("BD10 8003 00 16:1001 04 16:2002", "Pre_CSBK", "target=1001; source=2002").given(setting{network: capacityPlus}),

		csbk("A110 12:22 4:0"+twoParties, "CAP_MAX_VOICE_UPDATE", "channels=[{channel=22 group_1=1001 group_2=2002}]").given(onCapacityMax),
		csbk("A210 12:22 10:1 10:0 12:23 10:3 10:1023", "CAP_MAX_VOICE_UPDATE",
			"advantage_mode=true; channels=[{channel=22 group_1=1 group_2=0} {channel=23 group_1=3 group_2=1023}]").given(onCapacityMax),
		of(mac.EmbeddedLC, "1010 00"+twoParties, "CAP_MAX_VOICE_USER", "group=true; target=1001; source=2002"),
		of(mac.EmbeddedLC, "2310 00"+twoParties, "MOTOROLA_VOICE_USER", "group=false; target=1001; source=2002"),
		of(mac.EmbeddedLC, "1510 41424344454647", "Talker_Alias_blk1", "fid=16; data=41424344454647"),

		csbk("4A68 4:2 2:3 10:0 09 40:0", "XPT_SITE_STATUS", "sequence=1; free_repeater=2; states=[3 0 0 0 0 0]; targets=[9 0 0 0 0 0]"),
		of(mac.Terminator, "4968 27 10 16:9 00 16:2002", "XPT_HANDSHAKE", "group=true; repeater=2; target=9; source=2002"),
		of(mac.VoiceHeader, "8368 00 10 16:1001 00 16:2002", "XPT_VOICE_USER", "group=false; target=1001; source=2002").given(onXPT),
		of(mac.ShortLC, "4:8 68 4:2 12:0", "XPT_CHANNEL", "free_repeater=2"),
		csbk("A808 5:1 14:123"+siteAccess+"24:456", "C_BCAST", `fid_name=Hytera; type_name="manufacturer specific"; parms1=123`),
		of(mac.PIHeader, "0268 0102030405060708", "PI_HEAD", "algorithm=2; data=0102030405060708"),
	})
}

func TestUnknownFeatureSetsAreNeverReadAsStandard(t *testing.T) {
	known := map[FeatureSet]bool{
		featureStandard: true, featureConnectPlus: true, featureMotorola: true, featureHytera: true, featureHyteraTrunk: true,
	}
	for features := range 256 {
		for opcode := range 64 {
			for kind, size := range map[mac.Kind]int{mac.CSBK: 80, mac.VoiceHeader: 72} {
				msg := messageOf(t, kind, "8000 0058"+twoParties)
				msg.Bits = msg.Bits[:size]
				if kind == mac.VoiceHeader {
					msg.Bits[0] = 0
				}
				msg.Bits[2:8].SetUint(uint64(opcode))
				msg.Bits[8:16].SetUint(uint64(features))
				p := Parse(msg)
				if _, grant := p.(*Grant); grant && features != 0 {
					t.Fatalf("%s is read as a grant", msg.Bits.Hex())
				}
				if unknown, ok := p.(*Unknown); !known[FeatureSet(features)] && (!ok || unknown.Bits.Hex() != msg.Bits.Hex()) {
					t.Fatalf("%s is read as %s", msg.Bits.Hex(), p.Name())
				}
			}
		}
	}
}

func TestOpcodesThatNeedTheirSettingStayUnknown(t *testing.T) {
	checkAll(t, []vector{
		csbk("A110 12:22 4:0"+twoParties, "UNKNOWN_CSBK", "opcode=33; fid=16"),
		csbk("A010 0000"+twoParties, "UNKNOWN_CSBK", "opcode=32").given(setting{network: tierIII, capacityMax: true}),
		csbk("F100 0058"+twoParties, "UNKNOWN_CSBK", "protect_flag=true; opcode=49"),
		of(mac.VoiceHeader, "8000 00"+twoParties, "UNKNOWN_LC", "protect_flag=true"),
		of(mac.ShortLC, "4:15 58 0000", "UNKNOWN_SHORT_LC", "opcode=15"),
		csbk("B800 0058"+twoParties, "TD_GRANT_MI", "channel=5"),
		csbk("B800 0000"+twoParties, "BS_Dwn_Act", "source=2002").inbound(),
	})
}
