package mpt1327

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
)

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an error with %q", err, words)
	}
}

func TestNumberingVectors(t *testing.T) {
	var vectors struct {
		Numbering []struct {
			Dialled, Base string
			Pfix          uint8
			Ident         Ident
			Fleet         int `json:"fleet_number"`
			Number        int
		}
	}
	if err := json.Unmarshal(corpus.Read(t, "mpt1327/mpt1343_vectors.json"), &vectors); err != nil || len(vectors.Numbering) == 0 {
		t.Fatal("no vectors: ", err)
	}
	for _, v := range vectors.Numbering {
		want := NewAddress(v.Pfix, v.Ident)
		if v.Dialled == "" {
			n := Number{firstNumberPrefix, v.Fleet, v.Number}
			back, _ := Fleets{{n.Prefix, n.Fleet, min(n.Unit+3, n.series().last)}}.number(want)
			if got, err := n.address(); err != nil || got != want || back != n {
				t.Errorf("%v gives %v, and %v gives %v: %v", n, got, want, back, err)
			}
			continue
		}
		dialler := Dialler{Technician: true}
		if code, number, _ := strings.Cut(v.Dialled, " "); v.Base != "" {
			prefix, base, _ := strings.Cut(v.Base, "/")
			dialler.Routes = map[string]Number{code: {firstNumberPrefix + decimal(prefix), fleetOffset + decimal(base)/2, decimal(number)}}
		}
		if got, err := dialler.Order(v.Dialled); err != nil || got.To.Address != want {
			t.Errorf("%s gives %v, want %v: %v", v.Dialled, got.To.Address, want, err)
		}
	}
}

func TestDialledStrings(t *testing.T) {
	d := Dialler{Units: Number{245, 3100, 49}, Groups: Number{245, 5498, 97}}
	for text, want := range map[string]Destination{
		"21#":           {Address: NewAddress(45, 2201)},
		"97":            {Address: NewAddress(45, 7003), Group: true},
		"3002 395":      {Address: NewAddress(45, 2199)},
		"201-5578-967":  {Address: NewAddress(1, 7223), Group: true},
		"100":           {Address: 8170},
		"999":           {Address: 8180, Emergency: true},
		"**3":           {Address: 8123},
		"2345":          {Address: Address(PABXI), Extension: Extension{0, 1345}},
		"5 8999":        {Address: Address(PABXI), Extension: Extension{2, 7999}},
		"712345":        {Address: Address(PABXI), Digits: "712345"},
		"020 7946 0000": {Address: Address(PSTNGI), Digits: "2079460000"},
	} {
		if got, err := d.Order(text); err != nil || got.To != want {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
	for text, words := range map[string]string{
		"50": "no number 50", "221": "no number 221", "": "no meaning", "2x": "no meaning", "1 012 0246": "no meaning",
		"28789": "routing code", "399 3100 20": "prefix 399", "245 6050 899": "the last is 8100",
	} {
		_, err := d.Order(text)
		wantError(t, err, words)
	}
}

func TestFleetPlans(t *testing.T) {
	fleets := must(ParseFleets([]string{"245-3100-49", "245 5498 97"}))
	for address, want := range map[Address]string{
		NewAddress(45, 2200): "245 3100 20", NewAddress(45, 2229): "245 3100 49", NewAddress(45, 6996): "245 5498 90",
		NewAddress(45, 2199): "", NewAddress(45, 2230): "", NewAddress(44, 2200): "", 8180: "999",
	} {
		if got := fleets.dialled(address); got != want {
			t.Errorf("%v is dialled as %q, want %q", address, got, want)
		}
	}
	for words, texts := range map[string][]string{
		"PREFIX-FLEET-NUMBER": {"3100"}, "fleet number 1000": {"245-1000-20"}, "19 is not": {"245-3100-19"},
		"shares idents": {"245-3100-49", "245-3110-25"},
	} {
		_, err := ParseFleets(texts)
		wantError(t, err, words)
	}
}

func TestChannelPlans(t *testing.T) {
	for _, c := range []struct {
		plan    string
		channel int
		want    int64
	}{
		// The rows of MPT 1343 clauses 5.1.1 and 5.1.2.
		{"band3", 0b1000000001, 177_212_500}, {"band3-1", 0b1111110111, 183_487_500},
		{"band3", 0b0000000001, 201_212_500}, {"BAND3-2", 0b0111110111, 207_487_500},
		{"band3-2", 513, 0}, {"band3", 0, 0}, {"", 5, 0},
		{"440.0125M:12.5k", 9, 440_112_500}, {"165000000:-25kHz", 3, 164_950_000},
	} {
		if got := must(ParsePlan(c.plan)).downlink(c.channel); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
	for text, words := range map[string]string{"band4": "BASE:STEP", "440:12.5k": "base", "440M:12.5": "step", "440M:nan": "step"} {
		_, err := ParsePlan(text)
		wantError(t, err, words)
	}
}

func TestSystemCodeSplit(t *testing.T) {
	for code, want := range map[SystemCode]string{
		0b1_10_100000011_010: "net=2 ndd=259 lab=2 categories=AB",
		0b0_1000001_1001_111: "opid=65 ndd=9 lab=7 categories=D",
	} {
		if got := fmt.Sprint(code.parts()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
