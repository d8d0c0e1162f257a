package console

import (
	"net/http"
	"sync"
	"time"

	"github.com/trunkwave/trunkwave/internal/measure"
	"github.com/trunkwave/trunkwave/l3"
)

const (
	// watchTime is how long after a request a carrier's IQ is still gathered.
	watchTime = 5 * time.Second
	// shapeSeconds of IQ are enough for a clear eye at 1200 baud.
	shapeSeconds = 0.35
	// More than these would not change a plot.
	maxEyeTraces, maxSymbols = 240, 2000
)

// analysing lets one analysis run at a time, so that clients cannot take the
// decoders' cores.
var analysing sync.Mutex

// watch gathers the IQ of a carrier that someone is looking at.
type watch struct {
	until time.Time
	// samples is replaced, never changed, so that it can be read outside the mutex.
	samples []complex64
	rate    float64
	// shape is the latest, and stands while the carrier is silent.
	shape shape
}

func (w *watch) take(iq []complex64, rate float64) {
	if len(iq) == 0 {
		w.samples = nil
		return
	}
	joined := append(w.samples[:len(w.samples):len(w.samples)], iq...)
	w.samples, w.rate = joined[max(0, len(joined)-int(shapeSeconds*rate)):], rate
}

// Watches reports whether a client has lately asked for a carrier's shape.
func (in *Input) Watches(number int) bool {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	c := in.carriers[number]
	return c != nil && time.Now().Before(c.watch.until)
}

// shape is a carrier's modulation. It is empty until some has been seen.
type shape struct {
	T float64 `json:"t,omitempty"`
	// Eye holds traces of two symbols each: in hertz, or for TETRA the in-phase part.
	Eye [][]float64 `json:"eye,omitempty"`
	// TETRA has a Constellation of I and Q, and the others the Frequencies of their symbols.
	Constellation [][2]float64 `json:"constellation,omitempty"`
	Frequencies   []float64    `json:"frequencies_hz,omitempty"`
	DeviationHz   float64      `json:"deviation_hz,omitempty"`
	// Error is the RMS vector or frequency error, against a symbol or the deviation.
	Error l3.Optional[float64] `json:"modulation_error,omitzero"`
}

func (in *Input) shape(r *http.Request) (any, error) {
	analysing.Lock()
	defer analysing.Unlock()
	in.mutex.Lock()
	c, err := in.carrierIn(r)
	if err != nil {
		in.mutex.Unlock()
		return nil, err
	}
	c.watch.until = time.Now().Add(watchTime)
	w, t, sending := c.watch, round(in.view.T, 3), c.lastBlock == in.view.T
	in.mutex.Unlock()

	if !sending || t == w.shape.T || len(w.samples) == 0 {
		return w.shape, nil
	}
	// It fails on samples without the modulation, and the last shape then stands.
	if result, err := measure.Signal(c.standard, w.samples, w.rate, 0); err == nil {
		w.shape = newShape(result, t)
		in.mutex.Lock()
		defer in.mutex.Unlock()
		c.watch.shape = w.shape
	}
	return w.shape, nil
}

func newShape(r *measure.Result, t float64) shape {
	s, places := shape{T: t}, 0
	symbols := r.Traces.Symbols[:min(len(r.Traces.Symbols), maxSymbols)]
	if r.Vector != nil {
		s.Error, places = l3.Some(round(r.Vector.RMS, 4)), 3
		for _, point := range symbols {
			s.Constellation = append(s.Constellation, [2]float64{round(point.X, places), round(point.Y, places)})
		}
	} else {
		s.Error, s.DeviationHz = l3.Some(round(r.FSK.ErrorPercent/100, 4)), round(r.FSK.DeviationHz, 0)
		for _, point := range symbols {
			s.Frequencies = append(s.Frequencies, round(point.Y, places))
		}
	}
	for _, eye := range r.Traces.Eyes[:min(len(r.Traces.Eyes), maxEyeTraces)] {
		trace := make([]float64, len(eye))
		for i, point := range eye {
			trace[i] = round(point.Y, places)
		}
		s.Eye = append(s.Eye, trace)
	}
	return s
}
