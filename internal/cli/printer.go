package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/lists"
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

func newPrinter(out io.Writer, asJSON bool) *printer {
	return &printer{out: bufio.NewWriterSize(out, 1<<16), json: asJSON}
}

// print prints an event that stands alone.
func (p *printer) print(e l3.Event, from hw.Info) error {
	return p.printWith(e, &text.Formatter{HasBand: from.Signal == hw.IQ})
}

// printWith takes the formatter that has seen the earlier events of the same input.
func (p *printer) printWith(e l3.Event, formatter *text.Formatter) (err error) {
	if _, isSpeech := e.(*l3.Speech); isSpeech {
		return nil
	}
	if !p.json {
		p.line = formatter.Append(p.line[:0], e)
	} else if p.line, err = appendJSON(p.line[:0], e, formatter.Talkgroups.Target(e)); err != nil {
		return err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.pending == nil {
		// The writer keeps a failure for the next write, or for Close.
		p.pending = time.AfterFunc(flushDelay, func() { _ = p.Close() })
	}
	if len(p.line) > p.out.Available() {
		_ = p.out.Flush() // whole lines only, so that nothing lands in the middle of one
	}
	if _, err := p.out.Write(p.line); err != nil {
		p.out.Reset(io.Discard)
		return fmt.Errorf("writing events: %w", err)
	}
	return nil
}

func appendJSON(dst []byte, e l3.Event, group *lists.Talkgroup) ([]byte, error) {
	dst, err := l3.AppendJSON(dst, e)
	if err != nil || group == nil {
		return append(dst, '\n'), err
	}
	member, err := json.Marshal(group)
	return fmt.Appendf(dst[:len(dst)-1], `,"talkgroup":%s}`+"\n", member), err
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
