package nxdn

import (
	"math"

	"github.com/trunkwave/trunkwave/l3"
	mac "github.com/trunkwave/trunkwave/mac/nxdn"
	"github.com/trunkwave/trunkwave/mac/pdu"
	"github.com/trunkwave/trunkwave/phy/fec"
)

// superframeFrames is the length of a superframe of voice (TS 1-F clause 11.1).
const superframeFrames = 4

var silence = []fec.Bits{fec.Bits(nil).AppendUint(mac.Silence, mac.SpeechBits)}

// talkspurt makes the frames of voice that follow a VCALL.
type talkspurt struct {
	call *CallControl
	// speech is vocoder frames without error correction, which play in a loop.
	speech     []fec.Bits
	key        mac.ScramblerKey
	sent, last int
	// simultaneous is the messages that wait to steal half a frame (TS 1-F clause 12.1).
	simultaneous []pdu.PDU
}

func newTalkspurt(call *CallControl, seconds float64, speech []fec.Bits, key mac.ScramblerKey) *talkspurt {
	if len(speech) == 0 {
		speech = silence
	}
	return &talkspurt{call: call, speech: speech, key: key, last: int(math.Round(seconds / frameSeconds))}
}

func (t *talkspurt) over() bool { return t.sent >= t.last && len(t.simultaneous) == 0 }

func (t *talkspurt) next() Frame {
	const perFrame = 4
	position := t.sent % superframeFrames
	f := Frame{format: mac.Voice, Info: l3.Some(voiceInfo(t.call, position+1))}
	for i := range perFrame {
		bits := append(fec.Bits(nil), t.speech[(t.sent*perFrame+i)%len(t.speech)]...)
		// The scrambler starts anew with each superframe (TS 1-F clause 16.4.2).
		t.key.Apply(bits, (position*perFrame+i)*mac.SpeechBits)
		f.speech[i/2] = mac.EncodeSpeech(f.speech[i/2], bits)
	}
	if len(t.simultaneous) > 0 {
		f.format, f.Message, f.speech[0] = mac.FirstStolen, pop(&t.simultaneous), nil
	}
	t.sent++
	return f
}

// voiceInfo is the SCCH at a position in a call's superframe, without its repeaters.
func voiceInfo(call *CallControl, position int) Info {
	switch position {
	case 1:
		info := Info{Kind: CallOptions, Encryption: call.Encryption}
		if call.Emergency {
			info.Option = emergencyOption
		}
		return info
	case 3:
		return Info{Kind: Talker, ID: call.Source}
	}
	return Info{Second: position == 2, ID: call.Destination, ToUnit: !call.isGroup()}
}
