// Package smallfile reads files that must fit in memory.
package smallfile

import (
	"io"
	"os"
)

// Read returns a file's content. It stops one byte beyond most, so that the caller can
// refuse a larger file in its own words.
func Read(path string, most int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, most+1))
}
