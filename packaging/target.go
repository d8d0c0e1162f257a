package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	module      = "github.com/trunkwave/trunkwave"
	mainPackage = module + "/cmd/trunkwave"
)

// target is a GOOS and a GOARCH. Debian has the same names for both architectures.
type target struct{ os, arch string }

func parseTargets(names []string) (targets []target, err error) {
	if len(names) == 0 {
		return nil, errors.New("name the targets, as in linux/amd64")
	}
	for _, name := range names {
		system, arch, _ := strings.Cut(name, "/")
		if !slices.Contains([]string{"linux", "darwin", "windows"}, system) || arch != "amd64" && arch != "arm64" {
			return nil, fmt.Errorf("%q is no target: use linux, darwin or windows, then /amd64 or /arm64", name)
		}
		targets = append(targets, target{system, arch})
	}
	return targets, nil
}

func (t target) goTool(args ...string) (string, error) {
	return output([]string{"CGO_ENABLED=0", "GOOS=" + t.os, "GOARCH=" + t.arch}, "go", args...)
}

func (t target) build(version string) (program file, err error) {
	program = file{name: "trunkwave", mode: 0o755}
	if t.os == "windows" {
		program.name += ".exe"
	}
	scratch, err := os.MkdirTemp("", "trunkwave-build")
	if err != nil {
		return program, err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, program.name)
	linkFlags := "-s -w -X " + module + "/internal/cli.releaseVersion=" + version
	if _, err = t.goTool("build", "-trimpath", "-ldflags", linkFlags, "-o", path, mainPackage); err == nil {
		program.data, err = os.ReadFile(path)
	}
	return program, err
}

// output runs a program with more in its environment.
func output(environment []string, name string, args ...string) (string, error) {
	command := exec.Command(name, args...)
	command.Env, command.Stderr = append(os.Environ(), environment...), os.Stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}
