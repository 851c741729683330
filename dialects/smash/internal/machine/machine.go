// Package machine reads what smash's builtins report of the host, mostly from
// /proc and /sys.
package machine

import (
	"cmp"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// A Tree is a root file system: the real one, or a test's.
type Tree struct{ fs.FS }

// This is the machine that the shell runs on.
func This() Tree { return Tree{os.DirFS("/")} }

// text is "" for a file that cannot be read.
func (t Tree) text(name string) string {
	data, _ := fs.ReadFile(t, name)
	return strings.TrimSpace(string(data))
}

// values returns the second word of each line whose first is key.
func values(text, key string) (found []string) {
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == key {
			found = append(found, words[1])
		}
	}
	return found
}

func value(text, key string) string { return cmp.Or(values(text, key)...) }

// Names are what uname tells.
type Names struct{ System, Host, Release, Machine string }

// BootTime is in local time.
func (t Tree) BootTime() (time.Time, error) {
	seconds, err := strconv.ParseInt(value(t.text("proc/stat"), "btime"), 10, 64)
	if err != nil {
		return time.Time{}, syscall.ENOENT
	}
	return time.Unix(seconds, 0), nil
}

// A USBDevice has "" for what it does not tell.
type USBDevice struct {
	Number                                         int
	VendorID, ProductID, Maker, Product, Milliamps string
}

// USBDevices lists them by number. The folder also has interfaces, which lack the ids.
func (t Tree) USBDevices() (devices []USBDevice) {
	const folder = "sys/bus/usb/devices"
	entries, _ := fs.ReadDir(t, folder)
	for _, entry := range entries {
		read := func(name string) string { return t.text(folder + "/" + entry.Name() + "/" + name) }
		number, err := strconv.Atoi(read("devnum"))
		d := USBDevice{number, read("idVendor"), read("idProduct"), read("manufacturer"), read("product"), strings.TrimSuffix(read("bMaxPower"), "mA")}
		if err == nil && d.VendorID != "" && d.ProductID != "" {
			devices = append(devices, d)
		}
	}
	slices.SortStableFunc(devices, func(a, b USBDevice) int { return a.Number - b.Number })
	return devices
}
