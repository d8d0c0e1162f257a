package graph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

func ExampleDecode() {
	recording, err := hw.Open("../testdata/dmr_site_460M_24k.cu8", hw.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer recording.Close()
	err = graph.Decode(context.Background(), recording, graph.Config{}, func(e l3.Event) error {
		if call, ok := e.(*l3.Call); ok && call.Phase == l3.Start {
			fmt.Println(call.Protocol, call.Source.Value, "calls", call.Target.Value)
		}
		return nil
	})
	if err != nil {
		log.Print(err)
	}
	// Output: dmr 1001 calls 9
}

func ExampleScenario_Transmit() {
	scenario, err := graph.ReadScenario("../testdata/dmr_site.yaml")
	if err != nil {
		log.Fatal(err)
	}
	band, err := scenario.Transmit(l3.Calls, nil)
	if err != nil {
		log.Fatal(err)
	}
	err = graph.Decode(context.Background(), band, graph.Config{}, func(e l3.Event) error {
		if message, ok := e.(*l3.Message); ok {
			fmt.Println(message.Text)
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: On my way
}
