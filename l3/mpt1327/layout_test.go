package mpt1327

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// A diagram lists a message's elements as the standards draw them: literal bits,
// 0*N for zeros, NAME:WIDTH for any value, NAME=BITS for one, and xHEX for digits.
// A ? before a name hides it. After a | come fields that are derived.
type diagram struct {
	name string
	link mac.Link
	text string
}

const (
	out, in = mac.Outbound, mac.Inbound
	// A user's ident never calls for a data codeword.
	toUser   = "1 pfix:7 ident1=0101100111010 "
	toAnyone = "1 pfix:7 ident1:13 "
	alohaEnd = " chan4:4 wt:3 00 m:5 n:4"
	ackEnd   = " ident2:13 qual:1 n:4"
	ackTry   = " 1 000 01 110 ident2:13 qual=0 n:4 "
	flags    = " ext:1 flag1:1 flag2:1"
	dackEnd  = " wf:3 p_n:1 00 dn:5 tnitel:6 itenum:1"
	urgent   = " sx:3 spre2:7 cause:8"
	bcast    = " sys:15 1 000 11 100 "
)

var diagrams = []diagram{
	{"GTC", out, toAnyone + "0 d:1 chan:10 ident2:13 n:2"},
	{"ALH", out, toAnyone + "1 000 00 000" + alohaEnd},
	{"ALHS", out, toAnyone + "1 000 00 001" + alohaEnd},
	{"ALHD", out, toAnyone + "1 000 00 010" + alohaEnd},
	{"ALHE", out, toAnyone + "1 000 00 011" + alohaEnd},
	{"ALHR", out, toAnyone + "1 000 00 100" + alohaEnd},
	{"ALHX", out, toAnyone + "1 000 00 101" + alohaEnd},
	{"ALHF", out, toAnyone + "1 000 00 110" + alohaEnd},
	{"ACK", out, toAnyone + "1 000 01 000" + ackEnd},
	{"ACKI", out, toAnyone + "1 000 01 001" + ackEnd},
	{"ACKQ", out, toAnyone + "1 000 01 010" + ackEnd},
	{"ACKX", out, toAnyone + "1 000 01 011" + ackEnd},
	{"ACKV", out, toAnyone + "1 000 01 100" + ackEnd},
	{"ACKE", out, toAnyone + "1 000 01 101" + ackEnd},
	{"ACKT", out, toUser + "1 000 01 110" + ackEnd},
	{"ACKB", out, toAnyone + "1 000 01 111" + ackEnd},
	{"ACKT", out, "1 pfix:7 ident1=1111110100101" + ackTry + "0 0 01 x01234567890 0 0 00 xBC1FFFFFFFF | digits=01234567890*#1"},
	{"ACKT", out, "1 pfix:7 ident1=1111110100110" + ackTry + "0 0*10 sp=0 x7654321FF | digits=7654321"},
	{"ACKT", out, "1 pfix:7 ident1=1111110100110" + ackTry + "0 0*10 sp=1 0*21 exchange:2 number:13"},
	{"ACKT", out, "1 pfix:7 ident1=1111111111101" + ackTry + "0 0*26 gf:1 pfixt:7 identt:13"},
	{"ACKV", in, toAnyone + "1 000 01 100 ident2:13 qual:1 000 modem:1"},
	{"RQS", in, toAnyone + "1 000 10 000 ident2:13 dt:1 level:1" + flags},
	{"RQX", in, toAnyone + "1 000 10 010 ident2:13 0*5"},
	{"RQT", in, toAnyone + "1 000 10 011 ident2:13 sd:2 div:1 flag1:1 flag2:1"},
	{"RQE", in, toAnyone + "1 000 10 100 ident2:13 d:1 0" + flags},
	{"RQR", in, toAnyone + "1 000 10 101 info:15 000"},
	{"RQQ", in, toAnyone + "1 000 10 110 ident2:13 status:5"},
	{"RQC", in, toAnyone + "1 000 10 111 ident2:13 slots:2" + flags},
	{"AHY", out, toAnyone + "1 000 10 000 ident2:13 d:1 point:1 check:1 e:1 ad=0"},
	{"AHY", out, toAnyone + "1 000 10 000 ident2:13 d:1 point:1 check:1 e:1 ad=1 0 form=000 0*24 caller_pfix:7 caller_ident:13"},
	{"AHY", out, toAnyone + "1 000 10 000 ident2:13 d:1 point:1 check:1 e:1 ad=1 0 form=101 parameters:44"},
	{"AHYX", out, toAnyone + "1 000 10 010 ident2:13 0*5"},
	{"AHYP", out, toAnyone + "1 000 10 101 ident2:13 0*5"},
	{"AHYQ", out, toAnyone + "1 000 10 110 ident2=0000001100100 status:5"},
	{"AHYQ", out, toAnyone + "1 000 10 110 ident2=1111111111101 status:5 0 0*27 caller_pfix:7 caller_ident:13"},
	{"AHYC", out, toAnyone + "1 000 10 111 ident2:13 slots:2 desc:3"},
	{"MARK", out, "1 chan4:4 ?a:1 sys:15 1 000 11 000 ?b:18"},
	{"MAINT", out, toAnyone + "1 000 11 001 chan:10 oper:3 0 sti:1 sil3:3"},
	{"CLEAR", out, "1 chan:10 cont:10 1 000 11 010 sti:1 sil3:3 tsi:1 spare:1 101010101010"},
	{"MOVE", out, toAnyone + "1 000 11 011 cont:10 m:5 00 tsi:1"},
	{"BCAST", out, "1 sysdef=00000" + bcast + "chan:10 tsi:1 spare:1 0*6"},
	{"BCAST", out, "1 sysdef=00001" + bcast + "chan:10 spare:2 0*6"},
	{"BCAST", out, "1 sysdef=00010" + bcast + "per:1 ival:5 pon:1 id:1 00 tsclim:8"},
	{"BCAST", out, "1 sysdef=00011" + bcast + "0000 na:2 reg:1 spare:5 rffd:6"},
	{"BCAST", out, "1 sysdef=00100" + bcast + "chan:10 tsi:1 spare:1 00 adjsite:4"},
	{"BCAST", out, "1 sysdef=00101" + bcast + "chan:10 tsi:1 spare:1 00 adjsite:4"},
	{"BCAST", out, "1 sysdef=10110" + bcast + "parameters:18"},
	{"SAMO", out, toAnyone + "1 001 0 parameters:22"},
	{"SAMIU", in, toAnyone + "1 001 0 1 parameters:21"},
	{"SAMIS", in, "1 pfix:7 ident:13 1 001 0 0 desc=000 0*18"},
	{"SAMIS", in, "1 x0C5A7 1 001 0 0 desc=000 000011000000111001 | serial=012/05/012345"},
	{"SAMIS", in, "1 x12345 1 001 0 0 desc=001 00 x67FF | digits=1234567"},
	{"SAMIS", in, "1 x12345 1 001 0 0 desc=001 10 x6789 0 000 x01234567890 0 000 x5FFFFFFFFFF | digits=123456789012345678905"},
	{"SAMIS", in, "1 x71234 1 001 0 0 desc=010 0 0 x5678 | digits=712345678"},
	{"SAMIS", in, "1 0*5 exchange:2 number:13 1 001 0 0 desc=010 1 0*17"},
	{"HEAD", out, "1 pfix1:7 ident1:13 1 001 1 len=00 pfix2:7 ident2:13 0 stf=0 ?data:46"},
	{"HEAD", in, "1 pfix1:7 ident1:13 1 001 1 len=10 pfix2:7 ident2:13 0 stf=1 gfi:3 i:1 ?data:42 0 0 ?data:46 0 1 nseg:2 ?cseg:1 0 ?data:42"},
	{"RQD", in, toAnyone + "1 010 1 port:3 fad:1 ident2:13 inter:1 level:1 hadt:1 e:1 modem:1"},
	{"AHYD", out, toAnyone + "1 010 1 port:3 0 ident2:13 inter:1 point:1 hadt:1 e:1 ad=1 0 form=000 0*24 caller_pfix:7 caller_ident:13"},
	{"GTT", out, toAnyone + "1 010 0 chan:10 o_r:1 rate:1 trans:10"},
	{"DRUGI", in, toAnyone + "1 010 0 rnitel:6 tnitel:6 trans:10"},
	{"DACKD", in, toAnyone + "1 101 0 0101 0*5 reason:3 trans:10"},
	{"DACK+DAL", out, "1 atrans:10 rtrans:10 1 101 0 0000" + dackEnd},
	{"DACK+DALG", out, "1 atrans:10 rtrans:10 1 101 0 0001" + dackEnd},
	{"DACK+DALN", out, "1 atrans:10 rtrans:10 1 101 0 0010" + dackEnd},
	{"DACK+GO", in, "1 atrans:10 rtrans:10 1 101 0 0011 000 p_n:1 0 rnitel:6 tnitel:6 itenum:1"},
	{"DACKZ", out, "1 trans:10 spre1:10 1 101 0 0100" + urgent},
	{"DAHYZ", out, "1 trans:10 spre1:10 1 101 0 1100" + urgent},
	{"DRQZ", in, "1 trans:10 spre1:10 1 101 0 1100" + urgent},
	{"DAHY", out, "1 trans:10 0*10 1 101 0 1000 0*10 spare:8"},
	{"DAHYX", out, toAnyone + "1 101 0 1110 i_t:1 resp:1 spre:3 toc:3 trans:10"},
	{"DRQX", in, toAnyone + "1 101 0 1110 spre:5 toc:3 trans:10"},
	{"RLA", out, "1 trans:10 0*10 1 101 0 1111 0*12 spare:6"},
	{"DRQG", in, "1 trans:10 spare:7 000 1 101 0 1010 0*18"},
	{"SACK", out, "1 atrans:10 1000000001 1 101 1 0 00 0000000000011 0100 ad=1 itenum:1 0 0011 x8000000003 000 | eflags=4202499 more_eflags=549755813891"},
	{"SITH", in, "1 trans:10 ?data:10 1 101 1 1 i_g=0 more:1 lastbit:6 fragl=000001 tnitel:6 itenum:1 0 ?data:47"},
	{"SITH", out, "1 trans:10 ?data:10 1 101 1 1 i_g=1 more:1 lastbit:6 fragl=00000010 0000 itenum:1 0 ?data:47 0 ?data:47"},
	{"UNDEFINED", out, "1 parameters1:20 1 cat=011 parameters2:23"},
}

