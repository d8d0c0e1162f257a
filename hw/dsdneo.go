package hw

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

// dsdNeoMeta is the JSON file that dsd-neo writes beside a capture.
type dsdNeoMeta struct {
	dsdNeoTuning
	Format   string `json:"sample_format"`
	DataFile string `json:"data_file"`
	Started  string `json:"capture_started_utc"`
	Events   []struct {
		dsdNeoTuning
		Offset index `json:"byte_offset"`
		// Muted bytes were left out of the file.
		Muted index `json:"duration_bytes"`
	} `json:"events"`
}

type dsdNeoTuning struct {
	Rate quantity `json:"sample_rate_hz"`
	// ChannelHz is what dsd-neo listened to, and CaptureHz where it put the radio for that.
	ChannelHz quantity `json:"center_frequency_hz"`
	CaptureHz quantity `json:"capture_center_frequency_hz"`
}

func (t dsdNeoTuning) centerHz() float64 { return float64(cmp.Or(t.CaptureHz, t.ChannelHz)) }

func readDSDNeo(path string) (*dsdNeoMeta, error) {
	text, err := readTextFile(path)
	if err != nil {
		return nil, err
	}
	m := new(dsdNeoMeta)
	if err = parseJSON(text, m); err == nil && m.Format == "" {
		err = errors.New("it has no sample_format, so it is not the metadata of a dsd-neo capture")
	}
	return m, err
}

func locateDSDNeoData(metaPath string) (string, metadata, error) {
	m, err := readDSDNeo(metaPath)
	if err != nil {
		return "", nil, err
	}
	// Files are renamed and moved in pairs, which leaves data_file behind.
	twin, _ := splitExtension(metaPath)
	stated := twin
	if m.DataFile != "" {
		stated = filepath.Join(filepath.Dir(metaPath), m.DataFile[strings.LastIndexAny(m.DataFile, `\/`)+1:])
	}
	return cmp.Or(findFile(twin), findFile(stated), stated), m, nil
}

func (m *dsdNeoMeta) describe(d *description, whole extent) error {
	if format, err := ParseFormat(m.Format); err == nil {
		d.offerLayout(layouts[format], fromSidecar)
	} else if d.layout.origin == "" {
		return fmt.Errorf("sample_format is %q, so %w", m.Format, ErrNoFormat)
	}
	d.rate.offer(float64(m.Rate), fromSidecar)
	d.center.offer(m.centerHz(), fromSidecar)
	d.start.offer(d.parseTime("capture_started_utc", m.Started), fromSidecar)
	d.extents = []extent{whole}
	size := int64(d.layout.value.size())
	for _, event := range m.Events {
		last, offset := &d.extents[len(d.extents)-1], int64(event.Offset)/size*size
		if offset < last.offset || offset >= whole.size {
			continue
		}
		if event.Rate != 0 && event.Rate != m.Rate {
			return fmt.Errorf("its rate changes at byte %d, which is not supported", offset)
		}
		next := extent{offset: offset, size: whole.size - offset, lost: int64(event.Muted) / size, retunedHz: last.retunedHz}
		if event.centerHz() != 0 {
			next.retunedHz = event.centerHz() - m.centerHz()
		}
		last.size = offset - last.offset
		d.extents = append(d.extents, next)
	}
	return nil
}
