// Package sandbox keeps a tested program away from the host and from other
// submissions, as far as the host allows.
package sandbox

import (
	"fmt"
	"os"
	"strings"
)

// Limits bound one case or one build.
type Limits struct {
	Processes int   // threads count
	Memory    int64 // resident bytes of all its processes
	Output    int   // bytes printed
	FileSize  int64
}

// A Sandbox describes what a tested program is kept from.
type Sandbox struct {
	Limits
	Namespaces bool // private PID, mount and network namespaces
	// Users is how many uids from FirstUser on may be handed out; 0 runs the
	// program as the current user.
	FirstUser, Users int
	SharedUser       bool // the program's user is not the current one, but others run as it too
	// With Namespaces the file system is read-only, /tmp is private, and these
	// absolute paths are hidden, shown even so, or writable.
	Hide, Expose, Writable []string
}

// SpareUsers returns a range of uids that no account uses, for root to run
// programs under, or nothing if this process is not root or has no such range.
func SpareUsers() (first, count int) {
	if os.Geteuid() != 0 {
		return 0, 0
	}
	uidMap, err := os.ReadFile("/proc/self/uid_map")
	if err != nil { // a kernel with no user namespaces
		uidMap = []byte("0 0 4294967295")
	}
	for _, wanted := range [][2]int{{1_900_000_000, 1 << 22}, {61184, 4096}} {
		for line := range strings.Lines(string(uidMap)) {
			var start, outside, length int
			fmt.Sscan(line, &start, &outside, &length)
			if start <= wanted[0] && wanted[0]+wanted[1] <= start+length {
				return wanted[0], wanted[1]
			}
		}
	}
	return 0, 0
}

// Unprotected says in plain words which protections are off.
func (s Sandbox) Unprotected() []string {
	var off []string
	if !s.Namespaces {
		off = append(off, "no private PID, mount or network namespace: the shell sees the host's processes, files and network")
	}
	switch {
	case s.Users > 0:
	case os.Geteuid() == 0:
		off = append(off, "no spare user to run as: the shell runs as root, and its processes are counted but not capped")
	case !s.Namespaces:
		off = append(off, "no separate user: the shell can signal your processes and read and write your files, and it shares your limit on processes")
	}
	return off
}
