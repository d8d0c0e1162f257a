package l3

import (
	"errors"
	"math"
	"testing"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

func TestParsedEventsAreWrittenTheSame(t *testing.T) {
	for _, line := range []string{
		`{"v":1,"kind":"call","t":1.5,"protocol":"dmr","offset_hz":0,"time":"2026-03-01T12:00:01.5Z","call":2,"phase":"end","source":0,` +
			`"group":true,"service":"voice","encrypted":false,"emergency":true,"duration_s":0}`,
		`{"v":1,"kind":"system","t":0,"id":{"z":1,"a":2},"neighbours":[{"id":{},"channel":0}],"channels":[{"channel":3,"origin":"learnt"}]}`,
		`{"v":1,"kind":"pdu","t":0,"name":"X","fields":{"big":18446744073709551615,"real":-0.25,"none":null,"list":[true,"é",{"a":[]}]}}`,
		`{"v":1,"kind":"message","t":0,"group":false,"status":0,"position":{"lat":1,"lon":-2}}`,
		`{"v":1,"kind":"registration","t":0,"radio":7,"action":"attach","result":"refused","groups":[1]}`,
		`{"v":1,"kind":"carrier","t":0,"state":"found","snr_db":12.5,"inverted":true}`,
		`{"v":1,"kind":"block","t":0,"channel":"CSBK","hex":"00","check":"ok"}`,
		`{"v":1,"kind":"warning","t":0,"code":"ppm","text":"x"}`,
	} {
		e, err := ParseJSON([]byte(line))
		if err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		if again, err := AppendJSON(nil, e); string(again) != line {
			t.Errorf("got  %s, %v\nwant %s", again, err, line)
		}
	}
}

func TestParsedFieldsKeepTheirKinds(t *testing.T) {
	e, err := ParseJSON([]byte(`{"v":1,"kind":"pdu","later":1,"offset_hz":null,"fields":{"n":-3,"on":true,"x":null,"l":[0.5]}}`))
	want := pdu.Fields{pdu.IntField("n", -3), pdu.BoolField("on", true), pdu.RealField("x", math.NaN()), pdu.ListField("l", pdu.RealField("", 0.5))}
	if err != nil || !e.(*PDU).Fields.Equal(want) || e.Head().OffsetHz.Known {
		t.Errorf("%+v, %v", e, err)
	}
}

func TestParseTellsTheUnknownFromTheBroken(t *testing.T) {
	for line, unknown := range map[string]bool{
		`{"v":2,"kind":"call"}`: true, `{"v":1,"kind":"novelty"}`: true,
		`{"v":1,"kind":"call"`: false, `{"v":1,"kind":"call","source":"x"}`: false, `{"v":1,"kind":"pdu","fields":[1]}`: false,
	} {
		if _, err := ParseJSON([]byte(line)); err == nil || errors.Is(err, ErrUnknownEvent) != unknown {
			t.Errorf("%s: %v", line, err)
		}
	}
}
