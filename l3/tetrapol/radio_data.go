package tetrapol

import (
	"fmt"

	"github.com/trunkwave/trunkwave/l3/internal/describe"
	"github.com/trunkwave/trunkwave/l3/station"
	"github.com/trunkwave/trunkwave/l3/tetrapol/internal/tsdu"
	mac "github.com/trunkwave/trunkwave/mac/tetrapol"
)

// addressedTo fills in the target of a request.
func addressedTo(t *tsdu.Typed, request *station.Request) *tsdu.Typed {
	if request.Group {
		t.Groups = []int64{request.Target.Value}
	} else {
		t.Terminal = request.Target.Value
	}
	return t
}

// SendStatus sends a status as a short datagram (5.8.3.1).
func (r *Radio) SendStatus(request *station.Request) {
	if r.ready(request) {
		r.sendShort(addressedTo(&tsdu.Typed{Code: tsdu.UShortDatagram, Value: request.Status}, request), request, request.Succeed)
	}
}

// The network delivers what is sent to it in one of these ways.
const (
	asDatagram = iota
	asConnectedData
)

// Send sends the request's text or data to the network on a data connection
// (5.8.2.2), for delivery to the target.
func (r *Radio) Send(request *station.Request) {
	message := &tsdu.Typed{Code: tsdu.UDataMsgUp, Data: request.Data, Value: asConnectedData}
	if request.Text != "" {
		message.Data, message.Value = []byte(request.Text), asDatagram
	}
	r.ask(&procedure{
		application: dataApplication, first: &tsdu.UplinkRequest{Transfer: tsdu.Transfer{Mode: tsdu.UDPMessage}},
		guard: "T780", request: request, data: addressedTo(message, request),
	})
}

func (r *Radio) lacksDataTerminal(tsdu.TSDU) bool { return r.config.NoData }

func (r *Radio) respondForData(t tsdu.TSDU) {
	r.connection.send(r.result(tsdu.UAuthentication, t.(*tsdu.DataChallenge).Challenge))
	start(r.transaction, r.config.Parameters, "D502")
}

func (r *Radio) acceptData(t tsdu.TSDU) {
	r.connection.confirm(tsdu.UAck)
	result := authenticate(r.config.Key, t.(*tsdu.DownlinkRequest).Challenge.Random)
	r.connection.send(&tsdu.Typed{Code: tsdu.UDataDownAccept, Result: result})
	start(r.transaction, r.config.Parameters, "D502")
}

func (r *Radio) transferData(tsdu.TSDU) {
	if r.connection.confirm(tsdu.UAck); r.procedure != nil && r.procedure.data != nil {
		r.connection.send(r.procedure.data)
	}
	start(r.transaction, r.config.Parameters, "T784")
}

func (r *Radio) takeData(t tsdu.TSDU) {
	r.config.Observer.Note("data %x", t.(*tsdu.Opaque).Body)
	start(r.transaction, r.config.Parameters, "T784")
}

// awaitDatagram leaves a group for the datagram that has been notified (5.8.5.2).
func (r *Radio) awaitDatagram(tsdu.TSDU) {
	r.tuneToControl(nil)
	r.voice.Start("T564", r.config.Parameters["T564"])
}

// showMessage shows the user a datagram that is for them.
func (r *Radio) showMessage(to mac.Address, t tsdu.TSDU) {
	if r.trafficDisabled || to == mac.AllStations {
		return
	}
	switch t := t.(type) {
	case *tsdu.Datagram:
		if t.Code == tsdu.DDatagramNotify {
			r.voice.Start("T564", r.config.Parameters["T564"])
		} else if r.voice.Stop("T564"); describe.Text(t.Data) != "" {
			r.show(fmt.Sprintf("datagram %d: %q", t.Reference, t.Data))
		} else {
			r.show(fmt.Sprintf("datagram %d: %x", t.Reference, t.Data))
		}
	case *tsdu.Typed:
		if t.Code == tsdu.DExplicitShortData {
			r.show(fmt.Sprintf("status %d from %d", t.Value, t.Sender))
		}
	}
}

// show leaves out the repeats of what is sent several times.
func (r *Radio) show(text string) {
	const repeatsEnd = 2.5
	if text != r.lastShown.content || r.now-r.lastShown.time > repeatsEnd {
		r.config.Observer.Note("%s", text)
	}
	r.lastShown = shownMessage{text, r.now}
}

type shownMessage struct {
	content string
	time    float64
}
