// Package gradebook takes grades back to where the students came from, with the
// adjustments that staff have made.
package gradebook

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gosh/messages"
	"gosh/specs/internal/grade/download"
	"gosh/specs/internal/tell/result"
)

// A Roster is a platform's export of its gradebook, or a plain list of students.
type Roster struct {
	CodePage string // the one that its names are read in, if it is not in Unicode

	*sheet
	platform download.Platform
	header   int      // its row; -1 if it has none
	headings []string // as they are
	roles    []role   // of each column
	students []int    // their rows
	possible int      // the row of Canvas's "Points Possible", or -1
	column   int      // for the grade; past the last for a new one
	heading  string   // of that column
	decode   func(string) string
}

// A role is what a column says of a student.
type role int

const (
	other role = iota
	fullName
	namePart
	platformID
	otherID
	status
	maximum
	grade
)

func roleOf(heading string) role {
	for r, headings := range map[role]string{
		fullName: "student students name fullname studentname naam nom nombre nome vollstandigername nomcomplet nombrecompleto",
		namePart: "first last firstname lastname givenname familyname surname forename vorname nachname prenom nomdefamille apellido apellidos cognome",
		otherID: "id identifier sid uid studentid studentnumber idnumber sisuserid sisloginid username user login netid email emailaddress " +
			"mail emailadresse courriel correo matrikelnummer matricule matricula",
		status:  "status",
		maximum: "maximumgrade maxpoints bestwertung notemaximale",
		grade:   "grade score mark points bewertung calificacion",
	} {
		if slices.Contains(strings.Fields(headings), strings.Join(words(heading), "")) {
			return r
		}
	}
	return other
}

