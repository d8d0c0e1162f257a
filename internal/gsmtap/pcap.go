package gsmtap

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

// fileHeader is pcap 2.4 with microseconds, little-endian, for whole packets of raw IP.
var fileHeader = []byte{
	0xD4, 0xC3, 0xB2, 0xA1, 2, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0,
	0xFF, 0xFF, 0, 0, 101, 0, 0, 0,
}

// File is a capture. Each packet is written at once, so it can be read while it grows.
type File struct {
	file   *os.File
	size   int64
	record []byte
}

// Create makes a capture, or opens a named pipe. It replaces no file but such a capture.
func Create(path string) (*File, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 && !isCapture(path) {
		return nil, fmt.Errorf("%s exists and is not a capture of ours: choose another name", path)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o644)
	if err != nil {
		return nil, err
	}
	f := &File{file: file}
	if err := f.write(fileHeader); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return f, nil
}

func isCapture(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	header := make([]byte, len(fileHeader))
	_, err = io.ReadFull(file, header)
	return err == nil && bytes.Equal(header, fileHeader)
}

// Write adds a packet, as a datagram on loopback. After a failure the file is whole, and
// must not be written again.
func (f *File) Write(at time.Time, packet []byte) error {
	const ipBytes, udpBytes, checksumAt = 20, 8, 10
	const versionAndWords, timeToLive, udp = 0x45, 64, 17
	le, be := binary.LittleEndian, binary.BigEndian
	length := ipBytes + udpBytes + len(packet)
	r := le.AppendUint32(le.AppendUint32(f.record[:0], uint32(max(at.Unix(), 0))), uint32(at.Nanosecond()/1000))
	r = le.AppendUint32(le.AppendUint32(r, uint32(length)), uint32(length))
	ip := len(r)
	r = append(be.AppendUint16(append(r, versionAndWords, 0), uint16(length)), 0, 0, 0, 0, timeToLive, udp, 0, 0, 127, 0, 0, 1, 127, 0, 0, 1)
	be.PutUint16(r[ip+checksumAt:], checksum(r[ip:]))
	r = be.AppendUint16(be.AppendUint16(be.AppendUint16(r, port), port), uint16(udpBytes+len(packet)))
	f.record = append(append(r, 0, 0), packet...) // UDP needs no checksum
	return f.write(f.record)
}

func (f *File) write(data []byte) error {
	if _, err := f.file.Write(data); err != nil {
		_ = f.file.Truncate(f.size) // a pipe cannot be
		return err
	}
	f.size += int64(len(data))
	return nil
}

// checksum is that of RFC 791.
func checksum(header []byte) uint16 {
	var sum uint32
	for i := 0; i < len(header); i += 2 {
		sum += uint32(binary.BigEndian.Uint16(header[i:]))
		sum = sum&0xFFFF + sum>>16
	}
	return ^uint16(sum)
}

// Close closes the file.
func (f *File) Close() error { return f.file.Close() }
