package submission

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"gosh/specs/internal/runner"
)

// A layout finds the student's work in an unpacked submission. Whatever it has to
// guess goes in its notes, since a wrong guess looks like a poor submission.
type layout struct {
	Recipe
	top    string
	files  []string
	work   []string // those of files that are not the course's, unchanged
	folder string   // where to build
	// skeleton is the path of the program's source within the starter files, or "".
	skeleton string
	notes    []string
}

func newLayout(top string, recipe Recipe) *layout {
	l := &layout{Recipe: recipe, top: top, files: filesIn(top)}
	var course []string
	if recipe.Starter != "" {
		course = filesIn(recipe.Starter + "/") // the slash follows a link
	}
	for _, file := range course {
		inStarter, _ := filepath.Rel(recipe.Starter, file)
		if stem(file) == recipe.Program && isSource(file) && (l.skeleton == "" || len(inStarter) < len(l.skeleton)) {
			l.skeleton = inStarter
		}
	}
	l.work = only(l.files, func(file string) bool {
		return !slices.ContainsFunc(course, func(theirs string) bool {
			return filepath.Base(theirs) == filepath.Base(file) && sameText(theirs, file)
		})
	})
	return l
}

func (l *layout) note(format string, values ...any) {
	text := strings.NewReplacer(l.top+"/ ", "./ ", l.top+"/", "").Replace(fmt.Sprintf(format, values...) + " ")
	l.notes = append(l.notes, strings.TrimSuffix(text, " "))
}

// chooseFolder takes the shallowest folder with a makefile, else with the
// program's source, else with any. Among equals, as task1d and task1e, the last.
func (l *layout) chooseFolder() {
	// A copy of the handout beside the work is passed over.
	hasWork := map[string]bool{}
	for _, file := range l.work {
		for folder := filepath.Dir(file); !hasWork[folder]; folder = filepath.Dir(folder) {
			hasWork[folder] = true
		}
	}
	files := only(l.files, func(file string) bool { return len(l.work) == 0 || hasWork[filepath.Dir(file)] })
	isProgram := func(file string) bool { return filepath.Base(file) == l.Program }
	isProgramSource := func(file string) bool {
		return stem(file) == l.Program && isSource(file) || isProgram(file) && runner.IsScript(file)
	}
	for _, marks := range []func(string) bool{isMakefile, isProgramSource, isSource, isProgram, func(string) bool { return true }} {
		folders := shallowestFolders(only(files, marks))
		if len(folders) == 0 {
			continue
		}
		last := len(folders) - 1
		l.folder = folders[last]
		rivals := slices.Clip(folders[:last])
		for _, file := range only(l.work, isProgramSource) {
			if folder := filepath.Dir(file); !strings.HasPrefix(file, l.folder+"/") && !slices.Contains(rivals, folder) {
				rivals = append(rivals, folder)
			}
		}
		if len(rivals) > 0 {
			l.note("%s/ was built, not %s/", l.folder, strings.Join(rivals, "/ or "))
		}
		return
	}
}

func shallowestFolders(files []string) (folders []string) {
	depth := func(path string) int { return strings.Count(path, "/") }
	for _, file := range files {
		folder := filepath.Dir(file)
		if len(folders) == 0 || depth(folder) < depth(folders[0]) {
			folders = []string{folder}
		} else if depth(folder) == depth(folders[0]) && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// placeSource sees to it that the build takes the student's source, and not the
// course's skeleton.
func (l *layout) placeSource() error {
	own, makefile := readMakefile(makefileIn(l.folder)), readMakefile(makefileIn(l.Starter))
	isCustom := own != "" && own != makefile
	if isCustom {
		makefile = own
	}
	if isCustom && !strings.Contains(own, l.Program+".c") {
		return nil // there is no telling what it builds from
	}
	names := strings.FieldsFunc(makefile, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' && c != '-' })
	isWanted := func(file string) bool {
		takesAny := l.skeleton != "" && strings.Contains(makefile, "*") && !strings.Contains(stem(file), l.Program)
		return takesAny || l.starterHas(file) || slices.Contains(names, stem(file))
	}
	sources := only(l.work, isSource)
	// A lone source file is the program's, whatever a download has renamed it to.
	if len(sources) == 1 && (!isWanted(sources[0]) || stem(sources[0]) == l.Program) {
		name := l.Program + strings.ToLower(filepath.Ext(sources[0]))
		switch {
		case isCustom, l.skeleton == "" && strings.Contains(makefile, filepath.Base(filepath.Dir(sources[0]))):
			return l.move(sources[0], filepath.Join(filepath.Dir(sources[0]), name))
		case l.skeleton != "" && filepath.Base(l.skeleton) != name && makefile != "" && l.Command == "":
			return fmt.Errorf("the course's makefile builds %s, so %s would not be graded", l.skeleton, filepath.Base(sources[0]))
		}
		return l.move(sources[0], filepath.Join(l.folder, filepath.Dir(l.skeleton), name))
	}

	replacesStarter := func(file string) bool {
		isCompiled := filepath.Base(file) == l.Program && !runner.IsScript(file)
		return l.starterHas(file) && !isMakefile(file) && !isCompiled
	}
	switch {
	case l.Starter == "", l.Command != "", slices.ContainsFunc(sources, isWanted):
	case len(sources) == 0 && !slices.ContainsFunc(l.files, replacesStarter) && (own == "" || l.skeleton != ""):
		return fmt.Errorf("it has no source file, so only the course's starter files would be graded; it holds %s", listOf(l.files))
	case len(sources) > 0 && l.skeleton != "" && makefile != "":
		return errors.New("only the course's starter files would be graded, since the makefile uses none of " + listOf(sources))
	}
	return nil
}

func (l *layout) move(from, to string) error {
	if from == to {
		return nil
	}
	if slices.Contains(l.files, to) || filepath.Dir(from) != filepath.Dir(to) { // a mere new name is routine
		l.note("%s was built as %s", from, to)
	}
	l.work[slices.Index(l.work, from)] = to
	return cmp.Or(os.MkdirAll(filepath.Dir(to), 0o755), os.Rename(from, to))
}

// noteSkeleton tells of a build in which nothing of the student's has taken the
// place of the course's files.
func (l *layout) noteSkeleton() {
	replacesStarter := func(file string) bool {
		inFolder, _ := filepath.Rel(l.folder, file)
		theirs := filepath.Join(l.Starter, inFolder)
		_, err := os.Lstat(theirs)
		return isSource(file) && filepath.IsLocal(inFolder) && err == nil && !sameText(theirs, file)
	}
	if l.skeleton != "" && !slices.ContainsFunc(l.work, replacesStarter) {
		l.note("%s is the course's, unchanged", l.skeleton)
	}
}
