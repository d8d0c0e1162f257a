package dmr

import (
	"net/netip"

	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// udp is what a packet holds of a UDP datagram.
type udp struct {
	sourcePort, targetPort uint16
	payload                fec.Bits
}

const (
	protocolUDP     = 17
	ipMinimumOctets = 20
	udpHeaderOctets = 8
)

// ipDatagram is IPv4 (RFC 791), opened further if it is a whole UDP datagram (RFC
// 768). The packet's CRC has checked it, so its checksums are only carried.
type ipDatagram struct {
	serviceType, timeToLive, protocol uint8
	identification, fragment          uint16
	checksum, udpChecksum             uint16
	source, target                    uint32
	options                           fec.Bits
	udp
}

func (*ipDatagram) Name() string { return "IPv4" }

func (d *ipDatagram) isUDP() bool {
	const moreFragmentsAndOffset = 0x3FFF
	return d.protocol == protocolUDP && d.fragment&moreFragmentsAndOffset == 0
}

func (d *ipDatagram) Layout(c *pdu.Codec) {
	headerWords := (ipMinimumOctets + len(d.options)/8) / 4
	octets := 4*headerWords + len(d.payload)/8
	if d.isUDP() {
		octets += udpHeaderOctets
	}
	c.Const("version", 4, 4)
	pdu.Uint(c, "", 4, &headerWords)
	pdu.Uint(c, "", 8, &d.serviceType)
	pdu.Uint(c, "", 16, &octets)
	pdu.Uint(c, "identification", 16, &d.identification)
	pdu.Uint(c, "", 16, &d.fragment)
	pdu.Uint(c, "ttl", 8, &d.timeToLive)
	pdu.Uint(c, "protocol", 8, &d.protocol)
	pdu.Uint(c, "", 16, &d.checksum)
	pdu.Uint(c, "", 32, &d.source)
	pdu.Uint(c, "", 32, &d.target)
	c.Note(d.addresses()...)
	c.Bits("", 8*(4*headerWords-ipMinimumOctets), &d.options)
	octets -= 4 * headerWords
	if d.isUDP() {
		pdu.Uint(c, "source_port", 16, &d.sourcePort)
		pdu.Uint(c, "target_port", 16, &d.targetPort)
		c.Const("udp_length", 16, uint64(octets))
		pdu.Uint(c, "", 16, &d.udpChecksum)
		octets -= udpHeaderOctets
	}
	c.Bits("data", 8*octets, &d.payload)
	var padding fec.Bits
	c.Tail("", &padding)
}

func (d *ipDatagram) addresses() pdu.Fields {
	dotted := func(ip uint32) string {
		return netip.AddrFrom4([4]byte{byte(ip >> 24), byte(ip >> 16), byte(ip >> 8), byte(ip)}).String()
	}
	return pdu.Fields{pdu.TextField("source_ip", dotted(d.source)), pdu.TextField("target_ip", dotted(d.target))}
}

// compressedDatagram is UDP over IPv4 with the short header of part 3. The
// addresses follow from those of the packet and a network's number. A port is
// an index, or follows in full where its index is 0.
type compressedDatagram struct {
	identification               uint16
	sourceNetwork, targetNetwork uint8
	sourceIndex, targetIndex     uint8
	udp
}

var indexedPorts = map[uint8]uint16{1: portText, 2: portLocation}

func (*compressedDatagram) Name() string { return "UDP_IPv4_COMPRESSED" }

func (d *compressedDatagram) Layout(c *pdu.Codec) {
	pdu.Uint(c, "identification", 16, &d.identification)
	pdu.Uint(c, "said", 4, &d.sourceNetwork)
	pdu.Uint(c, "daid", 4, &d.targetNetwork)
	c.Const("opcode", 1, 0)
	pdu.Uint(c, "spid", 7, &d.sourceIndex)
	c.Const("opcode", 1, 0)
	pdu.Uint(c, "dpid", 7, &d.targetIndex)
	layoutPort(c, "source_port", d.sourceIndex, &d.sourcePort)
	layoutPort(c, "target_port", d.targetIndex, &d.targetPort)
	c.Tail("data", &d.payload)
}

func layoutPort(c *pdu.Codec, name string, index uint8, port *uint16) {
	if index == 0 {
		pdu.Uint(c, name, 16, port)
	} else if known, ok := indexedPorts[index]; ok {
		if c.Parsing() {
			*port = known
		}
		c.Note(pdu.IntField(name, known))
	}
}
