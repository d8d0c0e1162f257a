package mpt1327

import (
	"errors"
	"fmt"
	"strings"
)

// systemWide are the codes that call all radios (MPT 1343 clause 8.2.10).
var systemWide = map[string]Order{
	"1981": {Priority: true}, "1982": {To: Destination{Emergency: true}},
	"1983": {Priority: true, Data: true}, "1984": {To: Destination{Emergency: true}, Data: true}, "1987": {},
}

// Order reads a string with the call modifiers and control codes of MPT 1343
// clause 8.2.8, such as *8*234# for a priority call. Spaces, hyphens and a closing #
// are ignored.
func (d Dialler) Order(text string) (Order, error) {
	o, err := d.order(compact(text))
	if err != nil {
		return Order{}, fmt.Errorf("dialling %q: %w", text, err)
	}
	return o, nil
}

func (d Dialler) order(keys string) (o Order, err error) {
	switch keys {
	case "#":
		return Order{Kind: OrderAnswer}, nil
	case "*#":
		return Order{Kind: OrderHangUp}, nil
	}
	keys = strings.TrimSuffix(keys, "#")
	if keys == "" || keys[0] != '*' && keys[0] != '#' || strings.HasPrefix(keys, "**") {
		o.To, err = d.dial(keys)
		return o, err
	}
	// An abbreviated number brings its own stars.
	codes, abbreviated, found := strings.Cut(keys[1:], "**")
	fields := strings.Split(codes, "*")
	if found {
		fields = append(fields, "**"+abbreviated)
	}
	switch code, cancel := fields[0], keys[0] == '#'; {
	case strings.HasPrefix(code, "4"):
		return d.controlOrder(code, cancel, fields[1:])
	case strings.HasPrefix(code, "0") && len(fields) == 2:
		return d.statusOrder(code[1:], cancel, fields[1])
	case cancel:
		return o, errNoMeaning
	case code == "2" && len(fields) == 3:
		return d.dataOrder(fields[1], fields[2])
	case code == "1985" && len(fields) == 2:
		return d.dataOrder(fields[1], "")
	}
	return d.callOrder(fields)
}

var errNoNumber = errors.New("a number must follow the code, after a *")

func (d Dialler) callOrder(fields []string) (o Order, err error) {
	last := len(fields) - 1
	if all, ok := systemWide[fields[0]]; ok && last == 0 {
		all.To.Address, all.To.Group = Address(ALLI), true
		return all, nil
	}
	if last == 0 {
		return o, errNoNumber
	}
	o.To, err = d.dial(fields[last])
	for _, code := range fields[:last] {
		switch code {
		case "1", "11":
			o.Broadcast = code == "11"
		case "31":
			o.Data = true
		case "8":
			o.Priority = true
		case "9":
			o.To.Emergency = true
		default:
			return o, fmt.Errorf("*%s is not a call modifier", code)
		}
	}
	return o, err
}

// statusOrder reads *0, *0nn and #0 (MPT 1343 clause 8.2.8.2.1).
func (d Dialler) statusOrder(value string, cancel bool, number string) (o Order, err error) {
	o = Order{Kind: OrderStatus, Status: uint8(lastStatus * bit(cancel))}
	if value != "" {
		if cancel || !allDigits(value) || len(value) > 2 || value[0] == '0' || decimal(value) >= lastStatus {
			return o, fmt.Errorf("a status is from 1 to %d", lastStatus-1)
		}
		o.Status = uint8(decimal(value))
	}
	o.To, err = d.dial(number)
	return o, err
}

// dataOrder sends digits from the keypad, to all radios if there is no number.
func (d Dialler) dataOrder(text, number string) (o Order, err error) {
	o = Order{Kind: OrderShortData, To: Destination{Address: Address(ALLI), Group: true}}
	if o.ShortData, err = NewText(BCD, text); err == nil && number != "" {
		o.To, err = d.dial(number)
	}
	return o, err
}

// controlOrder reads the codes that start with 4 (MPT 1343 clause 8.2.8.3).
func (d Dialler) controlOrder(code string, cancel bool, numbers []string) (Order, error) {
	o := Order{Kind: OrderDivert, Cancel: cancel}
	if len(code) == 3 && code != "481" && code != "482" && (code[2] == '1' || code[2] == '2') {
		o.Calls, code = Calls(code[2]-'0'), code[:2]
	}
	var parties []Destination
	for _, number := range numbers {
		to, err := d.dial(number)
		if err != nil {
			return o, err
		}
		parties = append(parties, to)
	}
	wanted := 0
	switch {
	case code == "41":
		wanted = bit(!cancel)
	case code == "44":
		wanted = 1 + bit(!cancel)
	case code == "45" && cancel:
		o.To.Address = Address(DIVERTI)
	case code == "48":
		o.Kind = OrderCallBack
	case code == "49":
		o.Kind = OrderDoNotDisturb
	default:
		return o, errNoMeaning
	}
	if len(parties) != wanted {
		return o, fmt.Errorf("the code takes %d numbers, not %d", wanted, len(parties))
	}
	if code == "44" {
		if o.ThirdParty = parties[0].Address; !o.ThirdParty.Ident().IsUser() {
			return o, errors.New("only the calls of a unit or group can be diverted")
		}
	}
	if wanted > 0 && !cancel {
		o.To = parties[wanted-1]
	}
	return o, nil
}
