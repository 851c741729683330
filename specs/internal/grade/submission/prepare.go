package submission

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"gosh/specs/internal/play/runner"
)

// prepare makes a copy of a submission ready to build. docs/staff.md lists the steps.
func prepare(source Source, top string, recipe Recipe) (*layout, error) {
	if err := unpack(source, top, false); err != nil {
		return nil, err
	}
	l := &layout{Recipe: recipe, top: top, choice: source.Choice}
	nameLoneSource(top, recipe.Program)
	l.survey()
	if err := l.unpackInner(); err != nil {
		return nil, err
	}
	if len(l.files) == 0 {
		return nil, errors.New("it is empty")
	}
	if err := l.chooseFolder(); err != nil {
		return nil, err
	}
	l.nameFolderAfterSource()
	if err := l.chooseMain(); err != nil {
		return nil, err
	}
	own := makefileIn(l.folder)
	if err := l.placeSource(); err != nil {
		return nil, err
	}
	l.noteSkeleton()
	program := filepath.Join(l.folder, recipe.Program)
	mendScript(program)
	l.dropStale(program)
	if err := l.addStarter(); err != nil {
		return nil, fmt.Errorf("adding the starter files: %w", err)
	}
	mendMakefile(l.folder, cmp.Or(own, makefileIn(l.folder)))
	for _, file := range only(filesIn(l.folder), isCompiled) {
		if filepath.Ext(file) != ".o" { // make is to build each again, and builtProgram to tell that it has
			os.Chtimes(file, longAgo(), longAgo())
		}
	}
	return l, nil
}

// nameLoneSource mends a source file that was handed in under an archive's name, as
// where a form takes only zips.
func nameLoneSource(top, program string) {
	files := filesIn(top)
	if len(files) == 1 && ArchiveSuffix(files[0]) != "" && !IsArchive(files[0]) {
		os.Rename(files[0], filepath.Join(top, program+".c"))
	}
	for _, file := range files { // as Notepad saves it
		if name, found := strings.CutSuffix(file, ".txt"); found && isSource(name) && !slices.ContainsFunc(files, isSource) {
			os.Rename(file, name)
		}
	}
}

// nameFolderAfterSource serves a makefile that takes its source's name from the
// folder's, which an upload has lost or changed.
func (l *layout) nameFolderAfterSource() {
	mains := only(l.work, func(file string) bool { return filepath.Dir(file) == l.folder && isSource(file) && hasMain(file) })
	if len(mains) != 1 || !regexp.MustCompile(`(notdir|basename).*(CURDIR|PWD|pwd)`).MatchString(readMakefile(makefileIn(l.folder))) {
		return
	}
	if renamed := filepath.Join(filepath.Dir(l.folder), stem(mains[0])); os.Rename(l.folder, renamed) == nil {
		if l.top == l.folder {
			l.top = renamed
		}
		l.folder = renamed
		l.survey()
	}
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
func (l *layout) dropStale(program string) {
	files, recipe, rules := filesIn(l.top), l.Recipe, l.readBuildRules()
	for _, file := range files {
		if filepath.Ext(file) != ".o" {
			continue
		}
		hasSource := slices.ContainsFunc(files, func(other string) bool { return isSource(other) && stem(other) == stem(file) })
		if hasSource || stem(file) == l.Program || l.starterHas(file) || rules.text == "" {
			os.Remove(file)
		} else if isBelow(file, l.folder) {
			l.note("%s has no source, and was kept", file)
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
