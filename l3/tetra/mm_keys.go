package tetra

import "github.com/trunkwave/trunkwave/mac/pdu"

// This file holds the MM PDUs that associate, change, list and delete the keys
// that a radio has. Table numbers refer to part 7.

// sckSubset is tables A.100a and A.100b.
type sckSubset struct{ grouping, number uint8 }

func (s *sckSubset) groupingOnly(c *pdu.Codec) {
	pdu.Uint(c, "sck_subset_grouping_type", 4, &s.grouping)
}

func (s *sckSubset) layout(c *pdu.Codec) {
	s.groupingOnly(c)
	pdu.Uint(c, "sck_subset_number", 5, &s.number)
}

// groupSecurity is table A.66a, repeated.
type groupSecurity struct{ associations []keyAssociation }

type keyAssociation struct {
	groups []uint32
	gck    maybe[uint32]
	sck    maybe[sckSubset]
}

func (g *groupSecurity) layout(c *pdu.Codec) {
	counted(c, "group_identity_security_related_information", repeatCountBits, &g.associations,
		func(c *pdu.Codec, a *keyAssociation) {
			c.Note(pdu.IntField("number_of_groups", len(a.groups)))
			counted(c, "gssis", 5, &a.groups, eachNumber(ssiBits))
			maybeUint(c, "gck_select_number", 17, &a.gck)
			maybePart(c, &a.sck)
		})
}

// keyAssociateDemand is table A.24.
type keyAssociateDemand struct {
	response responseRule
	isGCK    bool
	selected uint32
	subset   sckSubset
	isRange  bool
	groups   []uint32
	end      networkOption
}

func (p *keyAssociateDemand) layout(c *pdu.Codec) {
	const rangeOfGroups = 31 // table A.80
	p.response.layout(c)
	if c.Bool("associates_gck", &p.isGCK); p.isGCK {
		pdu.Uint(c, "gck_select_number", 17, &p.selected)
	} else {
		pdu.Uint(c, "sck_select_number", 6, &p.selected)
		p.subset.groupingOnly(c)
	}
	count := len(p.groups)
	if p.isRange {
		count = rangeOfGroups
	}
	if pdu.Uint(c, "", 5, &count); c.Parsing() {
		p.isRange = count == rangeOfGroups
	}
	if p.isRange {
		pdu.List(c, "gssi_range", 2, &p.groups, eachNumber(ssiBits))
	} else {
		pdu.List(c, "gssis", count, &p.groups, eachNumber(ssiBits))
	}
	p.end.layout(c)
}

// keyAssociateStatus is table A.25.
type keyAssociateStatus struct {
	isGCK  bool
	subset sckSubset
	status uint8
	groups []uint32
	end    networkOption
}

func (p *keyAssociateStatus) layout(c *pdu.Codec) {
	const addressNotValid = 0b010 // table A.69
	if c.Bool("associates_gck", &p.isGCK); !p.isGCK {
		p.subset.groupingOnly(c)
	}
	if pdu.Uint(c, "key_association_status", 3, &p.status); p.status == addressNotValid {
		counted(c, "gssis", 5, &p.groups, eachNumber(ssiBits))
	}
	p.end.layout(c)
}

// changedSCKs lists keys, or in Direct Mode a subset in place of none (tables
// A.26 and A.27d).
type changedSCKs struct {
	keys    []key
	subset  sckSubset
	version uint16
}

func (s *changedSCKs) forMode(c *pdu.Codec, direct bool) {
	if counted(c, "scks", 4, &s.keys, sckData); direct && len(s.keys) == 0 {
		s.subset.layout(c)
		pdu.Uint(c, "sck_vn", versionBits, &s.version)
	}
}

// changeTime is when a change takes effect (table A.26).
type changeTime struct {
	kind                    uint8
	slot, frame, multiframe uint8
	hyperframe              uint16
	networkTime             networkTime
}

func (t *changeTime) layout(c *pdu.Codec) {
	const absoluteIV, byNetworkTime = 0b00, 0b01 // table A.111
	switch pdu.Uint(c, "time_type", 2, &t.kind); t.kind {
	case absoluteIV:
		pdu.Uint(c, "slot_number", 2, &t.slot)
		pdu.Uint(c, "frame_number", 5, &t.frame)
		pdu.Uint(c, "multiframe_number", 6, &t.multiframe)
		pdu.Uint(c, "hyperframe_number", 16, &t.hyperframe)
	case byNetworkTime:
		t.networkTime.layout(c)
	}
}

// The types of key change (table A.71).
const (
	changeSCK       = 0b000
	changeCCK       = 0b001
	changeGCK       = 0b010
	changeCCKAndGCK = 0b011
	changeAllGCKs   = 0b100
)

// keyChange is what tables A.26 and A.27a share.
type keyChange struct {
	class, kind       uint8
	direct            bool
	scks              changedSCKs
	gcks              []key
	cckID, gckVersion uint16
}

func (k *keyChange) layout(c *pdu.Codec) {
	pdu.Uint(c, "change_of_security_class", 2, &k.class)
	switch pdu.Uint(c, "key_change_type", 3, &k.kind); k.kind {
	case changeSCK:
		c.Bool("direct_mode", &k.direct)
		k.scks.forMode(c, k.direct)
	case changeCCK:
		pdu.Uint(c, "cck_id", versionBits, &k.cckID)
	case changeGCK:
		counted(c, "gcks", 4, &k.gcks, gckData)
	case changeAllGCKs:
		pdu.Uint(c, "gck_vn", versionBits, &k.gckVersion)
	}
}

