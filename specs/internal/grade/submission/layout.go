package submission

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gosh/specs/internal/play/runner"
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
