package dmr

import (
	"strings"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// A talker alias (part 2) takes a header and up to three blocks.
const (
	aliasParts      = 4
	aliasHeaderBits = 49
	aliasBlockBits  = 56
	// Capacity Max sends the same parts under opcodes that are higher by this.
	capacityMaxAliasShift Opcode = 0x10
)

var (
	aliasFormatNames = []string{"7-bit", "ISO 8-bit", "UTF-8", "UTF-16BE"}
	aliasCharsets    = [4]charset{sevenBit, latinText, utf8Text, utf16Big}
	aliasPartNames   = [aliasParts]string{"Talker_Alias_hdr", "Talker_Alias_blk1", "Talker_Alias_blk2", "Talker_Alias_blk3"}
)

// aliasPart is the header of a talker alias, number 0, or one of its blocks.
type aliasPart struct {
	features       FeatureSet
	number         uint8
	format, length uint8
	data           uint64
}

func (a *aliasPart) Name() string { return aliasPartNames[a.number%aliasParts] }

func (a *aliasPart) Layout(c *pdu.Codec) {
	if c.Parsing() {
		a.number = uint8(ahead(c, 2, 6, lcAliasHeader) % aliasParts)
	}
	opcode := lcAliasHeader + Opcode(a.number)
	if ahead(c, 8, 8, a.features) == featureMotorola {
		opcode += capacityMaxAliasShift
	}
	layoutFixedLC(c, opcode, &a.features)
	width := aliasBlockBits
	if a.number == 0 {
		named(c, "format", 2, &a.format, aliasFormatNames)
		pdu.Uint(c, "length", 5, &a.length)
		width = aliasHeaderBits
	}
	pdu.Uint(c, "", width, &a.data)
	if c.Describing() {
		c.Note(pdu.TextField("data", fec.Bits(nil).AppendUint(a.data, aliasBlockBits).Hex()))
	}
}

// aliasAssembler collects the parts of one talker's alias in any order.
type aliasAssembler struct {
	parts [aliasParts]aliasPart
	have  [aliasParts]bool
}

// add takes a part, and returns the alias if that part completes or changes it.
func (a *aliasAssembler) add(part aliasPart) (string, bool) {
	if a.have[part.number] {
		if a.parts[part.number] == part {
			return "", false
		}
		*a = aliasAssembler{} // the other parts may be of the old alias
	}
	a.parts[part.number], a.have[part.number] = part, true
	if !a.have[0] {
		return "", false
	}
	return a.text()
}

// text reads the parts that follow the header without a gap. Radios count the
// length in characters or in octets, so fill also ends the alias.
func (a *aliasAssembler) text() (string, bool) {
	header := a.parts[0]
	set := aliasCharsets[header.format]
	// Only 7-bit text uses the first of the header's 49 bits.
	bits := fec.Bits(nil).AppendUint(header.data, aliasHeaderBits-aliasHeaderBits%min(set.unitBits, 8))
	joined := 1
	for ; joined < aliasParts && a.have[joined]; joined++ {
		bits = bits.AppendUint(a.parts[joined].data, aliasBlockBits)
	}
	text, _, filled := strings.Cut(set.decode(bits), "\x00")
	if characters := []rune(text); len(characters) >= int(header.length) {
		text = string(characters[:header.length])
	} else if !filled && joined < aliasParts {
		return "", false
	}
	text = strings.TrimSpace(text)
	return text, readable(text)
}
