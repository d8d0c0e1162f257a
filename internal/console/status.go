package console

import (
	"math"
	"net/http"
	"time"

	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

const warningsKept = 100

type status struct {
	Started  time.Time     `json:"started"`
	Time     time.Time     `json:"time"`
	Inputs   []inputStatus `json:"inputs"`
	Warnings []warning     `json:"warnings"`
	Failures []string      `json:"failures"`
}

type inputStatus struct {
	ID       int     `json:"id"`
	Name     string  `json:"name"`
	Label    string  `json:"input,omitempty"`
	Signal   string  `json:"signal"`
	Rate     float64 `json:"rate,omitempty"`
	CenterHz float64 `json:"center_hz,omitempty"`
	Ended    bool    `json:"ended"`
	T        float64 `json:"t"`
	// Age is the time since the receiver last got further.
	Age          float64              `json:"age_s"`
	Samples      int64                `json:"samples"`
	LostSamples  int64                `json:"lost_samples"`
	Load         float64              `json:"load"`
	PPM          l3.Optional[float64] `json:"ppm,omitzero"`
	Carriers     int                  `json:"carriers"`
	Unidentified int                  `json:"unidentified"`
	ActiveCalls  int                  `json:"active_calls"`
}

// warning is timed by the clock, as not every input has a time of its own.
type warning struct {
	Time     time.Time `json:"time"`
	Receiver string    `json:"receiver,omitempty"`
	Input    string    `json:"input,omitempty"`
	Code     string    `json:"code"`
	Text     string    `json:"text"`
}

var signalNames = map[hw.Signal]string{hw.IQ: "iq", hw.Audio: "audio", hw.Bits: "bits"}

func (c *Console) status(*http.Request) (any, error) {
	s := status{Started: c.started.UTC(), Time: time.Now().UTC(), Inputs: []inputStatus{}, Failures: c.failures()}
	for _, in := range c.currentInputs() {
		s.Inputs = append(s.Inputs, in.status())
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	s.Warnings = c.warnings.after(0)
	return s, nil
}

func (c *Console) failures() []string {
	texts := []string{}
	for _, check := range c.options.Checks {
		if err := check(); err != nil {
			texts = append(texts, err.Error())
		}
	}
	return texts
}

func (c *Console) keepWarning(w *l3.Warning, receiver string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.warnings.add(warning{time.Now().UTC(), receiver, w.Input, w.Code, w.Text}, warningsKept)
}

func (in *Input) status() inputStatus {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	v := &in.view
	return inputStatus{
		ID: in.id, Name: in.name, Label: in.label, Signal: signalNames[in.info.Signal], Rate: in.info.Rate, CenterHz: in.info.CenterHz,
		Ended: in.ended, T: round(v.T, 3), Age: round(time.Since(in.viewedAt).Seconds(), 3),
		Samples: v.Samples, LostSamples: v.LostSamples, Load: round(v.Load, 3), PPM: v.PPM,
		Carriers: len(in.carriers), Unidentified: v.Unidentified, ActiveCalls: len(in.calls),
	}
}

// round also gives 0 for what JSON cannot hold.
func round(value float64, places int) float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0
	}
	return math.Round(value*math.Pow10(places))/math.Pow10(places) + 0 // adding zero turns -0 into 0
}
