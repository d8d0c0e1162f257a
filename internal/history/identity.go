package history

import (
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

const (
	// sameCarrierHz is half the narrowest channel spacing.
	sameCarrierHz = 3125
	// siteSpanHz is how far apart the carriers of one site may lie. Private networks
	// choose their own identities, so the same one in another band is another site.
	siteSpanHz = 5_000_000
)

var (
	// shortCodes are the fields of an identity that unrelated neighbours often share.
	shortCodes = []string{"colour_code", "ran", "area", "scrambling", "instance"}
	// networkFields are those that all the sites of a network share.
	networkFields = []string{"mcc", "mnc", "model", "net", "category", "integrator", "system", "country", "network"}
)

func namesASite(identity pdu.Fields) bool {
	return slices.ContainsFunc(identity, func(f pdu.Field) bool { return !slices.Contains(shortCodes, f.Name) })
}

// networkOf is empty if the identity does not name a network.
func networkOf(identity pdu.Fields) string {
	return slices.DeleteFunc(slices.Clone(identity), func(f pdu.Field) bool { return !slices.Contains(networkFields, f.Name) }).String()
}

// partOf reports whether whole says all that part does.
func partOf(part, whole pdu.Fields) bool {
	return !slices.ContainsFunc(part, func(f pdu.Field) bool {
		other, ok := whole.Get(f.Name)
		return !ok || other.String() != f.String()
	})
}

func identityText(identity pdu.Fields) string {
	text, _ := identity.MarshalJSON() // it cannot fail
	return string(text)
}

// kinship says how two systems are related.
type kinship int

const (
	strangers kinship = iota
	// perhaps means that they may carry the same call: they are sites of one network, or
	// too little is known of one.
	perhaps
	same
)

func (t *transaction) kinship(a, b int64) kinship {
	if a == 0 || b == 0 {
		return perhaps
	} else if a == b {
		return same
	}
	pair := all(t, identityColumns, `SELECT id, identity FROM systems WHERE id IN (?, ?)`, a, b)
	if len(pair) < 2 {
		return perhaps
	}
	x, y := pair[0].identity, pair[1].identity
	if network := networkOf(x); network != "" && network == networkOf(y) || len(x) != len(y) && (partOf(x, y) || partOf(y, x)) {
		return perhaps
	}
	return strangers
}

type identified struct {
	id       int64
	identity pdu.Fields
}

func identityColumns(s *identified) []any { return []any{&s.id, fromJSON(&s.identity)} }
