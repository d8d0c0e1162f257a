package graph

// dcEstimator follows a receiver's DC offset, and hides its spike from the finder.
type dcEstimator struct {
	mean complex64
	// around is the power of the bins beside the spike, and blocks is how many
	// spectra both stand for.
	around, blocks float32
	offset         complex64
}

const (
	// dcMemory, in spectra, is about a second: the notch is then far too narrow to
	// harm a carrier that sits on it.
	dcMemory = 200
	// dcSpread is how many bins either side a spike reaches under the window.
	dcSpread = 2
	// dcSignificance is how far the mean's power must exceed what the signal round
	// it would leave by chance.
	dcSignificance = 8
	// A memory dcCollapse times stronger than the input holds a spike of wild samples,
	// which would take many seconds to fade.
	dcCollapse = 100
)

// update returns the offset to remove. first says that the first spectrum is partly
// of the silence before the input.
func (d *dcEstimator) update(spectra []complex64, power []float32, first bool) complex64 {
	size, centre := len(power), len(power)/2
	beside := (power[centre-dcSpread-2] + power[centre-dcSpread-1] + power[centre+dcSpread+1] + power[centre+dcSpread+2]) / 4
	spike := power[centre]
	for bin := centre - dcSpread; bin <= centre+dcSpread; bin++ {
		power[bin] = min(power[bin], beside)
	}
	if dcCollapse*(beside+spike) < d.around+norm(d.mean) {
		d.blocks, d.mean, d.around = 0, 0, 0
	}
	if first {
		spectra = spectra[size:]
	}
	for ; len(spectra) > 0; spectra = spectra[size:] {
		// The window keeps a strong carrier nearby out of the estimate.
		windowed := (spectra[0] - (spectra[1]+spectra[size-1])*0.5) * complex(1/float32(size), 0)
		d.blocks = min(d.blocks+1, dcMemory)
		d.mean += (windowed - d.mean) * complex(1/d.blocks, 0)
		d.around += (beside - d.around) / d.blocks
	}
	d.offset = 0
	if norm(d.mean)*d.blocks > dcSignificance*d.around {
		d.offset = d.mean
	}
	return d.offset
}

func norm(x complex64) float32 { return real(x)*real(x) + imag(x)*imag(x) }
