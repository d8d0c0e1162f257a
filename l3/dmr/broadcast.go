package dmr

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// Announcement is the type of a [Broadcast] (table 7.68).
type Announcement uint8

// The types of announcement.
const (
	AnnounceControlChannels Announcement = iota
	AnnounceCallTimers
	AnnounceVoteNow
	AnnounceLocalTime
	AnnounceMassRegistration
	AnnounceChannelFrequency
	AnnounceAdjacentSite
	AnnounceSiteParameters

	announceByManufacturer Announcement = 30
)

var announcementNames = []string{
	"Ann_WD_TSCC", "CallTimer_Parms", "Vote_Now", "Local_Time", "MassReg", "Chan_Freq", "Adjacent_Site",
	"Gen_Site_Parms", 30: "manufacturer specific", 31: "manufacturer specific",
}

func (a Announcement) String() string { return describe.Name(a, announcementNames...) }

// Broadcast is C_BCAST (table 7.20). Its type says which of the parameters count.
type Broadcast struct {
	FeatureSet FeatureSet
	Type       Announcement
	Access

	ControlChannels  ControlChannels
	CallTimers       CallTimers
	LocalTime        LocalTime
	MassRegistration MassRegistration
	// Adjacent serves both Vote_Now and Adjacent_Site.
	Adjacent       AdjacentSite
	SiteParameters SiteParameters
	// Other serves the types whose parameters the standard does not define.
	Other OpaqueParameters

	Absolute Absolute
}

// parameters lie either side of the elements that all announcements share.
type parameters interface {
	layoutFirst(c *pdu.Codec)  // Broadcast Parms 1, 14 bits
	layoutSecond(c *pdu.Codec) // Broadcast Parms 2, 24 bits
}

// meaning is the type by which the parameters are read. Of a vendor's
// announcements only the adjacent site is known to match the standard's.
func (b *Broadcast) meaning() Announcement {
	if b.FeatureSet != featureStandard && b.Type != AnnounceAdjacentSite {
		return announceByManufacturer
	}
	return b.Type
}

func (b *Broadcast) parameters() parameters {
	switch b.meaning() {
	case AnnounceControlChannels:
		return &b.ControlChannels
	case AnnounceCallTimers:
		return &b.CallTimers
	case AnnounceVoteNow, AnnounceAdjacentSite:
		return &b.Adjacent
	case AnnounceLocalTime:
		return &b.LocalTime
	case AnnounceMassRegistration:
		return &b.MassRegistration
	case AnnounceSiteParameters:
		return &b.SiteParameters
	}
	return &b.Other
}

// Name implements [pdu.PDU].
func (*Broadcast) Name() string { return "C_BCAST" }

// Layout implements [pdu.PDU].
func (b *Broadcast) Layout(c *pdu.Codec) {
	layoutHead(c, !b.Absolute.Present, opBroadcast, &b.FeatureSet)
	pdu.Uint(c, "type", 5, &b.Type)
	c.Note(pdu.TextField("type_name", b.meaning().String()))
	parameters := b.parameters()
	parameters.layoutFirst(c)
	b.layoutAccess(c)
	parameters.layoutSecond(c)
	b.Absolute.layout(c, opBroadcast, b.Type == AnnounceVoteNow)
}

// OpaqueParameters are the two parameters of an announcement as sent.
type OpaqueParameters struct{ First, Second uint32 }

func (o *OpaqueParameters) layoutFirst(c *pdu.Codec)  { pdu.Uint(c, "parms1", 14, &o.First) }
func (o *OpaqueParameters) layoutSecond(c *pdu.Codec) { pdu.Uint(c, "parms2", 24, &o.Second) }

// ControlChannels adds two channels to the radios' hunt list, or withdraws them
// (table 7.69).
type ControlChannels [2]struct {
	ColourCode uint8
	Withdraw   bool
	Channel    int
}

func (h *ControlChannels) layoutFirst(c *pdu.Codec) {
	c.Reserved(4)
	pdu.Uint(c, "colour_code_1", 4, &h[0].ColourCode)
	pdu.Uint(c, "colour_code_2", 4, &h[1].ColourCode)
	c.Bool("withdraw_1", &h[0].Withdraw)
	c.Bool("withdraw_2", &h[1].Withdraw)
}

