package cli

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/testsignal"
)

const realTETRA = "tetra/tmo_mcc250_468m125_32k_iq.wav"

func TestWiresharkReadsTheCapture(t *testing.T) {
	tshark, err := exec.LookPath("tshark")
	if err != nil {
		corpus.Missing(t, "tshark")
	}
	capture := filepath.Join(t.TempDir(), "cell.pcap")
	result := runCLI(t, nil, "decode", corpus.Path(t, realTETRA), "--pcap", capture, "--recorded-at", "2026-03-01T12:00:00Z", "--json")
	if result.status != exitOK || strings.Contains(result.out, `"kind":"block"`) {
		t.Fatalf("%+v", result)
	}
	args := []string{"-n", "-r", capture, "-o", "ip.check_checksum:TRUE", "-T", "fields", "-E", "separator=,", "-E", "occurrence=f"}
	for _, field := range []string{
		"frame.time_epoch", "ip.checksum.status", "gsmtap.arfcn", "gsmtap.uplink", "tetra.mcc", "tetra.mnc", "tetra.main_carrier", "_ws.col.Info",
		"gsmtap.ts", "gsmtap.frame_nr", "tetra.timeslot_number", "tetra.frame_number", "tetra.multiple_frame_number",
	} {
		args = append(args, "-e", field)
	}
	seen := map[string]int{}
	for line := range strings.Lines(string(testsignal.Must(exec.Command(tshark, args...).Output()))) {
		f := strings.Split(strings.TrimSpace(line), ",")
		if second := testsignal.Must(strconv.ParseFloat(f[0], 64)) - 1772366400; second < 0 || second > 19 || f[1] != "1" || f[2] != "2725" || f[3] == "1" {
			t.Fatalf("time, checksum, carrier or direction: %s", line)
		}
		if seen[strings.TrimSpace(strings.Join(f[4:8], " "))]++; f[4] == "" {
			continue
		}
		frame, multiframe := testsignal.Must(strconv.Atoi(f[11])), testsignal.Must(strconv.Atoi(f[12]))
		if f[8] != f[10] || f[9] != fmt.Sprint(18*multiframe+frame) {
			t.Fatalf("the header's slot and frame are not the BSCH's: %s", line)
		}
	}
	// The least counts are those of other decoders.
	for what, least := range map[string]int{"250 13  BSCH": 438, "2725 BNCH": 1000, "D-TX-CEASED": 4, "D-RELEASE": 3, "D-TX-GRANTED": 1} {
		if seen[what] < least {
			t.Errorf("%q: %d, want %d or more: %v", what, seen[what], least, seen)
		}
	}
}

func TestLiveGSMTAPIsWhatTheCaptureHolds(t *testing.T) {
	listener := testsignal.Must(net.ListenPacket("udp", "127.0.0.1:0"))
	defer listener.Close()
	capture := filepath.Join(t.TempDir(), "cell.pcap")
	// So few packets fit in the socket's buffer.
	args := []string{"decode", corpus.Path(t, realTETRA), "--duration", "0.4", "--pcap", capture, "--gsmtap", listener.LocalAddr().String()}
	if result := runCLI(t, nil, args...); result.status != exitOK {
		t.Fatalf("%+v", result)
	}
	const fileHeader, lengthAt, recordHeader, ipAndUDP = 24, 8, 16, 28
	testsignal.Must(0, listener.SetReadDeadline(time.Now().Add(time.Minute)))
	packets, datagram := 0, make([]byte, 100)
	for rest := testsignal.Must(os.ReadFile(capture))[fileHeader:]; len(rest) > 0; packets++ {
		end := recordHeader + int(rest[lengthAt])
		n, _, err := listener.ReadFrom(datagram)
		if err != nil || !bytes.Equal(datagram[:n], rest[recordHeader+ipAndUDP:end]) {
			t.Fatalf("packet %d: %x, %v", packets, datagram[:n], err)
		}
		rest = rest[end:]
	}
	// The second run replaces the capture, and has nobody listening.
	listener.Close()
	if result := runCLI(t, nil, args...); packets < 20 || result.status != exitOK {
		t.Errorf("%d packets, %+v", packets, result)
	}
}

func TestOutputFlagsFailClearly(t *testing.T) {
	input, dir := saveGroupCall(t), t.TempDir()
	before := testsignal.Must(os.ReadFile(input))
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"--pcap", input}, exitFailure, "is not a capture of ours"},
		{[]string{"--db", input}, exitFailure, "not a database"},
		{[]string{"--db", dir}, exitFailure, "is a directory"},
		{[]string{"--record-vocoder", input}, exitFailure, "recording vocoder frames"},
		{[]string{"--pcap", filepath.Join(dir, "a.pcap")}, exitOK, "Wireshark reads only TETRA"},
		{[]string{"--pcap", filepath.Join(dir, "a.pcap"), "--protocol", "dmr"}, exitUsage, "--pcap is for TETRA"},
		{[]string{"--pcap", "-"}, exitUsage, "needs a file or a named pipe"},
		{[]string{"--gsmtap", ":4729"}, exitUsage, "want HOST or HOST:PORT"},
		{[]string{"--retention", "30d"}, exitUsage, "--retention needs --db"},
		{[]string{"--retention", "30"}, exitUsage, "with its unit"},
		{[]string{"--receiver", "my roof"}, exitUsage, "cannot name a receiver"},
		{[]string{"--nats", "ftp://", "--spool", dir}, exitUsage, "want a broker's URL"},
	} {
		if result := runCLI(t, nil, slices.Concat([]string{"decode", input}, c.args)...); result.status != c.status || !strings.Contains(result.log, c.want) {
			t.Errorf("%v: status %d: %s", c.args, result.status, result.log)
		}
	}
	if !bytes.Equal(before, testsignal.Must(os.ReadFile(input))) {
		t.Error("the recording was overwritten")
	}
}

func TestVocoderFramesAreSavedAndNotPrinted(t *testing.T) {
	const header, frameBytes, framesPerSuperframe = 4, 8, 18
	dir := t.TempDir()
	result := runCLI(t, nil, "decode", saveGroupCall(t), "--record-vocoder", dir, "--json", "--detail", "blocks")
	frames := (len(testsignal.Must(os.ReadFile(filepath.Join(dir, "call00001_from7_to1201.amb")))) - header) / frameBytes
	if frames != 3*framesPerSuperframe || strings.Contains(result.out, `"vocoder"`) {
		t.Errorf("%d frames, %s", frames, result.log)
	}
}
