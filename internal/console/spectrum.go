package console

import (
	"math"
	"net/http"
	"slices"

	"github.com/trunkwave/trunkwave/graph"
)

const (
	// spectrumRowsKept, half a minute's worth, fill a new page's waterfall.
	spectrumRowsKept = 256
	levelStepDB      = 0.5
)

type spectrumRow struct {
	T float64 `json:"t"`
	// A point's power is FloorDB and levelStepDB for each of its level, against full scale.
	FloorDB float64 `json:"floor_db"`
	Levels  []byte  `json:"levels"`
}

func newSpectrumRow(view *graph.View, rate float64) spectrumRow {
	const silence = 1e-20
	if len(view.Spectrum) == 0 {
		return spectrumRow{}
	}
	decibels := make([]float64, spectrumPoints(len(view.Spectrum), rate))
	merged := len(view.Spectrum) / len(decibels)
	for i := range decibels {
		sum := silence
		for _, power := range view.Spectrum[i*merged:][:merged] {
			sum += float64(power)
		}
		decibels[i] = 10 * math.Log10(sum)
	}
	floor := max(slices.Min(decibels), slices.Max(decibels)-math.MaxUint8*levelStepDB)
	row := spectrumRow{T: round(view.T, 3), FloorDB: round(floor, 1), Levels: make([]byte, len(decibels))}
	for i, level := range decibels {
		row.Levels[i] = byte(math.Round(max(level-floor, 0) / levelStepDB))
	}
	return row
}

// spectrumPoints merges bins to save bandwidth, but keeps several to the narrowest
// channel for as long as a browser's canvas is wide enough.
func spectrumPoints(bins int, rate float64) int {
	const enough, most, coarsestHz = 4096, 16384, 1500
	for bins > most || bins > enough && 2*rate/float64(bins) <= coarsestHz {
		bins /= 2
	}
	return bins
}

func (in *Input) spectrumRows(r *http.Request) (any, error) {
	after, err := wholeNumber("after", r.FormValue("after"))
	if err != nil {
		return nil, err
	}
	in.mutex.Lock()
	defer in.mutex.Unlock()
	return struct {
		Last   int64         `json:"last"`
		StepDB float64       `json:"step_db"`
		Rows   []spectrumRow `json:"rows"`
	}{in.spectrum.last, levelStepDB, in.spectrum.after(after)}, nil
}
