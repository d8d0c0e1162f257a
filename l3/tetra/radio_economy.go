package tetra

import (
	"github.com/trunkwave/trunkwave/l3/internal/fsm"
	"github.com/trunkwave/trunkwave/l3/station"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
)

// This file holds a radio's energy economy mode (16.7.1).

const (
	changeEconomy fsm.Event = "TNMM-ENERGY SAVING"
	t352          fsm.Event = "T352"
)

var economyTable = fsm.Table[*Radio, input]{Name: "economy", Initial: idle, Rows: []radioRow{
	{On: changeEconomy, To: waiting, Do: (*Radio).askForEconomy},
	{On: "D-CHANGE OF ENERGY SAVING MODE RESPONSE", To: idle, Do: (*Radio).economyAnswered},
	{From: fsm.In(waiting), On: t352, To: idle, Do: (*Radio).economyUnanswered},
	{From: fsm.In(waiting), On: transferFailed, To: idle, Do: (*Radio).economyUnanswered},
	{On: "D-CHANGE OF ENERGY SAVING MODE REQUEST", Do: (*Radio).economyOrdered},
}}

// saving is the economy group to ask for, and the user's request while it is open.
type saving struct {
	wanted  mac.EconomyGroup
	request *station.Request
}

// Economize asks for an energy economy group, or with 0 to stay alive.
func (r *Radio) Economize(request *station.Request, group mac.EconomyGroup) {
	if !r.refuseOutOfService(request) {
		r.saving.request.Fail("superseded")
		r.saving = saving{group, request}
		r.economy.Fire(changeEconomy, input{})
	}
}

func (r *Radio) askForEconomy(input) {
	asked := r.saving
	r.link.SetEconomy(0, 1, 1)
	r.economy.StartInState(t352, r.config.Parameters.T352)
	r.send("U-CHANGE OF ENERGY SAVING MODE REQUEST", &uEnergySaving{mode: uint8(asked.wanted)},
		mac.Outgoing{Done: ifLost(r.economy, func() bool { return r.saving == asked })})
}

func (r *Radio) sleepAs(e energySaving) {
	r.link.SetEconomy(mac.EconomyGroup(e.mode), int(e.frame), int(e.multiframe))
	r.config.Observer.Note("energy economy group %d", e.mode)
}

func (r *Radio) economyAnswered(in input) {
	given := in.body.(*dEnergySaving).energySaving
	if r.sleepAs(given); given.mode == 0 && r.saving.wanted != 0 {
		r.saving.request.Fail("refused")
	} else {
		r.saving.request.Succeed()
	}
	r.saving.request = nil
}

func (r *Radio) economyUnanswered(input) {
	r.saving.request.Fail(noAnswer)
	r.saving = saving{}
}

func (r *Radio) economyOrdered(in input) {
	given := in.body.(*dEnergySaving).energySaving
	r.sleepAs(given)
	r.saving.wanted = mac.EconomyGroup(given.mode)
	r.send("U-CHANGE OF ENERGY SAVING MODE RESPONSE", &uEnergySaving{mode: given.mode}, mac.Outgoing{})
}
