package nxdnsim_test

import (
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
)

func TestMistakes(t *testing.T) {
	t.Parallel()
	act := func(action string) setting { return setting{seconds: 1, actions: list("at: 0, " + action)} }
	for want, s := range map[string]setting{
		"4800 bit/s only":                     {site: "bit_rate: 9600,"},
		"takes no radios":                     {site: "variant: type-c,"},
		"one variant":                         {otherSites: strings.Replace(dale, "nxdn,", "nxdn, variant: type-c,", 1)},
		"has one site":                        {site: single, otherSites: dale},
		"one integrator and one system":       {site: "system: 2,", otherSites: dale},
		"already has a site code 2":           {site: "site_code: 2,", otherSites: dale},
		"hill has no channel 4":               {site: "collect: 4,"},
		`unknown key "authenticate"`:          {site: single + "authenticate: true,"},
		"Ns_ret":                              {site: "timers: {Ns_ret: 6},"},
		"number is from 1 to 30":              {channelKeys: list("number: 0")},
		"stand in for itself":                 {channelKeys: list("secondary: 1")},
		"prefix 1 already has its home":       {channelKeys: list("prefixes: 1", "prefixes: 1")},
		"2043 is prefix 0 and number 2043":    {radios: list("id: 2043")},
		"group 2059 has its home on repeater": {channelKeys: list("", "prefixes: 1"), radios: list("id: 1, groups: 2059")},
		"a key ID is from 1 to 63":            {radios: list("id: 1, keys: {64: 1}")},
		`no site "moor"`:                      {radios: list("id: 1, sites: [moor]")},
		"cannot address itself":               act("radio: alice, do: call, to: alice"),
		"has no key 3":                        act("radio: alice, do: call, to: bob, key: 3"),
		"only an individual call":             act("radio: alice, do: call, group: 11, hold: true"),
		"talk-around needs":                   act("radio: alice, do: call, group: 11, talk_around: true"),
		"missing.ambe":                        act("radio: alice, do: call, group: 11, speech: missing.ambe"),
		"text has 101 bytes":                  act("radio: alice, do: text, to: bob, text: " + strings.Repeat("x", 101)),
		"a group does not confirm":            act("radio: alice, do: status, group: 11, status: 1, confirmed: true"),
		`number is "12x4"`:                    act("radio: alice, do: dial, number: 12x4"),
		`either "number" or "speed_dial"`:     act("radio: alice, do: dial"),
		`"data" is missing`:                   act("site: hill, do: write, to: bob, record: memory"),
	} {
		s.seconds = 1
		simtest.WantMistake(t, want, s.text())
	}
}
