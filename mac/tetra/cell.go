package tetra

import "slices"

// cellState is what a receiver knows of one cell on its carrier.
type cellState struct {
	Cell
	// time numbers the carrier's slot timeAt.
	time   TDMATime
	timeAt int64

	band        Band
	mainCarrier int
	// onMainCarrier is set once a common control channel has been heard here.
	onMainCarrier bool

	labels   labels
	uplink   uplinkMessages
	segments segmenter
}

// timeOf is zero while the slots are unnumbered.
func (c *cellState) timeOf(slot int64) TDMATime { return c.time.Add(int(slot - c.timeAt)) }

// code is one way in which a cell's blocks may be scrambled.
type code struct {
	cell      *cellState
	scrambler *scrambler
}

// codebook lists the codes to try on a carrier.
type codebook []*code

func (b codebook) find(cell Cell) *cellState {
	for _, c := range b {
		if c.cell.Cell == cell {
			return c.cell
		}
	}
	return nil
}

// with adds a cell, dropping the oldest codes beyond a limit.
func (b codebook) with(cell Cell, limit int) codebook {
	state := &cellState{Cell: cell}
	b = append(b, &code{state, newScrambler(cell.extendedColourCode())})
	// Implementations that miss the rule for colour code 0 scramble by MCC and MNC.
	if cell.joined() != cell.extendedColourCode() {
		b = append(b, &code{state, newScrambler(cell.joined())})
	}
	return slices.Delete(b, 0, max(0, len(b)-limit))
}

// preferring calls try with each code, first with the preferred one if that is
// not nil, and returns the one for which it succeeds.
func (b codebook) preferring(preferred *code, try func(*code) bool) *code {
	if preferred != nil && try(preferred) {
		return preferred
	}
	for _, c := range b {
		if c != preferred && try(c) {
			return c
		}
	}
	return nil
}
