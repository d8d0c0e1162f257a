package dmr

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/corpus"
	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

func differences(a, b fec.Bits) int { return fec.Compare(a, soften(b)).Errors }

func TestRealBlocksOfTheCorpus(t *testing.T) {
	types := map[string]dataType{"csbk": typeCSBK, "voice_lc_header": typeVoiceHeader, "terminator_lc": typeTerminator}
	bursts := 0
	for _, row := range strings.Split(strings.TrimSpace(string(corpus.Read(t, "dmr/real_pdus.tsv"))), "\n")[1:] {
		columns := strings.Split(row, "\t")
		block, kind, check := fromHex(columns[0]), types[columns[1]], columns[4]
		size := messageBits[dataTypes[kind].kind]
		if sealed := slices.Equal(seal(kind, block[:size]), block); sealed != (check == "ok") {
			t.Errorf("%s: our check passes: %t; the corpus says %s", columns[0], sealed, check)
		}
		if columns[3] == "" {
			continue
		}
		bursts++
		burst, sent := fromHex(columns[3]), &Message{Kind: dataTypes[kind].kind, Bits: block[:size]}
		encoder := Encoder{ColourCode: must(strconv.Atoi(columns[2]))}
		if strings.HasPrefix(row, "99100900F6D005") {
			encoder.ColourCode = 4 // the row says 13, but its slot type is 4's codeword without an error
		}
		l := newListener()
		if burst[phy.CentreStart:centreEnd].Uint() == phy.Mobile.DataSync() {
			encoder.Source = phy.Mobile
			l.hearOnAir([]phy.Slot{{Burst: burst}}, 40, seeded(1))
		} else {
			l.hear(burst)
		}
		heard := l.wantOnce(t, sent)
		if heard.ColourCode != encoder.ColourCode || heard.Keyed != (check == "crc_fail_ras") || !slices.Equal(l.blocks[0].Bits, block) {
			t.Errorf("%s: colour code %d, keyed %t, block %s", columns[0], heard.ColourCode, heard.Keyed, l.blocks[0].Bits.Hex())
		}
		ours := must(encoder.Encode(sent))[0]
		if heard.Keyed {
			insert(ours, extract(make(fec.Bits, infoBits), rawBurst(kind, keyedMark, block), infoField), infoField)
		}
		want := 0
		if strings.Contains(row, "a sync bit error") {
			want = 2 // and one more outside the sync
		}
		if wrong := differences(ours, burst); wrong != want {
			t.Errorf("%s: our burst differs in %d bits", columns[0], wrong)
		}
	}
	if bursts == 0 {
		t.Error("the corpus lists no bursts")
	}
}

// The vectors from here on were captured from radios by the OK-DMR project, which
// publishes them in the tests of ok-dmrlib.

func TestCapturedTrellisBlock(t *testing.T) {
	coded := fromBinary(`00100100111101101101001000111111111000100011010100100010000100101010111011010010011111111101001001
		10100011100010111100100001001011111010111000101111000001111000001000100100011100101111100001110010`)
	want, got := fromHex("02f24400590020004d004100520045004b00"), make(fec.Bits, trellisDataBits)
	if lead := decodeTrellis(got, soften(coded)); !slices.Equal(got, want) || lead < 2*int(fec.Nominal) {
		t.Errorf("decoded %s with a lead of %d", got.Hex(), lead)
	}
	if crc := blockCheck(typeRateThreeQuarters, want); crc != want[serialBits:prefixBits].Uint() {
		t.Errorf("the CRC-9 is %#x", crc)
	}
	ours := make(fec.Bits, infoBits)
	if encodeTrellis(ours, want); !slices.Equal(ours, coded) {
		t.Errorf("encoded %s", ours.Hex())
	}
	// A soft decoder mends what it is told to doubt, beyond the code's distance.
	soft := soften(coded)
	for at := 0; at < len(soft); at += 13 {
		soft[at] /= -8
	}
	if decodeTrellis(got, soft); !slices.Equal(got, want) {
		t.Errorf("with 16 weak errors: %s", got.Hex())
	}
}

func TestCapturedPacket(t *testing.T) {
	bursts := []fec.Bits{
		fromHex("7abc3520240678e3a3436a8b55bdff57d75df5d55ed179b2304122624d0589a7bc"),
		fromHex("430d22106233407c00b0219a55ddff57d75df5d6f1492a46d43d20c20b8291214b"),
		fromHex("008a00da01b401400330180015ddff57d75df5d6f104025802700ae0250010001e"),
	}
	sent := &Message{Kind: Packet, Bits: fromHex("023a2337fc2337fe8200"), Payload: fromHex("d6790062620003bf0007")}
	newListener().hear(bursts...).wantOnce(t, sent)
	if ours := must(Encoder{ColourCode: 5}.Encode(sent)); !slices.EqualFunc(ours, bursts, slices.Equal) {
		t.Error("our bursts differ")
	}
}

func TestCapturedSuperframe(t *testing.T) {
	bursts := []fec.Bits{
		fromHex("78f8e0361b6519cdd55ad9c3301130a00030a91b7529dee349fbe3147e040bc9d1"),
		fromHex("c762a2114c736c7a45f562c133617170a06057439c9df11e936ec26335ecf569bf"),
		fromHex("f30c872376d6102d4791df85442170c112200747b289e11dd5c2877046b1e36bcf"),
		fromHex("e1e48370246e951422bda7c73511505223f3a07309cda701bdb6e4733318ef9122"),
		fromHex("d5098044132a3761cbc708807701100000000e211a1324cbacb5c675371ddee013"),
	}
	// The network's header beside these bursts names radio 0x20baf8 and group 0x000865.
	sent := &Message{Kind: EmbeddedLC, Bits: fromHex("000000 000865 20baf8")}
	newListener().hear(bursts...).wantOnce(t, sent)
	sent.Payload = make(fec.Bits, voiceBits)
	for _, burst := range bursts {
		sent.Payload = append(sent.Payload, extract(make(fec.Bits, voiceBits), burst, voiceField)...)
	}
	if ours := must(Encoder{ColourCode: 1}.Encode(sent)); !slices.EqualFunc(ours[1:], bursts, slices.Equal) {
		t.Error("our bursts differ")
	}
}
