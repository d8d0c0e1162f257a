// Package callfile names and creates the files in which calls are recorded.
package callfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/trunkwave/trunkwave/l3"
)

// MakeDir makes a folder if need be and tries it, so as not to fail at the first call.
func MakeDir(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	probe, err := os.CreateTemp(dir, ".trunkwave")
	if err == nil {
		err = errors.Join(probe.Close(), os.Remove(probe.Name()))
	}
	if err != nil {
		return fmt.Errorf("cannot write to %s: %w", dir, err)
	}
	return nil
}

// Create makes a new file for a call. If its name is taken, it adds -2 and so on.
func Create(dir string, c *l3.Call, extension string) (*os.File, error) {
	stem := filepath.Join(dir, stemOf(c))
	for path, attempt := stem+extension, 2; ; attempt++ {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
		if !errors.Is(err, fs.ErrExist) {
			return file, err
		}
		path = fmt.Sprintf("%s-%d%s", stem, attempt, extension)
	}
}

// stemOf sorts by time and says who called whom.
func stemOf(c *l3.Call) string {
	stem := fmt.Sprintf("call%05d", c.Number)
	if !c.Time.IsZero() {
		stem = c.Time.UTC().Format("20060102T150405Z_") + stem
	}
	if c.Source.Known {
		stem += fmt.Sprintf("_from%d", c.Source.Value)
	}
	if c.Target.Known {
		stem += fmt.Sprintf("_to%d", c.Target.Value)
	}
	return stem
}
