package console

import (
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

// maxEndedInputs of a run over many recordings stay on show.
const maxEndedInputs = 16

// Input is the live state of one radio or recording. It is that receiver's
// [graph.Scope], and takes its events.
type Input struct {
	console *Console
	id      int
	// name is for people, and label is the input field of its events.
	name, label string
	info        hw.Info

	mutex sync.Mutex
	// view is the latest, without its spectrum and carriers.
	view     graph.View
	viewedAt time.Time
	ended    bool
	spectrum ring[spectrumRow]
	carriers map[int]*carrier
	// heard follows the events, which come later than the views.
	heard map[int]*signalling
	calls map[int]*l3.Call
}

// AddInput puts an input on show. Its label may be empty if it is the only one.
func (c *Console) AddInput(name, label string, info hw.Info) *Input {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.numbered++
	in := &Input{
		console: c, id: c.numbered, name: name, label: strings.ToValidUTF8(label, "?"), info: info, viewedAt: time.Now(),
		carriers: map[int]*carrier{}, heard: map[int]*signalling{}, calls: map[int]*l3.Call{},
	}
	if len(c.inputs) >= maxEndedInputs && c.inputs[0].status().Ended {
		c.inputs = slices.Delete(c.inputs, 0, 1)
	}
	c.inputs = append(c.inputs, in)
	return in
}

func (c *Console) currentInputs() []*Input {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return slices.Clone(c.inputs)
}

// ofInput makes an endpoint of a method of the input that the path names.
func (c *Console) ofInput(answer func(*Input, *http.Request) (any, error)) endpoint {
	return func(r *http.Request) (any, error) {
		id, err := wholeNumber("the input", r.PathValue("input"))
		if err != nil {
			return nil, err
		}
		for _, in := range c.currentInputs() {
			if int64(in.id) == id {
				return answer(in, r)
			}
		}
		return nil, notFound("there is no input %d", id)
	}
}

// Show takes the receiver's latest state.
func (in *Input) Show(view *graph.View) {
	row := newSpectrumRow(view, in.info.Rate)
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if row.Levels != nil {
		in.spectrum.add(row, spectrumRowsKept)
	}
	carriers := make(map[int]*carrier, len(view.Carriers))
	for _, latest := range view.Carriers {
		c := in.carriers[latest.Carrier]
		if c == nil {
			c = newCarrier(latest, view.T)
		}
		in.console.metrics.countBlocks(in.label, latest.Protocol, c.latest.Counts, latest.Counts)
		c.update(latest, view.T)
		carriers[latest.Carrier] = c
	}
	in.carriers, in.view, in.viewedAt = carriers, *view, time.Now()
	in.view.Spectrum, in.view.Carriers = nil, nil
}

// Handle takes the receiver's next event. It never fails.
func (in *Input) Handle(e l3.Event) error {
	in.follow(e)
	in.console.publish(in.console.named(e))
	return nil
}

// follow copies what it keeps, as the receiver may use an event again.
func (in *Input) follow(e l3.Event) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	switch e := e.(type) {
	case *l3.Carrier:
		if e.State == l3.Lost {
			delete(in.heard, e.Carrier)
		} else {
			in.heard[e.Carrier] = new(signalling)
		}
	case *l3.Call:
		if e.Phase == l3.End {
			delete(in.calls, e.Number)
		} else {
			in.calls[e.Number] = new(*e)
		}
	default:
		if s := in.heard[e.Head().Carrier]; s != nil {
			s.take(e)
		}
	}
}

// Close marks the end of the input. Its last state stays on show.
func (in *Input) Close() error {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	in.ended = true
	return nil
}
