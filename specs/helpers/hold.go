package helpers

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"gosh/specs/internal/play/disposition"
	"gosh/specs/internal/play/holdproto"
)

// hold reports to the runner under a name and then does as it is told:
//
//	hold NAME [--children N] [--deaf] [ARG...]
//
// --children starts more, called NAME_1 and so on.
// --deaf ignores SIGINT, SIGTERM and SIGTSTP.
func hold(argv []string) int {
	dieAsInC()
	if len(argv) < 2 {
		fmt.Fprintln(os.Stderr, "Usage: hold NAME [--children N] [--deaf] [ARG...]")
		return 2
	}
	report := holdproto.Report{Name: argv[1], Args: argv, Descriptors: inheritedDescriptors(), Group: unix.Getpgrp()}
	if slices.Contains(argv[2:], "--deaf") {
		for _, sig := range []syscall.Signal{unix.SIGINT, unix.SIGTERM, unix.SIGTSTP} {
			disposition.Ignore(sig)
		}
	}
	var err error
	if len(argv) > 3 && argv[2] == "--children" {
		children, _ := strconv.Atoi(argv[3])
		for child := 1; child <= children && err == nil; child++ {
			_, err = startSelf([]string{argv[0], fmt.Sprint(argv[1], "_", child)})
		}
	}
	status := 0
	if err == nil {
		status, err = obey(report)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "hold: works only under gosh check:", err)
		return 2
	}
	return status
}

func obey(report holdproto.Report) (int, error) {
	socket, err := unix.Socket(unix.AF_UNIX, unix.SOCK_SEQPACKET, 0)
	if err != nil {
		return 0, err
	}
	if err := unix.Connect(socket, &unix.SockaddrUnix{Name: cmp.Or(os.Getenv(holdproto.SocketVariable), holdproto.SocketFallback)}); err != nil {
		return 0, err
	}
	runner := os.NewFile(uintptr(socket), "runner")
	if err := json.NewEncoder(runner).Encode(report); err != nil {
		return 0, err
	}
	for packet := make([]byte, 1<<16); ; {
		n, err := runner.Read(packet)
		var order holdproto.Order
		if err != nil || json.Unmarshal(packet[:n], &order) != nil {
			return 1, nil // the case is over
		}
		carryOut(order)
		if order.Exit != nil {
			return *order.Exit, nil
		}
	}
}

func carryOut(order holdproto.Order) {
	if order.Say != "" {
		fmt.Println(order.Say)
	}
	if order.Raw {
		term.MakeRaw(unix.Stdin)
	}
	if order.Copy {
		io.Copy(struct{ io.Writer }{os.Stdout}, struct{ io.Reader }{os.Stdin}) // plain read and write
	}
	if order.Read {
		var line []byte
		for c := []byte{0}; c[0] != '\n'; line = append(line, c[0]) {
			if n, _ := os.Stdin.Read(c); n == 0 {
				break
			}
		}
		os.Stdout.Write(line)
	}
}

// inheritedDescriptors leaves out what the Go runtime has opened, all of which
// is close-on-exec and so cannot have come through an exec.
func inheritedDescriptors() []int {
	var fds []int
	entries, _ := os.ReadDir("/proc/self/fd")
	for _, entry := range entries {
		fd, _ := strconv.Atoi(entry.Name())
		if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0); err == nil && flags&unix.FD_CLOEXEC == 0 {
			fds = append(fds, fd)
		}
	}
	slices.Sort(fds)
	return fds
}
