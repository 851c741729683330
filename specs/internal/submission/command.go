package submission

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// command returns the shell command that builds a prepared folder.
func (r Recipe) command(folder string) string {
	if r.Command != "" {
		return r.Command
	}
	if makefileIn(folder) != "" {
		return cmp.Or(r.Default, "make")
	}
	compiler, sources := "cc", ""
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		// The course's helper programs have a main of their own.
		if isSource(name) && !slices.Contains([]string{"myspin.c", "mysplit.c", "mystop.c", "myint.c"}, name) {
			sources += " " + Quote("./"+name)
			if filepath.Ext(name) != ".c" {
				compiler = "c++"
			}
		}
	}
	if sources == "" {
		return "test -f " + Quote(r.Program) + " || { echo 'there is no makefile and no C or C++ source'; exit 1; }"
	}
	return compiler + " -o " + Quote(r.Program) + sources
}

// Quote makes text one word for sh.
func Quote(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./=:,+") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
