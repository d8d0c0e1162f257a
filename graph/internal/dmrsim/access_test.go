package dmrsim_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/simtest"
	"github.com/trunkwave/trunkwave/l3/station"
)

const sendStatus = "3 alice status to: bob, status: 5"

func TestControlChannelAcquisition(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			channels: 2, radios: keys{"alice": "hunt: [2]"},
			want:  lines{"alice state acquisition Hunting -> Confirmed", "alice>hill C_RAND", "alice result on ok"},
			check: apart("alice action on", "alice note on channel 1", 1, 2.5), // twice round the short list first
		},
		"another network": {
			radios: keys{"alice": "net: 2, timers: {Trand_TC: 2}", "bob": "model: tiny"}, actions: lines{"1 alice call group: 9"},
			want: lines{"alice result on failed: no service", "alice result call failed: no service"}, counts: counts{"alice>hill": 0, "bob>hill": 0},
		},
		"another category": {site: "categories: B", radios: keys{"bob": "category: B"}, want: lines{"bob result on ok"}, counts: counts{"alice>hill": 0}},
		"a strong site comes first": {
			dale: "site: 2", radios: keys{"alice": "hunt: [1, 7], hears: {hill: -100, dale: -70}", "bob": "hears: {hill: -100}", "carol": "hears: {hill: -112}"},
			want: lines{"alice>dale C_RAND", "bob result on ok"}, counts: counts{"alice>hill": 0, "carol>hill": 0},
		},
		"T_Nosig": {
			seconds: 10, dale: "site: 2", actions: lines{"3 alice move hears: {dale: -70}"},
			want:  lines{"alice>dale C_RAND | register=true", "dale>alice C_ACKD | Reg_Accepted"},
			check: apart("alice action move", "alice state acquisition Confirmed -> Hunting on T_Nosig", 1.9, 2.1),
		},
		"a weak signal in the same area": {
			seconds: 8, dale: "site: 2", radios: keys{"alice": "dmrla: 3"}, actions: lines{"3 alice move hears: {hill: -120, dale: -70}"},
			want: lines{"alice note on channel 7"}, counts: counts{"alice>dale": 0},
		},
		"C_MOVE": {
			channels: 2, actions: lines{"3 hill move_control channel: 2", "3 bob lose pdu: C_MOVE, count: 2", "4 alice status to: bob, status: 5"},
			want: lines{"hill> C_MOVE | channel=2", "alice note on channel 2", "alice result status ok"},
		},
		"a failed control channel": {
			seconds: 11, channels: 2, actions: lines{"3 hill fail channel: 1", "9 alice status to: bob, status: 5"},
			want: lines{"alice note on channel 2", "alice result status ok"},
		},
	})
}

func TestAnnouncements(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			dale: "site: 2", actions: lines{"3 hill announce time: 2030-05-17T14:30:09+05:45"},
			want: lines{
				"hill> C_BCAST | CallTimer_Parms | ms_ms_timer_s=180", "hill> C_BCAST | Chan_Freq | uplink_hz=450000000 downlink_hz=460000000",
				"hill> C_BCAST | Adjacent_Site | channel=7", "hill> C_BCAST | Local_Time | utc_offset=18 | day_of_week=6 | utc_offset_quarters=1",
				"alice note the time is 14:30:09",
			},
		},
		"vote now": {
			dale: "site: 2", actions: lines{"2.9 alice move hears: {hill: -80, dale: -70}", "2.9 bob move hears: {hill: -80, dale: -77}", "3 hill vote_now for: dale"},
			want:   lines{"hill> C_BCAST | Vote_Now", "hill> C_ALOHA | mask=24", "dale>alice C_ACKD | Reg_Accepted", "bob state acquisition Voting -> Confirmed on VOTE_BLK"},
			counts: counts{"bob>dale": 0, "hill> C_ALOHA | mask=24": 10},
		},
		"a channel for the short hunt": {
			seconds: 8, channels: 2, actions: lines{"2 hill announce add: 2, withdraw: 1", "3 hill fail channel: 1"},
			want:  lines{"hill> C_BCAST | Ann_WD_TSCC | withdraw_2=true"},
			check: apart("alice state acquisition Confirmed -> Hunting", "alice note on channel 2", 0, 0.4),
		},
	})
}

