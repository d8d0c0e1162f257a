// Packaging builds the release: an archive for each target, Debian packages and checksums.
// It runs in the root of the checkout.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

const checksumsName = "SHA256SUMS"

func main() {
	out := flag.String("out", "dist", "`folder` to write to")
	version := flag.String("version", "", "as in 1.2.3 or 1.2.3-rc1 (default: from git)")
	maintainer := flag.String("maintainer", "", "`NAME <ADDRESS>` in the Debian packages")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*out, *version, *maintainer, flag.Args()); err != nil {
		log.Fatal("packaging: ", err)
	}
}

func run(out, version, maintainer string, targetNames []string) error {
	targets, err := parseTargets(targetNames)
	if err != nil {
		return err
	}
	r, err := newRelease(version, maintainer)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var checksums strings.Builder
	for _, t := range targets {
		products, err := r.products(t)
		if err != nil {
			return fmt.Errorf("%s/%s: %w", t.os, t.arch, err)
		}
		for _, product := range products {
			path := filepath.Join(out, product.name)
			if err := os.WriteFile(path, product.data, 0o666); err != nil {
				return err
			}
			fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(product.data), product.name)
			log.Print(path)
		}
	}
	return os.WriteFile(filepath.Join(out, checksumsName), []byte(checksums.String()), 0o666)
}