func (h *ControlChannels) layoutSecond(c *pdu.Codec) {
	pdu.Uint(c, "channel_1", 12, &h[0].Channel)
	pdu.Uint(c, "channel_2", 12, &h[1].Channel)
}

// AdjacentSite points to another site's control channel (tables 7.71 and 7.78).
type AdjacentSite struct {
	Site SiteCode
	// Connected counts only if ConnectionKnown.
	ConnectionKnown, Connected          bool
	ConfirmedPriority, AdjacentPriority uint8
	Channel                             int
}

func (a *AdjacentSite) layoutFirst(c *pdu.Codec) {
	c.Group("adjacent", func() { a.Site.layout(c) })
}

func (a *AdjacentSite) layoutSecond(c *pdu.Codec) {
	c.Bool("active_connection_known", &a.ConnectionKnown)
	c.Bool("active_connection", &a.Connected)
	pdu.Uint(c, "confirmed_priority", 3, &a.ConfirmedPriority)
	pdu.Uint(c, "adjacent_priority", 3, &a.AdjacentPriority)
	c.Reserved(4)
	pdu.Uint(c, "channel", 12, &a.Channel)
}

// LocalTime is the site's clock (table 7.73). Day, Month and Weekday, which counts
// from 1 for Sunday, are 0 when they are not broadcast.
type LocalTime struct {
	Day, Month, Weekday  uint8
	Hour, Minute, Second uint8
	// OffsetHours, 0 to 23, is added to give UTC (6.7.1.4). All ones is unknown.
	OffsetHours, OffsetQuarters uint8
}

func (t *LocalTime) layoutFirst(c *pdu.Codec) {
	pdu.Uint(c, "day", 5, &t.Day)
	pdu.Uint(c, "month", 4, &t.Month)
	pdu.Uint(c, "utc_offset", 5, &t.OffsetHours)
}

func (t *LocalTime) layoutSecond(c *pdu.Codec) {
	pdu.Uint(c, "hour", 5, &t.Hour)
	pdu.Uint(c, "minute", 6, &t.Minute)
	pdu.Uint(c, "second", 6, &t.Second)
	pdu.Uint(c, "day_of_week", 3, &t.Weekday)
	pdu.Uint(c, "utc_offset_quarters", 2, &t.OffsetQuarters)
	c.Reserved(2)
}

// MassRegistration tells radios to register again (table 7.76).
type MassRegistration struct {
	// Window is a code of table 7.77, where 0 cancels.
	Window uint8
	Mask   uint8
	Radio  Address
}

var windowSeconds = [16]float64{0, 0.5, 1, 2, 5, 10, 20, 30, 100, 300, 1e3, 3e3, 1e4, 3e4, 1e5, 2e5}

func (m *MassRegistration) layoutFirst(c *pdu.Codec) {
	c.Reserved(5)
	pdu.Uint(c, "reg_window", 4, &m.Window)
	c.Note(pdu.RealField("reg_window_s", windowSeconds[m.Window&15]))
	pdu.Uint(c, "mask", 5, &m.Mask)
}

func (m *MassRegistration) layoutSecond(c *pdu.Codec) { m.Radio.layout(c, "radio") }

// SiteParameters are the general parameters of a site (table 7.80).
type SiteParameters struct {
	Site SiteCode
	// RoamWithoutGroups has a roaming radio register without its talkgroups.
	RoamWithoutGroups bool
	Hibernating       bool
	// Spare holds 22 bits that this edition reserves and real sites use.
	Spare uint32
}

func (s *SiteParameters) layoutFirst(c *pdu.Codec) {
	c.Group("assessed", func() { s.Site.layout(c) })
}

func (s *SiteParameters) layoutSecond(c *pdu.Codec) {
	c.Bool("roam_without_groups", &s.RoamWithoutGroups)
	c.Bool("hibernating", &s.Hibernating)
	pdu.Uint(c, "spare", 22, &s.Spare)
}
