package cli

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/history"
)

// origin is one input of a run.
type origin struct {
	// label is empty unless the run has several inputs.
	label string
	info  hw.Info
	// run lacks the receiver's name. Its zero value is a stream that starts now.
	run history.Run
}

func radioOrigin(label, name string, info hw.Info) origin {
	return origin{label: label, info: info, run: history.Run{Input: name, Live: true, Start: info.Start}}
}

// recordingOrigin dates a recording that does not say when it began. A file is taken to
// have ended when it was last written. A stream, or a file played in real time, starts now.
func recordingOrigin(label, name, path string, part int, source *hw.Recording, realtime bool) origin {
	o := origin{label: label, info: source.Info(), run: history.Run{Input: name}}
	switch {
	case !o.info.Start.IsZero():
		o.run.Start = o.info.Start.Add(-source.Offset())
	case path != standardInput && !realtime:
		if sum, written, ok := fingerprint(samplesOf(path)); ok {
			o.run.Clock, o.run.Start = fmt.Sprintf("%x/%d", sum, part), written.Add(-source.Offset()-source.Duration())
		}
	}
	return o
}

// samplesOf returns the file that metadata describes.
func samplesOf(path string) string {
	if extension := filepath.Ext(path); isMetadata(extension) {
		stem := strings.TrimSuffix(path, extension)
		for _, twin := range []string{stem + ".sigmf-data", stem} {
			if _, err := os.Stat(twin); err == nil {
				return twin
			}
		}
	}
	return path
}

// fingerprint knows a file again under any name, from its size and pieces of it.
// Histories hold it, so it must not change.
func fingerprint(path string) (sum []byte, written time.Time, ok bool) {
	const pieces, pieceBytes, sumBytes = 64, 16 << 10, 16
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, written, false
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, written, false
	}
	defer file.Close()
	hash := sha256.New()
	fmt.Fprintln(hash, info.Size())
	for i := range int64(pieces) {
		if _, err := io.Copy(hash, io.NewSectionReader(file, i*(info.Size()/pieces), pieceBytes)); err != nil {
			return nil, written, false
		}
	}
	return hash.Sum(nil)[:sumBytes], info.ModTime(), true
}
