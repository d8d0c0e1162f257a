package tetra

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// sds is a D-SDS-DATA of type 4 from radio 88.
func (a *air) sds(data string) string {
	return fmt.Sprintf("010 01111 01 24:88 11 11:%d %s 0", len(bitsOf(a.t, data)), data)
}

func TestMessages(t *testing.T) {
	const parties = "source:88,target:7,group:false,"
	// The coordinates, 37.899131 S 145.142012 E, are as another decoder reads these bits.
	const lip = "x0a 00 01 25:0x0CE6C98 24:0xCA1959 "
	for name, c := range map[string]struct{ data, want string }{
		"simple text": {"x02 0 7:1 x48e4", "text:Hä,details:{protocol_identifier:2,application:simple text}"},
		"stamped text through a service centre": {
			"x82 0000 01 0 1 8:9 5:31 011 8:3 x1230 1 7:26 01 00 4:12 5:24 5:18 6:5 x041f",
			"text:П,details:{forward_number:123,protocol_identifier:130,application:text,sent:--12-24T18:05Z}"},
		"unknown alphabet": {"x89 x0009 0 7:64 x41", "data:4041,details:{protocol_identifier:137,application:immediate text}"},
		"short location report": {lip + "001 7:29 4:3 0 8:32", "position:{lat:-37.899131,lon:145.142012}," +
			"details:{protocol_identifier:10,application:LIP,accuracy_m:20,speed_kmh:29,heading_deg:67.5}"},
		"no fix":    {"x0a 00 11 25:0 24:0 111 7:127 4:0 0 8:0", "details:{protocol_identifier:10,application:LIP,no_fix:true}"},
		"other LIP": {"x0a 01 0011", "data:4c,details:{protocol_identifier:10,application:LIP,data_bits:6}"},
		"NMEA": {fmt.Sprintf("x0300 x%x", "$GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n"),
			"text:$GPGLL,4916.45,N,12311.12,W,225444,A*31,position:{lat:49.274167,lon:-123.185333}," +
				"details:{protocol_identifier:3,application:simple location system}"},
		"encrypted": {"x88 x0009 x020141",
			"data:020141,encrypted:true,details:{protocol_identifier:136,application:end-to-end encrypted}"},
		"own message type": {"x82 1000 4:0 x0141", "data:001410,details:{protocol_identifier:130,application:text,data_bits:20}"},
		"cut short":        {"x8200", "data:8200,details:{sds_type:4}"},
	} {
		t.Run(name, func(t *testing.T) {
			a := newAir(t)
			a.send(mainCarrier, a.to(7, a.sds(c.data)))
			a.expect("message", parties+c.want)
		})
	}
}

func TestNMEAWithoutAFixHasNoPosition(t *testing.T) {
	for sentence, fix := range map[string]bool{
		"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47":    true,
		"$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A": true,
		"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*48":    false,
		"$GPRMC,123519,V,4807.038,N,01131.000,E,,,,,":                          false,
		"$GPGLL,4867.0,N,01131.000,E,1,A":                                      false,
		"$GPGLL,NaN,N,Inf,E,1,A":                                               false,
	} {
		got := nmeaPosition(sentence)
		if fix != (got != nil) || fix && *got != (l3.Position{Latitude: 48.1173, Longitude: 11.516667}) {
			t.Errorf("%s: got %v", sentence, got)
		}
	}
}

func TestStatusAndFixedData(t *testing.T) {
	a := newAir(t)
	a.send(mainCarrier, a.toGroup(500, "010 01000 01 24:88 16:0 0"))
	a.send(mainCarrier, a.to(7, "010 01111 10 24:88 10:262 14:7 00 xbeef 0"))
	a.send(mainCarrier, a.from(88, "010 01000 4:0 00 8:3 16:32770 0"))
	a.send(mainCarrier, a.from(88, "010 01111 4:0 01 24:0xffffff 01 x01020304 0"))
	a.expect("message",
		"source:88,target:500,group:true,status:0,emergency:true",
		"source:88,target:7,group:false,data:beef,details:{mcc:262,mnc:7,sds_type:1}",
		"source:88,group:false,status:32770,details:{uplink:true,short_number:3}",
		"source:88,target:16777215,group:true,data:01020304,details:{uplink:true,sds_type:2}")
}

func TestRepeatsAreOneMessage(t *testing.T) {
	a := newAir(t)
	const status, reported = "010 01000 01 24:88 16:32770 0", "source:88,target:7,group:false,status:32770"
	for _, a.now = range []float64{0, 0.2, 1.5, 10} {
		a.send(mainCarrier, a.to(7, status))
	}
	a.expect("message", reported, reported)
}

