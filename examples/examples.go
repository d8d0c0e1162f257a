// Package examples holds the example scenarios.
package examples

import _ "embed" // for the files below

// Mixed is the scenario of a band with a site of each protocol, which stays busy for
// as long as it is run.
//
//go:embed mixed.yaml
var Mixed string

// MixedTalkgroups is a list that names the groups of [Mixed].
//
//go:embed mixed.csv
var MixedTalkgroups string
