package submission

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"gosh/specs/internal/play/runner"
)

// prepare makes a copy of a submission ready to build. docs/staff.md lists the steps.
func prepare(source Source, top string, recipe Recipe) (*layout, error) {
	if err := unpack(source, top, false); err != nil {
		return nil, err
	}
	if err := unpackLoneArchive(top); err != nil {
		return nil, err
	}
	l := newLayout(top, recipe)
	if len(l.files) == 0 {
		return nil, errors.New("it is empty")
	}
	l.chooseFolder()
	own := makefileIn(l.folder)
	if err := l.placeSource(); err != nil {
		return nil, err
	}
	l.noteSkeleton()
	program := filepath.Join(l.folder, recipe.Program)
	mendScript(program)
	dropStale(top, program, recipe)
	if err := l.addStarter(); err != nil {
		return nil, fmt.Errorf("adding the starter files: %w", err)
	}
	mendMakefile(l.folder, cmp.Or(own, makefileIn(l.folder)))
	return l, nil
}

// unpackLoneArchive undoes an upload form's wrapping of the student's archive.
func unpackLoneArchive(top string) error {
	files := filesIn(top)
	if slices.ContainsFunc(files, isBuildable) {
		return nil
	}
	if archives := only(files, func(file string) bool { return ArchiveSuffix(file) != "" }); len(archives) == 1 {
		return unpack(Source{Path: archives[0]}, filepath.Dir(archives[0]), true)
	}
	if len(files) == 1 && IsOtherArchive(files[0]) {
		return fmt.Errorf("gosh cannot unpack %s; it reads .zip, .tar and .tar.gz", filepath.Base(files[0]))
	}
	return nil
}

func (l *layout) addStarter() error {
	if l.Starter == "" {
		return nil
	}
	err := unpack(Source{Path: l.Starter}, l.folder, true)
	// The course's program may be stale too: the skeleton, compiled.
	if program := filepath.Join(l.folder, l.Program); l.skeleton != "" && l.Command == "" && !runner.IsScript(program) {
		os.Remove(program)
	} else if l.starterHas(l.Program) {
		os.Chtimes(program, longAgo(), longAgo())
	}
	return err
}

func (r Recipe) starterHas(file string) bool {
	_, err := os.Lstat(filepath.Join(r.Starter, filepath.Base(file)))
	return r.Starter != "" && err == nil
}

// mendMakefile makes the chosen makefile the one that make finds.
func mendMakefile(folder, chosen string) {
	if chosen == "" {
		return
	}
	text := readMakefile(chosen)
	for _, path := range []string{chosen, filepath.Join(folder, "makefile")} {
		os.Remove(path)
		os.WriteFile(path, []byte(text), 0o644)
	}
}

// mendScript takes Windows' line ends off a script, or Linux would look for an
// interpreter whose name ends in \r.
func mendScript(path string) {
	if !runner.IsScript(path) {
		return
	}
	text, _ := os.ReadFile(path)
	if first, _, _ := bytes.Cut(text, []byte("\n")); bytes.HasSuffix(first, []byte("\r")) {
		syscall.ForkLock.RLock() // as in copyEntry
		defer syscall.ForkLock.RUnlock()
		os.Remove(path)
		os.WriteFile(path, unixLineEnds(text), 0o755)
	}
}

func longAgo() time.Time { return time.Unix(1, 0) }

// dropStale removes what was compiled elsewhere, so that only the source is
// graded. A script under the program's name may be the source; it is only made
// old, so that a rule for it runs.
func dropStale(top, program string, recipe Recipe) {
	files := filesIn(top)
	for _, file := range files {
		if filepath.Ext(file) == ".o" {
			os.Remove(file)
		}
	}
	// A course that gives its own command, and gets no source, grades programs.
	prebuilt := recipe.Command != "" && !slices.ContainsFunc(files, isBuildable)
	if info, err := os.Lstat(program); err == nil && info.Mode().IsRegular() && (runner.IsScript(program) || prebuilt) {
		os.Chtimes(program, longAgo(), longAgo())
	} else {
		os.Remove(program)
	}
}
