package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// CallTimers limit the length of calls (table 7.70). Each is a token of tables A.2
// to A.5: 0 leaves the limit to the radio, and all ones is no limit.
type CallTimers struct {
	Emergency, Packet, RadioToRadio, Line int
}

// timerRange is a run of tokens that stand for evenly spaced times.
type timerRange struct{ firstToken, firstSeconds, stepSeconds int }

var (
	// Table A.2.
	emergencyTimer = []timerRange{{1, 1, 1}, {11, 15, 5}, {21, 75, 15}, {29, 210, 30}, {41, 600, 60}, {52, 1500, 300}}
	// Table A.3.
	packetTimer = []timerRange{{1, 1, 1}, {6, 10, 5}, {11, 45, 15}, {13, 90, 30}, {21, 360, 60}, {26, 900, 300}}
	// Tables A.4 and A.5.
	voiceTimer = []timerRange{{1, 1, 1}, {60, 60, 5}, {108, 300, 30}, {139, 1260, 60}}
)

func (t *CallTimers) layoutFirst(c *pdu.Codec) {
	layoutTimer(c, "emergency_timer", 9, &t.Emergency, emergencyTimer)
	layoutTimer(c, "packet_timer", 5, &t.Packet, packetTimer)
}

func (t *CallTimers) layoutSecond(c *pdu.Codec) {
	layoutTimer(c, "ms_ms_timer", 12, &t.RadioToRadio, voiceTimer)
	layoutTimer(c, "ms_line_timer", 12, &t.Line, voiceTimer)
}

func layoutTimer(c *pdu.Codec, name string, width int, token *int, scale []timerRange) {
	pdu.Uint(c, name, width, token)
	if !c.Describing() {
		return
	}
	switch *token {
	case 0:
		c.Note(pdu.TextField(name+"_name", "internal"))
	case 1<<width - 1:
		c.Note(pdu.TextField(name+"_name", "infinite"))
	default:
		c.Note(pdu.IntField(name+"_s", timerSeconds(*token, scale)))
	}
}

func timerSeconds(token int, scale []timerRange) int {
	seconds := 0
	for _, run := range scale {
		if token >= run.firstToken {
			seconds = run.firstSeconds + (token-run.firstToken)*run.stepSeconds
		}
	}
	return seconds
}
