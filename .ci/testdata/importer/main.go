// Importer prints the calls in a recording. check-install builds it as a module of its own.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/trunkwave/trunkwave/graph"
	"github.com/trunkwave/trunkwave/hw"
	"github.com/trunkwave/trunkwave/l3"
)

func main() {
	if err := printCalls(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func printCalls(path string) error {
	recording, err := hw.Open(path, hw.Options{})
	if err != nil {
		return err
	}
	defer recording.Close()
	return graph.Decode(context.Background(), recording, graph.Config{}, func(e l3.Event) error {
		if call, ok := e.(*l3.Call); ok && call.Phase == l3.Start {
			fmt.Println(call.Protocol, call.Source.Value, "calls", call.Target.Value)
		}
		return nil
	})
}
