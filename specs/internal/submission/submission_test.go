package submission

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// zipOf writes an archive. Content that starts with "->" makes a link.
func zipOf(t *testing.T, entries ...string) string {
	file, _ := os.Create(filepath.Join(t.TempDir(), "Zoë 李.ZIP"))
	defer file.Close()
	archive := zip.NewWriter(file)
	for i := 0; i < len(entries); i += 2 {
		header := &zip.FileHeader{Name: entries[i], Method: zip.Deflate}
		content, isLink := strings.CutPrefix(entries[i+1], "->")
		if isLink {
			header.SetMode(fs.ModeSymlink | 0o777)
		}
		w, _ := archive.CreateHeader(header)
		w.Write([]byte(content))
	}
	archive.Close()
	return file.Name()
}

func TestLayouts(t *testing.T) {
	starter := t.TempDir()
	os.WriteFile(starter+"/Makefile", []byte("course"), 0o644)
	os.WriteFile(starter+"/tsh.c", []byte("skeleton"), 0o644)
	os.WriteFile(starter+"/course.o", []byte("kept"), 0o644)
	inner, _ := os.ReadFile(zipOf(t, "tsh.c", "mine"))
	for name, c := range map[string]struct {
		entries  []string
		makefile string
	}{
		"extra folders":   {[]string{"lab/v2/tsh.c", "mine", "lab/v2/MAKEFILE", "own\r\n", "__MACOSX/Makefile", "junk"}, "own\n"},
		"backslashes":     {[]string{`lab\tsh.c`, "mine", `lab\notes.txt`, ""}, "course"},
		"a renamed file":  {[]string{"alice_1234_tsh-2.c", "mine", "README", ""}, "course"},
		"a stale program": {[]string{"tsh.c", "mine", "tsh", "\x7fELF", "tsh.o", "old"}, "course"},
		"a renamed file and the course's makefile": {[]string{"tsh (1).c", "mine", "Makefile", "course"}, "course"},
		"a renamed file and its own makefile":      {[]string{"tsh-2.c", "mine", "Makefile", "tsh: tsh.c"}, "tsh: tsh.c"},
		"a renamed file among the helpers":         {[]string{"mytsh.c", "mine", "myspin.c", "", "myint.c", ""}, "course"},
		"a stale program above the source":         {[]string{"tsh", "\x7fELF", "src/tsh.c", "mine", "src/more.c", ""}, "course"},
		"two tasks":                                {[]string{"d/makefile", "early", "d/tsh.c", "early", "e/makefile", "own", "e/tsh.c", "mine"}, "own"},
		"a zip in a zip":                           {[]string{"upload/lab.zip", string(inner)}, "course"},
	} {
		folder, err := prepare(zipOf(t, c.entries...), t.TempDir(), Recipe{Program: "tsh", Starter: starter})
		source, _ := os.ReadFile(folder + "/tsh.c")
		makefile, _ := os.ReadFile(folder + "/makefile")
		stale, _ := filepath.Glob(folder + "/tsh*")
		if _, lost := os.Stat(folder + "/course.o"); err != nil || lost != nil || string(source) != "mine" || string(makefile) != c.makefile || len(stale) != 1 {
			t.Errorf("%s: %v; source %q, makefile %q, %q", name, err, source, makefile, stale)
		}
	}
}

func TestSourceThatAMakefileWantsKeepsItsName(t *testing.T) {
	starter := t.TempDir()
	os.WriteFile(starter+"/Makefile", []byte("tsh: tsh.o jobs.o"), 0o644)
	os.WriteFile(starter+"/tsh.c", []byte("the course's main"), 0o644)
	for _, entries := range [][]string{{"jobs.c", "mine"}, {"jobs.c", "mine", "Makefile", "all:\n\tcmake ."}} {
		folder, err := prepare(zipOf(t, entries...), t.TempDir(), Recipe{Program: "tsh", Starter: starter})
		if source, _ := os.ReadFile(folder + "/jobs.c"); err != nil || string(source) != "mine" {
			t.Errorf("%q: %v; jobs.c is %q", entries, err, source)
		}
	}
}

func TestRefusals(t *testing.T) {
	starter := t.TempDir()
	os.WriteFile(starter+"/tsh.c", []byte("skeleton"), 0o644)
	for name, c := range map[string]struct {
		entries []string
		want    string
	}{
		"a parent":             {[]string{"a/../../escaped", "x"}, "points outside"},
		"backslashes":          {[]string{`..\escaped`, "x"}, "points outside"},
		"an absolute path":     {[]string{"/escaped", "x"}, "points outside"},
		"a link":               {[]string{"l", "->..", "l/escaped", "x"}, "points outside"},
		"a chain of links":     {[]string{"d/up", "->..", "d/out", "->up/.."}, "points outside"},
		"a bomb":               {[]string{"zeros", strings.Repeat("0", maxBytes+1)}, "larger than 64 MiB"},
		"no source":            {[]string{"report.pdf", ""}, "no source file"},
		"only a makefile":      {[]string{"Makefile", "tsh: tsh.c"}, "no source file"},
		"only a stale program": {[]string{"tsh", "\x7fELF"}, "no source file"},
		"unused sources":       {[]string{"Makefile", "tsh: tsh.c", "tsh (1).c", "", "tsh (2).c", ""}, "uses none of its 2 source files"},
		"another archive":      {[]string{"lab.rar", "Rar!"}, "cannot unpack lab.rar"},
		"nothing":              {[]string{"__MACOSX/x", ""}, "empty"},
	} {
		outer := t.TempDir()
		os.Mkdir(outer+"/top", 0o755)
		_, err := prepare(zipOf(t, c.entries...), outer+"/top", Recipe{Program: "tsh", Starter: starter})
		if left, _ := os.ReadDir(outer); err == nil || !strings.Contains(err.Error(), c.want) || len(left) != 1 {
			t.Errorf("%s: %v; %v", name, err, left)
		}
	}
}
