package radio

import (
	"encoding/binary"
	"io"
	"sync"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
)

// sampleBytes is the size of a sample in each format that devices give: cu8, cs8, s16.
const sampleBytes = 2

// queue is the ring of raw samples between a device, which cannot wait, and a reader.
type queue struct {
	format hw.Format
	levels [256]float32

	mutex   sync.Mutex
	changed sync.Cond
	ring    []byte
	// written and taken count bytes from the start.
	written, taken int64
	gaps           []queuedGap
	overflowing    bool
	closed         bool
}

type queuedGap struct {
	hw.Gap
	at int64
}

func newQueue(format hw.Format, samples int) *queue {
	q := &queue{format: format, levels: byteLevels(format), ring: make([]byte, sampleBytes*samples)}
	q.changed.L = &q.mutex
	return q
}

// byteLevels gives each byte's value, as in a recording of that format.
func byteLevels(format hw.Format) (levels [256]float32) {
	for i := range levels {
		if levels[i] = (float32(i) - 127.5) / 128; format == hw.CS8 {
			levels[i] = float32(int8(i)) / 128
		}
	}
	return levels
}

// put adds samples, or counts them as lost. Once full, the queue drains a quarter
// first: one long gap spoils fewer bursts than many short ones.
func (q *queue) put(block []byte) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	free := len(q.ring) - int(q.written-q.taken)
	if q.overflowing = free < len(block) || q.overflowing && free < len(q.ring)/4; q.overflowing {
		q.addGap(int64(len(block)/sampleBytes), "they came faster than they were used")
		return
	}
	n := copy(q.ring[q.written%int64(len(q.ring)):], block)
	copy(q.ring, block[n:])
	q.written += int64(len(block))
	q.changed.Signal()
}

func (q *queue) lose(samples int64, cause string) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.addGap(samples, cause)
}

func (q *queue) addGap(samples int64, cause string) {
	if last := len(q.gaps) - 1; last >= 0 && q.gaps[last].at == q.written {
		q.gaps[last].Samples += samples
	} else if samples > 0 {
		q.gaps = append(q.gaps, queuedGap{hw.Gap{Samples: samples, Cause: cause}, q.written})
	}
	q.changed.Signal()
}

func (q *queue) read(dst []complex64) (int, error) {
	raw, err := q.peek(len(dst))
	if err != nil {
		return 0, err
	}
	// These bytes are not written over until they are taken, so the device need not wait.
	if q.format == hw.S16 {
		for i := range len(raw) / sampleBytes {
			dst[i] = complex(float32(int16(binary.LittleEndian.Uint16(raw[sampleBytes*i:])))/(1<<15), 0)
		}
	} else {
		parts := dsp.Parts(dst)[:len(raw)]
		for i, b := range raw {
			parts[i] = q.levels[b]
		}
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.taken += int64(len(raw))
	return len(raw) / sampleBytes, nil
}

// peek waits for samples, a gap or the end.
func (q *queue) peek(samples int) ([]byte, error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for q.written == q.taken && len(q.gaps) == 0 {
		if q.closed {
			return nil, io.EOF
		}
		q.changed.Wait()
	}
	end := q.written
	if len(q.gaps) > 0 {
		gap := q.gaps[0]
		if end = gap.at; end == q.taken {
			q.gaps = q.gaps[1:]
			return nil, &hw.Gap{Samples: gap.Samples, Cause: gap.Cause}
		}
	}
	raw := q.ring[q.taken%int64(len(q.ring)):]
	return raw[:min(len(raw), int(end-q.taken), sampleBytes*samples)], nil
}

func (q *queue) load() float64 {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return float64(q.written-q.taken) / float64(len(q.ring))
}

func (q *queue) close() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.closed = true
	q.changed.Broadcast()
}
