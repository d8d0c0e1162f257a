package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Address is the 24-bit identity of a radio, a talkgroup or a gateway.
type Address uint32

// Addresses with a meaning of their own (table A.8).
const (
	addressNull       Address = 0
	lastChallenge     Address = 0xFFFCDF // table 6.16
	gatewaySupplement Address = 0xFFFEC4
	gatewayStation    Address = 0xFFFECA
	gatewayStun       Address = 0xFFFECC
	gatewayKill       Address = 0xFFFECF
	gatewayEveryone   Address = 0xFFFED4
	gatewayAttach     Address = 0xFFFED7
	gatewayShortData  Address = 0xFFFEC5
	gatewayRegister   Address = 0xFFFEC6
	gatewayRadio      Address = 0xFFFEC7
	gatewayDivert     Address = 0xFFFEC9
	gatewayDispatcher Address = 0xFFFECB
	gatewayGroup      Address = 0xFFFECE
	gatewayRegroup    Address = 0xFFFED6
	// allOfSite is the first of the three talkgroups that every radio is in.
	allOfSite    Address = 0xFFFFFD
	allOfNetwork Address = 0xFFFFFF
)

var gatewayNames = map[Address]string{
	0xFFFEC0: "PSTNI", 0xFFFEC1: "PABXI", 0xFFFEC2: "LINEI", 0xFFFEC3: "IPI",
	gatewaySupplement: "SUPLI", gatewayShortData: "SDMI", gatewayRegister: "REGI", gatewayRadio: "MSI",
	gatewayDivert: "DIVERTI", gatewayStation: "TSI", gatewayDispatcher: "DISPATI",
	gatewayStun: "STUNI", 0xFFFECD: "AUTHI", gatewayGroup: "GPI", gatewayKill: "KILLI",
	0xFFFED0: "PSTNDI", 0xFFFED1: "PABXDI", 0xFFFED2: "LINEDI", 0xFFFED3: "DISPATDI",
	gatewayEveryone: "ALLMSI", 0xFFFED5: "IPDI", gatewayRegroup: "DGNAI", gatewayAttach: "TATTSI",
	allOfSite: "ALLMSIDL", 0xFFFFFE: "ALLMSIDZ", allOfNetwork: "ALLMSID",
}

// gateway returns the alias of an address of table A.8, and "" for any other.
func (a Address) gateway() string { return gatewayNames[a] }

func (a *Address) layout(c *pdu.Codec, name string) {
	pdu.Uint(c, name, 24, a)
	if c.Describing() && a.gateway() != "" {
		c.Note(pdu.TextField(name+"_name", a.gateway()))
	}
}

// Parties is the pair of addresses that most PDUs end with.
type Parties struct {
	Target, Source Address
}

func (p *Parties) layoutParties(c *pdu.Codec) {
	p.Target.layout(c, "target")
	p.Source.layout(c, "source")
}

// FeatureSet is the FID that says whose opcodes a PDU uses (part 1, table 9.21).
// Zero is the standard's.
type FeatureSet uint8

const (
	featureStandard    FeatureSet = 0x00
	featureConnectPlus FeatureSet = 0x06
	featureHyteraTrunk FeatureSet = 0x08
	featureMotorola    FeatureSet = 0x10
	featureHytera      FeatureSet = 0x68
)

var featureSetNames = map[FeatureSet]string{
	0x04: "Fylde Micro", 0x05: "Prod-El", featureConnectPlus: "Motorola Connect Plus",
	0x07: "Radiodata", featureHyteraTrunk: "Hytera", 0x09: "Aselsan", 0x0A: "Kirisun",
	0x0B: "DMR Association", 0x0C: "Sepura", featureMotorola: "Motorola", 0x1C: "EMC",
	0x3C: "Radio Activity", 0x58: "Tait", featureHytera: "Hytera",
	0x77: "Vertex Standard",
}

func (f *FeatureSet) layout(c *pdu.Codec) {
	pdu.Uint(c, "fid", 8, f)
	if c.Describing() && featureSetNames[*f] != "" {
		c.Note(pdu.TextField("fid_name", featureSetNames[*f]))
	}
}

// named is an element whose values have names, for one that needs no type.
func named(c *pdu.Codec, name string, width int, value *uint8, names []string) {
	pdu.Uint(c, name, width, value)
	if c.Describing() {
		c.Note(pdu.TextField(name+"_name", describe.Name(*value, names...)))
	}
}

// counted is an element that is sent as one less than its value, such as a slot
// or a number of appended blocks.
func counted(c *pdu.Codec, name string, width int, value *int) {
	sent := *value - 1
	pdu.Uint(c, "", width, &sent)
	if c.Parsing() {
		*value = sent + 1
	}
	c.Note(pdu.IntField(name, *value))
}

// part is the width bits of a split value that lie shift bits above its lowest.
// The parts go highest first, and the highest is checked for range.
func part(c *pdu.Codec, value *uint8, width, shift int, highest bool) {
	sent := *value >> shift
	if !highest {
		sent &= 1<<width - 1
	}
	pdu.Uint(c, "", width, &sent)
	if c.Parsing() {
		*value |= sent << shift
	}
}

// ahead returns an element that is still to be parsed, offset bits on, because
// elements before it depend on it. In the other directions it returns current.
func ahead[T ~uint8](c *pdu.Codec, offset, width int, current T) T {
	if rest := c.Rest(); len(rest) >= offset+width {
		return T(rest[offset : offset+width].Uint())
	}
	return current
}

// layoutEach is a list of fixed length. Unlike [pdu.List] it parses without
// allocating, for the PDUs that a carrier repeats all day.
func layoutEach(c *pdu.Codec, name string, count int, layout func(c *pdu.Codec, i int)) {
	if !c.Describing() {
		for i := range count {
			layout(c, i)
		}
		return
	}
	indexes := make([]int, count)
	for i := range indexes {
		indexes[i] = i
	}
	pdu.List(c, name, count, &indexes, func(c *pdu.Codec, i *int) { layout(c, *i) })
}
