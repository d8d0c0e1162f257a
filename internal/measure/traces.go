package measure

const (
	// Enough is kept to fill a plot, from the first bursts.
	maxPoints, maxEyes = 4000, 400
	eyesPerBurst       = 25
	eyeSteps           = 32
	// traceHz of the spectrum make one point of its trace.
	traceHz = 100
)

// Point is a place on a plot.
type Point struct{ X, Y float64 }

// Traces are the curves behind a [Result].
type Traces struct {
	// Spectrum is the power in 100 Hz, in dBc, against hertz from the carrier.
	Spectrum []Point
	// Channels are the edges, in hertz from the carrier, of the neighbours measured.
	Channels [][2]float64
	// Eyes run from a symbol before to a symbol after a decision, or for FFSK the
	// start of a bit. They are in hertz, or for TETRA the in-phase part.
	Eyes [][]Point
	// Symbols are TETRA's I and Q. For the others they are a count and a frequency.
	Symbols []Point
	// Tones is set when that frequency is a subcarrier's.
	Tones bool
}

func (t *Traces) add(f fit) {
	for _, point := range f.points[:min(len(f.points), maxPoints-len(t.Symbols))] {
		if f.deviationHz > 0 {
			point = complex(float64(len(t.Symbols)), real(point))
		}
		t.Symbols = append(t.Symbols, Point{real(point), imag(point)})
	}
	for i := range min(eyesPerBurst, maxEyes-len(t.Eyes)) {
		symbol, eye := float64(i*len(f.points)/eyesPerBurst), make([]Point, eyeSteps+1)
		for step := range eye {
			x := 2*float64(step)/eyeSteps - 1
			eye[step] = Point{x, f.eye(symbol + x)}
		}
		t.Eyes = append(t.Eyes, eye)
	}
}

func (t *Traces) setSpectrum(m *meter, centreHz, total float64) {
	f := m.standard.adjacent
	reach := float64(m.standard.neighbours)*m.standard.spacingHz + f.halfWidthHz
	for hertz := max(-reach, m.input.lowHz-centreHz); hertz <= min(reach, m.input.highHz-centreHz); hertz += traceHz {
		t.Spectrum = append(t.Spectrum, Point{hertz, decibels(m.spectrum.through(rectangle(traceHz), centreHz+hertz) / total)})
	}
	for _, a := range m.adjacent(centreHz, total) {
		t.Channels = append(t.Channels, [2]float64{a.OffsetHz - f.halfWidthHz, a.OffsetHz + f.halfWidthHz})
	}
}
