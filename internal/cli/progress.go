package cli

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progressInterval is also how long a decode runs before its bar first appears.
const progressInterval = 250 * time.Millisecond

// progress draws a bar on the last line of a terminal. A nil one draws nothing.
type progress struct {
	terminal io.Writer
	mutex    sync.Mutex
	isDrawn  bool
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// newProgress returns nil unless w is a terminal.
func newProgress(w io.Writer) *progress {
	if !isTerminal(w) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &progress{terminal: w}
}

// show draws a share from 0 to 1, once it is above 0, until stop is called.
func (p *progress) show(name string, share func() float64) (stop func()) {
	const steps, longestName, width = 1000, 24, 25
	if p == nil {
		return func() {}
	}
	if letters := []rune(name); len(letters) > longestName {
		name = string(letters[:longestName-3]) + "..."
	}
	// The library lays the bar out, and drawing stays here, between the other lines.
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(io.Discard), progressbar.OptionSetDescription(name), progressbar.OptionSetWidth(width))
	stopped := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for ticks := time.Tick(progressInterval); ; {
			select {
			case <-stopped:
				p.draw("")
				return
			case <-ticks:
			}
			if done := min(int(share()*steps), steps-1); done > 0 && bar.Set(done) == nil {
				p.draw(bar.String())
			}
		}
	})
	return func() {
		close(stopped)
		drawing.Wait()
	}
}

func (p *progress) draw(bar string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.replace(bar)
}

func (p *progress) replace(bar string) {
	const eraseLine = "\r\x1b[K"
	if p.isDrawn || bar != "" {
		_, _ = io.WriteString(p.terminal, eraseLine+bar) // a bar is not worth failing for
	}
	p.isDrawn = bar != ""
}

// around returns a writer that takes the bar out of the way of its lines.
func (p *progress) around(w io.Writer) io.Writer { return underBar{p, w} }

type underBar struct {
	*progress
	to io.Writer
}

func (u underBar) Write(lines []byte) (int, error) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	u.replace("")
	return u.to.Write(lines)
}
