package tetrapol

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/tetrapol"
)

type realEntry struct {
	Hex, Channel string
	Scrambling   uint8
	PeerText     []string `json:"peer_text"`
	Parity       string   `json:"parity_block_hex"`
	Numbers      []string `json:"fn_sequence"`
	Coded        string   `json:"coded_152_bits"`
	Frame        struct {
		Type    string
		FN, ASB []int
		Data    struct{ Value string }
	}
}

func realEntries(t *testing.T, section string) (entries []realEntry) {
	var sections map[string]json.RawMessage
	if err := json.Unmarshal(corpus.Read(t, "tetrapol/real_frames.json"), &sections); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(sections[section], &entries); err != nil || len(entries) == 0 {
		t.Fatalf("no %s: %v", section, err)
	}
	return entries
}

func TestRealCodedFramesAreFoundAndRebuiltBitForBit(t *testing.T) {
	for _, entry := range realEntries(t, "coded_frames") {
		var air, rebuilt fec.Bits
		var last uint8
		for _, digit := range []byte(strings.Repeat("01100010"+entry.Coded, 3)) {
			air, last = append(air, digit&1^last), digit&1
		}
		want := phy.Frame{Voice: entry.Frame.Type == "VOICE", X: entry.Frame.ASB[0] == 1, Y: entry.Frame.ASB[1] == 1}
		if copy(want.Octets[:], octets(entry.Frame.Data.Value)); !want.Voice {
			want.FN = uint8(entry.Frame.FN[0] | entry.Frame.FN[1]<<1)
		}
		encoder := phy.NewEncoder()
		r := phy.NewReceiver(func(got *phy.Received) {
			if got.Frame != want || got.Coding != (phy.Coding{Scrambling: entry.Scrambling}) {
				t.Errorf("got %+v, want %+v", got, want)
			}
			rebuilt = must(encoder.Append(rebuilt, got.Frame, got.Coding))
		})
		r.Bits(air)
		if r.Flush(); !slices.Equal(rebuilt, air) {
			t.Errorf("%s frame: rebuilt %v", entry.Frame.Type, rebuilt)
		}
	}
}

// peerNames gives our name for a field where tetrapol-kit has another, or none where
// it prints something that we do not keep apart. It has the halves of an
// activation's mode the other way round from the newer implementations.
var peerNames = map[string]string{
	"tsap_id": "tsap", "prio": "priority", "pwr_tx_adjust": "pwr_tx_adjust_dbm", "rx_lev_access": "rx_lev_access_dbm",
	"hook": "activation_type", "type": "hook", "rserved": "clear",
	"codop": "", "reserved": "", "ccr_config": "", "adjacent_param": "", "data_len": "", "data": "",
}

var (
	peerPair = regexp.MustCompile(`(\w+)=(0x[0-9a-f]+|\d+-\d+-\d+|-?\d+)`)
	peerName = regexp.MustCompile(`(?i)codop=\w+ \((D_\w+)\)`)
)

func flatten(values map[string][]int64, fields pdu.Fields) map[string][]int64 {
	for _, f := range fields {
		name := f.Name
		if name == "loc_mode" || name == "index_mode" {
			name = "mode"
		}
		number := f.Int()
		if name == "cell_bn" {
			number = must(strconv.ParseInt(f.Text(), 10, 64))
		}
		values[name] = append(values[name], number)
		flatten(values, f.Members())
	}
	return values
}

// expectPeerText checks every value that tetrapol-kit printed.
func expectPeerText(t *testing.T, got *l3.PDU, lines []string) {
	t.Helper()
	text, name := strings.Join(lines, "\n"), "D_DDCH_DESCRIPTION" // the one code that it cannot name
	if match := peerName.FindStringSubmatch(text); match != nil {
		name = match[1]
	}
	if got.Name != name {
		t.Errorf("named %s, want %s", got.Name, name)
	}
	if cell := regexp.MustCompile(`CELL_ID=(\d+)-(\d+)-(\d+)`); cell.MatchString(text) {
		text = cell.ReplaceAllString(text, "CELL_BN=$1 RSW_ID=$2 BS_ID=$3")
	}
	ours, theirs := flatten(map[string][]int64{}, got.Fields), map[string][]int64{}
	for _, pair := range peerPair.FindAllStringSubmatch(text, -1) {
		key := strings.ToLower(pair[1])
		if renamed, ok := peerNames[key]; ok {
			key = renamed
		}
		theirs[key] = append(theirs[key], must(strconv.ParseInt(pair[2], 0, 64)))
	}
	for key, want := range theirs {
		if key != "" && !slices.Equal(ours[key], want) {
			t.Errorf("%s: %s is %v, want %v", name, key, ours[key], want)
		}
	}
}

func expectReencoded(t *testing.T, space tsdu.Op, sent []byte) {
	t.Helper()
	parsed, rest, err := tsdu.Parse(space, sent)
	if err != nil {
		t.Fatal(err)
	}
	if again := must(tsdu.Encode(parsed)); !bytes.Equal(append(again, rest...), sent) || len(bytes.Trim(rest, "\x00")) > 0 {
		t.Errorf("%x was encoded again as %x", sent, again)
	}
}

func TestRealHDLCFramesReadAsThePeerReadsThem(t *testing.T) {
	for i, entry := range realEntries(t, "hdlc_frames") {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			b := newBand()
			c, frames := b.carrier(67), must(mac.Frames(octets(entry.Hex), mac.SDCH))
			c.frames(frames...)
			expectPeerText(t, b.pdus[0], entry.PeerText)
			space := tsdu.Transport
			if c.last.Kind == mac.Link {
				space = tsdu.Voice
			}
			expectReencoded(t, space, c.last.Payload)
			for i, number := range entry.Numbers {
				if got := fmt.Sprintf("%02b", frames[i].FN); got != number || !bytes.Equal(frames[3].Payload(), octets(entry.Parity)) {
					t.Errorf("frame %d has FN %s, and the parity is %x", i, got, frames[3].Payload())
				}
			}
		})
	}
}

func TestRealTSDUsReadAsThePeerReadsThem(t *testing.T) {
	for _, entry := range realEntries(t, "tsdus") {
		b := newBand()
		b.carrier(67).datagram(mac.AllStations, entry.Hex)
		expectPeerText(t, b.pdus[0], entry.PeerText[1:]) // the first line is of the wrapping
		expectReencoded(t, tsdu.Transport, octets(entry.Hex))
	}
}

func TestRealPagingAnswerAndFillBlocks(t *testing.T) {
	want := map[string]struct {
		at     int
		kind   mac.Kind
		fields string
	}{
		"RCH":  {14, mac.Answer, "failed=[noise noise noise]"},
		"PCH":  {98, mac.Paging, "activation_bitmap=2800000000000000 paged=[311]"},
		"SDCH": {20, mac.Fill, ""},
	}
	for _, entry := range realEntries(t, "other_blocks") {
		b, want := newBand(), want[entry.Channel]
		c := b.carrier(67)
		c.datagram(mac.AllStations, realSystemInfo)
		b.pdus, b.now = nil, float64(want.at)*phy.FrameSeconds
		c.frames(must(mac.Frames(octets(entry.Hex), mac.SDCH))...)
		var fields string
		for _, p := range b.pdus {
			fields += p.Fields.String()
		}
		if c.last.Kind != want.kind || c.last.Channel.String() != entry.Channel || fields != want.fields {
			t.Errorf("%s: got %+v with %q", entry.Channel, c.last, fields)
		}
	}
}
