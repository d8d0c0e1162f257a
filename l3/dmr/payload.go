package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// Clear is P_CLEAR, which sends radios off a payload channel (table 7.30).
type Clear struct {
	// Channel is where they go, or 0 for the control channel they came from.
	Channel int
	Group   bool
	Parties
	Absolute Absolute
}

// Name implements [pdu.PDU].
func (*Clear) Name() string { return "P_CLEAR" }

// Layout implements [pdu.PDU].
func (p *Clear) Layout(c *pdu.Codec) {
	layoutFixedHead(c, !p.Absolute.Present, opClear, featureStandard)
	pdu.Uint(c, "channel", 12, &p.Channel)
	c.Reserved(3)
	c.Bool("group", &p.Group)
	p.layoutParties(c)
	p.Absolute.layout(c, opClear, true)
}

// Protect is P_PROTECT, which says who may use a payload channel (table 7.31).
type Protect struct {
	// Kind is a code of table 7.82.
	Kind  uint8
	Group bool
	Parties
}

const protectParked = 2

var protectKindNames = []string{"DIS_PTT", "EN_PTT", protectParked: "ILLEGALLY_PARKED", "EN_PTT_ONE_MS"}

// Name implements [pdu.PDU].
func (*Protect) Name() string { return "P_PROTECT" }

// Layout implements [pdu.PDU].
func (p *Protect) Layout(c *pdu.Codec) {
	layoutCSBK(c, opProtect)
	c.Reserved(12)
	named(c, "protect_kind", 3, &p.Kind, protectKindNames)
	c.Bool("group", &p.Group)
	p.layoutParties(c)
}

// Maintenance is P_MAINT, with which a radio hangs up (table 7.32).
type Maintenance struct {
	// Kind is a code of table 7.83, which defines only 0.
	Kind uint8
	Parties
}

const maintenanceDisconnect = 0

var maintenanceKindNames = []string{maintenanceDisconnect: "DISCON"}

// Name implements [pdu.PDU].
func (*Maintenance) Name() string { return "P_MAINT" }

// Layout implements [pdu.PDU].
func (p *Maintenance) Layout(c *pdu.Codec) {
	layoutCSBK(c, opMaintenance)
	c.Reserved(12)
	named(c, "maint_kind", 3, &p.Kind, maintenanceKindNames)
	c.Reserved(1)
	p.layoutParties(c)
}

// ReverseCommand is what the reverse channel tells a radio that is transmitting.
type ReverseCommand struct {
	// Command is a code of table 6.31.
	Command uint8
}

const reverseCease = 4

var reverseCommandNames = []string{
	"increase power", "decrease power", "highest power", "lowest power",
	reverseCease: "cease transmission command", "cease transmission request",
}

// Name implements [pdu.PDU].
func (*ReverseCommand) Name() string { return "RC" }

// Layout implements [pdu.PDU].
func (r *ReverseCommand) Layout(c *pdu.Codec) {
	named(c, "command", 4, &r.Command, reverseCommandNames)
}
