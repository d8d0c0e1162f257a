package l3

import "github.com/trunkwave/trunkwave/mac/pdu"

// CarrierState says whether a carrier came or went.
type CarrierState string

// The states of a carrier.
const (
	Found CarrierState = "found"
	Lost  CarrierState = "lost"
)

// Carrier reports that an identified carrier came or went.
type Carrier struct {
	Header
	State CarrierState `json:"state"`
	// SNR is in decibels. A stream of bits has none.
	SNR Optional[float64] `json:"snr_db,omitzero"`
	// Inverted is set when the spectrum or the audio is upside down.
	Inverted bool `json:"inverted"`
}

// Check says what vouches for a block.
type Check string

// The checks that a block can pass.
const (
	CheckOK Check = "ok"
	// CheckRAS marks a DMR block whose CRC is keyed, so that only its error
	// correction vouches for it.
	CheckRAS Check = "ras"
)

// Block is a unit of channel coding that passed its check.
type Block struct {
	Header
	Channel string `json:"channel"`
	Hex     string `json:"hex"`
	Check   Check  `json:"check"`
}

// PDU is one parsed message.
type PDU struct {
	Header
	Name   string     `json:"name"`
	Fields pdu.Fields `json:"fields"`
}

// Warning says that something went wrong and decoding goes on.
type Warning struct {
	Header
	// Code is a stable name for the kind of trouble.
	Code string `json:"code"`
	Text string `json:"text"`
}

// Counts says how far signals got through the decoders.
type Counts struct {
	Syncs        int `json:"syncs"`
	Blocks       int `json:"blocks"`
	FailedBlocks int `json:"failed_blocks"`
}

// CarrierSummary is the account of one identified carrier.
type CarrierSummary struct {
	Carrier  int               `json:"carrier"`
	Protocol string            `json:"protocol"`
	OffsetHz int64             `json:"offset_hz"`
	FreqHz   int64             `json:"freq_hz,omitempty"`
	SNR      Optional[float64] `json:"snr_db,omitzero"`
	Inverted bool              `json:"inverted"`
	Counts
}

// Summary is the last event of a run.
type Summary struct {
	Header
	// Samples includes LostSamples, which a live source could not deliver.
	Samples     int64 `json:"samples"`
	LostSamples int64 `json:"lost_samples"`
	// PPM is how fast the receiver's crystal runs, in parts per million, if the
	// carriers showed it.
	PPM Optional[float64] `json:"ppm,omitzero"`
	// Signals counts the humps in the spectrum that were tried.
	Signals int `json:"signals"`
	// Counts covers the identified carriers, and Unidentified the best trial of
	// each other signal.
	Counts
	Unidentified  Counts           `json:"unidentified"`
	Calls         int              `json:"calls"`
	Registrations int              `json:"registrations"`
	Messages      int              `json:"messages"`
	Carriers      []CarrierSummary `json:"carriers"`
}

// Kind returns "carrier".
func (*Carrier) Kind() string { return "carrier" }

// Kind returns "block".
func (*Block) Kind() string { return "block" }

// Kind returns "pdu".
func (*PDU) Kind() string { return "pdu" }

// Kind returns "warning".
func (*Warning) Kind() string { return "warning" }

// Kind returns "summary".
func (*Summary) Kind() string { return "summary" }
