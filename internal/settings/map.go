package settings

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

type entry struct {
	key, value *yaml.Node
	read       bool
}

// Map is a set of keys, which match in any letter case. A reader leaves its
// destination alone when the key is absent or wrong, and reports whether it set it.
type Map struct {
	document *Document
	line     int
	entries  []entry
	// places has the index of each entry, by its key in lower case.
	places map[string]int
	// asked is the keys that readers looked for, to offer in place of an unknown one.
	asked []string
}

func (d *Document) newMap(node *yaml.Node, what string) *Map {
	m := &Map{document: d, line: node.Line, places: map[string]int{}}
	d.maps = append(d.maps, m)
	if node = resolve(node); node.Kind == yaml.MappingNode {
		m.gather(node, 0)
	} else if !isNull(node) {
		d.fail(m.line, "%s must hold keys with values, as in `name: value`", what)
	}
	return m
}

// gather adds a mapping's entries, and after them those that it merges with <<.
func (m *Map) gather(node *yaml.Node, depth int) {
	const maxDepth, maxMerged, maxKeys = 4, 4, 4096
	var merged []*yaml.Node
	for pair := range slices.Chunk(node.Content, 2) {
		key, value := pair[0], resolve(pair[1])
		switch {
		case len(m.entries) == maxKeys:
			m.document.fail(key.Line, "more than %d keys in one place", maxKeys)
			return
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		case key.Tag == "!!merge":
			merged = append(merged, value)
		case m.find(key.Value) == nil:
			m.places[strings.ToLower(key.Value)] = len(m.entries)
			m.entries = append(m.entries, entry{key: key, value: value})
		case depth == 0:
			m.document.fail(key.Line, "%q is given twice", key.Value)
		}
	}
	for _, other := range merged {
		if other = resolve(other); other.Kind != yaml.MappingNode || depth == maxDepth || len(merged) > maxMerged {
			m.document.fail(node.Line, "<< takes up to %d sets of keys, nested up to %d deep", maxMerged, maxDepth)
			return
		}
		m.gather(other, depth+1)
	}
}

func (m *Map) find(key string) *entry {
	if i, ok := m.places[strings.ToLower(key)]; ok {
		return &m.entries[i]
	}
	return nil
}

// take returns a key's value, or nil, and marks it as read.
func (m *Map) take(key string) *yaml.Node {
	m.asked = append(m.asked, key)
	e := m.find(key)
	if e == nil {
		return nil
	}
	e.read = true
	return e.value
}

func (m *Map) rejectUnread() {
	for _, e := range m.entries {
		if !e.read && len(m.document.mistakes) < maxMistakes {
			known := slices.Compact(slices.Sorted(slices.Values(m.asked)))
			m.document.fail(e.key.Line, "unknown key %q: the keys here are %s", e.key.Value, strings.Join(known, ", "))
		}
	}
}

// Line returns the line on which the keys start.
func (m *Map) Line() int { return m.line }

// Has reports whether a key is given.
func (m *Map) Has(key string) bool { return m.find(key) != nil }

// Keys returns the keys that are given, in order.
func (m *Map) Keys() []string {
	keys := make([]string, len(m.entries))
	for i, e := range m.entries {
		keys[i] = e.key.Value
	}
	return keys
}

// Fail notes a mistake at the line of a key, or of the map if the key is not given.
func (m *Map) Fail(key, format string, args ...any) {
	line := m.line
	if e := m.find(key); e != nil {
		line = e.key.Line
	}
	m.document.fail(line, format, args...)
}

// Require notes a mistake for each key that is not given.
func (m *Map) Require(keys ...string) {
	for _, key := range keys {
		if !m.Has(key) {
			m.Fail(key, "%q is missing", key)
		}
	}
}

// Section returns the keys under a key: none if it is absent.
func (m *Map) Section(key string) *Map {
	if value := m.take(key); value != nil {
		return m.document.newMap(value, key)
	}
	return &Map{document: m.document, line: m.line}
}

// Sections returns the items of a list of maps.
func (m *Map) Sections(key string) []*Map {
	var sections []*Map
	for _, item := range m.items(key) {
		sections = append(sections, m.document.newMap(item, "each item of "+key))
	}
	return sections
}

// items returns a list's items. A lone value is a list of one.
func (m *Map) items(key string) []*yaml.Node {
	switch value := m.take(key); {
	case value == nil || isNull(value):
		return nil
	case value.Kind == yaml.SequenceNode:
		return value.Content
	default:
		return []*yaml.Node{value}
	}
}
