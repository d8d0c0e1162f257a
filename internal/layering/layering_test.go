// Package layering_test enforces the direction of imports.
package layering_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/trunkwave/trunkwave/"

// mayImport gives the top folders that each layer may use. Folders that are not
// listed, such as internal and bench, may use any but cmd.
var mayImport = map[string][]string{
	"dsp":   {"dsp"},
	"phy":   {"dsp", "phy"},
	"mac":   {"dsp", "phy", "mac"},
	"l3":    {"phy", "mac", "l3"},
	"hw":    {"dsp", "hw"},
	"graph": {"dsp", "phy", "mac", "l3", "hw", "graph", "internal"},
	"cmd":   {"internal"},
}

var protocols = []string{"dmr", "tetra", "nxdn", "mpt1327", "tetrapol"}

func split(folder string) (layer, protocol string) {
	parts := strings.Split(folder, "/")
	if len(parts) > 1 && slices.Contains([]string{"phy", "mac", "l3"}, parts[0]) && slices.Contains(protocols, parts[1]) {
		return parts[0], parts[1]
	}
	return parts[0], ""
}

// allowed also keeps what the protocols share free of any one of them.
func allowed(from, to string) bool {
	if to == "internal/kernel" || to == "internal/hertz" {
		return true // the vector loops and the reading of frequencies serve every layer
	}
	fromLayer, fromProtocol := split(from)
	toLayer, toProtocol := split(to)
	layers, restricted := mayImport[fromLayer]
	if !restricted {
		return toLayer != "cmd"
	}
	return slices.Contains(layers, toLayer) && (toProtocol == "" || toProtocol == fromProtocol || fromLayer == "graph")
}

func TestRules(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"l3/dmr", "mac/dmr"}: true, {"graph", "internal/lists"}: true, {"graph", "l3/tetra"}: true, {"phy/tetra", "phy/fec"}: true,
		{"l3/tetrapol", "mac/tetra"}: false, {"l3", "l3/dmr"}: false, {"mac/pdu", "phy/nxdn"}: false, {"phy/dmr", "mac/dmr"}: false,
		{"dsp", "phy/fec"}: false, {"hw", "l3"}: false, {"l3/dmr", "internal/text"}: false, {"cmd/trunkwave", "graph"}: false,
	} {
		if allowed(pair[0], pair[1]) != want {
			t.Errorf("%s importing %s: want %v", pair[0], pair[1], want)
		}
	}
}

// It reads the files themselves, so that those of every platform and build tag count.
func TestImportsPointOneWay(t *testing.T) {
	root, checked := os.DirFS("../.."), 0
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(root, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
				if checked++; !allowed(path.Dir(name), to) {
					t.Errorf("%s may not import %s", name, to)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Errorf("checked %d imports: %v", checked, err)
	}
}
