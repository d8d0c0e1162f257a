// Package lists reads the lists that users keep in CSV files, as spreadsheets and
// other programs save them.
package lists

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/width"
)

// The limits of a list. maxLines is the rows of a spreadsheet.
const maxBytes, maxLines, maxCells = 64 << 20, 1 << 20, 1 << 24

type row struct {
	line  int
	cells []string
}

// cell is empty for a column that the row lacks, or for column -1.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) firstFilled() int {
	return slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
}

func (r row) hasNumber() bool { return slices.ContainsFunc(r.cells, looksNumeric) }

// formulaError is what a spreadsheet saves in place of a value that it cannot work out.
var formulaError = regexp.MustCompile(`^#(?:[A-Z/0]+[!?]|N/A|#+)$`)

func (r row) isComment() bool {
	first := r.cell(r.firstFilled())
	return strings.HasPrefix(first, "#") && !formulaError.MatchString(first) || strings.HasPrefix(first, "//")
}

// table is the rows of a file that are not blank.
type table struct {
	path      string
	rows      []row
	separator rune
	// header is the names of the columns, simplified, if they were recognised.
	header []string
	// guessed is set when the code page is a guess.
	guessed bool
}

func (t *table) errorAt(r row, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", t.path, r.line, fmt.Errorf(format, args...))
}

func readTable(path string, codePage encoding.Encoding) (*table, error) {
	t := &table{path: path}
	data, err := readFile(path)
	var text string
	if err == nil {
		text, t.guessed, err = decodeText(data, codePage)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	t.separator = chooseSeparator(text)
	if lines := strings.Count(text, "\n"); lines > maxLines || lines+strings.Count(text, string(t.separator)) > maxCells {
		return nil, fmt.Errorf("%s: a list may have up to %d lines and %d cells", path, maxLines, maxCells)
	}
	if t.rows, err = splitRows(text, t.separator, false); errors.Is(err, csv.ErrBareQuote) {
		// A quote inside a cell is harmless, unless one that opens a cell swallows rows.
		lenient, _ := splitRows(text, t.separator, true)
		if len(lenient) == len(splitLines(text, t.separator)) {
			t.rows, err = lenient, nil
		}
	}
	if bad, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, t.errorAt(row{line: bad.StartLine}, "a quotation mark is not closed, or is in the wrong place")
	}
	return t, err
}

func splitRows(text string, separator rune, lenient bool) (rows []row, err error) {
	// Spaces round a quoted cell, or Excel's = before it, would make its quotes part of it.
	s := regexp.QuoteMeta(string(separator))
	text = regexp.MustCompile(`(?m)(^|`+s+`) *=?"`).ReplaceAllString(text, `$1"`)
	text = regexp.MustCompile(`(?m)" +($|`+s+`)`).ReplaceAllString(text, `"$1`)
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, lenient
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return rows, err
		}
		for i, cell := range cells {
			cells[i] = strings.Join(strings.Fields(cell), " ")
		}
		line, _ := reader.FieldPos(0)
		if r := (row{line, cells}); r.firstFilled() >= 0 {
			rows = append(rows, r)
		}
	}
}

// splitLines splits the lines that are not blank, with no regard for quotes.
func splitLines(text string, separator rune) (rows []row) {
	for line := range strings.Lines(text) {
		var r row
		for cell := range strings.SplitSeq(line, string(separator)) {
			r.cells = append(r.cells, strings.TrimFunc(cell, func(c rune) bool { return c == '"' || unicode.IsSpace(c) }))
		}
		if r.firstFilled() >= 0 {
			rows = append(rows, r)
		}
	}
	return rows
}

// chooseSeparator picks the one that sets a number apart in the most rows. Commas
// lose a tie, since they also occur inside numbers.
func chooseSeparator(text string) rune {
	const enough = 1 << 16
	best, most := ',', 0
	for _, separator := range "\t;|," {
		count := 0
		for _, r := range splitLines(text[:min(len(text), enough)], separator) {
			if len(r.cells) > 1 && r.hasNumber() {
				count++
			}
		}
		if count > most {
			best, most = separator, count
		}
	}
	return best
}

// columnNames simplifies a header: "Frequency (MHz)" becomes "frequency".
func columnNames(r row) (names []string) {
	depth := 0
	for _, cell := range r.cells {
		// dsd-fme has commas inside the brackets of its header, and no quotes.
		continues := depth > 0
		name := strings.Map(func(c rune) rune {
			switch {
			case c == '(' || c == '[':
				depth++
			case c == ')' || c == ']':
				depth = max(depth-1, 0)
			case depth == 0 && unicode.IsLetter(c):
				return unicode.ToLower(c)
			}
			return -1
		}, width.Fold.String(cell))
		if !continues {
			names = append(names, name)
		}
	}
	return names
}

// column finds the first of some names that the header has, or returns -1.
func (t *table) column(names ...string) int {
	for _, name := range names {
		for _, unit := range []string{"", "mhz", "khz", "hz"} {
			if at := slices.Index(t.header, name+unit); at >= 0 {
				return at
			}
		}
	}
	return -1
}

// findHeader looks for a row with a column from each set of names, and leaves only
// the rows of data. Without such a row, they start at the first that has a number.
func (t *table) findHeader(keys, values []string) (found bool) {
	const mostTitleRows = 30
	start := slices.IndexFunc(t.rows[:min(len(t.rows), mostTitleRows)], func(r row) bool {
		t.header = columnNames(r)
		return t.column(keys...) >= 0 && t.column(values...) >= 0 && !r.hasNumber()
	})
	if found = start >= 0; !found {
		t.header = nil
		if start = slices.IndexFunc(t.rows, func(r row) bool { return r.hasNumber() && !r.isComment() }); start < 0 {
			start = len(t.rows)
		}
	}
	keyAt := t.column(keys...)
	t.rows = slices.DeleteFunc(t.rows[start:], func(r row) bool {
		// Lists that were joined repeat their header.
		return r.isComment() && !looksNumeric(r.cell(keyAt)) || found && !r.hasNumber() && slices.Equal(columnNames(r), t.header)
	})
	return found
}
