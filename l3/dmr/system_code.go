package dmr

import "github.com/trunkwave/trunkwave/mac/pdu"

// SiteCode is the upper 14 bits of the system identity code: MODEL, NET and SITE
// (6.3.2.2.1.1). Events call it sys.
type SiteCode uint16

// Table 6.5, by model.
var (
	modelNames    = []string{"tiny", "small", "large", "huge"}
	modelSiteBits = [4]int{3, 5, 8, 10}
)

// Model is 0 to 3 for a tiny, small, large or huge network.
func (s SiteCode) Model() int { return int(s >> 12 & 3) }

// Net is the number of the network as sent, from 0.
func (s SiteCode) Net() int { return int(s&0xFFF) >> modelSiteBits[s.Model()] }

// Site is the number of the site as sent, from 0.
func (s SiteCode) Site() int { return int(s) & (1<<modelSiteBits[s.Model()] - 1) }

func (s SiteCode) fields() pdu.Fields {
	return pdu.Fields{
		pdu.IntField("sys", s), pdu.TextField("model", modelNames[s.Model()]),
		pdu.IntField("net", s.Net()), pdu.IntField("site", s.Site()),
	}
}

func (s *SiteCode) layout(c *pdu.Codec) {
	pdu.Uint(c, "", 14, s)
	if c.Describing() {
		c.Note(s.fields()...)
	}
}

// Access is how radios may use a control channel, as C_ALOHA and C_BCAST state it.
type Access struct {
	// Register is set when radios must register (7.2.4).
	Register bool
	// Backoff is a code of table 7.39.
	Backoff uint8
	System  SiteCode
	// Categories is PAR: 1 admits category A, 2 category B, 3 both (6.3.2.2.1.4).
	Categories uint8
}

var (
	categoryNames = []string{1: "A", 2: "B", 3: "AB"}
	backoffFrames = [16]int{0, 1, 2, 3, 4, 5, 8, 11, 15, 20, 26, 33, 41, 50, 70, 100} // table 7.39
)

func (a *Access) layoutAccess(c *pdu.Codec) {
	c.Bool("reg", &a.Register)
	layoutBackoff(c, &a.Backoff)
	a.System.layout(c)
	named(c, "par", 2, &a.Categories, categoryNames)
}

func layoutBackoff(c *pdu.Codec, backoff *uint8) {
	pdu.Uint(c, "backoff", 4, backoff)
	c.Note(pdu.IntField("backoff_frames", backoffFrames[*backoff&15]))
}
