package joblab

import (
	"os"
	"strconv"
	"syscall"
	"time"
)

// A point is a place in the shell at which CMU's driver can hold it, to force a
// race. Students get these by linking with the course's wrappers.
type point string

const (
	beforeReaping     point = "waitpid_before"
	afterReaping      point = "waitpid_after"
	beforeKill        point = "kill"
	beforeStateChange point = "job_set_state"
)

// A driver waits at one point, on a datagram socket. The zero driver waits at none.
type driver struct {
	point  point
	socket int
}

func findDriver() driver {
	socket, err := strconv.Atoi(os.Getenv("SHELLSYNCFD"))
	if err != nil {
		return driver{}
	}
	return driver{point(os.Getenv("SHELLSYNC")), socket}
}

// meet tells the driver that the shell is here, and waits for its answer. No
// event is handled meanwhile, as in a C shell that has blocked its signals.
func (d driver) meet(here point) {
	if here != d.point {
		return
	}
	message := []byte{0}
	if _, err := syscall.Write(d.socket, message); err != nil {
		return
	}
	for {
		if _, err := syscall.Read(d.socket, message); err != syscall.EINTR {
			break
		}
	}
	time.Sleep(20 * time.Millisecond) // the protocol's: what the driver has set off gets that long
}
