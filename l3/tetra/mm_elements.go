package tetra

import (
	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

// The type 3 and 4 elements of MM (tables 16.95 and 16.95a).
var (
	mmDownlinkElements = &elementKinds{
		0b0001: {"default_group_attachment_lifetime", blank[defaultLifetime]},
		0b0010: {"new_registered_area", blank[registeredAreas]},
		0b0011: {"security_downlink", blank[securityDownlink]},
		0b0100: {"group_report_response", blank[groupReportResponse]},
		0b0101: {"group_identity_location_accept", blank[groupLocationAccept]},
		0b0110: {name: "dm_ms_address"},
		0b0111: {"group_identity_downlink", blank[downlinkGroups]},
		0b1010: {"authentication_downlink", blank[authenticationDownlink]},
		0b1100: {"group_identity_security_related_information", blank[groupSecurity]},
		0b1101: {"cell_type_control", blank[cellTypeControl]},
		0b1111: {name: "proprietary"},
	}
	mmUplinkElements = &elementKinds{
		0b0011: {"group_identity_location_demand", blank[groupLocationDemand]},
		0b0100: {"group_report_response", blank[groupReportResponse]},
		0b0110: {name: "dm_ms_address"},
		0b1000: {"group_identity_uplink", blank[uplinkGroups]},
		0b1001: {"authentication_uplink", blank[authenticationUplink]},
		0b1011: {"extended_capabilities", blank[extendedCapabilities]},
		0b1111: {name: "proprietary"},
	}
)

// updateType is table 16.67.
type updateType uint8

func (t updateType) String() string {
	return describe.Name(t, "roaming", "migrating", "periodic", "ITSI attach", "service restoration roaming",
		"service restoration migrating", "demand", "disabled MS")
}

// acceptType is table 16.68.
type acceptType uint8

func (t acceptType) String() string {
	return describe.Name(t, "roaming", "temporary", "periodic", "ITSI attach", "service restoration roaming",
		"migrating", "demand", "disabled MS")
}

// rejectCause is table 16.81.
type rejectCause uint8

func (r rejectCause) String() string {
	return describe.Name(r, "", "ITSI unknown", "illegal MS", "LA not allowed", "LA unknown", "network failure",
		"congestion", "forward registration failure", "service not subscribed", "mandatory element error",
		"message consistency error", "roaming not supported", "migration not supported", "no cipher KSG",
		"cipher KSG not supported", "cipher key type not available", "cipher key not available", "",
		"ciphering required", "authentication failure", "CA cell not permitted", "DA cell not permitted")
}

// ciphering is the cipher control and its parameters (16.10.2 and part 7, table
// A.46).
type ciphering struct {
	on     bool
	ksg    uint8
	class3 bool
	// detail is the SCK number in class 2, and flags of support in class 3.
	detail uint8
}

func (p *ciphering) layout(c *pdu.Codec) {
	if c.Bool("cipher_control", &p.on); !p.on {
		return
	}
	pdu.Uint(c, "ksg_number", 4, &p.ksg)
	if c.Bool("security_class_3", &p.class3); p.class3 {
		pdu.Uint(c, "security_support", 5, &p.detail)
	} else {
		pdu.Uint(c, "sckn", 5, &p.detail)
	}
}

// classOfMS is table 16.31.
type classOfMS struct {
	abilities, laterAbilities uint16
	version                   uint8
}

func (m *classOfMS) layout(c *pdu.Codec) {
	c.Group("class_of_ms", func() {
		flags(c, &m.abilities, "frequency_duplex", "multislot", "multicarrier", "voice", "no_end_to_end_encryption",
			"circuit_mode_data", "packet_data", "fast_switching", "dck_encryption", "clch_needed",
			"concurrent_services", "advanced_link", "minimum_mode", "carrier_specific_signalling",
			"authentication", "sck_encryption")
		pdu.Uint(c, "air_interface_version", 3, &m.version)
		flags(c, &m.laterAbilities, "common_scch", "", "mac_d_blck", "extended_advanced_link", "d8psk")
	})
}

// extendedCapabilities is table 16.41.
type extendedCapabilities struct {
	airToGround        bool
	cellType           uint8
	directUse, support uint16
	reserved           uint16
	oBit               oBit
	qam                maybe[uint16]
	future             [7]maybe[uint16]
}

func (e *extendedCapabilities) layout(c *pdu.Codec) {
	const directAccess = 0b001
	c.Group("extended_capabilities", func() {
		c.Bool("air_to_ground", &e.airToGround)
		if pdu.Uint(c, "cell_type_request", 3, &e.cellType); e.cellType == directAccess {
			flags(c, &e.directUse, "dqpsk_packet_data", "part_time_reception")
		} else {
			flags(c, &e.directUse, "", "")
		}
		flags(c, &e.support, "ca_capability", "da_capability")
		pdu.Uint(c, "", 10, &e.reserved)
		e.oBit.layout(c, func(c *pdu.Codec) {
			maybeUint(c, "qam_capabilities", 16, &e.qam)
			for i := range e.future {
				maybeUint(c, "", 16, &e.future[i])
			}
		})
	})
}

// registeredAreas is table 16.76, repeated.
type registeredAreas struct{ areas []registeredArea }

type registeredArea struct {
	timer    uint8
	la       uint16
	oBit     oBit
	mcc, mnc maybe[uint16]
}

func (r *registeredAreas) layout(c *pdu.Codec) {
	counted(c, "new_registered_area", repeatCountBits, &r.areas, func(c *pdu.Codec, area *registeredArea) {
		pdu.Uint(c, "la_timer", 3, &area.timer)
		pdu.Uint(c, "la", laBits, &area.la)
		area.oBit.layout(c, func(c *pdu.Codec) {
			maybeUint(c, "lacc", mccBits, &area.mcc)
			maybeUint(c, "lanc", mncBits, &area.mnc)
		})
	})
}

// cellTypeControl is table 16.29.
type cellTypeControl struct {
	revert              bool
	required, preferred cellTypes
	oBit                oBit
	reserved            maybe[uint8]
}

func (t *cellTypeControl) layout(c *pdu.Codec) {
	c.Group("cell_type_control", func() {
		if c.Bool("revert_to_user_setting", &t.revert); !t.revert {
			t.required.named(c, "required")
			t.preferred.named(c, "preferred")
		}
		t.oBit.layout(c, func(c *pdu.Codec) { maybeUint(c, "", 4, &t.reserved) })
	})
}

// cellTypes is a list control and its list (tables 16.78 and 16.84).
type cellTypes struct {
	unordered bool
	types     []uint32
}

func (t *cellTypes) named(c *pdu.Codec, name string) {
	const mostOrdered = 8 // the controls above it count an unordered list
	control := len(t.types)
	if t.unordered {
		control += mostOrdered
	}
	pdu.Uint(c, "", 4, &control)
	if c.Parsing() && control > mostOrdered {
		t.unordered, control = true, control-mostOrdered
	}
	pdu.List(c, name, control, &t.types, eachNumber(3))
	c.Note(pdu.BoolField(name+"_unordered", t.unordered))
}