func TestReportsAreNoMessages(t *testing.T) {
	a := newAir(t)
	a.detail = l3.PDUs
	for _, elements := range []string{
		"010 01000 01 24:88 011111 10 8:9 0", a.sds("x82 0001 1 00 0 8:0x4a 8:9"), a.sds("x82 0010 0000 8:1 8:9"),
	} {
		msg := a.to(7, elements)
		msg.MAC, msg.LLC = nil, nil
		a.send(mainCarrier, msg)
	}
	var got []string
	for i, e := range a.events {
		if p := e.(*l3.PDU); i%2 == 1 {
			got = append(got, p.Name+" "+p.Fields.String())
		}
	}
	const text = "protocol_identifier=130 protocol_identifier_name=text "
	want := []string{
		"SDS-SHORT REPORT short_report_type=2 short_report_type_name=received message_reference=9",
		"SDS-REPORT " + text + "message_type=1 acknowledgement_required=true delivery_status=74 " +
			`delivery_status_name=failed message_reference=9 user_data="" user_data_bits=0`,
		"SDS-ACK " + text + `message_type=2 delivery_status=1 delivery_status_name=success message_reference=9 user_data="" user_data_bits=0`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

// textPart is table 29.48 in UTF-16, with an 8-bit reference.
func (a *air) textPart(reference, count, index int, text string) mac.Message {
	return a.to(7, a.sds(fmt.Sprintf("x8a x00 8:%d 0 7:26 x050003 8:%d 8:%d 8:%d x%s", index, reference, count, index, text)))
}

func TestConcatenatedText(t *testing.T) {
	const parties, application = "source:88,target:7,group:false,", "protocol_identifier:138,application:text with header}"
	a := newAir(t)
	a.send(mainCarrier, a.textPart(1, 3, 3, "0043"))
	a.send(mainCarrier, a.textPart(2, 4, 1, "0058"))
	a.send(mainCarrier, a.textPart(1, 3, 1, "0041d83d"))
	a.send(mainCarrier, a.textPart(1, 3, 1, "0041d83d"))
	a.expect("message")
	a.send(mainCarrier, a.textPart(1, 3, 2, "de92"))
	a.send(mainCarrier, a.textPart(1, 3, 2, "de92"))
	a.expect("message", parties+"text:A🚒C,details:{parts:3,"+application)

	a.send(mainCarrier, a.textPart(2, 4, 4, "0059"))
	a.now += partWait
	a.use(mainCarrier, 1, mac.CommonControl, 1)
	a.expect("message", parties+"text:X[…]Y,details:{parts:4,missing_parts:[2,3],"+application)

	// A reference that is used again does not mix two messages.
	a.send(mainCarrier, a.textPart(3, 2, 1, "0050"))
	a.send(mainCarrier, a.textPart(3, 2, 1, "0051"))
	a.monitors[mainCarrier].Flush()
	a.expect("message",
		parties+"text:P[…],details:{parts:2,missing_parts:[2],"+application,
		parties+"text:Q[…],details:{parts:2,missing_parts:[2],"+application)

	// A header may hold other elements, and a 16-bit reference.
	a.send(mainCarrier, a.to(7, a.sds("x8a0001 0 7:0 x09 x700100 x08041234 x0201 x41")))
	a.send(mainCarrier, a.to(7, a.sds("x8a0002 0 7:0 x06 x08041234 x0202 x42")))
	a.expect("message", parties+"text:AB,details:{parts:2,"+application)
}

func TestConcatenatedData(t *testing.T) {
	a := newAir(t)
	a.send(mainCarrier, a.to(7, a.sds("x8c0002 000 1 8:1 4:2 8:2 8:2 x6f")))
	a.send(mainCarrier, a.to(7, a.sds("x8c0001 000 1 8:1 4:2 8:2 8:1 x82 x0148")))
	a.send(mainCarrier, a.to(7, a.sds("x0c 000 0 4:2 8:2 8:2 xabcd")))
	a.monitors[mainCarrier].Flush()
	a.expect("message",
		"source:88,target:7,group:false,text:Ho,details:{parts:2,protocol_identifier:130,application:text}",
		"source:88,target:7,group:false,data:abcd,details:{parts:2,missing_parts:[1]}")
}

func TestUnfinishedMessagesAreBoundedAndNotLost(t *testing.T) {
	a := newAir(t)
	for reference := range 256 {
		a.send(mainCarrier, a.textPart(reference, 255, 1, "0041"))
	}
	held := a.monitors[mainCarrier].assemblies.Len()
	if a.monitors[mainCarrier].Flush(); held > maxRecent || len(a.events) != 256 {
		t.Errorf("held %d and reported %d of 256", held, len(a.events))
	}
}

func TestRandomShortDataReencodes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	a := newAir(t)
	a.detail = l3.PDUs
	for app := range 256 {
		for range 20 {
			data := fmt.Sprintf("8:%d", app)
			for range random.IntN(14) {
				data += fmt.Sprintf(" 8:%d", random.IntN(256)>>random.IntN(9))
			}
			checkAnySDU(t, a, mac.Downlink, bitsOf(t, a.sds(data)))
			bits := bitsOf(t, data)
			var outer transport
			if _, err := pdu.Parse(bits, &outer); err != nil {
				continue
			}
			mustEncodeTo(t, &outer, bits)
			if content := contentOf(outer.application, outer.data); content != nil {
				if _, err := pdu.Parse(outer.data, content); err == nil {
					mustEncodeTo(t, content, outer.data)
				}
			}
		}
	}
}
