package endtoend

// These tests keep Go's runtime from showing through. docs/architecture.md lists
// what it would do; the suites cover FIFOs, failed execs and the terminal.

import (
	"fmt"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

func TestNoHelperProcess(t *testing.T) {
	eachDialect(t, func(t *testing.T, dialect string) {
		// Field 11 counts the page faults of reaped children, as a probe would be.
		dir := folder(t, "parent", "#!/bin/sh\ncut -d' ' -f11 /proc/$PPID/stat\ncat /proc/$PPID/comm\n")
		execute(t, dir, "", goshCgo, "--dialect", dialect, "-c", "./parent").want(t, 0, `^0\ngosh\n$`)
	})
}

func TestChildrenInheritWhatTheShellDid(t *testing.T) {
	for binary, signals := range map[string]string{gosh: "HUP INT TSTP TTIN TTOU", goshCgo: "HUP INT TSTP TTIN TTOU QUIT PIPE TERM USR1"} {
		if binary == gosh { // the two are one without a C compiler
			signals = "HUP INT TSTP TTIN TTOU"
		}
		for _, setup := range []string{"ulimit -Sn 200", "trap '' " + signals} {
			const probe = "/bin/grep -h -E Sig(Ign|Blk)|open.files /proc/self/status /proc/self/limits"
			direct := execute(t, "/", "", append([]string{"sh", "-c", setup + `; exec "$@"`, "-"}, strings.Fields(probe)...)...)
			through := execute(t, "/", probe, "sh", "-c", setup+`; exec "$0" --dialect smallsh`, binary)
			if through != direct || direct.status != 0 {
				t.Errorf("%s: got %v\nwant %v", setup, through, direct)
			}
		}
	}
}

func TestFatalSignalsLeaveNoTrace(t *testing.T) {
	for _, sig := range []syscall.Signal{syscall.SIGQUIT, syscall.SIGABRT, syscall.SIGSEGV, syscall.SIGUSR1, syscall.SIGTERM} {
		s := start(t, folder(t), goshCgo, "--dialect", "smash")
		s.expect("smash> ")
		syscall.Kill(s.pid, sig)
		if s.wait() != 128+int(sig) {
			t.Errorf("%v: %v", sig, s.cmd.ProcessState)
		}
	}
}

func TestForegroundJobGetsTheInput(t *testing.T) {
	eachDialect(t, func(t *testing.T, dialect string) {
		s := start(t, folder(t, "ask", "#!/bin/sh\necho ready\nread line\necho \"got $line\"\ngrep flags /proc/self/fdinfo/0\n"), goshCgo, "--dialect", dialect)
		for i := range 20 {
			s.send("./ask\n")
			s.expect("ready\n")
			s.send(fmt.Sprintln(i))
			flags, _ := strconv.ParseInt(s.expect(fmt.Sprintf(`got %d\nflags:\s*(\d+)\n`, i))[1], 8, 64)
			if flags&syscall.O_NONBLOCK != 0 {
				t.Fatal("the shared input is non-blocking")
			}
		}
	})
}

func TestSignalSentBeforeALineActsBeforeIt(t *testing.T) {
	s := start(t, folder(t), goshCgo, "--dialect", "smash")
	s.expect("smash> ")
	for range 500 {
		syscall.Kill(s.pid, syscall.SIGINT)
		s.send("/bin/echo ran\n")
		s.expect(`^smash: got ctrl-C\nran\nsmash> `)
	}
}

func TestSignalFromACommandActsBeforeTheNext(t *testing.T) {
	dir := folder(t, "stop", "#!/bin/sh\nkill -TSTP $PPID\n", "script", strings.Repeat("./stop\nstatus\n", 500))
	const pair = "Entering foreground-only mode (& is now ignored)\nexit value 0\nExiting foreground-only mode\nexit value 0\n"
	if o := execute(t, dir, "", goshCgo, "--dialect", "smallsh-classic", "script"); o.stdout != strings.Repeat(pair, 250) {
		t.Error(o)
	}
}

func TestChildStoppedBeforeItsExec(t *testing.T) {
	dir := folder(t)
	syscall.Mkfifo(dir+"/fifo", 0o644)
	s := start(t, dir, goshCgo, "--dialect", "smallsh")
	s.send("cat < fifo\n") // it cannot get past its open
	eventually(t, "the child waits", func() bool { return allIn(childrenOf(s.pid), "S", 1) })
	syscall.Kill(-s.pid, syscall.SIGTSTP)
	s.expect(`stopped. Continuing.`)
	s.send("echo through > fifo\n")
	s.expect("through\n")
}

func TestBackgroundOutputFollowsThePrompt(t *testing.T) {
	s := start(t, folder(t), goshCgo, "--dialect", "smash")
	s.expect("smash> ")
	for range 200 {
		s.send("/bin/echo out&\n")
		s.expect(`^smash> out\n`)
	}
}
