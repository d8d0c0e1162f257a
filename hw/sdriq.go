package hw

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"time"
)

// SDRangel's header starts with the rate.
const (
	sdriqCenterAt, sdriqStartAt, sdriqBitsAt, sdriqCRCAt = 4, 12, 20, 28
	sdriqSize                                            = 32
)

func isSDRIQ(in *input) bool {
	h := in.peek(sdriqSize)
	return len(h) == sdriqSize && crc32.ChecksumIEEE(h[:sdriqCRCAt]) == binary.LittleEndian.Uint32(h[sdriqCRCAt:])
}

func describeSDRIQ(d *description, in *input, whole extent) error {
	le, h := binary.LittleEndian, in.peek(sdriqSize)
	if len(h) < sdriqSize {
		return errors.New("it ends inside its sdriq header")
	}
	d.extents = []extent{{offset: sdriqSize, size: whole.size - sdriqSize}}
	switch bits := le.Uint32(h[sdriqBitsAt:]); {
	case !isSDRIQ(in) && d.layout.origin == "":
		return fmt.Errorf("its sdriq header fails its CRC, so %w", ErrNoFormat)
	case !isSDRIQ(in):
		return nil
	case bits == 16:
		d.offerLayout(layout{number: int16Number}, fromSDRIQ)
	case bits == 24:
		d.offerLayout(layout{number: wideInt24Number}, fromSDRIQ)
	case d.layout.origin == "":
		return fmt.Errorf("its sdriq header states %d bits, not 16 or 24, so %w", bits, ErrNoFormat)
	}
	d.rate.offer(float64(le.Uint32(h)), fromSDRIQ)
	d.center.offer(float64(le.Uint64(h[sdriqCenterAt:])), fromSDRIQ)
	// Old files count seconds. As milliseconds, those would all fall before 1974.
	const firstMillisecond, lastMillisecond = 1e11, 1e14
	if start := le.Uint64(h[sdriqStartAt:]); start > 0 && start < firstMillisecond {
		d.start.offer(time.Unix(int64(start), 0).UTC(), fromSDRIQ)
	} else if start > 0 && start < lastMillisecond {
		d.start.offer(time.UnixMilli(int64(start)).UTC(), fromSDRIQ)
	}
	return nil
}
