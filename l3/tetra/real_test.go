package tetra

import (
	"fmt"
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// Single PDUs that other projects took from real radios and networks.

// first is the leading bits of some octets.
func first(t *testing.T, count int, octets string) string {
	var elements string
	for _, bit := range bitsOf(t, "x"+octets)[:count] {
		elements += fmt.Sprint(bit, " ")
	}
	return elements
}

// From tetra-bluestation, which names Motorola and Sepura radios as the source of
// the group attachments and of the status.
func TestPDUsOfRealEquipment(t *testing.T) {
	checkVectors(t, mac.Uplink, []vector{
		{"registration", "U-LOCATION UPDATE DEMAND", first(t, 118, "240c49408244c1c1c02405000001a0"),
			[]string{"voice=true", "energy_saving_mode=1", "{detach_all=false group_identity_uplink=[", "gssi=26}"}},
		{"attachment", "U-ATTACH/DETACH GROUP IDENTITY", first(t, 63, "2ef00901403519c0"),
			[]string{"group_identity_report=false detach_all=true", "gssi=870000"}},
		{"energy saving", "U-CHANGE OF ENERGY SAVING MODE REQUEST", first(t, 17, "260900"), []string{"mode=1"}},
		{"switch off", "U-ITSI DETACH", first(t, 34, "2399829c80"), []string{"{mcc=204 mnc=1337}"}},
	})
	checkVectors(t, mac.Downlink, []vector{
		{"its answer", "D-ATTACH/DETACH GROUP IDENTITY ACKNOWLEDGEMENT", first(t, 65, "366e0981700d467000"),
			[]string{"attachment_lifetime=3 class_of_usage=4", "gssi=870000"}},
		{"set-up", "D-SETUP", first(t, 74, "470011c04c1286f15880"),
			[]string{"call_identifier=4 call_timeout=7", "calling_party_ssi=910001"}},
	})
}

// From SvxLink, as radios gave them to their data ports. The positions are in
// Germany and, west of Greenwich, in the United States.
func TestShortDataOfRealRadios(t *testing.T) {
	const parties, lip = "source:88,target:7,group:false,", "details:{protocol_identifier:10,application:LIP"
	a := newAir(t)
	for _, data := range []string{"x82040801476a61746a616a676a61", "x0a0088bd4247f737ffe8 4:1", "x0a0ba7d5b95bc50affe1 4:6"} {
		a.send(mainCarrier, a.to(7, a.sds(data)))
	}
	a.expect("message",
		parties+"text:Gjatjajgja,details:{protocol_identifier:130,application:text}",
		parties+"position:{lat:51.325099,lon:12.018099},"+lip+"}",
		parties+"position:{lat:30.565692,lon:-97.748891},"+lip+",accuracy_m:200}")
}
