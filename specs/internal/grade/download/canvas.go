package download

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gosh/specs/internal/grade/submission"
)

// A canvasName is one reading of NAME_[LATE_]USER_FILE_original.c.
type canvasName struct {
	name, user, original string
	file                 float64 // 0 for a text entry or a link
	late                 bool
}

// readCanvasName returns every reading, the likeliest first. There are several
// where NAME ends in a number, or the original starts with one.
func readCanvasName(base string) (readings []canvasName) {
	anonymous := regexp.MustCompile(`^(LATE_)?anon_(LATE_)?([A-Za-z0-9]{5})_(?:(\d+)_(.+)|(?:text|link)\.html)$`)
	if parts := anonymous.FindStringSubmatch(base); parts != nil {
		file, _ := strconv.ParseFloat(parts[4], 64)
		return []canvasName{{"anon", parts[3], parts[5], file, parts[1]+parts[2] != ""}}
	}
	words := strings.Split(base, "_")
	isNumber := func(i int) bool {
		return i < len(words) && words[i] != "" && strings.Trim(words[i], "0123456789") == ""
	}
	for i := 1; i+1 < len(words); i++ {
		n := canvasName{name: strings.Join(words[:i], "_"), user: words[i], late: i > 1 && strings.EqualFold(words[i-1], "late")}
		if n.late {
			n.name = strings.Join(words[:i-1], "_")
		}
		isEntry := i+2 == len(words) && (words[i+1] == "text.html" || words[i+1] == "link.html")
		if isFile := isNumber(i+1) && i+2 < len(words); !isNumber(i) || !isFile && !isEntry {
			if len(readings) > 0 {
				break
			}
			continue
		} else if isFile {
			n.file, _ = strconv.ParseFloat(words[i+1], 64)
			n.original = strings.Join(words[i+2:], "_")
		}
		if readings = slices.Insert(readings, 0, n); n.late {
			break
		}
	}
	return readings
}

// withoutRepeatMark takes off the -N, or the UUID, that Canvas adds to a name uploaded before.
func withoutRepeatMark(name string) string {
	mark := regexp.MustCompile(`^(.+?)-(?:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|\d+)(\.[^-]*)?$`)
	return mark.ReplaceAllString(name, "$1$2")
}

func fromCanvas(entries []entry, certain bool) (g gathering) {
	readings := map[entry][]canvasName{}
	var files []float64
	for _, e := range entries {
		if readings[e] = readCanvasName(e.name); len(readings[e]) == 1 && readings[e][0].file > 0 {
			files = append(files, readings[e][0].file)
		}
	}
	slices.Sort(files)
	for _, e := range entries {
		if e.isDir || len(readings[e]) == 0 {
			g.rest = append(g.rest, e)
			continue
		}
		// The files of one assignment have ids that are close together.
		distance := func(n canvasName) float64 { return math.Abs(math.Log(n.file / files[len(files)/2])) }
		n := readings[e][0]
		for _, other := range readings[e][1:] {
			if len(files) > 0 && n.file > 0 && distance(other) < distance(n) {
				n = other
			}
		}
		s := g.student(Student{
			Label: n.name + "_" + n.user, Name: n.name, ID: n.user, Platform: Canvas, Late: OnTime,
			Source: submission.Source{Path: e.path}, NoFiles: true,
		})
		if n.late {
			s.Late = Late
		}
		if n.file > 0 {
			s.addUpload(e.path, withoutRepeatMark(n.original))
		}
	}
	if !certain && !g.isPlausiblyCanvas(len(entries), len(slices.Compact(files)) == len(files)) {
		return gathering{}
	}
	return g
}

// isPlausiblyCanvas tells a download from a class's own names, such as
// hw_1_4711_ada.c and hw_1_4712_ben.c, which would all be one student's.
func (g gathering) isPlausiblyCanvas(entries int, fileIDsDiffer bool) bool {
	if len(g.students) == 0 || 2*len(g.rest) > entries || !fileIDsDiffer {
		return false
	}
	users := map[string]bool{}
	for _, s := range g.students {
		users[s.ID] = true
	}
	only := g.students[0]
	kinds := map[string]bool{}
	for _, upload := range only.Source.Uploads {
		kinds[filepath.Ext(upload.Name)] = true
	}
	isOneProject := len(only.Source.Uploads) == 1 || only.Late == Late || kinds[""] || kinds[".h"]
	return len(users) == len(g.students) && (len(users) > 1 || isOneProject)
}
