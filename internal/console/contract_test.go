package console

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http/httptest"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/internal/promise"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
	"github.com/trunkwave/trunkwave/mac/pdu"
)

var placeholder = regexp.MustCompile(`\{\w+\}`)

// ownForms are the types that write their own JSON.
var ownForms = map[reflect.Type]string{
	reflect.TypeFor[time.Time](): "time", reflect.TypeFor[pdu.Fields](): "object", reflect.TypeFor[event](): "event",
	reflect.TypeFor[[]byte](): "base64",
}

// fieldsOf goes by a type and not by an answer, which leaves out what is unknown.
func fieldsOf(path string, t reflect.Type) (lines []string) {
	switch {
	case ownForms[t] != "":
		return []string{path + " " + ownForms[t]}
	case t.Kind() == reflect.Pointer:
		return fieldsOf(path, t.Elem())
	case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		return fieldsOf(path+"[]", t.Elem())
	case strings.HasPrefix(t.Name(), "Optional["):
		return fieldsOf(path, t.Field(0).Type)
	case t.Kind() != reflect.Struct:
		zero := testsignal.Must(json.Marshal(reflect.Zero(t).Interface()))
		return []string{path + " " + map[string]string{`0`: "number", `""`: "string", `false`: "boolean"}[string(zero)]}
	}
	for field := range t.Fields() {
		switch name, _, _ := strings.Cut(field.Tag.Get("json"), ","); {
		case field.Anonymous && name == "":
			lines = append(lines, fieldsOf(path, field.Type)...)
		case field.IsExported() && name != "-":
			lines = append(lines, fieldsOf(path+"."+name, field.Type)...)
		}
	}
	return lines
}

// contract has a line for each route, field, column and metric.
func contract(t *testing.T) (lines []string) {
	c := sampleConsole(t)
	api := c.api()
	for _, route := range slices.Sorted(maps.Keys(api)) {
		lines = append(lines, "GET "+apiRoot+route)
		if answer, isJSON := api[route].(endpoint); isJSON {
			request := httptest.NewRequest("GET", "/", nil)
			for _, name := range []string{"input", "carrier", "call"} {
				request.SetPathValue(name, "1")
			}
			lines = append(lines, fieldsOf(route+" ", reflect.TypeOf(testsignal.Must(answer(request))))...)
		}
	}
	csv := httptest.NewRecorder()
	c.serveCSV(csv, httptest.NewRequest("GET", "/", nil))
	header, _, _ := strings.Cut(csv.Body.String(), "\n")
	for i, column := range strings.Split(header, ",") {
		lines = append(lines, fmt.Sprintf("calls.csv column %d %s", i+1, column))
	}
	return append(lines, metricNames(c)...)
}

// metricNames first gives each metric something to show.
func metricNames(c *Console) (lines []string) {
	in := c.currentInputs()[0]
	_, view := fullBand(1)
	view.Carriers[0].Blocks = 1
	in.Show(&graph.View{Carriers: view.Carriers})
	for _, e := range []l3.Event{&l3.Call{Phase: l3.Start}, &l3.Registration{}, &l3.Message{}, &l3.Warning{}} {
		_ = in.Handle(e)
	}
	for _, family := range testsignal.Must(c.metrics.registry.Gather()) {
		if line := "metric " + family.GetName(); strings.HasPrefix(family.GetName(), "trunkwave_") {
			for _, label := range family.GetMetric()[0].GetLabel() {
				line += " " + label.GetName()
			}
			lines = append(lines, line)
		}
	}
	return lines
}

func TestTheAPIKeepsItsRoutesAndFields(t *testing.T) {
	promise.Check(t, "testdata/api.txt", contract(t))
}
