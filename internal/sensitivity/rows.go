package sensitivity

import "slices"

// Rows returns the table.
func Rows() []*Row {
	return slices.Concat(
		dmrRows,
		tetraRows,
		nxdnRows,
		mpt1327Rows,
		tetrapolRows,
	)
}

// levels returns the levels from first to last in steps.
func levels(first, last, step float64) (all []float64) {
	for level := first; level <= last; level += step {
		all = append(all, level)
	}
	return all
}
