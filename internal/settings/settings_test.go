package settings

import (
	"fmt"
	"strings"
	"testing"
)

type sample struct {
	count     int
	counts    []uint8
	hz, delay float64
	on        bool
	colour    string
	data      []byte
}

func read(text string) (s sample, err error) {
	document, top, err := Parse("f.yaml", []byte(text))
	if err != nil {
		return s, err
	}
	top.Section("shared").Bool("on", new(bool))
	Int(top, "count", &s.count, -5, 300)
	Ints(top, "counts", &s.counts, 0, 9)
	top.Hertz("hz", &s.hz, -1e6, 1e9)
	top.Seconds("delay", &s.delay, 0, 100)
	top.Bool("on", &s.on)
	Choice(top, "colour", &s.colour, "red", "green")
	top.Hex("data", &s.data)
	return s, document.Finish()
}

func TestValuesAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]sample{
		"count: 010":                             {count: 10},
		"COUNT: '0x1F'":                          {count: 31},
		"\uFEFFcount: -5\r\n":                    {count: -5},
		"\xFF\xFEo\x00n\x00:\x00 \x00O\x00n\x00": {on: true},
		"counts: 3":                              {counts: []uint8{3}},
		"{counts: [1, 2], colour: Green}":        {counts: []uint8{1, 2}, colour: "green"},
		"hz: 460.1 MHz\ndelay: 1m 30s":           {hz: 460.1e6, delay: 90},
		"hz: -12.5k\ndelay: 0.5\n---\n":          {hz: -12500, delay: 0.5},
		"data: 00 1f AB":                         {data: []byte{0, 0x1f, 0xab}},
		"shared: &s {on: yes}\n<<: *s":           {on: true},
		"shared: &s {on: yes}\n<<: *s\non: no":   {},
	} {
		if got, err := read(text); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestMistakesNameTheLineTheValueAndTheCure(t *testing.T) {
	for text, want := range map[string]string{
		"\ncount: 301":             `f.yaml:2: count is "301", and must be a whole number from -5 to 300`,
		"count: 1.5\ndelay: 1,5":   "to 300\nf.yaml:2: delay is \"1,5\"",
		"counts:\n- 1\n- x":        `f.yaml:3: counts is "x"`,
		"count:":                   "count must be a whole number",
		"count: [1]":               "count must be a whole number",
		"hz: .nan":                 "hertz",
		"colour: blue":             "one of red, green",
		"data: abc":                "hexadecimal",
		"color: red":               `unknown key "color": the keys here are colour, count`,
		"on: no\ncolour: r\xE9d":   "f.yaml:2: not valid YAML: this line is not UTF-8",
		"shared:\n\ton: no":        "f.yaml:2: not valid YAML: this line is indented with a tab",
		"shared: 3":                "shared must hold keys",
		"on: no\n---\non: yes":     "f.yaml:2: a second YAML document",
		"shared: &s {<<: *s}":      "f.yaml:1: the alias *s is inside what it stands for",
		"<<: [{}, {}, {}, {}, {}]": "nested up to",
		"count: 1\nCount: 2":       `f.yaml:2: "Count" is given twice`,
		"count: 1\n  colour: red":  "f.yaml:2: not valid YAML",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
