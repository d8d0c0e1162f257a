// Package compatibility_test holds later releases to the Go API, scenarios and recordings of
// earlier ones.
package compatibility_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/trunkwave/trunkwave/internal/promise"
)

const module = "github.com/trunkwave/trunkwave/"

// publicPackages loads what another module can import.
func publicPackages(t *testing.T) (public []*types.Package) {
	list := func(args ...string) []string {
		out, err := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...).Output()
		if err != nil {
			t.Fatalf("go list: %v", err)
		}
		return strings.Fields(string(out))
	}
	paths := slices.DeleteFunc(list("-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, module+"..."), func(path string) bool {
		return strings.Contains(path, "/internal/")
	})
	compiled := map[string]string{}
	for _, entry := range list(append([]string{"-export", "-f", "{{.ImportPath}}={{.Export}}"}, paths...)...) {
		path, file, _ := strings.Cut(entry, "=")
		compiled[path] = file
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, path := range paths {
		p, err := loader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		public = append(public, p)
	}
	return public
}

// api lists a package's exported names with all that a caller can depend on.
type api struct {
	*types.Package
	lines []string
}

func (a *api) add(format string, args ...any) {
	a.lines = append(a.lines, strings.TrimPrefix(a.Path(), module)+": "+fmt.Sprintf(format, args...))
}

// spell leaves out the names of parameters, which are free to change.
func (a *api) spell(t types.Type) string {
	if s, ok := t.(*types.Signature); ok {
		return "func" + a.spellParameters(s.TypeParams()) + a.spellTuple(s.Params(), s.Variadic()) + " " + a.spellTuple(s.Results(), false)
	}
	return types.TypeString(t, func(p *types.Package) string {
		if p.Path() == a.Path() {
			return ""
		}
		return strings.TrimPrefix(p.Path(), module)
	})
}

func (a *api) spellTuple(tuple *types.Tuple, variadic bool) string {
	var parts []string
	for v := range tuple.Variables() {
		parts = append(parts, a.spell(v.Type()))
	}
	if last := len(parts) - 1; variadic {
		parts[last] = "..." + strings.TrimPrefix(parts[last], "[]")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func (a *api) spellParameters(parameters *types.TypeParamList) (text string) {
	for p := range parameters.TypeParams() {
		text += fmt.Sprintf("[%s %s]", p, a.spell(p.Constraint()))
	}
	return text
}

func (a *api) addObject(object types.Object) {
	switch o := object.(type) {
	case *types.Const:
		// An enumeration's values may be stored. A plain number, such as a filter's delay, may be tuned.
		if _, enumerated := o.Type().(*types.Named); enumerated {
			a.add("%s const %s = %s", o.Name(), a.spell(o.Type()), o.Val())
		} else {
			a.add("%s const %s", o.Name(), a.spell(o.Type()))
		}
	case *types.TypeName:
		a.addType(o.Name(), types.Unalias(o.Type()).(*types.Named))
	default:
		a.add("%s %s", o.Name(), a.spell(o.Type()))
	}
}

func (a *api) addType(name string, t *types.Named) {
	if s, ok := t.Underlying().(*types.Struct); ok {
		a.add("%s type%s struct", name, a.spellParameters(t.TypeParams()))
		a.addFields(name, s)
	} else {
		// An interface is one line, since a new method would break those who implement it.
		a.add("%s type%s %s", name, a.spellParameters(t.TypeParams()), a.spell(t.Underlying()))
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if method.Obj().Exported() {
			a.add("%s.%s method %s", name, method.Obj().Name(), a.spell(method.Type()))
		}
	}
}

func (a *api) addFields(name string, s *types.Struct) {
	for i := range s.NumFields() {
		field := s.Field(i)
		if field.Exported() {
			a.add("%s", strings.TrimSpace(fmt.Sprintf("%s.%s %s %s", name, field.Name(), a.spell(field.Type()), s.Tag(i))))
		} else if inner, ok := field.Type().Underlying().(*types.Struct); ok && field.Embedded() {
			a.addFields(name, inner)
		}
	}
}

func TestTheGoAPIOnlyGrows(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles the library")
	}
	var lines []string
	for _, p := range publicPackages(t) {
		a := api{Package: p}
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				a.addObject(p.Scope().Lookup(name))
			}
		}
		lines = append(lines, a.lines...)
	}
	promise.Check(t, "testdata/api.txt", lines)
	for _, line := range lines {
		if strings.Contains(line, "internal/") {
			t.Errorf("no other module can name a type in %s", line)
		}
	}
}
