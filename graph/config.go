package graph

import "github.com/trunkwave/trunkwave/l3"

// Config holds the options of a receiver. The zero value finds and decodes
// every protocol and reports at the level of calls.
type Config struct {
	// Protocols limits the search to some of [Protocols].
	Protocols []string
	Detail    l3.Detail
	// ChannelMap gives the downlink frequency, in hertz, of channel numbers.
	ChannelMap map[int]int64
	// LearntChannels, if set, gives the channels that earlier runs learnt for a site, as
	// [l3.Tracker.Recall] describes.
	LearntChannels func(*l3.System) map[int]int64
	// Speech asks for [l3.Speech] events.
	Speech bool
	// Vocoder asks for [l3.VocoderFrames] events.
	Vocoder bool
	// Scope, if set, is shown the spectrum and the carriers as they are decoded.
	Scope Scope

	TETRA   TETRAConfig
	NXDN    NXDNConfig
	MPT1327 MPT1327Config
}

// TETRAConfig holds the options of TETRA.
type TETRAConfig struct {
	// Cell gives the scrambling code of uplinks whose downlink is not in the band.
	Cell *TETRACell
}

// TETRACell identifies a cell as far as scrambling needs.
type TETRACell struct {
	MCC, MNC, ColourCode int
}

// NXDNConfig holds the options of NXDN.
type NXDNConfig struct {
	// Seed is a site's own whitening seed, 1 to 511, tried beside the standard's.
	Seed int
}

// MPT1327Config holds the options of MPT 1327.
type MPT1327Config struct {
	// Plan turns channel numbers into frequencies: the name of a Band III plan,
	// or BASE:STEP in hertz.
	Plan string
	// Fleets turn identities into the numbers that users dial.
	Fleets []string
}
