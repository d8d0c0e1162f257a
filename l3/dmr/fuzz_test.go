package dmr

import (
	"encoding/hex"
	"testing"

	"github.com/trunkwave/trunkwave/internal/fuzztest"
	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/dmr"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// FuzzPDU reads a message on any kind of network, and its payload as each application's.
func FuzzPDU(f *testing.F) {
	sizes := map[mac.Kind]int{
		mac.CSBK: 80, mac.MBC: 160, mac.VoiceHeader: 72, mac.Terminator: 72, mac.EmbeddedLC: 72, mac.PIHeader: 80,
		mac.ShortLC: 28, mac.USBD: 80, mac.DataHeader: 80, mac.ReverseChannel: 4, mac.SingleFragment: 11,
	}
	for opcode := range byte(64) {
		f.Add(uint8(mac.CSBK), uint8(tierIII), []byte{0x80 | opcode})
	}
	for kind := range mac.Voice {
		f.Add(uint8(kind), uint8(kind), []byte{byte(kind), byte(featureMotorola)})
	}
	for _, packet := range []string{
		"4500002000010000401100000c0000010c0000020fa10fa1000c000000480069", // IPv4 and UDP
		"000100010200480069",                                                   // a compressed header
		"0008a00081044800690000",                                               // TMS
		"070d220101386620000000c0000000",                                       // LRRP
		"00030000010000020000", "00050000010000020000", "000a0000010000020100", // UDT headers
	} {
		data, _ := hex.DecodeString(packet)
		f.Add(uint8(mac.Packet), uint8(0), data)
	}
	f.Fuzz(func(t *testing.T, kindNumber, place uint8, data []byte) {
		kind := mac.Kind(kindNumber) % mac.Voice
		if kind == mac.Packet {
			checkPacket(t, data)
			return
		}
		on := setting{network: network(place&7) % (xpt + 1), capacityMax: place&8 != 0, payload: place&16 != 0}
		parsed := fuzztest.PDU(t, fuzztest.Bits(data, sizes[kind]), func(bits fec.Bits) (pdu.PDU, error) {
			header := min(len(bits), 80)
			return new(parser).parse(&mac.Message{Kind: kind, Link: mac.Link(place >> 7), Bits: bits[:header], Payload: bits[header:]}, on), nil
		})
		if parsed == nil {
			t.Error("it is not even listed as unknown")
		}
	})
}

func checkPacket(t *testing.T, data []byte) {
	bits := fec.Unpack(data)
	for _, blank := range []func() pdu.PDU{
		func() pdu.PDU { return new(ipDatagram) }, func() pdu.PDU { return new(compressedDatagram) }, func() pdu.PDU { return new(retryFlags) },
	} {
		fuzztest.PDU(t, bits, func(bits fec.Bits) (pdu.PDU, error) {
			p := blank()
			_, err := pdu.Parse(bits, p)
			return p, err
		})
	}
	// What is no character in a UDT's text is replaced, so that one need not encode again.
	udt, whole := new(UDT), fuzztest.Bits(data, 160+96*min(len(data)/22, 3))
	if _, err := pdu.Parse(whole, udt); err == nil {
		fuzztest.Event(t, &l3.PDU{Fields: pdu.Describe(udt)})
		fuzztest.Event(t, &l3.Message{Text: udt.Text, Position: udt.Location.position()})
	}
	for _, application := range applications {
		message := new(l3.Message)
		application.read(message, bits)
		fuzztest.Event(t, message)
	}
}
