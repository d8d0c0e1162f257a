package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/trunkwave/trunkwave/internal/cli"
)

const noMaintainer = "Trunkwave project <trunkwave@example.invalid>"

// file has a name with forward slashes.
type file struct {
	name string
	mode fs.FileMode
	data []byte
}

func textFile(name string, data []byte) file { return file{name, 0o644, data} }

func (f file) named(name string) file {
	f.name = name
	return f
}

func under(folder string, files ...file) (moved []file) {
	for _, f := range files {
		moved = append(moved, f.named(folder+"/"+f.name))
	}
	return moved
}

// release is what all targets share.
type release struct {
	version, maintainer string
	// date stamps every file, so that one commit always gives the same bytes.
	date time.Time

	licence, manPage, bash, zsh, fish file
	// manual has the examples and the capture that its commands use.
	manual []file
}

var versionForm = regexp.MustCompile(`^\d+\.\d+\.\d+(-[0-9A-Za-z.]+)?(\+[0-9A-Za-z.]+)?$`)

func newRelease(version, maintainer string) (r *release, err error) {
	r = &release{version: strings.TrimPrefix(version, "v"), maintainer: cmp.Or(maintainer, noMaintainer)}
	if r.date, err = releaseDate(); err != nil {
		return nil, err
	}
	if r.version == "" {
		if r.version, err = gitVersion(); err != nil {
			return nil, fmt.Errorf("%w: outside git, set VERSION", err)
		}
	}
	if !versionForm.MatchString(r.version) {
		return nil, fmt.Errorf("the version %q is not like 1.2.3 or 1.2.3-rc1", r.version)
	}
	files, err := readFiles("LICENSE", "README.md", "docs/*", "examples/*.yaml", "examples/*.csv", "testdata/*.cu8")
	if err != nil {
		return nil, err
	}
	r.licence, r.manual = files[0], files[1:]

	root := cli.Commands()
	r.manPage = textFile("trunkwave.1", manPage(root, r.version, r.date))
	var bash, zsh, fish bytes.Buffer
	err = errors.Join(root.GenBashCompletionV2(&bash, true), root.GenZshCompletion(&zsh), root.GenFishCompletion(&fish, true))
	r.bash, r.zsh, r.fish = textFile("trunkwave.bash", bash.Bytes()), textFile("_trunkwave", zsh.Bytes()), textFile("trunkwave.fish", fish.Bytes())
	return r, err
}

func releaseDate() (_ time.Time, err error) {
	text := os.Getenv("SOURCE_DATE_EPOCH")
	if text == "" {
		if text, err = output(nil, "git", "log", "-1", "--format=%ct"); err != nil {
			return time.Time{}, fmt.Errorf("%w: outside git, set SOURCE_DATE_EPOCH", err)
		}
	}
	seconds, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return time.Time{}, fmt.Errorf("SOURCE_DATE_EPOCH is %q, and must be seconds since 1970", text)
	}
	return time.Unix(seconds, 0).UTC(), nil
}

func gitVersion() (string, error) {
	description, err := output(nil, "git", "describe", "--tags", "--match=v[0-9]*", "--long", "--always", "--dirty=.dirty")
	if err != nil {
		return "", err
	}
	commits, err := output(nil, "git", "rev-list", "--count", "HEAD")
	return describedVersion(description, commits), err
}

var afterTag = regexp.MustCompile(`^v(.+)-(\d+)-g(.+)$`)

// describedVersion gives versions that sort by age: a tag, or a tag and the commits since.
func describedVersion(description, allCommits string) string {
	switch parts := afterTag.FindStringSubmatch(description); {
	case parts == nil:
		return "0.0.0+" + allCommits + ".g" + description
	case parts[2] == "0" && !strings.HasSuffix(description, ".dirty"):
		return parts[1]
	default:
		return parts[1] + "+" + parts[2] + ".g" + parts[3]
	}
}

func readFiles(patterns ...string) (files []file, err error) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern) // The patterns are constants.
		if len(paths) == 0 {
			return nil, fmt.Errorf("%s is missing: run this in the root of the checkout", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			files = append(files, textFile(filepath.ToSlash(path), data))
		}
	}
	return files, nil
}

// products returns a target's archive and, for Linux, its Debian package.
func (r *release) products(t target) ([]file, error) {
	program, err := t.build(r.version)
	if err != nil {
		return nil, err
	}
	notices, err := t.notices()
	if err != nil {
		return nil, err
	}
	stem := strings.Join([]string{"trunkwave", r.version, t.os, t.arch}, "_")
	files := slices.Concat([]file{program, r.licence, notices}, r.manual)
	if t.os == "windows" {
		archive, err := zipped(under(stem, files...), r.date)
		return []file{textFile(stem+".zip", archive)}, err
	}
	files = slices.Concat(files, under("man", r.manPage), under("completions", r.bash, r.zsh, r.fish))
	archive, err := tarred(under(stem, files...), r.date)
	products := []file{textFile(stem+".tar.gz", gzipped(archive))}
	if err != nil || t.os != "linux" {
		return products, err
	}
	if _, err := exec.LookPath("dpkg-deb"); err != nil {
		log.Printf("warning: dpkg-deb is not installed, so there is no .deb for %s", t.arch)
		return products, nil
	}
	deb, err := r.debianPackage(t.arch, program, notices)
	return append(products, deb), err
}
