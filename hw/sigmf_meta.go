package hw

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	sigmfMetaExtension    = ".sigmf-meta"
	sigmfDataExtension    = ".sigmf-data"
	sigmfArchiveExtension = ".sigmf"
	sigmfVersion          = "1.2.5"
	// sigmfGenerator marks what this program writes.
	sigmfGenerator = "Trunkwave"
)

// sigmfMeta is the part of SigMF's metadata that concerns the samples.
type sigmfMeta struct {
	Global      sigmfGlobal       `json:"global"`
	Captures    []sigmfCapture    `json:"captures"`
	Annotations []json.RawMessage `json:"annotations"`

	path string
}

type sigmfGlobal struct {
	Datatype      string   `json:"core:datatype"`
	Version       string   `json:"core:version"`
	Rate          quantity `json:"core:sample_rate,omitempty"`
	Channels      index    `json:"core:num_channels,omitempty"`
	Offset        index    `json:"core:offset,omitempty"`
	SHA512        string   `json:"core:sha512,omitempty"`
	Recorder      string   `json:"core:recorder,omitempty"`
	Dataset       string   `json:"core:dataset,omitempty"`
	TrailingBytes index    `json:"core:trailing_bytes,omitempty"`
	MetadataOnly  bool     `json:"core:metadata_only,omitempty"`
}

type sigmfCapture struct {
	SampleStart index    `json:"core:sample_start"`
	GlobalIndex *index   `json:"core:global_index,omitempty"`
	Frequency   quantity `json:"core:frequency,omitempty"`
	Datetime    string   `json:"core:datetime,omitempty"`
	HeaderBytes index    `json:"core:header_bytes,omitempty"`
}

var (
	sigmfNumbers = map[number]string{
		uint8Number: "u8", int8Number: "i8", uint16Number: "u16", int16Number: "i16",
		uint32Number: "u32", int32Number: "i32", float32Number: "f32", float64Number: "f64",
	}
	sigmfDatatype = regexp.MustCompile(`^([cr])([fiu]\d+)(_le|_be)?$`)
)

func readSigMF(path string) (*sigmfMeta, error) {
	text, err := readTextFile(path)
	if err != nil {
		return nil, err
	}
	m := &sigmfMeta{path: path}
	return m, parseJSON(text, m)
}

