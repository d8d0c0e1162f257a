package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

const truthSuffix = ".truth.jsonl"

// truthFile takes events as JSON. Without a path it does nothing.
type truthFile struct {
	path    string
	file    *os.File
	printer *printer
}

func (t *truthFile) handler() func(l3.Event) error {
	if t.path == "" {
		return nil
	}
	return func(e l3.Event) error { return t.printer.print(e, hw.Info{}) }
}

func (t *truthFile) create() (err error) {
	if t.path == "" {
		return nil
	}
	if t.file, err = os.Create(t.path); err != nil {
		return fmt.Errorf("the truth: %w", err)
	}
	t.printer = newPrinter(t.file, true)
	return nil
}

func (t *truthFile) close() error {
	if t.path == "" {
		return nil
	}
	return errors.Join(t.printer.Close(), t.file.Close())
}
