package settings

import (
	"fmt"

	"go.yaml.in/yaml/v3"
)

// The limits of a document with each alias written out.
const (
	maxValues       = 2_000_000
	maxExpandedText = 32 << 20
)

// expansion adds up a document as its readers will see it. A few lines of aliases can
// stand for more than memory holds.
type expansion struct {
	values, text int
	// open holds the anchors that the walk is inside.
	open map[*yaml.Node]bool
}

// add returns the line at which a limit is passed, and which.
func (e *expansion) add(node *yaml.Node) (line int, err error) {
	target := resolve(node)
	switch e.values, e.text = e.values+1, e.text+len(target.Value); {
	case e.values > maxValues || e.text > maxExpandedText:
		return node.Line, fmt.Errorf("with its aliases written out, the file has more than %d values or %d MiB", maxValues, maxExpandedText>>20)
	case e.open[target]:
		return node.Line, fmt.Errorf("the alias *%s is inside what it stands for", target.Anchor)
	case target.Anchor != "":
		e.open[target] = true
		defer delete(e.open, target)
	}
	for _, child := range target.Content {
		if line, err = e.add(child); err != nil {
			return max(line, node.Line), err
		}
	}
	return 0, nil
}
