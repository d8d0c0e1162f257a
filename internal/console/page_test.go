package console

import (
	"errors"
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/trunkwave/trunkwave/internal/speech"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

func checkMixedBandPage(t *testing.T, f *fixture) {
	b := openTab(t, f.server.URL)
	b.seeDrawing(".spectrum")
	b.see(".inspector h2", "459.8375 MHz")
	b.seeDrawing(".plots canvas")
	b.await("[...document.querySelectorAll('.pdus summary')].some((e) => e.textContent.includes('C_ALOHA') && !e.click())")
	b.see(".pdus [open] .hex", "CSBK")
	b.see(".pdu-log button", "Resume")

	// TETRA is 87.5 kHz below the centre of 400 kHz.
	var x, y float64
	place := b.evaluate("((r) => `${r.x + r.width * (0.5 - 87.5 / 400)} ${r.bottom - 20}`)(document.querySelector('.spectrum').getBoundingClientRect())")
	if _, err := fmt.Sscan(place, &x, &y); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.MouseClickXY(x, y))
	b.see(".plots figcaption", "Constellation")
	b.press(kb.ArrowRight)
	b.see(".inspector .badge", "NXDN")

	b.press("2")
	b.see(".lane", "Group 2059")
	b.click("[data-value=tetra]")
	b.count(".records tbody tr", 1)
	b.see(".records td", "Group 101")
	b.search("nobody")
	b.see(".empty", "Nothing matches")

	b.do(chromedp.EmulateViewport(360, 740))
	for _, view := range []struct{ name, selector, text string }{
		{"band", ".carriers td", "460.1000 MHz"}, {"calls", ".records td", "1001"}, {"systems", ".site td", "459.8625 MHz"},
		{"radios", ".records td", "2001"}, {"registrations", ".records td", "registered"}, {"health", ".records td", "roof"},
	} {
		b.evaluate("location.hash = '#/" + view.name + "'")
		b.see(view.selector, view.text)
		if width := b.evaluate("document.documentElement.scrollWidth <= innerWidth"); width != "true" {
			t.Errorf("the view %s is wider than a phone", view.name)
		}
	}
}

func TestThePageFromEmptyToFull(t *testing.T) {
	f := newFixture(t, Access{Token: testToken})
	b := openTab(t, f.server.URL)
	b.see(".sign-in", "needs its token")
	b.press("wrong" + kb.Enter)
	b.see(".sign-in", "That is not the token")
	b.evaluate("document.querySelector('input').select()")
	b.press(testToken + kb.Enter)

	b.see(".empty", "No calls yet")
	for key, text := range map[string]string{"3": "No systems yet", "4": "No radios yet", "5": "No messages yet", "6": "No warnings"} {
		b.press(key)
		b.see(".empty", text)
	}
	b.press("6")
	f.failure.Store(new(errors.New("the disk is full")))
	b.see(".failures", "the disk is full")
	b.see(".state", "Failing")
	b.press("1")
	b.see(".empty", "No band to show")

	info, view := fullBand(200)
	in := f.AddInput("full", "", info)
	b.see(".empty", "Listening for carriers")
	in.Show(view)
	b.count(".carriers tbody tr", 200)
	b.evaluate("document.querySelector('.carriers [tabindex=\"0\"]').focus()")
	b.press(kb.ArrowDown + kb.ArrowDown)
	b.see(".carriers [aria-current] :focus", "458.7750 MHz")
	b.search("460.1")
	b.count(".carriers tbody tr", 8)
	_, view = fullBand(0)
	in.Show(view)
	b.see(".inspector .tag", "gone")
}

func TestThePageKeepsTextAsTextAndPlaysCalls(t *testing.T) {
	const markup = `<img src=x onerror="document.title='run'">`
	f := newFixture(t, Access{Hosts: []string{"proxy.example"}})
	call := voiceCall("mpt1327", 1, 7, 100)
	for _, e := range call {
		e.(*l3.Call).Alias = markup
	}
	on := l3.Header{Protocol: "mpt1327", Carrier: 1}
	f.keep(recordSecond(t, call), &l3.System{Header: on, ID: pdu.Fields{pdu.TextField("name", markup)}}, &l3.Message{Header: on, Text: markup}, call[0], call[1])

	b := openTab(t, f.server.URL)
	b.see(".records td", markup)
	if hash := b.evaluate("location.hash"); hash != "#/calls" {
		t.Errorf("the address still ends in %s", hash)
	}
	b.click(".play")
	b.await("document.querySelector('audio').duration === 1")
	for key, selector := range map[string]string{"3": ".site dd", "4": ".records .main", "5": ".records .prose"} {
		b.press(key)
		b.see(selector, markup)
		b.count("main img, footer img", 0)
	}
}

// recordSecond writes a second of speech for a call, and returns its file.
func recordSecond(t *testing.T, call []l3.Event) string {
	t.Helper()
	recorder, err := speech.NewRecorder(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer recorder.Close()
	for _, e := range []l3.Event{call[0], &l3.Speech{Call: 1, Rate: 8000, Samples: make([]int16, 8000)}} {
		if err := recorder.Handle(e); err != nil {
			t.Fatal(err)
		}
	}
	return recorder.Path(1)
}