func TestRandomAccess(t *testing.T) {
	run(t, map[string]exchange{
		"sequence": {
			actions: lines{sendStatus, "3 carol status to: dave, status: 6", "3 hill lose pdu: C_RAND, count: 2"},
			want:    lines{"alice action status", "alice>hill C_RAND", "alice state access Awaiting response -> Choosing a slot", "alice>hill C_RAND", "alice result status ok"},
			counts:  counts{"carol result status ok": 1},
			// NRand_Wait is 8 frames, and the backoff up to 11 more.
			check: apart("alice>hill C_RAND | status=5", "alice>hill C_RAND | status=5", 0.59, 1.3),
		},
		"NRand_NR": {
			seconds: 8, site: "nrand_wait: 2", actions: lines{"2.9 hill lose pdu: C_RAND, count: 99", sendStatus},
			want: lines{"alice result status failed: no response", "alice state acquisition Confirmed -> Hunting"}, counts: counts{"alice>hill C_RAND | status=5": 6},
		},
		"NRand_NE": {
			seconds: 12, site: "nrand_wait: 2", actions: lines{"2.9 hill lose pdu: C_RAND, count: 99", "3 alice call group: 9, emergency: true"},
			want: lines{"alice result call failed: no response"}, counts: counts{"alice>hill C_RAND | emergency=true": 10},
		},
		"mask and Trand_TC": {
			site: "timers: {Trand_TC: 2}", actions: lines{"2.5 hill restrict mask: 1, to: 2", sendStatus, "3 bob status to: carol, status: 6"},
			want: lines{"hill> C_ALOHA | mask=1", "bob result status ok", "alice result status failed: no access"}, counts: counts{"alice>hill C_RAND | status=5": 0},
		},
		"service function": {
			seconds: 7, actions: lines{"2.5 hill restrict services: no_payload", "3 carol call to: dave", sendStatus, "5 hill restrict services: all"},
			want: lines{"alice result status ok", "hill action restrict", "carol>hill C_RAND | individual voice", "carol result call ok"},
		},
		"an emergency passes all but mask 24": {
			seconds: 7, actions: lines{"2.5 hill restrict to: dave", "3 alice call group: 9, emergency: true", "4 hill restrict mask: 23, to: dave, services: registration"},
			want: lines{"alice action call", "hill action restrict", "alice>hill C_RAND | emergency=true", "alice result call ok"},
		},
		"withdrawn slots": {
			actions: lines{"3 alice text to: bob, text: " + strings.Repeat("x", 40), "3.2 carol status to: dave, status: 1"},
			want:    lines{"alice result text ok"}, counts: counts{"alice>hill UDT": 1, "carol result status ok": 1},
			check: func(t *testing.T, r *simtest.Run) {
				found := r.Want("hill>alice C_AHOY | SDMI", "alice>hill UDT", "carol>hill C_RAND")
				if math.Abs(found[1].T-found[0].T-0.06) > 1e-4 || found[2].T-found[1].T < 0.29 {
					t.Errorf("the ahoy is at %g, its five bursts from %g, and the next request at %g", found[0].T, found[1].T, found[2].T)
				}
			},
		},
	})
}

func TestFiftyRadiosOnALossyChannel(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a minute of signal")
	}
	t.Parallel()
	text := "seconds: 75\nimpairments: {block_loss: 0.1}\nsites: [{name: hill, protocol: dmr, channels: [{freq: 460M}, {freq: 460.025M}, {freq: 460.05M}]}]\nradios:\n"
	actions := "actions:\n"
	for i := range 50 {
		text += fmt.Sprintf("- {name: r%d, id: %d, groups: [%d]}\n", i, 100+i, 1+i/5)
		// Each calls once, five at a time.
		target := fmt.Sprintf("to: r%d", (i+7)%50)
		if i%3 == 0 {
			target = fmt.Sprint("group: ", 1+i/5)
		}
		actions += fmt.Sprintf("- {at: %d, radio: r%d, do: call, %s, seconds: 1}\n", 25+3*(i%10), i, target)
	}
	r := simtest.Simulate(t, text, actions)
	r.WantAllSucceed()
	longest := map[string]float64{}
	for _, o := range r.Outcomes {
		if o.Result == station.Succeeded {
			longest[o.Do] = max(longest[o.Do], o.Seconds)
		}
	}
	if t.Logf("%d actions; the longest waits: %v", len(r.Outcomes), longest); len(r.Outcomes) != 100 {
		t.Error("want 100 actions")
	}
}
