//go:build darwin || linux || windows

package clib

import "github.com/ebitengine/purego"

func bind(handle uintptr, name string, function any) bool {
	address, err := symbol(handle, name)
	if err == nil {
		purego.RegisterFunc(function, address)
	}
	return err == nil
}

// Callback returns a C pointer to a Go function. For Windows' sake the function
// must return a uintptr, even where C expects nothing.
func Callback(function any) uintptr { return purego.NewCallback(function) }
