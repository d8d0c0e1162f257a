// Package clib calls C libraries that are loaded at run time, without cgo.
package clib

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"unsafe"
)

// ErrAbsent means that none of a library's files is on this system.
var ErrAbsent = errors.New("not installed")

// Library is a loaded library. It is never unloaded, as its threads may outlive a call.
type Library struct {
	file   string
	handle uintptr
}

// Load returns the first of the files that loads. If none does, the error wraps
// [ErrAbsent] and gives the loader's reason for the first.
func Load(files ...string) (*Library, error) {
	var first error
	for _, file := range files {
		handle, err := open(file)
		if err == nil {
			return &Library{file, handle}, nil
		}
		if first == nil {
			first = err
		}
	}
	return nil, fmt.Errorf("%w (%w)", ErrAbsent, first)
}

// Bind sets each function variable, given by its address, to the C function of
// that name. It binds all that exist, and names one that does not.
func (l *Library) Bind(functions map[string]any) (err error) {
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		if !bind(l.handle, name, functions[name]) {
			err = fmt.Errorf("%s lacks %s", l.file, name)
		}
	}
	return err
}

// String copies a C string, which may be nil.
func String(text *byte) string {
	length := 0
	for text != nil && *(*byte)(unsafe.Add(unsafe.Pointer(text), length)) != 0 {
		length++
	}
	return string(unsafe.Slice(text, length))
}

// Contexts lets C refer to Go values by number. Callbacks are never freed, so each
// kind is made once and finds its owner here.
type Contexts[T any] struct {
	mutex  sync.Mutex
	last   uintptr
	values map[uintptr]T
}

// Add returns the number of a value, which is never zero and never used again.
func (c *Contexts[T]) Add(value T) uintptr {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.values == nil {
		c.values = map[uintptr]T{}
	}
	c.last++
	c.values[c.last] = value
	return c.last
}

// Find returns the value of a number that has not been removed.
func (c *Contexts[T]) Find(number uintptr) (value T, ok bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	value, ok = c.values[number]
	return value, ok
}

// Remove forgets a number.
func (c *Contexts[T]) Remove(number uintptr) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	delete(c.values, number)
}
