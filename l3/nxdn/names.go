package nxdn

import (
	"strings"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
)

// Kenwood's radios send their user's name in PROP_FORM, four octets at a time.
// The layout is as sdrtrunk and dsd-fme both have it.
const (
	kenwood       = 0x68
	aliasOpcode   = 0x82
	aliasSegments = 4
	// aliasSeconds is how long the first segment waits for the last.
	aliasSeconds = 10
)

// aliasParts collects the segments of a talker's alias.
type aliasParts struct {
	octets  [4 * aliasSegments]byte
	have    uint8
	started float64
}

// add takes any plain message, and returns the alias when one is whole.
func (a *aliasParts) add(p *Plain, now float64) (string, bool) {
	const bits = 56
	if p.Type != PropForm || p.Code != kenwood || len(p.Data) < bits || p.Data[:8].Uint() != aliasOpcode {
		return "", false
	}
	number, count := int(p.Data[16:20].Uint()), int(p.Data[20:24].Uint())
	if number < 1 || number > count || count > aliasSegments {
		return "", false
	}
	if a.have == 0 || now-a.started > aliasSeconds {
		*a = aliasParts{started: now}
	}
	p.Data[24:bits].Pack(a.octets[4*(number-1):][:0])
	if a.have |= 1 << (number - 1); a.have != 1<<count-1 {
		return "", false
	}
	a.have = 0
	const checkOctets = 2
	text := strings.TrimSpace(describe.Text(a.octets[:4*count-checkOctets]))
	return text, text != ""
}

// stationName reads a DST_ID_INFO that is whole in one message. Its option octet
// has flags for the first and the last part, and then a length.
func stationName(p *Plain) (string, bool) {
	const whole = 0xC0
	length := 8 * int(p.Code&^whole)
	if p.Type != DstIDInfo || p.Code&whole != whole || length > len(p.Data) {
		return "", false
	}
	text := describe.Text(p.Data[:length].Pack(nil))
	return strings.TrimSpace(text), text != ""
}
