// Package helpers is the small programs that tests have a shell run. The gosh
// binary becomes one when it is started under that name.
package helpers

import (
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"time"

	"gosh/specs/internal/play/disposition"
)

// Names lists the helpers.
func Names() []string { return slices.Concat([]string{"hold"}, OfJobLab(), []string{"my_sleep"}) }

// OfJobLab lists those that come with CS:APP's lab.
func OfJobLab() []string { return []string{"myspin", "mysplit", "mystop", "myint"} }

// Find returns the helper of that name, or nil. It takes argv and returns an exit status.
func Find(name string) func(argv []string) int {
	switch name {
	case "hold":
		return hold
	case "myspin":
		return timed(spin)
	case "mysplit":
		return eitherSplit
	case "mystop":
		return timed(func(seconds int) { spin(seconds); syscall.Kill(-os.Getpid(), syscall.SIGTSTP) })
	case "myint":
		return timed(func(seconds int) { spin(seconds); syscall.Kill(os.Getpid(), syscall.SIGINT) })
	case "my_sleep":
		return timed(count)
	}
	return ofCMU(name)
}

// dieAsInC takes Go's handlers off the signals that should simply end a program.
func dieAsInC(except ...syscall.Signal) {
	for _, sig := range []syscall.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if !signal.Ignored(sig) && !slices.Contains(except, sig) {
			disposition.Default(sig)
		}
	}
	for _, sig := range []syscall.Signal{
		syscall.SIGQUIT, syscall.SIGILL, syscall.SIGTRAP, syscall.SIGABRT, syscall.SIGBUS, syscall.SIGFPE, syscall.SIGUSR1,
		syscall.SIGSEGV, syscall.SIGUSR2, syscall.SIGPIPE, syscall.SIGALRM, syscall.SIGTERM, syscall.SIGSYS,
	} {
		if !slices.Contains(except, sig) {
			disposition.Default(sig)
		}
	}
}

// become makes this process look like the C program that argv names.
func become(argv []string, caught ...syscall.Signal) {
	dieAsInC(caught...)
	// For ps -C. A child that was started as gosh itself would have that name.
	os.WriteFile("/proc/self/comm", []byte(filepath.Base(argv[0])), 0)
}

func timed(run func(seconds int)) func([]string) int {
	return func(argv []string) int {
		become(argv)
		if len(argv) >= 2 {
			if seconds, err := strconv.Atoi(argv[1]); err == nil {
				run(seconds)
				return 0
			}
		}
		fmt.Fprintf(os.Stderr, "Usage: %s SECONDS\n", argv[0])
		return 2
	}
}

// spin sleeps a second at a time, so that time spent stopped does not count.
func spin(seconds int) {
	for range seconds {
		time.Sleep(time.Second)
	}
}

// split starts one child that does the work. Go cannot fork, so the child is this
// program again, told apart by its environment; ps shows the two alike.
func split(work func()) {
	const childMark = "GOSH_MYSPLIT_CHILD"
	if os.Getenv(childMark) != "" {
		work()
	} else if child, err := startSelf(os.Args, childMark+"=1"); err != nil {
		fmt.Fprintln(os.Stderr, "mysplit:", err)
	} else {
		waitFor(child)
	}
}

// eitherSplit is the mysplit of CMU's test programs if it is among them, and else the textbook's.
func eitherSplit(argv []string) int {
	if os.Getenv(channelVariable) != "" || filepath.Base(filepath.Dir(argv[0])) == "testprogs" {
		return ofCMU("mysplit")(argv)
	}
	return timed(func(seconds int) { split(func() { spin(seconds) }) })(argv)
}

func count(seconds int) {
	for passed := 0; passed < seconds; passed += 2 {
		fmt.Println(passed)
		time.Sleep(2 * time.Second)
	}
	fmt.Println("Done:", seconds)
}

func startSelf(argv []string, env ...string) (int, error) {
	self, err := os.Executable()
	if err != nil {
		return 0, err
	}
	return syscall.ForkExec(self, argv, &syscall.ProcAttr{Env: append(os.Environ(), env...), Files: []uintptr{0, 1, 2}})
}

func waitFor(child int) {
	for {
		if _, err := syscall.Wait4(child, nil, 0, nil); err != syscall.EINTR {
			return
		}
	}
}
