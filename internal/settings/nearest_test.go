package settings

import "testing"

func TestNearest(t *testing.T) {
	choices := []string{"amp", "bias-tee", "center", "db", "gain", "rate", "talkgroups"}
	for word, want := range map[string]string{
		"centre": "center", "--center": "center", "Bias_Tee": "bias-tee", "gian": "gain", "talk": "talkgroups", "sample-rate": "rate",
		"": "", "x": "", "antenna": "",
	} {
		if got := Nearest(word, choices); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}
