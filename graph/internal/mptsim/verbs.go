package mptsim

import (
	"github.com/trunkwave/trunkwave/graph/internal/sim"
	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/l3/mpt1327"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/phy/fec"
	phy "github.com/trunkwave/trunkwave/phy/mpt1327"
)

type deed = func(now float64, request *station.Request)

// longestData is the bytes in four segments (MPT 1343 clause 14.3).
const longestData = 88

func (d *driver) Verbs() map[string]sim.Verb {
	verbs := d.operatorVerbs()
	verbs["on"] = sim.Verb{Prepare: func(a *sim.Action) deed {
		return func(_ float64, request *station.Request) { d.radioOf(a).unit.SwitchOn(request) }
	}}
	verbs["off"] = sim.Verb{Prepare: func(a *sim.Action) deed {
		return func(_ float64, request *station.Request) { d.radioOf(a).unit.SwitchOff(request) }
	}}
	for name, read := range map[string]func(*sim.Action) mpt1327.Order{
		"call": readCall, "dial": d.readDial, "talk": readTalk, "include": readInclude, "divert": readDivert,
		"text": readText, "status": readStatus, "data": readData,
		"answer": func(*sim.Action) mpt1327.Order { return mpt1327.Order{Kind: mpt1327.OrderAnswer} },
		"hangup": func(*sim.Action) mpt1327.Order { return mpt1327.Order{Kind: mpt1327.OrderHangUp} },
	} {
		verbs[name] = sim.Verb{Prepare: func(a *sim.Action) deed { return d.prepareOrder(a, read(a)) }}
	}
	return verbs
}

func (d *driver) prepareOrder(a *sim.Action, o mpt1327.Order) deed {
	r := d.radioOf(a)
	// Without a target, reading it has been the mistake.
	if err := o.Check(mpt1327.Address(r.ID)); err != nil && (o.To.Address != 0 || a.Request.Target.Known) {
		a.Settings.Fail("do", "%v", err)
	}
	return func(_ float64, request *station.Request) {
		o.Request = request
		r.unit.Do(o)
	}
}

func destination(a *sim.Action) mpt1327.Destination {
	address := mpt1327.Address(a.Request.Target.Value)
	if address.Ident() != mpt1327.DUMMYI {
		address = mpt1327.NewAddress(address.Prefix(), address.Ident())
	}
	return mpt1327.Destination{Address: address, Group: a.Request.Group, Emergency: a.Request.Emergency}
}

// readItem reads what the user says, after "seconds" has been read. A file is
// spoken to its end unless that was given.
func readItem(a *sim.Action, o *mpt1327.Order) {
	if path, given := a.ReadPath("speech"); given {
		var err error
		if o.Speech, err = readSpeech(path); err != nil {
			a.Settings.Fail("speech", "%v", err)
		} else if !a.Settings.Has("seconds") {
			a.Request.Seconds = float64(len(o.Speech)) / phy.SpeechRate
		}
	}
	o.Seconds = a.Request.Seconds
}

func readCall(a *sim.Action) mpt1327.Order {
	a.ReadCall()
	o, service := mpt1327.Order{Kind: mpt1327.OrderCall, To: destination(a), Broadcast: a.Request.Broadcast}, "voice"
	a.Settings.Bool("priority", &o.Priority)
	a.Settings.Seconds("hold", &o.Hold, 0, sim.MaxSeconds)
	settings.Choice(a.Settings, "service", &service, "voice", "data")
	o.Data = service == "data"
	readItem(a, &o)
	return o
}

func (d *driver) readDial(a *sim.Action) mpt1327.Order {
	var keys string
	if a.Settings.Require("keys"); !a.Settings.Text("keys", &keys) {
		return mpt1327.Order{}
	}
	o, err := d.radioOf(a).dialler.Order(keys)
	if err != nil {
		a.Settings.Fail("keys", "%v", err)
		return mpt1327.Order{}
	}
	if o.Kind == mpt1327.OrderCall {
		a.ReadTalk()
		a.Settings.Seconds("hold", &o.Hold, 0, sim.MaxSeconds)
		readItem(a, &o)
	}
	return o
}

func readTalk(a *sim.Action) mpt1327.Order {
	o := mpt1327.Order{Kind: mpt1327.OrderTalk}
	a.ReadTalk()
	readItem(a, &o)
	return o
}

func readInclude(a *sim.Action) mpt1327.Order {
	a.ReadTarget(true)
	return mpt1327.Order{Kind: mpt1327.OrderInclude, To: destination(a)}
}

// readDivert cancels the diversion if there is no target.
func readDivert(a *sim.Action) mpt1327.Order {
	a.ReadTarget(false)
	o, calls := mpt1327.Order{Kind: mpt1327.OrderDivert, To: destination(a), Cancel: !a.Request.Target.Known}, "all"
	third, _ := a.ReadRadio("for")
	settings.Choice(a.Settings, "calls", &calls, "all", "voice", "data")
	o.ThirdParty, o.Calls = mpt1327.Address(third), map[string]mpt1327.Calls{"voice": mpt1327.SpeechCalls, "data": mpt1327.DataCalls}[calls]
	return o
}

func readStatus(a *sim.Action) mpt1327.Order {
	const highest = 31
	a.ReadStatus(highest)
	return mpt1327.Order{Kind: mpt1327.OrderStatus, To: destination(a), Status: uint8(a.Request.Status)}
}

func readText(a *sim.Action) mpt1327.Order {
	a.ReadText()
	name := "ascii"
	settings.Choice(a.Settings, "format", &name, "ascii", "telex", "bcd")
	format := map[string]mpt1327.Format{"ascii": mpt1327.ASCII, "telex": mpt1327.Telex, "bcd": mpt1327.BCD}[name]
	data, err := mpt1327.NewText(format, a.Request.Text)
	if err == nil {
		_, err = data.Segments(0, 0)
	}
	if err != nil {
		a.Settings.Fail("text", "%v", err)
		return mpt1327.Order{Kind: mpt1327.OrderTalk}
	}
	return mpt1327.Order{Kind: mpt1327.OrderShortData, To: destination(a), ShortData: data}
}

func readData(a *sim.Action) mpt1327.Order {
	a.ReadData(longestData)
	var bits fec.Bits
	for _, b := range a.Request.Data {
		bits = bits.AppendUint(uint64(b), 8)
	}
	return mpt1327.Order{Kind: mpt1327.OrderShortData, To: destination(a), ShortData: mpt1327.ShortData{Format: mpt1327.Binary, Data: bits}}
}
