package mpt1327

import (
	"reflect"
	"testing"
)

// Most strings are the examples of MPT 1343 clause 8.2.8.
func TestDialledOrders(t *testing.T) {
	d := Dialler{Units: Number{200, 2500, 500}, Groups: Number{200, 4000, 950}}
	unit234, unit432, group923 := Destination{Address: 1034}, Destination{Address: 1232}, Destination{Address: 4023, Group: true}
	for text, want := range map[string]Order{
		"234#":            {To: unit234},
		"*8 *234#":        {To: unit234, Priority: true},
		"*31 **12#":       {To: Destination{Address: 8132}, Data: true},
		"*1 *923#":        {To: group923},
		"*9 *11 *923#":    {To: Destination{Address: 4023, Group: true, Emergency: true}, Broadcast: true},
		"*1983#":          {To: Destination{Address: Address(ALLI), Group: true}, Priority: true, Data: true},
		"*0 *234#":        {Kind: OrderStatus, To: unit234},
		"*015 *234#":      {Kind: OrderStatus, To: unit234, Status: 15},
		"#0 *234#":        {Kind: OrderStatus, To: unit234, Status: 31},
		"*2 *42 *234#":    {Kind: OrderShortData, To: unit234, ShortData: must(NewText(BCD, "42"))},
		"*41 *234#":       {Kind: OrderDivert, To: unit234},
		"*411 *3456#":     {Kind: OrderDivert, To: extension(0, 2456), Calls: SpeechCalls},
		"#412#":           {Kind: OrderDivert, Cancel: true, Calls: DataCalls},
		"*442 *234 *432#": {Kind: OrderDivert, To: unit432, ThirdParty: 1034, Calls: DataCalls},
		"#441 *234#":      {Kind: OrderDivert, Cancel: true, ThirdParty: 1034, Calls: SpeechCalls},
		"#45#":            {Kind: OrderDivert, Cancel: true, To: Destination{Address: Address(DIVERTI)}},
		"*48#":            {Kind: OrderCallBack},
		"#491#":           {Kind: OrderDoNotDisturb, Cancel: true, Calls: SpeechCalls},
		"#":               {Kind: OrderAnswer},
		"*#":              {Kind: OrderHangUp},
	} {
		if got, err := d.Order(text); err != nil || !reflect.DeepEqual(got, want) || got.Check(1001) != nil {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
	for text, words := range map[string]string{
		"*8#": "a number must follow", "*7*234#": "not a call modifier", "*031*234#": "from 1 to 30", "*41#": "takes 1 numbers",
		"*44*234#": "takes 2 numbers", "*44*3456*234#": "only the calls of a unit", "#8*234#": "no meaning", "*45#": "no meaning", "*": "must follow", "##": "no meaning",
	} {
		_, err := d.Order(text)
		wantError(t, err, words)
	}
}
