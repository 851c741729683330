package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"gosh/kernel"
	"gosh/kernel/explain"
	"gosh/kernel/timeline"
	"gosh/specs"
)

// openObservers opens the files of --explain and --timeline, and returns what
// feeds them, or nil if neither was asked for.
func openObservers(args shellArgs, shell int, newRecorder func() *timeline.Recorder) (func(kernel.Event), error) {
	if !args.explain && args.timeline == "" {
		return nil, nil
	}
	for _, output := range []string{args.explainFile, args.timeline} {
		for _, input := range append([]string{args.Messages, "/dev/stdin"}, args.Operands...) {
			if specs.SameFile(output, input) {
				return nil, fmt.Errorf("%s is an input of this shell; writing there would destroy it", output)
			}
		}
	}
	// A dialect may point descriptor 2 elsewhere; the explanation must not follow.
	stderr, err := setAside(os.Stderr)
	if err != nil {
		return nil, err
	}
	var narrator *explain.Narrator
	var stale []*os.File // emptied only once the shell has started
	if args.explain {
		out, format := stderr, explain.Text
		if args.explainFile != "" {
			if out, err = openAside(args.explainFile); err != nil {
				return nil, err
			}
			stale = append(stale, out)
		}
		if args.explainFormat == "json" {
			format = explain.JSON
		} else if wantsColour(out) {
			format = explain.Colour
		}
		narrator = explain.NewFor(shell, out, format)
	}
	var recorder *timeline.Recorder
	var page *os.File
	if args.timeline != "" {
		if page, err = openAside(args.timeline); err != nil {
			return nil, err
		}
		if specs.SameFile(args.timeline, args.explainFile) {
			return nil, fmt.Errorf("--explain and --timeline both name %s", args.timeline)
		}
		stale = append(stale, page)
		recorder = newRecorder()
	}

	return func(event kernel.Event) {
		for _, file := range stale {
			file.Truncate(0) // fails only for a pipe or a device
		}
		stale = nil
		_, ended := event.(kernel.ShellEnded)
		if narrator != nil {
			narrator.Observe(event)
			if ended && narrator.Err() != nil {
				fmt.Fprintln(stderr, "gosh:", cannotWrite(cmp.Or(args.explainFile, "the explanation"), narrator.Err()))
			}
		}
		if recorder != nil {
			recorder.Observe(event)
			if ended {
				out := bufio.NewWriter(page)
				if err := cmp.Or(recorder.Write(out), out.Flush(), page.Close()); err != nil {
					fmt.Fprintln(stderr, "gosh:", cannotWrite(args.timeline, err))
				}
			}
		}
	}, nil
}

func openAside(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	defer file.Close()
	return setAside(file)
}

// setAside copies a descriptor to a high number that closes on exec: children
// do not inherit it, and it takes none of the low numbers being explained.
func setAside(file *os.File) (*os.File, error) {
	fd, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 100)
	if err != nil {
		fd, err = unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 3)
	}
	if err != nil {
		return nil, cannotWrite(file.Name(), err)
	}
	return os.NewFile(uintptr(fd), file.Name()), nil
}