// ckChangeDemand is table A.26.
type ckChangeDemand struct {
	acknowledge bool
	change      keyChange
	time        changeTime
	options     options
}

func (p *ckChangeDemand) layout(c *pdu.Codec) {
	c.Bool("acknowledgement_required", &p.acknowledge)
	if p.change.layout(c); p.change.kind == changeCCKAndGCK {
		pdu.Uint(c, "cck_id", versionBits, &p.change.cckID)
		pdu.Uint(c, "gck_vn", versionBits, &p.change.gckVersion)
	}
	p.time.layout(c)
	p.options.layout(c, mmDownlinkElements, nil)
}

// ckChangeResult is table A.27a.
type ckChangeResult struct {
	change  keyChange
	options options
}

func (p *ckChangeResult) layout(c *pdu.Codec) {
	p.change.layout(c)
	p.options.layout(c, mmUplinkElements, nil)
}

// dmSCKActivateDemand is table A.27d.
type dmSCKActivateDemand struct {
	acknowledge bool
	scks        changedSCKs
	time        changeTime
	network     network
	options     options
}

func (p *dmSCKActivateDemand) layout(c *pdu.Codec) {
	c.Bool("acknowledgement_required", &p.acknowledge)
	p.scks.forMode(c, true)
	p.time.layout(c)
	p.network.layout(c)
	p.options.layout(c, mmDownlinkElements, nil)
}

// dmSCKActivateResult is table A.27e.
type dmSCKActivateResult struct {
	scks    changedSCKs
	network network
	options options
}

func (p *dmSCKActivateResult) layout(c *pdu.Codec) {
	p.scks.forMode(c, true)
	p.network.layout(c)
	p.options.layout(c, mmUplinkElements, nil)
}

// The types of deletion (table A.71a).
const (
	deleteSCKs      = 0b000
	deleteKAG       = 0b001
	deleteSubset    = 0b010
	deleteGCKs      = 0b100
	deleteGSKO      = 0b110
	deleteExtension = 0b111
)

// deletion is what tables A.27f and A.27b share.
type deletion struct {
	kind    uint8
	numbers []uint32
	subset  sckSubset
}

func (d *deletion) layout(c *pdu.Codec) {
	switch pdu.Uint(c, "key_delete_type", 3, &d.kind); d.kind {
	case deleteSCKs, deleteKAG:
		counted(c, "sckns", 5, &d.numbers, eachNumber(scknBits))
	case deleteSubset:
		d.subset.layout(c)
	case deleteGCKs:
		// Table A.79a gives this count 5 bits; the three PDU tables give it 4.
		counted(c, "gckns", 4, &d.numbers, eachNumber(gcknBits))
	}
}

// keyDeleteDemand is table A.27f.
type keyDeleteDemand struct {
	deletion deletion
	end      networkOption
}

func (p *keyDeleteDemand) layout(c *pdu.Codec) {
	p.deletion.layout(c)
	p.end.layout(c)
}

// keyDeleteResult is table A.27b.
type keyDeleteResult struct {
	deletion          deletion
	gskoVersion       uint16
	extension, reason uint8
	end               networkOption
}

func (p *keyDeleteResult) layout(c *pdu.Codec) {
	const reject = 0 // table A.71c
	switch p.deletion.layout(c); p.deletion.kind {
	case deleteKAG:
		p.deletion.subset.groupingOnly(c)
	case deleteGSKO:
		pdu.Uint(c, "gsko_vn", versionBits, &p.gskoVersion)
	case deleteExtension:
		if pdu.Uint(c, "key_delete_extension_type", 8, &p.extension); p.extension == reject {
			pdu.Uint(c, "reject_reason", 8, &p.reason)
		}
	}
	p.end.layout(c)
}

// The types of status enquiry (table A.71b).
const (
	statusOfSCK = iota
	statusOfSubset
	statusOfAllSCKs
	statusOfGCK
	statusOfAllGCKs
	statusOfGSKO
	statusRejected
)

// keyStatusDemand is table A.27h.
type keyStatusDemand struct {
	response responseRule
	kind     uint8
	number   uint16
	subset   sckSubset
	end      networkOption
}

func (p *keyStatusDemand) layout(c *pdu.Codec) {
	p.response.layout(c)
	switch pdu.Uint(c, "key_status_type", 3, &p.kind); p.kind {
	case statusOfSCK:
		pdu.Uint(c, "sckn", scknBits, &p.number)
	case statusOfSubset:
		p.subset.layout(c)
	case statusOfGCK:
		pdu.Uint(c, "gckn", gcknBits, &p.number)
	}
	p.end.layout(c)
}

// keyStatusResponse is table A.27c.
type keyStatusResponse struct {
	kind, reason uint8
	subset       sckSubset
	keys         []key
	gskoVersions []uint32
	end          networkOption
}

func (p *keyStatusResponse) layout(c *pdu.Codec) {
	if pdu.Uint(c, "key_status_type", 3, &p.kind); p.kind == statusOfSubset {
		p.subset.layout(c)
	}
	switch p.kind {
	case statusOfSCK, statusOfSubset, statusOfAllSCKs:
		counted(c, "scks", 6, &p.keys, sckData)
	case statusOfGCK, statusOfAllGCKs:
		counted(c, "gcks", 5, &p.keys, gckData)
	case statusOfGSKO:
		counted(c, "gsko_vns", 2, &p.gskoVersions, eachNumber(versionBits))
	case statusRejected:
		pdu.Uint(c, "reject_reason", 8, &p.reason)
	}
	p.end.layout(c)
}
