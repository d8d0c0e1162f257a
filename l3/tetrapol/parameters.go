package tetrapol

import (
	"maps"

	"github.com/trunkwave/trunkwave/l3/internal/fsm"
)

// Parameters holds the timers, in seconds, and the counts, by the standard's names.
// It names them without giving their values, so these are ours.
type Parameters map[string]float64

// DefaultParameters returns every parameter with its usual value.
func DefaultParameters() Parameters { return maps.Clone(defaults) }

var defaults = Parameters{
	"T501": 4,              // a terminal waits on the control channel, 4.3.2.2.1
	"T504": 10,             // for the end of a transaction, 4.3.4.2
	"D502": 15,             // for the order to change channel, 4.3.8.3
	"D503": 0.3,            // before it does
	"D551": 0.3,            // from a page to the first TSDU, 4.3.2.2.5
	"N550": 2,              // further attempts at contact
	"D563": 0.5,            // from D_DATAGRAM_NOTIFY to the datagram, 5.8.5.2
	"T564": 3,              // a terminal waits for it
	"N565": 2, "D565": 0.5, // a status is sent, 5.8.3.4
	"N566": 3, "D566": 1, // a forced registration is sent, 5.3.5.2
	"N700": 2, "D700": 0.3, "D701": 0.2, // a TTI is sent, then its link set up, 5.3.2.1
	"T702": 20,           // for the answer to a registration, 5.3.3.1
	"D720": 4, "D723": 8, // between group lists and neighbour lists, 5.1.3, 5.1.7
	"T730": 1800, "T731": 3600, // activity is due, and a TTI lapses, 5.3.4
	"T710": 35, "T711": 20, "T712": 50, "T713": 30, // ringing and set-up, 5.4.4, 5.4.5
	"T714": 15, "T715": 15, "T717": 15, "T718": 15, // intrusion, transfer and release, 5.4.8 to 5.4.10
	"T750": 15, "T753": 15, "T754": 15, "T758": 8, "T759": 8, // emergency open channel, 5.7.7 to 5.7.14
	"T75A": 15, "T75C": 8, // emergency signalling, 5.7.4
	"N750": 3, "D750": 1, "D756": 1, // its notification and activation, 5.7.8.1, 5.7.12
	"T770": 15, "T771": 10, "T775": 15, "T777": 15, // open channel set-up and release, 5.5.2, 5.5.11
	"T773": 12, "D774": 1, // activation is awaited, and repeated, 5.5.5, 5.5.9
	"N778": 3, "D778": 1, "N77A": 3, "D77A": 1, // crisis and broadcast notification, 5.5.3
	"T780": 15, "T781": 1, "T784": 20, "T788": 15, // connected data, 5.8.2
	"D790": 1.5,                                                // from an order to the shut-down, 5.9.2.1.1
	"T745": 10, "T790": 10, "T791": 10, "T792": 10, "T793": 10, // an order is tried again, 5.9, 5.11.2.2

	// The standard describes these without naming them.
	"group_inactivity": 1.5, "private_inactivity": 15, "queueing": 8, "access_tries": 12,
}

// start starts a timer that stops when its machine changes state.
func start[O, I any](m *fsm.Machine[O, I], p Parameters, timer fsm.Event) {
	m.StartInState(timer, p[string(timer)])
}

// rowsOn returns a row for each of some events.
func rowsOn[O, I any](row fsm.Row[O, I], events ...fsm.Event) (rows []fsm.Row[O, I]) {
	for _, row.On = range events {
		rows = append(rows, row)
	}
	return rows
}
