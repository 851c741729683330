package gradebook

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/unicode/norm"

	"gosh/specs/internal/grade/download"
	"gosh/specs/internal/tell/result"
)

// words returns a name's, in small letters and without accents.
func words(name string) []string {
	plain := strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Mn, c) || c == '\'' || c == '’' {
			return -1
		}
		return unicode.ToLower(c)
	}, norm.NFKD.String(name))
	return strings.FieldsFunc(plain, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

// spellings are the ways to run a name together, starting from each of its words,
// since "Ada Lovelace" is "Lovelace, Ada" in a roster and "lovelaceada" on Canvas.
func spellings(name string) (all []string) {
	parts := words(name)
	for i := range parts {
		all = append(all, strings.Join(slices.Concat(parts[i:], parts[:i]), ""))
	}
	return all
}

// sameID overlooks letter case, and the zeros that a spreadsheet drops.
func sameID(id string) string { return strings.TrimLeft(strings.ToLower(id), "0") }

func (r *Roster) name(row int) string {
	var parts []string
	for j, role := range r.roles {
		if role == fullName && r.value(row, j) != "" && !slices.Contains(r.roles, namePart) {
			return r.value(row, j)
		} else if role == namePart || role == fullName || r.header < 0 && !strings.ContainsAny(r.value(row, j), "@0123456789") {
			parts = append(parts, r.value(row, j))
		}
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}

func (r *Roster) platformID(row int) string {
	id := r.value(row, slices.Index(r.roles, platformID))
	if r.platform == download.Moodle { // "Participant 101"
		return id[strings.LastIndexFunc(id, func(c rune) bool { return c < '0' || c > '9' })+1:]
	}
	return id
}

func (r *Roster) describe(row int) string {
	if id := cmp.Or(r.platformID(row), r.value(row, slices.Index(r.roles, otherID))); id != "" {
		return result.OneLine(strings.TrimSpace(r.name(row) + " (" + id + ")"))
	}
	return result.OneLine(cmp.Or(r.name(row), r.value(row, 0)))
}

// An index finds rows.
type index struct{ platformIDs, ids, names map[string][]int }

func (r *Roster) index() index {
	x := index{map[string][]int{}, map[string][]int{}, map[string][]int{}}
	enter := func(in map[string][]int, key string, row int) {
		if key != "" && !slices.Contains(in[key], row) {
			in[key] = append(in[key], row)
		}
	}
	for _, row := range r.students {
		enter(x.platformIDs, sameID(r.platformID(row)), row)
		for _, spelling := range spellings(r.name(row)) {
			enter(x.names, spelling, row)
		}
		for j, role := range r.roles {
			if role == otherID || role == platformID || r.header < 0 {
				user, _, _ := strings.Cut(r.value(row, j), "@")
				enter(x.ids, sameID(r.value(row, j)), row)
				enter(x.ids, sameID(user), row)
			}
		}
	}
	return x
}

// rowsOf returns those that a student could be. More than one is a doubt.
func (r *Roster) rowsOf(s download.Student, x index) []int {
	if s.Platform != "" && s.Platform == r.platform {
		return x.platformIDs[sameID(s.ID)]
	}
	ids := []string{s.ID, s.Email}
	switch s.Platform {
	case "":
		ids = []string{s.Name}
	case download.Moodle: // its number is the assignment's own, and could be another student's here
		ids = nil
	}
	var byID []int
	for _, id := range ids {
		byID = append(byID, x.ids[sameID(id)]...)
	}
	byID = slices.Compact(slices.Sorted(slices.Values(byID)))
	byName := x.names[strings.Join(words(s.Name), "")]
	// Canvas's number, too, may be anybody's in a list that is not Canvas's.
	if s.Platform == download.Canvas && len(byName) == 0 && len(byID) == 1 && r.name(byID[0]) != "" {
		return nil
	}
	if len(byID) == 1 && slices.Contains(byName, byID[0]) {
		return byID
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(byID, byName))))
}

