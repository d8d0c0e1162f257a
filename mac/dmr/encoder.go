package dmr

import (
	"errors"
	"fmt"
	"slices"

	phy "github.com/trunkwave/trunkwave/phy/dmr"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// Rate is the coding of the blocks of a packet.
type Rate uint8

// The rates of table 8.1.
const (
	RateHalf Rate = iota
	RateThreeQuarters
	RateOne
)

// Encoder makes the bursts of one sender in one slot.
type Encoder struct {
	Source     phy.Source
	ColourCode int
	Rate       Rate
}

// Encode returns the bursts of a message, using its Kind, Bits, Extension and
// Payload as a [Receiver] fills them. An EmbeddedLC becomes a voice superframe,
// whose Payload is six bursts of vocoder bits. A Packet's header must count its
// blocks and its padding rightly, and ShortLC goes through [Downlink].
func (e Encoder) Encode(m *Message) ([]fec.Bits, error) {
	bursts, err := e.Bursts(m)
	bits := make([]fec.Bits, len(bursts))
	for i, burst := range bursts {
		bits[i] = burst.Bits
	}
	return bits, err
}

// Burst is a burst to be sent, with the blocks that a [Receiver] reports on it.
// They have only their Name and Bits.
type Burst struct {
	Bits   fec.Bits
	Blocks []Block
	// spareCentre says that the reverse channel may take the burst's centre.
	spareCentre bool
}

// Bursts is [Encoder.Encode] with an account of the blocks.
func (e Encoder) Bursts(m *Message) ([]Burst, error) {
	if e.ColourCode < 0 || e.ColourCode > 15 {
		return nil, fmt.Errorf("colour code %d is outside 0 to 15", e.ColourCode)
	}
	if want, ok := messageBits[m.Kind]; !ok {
		return nil, fmt.Errorf("a message of kind %d has no bursts of its own", m.Kind)
	} else if len(m.Bits) != want {
		return nil, fmt.Errorf("a message of kind %d has %d bits, not %d", m.Kind, want, len(m.Bits))
	}
	switch m.Kind {
	case MBC:
		return e.control(m)
	case Packet:
		return e.packet(m)
	case EmbeddedLC:
		return e.superframe(m)
	case ReverseChannel:
		centre, block := e.reverseCentre(m.Bits)
		half := len(centre) / 2
		sync := fec.Bits{}.AppendUint(phy.ReverseChannel.VoiceSync(), phy.CentreBits)
		return []Burst{{Bits: slices.Concat(centre[:half], sync, centre[half:]), Blocks: []Block{block}}}, nil
	case Idle:
		return []Burst{e.blockBurst(typeIdle, idleBits)}, nil
	}
	kind := typePIHeader
	for dataTypes[kind].kind != m.Kind {
		kind++
	}
	return []Burst{e.blockBurst(kind, seal(kind, m.Bits))}, nil
}

var messageBits = map[Kind]int{
	CSBK: controlBits, MBC: controlBits, PIHeader: controlBits, USBD: controlBits, DataHeader: controlBits,
	Packet: controlBits, VoiceHeader: lcBits, Terminator: lcBits, EmbeddedLC: lcBits, ReverseChannel: 4, Idle: 0,
}

// seal appends a block's masked check.
func seal(kind dataType, bits fec.Bits) fec.Bits {
	check := crc16.Sum(bits)
	if kind.isLC() {
		check = rsParity(bits)
	}
	return slices.Clone(bits).AppendUint(uint64(check^dataTypes[kind].mask), blockBits-len(bits))
}

func (e Encoder) blockBurst(kind dataType, block fec.Bits) Burst {
	return Burst{Bits: e.dataBurst(kind, block), Blocks: []Block{{Name: dataTypes[kind].name, Bits: block}}, spareCentre: true}
}

// checkedTogether moves the blocks of some bursts to the last, which has their CRC.
func checkedTogether(bursts []Burst) {
	var blocks []Block
	for i := range bursts {
		blocks, bursts[i].Blocks = append(blocks, bursts[i].Blocks...), nil
	}
	bursts[len(bursts)-1].Blocks = blocks
}

func (e Encoder) dataBurst(kind dataType, block fec.Bits) fec.Bits {
	info := make(fec.Bits, infoBits)
	switch kind {
	case typeRateThreeQuarters:
		encodeTrellis(info, block)
	case typeRateOne:
		insert(info, block, rateOneField)
	default:
		blockBPTC.encode(info, append(make(fec.Bits, reservedBits), block...))
	}
	burst := withSync(e.Source.DataSync())
	insert(burst, info, infoField)
	insert(burst, codeword(golay20, uint32(e.ColourCode)<<4|uint32(kind)), slotTypeField)
	return burst
}

func withSync(sync uint64) fec.Bits {
	burst := make(fec.Bits, phy.BurstBits)
	burst[phy.CentreStart:centreEnd].SetUint(sync)
	return burst
}

func codeword(code *fec.BlockCode, data uint32) fec.Bits {
	return fec.Bits{}.AppendUint(uint64(code.Encode(data)), code.Len())
}

func (e Encoder) control(m *Message) ([]Burst, error) {
	blocks := slices.Clone(m.Payload).AppendUint(uint64(crc16.Sum(m.Payload)), crc16.Width)
	if len(blocks)%blockBits != 0 || len(blocks) > maxContinuations*blockBits {
		return nil, fmt.Errorf("%d bits do not fill 1 to %d MBC continuations", len(m.Payload), maxContinuations)
	}
	bursts := []Burst{e.blockBurst(typeMBCHeader, seal(typeMBCHeader, m.Bits))}
	for block := range slices.Chunk(blocks, blockBits) {
		bursts = append(bursts, e.blockBurst(typeMBCContinuation, block))
	}
	checkedTogether(bursts[1:])
	return bursts, nil
}

func (e Encoder) packet(m *Message) ([]Burst, error) {
	if e.Rate > RateOne {
		return nil, fmt.Errorf("there is no rate %d", e.Rate)
	}
	h, kind := packetHeader(m.Bits), [...]dataType{typeRateHalf, typeRateThreeQuarters, typeRateOne}[e.Rate]
	bursts := []Burst{e.blockBurst(typeDataHeader, seal(typeDataHeader, m.Bits))}
	if len(m.Extension) == controlBits {
		bursts = append(bursts, e.blockBurst(typeDataHeader, seal(typeDataHeader, m.Extension)))
	} else if len(m.Extension) != 0 {
		return nil, errors.New("a proprietary header has 80 bits")
	}
	size := kind.dataBits()
	if h.confirmed() {
		size -= prefixBits
	}
	data := append(slices.Clone(m.Payload), make(fec.Bits, 8*h.padOctets())...)
	data = data.AppendUint(h.check(data), h.checkBits())
	if room := (h.blocks() + 1 - len(bursts)) * size; len(data) != room {
		return nil, fmt.Errorf("the header makes room for %d bits, and the padded packet has %d", room, len(data))
	}
	headers := len(bursts)
	for serial := range len(data) / size {
		block := data[serial*size:][:size]
		if h.confirmed() {
			block = append(fec.Bits{}.AppendUint(uint64(serial)<<crc9.Width, prefixBits), block...)
			block[serialBits:prefixBits].SetUint(blockCheck(kind, block))
		}
		bursts = append(bursts, e.blockBurst(kind, block))
	}
	checkedTogether(bursts[headers:])
	return bursts, nil
}

// superframe follows figure 7.5: sync, the LC in four bursts, and a null message.
func (e Encoder) superframe(m *Message) ([]Burst, error) {
	const count = 6
	if len(m.Payload) != count*voiceBits {
		return nil, fmt.Errorf("a superframe has %d vocoder bits, not %d", count*voiceBits, len(m.Payload))
	}
	fragments := make(fec.Bits, (count-1)*fragmentBits)
	embeddedBPTC.encode(fragments, packEmbeddedLC(m.Bits))
	bursts := []Burst{{Bits: withSync(e.Source.VoiceSync())}}
	for i, lcss := range append(lcssOf[:], lcssSingle) {
		burst := make(fec.Bits, phy.BurstBits)
		insert(burst, codeword(quadraticResidue16, uint32(e.ColourCode)<<3|lcss), embField)
		insert(burst, fragments[i*fragmentBits:], fragmentField)
		bursts = append(bursts, Burst{Bits: burst, spareCentre: lcss == lcssSingle})
	}
	for i, burst := range bursts {
		insert(burst.Bits, m.Payload[i*voiceBits:], voiceField)
	}
	bursts[len(lcssOf)].Blocks = []Block{{Name: embeddedLCName, Bits: slices.Clone(m.Bits).AppendUint(lcChecksum(m.Bits), 5)}}
	return bursts, nil
}

// reverseCentre returns the 48 bits of embedded signalling that carry a command of
// the reverse channel (B.2.2.2).
func (e Encoder) reverseCentre(information fec.Bits) (fec.Bits, Block) {
	const reverseSingleFragment = 0b100 // PI and LCSS, tables 9.19 and 9.20
	data, fragment := slices.Clone(information).AppendUint(uint64(crc7.Sum(information)), crc7.Width), make(fec.Bits, fragmentBits)
	singleBPTC.encode(fragment, data)
	for _, at := range singleBPTC.sentAt[hamming16.Len():] {
		fragment[at] ^= 1
	}
	emb := codeword(quadraticResidue16, uint32(e.ColourCode)<<3|reverseSingleFragment)
	return slices.Concat(emb[:embField.half], fragment, emb[embField.half:]), Block{Name: reverseChannelName, Bits: data}
}
