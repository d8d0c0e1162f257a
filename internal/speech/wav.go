package speech

import (
	"encoding/binary"
	"os"
)

const (
	headerBytes = 44
	sampleBytes = 2
	// fullBytes leaves room under the 2 GiB at which some readers fail.
	fullBytes = 2_000_000_000
)

// wavFile is mono 16-bit PCM. Its header is true after every write, so a run that
// is killed leaves files that play.
type wavFile struct {
	file      *os.File
	rate      int
	dataBytes int64
	buffer    []byte
}

func (w *wavFile) full() bool { return w.dataBytes > fullBytes }

// append writes a number of silent samples and then the samples.
func (w *wavFile) append(silence int, samples []int16) error {
	w.buffer = append(w.buffer[:0], make([]byte, silence*sampleBytes)...)
	for _, sample := range samples {
		w.buffer = binary.LittleEndian.AppendUint16(w.buffer, uint16(sample))
	}
	if _, err := w.file.WriteAt(w.buffer, headerBytes+w.dataBytes); err != nil {
		return err
	}
	w.dataBytes += int64(len(w.buffer))
	_, err := w.file.WriteAt(w.header(), 0)
	return err
}

func (w *wavFile) header() []byte {
	const formatBytes, pcm, channels = 16, 1, 1
	le := binary.LittleEndian
	h := le.AppendUint32(append(w.buffer[:0], "RIFF"...), uint32(headerBytes-8+w.dataBytes))
	h = le.AppendUint32(append(h, "WAVEfmt "...), formatBytes)
	h = le.AppendUint16(le.AppendUint16(h, pcm), channels)
	h = le.AppendUint32(le.AppendUint32(h, uint32(w.rate)), uint32(w.rate*sampleBytes))
	h = le.AppendUint16(le.AppendUint16(h, sampleBytes), 8*sampleBytes)
	return le.AppendUint32(append(h, "data"...), uint32(w.dataBytes))
}

func (w *wavFile) close() error { return w.file.Close() }
