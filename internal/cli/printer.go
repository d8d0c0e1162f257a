package cli

import (
	"bufio"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/text"
	"github.com/trunkwave/trunkwave/l3"
)

// flushDelay gathers the lines of a fast replay into few writes, and is too short
// to notice on a live source.
const flushDelay = 10 * time.Millisecond

// printer writes events as text or as JSON, a line each.
type printer struct {
	json bool
	line []byte

	mutex   sync.Mutex
	out     *bufio.Writer
	pending *time.Timer
}

func newPrinter(out io.Writer, json bool) *printer {
	return &printer{out: bufio.NewWriterSize(out, 1<<16), json: json}
}

func (p *printer) print(e l3.Event, from hw.Info) (err error) {
	if _, isSpeech := e.(*l3.Speech); isSpeech {
		return nil
	}
	if !p.json {
		p.line = text.Formatter{HasBand: from.Signal == hw.IQ}.Append(p.line[:0], e)
	} else if p.line, err = l3.AppendJSON(p.line[:0], e); err == nil {
		p.line = append(p.line, '\n')
	} else {
		return err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.pending == nil {
		// The writer keeps a failure for the next write, or for Close.
		p.pending = time.AfterFunc(flushDelay, func() { _ = p.Close() })
	}
	if _, err := p.out.Write(p.line); err != nil {
		p.out.Reset(io.Discard)
		return fmt.Errorf("writing events: %w", err)
	}
	return nil
}

// Close writes what is buffered.
func (p *printer) Close() error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.pending != nil {
		p.pending.Stop()
		p.pending = nil
	}
	if err := p.out.Flush(); err != nil {
		return fmt.Errorf("writing events: %w", err)
	}
	return nil
}
