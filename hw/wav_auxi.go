package hw

import (
	"bytes"
	"encoding/binary"
	"regexp"
	"strings"
	"time"
)

// The auxi chunk of HDSDR, SDRuno and SDRangel starts with the start time.
const (
	auxiStopAt, auxiCenterAt, auxiRateAt, auxiNextAt = 16, 32, 36, 68
	auxiSize                                         = 164
)

// SDR Console keeps XML there, in UTF-16.
var (
	consoleCenter = regexp.MustCompile(`\bRadioCenterFreq="(\d+)"`)
	consoleStart  = regexp.MustCompile(`\bUTCSeconds="(\d{1,10})"`)
)

func describeAuxi(d *description, body []byte) {
	if xml := bytes.ReplaceAll(body, []byte{0}, nil); bytes.HasPrefix(bytes.TrimLeft(xml, "\xff\xfe\xef\xbb\xbf"), []byte("<")) {
		if m := consoleCenter.FindSubmatch(xml); m != nil {
			d.center.offer(scaled(string(m[1]), ""), fromWAV)
		}
		if m := consoleStart.FindSubmatch(xml); m != nil {
			d.start.offer(time.Unix(int64(scaled(string(m[1]), "")), 0).UTC(), fromWAV)
		}
		return
	}
	if len(body) < auxiRateAt {
		return
	}
	d.center.offer(float64(binary.LittleEndian.Uint32(body[auxiCenterAt:])), fromWAV)
	d.start.offer(systemTime(body), fromWAV)
	if len(body) >= auxiSize {
		next, _, _ := strings.Cut(string(body[auxiNextAt:auxiSize]), "\x00")
		if strings.HasSuffix(strings.ToLower(next), ".wav") {
			d.warnf("the recording goes on in %q, which is a separate input", next[strings.LastIndexAny(next, `\/`)+1:])
		}
	}
}

// systemTime reads a Windows SYSTEMTIME as UTC, and is zero if that is no date.
func systemTime(body []byte) time.Time {
	field := func(i int) int { return int(binary.LittleEndian.Uint16(body[2*i:])) }
	t := time.Date(field(0), time.Month(field(1)), field(3), field(4), field(5), field(6), field(7)*1e6, time.UTC)
	if !isPlausible(t) || int(t.Month()) != field(1) || t.Day() != field(3) {
		return time.Time{}
	}
	return t
}
