package mpt1327

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/mpt1327"
	"github.com/trunkwave/trunkwave/mac/pdu"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

// bench plays a controller's part from a script, for what our own never sends.
type bench struct {
	t      *testing.T
	radio  *Radio
	system SystemCode
	now    float64
	sent   []string
	sentAt []float64
	notes  string
}

const (
	benchChannel = 3
	benchIdent   = 10
)

// newBench returns a radio that has confirmed a channel in an area.
func newBench(t *testing.T, area SystemCode, seed uint64) *bench {
	b := &bench{t: t, system: 0x4001 + area<<3}
	config := RadioConfig{Address: benchIdent, Groups: []Address{900}, Home: b.system, ControlChannels: []int{benchChannel}, Parameters: DefaultParameters()}
	b.radio = NewRadio(config, b, b, rand.New(rand.NewPCG(seed, 1)))
	b.radio.SwitchOn(nil)
	b.idle(2)
	return b
}

func (b *bench) Level(int) (float64, bool)       { return -70, true }
func (b *bench) Speak(int, []int16)              {}
func (b *bench) Hush()                           {}
func (b *bench) Event(l3.Event)                  {}
func (b *bench) Transition(_, _, _, _ string)    {}
func (b *bench) Note(format string, args ...any) { b.notes += fmt.Sprintf(format+"\n", args...) }
func (b *bench) Send(_ int, at float64, _ bool, messages ...pdu.PDU) {
	for _, p := range messages {
		b.sent, b.sentAt = append(b.sent, p.Name()+" "+pdu.Describe(p).String()), append(b.sentAt, at)
	}
}

// hear plays the first so many codewords of a message.
func (b *bench) hear(sync phy.Sync, p pdu.PDU, heard int) {
	bits := must(pdu.Encode(p))
	heard = min(heard, len(bits)/mac.InfoBits)
	m := must(NewReception(mac.Message{Time: b.now + float64(heard-1)*codewordSeconds, Sync: sync, Bits: bits[:heard*mac.InfoBits]}))
	b.radio.Advance(b.now + float64(heard)*codewordSeconds)
	b.radio.Hear(m)
	b.now = m.nextSlot()
}

func (b *bench) slots(messages ...pdu.PDU) {
	for _, p := range messages {
		b.hear(phy.Control, &SystemCodeword{Sync: phy.Control, System: b.system}, 1)
		b.hear(phy.Control, p, math.MaxInt)
	}
}

func (b *bench) idle(count int) { b.slots(slices.Repeat([]pdu.PDU{frameOf(0)}, count)...) }

func frameOf(number uint8) *Aloha { return &Aloha{Channel4: benchChannel, Wait: 2, Frame: number} }

// want checks what has been sent since the last check: each a name and some fields.
func (b *bench) want(patterns ...string) {
	b.t.Helper()
	if !slices.EqualFunc(b.sent, patterns, func(sent, pattern string) bool {
		return !slices.ContainsFunc(strings.Fields(pattern), func(word string) bool { return !slices.Contains(strings.Fields(sent), word) })
	}) {
		b.t.Errorf("sent %q, want %q", b.sent, patterns)
	}
	b.sent, b.sentAt = nil, nil
}

func (b *bench) wantNote(words string, want bool) {
	b.t.Helper()
	if strings.Contains(b.notes, words) != want {
		b.t.Errorf("%q is noted: %t, in %q", words, !want, b.notes)
	}
}

func (b *bench) call() { b.radio.Do(Order{To: Destination{Address: 20}}) }

func TestRadioChoosesEachSlotOfAFrameEqually(t *testing.T) {
	const runs, length = 600, 12
	var chosen [length]int
	for seed := range uint64(runs) {
		b := newBench(t, 0, seed)
		b.call()
		b.slots(frameOf(11))
		start := b.now
		b.idle(length)
		chosen[int((b.sentAt[0]-start)/slotSeconds)]++
	}
	if slices.Min(chosen[:]) < runs/length/2 || slices.Max(chosen[:]) > 2*runs/length {
		t.Errorf("the slots were chosen %v times", chosen)
	}
}

func TestRadioLeavesWithdrawnSlotsAlone(t *testing.T) {
	others := &Aloha{Channel4: benchChannel, Mask: individualMask, Address: 11, Frame: 1}
	for seed := range uint64(20) {
		b := newBench(t, 0, seed)
		b.call()
		b.slots(frameOf(4))
		b.sent = nil // the first slot is open
		b.slots(&AHY{}, &AHYC{}, others, frameOf(0))
		b.want()
	}
}

func TestRadioWaitsBeforeItTriesAgain(t *testing.T) {
	b := newBench(t, 0, 1)
	b.call()
	b.slots(slices.Repeat([]pdu.PDU{frameOf(1)}, 50)...)
	// With WAIT at 2, the marker in the third slot after the request is the first to count.
	if gap := (b.sentAt[1] - b.sentAt[0]) / slotSeconds; math.Abs(gap-4) > 0.01 || len(b.sent) != 8 {
		t.Errorf("%d requests, %.2f slots apart", len(b.sent), gap)
	}
}

