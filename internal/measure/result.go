package measure

import "math"

// Result is what was measured of a carrier, over the steady part of its bursts.
type Result struct {
	Seconds float64 `json:"seconds"`
	Bursts  int     `json:"bursts"`
	// FrequencyErrorHz is how far the carrier lies above its nominal frequency.
	FrequencyErrorHz float64 `json:"frequency_error_hz"`
	// PowerDB is against a carrier of magnitude 1.
	PowerDB             float64 `json:"power_dbfs"`
	OccupiedBandwidthHz float64 `json:"occupied_bandwidth_hz"`
	// Adjacent holds the neighbouring channels that lie wholly in the band, nearest
	// first and the lower before the upper.
	Adjacent []Adjacent `json:"adjacent"`
	// Vector is set for TETRA, and FSK for the others.
	FSK    *FSKAccuracy    `json:"fsk,omitempty"`
	Vector *VectorAccuracy `json:"vector,omitempty"`

	Traces Traces `json:"-"`
}

// Adjacent is the power in another channel, against the carrier's.
type Adjacent struct {
	OffsetHz float64 `json:"offset_hz"`
	DBc      float64 `json:"dbc"`
}

// FSKAccuracy describes a frequency modulation.
type FSKAccuracy struct {
	// DeviationHz is that of the outer symbols, or the peak of a subcarrier.
	DeviationHz float64 `json:"deviation_hz"`
	// ErrorPercent is the RMS error in frequency, as a share of the deviation.
	ErrorPercent float64 `json:"error_percent"`
}

// VectorAccuracy is the vector error of EN 300 392-2 clause 6.6.1.2, where a symbol
// has magnitude 1.
type VectorAccuracy struct {
	// RMS covers all bursts. The standard limits WorstRMS, that of the worst burst,
	// to 0.1, and Peak to 0.3. BestRMS is the least spoilt by the path.
	RMS      float64 `json:"rms"`
	BestRMS  float64 `json:"best_burst_rms"`
	WorstRMS float64 `json:"worst_burst_rms"`
	Peak     float64 `json:"peak"`
	// ResidualCarrier is the mean magnitude of C0, which must be below 0.05.
	ResidualCarrier float64 `json:"residual_carrier"`
}

// NextChannelDBc is the power in the worse of the two nearest channels. It is
// +Inf if neither lies in the band, which no limit allows.
func (r *Result) NextChannelDBc() float64 {
	if len(r.Adjacent) == 0 {
		return math.Inf(1)
	}
	worst := r.Adjacent[0]
	if len(r.Adjacent) > 1 && r.Adjacent[1].OffsetHz == -worst.OffsetHz {
		return max(worst.DBc, r.Adjacent[1].DBc)
	}
	return worst.DBc
}

// sums adds up the fits of bursts, each weighted by its symbols.
type sums struct {
	bursts                                                  int
	symbols, offsetHz, deviationHz, residualCarrier, square float64
	bestSquare, worstSquare, peak                           float64
}

func (s *sums) add(f fit, tuneHz float64) {
	n := float64(len(f.points))
	if s.bursts++; s.bursts == 1 || f.meanSquare < s.bestSquare {
		s.bestSquare = f.meanSquare
	}
	s.symbols += n
	s.offsetHz += n * (tuneHz + f.offsetHz)
	s.deviationHz += n * f.deviationHz
	s.residualCarrier += n * f.residualCarrier
	s.square += n * f.meanSquare
	s.worstSquare, s.peak = max(s.worstSquare, f.meanSquare), max(s.peak, f.peak)
}

// offsetHz is the carrier's mean distance from the centre of the band.
func (m *meter) offsetHz() float64 { return m.input.centreHz + m.sums.offsetHz/m.sums.symbols }

func (m *meter) result(nominalHz float64) *Result {
	// spanShare of the channel spacing holds all of a carrier and none of the next.
	const spanShare = 1.2
	s, standard := m.sums, m.standard
	centreHz, spanHz := m.offsetHz()-m.input.centreHz, spanShare*standard.spacingHz
	total := m.spectrum.through(rectangle(spanHz), centreHz)
	r := &Result{
		Seconds: round(m.seconds(), 3), Bursts: s.bursts, FrequencyErrorHz: round(m.offsetHz()-nominalHz, 1),
		PowerDB: decibels(total), OccupiedBandwidthHz: round(m.spectrum.occupied(centreHz, spanHz), 0),
		Adjacent: m.adjacent(centreHz, total), Traces: m.traces,
	}
	r.Traces.setSpectrum(m, centreHz, total)
	if rms := math.Sqrt(s.square / s.symbols); s.deviationHz > 0 {
		r.FSK = &FSKAccuracy{DeviationHz: round(s.deviationHz/s.symbols, 1), ErrorPercent: round(100*rms, 2)}
	} else {
		r.Vector = &VectorAccuracy{
			RMS: round(rms, 4), BestRMS: round(math.Sqrt(s.bestSquare), 4), WorstRMS: round(math.Sqrt(s.worstSquare), 4),
			Peak: round(s.peak, 4), ResidualCarrier: round(s.residualCarrier/s.symbols, 4),
		}
	}
	return r
}

func (m *meter) adjacent(centreHz, reference float64) []Adjacent {
	f := m.standard.adjacent
	if m.standard.filteredReference {
		reference = m.spectrum.through(f, centreHz)
	}
	channels := []Adjacent{}
	for n := 1; n <= m.standard.neighbours; n++ {
		for _, side := range []float64{-1, 1} {
			offsetHz := side * float64(n) * m.standard.spacingHz
			if at := centreHz + offsetHz; at-f.halfWidthHz >= m.input.lowHz && at+f.halfWidthHz <= m.input.highHz {
				channels = append(channels, Adjacent{offsetHz, decibels(m.spectrum.through(f, at) / reference)})
			}
		}
	}
	return channels
}

// decibels stays finite, for JSON's sake.
func decibels(ratio float64) float64 { return round(10*math.Log10(max(ratio, 1e-30)), 1) }

// round goes through an integer, which has no negative zero.
func round(value float64, places int) float64 {
	return float64(int64(math.Round(value*math.Pow10(places)))) / math.Pow10(places)
}
