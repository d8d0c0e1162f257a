package pdu

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"strconv"
)

// UnmarshalJSON reads an object and keeps the order of its fields. JSON does not tell a
// whole real number from an integer, so it comes back as one.
func (fs *Fields) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	object, err := parseField(decoder, "")
	if err == nil && object.kind != kindGroup {
		err = errors.New("fields must be a JSON object")
	}
	*fs = object.members
	return err
}

func parseField(decoder *json.Decoder, name string) (Field, error) {
	token, err := decoder.Token()
	switch value := token.(type) {
	case bool:
		return BoolField(name, value), nil
	case string:
		return TextField(name, value), nil
	case json.Number:
		return parseNumber(name, value)
	case json.Delim:
		members, err := parseMembers(decoder, value == '{')
		if value == '{' {
			return GroupField(name, members...), err
		}
		return ListField(name, members...), err
	}
	return RealField(name, math.NaN()), err
}

func parseNumber(name string, number json.Number) (Field, error) {
	if value, err := number.Int64(); err == nil && number != "-0" {
		return IntField(name, value), nil
	}
	if value, err := strconv.ParseUint(string(number), 10, 64); err == nil {
		return IntField(name, value), nil
	}
	value, err := number.Float64()
	return RealField(name, value), err
}

func parseMembers(decoder *json.Decoder, named bool) (members Fields, err error) {
	for decoder.More() {
		var key json.Token
		if named {
			if key, err = decoder.Token(); err != nil {
				return nil, err
			}
		}
		name, _ := key.(string)
		member, err := parseField(decoder, name)
		if err != nil {
			return nil, err
		}
		members = append(members, member)
	}
	_, err = decoder.Token() // the closing bracket
	return members, err
}
