// Package settings reads a YAML file key by key, and names each mistake by its line.
package settings

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

// maxMistakes is as many as a user wants to see at once.
const maxMistakes = 10

type mistake struct {
	line int
	text string
}

// Document is a file whose settings are being read. Mistakes gather in it, so that
// a reader need not check each one.
type Document struct {
	name     string
	maps     []*Map
	mistakes []mistake
}

var syntaxError = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

// Parse returns a file's document and its outermost keys.
func Parse(name string, text []byte) (*Document, *Map, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var root, second yaml.Node
	err := decoder.Decode(&root)
	if errors.Is(err, io.EOF) || err == nil && isNull(root.Content[0]) {
		return nil, nil, fmt.Errorf("%s: the file is empty", name)
	}
	if err == nil {
		if err = decoder.Decode(&second); err == nil && !isNull(second.Content[0]) {
			return nil, nil, fmt.Errorf("%s:%d: a second YAML document starts here, and only one is read", name, second.Line)
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, explain(name, text, err)
	}
	if line, err := (&expansion{open: map[*yaml.Node]bool{}}).add(&root); err != nil {
		return nil, nil, fmt.Errorf("%s:%d: %w", name, line, err)
	}
	d := &Document{name: name}
	top := d.newMap(root.Content[0], "the file")
	return d, top, d.Err()
}

// explain names the usual causes of a syntax error, which do not show in an editor.
func explain(name string, text []byte, err error) error {
	isUTF16 := bytes.HasPrefix(text, []byte("\xFF\xFE")) || bytes.HasPrefix(text, []byte("\xFE\xFF"))
	for i, line := range strings.Split(string(text), "\n") {
		cause := ""
		switch {
		case isUTF16:
		case !utf8.ValidString(line):
			cause = "this line is not UTF-8: save the file as UTF-8"
		case strings.HasPrefix(strings.TrimLeft(line, " "), "\t") && strings.TrimSpace(line) != "":
			cause = "this line is indented with a tab: use spaces"
		case strings.Contains(line, ":\u00A0"):
			cause = "a no-break space follows the colon: use a plain one"
		}
		if cause != "" {
			return fmt.Errorf("%s:%d: not valid YAML: %s", name, i+1, cause)
		}
	}
	if parts := syntaxError.FindStringSubmatch(err.Error()); parts != nil {
		return fmt.Errorf("%s: not valid YAML: %s", strings.TrimSuffix(name+":"+parts[1], ":"), parts[2])
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (d *Document) fail(line int, format string, args ...any) {
	if m := (mistake{line, fmt.Sprintf(format, args...)}); len(d.mistakes) < maxMistakes && !slices.Contains(d.mistakes, m) {
		d.mistakes = append(d.mistakes, m)
	}
}

// Err returns the mistakes so far, one on each line.
func (d *Document) Err() error {
	slices.SortStableFunc(d.mistakes, func(a, b mistake) int { return cmp.Compare(a.line, b.line) })
	var all []error
	for _, m := range d.mistakes {
		all = append(all, fmt.Errorf("%s:%d: %s", d.name, m.line, m.text))
	}
	return errors.Join(all...)
}

// Finish returns the mistakes, or failing those the keys that nothing has read.
func (d *Document) Finish() error {
	if len(d.mistakes) == 0 {
		for _, m := range d.maps {
			m.rejectUnread()
		}
	}
	return d.Err()
}

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isNull(node *yaml.Node) bool { return node.Tag == "!!null" }
