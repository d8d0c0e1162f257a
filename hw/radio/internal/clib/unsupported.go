//go:build !darwin && !linux && !windows

package clib

import "errors"

func open(string) (uintptr, error) {
	return 0, errors.New("libraries load only on Linux, macOS and Windows; use rtl_tcp")
}

func bind(uintptr, string, any) bool { return false }

// Callback has no use where no library loads.
func Callback(any) uintptr { return 0 }
