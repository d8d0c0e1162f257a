package cli

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/internal/radiotest"
)

const shippedCapture = "../../testdata/dmr_site_460M_24k.cu8"

func writeConfig(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "c.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// configured returns the arguments and flags that a command would run with.
func configured(t *testing.T, path string, typed ...string) string {
	t.Helper()
	command, rest, err := Commands().Find(typed)
	if err == nil {
		err = command.ParseFlags(rest)
	}
	if err != nil {
		t.Fatal(err)
	}
	words, err := (&configOptions{path: path}).apply(command, command.Flags().Args())
	if err != nil {
		t.Fatal(err)
	}
	var flags []string
	command.Flags().Visit(func(flag *pflag.Flag) { flags = append(flags, flag.Name+"="+flag.Value.String()) })
	slices.Sort(flags)
	return strings.Join(slices.Concat(words, flags), " ")
}

func TestConfigOfVersion1KeepsItsMeaning(t *testing.T) {
	t.Setenv(tokenVariable, "")
	home, _ := os.UserHomeDir()
	const shared = "http-host=[radio.example,scanner.example] "
	for command, want := range map[string]string{
		"decode": "rtlsdr:roof,center=460M,bias-tee rtlsdr:shed,center=165M amp=false db=history.db duration=90 gain=32.8 " + shared +
			"http=:8080 json=true listen=audio mpt-fleet=[245-3100-49] nats=nats://roof:secret@localhost:4222 nxdn-seed=228 ppm=-1.5 " +
			"protocol=[dmr,nxdn] rate=2.4M retention=720h0m0s talkgroups=" + asTyped("~/county.csv", nil) + " tetra-cell=262:1001:5",
		"serve": "db=history.db " + shared + "http=8081 nats=nats://roof:secret@localhost:4222 retention=720h0m0s",
		"scan":  "hackrf from=450M to=470M",
		"synth": "output=site.wav protocol=tetra seed=7",
		"demo":  "",
	} {
		if got := configured(t, "testdata/config_v1.yaml", command); got != want {
			t.Errorf("%s:\n got %s\nwant %s", command, got, want)
		}
	}
	if got := asTyped("~/county.csv", nil); home != "" && got != filepath.Join(home, "county.csv") {
		t.Errorf("~ became %s", got)
	}
	if got := os.Getenv(tokenVariable); got != "0123456789abcdef" {
		t.Errorf("the token is %q", got)
	}
}

func TestCommandLineAndEnvironmentWinOverConfig(t *testing.T) {
	t.Setenv(tokenVariable, "from-the-environment")
	path := writeConfig(t, "decode: {input: [a, b], protocol: [dmr, nxdn], json: true, rate: 48k, http-token: from-the-config-file}")
	got := configured(t, path, "decode", "c", "--protocol", "tetra", "--json=false")
	if got != "c json=false protocol=[tetra] rate=48k" || os.Getenv(tokenVariable) != "from-the-environment" {
		t.Errorf("got %s with the token %s", got, os.Getenv(tokenVariable))
	}
}

func TestConfigAloneRunsACommand(t *testing.T) {
	path := writeConfig(t, "decode:\n  input: "+shippedCapture+"\n  json: on\n")
	got, want := runCLI(t, nil, "decode", "--config", path), runCLI(t, nil, "decode", shippedCapture, "--json")
	if got != want || len(got.events(t, "call")) == 0 {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := runCLI(t, nil, "simulate", "--config", path); got.status != exitUsage || !strings.Contains(got.log, "has no section for simulate") {
		t.Errorf("got %v", got)
	}
}

func TestConfigMistakesAreNamedByLine(t *testing.T) {
	t.Setenv(tokenVariable, "")
	const start = "decode:\n  input: " + shippedCapture + "\n"
	for text, want := range map[string]string{
		start + "  centre: 460M":                `c.yaml:3: decode has no option "centre": did you mean center?`,
		start + "  --bias_tee: true":            "did you mean bias-tee?",
		start + "  antenna: 1":                  "see trunkwave decode --help",
		start + "  config: other.yaml":          "c.yaml:3: --config counts only on the command line",
		start + "  center: 460,1M":              `c.yaml:3: center is "460,1M": want a positive number`,
		start + "  center: [1M, 2M]":            "c.yaml:3: center takes one value",
		start + "  db:":                         "c.yaml:3: db takes one value",
		start + "  nxdn-seed: 1.5":              `c.yaml:3: nxdn-seed is "1.5": want a whole number`,
		start + "  json: maybe":                 "c.yaml:3: json is \"maybe\", and must be true or false",
		start + "  json: true\n  json: false":   `c.yaml:4: "json" is given twice`,
		start + "\tjson: true":                  "c.yaml:3: not valid YAML",
		start + "center: 460M":                  "c.yaml:3: center must be indented under its command: bench, decode,",
		start + "srve: {}":                      `c.yaml:3: unknown command "srve": did you mean serve?`,
		start + "serve:\n  input: x":            `c.yaml:4: serve has no option "input"`,
		start + "version: 2":                    "c.yaml:3: version 2 needs a later release",
		start + "  detail: pdu":                 "c.yaml:3)",
		start + "  protocol: [dmr, p25]":        "c.yaml:3)",
		start + "  retention: 1d":               "c.yaml:3)",
		start + "  http: 0\n  http-token: hush": "c.yaml:4)",
		"decode: {json: true}":                  "decode needs an input",
		"# nothing":                             "the file is empty",
		strings.Repeat("#\n", maxConfigBytes):   "larger than",
	} {
		got := runCLI(t, nil, "decode", "--config", writeConfig(t, text))
		if got.status != exitUsage || !strings.Contains(got.log, want) || strings.Contains(got.log, "hush") {
			t.Errorf("%.200q: want %q, got %v", text, want, got)
		}
	}
}

func TestTokenThatAllCanReadIsWarnedOf(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such modes")
	}
	path := writeConfig(t, "serve: {http-token: 0123456789abcdef}")
	for mode, want := range map[os.FileMode]bool{0o640: false, 0o644: true} {
		t.Setenv(tokenVariable, "")
		if err := os.Chmod(path, mode); err != nil {
			t.Fatal(err)
		}
		if got := runCLI(t, nil, "serve", "--config", path); strings.Contains(got.log, "every user can read") != want {
			t.Errorf("%v: %v", mode, got)
		}
	}
}

func TestConfigCannotPutASignalOnAir(t *testing.T) {
	board := radiotest.HackRF(t, radiotest.Cues{})
	const start = "synth:\n  protocol: dmr\n  seconds: 0.1\n  output: hackrf\n"
	for text, typed := range map[string]string{
		start + "  center: 433.5M":           "--licensed-or-cabled",
		start + "  licensed-or-cabled: true": "--center=433.5M",
	} {
		got := runCLI(t, nil, "synth", "--config", writeConfig(t, text), typed)
		if got.status != exitUsage || !strings.Contains(got.log, "on the command line") || len(board.Calls()) > 0 {
			t.Errorf("%q: %v after %q", text, got, board.Calls())
		}
	}
}
