package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// linkedModule is a module in the program, or Go itself.
type linkedModule struct {
	root string
	// packages are the folders of those that are linked.
	packages []string
}

var (
	noticeName   = regexp.MustCompile(`(?i)^(licen[cs]e|copying|copyright|notice|patents|unlicense)([-_.].*)?$`)
	noticeFolder = regexp.MustCompile(`(?i)^(third_party_)?licen[cs]es$`)
)

// credits are what a licence asks for beyond its own text.
var credits = map[string]string{
	"github.com/golang/freetype": "Used under the FreeType License, not the GPL. This software is based in part on the work of the FreeType Team.",
	"github.com/ajstarks/svgo":   "SVGo is by Anthony Starks, and is used unchanged.",
}

// notices gathers the licences of all that the target's program links.
func (t target) notices() (file, error) {
	modules, err := t.linkedModules()
	if err != nil {
		return file{}, err
	}
	var out bytes.Buffer
	out.WriteString("The trunkwave program includes the software below, under these terms.\n")
	for _, name := range slices.Sorted(maps.Keys(modules)) {
		if err := modules[name].writeNotices(&out, name); err != nil {
			return file{}, err
		}
	}
	return textFile("THIRD-PARTY-NOTICES.txt", out.Bytes()), nil
}

// linkedModules returns them by path and version.
func (t target) linkedModules() (map[string]linkedModule, error) {
	const format = "{{with .Module}}{{.Path}} {{.Version}}\t{{.Dir}}{{else}}Go\t{{.Root}}{{end}}\t{{.Dir}}"
	listing, err := t.goTool("list", "-deps", "-f", format, mainPackage)
	modules := map[string]linkedModule{}
	for line := range strings.Lines(listing) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); !strings.HasPrefix(line, module+" ") {
			modules[fields[0]] = linkedModule{fields[1], append(modules[fields[0]].packages, fields[2])}
		}
	}
	return modules, err
}

func (m linkedModule) writeNotices(out *bytes.Buffer, name string) error {
	paths := m.noticePaths()
	if len(paths) == 0 {
		return fmt.Errorf("%s has no licence file, so it cannot be shipped", name)
	}
	fmt.Fprintf(out, "\n%s\n%s\n%[1]s\n", strings.Repeat("=", 78), name)
	if credit := credits[strings.Fields(name)[0]]; credit != "" {
		fmt.Fprintf(out, "\n%s\n", credit)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		// The FreeType License is in Latin-1.
		text = bytes.ToValidUTF8(bytes.TrimSpace(text), []byte("(c)"))
		fmt.Fprintf(out, "\n--- %s ---\n\n%s\n", filepath.ToSlash(path[len(m.root)+1:]), text)
	}
	return nil
}

// noticePaths looks in each package's folder and those above it, since borrowed code
// keeps its licence beside it.
func (m linkedModule) noticePaths() (paths []string) {
	for _, folder := range m.packages {
		for ; len(folder) >= len(m.root); folder = filepath.Dir(folder) {
			paths = append(paths, noticesIn(folder, false)...)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func noticesIn(folder string, all bool) (paths []string) {
	entries, _ := os.ReadDir(folder) // The compiler has just read it.
	for _, entry := range entries {
		switch name := entry.Name(); {
		case entry.IsDir() && noticeFolder.MatchString(name):
			paths = append(paths, noticesIn(filepath.Join(folder, name), true)...)
		case entry.IsDir() || filepath.Ext(name) == ".go" || name == "gpl.txt":
		case all || noticeName.MatchString(name):
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}
