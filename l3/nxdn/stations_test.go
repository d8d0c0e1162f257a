package nxdn

import (
	"strings"
	"testing"
)

func TestStationsRefuseAnImpossiblePlan(t *testing.T) {
	one := []Repeater{{Number: 1, Downlink: 460e6}}
	for want, plan := range map[string]SitePlan{
		"needs a repeater":      {},
		"repeater 31":           {Repeaters: []Repeater{{Number: 31}}},
		"each has its own":      {Repeaters: append(one, Repeater{Number: 1})},
		"repeater 2 has a role": {Repeaters: one, Collect: [2]uint8{2}},
	} {
		_, controllerErr := NewController(ControllerConfig{SitePlan: plan}, nil, nil, nil)
		_, radioErr := NewRadio(RadioConfig{Sites: []SitePlan{plan}}, nil, nil)
		for _, err := range []error{controllerErr, radioErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want an error with %q", err, want)
			}
		}
	}
}

// The parity of TS 1-F clause 10.3.2 is the catalogued CRC-8/NRSC-5, whose check value is F7.
func TestESNParity(t *testing.T) {
	var bits []uint8
	for _, digit := range "123456789" {
		for i := range 8 {
			bits = append(bits, uint8(digit>>(7-i)&1))
		}
	}
	if got := esnParity.Sum(bits); got != 0xF7 {
		t.Errorf("the check value is %#x", got)
	}
}

func TestAuthenticationValueIsGoodForOneParameter(t *testing.T) {
	const esn, parameter = 0x68_0123456789, 0xBEEF
	value := authenticationValue(esn, parameter)
	if got, intact := esnOf(value, parameter); got != esn || !intact || value>>8 == esn {
		t.Errorf("%#x gives %#x, intact %t", value, got, intact)
	}
	for other := range uint16(1<<16 - 1) {
		if got, _ := esnOf(value, other); got == esn && other != parameter {
			t.Fatalf("the value also answers %#x", other)
		}
	}
}
