package judge

import (
	"cmp"
	"slices"

	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// A Process is a job, or the shell, at one moment.
type Process struct {
	Name              string
	PID, Group        int
	State             spec.State
	Children, Zombies int
	Blocked, Ignored  uint64 // bit N-1 stands for signal N
	// What a helper was started with.
	Args        []string
	Descriptors []int
}

// A Terminal is the case's, at one moment.
type Terminal struct {
	Owner        int // a process group
	Raw, Initial bool
}

// A Scene is all that an assertion is about.
type Scene struct {
	Jobs     []Process // the job, then its helper children
	Peer     Process   // that of "group_of"
	Terminal Terminal
}

// Changing judges the part of an assertion that may yet come true.
func Changing(a *spec.Assertion, s Scene) *result.Failure {
	for _, j := range s.Jobs {
		if a.State != "" && !j.State.Is(a.State) {
			return result.Failf("%s (pid %d) should be %s, but is %s", j.Name, j.PID, a.State, DescribeState(j.State))
		}
	}
	j := s.Jobs[0]
	switch owns := s.Terminal.Owner == j.Group; {
	case a.Terminal != nil && !*a.Terminal && owns:
		return result.Failf("the process group of %s should not own the terminal, but does", j.Name)
	case a.Terminal != nil && *a.Terminal && !owns:
		return result.Failf("the process group of %s (%d) should own the terminal, but group %d does", j.Name, j.Group, s.Terminal.Owner)
	case a.Modes == spec.RawModes && !s.Terminal.Raw:
		return result.Failf("the terminal should be in the raw mode that the job set, but is not")
	case a.Modes == spec.InitialModes && !s.Terminal.Initial:
		return result.Failf("the terminal's modes should be those that the shell started with, but are not")
	case a.Children != nil && j.Children != *a.Children:
		return result.Failf("%s should have %d live children, but has %d", j.Name, *a.Children, j.Children)
	case a.Zombies != nil && j.Zombies != *a.Zombies:
		return result.Failf("%s should have %d zombie children, but has %d", j.Name, *a.Zombies, j.Zombies)
	}
	return nil
}

// Fixed judges the part of an assertion that was settled by the job's exec.
func Fixed(a *spec.Assertion, s Scene) *result.Failure {
	return cmp.Or(group(a, s.Jobs[0], s.Peer), inheritance(a, s.Jobs[0]), signals(a, s.Jobs[0]))
}

func group(a *spec.Assertion, j, peer Process) *result.Failure {
	switch leads := j.Group == j.PID; {
	case a.OwnGroup != nil && *a.OwnGroup && !leads:
		return result.Failf("%s (pid %d) should lead a process group of its own, but is in group %d", j.Name, j.PID, j.Group)
	case a.OwnGroup != nil && !*a.OwnGroup && leads:
		return result.Failf("%s should not lead a process group, but does", j.Name)
	case a.GroupOf != "" && j.Group != peer.Group:
		return result.Failf("%s should be in the process group of %s (%d), but is in group %d", j.Name, peer.Name, peer.Group, j.Group)
	}
	return nil
}

func inheritance(a *spec.Assertion, j Process) *result.Failure {
	if a.Args != nil && !slices.Equal(j.Args, a.Args) {
		return result.Failf("%s should get the arguments %q, but got %.200q", j.Name, a.Args, j.Args[:min(len(j.Args), 40)])
	}
	if a.Descriptors != nil && !slices.Equal(j.Descriptors, *a.Descriptors) {
		return result.Failf("%s should inherit the descriptors %v, but has %v", j.Name, *a.Descriptors, j.Descriptors)
	}
	return nil
}

func signals(a *spec.Assertion, j Process) *result.Failure {
	if !a.OfSignals() {
		return nil
	}
	if j.State.Is(spec.Ended) {
		return result.Failf("%s has ended", j.Name)
	}
	for sig := spec.Signal(1); sig < 32; sig++ {
		isBlocked, isIgnored := j.Blocked>>(sig-1)&1 == 1, j.Ignored>>(sig-1)&1 == 1
		switch {
		case a.Blocked != nil && isBlocked && !slices.Contains(*a.Blocked, sig):
			return result.Failf("%s runs with %v blocked; the signal mask survives exec", j.Name, sig)
		case a.Blocked != nil && !isBlocked && slices.Contains(*a.Blocked, sig):
			return result.Failf("%s should have %v blocked", j.Name, sig)
		case isIgnored && slices.Contains(a.Heeds, sig):
			return result.Failf("%s runs with %v ignored; SIG_IGN survives exec", j.Name, sig)
		case !isIgnored && slices.Contains(a.Ignores, sig):
			return result.Failf("%s should ignore %v, but does not", j.Name, sig)
		}
	}
	return nil
}

// Tidy fails a shell that has many more descriptors open than it started with.
// A language's runtime may open a few of its own.
func Tidy(atStart, now int) *result.Failure {
	if now > atStart+8 {
		return result.Failf("the shell has %d descriptors open, and had %d at its start; it will run out", now, atStart)
	}
	return nil
}

// DescribeState follows "is".
func DescribeState(state spec.State) string {
	switch state {
	case spec.Ended:
		return "a zombie: it has ended, and nobody has waited for it"
	case spec.Reaped:
		return "gone"
	}
	return string(state)
}
