package hw

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// readText reads metadata as UTF-8, whatever byte-order mark an editor gave it.
func readText(from io.Reader, most int) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(from, unicode.BOMOverride(transform.Nop)), int64(most)+1))
	if err == nil && len(text) > most {
		return nil, errLargeMetadata
	}
	return bytes.TrimRight(text, "\x00\x1a"), withoutPath(err)
}

func readTextFile(path string) ([]byte, error) {
	in, err := openInput(path)
	if err != nil {
		return nil, err
	}
	defer in.close()
	if in.storedSize > maxMetadataBytes {
		return nil, errLargeMetadata
	}
	return readText(in, maxMetadataBytes)
}

// parseJSON says where a mistake is, in the file's terms.
func parseJSON(text []byte, into any) error {
	if err := checkEntries(text); err != nil {
		return err
	}
	err := json.Unmarshal(text, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not valid JSON: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fmt.Errorf("it holds a JSON %s, not an object", mismatch.Value)
		}
		return fmt.Errorf("%s cannot be %s", mismatch.Field[strings.LastIndex(mismatch.Field, ".")+1:], mismatch.Value)
	}
	return err
}

// quantity is a number that is not negative. People also write it in quotes.
type quantity float64

func (q *quantity) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	value, err := strconv.ParseFloat(strings.Trim(string(text), `" `), 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) {
		return &json.UnmarshalTypeError{Value: fmt.Sprintf("%.40s", text), Type: reflect.TypeFor[quantity]()}
	}
	*q = quantity(value)
	return nil
}

// index is a whole quantity, kept exact.
type index int64

func (i *index) UnmarshalJSON(text []byte) error {
	var q quantity
	if err := q.UnmarshalJSON(text); err != nil {
		return err
	}
	if q > unbounded || float64(q) != math.Trunc(float64(q)) {
		return &json.UnmarshalTypeError{Value: string(text), Type: reflect.TypeFor[index]()}
	}
	*i = index(q)
	if exact, err := strconv.ParseInt(string(text), 10, 64); err == nil {
		*i = index(exact)
	}
	return nil
}

// parseTime reads RFC 3339 and its common relatives. A time without a zone is UTC.
func (d *description) parseTime(key, text string) time.Time {
	normal := strings.Replace(strings.ToUpper(strings.TrimSpace(text)), " ", "T", 1)
	for _, zone := range []string{"Z07:00", "Z0700", "-07:00Z", ""} {
		if t, err := time.Parse("2006-01-02T15:04:05"+zone, normal); err == nil && isPlausible(t) {
			return t.UTC()
		}
	}
	if text != "" && len(d.warnings) == 0 {
		d.warnf("%s %q is ignored: write it as 2025-12-31T23:59:00Z", key, text)
	}
	return time.Time{}
}
