package main

import (
	"bytes"
	"cmp"
	"os"
	"strings"

	"gosh/dialects"
)

// What link writes is a copy of gosh with this and the dialect's name at its end.
// A symbolic link would lose its name to realpath, and a wrapper script would
// depend on where gosh is.
const editionMark = "\ngosh-dialect="

// dialectOfProgram returns the dialect that this program is by its name, or "".
func dialectOfProgram(name string) string {
	if name == "gosh" {
		return ""
	}
	self, _ := os.Executable()
	return dialectOfFile(strings.TrimPrefix(name, "-"), self) // login puts "-" first
}

// dialectOfFile goes by a program's name, and by link's mark for the edition.
func dialectOfFile(name, path string) string {
	marked, _ := dialects.Lookup(editionOf(path))
	if marked.Program == name {
		return marked.Name
	}
	byName, _ := dialects.Lookup(name)
	return cmp.Or(byName.Name, marked.Name)
}

func editionOf(path string) string {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	tail := make([]byte, min(64, info.Size()))
	file.ReadAt(tail, info.Size()-int64(len(tail)))
	if i := bytes.LastIndex(tail, []byte(editionMark)); i >= 0 {
		return strings.TrimSpace(string(tail[i+len(editionMark):]))
	}
	return ""
}