// Open reads a roster. column is the grade's heading, or "" to find it by the program's name.
func Open(path, column, program string) (*Roster, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %s", path, messages.Strerror(err))
	}
	r := &Roster{possible: -1, decode: func(text string) string { return text }}
	if r.sheet, err = readSheet(data); err == nil {
		r.guessCodePage(nil)
		r.findHeader()
		err = cmp.Or(r.findStudents(), r.findColumn(column, program))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

func (r *Roster) value(row, column int) string {
	if row < 0 || column < 0 || column >= len(r.rows[row]) {
		return ""
	}
	return strings.TrimSpace(r.decode(r.rows[row][column].value))
}

// findHeader passes over a title, and takes the row with the most headings that it knows.
func (r *Roster) findHeader() {
	most, width := 0, 0
	r.header = -1
	for i, row := range r.rows {
		known := 0
		for j := range row {
			if i < 10 && roleOf(r.value(i, j)) != other {
				known++
			}
		}
		if width = max(width, len(row)); known > most {
			r.header, most = i, known
		}
	}
	for j := range width {
		r.headings, r.roles = append(r.headings, r.value(r.header, j)), append(r.roles, roleOf(r.value(r.header, j)))
	}
	has := func(heading string) bool { return slices.Contains(r.headings, heading) }
	id := -1
	switch {
	case has("ID") && has("Section") && (has("Student") || has("LastName")):
		r.platform, id = download.Canvas, slices.Index(r.headings, "ID")
	case r.header >= 0 && (has("Identifier") || slices.Contains(r.roles, maximum)) && regexp.MustCompile(`^\D{5,}\d+$`).MatchString(r.value(min(r.header+1, len(r.rows)-1), 0)):
		r.platform, id = download.Moodle, 0
	case has("Username") && has("Last Name"):
		r.platform, id = download.Blackboard, slices.Index(r.headings, "Username")
	}
	if id >= 0 {
		r.roles[id] = platformID
	}
}

func (r *Roster) findStudents() error {
	for i := r.header + 1; i < len(r.rows); i++ {
		isBlank := !slices.ContainsFunc(r.rows[i], func(c cell) bool { return strings.TrimSpace(c.value) != "" })
		if r.platform == download.Canvas && r.value(i, slices.Index(r.roles, platformID)) == "" {
			if r.value(i, 0) != "" {
				r.possible = i
			}
		} else if !isBlank {
			r.students = append(r.students, i)
		}
	}
	if len(r.students) == 0 {
		return errors.New("it lists no student")
	}
	return nil
}

// findColumn never takes one of several assignments for the shell unless its name says so.
func (r *Roster) findColumn(asked, program string) error {
	platformsMark := regexp.MustCompile(` \(\d+\)$| ?(\[.*\])? ?\|\d+$`)
	isLike := func(a, b string) bool { return strings.Join(words(a), "") == strings.Join(words(b), "") && b != "" }
	var columns []int
	var names []string
	for j, heading := range r.headings {
		name := platformsMark.ReplaceAllString(heading, "")
		isTotal := r.platform == download.Blackboard && (name == "Total" || name == "Weighted Total")
		isAssignment := name != heading && r.platform != "" && !isTotal
		if asked == "" && (isAssignment || r.roles[j] == grade) || asked != "" && (isLike(asked, heading) || isLike(asked, name)) {
			columns, names = append(columns, j), append(names, strconv.Quote(result.OneLine(heading)))
		}
	}
	if named := slices.DeleteFunc(slices.Clone(columns), func(j int) bool {
		return !slices.Contains(words(r.headings[j]), program) && !slices.Contains(words(r.headings[j]), "shell")
	}); len(named) == 1 && (r.isEmpty(named[0]) || !slices.ContainsFunc(columns, r.isEmpty)) {
		columns = named
	}
	switch {
	case len(columns) == 1:
		r.column, r.heading = columns[0], r.headings[columns[0]]
		r.roles[r.column] = grade
	case len(columns) > 1:
		return fmt.Errorf("which column is the grade's? Give --column one of %s", strings.Join(names, ", "))
	case asked != "" && r.platform != "":
		return fmt.Errorf("it has no column %q; did you mean %q?", asked, messages.Nearest(asked, r.headings))
	case r.platform == download.Moodle:
		return errors.New("which column is the grade's? Give --column")
	case r.platform == "":
		r.column, r.heading = len(r.headings), cmp.Or(asked, "Grade")
	default:
		r.column, r.heading = len(r.headings), program
	}
	return nil
}

func (r *Roster) isEmpty(column int) bool {
	return !slices.ContainsFunc(r.students, func(row int) bool { return r.value(row, column) != "" })
}

// outOf returns the most that a row's grade can be, or 0 if the roster does not say.
func (r *Roster) outOf(row int) float64 {
	text := cmp.Or(r.value(r.possible, r.column), r.value(row, slices.Index(r.roles, maximum)))
	if found := regexp.MustCompile(`\[Total Pts: ([\d.,]+)`).FindStringSubmatch(r.heading); found != nil {
		text = found[1]
	}
	most, _ := parseNumber(text)
	return most
}

func parseNumber(text string) (float64, error) {
	plain := regexp.MustCompile(`[ ,.\x{a0}](\d{3})\b`).ReplaceAllString(text, "$1") // less the marks for thousands
	return strconv.ParseFloat(strings.Replace(plain, ",", ".", 1), 64)
}

// format writes a number as the sheet's own locale does.
func (r *Roster) format(number float64) string {
	text := strconv.FormatFloat(result.Round(number), 'f', -1, 64)
	comma, point := regexp.MustCompile(`^\d+,\d\d?$`), regexp.MustCompile(`^\d+\.\d\d?$`)
	for _, row := range r.rows {
		for _, c := range row {
			if point.MatchString(c.value) {
				return text
			} else if comma.MatchString(c.value) {
				return strings.Replace(text, ".", ",", 1)
			}
		}
	}
	if r.separator == ';' { // Excel takes that where the comma is the decimal mark
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

// A Grade is a student's final points, out of the suite's.
type Grade struct{ Points, OutOf float64 }

// A Filling is what is worth telling of a filled roster.
type Filling struct {
	File     []byte
	Count    int
	Scaling  string   // "" if the grades are in the suite's own points
	Replaced []string // the cells that had another grade
	Spared   []string // those that had a mark, such as Canvas's EX for excused
}

// Fill returns the roster with these grades, by row.
func (r *Roster) Fill(grades map[int]Grade) (f Filling) {
	values := map[int]string{}
	if r.column == len(r.headings) {
		for i := r.header + 1; i < len(r.rows); i++ {
			values[i] = ""
		}
		values[r.header] = r.heading
	}
	for _, row := range slices.Sorted(maps.Keys(grades)) {
		g, old := grades[row], r.value(row, r.column)
		if most := r.outOf(row); most > 0 && g.OutOf > 0 && most != g.OutOf {
			g.Points, f.Scaling = g.Points*most/g.OutOf, fmt.Sprintf("scaled from %v points to the column's %v", g.OutOf, most)
		}
		switch number, err := parseNumber(old); {
		case slices.Contains([]string{"", "-", "Needs Grading", "In Progress"}, old): // the platforms' words for none
		case err != nil:
			f.Spared = append(f.Spared, fmt.Sprintf("%s: %s", r.describe(row), result.OneLine(old)))
			continue
		case number != result.Round(g.Points):
			f.Replaced = append(f.Replaced, fmt.Sprintf("%s: %s -> %s", r.describe(row), old, r.format(g.Points)))
		}
		if values[row], f.Count = r.format(g.Points), f.Count+1; r.column == len(r.headings) {
			values[r.possible] = r.format(g.OutOf)
		}
	}
	f.File = r.with(r.column, values)
	return f
}

// Heading returns that of the grade's column.
func (r *Roster) Heading() string { return result.OneLine(r.heading) }
