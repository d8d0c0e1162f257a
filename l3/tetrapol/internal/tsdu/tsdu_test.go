package tsdu

import (
	"bytes"
	"encoding/hex"
	"errors"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// The octets are written from the implementations' layouts, not by our encoder.
func TestLayoutsAreThoseOfTheImplementations(t *testing.T) {
	for text, want := range map[string]string{
		"13 21 0102030405060708":              "key_type=2 key_index=1 valid_rt=0102030405060708",
		"14 01 a1a2a3a4":                      "val=1 result_rt=a1a2a3a4",
		"16 83 21":                            "key_type=2 key_index=1",
		"12 42 09":                            "appli_sap_id=4 call_priority=2 call_priority_name=routine call_id=9",
		"21 e8 1101500001 0a 4520":            "cause=232 cause_name=congestion host_adr=101500001 bn_id=10 rsw_id=5 bs_id=2",
		"25 21":                               "rt_status=33 tra=true ren=false chg=false pro=false fix=true",
		"32 33 1120 84 80":                    "calling_adr_pabx=112 add_setup_param=128",
		"3e 83 ff 03 02 beef":                 "key_type=15 key_index=15 key_of_call=beef",
		"59 4137 c8 86":                       `activation_type=1 activation_type_name="internal group call" hook=0 group_id=311 coverage_id=200 cause=134 cause_name="cell out of coverage"`,
		"5d 1101500001 02 07 00 2001 0020":    "calling_adr=101500001 organisation=2 coverage_id=7 groups=[1 2]",
		"60 01 0af3 05 06":                    "dch_low_layer=1 channel_id=2803 u_ch_scrambling=5 d_ch_scrambling=6",
		"66 09 0050 1f90":                     "trans_mode=9 trans_param1=80 trans_param2=8080",
		"96 07 1101500001 1101500002":         "coverage_id=7 participants=[101500001 101500002]",
		"94 01 00 1ab903 02 02 1600 04021250": "ccr_param=0 adjacent=[{bn_nb=1 channel_id=2745 bn=false loc=false exp=false rxlev_access=3}] cells=[{bs_id=22 rsw_id=0}] base_networks=[125]",
	} {
		sent, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
		parsed, rest, err := Parse(Transport, sent)
		if err != nil || len(rest) > 0 {
			t.Fatalf("%s: %v, with %x left", text, err, rest)
		}
		if got := Describe(parsed).String(); got != want {
			t.Errorf("%s: got %s", text, got)
		}
		if again, err := Encode(parsed); !bytes.Equal(again, sent) {
			t.Errorf("%s: encoded %x, %v", text, again, err)
		}
	}
}

func TestWhateverParsesSurvivesEncoding(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for op, entry := range catalogue {
		if entry.build == nil {
			continue
		}
		parses := 0
		for i := range 400 {
			sent := make([]byte, 1+i%50)
			_, _ = random.Read(sent)
			sent[0] = byte(op)
			parsed, _, err := Parse(op&^0xff, sent)
			if err != nil {
				continue
			}
			parses++
			encoded, err := Encode(parsed)
			if again, _, _ := Parse(op&^0xff, encoded); err != nil || !reflect.DeepEqual(again, parsed) {
				t.Fatalf("%x: %+v came back as %+v, %v", sent, parsed, again, err)
			}
		}
		if parses == 0 {
			t.Errorf("%v never parsed", op)
		}
	}
}

func TestAMessageWithoutAPublicLayoutIsNotInvented(t *testing.T) {
	for _, message := range []TSDU{&Caused{Code: UAbort}, &Opaque{Code: DEnd}} {
		if _, err := Encode(message); !errors.Is(err, ErrNoCoding) {
			t.Errorf("%v: %v", message.Op(), err)
		}
	}
}
