package hw

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Annotation marks a stretch of time and frequency in a recording.
type Annotation struct {
	// From and To count from the first sample that the [Recording] reads.
	From, To time.Duration
	// OffsetHz is from the centre of the band. A WidthHz of zero marks the whole band.
	OffsetHz, WidthHz float64
	// Label should have at most 20 characters.
	Label, Comment string
}

type sigmfAnnotation struct {
	Start     index    `json:"core:sample_start"`
	Count     int64    `json:"core:sample_count"`
	LowerHz   *float64 `json:"core:freq_lower_edge,omitempty"`
	UpperHz   *float64 `json:"core:freq_upper_edge,omitempty"`
	Label     string   `json:"core:label,omitempty"`
	Comment   string   `json:"core:comment,omitempty"`
	Generator string   `json:"core:generator"`
}

// Annotate adds annotations to the recording's SigMF metadata and returns the path of
// that file. They replace those that an earlier Annotate made for the samples read so
// far; everything else in the file stays as it is. A WAV, sdriq or raw file gets a
// metadata file beside it. Called before the first Read and with no annotations, it
// changes nothing, and tells whether the recording can be annotated.
func (r *Recording) Annotate(annotations []Annotation) (path string, err error) {
	path, old, err := r.metadataToAnnotate()
	if err != nil {
		return "", err
	}
	text, changed, err := r.annotated(old, annotations)
	if err == nil && (len(text) > maxMetadataBytes || checkEntries(text) != nil) {
		err = errors.New("so many annotations would make the metadata too large to read")
	}
	if err == nil && changed {
		err = replaceFile(path, text)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return path, nil
}

func (r *Recording) metadataToAnnotate() (path string, text []byte, err error) {
	switch {
	case r.inArchive:
		return "", nil, errors.New("an archive cannot be annotated: unpack it first")
	case slices.Contains(compressionExtensions, filepath.Ext(r.metaPath)), r.metaPath == "" && r.in.compression != "":
		return "", nil, errors.New("a compressed file cannot be annotated: unpack it first")
	case r.metaPath != "":
		text, err = readTextFile(r.metaPath)
		return r.metaPath, text, inFile(r.metaPath, err)
	case !r.in.isPlainFile():
		return "", nil, errors.New("only a file can be annotated")
	}
	stem, _ := splitExtension(r.in.file.Name())
	path, dataset := stem+sigmfMetaExtension, filepath.Base(r.in.file.Name())
	if _, err := os.Stat(path); err != nil {
		text, err = r.newMetadata(dataset)
		return path, text, err
	}
	if m, err := readSigMF(path); err != nil || m.Global.Dataset != dataset {
		return "", nil, fmt.Errorf("%s is in the way: it does not describe %s", path, dataset)
	}
	text, err = readTextFile(path)
	return path, text, inFile(path, err)
}

// newMetadata describes a file that is not SigMF's own.
func (r *Recording) newMetadata(dataset string) ([]byte, error) {
	var draft sigmfDraft
	l := r.layout.value
	if err := draft.start(Info{Rate: r.info.Rate, CenterHz: r.center.value, Start: r.start.value}, l); err != nil {
		return nil, err
	}
	global, first, last := &draft.meta.Global, r.extents[0], r.extents[len(r.extents)-1]
	global.Recorder, global.Channels = "", index(1+l.ignored)
	if _, extension := splitExtension(dataset); extension != sigmfDataExtension {
		global.Dataset, global.TrailingBytes = dataset, index(r.in.storedSize-last.offset-last.size)
	}
	draft.meta.Captures[0].HeaderBytes = index(first.offset)
	var lost int64
	for _, e := range r.extents[1:] {
		lost += e.lost
		at := (e.offset - first.offset) / int64(l.size())
		draft.meta.Captures = append(draft.meta.Captures, sigmfCapture{
			SampleStart: index(at), GlobalIndex: new(index(at + lost)), Frequency: quantity(r.center.value + e.retunedHz),
		})
	}
	text, err := json.MarshalIndent(draft.meta, "", "  ")
	return append(text, '\n'), err
}

func (r *Recording) indexAt(t time.Duration) index {
	return index(r.firstIndex + r.storedIndex(r.segments[0].timed+int64(math.Round(t.Seconds()*r.info.Rate))))
}

// annotated changes only the array of annotations, and keeps the text of those it leaves.
func (r *Recording) annotated(text []byte, annotations []Annotation) (result []byte, changed bool, err error) {
	type entry struct {
		Start     index  `json:"core:sample_start"`
		Generator string `json:"core:generator"`
		text      []byte
	}
	var meta sigmfMeta
	if err := parseJSON(text, &meta); err != nil {
		return nil, false, err
	}
	var entries []entry
	from, to := r.indexAt(0), index(r.firstIndex+r.storedIndex(r.next.Load()))
	for _, old := range meta.Annotations {
		e := entry{text: old}
		_ = json.Unmarshal(old, &e) // one that cannot be read is not ours, and stays
		if e.Generator != sigmfGenerator || e.Start < from || e.Start >= to {
			entries = append(entries, e)
		}
	}
	changed = len(annotations) > 0 || len(entries) < len(meta.Annotations)
	for _, a := range annotations {
		// One at the very end marks the last sample, where a later run will find it.
		s := sigmfAnnotation{Start: max(min(r.indexAt(a.From), to-1), from), Label: a.Label, Comment: a.Comment, Generator: sigmfGenerator}
		s.Count = max(int64(r.indexAt(a.To)-s.Start), 1)
		if center := r.info.CenterHz + a.OffsetHz; a.WidthHz > 0 {
			s.LowerHz, s.UpperHz = new(center-a.WidthHz/2), new(center+a.WidthHz/2)
		}
		line, err := json.Marshal(s)
		if err != nil {
			return nil, false, err
		}
		entries = append(entries, entry{Start: s.Start, text: bytes.ReplaceAll(line, []byte(`-\u003e`), []byte("->"))})
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.Start, b.Start) })
	array := []byte("[")
	for _, e := range entries {
		array = append(append(append(array, "\n    "...), e.text...), ',')
	}
	result, err = replaceMember(text, "annotations", append(bytes.TrimSuffix(array, []byte(",")), "\n  ]"...))
	return result, changed, err
}

// replaceMember sets one member of a JSON object that has others, and keeps every
// other byte.
func replaceMember(object []byte, key string, value []byte) ([]byte, error) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if _, err := decoder.Token(); err != nil {
		return nil, err
	}
	var end int64
	for decoder.More() {
		name, err := decoder.Token()
		var old json.RawMessage
		if err := cmp.Or(err, decoder.Decode(&old)); err != nil {
			return nil, err
		}
		if end = decoder.InputOffset(); name == key {
			return slices.Concat(object[:end-int64(len(old))], value, object[end:]), nil
		}
	}
	return slices.Concat(object[:end], fmt.Appendf(nil, ",\n  %q: ", key), value, object[end:]), nil
}
