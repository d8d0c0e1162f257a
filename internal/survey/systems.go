package survey

import (
	"cmp"
	"math"
	"slices"

	"github.com/trunkwave/trunkwave/mac/pdu"
)

// System is the carriers that share an identity and fit in the radio's band at once.
type System struct {
	Protocol  string     `json:"protocol"`
	Variant   string     `json:"variant,omitempty"`
	ID        pdu.Fields `json:"id"`
	Encrypted bool       `json:"encrypted"`
	// Carriers ascend, and CenterHz is where to tune to receive them all.
	Carriers []Carrier `json:"carriers"`
	CenterHz float64   `json:"center_hz"`

	announced []float64
}

// Carrier is one that was heard.
type Carrier struct {
	FreqHz int64   `json:"freq_hz"`
	SNR    float64 `json:"snr_db"`
}

// Systems returns what has been found, by frequency, corrected for the radio's error.
func (s *Survey) Systems() (systems []System) {
	slices.SortFunc(s.sightings, func(x, y sighting) int { return cmp.Compare(x.hz, y.hz) })
	correction := 1 + s.PPM()*1e-6
	for _, seen := range s.sightings {
		hz := seen.hz * correction
		if hz < s.fromHz-overlapHz || hz > s.toHz+overlapHz {
			continue
		}
		i := slices.IndexFunc(systems, func(known System) bool {
			return known.Protocol == seen.Protocol && namesASite(known.ID) && known.ID.Equal(seen.system.ID) &&
				hz-float64(known.Carriers[0].FreqHz) < s.spanHz
		})
		if i < 0 {
			i, systems = len(systems), append(systems, System{Protocol: seen.Protocol, ID: seen.system.ID})
		}
		system := &systems[i]
		system.Variant = cmp.Or(system.Variant, seen.system.Variant)
		system.Encrypted = system.Encrypted || seen.system.Encrypted
		system.Carriers = append(system.Carriers, Carrier{int64(math.Round(hz)), seen.SNR.Value})
		for _, channel := range seen.system.Channels {
			system.announced = append(system.announced, float64(channel.FreqHz))
		}
	}
	for i := range systems {
		systems[i].CenterHz = systems[i].centre(s.spanHz)
	}
	return systems
}

// namesASite is false for the short codes that unrelated neighbours often share.
func namesASite(id pdu.Fields) bool {
	return slices.ContainsFunc(id, func(f pdu.Field) bool {
		return !slices.Contains([]string{"colour_code", "ran", "area", "scrambling"}, f.Name)
	})
}

// centre covers the carriers and as many announced channels as fit, and keeps the
// receiver's DC spike off them all.
func (s *System) centre(spanHz float64) float64 {
	const gridHz, clearHz, tries = 25e3, 20e3, 5
	var covered []float64
	for _, c := range s.Carriers {
		covered = append(covered, float64(c.FreqHz))
	}
	for _, hz := range s.announced {
		if max(hz, slices.Max(covered))-min(hz, slices.Min(covered)) < spanHz {
			covered = append(covered, hz)
		}
	}
	middle := gridHz * math.Round((slices.Min(covered)+slices.Max(covered))/2/gridHz)
	for try := range tries {
		centre := middle + float64(try)*gridHz
		if !slices.ContainsFunc(covered, func(hz float64) bool { return math.Abs(hz-centre) < clearHz }) {
			return centre
		}
	}
	return middle
}
