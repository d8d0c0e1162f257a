// Package corpus gives tests the recordings and vectors that the project did
// not make. They are not distributed with it.
package corpus

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the location of a file in the corpus: under $TRUNKWAVE_CORPUS,
// or else in shared/corpus beside the checkout. Without the file the test is
// skipped, or fails under CI.
func Path(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("TRUNKWAVE_CORPUS")
	if root == "" {
		_, here, _, _ := runtime.Caller(0)
		root = filepath.Join(filepath.Dir(here), "..", "..", "..", "shared", "corpus")
	}
	path := filepath.Join(root, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "the corpus (set TRUNKWAVE_CORPUS): "+err.Error())
	}
	return path
}

// Read returns the content of a file in the corpus, as found by [Path].
func Read(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Missing skips a test that needs something from outside, or fails it under CI.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal("this test needs " + what)
	}
	t.Skip("this test needs " + what)
}
