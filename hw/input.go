package hw

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const inputBufferSize = 1 << 16

// input is the bytes of a file or a stream, decompressed.
type input struct {
	reader *bufio.Reader
	at     int64

	stored countingReader
	// file is nil for a stream. storedSize is 0 unless it is a regular file.
	file        *os.File
	storedSize  int64
	compression string
}

type countingReader struct {
	from  io.Reader
	count atomic.Int64
}

func (c *countingReader) Read(dst []byte) (int, error) {
	n, err := c.from.Read(dst)
	c.count.Add(int64(n))
	return n, err
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

func openInput(path string) (*input, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	in := &input{file: file, stored: countingReader{from: file}}
	if stat, err := file.Stat(); err == nil && stat.Mode().IsRegular() {
		in.storedSize = stat.Size()
	}
	if err := in.start(); err != nil {
		file.Close()
		return nil, err
	}
	return in, nil
}

func (in *input) start() error {
	in.reader, in.at = bufio.NewReaderSize(&in.stored, inputBufferSize), 0
	if _, err := in.reader.Peek(1); errors.Is(err, io.EOF) {
		return errors.New("it is empty")
	} else if err != nil {
		return withoutPath(err)
	}
	var plain io.Reader
	var err error
	switch {
	case in.has(0, "\x1f\x8b\x08"):
		in.compression = "gzip"
		plain, err = gzip.NewReader(in.reader)
	case in.has(0, "\x28\xb5\x2f\xfd"), in.has(0, "\x50\x2a\x4d\x18"): // pzstd starts with a skippable frame
		// On one goroutine, the decoder needs no closing.
		in.compression = "zstd"
		plain, err = zstd.NewReader(in.reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	case in.has(0, "BZh") && in.has(4, "1AY&SY"):
		in.compression, plain = "bzip2", bzip2.NewReader(in.reader)
	default:
		return nil
	}
	if err == nil {
		in.reader = bufio.NewReaderSize(decompressor{plain, in}, inputBufferSize)
		_, err = in.reader.Peek(1)
	} else {
		err = in.damaged(err)
	}
	if errors.Is(err, io.EOF) {
		return errors.New("it is empty")
	}
	return err
}

// decompressor keeps a damaged stream from looking like one that has ended.
type decompressor struct {
	from io.Reader
	in   *input
}

func (d decompressor) Read(dst []byte) (int, error) {
	n, err := d.from.Read(dst)
	if err != nil && !errors.Is(err, io.EOF) {
		err = d.in.damaged(err)
	}
	return n, err
}

func (in *input) damaged(err error) error {
	if isEnd(err) {
		return fmt.Errorf("its %s data is cut short", in.compression)
	}
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		return fmt.Errorf("its zstd data needs a window of more than %d MiB: unpack it first", maxZstdWindow>>20)
	}
	return fmt.Errorf("its %s data is damaged: %w", in.compression, withoutPath(err))
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

func (in *input) Read(dst []byte) (int, error) {
	n, err := in.reader.Read(dst)
	in.at += int64(n)
	return n, err
}

// peek returns the next bytes, or as many as there are. An error is left for Read.
func (in *input) peek(count int) []byte {
	next, _ := in.reader.Peek(count)
	return next
}

// has reports whether text lies that far ahead.
func (in *input) has(ahead int, text string) bool {
	next := in.peek(ahead + len(text))
	return len(next) >= ahead && bytes.Equal(next[ahead:], []byte(text))
}

// isPlainFile reports whether the size is known, and any byte within reach.
func (in *input) isPlainFile() bool { return in.storedSize > 0 && in.compression == "" }

// seek goes to an offset, which may lie past the end. Only a file can go back.
func (in *input) seek(offset int64) error {
	switch ahead := offset - in.at; {
	case ahead == 0:
		return nil
	case in.isPlainFile() && (ahead < 0 || ahead > inputBufferSize):
		in.reader.Reset(&in.stored)
		in.at = min(offset, in.storedSize)
		return in.seekStored(in.at)
	case ahead < 0:
		if err := in.seekStored(0); err != nil {
			return err
		}
		if err := in.start(); err != nil {
			return err
		}
	}
	if _, err := io.CopyN(io.Discard, in, offset-in.at); !isEnd(err) {
		return withoutPath(err)
	}
	return nil
}

func (in *input) seekStored(offset int64) error {
	in.stored.count.Store(offset)
	_, err := in.file.Seek(offset, io.SeekStart)
	return withoutPath(err)
}

// bytesAt returns up to count bytes of a plain file, without moving.
func (in *input) bytesAt(offset int64, count int) []byte {
	found := make([]byte, count)
	n, _ := in.file.ReadAt(found, offset) // Read will meet any error again
	return found[:n]
}

func (in *input) close() error {
	if in.file == nil {
		return nil
	}
	return in.file.Close()
}
