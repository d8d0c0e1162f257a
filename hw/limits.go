package hw

import (
	"bytes"
	"encoding/json"
	"fmt"
	"time"
)

// The limits on what a file can make a reader hold or do. docs/limits.md states them.
const (
	// maxMetadataBytes and maxEntries bound a metadata file and each of its lists, and
	// those of an archive together.
	maxMetadataBytes = 256 << 20
	maxEntries       = 1_000_000

	maxArchiveMembers = 100_000
	maxWAVChunks      = 1024
	// maxZstdWindow is what the zstd program itself accepts unless told otherwise.
	maxZstdWindow = 128 << 20
	maxCenterHz   = 1e12
	// maxReadBytes bounds one Read, whose samples may be one channel of a thousand.
	maxReadBytes = 8 << 20
	// maxWrittenCaptures bounds the metadata that each gap has a writer save again.
	maxWrittenCaptures = 10_000
)

var (
	errLargeMetadata = fmt.Errorf("it has more than %d MiB of metadata", maxMetadataBytes>>20)
	errManyEntries   = fmt.Errorf("it has more than %d captures, annotations or events", maxEntries)
)

// isPlausible leaves room for any recording to end in a year that RFC 3339 can write.
func isPlausible(start time.Time) bool { return start.Year() >= 1970 && start.Year() <= 9000 }

// skipped stands for any JSON value, and takes no memory.
type skipped struct{}

func (*skipped) UnmarshalJSON([]byte) error { return nil }

// checkEntries counts the lists of metadata before they are read, since an entry of two
// bytes takes many times that in memory.
func checkEntries(text []byte) error {
	if bytes.Count(text, []byte(",")) < maxEntries {
		return nil
	}
	var lists struct{ Captures, Annotations, Events entryCount }
	_ = json.Unmarshal(text, &lists) // a mistake is for parseJSON to explain
	if max(lists.Captures, lists.Annotations, lists.Events) > maxEntries {
		return errManyEntries
	}
	return nil
}

// entryCount adds up the entries of a list, however often its key is given.
type entryCount int

func (n *entryCount) UnmarshalJSON(text []byte) error {
	var entries []skipped
	_ = json.Unmarshal(text, &entries) // what is no list has none
	*n += entryCount(len(entries))
	return nil
}
