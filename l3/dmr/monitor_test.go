package dmr

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// watch is one carrier's monitor with a tracker behind it.
type watch struct {
	*testing.T
	monitor *Monitor
	tracker *l3.Tracker
	events  map[string][]string
	now     float64
	// adjust, if set, changes each message.
	adjust func(*mac.Message)
}

func newWatch(t *testing.T) *watch {
	w := &watch{T: t, events: map[string][]string{}}
	w.tracker = l3.NewTracker(nil, func(e l3.Event) {
		line, err := l3.AppendJSON(nil, e)
		if err != nil {
			t.Fatal(err)
		}
		w.events[e.Kind()] = append(w.events[e.Kind()], strings.ReplaceAll(string(line), `"`, ""))
	})
	w.monitor = NewMonitor(l3.Reporter{Detail: l3.PDUs, Emit: w.tracker.Handle})
	return w
}

func (w *watch) hear(kind mac.Kind, messages ...string) *watch {
	for _, words := range messages {
		msg := messageOf(w, kind, words)
		w.now += 0.06
		if msg.Time = w.now; w.adjust != nil {
			w.adjust(msg)
		}
		w.monitor.Handle(msg)
	}
	return w
}

func (w *watch) csbk(messages ...string) *watch { return w.hear(mac.CSBK, messages...) }

func (w *watch) with(adjust func(*mac.Message)) *watch {
	w.adjust = adjust
	return w
}

func (w *watch) wait(seconds float64) *watch {
	w.now += seconds
	w.tracker.Advance(w.now)
	return w
}

// want checks the events of a kind since it was last called. Each must hold every
// piece of its pattern, as JSON without quotes.
func (w *watch) want(kind string, patterns ...string) *watch {
	w.Helper()
	got := w.events[kind]
	delete(w.events, kind)
	if len(got) != len(patterns) {
		w.Fatalf("got %d %s events, want %d:\n%s", len(got), kind, len(patterns), strings.Join(got, "\n"))
	}
	for i, pattern := range patterns {
		for piece := range strings.SplitSeq(pattern, "; ") {
			if !strings.Contains(got[i], piece) {
				w.Errorf("want %s in %s", piece, got[i])
			}
		}
	}
	return w
}

const (
	realAloha  = "99001101F6400B000000"
	groupGrant = "B100 12:5 1:1 3:0" + twoParties
	groupVoice = "0000 00" + twoParties
)

func keyed(msg *mac.Message)   { msg.Keyed = true }
func certain(msg *mac.Message) { msg.Certain = true }
func inbound(msg *mac.Message) { msg.Link = mac.Inbound }

func TestASiteIsReportedOnChange(t *testing.T) {
	w := newWatch(t).csbk(realAloha, realAloha).want("system", "colour_code:1,sys:4098,model:small,net:0,site:2; Tier III; role:control")
	w.csbk("A800 5:6 14:4099 1:1 4:6 14:4098 2:3 12:0 12:77").want("system", "neighbours:[{id:{sys:4099; channel:77}]")
	w.hear(mac.MBC, "2800 5:5 14:0 1:1 4:6 14:4098 2:3 24:77 A8 8:0"+channel77).
		want("system", "channel:77,freq_hz:461112500}]; channels:[{channel:77,freq_hz:461112500,origin:announced}]")

	const otherSite = "99000900F6D007000000"
	w.csbk(otherSite, realAloha, otherSite, realAloha).want("system")
	w.csbk(otherSite, otherSite).want("system", "site:1},variant:Tier III,details")
}

func TestOneKeyedBlockNamesNoSite(t *testing.T) {
	w := newWatch(t).with(keyed).csbk("99100900F68407000000").want("system")
	w.csbk("99100900F68407000000").want("system", "sys:8449; Capacity Max; ras:true")
}

