package mpt1327

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// The limits of network numbers (MPT 1343 clause 8.2.3.1).
const (
	firstNumberPrefix, lastNumberPrefix = 200, 327
	fleetOffset, firstFleet, lastFleet  = 2000, 2001, 6050

	numberPrefixDigits, fleetDigits = 3, 4
)

// A series is one of the four ranges of the last part of a number.
type series struct {
	first, last int
	group       bool
}

var allSeries = [...]series{{20, 89, false}, {90, 99, true}, {200, 899, false}, {900, 998, true}}

// Number is the network number of a unit or group (MPT 1343 clause 8.2.1).
type Number struct {
	Prefix, Fleet int
	// Unit is the unit or group number, of two or three digits.
	Unit int
}

// parseNumber reads the nine or ten digits of a number. Spaces and hyphens may
// come between them.
func parseNumber(text string) (Number, error) {
	digits := compact(text)
	if !allDigits(digits) || len(digits) != 9 && len(digits) != 10 {
		return Number{}, errors.New("want PREFIX-FLEET-NUMBER, of 3, 4 and 2 or 3 digits, such as 245-3100-89")
	}
	unit := digits[numberPrefixDigits+fleetDigits:]
	if unit[0] == '0' {
		return Number{}, fmt.Errorf("unit or group number %s starts with 0", unit)
	}
	n := Number{decimal(digits[:numberPrefixDigits]), decimal(digits[numberPrefixDigits:][:fleetDigits]), decimal(unit)}
	_, err := n.address()
	return n, err
}

func compact(text string) string { return strings.NewReplacer(" ", "", "-", "").Replace(text) }

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// decimal reads a few digits that are known to be digits.
func decimal(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

// String writes the number as MPT 1343 clause 8.2.3.1 does.
func (n Number) String() string { return fmt.Sprintf("%d %d %d", n.Prefix, n.Fleet, n.Unit) }

func (n Number) series() series {
	for _, s := range allSeries {
		if n.Unit >= s.first && n.Unit <= s.last {
			return s
		}
	}
	return series{}
}

// IsGroup reports whether n is the number of a group.
func (n Number) IsGroup() bool { return n.series().group }

// address returns the address that n stands for.
func (n Number) address() (Address, error) {
	low := 2*(n.Fleet-fleetOffset) + n.Unit - n.series().first
	switch {
	case n.Prefix < firstNumberPrefix || n.Prefix > lastNumberPrefix:
		return 0, fmt.Errorf("number prefix %d is not from %d to %d", n.Prefix, firstNumberPrefix, lastNumberPrefix)
	case n.Fleet < firstFleet || n.Fleet > lastFleet:
		return 0, fmt.Errorf("fleet number %d is not from %d to %d", n.Fleet, firstFleet, lastFleet)
	case n.series() == series{}:
		return 0, fmt.Errorf("%d is not a unit number (20 to 89, 200 to 899) or a group number (90 to 99, 900 to 998)", n.Unit)
	case low > int(LastUser):
		return 0, fmt.Errorf("%v would be ident %d, and the last is %d", n, low, LastUser)
	}
	return NewAddress(uint8(n.Prefix-firstNumberPrefix), Ident(low)), nil
}

// within returns the number that an address has in the block whose highest
// number is n.
func (n Number) within(a Address) (Number, bool) {
	top, err := n.address()
	below := int(top) - int(a)
	return Number{n.Prefix, n.Fleet, n.Unit - below}, err == nil && below >= 0 && n.Unit-below >= n.series().first
}

// Fleets is a fleet plan: the highest number of each block of units or groups.
// That gives the block's base, its size and the length of its numbers, none of
// which is sent on the air.
type Fleets []Number

// ParseFleets reads the highest number of each block, and refuses blocks that
// overlap.
func ParseFleets(texts []string) (Fleets, error) {
	var fleets Fleets
	for _, text := range texts {
		highest, err := parseNumber(text)
		if err != nil {
			return nil, fmt.Errorf("fleet %q: %w", text, err)
		}
		for i, other := range fleets {
			if highest.endsIn(other) || other.endsIn(highest) {
				return nil, fmt.Errorf("fleet %q shares idents with fleet %q", text, texts[i])
			}
		}
		fleets = append(fleets, highest)
	}
	return fleets, nil
}

func (n Number) endsIn(other Number) bool {
	top, _ := n.address()
	_, inside := other.within(top)
	return inside
}

// number returns the network number of an address, if the plan has it.
func (f Fleets) number(a Address) (Number, bool) {
	for _, highest := range f {
		if n, ok := highest.within(a); ok {
			return n, true
		}
	}
	return Number{}, false
}

// isGroup reports whether an address is a group's, and whether that is known.
func (f Fleets) isGroup(a Address) (group, known bool) {
	if !a.Ident().IsUser() {
		return a.Ident() == ALLI, true
	}
	n, known := f.number(a)
	return n.IsGroup(), known
}

// dialled is what any radio dials to reach an address, or "".
func (f Fleets) dialled(a Address) string {
	if n, ok := f.number(a); ok {
		return n.String()
	}
	if len(f) == 0 {
		return "" // the network may not follow MPT 1343
	}
	return serviceNumber(a.Ident())
}
