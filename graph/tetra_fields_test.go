package graph

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/dsp"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/l3"
	l3tetra "github.com/trunkwave/trunkwave/l3/tetra"
	"github.com/trunkwave/trunkwave/mac/pdu"
	mac "github.com/trunkwave/trunkwave/mac/tetra"
	phy "github.com/trunkwave/trunkwave/phy/tetra"
)

// The calls are read from pytetra's lists and the MAC addresses of the same PDUs.
var tetraRecordings = []struct {
	stem, extension string
	options         hw.Options
	calls           []string
}{
	{"tetra/tmo_mcc250_468m125_32k_iq", ".wav", hw.Options{}, []string{
		"0>1020529 timer expired", "1005372>1020540 end of input", "1009199>1020528 end of input",
		"1005996>1020531 end of input"}},
	{"tetra/tmo_testnet_mcc1_422m0125", ".bits", hw.Options{Format: hw.BitBytes}, []string{
		"101>8388609 network requested", "100>8388609 network requested"}},
}

func TestTETRALayer3OfRealCells(t *testing.T) {
	for _, recording := range tetraRecordings {
		t.Run(recording.stem, func(t *testing.T) {
			var calls []string
			tracker := l3.NewTracker(nil, func(e l3.Event) {
				if c, ok := e.(*l3.Call); ok && c.Phase == l3.End {
					calls = append(calls, fmt.Sprintf("%d>%d %s", c.Source.Value, c.Target.Value, c.Cause))
				}
			})
			joiner := l3tetra.NewJoiner()
			monitor := l3tetra.NewMonitor(l3.Reporter{Emit: func(e l3.Event) { joiner.Join(e, tracker.Handle) }})
			var ours []layer3Reading
			var now float64
			readTETRAMessages(t, corpus.Path(t, recording.stem+recording.extension), recording.options, func(m *mac.Message) {
				if now = m.Time; m.LLC != nil && len(m.SDU) > 0 {
					ours = append(ours, readAndReencode(t, m))
				}
				monitor.Handle(m)
			})
			tracker.Close(now)
			if !slices.Equal(calls, recording.calls) {
				t.Errorf("calls: %q, want %q", calls, recording.calls)
			}

			// We decode more than pytetra, so its PDUs are to be among ours, in order.
			total := len(ours)
			lines := strings.Split(strings.TrimSpace(string(corpus.Read(t, recording.stem+".pytetra_l3.txt"))), "\n")
			for i, line := range lines {
				theirs := pytetraReading(t, line)
				at := slices.IndexFunc(ours, theirs.equal)
				if at < 0 {
					t.Fatalf("line %d is %v\nand our next is %v", i+1, theirs, ours[:min(1, len(ours))])
				}
				ours = ours[at+1:]
			}
			t.Logf("%d PDUs re-encoded, %d compared", total, len(lines))
		})
	}
}

func readTETRAMessages(t *testing.T, path string, options hw.Options, handle func(*mac.Message)) {
	source, err := hw.Open(path, options)
	if err != nil {
		t.Fatal(err)
	}
	defer source.Close()
	var samples []complex64
	for chunk := make([]complex64, 1<<16); !errors.Is(err, io.EOF); {
		var n int
		if n, err = source.Read(chunk); err != nil && !errors.Is(err, io.EOF) {
			t.Fatal(err)
		}
		samples = append(samples, chunk[:n]...)
	}
	receiver := mac.NewReceiver(mac.Handler{Message: handle})
	framer := phy.NewFramer(receiver.Burst)
	if source.Info().Signal == hw.Bits {
		bits := make([]uint8, len(samples))
		for i, sample := range samples {
			bits[i] = uint8(real(sample))
		}
		framer.Bits(bits)
	} else {
		resampler, err := dsp.NewResampler[complex64](source.Info().Rate, phy.Rate, 13000, 16000)
		if err != nil {
			t.Fatal(err)
		}
		framer.IQ(resampler.Flush(resampler.Process(nil, samples)))
	}
	framer.Flush()
	receiver.Flush()
}

// layer3Reading is a PDU's name and each field's values in order, as numbers.
type layer3Reading struct {
	name   string
	values map[string][]int64
}

func (r layer3Reading) equal(other layer3Reading) bool {
	return r.name == other.name && maps.EqualFunc(r.values, other.values, slices.Equal)
}

var notLetters = regexp.MustCompile(`[^A-Z]`)

func newLayer3Reading(name string) layer3Reading {
	return layer3Reading{notLetters.ReplaceAllString(strings.ToUpper(name), ""), map[string][]int64{}}
}