func TestGrantsMakeCalls(t *testing.T) {
	for grant, want := range map[string]string{
		groupGrant:                           "source:2002,target:1001,group:true,service:voice,channel:5,channel_slot:2",
		"B000 12:5 2:0 1:1 1:0" + twoParties: "group:false,service:voice; emergency:true",
		"B200 12:5 4:0" + twoParties:         "group:true; broadcast:true",
		"B300016800270F00270B":               "source:9995,target:9999,group:false,service:data,channel:22",
		"B500 12:5 3:0 1:1" + twoParties:     "source:1001,target:2002; duplex:true",
		realConnectPlusGroupGrant:            "source:113114,target:1216,group:true,service:voice,channel:2,channel_slot:2",
		realConnectPlusPrivateGrant:          "source:151015,target:118903,group:false",
		"BE10E420650000000000":               "target:101,group:true,service:voice,channel:2,channel_slot:1",
		"0A68 4:2 2:0 2:3 8:0 00 09 32:0":    "target:9,group:true,service:voice,channel:1,channel_slot:2",
	} {
		newWatch(t).csbk(grant, grant).wait(1).csbk(grant).wait(6).want("call", "phase:start; "+want, "phase:end; cause:timeout")
	}
	newWatch(t).hear(mac.MBC, "3100 12:0xFFF 4:0"+twoParties+" B1 4:0 4:9"+channel77).want("call", "channel:77; channel_hz:461112500")
	newWatch(t).csbk("99100900F6D005000000", "A110 12:22 4:0"+twoParties).
		want("call", "target:1001; channel:22,channel_slot:1", "target:2002; channel:22,channel_slot:2")
}

func TestAVendorsBlockStartsNothing(t *testing.T) {
	w := newWatch(t).csbk("B158 12:5 4:0"+twoParties, "B110 12:5 4:0"+twoParties, "A058 00C4 000345 FFFEC6")
	w.want("pdu", "UNKNOWN_CSBK; hex:b15800500003e90007d2", "UNKNOWN_CSBK", "UNKNOWN_CSBK").want("call").want("registration")
}

func TestACallLastsFromHeaderToClear(t *testing.T) {
	w := newWatch(t).hear(mac.ShortLC, "4:3 14:4098 10:0", "4:3 14:4098 10:0").hear(mac.VoiceHeader, groupVoice, groupVoice)
	w.want("call", "phase:start,source:2002,target:1001,group:true")
	w.hear(mac.Terminator, groupVoice).wait(3).hear(mac.VoiceHeader, "0000 80 24:1001 24:3003").want("call", "call:1,phase:update,source:3003; emergency:true")
	w.hear(mac.PIHeader, realPIHeader).want("call", "encrypted:true; algorithm_name:ARC4,key_id:2")
	w.csbk("AE00 16:0 24:3003 FFFECA").want("call") // one member is sent away
	w.csbk("AE000000FFFED4FFFECA").want("call", "phase:end; cause:cleared")
}

func TestSpeechAloneKeepsACallOnlyForAWhile(t *testing.T) {
	w := newWatch(t).hear(mac.VoiceHeader, groupVoice).want("call", "phase:start")
	for range 150 {
		w.hear(mac.Voice, "")
	}
	w.wait(0).want("call")
	for range 150 {
		w.hear(mac.Voice, "")
	}
	w.wait(0).want("call", "phase:end")
}

func TestLateEntryNeedsACertainOrARepeatedLC(t *testing.T) {
	w := newWatch(t).hear(mac.EmbeddedLC, groupVoice, "0000 00 24:7 24:8").want("call")
	w.hear(mac.EmbeddedLC, groupVoice).want("call", "source:2002,target:1001")
	newWatch(t).with(certain).hear(mac.EmbeddedLC, groupVoice).want("call", "source:2002,target:1001")
	newWatch(t).with(certain).hear(mac.EmbeddedLC, "64:0 8:0").want("call")
}

func TestTalkerAlias(t *testing.T) {
	for want, parts := range map[string][]string{
		"R4WBP Dmitrii": {realAliasBlock2, realAliasHeader, realAliasBlock3, realAliasBlock1},
		"Ab1":           {"0400 2:0 5:3 7:0x41 7:0x62 7:0x31 28:0"},
		"Zoë Lee":       {"0400 2:1 5:7 1:0 5a6feb204c65", "0500 65000000000000"},
		"Жук":           {"0400 2:2 5:3 1:0 d096d183d0ba"},
		"Capacity":      {"1410 2:1 5:8 1:0 436170616369", "1510 74790000000000"},
	} {
		newWatch(t).hear(mac.VoiceHeader, groupVoice).hear(mac.EmbeddedLC, parts...).want("call", "phase:start", "alias:"+want)
	}
	// The parts of two talkers do not mix.
	newWatch(t).hear(mac.VoiceHeader, groupVoice).hear(mac.EmbeddedLC, realAliasHeader, realAliasBlock1).
		hear(mac.VoiceHeader, "0000 00 24:1001 24:3003").hear(mac.EmbeddedLC, realAliasBlock2, realAliasBlock3).
		want("call", "source:2002", "source:3003")
}

