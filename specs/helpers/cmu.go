package helpers

// The test programs of CMU's lab. They keep step with its driver over a datagram socket.

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"gosh/specs/internal/play/disposition"
)

const channelVariable = "SYNCFD"

// OfCMU lists them.
func OfCMU() []string {
	return strings.Fields("myspin1 myspin2 mysplit mysplitp mysigfun mytstpandspin myspinandtstps" +
		" myintp mytstpp myints mytstps mysleepnprint myenv mycat myusleep")
}

// patience is how long a program waits for the driver, or runs on.
const patience = 10 * time.Second

// A testProgram is one run of one of them.
type testProgram struct {
	argument string
	channel  int // negative without a driver
}

func (p testProgram) report() { syscall.Sendto(p.channel, nil, 0, nil) }

func (p testProgram) await() {
	for {
		if _, _, err := syscall.Recvfrom(p.channel, make([]byte, 1), 0); err != syscall.EINTR {
			return
		}
	}
}

// keepStep reports and awaits. Without a driver it runs for as long as it was told.
func (p testProgram) keepStep() {
	if p.channel < 0 {
		seconds, err := strconv.Atoi(p.argument)
		if err != nil {
			seconds = int(patience.Seconds())
		}
		spin(seconds)
		return
	}
	p.report()
	awaited := make(chan struct{})
	go func() { p.await(); close(awaited) }()
	select {
	case <-awaited:
	case <-time.After(patience):
	}
}

// keepStepUnless also returns at the first of these signals.
func (p testProgram) keepStepUnless(signals ...os.Signal) os.Signal {
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, signals...)
	go func() { p.keepStep(); caught <- nil }()
	return <-caught
}

// raise acts on this process as the signal does by default.
func raise(sig syscall.Signal) {
	disposition.Default(sig)
	syscall.Kill(os.Getpid(), sig)
}

// spin1 dies of SIGTERM only after it has awaited and reported.
func (p testProgram) spin1() {
	terminated := make(chan os.Signal, 1)
	if p.channel >= 0 {
		signal.Notify(terminated, syscall.SIGTERM)
	}
	p.keepStep()
	signal.Stop(terminated) // which waits for one that is on its way
	if len(terminated) > 0 {
		p.report()
		raise(syscall.SIGTERM)
	}
}

func (p testProgram) sigfun() {
	switch p.keepStepUnless(syscall.SIGINT, syscall.SIGTSTP) {
	case syscall.SIGINT:
		syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		time.Sleep(patience)
	case syscall.SIGTSTP:
		raise(syscall.SIGQUIT)
	}
}

func splitp() {
	if child, err := startSelf([]string{"myusleep", fmt.Sprint(patience.Microseconds())}); err == nil {
		syscall.Kill(child, syscall.SIGTSTP)
		raise(syscall.SIGTSTP)
		syscall.Kill(child, syscall.SIGTERM)
	}
}

func signalParent(sig syscall.Signal) { syscall.Kill(os.Getppid(), sig) }

func testProgramCalled(name string) func(testProgram) {
	switch name {
	case "myspin1":
		return testProgram.spin1
	case "myspin2":
		return func(p testProgram) {
			disposition.Ignore(syscall.SIGINT)
			disposition.Ignore(syscall.SIGTSTP)
			p.keepStep()
		}
	case "mysplit":
		return func(p testProgram) { split(p.keepStep) }
	case "mysplitp":
		return func(testProgram) { splitp() }
	case "mysigfun":
		return testProgram.sigfun
	case "mytstpandspin":
		return func(p testProgram) { signalParent(syscall.SIGTSTP); p.keepStep() }
	case "myspinandtstps":
		return func(p testProgram) { p.keepStep(); raise(syscall.SIGTSTP); time.Sleep(patience) }
	case "myintp":
		return func(testProgram) { signalParent(syscall.SIGINT); time.Sleep(patience) }
	case "mytstpp":
		return func(testProgram) { signalParent(syscall.SIGTSTP); time.Sleep(patience) }
	case "myints":
		return func(testProgram) { raise(syscall.SIGINT) }
	case "mytstps":
		return func(testProgram) { raise(syscall.SIGTSTP) }
	case "mysleepnprint":
		return func(testProgram) {
			signalParent(syscall.SIGTSTP)
			time.Sleep(time.Second / 4)
			fmt.Println("Hello, World!")
		}
	case "myenv":
		return func(testProgram) {
			value, set := os.LookupEnv("MY_ENV")
			if !set {
				value = "(null)"
			}
			fmt.Println("MY_ENV=" + value)
		}
	case "mycat":
		return func(testProgram) { io.Copy(os.Stdout, os.Stdin) }
	case "myusleep":
		return func(p testProgram) {
			count, _ := strconv.Atoi(p.argument)
			time.Sleep(time.Duration(count) * time.Microsecond)
		}
	}
	return nil
}

func ofCMU(name string) func([]string) int {
	run := testProgramCalled(name)
	if run == nil {
		return nil
	}
	return func(argv []string) int {
		become(argv, map[string][]syscall.Signal{"myspin1": {syscall.SIGTERM}, "mysigfun": {syscall.SIGINT}}[name]...)
		channel, err := strconv.Atoi(os.Getenv(channelVariable))
		if err != nil || syscall.Fstat(channel, new(syscall.Stat_t)) != nil {
			channel = -1
		}
		run(testProgram{append(argv, "")[1], channel})
		return 0
	}
}
