package main

import (
	"bytes"
	"crypto/md5"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"time"
)

//go:embed debian
var debianFiles embed.FS

const debianDocs = "usr/share/doc/trunkwave"

// debianPlaces say where each file of the debian folder goes.
var debianPlaces = map[string]struct {
	name string
	mode fs.FileMode
}{
	"trunkwave.yaml":    {"etc/trunkwave/trunkwave.yaml", 0o600}, // It may come to hold secrets.
	"trunkwave.service": {"lib/systemd/system/trunkwave.service", 0o644},
	"trunkwave.rules":   {"lib/udev/rules.d/60-trunkwave.rules", 0o644},
	"copyright":         {debianDocs + "/copyright", 0o644},
	"changelog":         {debianDocs + "/changelog.gz", 0o644},
	"lintian-overrides": {"usr/share/lintian/overrides/trunkwave", 0o644},
	"control":           {"DEBIAN/control", 0o644},
	"conffiles":         {"DEBIAN/conffiles", 0o644},
	"postinst":          {"DEBIAN/postinst", 0o755},
	"prerm":             {"DEBIAN/prerm", 0o755},
	"postrm":            {"DEBIAN/postrm", 0o755},
}

// debianFacts fill in the files of the debian folder, which are templates.
type debianFacts struct {
	Version, Arch, Maintainer, Date string
	InstalledKiB                    int
}

// debianVersion sorts a pre-release before its release (Debian Policy 5.6.12).
func debianVersion(version string) string { return strings.ReplaceAll(version, "-", "~") }

func (r *release) debianPackage(arch string, program, notices file) (file, error) {
	files := slices.Concat(under("usr/bin", program), under(debianDocs, notices), under(debianDocs, r.manual...), []file{
		textFile("usr/share/man/man1/trunkwave.1.gz", gzipped(r.manPage.data)),
		r.bash.named("usr/share/bash-completion/completions/trunkwave"),
		r.zsh.named("usr/share/zsh/vendor-completions/_trunkwave"),
		r.fish.named("usr/share/fish/vendor_completions.d/trunkwave.fish"),
	})
	facts := debianFacts{Version: debianVersion(r.version), Arch: arch, Maintainer: r.maintainer, Date: r.date.Format(time.RFC1123Z)}
	for _, f := range files {
		facts.InstalledKiB += (len(f.data) + 1023) / 1024
	}
	filled, err := fillDebianFiles(facts)
	if err != nil {
		return file{}, err
	}
	files = append(files, filled...)
	data, err := packDebian(append(files, md5sums(files)), r.date)
	return textFile(fmt.Sprintf("trunkwave_%s_%s.deb", facts.Version, arch), data), err
}

func fillDebianFiles(facts debianFacts) (files []file, err error) {
	templates, err := template.ParseFS(debianFiles, "debian/*")
	if err != nil {
		return nil, err
	}
	for name, place := range debianPlaces {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, name, facts); err != nil {
			return nil, err
		}
		f := file{place.name, place.mode, text.Bytes()}
		if path.Ext(f.name) == ".gz" {
			f.data = gzipped(f.data)
		}
		files = append(files, f)
	}
	slices.SortFunc(files, func(a, b file) int { return strings.Compare(a.name, b.name) })
	return files, nil
}

func md5sums(files []file) file {
	var sums bytes.Buffer
	for _, f := range files {
		if !strings.HasPrefix(f.name, "DEBIAN/") && !strings.HasPrefix(f.name, "etc/") {
			fmt.Fprintf(&sums, "%x  %s\n", md5.Sum(f.data), f.name)
		}
	}
	return textFile("DEBIAN/md5sums", sums.Bytes())
}

func packDebian(files []file, date time.Time) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "trunkwave-deb")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	tree, deb := filepath.Join(scratch, "tree"), filepath.Join(scratch, "trunkwave.deb")
	for _, f := range files {
		if err := f.writeUnder(tree); err != nil {
			return nil, err
		}
	}
	// Every dpkg reads xz, and Debian 11's does not read zstd.
	epoch := "SOURCE_DATE_EPOCH=" + strconv.FormatInt(date.Unix(), 10)
	if _, err := output([]string{epoch}, "dpkg-deb", "--build", "--root-owner-group", "-Zxz", tree, deb); err != nil {
		return nil, err
	}
	return os.ReadFile(deb)
}

// writeUnder sets each mode itself, so that the umask has no say.
func (f file) writeUnder(root string) error {
	name := filepath.Join(root, f.name)
	err := os.MkdirAll(filepath.Dir(name), 0o755)
	for folder := filepath.Dir(name); err == nil && len(folder) >= len(root); folder = filepath.Dir(folder) {
		err = os.Chmod(folder, 0o755)
	}
	if err == nil {
		err = os.WriteFile(name, f.data, f.mode)
	}
	if err == nil {
		err = os.Chmod(name, f.mode)
	}
	return err
}