func locateSigMFData(metaPath string) (string, metadata, error) {
	m, err := readSigMF(metaPath)
	if err != nil {
		return "", nil, err
	}
	stem, _ := splitExtension(metaPath)
	dataPath := stem + sigmfDataExtension
	if dataset := m.Global.Dataset; dataset != "" {
		if strings.ContainsAny(dataset, `/\`) {
			return "", nil, fmt.Errorf("core:dataset is %q, and must be a bare file name", dataset)
		}
		dataPath = filepath.Join(filepath.Dir(metaPath), dataset)
	}
	found := findFile(dataPath)
	if found == "" && m.Global.MetadataOnly {
		return "", nil, errors.New("it is marked core:metadata_only, and has no samples")
	}
	return cmp.Or(found, dataPath), m, nil
}

func (g sigmfGlobal) layout() (l layout, err error) {
	const mostChannels = 1024
	if g.Datatype == "" {
		return l, fmt.Errorf("the metadata has no core:datatype, so %w", ErrNoFormat)
	}
	if g.Channels > mostChannels {
		return l, fmt.Errorf("core:num_channels cannot be %d", g.Channels)
	}
	l.ignored = max(int(g.Channels), 1) - 1
	datatype := strings.ToLower(strings.TrimSpace(g.Datatype))
	if m := sigmfDatatype.FindStringSubmatch(datatype); m != nil {
		for n, name := range sigmfNumbers {
			if name == m[2] {
				l.number, l.bigEndian = n, m[3] == "_be"
				if m[1] == "r" {
					l.signal = Audio
				}
				return l, nil
			}
		}
	}
	// cs8 and cs16 are not SigMF's names, but can mean only one thing.
	if raw, ok := layouts[Format(strings.TrimSuffix(datatype, "_le"))]; ok && raw.signal == IQ {
		l.number = raw.number
		return l, nil
	}
	return l, fmt.Errorf("core:datatype %q is not one of SigMF's, so %w", g.Datatype, ErrNoFormat)
}

func (m *sigmfMeta) describe(d *description, whole extent) error {
	l, err := m.Global.layout()
	if err == nil {
		d.offerLayout(l, fromSigMF)
	} else if d.layout.origin == "" {
		return err
	}
	d.rate.offer(float64(m.Global.Rate), fromSigMF)
	d.metaPath, d.sha512 = m.path, strings.TrimSpace(m.Global.SHA512)

	captures := slices.SortedStableFunc(slices.Values(m.Captures), func(a, b sigmfCapture) int { return cmp.Compare(a.SampleStart, b.SampleStart) })
	if len(captures) == 0 {
		captures = []sigmfCapture{{SampleStart: m.Global.Offset}}
	}
	// Writers differ on whether indices include core:offset.
	if captures[0].SampleStart >= m.Global.Offset {
		d.firstIndex = int64(m.Global.Offset)
	}
	if m.Global.TrailingBytes > 0 || slices.ContainsFunc(captures, func(c sigmfCapture) bool { return c.HeaderBytes > 0 }) {
		d.sha512 = "" // it covers bytes that are never read
	}
	if whole.size != unbounded {
		whole.size -= int64(m.Global.TrailingBytes)
	}
	describeCaptures(d, captures, whole)
	return nil
}

func describeCaptures(d *description, captures []sigmfCapture, whole extent) {
	size, end := int64(d.layout.value.size()), whole.offset+whole.size
	var firstHz, hz float64
	var headers int64
	var previousTime time.Time
	for i, c := range captures {
		headers = min(headers+int64(c.HeaderBytes), unbounded)
		first, t := int64(c.SampleStart)-d.firstIndex, d.parseTime("core:datetime", c.Datetime)
		hz = cmp.Or(float64(c.Frequency), hz)
		firstHz = cmp.Or(firstHz, hz)
		e := extent{offset: whole.offset + headers, retunedHz: hz - firstHz}
		if i > 0 {
			if e.offset += min(first, unbounded/size) * size; e.offset >= end {
				break
			}
			last := &d.extents[i-1]
			last.size = e.offset - int64(c.HeaderBytes) - last.offset
			e.lost = c.lostSince(captures[i-1], previousTime, t, d.rate.value)
		} else if !t.IsZero() && d.rate.value > 0 {
			d.start.offer(t.Add(-duration(first, d.rate.value)), fromSigMF)
		} else {
			d.start.offer(t, fromSigMF)
		}
		e.size, previousTime = max(end-e.offset, 0), t
		d.extents = append(d.extents, e)
	}
	d.center.offer(firstHz, fromSigMF)
}

// lostSince counts the samples missing before a capture, by its index or else its time.
func (c sigmfCapture) lostSince(previous sigmfCapture, previousTime, t time.Time, rate float64) int64 {
	stored := int64(c.SampleStart - previous.SampleStart)
	if c.GlobalIndex != nil {
		return max(int64(*c.GlobalIndex-*cmp.Or(previous.GlobalIndex, &previous.SampleStart))-stored, 0)
	}
	if t.IsZero() || previousTime.IsZero() {
		return 0
	}
	// A computer's clock jitters against the radio's, and may be cut to whole seconds.
	tolerance := 0.1
	if t.Nanosecond() == 0 && previousTime.Nanosecond() == 0 {
		tolerance = 1
	}
	if lost := t.Sub(previousTime).Seconds()*rate - float64(stored); lost > tolerance*rate {
		return int64(math.Round(min(lost, unbounded)))
	}
	return 0
}
