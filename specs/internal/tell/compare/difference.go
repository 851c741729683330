package compare

import (
	"fmt"
	"path"
	"slices"
	"strings"
)

// A difference is a step of either side, or one of each.
type difference struct {
	row         int
	yours, gosh *step
	note        string
}

// effect is what a step brings about, in a form that is alike in right shells, or
// "" for a step that need have no like.
func effect(s step) string {
	switch {
	case s.Error != "" && s.Kind != "execve":
		return ""
	case s.Kind == "kill", s.Kind == "setpgid", s.Kind == "open" && s.Path != "/dev/null":
		text, _, _ := strings.Cut(s.Text, " = ")
		return strings.Replace(text, "O_RDWR", "O_WRONLY", 1)
	case s.Kind == "tcsetpgrp":
		return s.Kind + s.Text[strings.Index(s.Text, ","):]
	case s.Kind == "dup2" && s.FDs[1] <= 2:
		return fmt.Sprint("dup2 ", s.FDs[1])
	case s.Kind == "wait" && s.Child != 0 && s.State != "running":
		return fmt.Sprint("wait ", s.Child, s.State == "stopped")
	case s.Kind == "execve" && len(s.Args) > 0 && path.Base(s.Args[0]) != "bash":
		return fmt.Sprintf("execve %q %v", s.Args[1:], s.Error != "")
	case s.Kind == "fork", s.Kind == "chdir", s.Kind == "pipe", s.Kind == "line":
		return s.Kind
	}
	return ""
}

func (s side) find(fits func(step) bool) *step {
	if i := slices.IndexFunc(s.steps, fits); i >= 0 {
		return &s.steps[i]
	}
	return nil
}

// firstDifference prefers one that answers the last action, since that is what failed.
func firstDifference(yours, gosh side) (difference, bool) {
	if crash := yours.find(func(s step) bool { return s.Kind == "exit" && s.Signal != "" }); crash != nil {
		return difference{yours: crash, note: "Yours " + crash.Text + "."}, true
	}
	all := slices.Concat(lacking(yours, gosh), surplus(yours, gosh))
	slices.SortStableFunc(all, func(a, b difference) int { return a.row - b.row })
	if len(all) == 0 {
		return difference{}, false
	}
	// A call that is made otherwise says more than one that is missing.
	return all[max(slices.IndexFunc(all, func(d difference) bool { return d.row == len(yours.calls)-1 && d.yours != nil }), 0)], true
}

// lacking lists what gosh did and the student's shell did not.
func lacking(yours, gosh side) (all []difference) {
	usesBash := yours.find(func(s step) bool { return s.Kind == "execve" && path.Base(s.Path) == "bash" }) != nil
	for i := range gosh.steps {
		theirs := &gosh.steps[i]
		wanted := effect(*theirs)
		if wanted == "" || theirs.row == 0 || usesBash && theirs.Kind == "execve" ||
			yours.find(func(s step) bool { return s.row >= theirs.row && effect(s) == wanted }) != nil {
			continue
		}
		d := difference{row: theirs.row, gosh: theirs, note: fmt.Sprintf("gosh has %s, and yours has nothing like it.", theirs.Text)}
		d.yours = yours.find(func(s step) bool {
			return s.row == theirs.row && s.Kind == theirs.Kind && gosh.find(func(g step) bool { return g.row == s.row && effect(g) == effect(s) && s.Error == "" }) == nil
		})
		if d.yours != nil {
			d.note = fmt.Sprintf("Yours has %s, where gosh has %s.", d.yours.Text, theirs.Text)
		} else if theirs.Kind == "line" {
			d.yours, d.note = lastOfShell(yours), "Yours never read the last line: it was still waiting."
		}
		all = append(all, d)
	}
	return all
}

func lastOfShell(s side) *step {
	for i, each := range slices.Backward(s.steps) {
		if each.PID == s.shell && each.Kind != "repeat" {
			return &s.steps[i]
		}
	}
	return nil
}

// surplus lists the signals and exits that gosh has none of at that point.
func surplus(yours, gosh side) (all []difference) {
	for i := range yours.steps {
		own := &yours.steps[i]
		matters := own.Kind == "kill" && own.Signal != "0" && own.Signal != "SIGCONT" || own.Kind == "exit" && own.PID == yours.shell
		if matters && gosh.find(func(s step) bool { return s.row == own.row && s.Kind == own.Kind }) == nil {
			all = append(all, difference{row: own.row, yours: own, note: fmt.Sprintf("Yours has %s, and gosh has nothing like it.", own.Text)})
		}
	}
	return all
}
