package hw

import (
	"archive/tar"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// sigmfDraft is the metadata of a recording that is being written.
type sigmfDraft struct {
	info Info
	meta sigmfMeta
	lost int64
	// text is the metadata as JSON.
	text []byte
}

func (d *sigmfDraft) start(info Info, l layout) error {
	datatype, ok := sigmfNumbers[l.number]
	if !ok {
		return fmt.Errorf("SigMF has no datatype for %s", l)
	}
	if !(info.Rate > 0) {
		return ErrNoRate
	}
	if l.number.size() > 1 {
		datatype += "_le"
	}
	d.info, d.meta.Annotations = info, []json.RawMessage{}
	d.meta.Global = sigmfGlobal{
		Datatype: [...]string{IQ: "c", Audio: "r"}[l.signal] + datatype,
		Version:  sigmfVersion, Rate: quantity(info.Rate), Recorder: sigmfGenerator,
	}
	return d.keepGap(0, 0)
}

func (d *sigmfDraft) hasRoomForGap() bool { return len(d.meta.Captures) < maxWrittenCaptures }

func (d *sigmfDraft) keepGap(at, samples int64) (err error) {
	d.lost += samples
	capture := sigmfCapture{SampleStart: index(at), GlobalIndex: new(index(at + d.lost)), Frequency: quantity(d.info.CenterHz)}
	if !d.info.Start.IsZero() {
		capture.Datetime = d.info.Start.Add(duration(at+d.lost, d.info.Rate)).UTC().Format(time.RFC3339Nano)
	}
	if at == 0 {
		d.meta.Captures = nil
	}
	d.meta.Captures = append(d.meta.Captures, capture)
	d.text, err = json.MarshalIndent(d.meta, "", "  ")
	d.text = append(d.text, '\n')
	return err
}

// sigmfPair keeps the metadata in a file of its own.
type sigmfPair struct {
	sigmfDraft
	path string
	// saved is the text in that file.
	saved []byte
}

func newSigMFPair(metaPath string, info Info, l layout) (*sigmfPair, error) {
	p := &sigmfPair{path: metaPath}
	return p, p.start(info, l)
}

func (p *sigmfPair) head(int64) ([]byte, error) {
	if bytes.Equal(p.saved, p.text) {
		return nil, nil
	}
	p.saved = p.text
	return nil, replaceFile(p.path, p.text)
}

func (*sigmfPair) tail(int64) ([]byte, error) { return nil, nil }

const (
	tarBlock = 512
	// archiveHeadSize has room for about a hundred captures.
	archiveHeadSize = 32 * tarBlock
	// archiveHeadSpare is for tar's own headers, which grow with long names and large sizes.
	archiveHeadSpare = 10 * tarBlock
)

// sigmfArchive is a tar file that has the metadata first, padded with spaces so
// that it can grow in place. Metadata that outgrows its room is repeated in full
// after the samples: in a tar file the last member of a name counts.
type sigmfArchive struct {
	sigmfDraft
	name    string
	created time.Time
	// first is the latest text that fitted.
	first []byte
}

func newSigMFArchive(name string, info Info, l layout) (*sigmfArchive, error) {
	a := &sigmfArchive{name: cmp.Or(name, "recording"), created: time.Now().Truncate(time.Second)}
	return a, a.start(info, l)
}

func (a *sigmfArchive) memberHeader(extension string, size int64) ([]byte, error) {
	var header bytes.Buffer
	err := tar.NewWriter(&header).WriteHeader(&tar.Header{
		Name: a.name + "/" + a.name + extension, Size: size, Mode: 0o644, ModTime: a.created, Format: tar.FormatPAX,
	})
	return header.Bytes(), err
}

func (a *sigmfArchive) head(dataBytes int64) ([]byte, error) {
	if len(a.text) <= archiveHeadSize-archiveHeadSpare {
		a.first = a.text
	}
	dataHeader, dataErr := a.memberHeader(sigmfDataExtension, dataBytes)
	metaHeader, metaErr := a.memberHeader(sigmfMetaExtension, 0)
	if err := cmp.Or(dataErr, metaErr); err != nil {
		return nil, err
	}
	room := archiveHeadSize - len(dataHeader) - len(metaHeader)
	if room < len(a.first) {
		return nil, errors.New("the name is too long")
	}
	head, err := a.memberHeader(sigmfMetaExtension, int64(room))
	head = append(append(head, a.first...), bytes.Repeat([]byte{' '}, room-len(a.first))...)
	return append(head, dataHeader...), err
}

func (a *sigmfArchive) tail(dataBytes int64) ([]byte, error) {
	padding := func(size int64) []byte { return make([]byte, -size&(tarBlock-1)) }
	tail := padding(dataBytes)
	if !bytes.Equal(a.first, a.text) {
		header, err := a.memberHeader(sigmfMetaExtension, int64(len(a.text)))
		if err != nil {
			return nil, err
		}
		tail = append(append(append(tail, header...), a.text...), padding(int64(len(a.text)))...)
	}
	return append(tail, make([]byte, 2*tarBlock)...), nil
}
