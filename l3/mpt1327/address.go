package mpt1327

import "fmt"

const (
	prefixBits  = 7
	identBits   = 13
	channelBits = 10
)

// Ident names a unit or group within a prefix, or a gateway or service.
type Ident uint16

// The special idents (table 4-1). Those from 1 to LastUser are units and groups.
const (
	DUMMYI   Ident = 0
	LastUser Ident = 8100
	PSTNGI   Ident = 8101
	PABXI    Ident = 8102
	DNI      Ident = 8103
	// PSTNSI1 is the first of the 15 short-form PSTN and data network idents.
	PSTNSI1 Ident = 8121
	REGI    Ident = 8185
	INCI    Ident = 8186
	DIVERTI Ident = 8187
	SDMI    Ident = 8188
	IPFIXI  Ident = 8189
	TSCI    Ident = 8190
	ALLI    Ident = 8191

	shortForms = 15
)

var identNames = map[Ident]string{
	DUMMYI: "DUMMYI", PSTNGI: "PSTNGI", PABXI: "PABXI", DNI: "DNI", REGI: "REGI", INCI: "INCI",
	DIVERTI: "DIVERTI", SDMI: "SDMI", IPFIXI: "IPFIXI", TSCI: "TSCI", ALLI: "ALLI",
}

// IsUser reports whether i is that of a unit or group.
func (i Ident) IsUser() bool { return i != DUMMYI && i <= LastUser }

// isTelephone reports whether i is a gateway to a PABX, the PSTN or the operator's
// services (clause 9.2.2.2).
func (i Ident) isTelephone() bool {
	return i == PSTNGI || i == PABXI || i >= PSTNSI1 && i <= emergencyService
}

// name is the standard's name for a special ident, or "".
func (i Ident) name() string {
	if i >= PSTNSI1 && i < PSTNSI1+shortForms {
		return fmt.Sprintf("PSTNSI%d", i-PSTNSI1+1)
	}
	return identNames[i]
}

// Address is the 20 bits of a prefix and an ident.
type Address uint32

// NewAddress joins a prefix and an ident. A special ident has no prefix (clause 4).
func NewAddress(prefix uint8, ident Ident) Address {
	if !ident.IsUser() {
		prefix = 0
	}
	return Address(prefix)<<identBits | Address(ident)
}

// Prefix is the high 7 bits.
func (a Address) Prefix() uint8 { return uint8(a >> identBits) }

// Ident is the low 13 bits.
func (a Address) Ident() Ident { return Ident(a % (1 << identBits)) }

// String gives the form 12/246 (MPT 1343 clause 8.2.4.8), or the name of a special
// ident.
func (a Address) String() string {
	if name := a.Ident().name(); name != "" {
		return name
	}
	return fmt.Sprintf("%d/%d", a.Prefix(), a.Ident())
}

// Parties are the two idents of a codeword and the prefix that they share.
type Parties struct {
	Prefix uint8
	// Called is IDENT1 and Caller is IDENT2.
	Called, Caller Ident
}

func (p Parties) called() Address { return NewAddress(p.Prefix, p.Called) }
func (p Parties) caller() Address { return NewAddress(p.Prefix, p.Caller) }
