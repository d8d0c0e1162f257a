package mpt1327

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// services are the numbers of the operator's services (MPT 1343 figure 8.5), in the
// order of their idents.
var services = [...]string{"100", "111", "121", "131", "141", "151", "161", "171", "181", "191", "999"}

const (
	firstService     Ident = 8170
	emergencyService       = firstService + Ident(len(services)) - 1

	// A PABX extension is sent less extensionOffset (MPT 1343 clause 8.2.5).
	extensionOffset, lastExtension = 1000, 8999
	pabxOperator                   = 8000
	mostPSTNDigits                 = shortDigits + 2*dataDigits
)

func serviceNumber(i Ident) string {
	switch {
	case i >= firstService && i <= emergencyService:
		return services[i-firstService]
	case i >= PSTNSI1 && i < PSTNSI1+shortForms:
		return fmt.Sprintf("**%d", i-PSTNSI1+1)
	}
	return ""
}

// Destination is what a dialled string calls.
type Destination struct {
	// Address is a unit, group or service, or the gateway PSTNGI or PABXI.
	Address Address
	Group   bool
	// Digits go to the gateway by extended addressing. Without them, PABXI calls
	// Extension.
	Digits    string
	Extension Extension
	Emergency bool
}

// Dialler holds what a radio knows in order to read dialled strings (MPT 1343
// clause 8.2.3.2).
type Dialler struct {
	// Units and Groups are the highest numbers in the radio's own fleet. Groups is
	// zero if it has none.
	Units, Groups Number
	// Routes gives the highest number of the fleet behind each routing code.
	Routes map[string]Number
	// Technician allows raw addresses.
	Technician bool
}

var errNoMeaning = errors.New("the numbering scheme gives it no meaning")

// dial reads a string of MPT 1343 clauses 8.2.4 to 8.2.7, without call modifiers.
func (d Dialler) dial(digits string) (Destination, error) {
	for i := PSTNSI1; i <= emergencyService; i++ {
		if digits != "" && digits == serviceNumber(i) || digits == "112" && i == emergencyService {
			return Destination{Address: Address(i), Emergency: i == emergencyService}, nil
		}
	}
	if !allDigits(digits) {
		return Destination{}, errNoMeaning
	}
	starts := func(leading string, lengths ...int) bool {
		return strings.Contains(leading, digits[:1]) && slices.Contains(lengths, len(digits))
	}
	switch {
	case digits == "0":
		return extension(0, pabxOperator), nil
	case len(digits) == 2 && digits >= "03" && digits <= "06":
		return extension(digits[1]-'3', pabxOperator), nil
	case starts("2345678", 2, 3):
		return inFleet(d.Units, digits)
	case starts("9", 2, 3):
		return inFleet(d.Groups, digits)
	case starts("12345678", 4):
		return extension(0, decimal(digits)-extensionOffset), nil
	case starts("3456", 5) && decimal(digits[1:]) >= extensionOffset && decimal(digits[1:]) <= lastExtension:
		return extension(digits[0]-'3', decimal(digits[1:])-extensionOffset), nil
	case starts("29", 5):
		return d.routed(digits)
	case starts("078", 5, 6, 7), starts("78", 8, 9):
		return Destination{Address: Address(PABXI), Digits: digits}, nil
	case starts("23456", 6, 7):
		return inNetwork(fmt.Sprintf("%03d%s", d.Units.Prefix, digits))
	case starts("1", 8) && d.Technician:
		return rawAddress(decimal(digits[1:4]), decimal(digits[4:]))
	case starts("23", 9, 10):
		return inNetwork(digits)
	case digits[0] == '0' && len(digits) >= 8 && len(digits) <= 1+mostPSTNDigits:
		return Destination{Address: Address(PSTNGI), Digits: digits[1:]}, nil
	}
	return Destination{}, errNoMeaning
}

func extension(exchange uint8, number int) Destination {
	return Destination{Address: Address(PABXI), Extension: Extension{Exchange: exchange, Number: uint16(number)}}
}

func inFleet(highest Number, digits string) (Destination, error) {
	n := Number{highest.Prefix, highest.Fleet, decimal(digits)}
	if n.series() != highest.series() || n.Unit > highest.Unit || digits[0] == '0' {
		return Destination{}, fmt.Errorf("the fleet has no number %s", digits)
	}
	address, err := n.address()
	return Destination{Address: address, Group: n.IsGroup()}, err
}

func inNetwork(digits string) (Destination, error) {
	n, err := parseNumber(digits)
	if err != nil {
		return Destination{}, err
	}
	address, err := n.address()
	return Destination{Address: address, Group: n.IsGroup()}, err
}

// routed reads a routing code and a number (MPT 1343 clause 8.2.4.5).
func (d Dialler) routed(digits string) (Destination, error) {
	for _, length := range [...]int{2, 3} {
		if highest, ok := d.Routes[digits[:length]]; ok {
			return inFleet(highest, digits[length:])
		}
	}
	return Destination{}, errors.New("no fleet has that routing code")
}

// rawAddress is the technician's form (MPT 1343 clause 8.2.4.8).
func rawAddress(prefix, low int) (Destination, error) {
	if prefix >= 1<<prefixBits || !Ident(low).IsUser() {
		return Destination{}, fmt.Errorf("%d/%d is not the address of a unit or group", prefix, low)
	}
	return Destination{Address: NewAddress(uint8(prefix), Ident(low))}, nil
}