// contradicts catches the worksheet of another assignment, where Moodle's numbers are other students'.
func (r *Roster) contradicts(s download.Student, row int) bool {
	theirs := words(r.name(row))
	shared := slices.DeleteFunc(words(s.Name), func(word string) bool { return !slices.Contains(theirs, word) })
	return s.Platform == download.Moodle && len(theirs) > 0 && len(shared) < 2 && !slices.Contains(spellings(r.name(row)), strings.Join(words(s.Name), ""))
}

// guessCodePage takes the one in which the most students' names are found. It is
// only for reading names: the file's own bytes are written back.
func (r *Roster) guessCodePage(students []download.Student) {
	if utf8.ValidString(r.text) {
		return
	}
	var best func(string) string
	most := -1
	for _, page := range []encoding.Encoding{
		charmap.Windows1252, charmap.Windows1250, charmap.Windows1251, charmap.Windows1253, charmap.Windows1254, charmap.Windows1255,
		charmap.Windows1256, charmap.Windows1257, charmap.Windows1258, charmap.Windows874, charmap.Macintosh, charmap.CodePage850,
		japanese.ShiftJIS, simplifiedchinese.GBK, traditionalchinese.Big5, korean.EUCKR,
	} {
		r.decode = func(text string) string { text, _ = page.NewDecoder().String(text); return text }
		found, x := 0, r.index()
		for _, s := range students {
			found += min(len(x.names[strings.Join(words(s.Name), "")]), 1)
		}
		if found > most {
			best, most, r.CodePage = r.decode, found, fmt.Sprint(page)
		}
	}
	r.decode = best
}

// A Matching pairs students with rows.
type Matching struct {
	Rows      map[string]int     // by the student's label
	Missing   []download.Student // those who handed in nothing; Rows has them too
	Unmatched []string           // what has no row, or has no sure one, and why
}

// Match also gives each student the roster's name, and its word on whether they were late.
func (r *Roster) Match(students []download.Student) Matching {
	r.guessCodePage(students)
	m, x := Matching{Rows: map[string]int{}}, r.index()
	claims := map[int][]string{}
	for _, s := range students {
		for _, row := range r.rowsOf(s, x) {
			claims[row] = append(claims[row], s.Label)
		}
	}
	for i, s := range students {
		switch rows := r.rowsOf(s, x); {
		case len(rows) == 0:
			m.Unmatched = append(m.Unmatched, s.Label)
		case len(rows) == 1 && r.contradicts(s, rows[0]):
			m.Unmatched = append(m.Unmatched, fmt.Sprintf("%s: the roster has %s under that number; is it this assignment's?", s.Label, r.describe(rows[0])))
		case len(rows) > 1:
			var names []string
			for _, row := range rows {
				names = append(names, r.describe(row))
			}
			m.Unmatched = append(m.Unmatched, fmt.Sprintf("%s: it could be %s", s.Label, strings.Join(names, " or ")))
		case len(claims[rows[0]]) > 1:
			m.Unmatched = append(m.Unmatched, fmt.Sprintf("%s: %s could also be %s", s.Label, r.describe(rows[0]), strings.Join(slices.DeleteFunc(slices.Clone(claims[rows[0]]), func(label string) bool { return label == s.Label }), " or ")))
		default:
			m.Rows[s.Label] = rows[0]
			r.complete(&students[i], rows[0])
		}
	}
	for _, row := range r.students {
		if len(claims[row]) == 0 {
			s := download.Student{Label: r.describe(row)}
			r.complete(&s, row)
			if _, taken := m.Rows[s.Label]; taken {
				s.Label += fmt.Sprintf(" (row %d)", row+1)
			}
			m.Missing, m.Rows[s.Label] = append(m.Missing, s), row
		}
	}
	return m
}

func (r *Roster) complete(s *download.Student, row int) {
	s.Name = result.OneLine(cmp.Or(r.name(row), s.Name))
	s.ID = result.OneLine(cmp.Or(s.ID, r.platformID(row), r.value(row, slices.Index(r.roles, otherID))))
	if told := r.value(row, slices.Index(r.roles, status)); r.platform == download.Moodle && strings.HasPrefix(told, "Submitted") {
		if s.Late = download.OnTime; regexp.MustCompile(`\blate\b`).MatchString(told) {
			s.Late = download.Late
		}
	}
}