func TestVendorsTraffic(t *testing.T) {
	newWatch(t).csbk("BE10C310650000000000").hear(mac.VoiceHeader, "041020000065030E90").want("system", "Capacity Plus").
		want("call", "phase:start,target:101", "call:1,phase:update,source:3728")
	newWatch(t).csbk("0B680820181020102820").hear(mac.VoiceHeader, "0068 00 10 16:9 00 16:2002").
		want("system", "Hytera XPT; {id:{site:5}}").want("call", "source:2002,target:9,group:true")
	newWatch(t).csbk("99681101F6400B000000").hear(mac.VoiceHeader, "0008 00"+twoParties).
		want("system", "Hytera Tier III").want("call", "source:2002,target:1001")
	newWatch(t).hear(mac.VoiceHeader, "8010 00"+twoParties).want("call", "phase:start,group:false; encrypted:true")
}

func TestRegistrations(t *testing.T) {
	const accepted = "A00000C4000345FFFEC6"
	newWatch(t).csbk(accepted, accepted).wait(6).csbk(accepted, "A000 7:0 8:0x2B 1:0 24:7 FFFEC6").want("registration",
		"radio:837,action:register,result:accepted", "radio:837", "radio:7,action:register,result:refused,cause:Reg_Denied")
	newWatch(t).with(inbound).csbk("9F00 6:0 1:1 1:0 2:1 2:0 4:14"+twoParties, "9F00 12:0 4:14 FFFEC6 24:2002").want("registration",
		"radio:2002,action:register,result:requested", "action:attach; groups:[1001]", "action:deregister")
}

func TestMessages(t *testing.T) {
	const text = "12:0 4:4" + twoParties + " 5:12 3:0 2:0 6:26 436166e9 48:-1"
	for _, c := range []struct {
		kind       mac.Kind
		bits, want string
	}{
		{mac.Packet, text, "source:2002,target:1001,group:false,text:Café"},
		{mac.Packet, udtBits(5, 0, 0, nmeaFix+"3:4"), "position:{lat:48.1173,lon:-11.525}"},
		{mac.Packet, "02400008fd23380b8500 " + realLRRPPacket, "source:2308107,target:2301; port:4001"},
		{mac.CSBK, "9C00 2:0 5:31 3:0 2:2 4:7" + twoParties, "status:126; emergency:true"},
		{mac.CSBK, "9C00 12:0 4:13 24:1001 FFFECC", "target:1001; command:stun"},
		{mac.DataHeader, "4:0 4:14 4:10 4:0" + twoParties + " 3:1 3:2 10:777", "status:777"},
	} {
		newWatch(t).hear(c.kind, c.bits, c.bits).want("message", c.want)
	}
	newWatch(t).with(inbound).hear(mac.USBD, "4:0 2:1 25:-0x400000 24:0x200000 3:1 7:20 4:4 3:0 8:171").want("message", "lat:22.5,lon:-45")
}

func TestAnyMessageIsSurvived(t *testing.T) {
	rng, w := rand.New(rand.NewPCG(1, 1)), newWatch(t)
	sizes := map[mac.Kind][2]int{
		mac.CSBK: {80, 0}, mac.MBC: {80, 80}, mac.VoiceHeader: {72, 0}, mac.Terminator: {72, 0}, mac.EmbeddedLC: {72, 0},
		mac.PIHeader: {80, 0}, mac.ShortLC: {28, 0}, mac.USBD: {80, 0}, mac.DataHeader: {80, 0}, mac.Packet: {80, 176},
		mac.ReverseChannel: {4, 0}, mac.SingleFragment: {11, 0},
	}
	for range 20000 {
		kind, words := mac.Kind(rng.IntN(int(mac.Voice))), ""
		for left := sizes[kind][0] + sizes[kind][1]; left > 0; left -= 8 {
			// Favour the feature sets and small values that lead somewhere.
			words += fmt.Sprintf(" %d:%d", min(left, 8), []int{0, 0, 6, 0x10, 0x68, rng.IntN(256), rng.IntN(256), rng.IntN(256)}[rng.IntN(8)])
		}
		w.hear(kind, words).want("pdu", "")
		if _, err := pdu.Encode(Parse(messageOf(t, kind, words))); err != nil && kind != mac.Packet {
			t.Fatalf("%s parses, and does not encode: %v", words, err)
		}
	}
}
