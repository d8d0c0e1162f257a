package lists

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"

	"github.com/trunkwave/trunkwave/l3"
)

// Talkgroup is what a list says of a group. Its JSON form is part of events.
type Talkgroup struct {
	Name        string `json:"name,omitempty"`
	Description string `json:"description,omitempty"`
	Tag         string `json:"tag,omitempty"`
	Category    string `json:"category,omitempty"`
	// Encrypted is set if the list says that all its calls are.
	Encrypted bool `json:"encrypted,omitempty"`
	// Blocked is set if the user does not want to hear it.
	Blocked bool `json:"blocked,omitempty"`
}

// Talkgroups is a list of groups. A nil list has none.
type Talkgroups struct {
	// Warnings are doubts that did not stop the reading.
	Warnings []string

	byID   map[int64]*Talkgroup
	ranges []talkgroupRange
}

type talkgroupRange struct {
	first, last int64
	group       *Talkgroup
}

// Len is the number of groups and ranges.
func (l *Talkgroups) Len() int { return len(l.byID) + len(l.ranges) }

// Find returns a group, or nil.
func (l *Talkgroups) Find(id int64) *Talkgroup {
	if l == nil {
		return nil
	}
	if group, ok := l.byID[id]; ok {
		return group
	}
	for _, r := range l.ranges {
		if id >= r.first && id <= r.last {
			return r.group
		}
	}
	return nil
}

// Target returns the group that a call or a message goes to, or nil.
func (l *Talkgroups) Target(e l3.Event) *Talkgroup {
	var target l3.Optional[int64]
	var isGroup bool
	switch e := e.(type) {
	case *l3.Call:
		target, isGroup = e.Target, e.Group
	case *l3.Message:
		target, isGroup = e.Target, e.Group
	}
	// Elsewhere a radio may have a group's number. MPT 1327 has one range of addresses
	// for both, and often does not say which it means.
	if !target.Known || !isGroup && e.Head().Protocol != "mpt1327" {
		return nil
	}
	return l.Find(target.Value)
}

// The names of columns, the most telling first.
var (
	idColumns   = []string{"decimal", "dec", "tgid", "talkgroupid", "groupid", "gssi", "id", "tg", "talkgroup", "number", "address", "group", "hex"}
	nameColumns = []string{"alphatag", "alpha", "nameofgroup", "groupname", "talkgroupname", "name", "alias", "label", "description"}
)

// talkgroupColumns says where each field is, or -1.
type talkgroupColumns struct {
	id, name, description, mode, tag, category, priority int
	isHex                                                bool
}

// ReadTalkgroups reads a list in the form of RadioReference, trunk-recorder or
// dsd-fme. The code page, which may be nil, is for a file that is not Unicode.
func ReadTalkgroups(path string, codePage encoding.Encoding) (*Talkgroups, error) {
	t, err := readTable(path, codePage)
	if err != nil {
		return nil, err
	}
	hasHeader := t.findHeader(idColumns, nameColumns)
	if len(t.rows) == 0 {
		return nil, fmt.Errorf("%s: it has no rows of a talkgroup's number and its name", path)
	}
	at := t.namedColumns()
	if !hasHeader {
		if at = t.guessColumns(); at.name < 0 {
			return nil, fmt.Errorf("%s: no column holds names: give it a header such as Decimal,Alpha Tag", path)
		}
	}
	l := &Talkgroups{byID: map[int64]*Talkgroup{}}
	repeated := false
	for _, r := range t.rows {
		first, last, ok := parseIDs(r.cell(at.id), at.isHex)
		if !ok {
			return nil, t.errorAt(r, "%q is not a talkgroup's number", r.cell(at.id))
		}
		group := at.read(r)
		if doubtful := slices.IndexFunc(r.cells, isBeyondASCII); t.guessed && doubtful >= 0 {
			t.guessed = false
			l.warn(t, r, "it is not Unicode, and as Windows-1252 this row has %q: if that is wrong, give --csv-encoding", r.cells[doubtful])
		}
		if earlier, ok := l.byID[first]; first != last {
			l.ranges = append(l.ranges, talkgroupRange{first, last, group})
		} else if !ok {
			l.byID[first] = group
		} else if *earlier != *group && !repeated {
			repeated = true
			l.warn(t, r, "talkgroup %d is listed again: where one is, its first row is used", first)
		}
	}
	return l, nil
}