// draw returns one message of the diagram, and the values of its named elements.
func (d diagram) draw(rng *rand.Rand) (bits fec.Bits, values map[string]uint64) {
	values = map[string]uint64{}
	elements, _, _ := strings.Cut(d.text, "|")
	for _, element := range strings.Fields(elements) {
		var value uint64
		name, rest, free := strings.Cut(element, ":")
		width := decimal(rest)
		switch fixed := element[strings.Index(element, "=")+1:]; {
		case free:
			value = rng.Uint64() >> (64 - width)
		case element[0] == 'x':
			name, width, value = "", 4*len(element[1:]), must(strconv.ParseUint(element[1:], 16, 64))
		case strings.HasPrefix(element, "0*"):
			name, width = "", decimal(element[2:])
		default:
			name, width, value = strings.TrimSuffix(element[:len(element)-len(fixed)], "="), len(fixed), must(strconv.ParseUint(fixed, 2, 64))
		}
		if bits = bits.AppendUint(value, width); name != "" && name[0] != '?' {
			values[name] = value
		}
	}
	return bits, values
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEveryLayoutFollowsItsDiagram(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1327))
	for _, d := range diagrams {
		t.Run(d.name, func(t *testing.T) {
			for range 20 {
				bits, values := d.draw(rng)
				p, err := new(Parser).Parse(mac.Message{Link: d.link, Bits: bits})
				if err != nil || p.Name() != d.name {
					t.Fatalf("%s is read as %s: %v", bits.Hex(), p.Name(), err)
				}
				fields := pdu.Describe(p)
				for name, want := range values {
					if field, ok := fields.Get(name); !ok || uint64(field.Int()) != want {
						t.Fatalf("want %s=%d in %v", name, want, fields)
					}
				}
				_, derived, _ := strings.Cut(d.text, "|")
				for _, want := range strings.Fields(derived) {
					if !strings.Contains(strings.ReplaceAll(fields.String(), `"`, "")+" ", want+" ") {
						t.Fatalf("want %s in %v", want, fields)
					}
				}
				if again, err := pdu.Encode(p); err != nil || !slices.Equal(again, bits) {
					t.Fatalf("%s is encoded as %s: %v", bits.Hex(), again.Hex(), err)
				}
				if len(bits) > mac.InfoBits {
					if _, err := new(Parser).Parse(mac.Message{Link: d.link, Bits: bits[:len(bits)-mac.InfoBits]}); !errors.Is(err, pdu.ErrShort) {
						t.Fatalf("without its last codeword: %v", err)
					}
				}
			}
		})
	}
}

func TestMARKEndsWithTheSync(t *testing.T) {
	for _, sync := range []phy.Sync{phy.Control, phy.FrenchControl} {
		mark := must(NewMARK(38, 0x5109, sync))
		if word := mac.Seal(must(pdu.Encode(mark)).Uint()); uint16(word) != uint16(sync) || mark.Channel4 != 6 || mark.System != 0x5109 {
			t.Errorf("got %016x from %+v", word, mark)
		}
	}
}

func TestValuesThatDoNotFitAreRefused(t *testing.T) {
	for _, p := range []pdu.PDU{
		&GTC{Channel: 1024}, &RQQ{Status: 32}, &RQR{Address: 1 << 20}, &HEAD{}, &HEAD{Count: 5},
		&SAMIS{Answer: AnswerPABX, Digits: "1234567890"}, &SAMIS{Answer: AnswerPSTN, Digits: "12x"},
	} {
		if _, err := pdu.Encode(p); !errors.Is(err, pdu.ErrRange) {
			t.Errorf("%+v: got %v", p, err)
		}
	}
}