func TestRadioAnswersWhatNamesIt(t *testing.T) {
	b := newBench(t, 0, 1)
	own := Parties{0, 20, benchIdent}
	b.slots(&Aloha{Channel4: benchChannel, Mask: individualMask, Address: benchIdent, Frame: 1}, &AHY{Parties: own, ToCaller: true}, &AHYC{Parties: own},
		&AHY{Parties: Parties{0, benchIdent, DUMMYI}}, &AHY{Parties: Parties{0, benchIdent, REGI}}, &AHYC{Parties: Parties{0, benchIdent, TSCI}, Descriptor: 4})
	b.want("ACKX ident1_name=TSCI", "ACKX", "ACKX", "ACK", "ACKX", "ACKX")
	b.call()
	b.slots(frameOf(1), &AHY{Parties: own, ToCaller: true}, &AHY{Parties: own, ToCaller: true, Emergency: true}, frameOf(1), frameOf(1), frameOf(1))
	b.want("RQS", "ACK qual=false", "ACKX")
}

func TestRadioAsksAgainForLostDataCodewords(t *testing.T) {
	b := newBench(t, 0, 1)
	heads := must(must(NewText(ASCII, strings.Repeat("x", 60))).Segments(benchIdent, 20))
	b.hear(phy.Control, heads[0], 2)
	if late := b.sentAt[0] - b.now; math.Abs(late-slotDelay) > 1e-6 {
		t.Errorf("the answer is %.4f s after the whole message", late)
	}
	b.hear(phy.Control, &AHYQ{Parties: Parties{0, benchIdent, IPFIXI}, Sender: 9000}, 1)
	b.slots(heads[0], heads[2])
	b.want("ACKB qual=true", "ACKB qual=true", "ACK", "ACKX qual=true")
}

func TestRadioIsSilentUntilItIsRegistered(t *testing.T) {
	registration := Parties{0, REGI, benchIdent}
	b := newBench(t, 5, 1)
	b.call()
	b.slots(&AHY{Parties: Parties{0, benchIdent, 20}}, frameOf(1), &Ack{Kind: ACKI, Parties: registration, Qualifier: true}, &AHY{Parties: registration, ToCaller: true})
	b.slots(slices.Repeat([]pdu.PDU{frameOf(1)}, 180)...)
	b.want("RQR", "ACK ident1_name=REGI")
	b.idle(15) // TJ passes
	b.slots(frameOf(1), &Ack{Kind: ACKX, Parties: registration, Qualifier: true})
	b.idle(6)
	b.slots(frameOf(1), &Ack{Parties: registration}, frameOf(1))
	b.want("RQR", "RQR", "RQS")
}

func TestRadioLeavesAChannelThatIsNotItsOwn(t *testing.T) {
	stray := &Aloha{Channel4: benchChannel + 1, Frame: 1}
	for reason, play := range map[string]func(*bench){
		"CHAN4":          func(b *bench) { b.slots(stray, stray) },
		"barred":         func(b *bench) { b.system += 2; b.slots(frameOf(1), frameOf(1)) },
		"no system code": func(b *bench) { b.system += 8; b.slots(slices.Repeat([]pdu.PDU{frameOf(1)}, 46)...); b.idle(2) },
		"MOVE":           func(b *bench) { b.slots(&MOVE{Address: 2, Mask: 3}) },
	} {
		b := newBench(t, 0, 1)
		b.slots(stray, frameOf(0), &MOVE{Address: 3, Mask: 1})
		b.wantNote("leaves", false)
		b.radio.config.NX2 = b.radio.config.NC2
		b.call()
		play(b)
		b.wantNote(reason, true)
		b.want()
	}
}

func TestRadioOnATrafficChannel(t *testing.T) {
	b := newBench(t, 0, 1)
	b.slots(&GTC{Parties: Parties{0, 900, 20}, Channel: 7})
	for _, p := range []pdu.PDU{
		&AHYP{Parties{0, 900, TSCI}}, &AHY{Parties: Parties{0, benchIdent, TSCI}}, &AHYC{Parties: Parties{0, benchIdent, TSCI}, Slots: 1},
		&CLEAR{Channel: 8}, &CLEAR{Channel: 7, Site: SiteLabel{true, 5}}, &MAINT{Address: 20, Channel: 7, Operation: ClearOthers},
	} {
		b.hear(phy.Traffic, p, 1)
	}
	b.want("ACK ident1=900", "ACK", "SAMIS")
	b.wantNote("call ended", false)
	b.hear(phy.Traffic, &MAINT{Address: 21, Channel: 7, Operation: ClearOthers}, 1)
	b.wantNote("call ended", true)
}

func TestRadioWithACallOfItsOwnIgnoresItsGroups(t *testing.T) {
	b := newBench(t, 0, 1)
	b.call()
	b.slots(frameOf(1), &GTC{Parties: Parties{0, 900, 21}, Channel: 7})
	b.wantNote("in a call", false)
	b.slots(&GTC{Parties: Parties{0, ALLI, 21}, Channel: 7})
	b.wantNote("in a call", true)
}
