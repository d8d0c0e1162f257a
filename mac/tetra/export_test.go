package tetra

// For the tests that lie outside the package, as their site imports it.
var (
	Fragment = fragment
	Wrap     = (*BasicLink).wrap
)
