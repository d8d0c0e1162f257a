package radio

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"

	"github.com/trunkwave/trunkwave/hw/radio/internal/clib"
)

// usbMutex is held to list, open or close: the libraries do not expect two at once.
var usbMutex sync.Mutex

// library says where to find a driver, and how to get it.
type library struct {
	// stem is the name without "lib", and versions are its sonames, newest first.
	stem             string
	versions         []string
	debian, homebrew string
}

// variable names the environment variable that gives the library's file.
func (l library) variable() string { return "TRUNKWAVE_LIB" + strings.ToUpper(l.stem) }

func (l library) files() (files []string, cure string) {
	name := "lib" + l.stem
	switch runtime.GOOS {
	case "windows":
		return []string{l.stem + ".dll", name + ".dll"}, "put " + l.stem + ".dll and the DLLs that come with it beside the program"
	case "darwin":
		for _, dir := range []string{"", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"} {
			files = append(files, dir+name+".dylib")
		}
		return files, "run `brew install " + l.homebrew + "`"
	}
	// A driver built from source for a newer dongle has the plain name, and should win.
	files = []string{name + ".so"}
	for _, version := range l.versions {
		files = append(files, name+".so."+version)
	}
	return files, "run `sudo apt install " + l.debian + "` or your system's equivalent"
}

// load binds the required functions, and those of the optional ones that exist.
func (l library) load(required, optional map[string]any) error {
	files, cure := l.files()
	if file := os.Getenv(l.variable()); file != "" {
		files, cure = []string{file}, "correct "+l.variable()+", or unset it and "+cure
	}
	loaded, err := clib.Load(files...)
	if err != nil {
		return fmt.Errorf("lib%s is %w: %s", l.stem, err, cure)
	}
	if err := loaded.Bind(required); err != nil {
		return fmt.Errorf("%w, so it is too old or not lib%s: %s", err, l.stem, cure)
	}
	_ = loaded.Bind(optional) // Their users check for nil.
	return nil
}

// accessCure says how to get the right to use a USB device.
func (l library) accessCure() string {
	switch runtime.GOOS {
	case "windows":
		return "close other programs that use it, and install the WinUSB driver for it with Zadig"
	case "darwin":
		return "close other programs that use it"
	}
	return "install the udev rules of the " + l.debian + " package, join their group (`sudo usermod -aG plugdev $USER`), " +
		"log in again and replug it"
}
