// Package examples holds the example scenarios.
package examples

import _ "embed" // for Mixed

// Mixed is the scenario of a band with a site of each protocol, which stays busy for
// as long as it is run.
//
//go:embed mixed.yaml
var Mixed string
