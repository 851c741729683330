package main

import (
	"cmp"
	"fmt"
	"os"
	"strconv"
	"strings"

	"gosh/dialects"
	"gosh/messages"
)

// What link writes is a copy of gosh with this and the dialect's name at its end.
// A symbolic link would lose its name to realpath, and a wrapper script would
// depend on where gosh is.
const editionMark = "\ngosh-dialect="

// A course's catalog comes before that, and then this with its length.
const wordingMark = "\ngosh-wording="

// markFor returns what makes a copy of gosh a dialect, in a catalog's wording if one is named.
func markFor(dialect dialects.Dialect, catalog string) (mark string, err error) {
	if catalog != "" {
		wordings, _ := messages.Read(catalog)
		mark, err = messages.Write(wordings), dialect.CheckMessages(catalog)
	}
	return fmt.Sprint(mark, wordingMark, len(mark), editionMark, dialect.Name, "\n"), err
}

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
	edition, _ := readMarks(path)
	return edition
}

func readMarks(path string) (edition, wording string) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return "", ""
	}
	file, err := os.Open(path)
	if err != nil {
		return "", ""
	}
	defer file.Close()
	before := func(end, length int64) string {
		data := make([]byte, max(min(length, end), 0))
		file.ReadAt(data, end-int64(len(data)))
		return string(data)
	}
	tail := before(info.Size(), 80)
	i := strings.LastIndex(tail, editionMark)
	if i < 0 {
		return "", ""
	}
	if j := strings.LastIndex(tail[:i], wordingMark); j >= 0 {
		length, _ := strconv.ParseInt(tail[j+len(wordingMark):i], 10, 24)
		wording = before(info.Size()-int64(len(tail)-j), length)
	}
	return strings.TrimSpace(tail[i+len(editionMark):]), wording
}

// ownWording returns the catalog that link has put in this program, if it is for that dialect.
func ownWording(dialect string) string {
	self, _ := os.Executable()
	if edition, wording := readMarks(self); edition == dialect {
		return wording
	}
	return ""
}
