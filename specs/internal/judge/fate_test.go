package judge

import (
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

func exited(status int) Fate      { return Fate{Status: unix.WaitStatus(status << 8), Ended: true} }
func killed(sig unix.Signal) Fate { return Fate{Status: unix.WaitStatus(sig), Ended: true} }
func stopped() Fate               { return Fate{Status: unix.WaitStatus(unix.SIGTSTP<<8 | 0x7f), Stopped: true} }

func TestExit(t *testing.T) {
	for _, c := range []struct {
		wanted  spec.Exit
		fate    Fate
		failure string
	}{
		{"3", exited(3), ""},
		{"0", exited(3), "the shell exited with status 3; it should exit with status 0"},
		{spec.ExitNonzero, exited(0), "the shell exited with status 0; it should exit with a status other than 0"},
		{spec.ExitNormal, killed(unix.SIGSEGV), "the shell crashed with SIGSEGV (segmentation fault); it should exit"},
		{spec.ExitAny, killed(unix.SIGKILL), ""},
		{spec.ExitAny, stopped(), "the shell was stopped by SIGTSTP; it should end"},
		{spec.ExitStopped, stopped(), ""},
		{"SIGINT", killed(unix.SIGINT), ""},
		{"SIGINT", exited(130), "the shell exited with status 130; it should be ended by SIGINT"},
	} {
		if got := told(Exit(c.wanted, c.fate)); got != c.failure {
			t.Errorf("%s: %q", c.wanted, got)
		}
	}
}

func TestSurvived(t *testing.T) {
	for _, c := range []struct {
		fate              Fate
		mayExit, survived bool
	}{
		{Fate{}, false, true},
		{exited(0), false, false},
		{exited(1), true, true},
		{killed(unix.SIGABRT), true, false},
		{stopped(), true, false},
		{Fate{Ended: true, Expected: true}, false, true},
	} {
		if got := Survived(c.fate, c.mayExit); (got == nil) != c.survived {
			t.Errorf("%+v: %v", c, got)
		}
	}
}

func TestStalled(t *testing.T) {
	for want, stall := range map[string]Stall{
		"no line": {Fate: Fate{Ended: true, Expected: true}},
		"the shell exited with status 2, and no line":                                {Fate: exited(2), Waited: time.Second},
		"timed out after 4s: no line":                                                {Waited: 4 * time.Second},
		"timed out after 1s: no line; the shell is busy, perhaps in an endless loop": {Waited: time.Second, Busy: true},
	} {
		if got := told(Stalled(stall, result.Failf("no line"))); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
