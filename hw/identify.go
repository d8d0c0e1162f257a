package hw

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var compressionExtensions = []string{".gz", ".zst", ".zstd", ".bz2"}

// splitExtension returns a path's stem and its extension in lower case, ignoring
// any that compression added.
func splitExtension(path string) (stem, extension string) {
	if extension = filepath.Ext(path); slices.Contains(compressionExtensions, strings.ToLower(extension)) {
		path = strings.TrimSuffix(path, extension)
	}
	extension = filepath.Ext(path)
	return strings.TrimSuffix(path, extension), strings.ToLower(extension)
}

// findFile returns path, or a file whose name differs from it only in letter case or
// by being compressed, or "".
func findFile(path string) string {
	if _, err := os.Stat(path); err == nil {
		return path
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // what cannot be listed is not found
	for _, suffix := range append([]string{""}, compressionExtensions...) {
		for _, entry := range entries {
			if strings.EqualFold(entry.Name(), filepath.Base(path)+suffix) {
				return filepath.Join(filepath.Dir(path), entry.Name())
			}
		}
	}
	return ""
}

// identify opens the samples that a path stands for, and describes each set of them.
func identify(path string, options Options) (*input, []*description, error) {
	dataPath, meta, err := locate(path)
	if err != nil {
		return nil, nil, err
	}
	in, err := openInput(dataPath)
	if err != nil && dataPath != path {
		err = fmt.Errorf("its data file %s: %w", filepath.Base(dataPath), err)
	}
	if err != nil {
		return nil, nil, err
	}
	found, err := describe(in, dataPath, meta, options)
	if err != nil {
		in.close()
	}
	return in, found, err
}

// metadata is a file that describes the samples in another.
type metadata interface {
	// describe is given where the data file lies in the input.
	describe(d *description, whole extent) error
}

// locate finds the data file and its metadata, given either.
func locate(path string) (dataPath string, meta metadata, err error) {
	stem, extension := splitExtension(path)
	if _, err := os.Stat(path); err != nil {
		// SigMF's own tools name a pair by its stem.
		if named := findFile(strings.TrimSuffix(path, sigmfArchiveExtension) + sigmfMetaExtension); named != "" {
			return locateSigMFData(named)
		}
		return "", nil, withoutPath(err)
	}
	switch extension {
	case sigmfMetaExtension:
		return locateSigMFData(path)
	case ".json":
		return locateDSDNeoData(path)
	case sigmfDataExtension:
		if metaPath := findFile(stem + sigmfMetaExtension); metaPath != "" {
			sigmf, err := readSigMF(metaPath)
			return path, sigmf, inFile(metaPath, err)
		}
		return path, nil, nil
	}
	if metaPath := findFile(stem + extension + ".json"); metaPath != "" {
		neo, err := readDSDNeo(metaPath)
		if err == nil || extension == ".iq" {
			return path, neo, inFile(metaPath, err)
		}
	}
	if metaPath := findFile(stem + sigmfMetaExtension); metaPath != "" && extension != ".wav" && extension != ".sdriq" {
		// Metadata of the same stem may belong to another file.
		if sigmf, err := readSigMF(metaPath); err == nil && sigmf.Global.Dataset == filepath.Base(path) {
			return path, sigmf, nil
		}
	}
	return path, nil, nil
}

func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", filepath.Base(path), err)
}

// describe works out what an input holds. The path is empty for a stream.
func describe(in *input, path string, meta metadata, options Options) ([]*description, error) {
	d, name := newDescription(options), filepath.Base(path)
	_, extension := splitExtension(path)
	whole := extent{size: unbounded}
	if in.isPlainFile() {
		whole.size = in.storedSize
	}
	var err error
	switch {
	case meta != nil:
		err = meta.describe(d, whole)
	case isWAV(in):
		err = describeWAV(d, in, name)
	case isTar(in) && extension == ".coco":
		err = describeCoco(d, in)
	case isTar(in):
		return describeArchive(in, options)
	case isSDRIQ(in) || extension == ".sdriq":
		err = describeSDRIQ(d, in, whole)
	default:
		d.extents, err = []extent{whole}, refuseForeign(in)
	}
	if err != nil {
		return nil, err
	}
	if path != "" {
		parseName(name).describe(d)
	}
	if d.layout.origin == "" {
		return nil, missingFormat(extension)
	}
	return []*description{d}, nil
}

func missingFormat(extension string) error {
	switch extension {
	case ".wav":
		return errors.New("it has no WAV header")
	case sigmfArchiveExtension, ".coco":
		return fmt.Errorf("it is not a tar archive, as a %s file must be", extension)
	case sigmfDataExtension:
		return fmt.Errorf("there is no %s file beside it, so %w", sigmfMetaExtension, ErrNoFormat)
	}
	return ErrNoFormat
}

// refuseForeign names files that would otherwise be read as noise.
func refuseForeign(in *input) error {
	const unpack, convert, fetch = "unpack it first", "convert it to WAV first", "download the recording itself"
	for _, kind := range []struct {
		at                int
		magic, name, cure string
	}{
		{0, "PK\x03\x04", "a zip archive", unpack}, {0, "\xfd7zXZ\x00", "an xz file", unpack},
		{0, "7z\xbc\xaf\x27\x1c", "a 7z archive", unpack}, {0, "Rar!\x1a\x07", "a RAR archive", unpack},
		{0, "fLaC", "a FLAC file", convert}, {0, "OggS\x00", "an Ogg file", convert}, {4, "ftyp", "an MP4 file", convert},
		{0, "ID3\x03\x00", "an MP3 file", convert}, {0, "ID3\x04\x00", "an MP3 file", convert},
		{8, "AIFF", "an AIFF file", convert}, {0, "RIFX", "a big-endian WAV file", convert},
		{0, "riff\x2e\x91\xcf\x11", "a Wave64 file", convert}, {0, "\x93NUMPY", "a NumPy array", "save it with tofile"},
		{0, "version https://git-lfs", "a Git LFS pointer", fetch},
		{0, "<!DOCTYPE", "a web page", fetch}, {0, "<!doctype", "a web page", fetch},
	} {
		if in.has(kind.at, kind.magic) {
			return fmt.Errorf("it is %s: %s", kind.name, kind.cure)
		}
	}
	return nil
}
