package endtoend

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// In a console block, "..." stands for any lines. Pids, times and descriptors
// differ from run to run, as does the folder that a program is found in.
func examplePattern(shown string) *regexp.Regexp {
	quoted := strings.NewReplacer(`\.\.\.`+"\n", `(?s:.*)`, "/usr/bin/", `(/usr)?/bin/`).Replace(regexp.QuoteMeta(shown))
	quoted = regexp.MustCompile(`\d{4,}|\b7\b`).ReplaceAllString(quoted, `\d+`)
	return regexp.MustCompile("^" + regexp.MustCompile(` {2,}`).ReplaceAllString(quoted, ` +`) + "$")
}

func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob("../../../docs/*.md")
	fileBlock := regexp.MustCompile("(?s)<!-- file: (\\S+) -->\n```\\w+\n(.*?)```")
	consoleBlock, link := regexp.MustCompile("(?s)```console\n(.*?)```"), regexp.MustCompile(`\]\(([^):#]+)[#)]`)
	examples := 0
	for _, page := range append(pages, "../../../README.md") {
		text := read(t, page)
		for _, target := range link.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), target[1])); err != nil {
				t.Errorf("%s links to %s", page, target[1])
			}
		}
		var files []string
		for _, block := range fileBlock.FindAllStringSubmatch(text, -1) {
			files = append(files, block[1], block[2])
		}
		for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
			var script, shown string
			for line := range strings.Lines(block[1]) {
				if typed, isCommand := strings.CutPrefix(line, "$ "); isCommand {
					script += typed
				} else {
					shown += line
				}
			}
			examples++
			if strings.Contains(script, ".c;") && !hasCC() {
				continue
			}
			o := execute(t, folder(t, files...), "", "env", "PATH="+filepath.Dir(gosh)+":/usr/bin:/bin", "sh", "-c", "exec 2>&1\n"+script)
			if !examplePattern(shown).MatchString(o.stdout) {
				t.Errorf("%s:\n%sprints\n%s", page, script, o.stdout)
			}
		}
	}
	if examples < 10 {
		t.Errorf("only %d examples were found", examples)
	}
	if !strings.Contains(read(t, "../../../dialects/tsh/prefixed.yaml"), fileBlock.FindStringSubmatch(read(t, "../../../docs/shells.md"))[2]) {
		t.Error("the docs do not show the catalog that is shipped")
	}
}
