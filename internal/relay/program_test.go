package relay

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/history"
)

// process is a run of the real program.
type process struct {
	*exec.Cmd
	out, log logbook
}

func startProcess(t *testing.T, program string, args ...string) *process {
	p := &process{Cmd: exec.Command(program, args...)}
	p.Stdout, p.Stderr, p.Env = &p.out, &p.log, append(os.Environ(), "TRUNKWAVE_TOKEN=")
	must(0, p.Start())
	t.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.Wait()
}

func (p *process) succeed(t *testing.T) *process {
	t.Helper()
	if err := p.Wait(); err != nil {
		t.Fatalf("%v: %v: %s", p.Args, err, &p.log)
	}
	return p
}

// ask returns an answer of the process's console.
func ask[T any](t *testing.T, p *process, route string) (answer T) {
	t.Helper()
	p.log.await(t, "the console is at ")
	response := must(http.Get(regexp.MustCompile(`http://\S+`).FindString(p.log.String()) + "api/v1/" + route))
	defer response.Body.Close()
	must(0, json.NewDecoder(response.Body).Decode(&answer))
	return answer
}

func TestTheProgramMergesReceiversThroughKills(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program")
	}
	t.Parallel()
	broker, dir := startServer(t, "-js"), t.TempDir()
	program, site, db := filepath.Join(dir, "trunkwave.exe"), filepath.Join(dir, "site.wav"), filepath.Join(dir, "all.db")
	startProcess(t, "go", "build", "-o", program, "../../cmd/trunkwave").succeed(t)
	startProcess(t, program, "synth", "--protocol", "dmr", "--seconds", "30", "-o", site).succeed(t)
	serve := func() *process {
		return startProcess(t, program, "serve", "--db", db, "--nats", broker.url(), "--http", "0")
	}
	decode := func(name string, more ...string) *process {
		return startProcess(t, program, append([]string{"decode", site, "--json", "--recorded-at", "2026-03-01T12:00:00Z",
			"--nats", broker.url(), "--receiver", name, "--spool", dir}, more...)...)
	}

	// All three are killed in the middle of north's first run.
	hub, north := serve(), decode("north", "--realtime")
	await(t, "a call", func() bool { return ask[history.Counts](t, hub, "counts").Calls > 0 })
	broker.kill()
	north.kill()
	await(t, "the hub to show its failure", func() bool { return len(ask[struct{ Failures []string }](t, hub, "status").Failures) == 1 })
	hub.kill()
	decode("south").succeed(t).log.await(t, "entries left for this receiver's next run")
	broker.start(t)
	hub = serve()
	printed := decode("north").succeed(t).out.String()
	// This run hears nothing, so all that the hub gets of south comes from its spool.
	brief := decode("south", "--duration", "0.01").succeed(t).out.String()

	whole := int64(strings.Count(printed, "\n"))
	await(t, "both receivers' events", func() bool {
		r := ask[history.Page[history.Receiver]](t, hub, "receivers").Items
		return len(r) == 2 && r[1].Events == whole+int64(strings.Count(brief, "\n")) && r[0].Events > whole && r[0].LostEvents+r[1].LostEvents == 0
	})
	await(t, "the end of the call that the killed run left open", func() bool { return ask[history.Counts](t, hub, "counts").OpenCalls == 0 })
	// One machine with no broker is the reference.
	alone := filepath.Join(dir, "alone.db")
	startProcess(t, program, "decode", site, "--recorded-at", "2026-03-01T12:00:00Z", "--db", alone).succeed(t)
	reference := must(history.OpenReadOnly(alone))
	defer reference.Close()
	want, got := must(reference.Calls(t.Context(), history.Filter{})).Items, ask[history.Page[history.Call]](t, hub, "calls").Items
	if len(want) < 3 || !slices.EqualFunc(got, want, func(x, y history.Call) bool {
		return x.Time.Equal(y.Time) && x.Duration == y.Duration && x.Source == y.Source && x.Target == y.Target && fmt.Sprint(x.Receivers) == "[north south]"
	}) {
		t.Errorf("got the calls\n%+v\nand one machine has\n%+v", got, want)
	}
	if got, want := ask[history.Counts](t, hub, "counts"), must(reference.Counts(t.Context())); got != want {
		t.Errorf("the hub has %+v, and one machine %+v", got, want)
	}
}