func isBeyondASCII(text string) bool {
	return strings.ContainsFunc(text, func(c rune) bool { return c > unicode.MaxASCII })
}

func (l *Talkgroups) warn(t *table, r row, format string, args ...any) {
	l.Warnings = append(l.Warnings, t.errorAt(r, format, args...).Error())
}

func (t *table) namedColumns() talkgroupColumns {
	id := t.column(idColumns...)
	return talkgroupColumns{
		id: id, isHex: id == t.column("hex"), name: t.column(nameColumns...), description: t.column("description"),
		mode: t.column("mode"), tag: t.column("tag", "tags"), category: t.column("category"), priority: t.column("priority"),
	}
}

var modePattern = regexp.MustCompile(`^(?:[ABE]|[ADMT][Ee]?)?$`)

// guessColumns reads a list without a header. In every program's order the number
// comes first, and the name is the next column that is not its hexadecimal or a mode.
func (t *table) guessColumns() talkgroupColumns {
	at := talkgroupColumns{id: t.rows[0].firstFilled(), name: -1, description: -1, mode: -1, tag: -1, category: -1, priority: -1}
	var texts []int
	hasHex := false
	for column := at.id + 1; column < len(t.rows[0].cells); column++ {
		every := func(fits func(string) bool) bool {
			return !slices.ContainsFunc(t.rows, func(r row) bool { return !fits(r.cell(column)) })
		}
		switch id, _ := parseWhole(t.rows[0].cell(at.id)); {
		case column == at.id+1 && strings.EqualFold(strings.TrimLeft(t.rows[0].cell(column), "0x"), strconv.FormatInt(id, 16)):
			hasHex = true
		case at.mode < 0 && every(modePattern.MatchString):
			at.mode = column
		case !every(looksNumeric):
			texts = append(texts, column)
		}
	}
	fields := []*int{&at.name, &at.tag}
	if hasHex {
		fields = []*int{&at.name, &at.description, &at.tag, &at.category}
	}
	for i := range min(len(fields), len(texts)) {
		*fields[i] = texts[i]
	}
	return at
}

func (at talkgroupColumns) read(r row) *Talkgroup {
	// RadioReference's suffix e means only partly encrypted, so its case matters.
	mode := r.cell(at.mode)
	return &Talkgroup{
		Name: cmp.Or(r.cell(at.name), r.cell(at.description)), Description: r.cell(at.description),
		Tag: r.cell(at.tag), Category: r.cell(at.category),
		Encrypted: len(mode) <= 2 && strings.HasSuffix(mode, "E"),
		Blocked:   strings.EqualFold(mode, "B") || r.cell(at.priority) == "-1",
	}
}

// parseIDs reads a number, a range such as 1200-1299, or an MPT 1327 prefix/ident.
func parseIDs(cell string, isHex bool) (first, last int64, ok bool) {
	// MPT 1327 clause 5.2: a prefix has 7 bits, and an ident 13.
	const prefixes, idents = 1 << 7, 1 << 13
	if isHex {
		cell = "0x" + strings.TrimPrefix(strings.ToLower(cell), "0x")
	}
	split := strings.IndexAny(cell, "-/")
	if split < 0 {
		first, ok = parseWhole(cell)
		return first, first, ok
	}
	first, firstOK := parseWhole(strings.TrimSpace(cell[:split]))
	last, lastOK := parseWhole(strings.TrimSpace(cell[split+1:]))
	if cell[split] == '/' {
		return first*idents + last, first*idents + last, firstOK && lastOK && first < prefixes && last < idents
	}
	return first, last, firstOK && lastOK && first <= last
}
