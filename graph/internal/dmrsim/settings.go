package dmrsim

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/dmr"
)

// choose reads one of some words, and returns its place among them.
func choose(keys *settings.Map, key string, usual int, words ...string) int {
	word := words[usual]
	settings.Choice(keys, key, &word, words...)
	return slices.Index(words, word)
}

func readParameters(keys *settings.Map, inherited dmr.Parameters) dmr.Parameters {
	timers, section := dmr.Parameters{}, keys.Section("timers")
	maps.Copy(timers, inherited)
	for _, p := range dmr.ParameterRanges() {
		seconds, whole := 0.0, 0
		if p.Seconds && section.Seconds(p.Name, &seconds, p.Low, p.High) {
			timers[p.Name] = seconds
		} else if !p.Seconds && settings.Int(section, p.Name, &whole, int64(p.Low), int64(p.High)) {
			timers[p.Name] = float64(whole)
		}
	}
	return timers
}

// readCode reads "model" and "net", which default to those of a code.
func readCode(keys *settings.Map, usual dmr.SiteCode, site int) dmr.SiteCode {
	model, net := choose(keys, "model", usual.Model(), "tiny", "small", "large", "huge"), usual.Net()
	settings.Int(keys, "net", &net, 0, 511)
	code, err := dmr.NewSiteCode(model, net, site)
	if err != nil {
		keys.Fail("net", "%v", err)
	}
	return code
}

func readSite(n *sim.Network, index int, earlier []dmr.SiteConfig) dmr.SiteConfig {
	site, keys := n.Sites[index], n.Sites[index].Settings
	c := dmr.SiteConfig{ColourCode: 1, Backoff: 6, Wait: 8, Register: true, Rand: site.Rand, Observer: site, Parameters: readParameters(keys, nil)}
	usual, _ := dmr.NewSiteCode(1, 1, 0) // a small network has these
	if len(earlier) > 0 {
		usual = earlier[0].System
	}
	number := index + 1
	settings.Int(keys, "site", &number, 0, 1023)
	c.System = readCode(keys, usual, number)
	if slices.ContainsFunc(earlier, func(other dmr.SiteConfig) bool { return other.System == c.System }) {
		keys.Fail("site", "the network already has a site %d", number)
	}
	settings.Int(keys, "colour_code", &c.ColourCode, 0, 15)
	settings.Int(keys, "backoff", &c.Backoff, 1, 15)
	settings.Int(keys, "nrand_wait", &c.Wait, 1, 15)
	c.Categories = uint8(choose(keys, "categories", 2, "A", "B", "AB") + 1)
	c.FullOffAir = choose(keys, "call_setup", 0, "oacsu", "foacsu") == 1
	keys.Bool("registration", &c.Register)
	keys.Bool("authenticate", &c.Authenticate)
	settings.Ints(keys, "deny", &c.Denied, 1, n.Protocol.MaxRadio)
	settings.Ints(keys, "refuse", &c.Refused, 1, n.Protocol.MaxRadio)
	settings.Ints(keys, "barred_groups", &c.BarredGroups, 1, n.Protocol.MaxGroup)
	for _, channel := range site.Channels {
		channel.CheckNumber()
		checkFrequencies(channel)
		c.Channels = append(c.Channels, dmr.SiteChannel{Number: channel.Number, DownlinkHz: channel.Downlink.FreqHz, UplinkHz: channel.Uplink.FreqHz})
	}
	return c
}

func checkFrequencies(c *sim.Channel) {
	const stepHz, limitHz = 125, 1024e6 // table 7.79
	for _, hz := range []int64{c.Downlink.FreqHz, c.Uplink.FreqHz} {
		if hz%stepHz != 0 || hz <= 0 || hz >= limitHz {
			c.Settings.Fail("freq", "DMR cannot announce %d Hz: its frequencies are multiples of 125 Hz below 1024 MHz", hz)
		}
	}
}

// readRadio also returns the key that the network has for the radio.
func readRadio(n *sim.Network, r *sim.Radio, sites []dmr.SiteConfig) (dmr.RadioConfig, dmr.Key) {
	keys, home := r.Settings, sites[slices.Index(n.Sites, r.Home())]
	c := dmr.RadioConfig{
		ID: dmr.Address(r.ID), Network: readCode(keys, home.System, 0), Category: uint8(choose(keys, "category", 0, "A", "B") + 1),
		User: r.User, Parameters: readParameters(keys, home.Parameters), Rand: r.Rand, Observer: r,
	}
	if r.ID == 0 {
		keys.Fail("id", "DMR keeps the identity 0 for nobody")
	}
	settings.Int(keys, "dmrla", &c.AreaBits, 1, 10)
	settings.Int(keys, "power_save", &c.PowerSave, 0, 7)
	for _, group := range r.Groups {
		c.Groups = append(c.Groups, dmr.Address(group))
	}
	if len(c.Groups) > dmr.MaxGroups || len(c.Groups) > 1 && c.PowerSave != 0 || slices.Contains(c.Groups, 0) {
		keys.Fail("groups", "a DMR radio has up to %d groups, or one with power_save, and they count from 1", dmr.MaxGroups)
	}

	c.ShortHunt = []int{home.Channels[0].Number}
	settings.Ints(keys, "hunt", &c.ShortHunt, 1, n.Protocol.MaxChannel)
	for _, site := range sites {
		for _, channel := range site.Channels {
			c.Channels = append(c.Channels, channel.Number)
		}
	}
	slices.Sort(c.Channels)
	c.Channels = slices.Compact(c.Channels)

	binary.BigEndian.PutUint64(c.Key[:], uint64(r.ID))
	readKey(keys, "key", &c.Key)
	networkKey := c.Key
	readKey(keys, "network_key", &networkKey)
	keys.Bool("challenge_stun", &c.ChallengesStun)
	readFeatures(keys, &c)
	return c, networkKey
}

func readKey(keys *settings.Map, name string, key *dmr.Key) {
	var data []byte
	if keys.Hex(name, &data) && len(data) != len(key) {
		keys.Fail(name, "%s has %d bytes, and must have %d", name, len(data), len(key))
	}
	copy(key[:], data)
}

// readFeatures reads what a radio lacks, and its answers to polls.
func readFeatures(keys *settings.Map, c *dmr.RadioConfig) {
	var lacks []string
	keys.Texts("lacks", &lacks)
	for _, feature := range lacks {
		flag := map[string]*bool{"duplex": &c.NoDuplex, "stun": &c.NoStun, "polling": &c.NoPolling}[feature]
		if flag == nil {
			keys.Fail("lacks", "lacks has %q, and may have duplex, stun and polling", feature)
		}
		*cmp.Or(flag, new(bool)) = true
	}
	settings.Int(keys, "status", &c.Status, 0, highestStatus)
	if keys.Text("reply", &c.Reply) {
		if _, err := dmr.NewText(c.Reply); err != nil {
			keys.Fail("reply", "%v", err)
		}
	}
	if position := keys.Section("position"); keys.Has("position") {
		c.Position = new(l3.Position)
		position.Require("lat", "lon")
		position.Float("lat", &c.Position.Latitude, -90, 90)
		position.Float("lon", &c.Position.Longitude, -180, 180)
	}
}
