package pdu

import (
	"encoding/json"
	"math"
	"testing"
)

func awkwardFields() Fields {
	return Fields{
		TextField("text", "a \"b\"\n\x1b\xff"), TextField("word", "Grüße"), TextField("empty", ""), BoolField("flag", true),
		RealField("real", -0.25), RealField("nan", math.NaN()), ListField("none"), GroupField("group", ListField("list", IntField("", 1), IntField("", -2))),
	}
}

func TestFieldsStayValidJSONAndOneLine(t *testing.T) {
	const wantJSON = `{"text":"a \"b\"\n\u001b\ufffd","word":"Grüße","empty":"","flag":true,"real":-0.25,"nan":null,"none":[],"group":{"list":[1,-2]}}`
	if got, err := json.Marshal(awkwardFields()); err != nil || string(got) != wantJSON {
		t.Errorf("got %s: %v", got, err)
	}
	const wantText = `text="a \"b\"\n\x1b\xff" word=Grüße empty="" flag=true real=-0.25 nan=null none=[] group={list=[1 -2]}`
	if got := awkwardFields().String(); got != wantText {
		t.Errorf("got %s", got)
	}
}

func TestEqualComparesNamesKindsAndMembers(t *testing.T) {
	if !awkwardFields().Equal(awkwardFields()) {
		t.Error("fields differ from themselves")
	}
	distinct := []Field{
		IntField("a", 1), IntField("b", 1), IntField("a", 2), BoolField("a", true), RealField("a", 1), TextField("a", "1"),
		GroupField("a", IntField("x", 1)), GroupField("a", IntField("x", 2)), ListField("a", IntField("x", 1)),
	}
	for i, a := range distinct {
		for j, b := range distinct {
			if (Fields{a}).Equal(Fields{b}) != (i == j) {
				t.Errorf("%s against %s", Fields{a}, Fields{b})
			}
		}
	}
}

func TestGetFindsTheFirstOfAName(t *testing.T) {
	fields := Fields{IntField("a", 1), IntField("a", 2)}
	first, found := fields.Get("a")
	if _, absent := fields.Get("b"); !found || absent || first.Int() != 1 {
		t.Errorf("got %v, %v and %v", first, found, absent)
	}
}