func readAndReencode(t *testing.T, m *mac.Message) layer3Reading {
	p, err := l3tetra.Parse(m.Link, m.SDU)
	if err != nil {
		t.Fatalf("at %.3f s: %v", m.Time, err)
	}
	if bits, err := pdu.Encode(p); err != nil || !slices.Equal(bits, m.SDU) {
		t.Errorf("%s %s encodes to %s (%v)", p.Name(), m.SDU.Hex(), bits.Hex(), err)
	}
	reading := newLayer3Reading(p.Name())
	reading.add(pdu.Describe(p))
	return reading
}

func (r layer3Reading) add(fields pdu.Fields) {
	for _, field := range fields {
		switch {
		case field.Members() != nil:
			r.add(field.Members())
		case field.Text() == "": // text is derived from the numbers
			r.values[field.Name] = append(r.values[field.Name], field.Int())
		}
	}
}

// pytetraFields gives our name for each of pytetra's elements. Where it shows a
// compound element as one number, the parts follow as NAME:WIDTH. It has no name
// where we show nothing.
var pytetraFields = map[string]string{
	"PduType": "", "Reserved": "", "NumberOfNeighbourCells": "",

	"CallIdentifier": "call_identifier", "CallOwnership": "call_ownership", "CallPriority": "call_priority",
	"CallTimeout": "call_timeout", "CallTimeoutSetUpPhase": "call_timeout_setup_phase",
	"CallingPartySsi": "calling_party_ssi", "CallingPartyTypeIdentifier": "calling_party_type",
	"CircuitModeType": "circuit_mode_type", "CommunicationType": "communication_type",
	"DisconnectCause": "disconnect_cause", "EncryptionControl": "encryption_control",
	"EncryptionFlag": "encryption_flag", "HookMethodSelection": "hook_signalling",
	"NotificationIndicator": "notification_indicator", "SimplexDuplexSelection": "duplex",
	"TransmissionGrant": "transmission_grant", "TransmissionRequestPermission": "transmission_request_forbidden",
	"TransmittingPartySsi": "transmitting_party_ssi", "TransmittingPartyTypeIdentifier": "transmitting_party_type",
	// Table 14.35 shows pytetra wrong: in a speech call these bits are the speech service.
	"SlotsPerFrame": "speech_service",

	"ClassOfUsage": "class_of_usage", "DefaultGroupAttachementLifetime": "default_group_attachment_lifetime",
	"GroupIdentityAcceptReject": "rejected", "GroupIdentityAddressType": "address_type",
	"GroupIdentityAttachDetachTypeIdentifier": "detach", "GroupIdentityAttachmentLifetime": "attachment_lifetime",
	"Gssi": "gssi", "La": "la", "LaTimer": "la_timer", "LocationUpdateAcceptType": "location_update_accept_type",
	"SubscriberClass": "subscriber_class",

	"CellIdentifier": "cell_identifier", "CellReselectionTypesSupported": "reselection_types_supported",
	"CellServiceLevel": "cell_load", "MainCarrierNumber": "main_carrier",
	"MinimumRxAccessLevel": "minimum_rx_access_level", "NeighbourCellSynchronized": "synchronized",
	"CellReselectParameters":     "slow_threshold_above_fast:4 fast_threshold:4 slow_hysteresis:4 fast_hysteresis:4",
	"MainCarrierNumberExtension": "frequency_band:4 offset:2 duplex_spacing:3 reverse_operation:1",
	"TetraNetworkTime":           "utc_time:24 local_offset_negative:1 local_offset:6 year:6 :11",
}

// pytetraWords gives the standard's code for each value that pytetra names.
var pytetraWords = map[string]int64{
	"unknown": 0, "TCH/S": 0, "clear": 0, "accept": 0, "GSSI": 0, "attach": 0, "disabled": 0, "simplex": 0,
	"granted": 0, "allowed": 0, "Roaming location updating": 0, "SSI": 1, "point-to-multipoint": 1,
	"ITSI attach": 3, "granted to another user": 3,
}

var pytetraElement = regexp.MustCompile(`(\w+)\((?:(\d+)|'([^']*)')\)`)

func pytetraReading(t *testing.T, line string) layer3Reading {
	_, body, _ := strings.Cut(line, ": ")
	name, _, _ := strings.Cut(body, "(")
	reading := newLayer3Reading(name)
	for _, element := range pytetraElement.FindAllStringSubmatch(body, -1) {
		ours, known := pytetraFields[element[1]]
		value, named := pytetraWords[element[3]]
		if number, err := strconv.ParseInt(element[2], 10, 64); err == nil {
			value, named = number, true
		}
		if !known || ours != "" && !named {
			t.Fatal("no translation for", element[0])
		}
		for _, part := range slices.Backward(strings.Fields(ours)) {
			field, digits, _ := strings.Cut(part, ":")
			low := value
			if width, err := strconv.Atoi(digits); err == nil {
				low, value = value&(1<<width-1), value>>width
			}
			if field != "" {
				reading.values[field] = append(reading.values[field], low)
			}
		}
	}
	return reading
}
