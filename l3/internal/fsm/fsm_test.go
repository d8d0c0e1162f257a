package fsm

import (
	"fmt"
	"strings"
	"testing"
)

// caller asks up to three times, and gives up at a deadline in any case.
type caller struct {
	machine *Machine[*caller, int]
	tries   int
	log     []string
}

func (c *caller) note(what string) { c.log = append(c.log, fmt.Sprint(what, "@", c.machine.Now())) }

var calling = Table[*caller, int]{Name: "call", Initial: "idle", Rows: []Row[*caller, int]{
	{From: In("idle"), On: "dial", To: "asking", Do: func(c *caller, deadline int) {
		c.machine.Fire("retry", 0)
		c.machine.Start("deadline", float64(deadline))
		c.note("dialled")
	}},
	{From: In("asking"), On: "retry", If: func(c *caller, _ int) bool { return c.tries < 3 }, Do: func(c *caller, _ int) {
		c.tries++
		c.machine.StartInState("retry", 2)
		c.note("asked")
	}},
	{From: In("asking"), On: "retry", To: "idle", Do: func(c *caller, _ int) { c.note("gave up") }},
	{From: In("asking"), On: "answer", To: "talking"},
	{On: "deadline", To: "idle", Do: func(c *caller, _ int) { c.note("deadline") }},
}}

func dial(deadline int) *caller {
	c := &caller{}
	c.machine = calling.New(c, nil, 1)
	c.machine.Fire("dial", deadline)
	return c
}

func TestTimersFireInOrderAtTheirOwnTimes(t *testing.T) {
	c := dial(9)
	c.machine.Advance(100)
	if got := strings.Join(c.log, ", "); got != "dialled@1, asked@1, asked@3, asked@5, gave up@7, deadline@10" {
		t.Error(got)
	}
}

func TestOnlyBoundTimersStopWithTheirState(t *testing.T) {
	c := dial(9)
	if !c.machine.Fire("answer", 0) || c.machine.Running("retry") || !c.machine.Running("deadline") {
		t.Errorf("in %s with the timers %v", c.machine.State(), c.machine.timers)
	}
	if c.machine.Fire("answer", 0) {
		t.Error("a row was taken from the wrong state")
	}
	c.machine.Stop("deadline")
	if c.machine.Advance(100); !c.machine.In("talking") {
		t.Errorf("a stopped timer led to %s", c.machine.State())
	}
}
